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
  __m256i unzip; /* the even bytes of each half, then the odd, or the reverse */
  __m256i chroma_index[2]; /* shared U or V to the top of 16 bits */
  __m256i thresholds, merge_order;
  __m256i fixed;
  __m256i masks[LVDS_WORD_SIZE][LVDS_MAX_FIELDS];
  __m256i left, right; /* the shifts of LVDS_BITS_MOVED */
  LvdsBits kind;
  gboolean dither, mirror;
} Plan;

KERNEL LVDS_INLINE __m256i
load (gconstpointer src)
{
  return _mm256_loadu_si256 (src);
}

KERNEL LVDS_INLINE __m256i
load_halves (gconstpointer low, gconstpointer high)
{
  return _mm256_setr_m128i (_mm_loadu_si128 (low), _mm_loadu_si128 (high));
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

KERNEL LVDS_INLINE void
plan_loads (Plan *plan, const guint8 offsets[3], LvdsPixels pixels)
{
  /* RGB24's second half is loaded from four bytes before its first pixel. */
  __m256i starts = pixels == LVDS_PIXELS_RGB32
      ? _mm256_set1_epi32 (0x0c080400)
      : _mm256_setr_m128i (
            _mm_set1_epi32 (0x09060300), _mm_set1_epi32 (0x0d0a0704));

  plan->gather = lvds_pixels_are_rgb (pixels)
      ? _mm256_add_epi8 (starts,
            both_halves (offsets[0] * 0x01010101, offsets[1] * 0x01010101,
                offsets[2] * 0x01010101, 0))
      : both_halves (0x09010800, 0x0b030a02, 0x0d050c04, 0x0f070e06);
  plan->unzip = _mm256_xor_si256 (
      both_halves (0x06040200, 0x0e0c0a08, 0x07050301, 0x0f0d0b09),
      _mm256_set1_epi8 (offsets[pixels == LVDS_PIXELS_NV24]));
  for (guint i = 0; i < 2; i++)
    plan->chroma_index[i] = _mm256_add_epi16 (
        both_halves (0x02800080, 0x06800480, 0x0a800880, 0x0e800c80),
        _mm256_set1_epi16 ((offsets[1 + i] > offsets[2 - i]) << 8));
}

KERNEL static void
make_plan (Plan *plan, const LvdsPackOp *op, const LvdsSpan *span,
    LvdsPixels pixels, LvdsDeal deal)
{
  const guint8 *order = op->order;

  plan->matrix = load_matrix (&op->format.matrix);
  plan_loads (plan, op->format.offsets, pixels);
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
  plan->kind = op->bits.kind;
  plan->mirror = op->bits.mirror;
  plan->left = _mm256_set1_epi32 (op->bits.fields[0][0].shift);
  plan->right = _mm256_set1_epi32 (-op->bits.fields[0][1].shift);
  LVDS_UNROLL
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++)
      plan->masks[byte][i] = _mm256_set1_epi8 (op->bits.fields[byte][i].mask);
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
load_rgb (const Plan *plan, const guint8 *src, LvdsPixels pixels)
{
  Words w;

  LVDS_UNROLL
  for (gsize i = 0; i < 4; i++) {
    __m256i bytes = pixels == LVDS_PIXELS_RGB32
        ? load (src + 32 * i)
        : load_halves (src + 24 * i, src + 24 * i + 8);

    w.v[i] = _mm256_shuffle_epi8 (bytes, plan->gather);
  }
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

/* The first or the second byte of 32 pairs. */
KERNEL LVDS_INLINE __m256i
load_unzipped (const Plan *plan, const guint8 *src, gboolean second)
{
  __m256i a = _mm256_shuffle_epi8 (load (src), plan->unzip);
  __m256i b = _mm256_shuffle_epi8 (load (src + 32), plan->unzip);

  return _mm256_permutevar8x32_epi32 (
      second ? _mm256_unpackhi_epi64 (a, b) : _mm256_unpacklo_epi64 (a, b),
      _mm256_setr_epi32 (0, 4, 2, 6, 1, 5, 3, 7));
}

KERNEL LVDS_INLINE __m256i
load_chroma (const Plan *plan, const LvdsRow *row, LvdsPixels pixels,
    gboolean v, gboolean odd)
{
  switch (pixels) {
    case LVDS_PIXELS_YUV444:
      return widen (in_color_order (load (row->data[1 + v])), odd);
    case LVDS_PIXELS_NV24:
      return widen (load_unzipped (plan, row->data[1], v), odd);
    case LVDS_PIXELS_YUV422:
      return widen (in_color_order (_mm256_cvtepu8_epi16 (
                        _mm_loadu_si128 ((const __m128i *) row->data[1 + v]))),
          FALSE);
    case LVDS_PIXELS_NV12:
      return _mm256_shuffle_epi8 (
          in_color_order (load (row->data[1])), plan->chroma_index[v]);
    default:
      return _mm256_shuffle_epi8 (
          load_unzipped (plan, row->data[0], TRUE), plan->chroma_index[v]);
  }
}

KERNEL LVDS_INLINE Colors
load_yuv (const Plan *plan, const LvdsRow *row, LvdsPixels pixels)
{
  const Matrix *m = &plan->matrix;
  __m256i y = pixels == LVDS_PIXELS_YUY2
      ? load_unzipped (plan, row->data[0], FALSE)
      : in_color_order (load (row->data[0]));
  __m256i luma[2];
  Colors chroma[2], colors;

  LVDS_UNROLL
  for (guint odd = 0; odd < 2; odd++) {
    luma[odd] = _mm256_mulhi_epu16 (widen (y, odd), m->y);
    chroma[odd] = chroma_terms (m, load_chroma (plan, row, pixels, FALSE, odd),
        load_chroma (plan, row, pixels, TRUE, odd));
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
KERNEL LVDS_INLINE Words
map_lanes (const Plan *plan, Colors colors,
    const gint shifts[LVDS_WORD_SIZE][LVDS_MAX_FIELDS])
{
  Words bytes = { 0 };

  bytes.v[lvds_fixed_byte (TRUE)] = plan->fixed;
  LVDS_UNROLL
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
      gint color = lvds_field_color (TRUE, byte, i), shift = shifts[byte][i];

      if (color >= 0)
        bytes.v[byte] |= plan->masks[byte][i] &
            (shift < 0 ? _mm256_srli_epi16 (colors.v[color], -shift)
                       : _mm256_slli_epi16 (colors.v[color], shift));
    }
  }
  return bytes;
}

KERNEL LVDS_INLINE __m256i
rotate (const Plan *plan, __m256i color)
{
  return (_mm256_sllv_epi32 (color, plan->left) & plan->masks[0][0]) |
      (_mm256_srlv_epi32 (color, plan->right) & plan->masks[0][1]);
}

/* Constant shifts leave registers free. A spill would be slow, because it waits
 * behind the streaming stores. */
KERNEL LVDS_INLINE Words
map_bits (const Plan *plan, Colors c)
{
  static const gint vesa[][LVDS_MAX_FIELDS] = { { 0, 6 }, { -1, 5 }, { -2 },
    { -6, -4, -2 } };
  static const gint jeida[][LVDS_MAX_FIELDS] = { { -2, 4 }, { -3, 3 }, { -4 },
    { 0, 2, 4 } };
  __m256i r = c.v[LVDS_RED], g = c.v[LVDS_GREEN], b = c.v[LVDS_BLUE];

  if (plan->kind == LVDS_BITS_VESA)
    return map_lanes (plan, c, vesa);
  if (plan->kind == LVDS_BITS_JEIDA)
    return map_lanes (plan, c, jeida);
  if (plan->kind == LVDS_BITS_BGRX)
    return (Words){ { b, g, r, plan->fixed } };
  return (Words){ { rotate (plan, b), rotate (plan, g), rotate (plan, r),
      plan->fixed } };
}

KERNEL LVDS_INLINE Words
make_words (const Plan *plan, const LvdsRow *src, LvdsPixels pixels, gsize x)
{
  LvdsRow row = lvds_row_at (src, pixels, x);
  Colors c = lvds_pixels_are_rgb (pixels) ? load_rgb (plan, row.data[0], pixels)
                                          : load_yuv (plan, &row, pixels);

  if (G_UNLIKELY (plan->dither)) {
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      __m256i top = _mm256_and_si256 (
          _mm256_srli_epi16 (c.v[i], 6), _mm256_set1_epi8 (3));

      c.v[i] =
          _mm256_add_epi8 (_mm256_sub_epi8 (c.v[i], top), plan->thresholds);
    }
  }

  Words bytes = map_bits (plan, c);
  __m256i *b = bytes.v;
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
mix_deep_pairs (__m256i pairs, __m256i weights)
{
  pairs = _mm256_xor_si256 (pairs, _mm256_set1_epi16 (G_MININT16));
  return _mm256_srai_epi32 (
      _mm256_add_epi32 (_mm256_madd_epi16 (pairs, weights),
          _mm256_set1_epi32 (32768 * LVDS_WEIGHT_ONE + LVDS_WEIGHT_ONE / 2)),
      LVDS_WEIGHT_BITS);
}

KERNEL LVDS_INLINE __m256i
align (__m256i samples, guint shift, guint mask)
{
  return _mm256_and_si256 (
      _mm256_mullo_epi16 (samples, _mm256_set1_epi16 (1 << shift)),
      _mm256_set1_epi16 (mask));
}

/* Two blocks, at twice the width of their samples. */
KERNEL LVDS_INLINE __m256i
resample_pair (const LvdsResampler *r, const guint8 *src, gsize block,
    gboolean wide, gboolean deep)
{
  const guint8 *a = src + r->bases[block], *b = src + r->bases[block + 1];
  __m256i index = load (r->indices + 16 * block);
  __m256i weights = load (r->weights + 16 * block), pairs;

  /* An index with its top bit set fetches zero. */
  if (!wide)
    pairs = _mm256_shuffle_epi8 (load_halves (a, b), index);
  else
    pairs =
        _mm256_or_si256 (_mm256_shuffle_epi8 (load_halves (a, b),
                             _mm256_add_epi8 (index, _mm256_set1_epi8 (0x70))),
            _mm256_shuffle_epi8 (load_halves (a + 16, b + 16),
                _mm256_sub_epi8 (index, _mm256_set1_epi8 (16))));
  return deep
      ? mix_deep_pairs (align (pairs, r->gather.shift, r->gather.mask), weights)
      : mix_pairs (pairs, weights);
}

KERNEL LVDS_INLINE void
resample_blocks (LvdsResampler r, guint8 *dest, const guint8 *src,
    gboolean wide, gboolean deep)
{
  for (gsize block = 0; block < r.n_blocks; block += 8) {
    __builtin_prefetch (src + r.bases[block] + LVDS_AHEAD);
    LVDS_UNROLL
    for (gsize i = 0; i < 8; i += 4) {
      __m256i a = resample_pair (&r, src, block + i, wide, deep);
      __m256i b = resample_pair (&r, src, block + i + 2, wide, deep);

      store (dest + 8 * (block + i),
          swap_middle (
              deep ? _mm256_packus_epi32 (a, b) : _mm256_packus_epi16 (a, b)),
          FALSE);
    }
  }
}

KERNEL static void
resample (const LvdsResampler *r, guint8 *dest, const guint8 *src)
{
  if (r->gather.deep)
    resample_blocks (*r, dest, src, r->wide, TRUE);
  else if (r->wide)
    resample_blocks (*r, dest, src, TRUE, FALSE);
  else
    resample_blocks (*r, dest, src, FALSE, FALSE);
}

KERNEL static void
mix8 (guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n)
{
  __m256i weights =
      _mm256_set1_epi16 (weight << 8 | (LVDS_WEIGHT_ONE - weight));

  if (n < 64) {
    lvds_kernels_orc.mix8 (dest, a, b, weight, n);
    return;
  }

  for (gsize due = 0; due < n; due += 64) {
    gsize x = MIN (due, n - 64);

    __builtin_prefetch (a + x + LVDS_AHEAD);
    __builtin_prefetch (b + x + LVDS_AHEAD);
    LVDS_UNROLL
    for (gsize i = 0; i < 2; i++, x += 32) {
      __m256i p = load (a + x), q = load (b + x);

      store (dest + x,
          _mm256_packus_epi16 (mix_pairs (_mm256_unpacklo_epi8 (p, q), weights),
              mix_pairs (_mm256_unpackhi_epi8 (p, q), weights)),
          FALSE);
    }
  }
}

KERNEL static void
mix16 (guint16 *dest, const guint16 *a, const guint16 *b, guint weight, guint n)
{
  __m256i weights =
      _mm256_set1_epi32 (weight << 16 | (LVDS_WEIGHT_ONE - weight));
  gsize x = 0;

  for (; x + 16 <= n; x += 16) {
    __m256i p = load (a + x), q = load (b + x);

    store (dest + x,
        _mm256_packus_epi32 (
            mix_deep_pairs (_mm256_unpacklo_epi16 (p, q), weights),
            mix_deep_pairs (_mm256_unpackhi_epi16 (p, q), weights)),
        FALSE);
  }
  lvds_kernels_c.mix16 (dest + x, a + x, b + x, weight, n - x);
}

KERNEL static void
align16 (guint16 *dest, const guint16 *src, guint shift, guint mask, guint n)
{
  gsize x = 0;

  for (; x + 16 <= n; x += 16) {
    __builtin_prefetch ((const guint8 *) (src + x) + LVDS_AHEAD);
    store (dest + x, align (load (src + x), shift, mask), FALSE);
  }
  lvds_kernels_c.align16 (dest + x, src + x, shift, mask, n - x);
}

KERNEL static void
unpack10 (guint16 *dest, const guint8 *src, gboolean big_endian, guint n)
{
  /* The second half is loaded from six bytes before its first sample. */
  __m256i index = _mm256_add_epi8 (
      _mm256_setr_m128i (_mm_setzero_si128 (), _mm_set1_epi8 (6)),
      big_endian
          ? both_halves (0x01020001, 0x03040203, 0x06070506, 0x08090708)
          : both_halves (0x02010100, 0x04030302, 0x07060605, 0x09080807));
  __m256i factors =
      _mm256_set1_epi64x (big_endian ? 0x0040001000040001 : 0x0001000400100040);
  gsize x = 0;

  for (; x + 16 <= n; x += 16, src += 20) {
    __m256i samples = _mm256_shuffle_epi8 (load_halves (src, src + 4), index);

    store (dest + x, align (_mm256_mullo_epi16 (samples, factors), 0, 0xffc0),
        FALSE);
  }
  lvds_kernels_c.unpack10 (dest + x, src, big_endian, n - x);
}

/* The second or the third component of 16 pixels of 16-bit samples. */
KERNEL LVDS_INLINE __m256i
load_deep_chroma (const LvdsRow *row, LvdsPixels pixels, gboolean v)
{
  __m256i pairs = load (row->data[1]), second = _mm256_set1_epi8 (2 * v);

  if (pixels == LVDS_PIXELS_YUV444)
    return load (row->data[1 + v]);
  if (pixels == LVDS_PIXELS_NV12)
    return _mm256_shuffle_epi8 (pairs,
        _mm256_add_epi8 (second,
            both_halves (0x01000100, 0x05040504, 0x09080908, 0x0d0c0d0c)));

  __m256i index =
      _mm256_add_epi8 (second, both_halves (0x05040100, 0x0d0c0908, 0, 0));
  return swap_middle (_mm256_unpacklo_epi64 (_mm256_shuffle_epi8 (pairs, index),
      _mm256_shuffle_epi8 (load (row->data[1] + 32), index)));
}

/* 16 pixels of 16-bit samples, through the matrix. */
KERNEL LVDS_INLINE Colors
load_sums (const Matrix *m, gboolean yuv, const LvdsRow *row, LvdsPixels pixels)
{
  Colors c = { { load (row->data[0]), load_deep_chroma (row, pixels, FALSE),
      load_deep_chroma (row, pixels, TRUE) } };

  if (yuv) {
    __m256i luma = _mm256_mulhi_epu16 (c.v[0], m->y);

    c = chroma_terms (m, c.v[1], c.v[2]);
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++)
      c.v[i] = _mm256_add_epi16 (luma, c.v[i]);
  } else {
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++)
      c.v[i] = _mm256_add_epi16 (_mm256_mulhi_epu16 (c.v[i], m->y), m->bias[0]);
  }
  return c;
}

