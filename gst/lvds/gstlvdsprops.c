/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves values between properties and the fields that store them. */
#include "gst/lvds/gstlvdsprops.h"

static GQuark
offset_quark (void)
{
  return g_quark_from_static_string ("gst-lvds-setting-offset");
}

void
gst_lvds_props_install (GObjectClass *klass, gsize offset, GParamSpec *pspec)
{
  /* Plus one, as NULL means that the property is no setting. */
  g_param_spec_set_qdata (
      pspec, offset_quark (), GSIZE_TO_POINTER (offset + 1));
  g_object_class_install_property (klass, GST_LVDS_PROP_SETTING, pspec);
}

/* NULL for a property that is no setting. */
static gpointer
find_field (gconstpointer settings, GParamSpec *pspec)
{
  gsize offset =
      GPOINTER_TO_SIZE (g_param_spec_get_qdata (pspec, offset_quark ()));

  return offset ? (guint8 *) settings + offset - 1 : NULL;
}

void
gst_lvds_props_set (gpointer settings, GParamSpec *pspec, const GValue *value)
{
  gpointer field = find_field (settings, pspec);
  const gchar *text;

  g_assert (field != NULL);
  switch (G_TYPE_FUNDAMENTAL (pspec->value_type)) {
    case G_TYPE_STRING:
      text = g_value_get_string (value);
      g_free (*(gchar **) field);
      *(gchar **) field = text && *text ? g_strdup (text) : NULL;
      break;
    case G_TYPE_BOOLEAN:
      *(gboolean *) field = g_value_get_boolean (value);
      break;
    case G_TYPE_INT:
      *(gint *) field = g_value_get_int (value);
      break;
    case G_TYPE_UINT:
      *(guint *) field = g_value_get_uint (value);
      break;
    case G_TYPE_DOUBLE:
      *(gdouble *) field = g_value_get_double (value);
      break;
    case G_TYPE_ENUM:
      *(gint *) field = g_value_get_enum (value);
      break;
    case G_TYPE_FLAGS:
      *(guint *) field = g_value_get_flags (value);
      break;
    case G_TYPE_BOXED:
      gst_clear_structure ((GstStructure **) field);
      *(GstStructure **) field = g_value_dup_boxed (value);
      break;
    default:
      g_assert_not_reached ();
  }
}

void
gst_lvds_props_get (gconstpointer settings, GParamSpec *pspec, GValue *value)
{
  gconstpointer field = find_field (settings, pspec);

  g_assert (field != NULL);
  switch (G_TYPE_FUNDAMENTAL (pspec->value_type)) {
    case G_TYPE_STRING:
      g_value_set_string (value, *(gchar *const *) field);
      break;
    case G_TYPE_BOOLEAN:
      g_value_set_boolean (value, *(const gboolean *) field);
      break;
    case G_TYPE_INT:
      g_value_set_int (value, *(const gint *) field);
      break;
    case G_TYPE_UINT:
      g_value_set_uint (value, *(const guint *) field);
      break;
    case G_TYPE_DOUBLE:
      g_value_set_double (value, *(const gdouble *) field);
      break;
    case G_TYPE_ENUM:
      g_value_set_enum (value, *(const gint *) field);
      break;
    case G_TYPE_FLAGS:
      g_value_set_flags (value, *(const guint *) field);
      break;
    case G_TYPE_BOXED:
      gst_value_set_structure (value, *(GstStructure *const *) field);
      break;
    default:
      g_assert_not_reached ();
  }
}

/* Ends with NULL. */
static GParamSpec **
list_properties (gpointer object)
{
  return g_object_class_list_properties (G_OBJECT_GET_CLASS (object), NULL);
}

void
gst_lvds_props_deepen (gpointer object, gpointer settings)
{
  g_autofree GParamSpec **pspecs = list_properties (object);

  for (GParamSpec **pspec = pspecs; *pspec; pspec++) {
    gpointer *field = find_field (settings, *pspec);

    if (field && G_IS_PARAM_SPEC_STRING (*pspec))
      *field = g_strdup (*field);
    else if (field && G_IS_PARAM_SPEC_BOXED (*pspec) && *field)
      *field = gst_structure_copy (*field);
  }
}

void
gst_lvds_props_clear (gpointer object, gpointer settings)
{
  g_autofree GParamSpec **pspecs = list_properties (object);

  for (GParamSpec **pspec = pspecs; *pspec; pspec++) {
    gpointer *field = find_field (settings, *pspec);

    if (field && G_IS_PARAM_SPEC_STRING (*pspec))
      g_clear_pointer (field, g_free);
    else if (field && G_IS_PARAM_SPEC_BOXED (*pspec))
      gst_clear_structure ((GstStructure **) field);
  }
}

gchar *
gst_lvds_props_to_string (gpointer object, gconstpointer settings)
{
  g_autofree GParamSpec **pspecs = list_properties (object);
  GString *text = g_string_new (NULL);

  for (GParamSpec **pspec = pspecs; *pspec; pspec++) {
    g_auto (GValue) value = G_VALUE_INIT;
    g_autofree gchar *contents = NULL;

    if (!find_field (settings, *pspec))
      continue;
    g_value_init (&value, (*pspec)->value_type);
    gst_lvds_props_get (settings, *pspec, &value);
    if (!G_VALUE_HOLDS_BOXED (&value) || g_value_get_boxed (&value))
      contents = gst_value_serialize (&value);
    g_string_append_printf (
        text, "%s=%s ", (*pspec)->name, GST_STR_NULL (contents));
  }
  return g_string_free (text, FALSE);
}

/* Only class_init functions call this, and GObject runs one at a time. */
GType
gst_lvds_props_enum (const gchar *name, const GEnumValue *values)
{
  GType type = g_type_from_name (name);

  if (!type) {
    type = g_enum_register_static (name, values);
    gst_type_mark_as_plugin_api (type, 0);
  }
  return type;
}
