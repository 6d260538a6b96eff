/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What we use of GLib 2.74, GStreamer 1.22 and libdrm 2.4.114, for older ones.
 *
 * No source includes this: where a library is older, meson.build puts it in
 * front of every file. A library's part is compiled for the targets that depend
 * on it. Each stand-in takes its name through a macro, so it does not matter in
 * which release the real one came. */
#pragma once

#if __has_include(<glibconfig.h>)
#include <glib.h>

#if !GLIB_CHECK_VERSION(2, 68, 0)
#define g_memdup2 lvds_compat_memdup
static inline gpointer
g_memdup2 (gconstpointer data, gsize size)
{
  return data && size ? memcpy (g_malloc (size), data, size) : NULL;
}

#define g_string_replace lvds_compat_string_replace
static inline guint
g_string_replace (
    GString *string, const gchar *find, const gchar *replace, guint limit)
{
  g_auto (GStrv) parts = g_strsplit (string->str, find, limit ? limit + 1 : 0);
  g_autofree gchar *joined = g_strjoinv (replace, parts);

  g_string_assign (string, joined);
  return MAX (g_strv_length (parts), 1) - 1;
}

typedef GPtrArray GStrvBuilder;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GStrvBuilder, g_ptr_array_unref)
#define g_strv_builder_new() g_ptr_array_new_with_free_func (g_free)
#define g_strv_builder_unref g_ptr_array_unref
#define g_strv_builder_add(builder, text) \
  g_ptr_array_add (builder, g_strdup (text))

#define g_strv_builder_end lvds_compat_strv_builder_end
static inline GStrv
g_strv_builder_end (GStrvBuilder *builder)
{
  g_ptr_array_add (builder, NULL);
  return (GStrv) g_ptr_array_steal (builder, NULL);
}
#endif

#if !GLIB_CHECK_VERSION(2, 70, 0)
#define g_test_fail_printf(...) (g_test_message (__VA_ARGS__), g_test_fail ())
#endif
#endif /* GLib */

#if __has_include(<gst/video/video.h>)
#include <gst/video/video.h>

#if !GST_CHECK_VERSION(1, 20, 0)
#define GST_ELEMENT_REGISTER_DECLARE(id) \
  gboolean lvds_compat_register_##id (GstPlugin *plugin)
#define GST_ELEMENT_REGISTER_DEFINE(id, name, rank, type) \
  GST_ELEMENT_REGISTER_DECLARE (id) \
  { \
    return gst_element_register (plugin, name, rank, type); \
  }
#define GST_ELEMENT_REGISTER(id, plugin) lvds_compat_register_##id (plugin)

#define GST_DEVICE_PROVIDER_REGISTER_DECLARE GST_ELEMENT_REGISTER_DECLARE
#define GST_DEVICE_PROVIDER_REGISTER_DEFINE(id, name, rank, type) \
  GST_ELEMENT_REGISTER_DECLARE (id) \
  { \
    return gst_device_provider_register (plugin, name, rank, type); \
  }
#define GST_DEVICE_PROVIDER_REGISTER GST_ELEMENT_REGISTER

#define gst_buffer_new_memdup lvds_compat_buffer_new_memdup
static inline GstBuffer *
gst_buffer_new_memdup (gconstpointer data, gsize size)
{
  return size ? gst_buffer_new_wrapped (g_memdup2 (data, size), size)
              : gst_buffer_new ();
}

/* They only read the info, but do not say so. */
#define gst_video_frame_map(frame, info, buffer, flags) \
  gst_video_frame_map (frame, (GstVideoInfo *) (info), buffer, flags)
#define gst_video_info_to_caps(info) \
  gst_video_info_to_caps ((GstVideoInfo *) (info))

#define gst_video_orientation_from_tag lvds_compat_orientation_from_tag
static inline gboolean
gst_video_orientation_from_tag (
    GstTagList *tags, GstVideoOrientationMethod *method)
{
  static const gchar *const names[] = {
    [GST_VIDEO_ORIENTATION_IDENTITY] = "rotate-0",
    [GST_VIDEO_ORIENTATION_90R] = "rotate-90",
    [GST_VIDEO_ORIENTATION_180] = "rotate-180",
    [GST_VIDEO_ORIENTATION_90L] = "rotate-270",
    [GST_VIDEO_ORIENTATION_HORIZ] = "flip-rotate-0",
    [GST_VIDEO_ORIENTATION_UR_LL] = "flip-rotate-90",
    [GST_VIDEO_ORIENTATION_VERT] = "flip-rotate-180",
    [GST_VIDEO_ORIENTATION_UL_LR] = "flip-rotate-270",
  };
  g_autofree gchar *name = NULL;

  gst_tag_list_get_string (tags, GST_TAG_IMAGE_ORIENTATION, &name);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    if (g_strcmp0 (name, names[i]) == 0) {
      *method = i;
      return TRUE;
    }
  }
  return FALSE;
}
#endif

