/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest, on fakelvds: flips, stops, and a device that fails. */
#include <unistd.h>

#include "tests/drm/lvdsguest.h"

static const GstVideoRectangle all = { 0, 0, FAKE_WIDTH, FAKE_HEIGHT };

static GstBuffer *
frame (guint seed)
{
  return guest_to_dmabuf (
      guest_pattern_frame (FAKE_WIDTH, FAKE_HEIGHT, seed), 0);
}

static void
show (LvdsTestRun *run, GstBuffer *buffer)
{
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRx, FAKE_WIDTH, FAKE_HEIGHT);

  guest_show (run, &info, buffer);
}

static void
push (LvdsTestRun *run, GstBuffer *buffer)
{
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRx, FAKE_WIDTH, FAKE_HEIGHT);

  guest_push (run, &info, buffer);
}

/* By its memory, as the sink may be given a shallow copy of the buffer. */
static gboolean
is_released (GstBuffer *buffer)
{
  return GST_MINI_OBJECT_REFCOUNT_VALUE (buffer) == 1 &&
      GST_MINI_OBJECT_REFCOUNT_VALUE (gst_buffer_peek_memory (buffer, 0)) == 1;
}

GST_START_TEST (a_buffer_is_kept_until_it_leaves_the_screen)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("enable-last-sample=false");
  g_autoptr (GstBuffer) first = frame (1);
  g_autoptr (GstBuffer) second = frame (2);
  guint commits;

  show (run, gst_buffer_ref (first));
  commits = guest_get_knob ("commits");

  /* The sink comes back although the flip cannot happen, and commits no more.
   */
  guest_set_knob ("stalled", 1);
  show (run, gst_buffer_ref (second));
  push (run, frame (3));
  g_usleep (G_USEC_PER_SEC / 5);
  fail_if (is_released (first));
  guest_expect_pattern (guest_head (NULL).primary_id, all, 2);

  guest_set_knob ("stalled", 0);
  guest_await (is_released (first));
  guest_finish (run);
  fail_unless (is_released (second));
  fail_unless_equals_int (guest_get_knob ("commits"), commits + 2);
  fail_unless (lvds_test_counter (guest_sink (run), "missed-vblanks") >= 10);
}
GST_END_TEST

GST_START_TEST (a_drain_query_frees_the_buffer_and_keeps_the_picture)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  g_autoptr (GstQuery) drain = gst_query_new_drain ();
  g_autoptr (GstBuffer) buffer = frame (1);

  show (run, gst_buffer_ref (buffer));
  fail_if (is_released (buffer));
  fail_unless (gst_pad_query (guest_sink (run)->sinkpads->data, drain));
  guest_await (is_released (buffer));
  guest_expect_pattern (guest_head (NULL).primary_id, all, 1);
  fail_unless_equals_int (lvds_test_counter (guest_sink (run), "shown"), 1);
}
GST_END_TEST

static GstPadProbeReturn
count_qos (GstPad *pad, GstPadProbeInfo *info, gpointer count)
{
  if (GST_EVENT_TYPE (info->data) == GST_EVENT_QOS)
    g_atomic_int_inc ((gint *) count);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (a_stream_that_is_too_fast_hears_of_it)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=100 pattern=black ! "
                         "video/x-raw,framerate=240/1 ! "
                         "lvdssink name=sink show-preroll-frame=false");
  GstElement *sink = guest_sink (run);
  guint64 delay;
  gint events = 0;

  gst_pad_add_probe (sink->sinkpads->data, GST_PAD_PROBE_TYPE_EVENT_UPSTREAM,
      count_qos, &events, NULL);
  fail_unless (lvds_test_run_play (run));
  g_object_get (sink, "render-delay", &delay, NULL);
  fail_unless_equals_uint64 (delay, GST_SECOND / 60);
  fail_unless (events > 0);
  fail_unless (lvds_test_counter (sink, "dropped") > 50);
  fail_unless_equals_int (
      lvds_test_counter (sink, "shown") + lvds_test_counter (sink, "dropped"),
      100);
}
GST_END_TEST

