/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* NEON for AArch64, where every processor has it. Pixels are loaded as a vector
 * for each colour, which makes a vector for each lane. */

#include "gst/pack/kernels/lvdskernels.h"

/* clang-tidy reads this file on other architectures too. */
#ifdef __aarch64__

#include <arm_neon.h>

#define BLOCK 16

/* LvdsPixels, with a loop for each order of RGB. */
typedef enum
{
  BGRX,
  RGBX,
  XRGB,
  XBGR,
  YUV444,
  YUV422,
  NV12,
  NV21,
} Kind;

typedef struct
{
  int16x8_t factors; /* y, rv, gu, gv, bu */
  int16x8_t bias[3];
  uint8x16_t thresholds;
  uint8x16_t places; /* from the order of loading to that of storing */
  uint8x16_t merge_order;
  int8x16_t shifts[LVDS_WORD_SIZE][LVDS_MAX_FIELDS];
  uint8x16_t masks[LVDS_WORD_SIZE][LVDS_MAX_FIELDS];
  uint8x16_t fixed;
  gboolean dither, mirror;
} Plan;

/* Where pixels share chroma, the even ones are loaded first, then the odd. */
LVDS_INLINE gboolean
loads_unzipped (Kind kind)
{
  return kind >= YUV422;
}

LVDS_INLINE uint8x16_t
repeat_four (const guint8 bytes[4])
{
  return vreinterpretq_u8_u32 (vdupq_n_u32 (
      bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (guint32) bytes[3] << 24));
}

LVDS_INLINE void
plan_order (Plan *plan, const LvdsPackOp *op, const LvdsSpan *span, Kind kind,
    LvdsDeal deal)
{
  const uint8x16_t count = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14,
    15 };
  const uint8x16_t twos = { 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13,
    15 };
  const uint8x16_t fours = { 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11,
    15 };
  const uint8x16_t zipped = { 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7,
    15 };
  uint8x16_t order = repeat_four (op->order);
  uint8x16_t even = vdupq_n_u8 (span->thresholds[0]);
  uint8x16_t odd = vdupq_n_u8 (span->thresholds[1]);

  plan->places = deal == LVDS_DEAL_LINE ? (count & 12) + order
      : deal == LVDS_DEAL_SPLIT2        ? twos
      : deal == LVDS_DEAL_SPLIT4        ? fours
                                        : count;
  plan->merge_order = vqtbl1q_u8 (order, count >> 2) * 4 + (count & 3);
  plan->thresholds = vzip1q_u8 (even, odd);
  if (loads_unzipped (kind)) {
    plan->places = vqtbl1q_u8 (zipped, plan->places);
    plan->thresholds = vcombine_u8 (vget_low_u8 (even), vget_low_u8 (odd));
  }
}

LVDS_INLINE void
make_plan (Plan *plan, const LvdsPackOp *op, gboolean lanes)
{
  const LvdsMatrix *m = &op->format.matrix;

  plan->factors = (int16x8_t){ m->y, m->rv, m->gu, m->gv, m->bu };
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    plan->bias[i] = vdupq_n_s16 (m->bias[i]);

  LVDS_UNROLL
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
      plan->shifts[byte][i] = vdupq_n_s8 (op->bits.fields[byte][i].shift);
      plan->masks[byte][i] = vdupq_n_u8 (op->bits.fields[byte][i].mask);
    }
  }
  plan->fixed = vdupq_n_u8 (op->bits.fixed[lvds_fixed_byte (lanes)]);
  plan->dither = op->dither;
  plan->mirror = lanes && op->bits.mirror;
}

/* Shifts by 7 and not 8, because vqdmulh doubles its product. */
LVDS_INLINE int16x8_t
widen (uint8x8_t samples)
{
  return vreinterpretq_s16_u16 (vshll_n_u8 (samples, 7));
}

