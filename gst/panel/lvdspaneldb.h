/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds panel entries by model or by path. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* Loads the entry for a model, or the file at a path. The error for an unknown
 * model suggests the nearest ones. */
LvdsPanel *lvds_panel_db_find (const gchar *name, GError **error);

/* Every usable entry that is not overridden, sorted by model. *faults, if
 * wanted, gets a message for each file that could not be used. */
GPtrArray *lvds_panel_db_list (GStrv *faults);

/* The panel in the running system's device tree, or in the tree that
 * $LVDS_DEVICE_TREE names. NULL with no error when there is none, or when this
 * build lacks libfdt. Several enabled panels are an error that names them. */
LvdsPanel *lvds_panel_from_system (GError **error);

G_END_DECLS
