/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads one mode as X, modetest, xrandr or fbset prints it. */
#include "tools/lvds-panel/import/lvdsmodetext.h"

#include <math.h>
#include <string.h>

#include "gst/panel/lvdsimport.h"
#include "gst/panel/lvdstext.h"

#define COUNT(group) " (?<" group ">\\d{1,9}+)\\b"
#define FIGURE(group) "(?<" group ">\\d{1,9}+(?:[.,]\\d++)?)"
#define POSITIONS(axis) \
  COUNT (axis "active") \
  COUNT (axis "start") COUNT (axis "end") COUNT (axis "total")
#define XRANDR_LINE(axis, size) \
  "\n" axis ": " size COUNT (axis "active") " start" COUNT (axis \
      "start") " end" COUNT (axis "end") " total" COUNT (axis "total") ".*+"
#define COMMENTS ".*+\n(?:(?:#.*+)?\n){0,8}+"

/* clang-format off */
const gchar *const lvds_mode_text_patterns[] = {
  /* A modeline, alone, in a log or as xrandr's arguments. */
  "(?i)^(?!#).*?(?:modeline|--newmode) "
  "(?|\"(?<name>[^\"\n]*+)\"(?:x[\\d.,]++)?|(?<name>[^\\s\":]++)) "
  "(?<figures>" FIGURE ("mhz") POSITIONS ("h") POSITIONS ("v") ")(?<flags>.*+)",

  /* modetest, whose older versions print no clock. */
  "^(?:#\\d++ )?(?<name>\\d++x\\S++) "
  "(?<figures>" FIGURE ("hz") POSITIONS ("h") POSITIONS ("v")
  "(?:" COUNT ("khz") ")?) flags:(?<flags>.*+)",

  /* xrandr --verbose. */
  "^(?<name>\\S++) \\(0x\\w++\\) (?<figures>" FIGURE ("mhz") "MHz(?<flags>.*+)"
  XRANDR_LINE ("h", "width") XRANDR_LINE ("v", "height") ")",

  /* fbset and fb.modes. */
  "^(?:mode \"(?<name>[^\"\n]*+)\"" COMMENTS ")?"
  "(?<figures>geometry" COUNT ("hactive") COUNT ("vactive") COMMENTS
  "timings" COUNT ("ps") COUNT ("hback") COUNT ("hfront") COUNT ("vback")
  COUNT ("vfront") COUNT ("hsync") COUNT ("vsync") ")"
  "(?<flags>.*+(?:\n(?!endmode|mode |geometry ).*+){0,12}+)",
  NULL,
};
/* clang-format on */

/* NAN if the pattern has no such group, or it did not match. */
static gdouble
get_figure (const GMatchInfo *match, const gchar *axis, const gchar *name)
{
  g_autofree gchar *group = g_strconcat (axis, name, NULL);
  g_autofree gchar *text = g_match_info_fetch_named (match, group);

  if (!text || !*text)
    return NAN;
  return g_ascii_strtod (g_strdelimit (text, ",", '.'), NULL);
}

/* Whether a flag that is not commented out is one of words, a pattern. */
static gboolean
has_flag (const GMatchInfo *match, const gchar *words)
{
  g_autofree gchar *flags = g_match_info_fetch_named (match, "flags");
  g_autofree gchar *pattern = g_strdup_printf ("^[^#\n]*?(%s)", words);

  return g_regex_match_simple (pattern, flags ?: "",
      G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

gboolean
lvds_mode_text_is_preferred (const GMatchInfo *match)
{
  g_autofree gchar *flags = g_match_info_fetch_named (match, "flags");

  /* X marks it with a P, as in "(47.4 kHz eP)". */
  return flags && (strstr (flags, "preferred") || strstr (flags, "P)"));
}

/* Returns FALSE if the positions are out of order. */
static gboolean
read_axis (const GMatchInfo *match, const gchar *axis, guint *active,
    LvdsBlanking *parts)
{
  g_autofree gchar *high =
      g_strdup_printf ("[+p]%ssync|%ssync high", axis, axis);
  g_autofree gchar *low = g_strdup_printf ("[-n]%ssync", axis);
  gdouble start = get_figure (match, axis, "start");
  gdouble end = get_figure (match, axis, "end");
  gboolean is_fbset = isnan (start);

  *active = (guint) get_figure (match, axis, "active");
  parts->front_porch.typ =
      is_fbset ? get_figure (match, axis, "front") : start - *active;
  parts->sync.typ = is_fbset ? get_figure (match, axis, "sync") : end - start;
  parts->back_porch.typ = is_fbset ? get_figure (match, axis, "back")
                                   : get_figure (match, axis, "total") - end;
  /* fbset mentions a sync only if it is high. */
  if (has_flag (match, high))
    parts->sync_active = LVDS_PIN_HIGH;
  else if (is_fbset || has_flag (match, low))
    parts->sync_active = LVDS_PIN_LOW;
  return parts->front_porch.typ >= 0 && parts->sync.typ >= 0 &&
      parts->back_porch.typ >= 0;
}

LvdsPanel *
lvds_mode_text_read (const GMatchInfo *match, GError **error)
{
  g_autoptr (LvdsPanel) panel = lvds_panel_new ();
  g_autofree gchar *name = g_match_info_fetch_named (match, "name");
  LvdsTiming *timing = &panel->timing;
  gdouble period_ps = get_figure (match, "", "ps");

  if (period_ps == 0)
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "The frame buffer reports no timing, as is usual on top of DRM. Import "
        "the output of \"modetest -c\" instead.");
  if (has_flag (match, "interlace|doublescan|dblscan|(laced|double) true"))
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "An entry cannot describe interlaced or double-scanned timing.");
  if (!read_axis (match, "h", &panel->width, &timing->h) ||
      !read_axis (match, "v", &panel->height, &timing->v))
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "The mode's figures are not in the order active, sync start, sync end, "
        "total. Check them against their source.");
  lvds_import_sum_totals (panel);

  /* A pattern has one of these; fmax () skips the others. Linux also rounds a
   * period to kilohertz. */
  timing->clock_hz.typ = fmax (round (get_figure (match, "", "mhz") * 1e6),
      fmax (get_figure (match, "", "khz"), round (1e9 / period_ps)) * 1e3);
  if (isnan (timing->clock_hz.typ))
    timing->refresh_hz.typ = get_figure (match, "", "hz");

  panel->vendor = g_strdup ("unknown");
  panel->model = name && *g_strstrip (name)
      ? g_strdup (LVDS_EXCERPT (name))
      : g_strdup_printf ("%ux%u", panel->width, panel->height);
  return g_steal_pointer (&panel);
}