LVDS_INLINE int16x8x3_t
chroma_terms (const Plan *plan, uint8x8_t u8, uint8x8_t v8)
{
  int16x8_t u = widen (u8), v = widen (v8), f = plan->factors;

  return (int16x8x3_t){ { plan->bias[0] + vqdmulhq_laneq_s16 (v, f, 1),
      plan->bias[1] - vqdmulhq_laneq_s16 (u, f, 2) -
          vqdmulhq_laneq_s16 (v, f, 3),
      plan->bias[2] + vqdmulhq_laneq_s16 (u, f, 4) } };
}

LVDS_INLINE uint8x16x3_t
load_yuv (const Plan *plan, const LvdsRow *row, Kind kind, gsize x)
{
  const guint8 *const *d = row->data;
  int16x8x3_t chroma[2];
  uint8x16x3_t colors;
  uint8x8x2_t y;

  if (kind == YUV444) {
    y = vld1_u8_x2 (d[0] + x);
    chroma[0] = chroma_terms (plan, vld1_u8 (d[1] + x), vld1_u8 (d[2] + x));
    chroma[1] =
        chroma_terms (plan, vld1_u8 (d[1] + x + 8), vld1_u8 (d[2] + x + 8));
  } else {
    uint8x8x2_t uv = kind == YUV422
        ? (uint8x8x2_t){ { vld1_u8 (d[1] + x / 2), vld1_u8 (d[2] + x / 2) } }
        : vld2_u8 (d[1] + x);

    y = vld2_u8 (d[0] + x);
    chroma[0] = chroma[1] =
        chroma_terms (plan, uv.val[kind == NV21], uv.val[kind != NV21]);
  }

  int16x8_t low = vqdmulhq_laneq_s16 (widen (y.val[0]), plan->factors, 0);
  int16x8_t high = vqdmulhq_laneq_s16 (widen (y.val[1]), plan->factors, 0);
  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    colors.val[i] = vqshrun_high_n_s16 (
        vqshrun_n_s16 (low + chroma[0].val[i], LVDS_MATRIX_BITS),
        high + chroma[1].val[i], LVDS_MATRIX_BITS);
  return colors;
}

LVDS_INLINE uint8x16x3_t
load_rgb (const guint8 *src, Kind kind)
{
  uint8x16x4_t bytes = vld4q_u8 (src);
  guint green = kind == BGRX || kind == RGBX ? 1 : 2;
  guint red = kind == BGRX || kind == XBGR ? green + 1 : green - 1;

  return (uint8x16x3_t){ { bytes.val[red], bytes.val[green],
      bytes.val[2 * green - red] } };
}

/* 16 words, in the order of storing. */
LVDS_INLINE uint8x16x4_t
make_words (
    const Plan *plan, const LvdsRow *row, Kind kind, gboolean lanes, gsize x)
{
  uint8x16x3_t c = kind < YUV444 ? load_rgb (row->data[0] + 4 * x, kind)
                                 : load_yuv (plan, row, kind, x);
  uint8x16_t b[LVDS_WORD_SIZE];

  if (G_UNLIKELY (plan->dither)) {
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++)
      c.val[i] += plan->thresholds - (c.val[i] >> 6);
  }

  LVDS_UNROLL
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    b[byte] = byte == lvds_fixed_byte (lanes) ? plan->fixed : vdupq_n_u8 (0);
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_MAX_FIELDS; i++) {
      gint color = lvds_field_color (lanes, byte, i);

      if (color < 0)
        continue;
      uint8x16_t moved = vshlq_u8 (
          vqtbl1q_u8 (c.val[color], plan->places), plan->shifts[byte][i]);
      b[byte] = i == 0 && byte != lvds_fixed_byte (lanes)
          ? moved & plan->masks[byte][i]
          : vbslq_u8 (plan->masks[byte][i], moved, b[byte]);
    }
  }

  if (G_UNLIKELY (plan->mirror)) {
    LVDS_UNROLL
    for (guint i = 0; i < LVDS_WORD_SIZE; i++)
      b[i] = vrbitq_u8 (b[i]) >> 1;
  }

  uint8x16_t p[2] = { vzip1q_u8 (b[0], b[2]), vzip2q_u8 (b[0], b[2]) };
  uint8x16_t q[2] = { vzip1q_u8 (b[1], b[3]), vzip2q_u8 (b[1], b[3]) };
  return (uint8x16x4_t){ { vzip1q_u8 (p[0], q[0]), vzip2q_u8 (p[0], q[0]),
      vzip1q_u8 (p[1], q[1]), vzip2q_u8 (p[1], q[1]) } };
}

