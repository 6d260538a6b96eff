/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Waiting for the kernel. Deadlines are in g_get_monotonic_time ()'s terms. */
#pragma once

#include <gio/gio.h>
#include <gst/gst.h>

G_BEGIN_DECLS

/* Whether the sync file fence has signalled by the deadline. Returns early once
 * cancellable, which may be NULL, is cancelled. A fence of -1 never signals. */
gboolean lvds_drm_fence_wait (
    gint fence, gint64 deadline_us, GCancellable *cancellable);

/* When it signalled, on the monotonic clock; for a flip, its vblank's time. */
GstClockTime lvds_drm_fence_get_time (gint fence);

G_END_DECLS
