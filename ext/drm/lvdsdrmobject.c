/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the properties of KMS objects. */
#include "ext/drm/lvdsdrmobject.h"

#include <errno.h>

static GBytes *
read_blob (LvdsDrmCard *card, guint32 id)
{
  g_autoptr (drmModePropertyBlobRes) blob =
      drmModeGetPropertyBlob (card->fd, id);

  return blob ? g_bytes_new (blob->data, blob->length) : NULL;
}

LvdsDrmObject *
lvds_drm_object_read (
    LvdsDrmCard *card, guint32 id, guint32 type, GError **error)
{
  drmModeObjectProperties *list =
      drmModeObjectGetProperties (card->fd, id, type);
  LvdsDrmObject *object;

  if (!list) {
    lvds_drm_card_fail (card, errno, "list its properties", error);
    return NULL;
  }

  object = g_new0 (LvdsDrmObject, 1);
  object->id = id;
  object->kind = type == DRM_MODE_OBJECT_PLANE ? "plane"
      : type == DRM_MODE_OBJECT_CRTC           ? "CRTC"
                                               : "connector";
  object->properties = g_new0 (LvdsDrmProperty, list->count_props);
  for (guint i = 0; i < list->count_props; i++) {
    LvdsDrmProperty property = { drmModeGetProperty (card->fd, list->props[i]),
      list->prop_values[i] };

    if (!property.info)
      continue;
    if ((property.info->flags & DRM_MODE_PROP_BLOB) && property.found)
      property.found_blob = read_blob (card, property.found);
    object->properties[object->n_properties++] = property;
  }
  drmModeFreeObjectProperties (list);
  return object;
}

void
lvds_drm_object_free (LvdsDrmObject *object)
{
  for (guint i = 0; i < object->n_properties; i++) {
    drmModeFreeProperty (object->properties[i].info);
    g_clear_pointer (&object->properties[i].found_blob, g_bytes_unref);
  }
  g_free (object->properties);
  g_free (object);
}

static gboolean
is_named (const gchar *actual, const gchar *name)
{
  for (; *actual && *name; actual++, name++) {
    if (*actual != *name && !(*name == '-' && !g_ascii_isalnum (*actual)))
      return FALSE;
  }
  return *actual == *name;
}

LvdsDrmProperty *
lvds_drm_object_find (const LvdsDrmObject *object, const gchar *name)
{
  for (guint i = 0; i < object->n_properties; i++) {
    if (is_named (object->properties[i].info->name, name))
      return &object->properties[i];
  }
  return NULL;
}

guint64
lvds_drm_object_found (const LvdsDrmObject *object, const gchar *name)
{
  const LvdsDrmProperty *property = lvds_drm_object_find (object, name);

  return property ? property->found : 0;
}

guint64
lvds_drm_object_get (
    LvdsDrmCard *card, const LvdsDrmObject *object, const gchar *name)
{
  const LvdsDrmProperty *property = lvds_drm_object_find (object, name);
  drmModeObjectProperties *list =
      drmModeObjectGetProperties (card->fd, object->id, DRM_MODE_OBJECT_ANY);
  guint64 value = 0;

  for (guint i = 0; property && list && i < list->count_props; i++) {
    if (list->props[i] == property->info->prop_id)
      value = list->prop_values[i];
  }
  drmModeFreeObjectProperties (list);
  return value;
}

gboolean
lvds_drm_property_parse_enum (
    const LvdsDrmProperty *property, const gchar *name, guint64 *value)
{
  const drmModePropertyRes *info = property->info;

  for (gint i = 0; i < info->count_enums; i++) {
    if (is_named (info->enums[i].name, name)) {
      *value = info->flags & DRM_MODE_PROP_BITMASK
          ? G_GUINT64_CONSTANT (1) << info->enums[i].value
          : info->enums[i].value;
      return TRUE;
    }
  }
  return FALSE;
}
