/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the bring-up pattern; docs/bring-up.md explains each part. */
#include "gst/lvds/lvdspattern.h"

#include <string.h>

/* A mirrored lane 2 puts B2 (VESA) or B4 (JEIDA) in DE's slot. Every pixel has
 * both set, so that a mirrored link still locks and can be told from a dead
 * one. */
#define MIRROR_DE_BITS 0x14

#define BLACK 0x000000
#define WHITE 0xffffff
#define RING_WIDTH 4

#define GLYPH_WIDTH 5
#define GLYPH_HEIGHT 7
#define GLYPH_PITCH (GLYPH_WIDTH + 1)

typedef GstVideoRectangle Box;

/* Row by row, the leftmost dot in bit 4. */
static const guint8 glyphs[128][GLYPH_HEIGHT] = {
  ['0'] = { 14, 17, 17, 17, 17, 17, 14 },
  ['1'] = { 4, 12, 4, 4, 4, 4, 14 },
  ['3'] = { 30, 1, 1, 14, 1, 1, 30 },
  ['6'] = { 14, 16, 16, 30, 17, 17, 14 },
  ['8'] = { 14, 17, 17, 14, 17, 17, 14 },
  ['A'] = { 14, 17, 17, 31, 17, 17, 17 },
  ['B'] = { 30, 17, 17, 30, 17, 17, 30 },
  ['D'] = { 30, 17, 17, 17, 17, 17, 30 },
  ['E'] = { 31, 16, 16, 30, 16, 16, 31 },
  ['F'] = { 31, 16, 16, 30, 16, 16, 16 },
  ['G'] = { 15, 16, 16, 19, 17, 17, 15 },
  ['H'] = { 17, 17, 17, 31, 17, 17, 17 },
  ['I'] = { 14, 4, 4, 4, 4, 4, 14 },
  ['L'] = { 16, 16, 16, 16, 16, 16, 31 },
  ['N'] = { 17, 25, 25, 21, 19, 19, 17 },
  ['O'] = { 14, 17, 17, 17, 17, 17, 14 },
  ['R'] = { 30, 17, 17, 30, 20, 18, 17 },
  ['T'] = { 31, 4, 4, 4, 4, 4, 4 },
  ['U'] = { 17, 17, 17, 17, 17, 17, 14 },
  ['V'] = { 17, 17, 17, 17, 17, 10, 4 },
  ['W'] = { 17, 17, 17, 21, 21, 27, 17 },
};

static void
fill (GstVideoFrame *frame, Box box, guint32 rgb)
{
  const gint right = MIN (box.x + box.w, GST_VIDEO_FRAME_WIDTH (frame));
  const gint bottom = MIN (box.y + box.h, GST_VIDEO_FRAME_HEIGHT (frame));

  rgb |= MIRROR_DE_BITS;
  for (guint comp = 0; comp < 3; comp++) {
    guint8 *data = GST_VIDEO_FRAME_COMP_DATA (frame, comp);
    gsize stride = GST_VIDEO_FRAME_COMP_STRIDE (frame, comp);
    gsize step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, comp);

    for (gint y = MAX (box.y, 0); y < bottom; y++) {
      for (gint x = MAX (box.x, 0); x < right; x++)
        data[y * stride + x * step] = rgb >> (16 - 8 * comp) & 0xff;
    }
  }
}

/* Centred, with dots as large as leave a margin, but at least a pixel. */
static void
label (GstVideoFrame *frame, Box box, const gchar *text, guint32 rgb)
{
  const gint columns = (gint) strlen (text) * GLYPH_PITCH - 1;
  const gint dot = MAX (MIN (box.w / (columns + 4), box.h / 11), 1);
  const gint left = box.x + (box.w - columns * dot) / 2;
  const gint top = box.y + (box.h - GLYPH_HEIGHT * dot) / 2;

  for (gint column = 0; column < columns; column++) {
    const guint8 *glyph = glyphs[(guchar) text[column / GLYPH_PITCH]];

    for (gint row = 0; row < GLYPH_HEIGHT; row++) {
      if (glyph[row] & 16 >> column % GLYPH_PITCH)
        fill (frame, (Box){ left + column * dot, top + row * dot, dot, dot },
            rgb);
    }
  }
}

/* A band across the pattern, between two percentages of its height. */
static Box
band (const GstVideoFrame *frame, gint top, gint bottom)
{
  const gint64 width = GST_VIDEO_FRAME_WIDTH (frame);
  const gint64 height = GST_VIDEO_FRAME_HEIGHT (frame);

  return (Box){ width / 20, height * top / 100, width - 2 * (width / 20),
    height * bottom / 100 - height * top / 100 };
}

