/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's power from one program to the next: finds out how the panel was
 * left, runs the sequence on its controls and its output, and saves its state.
 *
 * One thread at a time makes these calls, but for set_backlight. Steps and
 * warnings go to the output's reporter. */
#pragma once

#include "ext/lvdsoutput.h"
#include "gst/power/lvdscontrols.h"

G_BEGIN_DECLS

typedef struct _LvdsPower LvdsPower;

/* Takes what is in controls, even when it fails. output is configured for link,
 * and both outlive the result. Neither this nor free waits or switches
 * anything. */
LvdsPower *lvds_power_new (const LvdsPanel *panel, const LvdsLink *link,
    LvdsOutput *output, LvdsControls *controls, const LvdsPowerClock *clock,
    GError **error);
void lvds_power_free (LvdsPower *self);

/* Carries on with another output of the same signal. */
void lvds_power_set_output (
    LvdsPower *self, LvdsOutput *output, const LvdsLink *link);

/* Takes over a panel that is up and fit to stay so, and takes any other down.
 * It may turn the signal off, so it comes before lvds_output_prepare (). */
gboolean lvds_power_settle (
    LvdsPower *self, GCancellable *cancellable, GError **error);

/* Presents the prepared frame and returns once the panel is lit. It is
 * cancelled and fails as lvds_sequencer_up () does. */
gboolean lvds_power_up (
    LvdsPower *self, GCancellable *cancellable, GError **error);
gboolean lvds_power_is_lit (LvdsPower *self);

/* Goes on past a failure, and reports it as a warning. */
void lvds_power_down (LvdsPower *self);

/* Powers down only if the last program to use the panel died. */
void lvds_power_rescue (LvdsPower *self);

/* Saves that a lit panel stays so on purpose, until the next settle or down. */
void lvds_power_leave_on (LvdsPower *self);

/* Gives back the signal, the select pins and the backlight that were found.
 * FALSE with no error means that the panel was not up. */
gboolean lvds_power_restore (LvdsPower *self, GError **error);

/* From any thread. It neither waits for a device nor calls the reporter. */
void lvds_power_set_backlight (
    LvdsPower *self, gdouble level, gboolean enabled);

/* When a simulated panel last went off, or 0. It has no state file, so its
 * element carries this from one display to the next. */
gint64 lvds_power_get_simulated_off_ns (LvdsPower *self);
void lvds_power_set_simulated_off_ns (LvdsPower *self, gint64 off_ns);

G_END_DECLS
