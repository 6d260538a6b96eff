/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Owns the devices that are wired to a panel. */
#include "gst/power/lvdswiring.h"

static void
free_line (LvdsLine *line)
{
  if (line) {
    g_free (line->name);
    line->klass->free (line);
  }
}

void
lvds_wiring_clear (LvdsWiring *wiring)
{
  if (wiring->dimmer) {
    g_free (wiring->dimmer->name);
    wiring->dimmer->klass->free (wiring->dimmer);
  }
  free_line (wiring->enable);
  free_line (wiring->signal);
  free_line (wiring->supply);
  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++)
    free_line (wiring->pins[i].line);
  *wiring = (LvdsWiring){ 0 };
}

gboolean
lvds_wiring_needs_waits (const LvdsWiring *wiring)
{
  return wiring->supply || wiring->enable || wiring->dimmer;
}
