/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads and writes entry files. */
#pragma once

#include "gst/panel/lvdspanel.h"
#include "gst/panel/lvdsreport.h"

G_BEGIN_DECLS

#define LVDS_ENTRY_MAX_SIZE (64 * 1024)

/* Always returns what could be read. That is a usable panel only if report
 * has no errors afterwards. */
LvdsPanel *lvds_entry_examine (
    const guint8 *data, gsize size, LvdsReport *report);

/* Fails with the report's errors, or hands its warnings to panel. */
gboolean lvds_entry_accept (
    LvdsPanel *panel, const LvdsReport *report, GError **error);

/* Both steps in one. name is what messages call the text. */
LvdsPanel *lvds_entry_parse (
    const gchar *text, gssize size, const gchar *name, GError **error);
LvdsPanel *lvds_entry_load (const gchar *path, GError **error);

/* The text of an entry that loads as this panel. */
gchar *lvds_entry_write (const LvdsPanel *panel);

/* Adds the contradictions between a panel's figures to report. */
void lvds_entry_cross_check (const LvdsPanel *panel, LvdsReport *report);

G_END_DECLS
