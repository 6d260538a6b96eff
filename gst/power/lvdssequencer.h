/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The state machine: the order of a panel's power steps, and the waits between
 * them. One thread at a time makes these calls. */
#pragma once

#include "gst/panel/lvdspanel.h"
#include "gst/power/lvdspowerclock.h"

G_BEGIN_DECLS

/* In the order in which they happen. */
typedef enum
{
  LVDS_STEP_PINS_SET,
  LVDS_STEP_SUPPLY_ON,
  LVDS_STEP_SIGNAL_ON,
  LVDS_STEP_FIRST_FRAME,
  LVDS_STEP_BACKLIGHT_ON,
  LVDS_STEP_BACKLIGHT_OFF,
  LVDS_STEP_SIGNAL_OFF,
  LVDS_STEP_SUPPLY_OFF,
  LVDS_STEP_PINS_CLEARED,
} LvdsStep;

#define LVDS_N_STEPS (LVDS_STEP_PINS_CLEARED + 1)

/* As messages give it: "supply-on". */
const gchar *lvds_step_name (LvdsStep step);

/* Hears of each step and warning. Both may be slow: during the two time-limited
 * steps the sequencer queues them, and calls afterwards. */
typedef struct
{
  void (*done) (gpointer data, LvdsStep step, gint64 time_ns);
  void (*warning) (gpointer data, GError *error); /* takes error */
  gpointer data;
} LvdsPowerListener;

/* Carries out a step. data is the listener's. */
typedef gboolean (*LvdsStepFunc) (
    gpointer data, LvdsStep step, GCancellable *cancellable, GError **error);

typedef struct _LvdsSequencer LvdsSequencer;

/* How far a panel is up. It is sound whenever its writer dies. */
typedef struct
{
  gint maybe_on; /* a bit for each step up */
  gint64 backlight_off_ns;
  gint64 signal_off_ns;
} LvdsProgress;

/* At first the panel has long been off. With no timing there are no waits, and
 * with no supply the two supply steps are left out. */
LvdsSequencer *lvds_sequencer_new (const LvdsPowerTiming *timing,
    const LvdsSupply *supply, const LvdsPowerClock *clock, LvdsStepFunc do_step,
    const LvdsPowerListener *listener);
void lvds_sequencer_free (LvdsSequencer *self);

/* Keeps progress, which may be NULL, up to date from now on. */
void lvds_sequencer_publish_to (LvdsSequencer *self, LvdsProgress *progress);

/* Takes over from a sequencer that has died, in order to go down. */
void lvds_sequencer_resume (LvdsSequencer *self, const LvdsProgress *progress);

/* When the panel last went off, or 0. Setting never moves it back. */
gint64 lvds_sequencer_get_off_ns (LvdsSequencer *self);
void lvds_sequencer_set_off_ns (LvdsSequencer *self, gint64 off_ns);

/* Anything may be on, so all of it goes down before the next up. */
void lvds_sequencer_assume_unknown (LvdsSequencer *self);

/* The panel has its supply and a signal that may stay. */
void lvds_sequencer_assume_running (LvdsSequencer *self, gboolean lit);

/* Takes down a panel that is in an unknown state, or did not go fully down. */
gboolean lvds_sequencer_settle (
    LvdsSequencer *self, GCancellable *cancellable, GError **error);

/* Cancelled, it stops where the panel can stay, and the next call goes on from
 * there. On any other failure it takes the panel down. */
gboolean lvds_sequencer_up (
    LvdsSequencer *self, GCancellable *cancellable, GError **error);

/* Called during the first-frame step, if the transmitter turns out to have
 * started only at start_ns. Warns if that missed the maximum. */
void lvds_sequencer_correct_signal_start (LvdsSequencer *self, gint64 start_ns);

/* Goes on past a step that fails, which becomes a warning. */
void lvds_sequencer_down (LvdsSequencer *self);

gboolean lvds_sequencer_is_off (LvdsSequencer *self);
gboolean lvds_sequencer_has_signal (LvdsSequencer *self);
gboolean lvds_sequencer_is_lit (LvdsSequencer *self);

G_END_DECLS
