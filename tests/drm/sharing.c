/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest, on fakelvds: sharing a connector with other sinks, and with
 * other DRM masters. */
#include <gst/video/videooverlay.h>
#include <unistd.h>

#include "tests/drm/lvdsguest.h"

#define INSET "render-rectangle=<40,30,64,48>"

static const GstVideoRectangle all = { 0, 0, FAKE_WIDTH, FAKE_HEIGHT };
static const GstVideoRectangle inset = { 40, 30, 64, 48 };

static void
show (LvdsTestRun *run, GstVideoRectangle area, guint seed)
{
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, area.w, area.h);

  guest_show (run, &info, guest_pattern_frame (area.w, area.h, seed));
}

/* The first pixel of what a plane shows; 0 if it is off. */
static guint32
corner (guint32 plane_id)
{
  g_autoptr (GuestFb) fb = NULL;

  if (!guest_property (plane_id, "FB_ID"))
    return 0;
  fb = guest_fb_read (plane_id);
  return guest_fb_word (fb, 0, 0) & 0xffffff;
}

/* Whichever starts first, and whichever stops first, on a trusted driver and on
 * one that nobody has examined. */
GST_START_TEST (the_smaller_picture_goes_on_top)
{
  const gboolean small_starts = __i__ & 1, small_stops = __i__ & 2;
  g_autoptr (LvdsTestRun) large = guest_sink_new (" ");
  g_autoptr (LvdsTestRun) small = guest_sink_new (INSET);
  GuestHead head;

  if (small_starts != !!small_stops)
    guest_pose_as ("unexamined");
  head = guest_head (NULL);
  if (small_starts)
    show (small, inset, 2);
  show (large, all, 1);
  if (!small_starts)
    show (small, inset, 2);

  guest_await (guest_property (head.overlay_id, "FB_ID"));
  guest_expect_pattern (head.primary_id, all, 1);
  guest_expect_inset (head.overlay_id, inset, 2);
  fail_unless (guest_property (head.overlay_id, "zpos") >
      guest_property (head.primary_id, "zpos"));

  lvds_test_run_set_state (small_stops ? small : large, GST_STATE_NULL);
  fail_unless (guest_head (NULL).active);
  guest_expect_pattern (
      head.primary_id, small_stops ? all : (GstVideoRectangle){ 0 }, 1);
  fail_unless_equals_int (
      corner (head.overlay_id), small_stops ? 0 : guest_pattern (0, 0, 2));

  lvds_test_run_set_state (small_stops ? large : small, GST_STATE_NULL);
  fail_if (guest_head (NULL).active);
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);
  fail_if (guest_count_texts (small, GST_MESSAGE_WARNING));
}
GST_END_TEST

GST_START_TEST (a_still_gives_the_only_overlay_to_a_second_sink)
{
  g_autoptr (LvdsTestRun) large = guest_sink_new (" ");
  g_autoptr (LvdsTestRun) small = guest_sink_new (INSET);
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_NV12, 160, 120);
  GuestHead head = guest_head (NULL);

  guest_show (
      large, &info, guest_to_dmabuf (lvds_test_noise (info.size, 1), 0));
  guest_expect_rectangle (head.overlay_id, "CRTC", all);
  show (small, inset, 2);
  guest_await (corner (head.overlay_id) == guest_pattern (0, 0, 2));
  guest_expect_inset (head.overlay_id, inset, 2);
  fail_if (guest_count_texts (small, GST_MESSAGE_WARNING));
}
GST_END_TEST

static void
move (LvdsTestRun *run, GstVideoRectangle area)
{
  gst_video_overlay_set_render_rectangle (
      GST_VIDEO_OVERLAY (guest_sink (run)), area.x, area.y, area.w, area.h);
}

GST_START_TEST (the_pictures_can_change_places)
{
  g_autoptr (LvdsTestRun) first = guest_sink_new (" ");
  g_autoptr (LvdsTestRun) second = guest_sink_new (INSET);
  GuestHead head = guest_head (NULL);

  show (first, all, 1);
  show (second, inset, 2);
  move (first, inset);
  show (first, inset, 3);
  move (second, all);
  show (second, all, 4);

  guest_await (corner (head.overlay_id) == guest_pattern (0, 0, 3) &&
      corner (head.primary_id) == guest_pattern (0, 0, 4));
  guest_expect_inset (head.overlay_id, inset, 3);
  guest_expect_pattern (head.primary_id, all, 4);
}
GST_END_TEST

/* As kmssink's users write it. One commit for each sink would make 80. */
GST_START_TEST (sinks_on_one_descriptor_share_each_commit)
{
  gint fd = guest_open_card ();
  GuestHead head = guest_head (NULL);
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=40 pattern=black ! "
      "lvdssink name=sink sync=false fd=%d plane-id=%u "
      "videotestsrc num-buffers=40 pattern=white ! "
      "lvdssink name=small sync=false fd=%d plane-id=%u " INSET,
      fd, head.primary_id, fd, head.overlay_id);
  guint commits = guest_get_knob ("commits");

  /* At 10 Hz, even a busy host has each frame ready for its vblank. */
  guest_set_knob ("clock_khz", 1000);
  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (lvds_test_counter (guest_sink (run), "shown"), 40);
  fail_unless_equals_int (
      lvds_test_counter (lvds_test_run_get (run, "small"), "shown"), 40);
  commits = guest_get_knob ("commits") - commits;
  fail_unless (commits < 60, "%u commits", commits);
  fail_unless_equals_int (corner (head.overlay_id), 0xffffff);
}
GST_END_TEST

