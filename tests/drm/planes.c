/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest, on fakelvds: which route a frame takes, and what planes get. */
#include <gst/allocators/gstdmabuf.h>
#include <gst/video/videooverlay.h>
#include <sys/stat.h>

#include "tests/drm/lvdsguest.h"

static const GstVideoRectangle all = { 0, 0, FAKE_WIDTH, FAKE_HEIGHT };
static const GstVideoRectangle nowhere = { 0 };

static guint64
inode_of (GstBuffer *buffer)
{
  struct stat status;

  fail_if (fstat (
      gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (buffer, 0)), &status));
  return status.st_ino;
}

static GstBuffer *
noise_dmabuf (const GstVideoInfo *info)
{
  return guest_to_dmabuf (lvds_test_noise (info->size, 1), 0);
}

/* Also where dumb buffers cannot be exported. */
GST_START_TEST (the_pool_needs_no_copy)
{
  static const gchar *const caps[] = { "format=BGRx",
    "format=NV12,width=100,height=76", "format=I420,width=162,height=122" };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=8 pattern=white ! video/x-raw,%s ! "
      "lvdssink name=sink sync=false",
      caps[__i__ % 3]);
  g_autoptr (GuestFb) fb = NULL;
  GuestHead head;

  guest_set_knob ("old_kernel", __i__ / 3);
  fail_unless (lvds_test_run_play (run));
  guest_expect_routes (run, 8, 0);

  head = guest_head (NULL);
  fb = guest_fb_read (__i__ % 3 ? head.overlay_id : head.primary_id);
  fail_unless_equals_int (fb->info.pitches[0] % 512, 0);
  fail_unless_equals_int (
      fb->bytes[(fb->info.height - 1) * fb->info.pitches[0]],
      __i__ % 3 ? 235 : 255);
}
GST_END_TEST

/* One transparent pixel sends a frame to the packer, and only that frame. */
GST_START_TEST (planes_take_only_opaque_frames)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("ignore-alpha=%d", __i__);
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRA, FAKE_WIDTH, FAKE_HEIGHT);

  for (guint i = 0; i < 3; i++) {
    GstBuffer *frame = gst_buffer_new_allocate (NULL, info.size, NULL);
    g_autoptr (GuestFb) fb = NULL;

    gst_buffer_memset (frame, 0, 0xff, info.size);
    gst_buffer_memset (frame, info.size - 1, i == 1 ? 0x40 : 0xff, 1);
    guest_show (run, &info, guest_to_dmabuf (frame, 0));
    fb = guest_fb_read (guest_head (NULL).primary_id);
    fail_unless_equals_int_hex (
        guest_fb_word (fb, FAKE_WIDTH - 1, FAKE_HEIGHT - 1) & 0xffffff,
        i == 1 && !__i__ ? 0x404040 : 0xffffff);
  }
  guest_finish (run);
  guest_expect_routes (run, 2 + __i__, 1 - __i__);
}
GST_END_TEST

/* With BT.709's matrix, as the test driver lacks that of BT.2020. */
#define HLG "video/x-raw,format=NV12,colorimetry=2:3:15:7"

GST_START_TEST (planes_take_neither_hdr_nor_fields)
{
  static const gchar *const cases[] = { HLG " ! lvdssink tone-map=false",
    HLG " ! lvdssink",
    "video/x-raw,format=NV12 ! interlace field-pattern=1:1 ! "
    "video/x-raw(format:Interlaced),interlace-mode=alternate ! lvdssink" };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=4 ! %s name=sink sync=false", cases[__i__]);

  fail_unless (lvds_test_run_play (run));
  guest_expect_routes (run, __i__ ? 0 : 4, __i__ ? 4 : 0);
  fail_unless_equals_int (
      guest_property (guest_head (NULL).overlay_id, "FB_ID") == 0, __i__ > 0);
}
GST_END_TEST

