/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every format with alpha, against its own colours times their alpha. */

#include "gst/pack/lvdssource.h"
#include "tests/pack/lvdsfixture.h"

#include <math.h>

#define WIDTH 75
#define HEIGHT 70

/* From 0 to 1. */
typedef gdouble (*Alpha) (guint x, guint y);

static gdouble
opaque (guint x, guint y)
{
  return 1;
}

/* The top rows are opaque, as are the last but for one pixel. */
static gdouble
varied (guint x, guint y)
{
  if (y < 8 || y >= HEIGHT - 8)
    return x != WIDTH - 1 || y != HEIGHT - 1;
  return (x * 7 + y * 31) % 256 / 255.0;
}

static gdouble
one_hole (guint x, guint y)
{
  return x != WIDTH - 1 || y != HEIGHT - 1;
}

static gdouble
checkers (guint x, guint y)
{
  return (x / 3 + y / 5) % 2;
}

/* Rounded to what the format holds. */
static gdouble
stored (const GstVideoFormatInfo *finfo, gdouble alpha)
{
  gdouble most = (1 << finfo->depth[GST_VIDEO_COMP_A]) - 1;

  return round (alpha * most) / most;
}

/* Noise that is legal as RGB and as YUV. With hidden, Y, or all of RGB, is that
 * under the transparent pixels. */
static LvdsPicture
make_picture (GstVideoFormat format, Alpha alpha, guint16 hidden)
{
  LvdsPicture picture = fixture_picture (format, WIDTH, HEIGHT);
  const GstVideoFormatInfo *finfo = picture.info.finfo;
  gboolean deep = finfo->depth[0] > 8;
  guint16 words[4 * (WIDTH + 1)] = { 0 };
  guint8 bytes[4 * (WIDTH + 1)];
  GstVideoFrame frame;

  g_assert_true (gst_video_frame_map (
      &frame, &picture.info, picture.buffer, GST_MAP_READWRITE));
  for (guint y = 0; y < HEIGHT; y++) {
    fixture_random_bytes ((guint8 *) words, sizeof words, y);
    for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
      gdouble a = stored (finfo, alpha (i / 4, y));

      words[i] = i % 4 == 0 ? lrint (a * 0xffff) : 0x6000 + words[i] / 4;
      if (hidden && a == 0 && i % 4 > 0 && (i % 4 == 1 || finfo->w_sub[1] == 0))
        words[i] = hidden;
      bytes[i] = words[i] >> 8;
    }
    finfo->pack_func (finfo, GST_VIDEO_PACK_FLAG_NONE,
        deep ? (gpointer) words : bytes, 0, frame.data, frame.info.stride,
        frame.info.chroma_site, (gint) y, WIDTH);
  }
  gst_video_frame_unmap (&frame);
  return picture;
}

static guint32 *
show (LvdsPicture picture, gboolean ignore_alpha)
{
  picture.ignore_alpha = ignore_alpha;
  return fixture_show (&picture, picture.dest.w, picture.dest.h, FALSE);
}

static guint32
dim (guint32 color, gdouble alpha)
{
  guint32 dimmed = 0;

  for (guint shift = 0; shift < 24; shift += 8)
    dimmed |= (guint32) lrint ((color >> shift & 0xff) * alpha) << shift;
  return dimmed;
}

static void
test_blend (gconstpointer format)
{
  for (guint i = 0; i < 8; i++) {
    Alpha alpha = i & 4 ? one_hole : varied;
    g_auto (LvdsPicture) picture =
        make_picture (GPOINTER_TO_INT (format), alpha, 0);
    gboolean turned = (i & 2) != 0;

    picture.info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255 + i % 2;
    if (turned) {
      picture.orientation = GST_VIDEO_ORIENTATION_UL_LR;
      picture.dest = (GstVideoRectangle){ 0, 0, HEIGHT, WIDTH };
    }
    g_autofree guint32 *under = show (picture, TRUE);
    g_autofree guint32 *shown = show (picture, FALSE);

    for (guint n = 0; n < WIDTH * HEIGHT; n++) {
      gdouble a = stored (picture.info.finfo,
          turned ? alpha (n / HEIGHT, n % HEIGHT)
                 : alpha (n % WIDTH, n / WIDTH));

      g_assert_cmpuint (under[n], !=, 0);
      g_assert_cmpuint (
          fixture_distance (shown[n], dim (under[n], a)), <=, a > 0 && a < 1);
    }
  }
}

