/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads and writes entry files. GKeyFile is not the reader because it knows no
 * line numbers, stops at the first defect and lets a repeated key win. */
#include "gst/panel/lvdsentry.h"

#include <string.h>

#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdstext.h"
#include "gst/panel/lvdsvalue.h"

#define VERSION_KEY "format-version"
#define MAX_FINDINGS 200 /* beyond this, the file is not an entry at all */
#define MAX_FINDINGS_IN_ERROR 10

typedef struct
{
  LvdsPanel *panel;
  LvdsReport *report;
  guint line;
  gchar *section;
  GHashTable *refused; /* the keys whose values have been reported */
} Reader;

/* "H_Total" and "h total" are both "h-total". */
static gchar *
simplify_name (const gchar *text, gsize size)
{
  g_autofree gchar *name = g_strndup (text, size);

  return g_strdelimit (lvds_value_simplify (name), "_ ", '-');
}

static const gchar *
nearest_name (const gchar *name, gboolean of_sections)
{
  const gchar *nearest = of_sections ? NULL : VERSION_KEY;
  guint best = nearest ? lvds_text_distance (name, nearest) : G_MAXUINT;

  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    const gchar *known = of_sections ? key->section : key->name;
    guint distance = lvds_text_distance (name, known);

    /* The user may have left the unit off the key. */
    if (strlen (name) > 3 && g_str_has_prefix (known, name))
      distance = MIN (distance, 1);
    if (distance < best) {
      best = distance;
      nearest = known;
    }
  }
  return best <= MAX (2, strlen (name) / 2) ? nearest : NULL;
}

static void
warn_unknown (Reader *reader, const gchar *name, gboolean is_section)
{
  const gchar *nearest = nearest_name (name, is_section);
  g_autofree gchar *hint =
      nearest ? g_strdup_printf (" Did you mean \"%s\"?", nearest) : NULL;

  lvds_report_add (reader->report, LVDS_SEVERITY_WARNING, reader->line,
      "The %s \"%s\" is unknown%s.%s", is_section ? "section" : "key",
      LVDS_EXCERPT (name), is_section ? "" : " and is ignored",
      hint ? hint : "");
}

static void
read_section (Reader *reader, const gchar *text)
{
  gsize n = strcspn (text, "]");

  g_free (reader->section);
  reader->section = simplify_name (text, n);
  if (!text[n])
    lvds_report_add (reader->report, LVDS_SEVERITY_ERROR, reader->line,
        "The section's name lacks its closing \"]\".");

  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    if (g_str_equal (key->section, reader->section)) {
      lvds_report_set_line (reader->report, key->section, reader->line);
      return;
    }
  }
  warn_unknown (reader, reader->section, TRUE);
}

static void
read_value (Reader *reader, const LvdsKey *key, const gchar *value)
{
  g_autoptr (GError) error = NULL;
  guint earlier = lvds_report_line (reader->report, key->name);
  g_autofree gchar *before =
      earlier ? lvds_value_format (key, reader->panel) : NULL;

  if (g_strcmp0 (reader->section, key->section) != 0)
    lvds_report_add (reader->report, LVDS_SEVERITY_WARNING, reader->line,
        "The key \"%s\" belongs under [%s].", key->name, key->section);

  lvds_report_set_line (reader->report, key->name, reader->line);
  if (!lvds_value_parse (key, value, reader->panel, &error)) {
    lvds_report_add (reader->report, LVDS_SEVERITY_ERROR, reader->line,
        "%s: %s", key->name, error->message);
    g_hash_table_add (reader->refused, (gpointer) key);
  } else if (earlier) {
    g_autofree gchar *after = lvds_value_format (key, reader->panel);

    if (g_strcmp0 (before, after) != 0)
      lvds_report_add (reader->report, LVDS_SEVERITY_ERROR, reader->line,
          "%s: line %u gives another value. Remove one of the two.", key->name,
          earlier);
  }
}

