/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs each kernel on one row of 1920 pixels between two calls of mark(), so
 * that an emulator's trace gives its instructions. Prints the rows' names. */

#include "gst/pack/kernels/lvdskernels.h"
#include "tests/pack/lvdsfixture.h"

#define WIDTH 1920

static guint8 src[3][4 * WIDTH] __attribute__ ((aligned (64)));
static guint8 dest[4][4 * WIDTH] __attribute__ ((aligned (64)));

__attribute__ ((noinline)) static void
mark (void)
{
  __asm__ volatile("" ::: "memory");
}

static void
count_pack (const gchar *name, LvdsPixels pixels, LvdsDeal deal)
{
  LvdsLink link = fixture_link (WIDTH, 1, 2, 1);
  GstVideoInfo info = { .finfo =
                            gst_video_format_get_info (GST_VIDEO_FORMAT_NV12),
    .colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT709 };
  LvdsPackOp op = {
    .format = { pixels, { 2, 1, 0 } }, .deal = deal, .order = { 0, 1, 2, 3 }
  };
  LvdsRow row = { { src[0], src[1], src[2] } };
  LvdsSpan span = { { row, row }, { dest[0], dest[1], dest[2], dest[3] },
    deal == LVDS_DEAL_MERGE ? WIDTH / 2 : WIDTH };

  lvds_bit_map_init_lanes (&op.bits, &link);
  lvds_matrix_init (&op.format.matrix, &info, 8, FALSE);
  for (const LvdsKernels *k = lvds_kernels_find (NULL, NULL); k;
       k = k->fallback) {
    /* ORC compiles on the first call. */
    if (k == &lvds_kernels_orc)
      lvds_kernels_pack (k, &op, &span);
    mark ();
    lvds_kernels_pack (k, &op, &span);
    mark ();
  }
  g_print ("%s\n", name);
}

static void
count_scaling (void)
{
  LvdsTap *taps = g_new (LvdsTap, WIDTH);

  for (guint x = 0; x < WIDTH; x++)
    taps[x] = (LvdsTap){ x * 2 / 3, x * 2 / 3 + 1, x * 2 % 3 * 43 };
  g_autoptr (LvdsResampler) resampler =
      lvds_resampler_new (taps, WIDTH, 1, WIDTH);

  LVDS_CALL (&lvds_kernels_orc, mix8, dest[1], dest[0], src[1], 43, WIDTH);
  for (const LvdsKernels *k = lvds_kernels_find (NULL, NULL); k;
       k = k->fallback) {
    mark ();
    lvds_kernels_resample (k, resampler, dest[0], src[0]);
    LVDS_CALL (k, mix8, dest[1], dest[0], src[1], 43, WIDTH);
    mark ();
  }
  g_print ("Scaling one component, across and down\n");
}

int
main (void)
{
  fixture_random_bytes ((guint8 *) src, sizeof src, 1);
  count_pack ("BGRx, interleaved", LVDS_PIXELS_RGB32, LVDS_DEAL_LINE);
  count_pack ("BGRx, planar", LVDS_PIXELS_RGB32, LVDS_DEAL_SPLIT2);
  count_pack (
      "BGRx, two segments interleaved", LVDS_PIXELS_RGB32, LVDS_DEAL_MERGE);
  count_pack ("NV12, interleaved", LVDS_PIXELS_NV12, LVDS_DEAL_LINE);
  count_pack ("NV12, planar", LVDS_PIXELS_NV12, LVDS_DEAL_SPLIT2);
  count_pack ("I420, interleaved", LVDS_PIXELS_YUV422, LVDS_DEAL_LINE);
  count_scaling ();
  return 0;
}
