/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Walks a panel up and down through its power steps. */
#include "gst/power/lvdssequencer.h"

#include <math.h>

/* The value of next when no step up is left. */
#define ALL_UP LVDS_STEP_BACKLIGHT_OFF
#define NO_LIMIT G_MAXINT64
#define LONG_AGO (G_MININT64 / 2)
#define HURRY \
  "Lighten the load on the machine, or run the pipeline at a real-time " \
  "priority."

typedef struct
{
  gint64 min_ns;
  gint64 max_ns;
} Interval;

/* A finished step or a warning, queued for the listener. */
typedef struct
{
  LvdsStep step;
  gint64 time_ns;
  GError *warning;
} Event;

struct _LvdsSequencer
{
  LvdsPowerClock clock;
  LvdsStepFunc do_step;
  LvdsPowerListener listener;
  gboolean owns_supply;

  Interval supply_to_signal;
  Interval signal_to_supply_off;
  gint64 frame_to_backlight_ns;
  gint64 backlight_to_signal_off_ns;
  gint64 off_time_ns;

  LvdsStep next; /* on the way up */
  gboolean must_go_down; /* before it may go up */
  /* For each step up: it was tried, and may still be in effect. */
  gboolean maybe_on[ALL_UP];
  gint64 done_ns[LVDS_N_STEPS]; /* when each step last returned */
  gint64 off_ns;
  GArray *events;
  LvdsProgress *progress;
};

const gchar *
lvds_step_name (LvdsStep step)
{
  static const gchar *const names[LVDS_N_STEPS] = { "pins-set", "supply-on",
    "signal-on", "first-frame", "backlight-on", "backlight-off", "signal-off",
    "supply-off", "pins-cleared" };

  return names[step];
}

static gint64
to_ns (gdouble ms, gint64 if_absent)
{
  return isnan (ms) ? if_absent : (gint64) ceil (ms * LVDS_NS_PER_MS);
}

/* The minimum; failing that, the typical figure is one that is known to work.
 */
static gint64
wait_ns (const LvdsRange *ms)
{
  return to_ns (ms->min, to_ns (ms->typ, 0));
}

static Interval
to_interval (const LvdsRange *ms)
{
  return (Interval){ to_ns (ms->min, 0), to_ns (ms->max, NO_LIMIT) };
}

static void
read_entry (LvdsSequencer *self, const LvdsPowerTiming *timing,
    const LvdsSupply *supply)
{
  Interval *start = &self->supply_to_signal;

  *start = to_interval (&timing->supply_to_signal_ms);
  self->signal_to_supply_off = to_interval (&timing->signal_to_supply_off_ms);
  self->frame_to_backlight_ns = wait_ns (&timing->signal_to_backlight_ms);
  self->backlight_to_signal_off_ns =
      wait_ns (&timing->backlight_to_signal_off_ms);
  self->off_time_ns = wait_ns (&timing->off_time_ms);

  /* Datasheets count from a supply that has risen or fallen, and we know only
   * when it was switched. Half the window is kept for starting the signal. */
  if (supply) {
    start->min_ns += MIN (
        to_ns (supply->rise_ms.max, 0), (start->max_ns - start->min_ns) / 2);
    self->off_time_ns += to_ns (supply->fall_ms.max, 0);
  }
}

LvdsSequencer *
lvds_sequencer_new (const LvdsPowerTiming *timing, const LvdsSupply *supply,
    const LvdsPowerClock *clock, LvdsStepFunc do_step,
    const LvdsPowerListener *listener)
{
  LvdsSequencer *self = g_new0 (LvdsSequencer, 1);

  self->clock = *clock;
  self->do_step = do_step;
  self->listener = *listener;
  self->owns_supply = supply != NULL;
  self->supply_to_signal.max_ns = NO_LIMIT;
  self->signal_to_supply_off.max_ns = NO_LIMIT;
  for (guint step = 0; step < LVDS_N_STEPS; step++)
    self->done_ns[step] = LONG_AGO;
  self->events = g_array_new (FALSE, FALSE, sizeof (Event));
  if (timing)
    read_entry (self, timing, supply);
  return self;
}

