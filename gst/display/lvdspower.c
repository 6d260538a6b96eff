/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the sequencer to a panel's controls, its output and its state file. */
#include "gst/display/lvdspower.h"

#include "ext/control/lvdsguard.h"
#include "ext/lvdssysfs.h"
#include "gst/power/lvdsbacklight.h"

GST_DEBUG_CATEGORY_STATIC (lvds_power_debug);
#define GST_CAT_DEFAULT lvds_power_debug

struct _LvdsPower
{
  GRecMutex output_lock; /* for the backlight's thread, which reports too */
  LvdsOutput *output;
  const LvdsLink *link;
  LvdsPowerClock clock;
  LvdsControls controls;
  gboolean simulated; /* the output stands in for a supply and a backlight */
  gboolean timed; /* a supply or a backlight is ours */
  LvdsPowerTiming timing;
  GError *timing_warning; /* for the first use */
  LvdsSupply supply;
  LvdsSequencer *sequencer;
  LvdsGuard *guard; /* from the first use, if the controls are guarded */
  LvdsBacklight *backlight; /* NULL if none is ours */
  LvdsStateFile *file; /* NULL if there is no device to lock */
  LvdsPowerState state; /* as last read or written */

  gboolean in_charge; /* the sequencer knows how the panel is */
  gboolean found_up; /* with a signal to restore, and its supply */
  gboolean found_pins[LVDS_N_SELECT_PINS];
  gboolean output_is_idle; /* it holds no frame, prepared or shown */
  gboolean restoring; /* power up to the picture and light found at the start */
  gboolean silent[LVDS_N_STEPS]; /* the step is not to be reported */
};

static gint64
now_ns (LvdsPower *self)
{
  return self->clock.now_ns (self->clock.data);
}

static void
warn (gpointer data, GError *error)
{
  LvdsPower *self = data;

  g_rec_mutex_lock (&self->output_lock);
  self->output->reporter.warning (self->output->reporter.data, error);
  g_rec_mutex_unlock (&self->output_lock);
}

/* Differs between signals that a panel can tell apart. */
static guint64
identify_link (const LvdsLink *link)
{
  const LvdsMode *mode = &link->mode;
  const guint64 figures[] = { mode->width, mode->height, mode->ports,
    mode->clock_hz, mode->h_total, mode->v_total, link->mapping };
  guint64 id = 0;

  for (guint i = 0; i < G_N_ELEMENTS (figures); i++)
    id = id * 1000003 + figures[i];
  return id;
}

static void
write_state (LvdsPower *self, LvdsPanelStatus status)
{
  GError *error = NULL;

  self->state = (LvdsPowerState){ status,
    lvds_sequencer_get_off_ns (self->sequencer), identify_link (self->link) };
  if (self->guard)
    lvds_guard_set_status (self->guard, status);
  if (self->file && self->timed &&
      !lvds_state_file_write (self->file, &self->state, now_ns (self), &error))
    warn (self, error);
}

static void
stop_guard (LvdsPower *self)
{
  lvds_sequencer_publish_to (self->sequencer, NULL);
  g_clear_pointer (&self->guard, lvds_guard_free);
}

/* Takes error. */
static void
do_without_guard (LvdsPower *self, GError *error)
{
  stop_guard (self);
  self->controls.guarded = FALSE;
  g_prefix_error (&error,
      "There is no power guard, so the panel stays on if this program dies. ");
  lvds_append_to_error (
      &error, "Check the installation, or set power-guard=false.");
  warn (self, error);
}

/* A kernel that drives the panel lights it again at whatever level it has. */
static gboolean
hands_back_dimmer (LvdsPower *self)
{
  const LvdsDimmer *dimmer = self->controls.dimmer;

  return dimmer && dimmer->klass->hand_back && !self->controls.supply &&
      !self->output->write_only;
}

static void
start_guard (LvdsPower *self)
{
  GError *error = NULL;

  self->guard = lvds_guard_new (&self->controls, self->file, &self->timing,
      &self->supply, hands_back_dimmer (self), &error);
  if (!self->guard) {
    do_without_guard (self, error);
    return;
  }
  GST_INFO ("the power guard is running");
  lvds_sequencer_publish_to (
      self->sequencer, lvds_guard_get_progress (self->guard));
}

/* Gives the guard the signal as it is now. Where it is about to end, takes back
 * a device that has to be closed for that. */
