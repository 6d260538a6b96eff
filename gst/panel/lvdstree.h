/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A device tree in memory, whether it came from a blob, a folder or text. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define LVDS_TREE_MAX_SIZE (4 * 1024 * 1024)
#define LVDS_TREE_MAX_DEPTH 64
#define LVDS_TREE_MAX_NODES 65536

typedef struct
{
  /* The data is a string, even if it has the size of a cell. Only a source can
   * tell. It also keeps cells that it cannot evaluate as a string. */
  gboolean is_text;
  gsize size;
  guint8 data[]; /* followed by a NUL */
} LvdsProperty;

typedef struct _LvdsNode LvdsNode;
struct _LvdsNode
{
  gchar *name;
  LvdsNode *parent;
  guint depth;
  GPtrArray *children;
  GHashTable *properties; /* name to LvdsProperty */
};

typedef struct
{
  LvdsNode *root;
  GPtrArray *nodes; /* owns them, in no particular order */
  GHashTable *phandles; /* phandle to LvdsNode */
  gboolean is_fragment; /* a source that has no root node */
} LvdsTree;

LvdsTree *lvds_tree_new (void);
void lvds_tree_free (LvdsTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsTree, lvds_tree_free)

gboolean lvds_tree_is_blob (GBytes *bytes);
/* From a compiled tree or overlay. Fails in a build without libfdt. */
LvdsTree *lvds_tree_from_blob (GBytes *blob, GError **error);
/* From a folder that is laid out like /proc/device-tree. */
LvdsTree *lvds_tree_from_folder (const gchar *path, GError **error);

/* Fails if the tree would pass its limits. */
LvdsNode *lvds_tree_add_node (
    LvdsTree *tree, LvdsNode *parent, const gchar *name, GError **error);
void lvds_tree_set_property (LvdsTree *tree, LvdsNode *node, const gchar *name,
    gconstpointer data, gsize size, gboolean is_text);

/* Every node, each before its children. */
GPtrArray *lvds_tree_walk (const LvdsTree *tree);
/* The node that a property of node refers to, or NULL. */
const LvdsNode *lvds_tree_follow (
    const LvdsTree *tree, const LvdsNode *node, const gchar *name);

/* Printable. */
gchar *lvds_node_path (const LvdsNode *node);

/* For these, a NULL node has no children and no properties. */

/* A name without a unit address matches any address. */
gboolean lvds_node_is_named (const LvdsNode *node, const gchar *name);
const LvdsNode *lvds_node_child (const LvdsNode *node, const gchar *name);
const LvdsProperty *lvds_node_get (const LvdsNode *node, const gchar *name);
/* NAN unless the property is one cell. */
gdouble lvds_node_get_cell (const LvdsNode *node, const gchar *name);
/* The string after previous in a list, or the first for NULL. NULL at the end,
 * and for a property that holds no strings. */
const gchar *lvds_node_next_string (
    const LvdsNode *node, const gchar *name, const gchar *previous);

guint32 lvds_property_cell (const LvdsProperty *property, guint index);

G_END_DECLS
