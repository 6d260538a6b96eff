/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* AVX2. With no shift for each byte, pixels are taken apart into a vector for
 * each colour, which makes a vector for each lane. */

#include "gst/pack/kernels/lvdskernels.h"

#include <immintrin.h>

#define KERNEL __attribute__ ((target ("avx2")))
#define BLOCK 32

/* 32 pixels, in the order that unpacking within halves undoes: the low half
 * holds pixels 0-3, 8-11, 16-19 and 24-27. */
typedef struct
{
  __m256i v[3];
} Colors;

/* 32 words in order. */
typedef struct
{
  __m256i v[4];
} Words;

typedef struct
{
  __m256i y, rv, gu, gv, bu, bias[3];
} Matrix;

typedef struct
{
  Matrix matrix;
  __m256i gather; /* the last shuffle in loading the colours */
  __m256i thresholds, merge_order;
  struct
  {
    __m256i left, right, mask;
  } fields[LVDS_WORD_SIZE][LVDS_MAX_FIELDS];
  __m256i fixed;
  gboolean dither, lanes, mirror;
} Plan;

KERNEL LVDS_INLINE __m256i
load (gconstpointer src)
{
  return _mm256_loadu_si256 (src);
}

KERNEL LVDS_INLINE void
store (gpointer dest, __m256i value, gboolean stream)
{
  if (stream)
    _mm256_stream_si256 (dest, value);
  else
    _mm256_storeu_si256 (dest, value);
}

KERNEL LVDS_INLINE __m256i
both_halves (guint a, guint b, guint c, guint d)
{
  return _mm256_setr_epi32 (a, b, c, d, a, b, c, d);
}

KERNEL LVDS_INLINE Matrix
load_matrix (const LvdsMatrix *m)
{
  return (Matrix){ _mm256_set1_epi16 (m->y), _mm256_set1_epi16 (m->rv),
    _mm256_set1_epi16 (m->gu), _mm256_set1_epi16 (m->gv),
    _mm256_set1_epi16 (m->bu),
    { _mm256_set1_epi16 (m->bias[0]), _mm256_set1_epi16 (m->bias[1]),
        _mm256_set1_epi16 (m->bias[2]) } };
}

KERNEL static void
make_plan (Plan *plan, const LvdsPackOp *op, const LvdsSpan *span,
    LvdsPixels pixels, LvdsDeal deal)
{
  const guint8 *offsets = op->format.offsets, *order = op->order;

  plan->matrix = load_matrix (&op->format.matrix);
  plan->gather = pixels == LVDS_PIXELS_RGB32
      ? _mm256_add_epi8 (_mm256_set1_epi32 (0x0c080400),
            both_halves (offsets[0] * 0x01010101, offsets[1] * 0x01010101,
                offsets[2] * 0x01010101, 0))
      : both_halves (0x09010800, 0x0b030a02, 0x0d050c04, 0x0f070e06);
  plan->merge_order = _mm256_add_epi8 (_mm256_set1_epi32 (0x03020100),
      both_halves (order[0] * 0x04040404, order[1] * 0x04040404,
          order[2] * 0x04040404, order[3] * 0x04040404));
  plan->thresholds =
      _mm256_set1_epi16 (span->thresholds[0] | span->thresholds[1] << 8);

  /* The shuffle that loads the colours can apply the port order too. */
  if (deal == LVDS_DEAL_LINE) {
    __m256i places =
        _mm256_add_epi8 (_mm256_set1_epi32 (GST_READ_UINT32_LE (order)),
            both_halves (0, 0x04040404, 0x08080808, 0x0c0c0c0c));

    plan->gather = _mm256_shuffle_epi8 (plan->gather, places);
    plan->thresholds = _mm256_shuffle_epi8 (plan->thresholds, places);
  }

  plan->fixed =
      _mm256_set1_epi8 (op->bits.fixed[lvds_fixed_byte (op->bits.lanes)]);
  plan->dither = op->dither;
  plan->lanes = op->bits.lanes;
  plan->mirror = op->bits.mirror;

  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
      const LvdsField *field = &op->bits.fields[byte][i];

      plan->fields[byte][i].left = _mm256_set1_epi32 (MAX (field->shift, 0));
      plan->fields[byte][i].right = _mm256_set1_epi32 (MAX (-field->shift, 0));
      plan->fields[byte][i].mask = _mm256_set1_epi8 (field->mask);
    }
  }
}

