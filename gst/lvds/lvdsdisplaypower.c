/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins the power sequence to an output, the wiring and the element's bus. */
#include "config.h"

#include "gst/lvds/lvdsdisplaypower.h"

#include "ext/control/lvdscontrol.h"
#include "ext/sim/lvdssimpower.h"
#include "gst/power/lvdspower.h"

GST_DEBUG_CATEGORY_EXTERN (gst_lvds_sink_debug);
#define GST_CAT_DEFAULT gst_lvds_sink_debug

struct _LvdsDisplayPower
{
  LvdsOutput *output; /* NULL only in a rescue */
  const LvdsLink *link;
  LvdsReporter reporter;
  LvdsOutputKind kind;
  LvdsPower *power;
  LvdsSimPower *sim; /* NULL unless the panel is simulated */
  gboolean is_private; /* no other sink can reach this panel */
  gboolean output_is_idle; /* it holds no frame, prepared or shown */
};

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

static LvdsSignalFacts
describe (gpointer data)
{
  LvdsDisplayPower *self = data;
  LvdsOutput *output = self->output;
  LvdsSignalFacts facts = { .found = LVDS_FOUND_UNKNOWN };

  if (!output)
    return facts;
  facts = (LvdsSignalFacts){ LVDS_FOUND_NONE,
    lvds_output_signal_life (output) != LVDS_SIGNAL_ENDS_AT_CLOSE,
    identify_link (self->link), output->signal_start_us * 1000 };

  if (output->found_signal_on) {
    facts.found = output->keeps_found_signal ? LVDS_FOUND_SAME_MODE
                                             : LVDS_FOUND_OTHER_MODE;
  } else if (self->kind == LVDS_OUTPUT_FPGA) {
    facts.found = LVDS_FOUND_UNKNOWN;
  }
  return facts;
}

static gboolean
present (gpointer data, GCancellable *cancellable, GError **error)
{
  LvdsDisplayPower *self = data;

  return lvds_output_present (self->output, cancellable, error);
}

static gboolean
drain (gpointer data, GCancellable *cancellable, GError **error)
{
  LvdsDisplayPower *self = data;

  return lvds_output_drain (self->output, cancellable, error);
}

static gboolean
signal_off (gpointer data, GError **error)
{
  LvdsDisplayPower *self = data;

  self->output_is_idle = TRUE;
  return !self->output || lvds_output_signal_off (self->output, error);
}

static gboolean
restore (gpointer data, GError **error)
{
  LvdsDisplayPower *self = data;

  return lvds_output_restore (self->output, error);
}

static void
warn (gpointer data, GError *error)
{
  LvdsDisplayPower *self = data;

  self->reporter.warning (self->reporter.data, error);
}

#if HAVE_SIM
static gint64
now_ns (void)
{
  const LvdsPowerClock *clock = lvds_power_clock_system ();

  return clock->now_ns (clock->data);
}

static void
show_sim_step (gpointer data, LvdsStep step)
{
  static const LvdsSimInput inputs[LVDS_N_STEPS] = {
    [LVDS_STEP_PINS_SET] = LVDS_SIM_SELECT,
    [LVDS_STEP_SUPPLY_ON] = LVDS_SIM_SUPPLY,
    [LVDS_STEP_SIGNAL_ON] = LVDS_SIM_SIGNAL,
    [LVDS_STEP_FIRST_FRAME] = LVDS_SIM_SIGNAL,
    [LVDS_STEP_BACKLIGHT_ON] = LVDS_SIM_BACKLIGHT,
    [LVDS_STEP_BACKLIGHT_OFF] = LVDS_SIM_BACKLIGHT,
    [LVDS_STEP_SIGNAL_OFF] = LVDS_SIM_SIGNAL,
    [LVDS_STEP_SUPPLY_OFF] = LVDS_SIM_SUPPLY,
    [LVDS_STEP_PINS_CLEARED] = LVDS_SIM_SELECT,
  };
  LvdsDisplayPower *self = data;

  if (self->sim) {
    lvds_sim_power_switch (
        self->sim, inputs[step], step <= LVDS_STEP_BACKLIGHT_ON, now_ns ());
  }
}

