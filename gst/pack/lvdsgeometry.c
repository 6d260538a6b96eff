/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a crop, an orientation and a size into two axes. */

#include "gst/pack/lvdsgeometry.h"

void
lvds_axis_init (
    LvdsAxis *axis, guint first, guint size, guint count, gboolean flip)
{
  gdouble step = (gdouble) size / count;

  *axis = (LvdsAxis){ .count = count,
    .start = flip ? first + size - 0.5 - step / 2 : first - 0.5 + step / 2,
    .step = flip ? -step : step,
    .first = first,
    .last = first + size - 1 };
}

void
lvds_geometry_init (LvdsGeometry *geometry, const GstVideoRectangle *crop,
    GstVideoOrientationMethod orientation, guint width, guint height)
{
  /* The flips are of the source's own axes. */
  static const struct
  {
    gboolean transposed, flip_x, flip_y;
  } turns[] = {
    [GST_VIDEO_ORIENTATION_IDENTITY] = { FALSE, FALSE, FALSE },
    [GST_VIDEO_ORIENTATION_90R] = { TRUE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_180] = { FALSE, TRUE, TRUE },
    [GST_VIDEO_ORIENTATION_90L] = { TRUE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_HORIZ] = { FALSE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_VERT] = { FALSE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_UL_LR] = { TRUE, FALSE, FALSE },
    [GST_VIDEO_ORIENTATION_UR_LL] = { TRUE, TRUE, TRUE },
  };
  gboolean transposed = turns[orientation].transposed;
  LvdsAxis *x = transposed ? &geometry->down : &geometry->across;
  LvdsAxis *y = transposed ? &geometry->across : &geometry->down;

  lvds_axis_init (x, crop->x, crop->w, transposed ? height : width,
      turns[orientation].flip_x);
  lvds_axis_init (y, crop->y, crop->h, transposed ? width : height,
      turns[orientation].flip_y);
  geometry->transposed = transposed;
  geometry->scaled = x->count != (guint) crop->w || y->count != (guint) crop->h;
}

void
lvds_geometry_take_field (LvdsGeometry *geometry, gboolean bottom)
{
  LvdsAxis *y = geometry->transposed ? &geometry->across : &geometry->down;
  guint offset = bottom ? 1 : 0;

  y->start = (y->start - offset) / 2;
  y->step /= 2;
  /* A crop of one line may have none of this field. */
  y->last = (MAX (y->last, offset) - offset) / 2;
  y->first = MIN ((y->first + 1 - offset) / 2, y->last);
  geometry->scaled = TRUE;
}
