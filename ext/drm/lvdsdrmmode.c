/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* KMS counts the whole panel, in kHz; a LvdsMode counts one port, in Hz. */
#include "ext/drm/lvdsdrmmode.h"

#include <math.h>
#include <string.h>

gboolean
lvds_drm_mode_to_kms (const LvdsMode *mode, drmModeModeInfo *kms)
{
  guint ports = mode->ports;

  *kms = (drmModeModeInfo){
    .clock = (mode->clock_hz * ports + 500) / 1000,
    .hdisplay = mode->width,
    .hsync_start = mode->width + mode->h_front_porch * ports,
    .hsync_end = mode->width + (mode->h_front_porch + mode->h_sync) * ports,
    .htotal = mode->h_total * ports,
    .vdisplay = mode->height,
    .vsync_start = mode->height + mode->v_front_porch,
    .vsync_end = mode->height + mode->v_front_porch + mode->v_sync,
    .vtotal = mode->v_total,
    .vrefresh = lround (lvds_mode_refresh_hz (mode)),
    .flags =
        (mode->hsync_active_low ? DRM_MODE_FLAG_NHSYNC : DRM_MODE_FLAG_PHSYNC) |
        (mode->vsync_active_low ? DRM_MODE_FLAG_NVSYNC : DRM_MODE_FLAG_PVSYNC),
    .type = DRM_MODE_TYPE_USERDEF,
  };
  g_snprintf (kms->name, sizeof kms->name, "%ux%u", mode->width, mode->height);
  return mode->h_total * ports <= G_MAXUINT16 && mode->v_total <= G_MAXUINT16;
}

static guint
share (guint whole, guint ports)
{
  return (whole + ports / 2) / ports;
}

LvdsMode
lvds_drm_mode_from_kms (const drmModeModeInfo *kms, guint ports)
{
  LvdsMode mode = {
    .width = kms->hdisplay,
    .height = kms->vdisplay,
    .ports = ports,
    .h_total = share (kms->htotal, ports),
    .h_front_porch = share (kms->hsync_start - kms->hdisplay, ports),
    .h_sync = share (kms->hsync_end - kms->hsync_start, ports),
    .v_total = kms->vtotal,
    .v_front_porch = kms->vsync_start - kms->vdisplay,
    .v_sync = kms->vsync_end - kms->vsync_start,
    .hsync_active_low = (kms->flags & DRM_MODE_FLAG_NHSYNC) != 0,
    .vsync_active_low = (kms->flags & DRM_MODE_FLAG_NVSYNC) != 0,
  };

  /* Keeps the refresh, even where the total was rounded. */
  mode.clock_hz = llround (kms->clock * 1e3 * mode.h_total / kms->htotal);
  return mode;
}

gdouble
lvds_drm_mode_refresh_hz (const drmModeModeInfo *kms)
{
  return kms->clock * 1e3 / kms->htotal / kms->vtotal;
}

gboolean
lvds_drm_mode_equal (const drmModeModeInfo *a, const drmModeModeInfo *b)
{
  /* The clock and the timings come first. */
  return memcmp (a, b, offsetof (drmModeModeInfo, vrefresh)) == 0 &&
      a->flags == b->flags;
}

static gboolean
is_progressive (const drmModeModeInfo *kms)
{
  return !(kms->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN));
}

const drmModeModeInfo *
lvds_drm_mode_preferred (const drmModeConnector *connector)
{
  const drmModeModeInfo *first = NULL;

  for (gint i = 0; i < connector->count_modes; i++) {
    const drmModeModeInfo *kms = &connector->modes[i];

    if (!is_progressive (kms))
      continue;
    if (kms->type & DRM_MODE_TYPE_PREFERRED)
      return kms;
    first = first ?: kms;
  }
  return first;
}

static gint
compare_nearness (gconstpointer a, gconstpointer b, gpointer wanted)
{
  gdouble hz = lvds_drm_mode_refresh_hz (wanted);
  gdouble a_off = fabs (lvds_drm_mode_refresh_hz (a) - hz);
  gdouble b_off = fabs (lvds_drm_mode_refresh_hz (b) - hz);

  return (a_off > b_off) - (a_off < b_off);
}

GArray *
lvds_drm_mode_alternatives (
    const drmModeConnector *connector, const drmModeModeInfo *wanted)
{
  GArray *modes = g_array_new (FALSE, FALSE, sizeof (drmModeModeInfo));

  for (gint i = 0; i < connector->count_modes; i++) {
    const drmModeModeInfo *kms = &connector->modes[i];

    if (is_progressive (kms) && kms->hdisplay == wanted->hdisplay &&
        kms->vdisplay == wanted->vdisplay)
      g_array_append_vals (modes, kms, 1);
  }
  g_array_sort_with_data (modes, compare_nearness, (gpointer) wanted);
  return modes;
}

LvdsPanel *
lvds_drm_mode_describe_panel (
    const drmModeConnector *connector, const gchar *name)
{
  const drmModeModeInfo *kms = lvds_drm_mode_preferred (connector);
  LvdsTiming *timing;
  LvdsPanel *panel;

  if (!kms)
    return NULL;

  panel = lvds_panel_new ();
  panel->model = g_strdup (name);
  panel->width = kms->hdisplay;
  panel->height = kms->vdisplay;
  if (connector->mmWidth && connector->mmHeight) {
    panel->width_mm = connector->mmWidth;
    panel->height_mm = connector->mmHeight;
  }

  timing = &panel->timing;
  timing->clock_hz.typ = kms->clock * 1e3;
  timing->h_total.typ = kms->htotal;
  timing->h.front_porch.typ = kms->hsync_start - kms->hdisplay;
  timing->h.sync.typ = kms->hsync_end - kms->hsync_start;
  timing->v_total.typ = kms->vtotal;
  timing->v.front_porch.typ = kms->vsync_start - kms->vdisplay;
  timing->v.sync.typ = kms->vsync_end - kms->vsync_start;
  return panel;
}
