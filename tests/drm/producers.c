/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest, on fakelvds: what real V4L2 elements negotiate with the sink.
 * The decoder is the kernel's visl and the camera its vivid; both draw the 75 %
 * colour bars. As a Hantro decoder does, visl here puts NV12_4L4 first. */
#include <stdio.h>

#include "tests/drm/lvdsguest.h"

#define N_FRAMES 3
#define HAVE_DMA_DRM GST_CHECK_VERSION (1, 24, 0)
#define DECODER \
  "filesrc location=/run/tmp/clip.h264 ! h264parse ! v4l2slh264dec"
#define SIM "output=sim panel=tiny.panel device=panel.png force-aspect-ratio=0"

static void
set_panel_size (guint width, guint height)
{
  guest_bind (FALSE);
  guest_set_knob ("width", width);
  guest_set_knob ("height", height);
  guest_set_knob ("h_total", 1000);
  guest_set_knob ("v_total", 750);
  guest_set_knob ("clock_khz", 45000);
  guest_bind (TRUE);
}

static void
make_clip (void)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc pattern=black num-buffers=%d ! "
                         "video/x-raw,width=640,height=480 ! openh264enc ! "
                         "filesink location=/run/tmp/clip.h264",
          N_FRAMES);

  if (!g_file_test ("/run/tmp/clip.h264", G_FILE_TEST_EXISTS))
    fail_unless (lvds_test_run_through (run));
}

/* The two in the middle, below the text. */
static void
expect_bars (void)
{
  g_autoptr (LvdsTestImage) image = lvds_test_image_load ("panel.png");
  guint32 green = lvds_test_image_at (image, 28, 30);
  guint32 magenta = lvds_test_image_at (image, 36, 30);

  fail_unless_equals_int_hex (green & 0x808080, 0x008000);
  fail_unless_equals_int_hex (magenta & 0x808080, 0x800080);
}

static const gchar *const ways[] = {
  "",
  "queue !",
  "video/x-raw !",
#if HAVE_DMA_DRM
  "video/x-raw(memory:DMABuf) !",
#endif
};

GST_START_TEST (a_decoder_ends_on_a_plane)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      DECODER " ! %s lvdssink name=sink sync=false", ways[__i__]);
  g_autoptr (GuestFb) fb = NULL;

  make_clip ();
  /* visl decodes nothing smaller, and the overlay cannot shrink. */
  set_panel_size (640, 480);
  fail_unless (lvds_test_run_play (run));
  guest_expect_routes (run, N_FRAMES, 0);
  fb = guest_fb_read (guest_head (NULL).overlay_id);
  fail_unless_equals_int (fb->info.pixel_format, DRM_FORMAT_NV12);
  fail_unless_equals_uint64 (fb->info.modifier, DRM_FORMAT_MOD_LINEAR);
}
GST_END_TEST;

/* visl draws linear frames whatever it calls them, so tiles would show. */
GST_START_TEST (a_decoder_gives_the_packer_linear_frames)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (DECODER " ! %s lvdssink sync=false " SIM, ways[__i__]);

  make_clip ();
  fail_unless (lvds_test_run_through (run));
  expect_bars ();
}
GST_END_TEST;

#define CAMERA \
  "v4l2src device=/dev/video1 io-mode=dmabuf-import num-buffers=%d ! " \
  "video/x-raw,format=%s,width=320,height=180 ! "

GST_START_TEST (a_camera_gets_dmabufs_whatever_the_route)
{
  static const struct
  {
    const gchar *format;
    const gchar *sink;
    guint zero_copy;
  } cases[] = {
    { "NV12", "lvdssink", N_FRAMES }, { "YUY2", "lvdssink", 0 },
    { "YUY2", "queue ! decodebin ! lvdssink", 0 },
    { "NV12", "lvdssink ports=2 port-order=1,0", 0 },
    { "GRAY8", "lvdssink", 0 }, /* of which there are no dumb buffers */
  };
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (CAMERA "%s name=sink sync=false", N_FRAMES,
          cases[__i__].format, cases[__i__].sink);

  fail_unless (lvds_test_run_play (run));
  guest_expect_routes (
      run, cases[__i__].zero_copy, N_FRAMES - cases[__i__].zero_copy);
}
GST_END_TEST;

