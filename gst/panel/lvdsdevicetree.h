/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the LVDS panels of a device tree. */
#pragma once

#include "gst/panel/lvdsimport.h"
#include "gst/panel/lvdstree.h"

G_BEGIN_DECLS

#define LVDS_DEVICE_TREE_MAX_PANELS 32

/* Returns an LvdsCandidate for each panel, sorted by rank. The panels in known
 * supply the figures for nodes that have one of their aliases. name is what
 * each entry gives as its source. */
GPtrArray *lvds_device_tree_find_panels (const LvdsTree *tree,
    const gchar *name, const GPtrArray *known, GError **error);

/* Where the running system's tree is, if it has one. */
const gchar *lvds_device_tree_system_path (void);

G_END_DECLS
