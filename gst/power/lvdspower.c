/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the sequencer to a panel's wiring, its transmitter and its record. */
#include "gst/power/lvdspower.h"

#include "gst/power/lvdsbacklight.h"
#include "gst/power/lvdspowerrecord.h"

struct _LvdsPower
{
  LvdsPowerFuncs funcs;
  gpointer data;
  LvdsPowerClock clock;
  LvdsWiring wiring;
  gboolean timed; /* a supply or a backlight is ours */
  LvdsSequencer *sequencer;
  LvdsBacklight *backlight; /* NULL if none is ours */
  LvdsPowerRecord *record; /* NULL if there is no device to lock */
  LvdsPowerNote note; /* as last read or written */

  gboolean in_charge; /* the sequencer knows how the panel is */
  gboolean found_up; /* with a signal to restore, and its supply */
  gboolean found_pins[LVDS_N_SELECT_PINS];
  gboolean restoring; /* the steps up lead to what was found */
  gboolean silent[LVDS_N_STEPS]; /* the step switched nothing */
};

static gint64
now_ns (LvdsPower *self)
{
  return self->clock.now_ns (self->clock.data);
}

static void
write_note (LvdsPower *self, LvdsPanelState state)
{
  GError *error = NULL;

  self->note = (LvdsPowerNote){ state, lvds_power_get_off_ns (self),
    self->funcs.describe (self->data).link_id };
  if (self->record && self->timed &&
      !lvds_power_record_write (
          self->record, &self->note, now_ns (self), &error))
    self->funcs.warning (self->data, error);
}

static gboolean
set_line (LvdsLine *line, gboolean active, GError **error)
{
  return !line || line->klass->set (line, active, error);
}

static gboolean
is_active (LvdsLine *line)
{
  return line && line->klass->is_active (line);
}

/* They are low while the panel is off, so as not to feed it through a pin. */
static gboolean
set_pins (LvdsPower *self, gboolean up, GError **error)
{
  gboolean done = TRUE;

  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++) {
    const LvdsSelectPin *pin = &self->wiring.pins[i];
    gboolean high = self->restoring ? self->found_pins[i] : pin->high;

    done &= set_line (pin->line, up && high, done ? error : NULL);
  }
  return done;
}

static gboolean
found_pins_fit (LvdsPower *self)
{
  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++) {
    const LvdsSelectPin *pin = &self->wiring.pins[i];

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
      set_line (self->wiring.signal, FALSE, error) &&
      set_line (self->wiring.supply, FALSE, error) &&
      set_pins (self, TRUE, error);
}

static gboolean
switch_backlight (LvdsPower *self, LvdsStep step, GError **error)
{
  gboolean switched = TRUE;
  gboolean done;

  if (!self->backlight)
    return TRUE;
  if (step == LVDS_STEP_BACKLIGHT_OFF)
    done = lvds_backlight_off (self->backlight, &switched, error);
  else if (self->restoring)
    done = lvds_backlight_put_back (self->backlight, error);
  else
    done = lvds_backlight_on (self->backlight, &switched, error);
  self->silent[step] = !switched;
  return done;
}

static gboolean
start_signal (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  return set_line (self->wiring.signal, TRUE, error) &&
      (self->restoring ? self->funcs.restore (self->data, error)
                       : self->funcs.present (self->data, cancellable, error));
}

static gboolean
end_signal (LvdsPower *self, GError **error)
{
  gboolean ended = self->funcs.signal_off (self->data, error);

  return set_line (self->wiring.signal, FALSE, ended ? error : NULL) && ended;
}

static gboolean
await_first_frame (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  if (self->backlight && !lvds_backlight_wake (self->backlight, error))
    return FALSE;
  if (self->restoring)
    return TRUE;
  if (!self->funcs.drain (self->data, cancellable, error))
    return FALSE;

  /* With its line wired, a transmitter does not wait for data. */
  if (!self->wiring.signal) {
    lvds_sequencer_correct_signal_start (
        self->sequencer, self->funcs.describe (self->data).start_ns);
  }
  return TRUE;
}

static gboolean
do_step (
    LvdsPower *self, LvdsStep step, GCancellable *cancellable, GError **error)
{
  switch (step) {
    case LVDS_STEP_PINS_SET:
      return get_ready (self, error);
    case LVDS_STEP_SUPPLY_ON:
    case LVDS_STEP_SUPPLY_OFF:
      return set_line (self->wiring.supply, step == LVDS_STEP_SUPPLY_ON, error);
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
      return set_pins (self, FALSE, error);
  }
  g_return_val_if_reached (FALSE);
}

