/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What list, show and mode print for people. */
#include "tools/lvds-panel/lvdsdescribe.h"

#include <math.h>

#include "gst/panel/lvdstext.h"
#include "gst/panel/lvdsvalue.h"

const gchar *
lvds_describe_slot (LvdsMapping mapping, guint lane, guint slot)
{
  static const gchar vesa[LVDS_LANES][LVDS_SLOTS][3] = {
    { "G0", "R5", "R4", "R3", "R2", "R1", "R0" },
    { "B1", "B0", "G5", "G4", "G3", "G2", "G1" },
    { "DE", "VS", "HS", "B5", "B4", "B3", "B2" },
    { "0", "B7", "B6", "G7", "G6", "R7", "R6" },
  };
  static const gchar jeida[LVDS_LANES][LVDS_SLOTS][3] = {
    { "G2", "R7", "R6", "R5", "R4", "R3", "R2" },
    { "B3", "B2", "G7", "G6", "G5", "G4", "G3" },
    { "DE", "VS", "HS", "B7", "B6", "B5", "B4" },
    { "0", "B1", "B0", "G1", "G0", "R1", "R0" },
  };

  return mapping == LVDS_MAPPING_VESA_24 ? vesa[lane][slot] : jeida[lane][slot];
}

guint
lvds_describe_lanes (LvdsMapping mapping)
{
  return mapping == LVDS_MAPPING_JEIDA_18 ? LVDS_LANES - 1 : LVDS_LANES;
}

static void
append_padded (GString *out, const gchar *text, glong width)
{
  g_autofree gchar *printable = lvds_text_printable (text);

  g_string_append_printf (out, "%s%*s ", printable,
      (gint) MAX (width - g_utf8_strlen (printable, -1), 0), "");
}

gchar *
lvds_describe_list (const GPtrArray *panels)
{
  GString *out = g_string_new (NULL);

  g_string_printf (out, "%-22s %-20s %-10s %-5s %s\n", "MODEL", "VENDOR",
      "PIXELS", "PORTS", "MAPPINGS");
  for (guint i = 0; i < panels->len; i++) {
    const LvdsPanel *panel = panels->pdata[i];
    g_autofree gchar *size =
        g_strdup_printf ("%ux%u", panel->width, panel->height);
    g_autofree gchar *ports =
        lvds_value_format (lvds_key_find ("ports"), panel);
    g_autofree gchar *mappings =
        lvds_value_format (lvds_key_find ("mappings"), panel);

    append_padded (out, panel->model, 22);
    append_padded (out, panel->vendor, 20);
    g_string_append_printf (
        out, "%-10s %-5s %s\n", size, ports ?: "-", mappings ?: "-");
  }
  return g_string_free (out, FALSE);
}

static void
append_heading (GString *out, const LvdsPanel *panel, const LvdsLink *link)
{
  g_autofree gchar *title = g_strjoin (" ", panel->vendor, panel->model, NULL);
  g_autofree gchar *printable = lvds_text_printable (title);

  g_string_append_printf (out, "%s: %ux%u at %s Hz, ", printable, panel->width,
      panel->height, LVDS_FIGURE (lvds_mode_refresh_hz (&link->mode)));
  if (panel->ports)
    g_string_append_printf (
        out, "%u port%s", panel->ports, panel->ports > 1 ? "s" : "");
  else
    g_string_append (out, "port count not given (see --ports)");
  g_string_append_printf (out, ", %s\n",
      link->mapping == LVDS_MAPPING_AUTO ? "mapping not given (see --mapping)"
                                         : lvds_mapping_name (link->mapping));
}