/* The overlay cannot shrink, so the packer reads these frames. */
GST_START_TEST (frames_for_the_packer_stay_in_ordinary_memory)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=2 ! "
                         "video/x-raw,format=NV12,width=640,height=480 ! "
                         "lvdssink name=sink sync=false");
  g_autoptr (GstSample) sample = NULL;

  fail_unless (lvds_test_run_play (run));
  guest_expect_routes (run, 0, 2);
  g_object_get (guest_sink (run), "last-sample", &sample, NULL);
  fail_if (gst_is_dmabuf_memory (
      gst_buffer_peek_memory (gst_sample_get_buffer (sample), 0)));
  fail_if (guest_property (guest_head (NULL).overlay_id, "FB_ID"));
}
GST_END_TEST

GST_START_TEST (a_dmabuf_is_shown_with_its_offsets_and_imported_once)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_NV12, 160, 90);
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 0, 192 * 128 };
  gint strides[GST_VIDEO_MAX_PLANES] = { 192, 192 };
  g_autoptr (GstBuffer) frame =
      guest_to_dmabuf (lvds_test_noise (192 * 192, 1), 512);
  g_autoptr (GuestFb) fb = NULL;
  GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (frame);
  GuestHead head = guest_head (NULL);

  info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT709;
  gst_buffer_add_video_meta_full (
      frame, 0, GST_VIDEO_FORMAT_NV12, 176, 112, 2, offsets, strides);
  crop->x = 8, crop->y = 4, crop->width = 160, crop->height = 90;

  guest_show (run, &info, gst_buffer_copy (frame));
  fb = guest_fb_read (head.overlay_id);
  fail_unless_equals_uint64 (fb->inode, inode_of (frame));
  fail_unless_equals_int (fb->info.pixel_format, DRM_FORMAT_NV12);
  fail_unless_equals_int (fb->info.pitches[1], 192);
  fail_unless_equals_int (fb->info.offsets[0], 512);
  fail_unless_equals_int (fb->info.offsets[1], 512 + 192 * 128);
  guest_expect_rectangle (
      head.overlay_id, "SRC", (GstVideoRectangle){ 8, 4, 160, 90 });
  guest_expect_rectangle (
      head.overlay_id, "CRTC", (GstVideoRectangle){ 0, 30, 320, 180 });
  /* enum drm_color_encoding in the kernel: BT.601, BT.709, BT.2020. */
  fail_unless_equals_int (
      guest_property (head.overlay_id, "COLOR_ENCODING"), 1);
  fail_unless (guest_property (head.overlay_id, "zpos") >
      guest_property (head.primary_id, "zpos"));
  guest_expect_pattern (head.primary_id, nowhere, 0);

  /* A second import would be made while the first is on the screen. */
  guest_show (run, &info, gst_buffer_copy (frame));
  fail_unless_equals_int (
      guest_property (head.overlay_id, "FB_ID"), fb->info.fb_id);
  guest_finish (run);
  guest_expect_routes (run, 2, 0);
}
GST_END_TEST

GST_START_TEST (planes_in_separate_dmabufs_are_imported)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_NV12, 160, 120);
  g_autoptr (GuestFb) fb = NULL;

  guest_show (run, &info,
      gst_buffer_append (guest_to_dmabuf (lvds_test_noise (160 * 120, 1), 0),
          guest_to_dmabuf (lvds_test_noise (160 * 60, 2), 64)));
  guest_finish (run);
  guest_expect_routes (run, 1, 0);
  fb = guest_fb_read (guest_head (NULL).overlay_id);
  fail_if (fb->info.handles[0] == fb->info.handles[1]);
  fail_unless_equals_int (fb->info.offsets[1], 64);
}
GST_END_TEST

GST_START_TEST (tiles_become_a_modifier_where_the_plane_has_it)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo known = guest_info (GST_VIDEO_FORMAT_NV12_32L32, 160, 128);
  GstVideoInfo unknown = guest_info (GST_VIDEO_FORMAT_NV12_64Z32, 128, 128);
  g_autoptr (GuestFb) fb = NULL;

  guest_show (run, &known, noise_dmabuf (&known));
  fb = guest_fb_read (guest_head (NULL).overlay_id);
  fail_unless_equals_uint64 (fb->info.modifier, DRM_FORMAT_MOD_ALLWINNER_TILED);
  fail_unless_equals_int (fb->info.pitches[0], 160);

  guest_show (run, &unknown, noise_dmabuf (&unknown));
  guest_finish (run);
  guest_expect_routes (run, 1, 1);
}
GST_END_TEST

