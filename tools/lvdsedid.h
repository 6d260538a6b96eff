/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel as an EDID base block, and back. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

/* Fails, saying which figure, for a mode that an EDID cannot hold. */
GBytes *lvds_edid_write (
    const LvdsPanel *panel, const LvdsLink *link, GError **error);

/* Returns the EDID that bytes are, or that they list in hexadecimal as xrandr
 * and edid-decode print it. NULL if there is none. */
GBytes *lvds_edid_extract (GBytes *bytes);

/* name is what messages call the EDID. */
LvdsPanel *lvds_edid_read (GBytes *edid, const gchar *name, GError **error);

G_END_DECLS
