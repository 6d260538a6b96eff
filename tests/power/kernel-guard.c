/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The power guard under a real kernel: players die, and its log tells what
 * became of the panel. */
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/gpio.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/power/lvdskernel.h"

#define LINES QUICK "power-gpio=LCD_VCC backlight-gpio=0:1 "
#define WIRED \
  LINES "mapping=jeida-24 mapping-gpio=0:2 backlight-device=sysfs:fakepanel "
#define UP "gpio2=1 gpio0=1 signal=1 class=255 gpio1=1 "
#define DOWN "gpio1=0 class=0 signal=0 gpio0=0 gpio2=0 "
#define N_UP 5

#define TO_SIGNAL_OFF_MS 80
#define TO_SUPPLY_OFF_MS 5
#define MAXIMUM_MS 50

static const struct
{
  const gchar *properties;
  const gchar *signal; /* its name in the trace */
} outputs[] = {
  { WIRED "output=drm", "signal" },
  /* Its DMA runs until the device is closed. */
  { WIRED "output=fpga device=/dev/litepcie0", "signal" },
  { WIRED "output=fpga device=/dev/xdma0_h2c_0 signal-gpio=0:4", "gpio4" },
};

static void
plug (guint off_time_ms)
{
  g_autofree gchar *groups = g_strdup_printf (
      "[power]\nsupply-to-signal-ms=0 - -\nsignal-to-backlight-ms=0 - -\n"
      "backlight-to-signal-off-ms=%d - -\nsignal-to-supply-off-ms=%d - -\n"
      "off-time-ms=%u - -\n[select]\nvesa-24=low\njeida-24=high\n",
      TO_SIGNAL_OFF_MS, TO_SUPPLY_OFF_MS, off_time_ms);

  kernel_plug ("");
  lvds_test_write_panel ("quick.panel", TINY_WIDTH, TINY_HEIGHT, 2, groups);
}

/* As systemd does, so that a guard can be waited for. */
static void
adopt_orphans (void)
{
  fail_unless (prctl (PR_SET_CHILD_SUBREAPER, 1) == 0);
}

/* In a player: it is killed once the log has so many more changes. */
static gint changes_left = G_MAXINT;

static void
die_if_due (void)
{
  static GMutex lock;
  g_autofree gchar *trace = NULL;

  if (changes_left == G_MAXINT)
    return;
  g_mutex_lock (&lock);
  trace = kernel_trace ();
  for (const gchar *c = trace; *c; c++)
    changes_left -= *c == ' ';
  if (changes_left <= 0)
    kill (getpid (), SIGKILL);
  g_mutex_unlock (&lock);
}

/* Stands in for the C library's. Each step is an ioctl, or comes before one. */
__attribute__ ((visibility ("default"))) int
ioctl (int fd, unsigned long request, ...)
{
  va_list arguments;
  glong result;
  gint code;

  die_if_due ();
  va_start (arguments, request);
  result = syscall (SYS_ioctl, fd, request, va_arg (arguments, gpointer));
  va_end (arguments);
  code = errno;
  die_if_due ();
  errno = code;
  return (int) result;
}

