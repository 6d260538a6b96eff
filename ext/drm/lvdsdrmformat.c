/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Translates formats, strides, orientations and colorimetry. */
#include "ext/drm/lvdsdrmformat.h"

#include <xf86drmMode.h>

/* GStreamer names bytes in memory order; DRM names a little-endian word from
 * its top. */
static const struct
{
  GstVideoFormat format;
  guint32 fourcc;
  guint64 modifier; /* 0 is linear */
} formats[] = {
  { GST_VIDEO_FORMAT_BGRx, DRM_FORMAT_XRGB8888 },
  { GST_VIDEO_FORMAT_BGRA, DRM_FORMAT_XRGB8888 },
  { GST_VIDEO_FORMAT_RGBx, DRM_FORMAT_XBGR8888 },
  { GST_VIDEO_FORMAT_RGBA, DRM_FORMAT_XBGR8888 },
  { GST_VIDEO_FORMAT_xRGB, DRM_FORMAT_BGRX8888 },
  { GST_VIDEO_FORMAT_ARGB, DRM_FORMAT_BGRX8888 },
  { GST_VIDEO_FORMAT_xBGR, DRM_FORMAT_RGBX8888 },
  { GST_VIDEO_FORMAT_ABGR, DRM_FORMAT_RGBX8888 },
  { GST_VIDEO_FORMAT_BGR, DRM_FORMAT_RGB888 },
  { GST_VIDEO_FORMAT_RGB, DRM_FORMAT_BGR888 },
  { GST_VIDEO_FORMAT_BGR10A2_LE, DRM_FORMAT_XRGB2101010 },
  { GST_VIDEO_FORMAT_RGB10A2_LE, DRM_FORMAT_XBGR2101010 },
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
  { GST_VIDEO_FORMAT_RGB16, DRM_FORMAT_RGB565 },
  { GST_VIDEO_FORMAT_BGR16, DRM_FORMAT_BGR565 },
  { GST_VIDEO_FORMAT_RGB15, DRM_FORMAT_XRGB1555 },
  { GST_VIDEO_FORMAT_BGR15, DRM_FORMAT_XBGR1555 },
#endif
  { GST_VIDEO_FORMAT_YUY2, DRM_FORMAT_YUYV },
  { GST_VIDEO_FORMAT_UYVY, DRM_FORMAT_UYVY },
  { GST_VIDEO_FORMAT_YVYU, DRM_FORMAT_YVYU },
  { GST_VIDEO_FORMAT_NV12, DRM_FORMAT_NV12 },
  { GST_VIDEO_FORMAT_NV21, DRM_FORMAT_NV21 },
  { GST_VIDEO_FORMAT_NV16, DRM_FORMAT_NV16 },
  { GST_VIDEO_FORMAT_NV24, DRM_FORMAT_NV24 },
  { GST_VIDEO_FORMAT_I420, DRM_FORMAT_YUV420 },
  { GST_VIDEO_FORMAT_YV12, DRM_FORMAT_YVU420 },
  { GST_VIDEO_FORMAT_Y42B, DRM_FORMAT_YUV422 },
  { GST_VIDEO_FORMAT_Y444, DRM_FORMAT_YUV444 },
  { GST_VIDEO_FORMAT_P010_10LE, DRM_FORMAT_P010 },
  { GST_VIDEO_FORMAT_P012_LE, DRM_FORMAT_P012 },
  { GST_VIDEO_FORMAT_NV12_10LE40, DRM_FORMAT_NV15 },
  { GST_VIDEO_FORMAT_NV12_64Z32, DRM_FORMAT_NV12,
      DRM_FORMAT_MOD_SAMSUNG_64_32_TILE },
  { GST_VIDEO_FORMAT_NV12_32L32, DRM_FORMAT_NV12,
      DRM_FORMAT_MOD_ALLWINNER_TILED },
  { GST_VIDEO_FORMAT_NV12_4L4, DRM_FORMAT_NV12, DRM_FORMAT_MOD_VIVANTE_TILED },
};

static gboolean
set_layout (LvdsDrmFbInfo *fb_info, const GstVideoFormatInfo *format,
    const gint *strides, const gsize *offsets)
{
  for (guint i = 0; i < fb_info->n_planes; i++) {
    if (strides[i] <= 0 || offsets[i] > G_MAXINT32)
      return FALSE;
    /* A tiled format's stride counts tiles across and down. */
    fb_info->pitches[i] = GST_VIDEO_FORMAT_INFO_IS_TILED (format)
        ? GST_VIDEO_TILE_X_TILES (strides[i]) *
            GST_VIDEO_FORMAT_INFO_TILE_STRIDE (format, i)
        : (guint) strides[i];
    fb_info->offsets[i] = offsets[i];
  }
  return TRUE;
}

gboolean
lvds_drm_fb_info_init (
    LvdsDrmFbInfo *fb_info, const GstVideoInfo *info, const GstVideoMeta *meta)
{
  const GstVideoFormatInfo *format = info->finfo;

  *fb_info = (LvdsDrmFbInfo){
    .width = meta ? meta->width : (guint) info->width,
    .height = meta ? meta->height : (guint) info->height,
    .n_planes = format->n_planes,
  };
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (formats[i].format == format->format) {
      fb_info->fourcc = formats[i].fourcc;
      fb_info->modifier = formats[i].modifier;
    }
  }
  if (!fb_info->fourcc || (meta && meta->format != format->format))
    return FALSE;
  return set_layout (fb_info, format, meta ? meta->stride : info->stride,
      meta ? meta->offset : info->offset);
}

