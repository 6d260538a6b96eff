/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scales a picture that is known at every point, and measures how far the
 * packer and videoconvertscale each come from it. */

#include "tests/pack/lvdsfixture.h"

#include <gst/check/gstharness.h>
#include <math.h>

#define WIDTH 1280
#define HEIGHT 720

/* Y, Cb or Cr at a point of the source, whose pixel centres are whole: waves
 * with periods of 7 to 90 pixels, in colours that never clip. */
static gdouble
scene (guint component, gdouble x, gdouble y)
{
  if (component == 0)
    return 126 + 25 * sin (0.9 * x + 0.2 * y) + 25 * sin (0.07 * x - 0.6 * y);
  return 128 + 22 * sin (0.25 * x * component + 0.5 * y / component);
}

/* Chroma lies on the even columns and between the rows, as in MPEG-2. */
static void
paint_scene (guint x, guint y, guint value[3], gconstpointer user_data)
{
  value[0] = lrint (scene (0, x, y));
  for (guint i = 1; i < 3; i++)
    value[i] = lrint (scene (i, x & ~1U, (y & ~1U) + 0.5));
}

/* Against BT.709's colours, over every fifth pixel. */
static gdouble
psnr_db (const guint32 *pixels, guint width, guint height)
{
  gdouble sum = 0, n = 0;

  for (guint i = 0; i < width * height; i += 5) {
    guint column = (i + i / width % 5) % width, row = i / width;
    gdouble x = (column + 0.5) * WIDTH / width - 0.5;
    gdouble y = (row + 0.5) * HEIGHT / height - 0.5;
    gdouble luma = (scene (0, x, y) - 16) * 255 / 219;
    gdouble b = luma + 1.8556 * (scene (1, x, y) - 128) * 255 / 224;
    gdouble r = luma + 1.5748 * (scene (2, x, y) - 128) * 255 / 224;
    gdouble ideal[3] = { b, (luma - 0.2126 * r - 0.0722 * b) / 0.7152, r };

    for (guint c = 0; c < 3; c++) {
      sum += pow ((pixels[row * width + column] >> 8 * c & 0xff) - ideal[c], 2);
      n++;
    }
  }
  return 10 * log10 (255 * 255 * n / sum);
}

#if GST_CHECK_VERSION(1, 22, 0)
#define PEER "videoconvertscale"
static const gchar *const peer_plugins[] = { "videoconvertscale" };
#else
#define PEER "videoscale add-borders=false ! videoconvert"
static const gchar *const peer_plugins[] = { "videoscale", "videoconvert" };
#endif

static gdouble
peer_psnr_db (const LvdsPicture *picture, guint width, guint height)
{
  GstHarness *harness = gst_harness_new_parse (PEER);
  GstMapInfo map;

  gst_harness_set_caps (harness, gst_video_info_to_caps (&picture->info),
      gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING,
          G_BYTE_ORDER == G_LITTLE_ENDIAN ? "BGRx" : "xRGB", "width",
          G_TYPE_INT, width, "height", G_TYPE_INT, height, NULL));
  g_autoptr (GstBuffer) scaled =
      gst_harness_push_and_pull (harness, gst_buffer_ref (picture->buffer));
  g_assert_true (gst_buffer_map (scaled, &map, GST_MAP_READ));
  gdouble psnr = psnr_db ((const guint32 *) map.data, width, height);
  gst_buffer_unmap (scaled, &map);
  gst_harness_teardown (harness);
  return psnr;
}

static void
test_scaling (void)
{
  static const guint sizes[][2] = { { 1680, 1050 }, { 1920, 1080 },
    { 2048, 1536 }, { 800, 480 } };
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_NV12, WIDTH, HEIGHT);

  picture.info.chroma_site = GST_VIDEO_CHROMA_SITE_MPEG2;
  fixture_paint (&picture, paint_scene, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    guint width = sizes[i][0], height = sizes[i][1];

    picture.dest = (GstVideoRectangle){ 0, 0, width, height };
    g_autofree guint32 *shown = fixture_show (&picture, width, height, TRUE);
    gdouble ours = psnr_db (shown, width, height);
    gdouble peer = peer_psnr_db (&picture, width, height);

    g_test_message ("| %ux%u | %.1f | %.1f |", width, height, ours, peer);
    g_assert_cmpfloat (ours, >=, peer - 0.1);
  }
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (peer_plugins); i++) {
    g_autofree gchar *path =
        g_strdup_printf (PLUGINS_DIR "/libgst%s.so", peer_plugins[i]);
    GError *error = NULL;
    g_autoptr (GstPlugin) peer = gst_plugin_load_file (path, &error);

    g_assert_no_error (error);
  }

  g_test_add_func ("/quality/scaling", test_scaling);
  return g_test_run ();
}
