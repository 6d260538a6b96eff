/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plane is read in blocks: a few rows, or a strip of columns for a quarter
 * turn. A block goes through up to four steps, each left out when it has
 * nothing to do:
 *
 *   fetch      copies from uncached memory, or puts tiles side by side
 *   decode     gives each sample bytes of its own
 *   blend      puts pixels with alpha over black
 *   transpose  turns the strip's columns into rows
 *
 * Tiles whose rows hold whole samples are decoded as they are fetched.
 * The latest blocks are kept, so that channels can read them again. */

#include "gst/pack/lvdsreader.h"

#include <math.h>
#include <stdlib.h>

#define NONE G_MAXUINT
#define PALETTE_SIZE (256 * 4)
/* Tiles are read in multiples of this many rows, which makes a wide load. */
#define TILE_ROWS 4U
/* Tiles are decoded this many samples at a time. */
#define PIECE_SAMPLES 4096
/* A strip is transposed this many rows at a time, which fills cache lines. */
#define CHUNK_ROWS 64
/* Strips are made wider than a cache line while they stay under this size. */
#define STRIP_SIZE (128 << 10)
#define MAX_STRIP_WIDTH 256
/* Blocks beyond the two that scaling needs are kept only up to this size. */
#define MAX_KEPT_SIZE (768 << 10)

typedef struct
{
  guint first, end;
} Range;

typedef struct
{
  const guint8 *data;
  gssize stride;
} Rows;

typedef struct
{
  guint8 *data;
  gsize stride;
} Buffer;

typedef struct
{
  guint index;
  Buffer buffer;
  Rows lines; /* in buffer, or in the frame if no step had anything to do */
  guint first_line;
} Block;

struct _LvdsReader
{
  const LvdsKernels *kernels;
  const GstVideoFormatInfo *finfo;
  const GstVideoFrame *frame;
  LvdsPlane plane;
  LvdsDecode tile_decode; /* takes the place of plane.decode */
  gboolean fetches, transposed;
  gboolean backwards, upwards; /* along a line, and from line to line */
  guint alignment; /* the pixels at whose multiples a block can start */
  Range x, y; /* what is read, in the frame's pixels and the plane's rows */

  /* A line is a row, or a column of elements when transposed. */
  guint block_lines;
  guint n_blocks; /* 0 when the frame is read in place */
  Block *blocks;
  guint last_line;

  /* What the steps before the last one write to. */
  Buffer fetched[GST_VIDEO_MAX_PLANES], decoded;
};

LvdsDecode
lvds_format_packing (const GstVideoFormatInfo *finfo)
{
  switch (finfo->format) {
    case GST_VIDEO_FORMAT_NV12_10LE40:
      return LVDS_DECODE_10LE;
#if GST_CHECK_VERSION(1, 22, 0)
    case GST_VIDEO_FORMAT_NV12_10BE_8L128:
      return LVDS_DECODE_10BE;
#endif
#if GST_CHECK_VERSION(1, 24, 0)
    case GST_VIDEO_FORMAT_NV12_10LE40_4L4:
      return LVDS_DECODE_10LE;
    case GST_VIDEO_FORMAT_MT2110T:
      return LVDS_DECODE_MT2110T;
    case GST_VIDEO_FORMAT_MT2110R:
      return LVDS_DECODE_MT2110R;
#endif
    default:
      return LVDS_DECODE_NONE;
  }
}

gsize
lvds_plane_row_size (
    const GstVideoFormatInfo *finfo, guint plane, gsize n_pixels)
{
  gsize n_samples = plane > 0 ? GST_ROUND_UP_2 (n_pixels) : n_pixels, size = 0;

  if (lvds_format_packing (finfo) != LVDS_DECODE_NONE)
    return (n_samples * 10 + 7) / 8;
  if (finfo->format == GST_VIDEO_FORMAT_NV12_10LE32)
    return (n_samples + 2) / 3 * 4;
  if (finfo->format == GST_VIDEO_FORMAT_v210)
    return (n_pixels + 5) / 6 * 16;

  for (guint i = 0; i < finfo->n_components; i++) {
    if (finfo->plane[i] == plane)
      size = MAX (size,
          (gsize) GST_VIDEO_SUB_SCALE (finfo->w_sub[i], (gint) n_pixels) *
              finfo->pixel_stride[i]);
  }
  return size;
}

