/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* As much of the C preprocessor as a panel's device-tree source needs. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Drops comments, and carries out includes, conditionals and macros that have
 * no arguments. Includes are looked for relative to folder, and not at all if
 * it is NULL. What is skipped and might matter gets a sentence in remarks. */
gchar *lvds_preprocess (
    const gchar *text, const gchar *folder, GPtrArray *remarks, GError **error);

G_END_DECLS
