/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pacing and the power sequence, on a clock that counts instructions. */
#include <fcntl.h>
#include <linux/kd.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/fbdev/fbdevtest.h"

#define FB "output=fbdev "
#define VFB "vfb_enable=1 mode_option=320x240-32"
#define LINES "power-gpio=gpiochip0:0 backlight-gpio=gpiochip0:1 "
#define UP "gpio0=1 signal=1 gpio1=1 "
#define DOWN "gpio1=0 signal=0 gpio0=0 "

#define PERIOD_US 16667
#define PAGE_SIZE_BYTES (TINY_WIDTH * TINY_HEIGHT * 4)
#define N_PACED 60

/* This program's ioctl () gives vfb a raster, which obeys a pan at its next
 * vsync, as most FPGA designs do. */
static struct
{
  gboolean exists;
  gboolean has_vsync;
  guint pages; /* that its memory holds */
  gint fd;
  /* The page that the last pan left, which is scanned until the next vsync. */
  guint old_top;
  guint8 old_pixels[PAGE_SIZE_BYTES];
  gint64 latch_us;
  guint pans, tears, vsyncs;
} raster;

/* It also refuses to change the console's mode, as for most users. */
static gboolean console_is_forbidden;

static gint64
next_vsync_us (void)
{
  return (g_get_monotonic_time () / PERIOD_US + 1) * PERIOD_US;
}

static void
read_page (guint top, guint8 *pixels)
{
  g_assert_cmpint (
      pread (raster.fd, pixels, PAGE_SIZE_BYTES, (off_t) top * TINY_WIDTH * 4),
      ==, PAGE_SIZE_BYTES);
}

/* The guest's clock races ahead while it waits for one of the host's files, as
 * it does when the guard starts. So a long wait gets no limit. */
__attribute__ ((visibility ("default"))) int
poll (struct pollfd *fds, nfds_t nfds, int timeout)
{
  return (int) syscall (SYS_poll, fds, nfds, timeout < 10000 ? timeout : -1);
}

/* The sink flushes a frame when it has drawn it. */
__attribute__ ((visibility ("default"))) int
fsync (int fd)
{
  guint8 pixels[PAGE_SIZE_BYTES];

  if (raster.exists && g_get_monotonic_time () < raster.latch_us) {
    read_page (raster.old_top, pixels);
    raster.tears += memcmp (pixels, raster.old_pixels, sizeof pixels) != 0;
  }
  return (int) syscall (SYS_fsync, fd);
}

__attribute__ ((visibility ("default"))) int
ioctl (int fd, unsigned long request, ...)
{
  struct fb_var_screeninfo mode = { 0 };
  gpointer argument;
  va_list arguments;

  va_start (arguments, request);
  argument = va_arg (arguments, gpointer);
  va_end (arguments);

  if (console_is_forbidden && request == KDSETMODE) {
    errno = EPERM;
    return -1;
  }
  if (raster.has_vsync && request == FBIO_WAITFORVSYNC) {
    g_usleep (next_vsync_us () - g_get_monotonic_time ());
    raster.vsyncs++;
    return 0;
  }
  if (raster.pages && request == FBIOPUT_VSCREENINFO) {
    const struct fb_var_screeninfo *asked = argument;

    if (asked->yres_virtual > raster.pages * asked->yres) {
      errno = EINVAL;
      return -1;
    }
  }
  if (raster.exists && request == FBIOPAN_DISPLAY) {
    syscall (SYS_ioctl, fd, FBIOGET_VSCREENINFO, &mode);
    raster.pans += mode.yoffset != ((typeof (mode) *) argument)->yoffset;
    raster.old_top = mode.yoffset;
    read_page (raster.old_top, raster.old_pixels);
    raster.latch_us = next_vsync_us ();
  }
  return (int) syscall (SYS_ioctl, fd, request, argument);
}

/* Plays as fast as the output lets it, and returns the frames a second. */
static gdouble
measure_rate (void)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (SOURCE
      " pattern=snow num-buffers=%d" TO_SINK FB "sync=false panel=./tiny.panel",
      N_PACED + 1);
  gint64 start_us;
  gdouble fps;

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  start_us = g_get_monotonic_time ();
  lvds_test_run_play (run);
  fps = N_PACED * 1e6 / (gdouble) (g_get_monotonic_time () - start_us);
  raster.exists = FALSE;
  assert_no_complaint (run);
  return fps;
}

