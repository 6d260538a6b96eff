/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The import command: a file in any format that we read to an entry's text. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* All zero is the default. */
typedef struct
{
  const gchar *node; /* chooses among panels by number, place or model */
  guint ports; /* these two fill in what the source lacks or only implies */
  LvdsMapping mapping;
  const GPtrArray *known; /* the entries that compatible strings can name */
} LvdsImportOptions;

/* path is a file, a folder, "-" for standard input, or NULL for the running
 * system's tree. Adds what the user should know besides to remarks, even after
 * a failure. */
gchar *lvds_import_file (const gchar *path, const LvdsImportOptions *options,
    GPtrArray *remarks, GError **error);

/* The same for a file's contents. Includes are looked for in folder, unless it
 * is NULL. name is what messages call the file. */
gchar *lvds_import_bytes (GBytes *bytes, const gchar *name, const gchar *folder,
    const LvdsImportOptions *options, GPtrArray *remarks, GError **error);

G_END_DECLS