LvdsTile
lvds_plane_tile (const GstVideoFormatInfo *finfo, guint plane)
{
#if GST_CHECK_VERSION(1, 22, 0)
  return (LvdsTile){ finfo->tile_info[plane].stride,
    finfo->tile_info[plane].height };
#else
  return (LvdsTile){ 1 << finfo->tile_ws, 1 << finfo->tile_hs };
#endif
}

/* The fewest pixels that make a whole number of tiles or of wide loads, and of
 * the groups that samples are packed in. */
static guint
pixels_to_align (const LvdsReader *self)
{
  /* Only formats with no pixel stride pack their samples in threes. */
  gboolean in_threes = self->plane.decode == LVDS_DECODE_UNPACK &&
      self->finfo->pixel_stride[0] == 0;
  guint n = in_threes ? 12 : 4;
  gsize unit = 16;

  if (GST_VIDEO_FORMAT_INFO_IS_TILED (self->finfo))
    unit =
        MAX (unit, lvds_plane_tile (self->finfo, self->plane.index).row_size);
  while (lvds_plane_row_size (self->finfo, self->plane.index, n) % unit != 0)
    n *= 2;
  return n;
}

static guint
count_elements (const LvdsReader *self, guint n_pixels)
{
  return GST_VIDEO_SUB_SCALE (self->plane.sub[0], (gint) n_pixels);
}

/* Leaves room for the rest of a tile, or of a group of unpacked pixels. Rows
 * are an odd number of cache lines long, so that they share no cache set. */
static Buffer
make_buffer (gsize row_size, gsize n_rows)
{
  gsize stride = GST_ROUND_UP_64 (row_size + 64) | 64;

  return (Buffer){ lvds_alloc_lines (stride * n_rows), stride };
}

static gboolean
blends (const LvdsReader *self)
{
  return self->plane.blend.sample_size > 0;
}

/* For steps that take n_pixels by n_rows at a time. */
static void
make_step_buffers (LvdsReader *self, guint n_pixels, guint n_rows)
{
  gboolean decodes = self->plane.decode != LVDS_DECODE_NONE;
  gboolean decodes_tiles = self->tile_decode != LVDS_DECODE_NONE;

  for (guint i = 0; i < self->finfo->n_planes; i++) {
    if (!self->fetches || decodes_tiles || !(decodes || self->transposed))
      break;
    if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (self->finfo) && i == 1)
      self->fetched[i] = make_buffer (PALETTE_SIZE, 1);
    else if (i == self->plane.index || self->plane.decode == LVDS_DECODE_UNPACK)
      self->fetched[i] =
          make_buffer (lvds_plane_row_size (self->finfo, i, n_pixels), n_rows);
  }
  if ((decodes || decodes_tiles || blends (self)) && self->transposed)
    self->decoded = make_buffer (
        (gsize) count_elements (self, n_pixels) * self->plane.element_size,
        n_rows);
}

/* Sets block_lines, and returns the bytes of a line. */
static gsize
plan_rows (LvdsReader *self)
{
  guint n_pixels = self->x.end - self->x.first;

  /* An interlaced frame repeats its chroma rows in twos, over four of luma. */
  self->block_lines = self->plane.decode == LVDS_DECODE_UNPACK ? 4 : 2;
  /* A row that is only blended is best searched just before it is packed. */
  if (!self->fetches && self->plane.decode == LVDS_DECODE_NONE)
    self->block_lines = 1;
  if (GST_VIDEO_FORMAT_INFO_IS_TILED (self->finfo))
    self->block_lines =
        MIN (lvds_plane_tile (self->finfo, self->plane.index).n_rows, 16);
  make_step_buffers (self, n_pixels, self->block_lines);
  return (gsize) count_elements (self, n_pixels) * self->plane.element_size;
}

static gsize
plan_strips (LvdsReader *self)
{
  guint n_rows = self->y.end - self->y.first, size = self->plane.element_size;
  guint width = CLAMP (STRIP_SIZE / n_rows / 64 * 64, 64, MAX_STRIP_WIDTH);
  guint unit = count_elements (self, self->alignment);

  self->block_lines = MAX (width / size / unit, 1) * unit;
  make_step_buffers (self, self->block_lines << self->plane.sub[0], CHUNK_ROWS);
  return (gsize) n_rows * size;
}

/* Channels that share the reader each go through all the lines of an output
 * row, so a reduction needs more than two blocks. */