/* The last frame's own refresh, and the start, take a few per cent. */
static void
assert_full_rate (gdouble fps)
{
  fail_unless (fps > 55 && fps < 61, "%f frames a second", fps);
}

static const struct
{
  guint pages;
  gboolean has_vsync;
} rasters[] = { { 1, FALSE }, { 1, TRUE }, { 2, FALSE }, { 2, TRUE },
  { 3, FALSE }, { 3, TRUE } };

GST_START_TEST (test_pacing)
{
  plug ("vfb", VFB);
  remove_console ();
  raster.pages = rasters[__i__].pages;
  raster.fd = open ("/dev/fb0", O_RDONLY | O_CLOEXEC);
  raster.exists = rasters[__i__].pages > 1;
  raster.has_vsync = rasters[__i__].has_vsync;
  assert_full_rate (measure_rate ());
  fail_unless_equals_int (raster.tears, 0);
  fail_unless_equals_int (
      raster.pans, rasters[__i__].pages > 1 ? N_PACED + 1 : 0);
  fail_unless (!raster.has_vsync || raster.vsyncs >= N_PACED);
}
GST_END_TEST;

/* A DRM driver's pan waits for the vsync by itself. */
GST_START_TEST (test_waiting_pan_keeps_the_rate)
{
  kernel_plug ("");
  assert_full_rate (measure_rate ());
}
GST_END_TEST;

static void
assert_blank_level (const gchar *expected)
{
  g_autofree gchar *level = NULL;

  fail_unless (g_file_get_contents (
      "/sys/module/fakefb/parameters/blank", &level, NULL, NULL));
  fail_unless_equals_string (g_strchomp (level), expected);
}

static void
plug_lit_panel (gboolean with_console)
{
  plug ("fakefb", "");
  kernel_plug ("");
  if (!with_console)
    remove_console ();
  /* The driver lit the connector before the trace began. */
  fb_call (FBIOBLANK, GINT_TO_POINTER (FB_BLANK_NORMAL));
  fb_call (FBIOBLANK, GINT_TO_POINTER (FB_BLANK_UNBLANK));
  assert_trace ("signal=1 ");
}

/* The signal is found on with the supply off, and must not come back. */
GST_START_TEST (test_power_sequence)
{
  plug_lit_panel (__i__);
  play_clip (FB QUICK LINES);
  assert_trace ("signal=0 " UP DOWN);
  assert_waited ("signal=1", "gpio1=1", QUICK_TO_BACKLIGHT_MS);
  assert_waited ("gpio1=0", "signal=0", QUICK_TO_SIGNAL_OFF_MS);
  fail_unless (kernel_ms ("signal=1") - kernel_ms ("gpio0=1") < 50);
  assert_blank_level ("4" /* FB_BLANK_POWERDOWN */);
  fail_unless_equals_int (console_mode (), KD_TEXT);

  play_clip (FB QUICK LINES);
  assert_trace (UP DOWN);
}
GST_END_TEST;

GST_START_TEST (test_console_comes_back_on_the_kernels_supply)
{
  plug_lit_panel (TRUE);
  play_clip (FB QUICK);
  assert_trace ("signal=0 signal=1 ");
}
GST_END_TEST;

GST_START_TEST (test_no_blanking_needs_a_line)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      CLIP FB QUICK LINES "%s", __i__ ? "signal-gpio=gpiochip0:4" : "");

  plug ("vfb", VFB);
  kernel_plug ("");
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "cannot be blanked"), !__i__);
  assert_trace (__i__ ? "gpio0=1 gpio4=1 gpio1=1 gpio1=0 gpio4=0 gpio0=0 "
                      : "gpio0=1 gpio1=1 gpio1=0 gpio0=0 ");
}
GST_END_TEST;

