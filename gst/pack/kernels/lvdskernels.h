/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The loops that touch every pixel, and the choice among their versions.
 * lvdskernels-c.c defines the results: all others give the same bytes. */
#pragma once

#include "gst/pack/lvdsbitmap.h"
#include "gst/pack/lvdsmatrix.h"
#include "gst/pack/lvdstonemap.h"

G_BEGIN_DECLS

GST_DEBUG_CATEGORY_EXTERN (lvds_pack_debug);

#define LVDS_INLINE static inline __attribute__ ((always_inline))
/* How far ahead of its reads a kernel prefetches, in bytes. */
#define LVDS_AHEAD 2048
#define LVDS_UNROLL _Pragma ("GCC unroll 16")
#define LVDS_ALIGNED __attribute__ ((aligned (16)))
/* The pixels that a kernel of several passes takes at a time. */
#define LVDS_PIECE 1024

/* How a row of pixels lies in up to three arrays. */
typedef enum
{
  LVDS_PIXELS_RGB32, /* BGRx, RGBx, xRGB or xBGR */
  LVDS_PIXELS_RGB24, /* RGB or BGR */
  LVDS_PIXELS_YUV444, /* Y, U, V */
  LVDS_PIXELS_NV24, /* Y, then pairs of U and V in either order */
  /* From here on, two pixels share their U and V. */
  LVDS_PIXELS_YUV422,
  LVDS_PIXELS_NV12,
  LVDS_PIXELS_YUY2, /* YUY2, UYVY or YVYU */
} LvdsPixels;

#define LVDS_N_PIXELS (LVDS_PIXELS_YUY2 + 1)

typedef struct
{
  LvdsPixels pixels;
  guint8 offsets[3]; /* of the first R, G and B, or Y, U and V, in its array */
  LvdsMatrix matrix; /* for YUV */
} LvdsRowFormat;

typedef struct
{
  const guint8 *data[3];
} LvdsRow;

/* How pixels are dealt out as words. */
typedef enum
{
  /* Word i of each four is pixel order[i] of those four. */
  LVDS_DEAL_LINE,
  /* The same, where each four is two pixels of src[0], then two of src[1]. */
  LVDS_DEAL_MERGE,
  /* Pixels go round dest[0] and dest[1], or round all four. */
  LVDS_DEAL_SPLIT2,
  LVDS_DEAL_SPLIT4,
} LvdsDeal;

/* The settings of pack() that all rows of a picture share. */
typedef struct
{
  LvdsRowFormat format;
  /* Spreads 8 bits over the top 6: c - (c >> 6) + a threshold of 0 to 3. Never
   * set for VESA lanes, which have no 18-bit form. */
  gboolean dither;
  LvdsBitMap bits;
  LvdsDeal deal;
  guint8 order[4];
  /* The words will not be read soon, so stores may bypass the cache. */
  gboolean stream;
} LvdsPackOp;

typedef struct
{
  LvdsRow src[2];
  guint8 *dest[LVDS_MAX_PORTS];
  guint n_pixels; /* of each source */
  guint8 thresholds[2]; /* for even and odd pixels */
} LvdsSpan;

#define LVDS_WEIGHT_BITS 7
#define LVDS_WEIGHT_ONE (1 << LVDS_WEIGHT_BITS)

/* A mix of two samples, or pixels, or rows. */
typedef struct
{
  guint32 a, b;
  guint32 weight; /* of b; below LVDS_WEIGHT_ONE */
} LvdsTap;

/* Which bytes make a pixel of a resampled row. */
typedef struct
{
  guint size; /* bytes */
  guint8 from[4]; /* their offsets in the source pixel, ascending */
  /* Two bytes are one sample, which is read as (sample << shift) & mask. */
  gboolean deep;
  guint shift, mask;
} LvdsGather;

