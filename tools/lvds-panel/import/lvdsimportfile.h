/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The import command: a device tree or an EDID to the text of an entry. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* path is NULL for the running system's tree. node chooses among a tree's
 * panels by number, path or model, and may be NULL. Adds what the user should
 * know besides to remarks. */
gchar *lvds_import_file (const gchar *path, const gchar *node,
    GStrvBuilder *remarks, GError **error);

G_END_DECLS