static void
make_blocks (LvdsReader *self, const LvdsGeometry *geometry)
{
  gsize line_size = self->transposed ? plan_strips (self) : plan_rows (self);
  gboolean shared =
      self->finfo->n_planes == 1 || self->plane.decode == LVDS_DECODE_UNPACK;
  gsize wanted =
      shared ? fabs (geometry->down.step) * 2 / self->block_lines : 0;
  gsize affordable = MAX_KEPT_SIZE / (line_size * self->block_lines);

  self->n_blocks = geometry->scaled ? MAX (MIN (2 + wanted, affordable), 2) : 1;
  self->blocks = g_new (Block, self->n_blocks);
  for (guint i = 0; i < self->n_blocks; i++)
    self->blocks[i].buffer = make_buffer (line_size, self->block_lines);
}

LvdsReader *
lvds_reader_new (const LvdsKernels *kernels, const GstVideoInfo *info,
    const LvdsPlane *plane, const LvdsGeometry *geometry)
{
  const LvdsAxis *x =
      geometry->transposed ? &geometry->down : &geometry->across;
  const LvdsAxis *y =
      geometry->transposed ? &geometry->across : &geometry->down;
  LvdsReader *self = g_new (LvdsReader, 1);

  *self = (LvdsReader){ .kernels = kernels,
    .finfo = info->finfo,
    .plane = *plane,
    .fetches = plane->uncached || GST_VIDEO_FORMAT_INFO_IS_TILED (info->finfo),
    .transposed = geometry->transposed,
    .backwards = geometry->across.step < 0,
    .upwards = geometry->down.step < 0 };

  if (GST_VIDEO_FORMAT_INFO_IS_TILED (info->finfo) &&
      plane->decode != LVDS_DECODE_10BE) {
    self->tile_decode = plane->decode;
    self->plane.decode = LVDS_DECODE_NONE;
  }

  guint unit = self->alignment = pixels_to_align (self);
  guint n_rows = GST_VIDEO_SUB_SCALE (plane->sub[1], info->height);

  self->x = (Range){ x->first / unit * unit,
    MIN ((x->last / unit + 1) * unit, (guint) info->width) };
  /* Whole pairs of rows, for the chroma of either field. */
  self->y = (Range){ y->first >> plane->sub[1] & ~1U,
    MIN ((y->last >> plane->sub[1] | 1) + 1, n_rows) };
  if (self->fetches || self->transposed || blends (self) ||
      plane->decode != LVDS_DECODE_NONE)
    make_blocks (self, geometry);
  return self;
}

void
lvds_reader_free (LvdsReader *self)
{
  for (guint i = 0; i < self->n_blocks; i++)
    free (self->blocks[i].buffer.data);
  for (guint i = 0; i < GST_VIDEO_MAX_PLANES; i++)
    free (self->fetched[i].data);
  free (self->decoded.data);
  g_free (self->blocks);
  g_free (self);
}

guint
lvds_reader_element_size (const LvdsReader *self)
{
  return self->plane.element_size;
}

void
lvds_reader_begin (LvdsReader *self, const GstVideoFrame *frame)
{
  self->frame = frame;
  self->last_line = NONE;
  for (guint i = 0; i < self->n_blocks; i++)
    self->blocks[i].index = NONE;
  if (self->fetches && GST_VIDEO_FORMAT_INFO_HAS_PALETTE (self->finfo))
    LVDS_CALL (self->kernels, copy,
        &(LvdsBlit){
            frame->data[1], 0, 1, PALETTE_SIZE, 1, self->fetched[1].data });
}

static void
prefetch (const LvdsBlit *blit)
{
  gsize size = blit->n_columns * blit->size, n_rows = blit->n_rows;

  if (blit->src_stride == (gssize) size) {
    size *= n_rows;
    n_rows = 1;
  }
  for (const guint8 *row = blit->src; n_rows > 0;
       n_rows--, row += blit->src_stride) {
    for (gsize x = 0; x < size + (guintptr) row % 64; x += 64)
      __builtin_prefetch (row + x, 0, 2);
  }
  /* Or GCC drops the calls of a function that has no effect. */
  __asm__ volatile("");
}

/* Transposes tiles of 10-bit samples. They are decoded first, because their
 * rows then fill vectors. */
