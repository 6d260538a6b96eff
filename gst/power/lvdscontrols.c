/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Owns the devices that are wired to a panel. */
#include "gst/power/lvdscontrols.h"

LvdsLine **
lvds_controls_line (LvdsControls *controls, guint index)
{
  LvdsLine **lines[LVDS_N_LINES] = { &controls->enable, &controls->signal,
    &controls->supply, &controls->pins[0].line, &controls->pins[1].line };

  return lines[index];
}

gboolean
lvds_line_set (LvdsLine *line, gboolean active, GError **error)
{
  return !line || line->klass->set (line, active, error);
}

gboolean
lvds_line_is_active (LvdsLine *line)
{
  return line && line->klass->is_active (line);
}

void
lvds_controls_clear (LvdsControls *controls)
{
  if (controls->dimmer) {
    g_free (controls->dimmer->name);
    g_free (controls->dimmer->node);
    controls->dimmer->klass->free (controls->dimmer);
  }
  for (guint i = 0; i < LVDS_N_LINES; i++) {
    LvdsLine *line = *lvds_controls_line (controls, i);

    if (line) {
      g_free (line->name);
      g_free (line->node);
      line->klass->free (line);
    }
  }
  *controls = (LvdsControls){ 0 };
}

gboolean
lvds_controls_need_waits (const LvdsControls *controls)
{
  return controls->supply || controls->enable || controls->dimmer;
}
