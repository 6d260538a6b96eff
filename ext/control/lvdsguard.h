/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sink's side of the power guard: a process that takes the panel down in
 * order if this one dies. */
#pragma once

#include "ext/control/lvdsguardbrief.h"

G_BEGIN_DECLS

typedef struct _LvdsGuard LvdsGuard;

/* Returns once the guard is running. controls and file outlive the result.
 * With hands_back, a dimmer is left as LvdsDimmerClass.hand_back has it. */
LvdsGuard *lvds_guard_new (LvdsControls *controls, LvdsStateFile *file,
    const LvdsPowerTiming *timing, const LvdsSupply *supply,
    gboolean hands_back, GError **error);

/* The guard lets go of every device at once, and switches nothing. */
void lvds_guard_free (LvdsGuard *self);

/* Where the sequencer tells the guard how far it has come. */
LvdsProgress *lvds_guard_get_progress (LvdsGuard *self);

/* The guard takes the panel down only if this is LVDS_PANEL_IN_USE. */
void lvds_guard_set_status (LvdsGuard *self, LvdsPanelStatus status);

/* Replaces the signal that the guard holds. */
gboolean lvds_guard_set_signal (
    LvdsGuard *self, const LvdsSignalHandle *signal, GError **error);

G_END_DECLS
