/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads planes and sets their properties. */
#include "ext/drm/lvdsdrmplane.h"

#include <errno.h>

#define OPAQUE 0xffff

static GArray *
read_formats (const LvdsDrmPlane *plane)
{
  GArray *formats = g_array_new (FALSE, FALSE, sizeof (LvdsDmaFormat));
  const LvdsDrmProperty *pairs =
      lvds_drm_object_find (plane->object, "IN_FORMATS");

  /* Linear often goes without saying; a test commit has the last word. */
  for (guint i = 0; i < plane->info->count_formats; i++) {
    LvdsDmaFormat format = { plane->info->formats[i], DRM_FORMAT_MOD_LINEAR };

    g_array_append_val (formats, format);
  }
  if (pairs && pairs->found_blob) {
    drmModePropertyBlobRes blob = { 0, g_bytes_get_size (pairs->found_blob),
      (gpointer) g_bytes_get_data (pairs->found_blob, NULL) };
    drmModeFormatModifierIterator pair = { 0 };

    while (drmModeFormatModifierBlobIterNext (&blob, &pair)) {
      LvdsDmaFormat format = { pair.fmt, pair.mod };

      if (pair.mod != DRM_FORMAT_MOD_LINEAR &&
          pair.mod != DRM_FORMAT_MOD_INVALID)
        g_array_append_val (formats, format);
    }
  }
  return formats;
}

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
  plane->formats = read_formats (plane);
  return plane;
}

void
lvds_drm_plane_free (LvdsDrmPlane *plane)
{
  g_clear_pointer (&plane->found_fb, lvds_drm_fb_unref);
  g_array_unref (plane->formats);
  lvds_drm_object_free (plane->object);
  drmModeFreePlane (plane->info);
  g_free (plane);
}

gboolean
lvds_drm_plane_takes (
    const LvdsDrmPlane *plane, guint32 fourcc, guint64 modifier)
{
  for (guint i = 0; i < plane->formats->len; i++) {
    LvdsDmaFormat format = g_array_index (plane->formats, LvdsDmaFormat, i);

    if (format.fourcc == fourcc && format.modifier == modifier)
      return TRUE;
  }
  return FALSE;
}

guint32
lvds_drm_plane_get_crtc (const LvdsDrmPlane *plane, LvdsDrmCard *card)
{
  g_autoptr (drmModePlane) now = drmModeGetPlane (card->fd, plane->object->id);

  return now ? now->crtc_id : 0;
}

guint32
lvds_drm_plane_drawn_fourcc (const LvdsDrmPlane *plane)
{
  guint32 fourcc;

  for (guint i = 0; (fourcc = lvds_drm_drawn_fourcc (i)); i++) {
    if (lvds_drm_plane_takes (plane, fourcc, DRM_FORMAT_MOD_LINEAR))
      break;
  }
  return fourcc;
}

LvdsDrmPlaneState
lvds_drm_plane_state_whole (LvdsDrmPlane *plane, LvdsDrmFb *fb)
{
  GstVideoRectangle all = { 0, 0, fb->info.width, fb->info.height };

  return (LvdsDrmPlaneState){ plane, fb, all, all, DRM_MODE_ROTATE_0 };
}

/* A plane without these properties has a fixed matrix, for limited range. */
static void
set_colors (const LvdsDrmPlaneState *state, LvdsDrmRequest *request)
{
  LvdsDrmObject *object = state->plane->object;

  if (lvds_drm_object_find (object, "COLOR_ENCODING")) {
    lvds_drm_request_set_enum (request, object, "COLOR_ENCODING",
        lvds_drm_color_encoding (state->matrix));
  }
  if (lvds_drm_object_find (object, "COLOR_RANGE") || state->full_range) {
    lvds_drm_request_set_enum (request, object, "COLOR_RANGE",
        state->full_range ? "YCbCr full range" : "YCbCr limited range");
  }
}

/* The fourth byte of a lane word must not be taken for an alpha. */
static void
ignore_pixel_alpha (LvdsDrmObject *object, LvdsDrmRequest *request)
{
  const LvdsDrmProperty *mode =
      lvds_drm_object_find (object, "pixel blend mode");
  guint64 none;

  if (mode && lvds_drm_property_parse_enum (mode, "None", &none))
    lvds_drm_request_set (request, object, "pixel blend mode", none);
}

