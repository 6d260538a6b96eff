/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds a CRTC and planes for a connector. */
#include "ext/drm/lvdsdrmpipe.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/sysmacros.h>

#include "ext/drm/lvdsdrmmode.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* From the search to the claim, so that two sinks never choose alike. */
static GMutex choice_lock;

static gboolean
read_connectors (LvdsDrmPipe *pipe, const drmModeRes *resources, GError **error)
{
  for (gint i = 0; i < resources->count_connectors; i++) {
    guint32 id = resources->connectors[i];
    LvdsDrmObject *connector =
        lvds_drm_object_read (pipe->card, id, DRM_MODE_OBJECT_CONNECTOR, error);

    if (!connector)
      return FALSE;
    if (id == pipe->info->connector_id)
      pipe->connector = connector;
    else
      g_ptr_array_add (pipe->rivals, connector);
  }
  return pipe->connector ||
      lvds_drm_card_fail (pipe->card, ENOENT, "describe the connector", error);
}

static gboolean
read_planes (LvdsDrmPipe *pipe, GError **error)
{
  g_autoptr (drmModePlaneRes) ids = drmModeGetPlaneResources (pipe->card->fd);

  if (!ids)
    return lvds_drm_card_fail (pipe->card, errno, "list its planes", error);
  for (guint i = 0; i < ids->count_planes; i++) {
    LvdsDrmPlane *plane =
        lvds_drm_plane_read (pipe->card, ids->planes[i], error);

    if (!plane)
      return FALSE;
    g_ptr_array_add (pipe->planes, plane);
  }
  return TRUE;
}

/* The best of the CRTCs in the mask possible, as an index; or -1. */
static gint
choose_crtc (
    const LvdsDrmPipe *pipe, const drmModeRes *resources, guint32 possible)
{
  gint idle = -1, busy = -1;

  for (gint i = MIN (resources->count_crtcs, 32) - 1; i >= 0; i--) {
    guint32 id = resources->crtcs[i];
    gboolean in_use = FALSE;

    if (!(possible & (1U << i)) || lvds_drm_card_is_claimed (pipe->card, id))
      continue;
    /* Staying with the present one saves a modeset. */
    if (id == lvds_drm_object_found (pipe->connector, "CRTC_ID"))
      return i;
    for (guint j = 0; j < pipe->rivals->len; j++)
      in_use |= id == lvds_drm_object_found (pipe->rivals->pdata[j], "CRTC_ID");
    if (in_use)
      busy = i;
    else
      idle = i;
  }
  /* On a card that is all ours, a busy one only shows the console. */
  return idle >= 0 || pipe->card->borrowed ? idle : busy;
}

/* Drops the connectors and planes that have nothing to do with the CRTC. */
static void
narrow_to_crtc (LvdsDrmPipe *pipe, guint index)
{
  for (guint i = pipe->rivals->len; i-- > 0;) {
    if (lvds_drm_object_found (pipe->rivals->pdata[i], "CRTC_ID") !=
        pipe->crtc->id)
      g_ptr_array_remove_index (pipe->rivals, i);
  }
  for (guint i = pipe->planes->len; i-- > 0;) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];

    if (!(plane->info->possible_crtcs & (1U << index)))
      g_ptr_array_remove_index (pipe->planes, i);
  }
}

static gboolean
choose_planes (LvdsDrmPipe *pipe, gint plane_id, GError **error)
{
  g_autoptr (GString) ids = g_string_new (NULL);

  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];
    gboolean showing = plane->info->crtc_id == pipe->crtc->id;

    if (showing)
      plane->found_picture =
          lvds_drm_fb_new_alias (pipe->card, plane->info->fb_id);
    else if (plane->info->crtc_id ||
        lvds_drm_card_is_claimed (pipe->card, plane->object->id))
      continue;

    g_string_append_printf (
        ids, "%s%u", ids->len ? ", " : "", plane->object->id);
    if (plane->type == DRM_PLANE_TYPE_PRIMARY && (showing || !pipe->primary))
      pipe->primary = plane;
    if ((gint) plane->object->id == plane_id)
      pipe->chosen = plane;
  }

  if (!pipe->primary) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "%s has no primary plane free for %s. A lease must include one.",
        pipe->card->name, pipe->name);
    return FALSE;
  }
  if (plane_id >= 0 && !pipe->chosen) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "%s has no plane %d free for %s. Set plane-id to one of %s, or to -1.",
        pipe->card->name, plane_id, pipe->name, ids->str);
    return FALSE;
  }
  return TRUE;
}