#if !GST_CHECK_VERSION(1, 22, 0)
/* Until then every plane had the same tiles, of one byte a sample. */
#define GST_VIDEO_FORMAT_INFO_TILE_STRIDE(format, plane) \
  (1u << GST_VIDEO_FORMAT_INFO_TILE_WS (format))

#define gst_video_format_info_extrapolate_stride lvds_compat_extrapolate_stride
static inline gint
gst_video_format_info_extrapolate_stride (
    const GstVideoFormatInfo *format, gint plane, gint stride)
{
  gint components[GST_VIDEO_MAX_COMPONENTS], sum = 0;

  if (plane == 0)
    return stride;
  gst_video_format_info_component (format, plane, components);
  for (guint i = 0; i < GST_VIDEO_MAX_COMPONENTS && components[i] >= 0; i++)
    sum += GST_VIDEO_FORMAT_INFO_SCALE_WIDTH (format, components[i], stride);
  return sum;
}
#endif
#endif /* GStreamer */

#if defined(LVDS_OLD_LIBDRM) && __has_include(<drm_fourcc.h>)
#include <errno.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define drmCloseBufferHandle lvds_compat_close_handle
static inline int
drmCloseBufferHandle (int fd, uint32_t handle)
{
  return drmIoctl (fd, DRM_IOCTL_GEM_CLOSE, &(struct drm_gem_close){ handle });
}

#define drmModeCreateDumbBuffer lvds_compat_create_dumb
static inline int
drmModeCreateDumbBuffer (int fd, uint32_t width, uint32_t height, uint32_t bpp,
    uint32_t flags, uint32_t *handle, uint32_t *pitch, uint64_t *size)
{
  struct drm_mode_create_dumb dumb = { height, width, bpp, flags };
  int failed = drmIoctl (fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);

  *handle = dumb.handle;
  *pitch = dumb.pitch;
  *size = dumb.size;
  return failed ? -errno : 0;
}

#define drmModeMapDumbBuffer lvds_compat_map_dumb
static inline int
drmModeMapDumbBuffer (int fd, uint32_t handle, uint64_t *offset)
{
  struct drm_mode_map_dumb map = { handle };
  int failed = drmIoctl (fd, DRM_IOCTL_MODE_MAP_DUMB, &map);

  *offset = map.offset;
  return failed ? -errno : 0;
}

#define drmModeGetConnectorTypeName lvds_compat_connector_type_name
static inline const char *
drmModeGetConnectorTypeName (uint32_t type)
{
  /* As in sysfs, by DRM_MODE_CONNECTOR_ number. */
  static const char *const names[] = { "Unknown", "VGA", "DVI-I", "DVI-D",
    "DVI-A", "Composite", "SVIDEO", "LVDS", "Component", "DIN", "DP", "HDMI-A",
    "HDMI-B", "TV", "eDP", "Virtual", "DSI", "DPI", "Writeback", "SPI", "USB" };

  return type < sizeof names / sizeof *names ? names[type] : NULL;
}

#define drmModeConnectorGetPossibleCrtcs lvds_compat_possible_crtcs
static inline uint32_t
drmModeConnectorGetPossibleCrtcs (int fd, const drmModeConnector *connector)
{
  uint32_t crtcs = 0;

  for (int i = 0; i < connector->count_encoders; i++) {
    drmModeEncoder *encoder = drmModeGetEncoder (fd, connector->encoders[i]);

    crtcs |= encoder ? encoder->possible_crtcs : 0;
    drmModeFreeEncoder (encoder);
  }
  return crtcs;
}

#define drmModeFormatModifierIterator LvdsCompatFormatIterator
typedef struct
{
  uint32_t next; /* counts through every format with every modifier */
  uint32_t fmt;
  uint64_t mod;
} drmModeFormatModifierIterator;

#define drmModeFormatModifierBlobIterNext lvds_compat_next_format
static inline int
drmModeFormatModifierBlobIterNext (
    const drmModePropertyBlobRes *blob, drmModeFormatModifierIterator *iterator)
{
  const char *bytes = blob->data;
  const struct drm_format_modifier_blob *header = blob->data;
  const uint32_t *formats = (const void *) (bytes + header->formats_offset);
  const struct drm_format_modifier *modifiers =
      (const void *) (bytes + header->modifiers_offset);

  while (iterator->next < header->count_formats * header->count_modifiers) {
    uint32_t format = iterator->next / header->count_modifiers;
    const struct drm_format_modifier *modifier =
        &modifiers[iterator->next++ % header->count_modifiers];
    uint32_t bit = format - modifier->offset;

    if (bit < 64 && (modifier->formats >> bit & 1)) {
      iterator->fmt = formats[format];
      iterator->mod = modifier->modifier;
      return 1;
    }
  }
  return 0;
}
#endif /* libdrm */
