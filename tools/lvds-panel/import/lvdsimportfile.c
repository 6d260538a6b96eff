/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The import command: a file in any format that we read to an entry's text. */
#include "tools/lvds-panel/import/lvdsimportfile.h"

#include <string.h>

#include "gst/panel/lvdsdevicetree.h"
#include "gst/panel/lvdsentry.h"
#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/import/lvdslisting.h"
#include "tools/lvds-panel/import/lvdsscanner.h"
#include "tools/lvds-panel/lvdsedid.h"

#define MAX_OTHERS 8

typedef struct
{
  const gchar *name;
  const LvdsImportOptions *options;
  GPtrArray *remarks;
  gboolean is_tree;
  gboolean is_fragment;
} Import;

#define REMARK(import, ...) \
  g_ptr_array_add ((import)->remarks, g_strdup_printf (__VA_ARGS__))

static gboolean
apply_options (const Import *import, LvdsPanel *panel, GError **error)
{
  const LvdsImportOptions *options = import->options;
  g_autoptr (LvdsPanel) divided = lvds_panel_ref (panel);
  gboolean listed = panel->n_mappings == 0;

  for (guint i = 0; i < panel->n_mappings; i++)
    listed |= panel->mappings[i] == options->mapping;
  if (options->mapping && !listed &&
      !lvds_panel_is_inferred (panel, "mappings"))
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "The source gives the mapping %s, not %s. Leave out --mapping, and "
        "edit the entry if the source is wrong.",
        lvds_mapping_name (panel->mappings[0]),
        lvds_mapping_name (options->mapping));
  if (options->ports && panel->ports && options->ports != panel->ports &&
      (panel->ports > 1 || !lvds_panel_is_inferred (panel, "ports")))
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "The source gives %u port%s, not %u. Leave out --ports, and edit the "
        "entry if the source is wrong.",
        panel->ports, panel->ports > 1 ? "s" : "", options->ports);
  /* This checks that the ports can share the width. */
  if (!lvds_panel_apply_ports (&divided, options->ports, error))
    return FALSE;

  if (options->mapping)
    lvds_import_set_mapping (panel, options->mapping, FALSE);
  if (options->ports && options->ports != panel->ports)
    lvds_import_set_ports (panel, options->ports);
  if (options->ports)
    lvds_import_set_inferred (panel, "ports", FALSE);
  return TRUE;
}

static gchar *
write_entry (const Import *import, const LvdsPanel *found, GError **error)
{
  g_autoptr (LvdsPanel) panel = lvds_panel_copy (found);
  g_autoptr (LvdsPanel) checked = NULL;
  g_autofree gchar *entry = NULL;

  if (!apply_options (import, panel, error))
    return NULL;
  checked = lvds_import_finish (panel, panel->model, error);
  if (!checked)
    return NULL;
  for (GStrv warning = found->warnings; warning && *warning; warning++)
    REMARK (import, "%s", *warning);
  entry = lvds_entry_write (panel);
  return g_strconcat (panel->ports
          ? ""
          : "# The source gives no port count, so the timing is the whole "
            "panel's.\n# Import again with --ports to have it divided.\n",
      panel->n_mappings ? "" : "# The source gives no bit mapping.\n", entry,
      NULL);
}

static gboolean
is_called (const LvdsCandidate *found, const gchar *name)
{
  const gchar *slash = strrchr (found->place, '/');
  g_autofree gchar *wanted = lvds_text_fold (name);
  g_autofree gchar *model =
      found->panel ? lvds_text_fold (found->panel->model) : NULL;

  return g_str_equal (found->place, name) ||
      (slash && g_str_equal (slash + 1, name)) ||
      g_strcmp0 (model, wanted) == 0;
}

static const LvdsCandidate *
choose (const GPtrArray *candidates, const gchar *node, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);
  guint64 number;

  if (g_ascii_string_to_unsigned (node, 10, 1, candidates->len, &number, NULL))
    return candidates->pdata[number - 1];
  for (guint i = 0; i < candidates->len; i++) {
    const LvdsCandidate *found = candidates->pdata[i];

    if (is_called (found, node))
      return found;
    g_string_append_printf (
        known, "%s%u (%s)", i ? ", " : "", i + 1, found->place);
  }
  return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
      "There is no panel \"%s\". Give --node one of %s.", LVDS_EXCERPT (node),
      known->str);
}

