/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's power from one program to the next: finds out how the panel was
 * left, runs the sequence on its wiring, and records how it is left in turn.
 *
 * One thread at a time makes these calls, but for set_backlight. */
#pragma once

#include "gst/power/lvdssequencer.h"
#include "gst/power/lvdswiring.h"

G_BEGIN_DECLS

/* Whether a signal was on before ours. */
typedef enum
{
  LVDS_FOUND_UNKNOWN, /* the transmitter cannot be asked */
  LVDS_FOUND_NONE,
  LVDS_FOUND_SAME_MODE, /* ours can take its place with no break */
  LVDS_FOUND_OTHER_MODE,
} LvdsFoundSignal;

typedef struct
{
  LvdsFoundSignal found;
  gboolean outlives_process;
  guint64 link_id; /* differs between signals that a panel can tell apart */
  gint64 start_ns; /* once drained: ours began no sooner than this; or 0 */
} LvdsSignalFacts;

typedef struct
{
  /* The transmitter. */
  LvdsSignalFacts (*describe) (gpointer data);
  /* Shows a frame, turning the signal on if need be. */
  gboolean (*present) (
      gpointer data, GCancellable *cancellable, GError **error);
  /* Waits until the panel has it. */
  gboolean (*drain) (gpointer data, GCancellable *cancellable, GError **error);
  gboolean (*signal_off) (gpointer data, GError **error);
  /* Brings back the signal that was found. */
  gboolean (*restore) (gpointer data, GError **error);

  /* Optional, and quick: each step, the moment that it is done. */
  void (*watch) (gpointer data, LvdsStep step);
  /* Optional: the panel was found up, or not for certain down. */
  void (*found_up) (gpointer data);

  /* These may be slow, and come from the backlight's thread too. */
  void (*done) (gpointer data, LvdsStep step, gint64 time_ns);
  void (*warning) (gpointer data, GError *error); /* takes error */
} LvdsPowerFuncs;

typedef struct
{
  const LvdsPanel *panel;
  gchar *const *transmitters; /* names to lock, ended by NULL; or NULL */
  gboolean simulated; /* a supply or backlight that is not wired is imagined */
  const LvdsPowerClock *clock;
  const LvdsPowerFuncs *funcs;
  gpointer data;
} LvdsPowerSetup;

typedef struct _LvdsPower LvdsPower;

/* Takes what is in wiring, even when it fails. Neither this nor free waits or
 * switches anything. */
LvdsPower *lvds_power_new (
    const LvdsPowerSetup *setup, LvdsWiring *wiring, GError **error);
void lvds_power_free (LvdsPower *self);

/* Takes over a panel that is up and fit to stay so, and takes any other down.
 * It may turn the signal off, and never turns it on. */
gboolean lvds_power_settle (
    LvdsPower *self, GCancellable *cancellable, GError **error);

/* Presents a frame and returns once the panel is lit; see lvds_sequencer_up. */
gboolean lvds_power_up (
    LvdsPower *self, GCancellable *cancellable, GError **error);
gboolean lvds_power_is_lit (LvdsPower *self);
void lvds_power_down (LvdsPower *self);

/* Takes the panel down only if the last program to use it did not exit cleanly.
 */
void lvds_power_rescue (LvdsPower *self);

/* Records that a lit panel stays so on purpose, until the next up or down. */
void lvds_power_leave_on (LvdsPower *self);

/* Gives back the signal, the select pins and the backlight that were found.
 * FALSE with no error means that the panel was not up. */
gboolean lvds_power_restore (LvdsPower *self, GError **error);

/* From any thread; never waits for a device. */
void lvds_power_set_backlight (
    LvdsPower *self, gdouble level, gboolean enabled);

/* For a panel that has no record on file. */
gint64 lvds_power_get_off_ns (LvdsPower *self);
void lvds_power_set_off_ns (LvdsPower *self, gint64 off_ns);

G_END_DECLS