/* The index-th of count equal parts of a band. */
static Box
cell (Box whole, gint index, gint count)
{
  gint64 left = (gint64) whole.w * index / count;
  gint64 right = (gint64) whole.w * (index + 1) / count;

  return (Box){ whole.x + left, whole.y, right - left, whole.h };
}

/* Counting the rings that are left tells how many pixels an edge has lost. */
static void
draw_rings (GstVideoFrame *frame)
{
  static const guint32 rings[] = { WHITE, 0xff0000, 0xffff00, 0x00ff00, BLACK };

  for (gint i = 0; i < (gint) G_N_ELEMENTS (rings); i++) {
    gint inset = i * RING_WIDTH;

    fill (frame,
        (Box){ inset, inset, GST_VIDEO_FRAME_WIDTH (frame) - 2 * inset,
            GST_VIDEO_FRAME_HEIGHT (frame) - 2 * inset },
        rings[i]);
  }
}

typedef struct
{
  const gchar *name;
  guint32 ground;
  guint32 ink;
} Swatch;

static void
draw_swatches (GstVideoFrame *frame, Box whole, const Swatch *swatches, gint n)
{
  for (gint i = 0; i < n; i++) {
    fill (frame, cell (whole, i, n), swatches[i].ground);
    label (frame, cell (whole, i, n), swatches[i].name, swatches[i].ink);
  }
}

/* count levels from first up, keeping the bits of mask, in the channels that
 * have a 1 in unit. */
static void
draw_ramp (GstVideoFrame *frame, Box whole, guint32 unit, gint first,
    gint count, guint mask)
{
  for (gint i = 0; i < count; i++)
    fill (frame, cell (whole, i, count), unit * ((first + i) & mask));
}

/* Lines one pixel wide, which swapped neighbours break into steps. */
static void
draw_fine_detail (GstVideoFrame *frame, Box whole)
{
  for (gint half = 0; half < 2; half++) {
    Box lines = cell (whole, 3 * half, 4);

    for (gint y = 0; y < lines.h; y++) {
      for (gint x = y % 8; x < lines.w; x += 8)
        fill (frame, (Box){ lines.x + x, lines.y + y, 1, 1 }, WHITE);
    }
  }
  for (gint y = 0; y + 12 <= whole.h; y += 12) {
    for (gint x = whole.w / 4; x + 56 <= whole.w * 3 / 4; x += 56)
      label (
          frame, (Box){ whole.x + x, whole.y + y, 56, 12 }, "ODD EVEN", WHITE);
  }
}

void
lvds_pattern_draw (GstVideoFrame *frame)
{
  static const Swatch sides[] = {
    { "LEFT", BLACK, WHITE },
    { "RIGHT", BLACK, WHITE },
  };
  static const Swatch colours[] = {
    { "RED", 0xff0000, BLACK },
    { "GREEN", 0x00ff00, BLACK },
    { "BLUE", 0x0000ff, WHITE },
    { "WHITE", WHITE, BLACK },
  };
  /* R5 to R2 are on lane 0, and G5 to G3 on lane 1, in either mapping. VESA
   * has bits 7 and 6 on lane 3, where JEIDA has the low bits. */
  static const Swatch lanes[] = {
    { "LANE 0", 0x3c0000, WHITE },
    { "LANE 1", 0x003800, WHITE },
    { "LANE 3", 0xc0c0c0, 0x3f3f3f },
  };
  Box fine = band (frame, 69, 75);
  Box coarse = band (frame, 75, 81);

  draw_rings (frame);
  draw_swatches (frame, band (frame, 6, 20), sides, G_N_ELEMENTS (sides));
  draw_swatches (frame, band (frame, 21, 33), colours, G_N_ELEMENTS (colours));
  draw_ramp (frame, band (frame, 35, 41), 0x010000, 0, 256, 0xff);
  draw_ramp (frame, band (frame, 41, 47), 0x000100, 0, 256, 0xff);
  draw_ramp (frame, band (frame, 47, 53), 0x000001, 0, 256, 0xe0);
  draw_swatches (frame, band (frame, 55, 67), lanes, G_N_ELEMENTS (lanes));

  draw_ramp (frame, fine, 0x010100, 32, 32, 0xff);
  draw_ramp (frame, coarse, 0x010100, 32, 32, 0xfc);
  label (frame, cell (fine, 0, 8), "8 BIT", WHITE);
  label (frame, cell (coarse, 0, 8), "6 BIT", WHITE);

  draw_fine_detail (frame, band (frame, 83, 94));
}
