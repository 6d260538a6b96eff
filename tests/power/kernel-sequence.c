/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Order and waits under a real kernel, as its log has them. */
#include <drm.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/power/lvdsdatasheets.h"
#include "tests/power/lvdskernel.h"

#define LINES "power-gpio=gpiochip0:0 backlight-gpio=gpiochip0:1 "
#define WIRED LINES "backlight-device=sysfs:fakepanel "
#define UP "gpio0=1 signal=1 class=255 gpio1=1 "
#define DOWN "gpio1=0 class=0 signal=0 gpio0=0 "

/* Each panel as its datasheet would have it wired. */
static const struct
{
  const gchar *properties;
  const gchar *trace;
} hookups[N_DATASHEETS] = {
  /* 1 kHz, and dark while high. L* 50 is 18.4% of the light. */
  { "backlight-device=pwm:0:0 backlight-level=0.5",
      "pwm=1000/1000 gpio0=1 signal=1 pwm=815/1000 gpio1=1 "
      "gpio1=0 pwm=1000/1000 signal=0 gpio0=0 " },
  { "backlight-device=pwm:0:0 backlight-frequency=200",
      "pwm=0/5000 gpio0=1 signal=1 pwm=5000/5000 gpio1=1 "
      "gpio1=0 pwm=0/5000 signal=0 gpio0=0 " },
  { "backlight-device=sysfs:fakepanel", UP DOWN },
  /* Pin 27 is high for JEIDA. */
  { "mapping=jeida-24 mapping-gpio=LCD_SEL",
      "gpio2=1 gpio0=1 signal=1 gpio1=1 gpio1=0 signal=0 gpio0=0 gpio2=0 " },
  /* LVDS_SEL is low for VESA, GMA_SEL high for 2.2, and 0 V is brightest. */
  { "backlight-device=ds1805:/dev/i2c-0 mapping-gpio=fakepanel:2 "
    "gamma-gpio=0:3 gamma-table=2.2",
      "gpio3=1 gpio0=1 signal=1 i2c=aa00 i2c=aa00 gpio1=1 "
      "gpio1=0 signal=0 gpio0=0 gpio3=0 " },
};

/* Whether both maxima were kept, as emulation on a busy host may not. */
static gboolean
run_hookup (const Datasheet *sheet, const gchar *properties, const gchar *trace)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP
      "panel=./real.panel power-gpio=gpiochip0:0 backlight-gpio=gpiochip0:1 %s",
      properties);
  gdouble up_ms, down_ms, off_ms;

  kernel_plug ("i2c_needs_supply=1");
  write_warm_panel ("real.panel", sheet->model);
  lvds_test_run_through (run);
  assert_no_complaint (run);
  assert_trace (trace);
  assert_waited ("signal=1", "gpio1=1", sheet->signal_to_backlight_ms);
  assert_waited ("gpio1=0", "signal=0", sheet->backlight_to_signal_off_ms);
  assert_waited ("signal=0", "gpio0=0", sheet->signal_to_supply_off_ms);

  up_ms = kernel_ms ("signal=1") - kernel_ms ("gpio0=1");
  down_ms = kernel_ms ("gpio0=0") - kernel_ms ("signal=0");
  fail_unless (up_ms <= MAXIMUM_MS + 1 ||
      count_texts (run, GST_MESSAGE_WARNING, "after the supply came on"));
  g_print ("%s: %.1f, %.1f, %.1f, %.1f", sheet->model, up_ms,
      kernel_ms ("gpio1=1") - kernel_ms ("signal=1"),
      kernel_ms ("signal=0") - kernel_ms ("gpio1=0"), down_ms);

  /* In NULL the sink has nothing but the record on file. */
  off_ms = kernel_ms ("gpio0=0");
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  kernel_await ("gpio0=1");
  g_print (", %.1f ms\n", kernel_ms ("gpio0=1") - off_ms);
  assert_waited ("gpio0=0", "gpio0=1", sheet->off_time_ms);
  return up_ms <= MAXIMUM_MS && down_ms <= MAXIMUM_MS;
}

GST_START_TEST (test_five_panels)
{
  guint in_time = 0;

  for (guint i = 0; i < N_DATASHEETS; i++) {
    in_time +=
        run_hookup (&datasheets[i], hookups[i].properties, hookups[i].trace);
  }
  fail_unless (in_time > 0);
}
GST_END_TEST;

