/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A GstBufferPool of dumb buffers. */
#include "ext/drm/lvdsdrmpool.h"

#include <fcntl.h>
#include <gst/allocators/gstdmabuf.h>

#include "ext/drm/lvdsdrmimport.h"
#include "ext/lvdsformat.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* Half-width chroma rows then still start on a 64-byte boundary. */
#define PLANAR_PITCH_ALIGNMENT 128

struct _LvdsDrmPool
{
  GstBufferPool parent;

  LvdsDrmCard *card;
  GstAllocator *allocator;
  GstVideoInfo info;
  gboolean for_plane;
  gboolean adds_meta;
  guint dumb_width; /* in 32-bit pixels */
  guint dumb_height;
};

G_DEFINE_TYPE (LvdsDrmPool, lvds_drm_pool, GST_TYPE_BUFFER_POOL)

static const gchar **
lvds_drm_pool_get_options (GstBufferPool *pool)
{
  /* Not VIDEO_ALIGNMENT: software decoders would then keep their reference
   * frames here, and read them back from uncached memory. */
  static const gchar *options[] = { GST_BUFFER_POOL_OPTION_VIDEO_META, NULL };

  return options;
}

/* Lays the planes out one after another, the first at this pitch. */
static void
apply_pitch (GstVideoInfo *info, guint pitch)
{
  info->size = 0;
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (info); i++) {
    gint components[GST_VIDEO_MAX_COMPONENTS];

    gst_video_format_info_component (info->finfo, i, components);
    info->offset[i] = info->size;
    info->stride[i] =
        gst_video_format_info_extrapolate_stride (info->finfo, i, pitch);
    info->size += (gsize) info->stride[i] *
        GST_VIDEO_INFO_COMP_HEIGHT (info, components[0]);
  }
}

