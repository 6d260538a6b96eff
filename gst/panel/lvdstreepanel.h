/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes one panel from its node, its encoder's node and a known entry. */
#pragma once

#include "gst/panel/lvdsgraph.h"
#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* Where a tree keeps the facts about one panel. All but node may be NULL. */
typedef struct
{
  const LvdsNode *node;
  const LvdsNode *timing;
  guint n_timings; /* in the list, if native-mode chooses none of them */
  LvdsRoute route; /* the encoder is node itself if it holds the timing */
  const LvdsPanel *known; /* supplies what the nodes lack */
  const gchar *other_vendor; /* the compatible, if known has only its model */
} LvdsTreePanel;

/* The node with the panel's own word on its link. */
const LvdsNode *lvds_tree_panel_get_link_node (const LvdsTreePanel *where);

/* tree_name is for the entry's source. Messages start with the node's path. */
LvdsPanel *lvds_tree_panel_read (
    const LvdsTreePanel *where, const gchar *tree_name, GError **error);

G_END_DECLS
