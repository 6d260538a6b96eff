/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture's overlays, made ready for blending at the panel's resolution. */
#pragma once

#include "gst/pack/kernels/lvdskernels.h"
#include "gst/pack/lvdspicture.h"

G_BEGIN_DECLS

typedef struct _LvdsOverlays LvdsOverlays;

/* Keeps nothing of the picture's. */
LvdsOverlays *lvds_overlays_new (
    const LvdsKernels *kernels, const LvdsPicture *picture);
void lvds_overlays_free (LvdsOverlays *overlays);

/* For a picture of the same geometry: whether it shows the same overlays. */
gboolean lvds_overlays_match (
    const LvdsOverlays *overlays, GstVideoOverlayComposition *composition);

/* y counts the panel's lines. */
gboolean lvds_overlays_touch (const LvdsOverlays *overlays, guint y);

/* line is the panel's whole line as RGB32, with its colours at offsets. */
void lvds_overlays_blend (const LvdsOverlays *overlays, guint8 *line,
    const guint8 offsets[3], guint y);

G_END_DECLS
