/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Looks each colour up in a table of the bits that it sets in a pixel. */

#include "gst/pack/lvdsscanout.h"

#include "gst/pack/kernels/lvdskernels.h"

#include <string.h>

struct _LvdsScanout
{
  LvdsPixelFormat format;
  guint width;
  guint *columns;
  guint32 padding;
  guint32 bits[3][256];
};

guint *
lvds_scanout_columns (const LvdsLink *link, guint segments)
{
  guint width = link->mode.width, ports = link->mode.ports;
  guint panel_ports = ports / link->segments, own_ports = ports / segments;
  guint swap = panel_ports == 2 && link->first_pixel_even ? 1 : 0;
  g_autofree guint *columns = g_new (guint, width);
  gboolean moves = FALSE;

  for (guint x = 0; x < width; x++) {
    guint strip = x / (width / segments), within = x % (width / segments);
    guint port =
        link->port_order[strip * own_ports + within % own_ports] ^ swap;

    columns[x] = port / panel_ports * (width / link->segments) +
        within / own_ports * panel_ports + port % panel_ports;
    moves |= columns[x] != x;
  }
  return moves ? g_steal_pointer (&columns) : NULL;
}

LvdsScanout *
lvds_scanout_new (const LvdsPixelFormat *format, guint width, guint *columns)
{
  LvdsScanout *self = g_new (LvdsScanout, 1);

  *self = (LvdsScanout){ *format, width, columns, G_MAXUINT32 };
  for (guint i = 0; i < 3; i++) {
    self->padding &= ~(((1U << format->depth[i]) - 1) << format->shift[i]);
    for (guint level = 0; level < 256; level++)
      self->bits[i][level] = level * 0x101 >> (16 - format->depth[i])
              << format->shift[i];
  }
  return self;
}

void
lvds_scanout_free (LvdsScanout *self)
{
  g_free (self->columns);
  g_free (self);
}

LVDS_INLINE void
write_pixels (const LvdsScanout *self, guint8 *restrict dest,
    const guint8 *line, guint y, gboolean dither, gsize bytes)
{
  static const guint8 bayer[4][4] = { { 0, 8, 2, 10 }, { 12, 4, 14, 6 },
    { 3, 11, 1, 9 }, { 15, 7, 13, 5 } };

  for (gsize x = 0; x < self->width; x++) {
    gsize column = self->columns ? self->columns[x] : x;
    guint32 pixel = self->padding;

    LVDS_UNROLL
    for (guint i = 0; i < 3; i++) {
      guint level = line[4 * column + 2 - i], depth = self->format.depth[i];

      if (dither)
        level += (bayer[y % 4][column % 4] << 4 >> depth) - (level >> depth);
      pixel |= self->bits[i][level];
    }
    pixel = GUINT32_TO_LE (pixel);
    memcpy (dest + x * bytes, &pixel, bytes);
  }
}

void
lvds_scanout_write (const LvdsScanout *self, guint8 *dest, const guint8 *line,
    guint y, gboolean dither)
{
  if (self->format.bytes == 2)
    write_pixels (self, dest, line, y, dither, 2);
  else if (self->format.bytes == 3)
    write_pixels (self, dest, line, y, dither, 3);
  else
    write_pixels (self, dest, line, y, dither, 4);
}
