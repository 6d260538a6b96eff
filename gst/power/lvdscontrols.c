/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Owns the devices that are wired to a panel. */
#include "gst/power/lvdscontrols.h"

static void
free_line (LvdsLine *line)
{
  if (line) {
    g_free (line->name);
    line->klass->free (line);
  }
}

void
lvds_controls_clear (LvdsControls *controls)
{
  if (controls->dimmer) {
    g_free (controls->dimmer->name);
    controls->dimmer->klass->free (controls->dimmer);
  }
  free_line (controls->enable);
  free_line (controls->signal);
  free_line (controls->supply);
  for (guint i = 0; i < LVDS_N_SELECT_PINS; i++)
    free_line (controls->pins[i].line);
  *controls = (LvdsControls){ 0 };
}

gboolean
lvds_controls_need_waits (const LvdsControls *controls)
{
  return controls->supply || controls->enable || controls->dimmer;
}