static const GstVideoRectangle sizes[] = { { 0, 0, WIDTH, HEIGHT },
  { 0, 0, 131, 97 }, { 0, 0, 20, 17 } };

static void
assert_alike (LvdsPicture a, LvdsPicture b, gboolean b_ignores_alpha)
{
  for (guint i = 0; i < 2 * G_N_ELEMENTS (sizes); i++) {
    a.dest = b.dest = sizes[i / 2];
    a.orientation = b.orientation = i % 2 ? GST_VIDEO_ORIENTATION_90R : 0;
    g_autofree guint32 *first = show (a, FALSE);
    g_autofree guint32 *second = show (b, b_ignores_alpha);
    gsize size = sizeof (guint32) * a.dest.w * a.dest.h;

    g_assert_cmpmem (first, size, second, size);
  }
}

static void
test_opaque (gconstpointer format)
{
  g_auto (LvdsPicture) picture =
      make_picture (GPOINTER_TO_INT (format), opaque, 0);

  assert_alike (picture, picture, TRUE);
}

/* What is under a transparent pixel must make no difference at any size. */
static void
test_fringe (gconstpointer format)
{
  g_auto (LvdsPicture) dark =
      make_picture (GPOINTER_TO_INT (format), checkers, 1);
  g_auto (LvdsPicture) bright =
      make_picture (GPOINTER_TO_INT (format), checkers, 0xffff);

  assert_alike (dark, bright, FALSE);
}

static void
test_palette (void)
{
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_RGB8P, 256, 1);

  for (guint i = 0; i < 256; i++) {
    gst_buffer_memset (picture.buffer, i, i, 1);
    gst_buffer_fill (picture.buffer, picture.info.offset[1] + 4 * (gsize) i,
        &(guint32){ i << 24 | 0xff8033 }, 4);
  }

  g_autofree guint32 *shown = show (picture, FALSE);
  for (guint i = 0; i < 256; i++)
    g_assert_cmphex (shown[i], ==, dim (0xff8033, i / 255.0));
}

/* The formats that KMS planes take, for which the answer chooses the route. */
static void
test_search (void)
{
  static const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_BGRA,
    GST_VIDEO_FORMAT_RGBA, GST_VIDEO_FORMAT_ARGB, GST_VIDEO_FORMAT_ABGR,
    GST_VIDEO_FORMAT_BGR10A2_LE, GST_VIDEO_FORMAT_RGB10A2_LE };

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_auto (LvdsPicture) picture = make_picture (formats[i], one_hole, 0);
    GstVideoFrame frame;

    g_assert_true (lvds_picture_map (&picture, &frame, NULL));
    g_assert_false (lvds_picture_is_opaque (&picture, &frame));
    picture.crop.w--;
    g_assert_true (lvds_picture_is_opaque (&picture, &frame));
    gst_video_frame_unmap (&frame);
  }
}

static void
add_test (const gchar *name, GstVideoFormat format, GTestDataFunc test)
{
  g_autofree gchar *path = g_strdup_printf (
      "/alpha/%s/%s", name, gst_video_format_to_string (format));

  g_test_add_data_func (path, GINT_TO_POINTER (format), test);
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    if (*f != GST_VIDEO_FORMAT_RGB8P &&
        GST_VIDEO_FORMAT_INFO_HAS_ALPHA (gst_video_format_get_info (*f))) {
      add_test ("blend", *f, test_blend);
      add_test ("opaque", *f, test_opaque);
      add_test ("fringe", *f, test_fringe);
    }
  }
  g_test_add_func ("/alpha/palette", test_palette);
  g_test_add_func ("/alpha/search", test_search);
  return g_test_run ();
}
