/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What lvdssink offers upstream: caps, metas and a buffer pool. */
#include "gst/lvds/gstlvdssink.h"

#include <gst/allocators/gstdmabuf.h>

#define GST_CAT_DEFAULT gst_lvds_sink_debug

/* A cache line, and the widest vector that the packer loads. */
#define BUFFER_ALIGNMENT 64
/* One buffer is the last sample while upstream fills another. */
#define MIN_BUFFERS 2

#define OVERLAY_FEATURE GST_CAPS_FEATURE_META_GST_VIDEO_OVERLAY_COMPOSITION

/* Appends size plain, with overlays, and as dma-bufs. */
static void
append_with_features (GstCaps *caps, const GstStructure *size, gboolean dmabuf)
{
  gst_caps_append_structure (caps, gst_structure_copy (size));
  gst_caps_append_structure_full (caps, gst_structure_copy (size),
      gst_caps_features_new (
          GST_CAPS_FEATURE_MEMORY_SYSTEM_MEMORY, OVERLAY_FEATURE, NULL));
  if (dmabuf) {
    gst_caps_append_structure_full (caps, gst_structure_copy (size),
        gst_caps_features_new (GST_CAPS_FEATURE_MEMORY_DMABUF, NULL));
  }
}

/* Each size comes first in BGRx alone, as a queue or a capsfilter loses the
 * order of a list of formats. */
static GstCaps *
in_order_of_preference (const GstCaps *sizes, gboolean dmabuf)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (sizes); i++) {
    const GstStructure *size = gst_caps_get_structure (sizes, i);
    GstStructure *cheapest = gst_structure_copy (size);

    gst_structure_set (cheapest, "format", G_TYPE_STRING, "BGRx", NULL);
    gst_caps_append_structure (caps, cheapest);
    append_with_features (caps, size, dmabuf);
  }
  return caps;
}

static GstCaps *
any_size (void)
{
  static GstStaticCaps caps =
      GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE (LVDS_PICTURE_FORMATS));

  return gst_static_caps_get (&caps);
}

GstCaps *
gst_lvds_sink_template_caps (void)
{
  g_autoptr (GstCaps) sizes = any_size ();
  GstCaps *caps = gst_caps_new_empty ();

  append_with_features (caps, gst_caps_get_structure (sizes, 0), TRUE);
  return caps;
}

/* The size of frame that needs no scaling. The caller holds the object lock. */
static void
get_native_size (GstLvdsSink *self, gint *width, gint *height)
{
  LvdsPlacement placement = gst_lvds_sink_get_placement (self);
  gboolean sideways = lvds_orientation_is_sideways (placement.orientation);
  GstVideoRectangle size = placement.window;

  if (size.w <= 0 || size.h <= 0) {
    size.w = self->display->panel->width;
    size.h = self->display->panel->height;
  }
  *width = sideways ? size.h : size.w;
  *height = sideways ? size.w : size.h;
}

GstCaps *
gst_lvds_sink_get_caps (GstBaseSink *base, GstCaps *filter)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  g_autoptr (GstCaps) sizes = gst_caps_make_writable (any_size ());
  g_autoptr (GstCaps) caps = NULL;
  gboolean dmabuf = TRUE;
  gint width, height;

  GST_OBJECT_LOCK (self);
  if (self->display) {
    get_native_size (self, &width, &height);
    gst_caps_set_simple (sizes, "width", G_TYPE_INT, width, "height",
        G_TYPE_INT, height, "pixel-aspect-ratio", GST_TYPE_FRACTION, 1, 1,
        NULL);
    gst_caps_append (sizes, any_size ());
    dmabuf = self->display->output->imports_dmabuf;
  }
  GST_OBJECT_UNLOCK (self);
  caps = in_order_of_preference (sizes, dmabuf);

  /* Our order wins: a source that can make anything should make the native
   * size in the cheapest format. */
  if (filter)
    return gst_caps_intersect_full (caps, filter, GST_CAPS_INTERSECT_FIRST);
  return g_steal_pointer (&caps);
}

gboolean
gst_lvds_sink_set_caps (GstBaseSink *base, GstCaps *caps)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  GstVideoInfo info;

  GST_DEBUG_OBJECT (self, "%" GST_PTR_FORMAT, caps);
  if (!gst_video_info_from_caps (&info, caps))
    return FALSE;

  self->info = info;
  GST_VIDEO_SINK_WIDTH (self) = info.width;
  GST_VIDEO_SINK_HEIGHT (self) = info.height;
  return TRUE;
}

/* Returns the size of the pool's buffers, or 0 if it refuses. */
static guint
configure_pool (GstBufferPool *pool, GstCaps *caps, guint size,
    guint min_buffers, const GstAllocationParams *params)
{
  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (config, caps, size, min_buffers, 0);
  if (params)
    gst_buffer_pool_config_set_allocator (config, NULL, params);
  if (!gst_buffer_pool_set_config (pool, config))
    return 0;

  config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_get_params (config, NULL, &size, NULL, NULL);
  gst_structure_free (config);
  return size;
}

gboolean
gst_lvds_sink_propose_allocation (GstBaseSink *base, GstQuery *query)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  const GstAllocationParams params = { .align = BUFFER_ALIGNMENT - 1 };
  g_autoptr (GstBufferPool) pool = NULL;
  guint size = 0, min_buffers = 0;
  gboolean need_pool;
  GstVideoInfo info;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, &need_pool);
  if (!caps || !gst_video_info_from_caps (&info, caps))
    return FALSE;

  g_mutex_lock (&self->display_lock);
  if (self->display) {
    LvdsPicture picture = gst_lvds_sink_place (self, NULL, &info);

    if (picture.dest.w > 0)
      pool = lvds_output_create_pool (
          self->display->output, caps, &picture, &min_buffers);
  }
  g_mutex_unlock (&self->display_lock);
  min_buffers = MAX (min_buffers + 1, MIN_BUFFERS);

  if (pool)
    size = configure_pool (pool, caps, info.size, min_buffers, NULL);
  if (size == 0) {
    gst_clear_object (&pool);
    pool = gst_video_buffer_pool_new ();
    size = configure_pool (pool, caps, info.size, min_buffers, &params);
  }
  if (size == 0)
    return FALSE;

  gst_query_add_allocation_pool (
      query, need_pool ? pool : NULL, size, min_buffers, 0);
  gst_query_add_allocation_param (query, NULL, &params);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (
      query, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE, NULL);
  return TRUE;
}
