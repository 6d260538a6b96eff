/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds the kernel's mode, and then the real refresh, against the panel's
 * limits. */
#include "ext/drm/lvdsdrmtiming.h"

#include <math.h>

#include "ext/drm/lvdsdrmmode.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* Crystals, and our measurement, err by less than this share. */
#define SAME_RATE 0.0005

G_GNUC_PRINTF (2, 3)
static void
warn (LvdsDrmTiming *self, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  self->reporter->warning (self->reporter->data,
      g_error_new_valist (
          LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS, format, args));
  va_end (args);
}

static gboolean
rates_differ (gdouble a_hz, gdouble b_hz)
{
  return fabs (a_hz / b_hz - 1) > SAME_RATE;
}

/* What the kernel says of a panel is often one mode, with no limits to keep. */
static gboolean
has_limits (const LvdsDrmTiming *self)
{
  const LvdsRange *clock_hz = &self->panel->timing.clock_hz;

  return !self->panel_is_the_kernels || clock_hz->min < clock_hz->max;
}

static gboolean
is_typical_rate (const LvdsDrmTiming *self, gdouble hz)
{
  LvdsMode typical;

  return lvds_mode_solve (&typical, self->panel, 0, NULL) &&
      !rates_differ (lvds_mode_refresh_hz (&typical), hz);
}

static void
check_refresh (LvdsDrmTiming *self)
{
  LvdsMode real = lvds_drm_mode_from_kms (&self->screen->mode, 1);
  const LvdsDrmMeter *meter = &self->meter;
  g_autoptr (GError) fault = NULL;

  self->refresh_checked = TRUE;
  GST_INFO ("%s refreshes at %.3f Hz, for a mode of %.3f Hz",
      self->screen->pipe->name, meter->refresh_hz, meter->nominal_hz);
  real.clock_hz = llround (meter->refresh_hz * real.h_total * real.v_total);
  if (!has_limits (self) ||
      !rates_differ (meter->refresh_hz, meter->nominal_hz) ||
      lvds_mode_check (&real, self->panel, &fault))
    return;

  warn (self,
      "%s refreshes at %.3f Hz instead of %.3f Hz: the encoder has rounded the "
      "pixel clock. %s Try another refresh-rate, or give the encoder a clock "
      "source that can reach this one.",
      self->screen->pipe->name, meter->refresh_hz, meter->nominal_hz,
      fault->message);
}

static gboolean
try_mode (LvdsDrmTiming *self, LvdsDrmComposer *composer,
    const drmModeModeInfo *mode, GError **error)
{
  lvds_drm_screen_set_mode (self->screen, mode);
  return lvds_drm_composer_test (composer, error);
}

/* The kernel has refused wanted, and taken the screen's mode instead. */
static void
report_substitute (LvdsDrmTiming *self, const drmModeModeInfo *wanted)
{
  LvdsMode mode = lvds_drm_mode_from_kms (&self->screen->mode, 1);
  gdouble wanted_hz = lvds_drm_mode_refresh_hz (wanted);
  gdouble hz = lvds_mode_refresh_hz (&mode);
  g_autoptr (GError) fault = NULL;

  GST_INFO ("the kernel insists on its own mode, at %.3f Hz", hz);
  if (!lvds_mode_check (&mode, self->panel, &fault)) {
    warn (self,
        "The kernel insists on its own mode for %s. %s Correct the device "
        "tree: \"lvds-panel export\" writes the timings.",
        self->screen->pipe->name, fault->message);
    /* Measuring would only say the same again. */
    self->refresh_checked = TRUE;
  } else if (rates_differ (hz, wanted_hz) &&
      !is_typical_rate (self, wanted_hz)) {
    warn (self,
        "The kernel insists on its own mode for %s, so the panel runs at %.3f "
        "Hz instead of %.3f Hz. Change the timings in the device tree.",
        self->screen->pipe->name, hz, wanted_hz);
  }
}