GST_START_TEST (a_plane_turns_the_picture)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("rotate-method=90r");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_NV12, 120, 80);
  GuestHead head = guest_head (NULL);

  guest_show (run, &info, noise_dmabuf (&info));
  fail_unless_equals_int (
      guest_property (head.overlay_id, "rotation"), DRM_MODE_ROTATE_270);
  guest_expect_rectangle (
      head.overlay_id, "CRTC", (GstVideoRectangle){ 80, 0, 160, 240 });

  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless_equals_int (
      guest_property (head.overlay_id, "rotation"), DRM_MODE_ROTATE_0);
}
GST_END_TEST

GST_START_TEST (ordinary_memory_is_copied_for_the_scaler)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 100, 75);
  GuestHead head = guest_head (NULL);

  for (guint seed = 0; seed < 5; seed++) {
    guest_show (run, &info, guest_pattern_frame (100, 75, seed));
    guest_expect_pattern (
        head.overlay_id, (GstVideoRectangle){ 0, 0, 100, 75 }, seed);
  }
  guest_expect_rectangle (head.overlay_id, "CRTC", all);
  guest_finish (run);
  guest_expect_routes (run, 0, 5);
}
GST_END_TEST

GST_START_TEST (a_cropped_frame_is_copied_whole_and_a_short_one_refused)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_I420, 160, 120);
  g_autoptr (GstBuffer) frame = lvds_test_noise (176 * 128 * 3 / 2, 1);
  GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (frame);
  GuestHead head = guest_head (NULL);
  g_autoptr (GuestFb) fb = NULL;

  gst_buffer_add_video_meta (frame, 0, GST_VIDEO_FORMAT_I420, 176, 128);
  crop->x = 16, crop->y = 8, crop->width = 160, crop->height = 120;
  guest_show (run, &info, gst_buffer_ref (frame));
  fb = guest_fb_read (head.overlay_id);
  fail_if (gst_buffer_memcmp (
      frame, 127 * 176, fb->bytes + 127 * fb->info.pitches[0], 176));
  guest_expect_rectangle (
      head.overlay_id, "SRC", (GstVideoRectangle){ 16, 8, 160, 120 });

  guest_push (run, &info, lvds_test_noise (info.size / 2, 1));
  fail_if (lvds_test_run_play (run));
  fail_unless_equals_int (guest_count_texts (run, GST_MESSAGE_ERROR), 1);
}
GST_END_TEST

GST_START_TEST (without_video_meta_the_pool_keeps_the_default_layout)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRx, FAKE_WIDTH, FAKE_HEIGHT);
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  g_autoptr (GstBuffer) pattern =
      guest_pattern_frame (FAKE_WIDTH, FAKE_HEIGHT, 1);
  g_autoptr (GstBufferPool) pool = NULL;
  GstBuffer *frame;
  GstMapInfo map;

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  fail_unless (gst_pad_query (guest_sink (run)->sinkpads->data, query));
  gst_query_parse_nth_allocation_pool (query, 0, &pool, NULL, NULL, NULL);
  fail_unless (gst_buffer_pool_set_active (pool, TRUE));
  fail_unless_equals_int (
      gst_buffer_pool_acquire_buffer (pool, &frame, NULL), GST_FLOW_OK);
  fail_unless (gst_buffer_map (frame, &map, GST_MAP_WRITE));
  fail_unless_equals_int (map.size, info.size);
  gst_buffer_extract (pattern, 0, map.data, map.size);
  gst_buffer_unmap (frame, &map);

  guest_show (run, &info, frame);
  guest_finish (run);
  guest_expect_pattern (guest_head (NULL).primary_id, all, 1);
  guest_expect_routes (run, 1, 0);
  gst_buffer_pool_set_active (pool, FALSE);
}
GST_END_TEST

