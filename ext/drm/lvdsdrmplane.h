/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A hardware plane, and what one can be asked to show. */
#pragma once

#include "ext/drm/lvdsdrmfb.h"
#include "ext/drm/lvdsdrmrequest.h"

G_BEGIN_DECLS

typedef struct
{
  LvdsDrmObject *object;
  drmModePlane *info; /* as found */
  guint type; /* a DRM_PLANE_TYPE_ */
  GArray *formats; /* of LvdsDmaFormat */
  /* Keeps the picture that it was found with, which the kernel would free if
   * the program that left it has ended. May be NULL. */
  LvdsDrmFb *found_fb;
  gboolean reserved; /* by a sink's plane-id */
  gboolean ours; /* our last commit left it on */
  /* It has been on with BT.601 since the driver last reset its matrix; see
   * LvdsDrmDriver's resets_matrix. */
  gboolean primed;
} LvdsDrmPlane;

/* What a commit gives a plane. */
typedef struct
{
  LvdsDrmPlane *plane;
  LvdsDrmFb *fb; /* NULL if the state is not in use */
  GstVideoRectangle src;
  GstVideoRectangle dest;
  guint32 rotation;
  GstVideoColorMatrix matrix; /* UNKNOWN for RGB */
  gboolean full_range;
  const GstStructure *properties; /* the user's, or NULL */
} LvdsDrmPlaneState;

LvdsDrmPlane *lvds_drm_plane_read (
    LvdsDrmCard *card, guint32 id, GError **error);
void lvds_drm_plane_free (LvdsDrmPlane *plane);

gboolean lvds_drm_plane_takes (
    const LvdsDrmPlane *plane, guint32 fourcc, guint64 modifier);

/* The CRTC that it is on now, or 0. */
guint32 lvds_drm_plane_get_crtc (const LvdsDrmPlane *plane, LvdsDrmCard *card);

/* The best format that the packer draws and the plane takes, or 0. */
guint32 lvds_drm_plane_drawn_fourcc (const LvdsDrmPlane *plane);

/* The whole of fb, as it is, in the top left corner. It borrows fb. */
LvdsDrmPlaneState lvds_drm_plane_state_whole (
    LvdsDrmPlane *plane, LvdsDrmFb *fb);

/* These add to request. */
void lvds_drm_plane_show (
    const LvdsDrmPlaneState *state, LvdsDrmRequest *request, guint32 crtc_id);
/* Orders the planes as in states, the lowest first. Where the hardware fixes
 * another order, the request fails. */
void lvds_drm_plane_stack (const GPtrArray *states, LvdsDrmRequest *request);
void lvds_drm_plane_hide (LvdsDrmPlane *plane, LvdsDrmRequest *request);
void lvds_drm_plane_restore (
    LvdsDrmPlane *plane, LvdsDrmRequest *request, LvdsDrmCard *card);

G_END_DECLS
