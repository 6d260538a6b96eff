/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The KMS objects behind one panel: connector, CRTC and planes. */
#pragma once

#include "ext/drm/lvdsdrmdriver.h"
#include "ext/drm/lvdsdrmplane.h"
#include "ext/lvdssignal.h"

G_BEGIN_DECLS

typedef struct
{
  LvdsDrmCard *card;
  gchar *name; /* "LVDS-1" */
  drmModeConnector *info;
  LvdsDrmObject *connector;
  LvdsDrmObject *crtc;
  GPtrArray *clones; /* LvdsDrmObject: other connectors found on the CRTC */
  GPtrArray *planes; /* LvdsDrmPlane: all that the CRTC can use */
  LvdsDrmPlane *primary;
  const LvdsDrmDriver *driver;
} LvdsDrmPipe;

/* Claims them for this process, but changes nothing. Takes info. plane_id, if
 * not -1, is a plane that the CRTC should be able to use. */
LvdsDrmPipe *lvds_drm_pipe_open (
    LvdsDrmCard *card, drmModeConnector *info, gint plane_id, GError **error);
void lvds_drm_pipe_free (LvdsDrmPipe *pipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmPipe, lvds_drm_pipe_free)

/* Keeps a plane for the sink whose plane-id names it, until unreserve. */
LvdsDrmPlane *lvds_drm_pipe_reserve_plane (
    LvdsDrmPipe *pipe, guint32 id, GError **error);
void lvds_drm_pipe_unreserve_plane (LvdsDrmPipe *pipe, LvdsDrmPlane *plane);

/* Whether plane is an overlay that no plane-id, other display or application
 * has. */
gboolean lvds_drm_pipe_has_spare_overlay (
    const LvdsDrmPipe *pipe, const LvdsDrmPlane *plane);

gboolean lvds_drm_pipe_shows_plane (
    const LvdsDrmPipe *pipe, const LvdsDrmPlane *plane);

/* What the kernel has on the pipe at one moment. */
typedef struct
{
  gboolean lit; /* the connector has a signal from the CRTC */
  gboolean cloned; /* another connector is on the CRTC too */
  drmModeModeInfo mode;
  LvdsDrmFbInfo primary; /* all zero if the primary plane is off */
} LvdsDrmStatus;

LvdsDrmStatus lvds_drm_pipe_get_status (const LvdsDrmPipe *pipe);

/* Whether a commit can take the pipe over in mode with no modeset. */
gboolean lvds_drm_status_has_mode (
    const LvdsDrmStatus *status, const drmModeModeInfo *mode);

/* The turn that the connector's "panel orientation" asks for, or AUTO. */
GstVideoOrientationMethod lvds_drm_pipe_get_rotation (const LvdsDrmPipe *pipe);

void lvds_drm_pipe_get_signal_handle (
    const LvdsDrmPipe *pipe, LvdsSignalHandle *handle);

/* The connector's folder, or NULL. */
gchar *lvds_drm_pipe_sysfs_path (const LvdsDrmPipe *pipe);

G_END_DECLS
