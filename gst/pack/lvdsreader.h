/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Brings one plane of a frame into linear, cached memory, and turns its columns
 * into rows for a quarter turn. Each thread has its own. */
#pragma once

#include "gst/pack/kernels/lvdskernels.h"
#include "gst/pack/lvdsalpha.h"
#include "gst/pack/lvdsgeometry.h"

G_BEGIN_DECLS

/* What must be done to a plane's bytes before channels can read them. */
typedef enum
{
  LVDS_DECODE_NONE,
  /* Four samples in five bytes become the top bits of 16 each. */
  LVDS_DECODE_10LE,
  LVDS_DECODE_10BE,
  /* The same for 64 samples in 80 bytes, whose low bits come first. */
  LVDS_DECODE_MT2110T,
  LVDS_DECODE_MT2110R,
  /* The format's unpack function makes one plane from all of the frame's. */
  LVDS_DECODE_UNPACK,
} LvdsDecode;

/* A plane as it is once decoded. */
typedef struct
{
  guint index;
  LvdsDecode decode;
  guint element_size; /* the bytes after which a row's components repeat */
  guint sub[2]; /* log2 of the pixels to an element, across and down */
  /* The frame's memory may be uncached, so each byte must be read once. */
  gboolean uncached;
  LvdsBlend blend;
} LvdsPlane;

typedef struct _LvdsReader LvdsReader;

/* Reads only what geometry shows. */
LvdsReader *lvds_reader_new (const LvdsKernels *kernels,
    const GstVideoInfo *info, const LvdsPlane *plane,
    const LvdsGeometry *geometry);
void lvds_reader_free (LvdsReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsReader, lvds_reader_free)

/* Borrows frame until the next call. */
void lvds_reader_begin (LvdsReader *reader, const GstVideoFrame *frame);

/* The byte at offset in the plane's row y. The rest of its row follows it or,
 * when transposed, the rest of its column of elements, in the order of the
 * output. A line stays valid while its neighbour is fetched for scaling. */
const guint8 *lvds_reader_at (LvdsReader *reader, gsize offset, guint y);

guint lvds_reader_element_size (const LvdsReader *reader);

/* The bytes that the first n_pixels of a row take in a plane of a frame. */
gsize lvds_plane_row_size (
    const GstVideoFormatInfo *finfo, guint plane, gsize n_pixels);

/* The size of a plane's tiles. */
typedef struct
{
  gsize row_size, n_rows;
} LvdsTile;

LvdsTile lvds_plane_tile (const GstVideoFormatInfo *finfo, guint plane);

/* NONE, unless the format packs samples of 10 bits with no padding. */
LvdsDecode lvds_format_packing (const GstVideoFormatInfo *finfo);

G_END_DECLS