static void
start_sim_up (gpointer data)
{
  LvdsDisplayPower *self = data;

  for (guint i = LVDS_SIM_SUPPLY; self->sim && i <= LVDS_SIM_BACKLIGHT; i++)
    lvds_sim_power_preset (self->sim, i, TRUE, 0);
}
#endif

static void
post_step (gpointer data, LvdsStep step, gint64 time_ns)
{
  LvdsDisplayPower *self = data;

  self->reporter.message (self->reporter.data,
      gst_structure_new ("lvds-power", "step", G_TYPE_STRING,
          lvds_step_name (step), "time", GST_TYPE_CLOCK_TIME,
          (GstClockTime) time_ns, NULL));

#if HAVE_SIM
  for (GError *violation;
       self->sim && (violation = lvds_sim_power_take_violation (self->sim));)
    warn (self, violation);
#endif
}

static const LvdsPowerFuncs power_funcs = {
  .describe = describe,
  .present = present,
  .drain = drain,
  .signal_off = signal_off,
  .restore = restore,
#if HAVE_SIM
  .watch = show_sim_step,
  .found_up = start_sim_up,
#endif
  .done = post_step,
  .warning = warn,
};

static gboolean
open_wiring (LvdsDisplayPower *self, LvdsWiring *wiring, LvdsPanel *panel,
    const LvdsControlSettings *settings, const LvdsReporter *reporter,
    GError **error)
{
#if HAVE_CONTROL
  return lvds_control_open (wiring, settings, panel, self->link->mapping,
      self->output ? self->output->sysfs_path : NULL, reporter, error);
#else
  const gchar *device = settings->backlight_device;

  if (settings->power_gpio || settings->signal_gpio ||
      settings->backlight_gpio || settings->mapping_gpio ||
      settings->gamma_gpio || settings->gamma_table != LVDS_GAMMA_DEFAULT ||
      (device && !g_str_equal (device, "auto") &&
          !g_str_equal (device, "none"))) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "This build cannot drive GPIO lines or backlights. Build it with "
        "-Dcontrol=enabled, or leave backlight-device, gamma-table and the "
        "-gpio properties unset.");
    return FALSE;
  }
  return TRUE;
#endif
}

static void
log_wiring (const LvdsWiring *wiring, gboolean simulated)
{
  const gchar *absent = simulated ? "simulated" : "none";

  GST_INFO ("supply: %s; backlight enable: %s; dimmer: %s",
      wiring->supply ? wiring->supply->name : absent,
      wiring->enable ? wiring->enable->name : absent,
      wiring->dimmer ? wiring->dimmer->name : absent);
  if (!simulated && !wiring->supply) {
    GST_INFO ("no power-gpio, so the kernel or the board owns the supply: %s",
        lvds_wiring_needs_waits (wiring)
            ? "sequencing the signal and the backlight"
            : "switching only the signal, with no waits");
  }
}

LvdsDisplayPower *
lvds_display_power_open (LvdsOutput *output, LvdsPanel *panel,
    const LvdsLink *link, const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter, GError **error)
{
  LvdsDisplayPower *self = g_new (LvdsDisplayPower, 1);
  gboolean recorded = lvds_output_signal_life (output) == LVDS_SIGNAL_RECORDED;
  LvdsPowerSetup setup = { panel, recorded ? NULL : output->identities,
    settings->kind == LVDS_OUTPUT_SIM, lvds_power_clock_system (), &power_funcs,
    self };
  LvdsWiring wiring = { 0 };

  *self = (LvdsDisplayPower){ output, link, *reporter, settings->kind };
  if (open_wiring (self, &wiring, panel, &settings->control, reporter, error)) {
    log_wiring (&wiring, setup.simulated);
    self->is_private = setup.simulated && !lvds_wiring_needs_waits (&wiring);
    self->power = lvds_power_new (&setup, &wiring, error);
  }
  if (!self->power) {
    lvds_wiring_clear (&wiring);
    g_free (self);
    return NULL;
  }

#if HAVE_SIM
  if (setup.simulated) {
    self->sim = lvds_sim_power_new (&panel->power);
    lvds_sim_power_preset (
        self->sim, LVDS_SIM_SUPPLY, FALSE, lvds_power_get_off_ns (self->power));
  }
#endif
  return self;
}

