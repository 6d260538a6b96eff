/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The integer expressions of device-tree cells and of #if. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Evaluates C's literals and its unary and binary operators, on unsigned 64-bit
 * numbers as dtc does. FALSE for anything else, such as a name. */
gboolean lvds_expression_evaluate (const gchar *text, guint64 *value);

G_END_DECLS