static void
decode_tiles (const LvdsReader *self, const LvdsBlit *tiles)
{
  guint8 packed[PIECE_SAMPLES / 4 * 5] LVDS_ALIGNED;
  guint16 samples[PIECE_SAMPLES] LVDS_ALIGNED;
  const gsize size = tiles->size * tiles->n_columns;
  const gsize row_size = tiles->size / 5 * 8, most = sizeof packed / size;

  for (gsize i = 0; i < tiles->n_rows; i += most) {
    gsize n = MIN (most, tiles->n_rows - i), n_samples = n * size / 5 * 4;
    LvdsBlit in = { tiles->src + i * tiles->src_stride, tiles->src_stride, 1,
      size, n, packed, size };
    LvdsBlit out = { (const guint8 *) samples, row_size * tiles->n_columns,
      row_size, tiles->n_columns, n, tiles->dest + i * row_size,
      tiles->dest_stride };

    if (in.src_stride == (gssize) size)
      in = (LvdsBlit){ in.src, 0, 1, n * size, 1, packed };
    LVDS_CALL (self->kernels, copy, &in);
    if (self->tile_decode == LVDS_DECODE_10LE)
      LVDS_CALL (self->kernels, unpack10, samples, packed, FALSE, n_samples);
    else
      LVDS_CALL (self->kernels, join10, samples, packed,
          self->tile_decode == LVDS_DECODE_MT2110R, n_samples);
    LVDS_CALL (self->kernels, transpose, &out);
  }
}

/* Tiles that follow each other are the rows of a matrix whose elements are the
 * tiles' rows. Its transpose is the picture. With no out, only prefetches. */
static void
read_tiles (const LvdsReader *self, Range x, Range y, const Buffer *out)
{
  const guint plane = self->plane.index;
  const LvdsTile tile = lvds_plane_tile (self->finfo, plane);
  const GstVideoTileMode mode = GST_VIDEO_FORMAT_INFO_TILE_MODE (self->finfo);
  const gint stride = self->frame->info.stride[plane];
  const guint8 *data = self->frame->data[plane];
  const gsize tile_size = tile.row_size * tile.n_rows;
  const gsize first =
      lvds_plane_row_size (self->finfo, plane, x.first) / tile.row_size;
  const gsize end =
      (lvds_plane_row_size (self->finfo, plane, x.end) - 1) / tile.row_size + 1;
  const gsize run = mode == GST_VIDEO_TILE_MODE_ZFLIPZ_2X2 ? 1 : end - first;
  const gsize top = GST_ROUND_DOWN_N (y.first, TILE_ROWS),
              bottom = GST_ROUND_UP_N (y.end, TILE_ROWS);

  for (gsize row = top, n_rows; row < bottom; row += n_rows) {
    gsize within = row % tile.n_rows;

    n_rows = MIN (tile.n_rows - within, bottom - row);
    for (gsize i = first; i < end; i += run) {
      gsize index = gst_video_tile_get_index (mode, i, row / tile.n_rows,
          GST_VIDEO_TILE_X_TILES (stride), GST_VIDEO_TILE_Y_TILES (stride));
      LvdsBlit blit = { data + index * tile_size + within * tile.row_size,
        tile_size, tile.row_size, n_rows, run };

      if (out == NULL) {
        prefetch (&blit);
        continue;
      }
      blit.dest =
          out->data + (row - top) * out->stride + (i - first) * tile.row_size;
      blit.dest_stride = out->stride;
      if (self->tile_decode == LVDS_DECODE_NONE)
        LVDS_CALL (self->kernels, transpose, &blit);
      else
        decode_tiles (self, &blit);
    }
  }
}

/* The bytes of a part of a plane that has no tiles, with no destination yet. */
static LvdsBlit
locate (const LvdsReader *self, guint plane, Range x, Range y)
{
  const guint8 *data = self->frame->data[plane];
  gsize start = lvds_plane_row_size (self->finfo, plane, x.first);
  gssize stride = self->frame->info.stride[plane];

  return (LvdsBlit){ data + (gssize) y.first * stride + start, stride, 1,
    lvds_plane_row_size (self->finfo, plane, x.end) - start, y.end - y.first };
}

static void
prefetch_part (const LvdsReader *self, Range x, Range y)
{
  if (GST_VIDEO_FORMAT_INFO_IS_TILED (self->finfo)) {
    read_tiles (self, x, y, NULL);
  } else {
    LvdsBlit blit = locate (self, self->plane.index, x, y);

    prefetch (&blit);
  }
}