static void
drop_warning (gpointer data, GError *error)
{
  g_error_free (error);
}

void
lvds_display_power_rescue (LvdsOutput *output, LvdsPanel *panel,
    const LvdsLink *link, const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter)
{
  static const LvdsReporter quiet = { .warning = drop_warning };
  LvdsDisplayPower self = { output, link, *reporter, settings->kind };
  LvdsPowerSetup setup = { panel, output ? output->identities : NULL, FALSE,
    lvds_power_clock_system (), &power_funcs, &self };
  LvdsWiring wiring = { 0 };

  /* A display that we could not open may have a signal from another program. */
  if (!output && settings->kind != LVDS_OUTPUT_FPGA)
    return;

  open_wiring (&self, &wiring, panel, &settings->control, &quiet, NULL);
  /* The signal must not end while the supply stays. */
  if (wiring.supply || !settings->control.power_gpio)
    self.power = lvds_power_new (&setup, &wiring, NULL);
  lvds_wiring_clear (&wiring);
  if (self.power) {
    lvds_power_rescue (self.power);
    lvds_power_free (self.power);
  }
}

void
lvds_display_power_close (LvdsDisplayPower *power)
{
  lvds_power_free (power->power);
#if HAVE_SIM
  g_clear_pointer (&power->sim, lvds_sim_power_free);
#endif
  g_free (power);
}

gboolean
lvds_display_power_settle (
    LvdsDisplayPower *power, GCancellable *cancellable, GError **error)
{
  gboolean settled = lvds_power_settle (power->power, cancellable, error);

  power->output_is_idle = FALSE;
  return settled;
}

gboolean
lvds_display_power_up (
    LvdsDisplayPower *power, GCancellable *cancellable, GError **error)
{
  return lvds_power_up (power->power, cancellable, error);
}

gboolean
lvds_display_power_is_lit (LvdsDisplayPower *power)
{
  return lvds_power_is_lit (power->power);
}

void
lvds_display_power_down (LvdsDisplayPower *power)
{
  GError *error = NULL;

  lvds_power_down (power->power);

  /* A frame may have been prepared for a signal that never started. */
  if (!power->output_is_idle && !signal_off (power, &error))
    warn (power, error);
}

void
lvds_display_power_leave_on (LvdsDisplayPower *power)
{
  lvds_power_leave_on (power->power);
}

gboolean
lvds_display_power_restore (LvdsDisplayPower *power, GError **error)
{
  return lvds_power_restore (power->power, error);
}

gint64
lvds_display_power_get_off_ns (LvdsDisplayPower *power)
{
  return power->is_private ? lvds_power_get_off_ns (power->power) : 0;
}

void
lvds_display_power_set_off_ns (LvdsDisplayPower *power, gint64 off_ns)
{
  if (!power->is_private || lvds_power_is_lit (power->power) ||
      off_ns <= lvds_power_get_off_ns (power->power))
    return;
  lvds_power_set_off_ns (power->power, off_ns);
#if HAVE_SIM
  lvds_sim_power_preset (power->sim, LVDS_SIM_SUPPLY, FALSE, off_ns);
#endif
}

void
lvds_display_power_set_backlight (
    LvdsDisplayPower *power, gdouble level, gboolean enabled)
{
  lvds_power_set_backlight (power->power, level, enabled);
}
