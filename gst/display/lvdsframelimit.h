/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The largest frame that the sink takes. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

gboolean lvds_frame_limit_check (const GstVideoInfo *info, GError **error);

/* A video pool that fails for frames beyond the limit, and when memory runs
 * out. GLib would abort then, as it would if upstream were left to allocate. */
GstBufferPool *lvds_frame_limit_pool_new (void);

G_END_DECLS
