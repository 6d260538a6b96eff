/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The portable kernels: the programs of lvdsorc.orc, chained through pieces of
 * a row that stay in the first-level cache. From RGB to one port, or split
 * between two, a single program does it all. */

#include "gst/pack/kernels/lvdskernels.h"

#include "gst/pack/kernels/lvdsorc.h"

#include <string.h>

/* Pixels at a time. */
#define PIECE 1024

#define ALIGNED __attribute__ ((aligned (16)))
#define MATRIX_PARAMS(m) \
  (m)->y, (m)->rv, (m)->gu, (m)->gv, (m)->bu, (m)->bias[0], (m)->bias[1], \
      (m)->bias[2]

static const guint8 bgrx_offsets[3] = { 2, 1, 0 };

static void
yuv_to_bgrx (
    guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row, guint n)
{
  guint8 half[2][PIECE / 2] ALIGNED;
  guint8 full[2][PIECE] ALIGNED;
  guint8 rgb[3][PIECE] ALIGNED;
  const guint8 *u = row->data[1], *v = row->data[2];

  if (format->pixels == LVDS_PIXELS_NV12 ||
      format->pixels == LVDS_PIXELS_NV21) {
    lvds_orc_split_bytes (half[0], half[1], row->data[1], n / 2);
    u = half[format->pixels == LVDS_PIXELS_NV21];
    v = half[format->pixels == LVDS_PIXELS_NV12];
  }
  if (format->pixels != LVDS_PIXELS_YUV444) {
    lvds_orc_double_bytes (full[0], u, n / 2);
    lvds_orc_double_bytes (full[1], v, n / 2);
    u = full[0];
    v = full[1];
  }
  lvds_orc_yuv (rgb[0], rgb[1], rgb[2], row->data[0], u, v,
      MATRIX_PARAMS (&format->matrix), n);
  lvds_orc_merge_colors (dest, rgb[0], rgb[1], rgb[2], n);
}

/* Writes the words to dest or, if odd is set, to dest and odd in turn. */
static void
map_lanes (guint8 *dest, guint8 *odd, const guint8 *src,
    const guint8 offsets[3], const LvdsBitMap *map, guint n)
{
  /* Each run of six starts in another lane: at bit 0, 6 and 5. */
  gint red = 8 * offsets[LVDS_RED] - map->fields[0][0].shift;
  gint green = 8 * offsets[LVDS_GREEN] + 6 - map->fields[0][1].shift;
  gint blue = 8 * offsets[LVDS_BLUE] + 5 - map->fields[1][1].shift;
  guint lowest = MIN (offsets[LVDS_RED], offsets[LVDS_BLUE]);
  gint pairs = 8 * (gint) lowest - map->fields[3][0].shift;
  gint gather = 0;
  gint fixed;

  for (guint i = 0; i < 3; i++) {
    guint8 mask = map->fields[3][i].mask;

    if (mask != 0)
      gather |= 1 << (24 + __builtin_ctz (mask) - 8 * (offsets[i] - lowest));
  }
  memcpy (&fixed, map->fixed, sizeof fixed);

  if (odd)
    lvds_orc_lanes_split (
        dest, odd, src, red, green, blue, pairs, gather, fixed, n / 2);
  else
    lvds_orc_lanes (dest, src, red, green, blue, pairs, gather, fixed, n);
}

static void
map_pixels (guint8 *dest, const guint8 *src, const guint8 offsets[3],
    const LvdsBitMap *map, guint n)
{
  /* All three colours move alike. */
  const LvdsField *left = &map->fields[0][0], *right = &map->fields[0][1];
  gint fixed;

  memcpy (&fixed, map->fixed, sizeof fixed);
  lvds_orc_pixels (dest, src, 8 * offsets[LVDS_RED], 8 * offsets[LVDS_GREEN],
      8 * offsets[LVDS_BLUE], left->shift, left->mask * 0x010101, -right->shift,
      right->mask * 0x010101, fixed, n);
}

/* Converts, dithers and maps n pixels, keeping their order. odd is as for
 * map_lanes(). */
static void
make_words (guint8 *dest, guint8 *odd, const LvdsPackOp *op,
    const LvdsSpan *span, guint source, guint n)
{
  guint8 pieces[2][4 * PIECE] ALIGNED;
  const guint8 *src = span->src[source].data[0];
  const guint8 *offsets = op->format.offsets;

  if (op->format.pixels != LVDS_PIXELS_RGB32) {
    yuv_to_bgrx (pieces[0], &op->format, &span->src[source], n);
    src = pieces[0];
    offsets = bgrx_offsets;
  } else if ((guintptr) src % 8 != 0) {
    /* The programs that take two pixels at a time need them aligned. */
    src = memcpy (pieces[0], src, (gsize) n * 4);
  }
  if (op->dither) {
    lvds_orc_dither (pieces[1], src, span->thresholds[0] * 0x01010101,
        span->thresholds[1] * 0x01010101, n / 2);
    src = pieces[1];
  }

  if (op->bits.lanes && !op->bits.mirror) {
    map_lanes (dest, odd, src, offsets, &op->bits, n);
    return;
  }

  /* A program's destination must not be its source. */
  guint8 *spare = pieces[src == pieces[0]];
  guint8 *words = odd ? spare : dest;
  if (op->bits.lanes) {
    words = odd ? pieces[spare == pieces[0]] : dest;
    map_lanes (spare, NULL, src, offsets, &op->bits, n);
    lvds_orc_mirror (words, spare, n);
  } else {
    map_pixels (words, src, offsets, &op->bits, n);
  }
  if (odd)
    lvds_orc_split_words (dest, odd, words, n / 2);
}

