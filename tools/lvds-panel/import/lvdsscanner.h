/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the nodes, names and numbers of a text into a tree. */
#pragma once

#include "gst/panel/lvdstree.h"

G_BEGIN_DECLS

/* Whether text looks like something that lvds_scan () reads. */
gboolean lvds_scan_recognises (const gchar *text);

/* Reads device-tree source or any piece of it, a .fex file or Verilog
 * parameters. folder and remarks are as for lvds_preprocess (). */
LvdsTree *lvds_scan (
    const gchar *text, const gchar *folder, GPtrArray *remarks, GError **error);

G_END_DECLS
