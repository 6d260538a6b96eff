/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each class of cost gets a structure of its own, because elements on the way
 * upstream keep the order of structures, but lose that of a list. */
#include "gst/lvds/gstlvdscaps.h"

#include <gst/allocators/gstdmabuf.h>

#include "ext/lvdsformat.h"

#define DMABUF GST_CAPS_FEATURE_MEMORY_DMABUF
#define OVERLAY \
  GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY \
  ", " GST_CAPS_FEATURE_META_GST_VIDEO_OVERLAY_COMPOSITION

/* Lists of strings, each with the cheapest first. */
typedef struct
{
  GValue on_planes;
  GValue linear;
  GValue tiled;
  /* Of drm-format. */
  GValue drm_on_planes;
  GValue drm_linear;
} Formats;

static void
formats_clear (Formats *formats)
{
  g_value_unset (&formats->on_planes);
  g_value_unset (&formats->linear);
  g_value_unset (&formats->tiled);
  g_value_unset (&formats->drm_on_planes);
  g_value_unset (&formats->drm_linear);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Formats, formats_clear)

static gboolean
is_on_a_plane (const GArray *planes, GstVideoFormat format)
{
  for (guint i = 0; planes && i < planes->len; i++) {
    if (g_array_index (planes, LvdsPlaneFormat, i).format == format)
      return TRUE;
  }
  return FALSE;
}

#if GST_CHECK_VERSION(1, 24, 0)
static void
append_drm_format (GValue *list, guint32 fourcc, guint64 modifier)
{
  GValue name = G_VALUE_INIT;

  g_value_take_string (g_value_init (&name, G_TYPE_STRING),
      gst_video_dma_drm_fourcc_to_string (fourcc, modifier));
  gst_value_list_append_and_take_value (list, &name);
}

/* Linear formats come before opaque ones, as the packer can take over from a
 * plane that refuses them. */
static void
list_drm_formats (Formats *formats, const GArray *planes, gboolean with_opaque)
{
  for (guint i = 0; i < gst_value_list_get_size (&formats->linear); i++) {
    GstVideoFormat format = gst_video_format_from_string (
        g_value_get_string (gst_value_list_get_value (&formats->linear, i)));
    guint32 fourcc = gst_video_dma_drm_fourcc_from_format (format);

    if (fourcc) {
      append_drm_format (is_on_a_plane (planes, format)
              ? &formats->drm_on_planes
              : &formats->drm_linear,
          fourcc, 0);
    }
  }
  for (guint i = 0; with_opaque && planes && i < planes->len; i++) {
    LvdsDmaFormat dma = g_array_index (planes, LvdsPlaneFormat, i).dma;

    if (dma.modifier ||
        !lvds_format_is_readable (
            gst_video_dma_drm_fourcc_to_format (dma.fourcc)))
      append_drm_format (&formats->drm_on_planes, dma.fourcc, dma.modifier);
  }
}
#endif

static void
list_formats (Formats *formats, const LvdsOutput *output, gboolean with_opaque)
{
  const GValue *readable = lvds_format_get_readable ();
  const GArray *planes = output ? output->plane_formats : NULL;

  g_value_init (&formats->on_planes, GST_TYPE_LIST);
  g_value_init (&formats->linear, GST_TYPE_LIST);
  g_value_init (&formats->tiled, GST_TYPE_LIST);
  g_value_init (&formats->drm_on_planes, GST_TYPE_LIST);
  g_value_init (&formats->drm_linear, GST_TYPE_LIST);

  for (guint i = 0; i < gst_value_list_get_size (readable); i++) {
    const GValue *name = gst_value_list_get_value (readable, i);
    const GstVideoFormatInfo *format = gst_video_format_get_info (
        gst_video_format_from_string (g_value_get_string (name)));

    if (is_on_a_plane (planes, format->format))
      gst_value_list_append_value (&formats->on_planes, name);
    gst_value_list_append_value (GST_VIDEO_FORMAT_INFO_IS_TILED (format)
            ? &formats->tiled
            : &formats->linear,
        name);
  }
#if GST_CHECK_VERSION(1, 24, 0)
  list_drm_formats (
      formats, output && output->imports_dmabuf ? planes : NULL, with_opaque);
#endif
}

/* Appends size in format, and returns the new structure. */
static GstStructure *
append (GstCaps *caps, const GstStructure *size, const gchar *features,
    const gchar *format)
{
  GstStructure *structure = gst_structure_copy (size);

  gst_structure_set (structure, "format", G_TYPE_STRING, format, NULL);
  gst_caps_append_structure_full (caps, structure,
      features ? gst_caps_features_from_string (features) : NULL);
  return structure;
}

static void
append_list (GstCaps *caps, const GstStructure *size, const gchar *features,
    const GValue *list)
{
  if (gst_value_list_get_size (list) > 0)
    gst_structure_set_value (append (caps, size, features, ""), "format", list);
}

static void
append_with_features (GstCaps *caps, const GstStructure *size,
    const GValue *list, gboolean dmabuf)
{
  append_list (caps, size, NULL, list);
  append_list (caps, size, OVERLAY, list);
  if (dmabuf)
    append_list (caps, size, DMABUF, list);
}

static void
append_drm_list (GstCaps *caps, const GstStructure *size, const GValue *list)
{
  if (gst_value_list_get_size (list) > 0) {
    gst_structure_set_value (
        append (caps, size, DMABUF, "DMA_DRM"), "drm-format", list);
  }
}

/* Until a display is open, nobody knows what its planes take. */
static void
append_any_drm_format (GstCaps *caps, const GstStructure *size)
{
#if GST_CHECK_VERSION(1, 24, 0)
  append (caps, size, DMABUF, "DMA_DRM");
#endif
}