GST_START_TEST (a_camera_survives_a_new_rectangle)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (CAMERA "lvdssink name=sink sync=false", -1, "NV12");
  guint64 shown;

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  guest_await (lvds_test_counter (guest_sink (run), "shown") > 0);
  gst_util_set_object_arg (
      G_OBJECT (guest_sink (run)), "render-rectangle", "<0,0,320,180>");
  shown = lvds_test_counter (guest_sink (run), "shown");
  guest_await (lvds_test_counter (guest_sink (run), "shown") > shown + 5);
  fail_unless_equals_int (guest_count_texts (run, GST_MESSAGE_ERROR), 0);
}
GST_END_TEST;

GST_START_TEST (a_camera_gets_dmabufs_with_no_card)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (CAMERA "lvdssink sync=false " SIM, N_FRAMES, "YUY2");

  fail_unless (lvds_test_run_through (run));
  expect_bars ();
}
GST_END_TEST;

GST_START_TEST (a_missing_heap_is_explained)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (CAMERA "lvdssink sync=false " SIM, N_FRAMES, "YUY2");
  gboolean played;

  fail_if (rename ("/dev/dma_heap", "/dev/no_heap"));
  played = lvds_test_run_through (run);
  fail_if (rename ("/dev/no_heap", "/dev/dma_heap"));
  fail_if (played);
  guest_expect_text (run, GST_MESSAGE_WARNING, "/dev/dma_heap", "mmap");
}
GST_END_TEST;

#if HAVE_DMA_DRM
/* DRM_FORMAT_MOD_ALLWINNER_TILED, which the overlay takes. */
#define TILED "NV12:0x0900000000000001"

static GstCaps *
dma_drm_caps (const gchar *format, gint width, gint height)
{
  g_autofree gchar *text = g_strdup_printf (
      "video/x-raw(memory:DMABuf),format=DMA_DRM,drm-format=%s,width=%d,"
      "height=%d,framerate=60/1",
      format, width, height);

  return gst_caps_from_string (text);
}

static gboolean
takes (LvdsTestRun *run, const gchar *format)
{
  g_autoptr (GstCaps) caps = dma_drm_caps (format, 160, 128);

  return gst_pad_query_accept_caps (guest_sink (run)->sinkpads->data, caps);
}

static void
push_dma_drm (LvdsTestRun *run, const gchar *format, gint width, gint height)
{
  g_autoptr (GstCaps) caps = dma_drm_caps (format, width, height);
  g_autoptr (GstBuffer) buffer =
      guest_to_dmabuf (lvds_test_noise (1024 * height * 2, 1), 0);
  g_autoptr (GstSample) sample = NULL;
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 0, 1024 * height };
  gint strides[GST_VIDEO_MAX_PLANES] = { 1024, 1024 };
  GstFlowReturn flow;

  gst_buffer_add_video_meta_full (
      buffer, 0, GST_VIDEO_FORMAT_DMA_DRM, width, height, 2, offsets, strides);
  sample = gst_sample_new (buffer, caps, NULL, NULL);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  g_signal_emit_by_name (
      lvds_test_run_get (run, "src"), "push-sample", sample, &flow);
}

GST_START_TEST (modifiers_are_offered_where_a_plane_can_read_them)
{
  g_autoptr (LvdsTestRun) run =
      guest_sink_new (__i__ == 1 ? "ports=2 port-order=1,0" : " ");

  if (__i__ == 2)
    guest_pose_as ("unexamined");
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless_equals_int (takes (run, TILED), __i__ == 0);
  fail_if (takes (run, "YU12:0x0900000000000001"));
  fail_if (takes (run, "NV12:0x0100000000000002"));
  fail_unless (takes (run, "NV12"));
  fail_unless (takes (run, "YUYV"));
}
GST_END_TEST;

