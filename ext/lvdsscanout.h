/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the packer draws for a display controller that scans out of memory:
 * pixels for an encoder, corrected where its mapping or ports are wrong for the
 * panel, or lane words for a plain serializer. */
#pragma once

#include "gst/pack/lvdspacker.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_PAYLOAD_RGB,
  LVDS_PAYLOAD_LANES,
} LvdsPayload;

/* Plain data. */
typedef struct
{
  /* From the element's properties. */
  LvdsPayload payload;
  LvdsEncoder encoder;
  LvdsPackSettings pack;

  /* From configure. */
  LvdsLink link;
  /* The pixels are not colours, or not in their places. So every frame needs
   * the packer, and nothing may convert, scale or blend the result. */
  gboolean bit_exact;
  const gchar *kernel;
} LvdsScanout;

/* Fails for settings that contradict each other or the panel. */
gboolean lvds_scanout_configure (LvdsScanout *scanout, const LvdsPanel *panel,
    const LvdsLink *link, GError **error);

/* Draws frames of this size, which must be the panel's if bit_exact. Lane words
 * ignore format, and need 4 bytes each. */
LvdsPacker *lvds_scanout_new_packer (const LvdsScanout *scanout,
    const LvdsPixelFormat *format, guint width, guint height, GError **error);

G_END_DECLS
