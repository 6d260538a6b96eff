/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated panel: it shows lane words, and refuses what the real one
 * would. */
#pragma once

#include <gst/video/video.h>

#include "ext/sim/lvdssimwiring.h"

G_BEGIN_DECLS

typedef struct _LvdsSimPanel LvdsSimPanel;

/* link is the transmitter's. A mode outside the entry's limits is refused. */
LvdsSimPanel *lvds_sim_panel_new (const LvdsPanel *panel, const LvdsLink *link,
    LvdsSimWiring wiring, GError **error);
void lvds_sim_panel_free (LvdsSimPanel *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsSimPanel, lvds_sim_panel_free)

/* Takes one frame, which wiring faults may alter in place. When its signals
 * are refused, the picture is still what the colour bits carried. */
gboolean lvds_sim_panel_feed (
    LvdsSimPanel *sim, guint8 *words, gsize size, GError **error);

/* What the panel shows, in RGB; it stays the panel's. */
const GstVideoFrame *lvds_sim_panel_get_picture (const LvdsSimPanel *sim);

G_END_DECLS
