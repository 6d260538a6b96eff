/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decodes lane words by the mapping tables that datasheets print. */
#include "gst/unpack/lvdsreceiver.h"

#include <string.h>

#define SLOTS 7

/* A decoded clock has R, G and B in its low three bytes, then these bits. */
#define SIGNAL_DE (1U << 24)
#define SIGNAL_HS (1U << 25)
#define SIGNAL_VS (1U << 26)

typedef const gchar *const SlotTable[LVDS_WORD_SIZE][SLOTS];

/* Each lane, in the order of the wire. */
static SlotTable vesa_slots = {
  { "G0", "R5", "R4", "R3", "R2", "R1", "R0" },
  { "B1", "B0", "G5", "G4", "G3", "G2", "G1" },
  { "DE", "VS", "HS", "B5", "B4", "B3", "B2" },
  { "NA", "B7", "B6", "G7", "G6", "R7", "R6" },
};

static SlotTable jeida_slots = {
  { "G2", "R7", "R6", "R5", "R4", "R3", "R2" },
  { "B3", "B2", "G7", "G6", "G5", "G4", "G3" },
  { "DE", "VS", "HS", "B7", "B6", "B5", "B4" },
  { "NA", "B1", "B0", "G1", "G0", "R1", "R0" },
};

struct _LvdsReceiver
{
  LvdsLink link;
  guint32 lanes[LVDS_WORD_SIZE][256]; /* what each byte of a lane carries */
};

/* The signals seen in a run of clocks. */
typedef struct
{
  guint32 ever; /* high in some clock */
  guint32 always; /* high in every clock */
  guint de_clocks;
} Levels;

#define NO_LEVELS ((Levels){ .always = G_MAXUINT32 })

static guint32
slot_meaning (const gchar *slot, gboolean six_bits)
{
  static const gchar colours[] = "RGB";
  const gchar *colour = strchr (colours, slot[0]);
  guint32 bits;

  if (g_str_equal (slot, "DE"))
    return SIGNAL_DE;
  if (g_str_equal (slot, "HS"))
    return SIGNAL_HS;
  if (g_str_equal (slot, "VS"))
    return SIGNAL_VS;
  if (!colour)
    return 0;

  bits = 1U << (slot[1] - '0');
  /* The top bits stand in for the missing ones, so that white is 255. */
  if (six_bits)
    bits = (bits & 0xfc) | bits >> 6;
  return bits << 8 * (colour - colours);
}

LvdsReceiver *
lvds_receiver_new (const LvdsLink *link)
{
  LvdsReceiver *receiver = g_new0 (LvdsReceiver, 1);
  SlotTable *table =
      link->mapping == LVDS_MAPPING_VESA_24 ? &vesa_slots : &jeida_slots;

  receiver->link = *link;
  for (guint lane = 0; lane < LVDS_WORD_SIZE; lane++) {
    for (guint slot = 0; slot < SLOTS; slot++) {
      guint bit = link->data_mirror ? slot : SLOTS - 1 - slot;
      guint32 meaning = slot_meaning (
          (*table)[lane][slot], link->mapping == LVDS_MAPPING_JEIDA_18);

      for (guint byte = 0; byte < 256; byte++) {
        if (byte >> bit & 1)
          receiver->lanes[lane][byte] |= meaning;
      }
    }
  }
  return receiver;
}

void
lvds_receiver_free (LvdsReceiver *receiver)
{
  g_free (receiver);
}

static inline guint32
decode_word (const LvdsReceiver *receiver, const guint8 *word, Levels *levels)
{
  guint32 clock = receiver->lanes[0][word[0]] | receiver->lanes[1][word[1]] |
      receiver->lanes[2][word[2]] | receiver->lanes[3][word[3]];

  levels->ever |= clock;
  levels->always &= clock;
  levels->de_clocks += (clock & SIGNAL_DE) != 0;
  return clock;
}

/* The column of the first pixel that a transmitter port carries. */
static guint
first_column (const LvdsLink *link, guint port)
{
  guint segment_ports = link->mode.ports / link->segments;
  guint segment = link->port_order[port] / segment_ports;
  guint turn = link->port_order[port] % segment_ports;

  if (segment_ports == 2 && link->first_pixel_even)
    turn = 1 - turn;
  return segment * (link->mode.width / link->segments) + turn;
}

