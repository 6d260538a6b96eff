/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds panel entries by model or by path. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* Loads the entry for a model, or the file at a path. The error for an unknown
 * model suggests the nearest ones. */
LvdsPanel *lvds_panel_db_find (const gchar *name, GError **error);

G_END_DECLS
