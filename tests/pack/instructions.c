/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* usage: pack-instructions FORMAT WIDTH HEIGHT ORIENTATION
 * Packs a frame for a 1280x160 panel between two calls of mark(), for
 * tests/pack/model to find in an emulator's trace. */

#include "tests/pack/lvdsfixture.h"

#include <stdlib.h>

__attribute__ ((noinline)) static void
mark (void)
{
  __asm__ volatile("" ::: "memory");
}

int
main (int argc, char **argv)
{
  static guint8 words[1280 * 160 * 4] __attribute__ ((aligned (64)));
  LvdsLink link = fixture_link (1280, 160, 1, 1);

  fixture_init (&argc, &argv);
  g_assert_cmpint (argc, ==, 5);

  g_auto (LvdsPicture) picture =
      fixture_picture (gst_video_format_from_string (argv[1]),
          strtoul (argv[2], NULL, 10), strtoul (argv[3], NULL, 10));
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_lanes (&link, &(LvdsPackSettings){ TRUE, 1 }, NULL);

  picture.dest = (GstVideoRectangle){ 0, 0, 1280, 160 };
  picture.orientation = strtoul (argv[4], NULL, 10);
  /* The first frame builds the tables. */
  g_assert_true (lvds_packer_pack (packer, &picture, words, 0, NULL));
  mark ();
  g_assert_true (lvds_packer_pack (packer, &picture, words, 0, NULL));
  mark ();
  return 0;
}
