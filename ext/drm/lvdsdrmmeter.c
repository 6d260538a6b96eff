/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Measures the refresh rate and counts missed vblanks. */
#include "ext/drm/lvdsdrmmeter.h"

#include <math.h>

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
