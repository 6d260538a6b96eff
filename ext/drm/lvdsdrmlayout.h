/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GStreamer's descriptions of a frame in the kernel's terms. */
#pragma once

#include <drm_fourcc.h>
#include <gst/video/video.h>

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
} LvdsDrmLayout;

/* meta, if not NULL, overrides info. FALSE for a format that KMS lacks. Alpha
 * becomes padding, as there is nothing behind the video to blend it with. */
gboolean lvds_drm_layout_init (
    LvdsDrmLayout *layout, const GstVideoInfo *info, const GstVideoMeta *meta);

/* A value of the plane property "rotation". */
guint32 lvds_drm_rotation (GstVideoOrientationMethod orientation);

/* Values of COLOR_ENCODING and COLOR_RANGE; NULL for RGB. FALSE for colours
 * that KMS cannot describe. */
gboolean lvds_drm_colour_names (
    const GstVideoInfo *info, const gchar **encoding, const gchar **range);

G_END_DECLS
