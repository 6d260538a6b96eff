/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where lvdssink puts each pixel, as the simulated panel sees it. */
#include "tests/common/lvdstest.h"

#define RED 0xff0000
#define GREEN 0x00ff00
#define BLUE 0x0000ff
#define WHITE 0xffffff
#define BLACK 0x000000

static GstHarness *
sink_new (const gchar *properties)
{
  g_autofree gchar *line = g_strdup_printf (
      "lvdssink output=sim device=panel.png sync=false async=false %s %s",
      strstr (properties, "panel=") ? "" : "panel=tiny.panel", properties);

  return gst_harness_new_parse (line);
}

static void
set_size (GstHarness *h, guint width, guint height, const gchar *par)
{
  g_autofree gchar *caps =
      g_strdup_printf ("video/x-raw,framerate=30/"
                       "1,format=xRGB,width=%u,height=%u,pixel-aspect-ratio=%s",
          width, height, par);

  gst_harness_set_src_caps_str (h, caps);
}

/* Shows buffer, and ends the harness. */
static LvdsTestImage *
finish (GstHarness *h, GstBuffer *buffer)
{
  fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
  gst_harness_teardown (h);
  return lvds_test_image_load ("panel.png");
}

/* Red and green above, blue and white below. */
static GstBuffer *
quadrants (guint width, guint height)
{
  static const guint32 colours[2][2] = { { RED, GREEN }, { BLUE, WHITE } };
  guint32 *pixels = g_new (guint32, (gsize) width * height);

  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++)
      pixels[y * width + x] =
          GUINT32_TO_BE (colours[2 * y / height][2 * x / width]);
  }
  return gst_buffer_new_wrapped (pixels, (gsize) width * height * 4);
}

/* The colours just inside the corners of a box, in reading order, and nothing
 * but black outside it. */
static void
assert_box (const LvdsTestImage *image, GstVideoRectangle box, guint32 a,
    guint32 b, guint32 c, guint32 d)
{
  gint right = box.x + box.w - 1, bottom = box.y + box.h - 1;

  fail_unless_equals_int_hex (lvds_test_image_at (image, box.x, box.y), a);
  fail_unless_equals_int_hex (lvds_test_image_at (image, right, box.y), b);
  fail_unless_equals_int_hex (lvds_test_image_at (image, box.x, bottom), c);
  fail_unless_equals_int_hex (lvds_test_image_at (image, right, bottom), d);
  for (gint y = 0; y < (gint) image->height; y++) {
    for (gint x = 0; x < (gint) image->width; x++) {
      if ((x < box.x || x > right || y < box.y || y > bottom) &&
          lvds_test_image_at (image, x, y) != BLACK)
        fail ("the border is not black at %d,%d", x, y);
    }
  }
}

#define BOX(...) ((GstVideoRectangle){ __VA_ARGS__ })

static void
assert_shows (
    const LvdsTestImage *image, GstBuffer *xrgb, gsize offset, gsize stride)
{
  GstMapInfo map;

  gst_buffer_map (xrgb, &map, GST_MAP_READ);
  for (guint y = 0; y < image->height; y++) {
    for (guint x = 0; x < image->width; x++) {
      if (lvds_test_image_at (image, x, y) !=
          (guint32) GST_READ_UINT24_BE (
              map.data + offset + y * stride + x * 4 + 1))
        fail ("pixel %u,%u differs", x, y);
    }
  }
  gst_buffer_unmap (xrgb, &map);
}

static const struct
{
  const gchar *properties;
  guint width;
  guint height;
} links[] = {
  { "panel=M220Z3-L03", 1680, 1050 },
  { "panel=M220ZGE-L20 blanking=true", 1680, 1050 },
  { "panel=M270H3-L01 layout=planar port-order=1,0", 1920, 1080 },
  { "panel=T220SW01-V0 mapping=jeida-24 data-mirror=true", 1680, 1050 },
  { "panel=R208R3-L01 blanking=true port-order=2,0,3,1", 2048, 1536 },
  { "panel=./one-port.panel", 1366, 768 },
  { "panel=./four-ports.panel", 100, 7 },
  { "panel=./two-segments.panel blanking=true", 100, 7 },
};