KERNEL LVDS_INLINE void
store_bgrx (guint8 *dest, Colors c, __m256i thresholds)
{
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    c.v[i] = to_levels (c.v[i], thresholds);

  __m256i br = _mm256_packus_epi16 (c.v[LVDS_BLUE], c.v[LVDS_RED]);
  __m256i gx = _mm256_packus_epi16 (c.v[LVDS_GREEN], _mm256_set1_epi16 (255));
  __m256i bg = swap_middle (_mm256_unpacklo_epi8 (br, gx));
  __m256i rx = swap_middle (_mm256_unpackhi_epi8 (br, gx));

  store (dest, _mm256_unpacklo_epi16 (bg, rx), FALSE);
  store (dest + 32, _mm256_unpackhi_epi16 (bg, rx), FALSE);
}

KERNEL LVDS_INLINE void
narrow_pixels (guint8 *dest, const LvdsRowFormat *format, LvdsRow row,
    const guint16 *thresholds, guint n, LvdsPixels pixels)
{
  const Matrix m = load_matrix (&format->matrix);
  const __m256i pattern = load (thresholds);
  const gboolean yuv = format->matrix.yuv;

  for (; n >= 16; n -= 16, dest += 64) {
    store_bgrx (dest, load_sums (&m, yuv, &row, pixels), pattern);
    row = lvds_row_at (&row, pixels, 32);
  }
  lvds_kernels_c.narrow (dest, format,
      &(LvdsRow){ { row.data[0], row.data[1], row.data[2] } }, thresholds, n);
}

