/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The caps that lvdssink takes, in the order of what they cost to show. */
#pragma once

#include "ext/lvdsoutput.h"

G_BEGIN_DECLS

GstCaps *gst_lvds_caps_get_template (void);

/* For an output that shows frames of this size unscaled, or for any if output
 * is NULL. with_opaque adds the formats that only its planes can read. */
GstCaps *gst_lvds_caps_get (
    const LvdsOutput *output, gint width, gint height, gboolean with_opaque);

/* Their intersection in the order of caps, down to its lists of formats. Where
 * filter is a decoder's choice of formats, the dearest may be left out. */
GstCaps *gst_lvds_caps_filter (const GstCaps *caps, GstCaps *filter);

G_END_DECLS
