/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which devices of a tree are connected, and which of them send LVDS. */
#include "gst/panel/lvdsgraph.h"

#include <string.h>

#include "gst/panel/lvdsbindings.h"

/* Parts of compatible strings, or of the names of nodes that have none. */
static const gchar *const encoder_names[] = { "lvds", "ldb", "oldi", "ds90c18",
  "lt9211", "ps8622", "ps8625", "ptn3460", "sn65dsi83", "sn65dsi84",
  "sn65dsi85", "tc358764", "tc358765", "tc358775", "thc63lvdm" };
static const gchar *const decoder_names[] = { "lvds-decoder", "thc63lvd1024" };

/* Bindings older than the graph name their panel with one of these. */
static const gchar *const panel_links[] = { "fsl,panel", "nvidia,panel",
  "rockchip,panel", "panel" };

typedef struct
{
  gboolean is_encoder;
  gboolean is_decoder;
  const LvdsNode *encoder; /* the first of each kind that is connected to it */
  const LvdsNode *decoder;
  gboolean has_other_peers;
} Device;

struct _LvdsGraph
{
  GHashTable *devices; /* LvdsNode to Device */
};

const LvdsNode *
lvds_node_ports (const LvdsNode *node)
{
  return lvds_node_child (node, "ports") ?: node;
}

gboolean
lvds_node_compatible_has (const LvdsNode *node, const gchar *part)
{
  const gchar *name = NULL;

  while ((name = lvds_node_next_string (node, "compatible", name))) {
    if (strstr (name, part))
      return TRUE;
  }
  return FALSE;
}

gboolean
lvds_node_is_like_panel (const LvdsNode *node)
{
  return strstr (node->name, "panel") ||
      lvds_node_compatible_has (node, "panel") ||
      lvds_node_get (node, "backlight");
}

static gboolean
is_one_of (const LvdsNode *node, const gchar *const *names, guint n)
{
  for (guint i = 0; i < n; i++) {
    if (lvds_node_get (node, "compatible")
            ? lvds_node_compatible_has (node, names[i])
            : strstr (node->name, names[i]) != NULL)
      return TRUE;
  }
  return FALSE;
}

static Device *
get_device (const LvdsGraph *graph, const LvdsNode *node)
{
  Device *device = g_hash_table_lookup (graph->devices, node);
  LvdsNodeLink link;

  if (device)
    return device;
  device = g_new0 (Device, 1);
  g_hash_table_insert (graph->devices, (gpointer) node, device);
  device->is_decoder =
      is_one_of (node, decoder_names, G_N_ELEMENTS (decoder_names));
  if (lvds_node_get (node, "fsl,data-mapping") ||
      (is_one_of (node, encoder_names, G_N_ELEMENTS (encoder_names)) &&
          !device->is_decoder && !strstr (node->name, "panel") &&
          !lvds_node_compatible_has (node, "panel"))) {
    /* Rockchip's encoder can also drive a parallel bus. */
    lvds_bindings_read_link (node, &link, NULL);
    device->is_encoder = !link.denied_by;
  }
  return device;
}

/* The device that an endpoint belongs to. */
static const LvdsNode *
owner_of (const LvdsNode *node)
{
  while (node->depth > 1 &&
      (lvds_node_is_named (node, "endpoint") ||
          lvds_node_is_named (node, "port") ||
          lvds_node_is_named (node, "ports")))
    node = node->parent;
  return node;
}

static void
add_peer (LvdsGraph *graph, const LvdsNode *node, const LvdsNode *peer)
{
  Device *device = get_device (graph, node);
  const Device *other = get_device (graph, peer);

  if (other->is_encoder)
    device->encoder = device->encoder ?: peer;
  else if (other->is_decoder)
    device->decoder = device->decoder ?: peer;
  else
    device->has_other_peers = TRUE;
}

LvdsGraph *
lvds_graph_new (const LvdsTree *tree)
{
  LvdsGraph *graph = g_new (LvdsGraph, 1);
  g_autoptr (GPtrArray) nodes = lvds_tree_walk (tree);

  graph->devices = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  for (guint i = 0; i < nodes->len; i++) {
    const LvdsNode *node = nodes->pdata[i];
    const LvdsNode *remote = lvds_tree_follow (tree, node, "remote-endpoint");

    if (remote)
      add_peer (graph, owner_of (node), owner_of (remote));
    /* Some trees give only one direction. */
    if (remote && !lvds_node_get (remote, "remote-endpoint"))
      add_peer (graph, owner_of (remote), owner_of (node));
    for (guint k = 0; k < G_N_ELEMENTS (panel_links); k++) {
      const LvdsNode *panel = lvds_tree_follow (tree, node, panel_links[k]);

      if (panel)
        add_peer (graph, panel, node);
    }
    if (node->parent && lvds_node_is_named (node, "panel") &&
        get_device (graph, node->parent)->is_encoder)
      add_peer (graph, node, node->parent);
  }
  return graph;
}

void
lvds_graph_free (LvdsGraph *graph)
{
  g_hash_table_unref (graph->devices);
  g_free (graph);
}

LvdsRoute
lvds_graph_find_route (const LvdsGraph *graph, const LvdsNode *node)
{
  const Device *device = get_device (graph, node);
  LvdsRoute route = { device->encoder, NULL, !device->has_other_peers };

  if (!device->encoder && device->decoder) {
    route.decoder = device->decoder;
    route.encoder = get_device (graph, device->decoder)->encoder;
  }
  return route;
}

gboolean
lvds_graph_is_encoder (const LvdsGraph *graph, const LvdsNode *node)
{
  return get_device (graph, node)->is_encoder;
}

gboolean
lvds_graph_is_decoder (const LvdsGraph *graph, const LvdsNode *node)
{
  return get_device (graph, node)->is_decoder;
}
