/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* NEON, for ARMv7 and AArch64. Pixels are loaded as a vector for each colour,
 * and stored from a vector for each lane. ARMv7 has only 16 vectors, so each
 * mapping has a loop of its own with constant shifts. */

#include "gst/pack/kernels/lvdskernels.h"

/* clang-tidy reads this file on other architectures too. */
#ifdef __ARM_NEON

#include "gst/pack/kernels/lvdskernels-vector.h"

#include <arm_neon.h>

#define BLOCK 16
#define MAX_WORDS G_MAXUINT
/* Cortex-A8 and A9 barely prefetch by themselves. In bytes. */
#define AHEAD 256

/* The four bytes of 16 words. */
typedef struct
{
  uint8x16_t a, b, c, d;
} Lanes;

/* All that differs between the two architectures. */
#ifdef __aarch64__
#define CACHE_LINE 64
typedef uint8x16x2_t Table;

LVDS_INLINE uint8x16_t
interleave (uint8x8_t even, uint8x8_t odd)
{
  return vzip1q_u8 (
      vcombine_u8 (even, vdup_n_u8 (0)), vcombine_u8 (odd, vdup_n_u8 (0)));
}

LVDS_INLINE uint8x8_t
look_up_16 (uint8x16_t table, uint8x8_t index)
{
  return vqtbl1_u8 (table, index);
}

LVDS_INLINE Table
load_table (const guint8 *src)
{
  return vld1q_u8_x2 (src);
}

#define look_up_32 vqtbl2_u8
#define multiply_high vmull_high_u8
#define add_product_high vmlal_high_u8

LVDS_INLINE void
store_words (guint8 *dest, Lanes lanes)
{
  vst4q_u8 (dest, (uint8x16x4_t){ { lanes.a, lanes.b, lanes.c, lanes.d } });
}
#else
/* GCC takes the structures of vzip_u8() and vst4q_u8() through spare registers
 * or the stack, hence the assembly. */
#define CACHE_LINE 32
typedef uint8x8x4_t Table;

LVDS_INLINE uint8x16_t
interleave (uint8x8_t even, uint8x8_t odd)
{
  uint8x16_t both = vcombine_u8 (even, odd);

  __asm__("vzip.8 %e0, %f0" : "+w"(both));
  return both;
}

LVDS_INLINE uint8x8_t
look_up_16 (uint8x16_t table, uint8x8_t index)
{
  return vtbl2_u8 (
      (uint8x8x2_t){ { vget_low_u8 (table), vget_high_u8 (table) } }, index);
}

LVDS_INLINE Table
load_table (const guint8 *src)
{
  return (Table){ { vld1_u8 (src), vld1_u8 (src + 8), vld1_u8 (src + 16),
      vld1_u8 (src + 24) } };
}

#define look_up_32 vtbl4_u8
#define multiply_high(a, b) vmull_u8 (vget_high_u8 (a), vget_low_u8 (b))
#define add_product_high(sum, a, b) \
  vmlal_u8 (sum, vget_high_u8 (a), vget_low_u8 (b))

LVDS_INLINE void
store_words (guint8 *dest, Lanes lanes)
{
  register uint8x16_t a __asm__("q12") = lanes.a, b __asm__("q13") = lanes.b;
  register uint8x16_t c __asm__("q14") = lanes.c, d __asm__("q15") = lanes.d;
  guint8 (*words)[4 * BLOCK] = (gpointer) dest;

  __asm__("vst4.8 {d24, d26, d28, d30}, [%1]!\n\t"
          "vst4.8 {d25, d27, d29, d31}, [%1]"
          : "=m"(*words), "+r"(dest)
          : "w"(a), "w"(b), "w"(c), "w"(d));
}
#endif

/* LvdsPixels and its offsets, as constants of a loop. */
typedef struct
{
  LvdsPixels pixels;
  guint8 offsets[3];
} Order;

typedef struct
{
  int16x4_t luma, chroma; /* y; and rv, gu, gv and bu */
  int16x8_t bias[3];
} Matrix;

/* Shifts by 7 and not 8, because vqdmulh doubles its product. */
LVDS_INLINE int16x8_t
widen (uint8x8_t samples)
{
  return vreinterpretq_s16_u16 (vshll_n_u8 (samples, 7));
}