GST_START_TEST (what_a_plane_cannot_do_goes_to_the_packer)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new (" ");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_NV12, 160, 120);
  g_autoptr (GstBuffer) pixels = lvds_test_noise (8 * 8 * 4, 1);
  g_autoptr (GstVideoOverlayRectangle) subtitle = NULL;
  g_autoptr (GstVideoOverlayComposition) overlays = NULL;
  GstBuffer *subtitled = noise_dmabuf (&info);
  GuestHead head = guest_head (NULL);

  gst_buffer_add_video_meta (
      pixels, 0, GST_VIDEO_OVERLAY_COMPOSITION_FORMAT_RGB, 8, 8);
  subtitle = gst_video_overlay_rectangle_new_raw (pixels, 0, 0, 8, 8, 0);
  overlays = gst_video_overlay_composition_new (subtitle);
  gst_buffer_add_video_overlay_composition_meta (subtitled, overlays);

  guest_show (run, &info, noise_dmabuf (&info));
  fail_unless (guest_property (head.overlay_id, "FB_ID"));
  guest_show (run, &info, subtitled);
  fail_if (guest_property (head.overlay_id, "FB_ID"));
  guest_show (run, &info, noise_dmabuf (&info));

  /* The plane knows limited range only. */
  info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255;
  guest_show (run, &info, noise_dmabuf (&info));
  guest_finish (run);
  guest_expect_routes (run, 2, 2);
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);
}
GST_END_TEST

GST_START_TEST (a_commit_that_fails_after_its_test_loses_no_frame)
{
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("render-rectangle=<20,10,64,48>");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 64, 48);

  guest_set_knob ("overlay_fails", 1);
  for (guint seed = 0; seed < 2; seed++) {
    guest_show (
        run, &info, guest_to_dmabuf (guest_pattern_frame (64, 48, seed), 0));
    guest_expect_pattern (guest_head (NULL).primary_id,
        (GstVideoRectangle){ 20, 10, 64, 48 }, seed);
  }
  guest_finish (run);
  guest_expect_routes (run, 0, 2);
}
GST_END_TEST

GST_START_TEST (borders_are_right_in_every_buffer)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("enable-last-sample=false");
  const GstVideoRectangle areas[] = { all, { 10, 20, 100, 50 },
    { 200, 150, 100, 50 } };

  for (guint i = 0; i < G_N_ELEMENTS (areas); i++) {
    GstVideoRectangle area = areas[i];
    GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, area.w, area.h);

    gst_video_overlay_set_render_rectangle (
        GST_VIDEO_OVERLAY (guest_sink (run)), area.x, area.y, area.w, area.h);
    for (guint seed = 0; seed < 4; seed++) {
      guest_show (run, &info, guest_pattern_frame (area.w, area.h, seed));
      guest_expect_pattern (guest_head (NULL).primary_id, area, seed);
    }
  }
}
GST_END_TEST

GST_START_TEST (a_chosen_overlay_leaves_the_applications_picture)
{
  gint fd = guest_open_card ();
  guint32 background = guest_light (fd, 7);
  GuestHead head = guest_head (NULL);
  GstVideoRectangle area = { 40, 30, 64, 48 };
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 64, 48);
  g_autoptr (LvdsTestRun) run = guest_sink_new (
      "fd=%d plane-id=%u on-stop=%s render-rectangle=<40,30,64,48> "
      "plane-properties=s,alpha=32768,zpos=2 "
      "connector-properties=s,scaling-mode=Full-aspect",
      fd, head.overlay_id, __i__ ? "power-off" : "restore");

  guest_show (run, &info, guest_pattern_frame (64, 48, 1));
  fail_unless_equals_int (
      guest_property (head.primary_id, "FB_ID"), background);
  guest_expect_inset (head.overlay_id, area, 1);
  fail_unless_equals_int (guest_property (head.overlay_id, "alpha"), 32768);
  fail_unless_equals_int (guest_property (head.connector_id, "scaling mode"),
      DRM_MODE_SCALE_ASPECT);

  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless_equals_int (guest_head (NULL).active, !__i__);
  fail_unless_equals_int (
      guest_property (head.primary_id, "FB_ID"), background);
  fail_if (guest_property (head.overlay_id, "FB_ID"));
  if (!__i__) {
    fail_unless_equals_int (guest_property (head.overlay_id, "alpha"), 0xffff);
    fail_unless_equals_int (guest_get_knob ("modesets"), 1);
  }
}
GST_END_TEST