void
lvds_sequencer_free (LvdsSequencer *self)
{
  g_array_unref (self->events);
  g_free (self);
}

static gint64
now_ns (LvdsSequencer *self)
{
  return self->clock.now_ns (self->clock.data);
}

static gboolean
wait_until (LvdsSequencer *self, gint64 time_ns, GCancellable *cancellable,
    GError **error)
{
  if (now_ns (self) < time_ns)
    self->clock.wait_until (self->clock.data, time_ns, cancellable);
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

/* The guard reads a step's time once its bit is clear, so write that first. */
static void
publish (LvdsSequencer *self)
{
  gint bits = 0;

  if (!self->progress)
    return;
  for (guint step = 0; step < ALL_UP; step++)
    bits |= self->maybe_on[step] << step;
  self->progress->backlight_off_ns = self->done_ns[LVDS_STEP_BACKLIGHT_OFF];
  self->progress->signal_off_ns = self->done_ns[LVDS_STEP_SIGNAL_OFF];
  g_atomic_int_set (&self->progress->maybe_on, bits);
}

void
lvds_sequencer_publish_to (LvdsSequencer *self, LvdsProgress *progress)
{
  self->progress = progress;
  publish (self);
}

void
lvds_sequencer_resume (LvdsSequencer *self, const LvdsProgress *progress)
{
  gint64 now = now_ns (self);

  for (guint step = 0; step < ALL_UP; step++)
    self->maybe_on[step] = progress->maybe_on >> step & 1;
  self->done_ns[LVDS_STEP_BACKLIGHT_OFF] =
      MIN (progress->backlight_off_ns, now);
  self->done_ns[LVDS_STEP_SIGNAL_OFF] = MIN (progress->signal_off_ns, now);
}

/* Takes warning. */
static void
warn_later (LvdsSequencer *self, GError *warning)
{
  Event event = { .warning = warning };

  g_array_append_val (self->events, event);
}

static void
post_events (LvdsSequencer *self)
{
  for (guint i = 0; i < self->events->len; i++) {
    const Event *event = &g_array_index (self->events, Event, i);

    if (event->warning)
      self->listener.warning (self->listener.data, event->warning);
    else
      self->listener.done (self->listener.data, event->step, event->time_ns);
  }
  g_array_set_size (self->events, 0);
}

static gboolean
act (LvdsSequencer *self, LvdsStep step, GCancellable *cancellable,
    GError **error)
{
  gboolean done = self->do_step (self->listener.data, step, cancellable, error);
  Event event = { step, now_ns (self), NULL };

  self->done_ns[step] = event.time_ns;
  if (done)
    g_array_append_val (self->events, event);
  return done;
}

static void
check_maximum (LvdsSequencer *self, const Interval *interval, gint64 taken_ns,
    const gchar *late, const gchar *after, const gchar *remedy)
{
  if (taken_ns <= interval->max_ns)
    return;
  warn_later (self,
      g_error_new (G_IO_ERROR, G_IO_ERROR_TIMED_OUT,
          "The %s %.1f ms after %s, and the panel allows at most %g ms. %s",
          late, (gdouble) taken_ns / LVDS_NS_PER_MS, after,
          (gdouble) interval->max_ns / LVDS_NS_PER_MS, remedy));
}

/* Undoes the step up, if that may have been done. */
static void
step_down (LvdsSequencer *self, LvdsStep step, LvdsStep up)
{
  GError *error = NULL;

  if (!self->maybe_on[up])
    return;
  if (act (self, step, NULL, &error))
    self->maybe_on[up] = FALSE;
  else
    warn_later (self, error);
  publish (self);
}

/* The time-limited part of the power-down. */
static void
end_signal_and_supply (LvdsSequencer *self)
{
  const Interval *interval = &self->signal_to_supply_off;
  gboolean had_signal = self->maybe_on[LVDS_STEP_SIGNAL_ON];
  gboolean had_supply = self->maybe_on[LVDS_STEP_SUPPLY_ON];
  const gint64 *done_ns = self->done_ns;

  step_down (self, LVDS_STEP_SIGNAL_OFF, LVDS_STEP_SIGNAL_ON);
  if (had_supply) {
    wait_until (
        self, done_ns[LVDS_STEP_SIGNAL_OFF] + interval->min_ns, NULL, NULL);
  }
  step_down (self, LVDS_STEP_SUPPLY_OFF, LVDS_STEP_SUPPLY_ON);

  if (had_signal || had_supply)
    self->off_ns = now_ns (self);
  if (had_signal && had_supply) {
    check_maximum (self, interval,
        done_ns[LVDS_STEP_SUPPLY_OFF] - done_ns[LVDS_STEP_SIGNAL_OFF],
        "supply went off", "the signal ended", HURRY);
  }
}

/* Fails only when cancelled, which leaves the panel dark with its signal on. */
static gboolean
go_down (LvdsSequencer *self, GCancellable *cancellable, GError **error)
{
  self->next = LVDS_STEP_PINS_SET;
  self->must_go_down = TRUE;

  if (self->maybe_on[LVDS_STEP_BACKLIGHT_ON]) {
    step_down (self, LVDS_STEP_BACKLIGHT_OFF, LVDS_STEP_BACKLIGHT_ON);
    post_events (self);
  }
  if (self->maybe_on[LVDS_STEP_SIGNAL_ON] &&
      !wait_until (self,
          self->done_ns[LVDS_STEP_BACKLIGHT_OFF] +
              self->backlight_to_signal_off_ns,
          cancellable, error))
    return FALSE;

  end_signal_and_supply (self);
  self->maybe_on[LVDS_STEP_FIRST_FRAME] = FALSE;
  step_down (self, LVDS_STEP_PINS_CLEARED, LVDS_STEP_PINS_SET);
  self->must_go_down = !lvds_sequencer_is_off (self);
  post_events (self);
  return TRUE;
}

void
lvds_sequencer_down (LvdsSequencer *self)
{
  go_down (self, NULL, NULL);
}

gboolean
lvds_sequencer_settle (
    LvdsSequencer *self, GCancellable *cancellable, GError **error)
{
  if (self->must_go_down && !go_down (self, cancellable, error))
    return FALSE;
  if (self->must_go_down) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "The panel cannot be powered up, as it could not be powered down "
        "first. See the warnings for the device that failed.");
  }
  return !self->must_go_down;
}

