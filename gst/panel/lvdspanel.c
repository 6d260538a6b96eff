/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The life cycle of a panel entry. */
#include "gst/panel/lvdspanel.h"

#include <math.h>

#include "gst/panel/lvdskeys.h"
#include "gst/panel/lvdstext.h"

GQuark
lvds_panel_error_quark (void)
{
  return g_quark_from_static_string ("lvds-panel-error-quark");
}

LvdsPanel *
lvds_panel_new (void)
{
  LvdsPanel *panel = g_atomic_rc_box_new0 (LvdsPanel);

  panel->segments = 1;
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    gpointer field = lvds_key_field (key, panel);

    if (key->kind == LVDS_KEY_NUMBER)
      *(gdouble *) field = NAN;
    else if (key->kind == LVDS_KEY_RANGE)
      *(LvdsRange *) field = (LvdsRange){ NAN, NAN, NAN };
    else if (key->kind == LVDS_KEY_XY)
      *(LvdsChromaticity *) field = (LvdsChromaticity){ NAN, NAN };
  }
  return panel;
}

LvdsPanel *
lvds_panel_copy (const LvdsPanel *panel)
{
  LvdsPanel *copy = g_atomic_rc_box_new (LvdsPanel);

  *copy = *panel;
  copy->path = g_strdup (panel->path);
  copy->warnings = g_strdupv (panel->warnings);
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    gpointer field = lvds_key_field (key, copy);

    if (key->kind == LVDS_KEY_TEXT)
      *(gchar **) field = g_strdup (*(gchar **) field);
    else if (key->kind == LVDS_KEY_LIST)
      *(GStrv *) field = g_strdupv (*(GStrv *) field);
  }
  return copy;
}

LvdsPanel *
lvds_panel_ref (LvdsPanel *panel)
{
  return g_atomic_rc_box_acquire (panel);
}

static void
clear_panel (gpointer data)
{
  LvdsPanel *panel = data;

  g_free (panel->path);
  g_strfreev (panel->warnings);
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    if (key->kind == LVDS_KEY_TEXT)
      g_free (*(gchar **) lvds_key_field (key, panel));
    else if (key->kind == LVDS_KEY_LIST)
      g_strfreev (*(GStrv *) lvds_key_field (key, panel));
  }
}

void
lvds_panel_unref (LvdsPanel *panel)
{
  g_atomic_rc_box_release_full (panel, clear_panel);
}

const gchar *
lvds_mapping_name (LvdsMapping mapping)
{
  static const gchar *const names[] = { "auto", "vesa-24", "jeida-24",
    "jeida-18" };

  g_return_val_if_fail ((guint) mapping < G_N_ELEMENTS (names), "");
  return names[mapping];
}

LvdsMapping
lvds_mapping_from_name (const gchar *name)
{
  g_autofree gchar *folded = lvds_text_fold (name);

  for (guint mapping = 1; mapping <= LVDS_N_MAPPINGS; mapping++) {
    g_autofree gchar *known = lvds_text_fold (lvds_mapping_name (mapping));

    if (g_str_equal (folded, known))
      return mapping;
  }
  return LVDS_MAPPING_AUTO;
}

gboolean
lvds_mapping_name_is_30_bit (const gchar *name)
{
  g_autofree gchar *folded = lvds_text_fold (name);

  return g_regex_match_simple ("^(vesa|jeida|spwg)?(30|10bit)", folded, 0, 0);
}

gboolean
lvds_panel_is_inferred (const LvdsPanel *panel, const gchar *key)
{
  for (GStrv name = panel->inferred; name && *name; name++) {
    if (g_ascii_strcasecmp (*name, key) == 0)
      return TRUE;
  }
  return FALSE;
}

gdouble
lvds_range_typical (const LvdsRange *range)
{
  if (!isnan (range->typ))
    return range->typ;
  if (isnan (range->min))
    return range->max;
  return isnan (range->max) ? range->min : (range->min + range->max) / 2;
}

gdouble
lvds_timing_typical_hz (const LvdsTiming *timing)
{
  const LvdsRange *refresh = &timing->refresh_hz;
  gdouble hz = timing->clock_hz.typ /
      (floor (lvds_range_typical (&timing->h_total)) *
          floor (lvds_range_typical (&timing->v_total)));

  return isnan (refresh->typ) && hz >= refresh->min && hz <= refresh->max
      ? hz
      : lvds_range_typical (refresh);
}

/* Limits move inwards to whole numbers, unless none lies between them. */
static void
divide_range (LvdsRange *range, guint ports)
{
  range->min = ceil (range->min / ports);
  range->typ = ceil (range->typ / ports);
  range->max = floor (range->max / ports);
  if (range->max < range->min || range->max == 0)
    range->max = fmax (range->min, range->typ);
  if (range->typ > range->max)
    range->typ = range->max;
}

void
lvds_timing_divide (LvdsTiming *timing, guint ports)
{
  divide_range (&timing->clock_hz, ports);
  divide_range (&timing->h_total, ports);
  divide_range (&timing->h.front_porch, ports);
  divide_range (&timing->h.sync, ports);
  divide_range (&timing->h.back_porch, ports);
}

gdouble
lvds_panel_pixel_aspect (const LvdsPanel *panel)
{
  return panel->width_mm / panel->width / (panel->height_mm / panel->height);
}

gchar *
lvds_power_timing_complete (LvdsPowerTiming *timing, gboolean with_supply)
{
  /* Each is enough for all five datasheets that the entries were read from. */
  const struct
  {
    const gchar *key;
    LvdsRange *range;
    guint ms;
    gboolean applies;
  } intervals[] = {
    { "supply-to-signal-ms", &timing->supply_to_signal_ms, 10, with_supply },
    { "signal-to-backlight-ms", &timing->signal_to_backlight_ms, 500, TRUE },
    { "backlight-to-signal-off-ms", &timing->backlight_to_signal_off_ms, 200,
        TRUE },
    { "signal-to-supply-off-ms", &timing->signal_to_supply_off_ms, 1,
        with_supply },
    { "off-time-ms", &timing->off_time_ms, 1100, TRUE },
  };
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (intervals); i++) {
    if (!intervals[i].applies ||
        !isnan (lvds_range_typical (intervals[i].range)))
      continue;
    intervals[i].range->min = intervals[i].ms;
    g_string_append_printf (list, "%s%s=%u", list->len ? ", " : "",
        intervals[i].key, intervals[i].ms);
  }
  if (list->len == 0)
    return NULL;
  return g_strdup_printf (
      "[power] lacks intervals, so a supply or backlight that is wired to the "
      "sink gets cautious ones: %s. Add the datasheet's to the entry.",
      list->str);
}
