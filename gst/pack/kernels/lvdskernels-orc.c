/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The portable kernels: the programs of lvdsorc.orc, and scalar code for the
 * shuffles that ORC lacks. */

#include "gst/pack/kernels/lvdskernels.h"

#include "gst/pack/kernels/lvdsorc.h"

#include <string.h>

/* Without vectors, the reference copies and transposes faster. */
#if defined(__SSE2__) || defined(__ARM_NEON)
#define HAVE_VECTORS
#include "gst/pack/kernels/lvdskernels-vector.h"
#endif

#define BLOCK 4
#define MAX_WORDS LVDS_PIECE
#define MATRIX_PARAMS(m) \
  (m)->y, (m)->rv, (m)->gu, (m)->gv, (m)->bu, (m)->bias[0], (m)->bias[1], \
      (m)->bias[2]

/* A row of bytes for each colour or lane. A program's destination must not be
 * its source, so each pass goes from one of these to another. */
typedef struct
{
  guint8 rows[4][LVDS_PIECE] LVDS_ALIGNED;
} Planes;

/* src, or a copy of it in spare if it is not aligned. */
static const guint8 *
aligned (const guint8 *src, gsize size, gsize alignment, Planes *spare)
{
  return (guintptr) src % alignment == 0 ? src : memcpy (spare, src, size);
}

static void
split_rgb (const guint8 *rgb[3], Planes *out, Planes *spare,
    const LvdsRowFormat *format, const guint8 *src, gsize n)
{
  if (format->pixels == LVDS_PIXELS_RGB24) {
    guint8 *wide = (guint8 *) spare;

    for (gsize x = 0; x < n - 1; x++)
      memcpy (wide + 4 * x, src + 3 * x, 4);
    memcpy (wide + 4 * (n - 1), src + 3 * (n - 1), 3);
    src = wide;
  }
  lvds_orc_split_pixels (out->rows[0], out->rows[1], out->rows[2], out->rows[3],
      aligned (src, 4 * n, 4, spare), n);
  for (guint i = 0; i < 3; i++)
    rgb[i] = out->rows[format->offsets[i]];
}

static void
yuv_to_rgb (const guint8 *rgb[3], Planes *out, Planes *spare,
    const LvdsRowFormat *format, const LvdsRow *row, gsize n)
{
  const guint8 *y = row->data[0], *pairs = row->data[1];
  guint8 *u = spare->rows[0], *v = spare->rows[1];
  gboolean swap = format->offsets[1] > format->offsets[2];

  if (format->pixels == LVDS_PIXELS_YUY2) {
    lvds_orc_split_bytes (
        spare->rows[2], spare->rows[3], aligned (y, 2 * n, 2, out), n);
    y = spare->rows[2 + format->offsets[0]];
    pairs = spare->rows[3 - format->offsets[0]];
  }

  if (format->pixels == LVDS_PIXELS_YUV422) {
    lvds_orc_double_bytes (u, row->data[1], n / 2);
    lvds_orc_double_bytes (v, row->data[2], n / 2);
  } else if (format->pixels == LVDS_PIXELS_NV24) {
    lvds_orc_split_bytes (
        swap ? v : u, swap ? u : v, aligned (pairs, 2 * n, 2, out), n);
  } else if (format->pixels != LVDS_PIXELS_YUV444) {
    lvds_orc_split_and_double (
        swap ? v : u, swap ? u : v, aligned (pairs, n, 2, out), n / 2);
  }

  gboolean as_is = format->pixels == LVDS_PIXELS_YUV444;
  lvds_orc_yuv (out->rows[0], out->rows[1], out->rows[2], y,
      as_is ? row->data[1] : u, as_is ? row->data[2] : v,
      MATRIX_PARAMS (&format->matrix), n);
  for (guint i = 0; i < 3; i++)
    rgb[i] = out->rows[i];
}

static void
rotate (
    const guint8 *rgb[3], Planes *out, LvdsField left, LvdsField right, guint n)
{
  for (guint i = 0; i < 3; i++) {
    lvds_orc_rotate (out->rows[i], rgb[i], left.shift, left.mask * 0x101,
        -right.shift, right.mask * 0x101, n / 2);
    rgb[i] = out->rows[i];
  }
}

