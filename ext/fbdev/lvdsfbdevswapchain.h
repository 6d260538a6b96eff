/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gets frames onto a frame buffer, one to a refresh, and without tearing where
 * the driver can pan. No call waits for more than a few refreshes. */
#pragma once

#include "ext/fbdev/lvdsfbdevdevice.h"

G_BEGIN_DECLS

#define LVDS_FBDEV_MAX_PAGES 3

typedef struct _LvdsFbdevSwapchain LvdsFbdevSwapchain;

/* From the top of one page to the top of the next. */
guint lvds_fbdev_page_lines (
    const LvdsFbdevDevice *device, const LvdsFbdevMode *mode);

/* Leaves the device alone until the first present, by when it must have mode.
 */
LvdsFbdevSwapchain *lvds_fbdev_swapchain_new (
    LvdsFbdevDevice *device, const LvdsFbdevMode *mode, gdouble refresh_hz);
void lvds_fbdev_swapchain_free (LvdsFbdevSwapchain *chain);

/* Where to draw the next frame, out of the panel's sight. */
guint8 *lvds_fbdev_swapchain_acquire (LvdsFbdevSwapchain *chain, gsize *stride);

/* Shows that frame. The first call does not wait, and its may_pan holds for
 * all that follow. */
gboolean lvds_fbdev_swapchain_present (
    LvdsFbdevSwapchain *chain, gboolean may_pan, GError **error);

/* Waits until the last frame has been scanned out once. */
void lvds_fbdev_swapchain_drain (LvdsFbdevSwapchain *chain);

G_END_DECLS