static void
go_to (GstElement *pipeline, GstState state)
{
  gst_element_set_state (pipeline, state);
  gst_element_get_state (pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
}

/* Forks a player that lights the panel, goes to state, calls then, and stays.
 */
static pid_t
start_player (
    const gchar *properties, GstState state, gint lifetime, void (*then) (void))
{
  g_autofree gchar *description = g_strconcat (ENDLESS, properties, NULL);
  GstElement *pipeline;
  gint settled[2];
  gchar byte;
  pid_t pid;

  fail_unless (pipe (settled) == 0);
  pid = fork ();
  if (pid != 0) {
    close (settled[1]);
    fail_unless (read (settled[0], &byte, 1) == 0);
    close (settled[0]);
    return pid;
  }

  /* The test framework's handler would pass it on. */
  signal (SIGTERM, SIG_DFL);
  setpgid (0, 0);
  kernel_follow ();
  changes_left = lifetime;
  pipeline = gst_parse_launch (description, NULL);
  go_to (pipeline, GST_STATE_PAUSED);
  go_to (pipeline, state);
  if (lifetime != G_MAXINT)
    _exit (EXIT_FAILURE);
  close (settled[1]);
  if (then)
    then ();
  for (;;)
    pause ();
}

static void
reap_player (pid_t pid, gint signal)
{
  gint status = 0;

  fail_unless (waitpid (pid, &status, 0) == pid);
  fail_unless (WIFSIGNALED (status) && WTERMSIG (status) == signal,
      "the player ended with 0x%x", status);
}

static void
reap_guard (void)
{
  gint status = -1;

  fail_unless (wait (&status) > 0);
  fail_unless_equals_int (status, 0);
}

static void
assert_childless (void)
{
  fail_unless (waitpid (-1, NULL, WNOHANG | __WALL) < 0 && errno == ECHILD);
}

/* The first so many steps up, and those that undo them. */
static gchar *
up_and_down (guint n_steps, const gchar *signal)
{
  g_auto (GStrv) steps = g_strsplit (UP DOWN, " ", -1);
  GString *trace = g_string_new (NULL);

  for (guint i = 0; i < 2 * N_UP; i++) {
    if (i >= n_steps && i < 2 * N_UP - n_steps)
      continue;
    if (g_str_has_prefix (steps[i], "signal"))
      g_string_append_printf (trace, "%s=%d ", signal, i < N_UP);
    else
      g_string_append_printf (trace, "%s ", steps[i]);
  }
  return g_string_free (trace, FALSE);
}

GST_START_TEST (test_killed_at_each_step)
{
  g_autofree gchar *signal_off =
      g_strconcat (outputs[__i__].signal, "=0", NULL);
  gdouble least_ms = G_MAXDOUBLE, most_ms = 0;

  adopt_orphans ();
  plug (0);
  for (gint step = 1; step <= 2 * N_UP; step++) {
    g_autofree gchar *trace = up_and_down (step, outputs[__i__].signal);

    reap_player (
        start_player (outputs[__i__].properties, GST_STATE_NULL, step, NULL),
        SIGKILL);
    reap_guard ();
    assert_trace (trace);
    if (strstr (trace, "class=0"))
      assert_waited ("class=0", signal_off, TO_SIGNAL_OFF_MS);
    if (strstr (trace, signal_off)) {
      gdouble ms = kernel_ms ("gpio0=0") - kernel_ms (signal_off);

      assert_waited (signal_off, "gpio0=0", TO_SUPPLY_OFF_MS);
      least_ms = MIN (least_ms, ms);
      most_ms = MAX (most_ms, ms);
    }
  }

  /* Emulation on a busy host may miss the maximum, but not every time. */
  g_print ("%s: signal off to supply off, %.1f to %.1f ms\n",
      outputs[__i__].properties + strlen (WIRED), least_ms, most_ms);
  fail_unless (least_ms <= MAXIMUM_MS);
}
GST_END_TEST;

static void
signal_children (gint number)
{
  g_autofree gchar *text = NULL;
  g_auto (GStrv) pids = NULL;

  fail_unless (
      g_file_get_contents ("/proc/thread-self/children", &text, NULL, NULL));
  pids = g_strsplit (g_strstrip (text), " ", -1);
  fail_unless_equals_int (g_strv_length (pids), 2);
  for (GStrv pid = pids; *pid; pid++)
    kill ((pid_t) g_ascii_strtoll (*pid, NULL, 10), number);
}

/* SIGTERM goes to player and guard, and the others to the player's group. */
GST_START_TEST (test_restart_at_once)
{
  static const gint signals[] = { SIGTERM, SIGKILL, SIGSEGV };
  gint number = signals[__i__ % G_N_ELEMENTS (signals)];
  g_autofree gchar *life = up_and_down (N_UP, outputs[__i__].signal);
  g_autofree gchar *lives = g_strconcat (life, life, NULL);
  g_autoptr (LvdsTestRun) next =
      lvds_test_run_new (ENDLESS "%s", outputs[__i__].properties);
  pid_t pid;

  adopt_orphans ();
  plug (300);
  pid = start_player (
      outputs[__i__].properties, GST_STATE_PLAYING, G_MAXINT, NULL);
  if (number == SIGTERM)
    signal_children (number);
  else
    kill (-pid, number);
  reap_player (pid, number);

  lvds_test_run_set_state (next, GST_STATE_PAUSED);
  assert_waited ("gpio0=0", "gpio0=1", 300);
  lvds_test_run_set_state (next, GST_STATE_NULL);
  assert_no_complaint (next);
  assert_trace (lives);

  /* The second guard was ours to reap, and the sink has seen to it. */
  reap_guard ();
  assert_childless ();
}
GST_END_TEST;

static void
kill_player (pid_t pid)
{
  kill (pid, SIGKILL);
  reap_player (pid, SIGKILL);
  reap_guard ();
}

GST_START_TEST (test_the_off_time_is_recorded)
{
  g_autofree gchar *name = NULL, *state = NULL;
  g_autoptr (GDir) folder = NULL;
  g_auto (GStrv) words = NULL;
  gint64 killed_us;
  pid_t pid;

  adopt_orphans ();
  plug (0);
  pid = start_player (WIRED, GST_STATE_PLAYING, G_MAXINT, NULL);
  killed_us = g_get_monotonic_time ();
  kill_player (pid);

  folder = g_dir_open ("/dev/shm", 0, NULL);
  name = g_build_filename ("/dev/shm", g_dir_read_name (folder), NULL);
  fail_unless (g_file_get_contents (name, &state, NULL, NULL));
  words = g_strsplit (state, " ", -1);
  fail_unless_equals_string (words[1], "off");
  fail_unless (g_ascii_strtoll (words[3], NULL, 10) / 1000 >=
      killed_us + TO_SIGNAL_OFF_MS * G_TIME_SPAN_MILLISECOND);
}
GST_END_TEST;

/* Only a signal that can outlive its player is left on. */
GST_START_TEST (test_hold)
{
  static const gchar *const holds[][3] = {
    { WIRED, UP, DOWN },
    { WIRED "output=fpga device=/dev/null repeat=never",
        "gpio2=1 gpio0=1 class=255 gpio1=1 ",
        "gpio1=0 class=0 gpio0=0 gpio2=0 " },
    { WIRED "output=fpga device=/dev/litepcie0", UP DOWN, UP DOWN },
  };
  g_autofree gchar *holder =
      g_strconcat (holds[__i__][0], " on-stop=hold", NULL);

  adopt_orphans ();
  plug (0);
  kill_player (start_player (holder, GST_STATE_NULL, G_MAXINT, NULL));
  assert_trace (holds[__i__][1]);
  play_clip (holds[__i__][0]);
  assert_trace (holds[__i__][2]);
}
GST_END_TEST;

static void
fork_and_die (void)
{
  if (fork () != 0)
    kill (getpid (), SIGKILL);
}

GST_START_TEST (test_a_child_outlives_the_player)
{
  pid_t pid;

  adopt_orphans ();
  plug (0);
  pid = start_player (WIRED, GST_STATE_PAUSED, G_MAXINT, fork_and_die);
  reap_player (pid, SIGKILL);
  reap_guard ();
  assert_trace (UP DOWN);
  kill (-pid, SIGKILL);
  fail_unless (wait (NULL) > 0);
}
GST_END_TEST;

static void
fail_on_signal (gint number)
{
  abort ();
}

GST_START_TEST (test_the_application_notices_nothing)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (ENDLESS WIRED);
  gint inheritable[2];
  gchar byte;

  plug (0);
  signal (SIGCHLD, fail_on_signal);
  fail_unless (pipe2 (inheritable, O_NONBLOCK) == 0);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  assert_childless ();
  close (inheritable[1]);
  fail_unless (read (inheritable[0], &byte, 1) == 0);

  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_no_complaint (run);
  assert_trace (UP DOWN);
  fail_unless (signal (SIGCHLD, SIG_DFL) == fail_on_signal);
}
GST_END_TEST;

