/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The value of one key of an entry, from text and to text. */
#pragma once

#include "gst/panel/lvdskeys.h"

G_BEGIN_DECLS

/* Stores text, all that follows the "=", in the key's field of panel. */
gboolean lvds_value_parse (
    const LvdsKey *key, const gchar *text, LvdsPanel *panel, GError **error);

/* NULL when the panel has no value for the key. */
gchar *lvds_value_format (const LvdsKey *key, const LvdsPanel *panel);

/* Whether the key has its default only because the source gave no value. Such a
 * key is not printed. */
gboolean lvds_value_is_assumed (const LvdsKey *key, const LvdsPanel *panel);

/* For a value that is not free text: no comment or quotes, in lower case, with
 * ASCII spaces and dashes. */
gchar *lvds_value_simplify (const gchar *text);

G_END_DECLS
