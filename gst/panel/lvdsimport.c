/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of other formats share. */
#include "gst/panel/lvdsimport.h"

#include <math.h>
#include <string.h>

#include "gst/panel/lvdsentry.h"

void
lvds_candidate_free (gpointer data)
{
  LvdsCandidate *candidate = data;

  g_free (candidate->place);
  g_free (candidate->caveat);
  g_clear_pointer (&candidate->panel, lvds_panel_unref);
  g_clear_error (&candidate->error);
  g_free (candidate);
}

/* An active panel that cannot be read must not yield to another. Among spare
 * ones, those that can be read come first. */
static gint
sort_key (const LvdsCandidate *candidate)
{
  return 2 * candidate->rank +
      (candidate->rank >= LVDS_RANK_DISABLED && candidate->error);
}

static gint
compare_candidates (gconstpointer a, gconstpointer b)
{
  return sort_key (*(LvdsCandidate *const *) a) -
      sort_key (*(LvdsCandidate *const *) b);
}

void
lvds_candidates_sort (GPtrArray *candidates)
{
  g_ptr_array_sort (candidates, compare_candidates);
}

LvdsRange
lvds_import_typical (gdouble value)
{
  return (LvdsRange){ NAN, value, NAN };
}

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

void
lvds_import_set_mapping (
    LvdsPanel *panel, LvdsMapping mapping, gboolean inferred)
{
  panel->mappings[0] = mapping;
  panel->n_mappings = 1;
  lvds_import_set_inferred (panel, "mappings", inferred);
}

/* Takes text. *list may be NULL. */
static void
append (GStrv *list, gchar *text)
{
  guint n = *list ? g_strv_length (*list) : 0;

  *list = g_renew (gchar *, *list, n + 2);
  (*list)[n] = text;
  (*list)[n + 1] = NULL;
}

void
lvds_import_set_inferred (LvdsPanel *panel, const gchar *key, gboolean inferred)
{
  g_auto (GStrv) before = g_steal_pointer (&panel->inferred);

  for (GStrv name = before; name && *name; name++) {
    if (g_ascii_strcasecmp (*name, key) != 0)
      append (&panel->inferred, g_strdup (*name));
  }
  if (inferred)
    append (&panel->inferred, g_strdup (key));
}

void
lvds_import_warn (LvdsPanel *panel, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  append (&panel->warnings, g_strdup_vprintf (format, args));
  va_end (args);
}

LvdsPanel *
lvds_import_finish (const LvdsPanel *draft, const gchar *name, GError **error)
{
  g_autofree gchar *text = lvds_entry_write (draft);
  g_autoptr (LvdsReport) report = lvds_report_new (name);
  g_autoptr (LvdsPanel) panel =
      lvds_entry_examine ((const guint8 *) text, strlen (text), report);

  for (GStrv warning = draft->warnings; warning && *warning; warning++)
    lvds_report_add (report, LVDS_SEVERITY_WARNING, 0, "%s", *warning);
  lvds_report_hide_lines (report);
  if (!lvds_entry_accept (panel, report, error))
    return NULL;
  return g_steal_pointer (&panel);
}