/* It is missing, or another program; or it was not asked for. */
GST_START_TEST (test_no_guard)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (CLIP WIRED "power-guard=%d", __i__ < 2);

  plug (0);
  g_setenv ("LVDS_POWER_GUARD", __i__ ? "/bin/true" : "/bin/missing", TRUE);
  for (guint clip = 0; clip < 2; clip++) {
    fail_unless (lvds_test_run_play (run));
    lvds_test_run_set_state (run, GST_STATE_READY);
  }
  assert_trace (UP DOWN UP DOWN);
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, ""), __i__ < 2);
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "no power guard"), __i__ < 2);
}
GST_END_TEST;

/* Answers version 2's ioctls as Linux before 5.10 does, here and in the guard.
 */
static void
forget_gpio_v2 (void)
{
#define REFUSE(request) \
  BPF_JUMP (BPF_JMP | BPF_JEQ | BPF_K, request, 0, 1), \
      BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EINVAL)
  static struct sock_filter code[] = {
    BPF_STMT (BPF_LD | BPF_W | BPF_ABS, offsetof (struct seccomp_data, nr)),
    BPF_JUMP (BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 1, 0),
    BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    BPF_STMT (
        BPF_LD | BPF_W | BPF_ABS, offsetof (struct seccomp_data, args[1])),
    REFUSE (GPIO_V2_GET_LINEINFO_IOCTL),
    REFUSE (GPIO_V2_GET_LINE_IOCTL),
    REFUSE (GPIO_V2_LINE_SET_CONFIG_IOCTL),
    REFUSE (GPIO_V2_LINE_GET_VALUES_IOCTL),
    REFUSE (GPIO_V2_LINE_SET_VALUES_IOCTL),
    BPF_STMT (BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };

  fail_unless (prctl (PR_SET_SECCOMP, SECCOMP_MODE_FILTER,
                   &(struct sock_fprog){ G_N_ELEMENTS (code), code }) == 0);
}