/* Transposes the four by four words in each 128-bit half. */
KERNEL LVDS_INLINE Words
transpose (Words w)
{
  __m256i a = _mm256_unpacklo_epi32 (w.v[0], w.v[1]);
  __m256i b = _mm256_unpackhi_epi32 (w.v[0], w.v[1]);
  __m256i c = _mm256_unpacklo_epi32 (w.v[2], w.v[3]);
  __m256i d = _mm256_unpackhi_epi32 (w.v[2], w.v[3]);

  return (Words){ { _mm256_unpacklo_epi64 (a, c), _mm256_unpackhi_epi64 (a, c),
      _mm256_unpacklo_epi64 (b, d), _mm256_unpackhi_epi64 (b, d) } };
}

KERNEL LVDS_INLINE Colors
load_rgb (const Plan *plan, const guint8 *src)
{
  Words w;

  LVDS_UNROLL
  for (gsize i = 0; i < 4; i++)
    w.v[i] = _mm256_shuffle_epi8 (load (src + 32 * i), plan->gather);
  w = transpose (w);
  return (Colors){ { w.v[0], w.v[1], w.v[2] } };
}

/* What chroma adds to each colour. */
KERNEL LVDS_INLINE Colors
chroma_terms (const Matrix *m, __m256i u, __m256i v)
{
  return (
      Colors){ { _mm256_add_epi16 (m->bias[0], _mm256_mulhi_epu16 (v, m->rv)),
      _mm256_sub_epi16 (
          _mm256_sub_epi16 (m->bias[1], _mm256_mulhi_epu16 (u, m->gu)),
          _mm256_mulhi_epu16 (v, m->gv)),
      _mm256_add_epi16 (m->bias[2], _mm256_mulhi_epu16 (u, m->bu)) } };
}

KERNEL LVDS_INLINE __m256i
to_levels (__m256i luma, __m256i chroma)
{
  return _mm256_srai_epi16 (_mm256_add_epi16 (luma, chroma), LVDS_MATRIX_BITS);
}

KERNEL LVDS_INLINE __m256i
in_color_order (__m256i samples)
{
  return _mm256_permutevar8x32_epi32 (
      samples, _mm256_setr_epi32 (0, 2, 4, 6, 1, 3, 5, 7));
}

/* The even or the odd bytes, at the top of 16 bits. */
KERNEL LVDS_INLINE __m256i
widen (__m256i bytes, gboolean odd)
{
  return odd ? _mm256_andnot_si256 (_mm256_set1_epi16 (0xff), bytes)
             : _mm256_slli_epi16 (bytes, 8);
}

KERNEL LVDS_INLINE __m256i
load_chroma (const LvdsRow *row, LvdsPixels pixels, gboolean v, gboolean odd)
{
  if (pixels == LVDS_PIXELS_YUV444)
    return widen (in_color_order (load (row->data[1 + v])), odd);
  if (pixels == LVDS_PIXELS_YUV422)
    return widen (in_color_order (_mm256_cvtepu8_epi16 (
                      _mm_loadu_si128 ((const __m128i *) row->data[1 + v]))),
        FALSE);
  return widen (
      in_color_order (load (row->data[1])), v != (pixels == LVDS_PIXELS_NV21));
}

KERNEL LVDS_INLINE Colors
load_yuv (const Plan *plan, const LvdsRow *row, LvdsPixels pixels)
{
  const Matrix *m = &plan->matrix;
  __m256i y = in_color_order (load (row->data[0]));
  __m256i luma[2];
  Colors chroma[2], colors;

  LVDS_UNROLL
  for (guint odd = 0; odd < 2; odd++) {
    luma[odd] = _mm256_mulhi_epu16 (widen (y, odd), m->y);
    chroma[odd] = chroma_terms (m, load_chroma (row, pixels, FALSE, odd),
        load_chroma (row, pixels, TRUE, odd));
  }
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    colors.v[i] = _mm256_shuffle_epi8 (
        _mm256_packus_epi16 (to_levels (luma[0], chroma[0].v[i]),
            to_levels (luma[1], chroma[1].v[i])),
        plan->gather);
  return colors;
}

KERNEL LVDS_INLINE __m256i
mirror (__m256i bytes)
{
  __m256i low = both_halves (0x60204000, 0x70305010, 0x68284808, 0x78385818);
  __m256i high = both_halves (0x06020400, 0x07030501, 0, 0);

  return _mm256_or_si256 (_mm256_shuffle_epi8 (low, bytes),
      _mm256_shuffle_epi8 (high,
          _mm256_and_si256 (
              _mm256_srli_epi16 (bytes, 4), _mm256_set1_epi8 (7))));
}

