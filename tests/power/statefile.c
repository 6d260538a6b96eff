/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lock and the state file, among other users' files and planted ones. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "ext/control/lvdsstatefile.h"
#include "tests/power/lvdsbench.h"

#define NOW (9000 * MS)

typedef struct
{
  gchar *folder;
  gchar *path; /* of the file of "line", which says off at 1000 */
} Fixture;

/* Each list ends with a device that has no name. */
static const LvdsStateDevice line[] = { { "line" }, { NULL } };

static LvdsStateFile *
open_state (const LvdsStateDevice *devices, GError **error)
{
  guint n = 0;

  while (devices[n].name)
    n++;
  return lvds_state_file_open (devices, n, error);
}

static void
write_state (
    const LvdsStateDevice *devices, LvdsPanelStatus status, gint64 time_ns)
{
  LvdsStateFile *file = open_state (devices, NULL);
  LvdsPowerState state = { status, time_ns, G_MAXUINT64 };

  lvds_state_file_write (file, &state, time_ns, NULL);
  lvds_state_file_free (file);
}

static LvdsPowerState
read_state (const LvdsStateDevice *devices)
{
  LvdsStateFile *file = open_state (devices, NULL);
  LvdsPowerState state = lvds_state_file_read (file, NOW);

  lvds_state_file_free (file);
  return state;
}

static void
set_up (Fixture *fixture, gconstpointer unused)
{
  g_autoptr (GDir) dir = NULL;

  fixture->folder = bench_make_folder ();
  g_setenv ("LVDS_STATE_DIR", fixture->folder, TRUE);
  write_state (line, LVDS_PANEL_OFF, 1000);
  dir = g_dir_open (fixture->folder, 0, NULL);
  fixture->path =
      g_build_filename (fixture->folder, g_dir_read_name (dir), NULL);
}

static void
tear_down (Fixture *fixture, gconstpointer unused)
{
  bench_remove_folder (fixture->folder);
  g_free (fixture->folder);
  g_free (fixture->path);
}

/* Another user's file differs only in the number at the end of its name. */
static void
give_away (Fixture *fixture)
{
  g_autofree gchar *theirs = g_strconcat (fixture->path, "1", NULL);

  g_assert_cmpint (g_rename (fixture->path, theirs), ==, 0);
}

