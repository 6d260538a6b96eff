/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds a CRTC and planes for a connector. */
#include "ext/drm/lvdsdrmpipe.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/sysmacros.h>

#include "ext/drm/lvdsdrmfind.h"
#include "ext/drm/lvdsdrmmode.h"

#define GST_CAT_DEFAULT lvds_drm_debug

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
      g_ptr_array_add (pipe->clones, connector);
  }
  if (!pipe->connector)
    lvds_drm_card_fail (pipe->card, ENOENT, "describe the connector", error);
  return pipe->connector != NULL;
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
    for (guint j = 0; j < pipe->clones->len; j++)
      in_use |= id == lvds_drm_object_found (pipe->clones->pdata[j], "CRTC_ID");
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
  for (guint i = pipe->clones->len; i-- > 0;) {
    if (lvds_drm_object_found (pipe->clones->pdata[i], "CRTC_ID") !=
        pipe->crtc->id)
      g_ptr_array_remove_index (pipe->clones, i);
  }
  for (guint i = pipe->planes->len; i-- > 0;) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];

    if (!(plane->info->possible_crtcs & (1U << index)))
      g_ptr_array_remove_index (pipe->planes, i);
  }
}

static gboolean
choose_primary (LvdsDrmPipe *pipe, GError **error)
{
  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];
    gboolean showing = plane->info->crtc_id == pipe->crtc->id;
    gboolean idle = !plane->info->crtc_id &&
        !lvds_drm_card_is_claimed (pipe->card, plane->object->id);

    if (showing)
      plane->found_fb = lvds_drm_fb_new_alias (pipe->card, plane->info->fb_id);
    if (plane->type == DRM_PLANE_TYPE_PRIMARY &&
        (showing || (idle && !pipe->primary)))
      pipe->primary = plane;
  }
  if (!pipe->primary) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "%s has no primary plane free for %s. A lease must include one.",
        pipe->card->name, pipe->name);
  }
  return pipe->primary != NULL;
}

static gboolean
assemble (LvdsDrmPipe *pipe, gint plane_id, GError **error)
{
  LvdsDrmCard *card = pipe->card;
  g_autoptr (drmModeRes) resources = drmModeGetResources (card->fd);
  guint32 possible = drmModeConnectorGetPossibleCrtcs (card->fd, pipe->info);
  gint index;

  if (!resources) {
    lvds_drm_card_fail (card, errno, "list its CRTCs", error);
    return FALSE;
  }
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
  return choose_primary (pipe, error);
}

static void
for_each_claim (LvdsDrmPipe *pipe, void (*action) (LvdsDrmCard *, guint32))
{
  action (pipe->card, pipe->connector->id);
  action (pipe->card, pipe->crtc->id);
  action (pipe->card, pipe->primary->object->id);
}

static void
free_unclaimed (LvdsDrmPipe *pipe)
{
  g_ptr_array_unref (pipe->planes);
  g_ptr_array_unref (pipe->clones);
  g_clear_pointer (&pipe->crtc, lvds_drm_object_free);
  g_clear_pointer (&pipe->connector, lvds_drm_object_free);
  drmModeFreeConnector (pipe->info);
  g_clear_pointer (&pipe->card, lvds_drm_card_unref);
  g_free (pipe->name);
  g_free (pipe);
}

LvdsDrmPipe *
lvds_drm_pipe_open (
    LvdsDrmCard *card, drmModeConnector *info, gint plane_id, GError **error)
{
  LvdsDrmPipe *pipe = g_new0 (LvdsDrmPipe, 1);

  pipe->card = lvds_drm_card_ref (card);
  pipe->info = info;
  pipe->name = lvds_drm_connector_name (info);
  pipe->clones =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_drm_object_free);
  pipe->planes =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_drm_plane_free);
  if (!assemble (pipe, plane_id, error)) {
    free_unclaimed (pipe);
    return NULL;
  }

  GST_INFO ("%s on %s, CRTC %u, primary plane %u of %u planes", pipe->name,
      card->name, pipe->crtc->id, pipe->primary->object->id, pipe->planes->len);
  pipe->driver = lvds_drm_driver_find (card->driver, pipe->primary->object);
  lvds_drm_card_begin_control (card);
  for_each_claim (pipe, lvds_drm_card_claim);
  return pipe;
}

void
lvds_drm_pipe_free (LvdsDrmPipe *pipe)
{
  for_each_claim (pipe, lvds_drm_card_unclaim);
  lvds_drm_card_end_control (pipe->card);
  free_unclaimed (pipe);
}

static gboolean
can_reserve (const LvdsDrmPipe *pipe, const LvdsDrmPlane *plane)
{
  guint32 crtc_id = lvds_drm_plane_get_crtc (plane, pipe->card);

  if (plane == pipe->primary)
    return !plane->reserved;
  return (crtc_id == 0 || crtc_id == pipe->crtc->id) &&
      !lvds_drm_card_is_claimed (pipe->card, plane->object->id);
}

LvdsDrmPlane *
lvds_drm_pipe_reserve_plane (LvdsDrmPipe *pipe, guint32 id, GError **error)
{
  g_autoptr (GString) ids = g_string_new (NULL);

  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];

    if (!can_reserve (pipe, plane))
      continue;
    if (plane->object->id == id) {
      plane->reserved = TRUE;
      lvds_drm_card_claim (pipe->card, id);
      return plane;
    }
    g_string_append_printf (ids, "%u, ", plane->object->id);
  }
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
      "%s has no plane %u free for %s. Set plane-id to one of %s-1.",
      pipe->card->name, id, pipe->name, ids->str);
  return NULL;
}

