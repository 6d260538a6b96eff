/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A buffer pool whose frames a card can scan out. */
#pragma once

#include "ext/drm/lvdsdrmcard.h"

G_BEGIN_DECLS

#define LVDS_TYPE_DRM_POOL (lvds_drm_pool_get_type ())
G_DECLARE_FINAL_TYPE (LvdsDrmPool, lvds_drm_pool, LVDS, DRM_POOL, GstBufferPool)

/* Its buffers are dma-bufs where the driver exports them. They have the
 * driver's pitch if they are for_plane and the pool is configured with
 * GstVideoMeta, and GStreamer's default one otherwise. */
GstBufferPool *lvds_drm_pool_new (LvdsDrmCard *card, gboolean for_plane);

G_END_DECLS
