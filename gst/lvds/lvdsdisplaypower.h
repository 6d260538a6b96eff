/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings a panel up and down around its output's signal.
 *
 * One thread at a time makes these calls, but for set_backlight. */
#pragma once

#include "gst/lvds/lvdsdisplaysettings.h"

G_BEGIN_DECLS

typedef struct _LvdsDisplayPower LvdsDisplayPower;

/* Opens and checks every device, on the application's thread: it never waits
 * for the panel. The output is configured; it and link outlive the result. */
LvdsDisplayPower *lvds_display_power_open (LvdsOutput *output, LvdsPanel *panel,
    const LvdsLink *link, const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter, GError **error);

/* For a start that has failed: takes down, with the devices that can be had, a
 * panel that a crash left up. output is configured, or NULL. */
void lvds_display_power_rescue (LvdsOutput *output, LvdsPanel *panel,
    const LvdsLink *link, const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter);

/* Leaves the panel as it is, which is down or left on. */
void lvds_display_power_close (LvdsDisplayPower *power);

/* Comes before each lvds_output_prepare (), as it may turn the signal off: the
 * first time, it takes down in order a panel that it cannot take over as it is.
 * It can be cancelled and called again. */
gboolean lvds_display_power_settle (
    LvdsDisplayPower *power, GCancellable *cancellable, GError **error);

/* Gives back the picture and the backlight that were found, from wherever the
 * panel is. FALSE with no error means that there were none; after FALSE the
 * caller calls down. */
gboolean lvds_display_power_restore (LvdsDisplayPower *power, GError **error);

/* When the panel last went off, or 0. A simulated panel has no record on file,
 * so its element carries this from one display to the next. */
gint64 lvds_display_power_get_off_ns (LvdsDisplayPower *power);
void lvds_display_power_set_off_ns (LvdsDisplayPower *power, gint64 off_ns);

/* Presents the output's prepared frame, and returns once the panel is lit: at
 * once if it already is. When cancelled it stops where the panel is safe, and
 * the next call goes on from there. After a failure the caller calls down. */
gboolean lvds_display_power_up (
    LvdsDisplayPower *power, GCancellable *cancellable, GError **error);

gboolean lvds_display_power_is_lit (LvdsDisplayPower *power);

/* Takes the panel down in order from wherever it is, turning the output's
 * signal off. It goes on past a failure, and reports it as a warning. */
void lvds_display_power_down (LvdsDisplayPower *power);

/* Notes that a lit panel stays so on purpose, should the process end before
 * the next up or down. */
void lvds_display_power_leave_on (LvdsDisplayPower *power);

/* From any thread, with the element's lock held: it neither waits for a device
 * nor calls the reporter. Takes effect when the panel is lit. */
void lvds_display_power_set_backlight (
    LvdsDisplayPower *power, gdouble level, gboolean enabled);

G_END_DECLS
