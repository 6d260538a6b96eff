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
yuv_to_sums (gint sums[3], const LvdsMatrix *m, guint y, guint u, guint v)
{
  gint luma = product (y, m->y);

  sums[LVDS_RED] = luma + product (v, m->rv) + m->bias[0];
  sums[LVDS_GREEN] =
      luma - product (u, m->gu) - product (v, m->gv) + m->bias[1];
  sums[LVDS_BLUE] = luma + product (u, m->bu) + m->bias[2];
}

LVDS_INLINE void
yuv_to_rgb (guint rgb[3], const LvdsMatrix *m, guint y, guint u, guint v)
{
  gint sums[3];

  yuv_to_sums (sums, m, y, u, v);
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    rgb[i] = to_level (sums[i]);
}

/* Where a component of pixel x is in its array, in samples. */
LVDS_INLINE gsize
sample_index (LvdsPixels pixels, guint component, gsize x)
{
  gsize pair_size =
      lvds_pixels_pair_size (pixels, lvds_pixels_array (pixels, component));

  return component > 0 && lvds_pixels_share_chroma (pixels) ? x / 2 * pair_size
                                                            : x * pair_size / 2;
}

LVDS_INLINE void
read_pixel (
    guint rgb[3], const LvdsRowFormat *format, const LvdsRow *row, gsize x)
{
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    rgb[i] = row->data[lvds_pixels_array (format->pixels,
        i)][sample_index (format->pixels, i, x) + format->offsets[i]];
  if (!lvds_pixels_are_rgb (format->pixels))
    yuv_to_rgb (rgb, &format->matrix, rgb[0] << 8, rgb[1] << 8, rgb[2] << 8);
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
read16 (const LvdsGather *gather, const guint8 *src)
{
  return (*(const guint16 *) src << gather->shift) & gather->mask;
}

static void
resample (
    const LvdsResampler *resampler, guint8 *restrict dest, const guint8 *src)
{
  const LvdsGather *gather = &resampler->gather;

  for (guint i = 0; i < gather->size; i += gather->deep ? 2 : 1) {
    const guint8 *from = src + gather->from[i];

    for (gsize x = 0; x < resampler->n_pixels; x++) {
      const LvdsTap *tap = &resampler->taps[x];
      guint8 *to = dest + x * gather->size + i;

      if (gather->deep)
        *(guint16 *) to = mix (read16 (gather, from + tap->a),
            read16 (gather, from + tap->b), tap->weight);
      else
        *to = mix (from[tap->a], from[tap->b], tap->weight);
    }
  }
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
unpack10 (guint16 *dest, const guint8 *src, gboolean big_endian, guint n)
{
  for (gsize i = 0; i < n; i++) {
    const guint8 *bytes = src + i + i / 4;
    guint skip = i % 4 * 2;

    dest[i] = 0xffc0 &
        (big_endian ? (bytes[0] << 8 | bytes[1]) << skip
                    : (bytes[1] << 8 | bytes[0]) << (6 - skip));
  }
}

static void
join10 (guint16 *dest, const guint8 *src, gboolean raster, guint n)
{
  for (gsize i = 0; i < n; i++) {
    const guint8 *group = src + i / 64 * 80;
    guint x = i % 64;
    guint low =
        raster ? group[x / 4] >> x % 4 * 2 : group[x % 16] >> x / 16 * 2;

    dest[i] = group[16 + x] << 8 | (low & 3) << 6;
  }
}

/* Pixel x of a row of 16-bit samples, through the matrix. */
LVDS_INLINE void
read_sums (
    gint sums[3], const LvdsRowFormat *format, const LvdsRow *row, gsize x)
{
  const LvdsMatrix *matrix = &format->matrix;
  guint samples[3];

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    guint array = lvds_pixels_array (format->pixels, i);
    const guint16 *data = (const guint16 *) row->data[array];

    samples[i] = data[sample_index (format->pixels, i, x) + i - array];
    sums[i] = product (samples[i], matrix->y) + matrix->bias[0];
  }
  if (matrix->yuv)
    yuv_to_sums (sums, matrix, samples[0], samples[1], samples[2]);
}

LVDS_INLINE void
write_bgrx (guint8 *dest, const gint sums[3], gint threshold)
{
  dest[0] = to_level (sums[LVDS_BLUE] + threshold);
  dest[1] = to_level (sums[LVDS_GREEN] + threshold);
  dest[2] = to_level (sums[LVDS_RED] + threshold);
  dest[3] = 0xff;
}

static void
narrow (guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  for (gsize x = 0; x < n; x++) {
    gint sums[3];

    read_sums (sums, format, row, x);
    write_bgrx (dest + 4 * x, sums, thresholds[x % LVDS_PATTERN_SIZE]);
  }
}

/* What light must be multiplied by, when the brightest colour has most. */
LVDS_INLINE gfloat
roll_off (const LvdsToneMap *map, gfloat most)
{
  gfloat above = most - LVDS_KNEE, divisor = above * map->bend + 1;

  return MIN (divisor * LVDS_KNEE + above, divisor) * LVDS_OCTAVE_SPAN /
      (divisor * most);
}

LVDS_INLINE gint
light_to_sum (const LvdsToneMap *map, gfloat light)
{
  union
  {
    gfloat value;
    guint32 bits;
  } x = { light + LVDS_OCTAVE_BLACK };
  guint i = (x.bits >> 23) % LVDS_N_OCTAVES;

  return (gint) ((map->levels[2][i] * x.value + map->levels[1][i]) * x.value +
      map->levels[0][i]);
}

static void
map_tones (guint8 *restrict dest, const LvdsToneMap *map,
    const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  for (gsize x = 0; x < n; x++) {
    gfloat light[3], mixed[3], most = LVDS_KNEE, gain;
    gint sums[3];

    read_sums (sums, format, row, x);
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++)
      light[i] = map->light[CLAMP (sums[i], 0, LVDS_MAX_SIGNAL) / 2];
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      mixed[i] = light[i] + map->mix[i][0] * (light[(i + 1) % 3] - light[i]) +
          map->mix[i][1] * (light[(i + 2) % 3] - light[i]);
      most = MAX (most, mixed[i]);
    }
    gain = roll_off (map, most);
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++)
      sums[i] = light_to_sum (map, MAX (mixed[i], 0) * gain);
    write_bgrx (dest + 4 * x, sums, thresholds[x % LVDS_PATTERN_SIZE]);
  }
}

