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

  /* One for grey and for packed 8-bit RGB, which has rgb_offsets too. */
  guint n_channels;
  LvdsSamples samples[3];
  guint planes[3];
  guint8 rgb_offsets[3];

  /* What to read, once loaded. With unpack, the samples are those of the rows
   * that the format's unpack function makes. */
  GstVideoFrame frame;
  gboolean unpack;

  /*< private >*/
  LvdsPicture picture; /* only its geometry */
  gboolean interlaced;
  guint8 *stage; /* the whole frame unpacked, or NULL */
} LvdsSource;

/* For pictures like this one, whose mapped frame is given. */
LvdsSource *lvds_source_new (
    const LvdsPicture *picture, const GstVideoFrame *frame, GError **error);
void lvds_source_free (LvdsSource *source);

gboolean lvds_source_matches (const LvdsSource *source,
    const LvdsPicture *picture, const GstVideoFrame *frame);

/* Borrows frame until the next call. */
void lvds_source_load (LvdsSource *source, const GstVideoFrame *frame);

/* Writes row y in the format's unpack format, to lvds_unpacked_size() bytes. */
void lvds_unpack_row (const GstVideoFrame *frame, guint y, guint8 *dest);
gsize lvds_unpacked_size (const GstVideoInfo *info);

G_END_DECLS
