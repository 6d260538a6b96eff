/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every format, colorimetry and range against the standards' arithmetic. */

#include "tests/pack/lvdsfixture.h"

#include <math.h>

/* The luma weights of ITU-R BT.601, BT.709 and BT.2020. */
static const struct
{
  GstVideoColorMatrix matrix;
  gdouble kr, kb;
} standards[] = {
  { GST_VIDEO_COLOR_MATRIX_BT601, 0.299, 0.114 },
  { GST_VIDEO_COLOR_MATRIX_BT709, 0.2126, 0.0722 },
  { GST_VIDEO_COLOR_MATRIX_BT2020, 0.2627, 0.0593 },
};

/* Red, green and blue from 0 to 255, not rounded. */
static void
ideal_color (const GstVideoInfo *info, const guint value[3], gdouble rgb[3])
{
  gboolean limited = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235;
  gdouble level[3], kr = 0, kb = 0;

  for (guint i = 0; i < 3; i++) {
    guint comp = GST_VIDEO_INFO_IS_GRAY (info) ? 0 : i;
    gdouble steps = 1 << info->finfo->depth[comp], v = value[comp];

    if (i > 0 && GST_VIDEO_INFO_IS_YUV (info))
      level[i] = (v - steps / 2) / (limited ? steps * 224 / 256 : steps - 1);
    else
      level[i] = limited ? (v * 256 / steps - 16) / 219 : v / (steps - 1);
    rgb[i] = level[i];
  }

  if (GST_VIDEO_INFO_IS_YUV (info)) {
    for (guint i = 0; i < G_N_ELEMENTS (standards); i++) {
      if (standards[i].matrix == info->colorimetry.matrix) {
        kr = standards[i].kr;
        kb = standards[i].kb;
      }
    }
    rgb[0] = level[0] + 2 * (1 - kr) * level[2];
    rgb[2] = level[0] + 2 * (1 - kb) * level[1];
    rgb[1] = (level[0] - kr * rgb[0] - kb * rgb[2]) / (1 - kr - kb);
  }
  for (guint i = 0; i < 3; i++)
    rgb[i] = 255 * CLAMP (rgb[i], 0, 1);
}

static gdouble
error_of (const GstVideoInfo *info, const guint value[3], guint32 shown)
{
  gdouble rgb[3], most = 0;

  ideal_color (info, value, rgb);
  for (guint i = 0; i < 3; i++)
    most = fmax (most, fabs ((shown >> (16 - 8 * i) & 0xff) - rgb[i]));
  return most;
}

/* Every U and V, and 16 values of Y that move with them to cover all 256. */
static void
paint_cube (guint x, guint y, guint value[3], gconstpointer user_data)
{
  value[1] = x % 256;
  value[2] = y;
  value[0] = x / 256 * 16 + (x + y) % 16;
}

static void
test_matrices (void)
{
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_Y444, 4096, 256);

  fixture_paint (&picture, paint_cube, NULL);
  for (guint i = 0; i < 2 * G_N_ELEMENTS (standards); i++) {
    picture.info.colorimetry.matrix = standards[i / 2].matrix;
    picture.info.colorimetry.range =
        i % 2 ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
    g_autofree guint32 *shown = fixture_show (&picture, 4096, 256, TRUE);
    gdouble most = 0;

    for (guint n = 0; n < 4096 * 256; n++) {
      guint value[3];

      paint_cube (n % 4096, n / 4096, value, NULL);
      most = fmax (most, error_of (&picture.info, value, shown[n]));
    }
    g_test_message ("matrix %u, range %u: at most %.3f levels off",
        picture.info.colorimetry.matrix, picture.info.colorimetry.range, most);
    g_assert_cmpfloat (most, <, 0.6);
  }
}

/* Noise, with one chroma for the pixels that share it. */
static void
paint_noise (guint x, guint y, guint value[3], gconstpointer user_data)
{
  const GstVideoFormatInfo *finfo = user_data;

  for (guint i = 0; i < 3; i++) {
    guint place = (x >> finfo->w_sub[i]) * 3 + (y >> finfo->h_sub[i]) * 999 + i;

    value[i] = (place * place * 2654435761U >> 9) % (1 << finfo->depth[i]);
  }
}

static void
check_format (GstVideoFormat format, guint width, GstVideoColorRange range)
{
  g_auto (LvdsPicture) picture = fixture_picture (format, width, 7);
  const GstVideoFormatInfo *finfo = picture.info.finfo;
  gboolean exact = finfo->depth[0] == 8 &&
      !GST_VIDEO_FORMAT_INFO_IS_YUV (finfo) &&
      range == GST_VIDEO_COLOR_RANGE_0_255;

  picture.info.colorimetry.range = range;
  fixture_paint (&picture, paint_noise, finfo);
  g_autofree guint32 *shown = fixture_show (&picture, width, 7, FALSE);

  for (guint i = 0; i < width * 7; i++) {
    guint value[3];

    paint_noise (i % width, i / width, value, finfo);
    gdouble error = error_of (&picture.info, value, shown[i]);
    if (error > (exact ? 1e-9 : 1))
      g_error ("%s, range %d: pixel %u,%u of a width of %u is %g levels off",
          finfo->name, range, i % width, i / width, width, error);
  }
}