static gboolean
on_act (gpointer data, LvdsStep step, GCancellable *cancellable, GError **error)
{
  LvdsPower *self = data;

  if (!do_step (self, step, cancellable, error))
    return FALSE;
  if (self->funcs.watch)
    self->funcs.watch (self->data, step);
  return TRUE;
}

static void
on_done (gpointer data, LvdsStep step, gint64 time_ns)
{
  LvdsPower *self = data;

  if (!self->silent[step])
    self->funcs.done (self->data, step, time_ns);
}

static void
on_switched (gpointer data, gboolean on)
{
  LvdsPower *self = data;

  self->funcs.done (self->data,
      on ? LVDS_STEP_BACKLIGHT_ON : LVDS_STEP_BACKLIGHT_OFF, now_ns (self));
}

static void
on_warning (gpointer data, GError *error)
{
  LvdsPower *self = data;

  self->funcs.warning (self->data, error);
}

static gboolean
open_record (LvdsPower *self, gchar *const *transmitters, GError **error)
{
  const LvdsWiring *wiring = &self->wiring;
  g_autoptr (GPtrArray) devices = g_ptr_array_new ();
  const GError *fault;

  for (; transmitters && *transmitters; transmitters++)
    g_ptr_array_add (devices, *transmitters);
  if (wiring->supply)
    g_ptr_array_add (devices, wiring->supply->name);
  if (wiring->enable)
    g_ptr_array_add (devices, wiring->enable->name);
  if (wiring->dimmer)
    g_ptr_array_add (devices, wiring->dimmer->name);
  if (devices->len == 0)
    return TRUE;

  g_ptr_array_add (devices, NULL);
  self->record =
      lvds_power_record_open ((const gchar *const *) devices->pdata, error);
  if (!self->record)
    return FALSE;
  fault = lvds_power_record_get_fault (self->record);
  if (self->timed && fault)
    on_warning (self, g_error_copy (fault));
  if (self->timed)
    self->note = lvds_power_record_read (self->record, now_ns (self));
  return TRUE;
}

LvdsPower *
lvds_power_new (const LvdsPowerSetup *setup, LvdsWiring *wiring, GError **error)
{
  static const LvdsSequencerFuncs sequencer_funcs = { on_act, on_done,
    on_warning };
  static const LvdsBacklightFuncs backlight_funcs = { on_switched, on_warning };
  LvdsPower *self = g_new0 (LvdsPower, 1);
  gboolean no_pins = !wiring->pins[0].line && !wiring->pins[1].line;

  self->funcs = *setup->funcs;
  self->data = setup->data;
  self->clock = *setup->clock;
  self->wiring = *wiring;
  *wiring = (LvdsWiring){ 0 };
  self->timed = setup->simulated || lvds_wiring_needs_waits (&self->wiring);
  self->sequencer = lvds_sequencer_new (self->timed ? setup->panel : NULL,
      setup->simulated || self->wiring.supply, setup->clock, &sequencer_funcs,
      self);
  if (!open_record (self, setup->transmitters, error)) {
    lvds_power_free (self);
    return NULL;
  }
  lvds_power_set_off_ns (self, self->note.off_ns);

  if (setup->simulated || self->wiring.enable || self->wiring.dimmer) {
    self->backlight =
        lvds_backlight_new (&self->wiring, &backlight_funcs, self);
  }
  self->silent[LVDS_STEP_PINS_SET] = no_pins;
  self->silent[LVDS_STEP_PINS_CLEARED] = no_pins;
  self->silent[LVDS_STEP_BACKLIGHT_ON] = !self->backlight;
  self->silent[LVDS_STEP_BACKLIGHT_OFF] = !self->backlight;
  return self;
}

void
lvds_power_free (LvdsPower *self)
{
  LvdsDimmer *dimmer = self->wiring.dimmer;

  g_clear_pointer (&self->backlight, lvds_backlight_free);

  /* A kernel that drives the panel lights it again at whatever level it has. */
  if (dimmer && dimmer->klass->hand_back && !self->wiring.supply &&
      self->in_charge && lvds_sequencer_is_off (self->sequencer) &&
      self->funcs.describe (self->data).found != LVDS_FOUND_UNKNOWN)
    dimmer->klass->hand_back (dimmer);

  /* The lines are free by the time that the lock is. */
  lvds_wiring_clear (&self->wiring);
  g_clear_pointer (&self->record, lvds_power_record_free);
  lvds_sequencer_free (self->sequencer);
  g_free (self);
}

