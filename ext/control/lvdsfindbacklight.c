/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows sysfs and the device tree from a connector to its backlight. */
#include "ext/control/lvdsfindbacklight.h"

#include <string.h>

#include "ext/lvdssysfs.h"
#include "gst/panel/lvdsfile.h"

/* Panels sit at the top of a device tree, or on a bus a few nodes down. */
#define MAX_DEPTH 6

/* 0 if the property is missing; no node has that phandle. */
static guint32
read_phandle (const gchar *node, const gchar *property)
{
  g_autofree gchar *path = g_build_filename (node, property, NULL);
  g_autofree gchar *cells = NULL;
  guint32 phandle = 0;
  gsize size = 0;

  if (g_file_get_contents (path, &cells, &size, NULL) && size == sizeof phandle)
    memcpy (&phandle, cells, size);
  return phandle;
}

static gboolean
is_enabled (const gchar *node)
{
  g_autofree gchar *status = lvds_sysfs_read (node, "status");

  return !status || g_str_has_prefix (status, "ok");
}

/* Every enabled node that names a backlight. */
static GPtrArray *
list_panel_nodes (const gchar *sysfs)
{
  GPtrArray *panels = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) nodes = g_ptr_array_new_with_free_func (g_free);
  guint next = 0;

  g_ptr_array_add (
      nodes, g_build_filename (sysfs, "firmware/devicetree/base", NULL));
  for (guint depth = 0; depth <= MAX_DEPTH; depth++) {
    for (guint end = nodes->len; next < end; next++) {
      const gchar *node = nodes->pdata[next];
      g_auto (GStrv) names = NULL;

      if (!g_file_test (node, G_FILE_TEST_IS_DIR) || !is_enabled (node))
        continue;
      if (read_phandle (node, "backlight"))
        g_ptr_array_add (panels, g_strdup (node));
      names = lvds_list_folder (node, "");
      for (GStrv name = names; *name; name++)
        g_ptr_array_add (nodes, g_build_filename (node, *name, NULL));
    }
  }
  return panels;
}

static gboolean
is_built_in (const gchar *connector_name)
{
  return g_regex_match_simple (
      "^card\\d+-(LVDS|eDP|DSI|DPI)-\\d+$", connector_name, 0, 0);
}

/* Whether this is the machine's one connector for a panel, so that a backlight
 * can belong to no other. */
static gboolean
is_only_built_in (const gchar *sysfs, const gchar *connector)
{
  g_autofree gchar *folder = g_build_filename (sysfs, "class/drm", NULL);
  g_autofree gchar *own_name = g_path_get_basename (connector);
  g_auto (GStrv) names = lvds_list_folder (folder, "card");

  for (GStrv name = names; *name; name++) {
    if (is_built_in (*name) && !g_str_equal (*name, own_name))
      return FALSE;
  }
  return is_built_in (own_name);
}

/* The phandle of the backlight that the connector's panel names, or 0. */
static guint32
find_phandle (const gchar *sysfs, const gchar *connector)
{
  g_autofree gchar *node = g_build_filename (connector, "of_node", NULL);
  guint32 phandle = read_phandle (node, "backlight");
  g_autoptr (GPtrArray) panels = NULL;

  if (phandle || !is_only_built_in (sysfs, connector))
    return phandle;
  panels = list_panel_nodes (sysfs);
  return panels->len == 1 ? read_phandle (panels->pdata[0], "backlight") : 0;
}

/* The one backlight whose parent is device, or whose node has phandle. */
static gchar *
find_one (const gchar *sysfs, const gchar *device, guint32 phandle)
{
  g_autofree gchar *folder = g_build_filename (sysfs, "class/backlight", NULL);
  g_auto (GStrv) names = lvds_list_folder (folder, "");
  const gchar *found = NULL;

  for (GStrv name = names; *name; name++) {
    g_autofree gchar *parent = g_build_filename (folder, *name, "device", NULL);
    g_autofree gchar *node = g_build_filename (parent, "of_node", NULL);

    if (device ? lvds_is_same_file (parent, device)
               : read_phandle (node, "phandle") == phandle) {
      if (found)
        return NULL;
      found = *name;
    }
  }
  return g_strdup (found);
}

gchar *
lvds_find_backlight (const gchar *sysfs, const gchar *connector)
{
  /* A connector's device is its card, and the card's is the hardware. */
  g_autofree gchar *gpu = g_build_filename (connector, "device/device", NULL);
  gchar *name = find_one (sysfs, connector, 0);
  guint32 phandle = name ? 0 : find_phandle (sysfs, connector);

  if (phandle)
    return find_one (sysfs, NULL, phandle);
  if (!name && is_only_built_in (sysfs, connector))
    name = find_one (sysfs, gpu, 0);
  return name;
}