/* Bits that cross into the next byte are outside the field's mask. */
KERNEL LVDS_INLINE void
map_bits (
    __m256i bytes[4], const Plan *plan, const Colors *colors, gboolean lanes)
{
  LVDS_UNROLL
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    bytes[byte] =
        byte == lvds_fixed_byte (lanes) ? plan->fixed : _mm256_setzero_si256 ();
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
      gint color = lvds_field_color (lanes, byte, i);

      if (color < 0)
        continue;
      __m256i moved = colors->v[color];
      if (lvds_field_direction (lanes, byte, i) >= 0)
        moved = _mm256_sllv_epi32 (moved, plan->fields[byte][i].left);
      if (lvds_field_direction (lanes, byte, i) <= 0)
        moved = _mm256_srlv_epi32 (moved, plan->fields[byte][i].right);
      bytes[byte] = _mm256_or_si256 (
          bytes[byte], _mm256_and_si256 (moved, plan->fields[byte][i].mask));
    }
  }
}

KERNEL LVDS_INLINE Words
make_words (const Plan *plan, const LvdsRow *src, LvdsPixels pixels, gsize x)
{
  LvdsRow row = lvds_row_at (src, pixels, x);
  Colors c = pixels == LVDS_PIXELS_RGB32 ? load_rgb (plan, row.data[0])
                                         : load_yuv (plan, &row, pixels);
  __m256i b[4];

  if (G_UNLIKELY (plan->dither)) {
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      __m256i top = _mm256_and_si256 (
          _mm256_srli_epi16 (c.v[i], 6), _mm256_set1_epi8 (3));

      c.v[i] =
          _mm256_add_epi8 (_mm256_sub_epi8 (c.v[i], top), plan->thresholds);
    }
  }
  if (plan->lanes)
    map_bits (b, plan, &c, TRUE);
  else
    map_bits (b, plan, &c, FALSE);
  if (G_UNLIKELY (plan->mirror)) {
    LVDS_UNROLL
    for (guint i = 0; i < 4; i++)
      b[i] = mirror (b[i]);
  }

  __m256i low[2] = { _mm256_unpacklo_epi8 (b[0], b[1]),
    _mm256_unpacklo_epi8 (b[2], b[3]) };
  __m256i high[2] = { _mm256_unpackhi_epi8 (b[0], b[1]),
    _mm256_unpackhi_epi8 (b[2], b[3]) };
  return (Words){ { _mm256_unpacklo_epi16 (low[0], low[1]),
      _mm256_unpackhi_epi16 (low[0], low[1]),
      _mm256_unpacklo_epi16 (high[0], high[1]),
      _mm256_unpackhi_epi16 (high[0], high[1]) } };
}

/* The 64-bit quarters in the order 0, 2, 1, 3. */
KERNEL LVDS_INLINE __m256i
swap_middle (__m256i value)
{
  return _mm256_permute4x64_epi64 (value, 0xd8);
}

KERNEL LVDS_INLINE __m256i
every_other (__m256i a, __m256i b, gboolean odd)
{
  __m256 x = _mm256_castsi256_ps (a), y = _mm256_castsi256_ps (b);

  return swap_middle (_mm256_castps_si256 (
      odd ? _mm256_shuffle_ps (x, y, 0xdd) : _mm256_shuffle_ps (x, y, 0x88)));
}

KERNEL LVDS_INLINE void
pack_block (const Plan *plan, const LvdsSpan *span, LvdsPixels pixels,
    LvdsDeal deal, gsize x, gboolean stream)
{
  Words a = make_words (plan, &span->src[0], pixels, x);
  Words b = deal == LVDS_DEAL_MERGE
      ? make_words (plan, &span->src[1], pixels, x)
      : transpose (a);
  guint8 *const *dest = span->dest;
  gsize at = x * lvds_deal_step (deal);

  LVDS_UNROLL
  for (gsize i = 0; i < 4; i++) {
    __m256i p = swap_middle (a.v[i]), q = swap_middle (b.v[i]);

    switch (deal) {
      case LVDS_DEAL_LINE:
        store (dest[0] + at + 32 * i, a.v[i], stream);
        break;
      case LVDS_DEAL_MERGE:
        store (dest[0] + at + 64 * i,
            _mm256_shuffle_epi8 (
                _mm256_unpacklo_epi64 (p, q), plan->merge_order),
            stream);
        store (dest[0] + at + 64 * i + 32,
            _mm256_shuffle_epi8 (
                _mm256_unpackhi_epi64 (p, q), plan->merge_order),
            stream);
        break;
      case LVDS_DEAL_SPLIT2:
        store (dest[i / 2] + at + 32 * (i % 2),
            every_other (a.v[i % 2 * 2], a.v[i % 2 * 2 + 1], i / 2), stream);
        break;
      case LVDS_DEAL_SPLIT4:
        store (dest[i] + at,
            _mm256_permutevar8x32_epi32 (
                b.v[i], _mm256_setr_epi32 (0, 4, 1, 5, 2, 6, 3, 7)),
            stream);
        break;
    }
  }
}

