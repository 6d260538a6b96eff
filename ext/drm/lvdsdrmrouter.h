/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts a picture on planes, by the cheapest route that is right on the driver:
 * upstream's buffer, a plain copy of it, or the packer. */
#pragma once

#include "ext/drm/lvdsdrmcrtc.h"
#include "ext/lvdsoutput.h"

G_BEGIN_DECLS

typedef struct _LvdsDrmRouter LvdsDrmRouter;

/* For a layer that has its mode. The arguments outlive the result, and
 * plane_properties may be NULL. */
LvdsDrmRouter *lvds_drm_router_new (LvdsDrmLayer *layer,
    const LvdsScanout *scanout, const GstStructure *plane_properties,
    const LvdsReporter *reporter);
void lvds_drm_router_free (LvdsDrmRouter *router);

/* Whether the route of last resort works, with the user's properties. */
gboolean lvds_drm_router_test (LvdsDrmRouter *router, GError **error);

/* Of LvdsPlaneFormat: what the trusted planes read, each once. */
GArray *lvds_drm_router_list_formats (LvdsDrmRouter *router);

/* Whether a plane would show picture, which has no buffer, from a dumb buffer.
 */
gboolean lvds_drm_router_suits_pool (
    LvdsDrmRouter *router, const LvdsPicture *picture);

/* Each frame must be committed or freed before the next is made. With
 * must_copy, the frame does not keep the picture's buffer. */
LvdsDrmFrame *lvds_drm_router_route (LvdsDrmRouter *router,
    const LvdsPicture *picture, gboolean must_copy, GCancellable *cancellable,
    GError **error);

/* The kernel has refused the last frame after passing its test. Avoids that
 * route for pictures like it, or returns FALSE if it was the last resort. */
gboolean lvds_drm_router_avoid (
    LvdsDrmRouter *router, const LvdsDrmFrame *frame);

G_END_DECLS
