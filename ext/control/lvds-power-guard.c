/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The power guard: sleeps until its sink has gone, and takes down a panel that
 * was left in use. It starts with every signal blocked, and stays so. */
#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ext/control/lvdsdimmers.h"
#include "ext/control/lvdsgpio.h"
#include "ext/control/lvdsguardbrief.h"
#include "ext/lvdssysfs.h"
#include "gst/power/lvdsbacklight.h"

/* A driver's close may wait for stalled data, and the supply cannot. */
#define CLOSE_WAIT_US (20 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  const LvdsGuardBrief *brief;
  LvdsControls controls;
  LvdsBacklight *backlight;
  LvdsStateFile *file;
  LvdsSignalHandle signal;
  GThread *closer;
  GAsyncQueue *closed;
} Guard;

static void
warn (gpointer unused, GError *error)
{
  fprintf (stderr, "lvds-power-guard: %s\n", error->message);
  g_error_free (error);
}

static void
ignore_step (gpointer unused, LvdsStep step, gint64 time_ns)
{
}

/* The application's descriptors must not stay open for as long as we do. */
static void
close_inherited (void)
{
  g_auto (GStrv) names = lvds_list_folder ("/proc/self/fd", "");

  for (GStrv name = names; *name; name++) {
    gint fd = (gint) g_ascii_strtoll (*name, NULL, 10);

    if (fd > LVDS_GUARD_BRIEF_FD)
      close (fd);
  }

  /* If it had no stderr, a device must not take that number and our words. */
  if (fcntl (STDERR_FILENO, F_GETFD) < 0)
    open ("/dev/null", O_WRONLY);
}

static const LvdsGuardBrief *
map_brief (GError **error)
{
  const LvdsGuardBrief *brief = MAP_FAILED;
  struct stat st;

  if (fstat (LVDS_GUARD_BRIEF_FD, &st) == 0 && st.st_size == sizeof *brief) {
    brief = mmap (
        NULL, sizeof *brief, PROT_READ, MAP_SHARED, LVDS_GUARD_BRIEF_FD, 0);
  }
  if (brief != MAP_FAILED &&
      strncmp (brief->version, PACKAGE_VERSION, sizeof brief->version) == 0)
    return brief;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
      "Only lvdssink " PACKAGE_VERSION " can start this program.");
  return NULL;
}

static gboolean
open_dimmer (Guard *self, GError **error)
{
  const LvdsRecipe *recipe = &self->brief->dimmer;
  LvdsDimmer *dimmer;

  if (recipe->kind == LVDS_DIMMER_CLASS) {
    dimmer = lvds_dimmer_open_class (recipe->name, recipe->inverted, error);
  } else if (recipe->kind == LVDS_DIMMER_PWM) {
    dimmer = lvds_dimmer_open_pwm (recipe->numbers[0], recipe->numbers[1],
        recipe->frequency_hz, recipe->inverted, error);
  } else if (recipe->kind == LVDS_DIMMER_DS1805) {
    dimmer = lvds_dimmer_open_ds1805 (
        recipe->name, recipe->numbers[0], recipe->inverted, error);
  } else {
    return TRUE;
  }
  if (!dimmer)
    return FALSE;

  dimmer->on_panel = self->brief->dimmer_on_panel;
  dimmer->rests_low = self->brief->dimmer_rests_low;
  if (dimmer->klass->hand_back)
    dimmer->klass->remember (dimmer);
  self->controls.dimmer = dimmer;
  return TRUE;
}

/* There are two only if the sink died while it was replacing one. */
static gboolean
receive_parcel (LvdsGuardParcel *parcel, gint fds[LVDS_GUARD_MAX_FDS])
{
  union
  {
    struct cmsghdr header;
    gchar bytes[CMSG_SPACE (LVDS_GUARD_MAX_FDS * sizeof (gint))];
  } rights;
  struct iovec data = { parcel, sizeof *parcel };
  gboolean received = FALSE;
  gsize n_fds = 0;

  for (;;) {
    struct msghdr message = { .msg_iov = &data,
      .msg_iovlen = 1,
      .msg_control = &rights,
      .msg_controllen = sizeof rights };

    if (recvmsg (LVDS_GUARD_SOCKET_FD, &message, MSG_DONTWAIT) <= 0)
      return received;
    received = !(message.msg_flags & MSG_CTRUNC);
    while (n_fds > 0)
      close (fds[--n_fds]);
    if (message.msg_controllen > 0)
      n_fds = (rights.header.cmsg_len - CMSG_LEN (0)) / sizeof (gint);
    memcpy (fds, rights.bytes + CMSG_LEN (0), n_fds * sizeof (gint));
  }
}

static gboolean
take_devices (Guard *self)
{
  gint fds[LVDS_GUARD_MAX_FDS] = { 0 };
  LvdsGuardParcel parcel;
  const gint *next = fds;

  if (!receive_parcel (&parcel, fds))
    return FALSE;
  for (guint i = 0; i < LVDS_N_LINES; i++) {
    if (self->brief->lines[i].kind) {
      *lvds_controls_line (&self->controls, i) =
          lvds_gpio_adopt (&self->brief->lines[i], *next++);
    }
  }
  self->file = lvds_state_file_adopt (next, parcel.n_state_fds);
  self->signal = parcel.signal;
  memcpy (self->signal.fds, next + parcel.n_state_fds,
      parcel.signal.n_fds * sizeof (gint));
  return TRUE;
}