static void
share_signal (LvdsPower *self, gboolean ending)
{
  LvdsSignalHandle signal;
  GError *error = NULL;

  if (!self->guard)
    return;
  signal = lvds_output_get_signal_handle (self->output);
  if (ending && !signal.end.request)
    signal.n_fds = 0;
  if (!lvds_guard_set_signal (self->guard, &signal, &error))
    do_without_guard (self, error);
}

static gboolean
signal_off (LvdsPower *self, GError **error)
{
  share_signal (self, TRUE);
  self->output_is_idle = TRUE;
  return lvds_output_signal_off (self->output, error);
}

/* The pins are low while the panel is off, so as not to feed it. */
static gboolean
set_pins (LvdsPower *self, gboolean up, GError **error)
{
  gboolean done = TRUE;

  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++) {
    const LvdsSelectPin *pin = &self->controls.pins[i];
    gboolean high = self->restoring ? self->found_pins[i] : pin->high;

    done &= lvds_line_set (pin->line, up && high, done ? error : NULL);
  }
  return done;
}

static gboolean
rest_dimmer (LvdsPower *self, GError **error)
{
  return !self->backlight || lvds_backlight_rest (self->backlight, error);
}

static gboolean
clear_inputs (LvdsPower *self, GError **error)
{
  gboolean done = set_pins (self, FALSE, error);

  return rest_dimmer (self, done ? error : NULL) && done;
}

static gboolean
found_pins_fit (LvdsPower *self)
{
  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++) {
    const LvdsSelectPin *pin = &self->controls.pins[i];

    if (pin->line && self->found_pins[i] != pin->high)
      return FALSE;
  }
  return TRUE;
}

/* All that can be done before the supply rises. Driving the supply line low
 * makes it an output, which can be slow, and shows that it can be driven. */
static gboolean
get_ready (LvdsPower *self, GError **error)
{
  gboolean shone;

  return (!self->backlight ||
             lvds_backlight_off (self->backlight, &shone, error)) &&
      lvds_line_set (self->controls.signal, FALSE, error) &&
      lvds_line_set (self->controls.supply, FALSE, error) &&
      rest_dimmer (self, error) && set_pins (self, TRUE, error);
}

static gboolean
switch_backlight (LvdsPower *self, LvdsStep step, GError **error)
{
  gboolean switched = TRUE;
  gboolean done;

  if (!self->backlight)
    return TRUE;
  if (step == LVDS_STEP_BACKLIGHT_OFF) {
    done = lvds_backlight_off (self->backlight, &switched, error);
    self->silent[step] = !switched;
  } else {
    /* A backlight that follows the level reports for itself. */
    self->silent[step] = !self->restoring;
    done = self->restoring ? lvds_backlight_put_back (self->backlight, error)
                           : lvds_backlight_on (self->backlight, error);
  }
  return done;
}

static gboolean
start_signal (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  return lvds_line_set (self->controls.signal, TRUE, error) &&
      (self->restoring
              ? lvds_output_restore (self->output, error)
              : lvds_output_present (self->output, cancellable, error));
}

static gboolean
end_signal (LvdsPower *self, GError **error)
{
  gboolean ended = signal_off (self, error);

  return lvds_line_set (self->controls.signal, FALSE, ended ? error : NULL) &&
      ended;
}

static gboolean
await_first_frame (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  if (self->backlight && !lvds_backlight_wake (self->backlight, error))
    return FALSE;
  if (self->restoring)
    return TRUE;
  if (!lvds_output_drain (self->output, cancellable, error))
    return FALSE;

  /* With its line wired, a transmitter does not wait for data. */
  if (!self->controls.signal) {
    lvds_sequencer_correct_signal_start (
        self->sequencer, self->output->signal_start_us * 1000);
  }
  return TRUE;
}

static gboolean
do_step (
    gpointer data, LvdsStep step, GCancellable *cancellable, GError **error)
{
  LvdsPower *self = data;

  switch (step) {
    case LVDS_STEP_PINS_SET:
      return get_ready (self, error);
    case LVDS_STEP_SUPPLY_ON:
    case LVDS_STEP_SUPPLY_OFF:
      return lvds_line_set (
          self->controls.supply, step == LVDS_STEP_SUPPLY_ON, error);
    case LVDS_STEP_SIGNAL_ON:
      return start_signal (self, cancellable, error);
    case LVDS_STEP_FIRST_FRAME:
      return await_first_frame (self, cancellable, error);
    case LVDS_STEP_BACKLIGHT_ON:
    case LVDS_STEP_BACKLIGHT_OFF:
      return switch_backlight (self, step, error);
    case LVDS_STEP_SIGNAL_OFF:
      return end_signal (self, error);
    case LVDS_STEP_PINS_CLEARED:
      return clear_inputs (self, error);
  }
  g_return_val_if_reached (FALSE);
}

