/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timing arithmetic: one raster that a panel accepts. */
#include "gst/panel/lvdsmode.h"

#include <math.h>

#include "gst/panel/lvdstext.h"

/* A clock this far outside a limit still meets it once rounded to hertz. */
#define ROUNDING_HZ 0.499
/* KMS keeps clocks in whole kilohertz. */
#define KMS_ROUNDING_HZ 1000.0
/* How far a real clock may be from a figure that has no stated limits. */
#define NOMINAL_TOLERANCE 0.005
#define MIN_REFRESH_HZ 0.1
/* How far from the rate asked for totals may be when the clock is fixed. */
#define FIXED_CLOCK_TOLERANCE 1e-4

/* A panel's four ranges with every gap filled. */
typedef struct
{
  LvdsRange clock_hz;
  LvdsRange h_total;
  LvdsRange v_total;
  LvdsRange refresh_hz;
} Limits;

/* A limit that the source does not give is taken to be the typical figure. */
static LvdsRange
fill_range (const LvdsRange *range)
{
  gdouble typ = lvds_range_typical (range);

  return (LvdsRange){ fmin (range->min, typ), typ, fmax (range->max, typ) };
}

static LvdsRange
fill_total (const LvdsRange *range, guint active)
{
  LvdsRange total = fill_range (range);

  total.min = fmax (floor (total.min), active + 1);
  total.typ = fmax (floor (total.typ), active + 1);
  total.max = fmax (floor (total.max), active + 1);
  return total;
}

/* The clock and the refresh determine each other, so an entry needs only one.
 */
static Limits
limits_of (const LvdsPanel *panel)
{
  const LvdsTiming *timing = &panel->timing;
  Limits limits = { fill_range (&timing->clock_hz),
    fill_total (&timing->h_total, panel->width / MAX (panel->ports, 1)),
    fill_total (&timing->v_total, panel->height),
    fill_range (&timing->refresh_hz) };

  if (isnan (limits.refresh_hz.typ)) {
    limits.refresh_hz = (LvdsRange){ MIN_REFRESH_HZ,
      limits.clock_hz.typ / (limits.h_total.typ * limits.v_total.typ),
      LVDS_MAX_REFRESH_HZ };
  } else {
    limits.refresh_hz.typ = lvds_timing_typical_hz (timing);
    limits.clock_hz.min = fmax (timing->clock_hz.min, 1);
    limits.clock_hz.max = fmin (timing->clock_hz.max, LVDS_MAX_CLOCK_HZ);
  }
  return limits;
}

/* The lowest and highest rates that all four ranges allow. */
static LvdsRange
reachable_hz (const Limits *limits)
{
  return (LvdsRange){
    fmax (limits->refresh_hz.min,
        limits->clock_hz.min / (limits->h_total.max * limits->v_total.max)),
    limits->refresh_hz.typ,
    fmin (limits->refresh_hz.max,
        limits->clock_hz.max / (limits->h_total.min * limits->v_total.min)),
  };
}

static gdouble
distance_from_typical (const Limits *limits, gdouble h_total, gdouble v_total)
{
  gdouble h_off = h_total / limits->h_total.typ - 1;
  gdouble v_off = v_total / limits->v_total.typ - 1;

  return h_off * h_off + v_off * v_off;
}

/* Finds the totals nearest the typical ones that keep the clock legal. */
static gboolean
find_totals (
    const Limits *limits, gdouble refresh_hz, guint *h_total, guint *v_total)
{
  gdouble best = INFINITY;

  if (!(refresh_hz >= limits->refresh_hz.min * (1 - 1e-12) &&
          refresh_hz <= limits->refresh_hz.max * (1 + 1e-12)))
    return FALSE;

  for (guint v = limits->v_total.min; v <= limits->v_total.max; v++) {
    gdouble line_hz = v * refresh_hz;
    gdouble low = fmax (limits->h_total.min,
        ceil ((limits->clock_hz.min - ROUNDING_HZ) / line_hz));
    gdouble high = fmin (limits->h_total.max,
        floor ((limits->clock_hz.max + ROUNDING_HZ) / line_hz));
    gdouble h = CLAMP (limits->h_total.typ, low, high);
    gdouble distance = distance_from_typical (limits, h, v);

    if (low <= high && distance < best) {
      best = distance;
      *h_total = (guint) h;
      *v_total = v;
    }
  }
  return best < INFINITY;
}

