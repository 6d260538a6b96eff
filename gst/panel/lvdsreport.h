/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is wrong with one entry, each finding with its line. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef enum
{
  LVDS_SEVERITY_WARNING,
  LVDS_SEVERITY_SUSPECT, /* usable, but almost surely not what was meant */
  LVDS_SEVERITY_ERROR, /* the entry cannot be used */
} LvdsSeverity;

typedef struct _LvdsReport LvdsReport;

/* name is what messages call the file. */
LvdsReport *lvds_report_new (const gchar *name);
void lvds_report_free (LvdsReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsReport, lvds_report_free)

/* For text that the user never sees, whose line numbers would mislead. */
void lvds_report_hide_lines (LvdsReport *report);

/* Where each key stands; 0 for one that has not been seen. key must outlive
 * the report. */
void lvds_report_set_line (LvdsReport *report, const gchar *key, guint line);
guint lvds_report_line (const LvdsReport *report, const gchar *key);

/* Line 0 stands for the file as a whole. */
void lvds_report_add (LvdsReport *report, LvdsSeverity severity, guint line,
    const gchar *format, ...) G_GNUC_PRINTF (4, 5);

/* How many findings are at least this severe. */
guint lvds_report_count (const LvdsReport *report, LvdsSeverity severity);

/* Those findings as "file:line: message", in the order of the file. If
 * labelled, "warning: " or "error: " comes before the message. */
GStrv lvds_report_messages (
    const LvdsReport *report, LvdsSeverity severity, gboolean labelled);

G_END_DECLS
