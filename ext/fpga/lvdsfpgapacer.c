/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps to the refresh rate, by our clock or by the transmitter's. */
#include "ext/fpga/lvdsfpgapacer.h"

/* A write that lasts this much of a period was held back by the device. */
#define HELD_BACK 0.75
/* Such a device has its own clock. It would starve if ours were slower, so let
 * it run this much faster than the mode. */
#define CLOCK_TOLERANCE 0.01
/* How much of a period a late start may make up. More would be a burst. */
#define CATCH_UP 0.5

void
lvds_fpga_pacer_init (LvdsFpgaPacer *pacer, gdouble refresh_hz)
{
  *pacer = (LvdsFpgaPacer){ .period_us = G_TIME_SPAN_SECOND / refresh_hz };
}

static void
measure (LvdsFpgaPacer *pacer, gint64 end_us)
{
  gint64 span_us = end_us - pacer->window_start_us;

  pacer->window_frames++;
  if (span_us >= G_TIME_SPAN_SECOND) {
    pacer->refresh_hz =
        (gdouble) pacer->window_frames * G_TIME_SPAN_SECOND / span_us;
    pacer->window_start_us = end_us;
    pacer->window_frames = 0;
  }
}

guint
lvds_fpga_pacer_sent (LvdsFpgaPacer *pacer, gint64 start_us, gint64 end_us)
{
  gdouble period_us = pacer->period_us;
  gboolean held_back = end_us - start_us >= HELD_BACK * period_us;
  guint refreshes = 1;

  if (pacer->frames++ == 0) {
    pacer->due_us = start_us;
    pacer->window_start_us = end_us;
  } else {
    pacer->due_us = MAX (pacer->due_us, start_us - CATCH_UP * period_us);
    refreshes = (end_us - pacer->last_end_us + period_us / 2) / period_us;
    measure (pacer, end_us);
  }

  pacer->due_us += period_us * (held_back ? 1 - CLOCK_TOLERANCE : 1);
  pacer->last_end_us = end_us;
  return MAX (refreshes, 1) - 1;
}
