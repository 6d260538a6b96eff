/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starts the power guard, and keeps its brief up to date. */
#include "config.h"

#include "ext/control/lvdsguard.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "gst/panel/lvdsfile.h"

#define ANSWER_TIMEOUT_MS 10000
#define SPAWN_STACK_SIZE ((gsize) 256 * 1024)

struct _LvdsGuard
{
  LvdsGuardBrief *brief;
  gint brief_fd;
  gint sender;
  gint receiver;
  gboolean has_parcel;
  gint fds[LVDS_GUARD_MAX_FDS]; /* of the lines and the state; not ours */
  guint n_fds;
  guint n_state_fds;
  pid_t child; /* 0 unless this process adopts orphans */
};

typedef struct
{
  gchar *argv[2];
  posix_spawn_file_actions_t actions;
} Spawn;

static gboolean
fail (GError **error, gint code, const gchar *what)
{
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s: %s.", what,
      g_strerror (code));
  return FALSE;
}

static gchar *
find_program (void)
{
  const gchar *chosen = secure_getenv ("LVDS_POWER_GUARD");
  g_autofree gchar *own = lvds_own_folder ();
  g_autofree gchar *built = NULL;

  if (chosen && *chosen)
    return g_strdup (chosen);
  if (!own)
    return g_strdup (LVDS_GUARD_PATH);

  built = g_canonicalize_filename ("../../ext/control/lvds-power-guard", own);
  if (g_str_has_suffix (own, "/gst/lvds") &&
      g_file_test (built, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&built);
  return lvds_relocate (own, LVDS_GUARD_PLUGIN_DIR, LVDS_GUARD_PATH)
      ?: g_strdup (LVDS_GUARD_PATH);
}

/* Keeps a descriptor clear of the numbers that the guard's are moved to. */
static gint
move_up (gint fd)
{
  gint moved;

  if (fd < 0 || fd > LVDS_GUARD_BRIEF_FD)
    return fd;
  moved = fcntl (fd, F_DUPFD_CLOEXEC, LVDS_GUARD_BRIEF_FD + 1);
  close (fd);
  return moved;
}

static gint
spawn_and_exit (gpointer data)
{
  Spawn *spawn = data;
  pid_t pid;

  return posix_spawn (
      &pid, spawn->argv[0], &spawn->actions, NULL, spawn->argv, environ);
}

/* Returns an errno. The guard must be no child of the application, which may
 * count its SIGCHLDs or wait for any child. So it is started by a process that
 * has no exit signal, which neither of those sees, and which g_spawn cannot
 * make. It inherits a mask that blocks every signal. */
static gint
spawn_orphan (Spawn *spawn)
{
  g_autofree guint8 *stack = g_malloc (SPAWN_STACK_SIZE);
  sigset_t all, before;
  gint code, status = 0;
  pid_t pid;

  sigfillset (&all);
  pthread_sigmask (SIG_SETMASK, &all, &before);
  pid = clone (
      spawn_and_exit, stack + SPAWN_STACK_SIZE, CLONE_VM | CLONE_VFORK, spawn);
  code = errno;
  if (pid > 0)
    waitpid (pid, &status, __WCLONE);
  pthread_sigmask (SIG_SETMASK, &before, NULL);
  return pid > 0 ? WEXITSTATUS (status) : code;
}

static gboolean
read_answer (LvdsGuard *self, gint fd, const gchar *program, GError **error)
{
  struct pollfd readable = { fd, POLLIN, 0 };
  gchar answer[512] = "";
  siginfo_t info;
  pid_t pid;

  if (TEMP_FAILURE_RETRY (poll (&readable, 1, ANSWER_TIMEOUT_MS)) <= 0 ||
      read (fd, answer, sizeof answer - 1) <= 0)
    g_strlcpy (answer, "It gave no answer.", sizeof answer);
  if (!g_str_has_prefix (answer, LVDS_GUARD_READY)) {
    g_set_error (
        error, G_IO_ERROR, G_IO_ERROR_FAILED, "%s: %s", program, answer);
    return FALSE;
  }

  pid = (pid_t) g_ascii_strtoll (answer + strlen (LVDS_GUARD_READY), NULL, 10);
  if (waitid (P_PID, pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0)
    self->child = pid;
  return TRUE;
}

static gboolean
start (LvdsGuard *self, GError **error)
{
  g_autofree gchar *program = find_program ();
  Spawn spawn = { { program } };
  gboolean started;
  gint answer[2], code;

  if (pipe2 (answer, O_CLOEXEC) != 0)
    return fail (error, errno, "No pipe");
  answer[1] = move_up (answer[1]);

  posix_spawn_file_actions_init (&spawn.actions);
  posix_spawn_file_actions_adddup2 (
      &spawn.actions, self->receiver, LVDS_GUARD_SOCKET_FD);
  posix_spawn_file_actions_adddup2 (
      &spawn.actions, answer[1], LVDS_GUARD_ANSWER_FD);
  posix_spawn_file_actions_adddup2 (
      &spawn.actions, self->brief_fd, LVDS_GUARD_BRIEF_FD);
  code = spawn_orphan (&spawn);
  posix_spawn_file_actions_destroy (&spawn.actions);
  close (answer[1]);

  started = code ? fail (error, code, program)
                 : read_answer (self, answer[0], program, error);
  close (answer[0]);
  return started;
}

static gboolean
open_channels (LvdsGuard *self, GError **error)
{
  struct flock lock = { .l_type = F_WRLCK };
  gpointer memory;
  gint ends[2];

  if (socketpair (AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
    return fail (error, errno, "No socket");
  self->sender = ends[0];
  self->receiver = move_up (ends[1]);

  self->brief_fd = move_up (memfd_create ("lvds-power-guard", MFD_CLOEXEC));
  if (self->brief_fd < 0 ||
      ftruncate (self->brief_fd, sizeof *self->brief) != 0 ||
      fcntl (self->brief_fd, F_SETLK, &lock) != 0)
    return fail (error, errno, "No shared memory");
  memory = mmap (NULL, sizeof *self->brief, PROT_READ | PROT_WRITE, MAP_SHARED,
      self->brief_fd, 0);
  if (memory == MAP_FAILED)
    return fail (error, errno, "No shared memory");
  self->brief = memory;
  return TRUE;
}

static gboolean
describe_controls (LvdsGuard *self, LvdsControls *controls, GError **error)
{
  LvdsGuardBrief *brief = self->brief;

  for (guint i = 0; i < LVDS_N_LINES; i++) {
    LvdsLine *line = *lvds_controls_line (controls, i);
    gint fd = line ? line->klass->share (line, &brief->lines[i], error) : 0;

    if (fd < 0)
      return FALSE;
    if (line)
      self->fds[self->n_fds++] = fd;
  }
  if (controls->dimmer) {
    brief->dimmer = controls->dimmer->recipe;
    brief->dimmer_on_panel = controls->dimmer->on_panel;
    brief->dimmer_rests_low = controls->dimmer->rests_low;
  }
  return TRUE;
}

LvdsGuard *
lvds_guard_new (LvdsControls *controls, LvdsStateFile *file,
    const LvdsPowerTiming *timing, const LvdsSupply *supply,
    gboolean hands_back, GError **error)
{
  static const LvdsSignalHandle no_signal = { 0 };
  LvdsGuard *self = g_new0 (LvdsGuard, 1);

  self->brief_fd = self->sender = self->receiver = -1;
  if (open_channels (self, error) &&
      describe_controls (self, controls, error)) {
    g_strlcpy (
        self->brief->version, PACKAGE_VERSION, sizeof self->brief->version);
    self->brief->timing = *timing;
    self->brief->supply = *supply;
    self->brief->hands_back = hands_back;
    self->n_state_fds = lvds_state_file_get_fds (file, self->fds + self->n_fds);
    self->n_fds += self->n_state_fds;
    if (lvds_guard_set_signal (self, &no_signal, error) && start (self, error))
      return self;
  }
  lvds_guard_free (self);
  return NULL;
}

/* Read with no room for them, a message's descriptors are closed. */
static void
drop_oldest_parcel (LvdsGuard *self)
{
  gchar byte;

  if (self->has_parcel)
    recv (self->receiver, &byte, 1, MSG_DONTWAIT);
}

void
lvds_guard_free (LvdsGuard *self)
{
  const gint fds[] = { self->sender, self->receiver, self->brief_fd };

  if (self->brief) {
    lvds_guard_set_status (self, LVDS_PANEL_OFF);
    munmap (self->brief, sizeof *self->brief);
  }
  drop_oldest_parcel (self);
  for (guint i = 0; i < G_N_ELEMENTS (fds); i++) {
    if (fds[i] >= 0)
      close (fds[i]);
  }
  if (self->child)
    TEMP_FAILURE_RETRY (waitpid (self->child, NULL, 0));
  g_free (self);
}

LvdsProgress *
lvds_guard_get_progress (LvdsGuard *self)
{
  return &self->brief->progress;
}

void
lvds_guard_set_status (LvdsGuard *self, LvdsPanelStatus status)
{
  g_atomic_int_set (&self->brief->status, status);
}

gboolean
lvds_guard_set_signal (
    LvdsGuard *self, const LvdsSignalHandle *signal, GError **error)
{
  LvdsGuardParcel parcel = { self->n_state_fds, *signal };
  gsize size = (self->n_fds + signal->n_fds) * sizeof (gint);
  union
  {
    struct cmsghdr header;
    gchar bytes[CMSG_SPACE (sizeof self->fds)];
  } rights = { .bytes = "" };
  struct iovec data = { &parcel, sizeof parcel };
  struct msghdr message = { .msg_iov = &data,
    .msg_iovlen = 1,
    .msg_control = &rights,
    .msg_controllen = CMSG_SPACE (size) };

  memcpy (self->fds + self->n_fds, signal->fds, signal->n_fds * sizeof (gint));
  rights.header.cmsg_len = CMSG_LEN (size);
  rights.header.cmsg_level = SOL_SOCKET;
  rights.header.cmsg_type = SCM_RIGHTS;
  memcpy (rights.bytes + CMSG_LEN (0), self->fds, size);

  /* The new parcel goes in first, so that there is always one. */
  if (sendmsg (self->sender, &message, MSG_DONTWAIT | MSG_NOSIGNAL) < 0)
    return fail (error, errno, "The devices cannot be passed to it");
  drop_oldest_parcel (self);
  self->has_parcel = TRUE;
  return TRUE;
}
