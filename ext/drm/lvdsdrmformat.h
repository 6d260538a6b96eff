/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GStreamer's descriptions of a frame in the kernel's terms. */
#pragma once

#include <drm_fourcc.h>

#include "gst/pack/lvdspacker.h"

G_BEGIN_DECLS

/* How a frame lies in memory. It has no padding, so memcmp () compares it. */
typedef struct
{
  guint64 modifier;
  guint32 fourcc;
  guint32 width;
  guint32 height;
  guint32 n_planes;
  guint32 pitches[GST_VIDEO_MAX_PLANES];
  guint32 offsets[GST_VIDEO_MAX_PLANES];
} LvdsDrmFbInfo;

/* meta, if not NULL, overrides info. FALSE for a format that KMS lacks. Alpha
 * becomes padding, as there is nothing behind the video to blend it with. */
gboolean lvds_drm_fb_info_init (
    LvdsDrmFbInfo *fb_info, const GstVideoInfo *info, const GstVideoMeta *meta);

/* For a frame that only KMS has a name for. FALSE if meta, which must give the
 * layout, is NULL or makes no sense. */
gboolean lvds_drm_fb_info_init_opaque (
    LvdsDrmFbInfo *fb_info, LvdsDmaFormat format, const GstVideoMeta *meta);

/* The first of GStreamer's formats that is shown as this one, or UNKNOWN. */
GstVideoFormat lvds_drm_video_format (LvdsDmaFormat format);

/* Whether a controller that is set up for one can scan out the other. */
gboolean lvds_drm_fb_info_is_alike (
    const LvdsDrmFbInfo *a, const LvdsDrmFbInfo *b);

/* The formats that the packer draws, the best first; then 0. */
guint32 lvds_drm_drawn_fourcc (guint index);
/* NULL for a format that the packer does not draw. */
const LvdsPixelFormat *lvds_drm_pixel_format (guint32 fourcc);
gboolean lvds_drm_fourcc_has_alpha (guint32 fourcc);
/* The format that drmModeAddFB () means by these, or 0. */
guint32 lvds_drm_legacy_fourcc (guint bpp, guint depth);

/* A value of the plane property "rotation". */
guint32 lvds_drm_rotation (GstVideoOrientationMethod orientation);

/* A value of the plane property COLOR_ENCODING; NULL where KMS has none. */
const gchar *lvds_drm_color_encoding (GstVideoColorMatrix matrix);

G_END_DECLS