typedef struct
{
  uint8x8_t red, green, blue;
} HalfColors;

typedef struct
{
  uint8x16_t red, green, blue;
} Colors;

LVDS_INLINE HalfColors
yuv_to_rgb (const Matrix *m, uint8x8_t y8, uint8x8_t u8, uint8x8_t v8)
{
  int16x8_t y = vqdmulhq_lane_s16 (widen (y8), m->luma, 0);
  int16x8_t u = widen (u8), v = widen (v8);
  int16x8_t red = vaddq_s16 (m->bias[0], vqdmulhq_lane_s16 (v, m->chroma, 0));
  int16x8_t green =
      vsubq_s16 (vsubq_s16 (m->bias[1], vqdmulhq_lane_s16 (u, m->chroma, 1)),
          vqdmulhq_lane_s16 (v, m->chroma, 2));
  int16x8_t blue = vaddq_s16 (m->bias[2], vqdmulhq_lane_s16 (u, m->chroma, 3));

  /* The sums never saturate. vqadd only stops the compiler from reordering
   * them, which would lose the sharing of chroma between two pixels. */
  return (HalfColors){ vqshrun_n_s16 (vqaddq_s16 (y, red), LVDS_MATRIX_BITS),
    vqshrun_n_s16 (vqaddq_s16 (y, green), LVDS_MATRIX_BITS),
    vqshrun_n_s16 (vqaddq_s16 (y, blue), LVDS_MATRIX_BITS) };
}

LVDS_INLINE Colors
convert_full (const Matrix *m, uint8x16_t y, uint8x16_t u, uint8x16_t v)
{
  HalfColors a =
      yuv_to_rgb (m, vget_low_u8 (y), vget_low_u8 (u), vget_low_u8 (v));
  HalfColors b =
      yuv_to_rgb (m, vget_high_u8 (y), vget_high_u8 (u), vget_high_u8 (v));

  return (Colors){ vcombine_u8 (a.red, b.red), vcombine_u8 (a.green, b.green),
    vcombine_u8 (a.blue, b.blue) };
}

LVDS_INLINE Colors
convert_shared (
    const Matrix *m, uint8x8_t even, uint8x8_t odd, uint8x8_t u, uint8x8_t v)
{
  HalfColors a = yuv_to_rgb (m, even, u, v), b = yuv_to_rgb (m, odd, u, v);

  return (Colors){ interleave (a.red, b.red), interleave (a.green, b.green),
    interleave (a.blue, b.blue) };
}

LVDS_INLINE Colors
load_colors (const Matrix *m, const LvdsRow *row, Order order)
{
  const guint8 *const *d = row->data;
  const guint8 *at = order.offsets;

  switch (order.pixels) {
    case LVDS_PIXELS_RGB32: {
      uint8x16x4_t p = vld4q_u8 (d[0]);
      return (Colors){ p.val[at[0]], p.val[at[1]], p.val[at[2]] };
    }
    case LVDS_PIXELS_RGB24: {
      uint8x16x3_t p = vld3q_u8 (d[0]);
      return (Colors){ p.val[at[0]], p.val[at[1]], p.val[at[2]] };
    }
    case LVDS_PIXELS_YUV444:
      return convert_full (
          m, vld1q_u8 (d[0]), vld1q_u8 (d[1]), vld1q_u8 (d[2]));
    case LVDS_PIXELS_NV24: {
      uint8x16x2_t c = vld2q_u8 (d[1]);
      return convert_full (m, vld1q_u8 (d[0]), c.val[at[1]], c.val[at[2]]);
    }
    case LVDS_PIXELS_YUV422: {
      uint8x8x2_t y = vld2_u8 (d[0]);
      return convert_shared (
          m, y.val[0], y.val[1], vld1_u8 (d[1]), vld1_u8 (d[2]));
    }
    case LVDS_PIXELS_NV12: {
      uint8x8x2_t y = vld2_u8 (d[0]), c = vld2_u8 (d[1]);
      return convert_shared (m, y.val[0], y.val[1], c.val[at[1]], c.val[at[2]]);
    }
    default: {
      uint8x8x4_t p = vld4_u8 (d[0]);
      return convert_shared (
          m, p.val[at[0]], p.val[at[0] + 2], p.val[at[1]], p.val[at[2]]);
    }
  }
}

