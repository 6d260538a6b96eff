/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which devices of a tree are connected, and which of them send LVDS. */
#pragma once

#include "gst/panel/lvdstree.h"

G_BEGIN_DECLS

typedef struct _LvdsGraph LvdsGraph;

LvdsGraph *lvds_graph_new (const LvdsTree *tree);
void lvds_graph_free (LvdsGraph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsGraph, lvds_graph_free)

/* The LVDS link that leads to a device. */
typedef struct
{
  const LvdsNode *encoder; /* NULL if the tree shows none */
  const LvdsNode *decoder; /* between the encoder and a parallel panel */
  gboolean is_last; /* the device is connected to nothing but this link */
} LvdsRoute;

LvdsRoute lvds_graph_find_route (const LvdsGraph *graph, const LvdsNode *node);

gboolean lvds_graph_is_encoder (const LvdsGraph *graph, const LvdsNode *node);
gboolean lvds_graph_is_decoder (const LvdsGraph *graph, const LvdsNode *node);

/* The node that holds a device's ports: its "ports" child, or itself. */
const LvdsNode *lvds_node_ports (const LvdsNode *node);

/* Whether part is in any of the node's compatible strings. */
gboolean lvds_node_compatible_has (const LvdsNode *node, const gchar *part);

/* Whether the node's name, compatible or backlight marks it as a panel. */
gboolean lvds_node_is_like_panel (const LvdsNode *node);

G_END_DECLS