static void
post_step (gpointer data, LvdsStep step, gint64 time_ns)
{
  LvdsPower *self = data;
  LvdsOutput *output;

  g_rec_mutex_lock (&self->output_lock);
  output = self->output;
  output->reporter.message (output->reporter.data,
      gst_structure_new ("lvds-power", "step", G_TYPE_STRING,
          lvds_step_name (step), "time", GST_TYPE_CLOCK_TIME,
          (GstClockTime) time_ns, NULL));
  if (self->simulated)
    output->klass->watch_power (output, step, time_ns);
  g_rec_mutex_unlock (&self->output_lock);
}

static void
post_step_unless_silent (gpointer data, LvdsStep step, gint64 time_ns)
{
  if (!((LvdsPower *) data)->silent[step])
    post_step (data, step, time_ns);
}

static gboolean
open_state_file (LvdsPower *self, GError **error)
{
  const LvdsControls *controls = &self->controls;
  const LvdsOutput *output = self->output;
  LvdsStateDevice devices[LVDS_MAX_STATE_FDS / 2];
  const GError *fault;
  guint n = 0;

  if (lvds_output_signal_life (self->output) != LVDS_SIGNAL_RECORDED) {
    for (; output->identities[n]; n++)
      devices[n] = (LvdsStateDevice){ output->identities[n], output->nodes[n] };
  }
  if (controls->supply)
    devices[n++] =
        (LvdsStateDevice){ controls->supply->name, controls->supply->node };
  if (controls->enable)
    devices[n++] =
        (LvdsStateDevice){ controls->enable->name, controls->enable->node };
  if (controls->dimmer)
    devices[n++] =
        (LvdsStateDevice){ controls->dimmer->name, controls->dimmer->node };
  if (n == 0)
    return TRUE;

  self->file = lvds_state_file_open (devices, n, error);
  if (!self->file)
    return FALSE;
  fault = lvds_state_file_get_fault (self->file);
  if (self->timed && fault)
    warn (self, g_error_copy (fault));
  if (self->timed)
    self->state = lvds_state_file_read (self->file, now_ns (self));
  return TRUE;
}

static void
log_controls (LvdsPower *self)
{
  const LvdsControls *controls = &self->controls;
  const gchar *absent = self->simulated ? "simulated" : "none";

  GST_INFO ("supply: %s; backlight enable: %s; dimmer: %s",
      controls->supply ? controls->supply->name : absent,
      controls->enable ? controls->enable->name : absent,
      controls->dimmer ? controls->dimmer->name : absent);
  if (!self->simulated && !controls->supply) {
    GST_INFO ("no power-gpio, so the kernel or the board owns the supply: %s",
        self->timed ? "sequencing the signal and the backlight"
                    : "switching only the signal, with no waits");
  }
}

/* The kernel keeps its own panel's intervals around a backlight of its own. */
static void
complete_timing (LvdsPower *self, const LvdsPanel *panel)
{
  const LvdsControls *controls = &self->controls;
  g_autofree gchar *text = NULL;

  if (controls->supply || controls->enable ||
      (controls->dimmer && !controls->dimmer->is_kernels))
    text = lvds_power_timing_complete (&self->timing, controls->supply != NULL);
  if (text) {
    self->timing_warning = g_error_new (LVDS_PANEL_ERROR,
        LVDS_PANEL_ERROR_SETTINGS, "%s: %s", panel->model, text);
  }
}