/* Makes a row from another: a scale, a flip or a gather. */
typedef struct
{
  guint n_pixels; /* padded to make a multiple of 64 bytes */
  LvdsGather gather; /* of 1, 2 or 4 bytes */
  LvdsTap *taps; /* a and b are byte offsets; NULL if there are blocks */

  /* The same for byte shuffles. Each block of output takes its pairs of samples
   * from a window at bases[block], of two blocks' size or, if wide, four.
   * block_size is 0 when the taps lie too far apart. */
  guint block_size, n_blocks;
  gboolean wide;
  guint32 *bases;
  guint8 *indices, *weights; /* a pair a sample, each as wide as the sample */

  /* With no blocks: each pixel mixes the two neighbours at bases[pixel], and
   * weights has the second's weight for each byte. */
  gboolean pairs;
} LvdsResampler;

/* A rectangle of elements to copy. Sizes and strides are in bytes. */
typedef struct
{
  const guint8 *src;
  gssize src_stride;
  gsize size; /* of an element */
  gsize n_columns, n_rows; /* of src */
  guint8 *dest;
  gsize dest_stride;
} LvdsBlit;

/* Turns BGRx into the little-endian pixels of a frame buffer. */
typedef struct
{
  guint bytes, shift[3], depth[3];
  guint32 padding; /* the bits that hold no colour */
  /* Each colour is a byte, and shuffle has the source of each byte of eight
   * pixels, or 0xff for padding. */
  gboolean shuffles;
  guint8 shuffle[32];
  gboolean shorts; /* two bytes, and no colour of over 8 bits */
} LvdsConvertOp;

#define LVDS_PATTERN_SIZE 16

/* A version may leave out a function, which is then its fallback's. */
typedef struct _LvdsKernels LvdsKernels;
struct _LvdsKernels
{
  const gchar *name;
  const LvdsKernels *fallback;
  gboolean (*supported) (void);

  /* Returns how many pixels it did: all, or a multiple of four. The fallback
   * does the rest. */
  guint (*pack) (const LvdsPackOp *op, const LvdsSpan *span);
  /* The block size that resample needs, or 0 if it works from the taps. */
  guint block_size;
  void (*resample) (
      const LvdsResampler *resampler, guint8 *dest, const guint8 *src);
  /* weight is b's, above 0 and below LVDS_WEIGHT_ONE. */
  void (*mix8) (
      guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n);
  void (*mix16) (
      guint16 *dest, const guint16 *a, const guint16 *b, guint weight, guint n);
  /* (src << shift) & mask */
  void (*align16) (
      guint16 *dest, const guint16 *src, guint shift, guint mask, guint n);
  /* Samples of 10 bits, packed four in five bytes, to the top of 16. */
  void (*unpack10) (
      guint16 *dest, const guint8 *src, gboolean big_endian, guint n);
  /* The same from MediaTek's groups of 64: 16 bytes of low bits, then the high
   * bytes. A low byte serves four neighbours if raster, else every 16th. */
  void (*join10) (guint16 *dest, const guint8 *src, gboolean raster, guint n);
  /* 16-bit samples to BGRx. format is YUV444, or NV24 or NV12 with U first. The
   * thresholds repeat along the row, and are added to the biases. */
  void (*narrow) (guint8 *dest, const LvdsRowFormat *format, const LvdsRow *row,
      const guint16 thresholds[LVDS_PATTERN_SIZE], guint n);
  /* The same through a tone map, after which the thresholds are added. */
  void (*map_tones) (guint8 *dest, const LvdsToneMap *map,
      const LvdsRowFormat *format, const LvdsRow *row,
      const guint16 thresholds[LVDS_PATTERN_SIZE], guint n);
  /* thresholds is four BGRx pixels that repeat along the row, or NULL. With it,
   * a colour c becomes c - (c >> depth) + its threshold. */
  void (*convert) (const LvdsConvertOp *op, guint8 *dest, const guint8 *src,
      const guint8 *thresholds, guint n);
  /* Both read each byte once, in wide loads. transpose turns columns to rows.
   */
  void (*copy) (const LvdsBlit *blit);
  void (*transpose) (const LvdsBlit *blit);
  /* Orders the stores that bypassed the cache before all later ones. */
  void (*fence) (void);
};

extern const LvdsKernels lvds_kernels_c;
extern const LvdsKernels lvds_kernels_orc;
extern const LvdsKernels lvds_kernels_avx2;
extern const LvdsKernels lvds_kernels_avx512;
extern const LvdsKernels lvds_kernels_neon;

