/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the EDIDs and modes in what xrandr, modetest, X and fbset print. */
#pragma once

#include "gst/panel/lvdsimport.h"

G_BEGIN_DECLS

#define LVDS_LISTING_MAX_PANELS 256

/* Returns an LvdsCandidate for each connector, and for each EDID or mode that
 * belongs to none, sorted by rank. name is for each entry's source. */
GPtrArray *lvds_listing_find_panels (
    const gchar *text, const gchar *name, GError **error);

G_END_DECLS
