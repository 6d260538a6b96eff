/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The samples of a plane, delivered row by row as the panel needs them:
 * cropped, flipped and scaled with a bilinear filter. */
#pragma once

#include "gst/pack/lvdsreader.h"

G_BEGIN_DECLS

/* Where a channel's samples lie in the rows of a plane. A sample here is all
 * that is scaled together: a Y, a pair of U and V, or a pixel of RGB. Pairs of
 * fields are horizontal, then vertical. */
typedef struct
{
  guint offset; /* bytes before a row's first sample */
  guint stride; /* bytes from one sample to the next */
  LvdsGather gather; /* 3 bytes only where they need no resampling */
  guint sub[2]; /* log2 of the subsampling */
  gboolean cosited[2];
  guint n_rows;
  gboolean interlaced; /* subsampled rows alternate between the fields */
} LvdsSamples;

typedef struct _LvdsChannel LvdsChannel;

/* Borrows reader. */
LvdsChannel *lvds_channel_new (const LvdsKernels *kernels, LvdsReader *reader,
    const LvdsGeometry *geometry, const LvdsSamples *samples);
void lvds_channel_free (LvdsChannel *channel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsChannel, lvds_channel_free)

/* Starts on a new frame. */
void lvds_channel_begin (LvdsChannel *channel);

/* Valid until the next call. Fastest from top to bottom. */
const guint8 *lvds_channel_row (LvdsChannel *channel, guint y);

G_END_DECLS
