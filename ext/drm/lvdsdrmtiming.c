/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds the kernel's mode, and then the real refresh, against the panel's
 * limits. */
#include "ext/drm/lvdsdrmtiming.h"

#include <math.h>

#include "ext/drm/lvdsdrmmode.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* Crystals, and our measurement, err by less than this share. */
#define SAME_RATE 0.0005
/* Wide enough for KMS, whose clocks are in kHz; too narrow for 1001/1000. */
#define ASKED_RATE 0.0001
/* A datasheet's typical refresh is a round figure. */
#define TYPICAL_RATE 0.005

/* Over this, 100 us of interrupt jitter is 0.01 %. */
#define WINDOW GST_SECOND
#define AGREEMENT 0.0005
/* Enough for a first estimate, while the first window fills. */
#define FIRST_VBLANKS 4
/* After five idle seconds the kernel stops counting vblanks, and later makes up
 * the difference from the nominal rate. */
#define MAX_VBLANK_GAP (4 * GST_SECOND)
/* A frame that is this late follows a pause or a gap in the stream. */
#define MAX_LATENESS_S 1.0

void
lvds_drm_meter_add_vblank (
    LvdsDrmMeter *meter, guint64 sequence, GstClockTime time)
{
  gboolean restart = !meter->start_time || time < meter->vblank_time ||
      time - meter->vblank_time > MAX_VBLANK_GAP ||
      sequence < meter->start_sequence;
  guint64 vblanks = sequence - meter->start_sequence;
  GstClockTime elapsed = time - meter->start_time;

  meter->vblank_time = time;
  if (!restart && vblanks >= FIRST_VBLANKS && elapsed > 0) {
    gdouble hz = (gdouble) vblanks * GST_SECOND / elapsed;

    restart = elapsed >= WINDOW;
    if (restart || meter->previous_hz == 0)
      meter->refresh_hz = hz;
    if (restart) {
      meter->settled = fabs (meter->previous_hz / hz - 1) < AGREEMENT;
      meter->previous_hz = hz;
    }
  }
  if (restart) {
    meter->start_sequence = sequence;
    meter->start_time = time;
  }
}

guint
lvds_drm_meter_add_flip (LvdsDrmMeter *meter, GstClockTime commit_time,
    GstClockTime flip_time, gdouble fps)
{
  gdouble hz = meter->settled ? meter->refresh_hz : meter->nominal_hz;
  gdouble per_ns = hz / GST_SECOND;
  gdouble missed = floor (GST_CLOCK_DIFF (commit_time, flip_time) * per_ns);

  if (fps > 0 && meter->flip_time) {
    /* 24 fps at 60 Hz rightly holds every other frame for three refreshes. */
    gdouble held =
        round (GST_CLOCK_DIFF (meter->flip_time, flip_time) * per_ns);
    gdouble late = held - ceil (hz / fps - 0.01);

    if (late < MAX_LATENESS_S * hz)
      missed = late;
  }
  meter->flip_time = flip_time;
  return (guint) MAX (missed, 0);
}

void
lvds_drm_meter_pause (LvdsDrmMeter *meter)
{
  meter->flip_time = 0;
}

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
is_near (gdouble hz, gdouble wanted_hz, gdouble tolerance)
{
  return fabs (hz / wanted_hz - 1) <= tolerance;
}

/* What the kernel says of a panel is often one mode, with no limits to keep. */
static gboolean
has_limits (const LvdsPanel *panel)
{
  return panel->path || panel->timing.clock_hz.min < panel->timing.clock_hz.max;
}