/* A file holds one entry, so the other panels follow as comments. */
static void
append_others (const Import *import, const GPtrArray *candidates, GString *out)
{
  for (guint i = 1; i < candidates->len; i++) {
    const LvdsCandidate *other = candidates->pdata[i];
    g_autofree gchar *entry = NULL;
    g_auto (GStrv) lines = NULL;

    if (other->rank == LVDS_RANK_DOUBTFUL && !import->is_fragment)
      return;
    if (i > MAX_OTHERS) {
      REMARK (import,
          "There are %u more, which --node chooses by number or name.",
          candidates->len - i);
      return;
    }
    if (other->error) {
      if (other->rank < LVDS_RANK_DISABLED)
        REMARK (import, "%s", other->error->message);
      continue;
    }
    REMARK (import,
        "There is also the %s %s at %s. To import that one, add --node %u.",
        other->rank == LVDS_RANK_DISABLED       ? "disabled panel"
            : other->rank == LVDS_RANK_EXTERNAL ? "monitor"
                                                : "panel",
        other->panel->model, other->place, i + 1);
    g_string_append_printf (out, "\n# %s\n#\n",
        (gchar *) import->remarks->pdata[import->remarks->len - 1]);
    entry = lvds_entry_write (other->panel);
    lines = g_strsplit (g_strchomp (entry), "\n", -1);
    for (gchar **line = lines; *line; line++)
      g_string_append_printf (out, "#%s%s\n", **line ? " " : "", *line);
  }
}

static gboolean
refuse_tree (const LvdsCandidate *doubtful, GError **error)
{
  if (doubtful && doubtful->panel)
    return LVDS_PANEL_FAIL (error, NOT_FOUND,
        "There is no LVDS panel, only the panel at %s. %s If a transmitter "
        "makes it one, add --node 1.",
        doubtful->place, doubtful->caveat);
  return LVDS_PANEL_FAIL (error, NOT_FOUND,
      "There is no LVDS panel: no node is a known one, has an LVDS mapping and "
      "a timing, or is a panel behind an LVDS encoder. If an overlay adds it, "
      "apply that with fdtoverlay; if it has an EDID, import that.");
}

static gchar *
import_candidates (
    const Import *import, const GPtrArray *candidates, GError **error)
{
  const gchar *node = import->options->node;
  const LvdsCandidate *chosen = candidates->len ? candidates->pdata[0] : NULL;
  g_autofree gchar *entry = NULL;
  GString *out;

  /* Whoever pastes a piece of a tree has chosen the panel already. */
  if (!chosen ||
      (chosen->rank == LVDS_RANK_DOUBTFUL && !node && !import->is_fragment)) {
    refuse_tree (chosen, error);
    return NULL;
  }
  if (node)
    chosen = choose (candidates, node, error);
  if (!chosen)
    return NULL;
  if (chosen->error)
    return LVDS_PANEL_FAIL_NULL (error, INVALID, "%s%s%s%s",
        chosen->error->message, chosen->caveat ? " " : "", chosen->caveat ?: "",
        candidates->len > 1 ? " There are other panels: see --node." : "");

  if (chosen->caveat)
    REMARK (import, "%s: %s", chosen->place, chosen->caveat);
  if (!node && !import->is_tree && candidates->len > 1)
    REMARK (import, "Taking the %s, %s at %s.",
        chosen->rank == LVDS_RANK_ACTIVE ? "built-in panel" : "first",
        chosen->panel->model, chosen->place);
  entry = write_entry (import, chosen->panel, error);
  if (!entry)
    return NULL;
  out = g_string_new (entry);
  if (!node)
    append_others (import, candidates, out);
  return g_string_free (out, FALSE);
}

/* Takes tree, which is NULL if *error is set. */
static GPtrArray *
find_in_tree (Import *import, LvdsTree *tree, const gchar *kind, GError **error)
{
  g_autoptr (LvdsTree) owned = tree;
  g_autofree gchar *source = g_strconcat (kind, import->name, NULL);

  if (!owned)
    return NULL;
  import->is_tree = TRUE;
  import->is_fragment = owned->is_fragment;
  return lvds_device_tree_find_panels (
      owned, source, import->options->known, error);
}

/* A serial console's log, or one that a crash cut short, has stray NULs. */
static gchar *
decode_without_nuls (const guint8 *data, gsize size)
{
  g_autoptr (GByteArray) kept = g_byte_array_new ();

  for (gsize i = 0; i < size; i++) {
    if (data[i])
      g_byte_array_append (kept, &data[i], 1);
  }
  return lvds_text_decode (kept->data, kept->len);
}

/* Undoes what terminals, web pages and word processors do to pasted text. */
static gchar *
decode (GBytes *bytes)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  g_autofree gchar *text =
      lvds_text_decode (data, size) ?: decode_without_nuls (data, size);
  GString *out = g_string_new (NULL);

  for (const gchar *p = text ?: ""; *p; p = g_utf8_next_char (p)) {
    gunichar c = g_utf8_get_char (p);
    gsize n =
        c == '\033' && p[1] == '[' ? 2 + strspn (p + 2, "0123456789;") : 0;

    /* Skip a colour code. */
    if (n && g_ascii_isalpha (p[n])) {
      p += n;
      continue;
    }
    if (c == 0x201c || c == 0x201d)
      c = '"';
    else if (c == 0x2212 || g_unichar_type (c) == G_UNICODE_DASH_PUNCTUATION)
      c = '-';
    else if (c != '\n' && g_unichar_isspace (c))
      c = ' ';
    if (g_unichar_type (c) != G_UNICODE_FORMAT)
      g_string_append_unichar (out, c);
  }
  return g_string_free (out, FALSE);
}