/* What map_bits() needs beyond the kind of map. */
typedef struct
{
  uint8x16_t control; /* DE, VS and HS, in the low bits */
  uint8x16_t mask; /* of JEIDA's lane 3, or of a colour before it is rotated */
  int8x16_t left, right;
} Map;

LVDS_INLINE uint8x16_t
rotate (const Map *map, uint8x16_t color)
{
  color = vandq_u8 (color, map->mask);
  return vorrq_u8 (vshlq_u8 (color, map->left), vshlq_u8 (color, map->right));
}

/* vsli (a, b, n) keeps the low n bits of a and puts b above them. vsri keeps
 * the top n and puts b below. */
LVDS_INLINE Lanes
map_bits (const Map *map, Colors c, LvdsBits kind)
{
  const uint8x16_t seven_bits = vdupq_n_u8 (0x7f), opaque = vdupq_n_u8 (0xff);
  uint8x16_t r = c.red, g = c.green, b = c.blue;

  switch (kind) {
    case LVDS_BITS_BGRX:
      return (Lanes){ b, g, r, opaque };
    case LVDS_BITS_MOVED:
      return (
          Lanes){ rotate (map, b), rotate (map, g), rotate (map, r), opaque };
    case LVDS_BITS_VESA:
      return (Lanes){ vandq_u8 (vsliq_n_u8 (r, g, 6), seven_bits),
        vandq_u8 (vsliq_n_u8 (vshrq_n_u8 (g, 1), b, 5), seven_bits),
        vsliq_n_u8 (vshrq_n_u8 (b, 2), map->control, 4),
        vshrq_n_u8 (vsriq_n_u8 (vsriq_n_u8 (b, g, 2), r, 4), 2) };
    default:
      return (Lanes){ vshrq_n_u8 (vsriq_n_u8 (vshlq_n_u8 (g, 5), r, 1), 1),
        vshrq_n_u8 (vsriq_n_u8 (vshlq_n_u8 (b, 4), g, 2), 1),
        vsliq_n_u8 (vshrq_n_u8 (b, 4), map->control, 4),
        vandq_u8 (vsliq_n_u8 (vsliq_n_u8 (r, g, 2), b, 4), map->mask) };
  }
}

LVDS_INLINE uint8x16_t
dither (uint8x16_t color, uint8x16_t thresholds)
{
  return vaddq_u8 (vsubq_u8 (color, vshrq_n_u8 (color, 6)), thresholds);
}

/* The arguments of make_words(). */
typedef struct
{
  guint8 *dest;
  const LvdsPackOp *op;
  LvdsRow row;
  const guint8 *thresholds;
  gsize n;
} Job;

LVDS_INLINE void
make_blocks (Job job, Order order, LvdsBits kind, gboolean dithers)
{
  const LvdsMatrix *m = &job.op->format.matrix;
  const LvdsBitMap *bits = &job.op->bits;
  const LvdsField *left = &bits->fields[0][0], *right = &bits->fields[0][1];
  const Matrix matrix = { vdup_n_s16 (m->y), { m->rv, m->gu, m->gv, m->bu },
    { vdupq_n_s16 (m->bias[0]), vdupq_n_s16 (m->bias[1]),
        vdupq_n_s16 (m->bias[2]) } };
  const Map map = { vdupq_n_u8 (bits->fixed[2] >> 4),
    vdupq_n_u8 (bits->lanes
            ? bits->fields[3][0].mask * 0x15
            : left->mask >> left->shift | right->mask << -right->shift),
    vdupq_n_s8 (left->mask ? left->shift : 8),
    vdupq_n_s8 (right->mask ? right->shift : 8) };
  const uint8x16_t thresholds = vreinterpretq_u8_u16 (
      vdupq_n_u16 (job.thresholds[0] | job.thresholds[1] << 8));

  for (guint8 *end = job.dest + 4 * job.n; job.dest < end;
       job.dest += 4 * BLOCK) {
    Colors c = load_colors (&matrix, &job.row, order);

    job.row = lvds_row_at (&job.row, order.pixels, BLOCK);
    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      if (lvds_pixels_pair_size (order.pixels, i) > 0)
        __builtin_prefetch (job.row.data[i] + AHEAD);
    }
    if (dithers)
      c = (Colors){ dither (c.red, thresholds), dither (c.green, thresholds),
        dither (c.blue, thresholds) };
    store_words (job.dest, map_bits (&map, c, kind));
  }
}

