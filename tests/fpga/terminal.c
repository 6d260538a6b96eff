/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pseudo-terminal is a character device whose writes block, and needs no
 * virtual machine: so the sanitizers see a writer being cancelled. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/fpga/fpgatest.h"

static gboolean
is_writing (void)
{
  g_autoptr (GDir) tasks = g_dir_open ("/proc/self/task", 0, NULL);
  const gchar *task;

  while ((task = g_dir_read_name (tasks))) {
    g_autofree gchar *path = g_strdup_printf ("/proc/self/task/%s/comm", task);
    g_autofree gchar *name = NULL;

    if (g_file_get_contents (path, &name, NULL, NULL) &&
        g_str_equal (name, "lvds-write\n"))
      return TRUE;
  }
  return FALSE;
}

GST_START_TEST (test_stop_ends_a_blocked_write)
{
  gint master = posix_openpt (O_RDWR | O_NOCTTY);
  g_autofree gchar *properties = NULL;
  g_autoptr (LvdsTestRun) run = NULL;
  gint size = 0;

  fail_unless (master >= 0 && unlockpt (master) == 0);
  properties = g_strconcat ("device=", ptsname (master), NULL);
  run = clip_run_new (properties);

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  WAIT_FOR (ioctl (master, FIONREAD, &size) == 0 && size > 0);
  fail_unless (is_writing ());
  assert_prompt_change (run, GST_STATE_NULL);
  WAIT_FOR (!is_writing ());
  close (master);
}
GST_END_TEST;

static Suite *
terminal_suite (void)
{
  TCase *tcase;
  Suite *suite = fpga_suite_new ("fpga-terminal", &tcase);

  tcase_add_test (tcase, test_stop_ends_a_blocked_write);
  return suite;
}

GST_CHECK_MAIN (terminal)
