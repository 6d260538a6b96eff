/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Light is encoded as ITU-R BT.2100 says, and must come out at the levels that
 * BT.2408 gives it. */

#include "tests/pack/lvdsfixture.h"

#include <math.h>

#define PQ GST_VIDEO_TRANSFER_SMPTE2084
#define HLG GST_VIDEO_TRANSFER_ARIB_STD_B67

/* BT.2408, table 1, in cd/m2. */
#define WHITE 203
#define GREY 26

/* BT.2087: BT.709's red, green and blue in BT.2020's. */
static const gdouble primaries[3][3] = { { 0.6274, 0.0691, 0.0164 },
  { 0.3293, 0.9195, 0.0880 }, { 0.0433, 0.0114, 0.8956 } };

static gdouble
pq_signal (gdouble nits)
{
  gdouble y = pow (nits / 10000, 0.1593017578125);

  return pow ((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375);
}

static gdouble
hlg_signal (gdouble scene)
{
  return scene <= 1.0 / 12
      ? sqrt (3 * scene)
      : 0.17883277 * log (12 * scene - 0.28466892) + 0.55991073;
}

/* From cd/m2 of each colour; for HLG, on a display of 1,000. */
static void
fill (LvdsPicture *picture, const gdouble nits[3])
{
  gdouble luminance = 0.2627 * nits[0] + 0.6780 * nits[1] + 0.0593 * nits[2];
  gdouble steps = 1 << picture->info.finfo->depth[0], s[3], y;

  for (guint i = 0; i < 3; i++)
    s[i] = picture->info.colorimetry.transfer == PQ
        ? pq_signal (nits[i])
        : hlg_signal (
              nits[i] / 1000 * pow (fmax (luminance, 1e-9) / 1000, -0.2 / 1.2));
  y = 0.2627 * s[0] + 0.6780 * s[1] + 0.0593 * s[2];

  if (GST_VIDEO_INFO_IS_YUV (&picture->info))
    fixture_fill (picture, lrint ((219 * y + 16) * steps / 256),
        lrint ((224 * (s[2] - y) / 1.8814 + 128) * steps / 256),
        lrint ((224 * (s[0] - y) / 1.4746 + 128) * steps / 256));
  else
    fixture_fill (picture, lrint (s[0] * (steps - 1)),
        lrint (s[1] * (steps - 1)), lrint (s[2] * (steps - 1)));
}

static LvdsPicture
make_picture (GstVideoFormat format, GstVideoTransferFunction transfer)
{
  LvdsPicture picture = fixture_picture (format, 20, 4);

  picture.tone_map = TRUE;
  picture.info.colorimetry.transfer = transfer;
  picture.info.colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
  if (GST_VIDEO_INFO_IS_YUV (&picture.info))
    picture.info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT2020;
  return picture;
}

static guint32
show (LvdsPicture *picture, const gdouble nits[3])
{
  fill (picture, nits);
  g_autofree guint32 *shown = fixture_show (picture, 20, 4, FALSE);

  /* One is a vector's, and the other is left over. */
  g_assert_cmphex (shown[0], ==, shown[19]);
  return shown[0];
}

static guint
show_grey (LvdsPicture *picture, gdouble nits)
{
  guint32 color = show (picture, (gdouble[]){ nits, nits, nits });

  g_assert_cmphex (color, ==, (color & 0xff) * 0x010101);
  return color & 0xff;
}

static void
check_primaries (LvdsPicture *picture, guint most)
{
  for (guint i = 0; i < 3; i++) {
    const gdouble *p = primaries[i];
    guint32 color =
        show (picture, (gdouble[]){ WHITE * p[0], WHITE * p[1], WHITE * p[2] });
    guint shift = 16 - 8 * i;

    g_test_message ("%s: %06x", picture->info.finfo->name, color);
    g_assert_cmpuint (color >> shift & 0xff, >=, 195);
    g_assert_cmpuint (fixture_distance (color & ~(0xff << shift), 0), <=, most);
  }
}

static void
test_levels (gconstpointer transfer)
{
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    g_auto (LvdsPicture) picture =
        make_picture (*f, GPOINTER_TO_INT (transfer));
    const GstVideoFormatInfo *finfo = picture.info.finfo;

    if (finfo->depth[0] < 8 || GST_VIDEO_FORMAT_INFO_HAS_PALETTE (finfo) ||
        GST_VIDEO_FORMAT_INFO_IS_TILED (finfo))
      continue;
    g_assert_cmpuint (show_grey (&picture, 0), ==, 0);
    g_assert_cmpfloat_with_epsilon (show_grey (&picture, GREY), 100, 2.5);
    g_assert_cmpuint (show_grey (&picture, WHITE), >=, 195);
    g_assert_cmpuint (show_grey (&picture, 1000), >=, 254);
    /* The signal's own rounding is what is left of the other two colours: exact
     * arithmetic gives PQ's green of 10 bits a red of 13. */
    if (!GST_VIDEO_FORMAT_INFO_IS_GRAY (finfo))
      check_primaries (&picture, finfo->depth[0] > 10 ? 8 : 20);
  }
}