void
lvds_drm_pipe_unreserve_plane (LvdsDrmPipe *pipe, LvdsDrmPlane *plane)
{
  plane->reserved = FALSE;
  lvds_drm_card_unclaim (pipe->card, plane->object->id);
}

gboolean
lvds_drm_pipe_has_spare_overlay (
    const LvdsDrmPipe *pipe, const LvdsDrmPlane *plane)
{
  guint32 crtc_id;

  if (plane->type != DRM_PLANE_TYPE_OVERLAY ||
      lvds_drm_card_is_claimed (pipe->card, plane->object->id))
    return FALSE;
  if (plane->ours)
    return TRUE;
  crtc_id = lvds_drm_plane_get_crtc (plane, pipe->card);
  return crtc_id == 0 || (crtc_id == pipe->crtc->id && !pipe->card->borrowed);
}

gboolean
lvds_drm_pipe_shows_plane (const LvdsDrmPipe *pipe, const LvdsDrmPlane *plane)
{
  return lvds_drm_plane_get_crtc (plane, pipe->card) == pipe->crtc->id;
}

static gboolean
is_on_crtc (const LvdsDrmPipe *pipe, const LvdsDrmObject *connector)
{
  return lvds_drm_object_get (pipe->card, connector, "CRTC_ID") ==
      pipe->crtc->id;
}

LvdsDrmStatus
lvds_drm_pipe_get_status (const LvdsDrmPipe *pipe)
{
  drmModeCrtc *crtc = drmModeGetCrtc (pipe->card->fd, pipe->crtc->id);
  LvdsDrmStatus status = { is_on_crtc (pipe, pipe->connector) &&
    lvds_drm_object_get (pipe->card, pipe->crtc, "ACTIVE") };

  for (guint i = 0; i < pipe->clones->len; i++)
    status.cloned |= is_on_crtc (pipe, pipe->clones->pdata[i]);
  if (crtc) {
    status.mode = crtc->mode;
    status.primary = lvds_drm_fb_describe (pipe->card, crtc->buffer_id);
  }
  drmModeFreeCrtc (crtc);
  return status;
}

gboolean
lvds_drm_status_has_mode (
    const LvdsDrmStatus *status, const drmModeModeInfo *mode)
{
  return status->lit && !status->cloned &&
      lvds_drm_mode_equal (&status->mode, mode);
}

/* The turns are those of the kernel's own console. */
GstVideoOrientationMethod
lvds_drm_pipe_get_rotation (const LvdsDrmPipe *pipe)
{
  static const gchar *const names[] = {
    [GST_VIDEO_ORIENTATION_IDENTITY] = "Normal",
    [GST_VIDEO_ORIENTATION_90R] = "Right Side Up",
    [GST_VIDEO_ORIENTATION_180] = "Upside Down",
    [GST_VIDEO_ORIENTATION_90L] = "Left Side Up",
  };
  const LvdsDrmProperty *property =
      lvds_drm_object_find (pipe->connector, "panel orientation");
  guint64 value;

  for (guint i = 0; property && i < G_N_ELEMENTS (names); i++) {
    if (lvds_drm_property_parse_enum (property, names[i], &value) &&
        value == property->found)
      return i;
  }
  return GST_VIDEO_ORIENTATION_AUTO;
}

gchar *
lvds_drm_pipe_sysfs_path (const LvdsDrmPipe *pipe)
{
  dev_t number = pipe->card->number;
  g_autofree gchar *link = g_strdup_printf ("/sys/dev/char/%u:%u/card%u-%s",
      major (number), minor (number), minor (number), pipe->name);

  return realpath (link, NULL);
}

static LvdsDeviceCall
make_call (gulong request, gconstpointer argument)
{
  LvdsDeviceCall call = { request };

  g_assert (_IOC_SIZE (request) <= sizeof call.argument);
  memcpy (&call.argument, argument, _IOC_SIZE (request));
  return call;
}

/* Unlike a legacy SETCRTC, ACTIVE=0 is allowed whichever planes are on. The
 * kernel removes a dead program's framebuffers, unless they have been closed.
 */
void
lvds_drm_pipe_get_signal_handle (
    const LvdsDrmPipe *pipe, LvdsSignalHandle *handle)
{
  const LvdsDrmProperty *active = lvds_drm_object_find (pipe->crtc, "ACTIVE");
  const struct drm_mode_obj_set_property off = { FALSE,
    active ? active->info->prop_id : 0, pipe->crtc->id, DRM_MODE_OBJECT_CRTC };

  handle->fds[handle->n_fds++] = pipe->card->fd;
  handle->end = make_call (DRM_IOCTL_MODE_OBJ_SETPROPERTY, &off);

  for (guint i = 0; i < pipe->planes->len; i++) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];
    drmModePlane *now = drmModeGetPlane (pipe->card->fd, plane->object->id);

    if (now && lvds_drm_card_is_claimed (pipe->card, now->fb_id) &&
        now->crtc_id == pipe->crtc->id &&
        handle->n_keep < LVDS_MAX_KEEP_CALLS) {
      handle->keep[handle->n_keep++] = make_call (DRM_IOCTL_MODE_CLOSEFB,
          &(struct drm_mode_closefb){ .fb_id = now->fb_id });
    }
    drmModeFreePlane (now);
  }
}
