/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of other formats share. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* Sets the totals to the active size plus porches and sync. */
void lvds_import_sum_totals (LvdsPanel *panel);

/* Gives a panel with whole-panel timing its port count. */
void lvds_import_set_ports (LvdsPanel *panel, guint ports);

/* Checks draft as if it were an entry file, and returns the panel that the
 * file would give. name is what messages call it. */
LvdsPanel *lvds_import_finish (
    const LvdsPanel *draft, const gchar *name, GError **error);

G_END_DECLS
