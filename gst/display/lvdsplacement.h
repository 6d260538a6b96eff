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
  /* The turn after that, which makes a picture upright on the mounted panel. */
  GstVideoOrientationMethod panel_rotation;
  gboolean keep_aspect;
  gboolean crop_to_fill; /* keeps the aspect too, whatever keep_aspect says */
  /* As the viewer sees the panel, and may reach beyond it. With no width it is
   * the whole panel. */
  GstVideoRectangle window;
} LvdsPlacement;

/* The size of frame that needs no scaling. For a window that is larger than the
 * panel it is the window's shape, at a size that the panel could show whole. */
void lvds_placement_get_native_size (const LvdsPlacement *placement,
    const LvdsPanel *panel, gint *width, gint *height);

/* The result borrows buffer, which may be NULL to place a whole frame. It is
 * black, with an empty dest, when the window is off the panel. */
LvdsPicture lvds_placement_place (const LvdsPlacement *placement,
    const LvdsPanel *panel, GstBuffer *buffer, const GstVideoInfo *info);

G_END_DECLS