/* Divides the blanking into porches and sync. They start from their typical
 * figures and are adjusted to fit, within their limits if possible. */
static void
divide_blanking (
    const LvdsBlanking *given, guint blanking, guint *front_porch, guint *sync)
{
  /* In the order in which they are adjusted. */
  const LvdsRange *ranges[] = { &given->back_porch, &given->front_porch,
    &given->sync };
  const gdouble shares[] = { 0.5, 0.25, 0.25 };
  /* Many display controllers cannot count a porch of zero. */
  const gdouble least[] = { blanking > 2, blanking > 1, 1 };
  gdouble parts[3], spare = blanking, open_shares = 0, unshared;

  for (guint i = 0; i < 3; i++) {
    parts[i] = floor (lvds_range_typical (ranges[i]));
    spare -= fmax (parts[i], 0);
    open_shares += isnan (parts[i]) ? shares[i] : 0;
  }
  unshared = fmax (spare, 0);
  spare = blanking;
  for (guint i = 0; i < 3; i++) {
    if (isnan (parts[i]))
      parts[i] = fmax (floor (unshared * shares[i] / open_shares), least[i]);
    else if (ranges[i] == &given->sync)
      parts[i] = fmax (parts[i], 1);
    spare -= parts[i];
  }

  /* Three passes: within the limits, then down to 1, then porches down to 0. */
  for (guint step = 0; step < 9; step++) {
    guint i = step % 3, pass = step / 3;
    gdouble low = pass == 0 ? fmax (ranges[i]->min, least[i])
        : pass == 1         ? least[i]
                            : ranges[i] == &given->sync;
    gdouble high = fmin (pass == 0 ? ranges[i]->max : NAN, blanking);
    gdouble moved =
        CLAMP (parts[i] + spare, fmin (low, parts[i]), fmax (high, parts[i]));

    spare -= moved - parts[i];
    parts[i] = moved;
  }
  *front_porch = (guint) parts[1];
  *sync = (guint) parts[2];
}

static LvdsMode
make_mode (
    const LvdsPanel *panel, guint64 clock_hz, guint h_total, guint v_total)
{
  const LvdsTiming *timing = &panel->timing;
  LvdsMode mode = { panel->width, panel->height, MAX (panel->ports, 1),
    clock_hz, .h_total = h_total, .v_total = v_total };

  divide_blanking (&timing->h, h_total - mode.width / mode.ports,
      &mode.h_front_porch, &mode.h_sync);
  divide_blanking (
      &timing->v, v_total - mode.height, &mode.v_front_porch, &mode.v_sync);
  mode.hsync_active_low = timing->h.sync_active == LVDS_PIN_LOW;
  mode.vsync_active_low = timing->v.sync_active == LVDS_PIN_LOW;
  return mode;
}

static gboolean
solve (LvdsMode *mode, const LvdsPanel *panel, const Limits *limits,
    gdouble refresh_hz)
{
  guint h = 0, v = 0;

  if (!find_totals (limits, refresh_hz, &h, &v))
    return FALSE;
  *mode = make_mode (panel, llround (refresh_hz * h * v), h, v);
  return TRUE;
}

gdouble
lvds_mode_refresh_hz (const LvdsMode *mode)
{
  gdouble clocks = (gdouble) mode->h_total * mode->v_total;

  return clocks > 0 ? mode->clock_hz / clocks : 0;
}

static void
append_span (GString *text, gdouble min, gdouble max, guint decimals)
{
  g_string_append (text, lvds_figure (min, decimals).text);
  if (max > min)
    g_string_append_printf (text, " to %s", lvds_figure (max, decimals).text);
}

