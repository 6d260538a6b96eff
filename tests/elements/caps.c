/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What lvdssink negotiates, and the buffers that it offers. */
#include "tests/common/lvdstest.h"

static const struct
{
  const gchar *model;
  gint width;
  gint height;
} panels[] = {
  { "M220Z3-L03", 1680, 1050 },
  { "m220zge l20", 1680, 1050 },
  { "M270H3-L01", 1920, 1080 },
  { "T220SW01 V0", 1680, 1050 },
  { "r208r3l01", 2048, 1536 },
};

static GstVideoInfo
negotiated (LvdsTestRun *run)
{
  g_autoptr (GstPad) pad =
      gst_element_get_static_pad (lvds_test_run_get (run, "sink"), "sink");
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  return info;
}

GST_START_TEST (test_source_picks_native_size)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc pattern=black ! lvdssink name=sink output=fpga "
      "device=/dev/null repeat=never panel=\"%s\"",
      panels[__i__].model);
  GstVideoInfo info;

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  info = negotiated (run);
  fail_unless_equals_int (info.width, panels[__i__].width);
  fail_unless_equals_int (info.height, panels[__i__].height);
  fail_unless_equals_int (GST_VIDEO_INFO_FORMAT (&info), GST_VIDEO_FORMAT_BGRx);
}
GST_END_TEST;

GST_START_TEST (test_cheapest_format_is_picked_through_others)
{
  static const gchar *const others[] = { "queue", "video/x-raw,width=100" };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc ! %s ! lvdssink name=sink output=sim panel=tiny.panel",
      others[__i__]);

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (
      negotiated (run).finfo->format, GST_VIDEO_FORMAT_BGRx);
}
GST_END_TEST;

GST_START_TEST (test_native_size_turns_with_the_picture)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc ! lvdssink name=sink output=sim "
                         "panel=tiny.panel rotate-method=90r");

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (negotiated (run).width, TINY_HEIGHT);
  fail_unless_equals_int (negotiated (run).height, TINY_WIDTH);
}
GST_END_TEST;

static void
assert_near (guint32 got, guint32 expected, gint tolerance, const gchar *what)
{
  for (guint shift = 0; shift < 24; shift += 8) {
    gint error =
        (gint) (got >> shift & 0xff) - (gint) (expected >> shift & 0xff);

    fail_unless (
        ABS (error) <= tolerance, "%s: %06x for %06x", what, got, expected);
  }
}

/* Every format in the template, at the native size and scaled. */
GST_START_TEST (test_every_format_shows_its_colour)
{
  g_autoptr (GstElement) sink = gst_element_factory_make ("lvdssink", NULL);
  g_autoptr (GstCaps) caps =
      gst_pad_get_pad_template_caps (sink->sinkpads->data);
  const GValue *formats =
      gst_structure_get_value (gst_caps_get_structure (caps, 0), "format");
  const gchar *size = __i__ ? "width=102,height=51" : "width=64,height=32";

  fail_unless (gst_value_list_get_size (formats) > 20);
  for (guint i = 0; i < gst_value_list_get_size (formats); i++) {
    const gchar *name =
        g_value_get_string (gst_value_list_get_value (formats, i));
    const GstVideoFormatInfo *format =
        gst_video_format_get_info (gst_video_format_from_string (name));
    /* A palette holds only multiples of 0x33, and grey only grey. */
    guint32 colour =
        GST_VIDEO_FORMAT_INFO_IS_GRAY (format) ? 0xffffff : 0xcc6633;
    g_autoptr (LvdsTestImage) image = NULL;
    g_autoptr (LvdsTestRun) run = NULL;

    /* GStreamer 1.22 cannot write these at every size; tests/pack has them. */
    if (GST_VIDEO_FORMAT_INFO_IS_TILED (format))
      continue;
    run = lvds_test_run_new (
        "videotestsrc num-buffers=1 pattern=solid-color "
        "foreground-color=0xff%06x "
        "! video/x-raw,format=ARGB,%s ! videoconvert dither=none ! "
        "video/x-raw,format=%s ! "
        "lvdssink output=sim panel=tiny.panel device=panel.png sync=false",
        colour, size, name);
    fail_unless (lvds_test_run_through (run), "%s did not play", name);
    image = lvds_test_image_load ("panel.png");
    assert_near (lvds_test_image_at (image, 31, 15), colour,
        format->depth[0] < 8 ? 8 : 3, name);
  }
}
GST_END_TEST;