#define store_size(deal) 32
#include "gst/pack/kernels/lvdskernels-avx.h"

/* The rounded, weighted sum of each pair of bytes, in 16 bits. */
KERNEL LVDS_INLINE __m256i
mix_pairs (__m256i pairs, __m256i weights)
{
  return _mm256_mulhrs_epi16 (_mm256_maddubs_epi16 (pairs, weights),
      _mm256_set1_epi16 (1 << (15 - LVDS_WEIGHT_BITS)));
}

/* The same for 16 bits. The multiplication is signed, hence the 32768. */
KERNEL LVDS_INLINE __m256i
mix_deep_pairs (const LvdsResampler *r, __m256i pairs, __m256i weights)
{
  pairs = _mm256_mullo_epi16 (pairs, _mm256_set1_epi16 (1 << r->shift));
  pairs = _mm256_and_si256 (pairs, _mm256_set1_epi16 (r->mask));
  pairs = _mm256_xor_si256 (pairs, _mm256_set1_epi16 (G_MININT16));
  return _mm256_srai_epi32 (
      _mm256_add_epi32 (_mm256_madd_epi16 (pairs, weights),
          _mm256_set1_epi32 (32768 * LVDS_WEIGHT_ONE + LVDS_WEIGHT_ONE / 2)),
      LVDS_WEIGHT_BITS);
}

/* Two blocks, at twice the width of their samples. */
KERNEL LVDS_INLINE __m256i
resample_blocks (const LvdsResampler *r, const guint8 *src, gsize block)
{
  const __m128i *a = (const __m128i *) (src + r->bases[block]);
  const __m128i *b = (const __m128i *) (src + r->bases[block + 1]);
  __m256i index = load (r->indices + 16 * block);
  __m256i weights = load (r->weights + 16 * block), pairs;

  /* An index with its top bit set fetches zero. */
  if (r->window == 16)
    pairs = _mm256_shuffle_epi8 (_mm256_loadu2_m128i (b, a), index);
  else
    pairs =
        _mm256_or_si256 (_mm256_shuffle_epi8 (_mm256_loadu2_m128i (b, a),
                             _mm256_add_epi8 (index, _mm256_set1_epi8 (0x70))),
            _mm256_shuffle_epi8 (_mm256_loadu2_m128i (b + 1, a + 1),
                _mm256_sub_epi8 (index, _mm256_set1_epi8 (16))));
  return r->in_bytes == 2 ? mix_deep_pairs (r, pairs, weights)
                          : mix_pairs (pairs, weights);
}

KERNEL static guint
resample (const LvdsResampler *resampler, guint8 *dest, const guint8 *src,
    guint first)
{
  LvdsResampler r = *resampler;

  if (first > 0 || r.n_blocks < 4)
    return first;

  for (gsize i = 0; i < r.n_blocks; i += 4) {
    gsize block = lvds_block_start (i, 4, r.n_blocks);
    __m256i a = resample_blocks (&r, src, block);
    __m256i b = resample_blocks (&r, src, block + 2);

    store (dest + block * LVDS_BLOCK_SIZE,
        swap_middle (r.in_bytes == 2 ? _mm256_packus_epi32 (a, b)
                                     : _mm256_packus_epi16 (a, b)),
        FALSE);
  }
  return r.n_blocks * LVDS_BLOCK_SIZE / r.out_bytes;
}

KERNEL static void
mix8 (guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n)
{
  __m256i weights =
      _mm256_set1_epi16 (weight << 8 | (LVDS_WEIGHT_ONE - weight));

  if (n < 32) {
    lvds_kernels_c.mix8 (dest, a, b, weight, n);
    return;
  }

  for (gsize i = 0; i < n; i += 32) {
    gsize x = lvds_block_start (i, 32, n);
    __m256i p = load (a + x), q = load (b + x);

    store (dest + x,
        _mm256_packus_epi16 (mix_pairs (_mm256_unpacklo_epi8 (p, q), weights),
            mix_pairs (_mm256_unpackhi_epi8 (p, q), weights)),
        FALSE);
  }
}

static void
fence (void)
{
  _mm_sfence ();
}

static gboolean
supported (void)
{
  return __builtin_cpu_supports ("avx2") != 0;
}

const LvdsKernels lvds_kernels_avx2 = {
  .name = "avx2",
  .fallback = &lvds_kernels_orc,
  .supported = supported,
  .pack = pack,
  .resample = resample,
  .mix8 = mix8,
  .fence = fence,
};
