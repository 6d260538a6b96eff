/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The largest frame that the sink takes. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

gboolean lvds_frame_limit_check (const GstVideoInfo *info, GError **error);

/* A pool that allocates nothing, for frames beyond the limit. Given no pool,
 * upstream would allocate them itself, and GLib aborts when memory runs out. */
GstBufferPool *lvds_frame_limit_pool_new (void);

G_END_DECLS
