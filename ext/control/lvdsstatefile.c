/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a panel's lock and state in small files that outlive the process. */
#include "ext/control/lvdsstatefile.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ext/control/lvdsaccess.h"
#include "ext/lvdssysfs.h"
#include "gst/panel/lvdsfile.h"

/* The one folder in memory that every user can write on every distribution. */
#define SHARED_FOLDER "/dev/shm"
/* Every state is padded to this, so that one write replaces the last. */
#define LINE_SIZE 128
#define OPEN_FLAGS (O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)
#define NAME_PREFIX "lvdssink-"
#define GUARD_TIMEOUT_US (10 * G_TIME_SPAN_SECOND)
#define GUARD_POLL_US (5 * G_TIME_SPAN_MILLISECOND)

/* The bytes that are locked. A guard shares the descriptor of the first, so
 * that alone is locked while it clears up after a player. */
enum
{
  PANEL_BYTE,
  PLAYER_BYTE,
};

typedef struct
{
  gchar *path;
  gint fd;
  gint player_fd; /* or -1 */
} File;

typedef struct
{
  LvdsPowerState state;
  gint64 written_ns;
} DatedState;

typedef struct
{
  GArray *own; /* of File: one in each folder that allows it */
  GArray *others; /* of File: other users' */
  gboolean doubtful; /* a file is unreadable, or not to be believed */
} Device;

struct _LvdsStateFile
{
  GArray *devices;
  gchar *boot_id; /* the monotonic clock means nothing in another boot */
  GError *fault;
};

static const gchar *const status_names[] = { "off", "in-use", "left-on" };

static void
clear_file (gpointer data)
{
  File *file = data;

  close (file->fd);
  if (file->player_fd >= 0)
    close (file->player_fd);
  g_free (file->path);
}

static void
clear_own_file (gpointer data)
{
  File *file = data;
  struct stat st;

  /* One that was only a lock. It goes while it is still held. */
  if (file->player_fd >= 0 && fstat (file->fd, &st) == 0 && st.st_size == 0)
    unlink (file->path);
  clear_file (file);
}

static void
clear_device (gpointer data)
{
  Device *device = data;

  g_array_unref (device->own);
  g_array_unref (device->others);
}

static GArray *
new_array (gsize element_size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, FALSE, element_size);

  g_array_set_clear_func (array, clear);
  return array;
}

static void
add_file (GArray *files, const gchar *path, gint fd, gint player_fd)
{
  File file = { g_strdup (path), fd, player_fd };

  g_array_append_val (files, file);
}

