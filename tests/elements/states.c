/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdssink through preroll, flush, seek, stop and restart. */
#include "tests/common/lvdstest.h"

#include <glib/gstdio.h>

#define TO_FILE \
  "lvdssink name=sink output=fpga panel=tiny.panel device=out.lvds sync=false"
#define TO_SIM \
  "lvdssink name=sink output=sim panel=tiny.panel device=panel.png sync=false"

static gsize
frames_in_file (const gchar *path)
{
  g_autoptr (GBytes) words = lvds_test_read (path);

  fail_unless_equals_int (g_bytes_get_size (words) % TINY_FRAME_SIZE, 0);
  return g_bytes_get_size (words) / TINY_FRAME_SIZE;
}

static gboolean
frames_equal (guint a, guint b)
{
  g_autoptr (GBytes) bytes = lvds_test_read ("out.lvds");
  const guint8 *words = g_bytes_get_data (bytes, NULL);

  return memcmp (words + a * TINY_FRAME_SIZE, words + b * TINY_FRAME_SIZE,
             TINY_FRAME_SIZE) == 0;
}

GST_START_TEST (test_preroll_frame_is_written_once)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=5 ! " TO_FILE " show-preroll-frame=%s",
      __i__ ? "true" : "false");

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (frames_in_file ("out.lvds"), __i__);
  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (frames_in_file ("out.lvds"), 5);
  fail_unless_equals_int (
      lvds_test_counter (lvds_test_run_get (run, "sink"), "shown"), 5);
}
GST_END_TEST;

GST_START_TEST (test_pauses_neither_lose_nor_repeat_frames)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=400 pattern=snow ! identity "
                         "sleep-time=200 ! " TO_FILE);

  for (guint i = 0; i < 50; i++) {
    lvds_test_run_set_state (run, GST_STATE_PAUSED);
    gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
    g_usleep (20 * (gulong) i);
  }
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (frames_in_file ("out.lvds"), 400);
}
GST_END_TEST;

GST_START_TEST (test_same_buffer_twice_and_flush)
{
  GstHarness *h = gst_harness_new_parse (TO_FILE " async=false");
  g_autoptr (GstBuffer) buffer = lvds_test_noise (TINY_FRAME_SIZE, 1);
  GstSegment segment;

  gst_harness_set_src_caps_str (
      h, "video/x-raw,framerate=30/1,format=BGRx,width=64,height=32");
  for (guint i = 0; i < 2; i++)
    fail_unless_equals_int (
        gst_harness_push (h, gst_buffer_ref (buffer)), GST_FLOW_OK);

  fail_unless (gst_harness_push_event (h, gst_event_new_flush_start ()));
  fail_unless_equals_int (
      gst_harness_push (h, gst_buffer_ref (buffer)), GST_FLOW_FLUSHING);
  fail_unless (gst_harness_push_event (h, gst_event_new_flush_stop (TRUE)));
  gst_segment_init (&segment, GST_FORMAT_TIME);
  fail_unless (gst_harness_push_event (h, gst_event_new_segment (&segment)));
  fail_unless_equals_int (
      gst_harness_push (h, gst_buffer_ref (buffer)), GST_FLOW_OK);

  gst_harness_teardown (h);
  fail_unless_equals_int (frames_in_file ("out.lvds"), 3);
  ASSERT_BUFFER_REFCOUNT (buffer, "buffer", 1);
}
GST_END_TEST;

GST_START_TEST (test_seek_shows_the_new_position)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc pattern=ball ! " TO_FILE);
  static const GstClockTime positions[] = { GST_SECOND, 0 };

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  for (guint i = 0; i < G_N_ELEMENTS (positions); i++) {
    fail_unless (gst_element_seek_simple (
        run->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, positions[i]));
    lvds_test_run_set_state (run, GST_STATE_PAUSED);
  }
  fail_unless_equals_int (frames_in_file ("out.lvds"), 3);
  fail_if (frames_equal (0, 1));
  fail_unless (frames_equal (0, 2));
}
GST_END_TEST;

