/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's mode as a device-tree node, a modeline or Verilog parameters. */
#include "tools/lvds-panel/export/lvdsexport.h"

#include <math.h>
#include <string.h>

#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/lvdsedid.h"

/* What is harmless in a comment or a string of all these languages. */
#define SAFE_TEXT G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS " .,+-_()"
#define MAX_NAME 60
/* Clocks for data to cross the FPGA core once a pause has ended. */
#define FIFO_MARGIN 16

static gchar *
safe_title (const LvdsPanel *panel)
{
  g_autofree gchar *title = g_strjoin (" ", panel->vendor, panel->model, NULL);
  gchar *ascii = g_str_to_ascii (LVDS_EXCERPT (title), "C");

  return g_strcanon (ascii, SAFE_TEXT, '_');
}

/* Lower-case words joined by hyphens. */
static void
append_slug (GString *out, const gchar *text)
{
  g_autofree gchar *ascii = g_str_to_ascii (text, "C");
  gsize start = out->len;
  gboolean gap = FALSE;

  for (const gchar *p = ascii; *p && out->len - start < MAX_NAME; p++) {
    if (g_ascii_isalnum (*p)) {
      if (gap && out->len > start)
        g_string_append_c (out, '-');
      g_string_append_c (out, g_ascii_tolower (*p));
    }
    gap = !g_ascii_isalnum (*p);
  }
  if (out->len == start)
    g_string_append (out, "unknown");
}

static void
append_compatible (GString *out, const LvdsPanel *panel)
{
  for (GStrv alias = panel->aliases; alias && *alias; alias++) {
    if (g_regex_match_simple (
            "^[a-z][a-z0-9-]*,[a-zA-Z0-9._+-]+\\z", *alias, G_REGEX_RAW, 0)) {
      g_string_append (out, *alias);
      return;
    }
  }
  /* A compatible string starts with a letter. */
  if (!g_ascii_isalpha (panel->vendor[0]))
    g_string_append (out, "vendor-");
  append_slug (out, panel->vendor);
  g_string_append_c (out, ',');
  append_slug (out, panel->model);
}

static void
append_dts_timing (GString *out, const LvdsMode *mode)
{
  guint n = mode->ports;
  const struct
  {
    const gchar *name;
    guint value;
  } cells[] = {
    { "clock-frequency", mode->clock_hz * n },
    { "hactive", mode->width },
    { "hfront-porch", mode->h_front_porch * n },
    { "hsync-len", mode->h_sync * n },
    { "hback-porch", lvds_mode_h_back_porch (mode) * n },
    { "vactive", mode->height },
    { "vfront-porch", mode->v_front_porch },
    { "vsync-len", mode->v_sync },
    { "vback-porch", lvds_mode_v_back_porch (mode) },
    { "hsync-active", !mode->hsync_active_low },
    { "vsync-active", !mode->vsync_active_low },
  };

  g_string_append (out, "\n\t\tpanel-timing {\n");
  for (guint i = 0; i < G_N_ELEMENTS (cells); i++)
    g_string_append_printf (
        out, "\t\t\t%s = <%u>;\n", cells[i].name, cells[i].value);
  g_string_append (out, "\t\t};\n\n");
}

static void
append_dts_ports (GString *out, const LvdsLink *link)
{
  if (link->mode.ports == 1) {
    g_string_append (out,
        "\t\tport {\n"
        "\t\t\tpanel_in: endpoint {\n"
        "\t\t\t};\n"
        "\t\t};\n");
    return;
  }
  g_string_append (out,
      "\t\tports {\n"
      "\t\t\t#address-cells = <1>;\n"
      "\t\t\t#size-cells = <0>;\n");
  /* Linux calls the leftmost pixel odd, whatever the panel's labels say. */
  for (guint i = 0; i < 2; i++)
    g_string_append_printf (out,
        "\n\t\t\tport@%u {\n"
        "\t\t\t\treg = <%u>;\n"
        "\t\t\t\tdual-lvds-%s-pixels;\n\n"
        "\t\t\t\tpanel_in%u: endpoint {\n"
        "\t\t\t\t};\n"
        "\t\t\t};\n",
        i, i, i == (guint) link->first_pixel_even ? "odd" : "even", i);
  g_string_append (out, "\t\t};\n");
}

static gboolean
has_power_timing (const LvdsPowerTiming *power)
{
  return !isnan (lvds_range_typical (&power->supply_to_signal_ms)) ||
      !isnan (lvds_range_typical (&power->signal_to_backlight_ms)) ||
      !isnan (lvds_range_typical (&power->backlight_to_signal_off_ms)) ||
      !isnan (lvds_range_typical (&power->signal_to_supply_off_ms)) ||
      !isnan (lvds_range_typical (&power->off_time_ms));
}

