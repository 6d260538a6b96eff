/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of other formats share. */
#include "gst/panel/lvdsimport.h"

#include <math.h>
#include <string.h>

#include "gst/panel/lvdsentry.h"

static LvdsRange
sum_total (const LvdsBlanking *blanking, guint active)
{
  const LvdsRange *parts[] = { &blanking->front_porch, &blanking->sync,
    &blanking->back_porch };
  LvdsRange total = { active, active, active };

  for (guint i = 0; i < G_N_ELEMENTS (parts); i++) {
    total.min += fmin (parts[i]->min, parts[i]->typ);
    total.typ += parts[i]->typ;
    total.max += fmax (parts[i]->max, parts[i]->typ);
  }
  if (total.min == total.max)
    total.min = total.max = NAN;
  return total;
}

void
lvds_import_sum_totals (LvdsPanel *panel)
{
  panel->timing.h_total = sum_total (&panel->timing.h, panel->width);
  panel->timing.v_total = sum_total (&panel->timing.v, panel->height);
}

/* Moves the typical figure by up to change. Returns what is left of that. */
static gdouble
shift_typical (LvdsRange *range, gdouble change)
{
  gdouble moved = fmax (range->typ + change, 0);

  change -= moved - range->typ;
  range->typ = moved;
  if (range->min > moved)
    range->min = moved;
  if (range->max < moved)
    range->max = moved;
  return change;
}

void
lvds_import_set_ports (LvdsPanel *panel, guint ports)
{
  LvdsBlanking *h = &panel->timing.h;
  guint active = panel->width / ports;
  gdouble spare;

  panel->ports = ports;
  lvds_timing_divide (&panel->timing, ports);

  /* Keep the total, and put the rounding error into the porches. */
  spare = panel->timing.h_total.typ - active - h->front_porch.typ -
      h->sync.typ - h->back_porch.typ;
  if (!isnan (spare))
    shift_typical (&h->front_porch, shift_typical (&h->back_porch, spare));
}

LvdsPanel *
lvds_import_finish (const LvdsPanel *draft, const gchar *name, GError **error)
{
  g_autofree gchar *text = lvds_entry_write (draft);
  g_autoptr (LvdsReport) report = lvds_report_new (name);
  g_autoptr (LvdsPanel) panel =
      lvds_entry_examine ((const guint8 *) text, strlen (text), report);

  lvds_report_hide_lines (report);
  if (!lvds_entry_accept (panel, report, error))
    return NULL;
  return g_steal_pointer (&panel);
}
