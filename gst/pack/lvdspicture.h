/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A video frame and where it goes on the panel. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

#if GST_CHECK_VERSION(1, 20, 0)
#define LVDS_FORMATS_1_20 \
  "RGBA64_LE, RGBA64_BE, BGRA64_LE, ARGB64_LE, ABGR64_LE, "
#else
#define LVDS_FORMATS_1_20 ""
#endif

#if GST_CHECK_VERSION(1, 22, 0)
#define LVDS_FORMATS_1_22 ", NV12_16L32S, NV12_8L128, NV12_10BE_8L128"
#else
#define LVDS_FORMATS_1_22 ""
#endif

#if GST_CHECK_VERSION(1, 24, 0)
#define LVDS_FORMATS_1_24 ", NV12_10LE40_4L4, MT2110T, MT2110R"
#else
#define LVDS_FORMATS_1_24 ""
#endif

/* Every format that the packer takes, the cheapest first. */
#define LVDS_PICTURE_FORMATS \
  "{ BGRx, BGRA, RGBx, RGBA, xRGB, ARGB, xBGR, ABGR, NV12, I420, YV12, " \
  "NV21, RGB, BGR, YUY2, UYVY, YVYU, NV16, Y42B, NV24, Y444, GBR, " \
  "P010_10LE, I420_10LE, I422_10LE, Y444_10LE, GBR_10LE, NV12_10LE32, " \
  "NV12_10LE40, v210, Y210, Y410, I420_12LE, P012_LE, BGR10A2_LE, " \
  "RGB10A2_LE, ARGB64, AYUV, A420, Y41B, RGB16, " \
  "BGR16, RGB15, BGR15, RGB8P, GRAY8, GRAY16_LE, GRAY16_BE, " \
  "I422_12LE, Y444_12LE, GBR_12LE, Y444_16LE, P016_LE, Y212_LE, Y412_LE, " \
  "A420_10LE, A422_10LE, A444_10LE, GBRA, GBRA_10LE, GBRA_12LE, NV61, " \
  "VUYA, AYUV64, YUV9, YVU9, v308, r210, " LVDS_FORMATS_1_20 \
  "NV12_64Z32, NV12_32L32, NV12_4L4" LVDS_FORMATS_1_22 LVDS_FORMATS_1_24 " }"

/* A layout of pixels in the terms of drm_fourcc.h. */
typedef struct
{
  guint32 fourcc;
  guint64 modifier; /* 0 is linear */
} LvdsDmaFormat;

/* Borrows its buffer and its overlays. */
typedef struct
{
  /* With its GstVideoMeta, if any, which may describe a frame larger than info
   * does when there is a crop. NULL is a black panel. */
  GstBuffer *buffer;
  GstVideoInfo info;
  /* The part of the frame that is shown; never empty, and inside the frame. */
  GstVideoRectangle crop;
  /* Applied after the crop. Never AUTO or CUSTOM. */
  GstVideoOrientationMethod orientation;
  /* Where that part goes; never empty, and inside the panel. The rest of the
   * panel is black. */
  GstVideoRectangle dest;
  /* Or NULL. In the frame's coordinates, so they follow crop and orientation,
   * but blended at the panel's resolution. */
  GstVideoOverlayComposition *overlays;
  /* Zero, unless only a display controller can read the buffer. info then gives
   * no more than the size and the colours. */
  LvdsDmaFormat opaque;

  /* Show the colour under transparent pixels, rather than blend over black. */
  gboolean ignore_alpha;
  /* Convert PQ and HLG for an ordinary panel. */
  gboolean tone_map;
  guint peak; /* the stream's brightest, in cd/m2; 0 if it does not say */
} LvdsPicture;

static inline gboolean
lvds_picture_has_alpha (const LvdsPicture *picture)
{
  return GST_VIDEO_INFO_HAS_ALPHA (&picture->info) && !picture->ignore_alpha;
}

static inline gboolean
lvds_picture_needs_tone_map (const LvdsPicture *picture)
{
  GstVideoTransferFunction transfer = picture->info.colorimetry.transfer;

  return picture->tone_map &&
      (transfer == GST_VIDEO_TRANSFER_SMPTE2084 ||
          transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67);
}

/* Whether the buffer holds every other line of the frame that info and crop
 * describe. */
static inline gboolean
lvds_picture_is_field (const LvdsPicture *picture)
{
  return picture->info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
}

/* Over fps_d, the buffers in a second. Caps count frames, even of two fields.
 */
static inline gint
lvds_buffer_rate_n (const GstVideoInfo *info)
{
  return info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE
      ? 2 * MIN (info->fps_n, G_MAXINT / 2)
      : info->fps_n;
}

G_END_DECLS
