/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A device tree in memory, whether it came from a blob, a folder or text. */
#include "gst/panel/lvdstree.h"

#ifdef HAVE_LIBFDT
#include <libfdt.h>
#endif
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdspanel.h"
#include "gst/panel/lvdstext.h"

/* No property of a panel comes near this; firmware images do. */
#define MAX_PROPERTY_FILE_SIZE 4096

static void
node_free (gpointer data)
{
  LvdsNode *node = data;

  g_free (node->name);
  g_ptr_array_unref (node->children);
  g_hash_table_unref (node->properties);
  g_free (node);
}

static LvdsNode *
node_new (LvdsTree *tree, LvdsNode *parent, const gchar *name)
{
  LvdsNode *node = g_new (LvdsNode, 1);

  *node = (LvdsNode){ g_strdup (name), parent, parent ? parent->depth + 1 : 0,
    g_ptr_array_new (),
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };
  g_ptr_array_add (tree->nodes, node);
  if (parent)
    g_ptr_array_add (parent->children, node);
  return node;
}

LvdsTree *
lvds_tree_new (void)
{
  LvdsTree *tree = g_new0 (LvdsTree, 1);

  tree->nodes = g_ptr_array_new_with_free_func (node_free);
  tree->phandles = g_hash_table_new (NULL, NULL);
  tree->root = node_new (tree, NULL, "");
  return tree;
}

void
lvds_tree_free (LvdsTree *tree)
{
  g_ptr_array_unref (tree->nodes);
  g_hash_table_unref (tree->phandles);
  g_free (tree);
}

LvdsNode *
lvds_tree_add_node (
    LvdsTree *tree, LvdsNode *parent, const gchar *name, GError **error)
{
  if (parent->depth + 1 >= LVDS_TREE_MAX_DEPTH)
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "The tree is deeper than the limit of %d levels.", LVDS_TREE_MAX_DEPTH);
  if (tree->nodes->len == LVDS_TREE_MAX_NODES)
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "The tree has more than the limit of %d nodes.", LVDS_TREE_MAX_NODES);
  return node_new (tree, parent, name);
}

void
lvds_tree_set_property (LvdsTree *tree, LvdsNode *node, const gchar *name,
    gconstpointer data, gsize size, gboolean is_text)
{
  LvdsProperty *property = g_malloc0 (sizeof *property + size + 1);

  property->is_text = is_text;
  property->size = size;
  if (size > 0)
    memcpy (property->data, data, size);
  if (size == 4 &&
      (g_str_equal (name, "phandle") || g_str_equal (name, "linux,phandle")))
    g_hash_table_insert (tree->phandles,
        GUINT_TO_POINTER (lvds_property_cell (property, 0)), node);
  g_hash_table_insert (node->properties, g_strdup (name), property);
}

GPtrArray *
lvds_tree_walk (const LvdsTree *tree)
{
  g_autoptr (GPtrArray) stack = g_ptr_array_new ();
  GPtrArray *nodes = g_ptr_array_new ();

  g_ptr_array_add (stack, tree->root);
  while (stack->len > 0) {
    LvdsNode *node = g_ptr_array_remove_index (stack, stack->len - 1);

    g_ptr_array_add (nodes, node);
    for (guint i = node->children->len; i > 0; i--)
      g_ptr_array_add (stack, node->children->pdata[i - 1]);
  }
  return nodes;
}

const LvdsNode *
lvds_tree_follow (const LvdsTree *tree, const LvdsNode *node, const gchar *name)
{
  gdouble phandle = lvds_node_get_cell (node, name);

  if (isnan (phandle))
    return NULL;
  return g_hash_table_lookup (
      tree->phandles, GUINT_TO_POINTER ((guint32) phandle));
}

