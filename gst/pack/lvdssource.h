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
  LvdsPicture picture; /* only its geometry */
  gboolean interlaced;
} LvdsSource;

/* For pictures like this one, whose mapped frame is given. */
void lvds_source_init (
    LvdsSource *source, const LvdsPicture *picture, const GstVideoFrame *frame);

/* FALSE for a source that is all zeros. */
gboolean lvds_source_matches (const LvdsSource *source,
    const LvdsPicture *picture, const GstVideoFrame *frame);

G_END_DECLS