GST_START_TEST (test_native_rgb_is_bit_exact)
{
  guint width = links[__i__].width, height = links[__i__].height;
  g_autoptr (GstBuffer) noise =
      lvds_test_noise ((gsize) width * height * 4, __i__);
  g_autoptr (LvdsTestImage) image = NULL;
  GstHarness *h;

  lvds_test_write_panel ("one-port.panel", 1366, 768, 1, "");
  lvds_test_write_panel ("four-ports.panel", 100, 7, 4, "segments=1");
  lvds_test_write_panel ("two-segments.panel", 100, 7, 4,
      "segments=2\nfirst-pixel=even\nsync=required");
  h = sink_new (links[__i__].properties);
  set_size (h, width, height, "1/1");
  image = finish (h, gst_buffer_ref (noise));
  fail_unless (image->width == width && image->height == height);
  assert_shows (image, noise, 0, (gsize) width * 4);
}
GST_END_TEST;

/* A decoder's padded frame: stride, offset and crop all at once. */
GST_START_TEST (test_video_and_crop_meta)
{
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 52 };
  gint strides[GST_VIDEO_MAX_PLANES] = { 412 };
  g_autoptr (GstBuffer) noise = lvds_test_noise (52 + 412 * 50, 1);
  g_autoptr (LvdsTestImage) image = NULL;
  GstHarness *h = sink_new ("");
  GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (noise);

  gst_buffer_add_video_meta_full (noise, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_FORMAT_xRGB, 90, 50, 1, offsets, strides);
  crop->x = 21;
  crop->y = 13;
  crop->width = TINY_WIDTH;
  crop->height = TINY_HEIGHT;
  /* Decoders differ on whether caps give the cropped size or the whole. */
  set_size (h, __i__ ? 90 : TINY_WIDTH, __i__ ? 50 : TINY_HEIGHT, "1/1");
  image = finish (h, gst_buffer_ref (noise));
  assert_shows (image, noise, 52 + 13 * 412 + 21 * 4, 412);
}
GST_END_TEST;

static const struct
{
  const gchar *properties;
  guint width;
  guint height;
  const gchar *par;
  GstVideoRectangle box;
  guint32 corners[4];
} placements[] = {
  { "", 100, 100, "1/1", { 16, 0, 32, 32 }, { RED, GREEN, BLUE, WHITE } },
  { "", 16, 4, "1/1", { 0, 8, 64, 16 }, { RED, GREEN, BLUE, WHITE } },
  { "", 100, 100, "3/2", { 8, 0, 48, 32 }, { RED, GREEN, BLUE, WHITE } },
  { "force-aspect-ratio=false", 100, 100, "1/1", { 0, 0, 64, 32 },
      { RED, GREEN, BLUE, WHITE } },
  { "rotate-method=90r", 64, 32, "1/1", { 24, 0, 16, 32 },
      { BLUE, RED, WHITE, GREEN } },
  { "rotate-method=90l", 32, 32, "1/2", { 0, 0, 64, 32 },
      { GREEN, WHITE, RED, BLUE } },
  { "rotate-method=180", 64, 32, "1/1", { 0, 0, 64, 32 },
      { WHITE, BLUE, GREEN, RED } },
  { "rotate-method=horiz", 64, 32, "1/1", { 0, 0, 64, 32 },
      { GREEN, RED, WHITE, BLUE } },
  { "rotate-method=ur-ll", 32, 64, "1/1", { 0, 0, 64, 32 },
      { WHITE, GREEN, BLUE, RED } },
  { "render-rectangle=<5,3,20,20>", 40, 20, "1/1", { 5, 8, 20, 10 },
      { RED, GREEN, BLUE, WHITE } },
  /* Half off the panel, so that one pair of quadrants is cut away. */
  { "render-rectangle=<-16,0,32,32>", 32, 32, "1/1", { 0, 0, 16, 32 },
      { GREEN, GREEN, WHITE, WHITE } },
  { "render-rectangle=<-16,0,32,32> rotate-method=90r", 32, 32, "1/1",
      { 0, 0, 16, 32 }, { RED, RED, GREEN, GREEN } },
  { "render-rectangle=<0,16,32,32> rotate-method=90l", 32, 32, "1/1",
      { 0, 16, 32, 16 }, { GREEN, WHITE, GREEN, WHITE } },
  { "render-rectangle=<2147483600,0,2147483600,9>", 32, 32, "1/1",
      { 0, 0, 1, 1 }, { BLACK, BLACK, BLACK, BLACK } },
  /* Each of this panel's pixels is 70/64 as wide as it is high. */
  { "panel=./wide-pixels.panel", 100, 100, "1/1", { 17, 0, 29, 32 },
      { RED, GREEN, BLUE, WHITE } },
  { "panel=./wide-pixels.panel", 64, 32, "1/1", { 0, 0, 64, 32 },
      { RED, GREEN, BLUE, WHITE } },
};