/* Appends all of caps again, for buffers that hold one field each. */
static GstCaps *
with_alternate_fields (GstCaps *caps)
{
  const guint n_frames = gst_caps_get_size (caps);

  for (guint i = 0; i < n_frames; i++) {
    GstStructure *fields =
        gst_structure_copy (gst_caps_get_structure (caps, i));
    GstCapsFeatures *features =
        gst_caps_features_copy (gst_caps_get_features (caps, i));

    /* Elements that send fields in system memory name only this feature. */
    if (gst_caps_features_get_size (features) == 1)
      gst_caps_features_remove (
          features, GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY);
    gst_caps_features_add (features, GST_CAPS_FEATURE_FORMAT_INTERLACED);
    gst_structure_set (
        fields, "interlace-mode", G_TYPE_STRING, "alternate", NULL);
    gst_caps_append_structure_full (caps, fields, features);
  }
  return caps;
}

static GstCaps *
any_size (void)
{
  return gst_caps_from_string (GST_VIDEO_CAPS_MAKE ("BGRx"));
}

GstCaps *
gst_lvds_caps_get_template (void)
{
  g_autoptr (GstCaps) sizes = any_size ();
  const GstStructure *size = gst_caps_get_structure (sizes, 0);
  GstCaps *caps = gst_caps_new_empty ();

  append_with_features (caps, size, lvds_format_get_readable (), TRUE);
  append_any_drm_format (caps, size);
  return with_alternate_fields (caps);
}

GstCaps *
gst_lvds_caps_get (
    const LvdsOutput *output, gint width, gint height, gboolean with_opaque)
{
  g_autoptr (GstCaps) sizes = any_size ();
  g_auto (Formats) formats = { 0 };
  GstCaps *caps = gst_caps_new_empty ();
  gboolean dmabuf = !output || output->imports_dmabuf;

  list_formats (&formats, output, with_opaque);
  if (output) {
    gst_caps_set_simple (sizes, "width", G_TYPE_INT, width, "height",
        G_TYPE_INT, height, "pixel-aspect-ratio", GST_TYPE_FRACTION, 1, 1,
        NULL);
    gst_caps_append (sizes, any_size ());
  }

  for (guint i = 0; i < gst_caps_get_size (sizes); i++) {
    const GstStructure *size = gst_caps_get_structure (sizes, i);

    append (caps, size, NULL, "BGRx");
    append_drm_list (caps, size, &formats.drm_on_planes);
    append_list (caps, size, NULL, &formats.on_planes);
    append_with_features (caps, size, &formats.linear, dmabuf);
    append_drm_list (caps, size, &formats.drm_linear);
  }
  /* Reading tiles costs more than scaling. */
  for (guint i = 0; i < gst_caps_get_size (sizes); i++) {
    append_with_features (
        caps, gst_caps_get_structure (sizes, i), &formats.tiled, dmabuf);
  }
  if (!output)
    append_any_drm_format (caps, gst_caps_get_structure (sizes, 0));
  return with_alternate_fields (caps);
}

static const GValue *
get_formats (const GstCaps *caps, guint index)
{
  const GstStructure *structure = gst_caps_get_structure (caps, index);

  return gst_structure_get_value (structure, "drm-format")
      ?: gst_structure_get_value (structure, "format");
}

static gboolean
starts_with (const GValue *formats, const GValue *format)
{
  if (GST_VALUE_HOLDS_LIST (formats))
    formats = gst_value_list_get_value (formats, 0);
  return gst_value_compare (formats, format) == GST_VALUE_EQUAL;
}

static gboolean
is_tiled_list (const GValue *formats)
{
  return GST_VALUE_HOLDS_LIST (formats) &&
      GST_VIDEO_FORMAT_INFO_IS_TILED (
          gst_video_format_get_info (gst_video_format_from_string (
              g_value_get_string (gst_value_list_get_value (formats, 0)))));
}

static gboolean
has_one_format_each (const GstCaps *caps)
{
  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    if (!gst_structure_get_string (gst_caps_get_structure (caps, i), "format"))
      return FALSE;
  }
  return TRUE;
}

/* A stateless decoder asks with a structure for each format that it can make,
 * its own favourite first, and takes the first that comes back. An intersection
 * would leave those that one list has matched in that order, so they are
 * sorted. A capsfilter on the way undoes any order, so tiles are left out if
 * they can be.
 */
GstCaps *
gst_lvds_caps_filter (const GstCaps *caps, GstCaps *filter)
{
  GstCaps *result = gst_caps_new_empty ();
  gboolean is_choice = has_one_format_each (filter), has_cheap = FALSE;

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GValue *list = get_formats (caps, i);
    g_autoptr (GstCaps) ours = gst_caps_copy_nth (caps, i);
    g_autoptr (GstCaps) both =
        gst_caps_intersect_full (ours, filter, GST_CAPS_INTERSECT_FIRST);

    if (!is_tiled_list (list))
      has_cheap |= !gst_caps_is_empty (both);
    else if (is_choice && has_cheap)
      continue;
    if (!GST_VALUE_HOLDS_LIST (list) || gst_caps_get_size (both) < 2) {
      result = gst_caps_merge (result, g_steal_pointer (&both));
      continue;
    }
    for (guint rank = 0; rank < gst_value_list_get_size (list); rank++) {
      for (guint j = 0; j < gst_caps_get_size (both); j++) {
        if (starts_with (
                get_formats (both, j), gst_value_list_get_value (list, rank)))
          result = gst_caps_merge (result, gst_caps_copy_nth (both, j));
      }
    }
  }
  return result;
}
