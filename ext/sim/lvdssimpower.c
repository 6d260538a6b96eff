/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks each edge at the simulated panel's inputs against a table of rules. */
#include "ext/sim/lvdssimpower.h"

#define N_INPUTS (LVDS_SIM_BACKLIGHT + 1)
#define NO_INTERVAL (-1)
#define INTERVAL(field) G_STRUCT_OFFSET (LvdsPowerTiming, field)

/* When input goes to on, other must be at other_on, and have been so for the
 * interval. */
typedef struct
{
  LvdsSimInput input;
  gboolean on;
  LvdsSimInput other;
  gboolean other_on;
  glong interval;
  gboolean has_maximum;
} Rule;

static const Rule rules[] = {
  { LVDS_SIM_SELECT, TRUE, LVDS_SIM_SUPPLY, FALSE, NO_INTERVAL },
  { LVDS_SIM_SELECT, FALSE, LVDS_SIM_SUPPLY, FALSE, NO_INTERVAL },
  { LVDS_SIM_SUPPLY, TRUE, LVDS_SIM_SUPPLY, FALSE, INTERVAL (off_time_ms) },
  { LVDS_SIM_SUPPLY, TRUE, LVDS_SIM_BACKLIGHT, FALSE, NO_INTERVAL },
  { LVDS_SIM_SIGNAL, TRUE, LVDS_SIM_SUPPLY, TRUE,
      INTERVAL (supply_to_signal_ms), TRUE },
  { LVDS_SIM_BACKLIGHT, TRUE, LVDS_SIM_SIGNAL, TRUE,
      INTERVAL (signal_to_backlight_ms) },
  { LVDS_SIM_SIGNAL, FALSE, LVDS_SIM_BACKLIGHT, FALSE,
      INTERVAL (backlight_to_signal_off_ms) },
  { LVDS_SIM_SUPPLY, FALSE, LVDS_SIM_SIGNAL, FALSE,
      INTERVAL (signal_to_supply_off_ms), TRUE },
};

static const gchar *const input_names[N_INPUTS] = { "select pin", "supply",
  "signal", "backlight" };

typedef struct
{
  gboolean on;
  gint64 since_ns;
} Input;

struct _LvdsSimPower
{
  LvdsPowerTiming timing;
  GMutex lock;
  Input inputs[N_INPUTS];
  GQueue violations;
};

LvdsSimPower *
lvds_sim_power_new (const LvdsPowerTiming *timing)
{
  LvdsSimPower *self = g_new0 (LvdsSimPower, 1);

  self->timing = *timing;
  g_mutex_init (&self->lock);
  for (guint i = 0; i < N_INPUTS; i++)
    self->inputs[i].since_ns = G_MININT64 / 2;
  return self;
}

void
lvds_sim_power_free (LvdsSimPower *self)
{
  g_queue_clear_full (&self->violations, (GDestroyNotify) g_error_free);
  g_mutex_clear (&self->lock);
  g_free (self);
}

static const gchar *
level_name (gboolean on)
{
  return on ? "on" : "off";
}

static GError *
check_order (const Rule *rule, const Input *other)
{
  if (other->on == rule->other_on)
    return NULL;
  return g_error_new (G_IO_ERROR, G_IO_ERROR_FAILED,
      "The simulated panel's %s went %s while its %s was %s.",
      input_names[rule->input], level_name (rule->on), input_names[rule->other],
      level_name (other->on));
}

static GError *
check_interval (LvdsSimPower *self, const Rule *rule, gint64 time_ns)
{
  const LvdsRange *range = G_STRUCT_MEMBER_P (&self->timing, rule->interval);
  gint64 since_ns = self->inputs[rule->other].since_ns;
  gdouble ms = (gdouble) (time_ns - since_ns) / 1e6;
  /* Comparisons with NAN, a limit that is not given, are false. */
  gboolean early = ms < range->min;
  gboolean late = rule->has_maximum && ms > range->max;

  /* A supply that falls with no signal ever sent is timed from its own rise. */
  if (since_ns < self->inputs[rule->input].since_ns && late && !rule->on) {
    ms = (gdouble) (time_ns - self->inputs[rule->input].since_ns) / 1e6;
    late = ms > self->timing.supply_to_signal_ms.max + range->max;
  }
  if (!early && !late)
    return NULL;
  return g_error_new (G_IO_ERROR,
      late ? G_IO_ERROR_TIMED_OUT : G_IO_ERROR_FAILED,
      "The simulated panel's %s went %s when its %s had been %s for %.1f ms, "
      "and the entry %s %g ms.",
      input_names[rule->input], level_name (rule->on), input_names[rule->other],
      level_name (rule->other_on), ms,
      late ? "allows at most" : "needs at least",
      late ? range->max : range->min);
}

void
lvds_sim_power_preset (
    LvdsSimPower *self, LvdsSimInput input, gboolean on, gint64 time_ns)
{
  g_mutex_lock (&self->lock);
  self->inputs[input] = (Input){ on, time_ns };
  g_mutex_unlock (&self->lock);
}

void
lvds_sim_power_switch (
    LvdsSimPower *self, LvdsSimInput input, gboolean on, gint64 time_ns)
{
  g_mutex_lock (&self->lock);
  if (input == LVDS_SIM_SELECT || self->inputs[input].on != on) {
    for (const Rule *rule = rules; rule < rules + G_N_ELEMENTS (rules);
         rule++) {
      GError *violation;

      if (rule->input != input || rule->on != on)
        continue;
      violation = check_order (rule, &self->inputs[rule->other]);
      if (!violation && rule->interval != NO_INTERVAL)
        violation = check_interval (self, rule, time_ns);
      if (violation)
        g_queue_push_tail (&self->violations, violation);
    }
    self->inputs[input] = (Input){ on, time_ns };
  }
  g_mutex_unlock (&self->lock);
}

GError *
lvds_sim_power_take_violation (LvdsSimPower *self)
{
  GError *violation;

  g_mutex_lock (&self->lock);
  violation = g_queue_pop_head (&self->violations);
  g_mutex_unlock (&self->lock);
  return violation;
}
