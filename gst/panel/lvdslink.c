/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Resolves a panel entry and the user's settings into a link. */
#include "gst/panel/lvdslink.h"

#include "gst/panel/lvdspaneldb.h"
#include "gst/panel/lvdstext.h"

gboolean
lvds_panel_apply_ports (LvdsPanel **panel, guint ports, GError **error)
{
  const LvdsPanel *given = *panel;
  LvdsPanel *copy;

  if (ports == 0 || ports == given->ports)
    return TRUE;
  if (ports > LVDS_MAX_PORTS)
    return LVDS_PANEL_FAIL (error, SETTINGS, LVDS_NO_MORE_PORTS);
  /* A single port that was only inferred from a device tree may be wrong. */
  if (given->ports > 1 ||
      (given->ports && !lvds_panel_is_inferred (given, "ports")))
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "The panel %s has %u port%s, not %u. Leave ports unset, or correct the "
        "entry.",
        LVDS_EXCERPT (given->model), given->ports, given->ports > 1 ? "s" : "",
        ports);
  if (ports == 3)
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "A panel cannot have %u ports. Set ports to 1, 2 or 4.", ports);
  if (given->width % ports || ports % given->segments)
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "The panel %s, with %u pixels a line in %u segment%s, cannot be shared "
        "evenly among %u port%s. Check the port count in its datasheet.",
        LVDS_EXCERPT (given->model), given->width, given->segments,
        given->segments > 1 ? "s" : "", ports, ports > 1 ? "s" : "");

  copy = lvds_panel_copy (given);
  copy->ports = ports;
  lvds_timing_divide (&copy->timing, ports);
  lvds_panel_unref (*panel);
  *panel = copy;
  return TRUE;
}

static gboolean
choose_mapping (
    LvdsLink *link, const LvdsPanel *panel, LvdsMapping wanted, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  link->mapping = wanted;
  if (panel->n_mappings == 0)
    return TRUE;
  if (wanted == LVDS_MAPPING_AUTO)
    link->mapping = panel->mappings[0];

  for (guint i = 0; i < panel->n_mappings; i++) {
    if (panel->mappings[i] == link->mapping)
      return TRUE;
    g_string_append_printf (
        known, "%s%s", i ? " or " : "", lvds_mapping_name (panel->mappings[i]));
  }
  return LVDS_PANEL_FAIL (error, SETTINGS,
      "The panel %s does not take the mapping %s. Set mapping to %s, or leave "
      "it at auto. If your panel does take it, add it to mappings= in a copy "
      "of the entry.",
      LVDS_EXCERPT (panel->model), lvds_mapping_name (wanted), known->str);
}

static gboolean
read_permutation (const gchar *text, guint n, guint *order)
{
  g_auto (GStrv) words = g_strsplit_set (text, ",; \t", -1);
  guint seen = 0, count = 0;

  for (gchar **word = words; *word; word++) {
    guint64 port;

    if (!**word)
      continue;
    if (!g_ascii_string_to_unsigned (*word, 10, 0, n - 1, &port, NULL) ||
        (seen & (1U << port)))
      return FALSE;
    seen |= 1U << port;
    order[count++] = port;
  }
  return count == n;
}

static gboolean
choose_port_order (
    LvdsLink *link, const LvdsPanel *panel, const gchar *text, GError **error)
{
  guint ports = link->mode.ports;

  for (guint i = 0; i < LVDS_MAX_PORTS; i++)
    link->port_order[i] = i;
  if (!text || !*text || read_permutation (text, ports, link->port_order))
    return TRUE;

  if (panel->ports == 0)
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "The port-order \"%s\" needs a port count, which the entry for %s does "
        "not give. Set ports to 1, 2 or 4.",
        LVDS_EXCERPT (text), LVDS_EXCERPT (panel->model));
  if (ports == 1)
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "The port-order \"%s\" does not fit the panel %s, which has one port. "
        "Leave port-order unset.",
        LVDS_EXCERPT (text), LVDS_EXCERPT (panel->model));
  return LVDS_PANEL_FAIL (error, SETTINGS,
      "The port-order \"%s\" does not fit the panel %s, which has %u ports. "
      "Name each of 0 to %u once, as in \"%s\".",
      LVDS_EXCERPT (text), LVDS_EXCERPT (panel->model), ports, ports - 1,
      ports == 2 ? "1,0" : "1,0,3,2");
}

