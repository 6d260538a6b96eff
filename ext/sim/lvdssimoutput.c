/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packs frames as for a real transmitter, and feeds the simulated panel. */
#include "ext/sim/lvdssimoutput.h"

#include "ext/sim/lvdssimpanel.h"
#include "ext/sim/lvdssimpng.h"
#include "ext/sim/lvdssimpower.h"

GST_DEBUG_CATEGORY_STATIC (lvds_sim_debug);
#define GST_CAT_DEFAULT lvds_sim_debug

typedef struct
{
  LvdsOutput output;
  gchar *png_path;
  LvdsPackSettings pack;
  LvdsSimWiring wiring;

  LvdsSimPower *power;
  LvdsPacker *packer;
  LvdsSimPanel *panel;
  guint8 *words;
  gsize size;
  gboolean unsaved;
  gboolean warned;
} LvdsSimOutput;

static void
sim_unconfigure (LvdsSimOutput *self)
{
  g_clear_pointer (&self->packer, lvds_packer_free);
  g_clear_pointer (&self->panel, lvds_sim_panel_free);
  g_clear_pointer (&self->words, g_free);
}

static gboolean
sim_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  LvdsSimOutput *self = (LvdsSimOutput *) output;

  sim_unconfigure (self);
  if (!lvds_link_require_lanes (link, panel, error))
    return FALSE;
  self->panel = lvds_sim_panel_new (panel, link, self->wiring, error);
  if (!self->panel)
    return FALSE;
  self->packer = lvds_packer_new_lanes (link, &self->pack, error);
  if (!self->packer)
    return FALSE;

  if (!self->power)
    self->power = lvds_sim_power_new (&panel->power);
  self->size = lvds_link_frame_size (link);
  self->words = g_malloc (self->size);
  lvds_output_set_kernel (output, lvds_packer_kernel_name (self->packer));
  return TRUE;
}

static gboolean
sim_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  LvdsSimOutput *self = (LvdsSimOutput *) output;
  g_autoptr (GError) refusal = NULL;

  if (!lvds_packer_pack (self->packer, picture, self->words, 0, error))
    return FALSE;

  /* Decoding is slow, so it cannot wait for present, which is timed. */
  if (lvds_sim_panel_feed (self->panel, self->words, self->size, &refusal))
    return TRUE;

  g_prefix_error (&refusal, "The simulated panel refuses the signal. ");
  if (self->wiring == LVDS_SIM_WIRING_AUTO) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }
  /* With sim-wiring set, show the faulty picture and only warn. */
  if (!self->warned)
    output->reporter.warning (
        output->reporter.data, g_steal_pointer (&refusal));
  self->warned = TRUE;
  return TRUE;
}

static gboolean
sim_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  LvdsSimOutput *self = (LvdsSimOutput *) output;

  GST_LOG ("frame packed to lane words and decoded");
  self->unsaved = TRUE;
  lvds_output_count (output, &output->counters.copied, 1);
  lvds_output_count (output, &output->counters.shown, 1);
  return TRUE;
}

static gboolean
sim_drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  LvdsSimOutput *self = (LvdsSimOutput *) output;

  if (!self->unsaved || !self->png_path)
    return TRUE;
  GST_DEBUG ("saving %s", self->png_path);
  self->unsaved = FALSE;
  return lvds_sim_png_save (
      self->png_path, lvds_sim_panel_get_picture (self->panel), error);
}

static void
sim_assume_power (LvdsOutput *output, gboolean on, gint64 off_ns)
{
  LvdsSimOutput *self = (LvdsSimOutput *) output;

  lvds_sim_power_preset (self->power, LVDS_SIM_SUPPLY, FALSE, off_ns);
  for (guint i = LVDS_SIM_SUPPLY; on && i <= LVDS_SIM_BACKLIGHT; i++)
    lvds_sim_power_preset (self->power, i, TRUE, 0);
}

static void
sim_watch_power (LvdsOutput *output, LvdsStep step, gint64 time_ns)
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
  LvdsSimOutput *self = (LvdsSimOutput *) output;
  GError *violation;

  lvds_sim_power_switch (
      self->power, inputs[step], step <= LVDS_STEP_BACKLIGHT_ON, time_ns);
  while ((violation = lvds_sim_power_take_violation (self->power)))
    output->reporter.warning (output->reporter.data, violation);
}

static void
sim_close (LvdsOutput *output)
{
  LvdsSimOutput *self = (LvdsSimOutput *) output;

  sim_unconfigure (self);
  g_clear_pointer (&self->power, lvds_sim_power_free);
  g_free (self->png_path);
}

static const LvdsOutputClass sim_class = {
  .name = "sim",
  .configure = sim_configure,
  .prepare = sim_prepare,
  .present = sim_present,
  .drain = sim_drain,
  .close = sim_close,
  .assume_power = sim_assume_power,
  .watch_power = sim_watch_power,
};

LvdsOutput *
lvds_sim_output_new (const LvdsOutputSettings *settings,
    const LvdsSimSettings *sim, const LvdsReporter *reporter, GError **error)
{
  LvdsSimOutput *self;

  LVDS_DEBUG_CATEGORY_INIT (lvds_sim_debug, "lvdssim", "Simulated panel");
  if (settings->device && !lvds_sim_png_check (settings->device, error))
    return NULL;

  self = lvds_output_alloc (&sim_class, sizeof *self, reporter);
  self->png_path = g_strdup (settings->device);
  self->pack = settings->pack;
  self->wiring = sim->sim_wiring;
  return &self->output;
}
