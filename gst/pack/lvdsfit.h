/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rows of a picture at the size that it is shown, in a form that the
 * packing kernels take. Each thread has its own. */
#pragma once

#include "gst/pack/lvdssource.h"

G_BEGIN_DECLS

typedef struct _LvdsFit LvdsFit;

/* Borrows source, and tone_map, which is NULL but for HDR. dither is for
 * samples of more than 8 bits; six_bits says that a second dither follows,
 * whose pattern this one must not share. */
LvdsFit *lvds_fit_new (const LvdsKernels *kernels, const LvdsSource *source,
    const LvdsToneMap *tone_map, gboolean dither, gboolean six_bits);
void lvds_fit_free (LvdsFit *fit);

const LvdsRowFormat *lvds_fit_format (const LvdsFit *fit);

/* Borrows frame, which must match the source, until the next call. */
void lvds_fit_begin (LvdsFit *fit, const GstVideoFrame *frame);

/* Valid until the next call. */
LvdsRow lvds_fit_row (LvdsFit *fit, guint y);

G_END_DECLS
