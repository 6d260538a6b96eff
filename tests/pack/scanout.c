/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pixel formats of frame buffers, as drm_fourcc.h defines them. */

#include "tests/pack/lvdsfixture.h"

#include <string.h>

static const LvdsPixelFormat rgb565 = { 2, { 11, 5, 0 }, { 5, 6, 5 } };
static const LvdsPixelFormat xrgb1555 = { 2, { 10, 5, 0 }, { 5, 5, 5 } };
static const LvdsPixelFormat bgr888 = { 3, { 0, 8, 16 }, { 8, 8, 8 } };

static guint8 *
draw (const LvdsLink *link, LvdsMapping mapping, const LvdsPixelFormat *format,
    const LvdsPicture *picture, gboolean dither)
{
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_scanout (link, &(LvdsEncoder){ mapping }, format,
          &(LvdsPackSettings){ dither, 2 }, NULL);
  guint8 *out =
      g_malloc_n (link->mode.height, (gsize) link->mode.width * format->bytes);

  g_assert_true (lvds_packer_pack (packer, picture, out, 0, NULL));
  return out;
}

/* Red 0x88, green 0x44 and blue 0x21, in a black border, at any small size. */
static void
test_known_answers (void)
{
  const struct
  {
    LvdsPixelFormat format;
    guint8 color[4], black[4];
  } cases[] = {
    { { 4, { 16, 8, 0 }, { 8, 8, 8 } }, "\x21\x44\x88\xff", "\0\0\0\xff" },
    { { 4, { 0, 8, 16 }, { 8, 8, 8 } }, "\x88\x44\x21\xff", "\0\0\0\xff" },
    { { 4, { 24, 16, 8 }, { 8, 8, 8 } }, "\xff\x21\x44\x88", "\xff" },
    { { 4, { 8, 16, 24 }, { 8, 8, 8 } }, "\xff\x88\x44\x21", "\xff" },
    { { 4, { 20, 10, 0 }, { 10, 10, 10 } }, "\x84\x44\x24\xe2", "\0\0\0\xc0" },
    { { 3, { 16, 8, 0 }, { 8, 8, 8 } }, "\x21\x44\x88", "" },
    { bgr888, "\x88\x44\x21", "" },
    { rgb565, "\x24\x8a", "" },
    { { 2, { 0, 5, 11 }, { 5, 6, 5 } }, "\x31\x22", "" },
    { xrgb1555, "\x04\xc5", "\0\x80" },
  };
  g_auto (LvdsPicture) picture = fixture_picture (GST_VIDEO_FORMAT_BGRx, 9, 5);

  fixture_fill (&picture, 0x88, 0x44, 0x21);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    for (guint width = 1; width < 80; width += width < 6 ? 1 : 13) {
      guint height = 1 + width / 2 % 3, border = height == 3;
      LvdsLink link = fixture_link (width, height, 1, 1);
      gsize bytes = cases[i].format.bytes;

      picture.dest = (GstVideoRectangle){ border, border, width - border,
        height - border };
      g_autofree guint8 *out =
          draw (&link, LVDS_MAPPING_AUTO, &cases[i].format, &picture, FALSE);

      for (guint at = 0; at < width * height; at++) {
        gboolean inside = at % width >= border && at / width >= border;

        g_assert_cmpmem (out + at * bytes, bytes,
            inside ? cases[i].color : cases[i].black, bytes);
      }
    }
  }
}

/* Each pixel is within a step of its level, and their mean is much closer. */
static void
check_dither (const LvdsPixelFormat *format, LvdsMapping mapping)
{
  LvdsLink link = fixture_link (64, 4, 1, 1);
  g_auto (LvdsPicture) picture = fixture_picture (GST_VIDEO_FORMAT_RGB, 64, 4);

  link.mapping = mapping;
  for (guint level = 0; level < 256; level++) {
    fixture_fill (&picture, level, level, level);
    g_autofree guint8 *out = draw (&link, mapping, format, &picture, TRUE);

    for (guint color = 0; color < 3; color++) {
      guint max = (1U << format->depth[color]) - 1, sum = 0;

      for (gsize i = 0; i < 256; i++) {
        guint value =
            GST_READ_UINT16_LE (out + 2 * i) >> format->shift[color] & max;

        g_assert_cmpfloat_with_epsilon (value, level * max / 255.0, 1);
        sum += value;
      }
      g_assert_cmpfloat_with_epsilon (sum / 256.0, level * max / 255.0, 0.2);
    }
  }
}

static void
test_dither (void)
{
  check_dither (&rgb565, LVDS_MAPPING_VESA_24);
  check_dither (&rgb565, LVDS_MAPPING_JEIDA_18);
  check_dither (&xrgb1555, LVDS_MAPPING_VESA_24);
}

static void
test_rgb16_is_not_dithered (void)
{
  LvdsLink link = fixture_link (64, 4, 1, 1);
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_RGB16, 64, 4);

  fixture_randomize (&picture, 1);
  g_autofree guint8 *out =
      draw (&link, LVDS_MAPPING_AUTO, &rgb565, &picture, TRUE);
  g_assert_cmpint (gst_buffer_memcmp (picture.buffer, 0, out, 512), ==, 0);
}

/* A VESA encoder sends its bits 5 to 0 where a JEIDA panel reads 7 to 2. */
static void
test_corrected (void)
{
  static const guint32 pixels[] = { 0x800401, 0 };
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, 2, 1);
  LvdsLink link = fixture_link (2, 1, 2, 1);

  link.mapping = LVDS_MAPPING_JEIDA_24;
  link.first_pixel_even = TRUE;
  g_autofree guint8 *out =
      draw (&link, LVDS_MAPPING_VESA_24, &bgr888, &picture, TRUE);
  g_assert_cmpmem (out, 6, "\0\0\0\x20\x01\x40", 6);
}

static void
check_refusal (LvdsEncoder encoder, LvdsPixelFormat format, const gchar *words)
{
  LvdsLink link = fixture_link (8, 1, 2, 1);
  g_autoptr (GError) error = NULL;

  g_assert_null (lvds_packer_new_scanout (
      &link, &encoder, &format, &(LvdsPackSettings){ TRUE, 1 }, &error));
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_refusals (void)
{
  LvdsEncoder plain = { 0 };

  check_refusal ((LvdsEncoder){ LVDS_MAPPING_JEIDA_24 }, rgb565, "all 8 bits");
  check_refusal ((LvdsEncoder){ .segments = 4 }, bgr888, "does not divide");
  check_refusal (
      plain, (LvdsPixelFormat){ 1, { 5, 2, 0 }, { 3, 3, 2 } }, "RGB format");
  check_refusal (
      plain, (LvdsPixelFormat){ 2, { 0, 0, 0 }, { 8, 8, 8 } }, "RGB format");
  check_refusal (
      plain, (LvdsPixelFormat){ 2, { 16, 8, 0 }, { 8, 8, 8 } }, "RGB format");
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  g_test_add_func ("/scanout/known-answers", test_known_answers);
  g_test_add_func ("/scanout/dither", test_dither);
  g_test_add_func (
      "/scanout/rgb16-is-not-dithered", test_rgb16_is_not_dithered);
  g_test_add_func ("/scanout/corrected", test_corrected);
  g_test_add_func ("/scanout/refusals", test_refusals);
  return g_test_run ();
}
