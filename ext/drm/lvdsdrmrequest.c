/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds and commits atomic requests. */
#include "ext/drm/lvdsdrmrequest.h"

#include <errno.h>

struct _LvdsDrmRequest
{
  LvdsDrmCard *card;
  drmModeAtomicReq *atomic;
  GPtrArray *properties; /* those that it sets */
  GArray *blobs; /* IDs; the kernel keeps those that it uses */
  GError *failure;
};

LvdsDrmRequest *
lvds_drm_request_new (LvdsDrmCard *card)
{
  LvdsDrmRequest *request = g_new0 (LvdsDrmRequest, 1);

  request->card = card;
  request->atomic = drmModeAtomicAlloc ();
  request->properties = g_ptr_array_new ();
  request->blobs = g_array_new (FALSE, FALSE, sizeof (guint32));
  return request;
}

void
lvds_drm_request_free (LvdsDrmRequest *request)
{
  for (guint i = 0; i < request->blobs->len; i++) {
    drmModeDestroyPropertyBlob (
        request->card->fd, g_array_index (request->blobs, guint32, i));
  }
  g_array_unref (request->blobs);
  g_ptr_array_unref (request->properties);
  drmModeAtomicFree (request->atomic);
  g_clear_error (&request->failure);
  g_free (request);
}

static void
fail (LvdsDrmRequest *request, gint code)
{
  if (!request->failure) {
    lvds_drm_card_fail (
        request->card, code, "prepare an update", &request->failure);
  }
}

static void
reject (LvdsDrmRequest *request, const LvdsDrmObject *object, const gchar *name,
    const gchar *value)
{
  if (request->failure)
    return;
  g_set_error (&request->failure, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
      "On %s, %s %u has no property \"%s\"%s%s. The command modetest lists "
      "what it has.",
      request->card->name, object->kind, object->id, name,
      value ? " that takes " : "", value ?: "");
}

void
lvds_drm_request_set (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, guint64 value)
{
  LvdsDrmProperty *property = lvds_drm_object_find (object, name);

  if (!property)
    reject (request, object, name, NULL);
  else if (drmModeAtomicAddProperty (
               request->atomic, object->id, property->info->prop_id, value) < 0)
    fail (request, ENOMEM);
  else
    g_ptr_array_add (request->properties, property);
}

void
lvds_drm_request_set_optional (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, guint64 value)
{
  if (lvds_drm_object_find (object, name))
    lvds_drm_request_set (request, object, name, value);
}

void
lvds_drm_request_set_enum (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, const gchar *value)
{
  const LvdsDrmProperty *property = lvds_drm_object_find (object, name);
  guint64 number;

  if (property && lvds_drm_property_parse_enum (property, value, &number))
    lvds_drm_request_set (request, object, name, number);
  else
    reject (request, object, name, value);
}

void
lvds_drm_request_set_blob (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, gconstpointer data, gsize size)
{
  guint32 id;

  if (drmModeCreatePropertyBlob (request->card->fd, data, size, &id) != 0) {
    fail (request, errno);
    return;
  }
  g_array_append_val (request->blobs, id);
  lvds_drm_request_set (request, object, name, id);
}

void
lvds_drm_request_set_fields (
    LvdsDrmRequest *request, LvdsDrmObject *object, const GstStructure *fields)
{
  for (gint i = 0; fields && i < gst_structure_n_fields (fields); i++) {
    const gchar *name = gst_structure_nth_field_name (fields, i);
    const GValue *value = gst_structure_get_value (fields, name);
    g_auto (GValue) number = G_VALUE_INIT;

    g_value_init (&number, G_TYPE_INT64);
    if (G_VALUE_HOLDS_STRING (value)) {
      lvds_drm_request_set_enum (
          request, object, name, g_value_get_string (value) ?: "");
    } else if (g_value_transform (value, &number)) {
      lvds_drm_request_set (request, object, name, g_value_get_int64 (&number));
    } else {
      reject (request, object, name, G_VALUE_TYPE_NAME (value));
    }
  }
}

void
lvds_drm_request_set_as_found (LvdsDrmRequest *request, LvdsDrmObject *object)
{
  for (guint i = 0; i < object->n_properties; i++) {
    const LvdsDrmProperty *property = &object->properties[i];
    const gchar *name = property->info->name;

    if (property->changed && property->found_blob) {
      lvds_drm_request_set_blob (request, object, name,
          g_bytes_get_data (property->found_blob, NULL),
          g_bytes_get_size (property->found_blob));
    } else if (property->changed) {
      lvds_drm_request_set (request, object, name, property->found);
    }
  }
}

gboolean
lvds_drm_request_commit (LvdsDrmRequest *request, gboolean allow_modeset,
    LvdsDrmObject *crtc, gint *fence, const gchar *action, GError **error)
{
  guint32 flags =
      (fence ? DRM_MODE_ATOMIC_NONBLOCK : DRM_MODE_ATOMIC_TEST_ONLY) |
      (allow_modeset ? DRM_MODE_ATOMIC_ALLOW_MODESET : 0);

  /* A fence rather than an event: on a shared descriptor, events go to whoever
   * reads first. */
  if (fence) {
    *fence = -1;
    lvds_drm_request_set (request, crtc, "OUT_FENCE_PTR", (guintptr) fence);
  }

  if (request->failure) {
    g_propagate_error (error, g_error_copy (request->failure));
    return FALSE;
  }
  if (drmModeAtomicCommit (request->card->fd, request->atomic, flags, NULL) !=
      0)
    return lvds_drm_card_fail (request->card, errno, action, error);

  for (guint i = 0; fence && i < request->properties->len; i++)
    ((LvdsDrmProperty *) request->properties->pdata[i])->changed = TRUE;
  return TRUE;
}
