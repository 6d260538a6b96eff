/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recovers words by the clock lane, pixels by the table, and timing by DE. */
#include "serialpanel.h"

#include <string.h>

#define CLOCK_PATTERN 0x63 /* 1100011 */
#define N_SLOTS 28

/* "LVDS data mapping table" in the R208R3-L01 specification; the M270H3-L01's
 * has the first. HS and VS are in the two slots that they mark NA after DE. */
static const gchar vesa_table[] = "G0 R5 R4 R3 R2 R1 R0 "
                                  "B1 B0 G5 G4 G3 G2 G1 "
                                  "DE VS HS B5 B4 B3 B2 "
                                  "NA B7 B6 G7 G6 R7 R6 ";
static const gchar jeida_table[] = "G2 R7 R6 R5 R4 R3 R2 "
                                   "B3 B2 G7 G6 G5 G4 G3 "
                                   "DE VS HS B7 B6 B5 B4 "
                                   "NA B1 B0 G1 G0 R1 R0 ";

/* A decoded word is 0xRRGGBB and these. */
#define DE (1U << 24)
#define HS (1U << 25)
#define VS (1U << 26)
#define NA (1U << 27)
#define CONTROLS (DE | HS | VS | NA)

/* A sync signal over one raster, in clocks from its first active one. */
typedef struct
{
  gboolean idle; /* its level at that clock */
  guint64 first;
  guint64 clocks;
} Pulse;

struct _SerialPanel
{
  SerialPanelSpec spec;
  guint32 meanings[4][128]; /* of each lane's seven bits */

  guint clock_history;
  guint16 lane_history[8];
  guint bit_count;
  guint bits_in_word;
  gboolean clocked;

  gboolean in_raster;
  gboolean was_active;
  guint64 clock; /* since the raster began */
  guint64 line_start;
  guint64 h_total;
  gint x;
  gint y;
  Pulse hsync;
  Pulse vsync;
  guint32 *pixels; /* in the order in which they came */
  guint rasters;
};

static guint32
signal_named (const gchar *name)
{
  static const gchar colours[] = "BGR";

  if (g_ascii_isdigit (name[1]))
    return 1U << (8 * (strchr (colours, name[0]) - colours) + name[1] - '0');
  return name[0] == 'D' ? DE : name[0] == 'H' ? HS : name[0] == 'V' ? VS : NA;
}

SerialPanel *
serial_panel_new (const SerialPanelSpec *spec)
{
  SerialPanel *panel = g_new0 (SerialPanel, 1);
  const gchar *table = spec->jeida ? jeida_table : vesa_table;

  panel->spec = *spec;
  panel->pixels = g_new0 (guint32, (gsize) spec->width * spec->height);
  for (gsize slot = 0; slot < N_SLOTS; slot++) {
    guint bit = spec->mirrored ? slot % 7 : 6 - slot % 7;

    for (guint bits = 0; bits < 128; bits++) {
      if (bits >> bit & 1)
        panel->meanings[slot / 7][bits] |= signal_named (table + 3 * slot);
    }
  }
  return panel;
}

void
serial_panel_free (SerialPanel *panel)
{
  g_free (panel->pixels);
  g_free (panel);
}

/* Where the nth pixel to come belongs. Ports are O, then E, from the left. */
static gsize
place (const SerialPanelSpec *spec, gsize n)
{
  gsize per_segment = spec->ports / spec->segments;
  gsize port = n % spec->ports;
  gsize clock = n % spec->width / spec->ports;

  return n / spec->width * spec->width +
      port / per_segment * (spec->width / spec->segments) +
      clock * per_segment + (port % per_segment ^ spec->even_first);
}

/* How many pixels, in the order in which they came, are the picture's. */
static gsize
count_matches (const SerialPanel *panel, const guint8 *rgb, gsize n_pixels)
{
  for (gsize n = 0; n < n_pixels; n++) {
    const guint8 *pixel = rgb + 3 * place (&panel->spec, n);

    if (panel->pixels[n] !=
        (guint32) (pixel[0] << 16 | pixel[1] << 8 | pixel[2]))
      return n;
  }
  return n_pixels;
}

static void
print_picture (const SerialPanel *panel)
{
  gsize n_pixels = (gsize) panel->spec.width * panel->spec.height;
  gsize lit = n_pixels;
  gsize size;
  const guint8 *rgb = g_bytes_get_data (panel->spec.pictures, &size);

  while (lit > 0 && panel->pixels[lit - 1] == 0)
    lit--;
  if (lit == 0) {
    g_print ("black\n");
    return;
  }

  for (guint i = 0; i < size / (3 * n_pixels); i++) {
    gsize matches = count_matches (panel, rgb + 3 * n_pixels * i, n_pixels);

    if (matches == n_pixels) {
      g_print ("picture %u\n", i);
      return;
    }
    if (matches >= lit) {
      g_print ("picture %u for %" G_GSIZE_FORMAT " clocks, then black\n", i,
          matches / panel->spec.ports);
      return;
    }
  }
  g_print ("garbage\n");
}

