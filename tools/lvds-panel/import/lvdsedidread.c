/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads a panel from the preferred timing of an EDID base block. */
#include <math.h>
#include <string.h>

#include "gst/panel/lvdsimport.h"
#include "gst/panel/lvdstext.h"
#include "tools/lvds-panel/lvdsedid.h"

/* In a descriptor with Dell's part number, the maker's follows from here. */
#define DELL_MAKERS_PART 6

gboolean
lvds_edid_is_intact (const guint8 *data, gsize size)
{
  guint8 sum = 0;

  for (guint i = 0; i < MIN (size, EDID_SIZE); i++)
    sum += data[i];
  return size >= EDID_SIZE && sum == 0;
}

/* Real EDIDs have porches that overrun the blanking; the total is kept. */
static LvdsRange
set_blanking (
    LvdsBlanking *parts, guint active, guint blank, guint front, guint sync)
{
  parts->front_porch = lvds_import_typical (front);
  parts->sync = lvds_import_typical (sync);
  if (front + sync <= blank)
    parts->back_porch = lvds_import_typical (blank - front - sync);
  return lvds_import_typical (active + blank);
}

static void
read_timing (const guint8 *d, LvdsPanel *panel)
{
  LvdsTiming *timing = &panel->timing;
  guint width_mm = d[12] | (d[14] >> 4) << 8;
  guint height_mm = d[13] | (d[14] & 0xf) << 8;
  guint flags = d[EDID_FLAGS];

  panel->width = d[2] | (d[4] >> 4) << 8;
  panel->height = d[5] | (d[7] >> 4) << 8;
  timing->clock_hz =
      lvds_import_typical ((d[0] | d[1] << 8) * EDID_CLOCK_STEP_HZ);
  timing->h_total =
      set_blanking (&timing->h, panel->width, d[3] | (d[4] & 0xf) << 8,
          d[8] | (d[11] >> 6) << 8, d[9] | (d[11] >> 4 & 3) << 8);
  timing->v_total =
      set_blanking (&timing->v, panel->height, d[6] | (d[7] & 0xf) << 8,
          d[10] >> 4 | (d[11] >> 2 & 3) << 4, (d[10] & 0xf) | (d[11] & 3) << 4);
  if ((flags & EDID_FLAGS_SEPARATE_SYNC) == EDID_FLAGS_SEPARATE_SYNC) {
    timing->h.sync_active =
        flags & EDID_FLAG_HSYNC_HIGH ? LVDS_PIN_HIGH : LVDS_PIN_LOW;
    timing->v.sync_active =
        flags & EDID_FLAG_VSYNC_HIGH ? LVDS_PIN_HIGH : LVDS_PIN_LOW;
  }
  if (width_mm && height_mm) {
    panel->width_mm = width_mm;
    panel->height_mm = height_mm;
  }
}

static void
read_colours (const guint8 *edid, LvdsOptics *optics)
{
  LvdsChromaticity *points[] = { &optics->red, &optics->green, &optics->blue,
    &optics->white };
  gdouble xy[8];

  for (guint i = 0; i < G_N_ELEMENTS (xy); i++) {
    guint low = edid[EDID_COLOURS_LOW + i / 4] >> (6 - 2 * (i % 4)) & 3;

    xy[i] = round ((edid[EDID_COLOURS_HIGH + i] << 2 | low) / 1.024) / 1000;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (points); i++) {
    if (xy[2 * i] > 0 && xy[2 * i + 1] > 0)
      *points[i] = (LvdsChromaticity){ xy[2 * i], xy[2 * i + 1] };
  }
}

static gboolean
has_tag (const guint8 *descriptor, guint8 tag)
{
  return !descriptor[0] && !descriptor[1] && descriptor[EDID_TAG] == tag;
}

/* Dell's five characters are followed by a revision that is not text. */
static gboolean
has_dell_part (const guint8 *text)
{
  for (guint i = 0; i < DELL_MAKERS_PART - 1; i++) {
    if (!g_ascii_isalnum (text[i]))
      return FALSE;
  }
  return !g_ascii_isprint (text[DELL_MAKERS_PART - 1]) &&
      g_ascii_isalnum (text[DELL_MAKERS_PART]);
}