static void
make_words (guint8 *dest, const LvdsPackOp *op, const LvdsRow *row,
    const guint8 thresholds[2], guint n)
{
  const LvdsBitMap *bits = &op->bits;
  const guint8 *rgb[3];
  Planes planes[2];
  guint next = 1;

  if (op->format.pixels == LVDS_PIXELS_RGB32 &&
      op->format.offsets[LVDS_BLUE] == 0 && bits->kind == LVDS_BITS_BGRX &&
      !op->dither) {
    lvds_orc_opaque (dest, aligned (row->data[0], 4 * n, 4, planes), n);
    return;
  }

  if (lvds_pixels_are_rgb (op->format.pixels))
    split_rgb (rgb, &planes[0], &planes[1], &op->format, row->data[0], n);
  else
    yuv_to_rgb (rgb, &planes[0], &planes[1], &op->format, row, n);

  for (guint i = 0; op->dither && i < 3; i++) {
    lvds_orc_dither (
        planes[1].rows[i], rgb[i], thresholds[0] | thresholds[1] << 8, n / 2);
    rgb[i] = planes[1].rows[i];
    next = 0;
  }

  if (bits->kind == LVDS_BITS_MOVED)
    rotate (rgb, &planes[next], bits->fields[0][0], bits->fields[0][1], n);
  if (bits->kind == LVDS_BITS_JEIDA)
    rotate (rgb, &planes[next++],
        (LvdsField){ 6, bits->fields[3][0].mask << 6 }, (LvdsField){ -2, 0x3f },
        n);
  if (!bits->lanes) {
    lvds_orc_merge_colors (dest, rgb[0], rgb[1], rgb[2], n);
    return;
  }

  guint8 (*lanes)[LVDS_PIECE] = planes[next % 2].rows;
  lvds_orc_vesa (lanes[0], lanes[1], lanes[2], lanes[3], rgb[0], rgb[1], rgb[2],
      bits->fixed[2] * 0x101, n / 2);
  lvds_orc_merge_lanes (dest, lanes[0], lanes[1], lanes[2], lanes[3], n);
}

/* Each four is two words of a and two of b, which both move on by step. */
static void
reorder_words (guint8 *restrict dest, const guint8 *a, const guint8 *b,
    gsize step, const guint8 order[4], gsize n_fours)
{
  const guint8 *from[4];

  for (gsize i = 0; i < 4; i++)
    from[i] = (order[i] < 2 ? a : b) + 4 * (order[i] % 2);
  for (gsize n = 0; n < n_fours; n++) {
    LVDS_UNROLL
    for (gsize i = 0; i < 4; i++)
      memcpy (dest + 16 * n + 4 * i, from[i] + step * n, 4);
  }
}

#define split_words lvds_orc_split_words
#include "gst/pack/kernels/lvdskernels-pieces.h"

/* Mixes two bytes with one multiplication, 16 bits apart. */
LVDS_INLINE void
resample_bytes (
    LvdsResampler r, guint8 *restrict dest, const guint8 *src, gsize size)
{
  for (const LvdsTap *tap = r.taps; tap < r.taps + r.n_pixels; tap++) {
    LVDS_UNROLL
    for (gsize i = 0; i < size; i += 2) {
      const guint8 *low = src + (i ? r.gather.from[i] : 0),
                   *high = src + r.gather.from[i + 1];
      guint32 a = low[tap->a] | (size > 1 ? high[tap->a] << 16 : 0);
      guint32 b = low[tap->b] | (size > 1 ? high[tap->b] << 16 : 0);
      guint32 sums = a * LVDS_WEIGHT_ONE + (b - a) * tap->weight +
          (size > 1 ? 0x10001 : 1) * LVDS_WEIGHT_ONE / 2;

      *dest++ = sums >> LVDS_WEIGHT_BITS;
      if (size > 1)
        *dest++ = sums >> (16 + LVDS_WEIGHT_BITS);
    }
  }
}

/* One scalar move fetches both sources of a pixel, and ORC does the rest. */
LVDS_INLINE void
resample_pairs (LvdsResampler r, guint8 *dest, const guint8 *src, gsize size)
{
  guint8 pairs[2 * LVDS_PIECE] LVDS_ALIGNED;
  guint8 a[LVDS_PIECE] LVDS_ALIGNED, b[LVDS_PIECE] LVDS_ALIGNED;
  const gsize row_size = r.n_pixels * size;

  for (gsize done = 0; done < row_size; done += LVDS_PIECE) {
    gsize n = MIN (LVDS_PIECE, row_size - done);

    for (guint8 *pair = pairs; pair < pairs + 2 * n;) {
      LVDS_UNROLL
      for (gsize i = 0; i < 8; i++, pair += 2 * size)
        memcpy (pair, src + *r.bases++, 2 * size);
    }
    if (size == 1)
      lvds_orc_split_bytes (a, b, pairs, n);
    else if (size == 2)
      lvds_orc_split_shorts (
          (guint16 *) a, (guint16 *) b, (guint16 *) pairs, n / 2);
    else
      lvds_orc_split_words (a, b, pairs, n / 4);
    lvds_orc_mix_each (dest + done, a, b, r.weights + done, n);
  }
}

