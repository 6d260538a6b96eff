/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* panel-rotation, tags and crop-to-fill, against videoflip and videocrop. */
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

GST_START_TEST (test_ignored_tag_is_told_once)
{
  static const struct
  {
    const gchar *tag, *method;
    guint n_infos;
  } cases[] = { { "rotate-90", "identity", 1 }, { "rotate-90", "auto", 0 },
    { "rotate-0", "identity", 0 } };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "concat name=clips ! lvdssink output=sim panel=tiny.panel sync=false "
      "rotate-method=%s "
      "videotestsrc num-buffers=1 ! taginject tags=image-orientation=%s ! "
      "clips. "
      "videotestsrc num-buffers=1 ! taginject tags=image-orientation=%s ! "
      "clips.",
      cases[__i__].method, cases[__i__].tag, cases[__i__].tag);
  g_auto (GStrv) infos = NULL;

  fail_unless (lvds_test_run_through (run));
  infos = lvds_test_run_texts (run, GST_MESSAGE_INFO);
  fail_unless_equals_int (g_strv_length (infos), cases[__i__].n_infos);
  fail_unless (!infos[0] || strstr (infos[0], "rotate-method=auto"));
}
GST_END_TEST;

/* 20 pixels too many, across or down the source. */
GST_START_TEST (test_crop_to_fill)
{
  guint method = __i__ / 2;
  gboolean tall = __i__ % 2;

  for (guint mounted = 0; mounted < 2; mounted++) {
    g_autofree gchar *properties = g_strdup_printf ("crop-to-fill=true %s=%s",
        mounted ? "force-aspect-ratio=false panel-rotation" : "rotate-method",
        methods[method]);
    g_autofree gchar *cropped =
        g_strdup_printf ("videocrop %s ! videoflip video-direction=%s !",
            tall ? "top=10 bottom=10" : "left=10 right=10", methods[method]);

    assert_same (
        (is_sideways (method) ? TINY_HEIGHT : TINY_WIDTH) + (tall ? 0 : 20),
        (is_sideways (method) ? TINY_WIDTH : TINY_HEIGHT) + (tall ? 20 : 0), "",
        properties, cropped);
  }
}
GST_END_TEST;

GST_START_TEST (test_crop_to_fill_a_rectangle)
{
  assert_same (40, 30, "",
      "crop-to-fill=true render-rectangle=\"<-4,3,40,10>\"",
      "videocrop top=10 bottom=10 ! videobox left=4 top=-3 right=-28 "
      "bottom=-19 ! video/x-raw,format=BGRx !");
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
  tcase_add_loop_test (tcase, test_ignored_tag_is_told_once, 0, 3);
  tcase_add_loop_test (tcase, test_crop_to_fill, 0, 16);
  tcase_add_test (tcase, test_crop_to_fill_a_rectangle);
  tcase_add_test (tcase, test_preferred_size_is_upright);
  return suite;
}

GST_CHECK_MAIN (rotation)
