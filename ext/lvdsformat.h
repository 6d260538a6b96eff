/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The format of a stream, from ordinary caps or from DMA_DRM ones. */
#pragma once

#include "gst/pack/lvdspicture.h"

G_BEGIN_DECLS

typedef struct
{
  /* Never of the format DMA_DRM. For an opaque stream it is a stand-in, with
   * the right size, rate and colours. */
  GstVideoInfo info;
  LvdsDmaFormat dma; /* all zero unless the caps are DMA_DRM */
  gboolean is_opaque; /* the packer cannot read it */
  guint peak; /* of HDR, in cd/m2; 0 if the caps do not say */
} LvdsFormat;

gboolean lvds_format_from_caps (LvdsFormat *format, const GstCaps *caps);

/* The formats that the packer reads, the cheapest first: a list of strings. */
const GValue *lvds_format_get_readable (void);
gboolean lvds_format_is_readable (GstVideoFormat format);

/* Returns buffer, or a view of it whose GstVideoMeta agrees with format->info.
 * Sets *opaque for a frame that the packer cannot read, and else zeroes it. */
GstBuffer *lvds_format_ref_frame (
    const LvdsFormat *format, GstBuffer *buffer, LvdsDmaFormat *opaque);

G_END_DECLS
