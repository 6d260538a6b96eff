/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The dumb buffers that the packer draws one plane's frames in. */
#pragma once

#include "ext/drm/lvdsdrmcrtc.h"

G_BEGIN_DECLS

/* One on the screen, one on its way there, and one being drawn. */
#define LVDS_DRM_SWAPCHAIN_LENGTH 3

/* All zero is an empty one. */
typedef struct
{
  LvdsDrmFbInfo info;
  LvdsDrmFb *fbs[LVDS_DRM_SWAPCHAIN_LENGTH]; /* each made when it is needed */
  LvdsPacker *packer;
  guint width; /* that the packer draws */
  guint height;
} LvdsDrmSwapchain;

void lvds_drm_swapchain_clear (LvdsDrmSwapchain *swapchain);

/* A new reference to a buffer like info that layer does not show. */
LvdsDrmFb *lvds_drm_swapchain_acquire (LvdsDrmSwapchain *swapchain,
    LvdsDrmLayer *layer, const LvdsDrmFbInfo *info, GCancellable *cancellable,
    GError **error);

/* Draws the part of the panel that state's plane covers, in its buffer's top
 * left corner. */
gboolean lvds_drm_swapchain_draw (LvdsDrmSwapchain *swapchain,
    const LvdsScanout *scanout, const LvdsDrmPlaneState *state,
    const LvdsPicture *picture, GError **error);

G_END_DECLS
