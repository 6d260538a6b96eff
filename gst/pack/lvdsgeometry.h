/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which source pixel each output pixel comes from. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* Where the pixels along one edge of the output come from, in source pixels. */
typedef struct
{
  guint count;
  gdouble start; /* the centre of the first; a source pixel's centre is whole */
  gdouble step; /* negative when flipped */
  guint first, last; /* the source pixels that may be read */
} LvdsAxis;

typedef struct
{
  LvdsAxis across, down; /* of the output */
  gboolean transposed; /* across runs down the source */
  gboolean scaled; /* interpolate, rather than repeat the nearest sample */
} LvdsGeometry;

/* Spreads size source pixels, from first on, over count output pixels. */
void lvds_axis_init (
    LvdsAxis *axis, guint first, guint size, guint count, gboolean flip);

/* Shows crop, turned by orientation, at width by height. */
void lvds_geometry_init (LvdsGeometry *geometry, const GstVideoRectangle *crop,
    GstVideoOrientationMethod orientation, guint width, guint height);

/* Changes a frame's geometry to read one of its fields, whose lines stay where
 * they are in the frame. */
void lvds_geometry_take_field (LvdsGeometry *geometry, gboolean bottom);

G_END_DECLS
