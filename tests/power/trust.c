/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whose locks and state count: those of users who could drive the device. */
#include <glib/gstdio.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "ext/control/lvdsstatefile.h"
#include "tests/power/lvdsbench.h"

#define NOW (9000 * MS)
#define WE 60001
#define THEY 60002
#define VIDEO 60003

/* The device's node, and the other user. We are always in the group VIDEO. */
typedef struct
{
  const gchar *name;
  gboolean trusted;
  uid_t user;
  gboolean in_video;
  mode_t mode;
  uid_t owner;
  guint listed; /* what an access control list grants them, if anything */
  gboolean hidden; /* in a folder that only VIDEO may enter */
  gboolean inherits; /* the state's folder gives every file the group VIDEO */
} Case;

static const Case cases[] = {
  { "/root", TRUE, 0, FALSE, 0660 },
  { "/member", TRUE, THEY, TRUE, 0660 },
  { "/owner", TRUE, THEY, FALSE, 0660, THEY },
  { "/open-to-all", TRUE, THEY, FALSE, 0666 },
  { "/listed", TRUE, THEY, FALSE, 0660, .listed = ACL_READ | ACL_WRITE },
  { "/stranger", FALSE, THEY, FALSE, 0664 },
  { "/member-who-reads", FALSE, THEY, TRUE, 0640, WE },
  { "/listed-to-read", FALSE, THEY, FALSE, 0660, .listed = ACL_READ },
  { "/listed-but-masked", FALSE, THEY, FALSE, 0640, .listed = ACL_WRITE },
  { "/hidden", FALSE, THEY, FALSE, 0666, .hidden = TRUE },
  { "/inherited-group", FALSE, THEY, FALSE, 0660, .inherits = TRUE },
};

static void
become (uid_t user, gboolean in_video)
{
  g_assert_no_errno (seteuid (0));
  g_assert_no_errno (setgroups (in_video, &(gid_t){ VIDEO }));
  g_assert_no_errno (setegid (user));
  g_assert_no_errno (seteuid (user));
}

static void
add_to_list (const gchar *node, uid_t user, guint permissions)
{
  const struct
  {
    struct posix_acl_xattr_header header;
    struct posix_acl_xattr_entry entries[5];
  } acl = { { POSIX_ACL_XATTR_VERSION },
    { { ACL_USER_OBJ, 6 }, { ACL_USER, permissions, user },
        { ACL_GROUP_OBJ, 6 }, { ACL_MASK, 6 }, { ACL_OTHER, 0 } } };

  g_assert_no_errno (
      setxattr (node, "system.posix_acl_access", &acl, sizeof acl, 0));
}

/* Returns the node, which is in a folder inside the state's. */
static gchar *
set_up (const gchar *folder, const Case *c)
{
  g_autofree gchar *dev = g_build_filename (folder, "dev", NULL);
  gchar *node = g_build_filename (dev, "node", NULL);

  g_setenv ("LVDS_STATE_DIR", folder, TRUE);
  g_assert_no_errno (chown (folder, 0, VIDEO));
  g_assert_no_errno (g_chmod (folder, c->inherits ? 03777 : 01777));
  g_assert_no_errno (g_mkdir (dev, c->hidden ? 0750 : 0755));
  g_assert_no_errno (chown (dev, 0, VIDEO));
  g_assert_true (g_file_set_contents (node, "", 0, NULL));
  g_assert_no_errno (chown (node, c->owner, VIDEO));
  if (c->listed)
    add_to_list (node, c->user, c->listed);
  g_assert_no_errno (g_chmod (node, c->mode));
  return node;
}

static void
write_state (LvdsStateFile *file, LvdsPanelStatus status, gint64 time_ns)
{
  g_assert_true (lvds_state_file_write (
      file, &(LvdsPowerState){ status, time_ns }, time_ns, NULL));
}

static void
test_other_user (gconstpointer data)
{
  const Case *c = data;
  g_autofree gchar *folder = bench_make_folder ();
  g_autofree gchar *node = set_up (folder, c);
  const LvdsStateDevice device = { "line", node };
  LvdsStateFile *theirs, *ours;
  LvdsPowerState state;

  become (c->user, c->in_video);
  theirs = lvds_state_file_open (&device, 1, NULL);
  write_state (theirs, LVDS_PANEL_LEFT_ON, 1000);

  become (WE, TRUE);
  ours = lvds_state_file_open (&device, 1, NULL);
  g_assert_cmpint (ours == NULL, ==, c->trusted);
  lvds_state_file_free (theirs);
  ours = ours ?: lvds_state_file_open (&device, 1, NULL);

  state = lvds_state_file_read (ours, NOW);
  g_assert_cmpint (state.off_ns, ==, c->trusted ? 1000 : NOW);
  g_assert_cmpint (state.status == LVDS_PANEL_LEFT_ON, ==, c->trusted);
  lvds_state_file_free (ours);
  become (0, FALSE);
  bench_remove_folder (folder);
}

/* A stranger's file has the name that ours would have, and is locked. */
static void
test_name_is_taken (void)
{
  g_autofree gchar *folder = bench_make_folder ();
  g_autofree gchar *node = set_up (folder, &(Case){ .mode = 0660 });
  g_autofree gchar *hash =
      g_compute_checksum_for_string (G_CHECKSUM_SHA256, "line", -1);
  g_autofree gchar *from =
      g_strdup_printf ("%s/lvdssink-%.16s.%d", folder, hash, THEY);
  g_autofree gchar *to =
      g_strdup_printf ("%s/lvdssink-%.16s.%d", folder, hash, WE);
  const LvdsStateDevice device = { "line", node };
  LvdsStateFile *theirs, *ours;

  become (THEY, FALSE);
  theirs = lvds_state_file_open (&device, 1, NULL);
  write_state (theirs, LVDS_PANEL_OFF, 1000);
  g_assert_no_errno (g_rename (from, to));
  g_assert_no_errno (g_chmod (to, 0666));

  become (WE, TRUE);
  ours = lvds_state_file_open (&device, 1, NULL);
  g_assert_nonnull (ours);
  g_assert_null (lvds_state_file_get_fault (ours));
  g_assert_null (lvds_state_file_open (&device, 1, NULL));
  write_state (ours, LVDS_PANEL_IN_USE, 500);
  lvds_state_file_free (ours);

  ours = lvds_state_file_open (&device, 1, NULL);
  g_assert_cmpint (
      lvds_state_file_read (ours, NOW).status, ==, LVDS_PANEL_IN_USE);
  g_assert_cmpint (lvds_state_file_read (ours, NOW).off_ns, ==, NOW);
  lvds_state_file_free (ours);
  lvds_state_file_free (theirs);
  become (0, FALSE);
  bench_remove_folder (folder);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].name, &cases[i], test_other_user);
  g_test_add_func ("/name-is-taken", test_name_is_taken);
  return g_test_run ();
}
