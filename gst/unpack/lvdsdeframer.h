/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds whole frames in a stream of lane words that may be cut anywhere. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

typedef struct _LvdsDeframer LvdsDeframer;

LvdsDeframer *lvds_deframer_new (const LvdsLink *link);
void lvds_deframer_free (LvdsDeframer *deframer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDeframer, lvds_deframer_free)

/* Forgets what it holds, and returns how many bytes made no frame since the
 * last one. stream_size is how many will be pushed from now on, or 0 if that is
 * unknown. A planar frame marks each port's start alike, so only the distance
 * to the stream's end can tell port 0 from the others after a cut. */
guint64 lvds_deframer_reset (LvdsDeframer *deframer, guint64 stream_size);

void lvds_deframer_push (
    LvdsDeframer *deframer, const guint8 *data, gsize size);

/* The next frame, valid until the next push; or NULL when more is needed.
 * *skipped is the bytes lost between the frame before and this one. *suspect
 * tells that the next frame's start is missing, so that the cut may have begun
 * inside this one. */
const guint8 *lvds_deframer_pop (
    LvdsDeframer *deframer, guint64 *skipped, gboolean *suspect);

G_END_DECLS