/* Takes text. Of a patch, only the new side counts. */
static gchar *
drop_removed_lines (gchar *text)
{
  g_autoptr (GRegex) removed = NULL;
  gchar *kept;

  if (!g_regex_match_simple ("^@@ -\\d", text, G_REGEX_MULTILINE, 0))
    return text;
  removed = g_regex_new ("^-.*", G_REGEX_MULTILINE, 0, NULL);
  kept = g_regex_replace_literal (removed, text, -1, 0, "", 0, NULL);
  g_free (text);
  return kept;
}

/* Several EDIDs in a row, as from all of a card's connectors, become a dump of
 * each. Returns NULL if there is only one. */
static gchar *
dump_edids (const guint8 *data, gsize size)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint n = 0;

  for (gsize i = 0; i < size; i++) {
    if (i % EDID_SIZE == 0 && size - i >= EDID_HEADER_SIZE &&
        memcmp (data + i, EDID_HEADER, EDID_HEADER_SIZE) == 0 && n++ > 0)
      g_string_append_c (text, '\n');
    g_string_append_printf (text, "%02x", data[i]);
  }
  return n > 1 ? g_strdup (text->str) : NULL;
}

static GPtrArray *
find_in_text (
    Import *import, const gchar *text, const gchar *folder, GError **error)
{
  g_autoptr (GPtrArray) in_tree = NULL;
  g_autoptr (GPtrArray) listed = NULL;

  if (g_regex_match_simple ("^format-version *=", text, G_REGEX_MULTILINE, 0))
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "This is a panel entry already. Try \"lvds-panel check\".");
  if (lvds_scan_recognises (text)) {
    in_tree = find_in_tree (
        import, lvds_scan (text, folder, import->remarks, error), "", error);
    if (!in_tree || in_tree->len > 0)
      return g_steal_pointer (&in_tree);
  }
  listed = lvds_listing_find_panels (text, import->name, error);
  if (!listed || listed->len > 0) {
    import->is_tree = FALSE;
    return g_steal_pointer (&listed);
  }
  if (in_tree)
    return g_steal_pointer (&in_tree);
  return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
      "This has no panel timing that import can read. It takes a device tree, "
      "a .fex file, an EDID, a modeline, or the output of \"xrandr "
      "--verbose\", modetest or fbset.");
}

/* Takes candidates, which is NULL if *error is set. */
static gchar *
finish (const Import *import, GPtrArray *candidates, GError **error)
{
  g_autoptr (GPtrArray) owned = candidates;
  gchar *entry = owned ? import_candidates (import, owned, error) : NULL;

  if (!entry)
    g_prefix_error (error, "%s: ", import->name);
  return entry;
}

gchar *
lvds_import_bytes (GBytes *bytes, const gchar *name, const gchar *folder,
    const LvdsImportOptions *options, GPtrArray *remarks, GError **error)
{
  Import import = { name, options, remarks };
  gsize size;
  const void *data = g_bytes_get_data (bytes, &size);
  g_autoptr (LvdsPanel) panel = NULL;
  g_autofree gchar *text = NULL;

  if (size == 0)
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
        "%s is empty. If it is a connector's EDID, the panel has none: import "
        "the device tree or the output of \"modetest -c\".",
        name);
  if (lvds_tree_is_blob (bytes))
    return finish (&import,
        find_in_tree (
            &import, lvds_tree_from_blob (bytes, error), "Device tree ", error),
        error);
  if (size >= EDID_HEADER_SIZE &&
      memcmp (data, EDID_HEADER, EDID_HEADER_SIZE) == 0) {
    text = dump_edids (data, size);
    if (!text) {
      panel = lvds_edid_read (bytes, name, NULL, error);
      return panel ? write_entry (&import, panel, error) : NULL;
    }
  } else {
    text = drop_removed_lines (decode (bytes));
  }
  return finish (&import, find_in_text (&import, text, folder, error), error);
}

gchar *
lvds_import_file (const gchar *path, const LvdsImportOptions *options,
    GPtrArray *remarks, GError **error)
{
  gboolean is_stdin = g_strcmp0 (path, "-") == 0;
  const gchar *file = path ?: lvds_device_tree_system_path ();
  g_autofree gchar *name =
      lvds_text_printable (is_stdin ? "standard input" : file);
  g_autofree gchar *folder = g_path_get_dirname (file);
  g_autoptr (GBytes) bytes = NULL;
  Import import = { name, options, remarks };

  if (!path && !g_file_test (file, G_FILE_TEST_EXISTS))
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
        "This system has no device tree at %s. Import the panel's EDID "
        "instead, from /sys/class/drm.",
        name);
  if (!is_stdin && g_file_test (file, G_FILE_TEST_IS_DIR))
    return finish (&import,
        find_in_tree (&import, lvds_tree_from_folder (file, error),
            "Device tree ", error),
        error);
  bytes = is_stdin ? lvds_read_stdin (LVDS_TREE_MAX_SIZE, error)
                   : lvds_read_file (file, LVDS_TREE_MAX_SIZE, error);
  return bytes
      ? lvds_import_bytes (bytes, name, folder, options, remarks, error)
      : NULL;
}
