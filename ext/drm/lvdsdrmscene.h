/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that one commit puts on the screen, and keeps alive while it is there. */
#pragma once

#include "ext/drm/lvdsdrmplane.h"
#include "gst/pack/lvdspicture.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_DRM_ROUTE_DIRECT, /* a plane reads upstream's buffer */
  LVDS_DRM_ROUTE_STAGED, /* a plane reads a plain copy of it */
  LVDS_DRM_ROUTE_PACKED, /* the packer has drawn the whole panel */
  LVDS_DRM_N_ROUTES,
} LvdsDrmRoute;

typedef struct
{
  LvdsDrmRoute route;
  LvdsDrmPlane *plane; /* NULL leaves only another program's picture */
  LvdsDrmFb *fb;
  LvdsDrmView view;
  /* Black, for the primary plane when the video is on another; or NULL. */
  LvdsDrmFb *backdrop;

  /* Has no overlays. Its buffer is the one behind fb, and is NULL if packed. */
  LvdsPicture picture;
  gboolean counts; /* a frame of the stream, not black or a repeat */
} LvdsDrmScene;

LvdsDrmScene *lvds_drm_scene_new (LvdsDrmRoute route);
void lvds_drm_scene_free (LvdsDrmScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmScene, lvds_drm_scene_free)

G_END_DECLS