/* NULL unless the descriptor has this tag and holds plain text. */
static gchar *
get_text (const guint8 *descriptor, guint8 tag)
{
  guint skip = has_dell_part (descriptor + EDID_TEXT) ? DELL_MAKERS_PART : 0;
  g_autofree gchar *text = g_strndup (
      (const gchar *) descriptor + EDID_TEXT + skip, EDID_TEXT_SIZE - skip);

  text[strcspn (text, "\n")] = '\0';
  for (const gchar *p = text; *p; p++) {
    if (!g_ascii_isprint (*p))
      return NULL;
  }
  if (!has_tag (descriptor, tag) || !*g_strstrip (text))
    return NULL;
  return g_steal_pointer (&text);
}

/* A whole refresh rate gives back the last digits that the clock lost. */
static void
restore_clock (LvdsTiming *timing)
{
  gdouble clocks = timing->h_total.typ * timing->v_total.typ;
  gdouble whole_hz = round (timing->clock_hz.typ / clocks) * clocks;

  if (fabs (whole_hz - timing->clock_hz.typ) <= EDID_CLOCK_STEP_HZ / 2.0)
    timing->clock_hz.typ = whole_hz;
}

/* FALSE for any text but the one that lvds_edid_write leaves. */
static gboolean
read_link (const gchar *text, LvdsPanel *panel)
{
  static const gchar *const letters[] = { EDID_LINK_COUNTS, EDID_LINK_COUNTS,
    EDID_LINK_PARITIES, EDID_LINK_MAPPINGS, EDID_LINK_SYNCS, EDID_LINK_MIRRORS,
    EDID_LINK_RATES };
  guint values[G_N_ELEMENTS (letters)];

  if (!g_str_has_prefix (text, EDID_LINK_PREFIX) ||
      strlen (text) != strlen (EDID_LINK_PREFIX) + G_N_ELEMENTS (letters))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (letters); i++) {
    const gchar *at = strchr (letters[i], text[strlen (EDID_LINK_PREFIX) + i]);

    if (!at)
      return FALSE;
    values[i] = at - letters[i];
  }

  if (values[6])
    restore_clock (&panel->timing);
  if (values[0] && !panel->ports)
    lvds_import_set_ports (panel, values[0]);
  panel->segments = values[1];
  panel->first_pixel_even = (gboolean) values[2];
  panel->mappings[0] = values[3];
  panel->n_mappings = values[3] != LVDS_MAPPING_AUTO;
  panel->sync = values[4];
  panel->sync_given = TRUE;
  panel->data_mirror = (gboolean) values[5];
  return TRUE;
}

/* The SPWG notebook standard has the part number in the third descriptor, and
 * the number of LVDS channels and a self-test flag among the bytes of the
 * fourth. Dell's variant gives the fourth another tag. */
static gboolean
has_channel_count (const guint8 *edid)
{
  const guint8 *second = EDID_DESCRIPTOR (edid, 1);
  const guint8 *fourth = EDID_DESCRIPTOR (edid, 3);

  return has_tag (EDID_DESCRIPTOR (edid, 2), EDID_TAG_TEXT) &&
      (has_tag (fourth, EDID_TAG_MAKER) ||
          (has_tag (fourth, EDID_TAG_TEXT) && (second[0] || second[1]))) &&
      (edid[EDID_SPWG_CHANNELS] == 1 || edid[EDID_SPWG_CHANNELS] == 2) &&
      edid[EDID_SPWG_SELF_TEST] <= 1;
}

/* Notebook panels give their part number as their last text, and have no name
 * or one like "Color LCD". A part number has digits. */
