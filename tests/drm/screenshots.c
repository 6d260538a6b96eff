/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest, on bochs with a text console: what QEMU sees on the screen. */
#include <glib/gstdio.h>
#include <unistd.h>

#include "tests/drm/lvdsguest.h"

static LvdsTestImage *
take_screenshot (void)
{
  g_autofree gchar *path =
      g_build_filename (g_getenv ("VM_OUT"), "shot.ppm", NULL);
  LvdsTestImage *image = g_new0 (LvdsTestImage, 1);
  g_autofree gchar *file = NULL;
  gsize size, stride;
  gchar *rows;

  g_free (guest_command ("vm-screendump shot.ppm"));
  fail_unless (g_file_get_contents (path, &file, &size, NULL));
  g_remove (path);
  image->width = g_ascii_strtoull (file + strlen ("P6"), &rows, 10);
  image->height = g_ascii_strtoull (rows, &rows, 10);
  rows += strlen ("\n255\n");

  /* QEMU may pad the rows. */
  stride = (file + size - rows) / image->height;
  image->rgb = g_malloc (image->width * image->height * 3);
  for (guint y = 0; y < image->height; y++)
    memcpy (
        image->rgb + y * image->width * 3, rows + y * stride, image->width * 3);
  return image;
}

/* Totals and clocks are the datasheets' typical ones at 60 Hz, times the ports.
 */
static const struct
{
  const gchar *panel;
  guint width, height, h_total, v_total, clock_khz;
  gboolean in_halves;
} panels[] = {
  { "m220z3-l03", 1680, 1050, 1840, 1080, 119232 },
  { "m220zge-l20", 1680, 1050, 1840, 1080, 119232 },
  { "m270h3-l01", 1920, 1080, 2200, 1125, 148500 },
  { "t220sw01-v0", 1680, 1050, 2256, 1066, 144294 },
  { "r208r3-l01", 2048, 1536, 2688, 1612, 259983, TRUE },
};

/* The R208R3-L01's ports are, in order: the left half's odd and even, then the
 * right half's. The even port has a half's first pixel. */
static guint
column_in_halves (guint x, guint width)
{
  return x % 4 / 2 * (width / 2) + x / 4 * 2 + (x % 2 == 0);
}

static void
expect_pattern (guint width, guint height, guint seed, gboolean in_halves)
{
  LvdsTestImage *image = take_screenshot ();
  const guint8 *rgb = image->rgb;

  fail_unless_equals_int (image->width, width);
  fail_unless_equals_int (image->height, height);
  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++, rgb += 3) {
      guint column = in_halves ? column_in_halves (x, width) : x;

      if (GST_READ_UINT24_BE (rgb) != guest_pattern (column, y, seed))
        fail ("%u,%u is %06x", x, y, GST_READ_UINT24_BE (rgb));
    }
  }
  lvds_test_image_free (image);
}

GST_START_TEST (each_panel_has_its_mode_and_its_pixels)
{
  const guint width = panels[__i__].width, height = panels[__i__].height;
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("connector=Virtual-1 panel=%s", panels[__i__].panel);
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, width, height);
  drmModeModeInfo mode;

  guest_show (run, &info, guest_pattern_frame (width, height, __i__));
  expect_pattern (width, height, __i__, panels[__i__].in_halves);
  mode = guest_head (NULL).mode;
  fail_unless_equals_int (mode.htotal, panels[__i__].h_total);
  fail_unless_equals_int (mode.vtotal, panels[__i__].v_total);
  fail_unless_equals_int (mode.clock, panels[__i__].clock_khz);
}
GST_END_TEST

static guint pitch_alignment = 1; /* in pixels */

/* Takes the place of libdrm's, which needs 2.4.114. bochs scans out any pitch,
 * but pads none by itself. */
#ifndef LVDS_OLD_LIBDRM
__attribute__ ((visibility ("default"))) int
drmModeCreateDumbBuffer (int fd, uint32_t width, uint32_t height, uint32_t bpp,
    uint32_t flags, uint32_t *handle, uint32_t *pitch, uint64_t *size)
{
  struct drm_mode_create_dumb request = { height,
    GST_ROUND_UP_N (width, pitch_alignment), bpp, flags };
  int result = drmIoctl (fd, DRM_IOCTL_MODE_CREATE_DUMB, &request);

  *handle = request.handle;
  *pitch = request.pitch;
  *size = request.size;
  return result;
}
#endif

