/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bring-up pattern, on which each wiring fault has a look of its own. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* The formats that the pattern can be drawn in. */
#define LVDS_PATTERN_FORMATS "{ BGRx, RGBx, xRGB, xBGR, RGB, BGR }"

/* Fills a frame of any size. */
void lvds_pattern_draw (GstVideoFrame *frame);

G_END_DECLS
