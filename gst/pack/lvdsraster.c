/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a link's wiring into calls of the packing kernel, and adds the words
 * that carry no pixel. */

#include "gst/pack/lvdsraster.h"

#include <string.h>

#define START_OF_FRAME 0x80
/* A smaller frame may still be in the cache when it is read. */
#define STREAM_FROM_SIZE (2 << 20)

/* No kernel interleaves four segments, so those are packed as if planar. */
static gboolean
goes_port_by_port (const LvdsRaster *self)
{
  return self->n_planes > 1 || self->link.segments > 2;
}

static void
init_deal (LvdsRaster *self)
{
  const LvdsLink *link = &self->link;
  guint ports = link->mode.ports, per_segment = self->segment_ports;
  guint swap = per_segment == 2 && link->first_pixel_even ? 1 : 0;
  LvdsPackOp *op = &self->op;

  g_assert (ports > 0 && per_segment > 0);
  for (guint port = 0; port < ports; port++)
    self->port_of[link->port_order[port] ^ swap] = port;

  for (guint i = 0; i < 4; i++) {
    guint clock = i / ports, pixel = link->port_order[i % ports] ^ swap;

    if (goes_port_by_port (self))
      op->order[i] = i;
    else
      op->order[i] =
          pixel / per_segment * 2 + clock * per_segment + pixel % per_segment;
  }

  if (!goes_port_by_port (self))
    op->deal = link->segments == 2 ? LVDS_DEAL_MERGE : LVDS_DEAL_LINE;
  else if (per_segment == 1)
    op->deal = LVDS_DEAL_LINE;
  else
    op->deal = per_segment == 2 ? LVDS_DEAL_SPLIT2 : LVDS_DEAL_SPLIT4;
}

static guint8 *
make_row (const LvdsRaster *self, gboolean active, gboolean vsync)
{
  const LvdsMode *mode = &self->link.mode;
  const LvdsBitMap *bits = &self->op.bits;
  guint clock_words = mode->ports / self->n_planes;
  guint n_active = mode->width / mode->ports;
  guint8 *row = g_malloc (self->row_size);

  for (gsize i = 0; i < self->row_size / LVDS_WORD_SIZE; i++) {
    guint8 *word = row + i * LVDS_WORD_SIZE;
    guint clock = i / clock_words;
    guint sync_start = n_active + mode->h_front_porch;

    if (active && clock < n_active)
      memcpy (word, bits->fixed, LVDS_WORD_SIZE);
    else
      lvds_control_word (word, &self->link, FALSE,
          clock >= sync_start && clock < sync_start + mode->h_sync, vsync);
    if (bits->mirror)
      GST_WRITE_UINT32_LE (word, lvds_mirror_word (GST_READ_UINT32_LE (word)));
  }
  return row;
}

LvdsRaster *
lvds_raster_new (
    const LvdsKernels *kernels, const LvdsLink *link, const LvdsBitMap *bits)
{
  LvdsRaster *self = g_new0 (LvdsRaster, 1);
  const LvdsMode *mode = &link->mode;

  self->kernels = kernels;
  self->link = *link;
  self->op.bits = *bits;
  self->n_planes = link->layout == LVDS_LAYOUT_PLANAR ? mode->ports : 1;
  self->n_lines = lvds_link_lines (link);
  self->row_size = (gsize) lvds_link_line_words (link) * LVDS_WORD_SIZE *
      mode->ports / self->n_planes;
  self->active_size = (gsize) mode->width * LVDS_WORD_SIZE / self->n_planes;
  self->segment_width = mode->width / link->segments;
  self->segment_ports = mode->ports / link->segments;
  init_deal (self);
  /* Words for four interleaved segments are read again, from scratch. */
  self->op.stream = (self->n_planes > 1 || !goes_port_by_port (self)) &&
      lvds_link_frame_size (link) >= STREAM_FROM_SIZE;

  self->black = make_row (self, TRUE, FALSE);
  if (link->blanking) {
    self->blank = make_row (self, FALSE, FALSE);
    self->vsync = make_row (self, FALSE, TRUE);
  }
  return self;
}

void
lvds_raster_free (LvdsRaster *self)
{
  g_free (self->black);
  g_free (self->blank);
  g_free (self->vsync);
  g_free (self);
}

