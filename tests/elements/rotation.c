/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* panel-rotation, against videoflip. */
#include "tests/common/lvdstest.h"

static const gchar *const methods[] = { "identity", "90r", "180", "90l",
  "horiz", "vert", "ul-lr", "ur-ll" };

static gboolean
is_sideways (guint method)
{
  return method == 1 || method == 3 || method >= 6;
}

/* The pattern has no symmetry. filters end in "!". */
static LvdsTestImage *
show (guint width, guint height, const gchar *filters, const gchar *properties)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=1 ! video/x-raw,format=BGRx,width=%u,height=%u "
      "! %s "
      "lvdssink output=sim panel=tiny.panel device=panel.png sync=false %s",
      width, height, filters, properties);

  fail_unless (lvds_test_run_through (run));
  return lvds_test_image_load ("panel.png");
}

static void
assert_same (guint width, guint height, const gchar *before,
    const gchar *properties, const gchar *reference)
{
  g_autoptr (LvdsTestImage) ours = show (width, height, before, properties);
  g_autoptr (LvdsTestImage) theirs =
      show (width, height, reference, "panel-rotation=identity");

  fail_unless (memcmp (ours->rgb, theirs->rgb,
                   (gsize) TINY_WIDTH * TINY_HEIGHT * 3) == 0,
      "%s differs from %s", properties, reference);
}

GST_START_TEST (test_all_pairs)
{
  for (guint turn = 0; turn < G_N_ELEMENTS (methods); turn++) {
    gboolean sideways = is_sideways (turn) != is_sideways (__i__);
    g_autofree gchar *properties = g_strdup_printf (
        "rotate-method=%s panel-rotation=%s", methods[turn], methods[__i__]);
    g_autofree gchar *flips = g_strdup_printf (
        "videoflip video-direction=%s ! videoflip video-direction=%s !",
        methods[turn], methods[__i__]);

    assert_same (sideways ? TINY_HEIGHT : TINY_WIDTH,
        sideways ? TINY_WIDTH : TINY_HEIGHT, "", properties, flips);
  }
}
GST_END_TEST;

/* The picture is off centre in a rectangle that reaches past the left edge. */
GST_START_TEST (test_rectangle_is_upright)
{
  gint width = is_sideways (__i__) ? TINY_HEIGHT : TINY_WIDTH;
  gint height = is_sideways (__i__) ? TINY_WIDTH : TINY_HEIGHT;
  g_autofree gchar *properties = g_strdup_printf (
      "panel-rotation=%s render-rectangle=\"<-4,3,20,13>\"", methods[__i__]);
  g_autofree gchar *boxed = g_strdup_printf (
      "videobox left=4 top=-4 right=%d bottom=%d ! video/x-raw,format=BGRx ! "
      "videoflip video-direction=%s !",
      16 - width, 14 - height, methods[__i__]);

  assert_same (20, 10, "", properties, boxed);
}
GST_END_TEST;

GST_START_TEST (test_auto)
{
  static const gchar *const tag =
      "taginject tags=image-orientation=flip-rotate-0 !";

  lvds_test_write_turned_panel ("tiny.panel", 90);
  assert_same (
      TINY_HEIGHT, TINY_WIDTH, "", "", "videoflip video-direction=90r !");
  assert_same (TINY_HEIGHT, TINY_WIDTH, tag, "rotate-method=auto",
      "videoflip video-direction=horiz ! videoflip video-direction=90r !");
  /* This pipeline has made up for the mounting itself. */
  assert_same (TINY_HEIGHT, TINY_WIDTH, "", "rotate-method=90l",
      "videoflip video-direction=90l !");
}
GST_END_TEST;

GST_START_TEST (test_preferred_size_is_upright)
{
  GstHarness *h = gst_harness_new_parse (
      "lvdssink output=sim panel=tiny.panel async=false panel-rotation=90l");
  g_autoptr (GstCaps) caps = gst_pad_peer_query_caps (h->srcpad, NULL);
  gint width = 0, height = 0;

  gst_structure_get (gst_caps_get_structure (caps, 0), "width", G_TYPE_INT,
      &width, "height", G_TYPE_INT, &height, NULL);
  fail_unless (width == TINY_HEIGHT && height == TINY_WIDTH);
  gst_harness_teardown (h);
}
GST_END_TEST;

static Suite *
rotation_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("rotation", &tcase);

  tcase_add_loop_test (tcase, test_all_pairs, 0, 8);
  tcase_add_loop_test (tcase, test_rectangle_is_upright, 0, 8);
  tcase_add_test (tcase, test_auto);
  tcase_add_test (tcase, test_preferred_size_is_upright);
  return suite;
}

GST_CHECK_MAIN (rotation)
