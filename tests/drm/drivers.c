/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest: the rules of drivers that tests/soc cannot run, with fakelvds
 * in their place. */
#include <math.h>

#include "tests/drm/lvdsguest.h"

static const GstVideoRectangle all = { 0, 0, FAKE_WIDTH, FAKE_HEIGHT };

static GstVideoInfo
panel_sized (GstVideoFormat format)
{
  return guest_info (format, FAKE_WIDTH, FAKE_HEIGHT);
}

static void
show_noise (LvdsTestRun *run, GstVideoInfo info)
{
  guest_show (run, &info, guest_to_dmabuf (lvds_test_noise (info.size, 1), 0));
}

static void
show_pattern (LvdsTestRun *run, guint seed)
{
  GstVideoInfo info = panel_sized (GST_VIDEO_FORMAT_BGRx);

  guest_show (run, &info, guest_pattern_frame (FAKE_WIDTH, FAKE_HEIGHT, seed));
}

/* Every one of these frames passes a test commit on one plane or the other. The
 * display starts dark, or lit at a pitch that is not the driver's own. */
GST_START_TEST (an_unexamined_driver_keeps_one_format_and_pitch)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("on-stop=black");
  gint fd;

  guest_set_knob ("format_2", DRM_FORMAT_YUYV);
  guest_pose_as ("mxsfb-drm");
  fd = guest_open_card ();
  if (__i__)
    guest_light_in (fd, DRM_FORMAT_XRGB8888, 2048);
  fail_if (drmDropMaster (fd));

  show_noise (run, panel_sized (GST_VIDEO_FORMAT_YUY2));
  show_noise (run, panel_sized (GST_VIDEO_FORMAT_BGRx));
  show_noise (run, guest_info (GST_VIDEO_FORMAT_NV12, 160, 120));
  show_pattern (run, 1);
  guest_finish (run);
  guest_expect_pattern (guest_head (NULL).primary_id, all, 1);
  guest_expect_routes (run, 0, 4);

  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless_equals_int (guest_get_knob ("stale_flips"), 0);
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);
}
GST_END_TEST

GST_START_TEST (an_unexamined_driver_reads_the_pool_with_no_copy)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=4 ! lvdssink name=sink sync=false");

  guest_pose_as ("logicvc-drm");
  fail_unless (lvds_test_run_play (run));
  guest_expect_routes (run, 4, 0);
  fail_unless_equals_int (guest_get_knob ("stale_flips"), 0);
}
GST_END_TEST

/* Only here is a blink the lesser evil, on the way in and on the way out. */
GST_START_TEST (a_format_that_cannot_be_drawn_takes_a_restart)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("on-stop=restore");
  guint32 theirs;
  gint fd;

  guest_set_knob ("format_2", DRM_FORMAT_YUYV);
  guest_pose_as ("mxsfb-drm");
  fd = guest_open_card ();
  theirs = guest_light_in (fd, DRM_FORMAT_YUYV, 1024);
  fail_if (drmDropMaster (fd));

  show_pattern (run, 1);
  guest_expect_pattern (guest_head (NULL).primary_id, all, 1);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless (guest_head (NULL).active);
  fail_unless_equals_int (
      guest_property (guest_head (NULL).primary_id, "FB_ID"), theirs);
  fail_unless_equals_int (guest_get_knob ("stale_flips"), 0);
  fail_unless_equals_int (guest_get_knob ("modesets"), 3);
}
GST_END_TEST

GST_START_TEST (a_16_bit_console_is_taken_over_with_a_warning_and_no_blink)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  gint fd;

  guest_set_knob ("format_2", DRM_FORMAT_RGB565);
  guest_pose_as ("tilcdc");
  fd = guest_open_card ();
  guest_light_in (fd, DRM_FORMAT_RGB565, 640);
  fail_if (drmDropMaster (fd));

  show_pattern (run, 1);
  show_pattern (run, 2);
  guest_expect_text (run, GST_MESSAGE_WARNING, "16 bits", "video=LVDS-1:-32");
  fail_unless_equals_int (guest_get_knob ("stale_flips"), 0);
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);
}
GST_END_TEST

/* From drm_fourcc.h: the byte that holds each of red, green and blue. */
static const struct
{
  guint32 fourcc;
  guint size;
  guint bytes[3];
} deep_formats[] = {
  { DRM_FORMAT_RGB888, 3, { 2, 1, 0 } },
  { DRM_FORMAT_BGR888, 3, { 0, 1, 2 } },
  { DRM_FORMAT_XBGR8888, 4, { 0, 1, 2 } },
};

GST_START_TEST (a_plane_without_xrgb8888_is_exact)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  const guint *bytes = deep_formats[__i__].bytes;
  g_autoptr (GuestFb) fb = NULL;

  guest_set_knob ("format_1", deep_formats[__i__].fourcc);
  guest_pose_as ("xlnx");
  show_pattern (run, 1);
  fb = guest_fb_read (guest_head (NULL).primary_id);
  fail_unless_equals_int (fb->info.pixel_format, deep_formats[__i__].fourcc);
  for (guint y = 0; y < FAKE_HEIGHT; y++) {
    for (guint x = 0; x < FAKE_WIDTH; x++) {
      const guint8 *pixel =
          fb->bytes + y * fb->info.pitches[0] + x * deep_formats[__i__].size;
      guint32 rgb =
          pixel[bytes[0]] << 16 | pixel[bytes[1]] << 8 | pixel[bytes[2]];

      if (rgb != guest_pattern (x, y, 1))
        fail ("%u,%u is %06x", x, y, rgb);
    }
  }
}
GST_END_TEST

