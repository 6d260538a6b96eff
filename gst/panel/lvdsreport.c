/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is wrong with one entry, each finding with its line. */
#include "gst/panel/lvdsreport.h"

#include "gst/panel/lvdstext.h"

typedef struct
{
  LvdsSeverity severity;
  guint line;
  gchar *message;
} Finding;

struct _LvdsReport
{
  gchar *name;
  gboolean lines_hidden;
  GHashTable *lines;
  GArray *findings; /* sorted by line */
};

static void
clear_finding (gpointer finding)
{
  g_free (((Finding *) finding)->message);
}

LvdsReport *
lvds_report_new (const gchar *name)
{
  LvdsReport *report = g_new0 (LvdsReport, 1);

  report->name = lvds_text_printable (name);
  report->lines = g_hash_table_new (g_str_hash, g_str_equal);
  report->findings = g_array_new (FALSE, FALSE, sizeof (Finding));
  g_array_set_clear_func (report->findings, clear_finding);
  return report;
}

void
lvds_report_free (LvdsReport *report)
{
  g_free (report->name);
  g_hash_table_unref (report->lines);
  g_array_unref (report->findings);
  g_free (report);
}

void
lvds_report_hide_lines (LvdsReport *report)
{
  report->lines_hidden = TRUE;
}

void
lvds_report_set_line (LvdsReport *report, const gchar *key, guint line)
{
  g_hash_table_insert (report->lines, (gpointer) key, GUINT_TO_POINTER (line));
}

guint
lvds_report_line (const LvdsReport *report, const gchar *key)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (report->lines, key));
}

void
lvds_report_add (LvdsReport *report, LvdsSeverity severity, guint line,
    const gchar *format, ...)
{
  Finding finding = { severity, line };
  guint i = report->findings->len;
  va_list args;

  va_start (args, format);
  finding.message = g_strdup_vprintf (format, args);
  va_end (args);
  while (i > 0 && g_array_index (report->findings, Finding, i - 1).line > line)
    i--;
  g_array_insert_val (report->findings, i, finding);
}

guint
lvds_report_count (const LvdsReport *report, LvdsSeverity severity)
{
  guint n = 0;

  for (guint i = 0; i < report->findings->len; i++)
    n += g_array_index (report->findings, Finding, i).severity >= severity;
  return n;
}

GStrv
lvds_report_messages (
    const LvdsReport *report, LvdsSeverity severity, gboolean labelled)
{
  g_autoptr (GStrvBuilder) messages = g_strv_builder_new ();
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < report->findings->len; i++) {
    const Finding *finding = &g_array_index (report->findings, Finding, i);

    if (finding->severity < severity)
      continue;
    g_string_assign (text, report->name);
    if (finding->line && !report->lines_hidden)
      g_string_append_printf (text, ":%u", finding->line);
    if (labelled)
      g_string_append (text,
          finding->severity == LVDS_SEVERITY_WARNING ? ": warning" : ": error");
    g_string_append_printf (text, ": %s", finding->message);
    g_strv_builder_add (messages, text->str);
  }
  return g_strv_builder_end (messages);
}