KERNEL static void
narrow (guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  if (format->pixels == LVDS_PIXELS_NV12)
    narrow_pixels (dest, format, *row, thresholds, n, LVDS_PIXELS_NV12);
  else if (format->pixels == LVDS_PIXELS_NV24)
    narrow_pixels (dest, format, *row, thresholds, n, LVDS_PIXELS_NV24);
  else
    narrow_pixels (dest, format, *row, thresholds, n, LVDS_PIXELS_YUV444);
}

/* 16 pixels on their way through a tone map. The even ones' light is first. */
typedef struct
{
  guint16 indices[3][16];
  __m256 v[2][3];
} Light;

KERNEL LVDS_INLINE void
store_indices (Light *light, Colors c)
{
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    __m256i sums =
        _mm256_min_epi16 (_mm256_max_epi16 (c.v[i], _mm256_setzero_si256 ()),
            _mm256_set1_epi16 (LVDS_MAX_SIGNAL));

    store (light->indices[i], _mm256_srli_epi16 (sums, 1), FALSE);
  }
}

/* Single loads are faster than a gather. */
KERNEL LVDS_INLINE __m256
look_up (const gfloat *table, const guint16 *indices)
{
#define AT(i) _mm256_broadcast_ss (table + indices[2 * (gsize) (i)])
  return _mm256_blend_ps (
      _mm256_blend_ps (_mm256_blend_ps (AT (0), AT (1), 0x02),
          _mm256_blend_ps (AT (2), AT (3), 0x08), 0x0c),
      _mm256_blend_ps (_mm256_blend_ps (AT (4), AT (5), 0x20),
          _mm256_blend_ps (AT (6), AT (7), 0x80), 0xc0),
      0xf0);
#undef AT
}