LvdsPower *
lvds_power_new (const LvdsPanel *panel, const LvdsLink *link,
    LvdsOutput *output, LvdsControls *controls, const LvdsPowerClock *clock,
    GError **error)
{
  LvdsPower *self = g_new0 (LvdsPower, 1);
  const LvdsPowerListener steps = { post_step_unless_silent, warn, self };
  const LvdsPowerListener light = { post_step, warn, self };
  gboolean no_pins = !controls->pins[0].line && !controls->pins[1].line;

  LVDS_DEBUG_CATEGORY_INIT (lvds_power_debug, "lvdspower", "Panel power");
  g_rec_mutex_init (&self->output_lock);
  self->output = output;
  self->link = link;
  self->clock = *clock;
  self->controls = *controls;
  *controls = (LvdsControls){ 0 };
  self->simulated = output->klass->watch_power != NULL;
  self->timed = self->simulated || lvds_controls_need_waits (&self->controls);
  log_controls (self);

  self->timing = panel->power;
  self->supply = panel->supply;
  complete_timing (self, panel);
  self->sequencer = lvds_sequencer_new (self->timed ? &self->timing : NULL,
      self->simulated || self->controls.supply ? &self->supply : NULL, clock,
      do_step, &steps);
  if (!open_state_file (self, error)) {
    lvds_power_free (self);
    return NULL;
  }
  lvds_sequencer_set_off_ns (self->sequencer, self->state.off_ns);

  if (self->simulated || self->controls.enable || self->controls.dimmer)
    self->backlight = lvds_backlight_new (&self->controls, clock, &light);
  self->silent[LVDS_STEP_PINS_SET] = no_pins;
  self->silent[LVDS_STEP_PINS_CLEARED] = no_pins;
  self->silent[LVDS_STEP_BACKLIGHT_ON] = !self->backlight;
  self->silent[LVDS_STEP_BACKLIGHT_OFF] = !self->backlight;
  return self;
}

void
lvds_power_free (LvdsPower *self)
{
  LvdsDimmer *dimmer = self->controls.dimmer;

  g_clear_pointer (&self->backlight, lvds_backlight_free);

  if (hands_back_dimmer (self) && self->in_charge &&
      lvds_sequencer_is_off (self->sequencer))
    dimmer->klass->hand_back (dimmer);
  stop_guard (self);

  /* Release the lines first, for whoever takes the lock next. */
  lvds_controls_clear (&self->controls);
  g_clear_pointer (&self->file, lvds_state_file_free);
  lvds_sequencer_free (self->sequencer);
  g_clear_error (&self->timing_warning);
  g_rec_mutex_clear (&self->output_lock);
  g_free (self);
}

void
lvds_power_set_output (
    LvdsPower *self, LvdsOutput *output, const LvdsLink *link)
{
  if (output == self->output)
    return;
  g_rec_mutex_lock (&self->output_lock);
  self->output = output;
  g_rec_mutex_unlock (&self->output_lock);
  self->link = link;
  self->output_is_idle = FALSE;
}

/* Whether a signal was on before ours, and whether ours can follow it with no
 * break. Where the transmitter cannot be asked, the state file has to tell. */
static gboolean
find_signal (LvdsPower *self, gboolean *same_mode)
{
  const LvdsOutput *output = self->output;

  *same_mode = output->write_only
      ? self->state.link_id == identify_link (self->link)
      : output->keeps_found_signal;
  if (self->controls.signal && !lvds_line_is_active (self->controls.signal))
    return FALSE;
  return output->write_only ? self->state.status == LVDS_PANEL_LEFT_ON
                            : output->found_signal_on;
}

/* Looks at the panel, and tells the sequencer where it stands. */
static void
take_charge (LvdsPower *self)
{
  gboolean same_mode;
  gboolean signal_on = find_signal (self, &same_mode);
  gboolean supply_on = lvds_line_is_active (self->controls.supply);
  gboolean up = signal_on && (supply_on || !self->controls.supply);
  gboolean off =
      !signal_on && !supply_on && self->state.status == LVDS_PANEL_OFF;
  gboolean lit =
      !self->backlight || lvds_backlight_remember (self->backlight, up);

  self->in_charge = TRUE;
  self->found_up = up && !self->output->write_only;
  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++)
    self->found_pins[i] = lvds_line_is_active (self->controls.pins[i].line);
  if (self->simulated) {
    self->output->klass->assume_power (
        self->output, !off, lvds_sequencer_get_off_ns (self->sequencer));
  }

  if (!self->timed || off) {
    GST_INFO ("found the signal %s", signal_on ? "on" : "off");
  } else if (up && same_mode && found_pins_fit (self) &&
      self->state.status != LVDS_PANEL_IN_USE) {
    GST_INFO ("taking over a panel that is up, and %s", lit ? "lit" : "dark");
    lvds_sequencer_assume_running (self->sequencer, lit);
  } else {
    GST_INFO ("powering down first: signal %d, same mode %d, supply %d, "
              "unclean exit %d",
        signal_on, same_mode, supply_on,
        self->state.status == LVDS_PANEL_IN_USE);
    lvds_sequencer_assume_unknown (self->sequencer);
  }
}