GST_START_TEST (a_video_off_the_screen_hides_its_overlay)
{
  gint fd = guest_open_card ();
  guint32 background = guest_light (fd, 9);
  GuestHead head = guest_head (NULL);
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 64, 48);
  g_autoptr (LvdsTestRun) run = guest_sink_new (
      "fd=%d plane-id=%u render-rectangle=<40,30,64,48>", fd, head.overlay_id);

  guest_show (run, &info, guest_pattern_frame (64, 48, 1));
  fail_unless (guest_property (head.overlay_id, "FB_ID"));
  gst_util_set_object_arg (
      G_OBJECT (guest_sink (run)), "render-rectangle", "<400,30,64,48>");
  guest_push (run, &info, guest_pattern_frame (64, 48, 2));
  guest_finish (run);
  fail_if (guest_property (head.overlay_id, "FB_ID"));
  fail_unless_equals_int (
      guest_property (head.primary_id, "FB_ID"), background);
}
GST_END_TEST

/* Only the overlay has an alpha. */
GST_START_TEST (plane_properties_find_their_plane)
{
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRx, FAKE_WIDTH, FAKE_HEIGHT);
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("plane-properties=s,alpha=32768");
  GuestHead head;

  guest_show (run, &info, guest_pattern_frame (FAKE_WIDTH, FAKE_HEIGHT, 1));
  head = guest_head (NULL);
  guest_expect_pattern (
      head.overlay_id, (GstVideoRectangle){ 0, 0, FAKE_WIDTH, FAKE_HEIGHT }, 1);
  fail_unless_equals_int (guest_property (head.overlay_id, "alpha"), 32768);
}
GST_END_TEST

static Suite *
planes_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("planes", &tcase);

  tcase_add_loop_test (tcase, the_pool_needs_no_copy, 0, 6);
  tcase_add_loop_test (tcase, planes_take_only_opaque_frames, 0, 2);
  tcase_add_loop_test (tcase, planes_take_neither_hdr_nor_fields, 0, 3);
  tcase_add_test (tcase, frames_for_the_packer_stay_in_ordinary_memory);
  tcase_add_test (tcase, a_dmabuf_is_shown_with_its_offsets_and_imported_once);
  tcase_add_test (tcase, planes_in_separate_dmabufs_are_imported);
  tcase_add_test (tcase, tiles_become_a_modifier_where_the_plane_has_it);
  tcase_add_test (tcase, a_plane_turns_the_picture);
  tcase_add_test (tcase, ordinary_memory_is_copied_for_the_scaler);
  tcase_add_test (
      tcase, a_cropped_frame_is_copied_whole_and_a_short_one_refused);
  tcase_add_test (tcase, without_video_meta_the_pool_keeps_the_default_layout);
  tcase_add_test (tcase, what_a_plane_cannot_do_goes_to_the_packer);
  tcase_add_test (tcase, a_commit_that_fails_after_its_test_loses_no_frame);
  tcase_add_test (tcase, borders_are_right_in_every_buffer);
  tcase_add_loop_test (
      tcase, a_chosen_overlay_leaves_the_applications_picture, 0, 2);
  tcase_add_test (tcase, a_video_off_the_screen_hides_its_overlay);
  tcase_add_test (tcase, plane_properties_find_their_plane);
  return suite;
}

GST_CHECK_MAIN (planes)
