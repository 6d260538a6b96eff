/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties that do nothing but fill in a field of a settings structure. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Settings are read when the element starts. CONSTRUCT stores the default. */
#define GST_LVDS_SETTING \
  (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS | \
      GST_PARAM_MUTABLE_READY)

/* Every setting has this property ID. */
#define GST_LVDS_PROP_SETTING 1

/* Install the properties of a LvdsLinkSettings at offset in the element's
 * settings, or those of a whole LvdsDisplaySettings. */
void gst_lvds_props_install_link (GObjectClass *klass, gsize offset);
void gst_lvds_props_install_display (
    GObjectClass *klass, const GEnumValue *outputs);

void gst_lvds_settings_set (
    gpointer settings, GParamSpec *pspec, const GValue *value);
void gst_lvds_settings_get (
    gconstpointer settings, GParamSpec *pspec, GValue *value);

/* Make a deep copy of object's settings, and free what is in one. */
void gst_lvds_settings_copy (
    gpointer object, gpointer settings, gconstpointer from, gsize size);
void gst_lvds_settings_clear (gpointer object, gpointer settings);

/* All the settings as text, equal when they are. */
gchar *gst_lvds_settings_to_string (gpointer object, gconstpointer settings);

/* Registers an enum the first time, for static values. */
GType gst_lvds_props_enum (const gchar *name, const GEnumValue *values);

G_END_DECLS