static gboolean
step_up (LvdsSequencer *self, LvdsStep step, GCancellable *cancellable,
    GError **error)
{
  self->maybe_on[step] = TRUE;
  publish (self);
  if (!act (self, step, cancellable, error))
    return FALSE;
  self->next = step + 1;
  return TRUE;
}

/* A panel must not be left with a supply and no signal, so once the supply is
 * up this cannot be cancelled. */
static gboolean
start_supply_and_signal (LvdsSequencer *self, GError **error)
{
  const Interval *interval = &self->supply_to_signal;
  gint64 start_ns = now_ns (self);

  if (!step_up (self, LVDS_STEP_SUPPLY_ON, NULL, error))
    return FALSE;
  wait_until (
      self, self->done_ns[LVDS_STEP_SUPPLY_ON] + interval->min_ns, NULL, NULL);
  if (!step_up (self, LVDS_STEP_SIGNAL_ON, NULL, error))
    return FALSE;

  check_maximum (self, interval, self->done_ns[LVDS_STEP_SIGNAL_ON] - start_ns,
      "signal started", "the supply came on", HURRY);
  return TRUE;
}

void
lvds_sequencer_correct_signal_start (LvdsSequencer *self, gint64 start_ns)
{
  const Interval *interval = &self->supply_to_signal;
  gint64 supply_ns = self->done_ns[LVDS_STEP_SUPPLY_ON];

  /* Skip the check if we didn't switch the supply on, or have already warned.
   */
  if (supply_ns != LONG_AGO &&
      self->done_ns[LVDS_STEP_SIGNAL_ON] - supply_ns <= interval->max_ns) {
    check_maximum (self, interval, start_ns - supply_ns,
        "transmitter took its first data", "the supply came on",
        "Have it ready before the pipeline starts.");
  }
}