/* Outside the NEON file, whose code an older processor may not run. */
gboolean lvds_neon_supported (void);

/* The best kernels that this processor runs. cap, if set, names the best that
 * may be chosen. Also sets up the debug category. */
const LvdsKernels *lvds_kernels_find (const gchar *cap, GError **error);

/* Calls a function in the first of kernels and its fallbacks that has it. */
#define LVDS_CALL(kernels, function, ...) \
  G_STMT_START \
  { \
    const LvdsKernels *k_ = (kernels); \
    while (k_->function == NULL) \
      k_ = k_->fallback; \
    k_->function (__VA_ARGS__); \
  } \
  G_STMT_END

/* These use the fallbacks for what kernels cannot do. */
void lvds_kernels_pack (
    const LvdsKernels *kernels, const LvdsPackOp *op, const LvdsSpan *span);
void lvds_kernels_resample (const LvdsKernels *kernels,
    const LvdsResampler *resampler, guint8 *dest, const guint8 *src);

LVDS_INLINE gboolean
lvds_pixels_are_rgb (LvdsPixels pixels)
{
  return pixels <= LVDS_PIXELS_RGB24;
}

LVDS_INLINE gboolean
lvds_pixels_share_chroma (LvdsPixels pixels)
{
  return pixels >= LVDS_PIXELS_YUV422;
}

/* The samples that two pixels have in an array; 0 if it is not used. */
LVDS_INLINE gsize
lvds_pixels_pair_size (LvdsPixels pixels, guint array)
{
  static const guint8 sizes[LVDS_N_PIXELS][3] = {
    [LVDS_PIXELS_RGB32] = { 8 },
    [LVDS_PIXELS_RGB24] = { 6 },
    [LVDS_PIXELS_YUV444] = { 2, 2, 2 },
    [LVDS_PIXELS_NV24] = { 2, 4 },
    [LVDS_PIXELS_YUV422] = { 2, 1, 1 },
    [LVDS_PIXELS_NV12] = { 2, 2 },
    [LVDS_PIXELS_YUY2] = { 4 },
  };

  return sizes[pixels][array];
}

/* The array that holds a component. */
LVDS_INLINE guint
lvds_pixels_array (LvdsPixels pixels, guint component)
{
  return lvds_pixels_pair_size (pixels, component)
      ? component
      : lvds_pixels_pair_size (pixels, 1) != 0;
}

/* The row from pixel x on. x is even where two pixels share their chroma, and
 * is doubled for 16-bit samples. */
LVDS_INLINE LvdsRow
lvds_row_at (const LvdsRow *row, LvdsPixels pixels, gsize x)
{
  LvdsRow rest = *row;

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    gsize size = lvds_pixels_pair_size (pixels, i);

    if (size > 0)
      rest.data[i] = row->data[i] + (size == 1 ? x / 2 : size / 2 * x);
  }
  return rest;
}

LVDS_INLINE guint
lvds_deal_n_dests (LvdsDeal deal)
{
  return deal == LVDS_DEAL_SPLIT4 ? 4 : deal == LVDS_DEAL_SPLIT2 ? 2 : 1;
}

/* The bytes that each destination gains from one pixel of each source. */
LVDS_INLINE guint
lvds_deal_step (LvdsDeal deal)
{
  return deal == LVDS_DEAL_MERGE ? 8 : 4 / lvds_deal_n_dests (deal);
}

/* Drops the first n_pixels, a multiple of four. */
void lvds_span_advance (LvdsSpan *span, const LvdsPackOp *op, guint n_pixels);

void lvds_convert_op_init (
    LvdsConvertOp *op, guint bytes, const guint shift[3], const guint depth[3]);

/* Takes taps. src_size is the bytes of a source row that may be read. */
LvdsResampler *lvds_resampler_new (const LvdsKernels *kernels, LvdsTap *taps,
    guint n_pixels, const LvdsGather *gather, gsize src_size);
void lvds_resampler_free (LvdsResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsResampler, lvds_resampler_free)

/* Memory that starts on a cache line and ends with one. free() releases it. */
gpointer lvds_alloc_lines (gsize size);

G_END_DECLS
