/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the times of vblanks and flips say. Arithmetic only. */
#pragma once

#include <gst/gst.h>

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

G_END_DECLS
