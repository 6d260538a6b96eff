/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties that do nothing but fill in a field of a settings structure. */
#pragma once

#include <gst/gst.h>

#include "gst/lvds/lvdsdisplaysettings.h"

G_BEGIN_DECLS

/* Settings are read when the element starts. CONSTRUCT stores the default. */
#define GST_LVDS_SETTING \
  (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS | \
      GST_PARAM_MUTABLE_READY)

/* Every setting has this property ID. */
#define GST_LVDS_PROP_SETTING 1

/* Installs a string, boolean, number, enum, flags or GstStructure property that
 * is stored offset bytes into the element's settings. */
void gst_lvds_props_install (
    GObjectClass *klass, gsize offset, GParamSpec *pspec);

/* For settings that are a LvdsDisplaySettings. */
#define GST_LVDS_FIELD(field) G_STRUCT_OFFSET (LvdsDisplaySettings, field)

void gst_lvds_props_set (
    gpointer settings, GParamSpec *pspec, const GValue *value);
void gst_lvds_props_get (
    gconstpointer settings, GParamSpec *pspec, GValue *value);

/* Turns a bitwise copy of object's settings into a deep one, and frees it. */
void gst_lvds_props_deepen (gpointer object, gpointer settings);
void gst_lvds_props_clear (gpointer object, gpointer settings);

/* All the settings as text, equal when they are. */
gchar *gst_lvds_props_to_string (gpointer object, gconstpointer settings);

/* Registers an enum the first time, for static values. */
GType gst_lvds_props_enum (const gchar *name, const GEnumValue *values);

GType gst_lvds_mapping_get_type (void);

/* The groups of settings. A link's are for a LvdsLinkSettings at offset; the
 * others are for a LvdsDisplaySettings. */
void gst_lvds_props_install_link (GObjectClass *klass, gsize offset);
void gst_lvds_props_install_output (GObjectClass *klass);
void gst_lvds_props_install_drm (GObjectClass *klass);
void gst_lvds_props_install_fpga (GObjectClass *klass);
void gst_lvds_props_install_control (GObjectClass *klass);

G_END_DECLS