gchar *
lvds_node_path (const LvdsNode *node)
{
  GString *path = g_string_new (node->parent ? "" : "/");

  for (; node->parent; node = node->parent) {
    g_string_prepend (path, LVDS_EXCERPT (node->name));
    g_string_prepend_c (path, '/');
  }
  return g_string_free (path, FALSE);
}

gboolean
lvds_node_is_named (const LvdsNode *node, const gchar *name)
{
  gsize n = strlen (name);

  return node && strncmp (node->name, name, n) == 0 &&
      (node->name[n] == '\0' || node->name[n] == '@');
}

const LvdsNode *
lvds_node_child (const LvdsNode *node, const gchar *name)
{
  for (guint i = 0; node && i < node->children->len; i++) {
    if (lvds_node_is_named (node->children->pdata[i], name))
      return node->children->pdata[i];
  }
  return NULL;
}

const LvdsProperty *
lvds_node_get (const LvdsNode *node, const gchar *name)
{
  return node ? g_hash_table_lookup (node->properties, name) : NULL;
}

guint32
lvds_property_cell (const LvdsProperty *property, guint index)
{
  guint32 cell;

  memcpy (&cell, property->data + index * sizeof cell, sizeof cell);
  return GUINT32_FROM_BE (cell);
}

gdouble
lvds_node_get_cell (const LvdsNode *node, const gchar *name)
{
  const LvdsProperty *property = lvds_node_get (node, name);

  if (!property || property->is_text || property->size != 4)
    return NAN;
  return lvds_property_cell (property, 0);
}

const gchar *
lvds_node_next_string (
    const LvdsNode *node, const gchar *name, const gchar *previous)
{
  const LvdsProperty *property = lvds_node_get (node, name);
  const gchar *first, *next;

  if (!property || !property->data[0] || property->data[property->size - 1])
    return NULL;
  first = (const gchar *) property->data;
  next = previous ? previous + strlen (previous) + 1 : first;
  return next < first + property->size ? next : NULL;
}

/* Adds the files of a node's folder as its properties, and the folders as its
 * children. Appends those folders to paths, and the files' sizes to *size. */
static gboolean
read_folder (LvdsTree *tree, LvdsNode *node, const gchar *folder,
    GPtrArray *paths, gsize *size, GError **error)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  const gchar *name;

  while (dir && (name = g_dir_read_name (dir)))
    g_ptr_array_add (names, g_strdup (name));
  g_ptr_array_sort (names, lvds_compare_paths);

  for (guint i = 0; i < names->len; i++) {
    g_autofree gchar *path = g_build_filename (folder, names->pdata[i], NULL);
    g_autoptr (GBytes) value = NULL;
    struct stat status;

    if (lstat (path, &status) < 0)
      continue;
    if (S_ISDIR (status.st_mode)) {
      if (!lvds_tree_add_node (tree, node, names->pdata[i], error))
        return FALSE;
      g_ptr_array_add (paths, g_steal_pointer (&path));
    } else if (S_ISREG (status.st_mode)) {
      value = lvds_read_file (path, MAX_PROPERTY_FILE_SIZE, NULL);
    }
    if (value)
      lvds_tree_set_property (tree, node, names->pdata[i],
          g_bytes_get_data (value, NULL), g_bytes_get_size (value), FALSE);
    *size += strlen (names->pdata[i]) + (value ? g_bytes_get_size (value) : 0);
    if (*size > (gsize) LVDS_TREE_MAX_SIZE)
      return LVDS_PANEL_FAIL (error, INVALID,
          "The folder passes the limit of %d KB. Check that it is a device "
          "tree.",
          LVDS_TREE_MAX_SIZE / 1024);
  }
  return TRUE;
}

LvdsTree *
lvds_tree_from_folder (const gchar *path, GError **error)
{
  g_autoptr (LvdsTree) tree = lvds_tree_new ();
  /* The folder of each of tree->nodes. */
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  gsize size = 0;

  g_ptr_array_add (paths, g_strdup (path));
  for (guint i = 0; i < paths->len; i++) {
    if (!read_folder (
            tree, tree->nodes->pdata[i], paths->pdata[i], paths, &size, error))
      return NULL;
  }
  return g_steal_pointer (&tree);
}

