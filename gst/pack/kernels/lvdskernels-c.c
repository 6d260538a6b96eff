/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The reference kernels: plain C, a pixel at a time. */

#include "gst/pack/kernels/lvdskernels.h"

#include <string.h>

LVDS_INLINE gint
product (guint sample, guint factor)
{
  return sample * factor >> 16;
}

LVDS_INLINE guint
to_level (gint sum)
{
  return CLAMP (sum >> LVDS_MATRIX_BITS, 0, 255);
}

LVDS_INLINE void
yuv_to_rgb (guint rgb[3], const LvdsMatrix *m, guint y, guint u, guint v,
    gint threshold)
{
  gint luma = product (y, m->y) + threshold;

  rgb[LVDS_RED] = to_level (luma + product (v, m->rv) + m->bias[0]);
  rgb[LVDS_GREEN] =
      to_level (luma - product (u, m->gu) - product (v, m->gv) + m->bias[1]);
  rgb[LVDS_BLUE] = to_level (luma + product (u, m->bu) + m->bias[2]);
}

LVDS_INLINE void
read_pixel (
    guint rgb[3], const LvdsRowFormat *format, const LvdsRow *row, gsize x)
{
  const guint8 *const *d = row->data;
  guint u, v;

  switch (format->pixels) {
    case LVDS_PIXELS_RGB32:
      LVDS_UNROLL
      for (guint i = 0; i < 3; i++)
        rgb[i] = d[0][4 * x + format->offsets[i]];
      return;
    case LVDS_PIXELS_YUV444:
      u = d[1][x];
      v = d[2][x];
      break;
    case LVDS_PIXELS_YUV422:
      u = d[1][x / 2];
      v = d[2][x / 2];
      break;
    case LVDS_PIXELS_NV12:
      u = d[1][x / 2 * 2];
      v = d[1][x | 1];
      break;
    default:
      u = d[1][x | 1];
      v = d[1][x / 2 * 2];
      break;
  }
  yuv_to_rgb (rgb, &format->matrix, d[0][x] << 8, u << 8, v << 8, 0);
}

LVDS_INLINE void
write_word (
    guint8 *dest, const LvdsBitMap *map, gboolean lanes, const guint rgb[3])
{
  guint32 word = GST_READ_UINT32_LE (map->fixed);

  LVDS_UNROLL
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
      const LvdsField *field = &map->fields[byte][i];
      gint color = lvds_field_color (lanes, byte, i);

      if (color >= 0)
        word |= ((rgb[color] << 8 >> (8 - field->shift)) & field->mask)
            << 8 * byte;
    }
  }
  word = GUINT32_TO_LE (map->mirror ? lvds_mirror_word (word) : word);
  memcpy (dest, &word, sizeof word);
}

LVDS_INLINE void
pack_pixel (guint8 *word, const LvdsPackOp *op, const LvdsSpan *span,
    guint source, gsize x)
{
  guint rgb[3];

  read_pixel (rgb, &op->format, &span->src[source], x);
  if (op->dither) {
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++)
      rgb[i] += span->thresholds[x % 2] - (rgb[i] >> 6);
  }

  if (op->bits.lanes)
    write_word (word, &op->bits, TRUE, rgb);
  else
    write_word (word, &op->bits, FALSE, rgb);
}

static guint
pack (const LvdsPackOp *given_op, const LvdsSpan *given_span)
{
  /* Local copies tell the compiler that the stores cannot change them. */
  const LvdsPackOp op_copy = *given_op, *op = &op_copy;
  const LvdsSpan span_copy = *given_span, *span = &span_copy;
  gsize n = span->n_pixels;

  switch (op->deal) {
    case LVDS_DEAL_LINE:
      for (gsize i = 0; i < n; i++)
        pack_pixel (
            span->dest[0] + 4 * i, op, span, 0, i / 4 * 4 + op->order[i % 4]);
      break;
    case LVDS_DEAL_MERGE:
      for (gsize i = 0; i < 2 * n; i++)
        pack_pixel (span->dest[0] + 4 * i, op, span, op->order[i % 4] / 2,
            i / 4 * 2 + op->order[i % 4] % 2);
      break;
    case LVDS_DEAL_SPLIT2:
      for (gsize x = 0; x < n; x++)
        pack_pixel (span->dest[x % 2] + x / 2 * 4, op, span, 0, x);
      break;
    case LVDS_DEAL_SPLIT4:
      for (gsize x = 0; x < n; x++)
        pack_pixel (span->dest[x % 4] + x / 4 * 4, op, span, 0, x);
      break;
  }
  return n;
}