static void
read_line (Reader *reader, const gchar *text)
{
  g_autofree gchar *simple = lvds_value_simplify (text);
  g_autofree gchar *name = NULL;
  const gchar *equals = strchr (text, '=');
  const LvdsKey *key;

  if (*simple == '\0' || *simple == ';')
    return;
  if (*simple == '[') {
    read_section (reader, simple + 1);
    return;
  }
  if (!equals || !strchr (simple, '=')) {
    lvds_report_add (reader->report, LVDS_SEVERITY_ERROR, reader->line,
        "\"%s\" is neither key=value nor a [section]. Start a comment with #.",
        LVDS_EXCERPT (text));
    return;
  }

  name = simplify_name (text, equals - text);
  key = lvds_key_find (name);
  if (key)
    read_value (reader, key, equals + 1);
  else if (!g_str_equal (name, VERSION_KEY))
    warn_unknown (reader, name, FALSE);
}

/* Returns FALSE for a newer format, whose other lines we cannot check. */
static gboolean
read_version (GStrv lines, LvdsReport *report)
{
  gboolean found = FALSE;

  for (guint i = 0; lines[i]; i++) {
    gsize n = strcspn (lines[i], "=");
    g_autofree gchar *name = lines[i][n] ? simplify_name (lines[i], n) : NULL;
    g_autofree gchar *value = NULL;
    LvdsExcerpt shown;
    gchar *end;
    gdouble version;

    if (g_strcmp0 (name, VERSION_KEY) != 0)
      continue;
    found = TRUE;
    value = lvds_value_simplify (lines[i] + n + 1);
    value[strcspn (value, ";")] = '\0';
    shown = lvds_excerpt (g_strstrip (value));
    version = g_ascii_strtod (g_strdelimit (value, ",", '.'), &end);
    if (version > LVDS_ENTRY_FORMAT_VERSION) {
      lvds_report_add (report, LVDS_SEVERITY_ERROR, i + 1,
          "format-version %s is newer than this release reads (%d). Update "
          "lvdssink to use this entry.",
          shown.text, LVDS_ENTRY_FORMAT_VERSION);
      return FALSE;
    }
    if (version != LVDS_ENTRY_FORMAT_VERSION || *end)
      lvds_report_add (report, LVDS_SEVERITY_ERROR, i + 1,
          "format-version: \"%s\" is not a version. Write %d.", shown.text,
          LVDS_ENTRY_FORMAT_VERSION);
  }
  if (!found)
    lvds_report_add (report, LVDS_SEVERITY_ERROR, 1,
        "The key \"format-version\" is missing. Add format-version=%d under "
        "[panel].",
        LVDS_ENTRY_FORMAT_VERSION);
  return TRUE;
}

static void
report_missing (const Reader *reader, const LvdsKey *key)
{
  guint line = lvds_report_line (reader->report, key->name);
  guint section_line = lvds_report_line (reader->report, key->section);
  gboolean required = key->flags & LVDS_KEY_REQUIRED;
  /* An entry that names its source may lack what that source lacks. */
  gboolean expected = (key->flags & LVDS_KEY_EXPECTED) &&
      !reader->panel->source &&
      !((key->flags & LVDS_KEY_MULTI_PORT) && reader->panel->ports == 1);

  if (!line && (required || expected)) {
    lvds_report_add (reader->report,
        required ? LVDS_SEVERITY_ERROR : LVDS_SEVERITY_WARNING,
        MAX (section_line, 1),
        "The key \"%s\" is missing. Add it under [%s]%s.", key->name,
        key->section, required ? "" : ", with the value - if it is not known");
  } else if (required && !g_hash_table_contains (reader->refused, key)) {
    g_autofree gchar *value = lvds_value_format (key, reader->panel);

    if (!value)
      lvds_report_add (reader->report, LVDS_SEVERITY_ERROR, line,
          "%s: this key needs a value.", key->name);
  }
}

static void
read_lines (Reader *reader, GStrv lines)
{
  for (guint i = 0; lines[i]; i++) {
    reader->line = i + 1;
    if (lvds_report_count (reader->report, LVDS_SEVERITY_WARNING) >=
        MAX_FINDINGS) {
      lvds_report_add (reader->report, LVDS_SEVERITY_ERROR, reader->line,
          "Reading stops here, after %d defects. Check that this is a panel "
          "entry.",
          MAX_FINDINGS);
      return;
    }
    read_line (reader, lines[i]);
  }
  for (const LvdsKey *key = lvds_keys; key->name; key++)
    report_missing (reader, key);
  reader->panel->sync_given = lvds_report_line (reader->report, "sync") != 0;
  lvds_entry_cross_check (reader->panel, reader->report);
}