LVDS_INLINE void
resample_size (
    const LvdsResampler *r, guint8 *dest, const guint8 *src, gsize size)
{
  if (r->pairs)
    resample_pairs (*r, dest, src, size);
  else
    resample_bytes (*r, dest, src, size);
}

static void
resample (const LvdsResampler *resampler, guint8 *dest, const guint8 *src)
{
  if (resampler->gather.deep)
    lvds_kernels_c.resample (resampler, dest, src);
  else if (resampler->gather.size == 1)
    resample_size (resampler, dest, src, 1);
  else if (resampler->gather.size == 2)
    resample_size (resampler, dest, src, 2);
  else
    resample_size (resampler, dest, src, 4);
}

static void
mix8 (guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n)
{
  lvds_orc_mix8 (dest, a, b, weight, n);
}

static void
mix16 (guint16 *dest, const guint16 *a, const guint16 *b, guint weight, guint n)
{
  lvds_orc_mix16 (dest, a, b, LVDS_WEIGHT_ONE - weight, weight, n);
}

static void
align16 (guint16 *dest, const guint16 *src, guint shift, guint mask, guint n)
{
  lvds_orc_align16 (dest, src, 1 << shift, mask, n);
}

static void
narrow_piece (guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 *thresholds, guint n)
{
  const LvdsMatrix *matrix = &format->matrix;
  guint16 chroma[4][LVDS_PIECE] LVDS_ALIGNED;
  const guint16 *src[3];
  Planes rgb;

  for (guint i = 0; i < 3; i++)
    src[i] = (const guint16 *) row->data[i];
  if (format->pixels != LVDS_PIXELS_YUV444) {
    gboolean shared = format->pixels == LVDS_PIXELS_NV12;
    guint n_pairs = shared ? (n + 1) / 2 : n;

    lvds_orc_split_shorts (chroma[0], chroma[1],
        (const guint16 *) aligned (row->data[1], 4 * n_pairs, 4, &rgb),
        n_pairs);
    for (guint i = 0; i < 2; i++) {
      if (shared)
        lvds_orc_double_shorts (chroma[2 + i], chroma[i], n_pairs);
      src[1 + i] = chroma[shared ? 2 + i : i];
    }
  }

  if (matrix->yuv) {
    lvds_orc_narrow_yuv (rgb.rows[0], rgb.rows[1], rgb.rows[2], src[0], src[1],
        src[2], thresholds, MATRIX_PARAMS (matrix), n);
  } else {
    for (guint i = 0; i < 3; i++)
      lvds_orc_narrow_color (
          rgb.rows[i], src[i], thresholds, matrix->y, matrix->bias[0], n);
  }
  lvds_orc_merge_colors (dest, rgb.rows[0], rgb.rows[1], rgb.rows[2], n);
}

static void
narrow (guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  guint16 repeated[LVDS_PIECE] LVDS_ALIGNED;

  for (gsize x = 0; x < MIN (n, LVDS_PIECE); x += LVDS_PATTERN_SIZE)
    memcpy (repeated + x, thresholds, LVDS_PATTERN_SIZE * sizeof *thresholds);
  for (gsize x = 0; x < n; x += LVDS_PIECE) {
    LvdsRow piece = lvds_row_at (row, format->pixels, 2 * x);

    narrow_piece (
        dest + 4 * x, format, &piece, repeated, MIN (LVDS_PIECE, n - x));
  }
}

const LvdsKernels lvds_kernels_orc = {
  .name = "orc",
  .fallback = &lvds_kernels_c,
  .pack = pack,
  .resample = resample,
  .mix8 = mix8,
  .mix16 = mix16,
  .align16 = align16,
  .narrow = narrow,
#ifdef HAVE_VECTORS
  .join10 = join10,
  .copy = copy,
  .transpose = transpose,
#endif
};