GST_START_TEST (test_placement)
{
  const guint32 *corners = placements[__i__].corners;
  guint width = placements[__i__].width, height = placements[__i__].height;
  g_autoptr (LvdsTestImage) image = NULL;
  GstHarness *h;

  lvds_test_write_panel (
      "wide-pixels.panel", 64, 32, 2, "[panel]\nwidth-mm=70\nheight-mm=32");
  h = sink_new (placements[__i__].properties);
  set_size (h, width, height, placements[__i__].par);
  image = finish (h, quadrants (width, height));
  assert_box (image, placements[__i__].box, corners[0], corners[1], corners[2],
      corners[3]);
}
GST_END_TEST;

GST_START_TEST (test_orientation_tag)
{
  GstHarness *h = sink_new (__i__ ? "rotate-method=auto" : "");
  g_autoptr (LvdsTestImage) image = NULL;

  set_size (h, 32, 32, "1/1");
  fail_unless (gst_harness_push_event (h,
      gst_event_new_tag (
          gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, "rotate-90", NULL))));
  image = finish (h, quadrants (32, 32));
  if (__i__)
    assert_box (image, BOX (16, 0, 32, 32), BLUE, RED, WHITE, GREEN);
  else
    assert_box (image, BOX (16, 0, 32, 32), RED, GREEN, BLUE, WHITE);
}
GST_END_TEST;

GST_START_TEST (test_caps_change_repaints_the_borders)
{
  GstHarness *h = sink_new ("");
  g_autoptr (LvdsTestImage) image = NULL;

  gst_harness_set_src_caps_str (
      h, "video/x-raw,framerate=30/1,format=NV12,width=64,height=32");
  fail_unless_equals_int (
      gst_harness_push (h, lvds_test_noise (64 * 48, 1)), GST_FLOW_OK);
  set_size (h, 10, 20, "1/1");
  image = finish (h, quadrants (10, 20));
  assert_box (image, BOX (24, 0, 16, 32), RED, GREEN, BLUE, WHITE);
}
GST_END_TEST;

GST_START_TEST (test_overlay_composition)
{
  g_autoptr (GstBuffer) ink = gst_buffer_new_allocate (NULL, 8 * 4 * 4, NULL);
  GstBuffer *video =
      gst_buffer_new_wrapped (g_malloc0 (32 * 16 * 4), 32 * 16 * 4);
  g_autoptr (GstVideoOverlayRectangle) rectangle = NULL;
  g_autoptr (GstVideoOverlayComposition) overlays = NULL;
  g_autoptr (LvdsTestImage) image = NULL;
  GstHarness *h = sink_new ("");

  gst_buffer_memset (ink, 0, 0xff, 8 * 4 * 4);
  gst_buffer_add_video_meta (ink, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_OVERLAY_COMPOSITION_FORMAT_RGB, 8, 4);
  rectangle = gst_video_overlay_rectangle_new_raw (ink, 4, 8, 8, 4, 0);
  overlays = gst_video_overlay_composition_new (rectangle);
  gst_buffer_add_video_overlay_composition_meta (video, overlays);

  set_size (h, 32, 16, "1/1");
  image = finish (h, video);
  assert_box (image, BOX (8, 16, 16, 8), WHITE, WHITE, WHITE, WHITE);
}
GST_END_TEST;

GST_START_TEST (test_paused_picture_follows_the_rectangle)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc pattern=white ! video/x-raw,width=8,height=8 ! "
      "lvdssink name=sink output=sim panel=tiny.panel device=panel.png");
  GstElement *sink = lvds_test_run_get (run, "sink");
  g_autoptr (LvdsTestImage) image = NULL;

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  gst_video_overlay_set_render_rectangle (GST_VIDEO_OVERLAY (sink), 1, 2, 8, 8);
  while (lvds_test_counter (sink, "shown") < 2)
    g_usleep (1000);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  image = lvds_test_image_load ("panel.png");
  assert_box (image, BOX (1, 2, 8, 8), WHITE, WHITE, WHITE, WHITE);
}
GST_END_TEST;

static Suite *
picture_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("picture", &tcase);

  tcase_add_loop_test (
      tcase, test_native_rgb_is_bit_exact, 0, G_N_ELEMENTS (links));
  tcase_add_loop_test (tcase, test_video_and_crop_meta, 0, 2);
  tcase_add_loop_test (tcase, test_placement, 0, G_N_ELEMENTS (placements));
  tcase_add_loop_test (tcase, test_orientation_tag, 0, 2);
  tcase_add_test (tcase, test_caps_change_repaints_the_borders);
  tcase_add_test (tcase, test_overlay_composition);
  tcase_add_test (tcase, test_paused_picture_follows_the_rectangle);
  return suite;
}

GST_CHECK_MAIN (picture)
