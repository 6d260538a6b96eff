/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes a panel's mode as an EDID 1.4 base block. */
#include <math.h>
#include <string.h>

#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/lvdsedid.h"

/* The Linux Foundation's ID, "LNX", which Linux has used for made-up EDIDs. */
#define MANUFACTURER "\x31\xd8"
/* An entry has no date, and an EDID must: the year of EDID 1.4. */
#define MODEL_YEAR 2006
#define MIN_CLOCK_HZ 10e6 /* readers take anything slower for garbage */

typedef struct
{
  guint clock_steps;
  guint h_active, h_blank, h_front_porch, h_sync;
  guint v_active, v_blank, v_front_porch, v_sync;
  guint width_mm, height_mm;
} Timing;

/* Clamps a porch or sync to its field, unless the entry gives its value. */
static guint
fit_part (guint value, const LvdsRange *given, guint most)
{
  return isnan (lvds_range_typical (given)) ? MIN (value, most) : value;
}

/* Rounds the clock to the nearest step, or the other way if only that keeps the
 * mode within the panel's limits. */
static guint
clock_steps (const LvdsPanel *panel, const LvdsMode *mode)
{
  gdouble exact = (gdouble) mode->clock_hz * mode->ports / EDID_CLOCK_STEP_HZ;
  gdouble steps[] = { round (exact),
    round (exact) > exact ? floor (exact) : ceil (exact) };

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++) {
    LvdsMode rounded = *mode;

    rounded.clock_hz = (guint64) steps[i] * EDID_CLOCK_STEP_HZ / mode->ports;
    if (lvds_mode_check (&rounded, panel, NULL))
      return (guint) steps[i];
  }
  return (guint) steps[0];
}

static Timing
timing_of (const LvdsPanel *panel, const LvdsMode *mode)
{
  const LvdsTiming *given = &panel->timing;
  gboolean sized = panel->width_mm >= 5 && panel->height_mm >= 5;

  return (Timing){
    clock_steps (panel, mode),
    mode->width,
    mode->h_total * mode->ports - mode->width,
    fit_part (mode->h_front_porch * mode->ports, &given->h.front_porch, 1020),
    fit_part (mode->h_sync * mode->ports, &given->h.sync, 1020),
    mode->height,
    mode->v_total - mode->height,
    fit_part (mode->v_front_porch, &given->v.front_porch, 63),
    fit_part (mode->v_sync, &given->v.sync, 63),
    sized ? lround (panel->width_mm) : 0,
    sized ? lround (panel->height_mm) : 0,
  };
}