LVDS_INLINE guint
mix (guint a, guint b, guint weight)
{
  return (a * (LVDS_WEIGHT_ONE - weight) + b * weight + LVDS_WEIGHT_ONE / 2) >>
      LVDS_WEIGHT_BITS;
}

LVDS_INLINE guint
read16 (const LvdsResampler *resampler, const guint8 *src)
{
  return (*(const guint16 *) src << resampler->shift) & resampler->mask;
}

static guint
resample (const LvdsResampler *resampler, guint8 *restrict dest,
    const guint8 *src, guint first)
{
  const LvdsTap *taps = resampler->taps;
  guint last_byte = resampler->in_bytes - 1;

  if (resampler->out_bytes == 1) {
    for (gsize x = first; x < resampler->n_pixels; x++)
      dest[x] = mix (src[taps[x].a], src[taps[x].b], taps[x].weight);
    return resampler->n_pixels;
  }

  if (resampler->out_bytes == 2) {
    for (gsize x = first; x < resampler->n_pixels; x++)
      ((guint16 *) dest)[x] = mix (read16 (resampler, src + taps[x].a),
          read16 (resampler, src + taps[x].b), taps[x].weight);
    return resampler->n_pixels;
  }

  for (gsize x = first; x < resampler->n_pixels; x++) {
    LVDS_UNROLL
    for (guint i = 0; i < 4; i++) {
      const guint8 *s = src + (i < 3 ? i : last_byte);

      dest[4 * x + i] = mix (s[taps[x].a], s[taps[x].b], taps[x].weight);
    }
  }
  return resampler->n_pixels;
}

static void
mix8 (guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n)
{
  for (guint i = 0; i < n; i++)
    dest[i] = mix (a[i], b[i], weight);
}

static void
mix16 (guint16 *dest, const guint16 *a, const guint16 *b, guint weight, guint n)
{
  for (guint i = 0; i < n; i++)
    dest[i] = mix (a[i], b[i], weight);
}

static void
align16 (guint16 *dest, const guint16 *src, guint shift, guint mask, guint n)
{
  for (guint i = 0; i < n; i++)
    dest[i] = (src[i] << shift) & mask;
}

static void
narrow (guint8 *dest, const guint16 *const src[3], const guint16 *thresholds,
    const LvdsMatrix *matrix, guint n)
{
  for (gsize x = 0; x < n; x++) {
    guint rgb[3];

    if (matrix->yuv) {
      yuv_to_rgb (rgb, matrix, src[0][x], src[1][x], src[2][x], thresholds[x]);
    } else {
      for (guint i = 0; i < 3; i++)
        rgb[i] = to_level (
            product (src[i][x], matrix->y) + matrix->bias[0] + thresholds[x]);
    }
    dest[4 * x] = rgb[LVDS_BLUE];
    dest[4 * x + 1] = rgb[LVDS_GREEN];
    dest[4 * x + 2] = rgb[LVDS_RED];
    dest[4 * x + 3] = 0xff;
  }
}

static void
fence (void)
{
}

const LvdsKernels lvds_kernels_c = {
  .name = "c",
  .pack = pack,
  .resample = resample,
  .mix8 = mix8,
  .mix16 = mix16,
  .align16 = align16,
  .narrow = narrow,
  .fence = fence,
};
