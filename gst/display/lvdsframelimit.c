/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Refuses frames that are too large, before anybody allocates one. */
#include "gst/display/lvdsframelimit.h"

#include "gst/panel/lvdspanel.h"

/* Enough for a 200-megapixel photo, and two still fit in a gigabyte. */
#define MAX_FRAME_MIB 384

gboolean
lvds_frame_limit_check (const GstVideoInfo *info, GError **error)
{
  if (info->size <= (gsize) MAX_FRAME_MIB << 20)
    return TRUE;
  g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
      "A frame of %dx%d in %s takes %" G_GSIZE_FORMAT " MiB, and the limit is "
      "%d MiB. Scale it down before the sink.",
      info->width, info->height, GST_VIDEO_INFO_NAME (info), info->size >> 20,
      MAX_FRAME_MIB);
  return FALSE;
}

G_DECLARE_FINAL_TYPE (
    LvdsEmptyPool, lvds_empty_pool, LVDS, EMPTY_POOL, GstVideoBufferPool)

struct _LvdsEmptyPool
{
  GstVideoBufferPool parent;
};

G_DEFINE_TYPE (LvdsEmptyPool, lvds_empty_pool, GST_TYPE_VIDEO_BUFFER_POOL)

static GstFlowReturn
lvds_empty_pool_alloc_buffer (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  return GST_FLOW_ERROR;
}

static void
lvds_empty_pool_init (LvdsEmptyPool *self)
{
}

static void
lvds_empty_pool_class_init (LvdsEmptyPoolClass *klass)
{
  GST_BUFFER_POOL_CLASS (klass)->alloc_buffer = lvds_empty_pool_alloc_buffer;
}

GstBufferPool *
lvds_frame_limit_pool_new (void)
{
  return gst_object_ref_sink (g_object_new (lvds_empty_pool_get_type (), NULL));
}
