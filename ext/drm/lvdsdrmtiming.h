/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the mode, measures the refresh that comes of it, and warns when the
 * panel does not get what it should. */
#pragma once

#include "ext/drm/lvdsdrmcrtc.h"
#include "ext/lvdsreporter.h"

G_BEGIN_DECLS

/* All zero, apart from nominal_hz, is a meter that has seen nothing. */
typedef struct
{
  gdouble nominal_hz;
  gdouble refresh_hz; /* 0 until it is known */
  /* Two seconds in a row gave refresh_hz, so it is no accident of load. */
  gboolean settled;

  /* The rest is private. */
  guint64 start_sequence;
  GstClockTime start_time;
  GstClockTime vblank_time;
  gdouble previous_hz;
  GstClockTime flip_time;
} LvdsDrmMeter;

/* Takes a vblank's number and its time. Any may be left out. */
void lvds_drm_meter_add_vblank (
    LvdsDrmMeter *meter, guint64 sequence, GstClockTime time);

/* Takes a flip of a stream of fps frames a second, or 0 for no fixed rate.
 * Returns how many refreshes later it came than it should have. */
guint lvds_drm_meter_add_flip (LvdsDrmMeter *meter, GstClockTime commit_time,
    GstClockTime flip_time, gdouble fps);

/* The wait for the next flip is no fault: the stream has paused. */
void lvds_drm_meter_pause (LvdsDrmMeter *meter);

typedef struct
{
  /* The owner sets these, and keeps them alive. */
  LvdsDrmLayer *layer;
  const LvdsScanout *scanout;
  const LvdsReporter *reporter;

  drmModeModeInfo mode; /* from choose */

  /*< private >*/
  LvdsPanel *panel;
  gboolean refresh_given;
  gboolean refresh_checked;
} LvdsDrmTiming;

/* Gives the layer the mode that serves link with the least change to the
 * display, and writes that mode to link. */
gboolean lvds_drm_timing_choose (
    LvdsDrmTiming *timing, LvdsPanel *panel, LvdsLink *link, GError **error);

/* Whether choosing for link would give another mode than the present one. */
gboolean lvds_drm_timing_would_change (
    LvdsDrmTiming *timing, const LvdsLink *link);

/* Warns, once the meter has settled, if the refresh is wrong. */
void lvds_drm_timing_check (LvdsDrmTiming *timing, const LvdsDrmMeter *meter);

void lvds_drm_timing_clear (LvdsDrmTiming *timing);

G_END_DECLS