static void
use_padded_panel (void)
{
  pitch_alignment = 64;
  lvds_test_write_panel ("padded.panel", 1366, 768, 1, "");
}

static void
expect_padded_pattern (void)
{
  drmModeFB *fb = drmModeGetFB (guest_open_card (),
      guest_property (guest_head (NULL).primary_id, "FB_ID"));

  fail_unless_equals_int (fb->pitch, 1408 * 4);
  drmModeFreeFB (fb);
  expect_pattern (1366, 768, 1, FALSE);
}

static GstPadProbeReturn
draw_pattern (GstPad *pad, GstPadProbeInfo *probe, gpointer info)
{
  GstVideoFrame frame;

  fail_unless (gst_video_frame_map (&frame, info, probe->data, GST_MAP_WRITE));
  for (gint y = 0; y < frame.info.height; y++) {
    guint32 *row = (guint32 *) frame.data[0] + y * frame.info.stride[0] / 4;

    for (gint x = 0; x < frame.info.width; x++)
      row[x] = guest_pattern (x, y, 1);
  }
  gst_video_frame_unmap (&frame);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (the_pool_honours_a_padded_pitch)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc name=src num-buffers=2 pattern=black ! lvdssink name=sink "
      "sync=false device=/dev/dri/card0 panel=./padded.panel");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 1366, 768);

  use_padded_panel ();
  gst_pad_add_probe (lvds_test_run_get (run, "src")->srcpads->data,
      GST_PAD_PROBE_TYPE_BUFFER, draw_pattern, &info, NULL);
  fail_unless (lvds_test_run_play (run));
  expect_padded_pattern ();
  fail_unless_equals_int (lvds_test_counter (guest_sink (run), "zero-copy"), 2);
}
GST_END_TEST

/* bochs cannot import a dma-buf, so it is copied. */
GST_START_TEST (the_packer_honours_a_padded_pitch)
{
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("output=drm panel=./padded.panel");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 1366, 768);

  use_padded_panel ();
  guest_show (
      run, &info, guest_to_dmabuf (guest_pattern_frame (1366, 768, 1), 0));
  expect_padded_pattern ();
  fail_unless_equals_int (lvds_test_counter (guest_sink (run), "copied"), 1);
}
GST_END_TEST

static gboolean
looks_like (const LvdsTestImage *expected)
{
  LvdsTestImage *image = take_screenshot ();
  gboolean alike = image->width == expected->width &&
      image->height == expected->height &&
      memcmp (image->rgb, expected->rgb, image->width * image->height * 3) == 0;

  lvds_test_image_free (image);
  return alike;
}

GST_START_TEST (the_console_comes_back)
{
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("output=drm panel=./small.panel on-stop=restore");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 800, 480);
  LvdsTestImage *console = NULL;

  /* No blinking cursor, and a red screen. */
  guest_write ("/dev/tty1", "\033[?25l\033[41m\033[2Jconsole");
  do {
    g_clear_pointer (&console, lvds_test_image_free);
    console = take_screenshot ();
  } while (!lvds_test_image_at (console, 400, 300) || !looks_like (console));

  lvds_test_write_panel ("small.panel", 800, 480, 1, "");
  guest_show (run, &info, guest_pattern_frame (800, 480, 1));
  fail_if (looks_like (console));

  /* In READY the card is still open, so this is not the kernel's own doing. */
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless (looks_like (console));
  lvds_test_run_set_state (run, GST_STATE_NULL);

  /* That is: a console takes the screen back from a held picture. */
  g_free (guest_command (
      "gst-launch-1.0 -q videotestsrc num-buffers=1 pattern=blue "
      "! lvdssink output=drm on-stop=hold"));
  guest_await (looks_like (console));
  lvds_test_image_free (console);
}
GST_END_TEST

static Suite *
screenshots_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("screenshots", &tcase);

  tcase_add_loop_test (
      tcase, each_panel_has_its_mode_and_its_pixels, 0, G_N_ELEMENTS (panels));
  tcase_add_test (tcase, the_pool_honours_a_padded_pitch);
  tcase_add_test (tcase, the_packer_honours_a_padded_pitch);
  tcase_add_test (tcase, the_console_comes_back);
  return suite;
}

GST_CHECK_MAIN (screenshots)