/* Where the transmitter cannot be asked, the record has to tell. */
static LvdsFoundSignal
find_signal (LvdsPower *self, const LvdsSignalFacts *facts)
{
  if (self->wiring.signal && !is_active (self->wiring.signal))
    return LVDS_FOUND_NONE;
  if (facts->found != LVDS_FOUND_UNKNOWN)
    return facts->found;
  if (self->note.state != LVDS_PANEL_LEFT_ON)
    return LVDS_FOUND_NONE;
  return self->note.link_id == facts->link_id ? LVDS_FOUND_SAME_MODE
                                              : LVDS_FOUND_OTHER_MODE;
}

/* Looks at the panel, and tells the sequencer where it stands. */
static void
take_charge (LvdsPower *self)
{
  LvdsSignalFacts facts = self->funcs.describe (self->data);
  LvdsFoundSignal signal = find_signal (self, &facts);
  gboolean supply_on = is_active (self->wiring.supply);
  gboolean up =
      signal != LVDS_FOUND_NONE && (supply_on || !self->wiring.supply);
  gboolean lit =
      !self->backlight || lvds_backlight_remember (self->backlight, up);

  self->in_charge = TRUE;
  self->found_up = up && facts.found != LVDS_FOUND_UNKNOWN;
  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++)
    self->found_pins[i] = is_active (self->wiring.pins[i].line);

  if (!self->timed ||
      (signal == LVDS_FOUND_NONE && !supply_on &&
          self->note.state == LVDS_PANEL_OFF))
    return;

  if (up && signal == LVDS_FOUND_SAME_MODE && found_pins_fit (self) &&
      self->note.state != LVDS_PANEL_IN_USE)
    lvds_sequencer_assume_running (self->sequencer, lit);
  else
    lvds_sequencer_assume_unknown (self->sequencer);
  if (self->funcs.found_up)
    self->funcs.found_up (self->data);
}

/* Comes before anything is switched, so that a crash is always noticed. */
static void
begin_use (LvdsPower *self)
{
  if (!self->in_charge)
    take_charge (self);
  if (self->note.state != LVDS_PANEL_IN_USE)
    write_note (self, LVDS_PANEL_IN_USE);
}

gboolean
lvds_power_settle (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  begin_use (self);
  return lvds_sequencer_settle (self->sequencer, cancellable, error);
}

gboolean
lvds_power_up (LvdsPower *self, GCancellable *cancellable, GError **error)
{
  begin_use (self);
  if (lvds_sequencer_has_signal (self->sequencer) &&
      !self->funcs.present (self->data, cancellable, error))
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
  begin_use (self);
  lvds_sequencer_down (self->sequencer);
  if (lvds_sequencer_is_off (self->sequencer))
    write_note (self, LVDS_PANEL_OFF);
}

void
lvds_power_rescue (LvdsPower *self)
{
  if (self->note.state == LVDS_PANEL_IN_USE)
    lvds_power_down (self);
}

void
lvds_power_leave_on (LvdsPower *self)
{
  /* Otherwise a process that ends now does leave the panel in disorder. */
  if (lvds_power_is_lit (self) &&
      self->funcs.describe (self->data).outlives_process)
    write_note (self, LVDS_PANEL_LEFT_ON);
}

static gboolean
bring_back (LvdsPower *self, GError **error)
{
  LvdsSequencer *sequencer = self->sequencer;

  /* Nothing of ours has to be kept in step with the signal. */
  if (!self->timed)
    return self->funcs.restore (self->data, error);

  if (self->funcs.describe (self->data).found != LVDS_FOUND_SAME_MODE ||
      !found_pins_fit (self) || !lvds_sequencer_has_signal (sequencer)) {
    lvds_sequencer_down (sequencer);
    return lvds_sequencer_up (sequencer, NULL, error);
  }

  if (!self->funcs.restore (self->data, error))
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

  write_note (self, LVDS_PANEL_LEFT_ON);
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
lvds_power_get_off_ns (LvdsPower *self)
{
  return lvds_sequencer_get_off_ns (self->sequencer);
}

void
lvds_power_set_off_ns (LvdsPower *self, gint64 off_ns)
{
  lvds_sequencer_set_off_ns (self->sequencer, off_ns);
}
