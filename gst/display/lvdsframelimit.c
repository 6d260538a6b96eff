/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Refuses frames that are too large, before anybody allocates one. */
#include "gst/display/lvdsframelimit.h"

#include "gst/panel/lvdspanel.h"

/* Enough for a 200-megapixel photo. */
#define MAX_FRAME_MIB 320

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
    LvdsLimitedPool, lvds_limited_pool, LVDS, LIMITED_POOL, GstVideoBufferPool)

struct _LvdsLimitedPool
{
  GstVideoBufferPool parent;
};

G_DEFINE_TYPE (LvdsLimitedPool, lvds_limited_pool, GST_TYPE_VIDEO_BUFFER_POOL)

static GstFlowReturn
lvds_limited_pool_alloc_buffer (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  g_autoptr (GstStructure) config = gst_buffer_pool_get_config (pool);
  gpointer trial = NULL;
  GstVideoInfo info;
  GstCaps *caps = NULL;
  guint size = 0;

  gst_buffer_pool_config_get_params (config, &caps, &size, NULL, NULL);
  if (caps && gst_video_info_from_caps (&info, caps) &&
      lvds_frame_limit_check (&info, NULL))
    trial = g_try_malloc (size);
  if (!trial) {
    GST_ERROR_OBJECT (pool, "there is no room for a frame of %u bytes", size);
    return GST_FLOW_ERROR;
  }
  g_free (trial);
  return GST_BUFFER_POOL_CLASS (lvds_limited_pool_parent_class)
      ->alloc_buffer (pool, buffer, params);
}

static void
lvds_limited_pool_init (LvdsLimitedPool *self)
{
}

static void
lvds_limited_pool_class_init (LvdsLimitedPoolClass *klass)
{
  GST_BUFFER_POOL_CLASS (klass)->alloc_buffer = lvds_limited_pool_alloc_buffer;
}

GstBufferPool *
lvds_frame_limit_pool_new (void)
{
  return gst_object_ref_sink (
      g_object_new (lvds_limited_pool_get_type (), NULL));
}