static void
append_timing (GString *out, const LvdsPanel *panel, const LvdsMode *mode)
{
  guint active = mode->width / mode->ports;
  const struct
  {
    const gchar *name;
    gdouble value;
    guint factor;
  } rows[] = {
    { "clock, MHz", mode->clock_hz / 1e6, mode->ports },
    { "h-active", active, mode->ports },
    { "h-front-porch", mode->h_front_porch, mode->ports },
    { "h-sync", mode->h_sync, mode->ports },
    { "h-back-porch", lvds_mode_h_back_porch (mode), mode->ports },
    { "h-total", mode->h_total, mode->ports },
    { "v-active", mode->height, 1 },
    { "v-front-porch", mode->v_front_porch, 1 },
    { "v-sync", mode->v_sync, 1 },
    { "v-back-porch", lvds_mode_v_back_porch (mode), 1 },
    { "v-total", mode->v_total, 1 },
  };

  g_string_append_printf (
      out, "\n  %-14s %12s %12s\n", "", "per port", "whole panel");
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    g_string_append_printf (out, "  %-14s %12s %12s\n", rows[i].name,
        lvds_figure (panel->ports ? rows[i].value : NAN, 6).text,
        lvds_figure (rows[i].value * rows[i].factor, 6).text);
  if (panel->ports)
    g_string_append_printf (out, "\nLane bit rate: %s Mbit/s\n",
        LVDS_FIGURE (mode->clock_hz * LVDS_SLOTS / 1e6));
}

gchar *
lvds_describe_mode (const LvdsPanel *panel, const LvdsLink *link)
{
  GString *out = g_string_new (NULL);

  append_heading (out, panel, link);
  append_timing (out, panel, &link->mode);
  return g_string_free (out, FALSE);
}

static void
append_slots (GString *out, LvdsMapping mapping, gboolean mirrored)
{
  g_string_append_printf (out, "\nSlots of %s%s, first on the wire to last:\n",
      lvds_mapping_name (mapping), mirrored ? " (mirrored)" : "");
  for (guint lane = 0; lane < lvds_describe_lanes (mapping); lane++) {
    g_string_append_printf (out, "  lane %u ", lane);
    for (guint slot = 0; slot < LVDS_SLOTS; slot++)
      g_string_append_printf (out, " %2s",
          lvds_describe_slot (
              mapping, lane, mirrored ? LVDS_SLOTS - 1 - slot : slot));
    g_string_append_c (out, '\n');
  }
}

static void
append_entry (GString *out, const LvdsPanel *panel)
{
  g_autofree gchar *path = lvds_text_printable (panel->path ?: "");
  const gchar *section = "";

  g_string_append_printf (out,
      "\nEntry %s\nRanges are min typ max. Its timing is %s.\n", path,
      panel->ports ? "per port" : "the whole panel's");
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    g_autofree gchar *value = lvds_value_format (key, panel);

    if (!value || lvds_value_is_assumed (key, panel) ||
        lvds_key_field (key, panel) == &panel->inferred ||
        lvds_key_field (key, panel) == &panel->cautions)
      continue;
    if (key->kind == LVDS_KEY_TEXT) {
      g_free (value);
      value = lvds_text_printable (*(gchar **) lvds_key_field (key, panel));
    }
    if (!g_str_equal (section, key->section)) {
      section = key->section;
      g_string_append_printf (out, "  [%s]\n", section);
    }
    g_string_append_printf (out, "    %-27s %s%s\n", key->name, value,
        lvds_panel_is_inferred (panel, key->name) ? "  (inferred)" : "");
  }
}

static void
append_cautions (GString *out, const LvdsPanel *panel)
{
  LvdsPowerTiming timing = panel->power;
  g_autofree gchar *defaults = lvds_power_timing_complete (&timing, TRUE);

  if (defaults || panel->cautions)
    g_string_append (out, "\nCautions:\n");
  for (GStrv text = panel->cautions; text && *text; text++) {
    g_autofree gchar *printable = lvds_text_printable (*text);

    g_string_append_printf (out, "  - %s\n", printable);
  }
  if (defaults)
    g_string_append_printf (out, "  - %s\n", defaults);
}

gchar *
lvds_describe_panel (const LvdsPanel *panel, const LvdsLink *link)
{
  GString *out = g_string_new (NULL);

  append_heading (out, panel, link);
  append_timing (out, panel, &link->mode);
  for (guint i = 0; i < panel->n_mappings; i++)
    append_slots (out, panel->mappings[i], link->data_mirror);
  if (panel->n_mappings == 0 && link->mapping != LVDS_MAPPING_AUTO)
    append_slots (out, link->mapping, link->data_mirror);
  append_entry (out, panel);
  append_cautions (out, panel);
  return g_string_free (out, FALSE);
}
