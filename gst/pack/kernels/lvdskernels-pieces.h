/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pack() of the ORC and NEON kernels. Words are made in the order of their
 * pixels. Any mirroring or other order takes a further pass, over a piece of
 * the row that stays in the first-level cache.
 *
 * The file that includes this defines BLOCK, a multiple of four pixels;
 * MAX_WORDS, the most that make_words() takes; and that function,
 * reorder_words() and split_words(). */
#pragma once

#include "gst/pack/kernels/lvdsorc.h"

#include <string.h>

static void
make_final_words (guint8 *dest, const LvdsPackOp *op, const LvdsSpan *span,
    guint source, guint n)
{
  guint8 words[4 * LVDS_PIECE] LVDS_ALIGNED;

  make_words (op->bits.mirror ? words : dest, op, &span->src[source],
      span->thresholds, n);
  if (op->bits.mirror)
    lvds_orc_mirror (dest, words, n);
}

static gboolean
is_in_order (const LvdsPackOp *op)
{
  static const guint8 in_order[4] = { 0, 1, 2, 3 };

  return op->deal == LVDS_DEAL_LINE && memcmp (op->order, in_order, 4) == 0;
}

static void
pack_piece (const LvdsPackOp *op, const LvdsSpan *span, guint n)
{
  guint8 a[4 * LVDS_PIECE] LVDS_ALIGNED, b[4 * LVDS_PIECE] LVDS_ALIGNED;
  guint8 *const *dest = span->dest;

  if (is_in_order (op)) {
    make_final_words (dest[0], op, span, 0, n);
    return;
  }

  make_final_words (a, op, span, 0, n);
  switch (op->deal) {
    case LVDS_DEAL_LINE:
      reorder_words (dest[0], a, a + 8, 16, op->order, n / 4);
      break;
    case LVDS_DEAL_MERGE:
      make_final_words (b, op, span, 1, n);
      reorder_words (dest[0], a, b, 8, op->order, n / 2);
      break;
    case LVDS_DEAL_SPLIT2:
      split_words (dest[0], dest[1], a, n / 2);
      break;
    case LVDS_DEAL_SPLIT4:
      split_words (b, b + sizeof b / 2, a, n / 2);
      split_words (dest[0], dest[2], b, n / 4);
      split_words (dest[1], dest[3], b + sizeof b / 2, n / 4);
      break;
  }
}

static guint
pack (const LvdsPackOp *op, const LvdsSpan *span)
{
  const gboolean at_once = is_in_order (op) && !op->bits.mirror;
  /* NOLINTNEXTLINE(bugprone-branch-clone): the two are equal only for ORC */
  const guint most = at_once ? MAX_WORDS : LVDS_PIECE;
  const guint n = span->n_pixels / BLOCK * BLOCK;
  LvdsSpan rest = *span;
  guint left = n;

  /* ORC needs each array aligned to its elements. */
  for (guint i = 0; i < lvds_deal_n_dests (op->deal); i++) {
    if ((guintptr) span->dest[i] % 4 != 0)
      return 0;
  }

  for (; left > most; left -= most) {
    pack_piece (op, &rest, most);
    lvds_span_advance (&rest, op, most);
  }
  if (left > 0)
    pack_piece (op, &rest, left);
  return n;
}
