/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The panel's end of the link: lane words back to pixels. It shares no code or
 * table with the packer, so that each checks the other. */
#pragma once

#include <gst/video/video.h>

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

/* What the receiver can write. */
#define LVDS_RECEIVER_FORMATS \
  "{ RGB, BGR, BGRx, RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR }"

typedef struct _LvdsReceiver LvdsReceiver;

LvdsReceiver *lvds_receiver_new (const LvdsLink *link);
void lvds_receiver_free (LvdsReceiver *receiver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsReceiver, lvds_receiver_free)

/* Decodes lvds_link_frame_size () bytes into a picture of the panel's size.
 * Fails with the first fault in DE, HS or VS, but draws the whole picture
 * regardless, black where DE is low. */
gboolean lvds_receiver_decode (const LvdsReceiver *receiver,
    const guint8 *words, GstVideoFrame *picture, GError **error);

G_END_DECLS