static gboolean
assemble (LvdsDrmPipe *pipe, gint plane_id, GError **error)
{
  LvdsDrmCard *card = pipe->card;
  g_autoptr (drmModeRes) resources = drmModeGetResources (card->fd);
  guint32 possible = drmModeConnectorGetPossibleCrtcs (card->fd, pipe->info);
  gint index;

  if (!resources)
    return lvds_drm_card_fail (card, errno, "list its CRTCs", error);
  if (!read_connectors (pipe, resources, error) || !read_planes (pipe, error))
    return FALSE;

  for (guint i = 0; i < pipe->planes->len; i++) {
    const drmModePlane *plane = ((LvdsDrmPlane *) pipe->planes->pdata[i])->info;

    if ((gint) plane->plane_id == plane_id &&
        (possible & plane->possible_crtcs))
      possible &= plane->possible_crtcs;
  }
  index = choose_crtc (pipe, resources, possible);
  if (index < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
        "%s has no CRTC free for %s. Turn another of its displays off.",
        card->name, pipe->name);
    return FALSE;
  }
  pipe->crtc = lvds_drm_object_read (
      card, resources->crtcs[index], DRM_MODE_OBJECT_CRTC, error);
  if (!pipe->crtc)
    return FALSE;

  narrow_to_crtc (pipe, index);
  return choose_planes (pipe, plane_id, error);
}

static void
for_each_claim (LvdsDrmPipe *pipe, void (*action) (LvdsDrmCard *, guint32))
{
  action (pipe->card, pipe->connector->id);
  action (pipe->card, pipe->crtc->id);
  action (pipe->card, pipe->primary->object->id);
  if (pipe->chosen)
    action (pipe->card, pipe->chosen->object->id);
}

static void
free_unclaimed (LvdsDrmPipe *pipe)
{
  g_ptr_array_unref (pipe->planes);
  g_ptr_array_unref (pipe->rivals);
  g_clear_pointer (&pipe->crtc, lvds_drm_object_free);
  g_clear_pointer (&pipe->connector, lvds_drm_object_free);
  drmModeFreeConnector (pipe->info);
  g_clear_pointer (&pipe->card, lvds_drm_card_unref);
  g_free (pipe->name);
  g_free (pipe);
}

LvdsDrmPipe *
lvds_drm_pipe_open (const LvdsDrmWanted *wanted, gint plane_id, GError **error)
{
  LvdsDrmPipe *pipe = g_new0 (LvdsDrmPipe, 1);

  pipe->rivals =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_drm_object_free);
  pipe->planes =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_drm_plane_free);

  g_mutex_lock (&choice_lock);
  pipe->card = lvds_drm_find (wanted, &pipe->info, error);
  if (pipe->card)
    pipe->name = lvds_drm_connector_name (pipe->info);
  if (pipe->card && assemble (pipe, plane_id, error)) {
    GST_INFO ("%s on %s, CRTC %u, primary plane %u", pipe->name,
        pipe->card->name, pipe->crtc->id, pipe->primary->object->id);
    lvds_drm_card_begin_control (pipe->card);
    for_each_claim (pipe, lvds_drm_card_claim);
  } else {
    g_clear_pointer (&pipe, free_unclaimed);
  }
  g_mutex_unlock (&choice_lock);
  return pipe;
}

void
lvds_drm_pipe_free (LvdsDrmPipe *pipe)
{
  g_mutex_lock (&choice_lock);
  for_each_claim (pipe, lvds_drm_card_unclaim);
  lvds_drm_card_end_control (pipe->card);
  free_unclaimed (pipe);
  g_mutex_unlock (&choice_lock);
}

gboolean
lvds_drm_pipe_was_lit (const LvdsDrmPipe *pipe)
{
  return lvds_drm_object_found (pipe->connector, "CRTC_ID") == pipe->crtc->id &&
      lvds_drm_object_found (pipe->crtc, "ACTIVE");
}

gboolean
lvds_drm_pipe_had_mode (const LvdsDrmPipe *pipe, const drmModeModeInfo *mode)
{
  const LvdsDrmProperty *found = lvds_drm_object_find (pipe->crtc, "MODE_ID");

  return lvds_drm_pipe_was_lit (pipe) && pipe->rivals->len == 0 && found &&
      found->found_blob &&
      g_bytes_get_size (found->found_blob) == sizeof *mode &&
      lvds_drm_mode_equal (g_bytes_get_data (found->found_blob, NULL), mode);
}

gchar *
lvds_drm_pipe_sysfs_path (const LvdsDrmPipe *pipe)
{
  dev_t number = pipe->card->number;
  g_autofree gchar *link = g_strdup_printf ("/sys/dev/char/%u:%u/card%u-%s",
      major (number), minor (number), minor (number), pipe->name);

  return realpath (link, NULL);
}