void
lvds_drm_timing_check (LvdsDrmTiming *self, const LvdsDrmMeter *meter)
{
  LvdsMode real = lvds_drm_mode_from_kms (&self->mode, 1);
  const gchar *name = self->layer->pipe->name;
  g_autoptr (GError) fault = NULL;

  if (!meter->settled || self->refresh_checked)
    return;
  self->refresh_checked = TRUE;
  GST_INFO ("%s refreshes at %.3f Hz, for a mode of %.3f Hz", name,
      meter->refresh_hz, meter->nominal_hz);
  if (is_near (meter->refresh_hz, meter->nominal_hz, SAME_RATE))
    return;

  real.clock_hz = llround (meter->refresh_hz * real.h_total * real.v_total);
  if (has_limits (self->panel))
    lvds_mode_check (&real, self->panel, &fault);
  if (fault || self->refresh_given) {
    warn (self,
        "%s refreshes at %.3f Hz instead of %.3f Hz: the encoder has rounded "
        "the pixel clock, or kept its own. %s%sTry another refresh-rate, or "
        "give the encoder a clock source that can reach this one.",
        name, meter->refresh_hz, meter->nominal_hz, fault ? fault->message : "",
        fault ? " " : "");
  }
}

static gboolean
has_rate (const drmModeModeInfo *kms, const LvdsLink *link)
{
  gdouble hz = lvds_drm_mode_refresh_hz (kms);

  if (link->frame_rate > 0) {
    return is_near (hz,
        MAX (round (hz / link->frame_rate), 1) * link->frame_rate, ASKED_RATE);
  }
  return is_near (hz, lvds_mode_refresh_hz (&link->mode),
      link->refresh_given ? ASKED_RATE : TYPICAL_RATE);
}

static gboolean
is_within (guint value, const LvdsRange *range)
{
  gdouble typical = lvds_range_typical (range);

  return !(
      value < fmin (range->min, typical) || value > fmax (range->max, typical));
}

/* Most modes of panel-simple state no polarity, and many entries state none. */
static gboolean
has_sync (const LvdsBlanking *entry, guint front_porch, guint sync,
    gboolean positive, gboolean negative)
{
  return !(entry->sync_active == LVDS_PIN_LOW && positive) &&
      !(entry->sync_active == LVDS_PIN_HIGH && negative) &&
      is_within (front_porch, &entry->front_porch) &&
      is_within (sync, &entry->sync);
}

static gboolean
suits_panel (const drmModeModeInfo *kms, const LvdsPanel *panel)
{
  LvdsMode whole = lvds_drm_mode_from_kms (kms, 1);
  LvdsMode port = lvds_drm_mode_from_kms (kms, MAX (panel->ports, 1));

  return lvds_mode_check (&whole, panel, NULL) &&
      (panel->sync != LVDS_SYNC_REQUIRED ||
          (has_sync (&panel->timing.h, port.h_front_porch, port.h_sync,
               kms->flags & DRM_MODE_FLAG_PHSYNC,
               kms->flags & DRM_MODE_FLAG_NHSYNC) &&
              has_sync (&panel->timing.v, port.v_front_porch, port.v_sync,
                  kms->flags & DRM_MODE_FLAG_PVSYNC,
                  kms->flags & DRM_MODE_FLAG_NVSYNC)));
}

/* The connector's preferred mode, if that has the panel's size. */
static const drmModeModeInfo *
own_mode (const LvdsDrmTiming *self)
{
  const drmModeModeInfo *own =
      lvds_drm_mode_preferred (self->layer->pipe->info);

  return own && own->hdisplay == self->panel->width &&
          own->vdisplay == self->panel->height
      ? own
      : NULL;
}

/* Polarities that the entry does not state stay as the kernel has them. */
static gboolean
to_kms (const LvdsDrmTiming *self, const LvdsMode *mode, drmModeModeInfo *kms)
{
  const drmModeModeInfo *own = own_mode (self);
  const LvdsTiming *entry = &self->panel->timing;
  gboolean fits = lvds_drm_mode_to_kms (mode, kms);
  guint32 kept = 0;

  if (entry->h.sync_active == LVDS_PIN_NONE)
    kept |= DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC;
  if (entry->v.sync_active == LVDS_PIN_NONE)
    kept |= DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC;
  if (own)
    kms->flags = (kms->flags & ~kept) | (own->flags & kept);
  return fits;
}

