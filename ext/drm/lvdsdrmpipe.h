/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The KMS objects behind one panel: connector, CRTC and planes. */
#pragma once

#include "ext/drm/lvdsdrmfind.h"
#include "ext/drm/lvdsdrmplane.h"

G_BEGIN_DECLS

typedef struct
{
  LvdsDrmCard *card;
  gchar *name; /* "LVDS-1" */
  drmModeConnector *info;
  LvdsDrmObject *connector;
  LvdsDrmObject *crtc;
  GPtrArray *rivals; /* LvdsDrmObject: other connectors found on the CRTC */
  GPtrArray *planes; /* LvdsDrmPlane: all that the CRTC can use */
  LvdsDrmPlane *primary;
  LvdsDrmPlane *chosen; /* by the user, or NULL */
} LvdsDrmPipe;

/* Claims them for this output, but changes nothing. plane_id is -1 for any. */
LvdsDrmPipe *lvds_drm_pipe_open (
    const LvdsDrmWanted *wanted, gint plane_id, GError **error);
void lvds_drm_pipe_free (LvdsDrmPipe *pipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmPipe, lvds_drm_pipe_free)

/* Whether the connector had a signal when it was opened. */
gboolean lvds_drm_pipe_was_lit (const LvdsDrmPipe *pipe);
/* Whether it was lit, alone on its CRTC and in mode, which then needs no
 * modeset. */
gboolean lvds_drm_pipe_had_mode (
    const LvdsDrmPipe *pipe, const drmModeModeInfo *mode);

/* The connector's folder, or NULL. */
gchar *lvds_drm_pipe_sysfs_path (const LvdsDrmPipe *pipe);

G_END_DECLS
