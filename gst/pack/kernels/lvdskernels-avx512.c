/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* AVX-512 with VBMI. Pixels stay packed: a multishift fetches one field for
 * every byte of 16 words at once. Scaling is left to AVX2. */

#include "gst/pack/kernels/lvdskernels.h"

#include <immintrin.h>
#include <string.h>

#define KERNEL __attribute__ ((target ("avx512f,avx512bw,avx512vbmi")))
#define BLOCK 32
#define HIGH_BYTES 0xaaaaaaaaaaaaaaaaULL
/* Truth table of (a & b) | c. */
#define AND_OR 0xea

typedef struct
{
  __m512i v[2];
} Block;

typedef struct
{
  __m512i y_index, u_index, v_index, pixel_index[2];
  __m512i y, rv, gu, gv, bu, bias[3];
  __m512i thresholds;
  __m512i starts[LVDS_MAX_FIELDS], masks[LVDS_MAX_FIELDS], fixed;
  __m512i deal_index[2];
  gboolean dither, mirror;
} Plan;

KERNEL LVDS_INLINE __m512i
count_words (void)
{
  return _mm512_setr_epi32 (
      0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

KERNEL LVDS_INLINE void
plan_yuv (Plan *plan, const LvdsMatrix *m, LvdsPixels pixels)
{
  /* Word k holds the indices for pixels 2k and 2k + 1, in its high bytes. */
  __m512i k = count_words ();
  __m512i half = _mm512_mullo_epi32 (k, _mm512_set1_epi32 (0x01000100));
  __m512i even = _mm512_add_epi32 (half, half);

  plan->y_index = _mm512_add_epi32 (even, _mm512_set1_epi32 (0x01000000));
  plan->u_index = plan->v_index =
      pixels == LVDS_PIXELS_YUV444 ? plan->y_index : half;
  if (pixels >= LVDS_PIXELS_NV12) {
    __m512i odd = _mm512_add_epi32 (even, _mm512_set1_epi32 (0x01000100));

    plan->u_index = pixels == LVDS_PIXELS_NV12 ? even : odd;
    plan->v_index = pixels == LVDS_PIXELS_NV12 ? odd : even;
  }

  /* Packing leaves eight blues and eight greens in each 16 bytes of one vector,
   * and the reds in another. */
  __m512i blue =
      _mm512_add_epi32 (k, _mm512_and_si512 (k, _mm512_set1_epi32 (8)));
  plan->pixel_index[0] =
      _mm512_add_epi32 (_mm512_mullo_epi32 (blue, _mm512_set1_epi32 (0x010101)),
          _mm512_set1_epi32 (0x400800));
  plan->pixel_index[1] =
      _mm512_add_epi32 (plan->pixel_index[0], _mm512_set1_epi32 (0x202020));

  plan->y = _mm512_set1_epi16 (m->y);
  plan->rv = _mm512_set1_epi16 (m->rv);
  plan->gu = _mm512_set1_epi16 (m->gu);
  plan->gv = _mm512_set1_epi16 (m->gv);
  plan->bu = _mm512_set1_epi16 (m->bu);
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    plan->bias[i] = _mm512_set1_epi16 (m->bias[i]);
}

KERNEL LVDS_INLINE void
plan_bits (Plan *plan, const LvdsBitMap *map, const guint8 offsets[3])
{
  gint fixed;

  LVDS_UNROLL
  for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
    guint64 starts = 0;
    guint32 masks = 0;

    LVDS_UNROLL
    for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
      const LvdsField *field = &map->fields[byte][i];
      gint color = lvds_field_color (map->lanes, byte, i);

      if (color >= 0) {
        starts |= (guint64) ((8 * offsets[color] - field->shift) & 63)
            << 8 * byte;
        masks |= (guint32) field->mask << 8 * byte;
      }
    }
    /* The second pixel of each 64 bits starts at bit 32. */
    plan->starts[i] = _mm512_set1_epi64 (starts | (starts + 0x20202020) << 32);
    plan->masks[i] = _mm512_set1_epi32 (masks);
  }
  memcpy (&fixed, map->fixed, sizeof fixed);
  plan->fixed = _mm512_set1_epi32 (fixed);
}

