/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The import command: a device tree or an EDID to the text of an entry. */
#include "tools/lvds-panel/import/lvdsimportfile.h"

#include <string.h>

#include "gst/panel/lvdsdevicetree.h"
#include "gst/panel/lvdsentry.h"
#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdspaneldb.h"
#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/lvdsedid.h"

static gchar *
write_entry (const LvdsPanel *panel, GStrvBuilder *remarks)
{
  g_autofree gchar *entry = lvds_entry_write (panel);

  for (GStrv warning = panel->warnings; warning && *warning; warning++)
    g_strv_builder_add (remarks, *warning);
  return g_strconcat (panel->ports
          ? ""
          : "# The source gives no port count, so the timing is the whole "
            "panel's.\n# If you add ports, divide the clock and the h- figures "
            "by it.\n",
      panel->n_mappings ? "" : "# The source gives no bit mapping.\n", entry,
      NULL);
}

#ifdef HAVE_LIBFDT

static gboolean
is_called (const LvdsTreePanel *found, const gchar *name)
{
  g_autofree gchar *wanted = lvds_text_fold (name);
  g_autofree gchar *model =
      found->panel ? lvds_text_fold (found->panel->model) : NULL;

  return g_str_equal (found->node, name) ||
      g_str_equal (strrchr (found->node, '/') + 1, name) ||
      g_strcmp0 (model, wanted) == 0;
}

static const LvdsTreePanel *
choose_panel (const GPtrArray *panels, const gchar *node, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);
  guint64 number;

  if (g_ascii_string_to_unsigned (node, 10, 1, panels->len, &number, NULL))
    return panels->pdata[number - 1];
  for (guint i = 0; i < panels->len; i++) {
    const LvdsTreePanel *found = panels->pdata[i];

    if (is_called (found, node))
      return found;
    g_string_append_printf (
        known, "%s%u (%s)", i ? ", " : "", i + 1, found->node);
  }
  return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
      "The tree has no panel \"%s\". Give --node one of %s.",
      LVDS_EXCERPT (node), known->str);
}

/* A file holds one entry, so the other panels follow as comments. */
static void
append_others (GString *out, const GPtrArray *panels,
    const LvdsTreePanel *chosen, GStrvBuilder *remarks)
{
  for (guint i = 0; i < panels->len; i++) {
    const LvdsTreePanel *other = panels->pdata[i];
    g_autofree gchar *remark = NULL;
    g_autofree gchar *entry = NULL;
    g_auto (GStrv) lines = NULL;

    if (other == chosen)
      continue;
    if (other->error) {
      g_strv_builder_add (remarks, other->error->message);
      continue;
    }
    remark = g_strdup_printf ("The tree also has the %spanel %s at %s. To "
                              "import that one, add --node %u.",
        other->enabled ? "" : "disabled ", other->panel->model, other->node,
        i + 1);
    g_strv_builder_add (remarks, remark);
    g_string_append_printf (out, "\n# %s\n#\n", remark);
    entry = lvds_entry_write (other->panel);
    lines = g_strsplit (g_strchomp (entry), "\n", -1);
    for (gchar **line = lines; *line; line++)
      g_string_append_printf (out, "#%s%s\n", **line ? " " : "", *line);
  }
}

static gchar *
import_tree (GBytes *tree, const gchar *name, const gchar *node,
    GStrvBuilder *remarks, GError **error)
{
  g_autoptr (GPtrArray) known = lvds_panel_db_list (NULL);
  g_autoptr (GPtrArray) panels =
      lvds_device_tree_read (tree, name, known, error);
  g_autofree gchar *entry = NULL;
  const LvdsTreePanel *chosen;
  GString *out;

  if (!panels)
    return NULL;
  if (panels->len == 0)
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
        "%s has no LVDS panel: no node is compatible with panel-lvds or a "
        "known "
        "panel, or has a data-mapping and a timing.",
        name);

  chosen = choose_panel (panels, node ?: "1", error);
  if (!chosen)
    return NULL;
  if (chosen->error)
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND, "%s: %s%s", name,
        chosen->error->message,
        panels->len > 1 ? " The tree has other panels: see --node." : "");
  if (!chosen->enabled)
    g_strv_builder_add (remarks, "This panel is disabled in the tree.");

  entry = write_entry (chosen->panel, remarks);
  out = g_string_new (entry);
  if (!node)
    append_others (out, panels, chosen, remarks);
  return g_string_free (out, FALSE);
}

static GBytes *
load (const gchar **path, GError **error)
{
  if (!*path) {
    *path = lvds_device_tree_system_path ();
    if (!g_file_test (*path, G_FILE_TEST_EXISTS))
      return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
          "This system has no device tree at %s. Import the panel's EDID "
          "instead, from /sys/class/drm.",
          *path);
  }
  return lvds_device_tree_load (*path, error);
}

#else

#define NO_LIBFDT "This build cannot read device trees: it lacks libfdt."

static GBytes *
load (const gchar **path, GError **error)
{
  if (!*path)
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND, NO_LIBFDT);
  return lvds_read_file (*path, LVDS_DEVICE_TREE_MAX_SIZE, error);
}

static gchar *
import_tree (GBytes *tree, const gchar *name, const gchar *node,
    GStrvBuilder *remarks, GError **error)
{
  return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND, NO_LIBFDT);
}

#endif

static gboolean
is_compiled_tree (GBytes *bytes)
{
  gsize size;
  const void *data = g_bytes_get_data (bytes, &size);

  return size >= 4 && memcmp (data, "\xd0\x0d\xfe\xed", 4) == 0;
}

gchar *
lvds_import_file (
    const gchar *path, const gchar *node, GStrvBuilder *remarks, GError **error)
{
  g_autoptr (GBytes) bytes = load (&path, error);
  g_autoptr (GBytes) edid = NULL;
  g_autoptr (LvdsPanel) panel = NULL;
  g_autofree gchar *name = NULL;

  if (!bytes)
    return NULL;
  name = lvds_text_printable (path);
  if (is_compiled_tree (bytes))
    return import_tree (bytes, name, node, remarks, error);

  edid = lvds_edid_extract (bytes);
  if (!edid)
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
        "%s is %s. Compile a device tree's source first, with \"dtc -O dtb\".",
        name,
        g_bytes_get_size (bytes)
            ? "neither a compiled device tree nor an EDID"
            : "empty, where a compiled device tree or an EDID should be");
  panel = lvds_edid_read (edid, name, error);
  return panel ? write_entry (panel, remarks) : NULL;
}