gboolean
lvds_drm_fb_info_init_opaque (
    LvdsDrmFbInfo *fb_info, LvdsDmaFormat format, const GstVideoMeta *meta)
{
  if (!meta || meta->n_planes == 0 || meta->n_planes > GST_VIDEO_MAX_PLANES)
    return FALSE;
  *fb_info = (LvdsDrmFbInfo){ format.modifier, format.fourcc, meta->width,
    meta->height, meta->n_planes };
  return set_layout (fb_info, gst_video_format_get_info (meta->format),
      meta->stride, meta->offset);
}

GstVideoFormat
lvds_drm_video_format (LvdsDmaFormat format)
{
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (formats[i].fourcc == format.fourcc &&
        formats[i].modifier == format.modifier)
      return formats[i].format;
  }
  return GST_VIDEO_FORMAT_UNKNOWN;
}

gboolean
lvds_drm_fb_info_is_alike (const LvdsDrmFbInfo *a, const LvdsDrmFbInfo *b)
{
  return a->fourcc == b->fourcc && a->modifier == b->modifier &&
      a->pitches[0] == b->pitches[0];
}

static const struct
{
  guint32 fourcc;
  LvdsPixelFormat pixel;
} drawn_formats[] = {
  { DRM_FORMAT_XRGB8888, { 4, { 16, 8, 0 }, { 8, 8, 8 } } },
  { DRM_FORMAT_ARGB8888, { 4, { 16, 8, 0 }, { 8, 8, 8 } } },
  { DRM_FORMAT_XBGR8888, { 4, { 0, 8, 16 }, { 8, 8, 8 } } },
  { DRM_FORMAT_ABGR8888, { 4, { 0, 8, 16 }, { 8, 8, 8 } } },
  { DRM_FORMAT_RGBX8888, { 4, { 24, 16, 8 }, { 8, 8, 8 } } },
  { DRM_FORMAT_BGRX8888, { 4, { 8, 16, 24 }, { 8, 8, 8 } } },
  { DRM_FORMAT_RGB888, { 3, { 16, 8, 0 }, { 8, 8, 8 } } },
  { DRM_FORMAT_BGR888, { 3, { 0, 8, 16 }, { 8, 8, 8 } } },
  { DRM_FORMAT_RGB565, { 2, { 11, 5, 0 }, { 5, 6, 5 } } },
  { DRM_FORMAT_BGR565, { 2, { 0, 5, 11 }, { 5, 6, 5 } } },
  { DRM_FORMAT_XRGB1555, { 2, { 10, 5, 0 }, { 5, 5, 5 } } },
};

guint32
lvds_drm_drawn_fourcc (guint index)
{
  return index < G_N_ELEMENTS (drawn_formats) ? drawn_formats[index].fourcc : 0;
}

const LvdsPixelFormat *
lvds_drm_pixel_format (guint32 fourcc)
{
  for (guint i = 0; i < G_N_ELEMENTS (drawn_formats); i++) {
    if (drawn_formats[i].fourcc == fourcc)
      return &drawn_formats[i].pixel;
  }
  return NULL;
}

/* The codes of RGB formats with alpha start with AR, AB, RA or BA. */
gboolean
lvds_drm_fourcc_has_alpha (guint32 fourcc)
{
  return (fourcc & 0xff) == 'A' || (fourcc >> 8 & 0xff) == 'A';
}

guint32
lvds_drm_legacy_fourcc (guint bpp, guint depth)
{
  switch (depth) {
    case 15:
      return DRM_FORMAT_XRGB1555;
    case 16:
      return DRM_FORMAT_RGB565;
    case 24:
      return bpp == 24 ? DRM_FORMAT_RGB888 : DRM_FORMAT_XRGB8888;
    case 32:
      return DRM_FORMAT_ARGB8888;
    default:
      return 0;
  }
}

/* KMS reflects first, and then turns anticlockwise. */
guint32
lvds_drm_rotation (GstVideoOrientationMethod orientation)
{
  switch (orientation) {
    case GST_VIDEO_ORIENTATION_90R:
      return DRM_MODE_ROTATE_270;
    case GST_VIDEO_ORIENTATION_180:
      return DRM_MODE_ROTATE_180;
    case GST_VIDEO_ORIENTATION_90L:
      return DRM_MODE_ROTATE_90;
    case GST_VIDEO_ORIENTATION_HORIZ:
      return DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_X;
    case GST_VIDEO_ORIENTATION_VERT:
      return DRM_MODE_ROTATE_0 | DRM_MODE_REFLECT_Y;
    case GST_VIDEO_ORIENTATION_UL_LR:
      return DRM_MODE_ROTATE_90 | DRM_MODE_REFLECT_X;
    case GST_VIDEO_ORIENTATION_UR_LL:
      return DRM_MODE_ROTATE_270 | DRM_MODE_REFLECT_X;
    default:
      return DRM_MODE_ROTATE_0;
  }
}

const gchar *
lvds_drm_color_encoding (GstVideoColorMatrix matrix)
{
  switch (matrix) {
    case GST_VIDEO_COLOR_MATRIX_BT601:
      return "ITU-R BT.601 YCbCr";
    case GST_VIDEO_COLOR_MATRIX_BT709:
      return "ITU-R BT.709 YCbCr";
    case GST_VIDEO_COLOR_MATRIX_BT2020:
      return "ITU-R BT.2020 YCbCr";
    default:
      return NULL;
  }
}
