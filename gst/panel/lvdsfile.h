/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding, reading and comparing files. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Reads a file or a pipe. Gives up as soon as it passes max_size bytes. */
GBytes *lvds_read_file (const gchar *path, gsize max_size, GError **error);
/* The same for standard input, which may also be a terminal or a socket. */
GBytes *lvds_read_stdin (gsize max_size, GError **error);

/* Whether both paths exist and name the same file or folder. */
gboolean lvds_is_same_file (const gchar *a, const gchar *b);

/* The folder of the plugin or program that this code is linked into; or NULL.
 */
gchar *lvds_own_folder (void);

/* Finds path in an installation that has been moved: this code was configured
 * for one folder and runs from another. NULL if it isn't there. */
gchar *lvds_relocate (
    const gchar *actual, const gchar *configured, const gchar *path);

/* For g_ptr_array_sort (). */
gint lvds_compare_paths (gconstpointer a, gconstpointer b);
/* The same, with card2 before card10. */
gint lvds_compare_numbered_paths (gconstpointer a, gconstpointer b);

G_END_DECLS