static gboolean
is_taken (LvdsDrmTiming *self, const drmModeModeInfo *mode, GError **error)
{
  return lvds_drm_layer_test_mode (self->layer, mode, self->scanout, error);
}

/* Many boards pin the encoder's PLL to the device tree's clock, and take a mode
 * with another without following it. A change of blanking needs no PLL. */
static gboolean
vary_blanking (LvdsDrmTiming *self, const LvdsLink *link, drmModeModeInfo *kms)
{
  const drmModeModeInfo *own = own_mode (self);
  gdouble rates[2] = { lvds_mode_refresh_hz (&link->mode) };
  LvdsMode mode;

  if (!own)
    return FALSE;
  if (link->frame_rate > 0) {
    gdouble repeats = lvds_drm_mode_refresh_hz (own) / link->frame_rate;
    gdouble nearest = round (repeats);

    rates[0] = nearest * link->frame_rate;
    rates[1] = (nearest + (repeats > nearest ? 1 : -1)) * link->frame_rate;
  }
  for (guint i = 0; i < G_N_ELEMENTS (rates); i++) {
    if (rates[i] > 0 &&
        lvds_mode_solve_at_clock (&mode, self->panel,
            own->clock * G_GUINT64_CONSTANT (1000) / link->mode.ports,
            rates[i]) &&
        to_kms (self, &mode, kms) && is_taken (self, kms, NULL))
      return TRUE;
  }
  return FALSE;
}

/* A mode for link at a clock that the board is known to have. */
static gboolean
find_native_mode (
    LvdsDrmTiming *self, const LvdsLink *link, drmModeModeInfo *mode)
{
  LvdsDrmStatus status = lvds_drm_pipe_get_status (self->layer->pipe);
  const drmModeModeInfo *own = own_mode (self);
  const gchar *choice;

  if (status.lit && suits_panel (&status.mode, self->panel) &&
      has_rate (&status.mode, link) && is_taken (self, &status.mode, NULL)) {
    choice = "the mode that the display has";
    *mode = status.mode;
  } else if (own &&
      (!has_limits (self->panel) || suits_panel (own, self->panel)) &&
      (!link->refresh_given || has_rate (own, link)) &&
      is_taken (self, own, NULL)) {
    choice = "the connector's own mode";
    *mode = *own;
  } else if (vary_blanking (self, link, mode)) {
    choice = "other blanking at the connector's own clock";
  } else {
    return FALSE;
  }
  GST_INFO ("taking %s, for %.3f Hz", choice, lvds_drm_mode_refresh_hz (mode));
  return TRUE;
}

/* The kernel has refused the link's mode, and takes this one. */
static void
warn_of_substitute (
    LvdsDrmTiming *self, const LvdsLink *link, const drmModeModeInfo *kms)
{
  LvdsMode mode = lvds_drm_mode_from_kms (kms, 1);
  g_autoptr (GError) fault = NULL;

  GST_INFO ("the kernel insists on its own mode");
  if (!lvds_mode_check (&mode, self->panel, &fault)) {
    warn (self,
        "The kernel insists on its own mode for %s. %s Correct the device "
        "tree: \"lvds-panel export\" writes the timings.",
        self->layer->pipe->name, fault->message);
    /* Measuring would only say the same again. */
    self->refresh_checked = TRUE;
  } else if (link->refresh_given && !has_rate (kms, link)) {
    warn (self,
        "The kernel insists on its own mode for %s, so the panel runs at %.3f "
        "Hz instead of %.3f Hz. Change the timings in the device tree.",
        self->layer->pipe->name, lvds_mode_refresh_hz (&mode),
        lvds_mode_refresh_hz (&link->mode));
  }
}

/* The connector's modes, the nearest to wanted first. */
static gboolean
find_substitute (
    LvdsDrmTiming *self, const drmModeModeInfo *wanted, drmModeModeInfo *mode)
{
  g_autoptr (GArray) others =
      lvds_drm_mode_alternatives (self->layer->pipe->info, wanted);

  for (guint i = 0; i < others->len; i++) {
    *mode = g_array_index (others, drmModeModeInfo, i);
    if (is_taken (self, mode, NULL))
      return TRUE;
  }
  return FALSE;
}

