/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns DMA_DRM caps and frames into ordinary ones, where that is possible. */
#include "ext/lvdsformat.h"

#include "gst/pack/lvdstonemap.h"

const GValue *
lvds_format_get_readable (void)
{
  static GValue list;
  static gsize ready;

  if (g_once_init_enter (&ready)) {
    gst_value_deserialize (
        g_value_init (&list, GST_TYPE_LIST), LVDS_PICTURE_FORMATS);
    g_once_init_leave (&ready, TRUE);
  }
  return &list;
}

gboolean
lvds_format_is_readable (GstVideoFormat format)
{
  const GValue *list = lvds_format_get_readable ();

  for (guint i = 0; i < gst_value_list_get_size (list); i++) {
    if (gst_video_format_from_string (
            g_value_get_string (gst_value_list_get_value (list, i))) == format)
      return TRUE;
  }
  return FALSE;
}

#if GST_CHECK_VERSION(1, 24, 0)
/* A format with the same kind of colours. DRM's codes for RGB have an R or a B
 * among their first two letters, as in XR30 and AB4H; those for YUV do not. */
static const gchar *
get_stand_in (guint32 fourcc)
{
  const gchar letters[] = { (gchar) fourcc, (gchar) (fourcc >> 8), 0 };

  return strpbrk (letters, "RB") ? "BGRx" : "NV12";
}

static gboolean
from_dma_drm_caps (LvdsFormat *format, const GstCaps *caps)
{
  g_autoptr (GstCaps) plain = NULL;
  GstVideoInfoDmaDrm drm;

  if (!gst_video_info_dma_drm_from_caps (&drm, caps))
    return FALSE;
  format->dma = (LvdsDmaFormat){ drm.drm_fourcc, drm.drm_modifier };
  format->info = drm.vinfo;
  format->is_opaque =
      !lvds_format_is_readable (GST_VIDEO_INFO_FORMAT (&drm.vinfo));
  if (!format->is_opaque)
    return TRUE;

  plain = gst_caps_copy (caps);
  gst_caps_set_simple (
      plain, "format", G_TYPE_STRING, get_stand_in (drm.drm_fourcc), NULL);
  return gst_video_info_from_caps (&format->info, plain);
}
#endif

gboolean
lvds_format_from_caps (LvdsFormat *format, const GstCaps *caps)
{
  *format = (LvdsFormat){ .peak = lvds_caps_get_peak (caps) };
#if GST_CHECK_VERSION(1, 24, 0)
  if (gst_video_is_dma_drm_caps (caps))
    return from_dma_drm_caps (format, caps);
#endif
  return gst_video_info_from_caps (&format->info, caps);
}

GstBuffer *
lvds_format_ref_frame (
    const LvdsFormat *format, GstBuffer *buffer, LvdsDmaFormat *opaque)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  GstVideoFormat wanted = GST_VIDEO_INFO_FORMAT (&format->info);
  /* Some producers put DMA_DRM in the meta too. Its strides are then in bytes,
   * where those of GStreamer's tiled formats count tiles. */
  gboolean differs = format->dma.fourcc && meta && meta->format != wanted;
  GstBuffer *view;

  *opaque = (LvdsDmaFormat){ 0 };
  if (format->is_opaque || (differs && format->dma.modifier))
    *opaque = format->dma;
  if (opaque->fourcc || !differs)
    return gst_buffer_ref (buffer);

  view = gst_buffer_copy (buffer);
  gst_buffer_add_parent_buffer_meta (view, buffer);
  gst_buffer_get_video_meta (view)->format = wanted;
  return view;
}
