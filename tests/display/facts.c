/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the sink does with what an output tells it: a request to redraw, its
 * latency and the panel's rotation. */
#include <glib/gstdio.h>
#include <gst/base/gstbasesink.h>

#include "tests/display/lvdsfake.h"

static void
ask_for_redraw (void)
{
  PLANE ('a')->reporter.redraw (PLANE ('a')->reporter.data);
}

static gint
presents (void)
{
  return g_atomic_int_get (&PLANE ('a')->presents);
}

/* Paused, and as a still that is playing. */
GST_START_TEST (test_redraw)
{
  g_autoptr (LvdsTestRun) run = fake_run_new ('a', "");

  g_object_set (lvds_test_run_get (run, "source"), "num-buffers", 1, NULL);
  if (__i__)
    fail_unless (lvds_test_run_play (run));
  else
    lvds_test_run_set_state (run, GST_STATE_PAUSED);

  /* All the requests that come during one redraw make one more. */
  g_atomic_int_set (&PLANE ('a')->stalled, TRUE);
  ask_for_redraw ();
  AWAIT (presents () == 2);
  for (guint i = 0; i < 100; i++)
    ask_for_redraw ();
  g_atomic_int_set (&PLANE ('a')->stalled, FALSE);
  AWAIT (presents () >= 3);
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless_equals_int (presents (), 3);
}
GST_END_TEST;

GST_START_TEST (test_redraw_during_preroll)
{
  g_autoptr (LvdsTestRun) run = fake_run_new ('a', "");

  g_atomic_int_set (&PLANE ('a')->stalled, TRUE);
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  AWAIT (presents () == 1);
  ask_for_redraw ();
  g_atomic_int_set (&PLANE ('a')->stalled, FALSE);
  AWAIT (presents () == 2);
}
GST_END_TEST;

/* The pause cancels the redraw, and the stop cancels the next. */
GST_START_TEST (test_redraw_outlasts_a_pause_but_not_a_stop)
{
  g_autoptr (LvdsTestRun) run = fake_run_new ('a', "");

  g_object_set (lvds_test_run_get (run, "source"), "num-buffers", 1, NULL);
  fail_unless (lvds_test_run_play (run));
  g_atomic_int_set (&PLANE ('a')->stalled, TRUE);
  ask_for_redraw ();
  AWAIT (presents () == 2);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  AWAIT (presents () == 3);

  lvds_test_run_set_state (run, GST_STATE_READY);
  ask_for_redraw ();
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless_equals_int (presents (), 3);
  fake_assert_trace ("signal+ a+ signal- a- ");
}
GST_END_TEST;

/* At 25 frames a second the panel goes from 60 Hz to 50. */
GST_START_TEST (test_render_delay_follows_the_mode)
{
  g_autoptr (LvdsTestRun) run =
      fake_run_new ('a', "match-refresh=true render-delay=1000000");
  GstBaseSink *sink = GST_BASE_SINK (lvds_test_run_get (run, "sink"));

  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless_equals_int (
      GST_TIME_AS_MSECONDS (gst_base_sink_get_render_delay (sink)), 17);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (
      GST_TIME_AS_MSECONDS (
          gst_base_sink_get_render_delay (sink) + GST_MSECOND / 2),
      21);
}
GST_END_TEST;

static void
write_cell (const gchar *path, guint32 value)
{
  guint32 cell = GUINT32_TO_BE (value);

  fail_unless (g_file_set_contents (path, (gchar *) &cell, sizeof cell, NULL));
}

static void
write_tree (guint width, guint rotation)
{
  static const gchar *const gaps[] = { "hfront-porch", "hsync-len",
    "hback-porch", "vfront-porch", "vsync-len", "vback-porch" };

  fail_unless (g_mkdir_with_parents ("tree/panel/panel-timing", 0700) == 0);
  g_file_set_contents (
      "tree/panel/compatible", "panel-lvds", sizeof "panel-lvds", NULL);
  g_file_set_contents (
      "tree/panel/data-mapping", "vesa-24", sizeof "vesa-24", NULL);
  if (rotation)
    write_cell ("tree/panel/rotation", rotation);
  write_cell ("tree/panel/panel-timing/clock-frequency", 160000);
  write_cell ("tree/panel/panel-timing/hactive", width);
  write_cell ("tree/panel/panel-timing/vactive", TINY_HEIGHT);
  for (guint i = 0; i < G_N_ELEMENTS (gaps); i++) {
    g_autofree gchar *path =
        g_strconcat ("tree/panel/panel-timing/", gaps[i], NULL);

    write_cell (path, 2);
  }
  g_setenv ("LVDS_DEVICE_TREE", "tree", TRUE);
}

/* The entry says 180. The kernel's console turns clockwise for rotation=<90>.
 */
GST_START_TEST (test_where_the_rotation_comes_from)
{
  static const struct
  {
    GstVideoOrientationMethod connector;
    guint tree_width;
    guint tree_rotation;
    GstVideoOrientationMethod expected;
  } cases[] = {
    { GST_VIDEO_ORIENTATION_90L, TINY_WIDTH, 90, GST_VIDEO_ORIENTATION_90L },
    { GST_VIDEO_ORIENTATION_IDENTITY, TINY_WIDTH, 90,
        GST_VIDEO_ORIENTATION_IDENTITY },
    { GST_VIDEO_ORIENTATION_AUTO, TINY_WIDTH, 90, GST_VIDEO_ORIENTATION_90R },
    { GST_VIDEO_ORIENTATION_AUTO, TINY_WIDTH, 270, GST_VIDEO_ORIENTATION_90L },
    { GST_VIDEO_ORIENTATION_AUTO, TINY_WIDTH, 0, GST_VIDEO_ORIENTATION_180 },
    { GST_VIDEO_ORIENTATION_AUTO, 2 * TINY_WIDTH, 90,
        GST_VIDEO_ORIENTATION_180 },
  };
  g_autoptr (LvdsTestRun) run = fake_run_new ('a', "");

  lvds_test_write_turned_panel ("timed.panel", 180);
  write_tree (cases[__i__].tree_width, cases[__i__].tree_rotation);
  fake.panel_rotation = cases[__i__].connector;
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (PLANE ('a')->orientation, cases[__i__].expected);
}
GST_END_TEST;

static Suite *
facts_suite (void)
{
  TCase *tcase;
  Suite *suite = fake_suite_new ("facts", &tcase);

  tcase_add_loop_test (tcase, test_redraw, 0, 2);
  tcase_add_test (tcase, test_redraw_during_preroll);
  tcase_add_test (tcase, test_redraw_outlasts_a_pause_but_not_a_stop);
  tcase_add_test (tcase, test_render_delay_follows_the_mode);
  tcase_add_loop_test (tcase, test_where_the_rotation_comes_from, 0, 6);
  return suite;
}

GST_CHECK_MAIN (facts)
