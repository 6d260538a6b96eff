/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns pictures into what a transmitter takes: fit, colour, bit mapping and
 * port split. One thread at a time may use a packer. */
#pragma once

#include "gst/pack/lvdspicture.h"
#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

/* The element properties of the same names. */
typedef struct
{
  gboolean dither;
  guint n_threads; /* 0 is one for each processor */
} LvdsPackSettings;

/* An encoder that maps the bits itself. */
typedef struct
{
  LvdsMapping mapping; /* AUTO means the link's */
  guint segments; /* strips that it splits a line into; 0 is 1 */
} LvdsEncoder;

/* A little-endian pixel of 2, 3 or 4 bytes. All other bits are written as
 * ones. */
typedef struct
{
  guint bytes;
  guint shift[3];
  guint depth[3]; /* red, green, blue */
} LvdsPixelFormat;

#define LVDS_PIXEL_FORMAT_XRGB8888 \
  ((LvdsPixelFormat){ 4, { 16, 8, 0 }, { 8, 8, 8 } })

typedef struct _LvdsPacker LvdsPacker;

/* Makes lane words. A row of its output is one line of all ports when
 * interleaved, and one line of one port when planar. */
LvdsPacker *lvds_packer_new_lanes (
    const LvdsLink *link, const LvdsPackSettings *settings, GError **error);

/* Makes pixels for an encoder, which deals each strip of a line round its share
 * of the ports in order. Bits and pixels are moved so that the wire carries the
 * link's mapping, port order and segments. Fails for what no order of bits can
 * correct: data_mirror, an 18-bit encoder on a VESA panel, or a wrong mapping
 * with under 8 bits a colour. */
LvdsPacker *lvds_packer_new_scanout (const LvdsLink *link,
    const LvdsEncoder *encoder, const LvdsPixelFormat *format,
    const LvdsPackSettings *settings, GError **error);

void lvds_packer_free (LvdsPacker *packer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsPacker, lvds_packer_free)

/* Whether a scan-out packer moves bits or pixels, so that frames cannot reach
 * the encoder without it. */
gboolean lvds_packer_corrects_wiring (const LvdsPacker *packer);

/* Writes every byte of every row, borders included, and reads none back.
 * stride is the bytes from one row to the next, or 0 for no padding. Allocates
 * only when the picture's format or geometry differs from the last one's, or
 * its overlays do, and for a stream's first bottom field and first frame with
 * transparency. Rows that start on 64 bytes are written fastest. */
gboolean lvds_packer_pack (LvdsPacker *packer, const LvdsPicture *picture,
    guint8 *dest, gsize stride, GError **error);

/* The kernels in use, by their LVDS_CPU name. */
const gchar *lvds_packer_kernel_name (const LvdsPacker *packer);

G_END_DECLS
