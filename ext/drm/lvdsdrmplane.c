/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads planes and sets their properties. */
#include "ext/drm/lvdsdrmplane.h"

#include <errno.h>
#include <string.h>

#define OPAQUE 0xffff

LvdsDrmPlane *
lvds_drm_plane_read (LvdsDrmCard *card, guint32 id, GError **error)
{
  g_autoptr (drmModePlane) info = drmModeGetPlane (card->fd, id);
  LvdsDrmObject *object;
  LvdsDrmPlane *plane;

  if (!info) {
    lvds_drm_card_fail (card, errno, "describe a plane", error);
    return NULL;
  }
  object = lvds_drm_object_read (card, id, DRM_MODE_OBJECT_PLANE, error);
  if (!object)
    return NULL;

  plane = g_new (LvdsDrmPlane, 1);
  *plane = (LvdsDrmPlane){ object, g_steal_pointer (&info),
    lvds_drm_object_found (object, "type") };
  return plane;
}

void
lvds_drm_plane_free (LvdsDrmPlane *plane)
{
  g_clear_pointer (&plane->found_picture, lvds_drm_fb_unref);
  lvds_drm_object_free (plane->object);
  drmModeFreePlane (plane->info);
  g_free (plane);
}

gboolean
lvds_drm_plane_takes (
    const LvdsDrmPlane *plane, guint32 fourcc, guint64 modifier)
{
  const LvdsDrmProperty *pairs =
      lvds_drm_object_find (plane->object, "IN_FORMATS");

  if (pairs && pairs->found_blob) {
    drmModePropertyBlobRes blob = { 0, g_bytes_get_size (pairs->found_blob),
      (gpointer) g_bytes_get_data (pairs->found_blob, NULL) };
    drmModeFormatModifierIterator pair = { 0 };

    while (drmModeFormatModifierBlobIterNext (&blob, &pair)) {
      if (pair.fmt == fourcc && pair.mod == modifier)
        return TRUE;
    }
  }
  /* Linear often goes without saying; a test commit has the last word. */
  for (guint i = 0; i < plane->info->count_formats; i++) {
    if (plane->info->formats[i] == fourcc)
      return modifier == DRM_FORMAT_MOD_LINEAR;
  }
  return FALSE;
}

guint32
lvds_drm_plane_get_crtc (const LvdsDrmPlane *plane, LvdsDrmCard *card)
{
  g_autoptr (drmModePlane) now = drmModeGetPlane (card->fd, plane->object->id);

  return now ? now->crtc_id : 0;
}

LvdsDrmView
lvds_drm_view_whole (const LvdsDrmFb *fb)
{
  GstVideoRectangle all = { 0, 0, fb->layout.width, fb->layout.height };

  return (LvdsDrmView){ all, all, DRM_MODE_ROTATE_0 };
}

/* Many planes convert YUV with no way to say how. The driver then picks the
 * matrix, but all assume limited range. */
static void
set_colours (
    LvdsDrmObject *object, LvdsDrmRequest *request, const LvdsDrmView *view)
{
  if (lvds_drm_object_find (object, "COLOR_ENCODING"))
    lvds_drm_request_set_enum (
        request, object, "COLOR_ENCODING", view->encoding);
  if (lvds_drm_object_find (object, "COLOR_RANGE") ||
      strstr (view->range, "full"))
    lvds_drm_request_set_enum (request, object, "COLOR_RANGE", view->range);
}

void
lvds_drm_plane_show (LvdsDrmPlane *plane, LvdsDrmRequest *request,
    guint32 crtc_id, const LvdsDrmFb *fb, const LvdsDrmView *view)
{
  LvdsDrmObject *object = plane->object;

  lvds_drm_request_set (request, object, "CRTC_ID", crtc_id);
  lvds_drm_request_set (request, object, "FB_ID", fb->id);
  /* The source is in 16.16 fixed point. */
  lvds_drm_request_set (
      request, object, "SRC_X", (guint64) view->source.x << 16);
  lvds_drm_request_set (
      request, object, "SRC_Y", (guint64) view->source.y << 16);
  lvds_drm_request_set (
      request, object, "SRC_W", (guint64) view->source.w << 16);
  lvds_drm_request_set (
      request, object, "SRC_H", (guint64) view->source.h << 16);
  lvds_drm_request_set (request, object, "CRTC_X", view->dest.x);
  lvds_drm_request_set (request, object, "CRTC_Y", view->dest.y);
  lvds_drm_request_set (request, object, "CRTC_W", view->dest.w);
  lvds_drm_request_set (request, object, "CRTC_H", view->dest.h);

  /* These keep whatever the last program left in them. */
  lvds_drm_request_set_optional (request, object, "alpha", OPAQUE);
  if (view->rotation == DRM_MODE_ROTATE_0)
    lvds_drm_request_set_optional (request, object, "rotation", view->rotation);
  else
    lvds_drm_request_set (request, object, "rotation", view->rotation);
  if (view->encoding)
    set_colours (object, request, view);
}

/* A plane that is fixed below the other makes the request fail. */
void
lvds_drm_plane_raise_above (
    LvdsDrmPlane *plane, LvdsDrmRequest *request, const LvdsDrmPlane *other)
{
  const LvdsDrmProperty *zpos = lvds_drm_object_find (plane->object, "zpos");
  guint64 floor = lvds_drm_object_found (other->object, "zpos");

  /* Of two at one height, the higher ID is on top. */
  if (zpos &&
      (zpos->found < floor ||
          (zpos->found == floor && plane->object->id < other->object->id)))
    lvds_drm_request_set (request, plane->object, "zpos", floor + 1);
}

void
lvds_drm_plane_hide (LvdsDrmPlane *plane, LvdsDrmRequest *request)
{
  /* The next program may not know to reset a rotation or an alpha. */
  lvds_drm_request_set_as_found (request, plane->object);
  lvds_drm_request_set (request, plane->object, "CRTC_ID", 0);
  lvds_drm_request_set (request, plane->object, "FB_ID", 0);
}

/* The original is better than our alias, as its owner may still draw to it. */
static guint32
found_fb_id (const LvdsDrmPlane *plane, LvdsDrmCard *card)
{
  guint32 id = plane->info->fb_id;
  g_autoptr (drmModeFB2) original = drmModeGetFB2 (card->fd, id);

  if (original)
    lvds_drm_close_handles (card, original->handles);
  /* The ID of one that was freed may since have gone to one of ours. */
  if (!plane->found_picture ||
      (original && !lvds_drm_card_is_claimed (card, id)))
    return id;
  return plane->found_picture->id;
}

void
lvds_drm_plane_restore (
    LvdsDrmPlane *plane, LvdsDrmRequest *request, LvdsDrmCard *card)
{
  const LvdsDrmProperty *fb = lvds_drm_object_find (plane->object, "FB_ID");

  lvds_drm_request_set_as_found (request, plane->object);
  if (fb && fb->changed && fb->found)
    lvds_drm_request_set (
        request, plane->object, "FB_ID", found_fb_id (plane, card));
}
