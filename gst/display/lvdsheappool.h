/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pool of dma-bufs for outputs that have none of their own. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* Not yet configured. NULL if none of the kernel's heaps can be opened. */
GstBufferPool *lvds_heap_pool_new (void);

G_END_DECLS
