/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Exact pixels in each format: on QEMU's screen through simplefb, which does
 * not pan, and through bochs, which does; and in the memory of vfb. */
#include <fcntl.h>
#include <linux/kd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/fbdev/fbdevtest.h"

#define FB "output=fbdev "
#define SIZE "width=320 height=240 line_pixels=344 "
#define SIMPLEFB_32 SIZE "format=x8r8g8b8 depth=32"
#define VFB "vfb_enable=1 mode_option=320x240-8"

static const struct
{
  const gchar *parameters;
  guint32 mask;
} simple_formats[] = {
  { SIZE "format=x1r5g5b5 depth=15", 0xf8f8f8 },
  { SIZE "format=r5g6b5 depth=16", 0xf8fcf8 },
  { SIZE "format=r8g8b8 depth=24", 0xffffff },
  { SIMPLEFB_32, 0xffffff },
};

GST_START_TEST (test_simplefb)
{
  g_autoptr (LvdsTestRun) run = NULL;

  plug ("fakefb", simple_formats[__i__].parameters);
  run = clip_show (FB "dither=false");
  assert_screen_shows_clip (simple_formats[__i__].mask);
  clip_stop (run);
}
GST_END_TEST;

/* Chosen by its name, and at first with no entry. */
GST_START_TEST (test_bochs_pans)
{
  g_autoptr (LvdsTestRun) run = NULL;

  plug ("bochs", "");
  run = lvds_test_run_new ("videotestsrc num-buffers=3 ! lvdssink "
                           "device=/dev/fb0 name=sink");
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (fb_mode ().yoffset, HEIGHT);
  g_clear_pointer (&run, lvds_test_run_free);

  run = clip_show ("device=/dev/fb0");
  fail_unless_equals_int (fb_mode ().yoffset, 0);
  assert_screen_shows_clip (0xffffff);
}
GST_END_TEST;

static void
plug_vfb (guint bits)
{
  struct fb_var_screeninfo mode;

  plug ("vfb", VFB);
  mode = fb_mode ();
  mode.bits_per_pixel = bits;
  mode.xres_virtual = WIDTH + 3;
  mode.yres_virtual = HEIGHT;
  /* 60 Hz, with the entry's totals. */
  mode.pixclock = 203290;
  mode.left_margin = mode.right_margin = 4;
  mode.hsync_len = 8;
  mode.upper_margin = mode.lower_margin = 1;
  mode.vsync_len = 2;
  mode.vmode = FB_VMODE_NONINTERLACED;
  fb_call (FBIOPUT_VSCREENINFO, &mode);
}

static guint32
vfb_pixel (GBytes *memory, guint bytes, guint x, guint y)
{
  const guint8 *data = g_bytes_get_data (memory, NULL);
  guint32 pixel = 0;

  memcpy (&pixel,
      data + g_bytes_get_size (memory) / HEIGHT * y + (gsize) x * bytes, bytes);
  return pixel;
}

/* vfb has red in the lowest bits, and alpha in a fourth byte. */
static guint32
to_vfb (guint32 rgb, guint bytes)
{
  guint32 r = rgb >> 16, g = rgb >> 8 & 0xff, b = rgb & 0xff;

  if (bytes == 2)
    return r >> 3 | g >> 2 << 5 | b >> 3 << 11;
  return r | g << 8 | b << 16 | (bytes == 4 ? 0xff000000 : 0);
}

static void
assert_vfb_holds (guint bytes, guint32 (*expected) (guint x, guint y))
{
  g_autoptr (GBytes) memory = fb_read ();
  guint wrong = 0;

  fail_unless_equals_int (fb_mode ().bits_per_pixel, 8 * bytes);
  for (guint y = 0; y < HEIGHT; y++) {
    for (guint x = 0; x < WIDTH; x++)
      wrong +=
          vfb_pixel (memory, bytes, x, y) != to_vfb (expected (x, y), bytes);
  }
  fail_unless_equals_int (wrong, 0);
}

/* A palette is no use, so 8 bits become 32. */
GST_START_TEST (test_colour_order)
{
  g_autoptr (LvdsTestRun) run = NULL;

  plug_vfb (8 * __i__);
  run = clip_show (FB "dither=false");
  assert_vfb_holds (__i__ == 1 ? 4 : __i__, clip_pixel);
  clip_stop (run);
}
GST_END_TEST;

/* Red at 0x45 lies between levels 8 and 9 of 31, and the top bits give 8. */
GST_START_TEST (test_dither)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=1 pattern=solid-color "
      "foreground-color=0xff450000"
      " ! video/x-raw,format=BGRx ! lvdssink panel=./clip.panel " FB);
  g_autoptr (GBytes) memory = NULL;
  gdouble sum = 0;

  plug_vfb (16);
  fail_unless (lvds_test_run_play (run));
  memory = fb_read ();
  for (guint i = 0; i < WIDTH * HEIGHT; i++)
    sum += vfb_pixel (memory, 2, i % WIDTH, i / WIDTH);
  sum /= WIDTH * HEIGHT;
  fail_unless (sum > 8.25 && sum < 8.75, "the mean is %f", sum);
}
GST_END_TEST;

/* A VESA encoder puts bits 6 and 7 where a JEIDA panel reads bits 0 and 1. */
static guint32
corrected_pixel (guint x, guint y)
{
  guint32 rgb = clip_pixel (x ^ 1, y);

  return (rgb & 0xfcfcfc) >> 2 | (rgb & 0x030303) << 6;
}