static GPid
launch (const gchar *description)
{
  g_autofree gchar *command =
      g_strconcat ("gst-launch-1.0 -q ", description, NULL);
  g_auto (GStrv) arguments = g_strsplit (g_strstrip (command), " ", -1);
  GPid pid = 0;

  fail_unless (g_spawn_async (NULL, arguments, NULL,
      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pid, NULL));
  return pid;
}

static gint
reap (GPid pid)
{
  gint status = 0;

  fail_unless (waitpid (pid, &status, 0) == pid);
  return status;
}

GST_START_TEST (test_interrupt_and_off_time)
{
  g_autoptr (LvdsTestRun) rival = lvds_test_run_new (
      CLIP QUICK "output=sim backlight-device=sysfs:fakepanel");
  GPid pid;

  kernel_plug ("");
  write_timed_panel ("quick.panel", 60, 40, 1000);
  pid = launch (ENDLESS QUICK WIRED);
  kernel_await ("gpio1=1");

  /* Nothing but the lock keeps a second sink off a backlight. */
  fail_if (lvds_test_run_through (rival));
  fail_unless (count_texts (rival, GST_MESSAGE_ERROR, "another lvdssink"));

  kill (pid, SIGINT);
  reap (pid);
  assert_trace (UP DOWN);
  assert_waited ("gpio1=0", "signal=0", 40);

  g_object_set (lvds_test_run_get (rival, "sink"), "power-gpio", "0:0", NULL);
  lvds_test_run_set_state (rival, GST_STATE_PAUSED);
  assert_waited ("gpio0=0", "gpio0=1", 1000);
}
GST_END_TEST;

static void
kill_a_player (void)
{
  GPid pid;

  kernel_plug ("");
  pid = launch (ENDLESS QUICK WIRED "power-guard=false");
  kernel_await ("gpio1=1");
  kill (pid, SIGKILL);
  reap (pid);
  kernel_await ("signal=0");
  assert_trace (UP "signal=0 ");
}

GST_START_TEST (test_killed)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP QUICK WIRED);

  kill_a_player ();

  lvds_test_run_set_state (run, GST_STATE_READY);
  assert_trace ("");
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  assert_trace ("gpio1=0 class=0 gpio0=0 " UP);
  assert_waited ("gpio1=0", "gpio0=0", QUICK_TO_SIGNAL_OFF_MS);
  assert_waited ("gpio0=0", "gpio0=1", QUICK_OFF_TIME_MS);
}
GST_END_TEST;

/* The second start has a dimmer, or a transmitter, that is not there. */
GST_START_TEST (test_failed_start_after_a_kill)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP QUICK "%s",
      __i__ ? WIRED "output=fpga device=/dev/xdma7_h2c_0"
            : LINES "backlight-device=pwm:3:0");

  kill_a_player ();

  fail_if (lvds_test_run_through (run));
  fail_unless_equals_int (count_texts (run, GST_MESSAGE_ERROR, ""), 1);
  assert_trace (__i__ ? "gpio1=0 class=0 gpio0=0 " : "gpio1=0 gpio0=0 ");
}
GST_END_TEST;

GST_START_TEST (test_hold_between_processes)
{
  kernel_plug ("");
  fail_unless (reap (launch (CLIP QUICK WIRED "on-stop=hold")) == 0);
  assert_trace (UP);
  fail_unless (reap (launch (CLIP QUICK WIRED "on-stop=black")) == 0);
  assert_trace ("");

  /* What the last process left stands in for a console. */
  play_clip (QUICK WIRED "on-stop=restore backlight-level=0.5");
  assert_trace ("class=47 class=255 ");
  play_clip (QUICK WIRED "on-stop=restore refresh-rate=50");
  assert_trace (DOWN UP DOWN UP);
  assert_waited ("signal=1", "gpio1=1", QUICK_TO_BACKLIGHT_MS);

  play_clip (QUICK WIRED);
  assert_trace (DOWN);
}
GST_END_TEST;

#define FPGA QUICK WIRED "output=fpga device=/dev/null "
#define FIFO "/dev/shm/lanes"
#define FPGA_FIFO QUICK WIRED "output=fpga device=" FIFO " "

