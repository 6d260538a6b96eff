/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads one mode as X, modetest, xrandr or fbset prints it. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* Regular expressions for text with single spaces; the last is NULL. In each,
 * the group "figures" tells one mode from another. */
extern const gchar *const lvds_mode_text_patterns[];

gboolean lvds_mode_text_is_preferred (const GMatchInfo *match);

/* Returns a draft for lvds_import_finish (). */
LvdsPanel *lvds_mode_text_read (const GMatchInfo *match, GError **error);

G_END_DECLS
