/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a panel's lock and state in small files that outlive the process. */
#include "ext/control/lvdsstatefile.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"
#include "gst/panel/lvdsfile.h"

/* The one folder in memory that every user can write on every distribution. */
#define SHARED_FOLDER "/dev/shm"
/* Every state is padded to this, so that one write replaces the last. */
#define LINE_SIZE 128
#define OPEN_FLAGS (O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)

typedef struct
{
  gchar *path;
  gint fd;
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
  g_free (file->path);
}

static void
clear_own_file (gpointer data)
{
  File *file = data;
  struct stat st;

  /* One that was only a lock. It goes while it is still held. */
  if (fstat (file->fd, &st) == 0 && st.st_size == 0)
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
add_file (GArray *files, const gchar *path, gint fd)
{
  File file = { g_strdup (path), fd };

  g_array_append_val (files, file);
}

/* Returns 0, EAGAIN if another sink holds the file, ESTALE if one has just
 * removed it, or why it is unfit. Locks of this kind belong to the descriptor,
 * so they also keep apart two sinks of one process. */
static gint
lock_file (gint fd)
{
  struct flock lock = { .l_type = F_WRLCK };
  struct stat st;

  if (fstat (fd, &st) != 0)
    return errno;
  if (!S_ISREG (st.st_mode) || st.st_uid != geteuid () || st.st_nlink > 1)
    return EPERM;
  if (fcntl (fd, F_OFD_SETLK, &lock) != 0)
    return errno == EACCES ? EAGAIN : errno;
  if (fstat (fd, &st) != 0 || fchmod (fd, 0644) != 0)
    return errno;
  return st.st_nlink == 0 ? ESTALE : 0;
}

/* Returns as lock_file does. */
static gint
open_own_file (Device *device, const gchar *path)
{
  gint fault = ESTALE;

  for (guint tries = 0; tries < 8 && fault == ESTALE; tries++) {
    gint fd = open (path, O_RDWR | O_CREAT | OPEN_FLAGS, 0644);

    if (fd < 0)
      return errno;
    fault = lock_file (fd);
    if (fault)
      close (fd);
    else
      add_file (device->own, path, fd);
  }
  return fault;
}

/* FALSE if one of them is locked. */
static gboolean
open_other_files (Device *device, const gchar *folder, const gchar *prefix,
    const gchar *own_name)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const gchar *name;

  while (dir && (name = g_dir_read_name (dir))) {
    struct flock lock = { .l_type = F_RDLCK };
    g_autofree gchar *path = NULL;
    struct stat st;
    gint fd;

    if (!g_str_has_prefix (name, prefix) || g_str_equal (name, own_name))
      continue;
    path = g_build_filename (folder, name, NULL);
    fd = open (path, O_RDONLY | OPEN_FLAGS);
    if (fd < 0)
      continue;
    if (fstat (fd, &st) != 0 || !S_ISREG (st.st_mode)) {
      close (fd);
      continue;
    }
    add_file (device->others, path, fd);
    if (fcntl (fd, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK)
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

/* FALSE if another sink has the device. */
static gboolean
claim (LvdsStateFile *self, const gchar *device_name)
{
  g_autofree gchar *hash =
      g_compute_checksum_for_string (G_CHECKSUM_SHA256, device_name, -1);
  g_autofree gchar *prefix = g_strdup_printf ("lvdssink-%.16s.", hash);
  g_autofree gchar *name = g_strdup_printf ("%s%u", prefix, geteuid ());
  Device device = { new_array (sizeof (File), clear_own_file),
    new_array (sizeof (File), clear_file) };
  const gchar *folders[3];

  g_array_append_val (self->devices, device);
  list_folders (folders);
  for (guint i = 0; folders[i]; i++) {
    g_autofree gchar *path = g_build_filename (folders[i], name, NULL);
    gint fault = open_own_file (&device, path);

    if (fault == EAGAIN ||
        !open_other_files (&device, folders[i], prefix, name))
      return FALSE;
    if (!folders[i + 1] && device.own->len == 0 && !self->fault) {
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

LvdsStateFile *
lvds_state_file_open (const gchar *const *devices, GError **error)
{
  LvdsStateFile *self = g_new0 (LvdsStateFile, 1);

  self->devices = new_array (sizeof (Device), clear_device);
  self->boot_id = lvds_sysfs_read ("/proc/sys/kernel/random", "boot_id")
      ?: g_strdup ("unknown");

  for (; *devices; devices++) {
    if (!claim (self, *devices)) {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
          "The panel is in use: another lvdssink holds the lock on %s. Stop "
          "that pipeline first.",
          *devices);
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

/* FALSE if the file is damaged. An empty one, or one from another boot, leaves
 * *dated as it is. */
static gboolean
read_file (LvdsStateFile *self, const File *file, DatedState *dated)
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
      if (g_str_equal (words[0], self->boot_id))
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
merge_files (LvdsStateFile *self, GArray *files, DatedState *into)
{
  gboolean sound = TRUE;

  for (guint i = 0; i < files->len; i++) {
    DatedState dated = { 0 };

    sound &= read_file (self, &g_array_index (files, File, i), &dated);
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

    sound &= merge_files (self, device->own, &dated);
    merge_files (self, device->others, &dated);
    unclean |= dated.state.status == LVDS_PANEL_IN_USE;
    merge (&all, &dated);
  }

  if (unclean)
    all.state.status = LVDS_PANEL_IN_USE;
  if (!sound || all.state.off_ns > now_ns)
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