/* The connector's own modes, the nearest to wanted first. */
static gboolean
try_alternatives (LvdsDrmTiming *self, LvdsDrmComposer *composer,
    const drmModeModeInfo *wanted)
{
  g_autoptr (GArray) others =
      lvds_drm_mode_alternatives (self->screen->pipe->info, wanted);

  for (guint i = 0; i < others->len; i++) {
    if (try_mode (
            self, composer, &g_array_index (others, drmModeModeInfo, i), NULL))
      return TRUE;
  }
  return FALSE;
}

static gboolean
choose_mode (LvdsDrmTiming *self, LvdsDrmComposer *composer, LvdsLink *link,
    GError **error)
{
  const drmModeModeInfo *own =
      lvds_drm_mode_preferred (self->screen->pipe->info);
  g_autoptr (GError) refusal = NULL;
  drmModeModeInfo wanted;

  if (self->panel_is_the_kernels &&
      is_typical_rate (self, lvds_mode_refresh_hz (&link->mode))) {
    link->mode = lvds_drm_mode_from_kms (own, link->mode.ports);
    return try_mode (self, composer, own, error);
  }

  if (!lvds_drm_mode_to_kms (&link->mode, &wanted)) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "A line of all ports is longer than the 65535 clocks that KMS can "
        "count. Check that the entry's h-total is for one port.");
    return FALSE;
  }
  if (try_mode (self, composer, &wanted, &refusal))
    return TRUE;

  if (try_alternatives (self, composer, &wanted)) {
    report_substitute (self, &wanted);
    link->mode = lvds_drm_mode_from_kms (&self->screen->mode, link->mode.ports);
    return TRUE;
  }

  if (lvds_drm_error_is_refusal (refusal) &&
      refusal->code != G_IO_ERROR_NOT_SUPPORTED) {
    g_prefix_error (&refusal,
        "%s does not take the panel's mode, %s at %.3f Hz; its own is %s. "
        "Check that panel names the right entry, or leave it unset. ",
        self->screen->pipe->name, wanted.name,
        lvds_drm_mode_refresh_hz (&wanted), own ? own->name : "unknown");
  }
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

gboolean
lvds_drm_timing_choose (LvdsDrmTiming *self, LvdsDrmComposer *composer,
    LvdsPanel *panel, LvdsLink *link, GError **error)
{
  lvds_drm_timing_clear (self);
  self->panel = lvds_panel_ref (panel);
  self->refresh_checked = FALSE;
  if (!choose_mode (self, composer, link, error))
    return FALSE;
  self->meter =
      (LvdsDrmMeter){ lvds_drm_mode_refresh_hz (&self->screen->mode) };
  return TRUE;
}

gboolean
lvds_drm_timing_would_change (
    LvdsDrmTiming *self, LvdsDrmComposer *composer, const LvdsMode *mode)
{
  LvdsDrmScreen before = *self->screen;
  drmModeModeInfo wanted;
  gboolean stays = lvds_drm_mode_to_kms (mode, &wanted) &&
      (try_mode (self, composer, &wanted, NULL) ||
          try_alternatives (self, composer, &wanted)) &&
      lvds_drm_mode_equal (&self->screen->mode, &before.mode);

  *self->screen = before;
  if (stays)
    report_substitute (self, &wanted);
  return !stays;
}

guint
lvds_drm_timing_add_flip (LvdsDrmTiming *self, const LvdsDrmFlip *flip)
{
  const GstVideoInfo *info = &flip->scene->picture.info;

  if (flip->took_over)
    self->meter = (LvdsDrmMeter){ self->meter.nominal_hz };
  if (flip->took_over || !flip->vblank_time)
    return 0;

  lvds_drm_meter_add_vblank (
      &self->meter, flip->vblank_sequence, flip->vblank_time);
  if (self->meter.settled && !self->refresh_checked)
    check_refresh (self);
  return lvds_drm_meter_add_flip (&self->meter, flip->commit_time,
      flip->flip_time, info->fps_d ? (gdouble) info->fps_n / info->fps_d : 0);
}

void
lvds_drm_timing_clear (LvdsDrmTiming *self)
{
  g_clear_pointer (&self->panel, lvds_panel_unref);
}