static void
refuse_rate (const LvdsPanel *panel, const Limits *limits, gdouble refresh_hz,
    GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  LvdsRange reach = reachable_hz (limits);
  gboolean one_rate = reach.max - reach.min < 0.002;

  g_string_printf (text, "The panel %s cannot run at %s Hz: it takes %s",
      LVDS_EXCERPT (panel->model), lvds_figure (refresh_hz, 6).text,
      one_rate ? "only " : "");
  /* Rounded inwards, so that what is printed can be asked for. */
  if (one_rate)
    append_span (text, reach.typ, reach.typ, 3);
  else
    append_span (text, ceil (reach.min * 1000 - 1e-6) / 1000,
        floor (reach.max * 1000 + 1e-6) / 1000, 3);
  g_string_append (text, " Hz");
  if (refresh_hz >= reach.min && refresh_hz <= reach.max)
    g_string_append (text, ", but no whole totals give this rate");

  g_string_append (text, " (");
  if (!isnan (lvds_range_typical (&panel->timing.refresh_hz))) {
    g_string_append (text, "refresh ");
    append_span (text, limits->refresh_hz.min, limits->refresh_hz.max, 3);
    g_string_append (text, " Hz, ");
  }
  if (limits->clock_hz.max < LVDS_MAX_CLOCK_HZ || limits->clock_hz.min > 1) {
    g_string_append (text, "clock ");
    append_span (
        text, limits->clock_hz.min / 1e6, limits->clock_hz.max / 1e6, 3);
    g_string_append (text, " MHz, ");
  }
  g_string_append (text, "h-total ");
  append_span (text, limits->h_total.min, limits->h_total.max, 0);
  g_string_append (text, ", v-total ");
  append_span (text, limits->v_total.min, limits->v_total.max, 0);
  LVDS_PANEL_SET_ERROR (error, SETTINGS,
      "%s). Choose a refresh rate within these limits, or 0 for the typical "
      "one.",
      text->str);
}

gboolean
lvds_mode_solve (
    LvdsMode *mode, const LvdsPanel *panel, gdouble refresh_hz, GError **error)
{
  Limits limits = limits_of (panel);
  gdouble typical_hz = limits.refresh_hz.typ;

  if (solve (mode, panel, &limits, refresh_hz == 0 ? typical_hz : refresh_hz))
    return TRUE;
  /* A typical rate that follows from the clock is printed to three decimals,
   * and may be asked for like that. */
  if (isnan (lvds_range_typical (&panel->timing.refresh_hz)) &&
      fabs (refresh_hz - typical_hz) <= 0.0005 &&
      solve (mode, panel, &limits, typical_hz))
    return TRUE;
  refuse_rate (
      panel, &limits, refresh_hz == 0 ? typical_hz : refresh_hz, error);
  return FALSE;
}

/* Checks the mode as it is, and as KMS will store it. */
static gboolean
is_legal_in_kms (LvdsMode mode, const LvdsPanel *panel)
{
  gdouble khz = round ((gdouble) mode.clock_hz * mode.ports / KMS_ROUNDING_HZ);

  if (!lvds_mode_check (&mode, panel, NULL))
    return FALSE;
  mode.clock_hz = llround (khz * KMS_ROUNDING_HZ / mode.ports);
  return lvds_mode_check (&mode, panel, NULL);
}

gboolean
lvds_mode_solve_at_clock (LvdsMode *mode, const LvdsPanel *panel,
    guint64 clock_hz, gdouble refresh_hz)
{
  Limits limits = limits_of (panel);
  gdouble clocks = clock_hz / refresh_hz;
  gdouble best_error = FIXED_CLOCK_TOLERANCE, best_distance = INFINITY;

  if (!(clocks > 0))
    return FALSE;
  for (guint v = limits.v_total.min; v <= limits.v_total.max; v++) {
    guint below =
        CLAMP (floor (clocks / v), limits.h_total.min, limits.h_total.max);

    /* The nearer total may put the refresh just outside its limits. */
    for (guint h = below; h <= below + 1; h++) {
      gdouble error = fabs (clocks / ((gdouble) h * v) - 1);
      gdouble distance = distance_from_typical (&limits, h, v);

      if ((error < best_error ||
              (error == best_error && distance < best_distance)) &&
          is_legal_in_kms (make_mode (panel, clock_hz, h, v), panel)) {
        *mode = make_mode (panel, clock_hz, h, v);
        best_error = error;
        best_distance = distance;
      }
    }
  }
  return best_distance < INFINITY;
}

