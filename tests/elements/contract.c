/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What applications count on in any video sink: timing, moves and limits. */
#include "tests/common/lvdstest.h"

#include <gst/video/videooverlay.h>
#include <sys/resource.h>

#define SIM "lvdssink name=sink output=sim panel=tiny.panel device=panel.png"
#define TINY_CAPS "video/x-raw,format=BGRx,width=64,height=32"

static GstHarness *
harness_new (const gchar *caps)
{
  g_autoptr (GstElement) sink =
      gst_object_ref_sink (gst_parse_launch (SIM " async=false", NULL));
  GstHarness *h = gst_harness_new_with_element (sink, "sink", NULL);

  gst_harness_set_src_caps_str (h, caps);
  return h;
}

static void
push_at (GstHarness *h, GstClockTime time)
{
  GstBuffer *buffer = lvds_test_noise (TINY_FRAME_SIZE, 1);

  GST_BUFFER_PTS (buffer) = time;
  fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
}

/* The stream began 1000 s ago. Of a round's three late frames, one may be shown
 * as a preroll. */
GST_START_TEST (test_dropped_outlasts_pauses_and_segments)
{
  GstHarness *h = harness_new (TINY_CAPS ",framerate=100/1");
  g_autoptr (GstClock) clock = gst_object_ref_sink (g_object_new (
      GST_TYPE_SYSTEM_CLOCK, "clock-type", GST_CLOCK_TYPE_REALTIME, NULL));
  GstSegment segment;
  guint64 dropped;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  g_object_set (
      h->element, "sync", TRUE, "max-lateness", 500 * GST_SECOND, NULL);
  gst_element_set_clock (h->element, clock);
  gst_element_set_base_time (
      h->element, gst_clock_get_time (clock) - 1000 * GST_SECOND);

  for (guint round = 0; round < 3; round++) {
    for (guint i = 0; i < 3; i++)
      push_at (h, 10 * GST_MSECOND * i);
    push_at (h, 999 * GST_SECOND);
    if (__i__) {
      gst_element_set_state (h->element, GST_STATE_PAUSED);
      gst_element_set_state (h->element, GST_STATE_PLAYING);
    } else {
      gst_harness_push_event (h, gst_event_new_segment (&segment));
    }
  }
  dropped = lvds_test_counter (h->element, "dropped");
  fail_unless (dropped >= 6);
  fail_unless_equals_int (
      lvds_test_counter (h->element, "shown"), 12 - dropped);
  gst_harness_teardown (h);
}
GST_END_TEST;

static gpointer
push_slide_and_eos (gpointer h)
{
  push_at (h, 0);
  gst_harness_push_event (h, gst_event_new_eos ());
  return NULL;
}

/* At one slide in five seconds, EOS is due five seconds after the last. */
GST_START_TEST (test_the_last_slide_gets_its_time)
{
  GstHarness *h = harness_new (TINY_CAPS ",framerate=1/5");
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (h);
  GstClockTime waits[2];
  GThread *thread;

  g_object_set (h->element, "sync", TRUE, NULL);
  gst_element_set_base_time (h->element, GST_SECOND);
  thread = g_thread_new (NULL, push_slide_and_eos, h);
  for (guint i = 0; i < G_N_ELEMENTS (waits); i++) {
    fail_unless (gst_harness_wait_for_clock_id_waits (h, 1, 60));
    waits[i] = gst_test_clock_get_next_entry_time (clock);
    fail_unless (gst_harness_crank_single_clock_wait (h));
  }
  g_thread_join (thread);
  fail_unless_equals_uint64 (waits[1] - waits[0], 5 * GST_SECOND);
  gst_harness_teardown (h);
}
GST_END_TEST;

static void
move (GstElement *sink, gint x, gint y, gint width, gint height)
{
  gst_video_overlay_set_render_rectangle (
      GST_VIDEO_OVERLAY (sink), x, y, width, height);
}

static guint
take_reconfigures (GstHarness *h)
{
  GstEvent *event;
  guint count = 0;

  while ((event = gst_harness_try_pull_upstream_event (h))) {
    count += GST_EVENT_TYPE (event) == GST_EVENT_RECONFIGURE;
    gst_event_unref (event);
  }
  return count;
}

static void
assert_preferred_size (GstHarness *h, gint width, gint height)
{
  g_autoptr (GstCaps) caps =
      gst_caps_fixate (gst_pad_peer_query_caps (h->srcpad, NULL));
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  fail_unless_equals_int (info.width, width);
  fail_unless_equals_int (info.height, height);
}

