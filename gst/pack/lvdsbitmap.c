/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slot table of each mapping, and the bit maps that follow from them. */

#include "gst/pack/lvdsbitmap.h"

#define N_SLOTS 7

/* A slot holds colour * 8 + bit, or one of these. */
enum
{
  DE = 24,
  VS,
  HS,
  NC,
};

#define R(bit) (LVDS_RED * 8 + (bit))
#define G(bit) (LVDS_GREEN * 8 + (bit))
#define B(bit) (LVDS_BLUE * 8 + (bit))

/* Lane by lane, in the order of the wire: bit 6 of a byte first. */
static const guint8 slots[][LVDS_WORD_SIZE][N_SLOTS] = {
  [LVDS_MAPPING_VESA_24] = {
    { G (0), R (5), R (4), R (3), R (2), R (1), R (0) },
    { B (1), B (0), G (5), G (4), G (3), G (2), G (1) },
    { DE, VS, HS, B (5), B (4), B (3), B (2) },
    { NC, B (7), B (6), G (7), G (6), R (7), R (6) },
  },
  [LVDS_MAPPING_JEIDA_24] = {
    { G (2), R (7), R (6), R (5), R (4), R (3), R (2) },
    { B (3), B (2), G (7), G (6), G (5), G (4), G (3) },
    { DE, VS, HS, B (7), B (6), B (5), B (4) },
    { NC, B (1), B (0), G (1), G (0), R (1), R (0) },
  },
  [LVDS_MAPPING_JEIDA_18] = {
    { G (2), R (7), R (6), R (5), R (4), R (3), R (2) },
    { B (3), B (2), G (7), G (6), G (5), G (4), G (3) },
    { DE, VS, HS, B (7), B (6), B (5), B (4) },
    { NC, NC, NC, NC, NC, NC, NC },
  },
};

static guint
slot_at (LvdsMapping mapping, guint lane, guint bit)
{
  return slots[mapping][lane][N_SLOTS - 1 - bit];
}

/* Sends the colour bit in slot to a bit of a byte. */
static void
add_bit (LvdsBitMap *map, guint slot, guint byte, guint bit)
{
  gint shift = (gint) bit - (gint) (slot % 8);
  guint field = 0;

  if (map->lanes) {
    while (field < LVDS_MAX_FIELDS - 1 &&
        lvds_field_color (TRUE, byte, field) != (gint) slot / 8)
      field++;
  } else {
    field = shift < 0 ? 1 : 0;
  }

  LvdsField *f = &map->fields[byte][field];
  g_assert (lvds_field_color (map->lanes, byte, field) == (gint) slot / 8);
  g_assert (f->mask == 0 || f->shift == shift);
  f->shift = shift;
  f->mask |= 1 << bit;
}

void
lvds_control_word (guint8 word[LVDS_WORD_SIZE], const LvdsLink *link,
    gboolean de, gboolean hsync, gboolean vsync)
{
  gboolean sync = link->sync == LVDS_SYNC_REQUIRED;
  gboolean hs = sync && !hsync != !link->mode.hsync_active_low;
  gboolean vs = sync && !vsync != !link->mode.vsync_active_low;

  for (guint lane = 0; lane < LVDS_WORD_SIZE; lane++) {
    word[lane] = 0;
    for (guint bit = 0; bit < N_SLOTS; bit++) {
      guint slot = slot_at (link->mapping, lane, bit);

      if ((slot == DE && de) || (slot == HS && hs) || (slot == VS && vs))
        word[lane] |= 1 << bit;
    }
  }
}

void
lvds_bit_map_init_lanes (LvdsBitMap *map, const LvdsLink *link)
{
  *map = (LvdsBitMap){ .lanes = TRUE, .mirror = link->data_mirror };
  map->kind =
      link->mapping == LVDS_MAPPING_VESA_24 ? LVDS_BITS_VESA : LVDS_BITS_JEIDA;
  lvds_control_word (map->fixed, link, TRUE, FALSE, FALSE);

  for (guint lane = 0; lane < LVDS_WORD_SIZE; lane++) {
    for (guint bit = 0; bit < N_SLOTS; bit++) {
      guint slot = slot_at (link->mapping, lane, bit);

      if (slot < DE)
        add_bit (map, slot, lane, bit);
    }
  }
}

void
lvds_bit_map_init_pixels (
    LvdsBitMap *map, LvdsMapping panel, LvdsMapping transmitter)
{
  if (panel == LVDS_MAPPING_AUTO || transmitter == LVDS_MAPPING_AUTO)
    panel = transmitter = LVDS_MAPPING_VESA_24;

  *map = (LvdsBitMap){ .fixed = { 0, 0, 0, 0xff } };

  /* What the panel expects in a slot goes where the transmitter fetches that
   * slot from. */
  for (guint lane = 0; lane < LVDS_WORD_SIZE; lane++) {
    for (guint bit = 0; bit < N_SLOTS; bit++) {
      guint expected = slot_at (panel, lane, bit);
      guint fetched = slot_at (transmitter, lane, bit);

      if (expected < DE && fetched < DE)
        add_bit (map, expected, LVDS_BLUE - fetched / 8, fetched % 8);
    }
  }
  map->kind = map->fields[0][0].mask == 0xff ? LVDS_BITS_BGRX : LVDS_BITS_MOVED;
}

gboolean
lvds_bit_map_moves_bits (const LvdsBitMap *map)
{
  for (guint byte = 0; byte < LVDS_WORD_SIZE; byte++) {
    for (guint field = 0; field < LVDS_MAX_FIELDS; field++) {
      if (map->fields[byte][field].shift != 0)
        return TRUE;
    }
  }
  return FALSE;
}