/* 201, 99 and 37 lie between the levels of 5 and 6 bits, and are a level of 8
 * bits or more from the nearest, so only a dither gets their mean right. */
GST_START_TEST (a_16_bit_plane_is_dithered)
{
  const gboolean bgr = __i__;
  const gdouble wanted[] = { bgr ? 37 : 201, 99, bgr ? 201 : 37 };
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=1 pattern=solid-color "
                         "foreground-color=0xffc96325 ! lvdssink name=sink");
  g_autoptr (GuestFb) fb = NULL;
  gdouble means[3] = { 0 };

  guest_set_knob ("format_1", bgr ? DRM_FORMAT_BGR565 : DRM_FORMAT_RGB565);
  guest_pose_as ("tilcdc");
  fail_unless (lvds_test_run_play (run));
  fb = guest_fb_read (guest_head (NULL).primary_id);
  for (guint i = 0; i < 64 * 64; i++) {
    guint pixel = GST_READ_UINT16_LE (
        fb->bytes + i / 64 * fb->info.pitches[0] + i % 64 * 2);

    means[0] += (pixel >> 11) * 255.0 / 31 / (64 * 64);
    means[1] += (pixel >> 5 & 63) * 255.0 / 63 / (64 * 64);
    means[2] += (pixel & 31) * 255.0 / 31 / (64 * 64);
  }
  for (guint i = 0; i < 3; i++)
    fail_unless (fabs (means[i] - wanted[i]) < 1, "%u is %.2f", i, means[i]);
  fail_if (guest_count_texts (run, GST_MESSAGE_WARNING));
}
GST_END_TEST

/* Xilinx's Frame Buffer Read (PG278) keeps the fourth byte only as an alpha. */
GST_START_TEST (lane_words_go_in_the_format_with_alpha)
{
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("payload=lanes ports=1 mapping=vesa-24");
  g_autoptr (GuestFb) fb = NULL;
  gint fd;

  guest_set_knob ("format_2", DRM_FORMAT_ARGB8888);
  guest_pose_as ("xlnx");
  fd = guest_open_card ();
  if (__i__)
    guest_light (fd, 1);
  fail_if (drmDropMaster (fd));

  show_pattern (run, 1);
  fb = guest_fb_read (guest_head (NULL).primary_id);
  fail_unless_equals_int (fb->info.pixel_format, DRM_FORMAT_ARGB8888);
  fail_unless_equals_int (guest_get_knob ("stale_flips"), 0);
}
GST_END_TEST

/* vop2_plane_atomic_update () reads the chroma from the first plane's buffer,
 * and vop2_setup_csc_mode () always takes BT.709. */
GST_START_TEST (rockchip_gets_one_dmabuf_and_its_own_matrix)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_NV12, 160, 120);
  g_autoptr (GuestFb) fb = NULL;
  guint32 overlay_id;

  guest_set_knob ("color_properties", 0);
  guest_pose_as ("rockchip");
  overlay_id = guest_head (NULL).overlay_id;
  info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT709;
  show_noise (run, info);

  guest_show (run, &info,
      gst_buffer_append (guest_to_dmabuf (lvds_test_noise (160 * 120, 1), 0),
          guest_to_dmabuf (lvds_test_noise (160 * 60, 2), 0)));
  fb = guest_fb_read (overlay_id);
  fail_unless_equals_int (fb->info.handles[0], fb->info.handles[1]);

  info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
  show_noise (run, info);
  fail_if (guest_property (overlay_id, "FB_ID"));
  guest_finish (run);
  guest_expect_routes (run, 1, 2);
}
GST_END_TEST

GST_START_TEST (a_driver_that_is_not_atomic_gets_advice_that_fits)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  g_auto (GStrv) errors = NULL;

  guest_set_knob ("atomic", 0);
  guest_pose_as (__i__ ? "i915" : "gma500");
  fail_if (gst_element_set_state (run->pipeline, GST_STATE_READY));
  guest_expect_text (run, GST_MESSAGE_ERROR, "no atomic", "output=fbdev");
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (
      strstr (errors[0], "i915.nuclear_pageflip=1") != NULL, __i__);
}
GST_END_TEST

static Suite *
drivers_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("drivers", &tcase);

  tcase_add_loop_test (
      tcase, an_unexamined_driver_keeps_one_format_and_pitch, 0, 2);
  tcase_add_test (tcase, an_unexamined_driver_reads_the_pool_with_no_copy);
  tcase_add_test (tcase, a_format_that_cannot_be_drawn_takes_a_restart);
  tcase_add_test (
      tcase, a_16_bit_console_is_taken_over_with_a_warning_and_no_blink);
  tcase_add_loop_test (
      tcase, a_plane_without_xrgb8888_is_exact, 0, G_N_ELEMENTS (deep_formats));
  tcase_add_loop_test (tcase, a_16_bit_plane_is_dithered, 0, 2);
  tcase_add_loop_test (tcase, lane_words_go_in_the_format_with_alpha, 0, 2);
  tcase_add_test (tcase, rockchip_gets_one_dmabuf_and_its_own_matrix);
  tcase_add_loop_test (
      tcase, a_driver_that_is_not_atomic_gets_advice_that_fits, 0, 2);
  return suite;
}

GST_CHECK_MAIN (drivers)