KERNEL LVDS_INLINE void
plan_deal (Plan *plan, const guint8 order[4], LvdsDeal deal)
{
  __m512i k = count_words ();
  __m512i four = _mm512_andnot_si512 (_mm512_set1_epi32 (3), k);
  gint from[4], next = 0;

  LVDS_UNROLL
  for (guint i = 0; i < 4; i++)
    from[i] =
        deal == LVDS_DEAL_MERGE ? order[i] / 2 * 16 + order[i] % 2 : order[i];
  __m512i within = _mm512_setr4_epi32 (from[0], from[1], from[2], from[3]);

  switch (deal) {
    case LVDS_DEAL_LINE:
      k = _mm512_add_epi32 (four, within);
      break;
    case LVDS_DEAL_MERGE:
      k = _mm512_add_epi32 (_mm512_srli_epi32 (four, 1), within);
      next = 8;
      break;
    case LVDS_DEAL_SPLIT2:
      k = _mm512_slli_epi32 (k, 1);
      next = 1;
      break;
    case LVDS_DEAL_SPLIT4:
      /* Two ports to a vector. Indices wrap at 32. */
      k = _mm512_add_epi32 (_mm512_slli_epi32 (k, 2), _mm512_srli_epi32 (k, 3));
      next = 2;
      break;
  }
  plan->deal_index[0] = k;
  plan->deal_index[1] = _mm512_add_epi32 (k, _mm512_set1_epi32 (next));
}

/* Samples into the high bytes of 32 halfwords. */
KERNEL LVDS_INLINE __m512i
widen (const guint8 *src, gboolean half, __m512i index)
{
  __m512i bytes = half
      ? _mm512_castsi128_si512 (_mm_loadu_si128 ((const __m128i *) src))
      : _mm512_castsi256_si512 (_mm256_loadu_si256 ((const __m256i *) src));

  return _mm512_maskz_permutexvar_epi8 (HIGH_BYTES, index, bytes);
}

KERNEL LVDS_INLINE __m512i
to_levels (__m512i luma, __m512i chroma)
{
  return _mm512_srai_epi16 (_mm512_add_epi16 (luma, chroma), LVDS_MATRIX_BITS);
}

KERNEL LVDS_INLINE Block
load_yuv (const Plan *plan, const LvdsRow *row, LvdsPixels pixels)
{
  gboolean half = pixels == LVDS_PIXELS_YUV422;
  __m512i y =
      _mm512_mulhi_epu16 (widen (row->data[0], FALSE, plan->y_index), plan->y);
  __m512i u = widen (row->data[1], half, plan->u_index);
  __m512i v = widen (
      row->data[pixels >= LVDS_PIXELS_NV12 ? 1 : 2], half, plan->v_index);

  __m512i r = to_levels (
      y, _mm512_add_epi16 (plan->bias[0], _mm512_mulhi_epu16 (v, plan->rv)));
  __m512i g = to_levels (y,
      _mm512_sub_epi16 (
          _mm512_sub_epi16 (plan->bias[1], _mm512_mulhi_epu16 (u, plan->gu)),
          _mm512_mulhi_epu16 (v, plan->gv)));
  __m512i b = to_levels (
      y, _mm512_add_epi16 (plan->bias[2], _mm512_mulhi_epu16 (u, plan->bu)));

  __m512i bg = _mm512_packus_epi16 (b, g), rr = _mm512_packus_epi16 (r, r);
  return (Block){ { _mm512_permutex2var_epi8 (bg, plan->pixel_index[0], rr),
      _mm512_permutex2var_epi8 (bg, plan->pixel_index[1], rr) } };
}

KERNEL LVDS_INLINE __m512i
mirror (__m512i words)
{
  __m512i low =
      _mm512_setr4_epi32 (0x60204000, 0x70305010, 0x68284808, 0x78385818);
  __m512i high = _mm512_setr4_epi32 (0x06020400, 0x07030501, 0, 0);

  return _mm512_or_si512 (_mm512_shuffle_epi8 (low, words),
      _mm512_shuffle_epi8 (high,
          _mm512_and_si512 (
              _mm512_srli_epi16 (words, 4), _mm512_set1_epi8 (7))));
}

KERNEL LVDS_INLINE __m512i
map_bits (const Plan *plan, __m512i pixels)
{
  __m512i words = plan->fixed;

  if (G_UNLIKELY (plan->dither)) {
    __m512i top =
        _mm512_and_si512 (_mm512_srli_epi16 (pixels, 6), _mm512_set1_epi8 (3));

    pixels = _mm512_add_epi8 (_mm512_sub_epi8 (pixels, top), plan->thresholds);
  }
  LVDS_UNROLL
  for (guint i = 0; i < LVDS_MAX_FIELDS; i++)
    words = _mm512_ternarylogic_epi32 (
        _mm512_multishift_epi64_epi8 (plan->starts[i], pixels), plan->masks[i],
        words, AND_OR);
  return G_UNLIKELY (plan->mirror) ? mirror (words) : words;
}