KERNEL LVDS_INLINE __m256
pick_by_octave (const gfloat terms[LVDS_N_OCTAVES], __m256 x)
{
  return _mm256_permutevar8x32_ps (
      _mm256_loadu_ps (terms), _mm256_srli_epi32 (_mm256_castps_si256 (x), 23));
}

typedef __m256 Floats;
typedef __m256i Ints;
#define max_floats _mm256_max_ps
#define min_floats _mm256_min_ps
#define round_down _mm256_cvttps_epi32
#include "gst/pack/kernels/lvdskernels-light.h"

/* In one loop, the chain of results would be too long for the processor to
 * start on the next pixels. The look-ups share theirs with sums, to fill its
 * units. */
KERNEL static void
map_tones (guint8 *restrict dest, const LvdsToneMap *map,
    const LvdsRowFormat *format, const LvdsRow *whole,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  const Matrix m = load_matrix (&format->matrix);
  LvdsRow row = *whole;
  Light lights[16];

  while (n >= 16) {
    const Light *end = lights + MIN (n / 16, G_N_ELEMENTS (lights));

    for (Light *light = lights; light < end; light++) {
      store_indices (
          light, load_sums (&m, format->matrix.yuv, &row, format->pixels));
      row = lvds_row_at (&row, format->pixels, 32);
    }
    for (Light *light = lights; light < end; light++) {
      LVDS_UNROLL
      for (guint i = 0; i < 6; i++)
        light->v[i % 2][i / 2] =
            look_up (map->light, light->indices[i / 2] + i % 2);
      fit_light (light->v[0], map);
      fit_light (light->v[1], map);
    }
    for (Light *light = lights; light < end; light++, n -= 16, dest += 64) {
      Colors c;

      LVDS_UNROLL
      for (guint i = 0; i < 3; i++)
        c.v[i] = _mm256_or_si256 (light_to_sums (map, light->v[0][i]),
            _mm256_slli_epi32 (light_to_sums (map, light->v[1][i]), 16));
      store_bgrx (dest, c, load (thresholds));
    }
  }
  lvds_kernels_c.map_tones (dest, map, format, &row, thresholds, n);
}

