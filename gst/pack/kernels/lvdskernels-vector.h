/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels that only move bytes, in the compiler's own vectors, which become
 * SSE2 or NEON. */
#pragma once

#include "gst/pack/kernels/lvdskernels.h"

#include <string.h>

#define VECTOR_SIZE 16

typedef guint8 Vector __attribute__ ((vector_size (VECTOR_SIZE)));

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector (a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle (a, b, (Vector){ __VA_ARGS__ })
#endif

/* Byte i of elements taken in turn from a and b, from their byte first on. */
#define FROM(i, size, first) \
  ((first) + (i) / (2 * (size)) * (size) + (i) % (size) + \
      (i) / (size) % 2 * VECTOR_SIZE)
#define FOUR(i, size, first) \
  FROM (i, size, first), FROM ((i) + 1, size, first), \
      FROM ((i) + 2, size, first), FROM ((i) + 3, size, first)
#define ZIP(a, b, size, first) \
  SHUFFLE (a, b, FOUR (0, size, first), FOUR (4, size, first), \
      FOUR (8, size, first), FOUR (12, size, first))

LVDS_INLINE void
zip (Vector out[2], Vector a, Vector b, gsize size)
{
  if (size == 1) {
    out[0] = ZIP (a, b, 1, 0);
    out[1] = ZIP (a, b, 1, 8);
  } else if (size == 2) {
    out[0] = ZIP (a, b, 2, 0);
    out[1] = ZIP (a, b, 2, 8);
  } else if (size == 4) {
    out[0] = ZIP (a, b, 4, 0);
    out[1] = ZIP (a, b, 4, 8);
  } else {
    out[0] = ZIP (a, b, 8, 0);
    out[1] = ZIP (a, b, 8, 8);
  }
}

/* The barrier keeps the loads in order, and keeps a loop of them from becoming
 * a call of memcpy(), which reads some bytes twice. */
LVDS_INLINE Vector
load_in_order (const guint8 *src)
{
  Vector vector;

  memcpy (&vector, src, sizeof vector);
  __asm__ volatile("" ::: "memory");
  return vector;
}

LVDS_INLINE void
copy_vectors (guint8 *dest, const guint8 *src, gsize n)
{
  Vector vectors[4];

  LVDS_UNROLL
  for (gsize i = 0; i < n; i++)
    vectors[i] = load_in_order (src + i * VECTOR_SIZE);
  LVDS_UNROLL
  for (gsize i = 0; i < n; i++)
    memcpy (dest + i * VECTOR_SIZE, &vectors[i], VECTOR_SIZE);
}

static void
copy (const LvdsBlit *given)
{
  const LvdsBlit blit = *given;
  const gsize size = blit.n_columns * blit.size;

  for (gsize y = 0; y < blit.n_rows; y++) {
    const guint8 *src = blit.src + (gssize) y * blit.src_stride;
    guint8 *dest = blit.dest + y * blit.dest_stride;

    for (gsize n = size / 64; n > 0; n--, src += 64, dest += 64)
      copy_vectors (dest, src, 4);
    LVDS_UNROLL
    for (gsize part = 32; part > 0; part /= 2) {
      if (G_LIKELY ((size & part) == 0))
        continue;
      if (part >= VECTOR_SIZE)
        copy_vectors (dest, src, part / VECTOR_SIZE);
      else
        memcpy (dest, src, part);
      src += part;
      dest += part;
    }
  }
}

static void
join10 (guint16 *dest, const guint8 *src, gboolean raster, guint n)
{
  typedef guint16 Shorts __attribute__ ((vector_size (VECTOR_SIZE)));

  for (; n > 0; n -= 64, src += 80) {
    Shorts bits = (Shorts) load_in_order (src);
    Vector low[4], pairs[4], samples[2];

    LVDS_UNROLL
    for (gsize i = 0; i < 4; i++)
      low[i] = (Vector) (bits << (6 - 2 * i) & 0xc0c0);
    if (raster) {
      zip (pairs, low[0], low[1], 1);
      zip (pairs + 2, low[2], low[3], 1);
      zip (low, pairs[0], pairs[2], 2);
      zip (low + 2, pairs[1], pairs[3], 2);
    }
    LVDS_UNROLL
    for (gsize i = 0; i < 4; i++, dest += 16) {
      zip (samples, low[i], load_in_order (src + 16 + 16 * i), 1);
      memcpy (dest, &samples[0], VECTOR_SIZE);
      memcpy (dest + 8, &samples[1], VECTOR_SIZE);
    }
  }
}

/* Zipping the top half's rows with the bottom half's, log2 (n) times over,
 * transposes a square of n rows. */
LVDS_INLINE void
transpose_square (guint8 *dest, gsize dest_stride, const guint8 *src,
    gssize src_stride, gsize size)
{
  gsize n = VECTOR_SIZE / size, n_rounds = __builtin_ctz (n);
  Vector rows[5][VECTOR_SIZE];

  LVDS_UNROLL
  for (gsize i = 0; i < n; i++, src += src_stride)
    rows[0][i] = load_in_order (src);
  LVDS_UNROLL
  for (gsize round = 0; round < n_rounds; round++) {
    LVDS_UNROLL
    for (gsize i = 0; i < VECTOR_SIZE / 2; i++) {
      if (2 * i < n)
        zip (&rows[round + 1][2 * i], rows[round][i], rows[round][i + n / 2],
            size);
    }
  }
  LVDS_UNROLL
  for (gsize i = 0; i < n; i++, dest += dest_stride)
    memcpy (dest, &rows[n_rounds][i], VECTOR_SIZE);
}

/* Leaves the rows and columns that make no whole square to the reference. */
static void
transpose_edges (const LvdsBlit *blit, gsize n_columns, gsize n_rows)
{
  LvdsBlit right = *blit, bottom = *blit;

  if (n_columns < blit->n_columns) {
    right.src += n_columns * blit->size;
    right.dest += n_columns * blit->dest_stride;
    right.n_columns -= n_columns;
    right.n_rows = n_rows;
    lvds_kernels_c.transpose (&right);
  }
  if (n_rows < blit->n_rows) {
    bottom.src += (gssize) n_rows * blit->src_stride;
    bottom.dest += n_rows * blit->size;
    bottom.n_rows -= n_rows;
    lvds_kernels_c.transpose (&bottom);
  }
}

LVDS_INLINE void
transpose_elements (const LvdsBlit *given, gsize size)
{
  const LvdsBlit blit = *given;
  const gsize n = MAX (VECTOR_SIZE / size, 1);
  const gsize n_columns = blit.n_columns / n * n, n_rows = blit.n_rows / n * n;

  for (gsize y = 0; y < n_rows; y += n) {
    const guint8 *src = blit.src + (gssize) y * blit.src_stride;
    guint8 *dest = blit.dest + y * size;

    for (gsize x = 0; x < n_columns; x += n) {
      if (size < VECTOR_SIZE)
        transpose_square (dest, blit.dest_stride, src, blit.src_stride, size);
      else
        copy_vectors (dest, src, size / VECTOR_SIZE);
      src += n * size;
      dest += n * blit.dest_stride;
    }
  }
  transpose_edges (given, n_columns, n_rows);
}

static void
transpose (const LvdsBlit *blit)
{
  switch (blit->size) {
    case 1:
      transpose_elements (blit, 1);
      break;
    case 2:
      transpose_elements (blit, 2);
      break;
    case 4:
      transpose_elements (blit, 4);
      break;
    case 8:
      transpose_elements (blit, 8);
      break;
    case 16:
      transpose_elements (blit, 16);
      break;
    case 32:
      transpose_elements (blit, 32);
      break;
    case 64:
      transpose_elements (blit, 64);
      break;
    default:
      lvds_kernels_c.transpose (blit);
  }
}
