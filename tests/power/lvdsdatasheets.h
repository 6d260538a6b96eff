/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The minimum waits of five panels, copied from their datasheets and not from
 * the entries under test. Both maxima are 50 ms in all of them. */
#pragma once

#include <glib.h>

typedef struct
{
  const gchar *model;
  gint signal_to_backlight_ms;
  gint backlight_to_signal_off_ms;
  gdouble signal_to_supply_off_ms;
  gint off_time_ms;
  gint fall_ms; /* the most that the supply may take; 0 where not given */
} Datasheet;

#define N_DATASHEETS 5
#define MAXIMUM_MS 50

static const Datasheet datasheets[N_DATASHEETS] = {
  { "M220Z3-L03", 450, 90, 0, 500, 0 },
  { "M220ZGE-L20", 200, 100, 0, 1000, 100 },
  { "M270H3-L01", 450, 90, 0, 500, 100 },
  { "T220SW01 V0", 200, 200, 0.5, 1000, 100 },
  { "R208R3-L01", 450, 90, 0, 500, 100 },
};