/* The 75 % yellow bar of ITU-R BT.801 and SMPTE RP 219, and its full-range
 * counterpart by the equations of T.871. Each is 191, 191, 0. */
GST_START_TEST (test_colorimetry_and_range)
{
  static const struct
  {
    const gchar *colorimetry;
    guint8 y, u, v;
  } bars[] = {
    { "bt601", 162, 44, 142 },
    { "bt709", 168, 44, 136 },
    { "1:4:0:0", 169, 33, 144 },
  };
  const gsize luma = TINY_WIDTH * TINY_HEIGHT;
  GstHarness *h =
      gst_harness_new_parse ("lvdssink output=sim panel=tiny.panel "
                             "device=panel.png sync=false async=false");
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, luma * 3 / 2, NULL);
  g_autofree gchar *caps =
      g_strdup_printf ("video/x-raw,framerate=30/"
                       "1,format=I420,width=64,height=32,colorimetry=%s",
          bars[__i__].colorimetry);
  g_autoptr (LvdsTestImage) image = NULL;

  gst_buffer_memset (buffer, 0, bars[__i__].y, luma);
  gst_buffer_memset (buffer, luma, bars[__i__].u, luma / 4);
  gst_buffer_memset (buffer, luma * 5 / 4, bars[__i__].v, luma / 4);
  gst_harness_set_src_caps_str (h, caps);
  fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
  gst_harness_teardown (h);

  image = lvds_test_image_load ("panel.png");
  assert_near (lvds_test_image_at (image, 9, 9), 0xbfbf00, 1, caps);
}
GST_END_TEST;

/* A stateless decoder asks with a structure for each format, in its own order,
 * and takes the first of the answer. A capsfilter restores that order. */
GST_START_TEST (test_decoder_is_steered_to_the_cheapest_format)
{
  static const gchar *const others[] = { "identity", "queue",
    "capsfilter caps=video/x-raw" };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "%s ! lvdssink output=sim panel=tiny.panel", others[__i__]);
  g_autoptr (GstCaps) filter = gst_caps_from_string (
      "video/x-raw,format=NV12_4L4; video/x-raw,format=NV12_32L32; "
      "video/x-raw,format=P010_10LE; video/x-raw,format=NV12");
  g_autoptr (GstPad) pad =
      gst_bin_find_unlinked_pad (GST_BIN (run->pipeline), GST_PAD_SINK);
  g_autoptr (GstCaps) caps = NULL;

  lvds_test_run_set_state (run, GST_STATE_READY);
  caps = gst_pad_query_caps (pad, filter);
  caps = gst_caps_fixate (caps);
  fail_unless_equals_string (
      gst_structure_get_string (gst_caps_get_structure (caps, 0), "format"),
      __i__ == 2 ? "P010_10LE" : "NV12");

  /* One that has only tiles can still play. */
  gst_caps_remove_structure (filter, 3);
  gst_caps_remove_structure (filter, 2);
  gst_caps_take (&caps, gst_pad_query_caps (pad, filter));
  fail_unless (gst_caps_can_intersect (caps, filter));
}
GST_END_TEST;

#if GST_CHECK_VERSION(1, 24, 0)
/* Producers name the format in GstVideoMeta in either way. The frame is the
 * yellow bar of BT.801, with padded rows. */
GST_START_TEST (test_linear_dma_drm_is_packed)
{
  GstHarness *h =
      gst_harness_new_parse ("lvdssink output=sim panel=tiny.panel "
                             "device=panel.png sync=false async=false");
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 0, 8192, 12288 };
  gint strides[GST_VIDEO_MAX_PLANES] = { 128, 128, 128 };
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, 16384, NULL);
  g_autoptr (LvdsTestImage) image = NULL;

  gst_buffer_memset (buffer, offsets[0], 162, 8192);
  gst_buffer_memset (buffer, offsets[1], 44, 4096);
  gst_buffer_memset (buffer, offsets[2], 142, 4096);
  gst_buffer_add_video_meta_full (buffer, 0,
      __i__ ? GST_VIDEO_FORMAT_DMA_DRM : GST_VIDEO_FORMAT_I420, TINY_WIDTH,
      TINY_HEIGHT, 3, offsets, strides);
  gst_harness_set_src_caps_str (h,
      "video/x-raw(memory:DMABuf),format=DMA_DRM,drm-format=YU12,width=64,"
      "height=32,framerate=30/1,colorimetry=bt601");
  fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
  gst_harness_teardown (h);

  image = lvds_test_image_load ("panel.png");
  assert_near (lvds_test_image_at (image, 9, 9), 0xbfbf00, 1, "YU12");
}
GST_END_TEST;
#endif