static gboolean
check_shared_mode (LvdsDrmTiming *self, const LvdsLink *link,
    const drmModeModeInfo *mode, GError **error)
{
  const gchar *name = self->layer->pipe->name;

  if (mode->hdisplay != link->mode.width ||
      mode->vdisplay != link->mode.height) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "Another sink in this program drives %s at %ux%u, not %ux%u. Give both "
        "the same panel.",
        name, mode->hdisplay, mode->vdisplay, link->mode.width,
        link->mode.height);
    return FALSE;
  }
  if (link->refresh_given && !has_rate (mode, link)) {
    warn (self,
        "%s is shared with another sink, so it stays at %.3f Hz instead of "
        "%.3f Hz. Give every sink the same refresh-rate.",
        name, lvds_drm_mode_refresh_hz (mode),
        lvds_mode_refresh_hz (&link->mode));
  }
  return TRUE;
}

/* *substituted is set if the result is not what link asks for. */
static gboolean
find_mode (LvdsDrmTiming *self, const LvdsLink *link, drmModeModeInfo *mode,
    gboolean *substituted, GError **error)
{
  const drmModeModeInfo *own =
      lvds_drm_mode_preferred (self->layer->pipe->info);
  g_autoptr (GError) refusal = NULL;
  drmModeModeInfo wanted;

  *substituted = FALSE;
  if (lvds_drm_layer_get_shared_mode (self->layer, mode))
    return check_shared_mode (self, link, mode, error);
  if (find_native_mode (self, link, mode))
    return TRUE;

  if (!to_kms (self, &link->mode, &wanted)) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "A line of all ports is longer than the 65535 clocks that KMS can "
        "count. Check that the entry's h-total is for one port.");
    return FALSE;
  }
  *mode = wanted;
  if (is_taken (self, mode, &refusal)) {
    GST_INFO ("taking the entry's mode, with a clock of %u kHz", mode->clock);
    return TRUE;
  }
  *substituted = find_substitute (self, &wanted, mode);
  if (*substituted)
    return TRUE;

  if (lvds_drm_error_is_refusal (refusal) &&
      refusal->code != G_IO_ERROR_NOT_SUPPORTED) {
    g_prefix_error (&refusal,
        "%s does not take the panel's mode, %s at %.3f Hz; its own is %s. "
        "Check that panel names the right entry, or leave it unset. ",
        self->layer->pipe->name, wanted.name,
        lvds_drm_mode_refresh_hz (&wanted), own ? own->name : "unknown");
  }
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

gboolean
lvds_drm_timing_choose (
    LvdsDrmTiming *self, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  gboolean substituted;

  lvds_drm_timing_clear (self);
  self->panel = lvds_panel_ref (panel);
  self->refresh_given = link->refresh_given;
  self->refresh_checked = FALSE;
  if (!find_mode (self, link, &self->mode, &substituted, error) ||
      !lvds_drm_layer_set_mode (self->layer, &self->mode, self->scanout, error))
    return FALSE;

  if (substituted)
    warn_of_substitute (self, link, &self->mode);
  link->mode = lvds_drm_mode_from_kms (&self->mode, link->mode.ports);
  return TRUE;
}

gboolean
lvds_drm_timing_would_change (LvdsDrmTiming *self, const LvdsLink *link)
{
  drmModeModeInfo mode;
  gboolean substituted;

  if (!find_mode (self, link, &mode, &substituted, NULL) ||
      !lvds_drm_mode_equal (&mode, &self->mode))
    return TRUE;
  if (substituted)
    warn_of_substitute (self, link, &mode);
  return FALSE;
}

void
lvds_drm_timing_clear (LvdsDrmTiming *self)
{
  g_clear_pointer (&self->panel, lvds_panel_unref);
}