/* Uses out only if the rows cannot be read where they are. */
static Rows
fetch (const LvdsReader *self, guint plane, Range x, Range y, Buffer out)
{
  if (GST_VIDEO_FORMAT_INFO_IS_TILED (self->finfo)) {
    read_tiles (self, x, y, &out);
    return (Rows){ out.data + y.first % TILE_ROWS * out.stride, out.stride };
  }

  LvdsBlit blit = locate (self, plane, x, y);
  if (!self->fetches)
    return (Rows){ blit.src, blit.src_stride };

  blit.dest = out.data;
  blit.dest_stride = out.stride;
  LVDS_CALL (self->kernels, copy, &blit);
  return (Rows){ out.data, out.stride };
}

/* The row of a plane that holds a row of the frame. */
static guint
row_of_plane (const LvdsReader *self, guint plane, guint y)
{
  guint of_field = y / 4 * 2 + y % 2;

  if (plane == 0 || plane == GST_VIDEO_COMP_A || self->finfo->h_sub[1] == 0)
    return y;
  /* The last rows of some heights have no chroma row of their own field. */
  return GST_VIDEO_FRAME_IS_INTERLACED (self->frame) &&
          of_field < ((guint) self->frame->info.height + 1) / 2
      ? of_field
      : y / 2;
}

/* Not every unpack function can start in the middle of a row, so each is given
 * the wanted part as if it were the top row of a frame. */
static void
unpack (const LvdsReader *self, Range x, Range y, Buffer out)
{
  const GstVideoFormatInfo *finfo = self->finfo;
  const gint strides[GST_VIDEO_MAX_PLANES] = { 0 };
  guint n_planes =
      GST_VIDEO_FORMAT_INFO_HAS_PALETTE (finfo) ? 1 : finfo->n_planes;
  gpointer data[GST_VIDEO_MAX_PLANES] = { NULL,
    self->fetches ? self->fetched[1].data : self->frame->data[1] };
  Range ranges[GST_VIDEO_MAX_PLANES];
  Rows rows[GST_VIDEO_MAX_PLANES];

  for (guint i = 0; i < n_planes; i++) {
    ranges[i] = (Range){ G_MAXUINT, 0 };
    for (guint row = y.first; row < y.end; row++) {
      ranges[i].first = MIN (ranges[i].first, row_of_plane (self, i, row));
      ranges[i].end = MAX (ranges[i].end, row_of_plane (self, i, row) + 1);
    }
    rows[i] = fetch (self, i, x, ranges[i], self->fetched[i]);
  }

  for (guint row = y.first; row < y.end; row++, out.data += out.stride) {
    for (guint i = 0; i < n_planes; i++)
      data[i] = (gpointer) (rows[i].data +
          (gssize) (row_of_plane (self, i, row) - ranges[i].first) *
              rows[i].stride);
    finfo->unpack_func (finfo, GST_VIDEO_PACK_FLAG_NONE, out.data, data,
        strides, 0, 0, x.end - x.first);
  }
}

/* Fetches and decodes, to out if either has anything to do. */
static Rows
decode (const LvdsReader *self, Range x, Range y, Buffer out)
{
  const LvdsPlane *plane = &self->plane;

  if (plane->decode == LVDS_DECODE_NONE)
    return fetch (self, plane->index, x, y, out);

  if (plane->decode == LVDS_DECODE_UNPACK) {
    unpack (self, x, y, out);
  } else {
    Rows rows = fetch (self, plane->index, x, y, self->fetched[plane->index]);
    guint n_samples =
        count_elements (self, x.end - x.first) * plane->element_size / 2;

    for (gsize i = 0; i < y.end - y.first; i++, rows.data += rows.stride)
      LVDS_CALL (self->kernels, unpack10,
          (guint16 *) (out.data + i * out.stride), rows.data,
          plane->decode == LVDS_DECODE_10BE, n_samples);
  }
  return (Rows){ out.data, out.stride };
}

/* Decodes and blends, to out if either has anything to do. */
static Rows
read_part (const LvdsReader *self, Range x, Range y, Buffer out)
{
  const LvdsBlend *blend = &self->plane.blend;
  const gssize n_pixels = x.end - x.first, n_rows = y.end - y.first;
  Rows rows = decode (self, x, y, out);
  gboolean skips = TRUE;

  for (gssize i = 0; blends (self) && skips && i < n_rows; i++)
    skips = lvds_blend_can_skip (blend, rows.data + i * rows.stride, n_pixels);
  if (skips)
    return rows;

  for (gssize i = 0; i < n_rows; i++)
    lvds_blend_row (blend, out.data + i * out.stride,
        rows.data + i * rows.stride, n_pixels);
  return (Rows){ out.data, out.stride };
}