/* ORC has no general shuffle. Each four takes word i from from[i], and all of
 * those move on by step. */
static void
reorder_words (
    guint8 *restrict dest, const guint8 *const from[4], gsize step, gsize fours)
{
  for (gsize n = 0; n < fours; n++) {
    LVDS_UNROLL
    for (gsize i = 0; i < 4; i++)
      memcpy (dest + 16 * n + 4 * i, from[i] + step * n, 4);
  }
}

static void
pack_piece (const LvdsPackOp *op, const LvdsSpan *span, guint n)
{
  static const guint8 in_order[4] = { 0, 1, 2, 3 };
  guint8 words[2][4 * PIECE] ALIGNED;
  guint8 *const *dest = span->dest;
  const guint8 *from[4];

  switch (op->deal) {
    case LVDS_DEAL_LINE:
      if (memcmp (op->order, in_order, sizeof in_order) == 0) {
        make_words (dest[0], NULL, op, span, 0, n);
        break;
      }
      make_words (words[0], NULL, op, span, 0, n);
      for (guint i = 0; i < 4; i++)
        from[i] = words[0] + 4 * op->order[i];
      reorder_words (dest[0], from, 16, n / 4);
      break;
    case LVDS_DEAL_MERGE:
      make_words (words[0], NULL, op, span, 0, n);
      make_words (words[1], NULL, op, span, 1, n);
      for (guint i = 0; i < 4; i++)
        from[i] = words[op->order[i] / 2] + 4 * (op->order[i] % 2);
      reorder_words (dest[0], from, 8, n / 2);
      break;
    case LVDS_DEAL_SPLIT2:
      make_words (dest[0], dest[1], op, span, 0, n);
      break;
    case LVDS_DEAL_SPLIT4:
      make_words (words[0], words[1], op, span, 0, n);
      lvds_orc_split_words (dest[0], dest[2], words[0], n / 4);
      lvds_orc_split_words (dest[1], dest[3], words[1], n / 4);
      break;
  }
}

/* ORC needs each array aligned to its elements. */
static gboolean
is_aligned (const LvdsPackOp *op, const LvdsSpan *span)
{
  guintptr bits = 0;

  for (guint i = 0; i < lvds_deal_n_dests (op->deal); i++)
    bits |= (guintptr) span->dest[i] % 4;
  for (guint i = 0; i < (op->deal == LVDS_DEAL_MERGE ? 2 : 1); i++) {
    if (op->format.pixels >= LVDS_PIXELS_NV12)
      bits |= (guintptr) span->src[i].data[1] % 2;
  }
  return bits == 0;
}

static guint
pack (const LvdsPackOp *op, const LvdsSpan *span)
{
  LvdsSpan rest = *span;

  if (!is_aligned (op, span))
    return 0;

  while (rest.n_pixels >= 4) {
    guint n = MIN (PIECE, rest.n_pixels / 4 * 4);

    pack_piece (op, &rest, n);
    lvds_span_advance (&rest, op, n);
  }
  return span->n_pixels - rest.n_pixels;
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
narrow (guint8 *dest, const guint16 *const src[3], const guint16 *thresholds,
    const LvdsMatrix *matrix, guint n)
{
  guint8 rgb[3][PIECE] ALIGNED;

  for (gsize x = 0; x < n; x += PIECE) {
    guint count = MIN (PIECE, n - x);

    if (matrix->yuv) {
      lvds_orc_narrow_yuv (rgb[0], rgb[1], rgb[2], src[0] + x, src[1] + x,
          src[2] + x, thresholds + x, MATRIX_PARAMS (matrix), count);
    } else {
      for (guint i = 0; i < 3; i++)
        lvds_orc_narrow_color (rgb[i], src[i] + x, thresholds + x, matrix->y,
            matrix->bias[0], count);
    }
    lvds_orc_merge_colors (dest + 4 * x, rgb[0], rgb[1], rgb[2], count);
  }
}

const LvdsKernels lvds_kernels_orc = {
  .name = "orc",
  .fallback = &lvds_kernels_c,
  .pack = pack,
  .mix8 = mix8,
  .mix16 = mix16,
  .align16 = align16,
  .narrow = narrow,
};