/* Anyone can take a read lock, so only write locks count. */
static gboolean
is_locked (gint fd, off_t byte)
{
  struct flock lock = { .l_type = F_RDLCK, .l_start = byte, .l_len = 1 };

  return fcntl (fd, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

/* Returns 0, EAGAIN if another sink holds the byte, EBUSY if a reader does, or
 * an errno. Locks of this kind belong to the descriptor, so they also keep
 * apart two sinks of one process. */
static gint
lock_byte (gint fd, off_t byte)
{
  struct flock lock = { .l_type = F_WRLCK, .l_start = byte, .l_len = 1 };

  if (fcntl (fd, F_OFD_SETLK, &lock) == 0)
    return 0;
  if (errno != EAGAIN && errno != EACCES)
    return errno;
  if (fcntl (fd, F_OFD_GETLK, &lock) != 0 || lock.l_type == F_UNLCK)
    return ESTALE;
  return lock.l_type == F_RDLCK ? EBUSY : EAGAIN;
}

static gboolean
is_at (gint fd, const gchar *path)
{
  struct stat opened, named;

  return fstat (fd, &opened) == 0 && lstat (path, &named) == 0 &&
      opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/* Returns as lock_byte does, or ESTALE if the file has just been removed. */
static gint
lock_file (gint fd, gint player_fd, const gchar *path)
{
  struct stat st;
  gint fault;

  if (fstat (fd, &st) != 0)
    return errno;
  if (!S_ISREG (st.st_mode) || st.st_uid != geteuid () || st.st_nlink > 1)
    return EPERM;
  fault = lock_byte (fd, PANEL_BYTE) ?: lock_byte (player_fd, PLAYER_BYTE);
  return is_at (fd, path) && is_at (player_fd, path) ? fault : ESTALE;
}

/* Returns as lock_file does. A file that a reader has locked is replaced by a
 * copy, which nobody else can open until it has our lock. */
static gint
open_own_file (Device *device, const gchar *path, const gchar *node)
{
  gchar text[LINE_SIZE];
  gssize length = 0;
  gint fault = ESTALE;
  struct stat st;

  for (guint tries = 0; tries < 8 && fault == ESTALE; tries++) {
    gint fd = open (path, O_RDWR | O_CREAT | OPEN_FLAGS, 0600);
    gint player_fd;

    if (fd < 0)
      return errno;
    player_fd = open (path, O_RDWR | OPEN_FLAGS);
    fault = lock_file (fd, player_fd, path);
    if (fault == EBUSY) {
      length = pread (fd, text, sizeof text, 0);
      fault = unlink (path) == 0 ? ESTALE : errno;
    }
    if (!fault && length > 0 && pwrite (fd, text, length, 0) != length)
      fault = ENOSPC;
    if (fault) {
      close (fd);
      if (player_fd >= 0)
        close (player_fd);
      continue;
    }

    /* Only a member can give a file the device's group, so that is the proof
     * for other users. One who has access in another way needs none. */
    if (node && stat (node, &st) == 0 && fchown (fd, -1, st.st_gid) != 0)
      errno = 0;
    fchmod (fd, 0644);
    add_file (device->own, path, fd, player_fd);
  }
  return fault;
}

static gboolean
is_ours (const gchar *folder, const gchar *name, gboolean if_absent)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  struct stat st;

  return lstat (path, &st) == 0 ? st.st_uid == geteuid () : if_absent;
}

/* If another user has taken the usual name, ours is one that nobody can guess.
 */
static gchar *
choose_own_name (const gchar *folder, const gchar *prefix)
{
  g_autofree gchar *usual = g_strdup_printf ("%s%u", prefix, geteuid ());
  g_autofree gchar *stem = g_strconcat (usual, ".", NULL);
  g_auto (GStrv) names = NULL;

  if (is_ours (folder, usual, TRUE))
    return g_steal_pointer (&usual);
  names = lvds_list_folder (folder, stem);
  for (GStrv name = names; *name; name++) {
    if (is_ours (folder, *name, FALSE))
      return g_strdup (*name);
  }
  return g_strdup_printf ("%s%08x", stem, g_random_int ());
}

static gboolean
is_root_or_us (uid_t uid)
{
  return uid == 0 || uid == geteuid ();
}

static gboolean
is_trusted (gint fd, const gchar *folder, const gchar *node)
{
  const mode_t gives_group_to_all = S_ISGID | S_IWOTH;
  struct stat st, parent;

  if (fstat (fd, &st) != 0 || !S_ISREG (st.st_mode) || st.st_nlink > 1 ||
      (st.st_mode & (S_IWGRP | S_IWOTH)) || stat (folder, &parent) != 0)
    return FALSE;
  if ((parent.st_mode & gives_group_to_all) == gives_group_to_all &&
      parent.st_gid == st.st_gid)
    st.st_gid = LVDS_NO_GROUP;
  return is_root_or_us (st.st_uid) ||
      (node && lvds_user_may_write (node, st.st_uid, st.st_gid));
}

/* FALSE if one of them is locked. */
static gboolean
open_other_files (Device *device, const gchar *folder, const gchar *prefix,
    const gchar *own_name, const gchar *node)
{
  g_auto (GStrv) names = lvds_list_folder (folder, prefix);

  for (GStrv name = names; *name; name++) {
    g_autofree gchar *path = g_build_filename (folder, *name, NULL);
    gint fd;

    if (g_str_equal (*name, own_name))
      continue;
    fd = open (path, O_RDONLY | OPEN_FLAGS);
    if (fd < 0 || !is_trusted (fd, folder, node)) {
      device->doubtful = TRUE;
      if (fd >= 0)
        close (fd);
      continue;
    }
    add_file (device->others, path, fd, -1);
    if (is_locked (fd, PANEL_BYTE))
      return FALSE;
  }
  return TRUE;
}

/* A sandboxed service may have only its own folder, and two users share only
 * the other, so both are used. */
static void
list_folders (const gchar *folders[3])
{
  const gchar *chosen = g_getenv ("LVDS_STATE_DIR");
  const gchar *own = g_getenv ("XDG_RUNTIME_DIR");
  guint n = 0;

  if (chosen && *chosen) {
    folders[n++] = chosen;
  } else {
    if (own && g_path_is_absolute (own) &&
        !lvds_is_same_file (own, SHARED_FOLDER))
      folders[n++] = own;
    folders[n++] = SHARED_FOLDER;
  }
  folders[n] = NULL;
}

static Device *
add_device (LvdsStateFile *self)
{
  Device device = { new_array (sizeof (File), clear_own_file),
    new_array (sizeof (File), clear_file) };

  g_array_append_val (self->devices, device);
  return &g_array_index (self->devices, Device, self->devices->len - 1);
}

/* FALSE if another sink has the device. */
static gboolean
claim (LvdsStateFile *self, const LvdsStateDevice *wanted)
{
  g_autofree gchar *hash =
      g_compute_checksum_for_string (G_CHECKSUM_SHA256, wanted->name, -1);
  g_autofree gchar *prefix = g_strdup_printf (NAME_PREFIX "%.16s.", hash);
  Device *device = add_device (self);
  const gchar *folders[3];

  list_folders (folders);
  for (guint i = 0; folders[i]; i++) {
    g_autofree gchar *name = choose_own_name (folders[i], prefix);
    g_autofree gchar *path = g_build_filename (folders[i], name, NULL);
    gint fault = open_own_file (device, path, wanted->node);

    if (fault == EAGAIN ||
        !open_other_files (device, folders[i], prefix, name, wanted->node))
      return FALSE;
    if (!folders[i + 1] && device->own->len == 0 && !self->fault) {
      self->fault = g_error_new (G_IO_ERROR, g_io_error_from_errno (fault),
          "The panel's lock and state cannot be kept in %s: %s. Every start "
          "waits out the off time, and nothing keeps a second sink away. "
          "Remove what is in the way, or set LVDS_STATE_DIR to a writable "
          "folder.",
          path, fault == ELOOP ? "it is a symbolic link" : g_strerror (fault));
    }
  }
  return TRUE;
}

static LvdsStateFile *
state_file_new (void)
{
  LvdsStateFile *self = g_new0 (LvdsStateFile, 1);

  self->devices = new_array (sizeof (Device), clear_device);
  self->boot_id = lvds_sysfs_read ("/proc/sys/kernel/random", "boot_id")
      ?: g_strdup ("unknown");
  return self;
}

LvdsStateFile *
lvds_state_file_open (
    const LvdsStateDevice *devices, guint n_devices, GError **error)
{
  LvdsStateFile *self = state_file_new ();

  for (guint i = 0; i < n_devices; i++) {
    if (!claim (self, &devices[i])) {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
          "The panel is in use: another lvdssink holds the lock on %s. Stop "
          "that pipeline first.",
          devices[i].name);
      lvds_state_file_free (self);
      return NULL;
    }
  }
  return self;
}

void
lvds_state_file_free (LvdsStateFile *self)
{
  g_array_unref (self->devices);
  g_clear_error (&self->fault);
  g_free (self->boot_id);
  g_free (self);
}

guint
lvds_state_file_get_fds (LvdsStateFile *self, gint *fds)
{
  guint n = 0;

  for (guint i = 0; i < self->devices->len; i++) {
    GArray *files = g_array_index (self->devices, Device, i).own;

    for (guint j = 0; j < files->len; j++)
      fds[n++] = g_array_index (files, File, j).fd;
  }
  return n;
}

LvdsStateFile *
lvds_state_file_adopt (const gint *fds, guint n_fds)
{
  LvdsStateFile *self = state_file_new ();
  Device *device = add_device (self);

  for (guint i = 0; i < n_fds; i++)
    add_file (device->own, "its file", fds[i], -1);
  return self;
}

static gboolean
has_only_a_guard (gint fd)
{
  return is_locked (fd, PANEL_BYTE) && !is_locked (fd, PLAYER_BYTE);
}

/* Which devices a sink will use is known only once it has opened them, and a
 * guard keeps it from that. So this waits for the guard of any panel. */
gboolean
lvds_state_file_await_guards (gboolean anyones)
{
  gint64 deadline_us = g_get_monotonic_time () + GUARD_TIMEOUT_US;
  gboolean skipped = FALSE;
  const gchar *folders[3];

  list_folders (folders);
  for (guint i = 0; folders[i]; i++) {
    g_auto (GStrv) names = lvds_list_folder (folders[i], NAME_PREFIX);

    for (GStrv name = names; *name; name++) {
      g_autofree gchar *path = g_build_filename (folders[i], *name, NULL);
      gint fd = open (path, O_RDONLY | OPEN_FLAGS);

      if (fd < 0)
        continue;
      if (anyones || is_trusted (fd, folders[i], NULL)) {
        while (has_only_a_guard (fd) && g_get_monotonic_time () < deadline_us)
          g_usleep (GUARD_POLL_US);
      } else {
        skipped |= has_only_a_guard (fd);
      }
      close (fd);
    }
  }
  return skipped;
}

const GError *
lvds_state_file_get_fault (LvdsStateFile *self)
{
  return self->fault;
}

static gboolean
parse_time (const gchar *text, gint64 *time_ns)
{
  return g_ascii_string_to_signed (text, 10, 0, G_MAXINT64, time_ns, NULL);
}

/* FALSE if the file is damaged or from the future. An empty one, or one from
 * another boot, leaves *dated as it is. */
static gboolean
read_file (
    LvdsStateFile *self, const File *file, gint64 now_ns, DatedState *dated)
{
  gchar text[LINE_SIZE + 1] = "";
  g_auto (GStrv) words = NULL;
  DatedState read = { 0 };

  if (pread (file->fd, text, LINE_SIZE, 0) == 0)
    return TRUE;
  words = g_strsplit (g_strstrip (text), " ", -1);
  if (g_strv_length (words) != 5 || !parse_time (words[2], &read.written_ns) ||
      !parse_time (words[3], &read.state.off_ns) ||
      !g_ascii_string_to_unsigned (
          words[4], 16, 0, G_MAXUINT64, &read.state.link_id, NULL))
    return FALSE;

  for (guint status = 0; status < G_N_ELEMENTS (status_names); status++) {
    if (g_str_equal (words[1], status_names[status])) {
      read.state.status = status;
      if (!g_str_equal (words[0], self->boot_id))
        return TRUE;
      if (read.written_ns > now_ns || read.state.off_ns > now_ns)
        return FALSE;
      *dated = read;
      return TRUE;
    }
  }
  return FALSE;
}

/* The later state, and the later time off. */
static void
merge (DatedState *into, const DatedState *from)
{
  gint64 off_ns = MAX (into->state.off_ns, from->state.off_ns);

  if (from->written_ns > into->written_ns)
    *into = *from;
  into->state.off_ns = off_ns;
}

/* FALSE if any is damaged. */
static gboolean
merge_files (
    LvdsStateFile *self, GArray *files, gint64 now_ns, DatedState *into)
{
  gboolean sound = TRUE;

  for (guint i = 0; i < files->len; i++) {
    DatedState dated = { 0 };

    sound &= read_file (self, &g_array_index (files, File, i), now_ns, &dated);
    merge (into, &dated);
  }
  return sound;
}

LvdsPowerState
lvds_state_file_read (LvdsStateFile *self, gint64 now_ns)
{
  gboolean sound = !self->fault;
  gboolean unclean = FALSE;
  DatedState all = { 0 };

  for (guint i = 0; i < self->devices->len; i++) {
    Device *device = &g_array_index (self->devices, Device, i);
    DatedState dated = { 0 };

    sound &= merge_files (self, device->own, now_ns, &dated);
    sound &= merge_files (self, device->others, now_ns, &dated);
    sound &= !device->doubtful && dated.written_ns > 0;
    unclean |= dated.state.status == LVDS_PANEL_IN_USE;
    merge (&all, &dated);
  }

  if (unclean)
    all.state.status = LVDS_PANEL_IN_USE;
  if (!sound)
    all.state.off_ns = now_ns;
  return all.state;
}

gboolean
lvds_state_file_write (LvdsStateFile *self, const LvdsPowerState *state,
    gint64 now_ns, GError **error)
{
  g_autofree gchar *words = g_strdup_printf (
      "%s %s %" G_GINT64_FORMAT " %" G_GINT64_FORMAT " %" G_GINT64_MODIFIER "x",
      self->boot_id, status_names[state->status], now_ns, state->off_ns,
      state->link_id);
  g_autofree gchar *text = g_strdup_printf ("%-*s\n", LINE_SIZE - 1, words);
  gboolean done = TRUE;

  for (guint i = 0; i < self->devices->len; i++) {
    GArray *files = g_array_index (self->devices, Device, i).own;

    for (guint j = 0; j < files->len; j++) {
      const File *file = &g_array_index (files, File, j);
      gssize written = pwrite (file->fd, text, LINE_SIZE, 0);
      gint fault = written < 0 ? errno : ENOSPC;

      if (written != LINE_SIZE && done) {
        g_set_error (error, G_IO_ERROR, g_io_error_from_errno (fault),
            "The panel's state cannot be written to %s: %s. The next program "
            "may cut the off time short. Make room there, or set "
            "LVDS_STATE_DIR to another folder.",
            file->path, g_strerror (fault));
        done = FALSE;
      }
    }
  }
  return done;
}
