/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rewrites lines of XRGB8888 in another pixel format or column order. */
#pragma once

#include "gst/pack/kernels/lvdskernels.h"
#include "gst/pack/lvdspacker.h"

G_BEGIN_DECLS

/* Threads may share one. */
typedef struct _LvdsScanout LvdsScanout;

/* For each column of the frame buffer, the column of the picture that must be
 * there for an encoder of this many segments. NULL when nothing moves. */
guint *lvds_scanout_columns (const LvdsLink *link, guint segments);

/* Takes columns, which may be NULL. */
LvdsScanout *lvds_scanout_new (const LvdsKernels *kernels,
    const LvdsPixelFormat *format, guint width, guint *columns);
void lvds_scanout_free (LvdsScanout *scanout);

/* Writes line y, and overwrites line and scratch, which is as large. dither
 * applies to colours of under 8 bits. */
void lvds_scanout_write (const LvdsScanout *scanout, guint8 *dest, guint8 *line,
    guint8 *scratch, guint y, gboolean dither);

G_END_DECLS