void
lvds_drm_plane_show (
    const LvdsDrmPlaneState *state, LvdsDrmRequest *request, guint32 crtc_id)
{
  LvdsDrmObject *object = state->plane->object;
  const GstVideoRectangle *src = &state->src, *dest = &state->dest;

  lvds_drm_request_set (request, object, "CRTC_ID", crtc_id);
  lvds_drm_request_set (request, object, "FB_ID", state->fb->id);
  /* The source is in 16.16 fixed point. */
  lvds_drm_request_set (request, object, "SRC_X", (guint64) src->x << 16);
  lvds_drm_request_set (request, object, "SRC_Y", (guint64) src->y << 16);
  lvds_drm_request_set (request, object, "SRC_W", (guint64) src->w << 16);
  lvds_drm_request_set (request, object, "SRC_H", (guint64) src->h << 16);
  lvds_drm_request_set (request, object, "CRTC_X", dest->x);
  lvds_drm_request_set (request, object, "CRTC_Y", dest->y);
  lvds_drm_request_set (request, object, "CRTC_W", dest->w);
  lvds_drm_request_set (request, object, "CRTC_H", dest->h);

  /* These keep whatever the last program left in them. */
  lvds_drm_request_set_optional (request, object, "alpha", OPAQUE);
  if (state->rotation == DRM_MODE_ROTATE_0)
    lvds_drm_request_set_optional (
        request, object, "rotation", state->rotation);
  else
    lvds_drm_request_set (request, object, "rotation", state->rotation);
  if (state->matrix != GST_VIDEO_COLOR_MATRIX_UNKNOWN)
    set_colors (state, request);
  if (lvds_drm_fourcc_has_alpha (state->fb->info.fourcc))
    ignore_pixel_alpha (object, request);
  lvds_drm_request_set_fields (request, object, state->properties);
}

static gboolean
overlap (const GstVideoRectangle *a, const GstVideoRectangle *b)
{
  return a->x < b->x + b->w && b->x < a->x + a->w && a->y < b->y + b->h &&
      b->y < a->y + a->h;
}

/* With a request, gives each plane its lowest zpos that is above the one below.
 * Without, only tells whether the values that were found are in order. */
static gboolean
walk_stack (const GPtrArray *states, LvdsDrmRequest *request)
{
  const LvdsDrmPlaneState *below = NULL;
  guint64 floor = 0;

  for (guint i = 0; i < states->len; i++) {
    const LvdsDrmPlaneState *state = states->pdata[i];
    LvdsDrmObject *object = state->plane->object;
    const LvdsDrmProperty *zpos = lvds_drm_object_find (object, "zpos");
    gboolean fixed, covered;
    guint64 height;

    if (!zpos)
      continue;
    fixed = (zpos->info->flags & DRM_MODE_PROP_IMMUTABLE) != 0;
    height = zpos->found;
    if (request && !fixed) {
      height = CLAMP (
          below ? floor + 1 : 0, zpos->info->values[0], zpos->info->values[1]);
    }

    /* Of two at one height, the higher ID is on top. */
    covered = below && overlap (&below->dest, &state->dest) &&
        (height < floor ||
            (height == floor && object->id < below->plane->object->id));
    if (covered && !request)
      return FALSE;
    if (request && (covered || !fixed))
      lvds_drm_request_set (
          request, object, "zpos", covered ? floor + 1 : height);
    if (!below || height >= floor) {
      below = state;
      floor = height;
    }
  }
  return TRUE;
}

void
lvds_drm_plane_stack (const GPtrArray *states, LvdsDrmRequest *request)
{
  if (!walk_stack (states, NULL)) {
    walk_stack (states, request);
    return;
  }

  for (guint i = 0; i < states->len; i++) {
    const LvdsDrmPlaneState *state = states->pdata[i];
    LvdsDrmObject *object = state->plane->object;
    const LvdsDrmProperty *zpos = lvds_drm_object_find (object, "zpos");

    if (zpos && zpos->changed)
      lvds_drm_request_set (request, object, "zpos", zpos->found);
  }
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
  gboolean exists = lvds_drm_fb_describe (card, id).width > 0;

  /* The ID of one that was freed may since have gone to one of ours. */
  if (!plane->found_fb || (exists && !lvds_drm_card_is_claimed (card, id)))
    return id;
  return plane->found_fb->id;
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