gboolean
lvds_link_init (LvdsLink *link, const LvdsPanel *panel,
    const LvdsLinkSettings *settings, GError **error)
{
  g_autoptr (LvdsPanel) full = lvds_panel_copy (panel);
  LvdsLink made = { .segments = 1 };

  if (!lvds_panel_apply_ports (&full, settings->ports, error) ||
      !choose_mapping (&made, full, settings->mapping, error) ||
      !lvds_mode_solve (&made.mode, full, settings->refresh_rate, error) ||
      !choose_port_order (&made, full, settings->port_order, error))
    return FALSE;

  if (full->ports)
    made.segments = full->segments;
  made.first_pixel_even =
      full->first_pixel_even && full->ports == 2 * full->segments;
  made.ports_given = settings->ports != 0;
  made.refresh_given = settings->refresh_rate > 0;
  made.sync = full->sync;
  made.data_mirror = settings->data_mirror || full->data_mirror;
  made.layout = settings->layout;
  made.blanking = settings->blanking;

  if ((guint64) lvds_link_line_words (&made) * lvds_link_lines (&made) *
          made.mode.ports * LVDS_WORD_SIZE >
      G_MAXINT32)
    return LVDS_PANEL_FAIL (error, SETTINGS,
        "With its blanking, a frame would pass the limit of 2 GB. Check the "
        "entry's totals, or turn blanking off.");
  *link = made;
  return TRUE;
}

gboolean
lvds_link_resolve (LvdsLink *link, LvdsPanel **panel,
    const LvdsLinkSettings *settings, GError **error)
{
  if (!*panel && !settings->panel)
    return LVDS_PANEL_FAIL (error, NOT_FOUND,
        "No panel is named. Set panel to a model from \"lvds-panel list\" or "
        "to the path of an entry.");
  if (!*panel)
    *panel = lvds_panel_db_find (settings->panel, error);
  return *panel && lvds_panel_apply_ports (panel, settings->ports, error) &&
      lvds_link_init (link, *panel, settings, error);
}

gboolean
lvds_link_require_lanes (
    const LvdsLink *link, const LvdsPanel *panel, GError **error)
{
  gboolean no_ports = panel->ports == 0 && !link->ports_given;
  gboolean no_mapping = link->mapping == LVDS_MAPPING_AUTO;
  gboolean both = no_ports && no_mapping;

  if (!no_ports && !no_mapping)
    return TRUE;
  return LVDS_PANEL_FAIL (error, SETTINGS,
      "The entry for %s does not give %s%s%s, which lane words need. From the "
      "panel's datasheet, set %s%s%s.",
      LVDS_EXCERPT (panel->model), no_ports ? "the number of ports" : "",
      both ? " or " : "", no_mapping ? "the bit mapping" : "",
      no_ports ? "ports to 1, 2 or 4" : "", both ? " and " : "",
      no_mapping ? "mapping to vesa-24, jeida-24 or jeida-18" : "");
}

guint
lvds_link_line_words (const LvdsLink *link)
{
  return link->blanking ? link->mode.h_total
                        : link->mode.width / link->mode.ports;
}

guint
lvds_link_lines (const LvdsLink *link)
{
  return link->blanking ? link->mode.v_total : link->mode.height;
}

gsize
lvds_link_frame_size (const LvdsLink *link)
{
  return (gsize) lvds_link_line_words (link) * lvds_link_lines (link) *
      link->mode.ports * LVDS_WORD_SIZE;
}