static gboolean
advance (LvdsSequencer *self, GCancellable *cancellable, GError **error)
{
  gint64 not_before_ns = LONG_AGO;

  if (self->next == LVDS_STEP_PINS_SET) {
    not_before_ns = self->off_ns + self->off_time_ns;
  } else if (self->next == LVDS_STEP_BACKLIGHT_ON) {
    not_before_ns =
        self->done_ns[LVDS_STEP_FIRST_FRAME] + self->frame_to_backlight_ns;
  }

  /* Post no events between the signal and the first frame: a dimmer on the
   * panel's own supply is at full brightness until that step. Nor may the
   * select pins stay high while they wait for the supply. */
  if (self->next != LVDS_STEP_FIRST_FRAME &&
      !(self->next == LVDS_STEP_SUPPLY_ON && self->owns_supply)) {
    post_events (self);
    if (!wait_until (self, not_before_ns, cancellable, error))
      return FALSE;
  }

  if (self->next != LVDS_STEP_SUPPLY_ON)
    return step_up (self, self->next, cancellable, error);
  if (self->owns_supply)
    return start_supply_and_signal (self, error);
  return step_up (self, LVDS_STEP_SIGNAL_ON, cancellable, error);
}

gboolean
lvds_sequencer_up (
    LvdsSequencer *self, GCancellable *cancellable, GError **error)
{
  GError *failure = NULL;

  if (!lvds_sequencer_settle (self, cancellable, error))
    return FALSE;

  while (self->next != ALL_UP && advance (self, cancellable, &failure))
    continue;

  if (failure && !g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    lvds_sequencer_down (self);
  post_events (self);
  if (failure)
    g_propagate_error (error, failure);
  return self->next == ALL_UP;
}

static void
assume_all_on (LvdsSequencer *self)
{
  for (guint step = 0; step < ALL_UP; step++)
    self->maybe_on[step] = step != LVDS_STEP_SUPPLY_ON || self->owns_supply;
  publish (self);
}

void
lvds_sequencer_assume_unknown (LvdsSequencer *self)
{
  assume_all_on (self);
  self->next = LVDS_STEP_PINS_SET;
  self->must_go_down = TRUE;
}

void
lvds_sequencer_assume_running (LvdsSequencer *self, gboolean lit)
{
  assume_all_on (self);
  self->must_go_down = FALSE;

  /* Nothing tells for how long a dark panel has had its signal. */
  self->next = lit ? LVDS_STEP_BACKLIGHT_ON : LVDS_STEP_FIRST_FRAME;
  self->done_ns[LVDS_STEP_FIRST_FRAME] = LONG_AGO;
  self->done_ns[LVDS_STEP_SUPPLY_ON] = LONG_AGO;
}

gint64
lvds_sequencer_get_off_ns (LvdsSequencer *self)
{
  return self->off_ns;
}

void
lvds_sequencer_set_off_ns (LvdsSequencer *self, gint64 off_ns)
{
  self->off_ns = MAX (self->off_ns, off_ns);
}

gboolean
lvds_sequencer_is_off (LvdsSequencer *self)
{
  for (guint step = 0; step < ALL_UP; step++) {
    if (self->maybe_on[step])
      return FALSE;
  }
  return TRUE;
}

gboolean
lvds_sequencer_has_signal (LvdsSequencer *self)
{
  return self->next > LVDS_STEP_SIGNAL_ON;
}

gboolean
lvds_sequencer_is_lit (LvdsSequencer *self)
{
  return self->next == ALL_UP;
}