/* 16 bits cannot carry the correction. */
GST_START_TEST (test_wiring_is_corrected)
{
  g_autoptr (LvdsTestRun) run = NULL;

  plug_vfb (16);
  run = clip_show (
      FB "mapping=jeida-24 transmitter-mapping=vesa-24 port-order=\"1,0\"");
  assert_vfb_holds (4, corrected_pixel);
  clip_stop (run);
}
GST_END_TEST;

GST_START_TEST (test_lanes)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("output=fpga device=clip.lanes");
  g_autoptr (GBytes) words = NULL;
  g_autoptr (GBytes) memory = NULL;
  const guint32 *last;
  guint wrong = 0;

  fail_unless (lvds_test_run_through (run));
  g_clear_pointer (&run, lvds_test_run_free);
  words = lvds_test_read ("clip.lanes");
  last = (const guint32 *) g_bytes_get_data (words, NULL) +
      (gsize) (N_FRAMES - 1) * WIDTH * HEIGHT;

  plug_vfb (24);
  run = clip_show (FB "payload=lanes");
  memory = fb_read ();
  for (guint i = 0; i < WIDTH * HEIGHT; i++)
    wrong += vfb_pixel (memory, 4, i % WIDTH, i / WIDTH) != last[i];
  fail_unless_equals_int (wrong, 0);
}
GST_END_TEST;

static void
show_splash (void)
{
  g_autoptr (GBytes) noise = lvds_test_read ("clip.bgrx");
  gint fd = open ("/dev/fb0", O_WRONLY | O_CLOEXEC);

  remove_console ();
  fail_unless (write (fd, g_bytes_get_data (noise, NULL), 100000) == 100000);
  close (fd);
}

static gboolean
is_black (GBytes *memory)
{
  guint32 bits = 0;

  for (guint i = 0; i < WIDTH * HEIGHT; i++)
    bits |= vfb_pixel (memory, 4, i % WIDTH, i / WIDTH);
  return (bits & 0xffffff) == 0;
}

/* Each in a process of its own, with no console to take the screen back. */
GST_START_TEST (test_on_stop)
{
  static const gchar *const values[] = { "restore", "hold", "black",
    "power-off" };
  g_autofree gchar *properties =
      g_strconcat (FB "on-stop=", values[__i__], NULL);
  g_autoptr (GBytes) before = NULL;
  g_autoptr (GBytes) after = NULL;
  gint status = -1;

  plug ("fakefb", SIMPLEFB_32);
  show_splash ();
  before = fb_read ();
  if (fork () == 0) {
    lvds_test_run_free (clip_show (properties));
    exit (0);
  }
  fail_unless (wait (&status) > 0 && status == 0);

  after = fb_read ();
  if (__i__ == 0)
    fail_unless (g_bytes_equal (before, after));
  else if (__i__ == 1)
    assert_screen_shows_clip (0xffffff);
  else
    fail_unless (is_black (after));
}
GST_END_TEST;

GST_START_TEST (test_refusals_write_nothing)
{
  g_autoptr (GBytes) before = NULL;
  g_autoptr (GBytes) after = NULL;

  assert_refused (FB, "/dev/fb0", "driver is loaded");
  plug ("fakefb", SIZE "format=r5g6b5 depth=16");
  show_splash ();
  before = fb_read ();
  assert_refused ("device=/dev/fb1", "/dev/fb1", "Found in /dev: fb0");
  assert_refused (FB "device=/dev/null", "not a frame buffer", "Set device");
  assert_refused (
      "output=fpga device=/dev/fb0", "frame buffer", "output=fbdev");
  assert_refused ("output=drm device=/dev/fb0", "frame buffer", "output=fbdev");
  assert_refused ("", "no cards", "output=fbdev");
  assert_refused ("output=sim device=/dev/fb0", "not a PNG", "Set device");
  assert_refused (FB "panel=M270H3-L01", "is 320x240", "right entry");
  assert_refused (FB "payload=lanes", "16 bits", "needs 32");
  assert_refused (FB "mapping=jeida-24 transmitter-mapping=vesa-24",
      "cannot be corrected", "24 or 32 bits");
  after = fb_read ();
  fail_unless (g_bytes_equal (before, after));
}
GST_END_TEST;

GST_START_TEST (test_fixed_rate_is_a_warning)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (FB "refresh-rate=50");

  plug ("fakefb", SIMPLEFB_32);
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "may not run at 50.000 Hz"), 1);
}
GST_END_TEST;

GST_START_TEST (test_another_program_changes_the_mode)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (FB);
  struct fb_var_screeninfo mode;

  plug_vfb (32);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  mode = fb_mode ();
  mode.bits_per_pixel = 16;
  fb_call (FBIOPUT_VSCREENINFO, &mode);
  fail_if (lvds_test_run_through (run));
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_ERROR, "Another program"), 1);
  fail_unless_equals_int (fb_mode ().bits_per_pixel, 32);
  fail_unless_equals_int (console_mode (), KD_TEXT);
}
GST_END_TEST;

static Suite *
formats_suite (void)
{
  TCase *tcase;
  Suite *suite = fbdev_suite_new ("formats", &tcase);

  tcase_add_loop_test (tcase, test_simplefb, 0, G_N_ELEMENTS (simple_formats));
  tcase_add_loop_test (tcase, test_colour_order, 1, 5);
  tcase_add_test (tcase, test_dither);
  tcase_add_test (tcase, test_wiring_is_corrected);
  tcase_add_test (tcase, test_lanes);
  tcase_add_loop_test (tcase, test_on_stop, 0, 4);
  tcase_add_test (tcase, test_refusals_write_nothing);
  tcase_add_test (tcase, test_fixed_rate_is_a_warning);
  tcase_add_test (tcase, test_another_program_changes_the_mode);
  tcase_add_test (tcase, test_bochs_pans);
  return suite;
}

GST_CHECK_MAIN (formats);
