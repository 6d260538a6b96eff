/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where each colour bit goes, in the form that every kernel works from. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

#define LVDS_MAX_FIELDS 3

enum
{
  LVDS_RED,
  LVDS_GREEN,
  LVDS_BLUE,
};

/* Bits of one colour that move together. */
typedef struct
{
  gint shift; /* to the left; negative is to the right */
  guint8 mask; /* applied after the shift; 0 for a field that is not used */
} LvdsField;

/* Lets a kernel have a loop with constant shifts for each kind of map. */
typedef enum
{
  LVDS_BITS_BGRX, /* pixels, with every bit in its place */
  LVDS_BITS_MOVED, /* pixels, with the three colours moved or masked alike */
  LVDS_BITS_VESA,
  LVDS_BITS_JEIDA,
} LvdsBits;

/* Each byte of a word is its fixed bits and its fields, ORed. */
typedef struct
{
  LvdsBits kind;
  gboolean lanes; /* lane words, or else BGRx pixels */
  LvdsField fields[LVDS_WORD_SIZE][LVDS_MAX_FIELDS];
  guint8 fixed[LVDS_WORD_SIZE];
  gboolean mirror; /* last of all, bits 0 to 6 of each byte are reversed */
} LvdsBitMap;

/* The colour that feeds a field, or -1. It is the same for all mappings, so
 * the kernels can keep the colours in registers. */
static inline gint
lvds_field_color (gboolean lanes, guint byte, guint field)
{
  static const gint colors[2][LVDS_WORD_SIZE][LVDS_MAX_FIELDS] = {
    { { LVDS_BLUE, LVDS_BLUE, -1 }, { LVDS_GREEN, LVDS_GREEN, -1 },
        { LVDS_RED, LVDS_RED, -1 }, { -1, -1, -1 } },
    { { LVDS_RED, LVDS_GREEN, -1 }, { LVDS_GREEN, LVDS_BLUE, -1 },
        { LVDS_BLUE, -1, -1 }, { LVDS_RED, LVDS_GREEN, LVDS_BLUE } },
  };

  return colors[lanes ? 1 : 0][byte][field];
}

/* The one byte that has fixed bits. */
static inline guint
lvds_fixed_byte (gboolean lanes)
{
  return lanes ? 2 : 3;
}

/* Reverses bits 0 to 6 of each byte. */
static inline guint32
lvds_mirror_word (guint32 word)
{
  guint32 mirrored = 0;

  for (guint bit = 0; bit < 7; bit++)
    mirrored |= (word >> bit & 0x01010101) << (6 - bit);
  return mirrored;
}

/* The lane word of a clock without colour, not yet mirrored. hsync and vsync
 * say whether the pulse is on; the word holds its level on the wire. */
void lvds_control_word (guint8 word[LVDS_WORD_SIZE], const LvdsLink *link,
    gboolean de, gboolean hsync, gboolean vsync);

/* The link's active words. */
void lvds_bit_map_init_lanes (LvdsBitMap *map, const LvdsLink *link);

/* Pixels that a transmitter with its own mapping turns into the panel's. With
 * either AUTO, plain BGRx. */
void lvds_bit_map_init_pixels (
    LvdsBitMap *map, LvdsMapping panel, LvdsMapping transmitter);

gboolean lvds_bit_map_moves_bits (const LvdsBitMap *map);

G_END_DECLS
