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
  /* Keeps the picture that it was found with, which the kernel would free if
   * the program that left it has ended. May be NULL. */
  LvdsDrmFb *found_picture;
  gboolean ours; /* our last commit left it on */
} LvdsDrmPlane;

/* Where a framebuffer goes, and how. It has no padding, for memcmp (). */
typedef struct
{
  GstVideoRectangle source;
  GstVideoRectangle dest;
  guint64 rotation;
  const gchar *encoding; /* both static; NULL for RGB */
  const gchar *range;
} LvdsDrmView;

LvdsDrmPlane *lvds_drm_plane_read (
    LvdsDrmCard *card, guint32 id, GError **error);
void lvds_drm_plane_free (LvdsDrmPlane *plane);

gboolean lvds_drm_plane_takes (
    const LvdsDrmPlane *plane, guint32 fourcc, guint64 modifier);

/* The CRTC that it is on now, or 0. */
guint32 lvds_drm_plane_get_crtc (const LvdsDrmPlane *plane, LvdsDrmCard *card);

/* The whole of fb, as it is, in the top left corner. */
LvdsDrmView lvds_drm_view_whole (const LvdsDrmFb *fb);

/* These add to request. */
void lvds_drm_plane_show (LvdsDrmPlane *plane, LvdsDrmRequest *request,
    guint32 crtc_id, const LvdsDrmFb *fb, const LvdsDrmView *view);
void lvds_drm_plane_raise_above (
    LvdsDrmPlane *plane, LvdsDrmRequest *request, const LvdsDrmPlane *other);
void lvds_drm_plane_hide (LvdsDrmPlane *plane, LvdsDrmRequest *request);
void lvds_drm_plane_restore (
    LvdsDrmPlane *plane, LvdsDrmRequest *request, LvdsDrmCard *card);

G_END_DECLS