static void
print_pulse (const gchar *name, const Pulse *pulse, gdouble unit, gdouble each)
{
  if (pulse->clocks) {
    g_print ("%s %s at %g for %g, ", name, pulse->idle ? "low" : "high",
        pulse->first / unit, pulse->clocks / each);
  } else if (pulse->idle) {
    g_print ("%s stuck high, ", name);
  }
}

static void
end_raster (SerialPanel *panel)
{
  gdouble v_total = (gdouble) panel->clock / panel->h_total;

  if (panel->y + 1 != panel->spec.height)
    g_error ("a raster has %d active lines", panel->y + 1);
  g_print ("%" G_GUINT64_FORMAT "x%.12g, ", panel->h_total, v_total);
  print_pulse ("HS", &panel->hsync, 1, v_total);
  print_pulse ("VS", &panel->vsync, panel->h_total, panel->h_total);
  print_picture (panel);
  panel->rasters++;
}

static void
start_line (SerialPanel *panel, guint32 controls)
{
  guint64 period = panel->clock - panel->line_start;

  if (panel->in_raster && panel->y == 0)
    panel->h_total = period;
  if (panel->in_raster && period == panel->h_total) {
    if (++panel->y == panel->spec.height)
      g_error ("a raster has too many lines");
  } else {
    if (panel->in_raster)
      end_raster (panel);
    panel->in_raster = TRUE;
    panel->clock = panel->y = 0;
    panel->hsync = (Pulse){ .idle = (controls & HS) != 0 };
    panel->vsync = (Pulse){ .idle = (controls & VS) != 0 };
  }
  panel->line_start = panel->clock;
  panel->x = 0;
}

static void
follow_pulse (Pulse *pulse, gboolean level, guint64 clock)
{
  if (level != pulse->idle && pulse->clocks++ == 0)
    pulse->first = clock;
}

static void
receive_clock (SerialPanel *panel, const guint32 *words)
{
  const SerialPanelSpec *spec = &panel->spec;
  guint32 controls = words[0] & CONTROLS;
  gboolean active = (controls & DE) != 0;

  if (active && !panel->was_active)
    start_line (panel, controls);
  if (panel->was_active && active == (panel->x == spec->width))
    g_error ("line %d has the wrong length", panel->y);

  for (gint port = 0; port < spec->ports; port++) {
    guint32 colour = words[port] & ~CONTROLS;

    if ((words[port] & CONTROLS) != controls || controls & NA)
      g_error ("port %d has the wrong control bits", port);
    if (active)
      panel->pixels[panel->y * spec->width + panel->x++] = colour;
    else if (colour)
      g_error ("port %d has colour in the blanking", port);
  }

  follow_pulse (&panel->hsync, (controls & HS) != 0, panel->clock);
  follow_pulse (&panel->vsync, (controls & VS) != 0, panel->clock);
  panel->was_active = active;
  panel->clock++;
}

static void
receive_word (SerialPanel *panel)
{
  guint32 words[4] = { 0 };

  for (gint lane = 0; lane < 4 * panel->spec.ports; lane++) {
    guint bits = 0;

    for (guint age = 7; age > 0; age--) {
      guint lanes = panel->lane_history[(panel->bit_count - age) % 8];

      bits = bits << 1 | (lanes >> lane & 1);
    }
    words[lane / 4] |= panel->meanings[lane % 4][bits];
  }
  receive_clock (panel, words);
}

void
serial_panel_sample (SerialPanel *panel, guint clock_lanes, guint data_lanes)
{
  guint all_ports = (1U << panel->spec.ports) - 1;

  clock_lanes &= all_ports;
  if (clock_lanes != 0 && clock_lanes != all_ports)
    g_error ("the ports' clocks differ");
  panel->clock_history = (panel->clock_history << 1 | (clock_lanes & 1)) & 0x7f;
  panel->lane_history[panel->bit_count++ % 8] = data_lanes;
  panel->bits_in_word++;

  if (panel->clock_history == CLOCK_PATTERN) {
    if (panel->clocked && panel->bits_in_word != 7)
      g_error ("a clock lasted %u bits", panel->bits_in_word);
    if (!panel->clocked)
      g_print ("signal on\n");
    panel->clocked = TRUE;
    panel->bits_in_word = 0;
    receive_word (panel);
  } else if (panel->clock_history == 0) {
    if (panel->clocked)
      g_print ("signal off\n");
    if (data_lanes & ((1U << 4 * panel->spec.ports) - 1))
      g_error ("a lane is driven with no clock");
    panel->clocked = panel->in_raster = panel->was_active = FALSE;
  }
}

guint
serial_panel_count_rasters (const SerialPanel *panel)
{
  return panel->rasters;
}
