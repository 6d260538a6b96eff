/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses and configures the pool that upstream is offered. */
#include "gst/lvds/gstlvdsallocation.h"

#include "gst/display/lvdsdisplay.h"
#include "gst/display/lvdsheappool.h"
#include "gst/display/lvdsframelimit.h"

#define GST_CAT_DEFAULT lvds_display_debug

/* A cache line, and the widest vector that the packer loads. */
#define BUFFER_ALIGNMENT 64
/* One buffer is the last sample while upstream fills another. */
#define MIN_BUFFERS 2

static const GstAllocationParams aligned = { .align = BUFFER_ALIGNMENT - 1 };

static gboolean
is_set_to_import (GstElement *element, const gchar *property)
{
  const GParamSpec *pspec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), property);
  const GEnumValue *import;
  gint mode;

  if (!pspec || !G_IS_PARAM_SPEC_ENUM (pspec))
    return FALSE;
  import = g_enum_get_value_by_nick (
      G_PARAM_SPEC_ENUM (pspec)->enum_class, "dmabuf-import");
  g_object_get (element, property, &mode, NULL);
  return import && mode == import->value;
}

static gint
find_importer (gconstpointer pad, gconstpointer caps)
{
  return !gst_lvds_upstream_imports_dmabuf (g_value_get_object (pad), caps);
}

/* Neither the caps nor the query tell, and dma-bufs would slow down all other
 * producers. So this follows the stream up, for as long as its caps stay the
 * same, and looks at the elements' properties. */
gboolean
gst_lvds_upstream_imports_dmabuf (GstPad *pad, const GstCaps *caps)
{
  g_autoptr (GstPad) source = gst_pad_get_peer (pad);
  g_autoptr (GstCaps) made = source ? gst_pad_get_current_caps (source) : NULL;
  g_autoptr (GstObject) parent = NULL;
  g_autoptr (GstIterator) inputs = NULL;
  g_auto (GValue) found = G_VALUE_INIT;

  if (!source || (made && !gst_caps_is_equal (made, caps)))
    return FALSE;
  parent = gst_pad_get_parent (source);
  if (GST_IS_ELEMENT (parent) &&
      (is_set_to_import (GST_ELEMENT (parent), "io-mode") ||
          is_set_to_import (GST_ELEMENT (parent), "capture-io-mode")))
    return TRUE;

  inputs = gst_pad_iterate_internal_links (source);
  return inputs &&
      gst_iterator_find_custom (inputs, find_importer, &found, (gpointer) caps);
}

/* Takes pool, which may be NULL. Returns FALSE unless it accepts the caps. */
static gboolean
offer_pool (GstQuery *query, GstBufferPool *pool, guint size, guint min_buffers)
{
  g_autoptr (GstBufferPool) taken = pool;
  GstStructure *config;
  gboolean need_pool;
  GstCaps *caps;

  if (!taken)
    return FALSE;
  gst_query_parse_allocation (query, &caps, &need_pool);
  config = gst_buffer_pool_get_config (taken);
  gst_buffer_pool_config_set_params (config, caps, size, min_buffers, 0);
  gst_buffer_pool_config_set_allocator (config, NULL, &aligned);
  if (!gst_buffer_pool_set_config (taken, config))
    return FALSE;

  config = gst_buffer_pool_get_config (taken);
  gst_buffer_pool_config_get_params (config, NULL, &size, NULL, NULL);
  gst_structure_free (config);
  GST_DEBUG ("proposing %" GST_PTR_FORMAT, taken);
  gst_query_add_allocation_pool (
      query, need_pool ? taken : NULL, size, min_buffers, 0);
  return TRUE;
}

gboolean
gst_lvds_propose_allocation (GstElement *sink, GstQuery *query,
    const LvdsFormat *format, GstBufferPool *own_pool, guint n_kept,
    gboolean needs_dmabuf)
{
  guint size = format->info.size, min_buffers = MAX (n_kept + 1, MIN_BUFFERS);
  gboolean offered = own_pool &&
      offer_pool (query, gst_object_ref (own_pool), size, min_buffers);

  if (!offered && needs_dmabuf) {
    offered = offer_pool (query, lvds_heap_pool_new (), size, min_buffers);
    if (!offered) {
      GST_ELEMENT_WARNING (sink, RESOURCE, NOT_FOUND,
          ("Upstream is set to import dma-bufs, and there are none to give it "
           "in this format. Allow access to /dev/dma_heap, or set its io-mode "
           "to mmap."),
          (NULL));
    }
  }
  /* Whoever makes DMA_DRM frames has memory of its own. */
  if (!offered && format->dma.fourcc)
    gst_query_add_allocation_pool (query, NULL, size, min_buffers, 0);
  else if (!offered &&
      !offer_pool (query, lvds_frame_limit_pool_new (), size, min_buffers))
    return FALSE;

  gst_query_add_allocation_param (query, NULL, &aligned);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (
      query, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE, NULL);
  return TRUE;
}
