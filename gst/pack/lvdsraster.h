/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where the words of a line go: ports, segments, layout and blanking. */
#pragma once

#include "gst/pack/kernels/lvdskernels.h"

G_BEGIN_DECLS

/* Public fields are read-only. Threads may share one. */
typedef struct
{
  LvdsLink link;
  guint n_lines; /* blank ones included */
  gsize row_size; /* bytes, without padding */
  guint segment_width;
  LvdsPackOp op; /* all but its format and dither */

  /*< private >*/
  const LvdsKernels *kernels;
  guint n_planes;
  guint segment_ports;
  /* The transmitter port that carries each pixel of a clock, numbered segment
   * by segment from the left. */
  guint port_of[LVDS_MAX_PORTS];
  gsize active_size;
  /* Whole rows: an active black one, a blank one, and one in vertical sync. */
  guint8 *black, *blank, *vsync;
} LvdsRaster;

typedef struct
{
  guint8 *data;
  gsize stride;
  guint8 *scratch; /* one thread's, of lvds_raster_scratch_size() bytes */
} LvdsDestination;

LvdsRaster *lvds_raster_new (
    const LvdsKernels *kernels, const LvdsLink *link, const LvdsBitMap *bits);
void lvds_raster_free (LvdsRaster *raster);

gsize lvds_raster_scratch_size (const LvdsRaster *raster);

/* Writes line y on all ports. op is the raster's with a format filled in. row
 * is as wide as the panel, or NULL for black and for blank lines. */
void lvds_raster_write (const LvdsRaster *raster, const LvdsDestination *out,
    guint y, const LvdsPackOp *op, const LvdsRow *row);

G_END_DECLS