/* n is a multiple of 8, here and below. */
KERNEL LVDS_INLINE void
shuffle_pixels (
    const LvdsConvertOp *op, guint8 *dest, const guint8 *src, gsize n)
{
  const gsize bytes = op->bytes;
  const __m256i index = load_halves (op->shuffle, op->shuffle);
  const __m256i padding = _mm256_set1_epi32 (op->padding);

  for (gsize x = 0; x < n; x += 8, dest += 8 * bytes) {
    __m256i pixels = _mm256_shuffle_epi8 (load (src + 4 * x), index);

    if (bytes == 4) {
      store (dest, _mm256_or_si256 (pixels, padding), FALSE);
      continue;
    }
    pixels = _mm256_permutevar8x32_epi32 (
        pixels, _mm256_setr_epi32 (0, 1, 2, 4, 5, 6, 0, 0));
    _mm_storeu_si128 ((__m128i *) dest, _mm256_castsi256_si128 (pixels));
    _mm_storel_epi64 (
        (__m128i *) (dest + 16), _mm256_extracti128_si256 (pixels, 1));
  }
}

KERNEL LVDS_INLINE void
shorten_pixels (LvdsConvertOp op, guint8 *dest, const guint8 *src,
    const guint8 *thresholds, gsize n)
{
  const __m256i byte = _mm256_set1_epi32 (0xff);
  __m256i pattern[3] = { 0 };

  for (guint i = 0; thresholds && i < 3; i++)
    pattern[i] = _mm256_and_si256 (byte,
        _mm256_srli_epi32 (load_halves (thresholds, thresholds), 16 - 8 * i));

  for (gsize x = 0; x < n; x += 8) {
    __m256i pixels = _mm256_set1_epi32 (op.padding & 0xffff);

    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      __m256i c = _mm256_and_si256 (
          byte, _mm256_srli_epi32 (load (src + 4 * x), 16 - 8 * i));
      __m256i top = _mm256_srlv_epi32 (
          c, _mm256_set1_epi32 (thresholds ? op.depth[i] : 8));

      c = _mm256_add_epi32 (_mm256_sub_epi32 (c, top), pattern[i]);
      c = _mm256_srlv_epi32 (c, _mm256_set1_epi32 (8 - op.depth[i]));
      pixels = _mm256_or_si256 (
          pixels, _mm256_sllv_epi32 (c, _mm256_set1_epi32 (op.shift[i])));
    }
    _mm_storeu_si128 ((__m128i *) (dest + 2 * x),
        _mm256_castsi256_si128 (
            swap_middle (_mm256_packus_epi32 (pixels, pixels))));
  }
}

KERNEL static void
convert (const LvdsConvertOp *op, guint8 *dest, const guint8 *src,
    const guint8 *thresholds, guint n)
{
  gsize done = op->shuffles || op->shorts ? n / 8 * 8 : 0;

  if (op->shuffles)
    shuffle_pixels (op, dest, src, done);
  else if (op->shorts)
    shorten_pixels (*op, dest, src, thresholds, done);
  lvds_kernels_c.convert (
      op, dest + done * op->bytes, src + 4 * done, thresholds, n - done);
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
  .block_size = 8,
  .resample = resample,
  .mix8 = mix8,
  .mix16 = mix16,
  .align16 = align16,
  .unpack10 = unpack10,
  .narrow = narrow,
  .map_tones = map_tones,
  .convert = convert,
  .fence = fence,
};