/* Comes before anything is switched, so that a crash is always noticed. */
static void
begin_use (LvdsPower *self)
{
  if (self->timing_warning)
    warn (self, g_steal_pointer (&self->timing_warning));
  if (!self->in_charge)
    take_charge (self);
  if (self->controls.guarded && !self->guard)
    start_guard (self);
  share_signal (self, FALSE);
  if (self->guard)
    lvds_guard_set_status (self->guard, LVDS_PANEL_IN_USE);
  if (self->state.status != LVDS_PANEL_IN_USE)
    write_state (self, LVDS_PANEL_IN_USE);
}

gboolean
lvds_power_settle (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  gboolean settled;

  begin_use (self);
  settled = lvds_sequencer_settle (self->sequencer, cancellable, error);
  self->output_is_idle = FALSE;
  return settled;
}

gboolean
lvds_power_up (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  begin_use (self);
  if (lvds_sequencer_has_signal (self->sequencer) &&
      !lvds_output_present (self->output, cancellable, error))
    return FALSE;
  return lvds_sequencer_up (self->sequencer, cancellable, error);
}

gboolean
lvds_power_is_lit (LvdsPower *self)
{
  return self->in_charge && lvds_sequencer_is_lit (self->sequencer);
}

void
lvds_power_down (LvdsPower *self)
{
  GError *error = NULL;

  begin_use (self);
  lvds_sequencer_down (self->sequencer);
  if (lvds_sequencer_is_off (self->sequencer))
    write_state (self, LVDS_PANEL_OFF);

  /* A frame may have been prepared for a signal that never started. */
  if (!self->output_is_idle && !signal_off (self, &error))
    warn (self, error);
  share_signal (self, TRUE);

  if (self->output->signal_is_taken && self->controls.supply &&
      !self->controls.signal) {
    warn (self,
        g_error_new (G_IO_ERROR, G_IO_ERROR_BUSY,
            "Another program has the display, so its signal reaches the panel "
            "while the supply is off. Stop that program, and wire the "
            "transmitter's enable to signal-gpio."));
  }
}

void
lvds_power_rescue (LvdsPower *self)
{
  if (self->state.status == LVDS_PANEL_IN_USE)
    lvds_power_down (self);
}

void
lvds_power_leave_on (LvdsPower *self)
{
  /* If the signal ends with the process, an exit now is still unclean. */
  if (lvds_power_is_lit (self) &&
      lvds_output_signal_life (self->output) != LVDS_SIGNAL_ENDS_AT_CLOSE) {
    share_signal (self, FALSE);
    write_state (self, LVDS_PANEL_LEFT_ON);
  }
}

static gboolean
bring_back (LvdsPower *self, GError **error)
{
  LvdsSequencer *sequencer = self->sequencer;

  /* Nothing of ours has to be kept in step with the signal. */
  if (!self->timed)
    return lvds_output_restore (self->output, error);

  if (!self->output->keeps_found_signal || !found_pins_fit (self) ||
      !lvds_sequencer_has_signal (sequencer)) {
    lvds_sequencer_down (sequencer);
    return lvds_sequencer_up (sequencer, NULL, error);
  }

  if (!lvds_output_restore (self->output, error))
    return FALSE;
  if (!lvds_sequencer_is_lit (sequencer))
    return lvds_sequencer_up (sequencer, NULL, error);
  return !self->backlight || lvds_backlight_put_back (self->backlight, error);
}

gboolean
lvds_power_restore (LvdsPower *self, GError **error)
{
  gboolean done;

  begin_use (self);
  if (!self->found_up)
    return FALSE;

  self->restoring = TRUE;
  done = bring_back (self, error);
  self->restoring = FALSE;
  if (!done)
    return FALSE;

  write_state (self, LVDS_PANEL_LEFT_ON);
  self->in_charge = FALSE;
  return TRUE;
}

void
lvds_power_set_backlight (LvdsPower *self, gdouble level, gboolean enabled)
{
  if (self->backlight)
    lvds_backlight_set (self->backlight, level, enabled);
}

gint64
lvds_power_get_simulated_off_ns (LvdsPower *self)
{
  return self->simulated && !self->file
      ? lvds_sequencer_get_off_ns (self->sequencer)
      : 0;
}

void
lvds_power_set_simulated_off_ns (LvdsPower *self, gint64 off_ns)
{
  if (self->simulated && !self->file)
    lvds_sequencer_set_off_ns (self->sequencer, off_ns);
}
