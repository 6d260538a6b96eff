/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* AVX-512 with VBMI. Pixels stay packed: a multishift fetches one field for
 * every byte of 16 words at once. */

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

/* Red, green and blue of 32 pixels, as the matrix gives them. */
typedef struct
{
  __m512i v[3];
} Sums;

typedef struct
{
  __m512i sample_index[3], pixel_index[2];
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
plan_yuv (Plan *plan, const LvdsRowFormat *format, LvdsPixels pixels)
{
  const LvdsMatrix *m = &format->matrix;
  __m512i k = count_words ();

  /* Word k holds the indices for pixels 2k and 2k + 1, in its high bytes. */
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    guint pair = lvds_pixels_pair_size (pixels, lvds_pixels_array (pixels, i));
    guint second = i > 0 && lvds_pixels_share_chroma (pixels) ? 0 : pair / 2;

    plan->sample_index[i] = _mm512_add_epi32 (
        _mm512_mullo_epi32 (k, _mm512_set1_epi32 (pair * 0x01000100)),
        _mm512_set1_epi32 (format->offsets[i] * 0x01000100 + (second << 24)));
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

/* A component's samples, into the high bytes of 32 halfwords. */
KERNEL LVDS_INLINE __m512i
widen (const Plan *plan, const LvdsRow *row, LvdsPixels pixels, guint component)
{
  guint array = lvds_pixels_array (pixels, component);
  gsize size = BLOCK / 2 * lvds_pixels_pair_size (pixels, array);
  gconstpointer src = row->data[array];
  __m512i bytes = size == 16 ? _mm512_castsi128_si512 (_mm_loadu_si128 (src))
      : size == 32           ? _mm512_castsi256_si512 (_mm256_loadu_si256 (src))
                             : _mm512_loadu_si512 (src);

  return _mm512_maskz_permutexvar_epi8 (
      HIGH_BYTES, plan->sample_index[component], bytes);
}

/* y is already multiplied by its factor. */
KERNEL LVDS_INLINE Sums
yuv_to_sums (const Plan *plan, __m512i y, __m512i u, __m512i v)
{
  __m512i r =
      _mm512_add_epi16 (plan->bias[0], _mm512_mulhi_epu16 (v, plan->rv));
  __m512i g = _mm512_sub_epi16 (
      _mm512_sub_epi16 (plan->bias[1], _mm512_mulhi_epu16 (u, plan->gu)),
      _mm512_mulhi_epu16 (v, plan->gv));
  __m512i b =
      _mm512_add_epi16 (plan->bias[2], _mm512_mulhi_epu16 (u, plan->bu));

  return (Sums){ { _mm512_add_epi16 (y, r), _mm512_add_epi16 (y, g),
      _mm512_add_epi16 (y, b) } };
}

KERNEL LVDS_INLINE Block
sums_to_rgb (const Plan *plan, Sums sums)
{
  __m512i r = _mm512_srai_epi16 (sums.v[LVDS_RED], LVDS_MATRIX_BITS);
  __m512i g = _mm512_srai_epi16 (sums.v[LVDS_GREEN], LVDS_MATRIX_BITS);
  __m512i b = _mm512_srai_epi16 (sums.v[LVDS_BLUE], LVDS_MATRIX_BITS);

  __m512i bg = _mm512_packus_epi16 (b, g), rr = _mm512_packus_epi16 (r, r);
  return (Block){ { _mm512_permutex2var_epi8 (bg, plan->pixel_index[0], rr),
      _mm512_permutex2var_epi8 (bg, plan->pixel_index[1], rr) } };
}

KERNEL LVDS_INLINE Block
load_yuv (const Plan *plan, const LvdsRow *row, LvdsPixels pixels)
{
  return sums_to_rgb (plan,
      yuv_to_sums (plan,
          _mm512_mulhi_epu16 (widen (plan, row, pixels, 0), plan->y),
          widen (plan, row, pixels, 1), widen (plan, row, pixels, 2)));
}

KERNEL LVDS_INLINE Block
load_rgb (const Plan *plan, const guint8 *src, LvdsPixels pixels)
{
  if (pixels == LVDS_PIXELS_RGB32)
    return (
        Block){ { _mm512_loadu_si512 (src), _mm512_loadu_si512 (src + 64) } };
  return (Block){ { _mm512_permutexvar_epi8 (
                        plan->pixel_index[0], _mm512_loadu_si512 (src)),
      _mm512_permutexvar_epi8 (
          plan->pixel_index[1], _mm512_loadu_si512 (src + 32)) } };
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
  Block block = lvds_pixels_are_rgb (pixels)
      ? load_rgb (plan, row.data[0], pixels)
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
  if (pixels == LVDS_PIXELS_RGB24) {
    plan->pixel_index[0] = _mm512_add_epi32 (
        _mm512_mullo_epi32 (count_words (), _mm512_set1_epi32 (0x030303)),
        _mm512_set1_epi32 (0x020100));
    plan->pixel_index[1] =
        _mm512_add_epi8 (plan->pixel_index[0], _mm512_set1_epi8 (16));
  } else if (pixels != LVDS_PIXELS_RGB32) {
    plan_yuv (plan, &op->format, pixels);
  }
  plan_bits (plan, &op->bits,
      lvds_pixels_are_rgb (pixels) ? op->format.offsets : bgrx);
  plan_deal (plan, op->order, deal);
}

#define store_size(deal) ((deal) == LVDS_DEAL_SPLIT4 ? 32 : 64)
#include "gst/pack/kernels/lvdskernels-avx.h"

/* The rounded, weighted sum of each pair of bytes, in 16 bits. */
KERNEL LVDS_INLINE __m512i
mix_pairs (__m512i pairs, __m512i weights)
{
  return _mm512_mulhrs_epi16 (_mm512_maddubs_epi16 (pairs, weights),
      _mm512_set1_epi16 (1 << (15 - LVDS_WEIGHT_BITS)));
}

/* The same for 16 bits. The multiplication is signed, hence the 32768. */
KERNEL LVDS_INLINE __m512i
mix_deep_pairs (const LvdsGather *gather, __m512i pairs, __m512i weights)
{
  pairs = _mm512_mullo_epi16 (pairs, _mm512_set1_epi16 (1 << gather->shift));
  pairs = _mm512_and_si512 (pairs, _mm512_set1_epi16 (gather->mask));
  pairs = _mm512_xor_si512 (pairs, _mm512_set1_epi16 (G_MININT16));
  return _mm512_srai_epi32 (
      _mm512_add_epi32 (_mm512_madd_epi16 (pairs, weights),
          _mm512_set1_epi32 (32768 * LVDS_WEIGHT_ONE + LVDS_WEIGHT_ONE / 2)),
      LVDS_WEIGHT_BITS);
}

KERNEL LVDS_INLINE void
resample_blocks (LvdsResampler r, guint8 *dest, const guint8 *src,
    gboolean wide, gboolean deep)
{
  for (gsize block = 0; block < r.n_blocks; block += 2) {
    __m512i sums[2];

    LVDS_UNROLL
    for (gsize i = 0; i < 2; i++) {
      const guint8 *window = src + r.bases[block + i];
      __m512i index = _mm512_load_si512 (r.indices + 64 * (block + i));
      __m512i weights = _mm512_load_si512 (r.weights + 64 * (block + i));
      __m512i pairs = wide
          ? _mm512_permutex2var_epi8 (_mm512_loadu_si512 (window), index,
                _mm512_loadu_si512 (window + 64))
          : _mm512_permutexvar_epi8 (index, _mm512_loadu_si512 (window));

      sums[i] = deep ? mix_deep_pairs (&r.gather, pairs, weights)
                     : mix_pairs (pairs, weights);
      __builtin_prefetch (window + LVDS_AHEAD);
    }
    _mm512_storeu_si512 (dest + 32 * block,
        _mm512_permutexvar_epi64 (_mm512_setr_epi64 (0, 2, 4, 6, 1, 3, 5, 7),
            deep ? _mm512_packus_epi32 (sums[0], sums[1])
                 : _mm512_packus_epi16 (sums[0], sums[1])));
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
  __m512i weights =
      _mm512_set1_epi16 (weight << 8 | (LVDS_WEIGHT_ONE - weight));

  if (n < 64) {
    lvds_kernels_avx2.mix8 (dest, a, b, weight, n);
    return;
  }

  for (gsize i = 0; i < n; i += 64) {
    gsize x = MIN (i, n - 64);
    __m512i p = _mm512_loadu_si512 (a + x), q = _mm512_loadu_si512 (b + x);

    __builtin_prefetch (a + x + LVDS_AHEAD);
    __builtin_prefetch (b + x + LVDS_AHEAD);
    _mm512_storeu_si512 (dest + x,
        _mm512_packus_epi16 (mix_pairs (_mm512_unpacklo_epi8 (p, q), weights),
            mix_pairs (_mm512_unpackhi_epi8 (p, q), weights)));
  }
}

/* Of deep rows these kernels take NV12's layout, which is what decoders give.
 */
static gboolean
takes_deep (const LvdsRowFormat *format)
{
  return format->pixels == LVDS_PIXELS_NV12 && format->matrix.yuv;
}

KERNEL LVDS_INLINE Sums
load_deep (const Plan *plan, const LvdsRow *row)
{
  const __m512i u_index =
      _mm512_setr4_epi32 (0x01000100, 0x05040504, 0x09080908, 0x0d0c0d0c);
  const __m512i v_index = _mm512_add_epi8 (u_index, _mm512_set1_epi8 (2));
  __m512i pairs = _mm512_loadu_si512 (row->data[1]);

  return yuv_to_sums (plan,
      _mm512_mulhi_epu16 (_mm512_loadu_si512 (row->data[0]), plan->y),
      _mm512_shuffle_epi8 (pairs, u_index),
      _mm512_shuffle_epi8 (pairs, v_index));
}

KERNEL LVDS_INLINE void
store_bgrx (const Plan *plan, guint8 *dest, Sums sums,
    const guint16 thresholds[LVDS_PATTERN_SIZE])
{
  const __m512i pattern = _mm512_broadcast_i64x4 (
      _mm256_loadu_si256 ((const __m256i *) thresholds));

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    sums.v[i] = _mm512_add_epi16 (sums.v[i], pattern);

  Block block = sums_to_rgb (plan, sums);
  LVDS_UNROLL
  for (gsize i = 0; i < 2; i++)
    store (dest + 64 * i,
        _mm512_or_si512 (block.v[i], _mm512_set1_epi32 (0xff000000)), FALSE);
}

KERNEL static void
narrow (guint8 *restrict dest, const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  const gboolean takes = takes_deep (format);
  LvdsRow rest = *row;
  Plan plan;

  plan_yuv (&plan, format, LVDS_PIXELS_NV12);
  for (; takes && n >= BLOCK; n -= BLOCK, dest += 4 * BLOCK) {
    store_bgrx (&plan, dest, load_deep (&plan, &rest), thresholds);
    rest = lvds_row_at (&rest, LVDS_PIXELS_NV12, 2 * BLOCK);
  }
  lvds_kernels_avx2.narrow (dest, format,
      &(LvdsRow){ { rest.data[0], rest.data[1], rest.data[2] } }, thresholds,
      n);
}

/* 32 pixels on their way through a tone map. The even ones' light is first. */
typedef struct
{
  guint16 indices[3][BLOCK];
  __m512 v[2][3];
} Light;

KERNEL LVDS_INLINE void
store_indices (Light *light, Sums sums)
{
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    __m512i signal =
        _mm512_min_epi16 (_mm512_max_epi16 (sums.v[i], _mm512_setzero_si512 ()),
            _mm512_set1_epi16 (LVDS_MAX_SIGNAL));

    _mm512_storeu_si512 (light->indices[i], _mm512_srli_epi16 (signal, 1));
  }
}

/* Single loads are faster than a gather. */
KERNEL LVDS_INLINE __m512
look_up (const gfloat *table, const guint16 *indices)
{
#define AT(i) _mm512_set1_ps (table[indices[2 * (gsize) (i)]])
#define TWO(i) _mm512_mask_blend_ps (0xaaaa, AT (i), AT ((i) + 1))
#define FOUR(i) _mm512_mask_blend_ps (0xcccc, TWO (i), TWO ((i) + 2))
#define EIGHT(i) _mm512_mask_blend_ps (0xf0f0, FOUR (i), FOUR ((i) + 4))
  return _mm512_mask_blend_ps (0xff00, EIGHT (0), EIGHT (8));
#undef EIGHT
#undef FOUR
#undef TWO
#undef AT
}

/* The octaves repeat, so the exponent's fourth bit does not matter. */
KERNEL LVDS_INLINE __m512
pick_by_octave (const gfloat terms[LVDS_N_OCTAVES], __m512 x)
{
  return _mm512_permutexvar_ps (_mm512_srli_epi32 (_mm512_castps_si512 (x), 23),
      _mm512_castpd_ps (
          _mm512_broadcast_f64x4 (_mm256_castps_pd (_mm256_loadu_ps (terms)))));
}

typedef __m512 Floats;
typedef __m512i Ints;
#define max_floats _mm512_max_ps
#define min_floats _mm512_min_ps
#define round_down _mm512_cvttps_epi32
#include "gst/pack/kernels/lvdskernels-light.h"

/* In three loops, for the same reason as AVX2's. */
KERNEL static void
map_tones (guint8 *restrict dest, const LvdsToneMap *map,
    const LvdsRowFormat *format, const LvdsRow *whole,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  LvdsRow row = *whole;
  Light lights[8];
  Plan plan;

  plan_yuv (&plan, format, LVDS_PIXELS_NV12);
  while (takes_deep (format) && n >= BLOCK) {
    const Light *end = lights + MIN (n / BLOCK, G_N_ELEMENTS (lights));

    for (Light *light = lights; light < end; light++) {
      store_indices (light, load_deep (&plan, &row));
      row = lvds_row_at (&row, LVDS_PIXELS_NV12, 2 * BLOCK);
    }
    for (Light *light = lights; light < end; light++) {
      LVDS_UNROLL
      for (guint i = 0; i < 6; i++)
        light->v[i % 2][i / 2] =
            look_up (map->light, light->indices[i / 2] + i % 2);
      fit_light (light->v[0], map);
      fit_light (light->v[1], map);
    }
    for (Light *light = lights; light < end;
         light++, n -= BLOCK, dest += 4 * BLOCK) {
      Sums sums;

      LVDS_UNROLL
      for (guint i = 0; i < 3; i++)
        sums.v[i] = _mm512_or_si512 (light_to_sums (map, light->v[0][i]),
            _mm512_slli_epi32 (light_to_sums (map, light->v[1][i]), 16));
      store_bgrx (&plan, dest, sums, thresholds);
    }
  }
  lvds_kernels_avx2.map_tones (dest, map, format, &row, thresholds, n);
}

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
  .block_size = 32,
  .resample = resample,
  .mix8 = mix8,
  .narrow = narrow,
  .map_tones = map_tones,
};