static void
test_formats (void)
{
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    if (*f == GST_VIDEO_FORMAT_RGB8P)
      continue;
    for (guint width = 72; width <= 77; width++) {
      /* GStreamer 1.22 paints the last, lone pixel with U and V swapped. */
      if (*f == GST_VIDEO_FORMAT_NV61 && width % 2 == 1)
        continue;
      /* GStreamer's stride for this leaves no room for the last V. */
      if (*f == GST_VIDEO_FORMAT_NV12_10LE32 && width % 6 == 3)
        continue;
      check_format (*f, width, GST_VIDEO_COLOR_RANGE_0_255);
      if (gst_video_format_get_info (*f)->depth[0] >= 8)
        check_format (*f, width, GST_VIDEO_COLOR_RANGE_16_235);
    }
  }
}

static void
test_palette (void)
{
  static const guint32 palette[] = { 0xff102030, 0xfff0e0d0 };
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_RGB8P, 2, 300);

  gst_buffer_fill (picture.buffer, 0, (guint8[]){ 1, 0 }, 2);
  gst_buffer_fill (
      picture.buffer, picture.info.offset[1], palette, sizeof palette);
  g_autofree guint32 *shown = fixture_show (&picture, 2, 300, TRUE);
  g_assert_cmphex (shown[0], ==, 0xf0e0d0);
  g_assert_cmphex (shown[1], ==, 0x102030);
}

/* A flat colour stays what it is through every way of turning and scaling. */
static void
test_flat_when_scaled (void)
{
  static const guint sizes[][2] = { { 96, 48 }, { 131, 77 }, { 50, 25 },
    { 31, 13 }, { 7, 90 }, { 1, 1 } };

  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    g_auto (LvdsPicture) picture = fixture_picture (*f, 96, 48);
    guint value[3];

    if (*f == GST_VIDEO_FORMAT_RGB8P)
      continue;
    for (guint i = 0; i < 3; i++)
      value[i] =
          (guint[]){ 150, 100, 170 }[i] << picture.info.finfo->depth[i] >> 8;
    fixture_fill (&picture, value[0], value[1], value[2]);

    for (guint i = 0; i < 2 * G_N_ELEMENTS (sizes); i++) {
      guint w = sizes[i / 2][i % 2], h = sizes[i / 2][!(i % 2)];

      picture.dest = (GstVideoRectangle){ 0, 0, w, h };
      picture.orientation =
          i % 2 ? GST_VIDEO_ORIENTATION_90L : GST_VIDEO_ORIENTATION_IDENTITY;
      g_autofree guint32 *shown = fixture_show (&picture, w, h, FALSE);
      for (guint n = 0; n < w * h; n++) {
        gdouble error = error_of (&picture.info, value, shown[n]);

        if (error > 1)
          g_error ("%s at %ux%u: pixel %u is %g levels off",
              picture.info.finfo->name, w, h, n, error);
      }
    }
  }
}

static gdouble
mean_green (const LvdsPicture *picture, gboolean dither)
{
  g_autofree guint32 *shown = fixture_show (picture, 16, 16, dither);
  guint sum = 0;

  for (guint i = 0; i < 256; i++)
    sum += shown[i] >> 8 & 0xff;
  return sum / 256.0;
}

static void
test_deep_dither (void)
{
  g_auto (LvdsPicture) rgb =
      fixture_picture (GST_VIDEO_FORMAT_GBR_10LE, 16, 16);
  g_auto (LvdsPicture) yuv =
      fixture_picture (GST_VIDEO_FORMAT_P010_10LE, 24, 8);

  yuv.dest = rgb.dest;
  for (guint level = 0; level < 1024; level++) {
    gdouble luma = CLAMP ((level - 64.0) * 255 / 876, 0, 255);

    fixture_fill (&rgb, level, level, level);
    fixture_fill (&yuv, level, 512, 512);
    g_assert_cmpfloat (mean_green (&rgb, FALSE), ==, level >> 2);
    g_assert_cmpfloat_with_epsilon (mean_green (&rgb, TRUE),
        level * 255 / 1023.0, level % 1023 ? 0.07 : 1e-9);
    g_assert_cmpfloat_with_epsilon (
        mean_green (&yuv, TRUE), luma, luma > 0 && luma < 255 ? 0.07 : 1e-9);
  }
}

/* Both dithers together still tell neighbouring 10-bit levels apart. */
static void
test_deep_dither_18 (void)
{
  g_auto (LvdsPicture) rgb =
      fixture_picture (GST_VIDEO_FORMAT_GBR_10LE, 16, 16);
  LvdsLink link = fixture_link (16, 16, 1, 1);
  guint last = 0;

  link.mapping = LVDS_MAPPING_JEIDA_18;
  for (guint level = 1; level < 240; level++) {
    fixture_fill (&rgb, level, 0, 0);
    g_autofree guint8 *out = fixture_lanes (&link, &rgb, TRUE);
    guint sum = 0;

    for (gsize i = 0; i < 256; i++)
      sum += out[4 * i] & 0x3f;
    g_assert_cmpuint (sum, >, last);
    last = sum;
  }
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  g_test_add_func ("/color/matrices", test_matrices);
  g_test_add_func ("/color/formats", test_formats);
  g_test_add_func ("/color/palette", test_palette);
  g_test_add_func ("/color/flat-when-scaled", test_flat_when_scaled);
  g_test_add_func ("/color/deep-dither", test_deep_dither);
  g_test_add_func ("/color/deep-dither-18", test_deep_dither_18);
  return g_test_run ();
}