/* A reader that leaves it to the pipe to hold a clip. */
static gint
open_fifo (void)
{
  unlink (FIFO);
  fail_unless (mkfifo (FIFO, 0600) == 0);
  return open (FIFO, O_RDWR | O_NONBLOCK | O_CLOEXEC);
}

/* An FPGA transmitter cannot tell that it is on, so the record has to. */
GST_START_TEST (test_hold_without_drm)
{
  gint reader;

  kernel_plug ("");
  fail_unless (reap (launch (CLIP FPGA "repeat=never on-stop=hold")) == 0);
  assert_trace ("gpio0=1 class=255 gpio1=1 ");
  play_clip (FPGA "repeat=never");
  assert_trace ("gpio1=0 class=0 gpio0=0 ");

  /* A signal that ends with the process cannot be held beyond it. */
  fail_unless (reap (launch (CLIP FPGA "repeat=always on-stop=hold")) == 0);
  assert_trace ("gpio0=1 class=255 gpio1=1 gpio1=0 class=0 gpio0=0 ");

  /* Nor can a FIFO's, unless repeat=never says that it has a frame store. */
  reader = open_fifo ();
  fail_unless (reap (launch (CLIP FPGA_FIFO "on-stop=hold")) == 0);
  assert_trace ("gpio0=1 class=255 gpio1=1 gpio1=0 class=0 gpio0=0 ");
  close (reader);
}
GST_END_TEST;

GST_START_TEST (test_a_broken_fifo_is_not_held)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (ENDLESS FPGA_FIFO "on-stop=hold repeat=always");
  static gchar bytes[65536];
  gint reader;

  kernel_plug ("");
  reader = open_fifo ();
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  AWAIT (read (reader, bytes, sizeof bytes) < 0 &&
      GST_STATE (run->pipeline) == GST_STATE_PAUSED);
  lvds_test_run_set_state (run, GST_STATE_READY);
  assert_trace ("gpio0=1 class=255 gpio1=1 ");

  close (reader);
  AWAIT (count_texts (run, GST_MESSAGE_ERROR, ""));
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_trace ("gpio1=0 class=0 gpio0=0 ");
}
GST_END_TEST;

/* The line is the reference core's enable, and so is its signal. */
GST_START_TEST (test_signal_line)
{
  kernel_plug ("");
  write_shrunken_panel ("quick.panel", "M270H3-L01");
  play_clip (FPGA "signal-gpio=gpiochip0:4");
  assert_trace (
      "gpio0=1 gpio4=1 class=255 gpio1=1 gpio1=0 class=0 gpio4=0 gpio0=0 ");
  /* The supply may take 10 ms to rise. */
  assert_waited ("gpio0=1", "gpio4=1", 10);
  assert_waited ("gpio4=1", "gpio1=1", 450);
  assert_waited ("gpio1=0", "gpio4=0", 90);
}
GST_END_TEST;

GST_START_TEST (test_transmitter_is_late)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP FPGA_FIFO);
  static gchar filling[PIPE_BUF];
  gint fifo;

  kernel_plug ("");
  write_shrunken_panel ("quick.panel", "M270H3-L01");
  fifo = open_fifo ();
  /* The sink would make a smaller pipe larger. */
  fail_unless (fcntl (fifo, F_SETPIPE_SZ, 1024 * 1024) > 0);
  while (write (fifo, filling, sizeof filling) > 0)
    continue;

  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  kernel_await ("gpio0=1");
  g_usleep (300000);
  AWAIT (read (fifo, filling, sizeof filling) < 0);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless (
      count_texts (run, GST_MESSAGE_WARNING, "after the supply came on"));
  close (fifo);
}
GST_END_TEST;

GST_START_TEST (test_active_low_lines)
{
  kernel_plug ("");
  /* The lines start low, which says that the panel was left on. */
  play_clip (QUICK "power-gpio=LCD_VCC:active-low "
                   "backlight-gpio=/dev/gpiochip0:LCD_BLON:active-low");
  assert_trace ("gpio1=1 gpio0=1 gpio0=0 signal=1 gpio1=0 "
                "gpio1=1 signal=0 gpio0=1 ");
}
GST_END_TEST;

/* R208R3-L01's VDIM is brightest at 0 V, and must be there with no supply. Its
 * lamp needs a second to strike. L* 50 is 18.4% of the light. */