/* Only 18-bit links are dithered, and their maps are JEIDA or MOVED. The
 * other two loops leave out the test. */
LVDS_INLINE void
make_in_order (const Job *job, Order order)
{
  LvdsBits kind = job->op->bits.kind;
  gboolean dithers = job->op->dither;

  if (kind == LVDS_BITS_VESA)
    make_blocks (*job, order, LVDS_BITS_VESA, FALSE);
  else if (kind == LVDS_BITS_JEIDA)
    make_blocks (*job, order, LVDS_BITS_JEIDA, dithers);
  else if (kind == LVDS_BITS_MOVED || dithers)
    make_blocks (*job, order, LVDS_BITS_MOVED, dithers);
  else
    make_blocks (*job, order, LVDS_BITS_BGRX, FALSE);
}

/* A function for each order keeps the compiler's register allocation local.
 * The commonest come first, as each row searches the list. */
#define FOR_EACH_ORDER(DO) \
  DO (nv12, NV12, 0, 0, 1) \
  DO (nv24, NV24, 0, 0, 1) \
  DO (bgrx, RGB32, 2, 1, 0) \
  DO (y42b, YUV422, 0, 0, 0) \
  DO (y444, YUV444, 0, 0, 0) \
  DO (yuy2, YUY2, 0, 1, 3) \
  DO (rgbx, RGB32, 0, 1, 2) \
  DO (xrgb, RGB32, 1, 2, 3) \
  DO (xbgr, RGB32, 3, 2, 1) \
  DO (rgb, RGB24, 0, 1, 2) \
  DO (bgr, RGB24, 2, 1, 0) \
  DO (nv42, NV24, 0, 1, 0) \
  DO (nv21, NV12, 0, 1, 0) \
  DO (uyvy, YUY2, 1, 0, 2) \
  DO (yvyu, YUY2, 0, 3, 1)