LVDS_INLINE void
store_merged (guint8 *dest, const Plan *plan, uint8x16_t a, uint8x16_t b)
{
  uint64x2_t p = vreinterpretq_u64_u8 (a), q = vreinterpretq_u64_u8 (b);

  vst1q_u8 (dest,
      vqtbl1q_u8 (vreinterpretq_u8_u64 (vzip1q_u64 (p, q)), plan->merge_order));
  vst1q_u8 (dest + 16,
      vqtbl1q_u8 (vreinterpretq_u8_u64 (vzip2q_u64 (p, q)), plan->merge_order));
}

LVDS_INLINE guint
pack_blocks (const LvdsPackOp *op, LvdsSpan span, Kind kind, LvdsDeal deal,
    gboolean lanes)
{
  gsize n = span.n_pixels / 4 * 4, per_dest = 4 / lvds_deal_n_dests (deal);
  Plan plan;

  make_plan (&plan, op, lanes);
  plan_order (&plan, op, &span, kind, deal);

  for (gsize due = 0; due < n; due += BLOCK) {
    gsize x = lvds_block_start (due, BLOCK, n), at = x * lvds_deal_step (deal);
    uint8x16x4_t a = make_words (&plan, &span.src[0], kind, lanes, x);
    uint8x16x4_t b = deal == LVDS_DEAL_MERGE
        ? make_words (&plan, &span.src[1], kind, lanes, x)
        : a;

    LVDS_UNROLL
    for (gsize i = 0; i < 4; i++) {
      if (deal == LVDS_DEAL_MERGE)
        store_merged (span.dest[0] + at + 32 * i, &plan, a.val[i], b.val[i]);
      else
        vst1q_u8 (span.dest[i / per_dest] + at + 16 * (i % per_dest), a.val[i]);
    }
  }
  return n;
}

/* Pixels for an encoder are never split. */
LVDS_INLINE guint
pack_kind (const LvdsPackOp *op, const LvdsSpan *span, Kind kind)
{
  gboolean lanes = op->bits.lanes;

  switch (op->deal) {
    case LVDS_DEAL_LINE:
      return lanes ? pack_blocks (op, *span, kind, LVDS_DEAL_LINE, TRUE)
                   : pack_blocks (op, *span, kind, LVDS_DEAL_LINE, FALSE);
    case LVDS_DEAL_MERGE:
      return lanes ? pack_blocks (op, *span, kind, LVDS_DEAL_MERGE, TRUE)
                   : pack_blocks (op, *span, kind, LVDS_DEAL_MERGE, FALSE);
    case LVDS_DEAL_SPLIT2:
      return lanes ? pack_blocks (op, *span, kind, LVDS_DEAL_SPLIT2, TRUE) : 0;
    default:
      return lanes ? pack_blocks (op, *span, kind, LVDS_DEAL_SPLIT4, TRUE) : 0;
  }
}

static guint
pack (const LvdsPackOp *op, const LvdsSpan *span)
{
  if (span->n_pixels < BLOCK)
    return 0;

  switch (op->format.pixels) {
    case LVDS_PIXELS_YUV444:
      return pack_kind (op, span, YUV444);
    case LVDS_PIXELS_YUV422:
      return pack_kind (op, span, YUV422);
    case LVDS_PIXELS_NV12:
      return pack_kind (op, span, NV12);
    case LVDS_PIXELS_NV21:
      return pack_kind (op, span, NV21);
    case LVDS_PIXELS_RGB32:
      break;
  }

  switch (op->format.offsets[LVDS_RED]) {
    case 0:
      return pack_kind (op, span, RGBX);
    case 1:
      return pack_kind (op, span, XRGB);
    case 2:
      return pack_kind (op, span, BGRX);
    default:
      return pack_kind (op, span, XBGR);
  }
}