static Levels
draw_line (const LvdsReceiver *receiver, const guint8 *word, gsize word_step,
    guint port, guint y, GstVideoFrame *picture)
{
  const LvdsLink *link = &receiver->link;
  const gsize pixel_size = GST_VIDEO_FRAME_COMP_PSTRIDE (picture, 0);
  const gsize pixel_step = pixel_size * (link->mode.ports / link->segments);
  const guint r = GST_VIDEO_FRAME_COMP_POFFSET (picture, 0);
  const guint g = GST_VIDEO_FRAME_COMP_POFFSET (picture, 1);
  const guint b = GST_VIDEO_FRAME_COMP_POFFSET (picture, 2);
  /* The padding byte. 24-bit formats use red's, which is then overwritten. */
  const guint spare = pixel_size == 4 ? 0 + 1 + 2 + 3 - r - g - b : r;
  const guint clocks = link->mode.width / link->mode.ports;
  guint8 *start = (guint8 *) GST_VIDEO_FRAME_PLANE_DATA (picture, 0) +
      (gsize) y * GST_VIDEO_FRAME_PLANE_STRIDE (picture, 0) +
      first_column (link, port) * pixel_size;
  Levels levels = NO_LEVELS;

  for (guint i = 0; i < clocks; i++) {
    guint32 clock = decode_word (receiver, word + i * word_step, &levels);
    guint8 *pixel = start + i * pixel_step;

    if (!(clock & SIGNAL_DE))
      clock = 0;
    pixel[spare] = 0xff;
    pixel[r] = clock & 0xff;
    pixel[g] = clock >> 8 & 0xff;
    pixel[b] = clock >> 16 & 0xff;
  }
  return levels;
}

static gboolean
toggles (const Levels *levels, guint32 signal)
{
  return (levels->ever & signal) && !(levels->always & signal);
}

/* Returns what is wrong with a line, or NULL. */
static gchar *
line_fault (const LvdsLink *link, guint active_clocks, guint blank_de_clocks,
    const Levels *line)
{
  if (line->de_clocks != active_clocks) {
    return g_strdup_printf ("DE is high for %u clocks where the panel takes %u",
        line->de_clocks, active_clocks);
  }
  if (blank_de_clocks > 0)
    return g_strdup ("DE is high during blanking");
  if (link->sync == LVDS_SYNC_LOW && (line->ever & (SIGNAL_HS | SIGNAL_VS))) {
    return g_strdup_printf ("%s is high, and this panel needs it low",
        line->ever & SIGNAL_HS ? "HS" : "VS");
  }
  if (link->sync == LVDS_SYNC_REQUIRED && link->blanking &&
      !toggles (line, SIGNAL_HS))
    return g_strdup ("there is no HS pulse, and this panel needs one");
  return NULL;
}

/* Adds the line's signals to *frame, and returns its fault or NULL. */
static gchar *
decode_line (const LvdsReceiver *receiver, const guint8 *words, guint port,
    guint y, GstVideoFrame *picture, Levels *frame)
{
  const LvdsLink *link = &receiver->link;
  const gsize ports = link->mode.ports;
  const gsize line_words = lvds_link_line_words (link);
  const gboolean planar = link->layout == LVDS_LAYOUT_PLANAR;
  const gsize step = (planar ? 1 : ports) * LVDS_WORD_SIZE;
  const gsize first = planar
      ? ((gsize) port * lvds_link_lines (link) + y) * line_words
      : y * line_words * ports + port;
  const guint8 *word = words + first * LVDS_WORD_SIZE;
  const guint active = y < link->mode.height ? link->mode.width / ports : 0;
  Levels line =
      active ? draw_line (receiver, word, step, port, y, picture) : NO_LEVELS;
  const guint active_de_clocks = line.de_clocks;

  for (gsize i = active; i < line_words; i++)
    decode_word (receiver, word + i * step, &line);

  frame->ever |= line.ever;
  frame->always &= line.always;
  return line_fault (link, active, line.de_clocks - active_de_clocks, &line);
}

gboolean
lvds_receiver_decode (const LvdsReceiver *receiver, const guint8 *words,
    GstVideoFrame *picture, GError **error)
{
  const LvdsLink *link = &receiver->link;
  g_autofree gchar *fault = NULL;
  Levels frame = NO_LEVELS;

  for (guint y = 0; y < lvds_link_lines (link); y++) {
    for (guint port = 0; port < link->mode.ports; port++) {
      gchar *what = decode_line (receiver, words, port, y, picture, &frame);

      if (what && !fault)
        fault = g_strdup_printf ("On line %u of port %u, %s", y, port, what);
      g_free (what);
    }
  }
  if (!fault && link->sync == LVDS_SYNC_REQUIRED && link->blanking &&
      !toggles (&frame, SIGNAL_VS))
    fault = g_strdup ("There is no VS pulse, and this panel needs one");

  if (fault) {
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT,
        "%s. Check that both ends have the same panel, layout, blanking and "
        "data-mirror.",
        fault);
  }
  return fault == NULL;
}