/* The panel would be lit after 50 s, so only a wait that yields ends. */
GST_START_TEST (test_seek_and_stop_during_power_up)
{
  lvds_test_write_panel ("tiny.panel", TINY_WIDTH, TINY_HEIGHT, 2,
      "[power]\nsignal-to-backlight-ms=50000 - -");

  for (guint i = 0; i < 20; i++) {
    g_autoptr (LvdsTestRun) run = lvds_test_run_new ("videotestsrc ! " TO_SIM);
    GstElement *sink = lvds_test_run_get (run, "sink");

    gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
    while (lvds_test_counter (sink, "shown") == 0)
      g_usleep (1000);
    fail_unless (gst_element_seek_simple (
        run->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SECOND));
    fail_unless_equals_int (
        gst_element_get_state (sink, NULL, NULL, 0), GST_STATE_CHANGE_ASYNC);
    if (i % 2)
      fail_unless_equals_int (
          gst_element_set_state (run->pipeline, GST_STATE_PLAYING),
          GST_STATE_CHANGE_ASYNC);
    lvds_test_run_set_state (run, GST_STATE_READY);
    fail_unless_equals_string (
        gst_structure_get_string (
            lvds_test_run_find (run, "lvds-power"), "step"),
        "supply-off");
  }
}
GST_END_TEST;

/* The preroll is still waiting for the panel when the sink starts to play. */
GST_START_TEST (test_play_during_power_up_without_async)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc ! " TO_SIM " async=false");

  lvds_test_write_panel ("tiny.panel", TINY_WIDTH, TINY_HEIGHT, 2,
      "[power]\nsignal-to-backlight-ms=50000 - -");
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  while (!lvds_test_run_find (run, "lvds-power"))
    g_usleep (1000);
  lvds_test_run_set_state (run, GST_STATE_PLAYING);
  fail_if (g_str_equal ("backlight-on",
      gst_structure_get_string (
          lvds_test_run_find (run, "lvds-power"), "step")));
}
GST_END_TEST;

/* The stream began 1000 s ago, so all but the last frame are too late; the
 * first is shown all the same, as the preroll. */
GST_START_TEST (test_each_frame_is_shown_or_dropped)
{
  GstElement *sink = gst_parse_launch (
      "lvdssink output=sim panel=tiny.panel async=false", NULL);
  GstHarness *h = gst_harness_new_with_element (sink, "sink", NULL);
  static const GstClockTime times[] = { 0, 10, 20, 30, 999000 };
  g_autoptr (GstClock) clock = g_object_new (
      GST_TYPE_SYSTEM_CLOCK, "clock-type", GST_CLOCK_TYPE_REALTIME, NULL);
  GstSegment segment;

  g_object_set (sink, "sync", TRUE, "max-lateness", 500 * GST_SECOND, NULL);
  gst_element_set_clock (sink, gst_object_ref_sink (clock));
  gst_element_set_base_time (
      sink, gst_clock_get_time (clock) - 1000 * GST_SECOND);
  gst_harness_set_src_caps_str (
      h, "video/x-raw,framerate=100/1,format=BGRx,width=64,height=32");
  gst_segment_init (&segment, GST_FORMAT_TIME);
  for (guint pass = 1; pass <= 2; pass++) {
    for (guint i = 0; i < G_N_ELEMENTS (times); i++) {
      GstBuffer *buffer = lvds_test_noise (TINY_FRAME_SIZE, i);

      GST_BUFFER_PTS (buffer) = times[i] * GST_MSECOND;
      GST_BUFFER_DURATION (buffer) = 10 * GST_MSECOND;
      fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
    }
    fail_unless (gst_harness_push_event (h, gst_event_new_flush_start ()));
    fail_unless (gst_harness_push_event (h, gst_event_new_flush_stop (FALSE)));
    fail_unless (gst_harness_push_event (h, gst_event_new_segment (&segment)));
    fail_unless_equals_int (lvds_test_counter (sink, "shown"), 2 * pass);
    fail_unless_equals_int (lvds_test_counter (sink, "dropped"), 3 * pass);
  }
  gst_harness_teardown (h);
  gst_object_unref (sink);
}
GST_END_TEST;

GST_START_TEST (test_restart)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=3 ! " TO_FILE);

  /* As with filesink, a file starts afresh only after NULL. */
  fail_unless (lvds_test_run_play (run));
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (frames_in_file ("out.lvds"), 6);
  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (frames_in_file ("out.lvds"), 3);

  lvds_test_run_set_state (run, GST_STATE_READY);
  g_object_set (lvds_test_run_get (run, "sink"), "device", "other.lvds", NULL);
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (frames_in_file ("out.lvds"), 3);
  fail_unless_equals_int (frames_in_file ("other.lvds"), 3);
}
GST_END_TEST;

