/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A line is finished in cached memory and then copied, because a frame buffer
 * is fast only for wide stores in order. */

#include "gst/pack/lvdsscanout.h"

#include <string.h>

struct _LvdsScanout
{
  const LvdsKernels *kernels;
  LvdsConvertOp op;
  guint width;
  guint *columns;
  guint8 thresholds[4][16]; /* for each of four lines, as four BGRx pixels */
};

guint *
lvds_scanout_columns (const LvdsLink *link, guint segments)
{
  guint width = link->mode.width, ports = link->mode.ports;
  guint panel_ports = ports / link->segments, own_ports = ports / segments;
  guint swap = panel_ports == 2 && link->first_pixel_even ? 1 : 0;
  guint *columns = g_new (guint, width);
  gboolean moves = FALSE;

  for (guint x = 0; x < width; x++) {
    guint strip = x / (width / segments), within = x % (width / segments);
    guint port =
        link->port_order[strip * own_ports + within % own_ports] ^ swap;

    columns[x] = port / panel_ports * (width / link->segments) +
        within / own_ports * panel_ports + port % panel_ports;
    moves |= columns[x] != x;
  }
  if (!moves)
    g_clear_pointer (&columns, g_free);
  return columns;
}

LvdsScanout *
lvds_scanout_new (const LvdsKernels *kernels, const LvdsPixelFormat *format,
    guint width, guint *columns)
{
  static const guint8 bayer[4][4] = { { 0, 8, 2, 10 }, { 12, 4, 14, 6 },
    { 3, 11, 1, 9 }, { 15, 7, 13, 5 } };
  LvdsScanout *self = g_new (LvdsScanout, 1);

  *self =
      (LvdsScanout){ .kernels = kernels, .width = width, .columns = columns };
  lvds_convert_op_init (&self->op, format->bytes, format->shift, format->depth);
  for (guint y = 0; y < 4; y++) {
    for (guint x = 0; x < 4; x++) {
      for (guint i = 0; i < 3; i++)
        self->thresholds[y][4 * x + 2 - i] =
            bayer[y][x] << 4 >> format->depth[i];
    }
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
move_columns (const LvdsScanout *self, guint8 *restrict dest, const guint8 *src,
    gsize bytes)
{
  for (gsize x = 0; x < self->width; x++)
    memcpy (dest + x * bytes, src + self->columns[x] * bytes, bytes);
}

void
lvds_scanout_write (const LvdsScanout *self, guint8 *dest, guint8 *line,
    guint8 *scratch, guint y, gboolean dither)
{
  gsize bytes = self->op.bytes;

  LVDS_CALL (self->kernels, convert, &self->op, scratch, line,
      dither ? self->thresholds[y % 4] : NULL, self->width);
  if (self->columns && bytes == 2)
    move_columns (self, line, scratch, 2);
  else if (self->columns && bytes == 3)
    move_columns (self, line, scratch, 3);
  else if (self->columns)
    move_columns (self, line, scratch, 4);
  LVDS_CALL (self->kernels, copy,
      &(LvdsBlit){
          self->columns ? line : scratch, 0, bytes, self->width, 1, dest });
}
