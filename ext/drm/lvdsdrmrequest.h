/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds an atomic request. It remembers its first failure, so that only the
 * commit needs checking. A property's last value is the one that counts. */
#pragma once

#include "ext/drm/lvdsdrmobject.h"

G_BEGIN_DECLS

typedef struct _LvdsDrmRequest LvdsDrmRequest;

LvdsDrmRequest *lvds_drm_request_new (LvdsDrmCard *card);
void lvds_drm_request_free (LvdsDrmRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmRequest, lvds_drm_request_free)

void lvds_drm_request_set (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, guint64 value);
/* Does nothing where the object lacks the property. */
void lvds_drm_request_set_optional (LvdsDrmRequest *request,
    LvdsDrmObject *object, const gchar *name, guint64 value);
void lvds_drm_request_set_enum (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, const gchar *value);
void lvds_drm_request_set_blob (LvdsDrmRequest *request, LvdsDrmObject *object,
    const gchar *name, gconstpointer data, gsize size);
/* Each field is a number or the name of an enum's value. fields may be NULL. */
void lvds_drm_request_set_fields (
    LvdsDrmRequest *request, LvdsDrmObject *object, const GstStructure *fields);
/* Puts every property that we have changed back as it was found. */
void lvds_drm_request_set_as_found (
    LvdsDrmRequest *request, LvdsDrmObject *object);

/* With fence NULL this only tests the request. Otherwise it applies it without
 * blocking, and *fence becomes a sync file that signals once crtc shows the
 * result. action is for the error: "show a frame". */
gboolean lvds_drm_request_commit (LvdsDrmRequest *request,
    gboolean allow_modeset, LvdsDrmObject *crtc, gint *fence,
    const gchar *action, GError **error);

G_END_DECLS
