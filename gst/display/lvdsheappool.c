/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A GstBufferPool that allocates from /dev/dma_heap. */
#include "gst/display/lvdsheappool.h"

#include <errno.h>
#include <fcntl.h>
#include <gst/allocators/gstdmabuf.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ext/lvdsformat.h"
#include "gst/display/lvdsdisplay.h"

#define GST_CAT_DEFAULT lvds_display_debug

/* The headers of Linux have this from 5.6 on. */
#if __has_include(<linux/dma-heap.h>)
#include <linux/dma-heap.h>

G_DECLARE_FINAL_TYPE (
    LvdsHeapPool, lvds_heap_pool, LVDS, HEAP_POOL, GstBufferPool)

struct _LvdsHeapPool
{
  GstBufferPool parent;

  gint heap;
  GstAllocator *allocator;
  GstVideoInfo info;
};

G_DEFINE_TYPE (LvdsHeapPool, lvds_heap_pool, GST_TYPE_BUFFER_POOL)

static const gchar **
lvds_heap_pool_get_options (GstBufferPool *pool)
{
  static const gchar *options[] = { GST_BUFFER_POOL_OPTION_VIDEO_META, NULL };

  return options;
}

static gboolean
lvds_heap_pool_set_config (GstBufferPool *pool, GstStructure *config)
{
  LvdsHeapPool *self = LVDS_HEAP_POOL (pool);
  guint size, min_buffers, max_buffers;
  LvdsFormat format;
  GstCaps *caps;

  if (!gst_buffer_pool_config_get_params (
          config, &caps, &size, &min_buffers, &max_buffers) ||
      !caps || !lvds_format_from_caps (&format, caps) || format.is_opaque)
    return FALSE;

  /* A device may want room after the picture. */
  self->info = format.info;
  self->info.size = MAX (self->info.size, size);
  gst_buffer_pool_config_set_params (
      config, caps, self->info.size, min_buffers, max_buffers);
  return GST_BUFFER_POOL_CLASS (lvds_heap_pool_parent_class)
      ->set_config (pool, config);
}

static GstFlowReturn
lvds_heap_pool_alloc_buffer (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  LvdsHeapPool *self = LVDS_HEAP_POOL (pool);
  GstVideoInfo *info = &self->info;
  struct dma_heap_allocation_data request = { .len = info->size,
    .fd_flags = O_RDWR | O_CLOEXEC };

  if (ioctl (self->heap, DMA_HEAP_IOCTL_ALLOC, &request) != 0) {
    GST_ERROR_OBJECT (self, "no dma-buf of %" G_GSIZE_FORMAT " bytes: %s",
        info->size, g_strerror (errno));
    return GST_FLOW_ERROR;
  }
  *buffer = gst_buffer_new ();
  gst_buffer_append_memory (*buffer,
      gst_dmabuf_allocator_alloc_with_flags (self->allocator, (gint) request.fd,
          info->size, GST_FD_MEMORY_FLAG_KEEP_MAPPED));
  gst_buffer_add_video_meta_full (*buffer, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_INFO_FORMAT (info), info->width, info->height,
      GST_VIDEO_INFO_N_PLANES (info), info->offset, info->stride);
  return GST_FLOW_OK;
}

static void
lvds_heap_pool_finalize (GObject *object)
{
  LvdsHeapPool *self = LVDS_HEAP_POOL (object);

  gst_object_unref (self->allocator);
  close (self->heap);
  G_OBJECT_CLASS (lvds_heap_pool_parent_class)->finalize (object);
}

static void
lvds_heap_pool_init (LvdsHeapPool *self)
{
  self->allocator = gst_dmabuf_allocator_new ();
}

static void
lvds_heap_pool_class_init (LvdsHeapPoolClass *klass)
{
  GstBufferPoolClass *pool_class = GST_BUFFER_POOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = lvds_heap_pool_finalize;
  pool_class->get_options = lvds_heap_pool_get_options;
  pool_class->set_config = lvds_heap_pool_set_config;
  pool_class->alloc_buffer = lvds_heap_pool_alloc_buffer;
}

GstBufferPool *
lvds_heap_pool_new (void)
{
  /* The contiguous heap has had three names. It comes first, because a device
   * with no IOMMU can use no other. */
  static const gchar *const heaps[] = { "/dev/dma_heap/default_cma_region",
    "/dev/dma_heap/linux,cma", "/dev/dma_heap/reserved",
    "/dev/dma_heap/system" };

  for (guint i = 0; i < G_N_ELEMENTS (heaps); i++) {
    gint heap = open (heaps[i], O_RDONLY | O_CLOEXEC);

    if (heap >= 0) {
      LvdsHeapPool *self = g_object_new (lvds_heap_pool_get_type (), NULL);

      GST_INFO ("dma-bufs come from %s", heaps[i]);
      self->heap = heap;
      return gst_object_ref_sink (self);
    }
  }
  return NULL;
}

#else
GstBufferPool *
lvds_heap_pool_new (void)
{
  return NULL;
}
#endif