LVDS_INLINE uint8x8_t
mix_pairs (uint8x16_t pairs, uint8x16_t weights)
{
  return vrshrn_n_u16 (
      vpaddq_u16 (vmull_u8 (vget_low_u8 (pairs), vget_low_u8 (weights)),
          vmull_high_u8 (pairs, weights)),
      LVDS_WEIGHT_BITS);
}

LVDS_INLINE uint8x8_t
mix_deep_pairs (const LvdsResampler *r, uint8x16_t pairs, uint8x16_t weights)
{
  uint16x8_t p =
      vshlq_u16 (vreinterpretq_u16_u8 (pairs), vdupq_n_s16 (r->shift)) &
      vdupq_n_u16 (r->mask);
  uint16x8_t w = vreinterpretq_u16_u8 (weights);

  return vreinterpret_u8_u16 (
      vrshrn_n_u32 (vpaddq_u32 (vmull_u16 (vget_low_u16 (p), vget_low_u16 (w)),
                        vmull_high_u16 (p, w)),
          LVDS_WEIGHT_BITS));
}

LVDS_INLINE void
resample_blocks (LvdsResampler r, guint8 *dest, const guint8 *src,
    gboolean wide, gboolean deep)
{
  for (gsize i = 0; i < r.n_blocks; i++) {
    const guint8 *window = src + r.bases[i];
    uint8x16_t index = vld1q_u8 (r.indices + 16 * i);
    uint8x16_t weights = vld1q_u8 (r.weights + 16 * i);
    uint8x16_t pairs = wide ? vqtbl2q_u8 (vld1q_u8_x2 (window), index)
                            : vqtbl1q_u8 (vld1q_u8 (window), index);

    vst1_u8 (dest + LVDS_BLOCK_SIZE * i,
        deep ? mix_deep_pairs (&r, pairs, weights)
             : mix_pairs (pairs, weights));
  }
}

static guint
resample (const LvdsResampler *r, guint8 *dest, const guint8 *src, guint first)
{
  if (r->in_bytes == 2)
    resample_blocks (*r, dest, src, r->window > 16, TRUE);
  else if (r->window > 16)
    resample_blocks (*r, dest, src, TRUE, FALSE);
  else
    resample_blocks (*r, dest, src, FALSE, FALSE);
  return MAX (first, r->n_blocks * LVDS_BLOCK_SIZE / r->out_bytes);
}

static void
mix8 (guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n)
{
  uint8x16_t of_a = vdupq_n_u8 (LVDS_WEIGHT_ONE - weight);
  uint8x16_t of_b = vdupq_n_u8 (weight);
  gsize x = 0;

  for (; x + 16 <= n; x += 16) {
    uint8x16_t p = vld1q_u8 (a + x), q = vld1q_u8 (b + x);
    uint16x8_t low = vmlal_u8 (vmull_u8 (vget_low_u8 (p), vget_low_u8 (of_a)),
        vget_low_u8 (q), vget_low_u8 (of_b));
    uint16x8_t high = vmlal_high_u8 (vmull_high_u8 (p, of_a), q, of_b);

    vst1q_u8 (dest + x,
        vrshrn_high_n_u16 (
            vrshrn_n_u16 (low, LVDS_WEIGHT_BITS), high, LVDS_WEIGHT_BITS));
  }
  lvds_kernels_c.mix8 (dest + x, a + x, b + x, weight, n - x);
}

const LvdsKernels lvds_kernels_neon = {
  .name = "neon",
  .fallback = &lvds_kernels_orc,
  .pack = pack,
  .resample = resample,
  .mix8 = mix8,
};

#endif
