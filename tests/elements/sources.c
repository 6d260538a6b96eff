/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Alpha, HDR and fields, from caps and properties to the panel. tests/pack has
 * their arithmetic. */
#include "tests/common/lvdstest.h"

#define SINK "lvdssink name=sink output=sim panel=tiny.panel device=panel.png"
#define SIZE "width=64,height=32"

static guint32
read_pixel (guint x, guint y)
{
  g_autoptr (LvdsTestImage) image = lvds_test_image_load ("panel.png");

  return lvds_test_image_at (image, x, y);
}

/* A still picture follows the property. */
static void
expect_change (LvdsTestRun *run, guint32 before, const gchar *property,
    gboolean value, guint32 after)
{
  const gint64 deadline = g_get_monotonic_time () + 60 * G_TIME_SPAN_SECOND;

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int_hex (read_pixel (9, 9), before);
  g_object_set (lvds_test_run_get (run, "sink"), property, value, NULL);
  while (read_pixel (9, 9) != after) {
    fail_unless (g_get_monotonic_time () < deadline);
    g_usleep (5000);
  }
}

GST_START_TEST (test_ignore_alpha)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc pattern=solid-color foreground-color=0x%02xff00ff ! "
      "video/x-raw,format=BGRA ! " SINK,
      __i__ * 0x80);

  expect_change (run, __i__ * 0x800080, "ignore-alpha", TRUE, 0xff00ff);
}
GST_END_TEST;

/* Level 192 of PQ is 1,010 cd/m2. */
#define HIGHLIGHT \
  "videotestsrc num-buffers=1 pattern=solid-color " \
  "foreground-color=0xffc0c0c0 ! video/x-raw,format=BGRx ! " \
  "capssetter caps=\"video/x-raw,colorimetry=(string)1:1:14:7%s\" ! " SINK
#define MASTERED(nits) \
  ",mastering-display-info=(string)" \
  "35400:14600:8500:39850:6550:2300:15635:16450:" nits "0000:1"

GST_START_TEST (test_tone_map)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (HIGHLIGHT, "");

  expect_change (run, 0xffffff, "tone-map", FALSE, 0xc0c0c0);
}
GST_END_TEST;

GST_START_TEST (test_mastering_level)
{
  static const struct
  {
    const gchar *fields;
    gboolean is_peak;
  } cases[] = { { MASTERED ("1000"), TRUE }, { MASTERED ("4000"), FALSE },
    { MASTERED ("4000") ",content-light-level=(string)1000:400", TRUE },
    { MASTERED ("4000") ",content-light-level=(string)0:0", FALSE },
    { ",content-light-level=(string)4000:400", FALSE } };
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (HIGHLIGHT, cases[__i__].fields);
  guint level;

  fail_unless (lvds_test_run_through (run));
  level = read_pixel (9, 9) & 0xff;
  fail_unless (cases[__i__].is_peak ? level == 255 : level > 230 && level < 252,
      "level %u", level);
}
GST_END_TEST;

/* Line y of the frame is at level 8 y, so either field shows the same ramp. */
GST_START_TEST (test_fields)
{
  GstHarness *h = gst_harness_new_parse (SINK " sync=false");

  gst_harness_set_src_caps_str (h,
      "video/x-raw(format:Interlaced),interlace-mode=alternate,format=GRAY8,"
      "framerate=30/1," SIZE);
  for (guint i = 0; i <= (guint) __i__; i++) {
    GstBuffer *field = gst_buffer_new_allocate (NULL, TINY_WIDTH * 16, NULL);

    for (guint y = 0; y < 16; y++)
      gst_buffer_memset (
          field, y * TINY_WIDTH, 8 * (2 * y + i % 2), TINY_WIDTH);
    GST_BUFFER_FLAG_SET (field,
        i % 2 ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
              : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
    fail_unless_equals_int (gst_harness_push (h, field), GST_FLOW_OK);
  }
  gst_harness_teardown (h);
  for (guint y = 1; y < TINY_HEIGHT - 1; y++)
    fail_unless_equals_int (read_pixel (9, y) & 0xff, 8 * y);
}
GST_END_TEST;

/* 25 frames are 50 fields, of which the panel's 75 Hz is no multiple. */
GST_START_TEST (test_interlace_links)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=4 pattern=white ! "
      "video/x-raw,format=I420,interlace-mode=progressive,framerate=50/1 ! "
      "interlace field-pattern=1:1 ! "
      "video/x-raw(format:Interlaced),interlace-mode=alternate ! " SINK
      " sync=false refresh-rate=75 match-refresh=true");
  gdouble refresh_hz = 0;

  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int_hex (read_pixel (32, 31), 0xffffff);
  gst_structure_get_double (
      lvds_test_run_find (run, "lvds-link"), "refresh-hz", &refresh_hz);
  fail_unless (ABS (refresh_hz - 50) < 0.1, "%g Hz", refresh_hz);
}
GST_END_TEST;

static Suite *
sources_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("sources", &tcase);

  tcase_add_loop_test (tcase, test_ignore_alpha, 0, 2);
  tcase_add_test (tcase, test_tone_map);
  tcase_add_loop_test (tcase, test_mastering_level, 0, 5);
  tcase_add_loop_test (tcase, test_fields, 0, 3);
  tcase_add_test (tcase, test_interlace_links);
  return suite;
}

GST_CHECK_MAIN (sources);