GST_START_TEST (power_off_and_black)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  g_autoptr (GstBuffer) buffer = frame (1);

  show (run, gst_buffer_ref (buffer));
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_if (guest_head (NULL).active);
  fail_unless (is_released (buffer));

  gst_util_set_object_arg (G_OBJECT (guest_sink (run)), "on-stop", "black");
  show (run, frame (2));
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless (guest_head (NULL).active);
  guest_expect_pattern (
      guest_head (NULL).primary_id, (GstVideoRectangle){ 0 }, 0);
}
GST_END_TEST

/* With and without CLOSEFB. */
GST_START_TEST (hold_bridges_two_clips)
{
  guest_set_knob ("old_kernel", __i__);
  for (guint clip = 0; clip < 2; clip++) {
    g_autoptr (GstBuffer) buffer = frame (clip);
    LvdsTestRun *run = guest_sink_new ("on-stop=hold");

    lvds_test_run_set_state (run, GST_STATE_READY);
    if (clip)
      guest_expect_pattern (guest_head (NULL).primary_id, all, clip - 1);
    show (run, gst_buffer_ref (buffer));
    lvds_test_run_free (run);
    fail_unless (is_released (buffer));
    guest_expect_pattern (guest_head (NULL).primary_id, all, clip);
  }
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);
}
GST_END_TEST

static void
launch (const gchar *pattern, const gchar *on_stop)
{
  g_free (guest_command (
      "gst-launch-1.0 -q videotestsrc num-buffers=2 pattern=%s ! "
      "lvdssink on-stop=%s",
      pattern, on_stop));
}

static guint32
colour_on_screen (void)
{
  g_autoptr (GuestFb) fb = guest_fb_read (guest_head (NULL).primary_id);

  return guest_fb_word (fb, 100, 100) & 0xffffff;
}

GST_START_TEST (a_held_picture_outlives_its_process)
{
  launch ("red", "hold");
  fail_unless_equals_int (colour_on_screen (), 0xff0000);
  launch ("green", "hold");
  fail_unless_equals_int (colour_on_screen (), 0x00ff00);
  /* By now nothing but the plane holds the green picture. */
  launch ("blue", "restore");
  fail_unless_equals_int (colour_on_screen (), 0x00ff00);
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);

  guest_set_knob ("old_kernel", 1);
  launch ("red", "hold");
  fail_if (guest_head (NULL).active);
}
GST_END_TEST

GST_START_TEST (restore_brings_back_mode_and_picture)
{
  gint fd = guest_open_card ();
  guint32 theirs = guest_light (fd, 7);
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("panel=./tiny.panel on-stop=restore");
  GuestHead before = guest_head (NULL), after;

  fail_if (drmDropMaster (fd));
  for (guint clip = 0; clip < 2; clip++) {
    show (run, frame (1));
    fail_unless_equals_int (guest_head (NULL).mode.hdisplay, TINY_WIDTH);
    lvds_test_run_set_state (run, clip ? GST_STATE_NULL : GST_STATE_READY);

    after = guest_head (NULL);
    fail_unless (after.active);
    fail_if (memcmp (&before.mode, &after.mode, sizeof after.mode));
    fail_unless_equals_int (guest_property (after.primary_id, "FB_ID"), theirs);
  }
  fail_if (drmSetMaster (fd));
}
GST_END_TEST

GST_START_TEST (a_buffer_that_outlives_the_sink_does_not_hold_the_card)
{
  g_autoptr (GstBuffer) buffer = frame (1);
  LvdsTestRun *run = guest_sink_new (" ");

  show (run, gst_buffer_ref (buffer));
  lvds_test_run_free (run);
  fail_unless (drmIsMaster (guest_open_card ()));
}
GST_END_TEST