static gint
call_device (Guard *self, LvdsDeviceCall call)
{
  gulong argument =
      _IOC_SIZE (call.request) ? (gulong) &call.argument : call.argument.value;

  return ioctl (self->signal.fds[0], call.request, argument) < 0 ? errno : 0;
}

static gpointer
close_signal (gpointer data)
{
  Guard *self = data;

  while (self->signal.n_fds > 0)
    close (self->signal.fds[--self->signal.n_fds]);
  if (self->closed)
    g_async_queue_push (self->closed, self);
  return NULL;
}

/* A device that has a call for it stays open until the supply is off, as a
 * console would take it back and start the signal again. */
static gboolean
end_signal (Guard *self, GError **error)
{
  gboolean ended = lvds_line_set (self->controls.signal, FALSE, error);
  gint code = 0;

  if (self->signal.end.request) {
    if (self->signal.before_end.request)
      call_device (self, self->signal.before_end);
    code = call_device (self, self->signal.end);
    if (code == EINVAL && self->signal.end_is_optional)
      code = 0;
  } else {
    self->closed = g_async_queue_new ();
    self->closer = g_thread_try_new ("close", close_signal, self, NULL);
    g_async_queue_timeout_pop (self->closed, CLOSE_WAIT_US);
  }
  if (code == EACCES && ended) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
        "The signal cannot be ended, as another program has the display. Stop "
        "it, and wire the transmitter's enable to signal-gpio.");
    return FALSE;
  }
  if (code && ended)
    return lvds_set_device_error (error, code, "The signal", "ended");
  return ended;
}

static gboolean
do_step (
    gpointer data, LvdsStep step, GCancellable *cancellable, GError **error)
{
  Guard *self = data;
  gboolean done = TRUE, shone;

  if (step == LVDS_STEP_BACKLIGHT_OFF)
    return lvds_backlight_off (self->backlight, &shone, error);
  if (step == LVDS_STEP_SIGNAL_OFF)
    return end_signal (self, error);
  if (step == LVDS_STEP_SUPPLY_OFF)
    return lvds_line_set (self->controls.supply, FALSE, error);

  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++) {
    done &=
        lvds_line_set (self->controls.pins[i].line, FALSE, done ? error : NULL);
  }
  return lvds_backlight_rest (self->backlight, done ? error : NULL) && done;
}

static void
power_down (Guard *self)
{
  const LvdsGuardBrief *brief = self->brief;
  const LvdsPowerClock *clock = lvds_power_clock_system ();
  const LvdsPowerListener listener = { ignore_step, warn, self };
  LvdsSequencer *sequencer = lvds_sequencer_new (&brief->timing,
      self->controls.supply ? &brief->supply : NULL, clock, do_step, &listener);
  LvdsPowerState state = { LVDS_PANEL_IN_USE };
  LvdsDimmer *dimmer = self->controls.dimmer;
  GError *error = NULL;

  /* The sink has set it since we read it. */
  if (dimmer && dimmer->rests_low)
    dimmer->klass->remember (dimmer);
  self->backlight = lvds_backlight_new (&self->controls, clock, &listener);
  lvds_sequencer_resume (sequencer, &brief->progress);
  lvds_sequencer_down (sequencer);
  lvds_backlight_free (self->backlight);

  if (lvds_sequencer_is_off (sequencer)) {
    state.status = LVDS_PANEL_OFF;
    if (dimmer && brief->hands_back)
      dimmer->klass->hand_back (dimmer);
  }
  lvds_sequencer_free (sequencer);
  state.off_ns = clock->now_ns (clock->data);
  if (!lvds_state_file_write (self->file, &state, state.off_ns, &error))
    warn (NULL, error);
  fprintf (stderr, "lvds-power-guard: The player has died. The panel is %s.\n",
      state.status == LVDS_PANEL_OFF ? "off" : "not fully off");
}

static void
take_over (Guard *self)
{
  if (self->brief->status == LVDS_PANEL_IN_USE) {
    power_down (self);
  } else {
    for (guint i = 0; i < self->signal.n_keep; i++)
      call_device (self, self->signal.keep[i]);
  }

  if (self->closer)
    g_thread_join (self->closer);
  close_signal (self);
  g_clear_pointer (&self->closed, g_async_queue_unref);
}

int
main (void)
{
  struct flock lock = { .l_type = F_WRLCK };
  g_autoptr (GError) error = NULL;
  Guard self = { 0 };

  close_inherited ();
  self.brief = map_brief (&error);
  if (!self.brief || !open_dimmer (&self, &error)) {
    dprintf (LVDS_GUARD_ANSWER_FD, "%s", error->message);
    return EXIT_FAILURE;
  }

  /* Out of reach of a SIGKILL to the player's process group. */
  setsid ();
  dprintf (LVDS_GUARD_ANSWER_FD, LVDS_GUARD_READY "%d", (gint) getpid ());

  if (TEMP_FAILURE_RETRY (fcntl (LVDS_GUARD_BRIEF_FD, F_SETLKW, &lock)) == 0 &&
      self.brief->status != LVDS_PANEL_OFF && take_devices (&self))
    take_over (&self);

  /* The state file's lock goes last: the next player is waiting for it. */
  lvds_controls_clear (&self.controls);
  g_clear_pointer (&self.file, lvds_state_file_free);
  return EXIT_SUCCESS;
}