static void
test_lock (Fixture *fixture, gconstpointer unused)
{
  static const LvdsStateDevice both[] = { { "other" }, { "line" }, { NULL } };
  static const LvdsStateDevice other[] = { { "other" }, { NULL } };
  LvdsStateFile *first = open_state (line, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_null (open_state (both, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_BUSY);
  g_assert_nonnull (strstr (error->message, "lock on line"));
  g_assert_cmpint (read_state (other).off_ns, ==, NOW);

  give_away (fixture);
  g_assert_null (open_state (line, NULL));
  lvds_state_file_free (first);
  g_assert_cmpint (read_state (line).off_ns, ==, 1000);

  /* One device with no state is enough for the full off time. */
  g_assert_cmpint (read_state (both).off_ns, ==, NOW);

  /* What was only ever a lock is not left lying about. */
  g_assert_false (g_file_test (fixture->path, G_FILE_TEST_EXISTS));
}

static void
test_users (Fixture *fixture, gconstpointer unused)
{
  g_autofree gchar *theirs = g_strconcat (fixture->path, "1", NULL);

  write_state (line, LVDS_PANEL_IN_USE, 2000);
  give_away (fixture);
  g_assert_cmpint (read_state (line).status, ==, LVDS_PANEL_IN_USE);
  write_state (line, LVDS_PANEL_LEFT_ON, 3000);
  g_assert_cmpint (read_state (line).status, ==, LVDS_PANEL_LEFT_ON);
  g_assert_cmpuint (read_state (line).link_id, ==, G_MAXUINT64);

  /* Others could have written this one. */
  give_away (fixture);
  g_assert_cmpint (read_state (line).off_ns, ==, 3000);
  g_assert_cmpint (g_chmod (theirs, 0664), ==, 0);
  g_assert_cmpint (read_state (line).off_ns, ==, NOW);
}

static void
test_bad_contents (Fixture *fixture, gconstpointer unused)
{
  const LvdsPowerState long_off = { LVDS_PANEL_OFF, 5 };
  LvdsStateFile *file;

  g_file_set_contents (fixture->path, "another-boot in-use 5 5 0\n", -1, NULL);
  g_assert_cmpint (read_state (line).status, ==, LVDS_PANEL_OFF);
  g_assert_cmpint (read_state (line).off_ns, ==, NOW);

  g_file_set_contents (fixture->path, "\xff\xfe x", -1, NULL);
  g_assert_cmpint (read_state (line).off_ns, ==, NOW);

  /* A time yet to come must not become an endless wait. */
  write_state (line, LVDS_PANEL_OFF, G_MAXINT64);
  g_assert_cmpint (read_state (line).off_ns, ==, NOW);

  /* Nor may a file from the future be the last word on an earlier time. */
  file = open_state (line, NULL);
  lvds_state_file_write (file, &long_off, NOW + 1, NULL);
  g_assert_cmpint (lvds_state_file_read (file, NOW).off_ns, ==, NOW);
  g_assert_cmpint (lvds_state_file_read (file, NOW + 1).off_ns, ==, 5);
  lvds_state_file_free (file);

  g_remove (fixture->path);
  g_assert_cmpint (read_state (line).off_ns, ==, NOW);
}

/* Any user may read the file, and so may take a read lock on it. */
static void
test_read_lock (Fixture *fixture, gconstpointer unused)
{
  struct flock lock = { .l_type = F_RDLCK };
  gint reader = open (fixture->path, O_RDONLY);
  LvdsStateFile *file;

  g_assert_cmpint (fcntl (reader, F_OFD_SETLK, &lock), ==, 0);
  file = open_state (line, NULL);
  g_assert_nonnull (file);
  g_assert_cmpint (lvds_state_file_read (file, NOW).off_ns, ==, 1000);
  g_assert_null (open_state (line, NULL));
  lvds_state_file_free (file);
  close (reader);
}

static void
assert_shunned (Fixture *fixture)
{
  LvdsStateFile *file = open_state (line, NULL);
  const GError *fault = lvds_state_file_get_fault (file);

  g_assert_nonnull (fault);
  g_assert_nonnull (strstr (fault->message, fixture->path));
  g_assert_cmpint (lvds_state_file_read (file, NOW).off_ns, ==, NOW);
  lvds_state_file_free (file);
  write_state (line, LVDS_PANEL_OFF, 2000);
  g_assert_cmpint (g_remove (fixture->path), ==, 0);
}

static void
test_planted (Fixture *fixture, gconstpointer unused)
{
  g_autofree gchar *victim = g_build_filename (fixture->folder, "victim", NULL);
  g_autofree gchar *text = NULL;

  g_remove (fixture->path);
  g_assert_cmpint (symlink (victim, fixture->path), ==, 0);
  assert_shunned (fixture);
  g_assert_false (g_file_test (victim, G_FILE_TEST_EXISTS));

  g_file_set_contents (victim, "precious", -1, NULL);
  g_assert_cmpint (symlink (victim, fixture->path), ==, 0);
  assert_shunned (fixture);
  g_assert_cmpint (link (victim, fixture->path), ==, 0);
  assert_shunned (fixture);
  g_assert_cmpint (mkfifo (fixture->path, 0600), ==, 0);
  assert_shunned (fixture);

  g_file_get_contents (victim, &text, NULL, NULL);
  g_assert_cmpstr (text, ==, "precious");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/lock", Fixture, NULL, set_up, test_lock, tear_down);
  g_test_add ("/users", Fixture, NULL, set_up, test_users, tear_down);
  g_test_add ("/contents", Fixture, NULL, set_up, test_bad_contents, tear_down);
  g_test_add ("/read-lock", Fixture, NULL, set_up, test_read_lock, tear_down);
  g_test_add ("/planted", Fixture, NULL, set_up, test_planted, tear_down);
  return g_test_run ();
}
