/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timing arithmetic: one raster that a panel accepts. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* The clock and the h_ figures are per port. KMS and device trees count the
 * whole panel: multiply them by ports. */
typedef struct
{
  guint width; /* pixels of the whole panel */
  guint height;
  guint ports; /* 1 while the panel's port count is unknown */
  guint64 clock_hz;
  guint h_total;
  guint h_front_porch;
  guint h_sync;
  guint v_total;
  guint v_front_porch;
  guint v_sync;
  gboolean hsync_active_low;
  gboolean vsync_active_low;
} LvdsMode;

static inline guint
lvds_mode_h_back_porch (const LvdsMode *mode)
{
  return mode->h_total - mode->width / mode->ports - mode->h_front_porch -
      mode->h_sync;
}

static inline guint
lvds_mode_v_back_porch (const LvdsMode *mode)
{
  return mode->v_total - mode->height - mode->v_front_porch - mode->v_sync;
}

gdouble lvds_mode_refresh_hz (const LvdsMode *mode);

/* Finds legal totals and a clock for refresh_hz, or the typical mode for 0.
 * The error for a rate that the entry rules out states the limits. */
gboolean lvds_mode_solve (
    LvdsMode *mode, const LvdsPanel *panel, gdouble refresh_hz, GError **error);

/* Finds the legal totals that give refresh_hz, to within 1 in 10,000, at
 * clock_hz for one port. FALSE, with mode untouched, if there are none. */
gboolean lvds_mode_solve_at_clock (LvdsMode *mode, const LvdsPanel *panel,
    guint64 clock_hz, gdouble refresh_hz);

/* Finds the legal mode nearest the typical one whose refresh is a whole
 * multiple of fps_n / fps_d. FALSE, with mode untouched, when there is none. */
gboolean lvds_mode_match (
    LvdsMode *mode, const LvdsPanel *panel, gint fps_n, gint fps_d);

/* Whether the panel accepts mode, whatever port count mode is written for.
 * The error names every figure that is out of range, and its limits. */
gboolean lvds_mode_check (
    const LvdsMode *mode, const LvdsPanel *panel, GError **error);

G_END_DECLS
