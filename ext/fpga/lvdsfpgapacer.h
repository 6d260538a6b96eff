/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of sending a frame at every refresh. It reads no clock: all
 * times are the caller's, in microseconds. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct
{
  gdouble period_us;
  gdouble due_us; /* the next frame starts no sooner */
  gdouble refresh_hz; /* measured; 0 for the first second */

  guint64 frames;
  gint64 last_end_us;
  gint64 window_start_us;
  guint window_frames;
} LvdsFpgaPacer;

void lvds_fpga_pacer_init (LvdsFpgaPacer *pacer, gdouble refresh_hz);

/* Notes when a frame's write began and ended. Returns how many refreshes went
 * by without a frame since the one before. */
guint lvds_fpga_pacer_sent (
    LvdsFpgaPacer *pacer, gint64 start_us, gint64 end_us);

G_END_DECLS
