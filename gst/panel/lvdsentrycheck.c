/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the contradictions between the figures of an entry. A figure that
 * could not be read is absent here, and what depends on it goes unchecked. */
#include <math.h>

#include "gst/panel/lvdsentry.h"
#include "gst/panel/lvdskeys.h"
#include "gst/panel/lvdsmode.h"
#include "gst/panel/lvdstext.h"

/* Datasheets round their typical clock; 59.5 for 59.616 MHz is usual. */
#define CLOCK_ROUNDING 0.03
#define CLOCK_FAR_OFF 0.2
/* Narrower panels may have more blanking than picture. */
#define USUAL_MIN_WIDTH 640

#define REPORT(severity, key, format, ...) \
  lvds_report_add (report, LVDS_SEVERITY_##severity, \
      lvds_report_line (report, key), "%s: " format, key, ##__VA_ARGS__)

static gboolean
check_ports (const LvdsPanel *panel, LvdsReport *report)
{
  guint errors = lvds_report_count (report, LVDS_SEVERITY_ERROR);

  if (panel->ports == 3)
    REPORT (ERROR, "ports", "a panel has 1, 2 or 4 ports, not 3.");
  else if (panel->ports && panel->width % panel->ports)
    REPORT (ERROR, "ports",
        "%u ports cannot share a width of %u pixels evenly.", panel->ports,
        panel->width);

  if (panel->segments == 3)
    REPORT (ERROR, "segments", "a panel has 1, 2 or 4 segments, not 3.");
  else if (panel->ports && panel->segments > panel->ports)
    REPORT (ERROR, "segments",
        "%u segments need at least as many ports, not %u.", panel->segments,
        panel->ports);
  else if (panel->first_pixel_even && panel->ports == 4 && panel->segments == 1)
    REPORT (WARNING, "first-pixel",
        "\"even\" has no effect, as a segment with four ports deals its pixels "
        "in order. Use the port-order property to change that.");
  return lvds_report_count (report, LVDS_SEVERITY_ERROR) == errors;
}

static gdouble
least_figure (const LvdsRange *range)
{
  return fmin (range->min, fmin (range->typ, range->max));
}

static gboolean
check_h_total (const LvdsPanel *panel, LvdsReport *report)
{
  guint ports = MAX (panel->ports, 1), active = panel->width / ports;
  gdouble least = least_figure (&panel->timing.h_total);
  gdouble typical = lvds_range_typical (&panel->timing.h_total);

  if (least < active || typical <= active) {
    /* A port count that could not be read is the likelier cause. */
    if (!panel->ports && lvds_report_line (report, "ports") &&
        lvds_report_count (report, LVDS_SEVERITY_ERROR))
      return FALSE;
    REPORT (ERROR, "h-total",
        "%s clocks leave no blanking after the %u active clocks of a line.%s",
        LVDS_FIGURE (least), active,
        ports == 1 && least < active
            ? " If this is a per-port figure, set ports under [link]."
            : "");
    return FALSE;
  }
  if (ports > 1 && panel->width >= USUAL_MIN_WIDTH && typical > panel->width)
    REPORT (SUSPECT, "h-total",
        "%s looks like a whole-panel figure, as each of the %u ports carries "
        "only %u pixels. Timing is per port: write %s, and the clock per port "
        "too.",
        LVDS_FIGURE (typical), ports, active, LVDS_FIGURE (typical / ports));
  return !isnan (typical) && active > 0;
}

static gboolean
check_v_total (const LvdsPanel *panel, LvdsReport *report)
{
  gdouble least = least_figure (&panel->timing.v_total);
  gdouble typical = lvds_range_typical (&panel->timing.v_total);

  if (least < panel->height || typical <= panel->height) {
    REPORT (ERROR, "v-total",
        "%s lines leave no blanking after the %u active lines.",
        LVDS_FIGURE (least), panel->height);
    return FALSE;
  }
  return !isnan (typical) && panel->height > 0;
}

static void
check_porches (const LvdsBlanking *parts, const LvdsRange *total, guint active,
    const gchar *key, LvdsReport *report)
{
  gdouble blanking = total->typ - active;
  gdouble sum =
      parts->front_porch.typ + parts->sync.typ + parts->back_porch.typ;
  gdouble given = fmax (parts->front_porch.typ, 0) + fmax (parts->sync.typ, 0) +
      fmax (parts->back_porch.typ, 0);

  if (given > blanking || sum < blanking)
    REPORT (WARNING, key,
        "the typical porches and sync add up to %s, but the total leaves %s "
        "for blanking. They are adjusted to fit the total.",
        LVDS_FIGURE (given), LVDS_FIGURE (blanking));
}

/* Returns whether it found a clock that is a multiple of the right one. */
static gboolean
check_clock_factor (const LvdsPanel *panel, gdouble needed_hz,
    LvdsSeverity severity, LvdsReport *report)
{
  gdouble clock_hz = lvds_range_typical (&panel->timing.clock_hz);

  if (panel->ports < 2 ||
      !(fabs (clock_hz / panel->ports / needed_hz - 1) < CLOCK_FAR_OFF))
    return FALSE;
  lvds_report_add (report, severity, lvds_report_line (report, "clock-mhz"),
      "clock-mhz: %s looks like a whole-panel figure, as the typical totals "
      "and refresh need %s MHz. Timing is per port: divide it by %u.",
      LVDS_MHZ (clock_hz), LVDS_MHZ (needed_hz), panel->ports);
  return TRUE;
}

static void
check_clock (const LvdsPanel *panel, LvdsReport *report)
{
  const LvdsTiming *timing = &panel->timing;
  gdouble clocks = floor (lvds_range_typical (&timing->h_total)) *
      floor (lvds_range_typical (&timing->v_total));
  gdouble clock_hz = lvds_range_typical (&timing->clock_hz);
  gdouble refresh_hz = lvds_timing_typical_hz (timing);
  gdouble needed_hz = round (clocks * refresh_hz);
  gdouble off = fabs (timing->clock_hz.typ / needed_hz - 1);
  LvdsSeverity severity = LVDS_SEVERITY_WARNING;
  LvdsMode mode;

  if (isnan (clock_hz) && isnan (refresh_hz)) {
    if (lvds_report_count (report, LVDS_SEVERITY_ERROR) == 0)
      lvds_report_add (report, LVDS_SEVERITY_ERROR,
          lvds_report_line (report, "timing"),
          "Neither clock-mhz nor refresh-hz has a figure. Give at least one.");
    return;
  }

  if (!lvds_mode_solve (&mode, panel, 0, NULL))
    severity = LVDS_SEVERITY_ERROR;
  else if (off > CLOCK_FAR_OFF)
    severity = LVDS_SEVERITY_SUSPECT;
  else if (!(off > CLOCK_ROUNDING || needed_hz < timing->clock_hz.min ||
               needed_hz > timing->clock_hz.max))
    return;

  if (isnan (refresh_hz))
    REPORT (ERROR, "clock-mhz",
        "%s MHz with these totals gives %s frames a second, which no panel "
        "takes. Check the unit.",
        LVDS_MHZ (clock_hz), LVDS_FIGURE (clock_hz / clocks));
  else if (!check_clock_factor (panel, needed_hz, severity, report))
    lvds_report_add (report, severity,
        lvds_report_line (
            report, isnan (clock_hz) ? "refresh-hz" : "clock-mhz"),
        "clock-mhz: h-total x v-total x refresh-hz needs %s MHz, but the clock "
        "is \"%s %s %s\". Check these four, and that each is per port.",
        LVDS_MHZ (needed_hz), LVDS_MHZ (timing->clock_hz.min),
        LVDS_MHZ (timing->clock_hz.typ), LVDS_MHZ (timing->clock_hz.max));
}

static void
check_lane_rate (const LvdsPanel *panel, LvdsReport *report)
{
  gdouble clock_hz = panel->timing.clock_hz.typ;

  /* With a refresh rate to compare, check_clock () has more to go on. */
  if (panel->ports > 1 && clock_hz > LVDS_USUAL_MAX_CLOCK_HZ &&
      isnan (lvds_range_typical (&panel->timing.refresh_hz)))
    REPORT (SUSPECT, "clock-mhz",
        "%s looks like a whole-panel figure, as few LVDS ports run so fast. "
        "Timing is per port: divide it by %u. If it is right, add refresh-hz.",
        LVDS_MHZ (clock_hz), panel->ports);
}

static void
check_millimetres (const LvdsPanel *panel, LvdsReport *report)
{
  gdouble aspect = lvds_panel_pixel_aspect (panel);

  if (isfinite (aspect) && fabs (aspect - 1) > LVDS_MAX_PIXEL_SKEW)
    REPORT (WARNING, "width-mm",
        "%s by %s mm would make each pixel %s times as wide as it is high, so "
        "they are taken to be square. Give the active area's width and height.",
        LVDS_FIGURE (panel->width_mm), LVDS_FIGURE (panel->height_mm),
        LVDS_FIGURE (round (aspect * 100) / 100));
}

static void
check_select_pins (const LvdsPanel *panel, LvdsReport *report)
{
  for (guint mapping = 1; mapping <= LVDS_N_MAPPINGS; mapping++) {
    gboolean listed = panel->n_mappings == 0;

    for (guint i = 0; i < panel->n_mappings; i++)
      listed |= panel->mappings[i] == mapping;
    if (panel->mapping_pin[mapping] != LVDS_PIN_NONE && !listed)
      REPORT (WARNING, lvds_mapping_name (mapping),
          "a pin selects this mapping, but \"mappings\" does not list it.");
  }
}

static void
check_inferred (const LvdsPanel *panel, LvdsReport *report)
{
  for (GStrv name = panel->inferred; name && *name; name++) {
    g_autofree gchar *lower = g_ascii_strdown (*name, -1);

    if (!lvds_key_find (lower)) {
      REPORT (
          WARNING, "inferred", "\"%s\" is not a key.", LVDS_EXCERPT (*name));
      return;
    }
  }
}

void
lvds_entry_cross_check (const LvdsPanel *panel, LvdsReport *report)
{
  const LvdsTiming *timing = &panel->timing;
  gboolean ports_ok = check_ports (panel, report);
  gboolean h_ok = ports_ok && check_h_total (panel, report);
  gboolean v_ok = check_v_total (panel, report);

  if (h_ok)
    check_porches (&timing->h, &timing->h_total,
        panel->width / MAX (panel->ports, 1), "h-total", report);
  if (v_ok)
    check_porches (
        &timing->v, &timing->v_total, panel->height, "v-total", report);
  if (h_ok && v_ok)
    check_clock (panel, report);
  check_lane_rate (panel, report);
  check_millimetres (panel, report);
  if (panel->rotation % 90)
    REPORT (ERROR, "rotation", "%u is not one of 0, 90, 180, 270.",
        panel->rotation);
  check_select_pins (panel, report);
  check_inferred (panel, report);
}