/* Up to a third of white, IEC 61966-2-1 gives the light of each level. */
static void
test_shadows (void)
{
  g_auto (LvdsPicture) picture = make_picture (GST_VIDEO_FORMAT_ARGB64, PQ);

  for (guint level = 0; level <= 156; level++) {
    gdouble v = level / 255.0;
    gdouble light = v <= 0.04045 ? v / 12.92 : pow ((v + 0.055) / 1.055, 2.4);

    g_assert_cmpuint (show_grey (&picture, WHITE * light), ==, level);
  }
}

/* Highlights stay apart up to the stream's peak, which is white. */
static void
test_peak (void)
{
  static const guint peaks[] = { 400, 1000, 4000, 10000 };
  g_auto (LvdsPicture) picture = make_picture (GST_VIDEO_FORMAT_P010_10LE, PQ);

  for (guint i = 0; i < G_N_ELEMENTS (peaks); i++) {
    guint last = 0;

    picture.peak = peaks[i];
    for (gint stop = -8; stop <= 0; stop++) {
      guint level = show_grey (&picture, ldexp (peaks[i], stop));

      g_assert_cmpuint (level, >, last);
      last = level;
    }
    g_assert_cmpuint (last, ==, 255);
    g_assert_cmpuint (show_grey (&picture, 10000), ==, 255);
    g_assert_cmpuint (show_grey (&picture, WHITE), >=, 195);
    g_assert_cmpfloat_with_epsilon (show_grey (&picture, GREY), 100, 1.5);
  }
}

static void
test_other_primaries (void)
{
  g_auto (LvdsPicture) picture = make_picture (GST_VIDEO_FORMAT_ARGB64, PQ);

  /* sRGB has half of the grey card's light at level 71.6. */
  picture.info.colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT709;
  g_assert_cmpuint (
      fixture_distance (
          show (&picture, (gdouble[]){ GREY, GREY / 2.0, 0 }), 0x644800),
      <=, 1);

  /* A highlight keeps its hue: half of white's light is level 187.5. */
  g_assert_cmpuint (
      fixture_distance (show (&picture, (gdouble[]){ 1000, 500, 0 }), 0xffbc00),
      <=, 1);

  /* Whatever a stream names, its red and its white stay so. */
  for (guint i = 0; i <= GST_VIDEO_COLOR_PRIMARIES_EBU3213; i++) {
    picture.info.colorimetry.primaries = i;
    g_assert_cmphex (
        show (&picture, (gdouble[]){ 10000, 0, 0 }) >> 16, ==, 0xff);
    g_assert_cmpuint (show_grey (&picture, 10000), ==, 255);
  }
}

/* 58 % of the signal is level 148. */
static void
test_left_alone (void)
{
  g_auto (LvdsPicture) picture = make_picture (GST_VIDEO_FORMAT_P010_10LE, PQ);

  picture.tone_map = FALSE;
  g_assert_cmpuint (show_grey (&picture, WHITE), ==, 148);

  picture.tone_map = TRUE;
  picture.info.colorimetry.transfer = GST_VIDEO_TRANSFER_BT2020_10;
  g_autofree guint32 *shown = fixture_show (&picture, 20, 4, FALSE);
  g_assert_cmphex (shown[0], ==, 0x949494);
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  g_test_add_data_func ("/hdr/pq", GINT_TO_POINTER (PQ), test_levels);
  g_test_add_data_func ("/hdr/hlg", GINT_TO_POINTER (HLG), test_levels);
  g_test_add_func ("/hdr/shadows", test_shadows);
  g_test_add_func ("/hdr/peak", test_peak);
  g_test_add_func ("/hdr/other-primaries", test_other_primaries);
  g_test_add_func ("/hdr/left-alone", test_left_alone);
  return g_test_run ();
}