GST_START_TEST (test_gpio_version_1)
{
  g_autoptr (LvdsTestRun) twice =
      lvds_test_run_new (CLIP WIRED "signal-gpio=0:0");

  adopt_orphans ();
  plug (0);
  forget_gpio_v2 ();
  kill_player (start_player (WIRED, GST_STATE_PLAYING, G_MAXINT, NULL));
  assert_trace (UP DOWN);

  /* A line that is already an output keeps its level when it is requested. */
  kill_player (
      start_player (WIRED "on-stop=hold", GST_STATE_NULL, G_MAXINT, NULL));
  play_clip (WIRED);
  assert_trace (UP DOWN);

  play_clip (QUICK "backlight-gpio=0:5:active-low power-guard=false");
  assert_trace ("gpio5=1 signal=1 gpio5=0 gpio5=1 signal=0 ");
  fail_if (lvds_test_run_through (twice));
  fail_unless (
      count_texts (twice, GST_MESSAGE_ERROR, "\"lvdssink power-gpio\" holds"));
}
GST_END_TEST;

/* The guard opens a dimmer anew. R208R3-L01's input must end low. */
GST_START_TEST (test_other_dimmers)
{
  static const gchar *const dimmers[][3] = {
    { "M220Z3-L03", "backlight-device=pwm:0:0",
        "gpio1=0 pwm=1000/1000 signal=0 gpio0=0 " },
    { "R208R3-L01", "backlight-device=pwm:0:0 backlight-enabled=false",
        "signal=0 gpio0=0 pwm=0/1000 " },
    { "R208R3-L01", "backlight-device=ds1805:0", "gpio1=0 signal=0 gpio0=0 " },
  };
  g_autofree gchar *trace = NULL;
  g_autofree gchar *properties =
      g_strconcat (LINES "backlight-level=0.5 ", dimmers[__i__][1], NULL);
  pid_t pid;

  adopt_orphans ();
  plug (0);
  write_shrunken_panel ("quick.panel", dimmers[__i__][0]);
  pid = start_player (properties, GST_STATE_PAUSED, G_MAXINT, NULL);
  kill_player (pid);
  trace = kernel_trace ();
  fail_unless (g_str_has_suffix (trace, dimmers[__i__][2]), "%s", trace);
}
GST_END_TEST;

static Suite *
guard_suite (void)
{
  TCase *tcase;
  Suite *suite = kernel_suite_new ("kernel-guard", &tcase);

  tcase_add_loop_test (
      tcase, test_killed_at_each_step, 0, G_N_ELEMENTS (outputs));
  tcase_add_loop_test (tcase, test_restart_at_once, 0, G_N_ELEMENTS (outputs));
  tcase_add_test (tcase, test_the_off_time_is_recorded);
  tcase_add_loop_test (tcase, test_hold, 0, 3);
  tcase_add_test (tcase, test_a_child_outlives_the_player);
  tcase_add_test (tcase, test_the_application_notices_nothing);
  tcase_add_loop_test (tcase, test_no_guard, 0, 3);
  tcase_add_test (tcase, test_gpio_version_1);
  tcase_add_loop_test (tcase, test_other_dimmers, 0, 3);
  return suite;
}

GST_CHECK_MAIN (guard);
