/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* usage: soc-tests GROUP...
 * One program holds all the boards' tests, so that groups can share a boot. */
#include "tests/soc/lvdsboard.h"

#include <sys/wait.h>
#include <unistd.h>

static const struct
{
  const gchar *name;
  void (*add) (TCase *tcase);
} groups[] = {
  { "changes", board_add_changes },
  { "routes", board_add_routes },
  { "refresh", board_add_refresh },
  { "slow-panel", board_add_slow_panel },
  { "rotation", board_add_rotation },
  { "sharing", board_add_sharing },
  { "interruptions", board_add_interruptions },
  { "soak", board_add_soak },
};

gboolean
board_has_console (void)
{
  return g_file_test ("/dev/fb0", G_FILE_TEST_EXISTS);
}

void
board_run_apart (void (*function) (gconstpointer), gconstpointer data)
{
  pid_t child = fork ();
  gint status = -1;

  if (child == 0) {
    function (data);
    exit (0);
  }
  waitpid (child, &status, 0);
  if (status != 0)
    exit (1);
}

static void
power_off (gconstpointer unused)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=1 ! lvdssink");

  fail_unless (lvds_test_run_through (run));
}

/* Each test starts dark or on the console, whatever the one before has left. */
static void
reset_display (void)
{
  board_settle ();
  if (board_has_console ()) {
    board_write ("/sys/class/graphics/fb0/blank", "4");
    board_write ("/sys/class/graphics/fb0/blank", "0");
  } else if (board_state ().clock_hz) {
    board_run_apart (power_off, NULL);
  }
  board_settle ();
}

int
main (int argc, char **argv)
{
  const gchar *const plugins[] = { "coreelements", "lvds", "videotestsrc" };
  TCase *tcase;
  Suite *suite;
  gint n_groups = 0;

  gst_check_init (&argc, &argv);
  /* These tests suspend the machine. */
  if (!g_getenv ("SOC_BOARD"))
    g_error ("Run this with tests/soc/run.");
  /* Once, rather than in each test's process. */
  for (guint i = 0; i < G_N_ELEMENTS (plugins); i++)
    gst_object_unref (gst_plugin_load_by_name (plugins[i]));

  suite = lvds_test_suite_new ("soc", &tcase);
  tcase_add_checked_fixture (tcase, reset_display, NULL);
  /* The guest's seconds say little; tests/soc/run has the time limit. */
  tcase_set_timeout (tcase, 0);
  for (guint i = 0; i < G_N_ELEMENTS (groups); i++) {
    if (g_strv_contains ((const gchar *const *) argv, groups[i].name)) {
      groups[i].add (tcase);
      n_groups++;
    }
  }
  if (n_groups == 0 || n_groups != argc - 1)
    g_error ("Name groups of tests from %s.", __FILE__);
  return gst_check_run_suite (suite, "soc", __FILE__);
}