gboolean
lvds_tree_is_blob (GBytes *bytes)
{
  gsize size;
  const void *data = g_bytes_get_data (bytes, &size);

  return size >= 4 && memcmp (data, "\xd0\x0d\xfe\xed", 4) == 0;
}

#ifdef HAVE_LIBFDT

/* Before 1.7, libfdt's own check trusts a property's length not to wrap round,
 * and can then loop for ever or follow a null name. */
static gboolean
has_sane_tags (const void *fdt, gsize size)
{
  const guint8 *data = fdt;
  guint64 at = fdt_off_dt_struct (fdt);

  while (at % 4 == 0 && at + 4 <= size) {
    guint32 tag = fdt32_ld ((const fdt32_t *) (data + at));

    at += 4;
    if (tag == FDT_END)
      return TRUE;
    if (tag == FDT_BEGIN_NODE)
      at += strnlen ((const gchar *) data + at, size - at) + 1;
    else if (tag == FDT_PROP && at + 8 <= size)
      at += (guint64) fdt32_ld ((const fdt32_t *) (data + at)) + 8;
    at = (at + 3) / 4 * 4;
  }
  return FALSE;
}

static int
check_blob (const void *fdt, gsize size)
{
  if (size < sizeof (struct fdt_header) || fdt_totalsize (fdt) > size)
    return -FDT_ERR_TRUNCATED;
  if (fdt_version (fdt) < 16)
    return -FDT_ERR_BADVERSION;
  if (!has_sane_tags (fdt, size))
    return -FDT_ERR_BADSTRUCTURE;
  return fdt_check_full (fdt, size);
}

static void
copy_properties (const void *fdt, int offset, LvdsTree *tree, LvdsNode *node)
{
  /* Longer than any binding's. Properties can share a name, so copies of a very
   * long one could fill the memory. */
  const gsize max_name = 255;

  for (int at = fdt_first_property_offset (fdt, offset); at >= 0;
       at = fdt_next_property_offset (fdt, at)) {
    const gchar *name = NULL;
    int size = 0;
    const void *data = fdt_getprop_by_offset (fdt, at, &name, &size);

    if (data && name && strnlen (name, max_name) < max_name)
      lvds_tree_set_property (tree, node, name, data, size, FALSE);
  }
}

LvdsTree *
lvds_tree_from_blob (GBytes *blob, GError **error)
{
  gsize size;
  const void *data = g_bytes_get_data (blob, &size);
  /* A copy, for the alignment that libfdt needs. */
  g_autofree void *fdt = g_memdup2 (data, size);
  LvdsTree *tree;
  LvdsNode *node;
  int result = check_blob (fdt, size);

  if (result != 0)
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "This is not an intact compiled device tree (%s). Compile or copy it "
        "again.",
        fdt_strerror (result));

  tree = lvds_tree_new ();
  node = tree->root;
  copy_properties (fdt, 0, tree, node);
  for (int depth = 0, offset = fdt_next_node (fdt, 0, &depth);
       offset >= 0 && depth > 0; offset = fdt_next_node (fdt, offset, &depth)) {
    while (node->depth >= (guint) depth)
      node = node->parent;
    node = lvds_tree_add_node (
        tree, node, fdt_get_name (fdt, offset, NULL) ?: "", error);
    if (!node) {
      lvds_tree_free (tree);
      return NULL;
    }
    copy_properties (fdt, offset, tree, node);
  }
  return tree;
}

#else

LvdsTree *
lvds_tree_from_blob (GBytes *blob, GError **error)
{
  return LVDS_PANEL_FAIL_NULL (error, INVALID,
      "This build cannot read compiled device trees: it lacks libfdt. Import "
      "the source instead.");
}

#endif