GST_START_TEST (a_sink_that_cannot_share_is_told_why)
{
  static const gchar *const cases[][2] = {
    { "panel=./tiny.panel", "the same panel" },
    { "ports=2 port-order=1,0", "Planes cannot be mixed" },
    { " ", "no plane left" },
  };
  g_autoptr (LvdsTestRun) first = guest_sink_new (" ");
  g_autoptr (LvdsTestRun) second = guest_sink_new (INSET);

  show (first, all, 1);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (LvdsTestRun) run = guest_sink_new ("%s", cases[i][0]);

    if (i == 2)
      show (second, inset, 2);
    fail_if (gst_element_set_state (run->pipeline, GST_STATE_READY));
    guest_expect_text (run, GST_MESSAGE_ERROR, cases[i][1]);
  }
  fail_unless (guest_head (NULL).active);
  guest_expect_pattern (guest_head (NULL).primary_id, all, 1);
}
GST_END_TEST

/* As a switch to another session does. Returns the other's descriptor. */
static gint
take_display_from (gint fd)
{
  gint other;

  fail_if (drmDropMaster (fd));
  other = guest_open_card ();
  guest_light (other, 9);
  return other;
}

static void
give_display_back (gint other, gint fd)
{
  close (other);
  fail_if (drmSetMaster (fd));
}

/* The frame that came meanwhile is shown, though none follows it. */
GST_START_TEST (the_video_comes_back_with_the_display)
{
  gint fd = guest_open_card ();
  g_autoptr (LvdsTestRun) run = guest_sink_new ("fd=%d", fd);
  GuestHead head = guest_head (NULL);
  gint other;

  show (run, all, 1);
  other = take_display_from (fd);
  show (run, all, 2);
  show (run, all, 3);
  guest_expect_pattern (head.primary_id, all, 9);
  guest_expect_text (run, GST_MESSAGE_WARNING, "no longer DRM master");
  fail_unless_equals_int (lvds_test_counter (guest_sink (run), "dropped"), 2);

  give_display_back (other, fd);
  guest_await (corner (head.primary_id) == guest_pattern (0, 0, 3));
  fail_unless (guest_head (NULL).active);
  show (run, all, 4);
  guest_expect_pattern (head.primary_id, all, 4);
}
GST_END_TEST

GST_START_TEST (a_held_picture_comes_back_too)
{
  gint fd = guest_open_card ();
  g_autoptr (LvdsTestRun) run = guest_sink_new ("fd=%d on-stop=hold", fd);
  GuestHead head = guest_head (NULL);
  gint other;

  show (run, all, 1);
  lvds_test_run_set_state (run, GST_STATE_READY);
  other = take_display_from (fd);
  g_usleep (G_USEC_PER_SEC);
  give_display_back (other, fd);
  guest_await (corner (head.primary_id) == guest_pattern (0, 0, 1));
}
GST_END_TEST

GST_START_TEST (without_the_display_a_start_waits_and_a_stop_succeeds)
{
  gint fd = guest_open_card ();
  g_autoptr (LvdsTestRun) run = guest_sink_new ("fd=%d", fd);
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, all.w, all.h);
  GuestHead head = guest_head (NULL);
  gint other;

  lvds_test_run_set_state (run, GST_STATE_READY);
  other = take_display_from (fd);
  guest_push (run, &info, guest_pattern_frame (all.w, all.h, 1));
  guest_await (guest_count_texts (run, GST_MESSAGE_WARNING));
  give_display_back (other, fd);
  guest_await (corner (head.primary_id) == guest_pattern (0, 0, 1));

  take_display_from (fd);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_if (guest_count_texts (run, GST_MESSAGE_ERROR));
  guest_expect_pattern (head.primary_id, all, 9);
}
GST_END_TEST

static Suite *
sharing_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("sharing", &tcase);

  tcase_add_loop_test (tcase, the_smaller_picture_goes_on_top, 0, 4);
  tcase_add_test (tcase, a_still_gives_the_only_overlay_to_a_second_sink);
  tcase_add_test (tcase, the_pictures_can_change_places);
  tcase_add_test (tcase, sinks_on_one_descriptor_share_each_commit);
  tcase_add_test (tcase, a_sink_that_cannot_share_is_told_why);
  tcase_add_test (tcase, the_video_comes_back_with_the_display);
  tcase_add_test (tcase, a_held_picture_comes_back_too);
  tcase_add_test (tcase, without_the_display_a_start_waits_and_a_stop_succeeds);
  return suite;
}

GST_CHECK_MAIN (sharing)