#define DEFINE_MAKE(name, pixels, ...) \
  static void make_from_##name (const Job *job) \
  { \
    make_in_order (job, (Order){ LVDS_PIXELS_##pixels, { __VA_ARGS__ } }); \
  }
#define LIST_MAKE(name, pixels, ...) \
  { { LVDS_PIXELS_##pixels, { __VA_ARGS__ } }, make_from_##name },

FOR_EACH_ORDER (DEFINE_MAKE)

static void
make_words (guint8 *dest, const LvdsPackOp *op, const LvdsRow *row,
    const guint8 thresholds[2], guint n)
{
  static const struct
  {
    Order order;
    void (*make) (const Job *job);
  } loops[] = { FOR_EACH_ORDER (LIST_MAKE) };
  guint i = 0;

  while (loops[i].order.pixels != op->format.pixels ||
      loops[i].order.offsets[0] != op->format.offsets[0] ||
      loops[i].order.offsets[1] != op->format.offsets[1]) {
    i++;
    g_assert (i < G_N_ELEMENTS (loops));
  }
  loops[i].make (&(Job){ dest, op, *row, thresholds, n });
}

/* Each four is two words of a and two of b, which both move on by step. */
static void
reorder_words (guint8 *dest, const guint8 *a, const guint8 *b, gsize step,
    const guint8 order[4], gsize n_fours)
{
  uint8x8_t index[2];

  for (gsize i = 0; i < 2; i++)
    index[i] = vcreate_u8 (
        (order[2 * i] | (guint64) order[2 * i + 1] << 32) * 0x04040404 +
        0x0302010003020100);

  for (; n_fours > 0; n_fours--, a += step, b += step, dest += 16) {
    uint8x16_t words = vcombine_u8 (vld1_u8 (a), vld1_u8 (b));

    vst1q_u8 (dest,
        vcombine_u8 (
            look_up_16 (words, index[0]), look_up_16 (words, index[1])));
  }
}

static void
split_words (guint8 *even, guint8 *odd, const guint8 *src, gsize n_pairs)
{
  for (; n_pairs > 0; n_pairs -= 4, src += 32, even += 16, odd += 16) {
    uint32x4x2_t words = vld2q_u32 ((const guint32 *) src);

    vst1q_u32 ((guint32 *) even, words.val[0]);
    vst1q_u32 ((guint32 *) odd, words.val[1]);
  }
}

#include "gst/pack/kernels/lvdskernels-pieces.h"

LVDS_INLINE uint8x8_t
mix (uint8x8_t a, uint8x8_t b, uint8x8_t of_a, uint8x8_t of_b)
{
  return vrshrn_n_u16 (
      vmlal_u8 (vmull_u8 (a, of_a), b, of_b), LVDS_WEIGHT_BITS);
}

LVDS_INLINE uint16x4_t
align (uint8x8_t samples, const LvdsGather *gather)
{
  return vand_u16 (
      vshl_u16 (vreinterpret_u16_u8 (samples), vdup_n_s16 (gather->shift)),
      vdup_n_u16 (gather->mask));
}

LVDS_INLINE uint8x8_t
resample_block (
    const LvdsResampler *r, const guint8 *window, gboolean wide, gboolean deep)
{
  uint8x8x2_t index = vld2_u8 (r->indices);

  if (deep) {
    uint16x4x2_t pairs = vld2_u16 ((const guint16 *) r->indices);

    index.val[0] = vreinterpret_u8_u16 (pairs.val[0]);
    index.val[1] = vreinterpret_u8_u16 (pairs.val[1]);
  }

  uint8x8_t a = wide ? look_up_32 (load_table (window), index.val[0])
                     : look_up_16 (vld1q_u8 (window), index.val[0]);
  uint8x8_t b = wide ? look_up_32 (load_table (window), index.val[1])
                     : look_up_16 (vld1q_u8 (window), index.val[1]);

  if (deep) {
    uint16x4x2_t weights = vld2_u16 ((const guint16 *) r->weights);
    uint32x4_t sums =
        vmlal_u16 (vmull_u16 (align (a, &r->gather), weights.val[0]),
            align (b, &r->gather), weights.val[1]);

    return vreinterpret_u8_u16 (vrshrn_n_u32 (sums, LVDS_WEIGHT_BITS));
  }

  uint8x8x2_t weights = vld2_u8 (r->weights);
  return mix (a, b, weights.val[0], weights.val[1]);
}

/* Two blocks at a time, so that an in-order core has work during each wait.
 */
LVDS_INLINE void
resample_blocks (LvdsResampler r, guint8 *dest, const guint8 *src,
    gboolean wide, gboolean deep)
{
  for (guint8 *end = dest + 8 * r.n_blocks; dest < end; dest += 16) {
    uint8x8_t blocks[2];

    __builtin_prefetch (src + *r.bases + AHEAD);
    LVDS_UNROLL
    for (guint i = 0; i < 2; i++, r.indices += 16, r.weights += 16)
      blocks[i] = resample_block (&r, src + *r.bases++, wide, deep);
    vst1q_u8 (dest, vcombine_u8 (blocks[0], blocks[1]));
  }
}

static void
resample (const LvdsResampler *r, guint8 *dest, const guint8 *src)
{
  if (r->gather.deep)
    resample_blocks (*r, dest, src, r->wide, TRUE);
  else if (r->wide)
    resample_blocks (*r, dest, src, TRUE, FALSE);
  else
    resample_blocks (*r, dest, src, FALSE, FALSE);
}

static void
mix8 (guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n)
{
  const uint8x16_t of_a = vdupq_n_u8 (LVDS_WEIGHT_ONE - weight);
  const uint8x16_t of_b = vdupq_n_u8 (weight);

  for (guint8 *end = dest + n - n % CACHE_LINE; dest < end;) {
    uint8x16_t mixed[CACHE_LINE / 16];

    __builtin_prefetch (a + AHEAD);
    __builtin_prefetch (b + AHEAD);
    LVDS_UNROLL
    for (guint i = 0; i < CACHE_LINE / 16; i++, a += 16, b += 16) {
      uint8x16_t p = vld1q_u8 (a), q = vld1q_u8 (b);
      uint16x8_t high = add_product_high (multiply_high (p, of_a), q, of_b);

      mixed[i] = vcombine_u8 (mix (vget_low_u8 (p), vget_low_u8 (q),
                                  vget_low_u8 (of_a), vget_low_u8 (of_b)),
          vrshrn_n_u16 (high, LVDS_WEIGHT_BITS));
    }
    LVDS_UNROLL
    for (guint i = 0; i < CACHE_LINE / 16; i++, dest += 16)
      vst1q_u8 (dest, mixed[i]);
  }
  if (n % CACHE_LINE > 0)
    lvds_kernels_orc.mix8 (dest, a, b, weight, n % CACHE_LINE);
}

static void
unpack10 (guint16 *dest, const guint8 *src, gboolean big_endian, guint n)
{
  uint8x8_t low =
      vcreate_u8 (big_endian ? 0x0304020301020001 : 0x0403030202010100);
  uint8x8_t high = vadd_u8 (low, vdup_n_u8 (5));
  int16x4_t shifts =
      vcreate_s16 (big_endian ? 0x0006000400020000 : 0x0000000200040006);

  /* Eight samples are ten bytes, but the load takes the bytes of thirteen. */
  for (; n >= 13; n -= 8, src += 10, dest += 8) {
    uint8x16_t bytes = vld1q_u8 (src);
    uint16x8_t samples = vreinterpretq_u16_u8 (
        vcombine_u8 (look_up_16 (bytes, low), look_up_16 (bytes, high)));

    vst1q_u16 (dest,
        vandq_u16 (vshlq_u16 (samples, vcombine_s16 (shifts, shifts)),
            vdupq_n_u16 (0xffc0)));
  }
  lvds_kernels_c.unpack10 (dest, src, big_endian, n);
}

LVDS_INLINE int16x8_t
product (uint16x8_t samples, guint16 factor)
{
  return vreinterpretq_s16_u16 (vcombine_u16 (
      vshrn_n_u32 (vmull_n_u16 (vget_low_u16 (samples), factor), 16),
      vshrn_n_u32 (vmull_n_u16 (vget_high_u16 (samples), factor), 16)));
}

/* Eight pixels of 16-bit YUV. */
LVDS_INLINE void
narrow_block (guint8 *dest, const LvdsMatrix *m, const LvdsRow *row,
    int16x8_t thresholds, LvdsPixels pixels)
{
  const guint16 *second = (const guint16 *) row->data[1];
  uint16x8x2_t c = pixels == LVDS_PIXELS_NV24 ? vld2q_u16 (second)
      : pixels == LVDS_PIXELS_NV12
      ? vtrnq_u16 (vld1q_u16 (second), vld1q_u16 (second))
      : (uint16x8x2_t){ { vld1q_u16 (second),
            vld1q_u16 ((const guint16 *) row->data[2]) } };
  int16x8_t y =
      product (vld1q_u16 ((const guint16 *) row->data[0]), m->y) + thresholds;
  int16x8_t red = y + vdupq_n_s16 (m->bias[0]) + product (c.val[1], m->rv);
  int16x8_t green = y + vdupq_n_s16 (m->bias[1]) - product (c.val[0], m->gu) -
      product (c.val[1], m->gv);
  int16x8_t blue = y + vdupq_n_s16 (m->bias[2]) + product (c.val[0], m->bu);
  uint8x8x4_t bgrx = { { vqshrun_n_s16 (blue, LVDS_MATRIX_BITS),
      vqshrun_n_s16 (green, LVDS_MATRIX_BITS),
      vqshrun_n_s16 (red, LVDS_MATRIX_BITS), vdup_n_u8 (0xff) } };

  vst4_u8 (dest, bgrx);
}

LVDS_INLINE void
narrow_blocks (guint8 *dest, LvdsMatrix matrix, LvdsRow row,
    const guint16 *thresholds, gsize n, LvdsPixels pixels)
{
  for (gsize x = 0; x < n; x += 8, row = lvds_row_at (&row, pixels, 16))
    narrow_block (dest + 4 * x, &matrix, &row,
        vld1q_s16 ((const gint16 *) thresholds + x % LVDS_PATTERN_SIZE),
        pixels);
}

static void
narrow (guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row,
    const guint16 thresholds[LVDS_PATTERN_SIZE], guint n)
{
  gsize done = format->matrix.yuv ? n - n % LVDS_PATTERN_SIZE : 0;
  LvdsRow rest = lvds_row_at (row, format->pixels, 2 * done);

  if (format->pixels == LVDS_PIXELS_NV12)
    narrow_blocks (
        dest, format->matrix, *row, thresholds, done, LVDS_PIXELS_NV12);
  else if (format->pixels == LVDS_PIXELS_NV24)
    narrow_blocks (
        dest, format->matrix, *row, thresholds, done, LVDS_PIXELS_NV24);
  else
    narrow_blocks (
        dest, format->matrix, *row, thresholds, done, LVDS_PIXELS_YUV444);
  lvds_kernels_orc.narrow (
      dest + 4 * done, format, &rest, thresholds, n - done);
}

/* n is a multiple of 8, here and below. */
LVDS_INLINE void
shuffle_pixels (const LvdsConvertOp *op, guint8 *dest, const guint8 *src,
    gsize n, gsize bytes)
{
  const uint8x8_t padding = vreinterpret_u8_u32 (vdup_n_u32 (op->padding));
  uint8x8_t index[4];

  LVDS_UNROLL
  for (gsize i = 0; i < bytes; i++)
    index[i] = vld1_u8 (op->shuffle + 8 * i);

  for (; n > 0; n -= 8, src += 32) {
    Table pixels = load_table (src);

    LVDS_UNROLL
    for (gsize i = 0; i < bytes; i++, dest += 8) {
      uint8x8_t colors = look_up_32 (pixels, index[i]);

      vst1_u8 (dest, bytes == 4 ? vorr_u8 (colors, padding) : colors);
    }
  }
}

LVDS_INLINE void
shorten_pixels (LvdsConvertOp op, guint8 *dest, const guint8 *src,
    const guint8 *thresholds, gsize n)
{
  guint8 pattern[3][8] = { { 0 } };

  for (guint i = 0; thresholds && i < 3 * 8; i++)
    pattern[i / 8][i % 8] = thresholds[4 * (i % 4) + 2 - i / 8];

  for (; n > 0; n -= 8, src += 32, dest += 16) {
    uint8x8x4_t bgrx = vld4_u8 (src);
    uint16x8_t pixels = vdupq_n_u16 (op.padding);

    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      uint8x8_t c = bgrx.val[2 - i];
      uint8x8_t top =
          vshl_u8 (c, vdup_n_s8 (thresholds ? -(gint) op.depth[i] : -8));

      c = vadd_u8 (vsub_u8 (c, top), vld1_u8 (pattern[i]));
      c = vshl_u8 (c, vdup_n_s8 (op.depth[i] - 8));
      pixels = vmlaq_n_u16 (pixels, vmovl_u8 (c), 1 << op.shift[i]);
    }
    vst1q_u8 (dest, vreinterpretq_u8_u16 (pixels));
  }
}

static void
convert (const LvdsConvertOp *op, guint8 *dest, const guint8 *src,
    const guint8 *thresholds, guint n)
{
  gsize done = op->shuffles || op->shorts ? n / 8 * 8 : 0;

  if (op->shuffles && op->bytes == 4)
    shuffle_pixels (op, dest, src, done, 4);
  else if (op->shuffles)
    shuffle_pixels (op, dest, src, done, 3);
  else if (op->shorts)
    shorten_pixels (*op, dest, src, thresholds, done);
  lvds_kernels_c.convert (
      op, dest + done * op->bytes, src + 4 * done, thresholds, n - done);
}

const LvdsKernels lvds_kernels_neon = {
  .name = "neon",
  .fallback = &lvds_kernels_orc,
  .supported = lvds_neon_supported,
  .pack = pack,
  .block_size = 8,
  .resample = resample,
  .mix8 = mix8,
  .unpack10 = unpack10,
  .join10 = join10,
  .narrow = narrow,
  .convert = convert,
  .copy = copy,
  .transpose = transpose,
};

#endif