LvdsPanel *
lvds_entry_examine (const guint8 *data, gsize size, LvdsReport *report)
{
  g_autoptr (GHashTable) refused = g_hash_table_new (NULL, NULL);
  Reader reader = { lvds_panel_new (), report, .refused = refused };
  g_autofree gchar *text = NULL;
  g_auto (GStrv) lines = NULL;

  if (size > LVDS_ENTRY_MAX_SIZE) {
    lvds_report_add (report, LVDS_SEVERITY_ERROR, 0,
        "The entry is larger than the limit of %d KB.",
        LVDS_ENTRY_MAX_SIZE / 1024);
    return reader.panel;
  }
  text = lvds_text_decode (data, size);
  if (!text || !strchr (text, '=')) {
    lvds_report_add (report, LVDS_SEVERITY_ERROR, 1,
        "This is not a panel entry: it %s.",
        text ? "has no key=value lines"
             : "has NUL bytes, so it is not text. For a device tree or an "
               "EDID, run "
               "\"lvds-panel import\"");
    return reader.panel;
  }

  lines = g_strsplit (text, "\n", -1);
  if (read_version (lines, report))
    read_lines (&reader, lines);
  g_free (reader.section);
  return reader.panel;
}

gboolean
lvds_entry_accept (LvdsPanel *panel, const LvdsReport *report, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  /* These include warnings, as an unknown key often explains a missing one. */
  g_auto (GStrv) messages = NULL;
  guint n = lvds_report_count (report, LVDS_SEVERITY_WARNING);

  if (lvds_report_count (report, LVDS_SEVERITY_ERROR) == 0) {
    if (n > 0)
      panel->warnings =
          lvds_report_messages (report, LVDS_SEVERITY_WARNING, FALSE);
    return TRUE;
  }

  messages = lvds_report_messages (report,
      n > MAX_FINDINGS_IN_ERROR ? LVDS_SEVERITY_ERROR : LVDS_SEVERITY_WARNING,
      FALSE);
  for (guint i = 0; messages[i] && i < MAX_FINDINGS_IN_ERROR; i++)
    g_string_append_printf (text, "%s%s", i ? "\n" : "", messages[i]);
  if (n > MAX_FINDINGS_IN_ERROR)
    g_string_append (text, "\n\"lvds-panel check\" lists the other defects.");
  g_set_error_literal (
      error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_INVALID, text->str);
  return FALSE;
}

LvdsPanel *
lvds_entry_parse (
    const gchar *text, gssize size, const gchar *name, GError **error)
{
  g_autoptr (LvdsReport) report = lvds_report_new (name);
  g_autoptr (LvdsPanel) panel = lvds_entry_examine (
      (const guint8 *) text, size < 0 ? strlen (text) : (gsize) size, report);

  if (!lvds_entry_accept (panel, report, error))
    return NULL;
  return g_steal_pointer (&panel);
}

LvdsPanel *
lvds_entry_load (const gchar *path, GError **error)
{
  g_autoptr (GBytes) bytes = lvds_read_file (path, LVDS_ENTRY_MAX_SIZE, error);
  LvdsPanel *panel;

  if (!bytes)
    return NULL;
  panel = lvds_entry_parse (
      g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), path, error);
  if (panel)
    panel->path = g_strdup (path);
  return panel;
}

gchar *
lvds_entry_write (const LvdsPanel *panel)
{
  GString *text = g_string_new (NULL);
  const gchar *section = lvds_keys[0].section;

  g_string_printf (
      text, "[%s]\n" VERSION_KEY "=%d\n", section, LVDS_ENTRY_FORMAT_VERSION);
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    g_autofree gchar *value = lvds_value_format (key, panel);

    if (!value || lvds_value_is_assumed (key, panel))
      continue;
    if (!g_str_equal (section, key->section)) {
      section = key->section;
      g_string_append_printf (text, "\n[%s]\n", section);
    }
    g_string_append_printf (text, "%s=%s\n", key->name, value);
  }
  return g_string_free (text, FALSE);
}