static gboolean
check_fit (const Timing *t, GError **error)
{
  const struct
  {
    const gchar *name;
    gdouble value, least, most;
  } fields[] = {
    { "whole-panel clock in MHz", t->clock_steps / 100.0, MIN_CLOCK_HZ / 1e6,
        655.35 },
    { "width", t->h_active, 1, 4095 },
    { "height", t->v_active, 1, 4095 },
    { "horizontal blanking", t->h_blank, 1, 4095 },
    { "vertical blanking", t->v_blank, 1, 4095 },
    { "horizontal front porch", t->h_front_porch, 1, 1023 },
    { "horizontal sync", t->h_sync, 1, 1023 },
    { "vertical front porch", t->v_front_porch, 1, 63 },
    { "vertical sync", t->v_sync, 1, 63 },
    { "horizontal back porch", t->h_blank - t->h_front_porch - t->h_sync, 1,
        4095 },
    { "vertical back porch", t->v_blank - t->v_front_porch - t->v_sync, 1,
        4095 },
    { "width in mm", t->width_mm, 0, 2550 },
    { "height in mm", t->height_mm, 0, 2550 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (fields); i++) {
    if (fields[i].value < fields[i].least || fields[i].value > fields[i].most)
      return LVDS_PANEL_FAIL (error, SETTINGS,
          "An EDID cannot express this panel: its %s is %s, and a valid "
          "EDID has %s to %s. Export a modeline instead.",
          fields[i].name, LVDS_FIGURE (fields[i].value),
          LVDS_FIGURE (fields[i].least), LVDS_FIGURE (fields[i].most));
  }
  return TRUE;
}

/* Two 12-bit figures in three bytes. */
static void
put_pair (guint8 *out, guint first, guint second)
{
  out[0] = first & 0xff;
  out[1] = second & 0xff;
  out[2] = (first >> 8) << 4 | second >> 8;
}

static void
put_timing (guint8 *out, const Timing *t, const LvdsMode *mode)
{
  out[0] = t->clock_steps & 0xff;
  out[1] = t->clock_steps >> 8;
  put_pair (out + 2, t->h_active, t->h_blank);
  put_pair (out + 5, t->v_active, t->v_blank);
  out[8] = t->h_front_porch & 0xff;
  out[9] = t->h_sync & 0xff;
  out[10] = (t->v_front_porch & 0xf) << 4 | (t->v_sync & 0xf);
  out[11] = (t->h_front_porch >> 8) << 6 | (t->h_sync >> 8) << 4 |
      (t->v_front_porch >> 4) << 2 | t->v_sync >> 4;
  put_pair (out + 12, t->width_mm, t->height_mm);
  out[EDID_FLAGS] = EDID_FLAGS_SEPARATE_SYNC |
      (mode->vsync_active_low ? 0 : EDID_FLAG_VSYNC_HIGH) |
      (mode->hsync_active_low ? 0 : EDID_FLAG_HSYNC_HIGH);
}

static void
put_text (guint8 *out, guint8 tag, const gchar *text)
{
  g_autofree gchar *printable = lvds_text_printable (text);
  g_autofree gchar *ascii = g_str_to_ascii (printable, "C");
  gchar cut[EDID_TEXT_SIZE + 1];
  gsize n;

  g_strlcpy (cut, ascii, sizeof cut);
  if (!*g_strstrip (cut))
    g_strlcpy (cut, "?", sizeof cut);
  n = strlen (cut);
  out[EDID_TAG] = tag;
  for (gsize i = 0; i < EDID_TEXT_SIZE; i++)
    out[EDID_TEXT + i] = i < n ? cut[i] : i == n ? '\n' : ' ';
}

static void
put_link (guint8 *out, const LvdsPanel *panel, const LvdsLink *link)
{
  const LvdsMode *mode = &link->mode;
  gboolean whole =
      mode->clock_hz % ((guint64) mode->h_total * mode->v_total) == 0;
  g_autofree gchar *text = g_strdup_printf (EDID_LINK_PREFIX "%c%c%c%c%c%c%c",
      EDID_LINK_COUNTS[panel->ports], EDID_LINK_COUNTS[panel->segments],
      EDID_LINK_PARITIES[panel->first_pixel_even],
      EDID_LINK_MAPPINGS[link->mapping], EDID_LINK_SYNCS[link->sync],
      EDID_LINK_MIRRORS[link->data_mirror], EDID_LINK_RATES[whole]);

  put_text (out, EDID_TAG_TEXT, text);
}

/* The entry's primaries, or those of sRGB where it lacks any. */
static void
put_colours (guint8 *edid, const LvdsOptics *optics)
{
  static const gdouble srgb[] = { 0.64, 0.33, 0.30, 0.60, 0.15, 0.06, 0.3127,
    0.3290 };
  const gdouble own[] = { optics->red.x, optics->red.y, optics->green.x,
    optics->green.y, optics->blue.x, optics->blue.y, optics->white.x,
    optics->white.y };
  const gdouble *xy = isnan (own[0] + own[2] + own[4] + own[6]) ? srgb : own;
  gboolean is_srgb = TRUE;

  for (guint i = 0; i < G_N_ELEMENTS (srgb); i++) {
    glong code = MIN (lround (xy[i] * 1024), 1023);

    edid[EDID_COLOURS_LOW + i / 4] |= (code & 3) << (6 - 2 * (i % 4));
    edid[EDID_COLOURS_HIGH + i] = code >> 2;
    is_srgb &= code == lround (srgb[i] * 1024);
  }
  if (is_srgb)
    edid[EDID_FEATURES] |= 0x04;
}

GBytes *
lvds_edid_write (const LvdsPanel *panel, const LvdsLink *link,
    const LvdsExportOptions *options, GError **error)
{
  guint8 edid[EDID_SIZE] = EDID_HEADER MANUFACTURER;
  Timing timing = timing_of (panel, &link->mode);
  guint product = g_str_hash (panel->model);

  if (!check_fit (&timing, error))
    return NULL;

  edid[EDID_PRODUCT] = product & 0xff;
  edid[EDID_PRODUCT + 1] = (product >> 8) & 0xff;
  edid[EDID_WEEK] = 0xff; /* the year is the model's, not one of manufacture */
  edid[EDID_YEAR] = MODEL_YEAR - 1990;
  edid[EDID_VERSION] = 1;
  edid[EDID_REVISION] = 4;
  edid[EDID_INPUT] = EDID_INPUT_DIGITAL;
  if (link->mapping != LVDS_MAPPING_AUTO)
    edid[EDID_INPUT] |= link->mapping == LVDS_MAPPING_JEIDA_18
        ? EDID_INPUT_6_BITS
        : EDID_INPUT_8_BITS;
  edid[EDID_WIDTH_CM] = (timing.width_mm + 5) / 10;
  edid[EDID_HEIGHT_CM] = (timing.height_mm + 5) / 10;
  edid[EDID_GAMMA] = 220 - 100;
  edid[EDID_FEATURES] = 0x02; /* the first timing is the native one */
  put_colours (edid, &panel->optics);
  memset (edid + EDID_STANDARD_TIMINGS, 0x01, /* unused */
      EDID_DESCRIPTORS - EDID_STANDARD_TIMINGS);

  put_timing (EDID_DESCRIPTOR (edid, 0), &timing, &link->mode);
  put_text (EDID_DESCRIPTOR (edid, 1), EDID_TAG_NAME, panel->model);
  put_link (EDID_DESCRIPTOR (edid, 2), panel, link);
  EDID_DESCRIPTOR (edid, 3)[EDID_TAG] = EDID_TAG_DUMMY;

  for (guint i = 0; i < EDID_CHECKSUM; i++)
    edid[EDID_CHECKSUM] -= edid[i];
  return g_bytes_new (edid, sizeof edid);
}
