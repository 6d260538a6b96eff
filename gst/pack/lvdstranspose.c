/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Square tiles of 16 bytes a row, in the compiler's own vectors, which become
 * SSE2 or NEON; then the edges, a sample at a time. */

#include "gst/pack/lvdstranspose.h"

#include "gst/pack/kernels/lvdskernels.h"

#include <string.h>

#define TILE_BYTES 16

typedef guint8 Vector __attribute__ ((vector_size (TILE_BYTES)));

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector (a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle (a, b, (Vector){ __VA_ARGS__ })
#endif

/* Byte i of samples taken in turn from a and b, starting at their byte first.
 */
#define FROM(i, size, first) \
  ((first) + (i) / (2 * (size)) * (size) + (i) % (size) + \
      (i) / (size) % 2 * TILE_BYTES)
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
  } else {
    out[0] = ZIP (a, b, 4, 0);
    out[1] = ZIP (a, b, 4, 8);
  }
}

/* Zipping the top half's rows with the bottom half's, log2 (n) times over,
 * transposes n rows. Of the rows that result, one in spacing is a column's. */
LVDS_INLINE void
turn_tile (
    const LvdsTranspose *job, gsize x, gsize y, gsize size, gsize spacing)
{
  const guint8 *src =
      job->src + (gssize) y * job->src_stride + x * size * spacing;
  gsize n = TILE_BYTES / size, n_rounds = __builtin_ctz (n);
  Vector rows[5][TILE_BYTES];

  LVDS_UNROLL
  for (gsize i = 0; i < n; i++)
    memcpy (&rows[0][i], src + (gssize) i * job->src_stride, TILE_BYTES);
  LVDS_UNROLL
  for (gsize round = 0; round < n_rounds; round++) {
    LVDS_UNROLL
    for (gsize i = 0; i < TILE_BYTES / 2; i++) {
      if (2 * i < n)
        zip (&rows[round + 1][2 * i], rows[round][i], rows[round][i + n / 2],
            size);
    }
  }
  LVDS_UNROLL
  for (gsize i = 0; i < TILE_BYTES; i++) {
    if (i < n && i % spacing == 0)
      memcpy (job->dest + (x + i / spacing) * job->dest_stride + y * size,
          &rows[n_rounds][i], TILE_BYTES);
  }
}

/* From column x on, the rows from first to before end. */
LVDS_INLINE void
turn_samples (
    const LvdsTranspose *job, gsize x, gsize first, gsize end, gsize size)
{
  for (gsize y = first; y < end; y++) {
    const guint8 *row = job->src + (gssize) y * job->src_stride;

    for (gsize i = x; i < job->n_columns; i++)
      memcpy (job->dest + i * job->dest_stride + y * size, row + i * job->step,
          size);
  }
}

/* spacing is the step in samples, or 0 to do without tiles. */
LVDS_INLINE void
turn (LvdsTranspose job, gsize size, gsize spacing)
{
  gsize row_size = (job.n_columns - 1) * job.step + size;
  gsize n = TILE_BYTES / size, y = 0;

  for (; spacing > 0 && y + n <= job.n_rows; y += n) {
    gsize x = 0;

    for (; x * job.step + TILE_BYTES <= row_size; x += n / spacing)
      turn_tile (&job, x, y, size, spacing);
    turn_samples (&job, x, y, y + n, size);
  }
  turn_samples (&job, 0, y, job.n_rows, size);
}

void
lvds_transpose (const LvdsTranspose *job)
{
  gsize size = job->sample_size, step = job->step;

  if (size == 1 && step == 1)
    turn (*job, 1, 1);
  else if (size == 1 && step == 2)
    turn (*job, 1, 2);
  else if (size == 1)
    turn (*job, 1, 0);
  else if (size == 2 && step == 2)
    turn (*job, 2, 1);
  else if (size == 2)
    turn (*job, 2, 0);
  else if (size == 3)
    turn (*job, 3, 0);
  else
    turn (*job, 4, 1);
}