GST_START_TEST (test_pool_is_aligned)
{
  GstHarness *h = gst_harness_new_parse (
      "lvdssink output=sim panel=tiny.panel async=false");
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw,framerate=30/1,format=NV12,width=70,height=30");
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  g_autoptr (GstBufferPool) pool = NULL;
  GstBuffer *buffers[4];

  gst_harness_set_src_caps (h, gst_caps_ref (caps));
  fail_unless (gst_pad_peer_query (h->srcpad, query));
  fail_unless (
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL));
  fail_unless (gst_query_find_allocation_meta (
      query, GST_VIDEO_CROP_META_API_TYPE, NULL));
  gst_query_parse_nth_allocation_pool (query, 0, &pool, NULL, NULL, NULL);
  fail_unless (gst_buffer_pool_has_option (
      pool, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT));

  fail_unless (gst_buffer_pool_set_active (pool, TRUE));
  for (guint i = 0; i < G_N_ELEMENTS (buffers); i++) {
    GstMapInfo map;

    fail_unless_equals_int (
        gst_buffer_pool_acquire_buffer (pool, &buffers[i], NULL), GST_FLOW_OK);
    fail_unless (gst_buffer_map (buffers[i], &map, GST_MAP_READ));
    fail_unless_equals_int ((guintptr) map.data % 64, 0);
    gst_buffer_unmap (buffers[i], &map);
  }
  for (guint i = 0; i < G_N_ELEMENTS (buffers); i++)
    gst_buffer_unref (buffers[i]);
  fail_unless (gst_buffer_pool_set_active (pool, FALSE));
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (test_still_through_decodebin)
{
  g_autoptr (LvdsTestRun) make = lvds_test_run_new (
      "videotestsrc num-buffers=1 pattern=solid-color "
      "foreground-color=0xff123456 "
      "! video/x-raw,format=RGB,width=200,height=100 ! pngenc ! "
      "filesink location=still.png");
  g_autoptr (LvdsTestRun) play = lvds_test_run_new (
      "filesrc location=still.png ! decodebin ! "
      "lvdssink output=sim panel=tiny.panel device=panel.png");
  g_autoptr (LvdsTestImage) image = NULL;

  fail_unless (lvds_test_run_through (make));
  fail_unless (lvds_test_run_through (play));
  image = lvds_test_image_load ("panel.png");
  fail_unless_equals_int_hex (lvds_test_image_at (image, 0, 0), 0x123456);
  fail_unless_equals_int_hex (lvds_test_image_at (image, 63, 31), 0x123456);
}
GST_END_TEST;

GST_START_TEST (test_nothing_autoplugs_the_sink)
{
  g_autoptr (GstElementFactory) factory = gst_element_factory_find ("lvdssink");

  /* autovideosink and playbin try whatever has at least this rank. */
  fail_unless (gst_plugin_feature_get_rank (GST_PLUGIN_FEATURE (factory)) <
      GST_RANK_MARGINAL);
}
GST_END_TEST;

static Suite *
caps_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("caps", &tcase);

  tcase_add_loop_test (
      tcase, test_source_picks_native_size, 0, G_N_ELEMENTS (panels));
  tcase_add_loop_test (
      tcase, test_cheapest_format_is_picked_through_others, 0, 2);
  tcase_add_test (tcase, test_native_size_turns_with_the_picture);
  tcase_add_loop_test (tcase, test_every_format_shows_its_colour, 0, 2);
  tcase_add_loop_test (tcase, test_colorimetry_and_range, 0, 3);
  tcase_add_loop_test (
      tcase, test_decoder_is_steered_to_the_cheapest_format, 0, 3);
#if GST_CHECK_VERSION(1, 24, 0)
  tcase_add_loop_test (tcase, test_linear_dma_drm_is_packed, 0, 2);
#endif
  tcase_add_test (tcase, test_pool_is_aligned);
  tcase_add_test (tcase, test_still_through_decodebin);
  tcase_add_test (tcase, test_nothing_autoplugs_the_sink);
  return suite;
}

GST_CHECK_MAIN (caps)
