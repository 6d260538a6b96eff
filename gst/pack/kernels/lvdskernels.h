/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The loops that touch every pixel, and the choice among their versions.
 * lvdskernels-c.c defines the results: all others give the same bytes. */
#pragma once

#include "gst/pack/lvdsbitmap.h"
#include "gst/pack/lvdsmatrix.h"

G_BEGIN_DECLS

GST_DEBUG_CATEGORY_EXTERN (lvds_pack_debug);

#define LVDS_INLINE static inline __attribute__ ((always_inline))
#define LVDS_UNROLL _Pragma ("GCC unroll 16")

/* How a row of 8-bit pixels lies in up to three arrays. */
typedef enum
{
  LVDS_PIXELS_RGB32, /* BGRx, RGBx, xRGB or xBGR */
  LVDS_PIXELS_YUV444, /* Y, U, V */
  LVDS_PIXELS_YUV422, /* the same, with one U and V for two pixels */
  LVDS_PIXELS_NV12, /* Y, then a pair of U and V for two pixels */
  LVDS_PIXELS_NV21, /* the same, V first */
} LvdsPixels;

typedef struct
{
  LvdsPixels pixels;
  guint8 offsets[3]; /* RGB32: the bytes of red, green and blue */
  LvdsMatrix matrix; /* the others */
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
  /* Spreads 8 bits over the top 6: c - (c >> 6) + a threshold of 0 to 3. */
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
#define LVDS_BLOCK_SIZE 8

/* A mix of two samples, or pixels, or rows. */
typedef struct
{
  guint32 a, b;
  guint32 weight; /* of b; below LVDS_WEIGHT_ONE */
} LvdsTap;

/* Makes a row from another: a scale, a flip or a gather. */
typedef struct
{
  guint n_pixels;
  /* Bytes a pixel: 1, 2, 3 or 4. Three become four, with the last repeated. */
  guint in_bytes, out_bytes;
  /* Two bytes are one sample, which is read as (sample << shift) & mask. */
  guint shift, mask;
  LvdsTap *taps; /* a and b are byte offsets */

  /* The same for byte shuffles. Each block of output takes its pairs of samples
   * from a window of 16 or 32 at bases[block]. There are no blocks when the
   * taps lie too far apart. */
  guint n_blocks, window;
  guint32 *bases;
  guint8 *indices, *weights; /* 16 bytes a block; weights as wide as samples */
} LvdsResampler;

/* A version may leave out a function. pack and resample may stop early: they
 * return how far they came, and the fallback does the rest. */
typedef struct _LvdsKernels LvdsKernels;
struct _LvdsKernels
{
  const gchar *name;
  const LvdsKernels *fallback;
  gboolean (*supported) (void);

  /* Returns all the pixels, or a multiple of four. */
  guint (*pack) (const LvdsPackOp *op, const LvdsSpan *span);
  /* Starts at pixel first, and returns the pixel that it stopped at. */
  guint (*resample) (const LvdsResampler *resampler, guint8 *dest,
      const guint8 *src, guint first);
  /* weight is b's, above 0 and below LVDS_WEIGHT_ONE. */
  void (*mix8) (
      guint8 *dest, const guint8 *a, const guint8 *b, guint weight, guint n);
  void (*mix16) (
      guint16 *dest, const guint16 *a, const guint16 *b, guint weight, guint n);
  /* (src << shift) & mask */
  void (*align16) (
      guint16 *dest, const guint16 *src, guint shift, guint mask, guint n);
  /* Three rows of 16-bit samples to BGRx; thresholds join the biases. */
  void (*narrow) (guint8 *dest, const guint16 *const src[3],
      const guint16 *thresholds, const LvdsMatrix *matrix, guint n);
  /* Orders the stores that bypassed the cache before all later ones. */
  void (*fence) (void);
};

extern const LvdsKernels lvds_kernels_c;
extern const LvdsKernels lvds_kernels_orc;
extern const LvdsKernels lvds_kernels_avx2;
extern const LvdsKernels lvds_kernels_avx512;
extern const LvdsKernels lvds_kernels_neon;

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

/* These run the fallbacks too, to the end of the row. */
void lvds_kernels_pack (
    const LvdsKernels *kernels, const LvdsPackOp *op, const LvdsSpan *span);
void lvds_kernels_resample (const LvdsKernels *kernels,
    const LvdsResampler *resampler, guint8 *dest, const guint8 *src);

/* The row from pixel x on. x is even where two pixels share their chroma. */
LVDS_INLINE LvdsRow
lvds_row_at (const LvdsRow *row, LvdsPixels pixels, gsize x)
{
  const guint8 *const *d = row->data;

  switch (pixels) {
    case LVDS_PIXELS_RGB32:
      return (LvdsRow){ { d[0] + 4 * x } };
    case LVDS_PIXELS_YUV444:
      return (LvdsRow){ { d[0] + x, d[1] + x, d[2] + x } };
    case LVDS_PIXELS_YUV422:
      return (LvdsRow){ { d[0] + x, d[1] + x / 2, d[2] + x / 2 } };
    default:
      return (LvdsRow){ { d[0] + x, d[1] + x } };
  }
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

/* Moves a row's last block back to overlap the one before, so that it does not
 * run past the end. */
LVDS_INLINE gsize
lvds_block_start (gsize x, gsize block_size, gsize n_pixels)
{
  return MIN (x, n_pixels - block_size);
}

/* Prefetches well ahead of the 32 pixels at x. The two sources of a merge are
 * the halves of one row, so there it prefetches the next row. */
LVDS_INLINE void
lvds_span_prefetch (
    const LvdsSpan *span, LvdsPixels pixels, LvdsDeal deal, gsize x)
{
  gsize n_sources = deal == LVDS_DEAL_MERGE ? 2 : 1;
  gsize ahead = pixels == LVDS_PIXELS_RGB32 ? 512 : 2048;
  LvdsRow row = lvds_row_at (&span->src[0], pixels,
      deal == LVDS_DEAL_MERGE ? 2 * (span->n_pixels + x) : x + ahead);

  if (pixels == LVDS_PIXELS_RGB32) {
    LVDS_UNROLL
    for (gsize i = 0; i < 2 * n_sources; i++)
      __builtin_prefetch (row.data[0] + 64 * i);
  } else {
    __builtin_prefetch (row.data[0]);
    __builtin_prefetch (row.data[1]);
    if (pixels < LVDS_PIXELS_NV12)
      __builtin_prefetch (row.data[2]);
  }
}

/* Drops the first n_pixels, a multiple of four. */
void lvds_span_advance (LvdsSpan *span, const LvdsPackOp *op, guint n_pixels);

/* Takes taps. src_size is the bytes of a source row that may be read. */
LvdsResampler *lvds_resampler_new (
    LvdsTap *taps, guint n_pixels, guint in_bytes, gsize src_size);
void lvds_resampler_free (LvdsResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsResampler, lvds_resampler_free)

G_END_DECLS
