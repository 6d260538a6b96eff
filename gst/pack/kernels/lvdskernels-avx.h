/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pack() of both AVX kernels: one specialised loop for each kind of pixels
 * and each deal. The file that includes this defines KERNEL, BLOCK, Plan,
 * make_plan(), store_size() and pack_block(). */
#pragma once

/* Prefetches well ahead of the block at x. The two sources of a merge are the
 * halves of one row, so there it prefetches the next row. */
LVDS_INLINE void
prefetch (const LvdsSpan *span, LvdsPixels pixels, LvdsDeal deal, gsize x)
{
  gsize n_sources = deal == LVDS_DEAL_MERGE ? 2 : 1;
  /* A row with alpha is searched before it is packed, so fetch all the next. */
  gsize ahead = pixels == LVDS_PIXELS_RGB32
      ? span->n_pixels
      : 4096 / lvds_pixels_pair_size (pixels, 0);
  LvdsRow row = lvds_row_at (&span->src[0], pixels,
      deal == LVDS_DEAL_MERGE ? 2 * (span->n_pixels + x) : x + ahead);

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    gsize size = n_sources * BLOCK / 2 * lvds_pixels_pair_size (pixels, i);

    LVDS_UNROLL
    for (gsize line = 0; line < size; line += 64)
      __builtin_prefetch (row.data[i] + line);
  }
}

KERNEL LVDS_INLINE guint
pack_blocks (
    const LvdsPackOp *op, LvdsSpan span, LvdsPixels pixels, LvdsDeal deal)
{
  gsize n = span.n_pixels / 4 * 4;
  /* Streaming stores must be aligned. */
  guintptr addresses = !op->stream;
  Plan plan;

  for (guint i = 0; i < lvds_deal_n_dests (deal); i++)
    addresses |= (guintptr) span.dest[i];
  make_plan (&plan, op, &span, pixels, deal);

  for (gsize due = 0; due < n; due += BLOCK) {
    /* The last block overlaps the one before. */
    gsize x = MIN (due, n - BLOCK);

    prefetch (&span, pixels, deal, x);
    pack_block (&plan, &span, pixels, deal, x,
        (addresses | x * lvds_deal_step (deal)) % store_size (deal) == 0);
  }
  return n;
}

KERNEL LVDS_INLINE guint
pack_pixels (const LvdsPackOp *op, const LvdsSpan *span, LvdsPixels pixels)
{
  switch (op->deal) {
    case LVDS_DEAL_LINE:
      return pack_blocks (op, *span, pixels, LVDS_DEAL_LINE);
    case LVDS_DEAL_MERGE:
      return pack_blocks (op, *span, pixels, LVDS_DEAL_MERGE);
    case LVDS_DEAL_SPLIT2:
      return pack_blocks (op, *span, pixels, LVDS_DEAL_SPLIT2);
    default:
      return pack_blocks (op, *span, pixels, LVDS_DEAL_SPLIT4);
  }
}

KERNEL static guint
pack (const LvdsPackOp *op, const LvdsSpan *span)
{
  if (span->n_pixels < BLOCK)
    return 0;

  switch (op->format.pixels) {
    case LVDS_PIXELS_RGB32:
      return pack_pixels (op, span, LVDS_PIXELS_RGB32);
    case LVDS_PIXELS_RGB24:
      return pack_pixels (op, span, LVDS_PIXELS_RGB24);
    case LVDS_PIXELS_YUV444:
      return pack_pixels (op, span, LVDS_PIXELS_YUV444);
    case LVDS_PIXELS_NV24:
      return pack_pixels (op, span, LVDS_PIXELS_NV24);
    case LVDS_PIXELS_YUV422:
      return pack_pixels (op, span, LVDS_PIXELS_YUV422);
    case LVDS_PIXELS_NV12:
      return pack_pixels (op, span, LVDS_PIXELS_NV12);
    default:
      return pack_pixels (op, span, LVDS_PIXELS_YUY2);
  }
}
