/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Blends pixels over black. That comes before scaling, so that the colour under
 * a transparent pixel cannot leak into its neighbours. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* For pixels of four samples, which are bytes or 16-bit words in host order. */
typedef struct
{
  guint sample_size; /* bytes; 0 when there is nothing to blend */
  gboolean widens; /* bytes become the top of words */
  guint alpha; /* which of the four it is; always the first of words */
  guint alpha_depth, depth; /* the top bits of a sample that count */
  guint16 black[4]; /* in the top bits */
} LvdsBlend;

/* For frames of info once they are in the format decoded. */
void lvds_blend_init (LvdsBlend *blend, const GstVideoInfo *info,
    const GstVideoFormatInfo *decoded);

/* Whether lvds_blend_row () would change nothing. */
gboolean lvds_blend_can_skip (
    const LvdsBlend *blend, const guint8 *src, gsize n_pixels);

/* dest may be src. */
void lvds_blend_row (
    const LvdsBlend *blend, guint8 *dest, const guint8 *src, gsize n_pixels);

/* Reads the alpha of a part of a frame, up to the first row that is not opaque.
 * The format has alpha as a little-endian plane, or in pixels of four bytes. */
gboolean lvds_frame_is_opaque (
    const GstVideoFrame *frame, const GstVideoRectangle *part);

G_END_DECLS