static void
convert (const LvdsConvertOp *op, guint8 *restrict dest, const guint8 *src,
    const guint8 *thresholds, guint n)
{
  for (gsize x = 0; x < n; x++) {
    guint32 pixel = op->padding;

    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      guint level = src[4 * x + 2 - i];

      if (thresholds)
        level += thresholds[4 * (x % 4) + 2 - i] - (level >> op->depth[i]);
      pixel |= level * 0x101 >> (16 - op->depth[i]) << op->shift[i];
    }
    for (guint i = 0; i < op->bytes; i++)
      *dest++ = pixel >> 8 * i;
  }
}

static void
copy (const LvdsBlit *blit)
{
  for (gsize y = 0; y < blit->n_rows; y++)
    memcpy (blit->dest + y * blit->dest_stride,
        blit->src + (gssize) y * blit->src_stride,
        blit->n_columns * blit->size);
}

LVDS_INLINE void
transpose_elements (LvdsBlit blit, gsize size)
{
  for (gsize y = 0; y < blit.n_rows; y++) {
    const guint8 *row = blit.src + (gssize) y * blit.src_stride;

    for (gsize x = 0; x < blit.n_columns; x++)
      memcpy (
          blit.dest + x * blit.dest_stride + y * size, row + x * size, size);
  }
}

/* A constant size turns the memcpy into a load and a store. */
static void
transpose (const LvdsBlit *blit)
{
  if (blit->size == 1)
    transpose_elements (*blit, 1);
  else if (blit->size == 2)
    transpose_elements (*blit, 2);
  else if (blit->size == 3)
    transpose_elements (*blit, 3);
  else if (blit->size == 4)
    transpose_elements (*blit, 4);
  else
    transpose_elements (*blit, blit->size);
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
  .unpack10 = unpack10,
  .join10 = join10,
  .narrow = narrow,
  .map_tones = map_tones,
  .convert = convert,
  .copy = copy,
  .transpose = transpose,
  .fence = fence,
};
