/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Modes and the console, on cirrusfb: a driver that sets modes and pans. */
#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/fbdev/fbdevtest.h"

#define FB "output=fbdev "
#define CLEAR "\033[H\033[J"
#define HIDE_CURSOR "\033[?25l"
#define SHOW_CURSOR "\033[?25h"
/* The cursor changes every 200 ms. */
#define BLINK_US 200000

static gdouble
get_refresh_hz (void)
{
  struct fb_var_screeninfo mode = fb_mode ();

  return 1e12 / mode.pixclock /
      (mode.xres + mode.left_margin + mode.right_margin + mode.hsync_len) /
      (mode.yres + mode.upper_margin + mode.lower_margin + mode.vsync_len);
}

/* It has no 32 bits, so the sink makes 24 of 8. */
GST_START_TEST (test_entry_mode)
{
  g_autoptr (LvdsTestRun) run = NULL;

  plug ("cirrusfb", __i__ ? "mode_option=640x480-16" : "mode_option=640x480-8");
  run = clip_show (FB "dither=false");
  assert_screen_shows_clip (__i__ ? 0xf8fcf8 : 0xffffff);
  fail_unless_equals_int (fb_mode ().bits_per_pixel, __i__ ? 16 : 24);
  fail_unless_equals_int (fb_mode ().yres_virtual, 3 * HEIGHT);
  /* The first of the four frames is on the second page. */
  fail_unless_equals_int (fb_mode ().yoffset, HEIGHT);
  /* Two ports of 168 clocks, and 244 lines, at 60 Hz. */
  fail_unless_equals_int (fb_mode ().pixclock, 203292);
  fail_unless (G_APPROX_VALUE (get_refresh_hz (), 60, 0.001));
  clip_stop (run);
}
GST_END_TEST;

GST_START_TEST (test_match_refresh)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=2 ! video/x-raw,framerate=25/1 ! lvdssink "
      "panel=./clip.panel match-refresh=true " FB);

  plug ("cirrusfb", "");
  lvds_test_run_play (run);
  assert_no_complaint (run);
  fail_unless (G_APPROX_VALUE (get_refresh_hz (), 50, 0.001));
}
GST_END_TEST;

/* The card's clock cannot reach 400 MHz. */
GST_START_TEST (test_driver_insists)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (FB "panel=./fast.panel");

  fail_unless (g_file_set_contents ("fast.panel",
      "[panel]\nformat-version=1\nvendor=Test\nmodel=FAST\nwidth=640\n"
      "height=480\n[timing]\nclock-mhz=400\nh-total=4000\nv-total=1000\n"
      "[link]\nports=1\nmappings=vesa-24\nsync=ignored\n",
      -1, NULL));
  plug ("cirrusfb", "mode_option=640x480-24");
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "outside the limits"), 1);
}
GST_END_TEST;

GST_START_TEST (test_console_is_left_as_found)
{
  g_autoptr (LvdsTestImage) before = NULL;
  g_autoptr (LvdsTestImage) after = NULL;
  g_autoptr (LvdsTestRun) run = NULL;
  struct fb_var_screeninfo found, left;

  /* The emulated blitter leaves a stray pixel after text. */
  plug ("cirrusfb", "mode_option=640x480-16 noaccel=1");
  kernel_write ("/dev/tty1", CLEAR HIDE_CURSOR "login: ");
  found = fb_mode ();
  before = screenshot ();

  run =
      clip_show (__i__ ? FB "dither=false on-stop=restore" : FB "dither=false");
  kernel_write ("/dev/tty1", SHOW_CURSOR "user");
  for (guint i = 0; i < 3; i++) {
    g_autoptr (GBytes) earlier = fb_read ();
    g_autoptr (GBytes) later = NULL;

    g_usleep (BLINK_US);
    later = fb_read ();
    fail_unless (g_bytes_equal (earlier, later));
  }
  assert_screen_shows_clip (0xf8fcf8);
  kernel_write ("/dev/tty1", HIDE_CURSOR "\b\b\b\b    ");
  lvds_test_run_set_state (run, GST_STATE_NULL);

  left = fb_mode ();
  left.activate = found.activate;
  fail_unless (memcmp (&found, &left, sizeof found) == 0);
  fail_unless_equals_int (console_mode (), KD_TEXT);
  after = screenshot ();
  fail_unless_equals_int (after->width, 640);
  fail_unless (memcmp (before->rgb, after->rgb, (gsize) 640 * 480 * 3) == 0);
}
GST_END_TEST;

GST_START_TEST (test_console_in_graphics_mode_stays_so)
{
  gint fd = open ("/dev/tty1", O_RDWR | O_CLOEXEC | O_NOCTTY);

  plug ("cirrusfb", "");
  fail_unless (ioctl (fd, KDSETMODE, KD_GRAPHICS) == 0);
  close (fd);
  lvds_test_run_free (clip_show (FB));
  fail_unless_equals_int (console_mode (), KD_GRAPHICS);
}
GST_END_TEST;

GST_START_TEST (test_console_of_another_user)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (FB);

  plug ("cirrusfb", "");
  fail_unless (chmod ("/dev/fb0", 0666) == 0 && chmod (".", 0777) == 0);
  fail_unless (seteuid (1000) == 0);
  lvds_test_run_through (run);
  fail_unless (seteuid (0) == 0);
  fail_unless_equals_int (count_texts (run, GST_MESSAGE_ERROR, ""), 0);
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "may draw over the video"), 1);
}
GST_END_TEST;

static Suite *
modes_suite (void)
{
  TCase *tcase;
  Suite *suite = fbdev_suite_new ("modes", &tcase);

  tcase_add_loop_test (tcase, test_entry_mode, 0, 2);
  tcase_add_test (tcase, test_match_refresh);
  tcase_add_test (tcase, test_driver_insists);
  tcase_add_loop_test (tcase, test_console_is_left_as_found, 0, 2);
  tcase_add_test (tcase, test_console_in_graphics_mode_stays_so);
  tcase_add_test (tcase, test_console_of_another_user);
  return suite;
}

GST_CHECK_MAIN (modes);