static void
read_texts (const guint8 *edid, LvdsPanel *panel)
{
  guint id = edid[EDID_MANUFACTURER] << 8 | edid[EDID_MANUFACTURER + 1];
  guint best = 0;

  panel->vendor = g_strdup_printf (
      "%c%c%c", '@' + (id >> 10 & 31), '@' + (id >> 5 & 31), '@' + (id & 31));
  panel->model = g_strdup_printf (
      "%s%02X%02X", panel->vendor, edid[EDID_PRODUCT + 1], edid[EDID_PRODUCT]);
  for (guint i = 0; i < EDID_N_DESCRIPTORS - (guint) has_channel_count (edid);
       i++) {
    const guint8 *descriptor = EDID_DESCRIPTOR (edid, i);
    gboolean is_name = has_tag (descriptor, EDID_TAG_NAME);
    g_autofree gchar *text =
        get_text (descriptor, is_name ? EDID_TAG_NAME : EDID_TAG_TEXT);
    guint score =
        text ? 1 + is_name + 2 * (strpbrk (text, G_CSET_DIGITS) != NULL) : 0;

    if (!text || (!is_name && read_link (text, panel)))
      continue;
    if (score > best || (score == best && !is_name)) {
      best = score;
      g_free (panel->model);
      panel->model = g_steal_pointer (&text);
    }
  }
}

/* What an EDID that we did not write says about the link. */
static void
read_input (const guint8 *edid, LvdsPanel *panel)
{
  guint input = edid[EDID_INPUT];
  gboolean has_details =
      edid[EDID_REVISION] >= 4 && (input & EDID_INPUT_DIGITAL);

  if (has_details && (input & EDID_INPUT_INTERFACE)) {
    lvds_import_warn (panel,
        "The EDID names another interface than LVDS, such as DisplayPort or "
        "HDMI.");
    return;
  }
  if (has_details && (input & EDID_INPUT_DEPTH) == EDID_INPUT_6_BITS &&
      !panel->n_mappings)
    lvds_import_set_mapping (panel, LVDS_MAPPING_JEIDA_18, TRUE);
  if (!has_channel_count (edid) || panel->ports)
    return;
  if (panel->timing.clock_hz.typ / edid[EDID_SPWG_CHANNELS] >
      LVDS_USUAL_MAX_CLOCK_HZ)
    lvds_import_warn (panel,
        "The EDID's channel count, %u, is too low for its clock, and is left "
        "out.",
        edid[EDID_SPWG_CHANNELS]);
  else
    lvds_import_set_ports (panel, edid[EDID_SPWG_CHANNELS]);
}

/* Returns NULL, or what is wrong. */
static const gchar *
find_timing (const guint8 *edid, gsize size, const guint8 **timing)
{
  if (size < EDID_SIZE)
    return "is shorter than 128 bytes. Read it from the panel again";
  if (!lvds_edid_is_intact (edid, size))
    return "has a wrong checksum. Read it from the panel again";
  if (edid[EDID_VERSION] != 1)
    return "is not of version 1. Write the entry from the datasheet";

  for (guint i = 0; i < EDID_N_DESCRIPTORS; i++) {
    *timing = EDID_DESCRIPTOR (edid, i);
    if ((*timing)[0] || (*timing)[1])
      return (*timing)[EDID_FLAGS] & EDID_FLAG_INTERLACED
          ? "prefers an interlaced timing, which an entry cannot describe"
          : NULL;
  }
  return "has no detailed timing in its base block. Write the entry from the "
         "datasheet";
}

LvdsPanel *
lvds_edid_read (
    GBytes *bytes, const gchar *name, const gchar *place, GError **error)
{
  gsize size;
  const guint8 *edid = g_bytes_get_data (bytes, &size);
  const guint8 *timing = NULL;
  const gchar *fault = find_timing (edid, size, &timing);

  g_autoptr (LvdsPanel) panel = NULL;

  if (fault)
    return LVDS_PANEL_FAIL_NULL (
        error, INVALID, "%s: The EDID %s.", place ?: name, fault);
  panel = lvds_panel_new ();
  panel->source =
      g_strdup_printf ("EDID %s%s%s", name, place ? ", " : "", place ?: "");
  read_timing (timing, panel);
  read_colours (edid, &panel->optics);
  read_texts (edid, panel);
  read_input (edid, panel);
  return lvds_import_finish (panel, place ?: name, error);
}