/* Room for two lines: a frame's first, and one that awaits interleaving. */
gsize
lvds_raster_scratch_size (const LvdsRaster *self)
{
  return 2 * self->active_size * self->n_planes;
}

/* Port p's words go to dest + p * port_stride. */
static void
pack_ports (const LvdsRaster *self, const LvdsPackOp *op, LvdsSpan *span,
    const LvdsRow *row, guint8 *dest, gsize port_stride)
{
  for (gsize segment = 0; segment < self->link.segments; segment++) {
    const guint *ports = self->port_of + segment * self->segment_ports;

    span->src[0] =
        lvds_row_at (row, op->format.pixels, segment * self->segment_width);
    for (guint i = 0; i < self->segment_ports; i++)
      span->dest[i] = dest + ports[i] * port_stride;
    lvds_kernels_pack (self->kernels, op, span);
  }
}

static void
pack_line (const LvdsRaster *self, const LvdsPackOp *op, const LvdsRow *row,
    guint y, guint8 *dest, gsize plane_stride, guint8 *scratch)
{
  /* Bayer's matrix of 2 by 2. */
  LvdsSpan span = { .n_pixels = self->segment_width,
    .thresholds = { y % 2 ? 3 : 0, y % 2 ? 1 : 2 } };

  if (self->n_planes > 1) {
    pack_ports (self, op, &span, row, dest, plane_stride);
  } else if (goes_port_by_port (self)) {
    gsize port_size = self->active_size / 4;

    pack_ports (self, op, &span, row, scratch, port_size);
    for (gsize i = 0; i < port_size; i += LVDS_WORD_SIZE) {
      LVDS_UNROLL
      for (gsize port = 0; port < 4; port++)
        memcpy (dest + 4 * i + port * LVDS_WORD_SIZE,
            scratch + port * port_size + i, LVDS_WORD_SIZE);
    }
  } else {
    span.src[0] = *row;
    span.src[1] = lvds_row_at (row, op->format.pixels, self->segment_width);
    span.dest[0] = dest;
    lvds_kernels_pack (self->kernels, op, &span);
  }
}

/* memcpy() may store out of order, twice or a byte at a time, which is slow in
 * a frame buffer. */
static void
write_bytes (
    const LvdsRaster *self, guint8 *dest, const guint8 *src, gsize size)
{
  LVDS_CALL (self->kernels, copy, &(LvdsBlit){ src, 0, 1, size, 1, dest });
}

/* Sets the start-of-frame bits in scratch, because the output is never read. */
static void
write_first_line (const LvdsRaster *self, const LvdsDestination *out,
    const LvdsPackOp *op, const LvdsRow *row)
{
  gsize size = self->active_size;
  guint8 *line = out->scratch + size * self->n_planes;

  if (row)
    pack_line (self, op, row, 0, line, size, out->scratch);

  for (guint plane = 0; plane < self->n_planes; plane++) {
    guint8 *words = line + plane * size;

    if (row == NULL)
      memcpy (words, self->black, size);
    for (gsize i = 0; i < self->link.mode.ports / self->n_planes; i++)
      words[i * LVDS_WORD_SIZE] |= START_OF_FRAME;
    write_bytes (
        self, out->data + plane * out->stride * self->n_lines, words, size);
  }
}

void
lvds_raster_write (const LvdsRaster *self, const LvdsDestination *out, guint y,
    const LvdsPackOp *op, const LvdsRow *row)
{
  const LvdsMode *mode = &self->link.mode;
  gsize plane_stride = out->stride * self->n_lines;
  guint8 *dest = out->data + y * out->stride;
  guint sync_start = mode->height + mode->v_front_porch;
  const guint8 *rest = self->black;
  gsize done = self->active_size;

  if (y == 0 && self->op.bits.lanes) {
    write_first_line (self, out, op, row);
  } else if (row) {
    pack_line (self, op, row, y, dest, plane_stride, out->scratch);
  } else {
    done = 0;
    if (y >= sync_start && y < sync_start + mode->v_sync)
      rest = self->vsync;
    else if (y >= mode->height)
      rest = self->blank;
  }

  for (guint plane = 0; done < self->row_size && plane < self->n_planes;
       plane++)
    write_bytes (self, dest + plane * plane_stride + done, rest + done,
        self->row_size - done);
}