/* The part of range in the index'th of the blocks that it is cut into. */
static Range
part_of (Range range, guint index, guint block_size)
{
  return (Range){ MAX (range.first, index * block_size),
    MIN (range.end, (index + 1) * block_size) };
}

static void
read_rows (const LvdsReader *self, Block *block)
{
  Range y = part_of (self->y, block->index, self->block_lines);

  block->lines = read_part (self, self->x, y, block->buffer);
  block->first_line = y.first;
}

static void
read_strip (const LvdsReader *self, Block *block)
{
  const LvdsPlane *plane = &self->plane;
  Range x = part_of (self->x, block->index, self->block_lines << plane->sub[0]);
  Buffer between =
      self->decoded.data ? self->decoded : self->fetched[plane->index];

  block->lines = (Rows){ block->buffer.data, block->buffer.stride };
  block->first_line = count_elements (self, x.first);
  for (guint i = self->y.first / CHUNK_ROWS; i * CHUNK_ROWS < self->y.end;
       i++) {
    Range y = part_of (self->y, i, CHUNK_ROWS);
    Rows rows = read_part (self, x, y, between);
    gsize at = self->backwards ? self->y.end - y.end : y.first - self->y.first;
    LvdsBlit blit = { rows.data, rows.stride, plane->element_size,
      count_elements (self, x.end - x.first), y.end - y.first,
      block->buffer.data + at * plane->element_size, block->buffer.stride };

    /* A strip of a large frame does not stay in the second-level cache. */
    if (y.end < self->y.end)
      prefetch_part (self, x, part_of (self->y, i + 1, CHUNK_ROWS));
    if (self->backwards) {
      blit.src += (gssize) (blit.n_rows - 1) * rows.stride;
      blit.src_stride = -rows.stride;
    }
    LVDS_CALL (self->kernels, transpose, &blit);
  }
}

/* The index'th of n shares of range, cut at multiples of unit. */
static Range
share_of (Range range, guint index, guint n, guint unit)
{
  guint size = (range.end - range.first + n * unit - 1) / (n * unit) * unit;

  return (Range){ range.first + index * size,
    MIN (range.first + (index + 1) * size, range.end) };
}

/* No processor foresees the reads of a strip or of tiles, and a block that is
 * read at once would wait for memory. So each line prefetches a share of the
 * next block, which arrives while the line is packed. */
static void
prefetch_next_block (const LvdsReader *self, guint line)
{
  guint next = line / self->block_lines + (self->upwards ? -1 : 1);
  guint share = line % self->block_lines;
  Range x = self->x, y = self->y;

  if (self->transposed)
    x = part_of (x, next, self->block_lines << self->plane.sub[0]);
  else
    y = part_of (y, next, self->block_lines);
  if (next == NONE || x.first >= x.end || y.first >= y.end)
    return;

  if (self->transposed)
    y = share_of (y, share, self->block_lines, TILE_ROWS);
  else
    x = share_of (x, share, self->block_lines, self->alignment);
  if (x.first < x.end && y.first < y.end)
    prefetch_part (self, x, y);
}

static const guint8 *
get_line (LvdsReader *self, guint line)
{
  guint index = line / self->block_lines;
  Block *block = &self->blocks[index % self->n_blocks];

  if (block->index != index) {
    block->index = index;
    if (self->transposed)
      read_strip (self, block);
    else
      read_rows (self, block);
  }
  if (line != self->last_line &&
      (self->transposed || GST_VIDEO_FORMAT_INFO_IS_TILED (self->finfo)))
    prefetch_next_block (self, line);
  self->last_line = line;
  return block->lines.data +
      (gssize) (line - block->first_line) * block->lines.stride;
}

const guint8 *
lvds_reader_at (LvdsReader *self, gsize offset, guint y)
{
  const gsize size = self->plane.element_size;

  if (self->n_blocks == 0)
    return (const guint8 *) self->frame->data[self->plane.index] +
        (gssize) y * self->frame->info.stride[self->plane.index] + offset;
  if (!self->transposed)
    return get_line (self, y) +
        (offset - count_elements (self, self->x.first) * size);
  return get_line (self, offset / size) + offset % size +
      (self->backwards ? self->y.end - 1 - y : y - self->y.first) * size;
}