/* Kills a player whose panel is lit, and returns all that its guard says. */
static gchar *
kill_player (const gchar *properties, GstState state)
{
  g_autofree gchar *description = g_strconcat (ENDLESS FB, properties, NULL);
  g_autoptr (GIOChannel) channel = NULL;
  gchar *words = NULL;
  gint ends[2], status = 0;

  fail_unless (pipe2 (ends, O_CLOEXEC) == 0);
  if (fork () == 0) {
    GstElement *pipeline = gst_parse_launch (description, NULL);

    dup2 (ends[1], STDERR_FILENO);
    gst_element_set_state (pipeline, GST_STATE_PAUSED);
    gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
    gst_element_set_state (pipeline, state);
    kill (getpid (), SIGKILL);
  }
  close (ends[1]);
  fail_unless (wait (&status) > 0 && WTERMSIG (status) == SIGKILL);
  channel = g_io_channel_unix_new (ends[0]);
  g_io_channel_read_to_end (channel, &words, NULL, NULL);
  close (ends[0]);
  return words;
}

#define GUARD_DONE "lvds-power-guard: The player has died. The panel is off.\n"

/* With no console; with one in graphics mode; and with one in text mode. */
GST_START_TEST (test_killed)
{
  g_autofree gchar *words = NULL;

  plug_lit_panel (__i__ > 0);
  console_is_forbidden = __i__ == 2;
  words = kill_player (QUICK LINES, GST_STATE_PLAYING);
  fail_unless_equals_string (words, GUARD_DONE);
  assert_trace ("signal=0 " UP DOWN);
  assert_waited ("gpio1=0", "signal=0", QUICK_TO_SIGNAL_OFF_MS);
  fail_unless (kernel_ms ("gpio0=0") - kernel_ms ("signal=0") < 50);
  assert_blank_level ("4" /* FB_BLANK_POWERDOWN */);

  console_is_forbidden = FALSE;
  play_clip (FB QUICK LINES);
  assert_trace (UP DOWN);
}
GST_END_TEST;

/* The player dies on the second page, and the user brings the console back. */
GST_START_TEST (test_plays_after_a_console_reset)
{
  gint console = open ("/dev/tty1", O_RDWR | O_CLOEXEC | O_NOCTTY);

  plug_lit_panel (TRUE);
  g_free (kill_player (QUICK, GST_STATE_PAUSED));
  fail_unless_equals_int (fb_mode ().yoffset, TINY_HEIGHT);
  fail_unless_equals_int (
      ioctl (console, KDSETMODE, GINT_TO_POINTER (KD_TEXT)), 0);
  close (console);
  play_clip (FB QUICK);
  play_clip (FB QUICK);
}
GST_END_TEST;

GST_START_TEST (test_killed_with_no_blanking)
{
  g_autofree gchar *words = NULL;

  plug ("vfb", VFB);
  kernel_plug ("");
  words =
      kill_player (QUICK LINES "signal-gpio=gpiochip0:4", GST_STATE_PLAYING);
  fail_unless_equals_string (words, GUARD_DONE);
  assert_trace ("gpio0=1 gpio4=1 gpio1=1 gpio1=0 gpio4=0 gpio0=0 ");
}
GST_END_TEST;

GST_START_TEST (test_killed_while_holding)
{
  g_autofree gchar *words = NULL;

  plug_lit_panel (FALSE);
  words = kill_player (QUICK LINES "on-stop=hold", GST_STATE_NULL);
  fail_unless_equals_string (words, "");
  assert_trace ("signal=0 " UP);
  play_clip (FB QUICK LINES);
  assert_trace (DOWN);
}
GST_END_TEST;

static Suite *
timing_suite (void)
{
  TCase *tcase;
  Suite *suite = fbdev_suite_new ("timing", &tcase);

  /* No page of code may have to come from the host during a timed step. */
  g_assert_cmpint (mlockall (MCL_CURRENT), ==, 0);
  tcase_add_loop_test (tcase, test_pacing, 0, G_N_ELEMENTS (rasters));
  tcase_add_test (tcase, test_waiting_pan_keeps_the_rate);
  tcase_add_loop_test (tcase, test_power_sequence, 0, 2);
  tcase_add_test (tcase, test_console_comes_back_on_the_kernels_supply);
  tcase_add_loop_test (tcase, test_no_blanking_needs_a_line, 0, 2);
  tcase_add_loop_test (tcase, test_killed, 0, 3);
  tcase_add_test (tcase, test_plays_after_a_console_reset);
  tcase_add_test (tcase, test_killed_with_no_blanking);
  tcase_add_test (tcase, test_killed_while_holding);
  return suite;
}

GST_CHECK_MAIN (timing);
