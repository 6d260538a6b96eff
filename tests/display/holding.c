/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Held displays: who may take one over, and how a failure or an exit ends it.
 */
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/display/lvdsfake.h"

#define WIRED "power-gpio=supply backlight-gpio=light "
#define HOLD WIRED "on-stop=hold "
#define UP "supply+ signal+ a+ light+ "
#define DOWN "light- signal- a- supply- "

/* Lights the panel, and then goes to state. */
static LvdsTestRun *
show (const gchar *properties, GstState state)
{
  LvdsTestRun *run = fake_run_new ('a', properties);

  /* Long enough that a power-down which nobody waits for is seen unfinished. */
  write_timed_panel ("timed.panel", 1, 50, 1);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  lvds_test_run_set_state (run, state);
  return run;
}

static void
report_failure (void)
{
  const LvdsReporter *reporter = &PLANE ('a')->reporter;

  reporter->error (reporter->data,
      g_error_new (G_IO_ERROR, G_IO_ERROR_BROKEN_PIPE, "The reader left."));
}

GST_START_TEST (test_failure_in_ready_is_not_held)
{
  for (guint i = 0; i < 10; i++) {
    g_autoptr (LvdsTestRun) run = show (HOLD, GST_STATE_READY);

    fake_assert_trace (UP);
    report_failure ();
    lvds_test_run_set_state (run, GST_STATE_NULL);
    fake_assert_trace (DOWN);
  }
}
GST_END_TEST;

/* It goes down by itself, and a sink that comes meanwhile waits for that. */
GST_START_TEST (test_failure_while_held)
{
  g_autoptr (LvdsTestRun) first = NULL;
  g_autoptr (LvdsTestRun) second = NULL;

  fake.cannot_share = TRUE;
  first = show (HOLD, GST_STATE_NULL);
  assert_no_complaint (first);
  report_failure ();
  if (__i__)
    AWAIT (!fake_is_on ("supply"));
  second = show (WIRED, GST_STATE_PAUSED);
  fake_assert_trace (UP DOWN UP);
  assert_no_complaint (second);
}
GST_END_TEST;

GST_START_TEST (test_an_old_failure_spares_a_held_display)
{
  g_autoptr (LvdsTestRun) first = show (WIRED, GST_STATE_READY);
  g_autoptr (LvdsTestRun) second = NULL;

  report_failure ();
  lvds_test_run_set_state (first, GST_STATE_NULL);
  second = show (HOLD, GST_STATE_NULL);
  lvds_test_run_set_state (first, GST_STATE_PAUSED);
  fake_assert_trace (UP DOWN UP);
  assert_no_complaint (second);
}
GST_END_TEST;

/* The signal would end with the process, so a crash must still show. */
GST_START_TEST (test_held_is_not_left_on)
{
  g_autoptr (LvdsTestRun) run = show (HOLD, GST_STATE_NULL);
  g_autofree gchar *state = fake_read_state ();

  fail_unless (state && strstr (state, " in-use "), "%s", state);
}
GST_END_TEST;

GST_START_TEST (test_another_device_leaves_it_held)
{
  g_autoptr (LvdsTestRun) first = show (HOLD, GST_STATE_NULL);
  g_autoptr (LvdsTestRun) second = fake_run_new ('b', "");

  lvds_test_run_set_state (second, GST_STATE_PAUSED);
  fake_assert_trace (UP "b+ ");
}
GST_END_TEST;

static void
exit_with_the_supply (void)
{
  _exit (fake_is_on ("supply"));
}

/* Handlers run last first, so the sink's comes before this one. */
static void
report_supply_at_exit (void)
{
  atexit (exit_with_the_supply);
}

static gint
await_exit (pid_t pid)
{
  gint status = 0;

  fail_unless (waitpid (pid, &status, 0) == pid && WIFEXITED (status));
  return WEXITSTATUS (status);
}

/* Exit comes with a display held; or at once after its failure, held or not. */
GST_START_TEST (test_exit_waits_for_the_power_down)
{
  pid_t pid = fork ();

  if (pid == 0) {
    report_supply_at_exit ();
    show (HOLD, __i__ == 2 ? GST_STATE_READY : GST_STATE_NULL);
    if (__i__ > 0)
      report_failure ();
    exit (EXIT_FAILURE);
  }
  fail_unless_equals_int (await_exit (pid), FALSE);
}
GST_END_TEST;

GST_START_TEST (test_a_forked_child_leaves_the_panel_alone)
{
  pid_t pid = fork ();

  if (pid == 0) {
    report_supply_at_exit ();
    show (HOLD, GST_STATE_NULL);
    pid = fork ();
    if (pid == 0) {
      alarm (20);
      exit (EXIT_SUCCESS);
    }
    _exit (await_exit (pid) ? 42 : 0);
  }
  fail_unless_equals_int (await_exit (pid), 42);
}
GST_END_TEST;

/* By the same sink in READY, or by another. */
GST_START_TEST (test_a_number_is_not_a_descriptor)
{
  gint card = open ("/dev/null", O_RDWR), again = open ("/dev/null", O_RDWR);
  g_autofree gchar *properties = g_strdup_printf (HOLD "fd=%d", card);
  g_autoptr (LvdsTestRun) first =
      show (properties, __i__ ? GST_STATE_READY : GST_STATE_NULL);
  g_autoptr (LvdsTestRun) second = fake_run_new ('a', properties);

  fail_unless (dup2 (again, card) == card);
  lvds_test_run_set_state (__i__ ? first : second, GST_STATE_PAUSED);
  fake_assert_trace (UP DOWN UP);
}
GST_END_TEST;

GST_START_TEST (test_a_duplicate_takes_over)
{
  gint card = open ("/dev/null", O_RDWR);
  g_autofree gchar *properties = g_strdup_printf (HOLD "fd=%d", card);
  g_autofree gchar *others = g_strdup_printf (HOLD "fd=%d", dup (card));
  g_autoptr (LvdsTestRun) first = show (properties, GST_STATE_READY);
  g_autoptr (LvdsTestRun) second = NULL;

  /* The descriptor is the application's to close. */
  close (card);
  lvds_test_run_set_state (first, GST_STATE_PAUSED);
  lvds_test_run_set_state (first, GST_STATE_NULL);
  second = show (others, GST_STATE_PAUSED);
  fake_assert_trace (UP);
  assert_no_complaint (second);
}
GST_END_TEST;

static Suite *
holding_suite (void)
{
  TCase *tcase;
  Suite *suite = fake_suite_new ("holding", &tcase);

  tcase_add_test (tcase, test_failure_in_ready_is_not_held);
  tcase_add_loop_test (tcase, test_failure_while_held, 0, 2);
  tcase_add_test (tcase, test_an_old_failure_spares_a_held_display);
  tcase_add_loop_test (tcase, test_exit_waits_for_the_power_down, 0, 3);
  tcase_add_test (tcase, test_held_is_not_left_on);
  tcase_add_test (tcase, test_another_device_leaves_it_held);
  tcase_add_test (tcase, test_a_forked_child_leaves_the_panel_alone);
  tcase_add_loop_test (tcase, test_a_number_is_not_a_descriptor, 0, 2);
  tcase_add_test (tcase, test_a_duplicate_takes_over);
  return suite;
}

GST_CHECK_MAIN (holding)
