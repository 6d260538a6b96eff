/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connector, CRTC or plane: its properties, and the values they were found
 * with. */
#pragma once

#include "ext/drm/lvdsdrmcard.h"

G_BEGIN_DECLS

typedef struct
{
  drmModePropertyRes *info;
  guint64 found;
  /* A copy of the blob that found refers to, which the kernel may free. */
  GBytes *found_blob;
  gboolean changed; /* by a commit of ours */
} LvdsDrmProperty;

typedef struct
{
  guint32 id;
  const gchar *kind; /* "plane", for messages */
  LvdsDrmProperty *properties;
  guint n_properties;
} LvdsDrmObject;

/* type is a DRM_MODE_OBJECT_ constant. */
LvdsDrmObject *lvds_drm_object_read (
    LvdsDrmCard *card, guint32 id, guint32 type, GError **error);
void lvds_drm_object_free (LvdsDrmObject *object);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmObject, lvds_drm_object_free)

/* Or NULL. A '-' in name also stands for a space, which GstStructure forbids.
 */
LvdsDrmProperty *lvds_drm_object_find (
    const LvdsDrmObject *object, const gchar *name);

/* The value that a property was found with; 0 if there is none. */
guint64 lvds_drm_object_found (const LvdsDrmObject *object, const gchar *name);

/* The value that it has now; 0 if there is none. */
guint64 lvds_drm_object_get (
    LvdsDrmCard *card, const LvdsDrmObject *object, const gchar *name);

gboolean lvds_drm_property_parse_enum (
    const LvdsDrmProperty *property, const gchar *name, guint64 *value);

G_END_DECLS