KERNEL LVDS_INLINE Block
make_words (const Plan *plan, const LvdsRow *src, LvdsPixels pixels, gsize x)
{
  LvdsRow row = lvds_row_at (src, pixels, x);
  Block block = pixels == LVDS_PIXELS_RGB32
      ? (Block){ { _mm512_loadu_si512 (row.data[0]),
            _mm512_loadu_si512 (row.data[0] + 64) } }
      : load_yuv (plan, &row, pixels);

  return (
      Block){ { map_bits (plan, block.v[0]), map_bits (plan, block.v[1]) } };
}

KERNEL LVDS_INLINE void
store (guint8 *dest, __m512i words, gboolean stream)
{
  if (stream)
    _mm512_stream_si512 ((__m512i *) dest, words);
  else
    _mm512_storeu_si512 (dest, words);
}

KERNEL LVDS_INLINE void
store_half (guint8 *dest, __m256i words, gboolean stream)
{
  if (stream)
    _mm256_stream_si256 ((__m256i *) dest, words);
  else
    _mm256_storeu_si256 ((__m256i *) dest, words);
}

KERNEL LVDS_INLINE void
pack_block (const Plan *plan, const LvdsSpan *span, LvdsPixels pixels,
    LvdsDeal deal, gsize x, gboolean stream)
{
  Block a = make_words (plan, &span->src[0], pixels, x);
  Block b =
      deal == LVDS_DEAL_MERGE ? make_words (plan, &span->src[1], pixels, x) : a;
  guint8 *const *dest = span->dest;
  gsize at = x * lvds_deal_step (deal);

  LVDS_UNROLL
  for (gsize i = 0; i < 2; i++) {
    __m512i split =
        _mm512_permutex2var_epi32 (a.v[0], plan->deal_index[i], a.v[1]);

    switch (deal) {
      case LVDS_DEAL_LINE:
        store (dest[0] + at + 64 * i,
            _mm512_permutexvar_epi32 (plan->deal_index[0], a.v[i]), stream);
        break;
      case LVDS_DEAL_MERGE:
        LVDS_UNROLL
        for (gsize j = 0; j < 2; j++)
          store (dest[0] + at + 128 * i + 64 * j,
              _mm512_permutex2var_epi32 (a.v[i], plan->deal_index[j], b.v[i]),
              stream);
        break;
      case LVDS_DEAL_SPLIT2:
        store (dest[i] + at, split, stream);
        break;
      case LVDS_DEAL_SPLIT4:
        store_half (dest[2 * i] + at, _mm512_castsi512_si256 (split), stream);
        store_half (
            dest[2 * i + 1] + at, _mm512_extracti64x4_epi64 (split, 1), stream);
        break;
    }
  }
}

KERNEL LVDS_INLINE void
make_plan (Plan *plan, const LvdsPackOp *op, const LvdsSpan *span,
    LvdsPixels pixels, LvdsDeal deal)
{
  static const guint8 bgrx[3] = { 2, 1, 0 };

  plan->dither = op->dither;
  plan->mirror = op->bits.mirror;
  plan->thresholds = _mm512_set1_epi64 (
      (span->thresholds[0] | (guint64) span->thresholds[1] << 32) * 0x01010101);
  if (pixels != LVDS_PIXELS_RGB32)
    plan_yuv (plan, &op->format.matrix, pixels);
  plan_bits (
      plan, &op->bits, pixels == LVDS_PIXELS_RGB32 ? op->format.offsets : bgrx);
  plan_deal (plan, op->order, deal);
}

#define store_size(deal) ((deal) == LVDS_DEAL_SPLIT4 ? 32 : 64)
#include "gst/pack/kernels/lvdskernels-avx.h"

static gboolean
supported (void)
{
  return __builtin_cpu_supports ("avx2") &&
      __builtin_cpu_supports ("avx512bw") &&
      __builtin_cpu_supports ("avx512vbmi");
}

const LvdsKernels lvds_kernels_avx512 = {
  .name = "avx512",
  .fallback = &lvds_kernels_avx2,
  .supported = supported,
  .pack = pack,
};