/* The source has sent one frame, and neither another nor EOS. */
GST_START_TEST (test_a_playing_still_follows_a_move)
{
  GstHarness *h = harness_new (TINY_CAPS ",framerate=0/1");
  GstBuffer *white = gst_buffer_new_allocate (NULL, TINY_FRAME_SIZE, NULL);
  g_autoptr (LvdsTestImage) image = NULL;

  gst_buffer_memset (white, 0, 0xff, TINY_FRAME_SIZE);
  fail_unless_equals_int (gst_harness_push (h, white), GST_FLOW_OK);
  if (__i__)
    move (h->element, 16, 8, 32, 16);
  else
    gst_util_set_object_arg (G_OBJECT (h->element), "rotate-method", "90r");
  while (lvds_test_counter (h->element, "shown") < 2)
    g_usleep (1000);
  gst_harness_teardown (h);

  image = lvds_test_image_load ("panel.png");
  fail_unless_equals_int (lvds_test_image_at (image, 2, 16), 0);
  fail_unless_equals_int (lvds_test_image_at (image, 32, 16), 0xffffff);
}
GST_END_TEST;

GST_START_TEST (test_only_a_new_size_renegotiates)
{
  GstHarness *h = harness_new (TINY_CAPS ",framerate=0/1");

  assert_preferred_size (h, 64, 32);
  take_reconfigures (h);
  move (h->element, 0, 0, 20, 10);
  fail_unless_equals_int (take_reconfigures (h), 1);
  assert_preferred_size (h, 20, 10);
  move (h->element, 5, 5, 20, 10);
  fail_unless_equals_int (take_reconfigures (h), 0);
  gst_util_set_object_arg (G_OBJECT (h->element), "rotate-method", "90l");
  fail_unless_equals_int (take_reconfigures (h), 1);
  assert_preferred_size (h, 10, 20);

  gst_util_set_object_arg (G_OBJECT (h->element), "rotate-method", "auto");
  assert_preferred_size (h, 20, 10);
  take_reconfigures (h);
  gst_harness_push_event (h,
      gst_event_new_tag (
          gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, "rotate-90", NULL)));
  fail_unless_equals_int (take_reconfigures (h), 1);
  assert_preferred_size (h, 10, 20);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (test_no_more_is_preferred_than_can_be_seen)
{
  GstHarness *h = harness_new (TINY_CAPS ",framerate=0/1");

  move (h->element, 0, 0, 20000, 20000);
  assert_preferred_size (h, 32, 32);
  move (h->element, -100, 0, 256, 32);
  assert_preferred_size (h, 64, 8);
  gst_harness_teardown (h);
}
GST_END_TEST;

static GstPadProbeReturn
forbid_buffers (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  fail ("the source has allocated a frame");
  return GST_PAD_PROBE_DROP;
}

GST_START_TEST (test_a_huge_frame_is_refused_unallocated)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc name=source ! "
                         "video/x-raw,width=20000,height=20000 ! " SIM);
  g_autoptr (GstPad) pad =
      gst_element_get_static_pad (lvds_test_run_get (run, "source"), "src");
  g_auto (GStrv) errors = NULL;

  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_BUFFER, forbid_buffers, NULL, NULL);
  fail_if (lvds_test_run_through (run));
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (errors), 1);
  fail_unless (strstr (errors[0], "the limit is 320 MiB"), "%s", errors[0]);
}
GST_END_TEST;

/* AddressSanitizer needs terabytes of address space. */
#ifndef __SANITIZE_ADDRESS__
GST_START_TEST (test_running_out_of_memory_is_an_error)
{
  const struct rlimit limit = { 600 << 20, 600 << 20 };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc ! video/x-raw,format=BGRx,width=9000,height=9000 ! " SIM);

  fail_unless_equals_int (setrlimit (RLIMIT_AS, &limit), 0);
  fail_if (lvds_test_run_through (run));
}
GST_END_TEST;
#endif

static guint
count_threads (void)
{
  g_autoptr (GDir) tasks = g_dir_open ("/proc/self/task", 0, NULL);
  guint count = 0;

  while (g_dir_read_name (tasks))
    count++;
  return count;
}

/* GStreamer's pool may start a thread while the last one is returning. */
GST_START_TEST (test_moves_while_paused_start_few_threads)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new ("videotestsrc ! " SIM);
  guint before;

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  before = count_threads ();
  for (gint i = 0; i < 300; i++)
    move (lvds_test_run_get (run, "sink"), i % 30, 0, 32, 16);
  fail_unless (count_threads () < before + 10);
}
GST_END_TEST;

static Suite *
contract_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("contract", &tcase);

  tcase_add_loop_test (tcase, test_dropped_outlasts_pauses_and_segments, 0, 2);
  tcase_add_test (tcase, test_the_last_slide_gets_its_time);
  tcase_add_loop_test (tcase, test_a_playing_still_follows_a_move, 0, 2);
  tcase_add_test (tcase, test_only_a_new_size_renegotiates);
  tcase_add_test (tcase, test_no_more_is_preferred_than_can_be_seen);
  tcase_add_test (tcase, test_a_huge_frame_is_refused_unallocated);
  tcase_add_test (tcase, test_moves_while_paused_start_few_threads);
#ifndef __SANITIZE_ADDRESS__
  tcase_add_test (tcase, test_running_out_of_memory_is_an_error);
#endif
  return suite;
}

GST_CHECK_MAIN (contract)