GST_START_TEST (test_on_stop)
{
  static const struct
  {
    const gchar *on_stop;
    guint32 last_shown;
  } cases[] = {
    { "power-off", 0xffffff },
    { "black", 0x000000 },
    { "hold", 0xffffff },
    { "restore", 0xffffff },
  };

  /* The second pipeline takes over whatever the first has left. */
  for (guint clip = 0; clip < 2; clip++) {
    g_autoptr (LvdsTestRun) run = lvds_test_run_new (
        "videotestsrc num-buffers=2 pattern=white ! " TO_SIM " on-stop=%s",
        cases[__i__].on_stop);
    g_autoptr (LvdsTestImage) image = NULL;

    fail_unless (lvds_test_run_through (run));
    fail_unless (lvds_test_run_find (run, "lvds-link") != NULL);
    image = lvds_test_image_load ("panel.png");
    fail_unless_equals_int_hex (
        lvds_test_image_at (image, 5, 5), cases[__i__].last_shown);
    fail_unless_equals_int (g_remove ("panel.png"), 0);
  }
}
GST_END_TEST;

/* The figures are those of section 6.1 of the M270H3-L01's datasheet. */
GST_START_TEST (test_link_message)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=1 pattern=black ! lvdssink output=fpga "
      "device=/dev/null repeat=never panel=M270H3-L01");
  g_autoptr (GstStructure) expected = gst_structure_from_string (
      "lvds-link, panel=M270H3-L01, output=fpga, width=(uint)1920, "
      "height=(uint)1080, ports=(uint)2, mapping=vesa-24, mapped-by=sink, "
      "refresh-hz=60.0, clock-hz=(guint64)74250000, h-total=(uint)1100, "
      "v-total=(uint)1125",
      NULL);

  fail_unless (lvds_test_run_through (run));
  fail_unless (gst_structure_is_subset (
      lvds_test_run_find (run, "lvds-link"), expected));
}
GST_END_TEST;

GST_START_TEST (test_match_refresh)
{
  /* tiny.panel takes 40 to 80 Hz, typically 60. */
  static const struct
  {
    const gchar *framerate;
    gdouble refresh_hz;
    guint warnings;
  } cases[] = {
    { "25/1", 50, 0 },
    { "30/1", 60, 0 },
    { "30000/1001", 59.94, 0 },
    { "0/1", 60, 0 },
    { "100/1", 60, 1 },
  };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=3 ! video/x-raw,framerate=%s ! " TO_SIM
      " match-refresh=true",
      cases[__i__].framerate);
  g_auto (GStrv) warnings = NULL;
  gdouble refresh_hz = 0;

  fail_unless (lvds_test_run_through (run));
  gst_structure_get_double (
      lvds_test_run_find (run, "lvds-link"), "refresh-hz", &refresh_hz);
  fail_unless (
      ABS (refresh_hz - cases[__i__].refresh_hz) < 0.001, "%f Hz", refresh_hz);
  warnings = lvds_test_run_texts (run, GST_MESSAGE_WARNING);
  fail_unless_equals_int (g_strv_length (warnings), cases[__i__].warnings);
}
GST_END_TEST;

static Suite *
states_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("states", &tcase);

  tcase_add_loop_test (tcase, test_preroll_frame_is_written_once, 0, 2);
  tcase_add_test (tcase, test_pauses_neither_lose_nor_repeat_frames);
  tcase_add_test (tcase, test_same_buffer_twice_and_flush);
  tcase_add_test (tcase, test_seek_shows_the_new_position);
  tcase_add_test (tcase, test_seek_and_stop_during_power_up);
  tcase_add_test (tcase, test_play_during_power_up_without_async);
  tcase_add_test (tcase, test_each_frame_is_shown_or_dropped);
  tcase_add_test (tcase, test_restart);
  tcase_add_loop_test (tcase, test_on_stop, 0, 4);
  tcase_add_test (tcase, test_link_message);
  tcase_add_loop_test (tcase, test_match_refresh, 0, 5);
  return suite;
}

GST_CHECK_MAIN (states)
