/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out which part of a frame goes where on the panel. */
#pragma once

#include "gst/pack/lvdspicture.h"
#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* From the element's properties. */
typedef struct
{
  GstVideoOrientationMethod orientation; /* never AUTO or CUSTOM */
  gboolean keep_aspect;
  /* May reach beyond the panel. With no width it is the whole panel. */
  GstVideoRectangle window;
} LvdsPlacement;

gboolean lvds_orientation_is_sideways (GstVideoOrientationMethod orientation);

/* The result borrows buffer, which may be NULL to place a whole frame. It is
 * black, with an empty dest, when the window is off the panel. */
LvdsPicture lvds_placement_place (const LvdsPlacement *placement,
    const LvdsPanel *panel, GstBuffer *buffer, const GstVideoInfo *info);

G_END_DECLS
