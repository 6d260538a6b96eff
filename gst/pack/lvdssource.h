/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture's frame as planes of samples that channels can read. */
#pragma once

#include "gst/pack/lvdschannel.h"
#include "gst/pack/lvdspicture.h"

G_BEGIN_DECLS

/* Maps the picture's buffer for reading, and checks that it is as large as its
 * caps and meta say. A single field is mapped as a progressive frame. */
gboolean lvds_picture_map (
    const LvdsPicture *picture, GstVideoFrame *frame, GError **error);

/* For a picture with alpha, in a format that lvds_frame_is_opaque () takes. */
gboolean lvds_picture_is_opaque (
    const LvdsPicture *picture, const GstVideoFrame *frame);

/* What can change from one frame of a stream to the next, and needs a source of
 * its own. */
typedef enum
{
  LVDS_VARIANT_BOTTOM_FIELD = 1 << 0,
  /* The frame has transparency, and must be unpacked to be blended. */
  LVDS_VARIANT_UNPACKED = 1 << 1,
} LvdsVariant;

#define LVDS_N_VARIANTS 4

/* A set of LvdsVariant. */
guint lvds_picture_get_variant (
    const LvdsPicture *picture, const GstVideoFrame *frame);

/* Public fields are read-only. */
typedef struct
{
  GstVideoInfo info; /* of the stream */
  guint depth; /* bits of the deepest component */
  LvdsGeometry geometry;

  /* A channel for each component, except that packed 8-bit RGB is one, and that
   * the second and third are one where they share a plane. */
  guint n_channels;
  LvdsSamples samples[3];
  LvdsPlane planes[3]; /* of each channel */
  const GstVideoFormatInfo *decoded; /* the format of what channels read */

  /*< private >*/
  LvdsPicture picture; /* without its buffer and overlays */
  gboolean interlaced;
} LvdsSource;

/* For pictures like this one, whose mapped frame is given. */
void lvds_source_init (LvdsSource *source, const LvdsPicture *picture,
    const GstVideoFrame *frame, guint variant);

/* Whatever the variant. FALSE for a source that is all zeros. */
gboolean lvds_source_matches (const LvdsSource *source,
    const LvdsPicture *picture, const GstVideoFrame *frame);

G_END_DECLS