GST_START_TEST (a_stalled_display_is_an_error)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");

  show (run, frame (1));
  guest_set_knob ("stalled", 1);
  push (run, frame (2));
  push (run, frame (3));
  fail_if (lvds_test_run_play (run));
  guest_expect_text (run, GST_MESSAGE_ERROR, "LVDS-1", "has stopped");

  /* If it recovers, the signal is still turned off. */
  lvds_test_run_set_state (run, GST_STATE_READY);
  guest_set_knob ("stalled", 0);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_if (guest_head (NULL).active);
}
GST_END_TEST

/* Had the wait not yielded, it would have ended in the error above. */
GST_START_TEST (a_wait_yields_to_a_flush)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstPad *pad = guest_sink (run)->sinkpads->data;

  show (run, frame (1));
  guest_set_knob ("stalled", 1);
  show (run, frame (2));
  push (run, frame (3));
  g_usleep (G_USEC_PER_SEC / 10);

  gst_pad_send_event (pad, gst_event_new_flush_start ());
  GST_PAD_STREAM_LOCK (pad);
  GST_PAD_STREAM_UNLOCK (pad);
  guest_set_knob ("stalled", 0);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless_equals_int (guest_count_texts (run, GST_MESSAGE_ERROR), 0);
  fail_if (guest_head (NULL).active);
}
GST_END_TEST

static gpointer
query_drain (gpointer pad)
{
  g_autoptr (GstQuery) drain = gst_query_new_drain ();

  gst_pad_query (pad, drain);
  return NULL;
}

/* The query alone would wait three seconds for the flip. */
GST_START_TEST (a_drain_query_yields_to_a_flush)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstPad *pad = guest_sink (run)->sinkpads->data;
  gint64 start_us;
  GThread *thread;

  show (run, frame (1));
  guest_set_knob ("stalled", 1);
  show (run, frame (2));
  start_us = g_get_monotonic_time ();
  thread = g_thread_new ("drain", query_drain, pad);
  g_usleep (G_USEC_PER_SEC / 10);
  gst_pad_send_event (pad, gst_event_new_flush_start ());
  g_thread_join (thread);
  fail_unless (g_get_monotonic_time () - start_us < 3 * G_USEC_PER_SEC);
  guest_set_knob ("stalled", 0);
}
GST_END_TEST

GST_START_TEST (an_unbound_device_is_an_error)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc pattern=black ! lvdssink name=sink sync=false %s",
      __i__ ? "ports=2 port-order=1,0" : "");

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  guest_await (lvds_test_counter (guest_sink (run), "shown") > 5);
  guest_bind (FALSE);
  fail_if (lvds_test_run_through (run));
  guest_expect_text (run, GST_MESSAGE_ERROR, "/dev/dri/card0 has gone");

  guest_bind (TRUE);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
}
GST_END_TEST

static Suite *
stopping_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("stopping", &tcase);

  tcase_add_test (tcase, a_buffer_is_kept_until_it_leaves_the_screen);
  tcase_add_test (tcase, a_drain_query_frees_the_buffer_and_keeps_the_picture);
  tcase_add_test (tcase, a_stream_that_is_too_fast_hears_of_it);
  tcase_add_test (tcase, power_off_and_black);
  tcase_add_loop_test (tcase, hold_bridges_two_clips, 0, 2);
  tcase_add_test (tcase, a_held_picture_outlives_its_process);
  tcase_add_test (tcase, restore_brings_back_mode_and_picture);
  tcase_add_test (
      tcase, a_buffer_that_outlives_the_sink_does_not_hold_the_card);
  tcase_add_test (tcase, a_stalled_display_is_an_error);
  tcase_add_test (tcase, a_wait_yields_to_a_flush);
  tcase_add_test (tcase, a_drain_query_yields_to_a_flush);
  tcase_add_loop_test (tcase, an_unbound_device_is_an_error, 0, 2);
  return suite;
}

GST_CHECK_MAIN (stopping)