/* Also on a driver whose overlay must first be on with another matrix. */
GST_START_TEST (an_opaque_frame_reaches_the_plane)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  g_autoptr (GuestFb) fb = NULL;

  if (__i__) {
    guest_pose_as ("imx-drm");
    set_panel_size (960, 720);
  }
  push_dma_drm (run, TILED, __i__ ? 960 : 160, __i__ ? 704 : 128);
  guest_finish (run);
  guest_expect_routes (run, 1, 0);
  fb = guest_fb_read (guest_head (NULL).overlay_id);
  fail_unless_equals_int (fb->info.pixel_format, DRM_FORMAT_NV12);
  fail_unless_equals_uint64 (fb->info.modifier, DRM_FORMAT_MOD_ALLWINNER_TILED);
  fail_unless_equals_int (fb->info.pitches[1], 1024);
  /* GStreamer takes a frame of more than 576 lines for BT.709. */
  fail_unless_equals_int (
      guest_property (guest_head (NULL).overlay_id, "COLOR_ENCODING"), __i__);
}
GST_END_TEST;

/* The overlay cannot shrink these. */
GST_START_TEST (a_refused_opaque_format_is_withdrawn)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");

  push_dma_drm (run, TILED, 640, 480);
  guest_await (guest_count_texts (run, GST_MESSAGE_WARNING) > 0);
  fail_if (takes (run, TILED));
  push_dma_drm (run, "NV12", 640, 480);
  guest_finish (run);
  guest_expect_routes (run, 0, 1);
  fail_unless_equals_int (lvds_test_counter (guest_sink (run), "dropped"), 1);
  guest_expect_text (run, GST_MESSAGE_WARNING, TILED, "the kernel refuses");
}
GST_END_TEST;

/* At the end of the stream, or after some more frames. */
GST_START_TEST (a_producer_that_stays_opaque_is_an_error)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstFlowReturn flow;

  for (guint i = 0; i < (__i__ ? 70 : 2); i++)
    push_dma_drm (run, TILED, 640, 32);
  if (!__i__)
    g_signal_emit_by_name (
        lvds_test_run_get (run, "src"), "end-of-stream", &flow);
  fail_if (lvds_test_run_play (run));
  guest_expect_text (run, GST_MESSAGE_ERROR, TILED, "video/x-raw");
  fail_if (guest_head (NULL).active);
}
GST_END_TEST;
#endif

static Suite *
producers_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("producers", &tcase);

  tcase_add_loop_test (
      tcase, a_decoder_ends_on_a_plane, 0, G_N_ELEMENTS (ways));
  tcase_add_loop_test (
      tcase, a_decoder_gives_the_packer_linear_frames, 0, G_N_ELEMENTS (ways));
  tcase_add_loop_test (tcase, a_camera_gets_dmabufs_whatever_the_route, 0, 5);
  tcase_add_test (tcase, a_camera_survives_a_new_rectangle);
  tcase_add_test (tcase, a_camera_gets_dmabufs_with_no_card);
  tcase_add_test (tcase, a_missing_heap_is_explained);
#if HAVE_DMA_DRM
  tcase_add_loop_test (
      tcase, modifiers_are_offered_where_a_plane_can_read_them, 0, 3);
  tcase_add_loop_test (tcase, an_opaque_frame_reaches_the_plane, 0, 2);
  tcase_add_test (tcase, a_refused_opaque_format_is_withdrawn);
  tcase_add_loop_test (tcase, a_producer_that_stays_opaque_is_an_error, 0, 2);
#endif
  return suite;
}

GST_CHECK_MAIN (producers)
