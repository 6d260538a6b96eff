/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the power sequence at the simulated panel's inputs against the entry.
 * It shares no logic with the sequencer that it checks. */
#pragma once

#include <gio/gio.h>

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_SIM_SELECT, /* any change counts, whichever way */
  LVDS_SIM_SUPPLY,
  LVDS_SIM_SIGNAL,
  LVDS_SIM_BACKLIGHT,
} LvdsSimInput;

typedef struct _LvdsSimPower LvdsSimPower;

/* At first the panel has long been off. All calls are safe on any thread. */
LvdsSimPower *lvds_sim_power_new (const LvdsPowerTiming *timing);
void lvds_sim_power_free (LvdsSimPower *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsSimPower, lvds_sim_power_free)

/* Puts an input where it has been since time_ns, with no check. */
void lvds_sim_power_preset (
    LvdsSimPower *self, LvdsSimInput input, gboolean on, gint64 time_ns);

void lvds_sim_power_switch (
    LvdsSimPower *self, LvdsSimInput input, gboolean on, gint64 time_ns);

/* The oldest violation not yet taken, or NULL. A missed maximum has the code
 * G_IO_ERROR_TIMED_OUT. */
GError *lvds_sim_power_take_violation (LvdsSimPower *self);

G_END_DECLS