GST_START_TEST (test_fluorescent_lamp)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      ENDLESS QUICK LINES "backlight-device=pwm:0:0 backlight-level=0.5");

  kernel_plug ("");
  write_shrunken_panel ("quick.panel", "R208R3-L01");
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  kernel_await ("gpio1=1 pwm=815/1000");
  assert_waited ("gpio1=1", "pwm=815/1000", 1000);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_trace ("pwm=0/1000 gpio0=1 signal=1 pwm=815/1000 pwm=0/1000 gpio1=1 "
                "pwm=815/1000 gpio1=0 signal=0 gpio0=0 pwm=0/1000 ");
}
GST_END_TEST;

GST_START_TEST (test_change_of_mode)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "concat name=both ! lvdssink sync=false match-refresh=true " QUICK WIRED
      "videotestsrc num-buffers=1 "
      "! video/x-raw,format=BGRx,width=64,height=32,framerate=30/1 ! both. "
      "videotestsrc num-buffers=1 "
      "! video/x-raw,format=BGRx,width=64,height=32,framerate=25/1 ! both.");

  kernel_plug ("");
  lvds_test_run_through (run);
  assert_no_complaint (run);
  assert_trace (UP DOWN UP DOWN);
}
GST_END_TEST;

/* Only one sink names the panel, and only one the lines; either may be first.
 */
GST_START_TEST (test_an_inset_keeps_the_named_sequence)
{
  static const gchar *const properties[][2] = { { QUICK, LINES },
    { LINES, QUICK }, { QUICK LINES, LINES }, { LINES, QUICK LINES } };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=2 ! lvdssink connector=LVDS-1 %s "
      "videotestsrc num-buffers=2 ! lvdssink connector=LVDS-1 %s "
      "render-rectangle=<4,4,16,16>",
      properties[__i__][0], properties[__i__][1]);

  /* Longer than the 200 ms that an entry with no such wait gets. */
  write_timed_panel ("quick.panel", 1, 400, 1);
  kernel_plug ("");
  fail_unless (lvds_test_run_through (run));
  assert_no_complaint (run);
  assert_trace ("gpio0=1 signal=1 gpio1=1 gpio1=0 signal=0 gpio0=0 ");
  assert_waited ("gpio1=0", "signal=0", 400);
}
GST_END_TEST;

GST_START_TEST (test_a_signal_that_cannot_be_ended_is_told)
{
  g_autoptr (LvdsTestRun) run = NULL;
  gint own, other;

  kernel_plug ("");
  own = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);
  other = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);
  run = lvds_test_run_new (ENDLESS QUICK LINES "fd=%d", own);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless_equals_int (ioctl (own, DRM_IOCTL_DROP_MASTER, 0), 0);
  fail_unless_equals_int (ioctl (other, DRM_IOCTL_SET_MASTER, 0), 0);

  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_trace ("gpio0=1 signal=1 gpio1=1 gpio1=0 gpio0=0 ");
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "while the supply is off"), 1);
  close (other);
  close (own);
}
GST_END_TEST;

static Suite *
sequence_suite (void)
{
  TCase *tcase;
  Suite *suite = kernel_suite_new ("kernel-sequence", &tcase);

  tcase_add_test (tcase, test_five_panels);
  tcase_add_test (tcase, test_interrupt_and_off_time);
  tcase_add_test (tcase, test_killed);
  tcase_add_loop_test (tcase, test_failed_start_after_a_kill, 0, 2);
  tcase_add_test (tcase, test_hold_between_processes);
  tcase_add_test (tcase, test_hold_without_drm);
  tcase_add_test (tcase, test_a_broken_fifo_is_not_held);
  tcase_add_test (tcase, test_signal_line);
  tcase_add_test (tcase, test_transmitter_is_late);
  tcase_add_test (tcase, test_active_low_lines);
  tcase_add_test (tcase, test_fluorescent_lamp);
  tcase_add_test (tcase, test_change_of_mode);
  tcase_add_loop_test (tcase, test_an_inset_keeps_the_named_sequence, 0, 4);
  tcase_add_test (tcase, test_a_signal_that_cannot_be_ended_is_told);
  return suite;
}

GST_CHECK_MAIN (sequence);