static GBytes *
write_dts (const LvdsPanel *panel, const LvdsLink *link,
    const LvdsExportOptions *options, GError **error)
{
  g_autofree gchar *title = safe_title (panel);
  GString *out;

  if (panel->ports > 2 || panel->segments > 1)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "A panel-lvds device-tree node cannot express this panel: the binding "
        "has one port, or two that carry odd and even pixels, but neither four "
        "ports nor segments. Export an EDID, a modeline or Verilog instead.");
  if (panel->ports == 0)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "The entry does not give the number of ports, which a device tree "
        "needs. Add --ports 1 or --ports 2, as the datasheet says.");
  if (link->mapping == LVDS_MAPPING_AUTO)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "The entry does not give the bit mapping, which a device tree needs. "
        "Add --mapping, as the datasheet says.");
  if (isnan (panel->width_mm) || isnan (panel->height_mm))
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "A panel-lvds device-tree node cannot express a panel without its "
        "size. Add width-mm and height-mm to the entry.");

  out = g_string_new ("/dts-v1/;\n\n/ {\n\t/*\n");
  g_string_append_printf (out,
      "\t * %s at %s Hz. The timing is the whole panel's.\n"
      "\t * Give each endpoint a remote-endpoint, and add the board's "
      "supply.\n",
      title, LVDS_FIGURE (lvds_mode_refresh_hz (&link->mode)));
  if (has_power_timing (&panel->power))
    g_string_append (
        out, "\t * panel-lvds cannot express this panel's power delays.\n");
  if (link->sync == LVDS_SYNC_LOW)
    g_string_append (
        out, "\t * panel-lvds cannot express that HS and VS must stay low.\n");
  g_string_append (out, "\t */\n\tpanel {\n\t\tcompatible = \"");
  append_compatible (out, panel);
  g_string_append_printf (out,
      "\", \"panel-lvds\";\n"
      "\t\twidth-mm = <%ld>;\n"
      "\t\theight-mm = <%ld>;\n"
      "\t\tdata-mapping = \"%s\";\n%s",
      lround (panel->width_mm), lround (panel->height_mm),
      lvds_mapping_name (link->mapping),
      link->data_mirror ? "\t\tdata-mirror;\n" : "");
  if (panel->rotation)
    g_string_append_printf (out, "\t\trotation = <%u>;\n", panel->rotation);
  append_dts_timing (out, &link->mode);
  append_dts_ports (out, link);
  g_string_append (out, "\t};\n};\n");
  return g_string_free_to_bytes (out);
}

static GBytes *
write_modeline (const LvdsPanel *panel, const LvdsLink *link,
    const LvdsExportOptions *options, GError **error)
{
  const LvdsMode *mode = &link->mode;
  guint n = mode->ports;
  guint hsync_start = mode->width + mode->h_front_porch * n;
  guint vsync_start = mode->height + mode->v_front_porch;
  GString *out;

  if (mode->h_total * n > G_MAXUINT16)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "A modeline cannot express this panel: its whole line is longer than "
        "65535 clocks.");
  out = g_string_new (NULL);
  g_string_printf (out,
      "Modeline \"%ux%u_%s\" %s %u %u %u %u %u %u %u %u %chsync %cvsync\n",
      mode->width, mode->height,
      lvds_figure (lvds_mode_refresh_hz (mode), 2).text,
      LVDS_MHZ (mode->clock_hz * n), mode->width, hsync_start,
      hsync_start + mode->h_sync * n, mode->h_total * n, mode->height,
      vsync_start, vsync_start + mode->v_sync, mode->v_total,
      mode->hsync_active_low ? '-' : '+', mode->vsync_active_low ? '-' : '+');
  return g_string_free_to_bytes (out);
}

/* The FIFO drains only during active clocks. A pause meets the most of them
 * when it starts with a line. */
static guint
fifo_log2 (const LvdsMode *mode, guint pause_us)
{
  guint64 active = mode->width / mode->ports;
  guint64 clocks =
      (mode->clock_hz * pause_us + G_USEC_PER_SEC - 1) / G_USEC_PER_SEC;
  guint64 drained =
      clocks / mode->h_total * active + MIN (clocks % mode->h_total, active);

  return g_bit_storage (drained + FIFO_MARGIN - 1);
}

static GBytes *
write_verilog (const LvdsPanel *panel, const LvdsLink *link,
    const LvdsExportOptions *options, GError **error)
{
  const LvdsMode *mode = &link->mode;
  g_autofree gchar *title = safe_title (panel);
  const struct
  {
    const gchar *name;
    guint value;
  } parameters[] = {
    { "PORTS", mode->ports },
    { "H_ACTIVE", mode->width / mode->ports },
    { "H_FRONT_PORCH", mode->h_front_porch },
    { "H_SYNC", mode->h_sync },
    { "H_TOTAL", mode->h_total },
    { "V_ACTIVE", mode->height },
    { "V_FRONT_PORCH", mode->v_front_porch },
    { "V_SYNC", mode->v_sync },
    { "V_TOTAL", mode->v_total },
    { "SYNC_ENABLE", link->sync == LVDS_SYNC_REQUIRED },
    { "HSYNC_ACTIVE_LOW", mode->hsync_active_low },
    { "VSYNC_ACTIVE_LOW", mode->vsync_active_low },
    { "CLOCK_HZ", mode->clock_hz },
    { "FIFO_LOG2", fifo_log2 (mode, options->dma_pause_us) },
  };
  GString *out;

  if (panel->ports == 0)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "The entry does not give the number of ports, which the FPGA core "
        "needs. Add --ports 1, 2 or 4, as the datasheet says.");

  /* The title never opens the comment, where tools look for directives. */
  out = g_string_new (NULL);
  g_string_printf (out,
      "// For the panel \"%s\" at %s Hz.\n"
      "// Include this inside a module. The clock and H_ figures are per "
      "port.\n// The FIFO covers a DMA pause of %u us.\n",
      title, LVDS_FIGURE (lvds_mode_refresh_hz (mode)), options->dma_pause_us);
  for (guint i = 0; i < G_N_ELEMENTS (parameters); i++)
    g_string_append_printf (out, "localparam LVDS_%s = %u;\n",
        parameters[i].name, parameters[i].value);
  return g_string_free_to_bytes (out);
}

const LvdsExportFormat lvds_export_formats[] = {
  { "dts", write_dts, FALSE },
  { "edid", lvds_edid_write, TRUE },
  { "modeline", write_modeline, FALSE },
  { "verilog", write_verilog, FALSE },
  { NULL },
};
