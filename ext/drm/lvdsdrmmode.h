/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Modes and panels, to and from KMS. */
#pragma once

#include <xf86drmMode.h>

#include "gst/panel/lvdsmode.h"

G_BEGIN_DECLS

/* FALSE if a total is too large for KMS. */
gboolean lvds_drm_mode_to_kms (const LvdsMode *mode, drmModeModeInfo *kms);

/* Figures that do not divide by ports are rounded. */
LvdsMode lvds_drm_mode_from_kms (const drmModeModeInfo *kms, guint ports);

gdouble lvds_drm_mode_refresh_hz (const drmModeModeInfo *kms);

/* As the kernel compares them: names and types don't count. */
gboolean lvds_drm_mode_equal (
    const drmModeModeInfo *a, const drmModeModeInfo *b);

/* The preferred progressive mode, or else the first; NULL if there is none. */
const drmModeModeInfo *lvds_drm_mode_preferred (
    const drmModeConnector *connector);

/* The connector's progressive modes of wanted's size, as drmModeModeInfo, the
 * nearest in refresh first. */
GArray *lvds_drm_mode_alternatives (
    const drmModeConnector *connector, const drmModeModeInfo *wanted);

/* A panel that takes the preferred mode and no other; NULL if there is none. */
LvdsPanel *lvds_drm_mode_describe_panel (
    const drmModeConnector *connector, const gchar *name);

G_END_DECLS