static gboolean
lvds_drm_pool_set_config (GstBufferPool *pool, GstStructure *config)
{
  LvdsDrmPool *self = LVDS_DRM_POOL (pool);
  GstVideoInfo *info = &self->info;
  guint min_buffers, max_buffers, row_size, pitch;
  LvdsDrmFbInfo fb_info;
  LvdsFormat format;
  GstCaps *caps;

  if (!gst_buffer_pool_config_get_params (
          config, &caps, NULL, &min_buffers, &max_buffers) ||
      !caps || !lvds_format_from_caps (&format, caps) || format.is_opaque)
    return FALSE;
  *info = format.info;
  if (!lvds_drm_fb_info_init (&fb_info, info, NULL) ||
      fb_info.modifier != DRM_FORMAT_MOD_LINEAR)
    return FALSE;

  /* Rows of 32-bit pixels are all that some drivers will allocate. */
  row_size = fb_info.n_planes > 1
      ? GST_ROUND_UP_N (fb_info.pitches[0], PLANAR_PITCH_ALIGNMENT)
      : GST_ROUND_UP_4 (fb_info.pitches[0]);
  /* Planes take only rows of whole pixels. */
  while (GST_VIDEO_INFO_COMP_PSTRIDE (info, 0) == 3 && row_size % 3 != 0)
    row_size += 4;
  self->dumb_width = row_size / 4;
  pitch = lvds_drm_dumb_pitch (self->card, self->dumb_width, 4, NULL);
  if (pitch == 0)
    return FALSE;

  self->adds_meta = gst_buffer_pool_config_has_option (
      config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  if (self->adds_meta && self->for_plane)
    apply_pitch (info, pitch);
  self->dumb_height = (info->size + pitch - 1) / pitch;

  gst_buffer_pool_config_set_params (
      config, caps, info->size, min_buffers, max_buffers);
  return GST_BUFFER_POOL_CLASS (lvds_drm_pool_parent_class)
      ->set_config (pool, config);
}

/* As a dma-buf, a V4L2 decoder or camera can write to it. NULL unless the
 * processor can as well. */
static GstMemory *
export_dumb (LvdsDrmPool *self, const LvdsDrmDumb *dumb)
{
  g_autoptr (GstMemory) memory = NULL;
  GstMapInfo map;
  gint fd;

  if (drmPrimeHandleToFD (
          self->card->fd, dumb->handle, DRM_CLOEXEC | DRM_RDWR, &fd) != 0)
    return NULL;
  memory = gst_dmabuf_allocator_alloc_with_flags (
      self->allocator, fd, dumb->size, GST_FD_MEMORY_FLAG_KEEP_MAPPED);
  if (!gst_memory_map (memory, &map, GST_MAP_READWRITE))
    return NULL;
  gst_memory_unmap (memory, &map);
  return g_steal_pointer (&memory);
}

static GstMemory *
map_dumb (LvdsDrmPool *self, const LvdsDrmDumb *dumb, GError **error)
{
  g_autoptr (LvdsDrmFb) fb = NULL;
  LvdsDrmFbInfo fb_info;

  lvds_drm_fb_info_init (&fb_info, &self->info, NULL);
  fb = lvds_drm_fb_new_mapped (self->card, &fb_info, dumb, error);
  return fb ? lvds_drm_import_wrap (fb) : NULL;
}

static GstMemory *
allocate_memory (LvdsDrmPool *self)
{
  g_autoptr (GError) error = NULL;
  GstMemory *memory = NULL;
  LvdsDrmDumb dumb;

  if (lvds_drm_dumb_create (
          &dumb, self->card, self->dumb_width, self->dumb_height, 4, &error)) {
    memory = export_dumb (self, &dumb) ?: map_dumb (self, &dumb, &error);
    drmCloseBufferHandle (self->card->fd, dumb.handle);
  }
  if (memory) {
    gst_memory_resize (memory, 0, self->info.size);
    return memory;
  }

  /* Such a frame costs a copy, which beats stopping the stream. If the card
   * has failed, showing the frame will say so. */
  GST_WARNING_OBJECT (self, "using system memory: %s", error->message);
  return gst_allocator_alloc (NULL, self->info.size, NULL);
}

static GstFlowReturn
lvds_drm_pool_alloc_buffer (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  LvdsDrmPool *self = LVDS_DRM_POOL (pool);
  GstVideoInfo *info = &self->info;

  *buffer = gst_buffer_new ();
  gst_buffer_append_memory (*buffer, allocate_memory (self));
  if (self->adds_meta) {
    gst_buffer_add_video_meta_full (*buffer, GST_VIDEO_FRAME_FLAG_NONE,
        GST_VIDEO_INFO_FORMAT (info), info->width, info->height,
        GST_VIDEO_INFO_N_PLANES (info), info->offset, info->stride);
  }
  return GST_FLOW_OK;
}

static void
lvds_drm_pool_finalize (GObject *object)
{
  LvdsDrmPool *self = LVDS_DRM_POOL (object);

  gst_object_unref (self->allocator);
  lvds_drm_card_unref (self->card);
  G_OBJECT_CLASS (lvds_drm_pool_parent_class)->finalize (object);
}

static void
lvds_drm_pool_init (LvdsDrmPool *self)
{
  self->allocator = gst_dmabuf_allocator_new ();
}

static void
lvds_drm_pool_class_init (LvdsDrmPoolClass *klass)
{
  GstBufferPoolClass *pool_class = GST_BUFFER_POOL_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = lvds_drm_pool_finalize;
  pool_class->get_options = lvds_drm_pool_get_options;
  pool_class->set_config = lvds_drm_pool_set_config;
  pool_class->alloc_buffer = lvds_drm_pool_alloc_buffer;
}

GstBufferPool *
lvds_drm_pool_new (LvdsDrmCard *card, gboolean for_plane)
{
  LvdsDrmPool *self = g_object_new (LVDS_TYPE_DRM_POOL, NULL);

  self->card = lvds_drm_card_ref (card);
  self->for_plane = for_plane;
  return gst_object_ref_sink (self);
}
