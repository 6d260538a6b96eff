/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One component of a frame, or all of packed RGB, delivered row by row as the
 * panel needs it: cropped, turned and scaled with a bilinear filter. */
#pragma once

#include "gst/pack/kernels/lvdskernels.h"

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

/* Shows crop, turned by orientation, at width by height. */
void lvds_geometry_init (LvdsGeometry *geometry, const GstVideoRectangle *crop,
    GstVideoOrientationMethod orientation, guint width, guint height);

/* How samples lie in the rows of a plane. Pairs are horizontal, vertical. */
typedef struct
{
  guint offset; /* bytes before a row's first sample */
  guint stride; /* bytes from one sample to the next */
  guint bytes; /* 1; 2 in host order; or 3 or 4 for RGB, which come out as 4 */
  guint shift, mask; /* 2 bytes: they come out as (sample << shift) & mask */
  guint sub[2]; /* log2 of the subsampling */
  gboolean cosited[2];
  guint n_rows;
  gboolean interlaced; /* subsampled rows alternate between the fields */
} LvdsSamples;

/* Rows in memory, or rows that get_row makes on demand. get_row must keep its
 * last even and odd row valid, and cannot be used for a transposed picture. */
typedef struct
{
  const guint8 *data;
  gssize stride;
  const guint8 *(*get_row) (gpointer user_data, guint y);
  gpointer user_data;
} LvdsPlane;

typedef struct _LvdsChannel LvdsChannel;

/* With raw, for a geometry that only crops across, rows point into the plane at
 * their first sample, however the samples lie. */
LvdsChannel *lvds_channel_new (const LvdsKernels *kernels,
    const LvdsGeometry *geometry, const LvdsSamples *samples, gboolean raw);
void lvds_channel_free (LvdsChannel *channel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsChannel, lvds_channel_free)

/* Starts on a new frame. */
void lvds_channel_begin (LvdsChannel *channel, const LvdsPlane *plane);

/* Valid until the next call. Fastest from top to bottom. */
const guint8 *lvds_channel_row (LvdsChannel *channel, guint y);

G_END_DECLS
