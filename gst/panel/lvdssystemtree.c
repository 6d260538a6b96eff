/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The running system's device tree, and the panel in it. */
#include "gst/panel/lvdsdevicetree.h"

#include "gst/panel/lvdspaneldb.h"

#ifdef HAVE_LIBFDT

#include <libfdt.h>
#include <sys/stat.h>

#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdstext.h"

/* No property of a panel comes near this; firmware images do. */
#define MAX_PROPERTY_SIZE 4096

/* Unlike /sys/firmware/fdt, anyone may read this, and it includes the overlays
 * applied since boot. */
#define SYSTEM_TREE "/proc/device-tree"

/* A folder that is being copied, and the folders in it that are still to do. */
typedef struct
{
  GPtrArray *children;
  guint next;
} Level;

const gchar *
lvds_device_tree_system_path (void)
{
  const gchar *path = g_getenv ("LVDS_DEVICE_TREE");

  return path && *path ? path : SYSTEM_TREE;
}

/* Begins a node with the folder's files as its properties. */
static int
begin_node (void *fdt, const gchar *folder, const gchar *name, Level *level)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  int result = fdt_begin_node (fdt, name);
  const gchar *item;

  *level = (Level){ g_ptr_array_new_with_free_func (g_free) };
  while (result == 0 && dir && (item = g_dir_read_name (dir))) {
    g_autofree gchar *path = g_build_filename (folder, item, NULL);
    g_autoptr (GBytes) value = NULL;
    struct stat status;

    if (lstat (path, &status) < 0)
      continue;
    if (S_ISDIR (status.st_mode))
      g_ptr_array_add (level->children, g_steal_pointer (&path));
    else if (S_ISREG (status.st_mode))
      value = lvds_read_file (path, MAX_PROPERTY_SIZE, NULL);
    if (value)
      result = fdt_property (fdt, item, g_bytes_get_data (value, NULL) ?: "",
          (int) g_bytes_get_size (value));
  }
  g_ptr_array_sort (level->children, lvds_compare_paths);
  return result;
}

static int
compile_folder (void *fdt, const gchar *root)
{
  Level levels[LVDS_DEVICE_TREE_MAX_DEPTH];
  guint depth = 0;
  int result = fdt_create (fdt, LVDS_DEVICE_TREE_MAX_SIZE);

  if (result == 0)
    result = fdt_finish_reservemap (fdt);
  if (result == 0)
    result = begin_node (fdt, root, "", &levels[depth++]);

  while (depth > 0) {
    Level *level = &levels[depth - 1];

    if (result != 0 || level->next == level->children->len) {
      result = result ?: fdt_end_node (fdt);
      g_ptr_array_unref (level->children);
      depth--;
    } else if (depth == G_N_ELEMENTS (levels)) {
      result = -FDT_ERR_NOSPACE;
    } else {
      const gchar *path = level->children->pdata[level->next++];

      result =
          begin_node (fdt, path, strrchr (path, '/') + 1, &levels[depth++]);
    }
  }
  return result ?: fdt_finish (fdt);
}

GBytes *
lvds_device_tree_load (const gchar *path, GError **error)
{
  g_autofree void *fdt = NULL;
  g_autofree gchar *shown = NULL;

  if (!g_file_test (path, G_FILE_TEST_IS_DIR))
    return lvds_read_file (path, LVDS_DEVICE_TREE_MAX_SIZE, error);

  fdt = g_malloc (LVDS_DEVICE_TREE_MAX_SIZE);
  if (compile_folder (fdt, path) == 0)
    return g_bytes_new (fdt, fdt_totalsize (fdt));
  shown = lvds_text_printable (path);
  return LVDS_PANEL_FAIL_NULL (error, INVALID,
      "The folder %s passes the limits of %d KB and %d levels. Check that it "
      "is a device tree.",
      shown, LVDS_DEVICE_TREE_MAX_SIZE / 1024, LVDS_DEVICE_TREE_MAX_DEPTH);
}

LvdsPanel *
lvds_panel_from_system (GError **error)
{
  const gchar *path = lvds_device_tree_system_path ();
  g_autoptr (GBytes) tree = NULL;
  g_autoptr (GPtrArray) known = NULL;
  g_autoptr (GPtrArray) panels = NULL;
  const LvdsTreePanel *first, *second;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return NULL;
  tree = lvds_device_tree_load (path, error);
  if (!tree)
    return NULL;
  known = lvds_panel_db_list (NULL);
  panels = lvds_device_tree_read (tree, path, known, error);
  if (!panels || panels->len == 0)
    return NULL;

  first = panels->pdata[0];
  second = panels->len > 1 ? panels->pdata[1] : NULL;
  if (!first->enabled)
    return NULL;
  if (second && second->enabled)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "The device tree has more than one panel (%s and %s). Set panel to the "
        "one to use; \"lvds-panel import --system\" writes their entries.",
        first->node, second->node);
  if (first->error) {
    g_set_error (error, first->error->domain, first->error->code,
        "The device tree's panel cannot be used. %s Correct the tree, or set "
        "panel.",
        first->error->message);
    return NULL;
  }
  return lvds_panel_ref (first->panel);
}

#else

LvdsPanel *
lvds_panel_from_system (GError **error)
{
  return NULL;
}

#endif