gboolean
lvds_mode_match (LvdsMode *mode, const LvdsPanel *panel, gint fps_n, gint fps_d)
{
  /* For a very slow stream, the multiples near the typical rate will do. */
  const guint max_tries = 2 * LVDS_MAX_REFRESH_HZ;
  Limits limits = limits_of (panel);
  LvdsRange reach = reachable_hz (&limits);
  gdouble fps, below, above;

  if (fps_n <= 0 || fps_d <= 0)
    return FALSE;
  fps = (gdouble) fps_n / fps_d;
  below = floor (reach.typ / fps);
  above = below + 1;

  /* Search outwards from the typical rate. The faster rate wins a tie. */
  for (guint i = 0; i < max_tries; i++) {
    gboolean up =
        below < 1 || above * fps - reach.typ <= reach.typ - below * fps + 1e-9;
    gdouble refresh_hz = (up ? above++ : below--) * fps_n / fps_d;

    if (refresh_hz > reach.min - 1e-3 && refresh_hz < reach.max + 1e-3 &&
        solve (mode, panel, &limits, refresh_hz))
      return TRUE;
  }
  return FALSE;
}

typedef struct
{
  const gchar *name;
  const gchar *unit;
  gdouble scale;
  gdouble value;
  const LvdsRange *stated;
  const LvdsRange *limit;
  gdouble slack; /* relative; 0 for a count */
} Figure;

static void
check_figure (const Figure *figure, GString *faults)
{
  const LvdsRange *limit = figure->limit;
  gdouble nominal = figure->slack > 0 ? NOMINAL_TOLERANCE : 0;
  gdouble below = isnan (figure->stated->min) ? nominal : figure->slack;
  gdouble above = isnan (figure->stated->max) ? nominal : figure->slack;

  if (figure->value >= limit->min * (1 - below) &&
      figure->value <= limit->max * (1 + above))
    return;
  g_string_append_printf (faults, "%s%s is %s%s, not ", faults->len ? "; " : "",
      figure->name, LVDS_FIGURE (figure->value / figure->scale), figure->unit);
  append_span (
      faults, limit->min / figure->scale, limit->max / figure->scale, 3);
  g_string_append (faults, figure->unit);
}

gboolean
lvds_mode_check (const LvdsMode *mode, const LvdsPanel *panel, GError **error)
{
  g_autoptr (GString) faults = g_string_new (NULL);
  const LvdsTiming *timing = &panel->timing;
  Limits limits = limits_of (panel);
  gdouble whole_hz = (gdouble) mode->clock_hz * MAX (mode->ports, 1);
  gdouble share = (gdouble) MAX (mode->ports, 1) / MAX (panel->ports, 1);
  gdouble slack = fmin (KMS_ROUNDING_HZ / whole_hz, NOMINAL_TOLERANCE / 10);
  const Figure figures[] = {
    { "the clock", " MHz", 1e6, mode->clock_hz * share, &timing->clock_hz,
        &limits.clock_hz, slack },
    { "h-total", "", 1, mode->h_total * share, &timing->h_total,
        &limits.h_total, 0 },
    { "v-total", "", 1, mode->v_total, &timing->v_total, &limits.v_total, 0 },
    { "the refresh", " Hz", 1, lvds_mode_refresh_hz (mode), &timing->refresh_hz,
        &limits.refresh_hz, slack },
  };

  if (mode->width != panel->width || mode->height != panel->height)
    g_string_printf (faults, "the size is %ux%u, not %ux%u", mode->width,
        mode->height, panel->width, panel->height);
  for (guint i = 0; i < G_N_ELEMENTS (figures); i++)
    check_figure (&figures[i], faults);
  if (faults->len == 0)
    return TRUE;

  return LVDS_PANEL_FAIL (error, SETTINGS,
      "The mode is outside the limits of the panel %s%s: %s.",
      LVDS_EXCERPT (panel->model), panel->ports > 1 ? " (per port)" : "",
      faults->str);
}
