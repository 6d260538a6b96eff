/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdssink's answer to the allocation query. */
#pragma once

#include "ext/lvdsformat.h"

G_BEGIN_DECLS

/* Whether a V4L2 element upstream of pad makes frames of these caps, and can
 * write them only to dma-bufs from downstream. */
gboolean gst_lvds_upstream_imports_dmabuf (GstPad *pad, const GstCaps *caps);

/* Offers own_pool, the output's, if there is one and it takes the format. Else
 * it offers dma-bufs if needs_dmabuf, and otherwise ordinary memory. n_kept is
 * how many buffers the output may keep at once. */
gboolean gst_lvds_propose_allocation (GstElement *sink, GstQuery *query,
    const LvdsFormat *format, GstBufferPool *own_pool, guint n_kept,
    gboolean needs_dmabuf);

G_END_DECLS
