/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each rectangle is turned and scaled once, and blended for every frame. */

#include "gst/pack/lvdsoverlays.h"

#include "gst/pack/lvdschannel.h"

#include <math.h>
#include <string.h>

typedef struct
{
  guint seqnum;
  GstVideoRectangle render; /* in the frame */
  GstVideoRectangle area; /* on the panel; empty when out of sight */
  guint8 *pixels; /* premultiplied, in the composition's RGB format */
} Layer;

struct _LvdsOverlays
{
  guint n_layers;
  Layer *layers;
};

/* Restricts an axis to an overlay at origin and size in the frame, and rescales
 * it to the overlay's bitmap. Returns the first output pixel that is covered.
 */
static gint
narrow_axis (LvdsAxis *axis, gint origin, gint size, guint bitmap_size)
{
  gdouble near = (origin - 0.5 - axis->start) / axis->step;
  gdouble far = near + size / axis->step;
  gdouble first = CLAMP (ceil (MIN (near, far)), 0, axis->count);
  gdouble end = CLAMP (ceil (MAX (near, far)), 0, axis->count);
  gdouble scale = (gdouble) bitmap_size / size;

  *axis = (LvdsAxis){ .count = end - first,
    .start = (axis->start + first * axis->step + 0.5 - origin) * scale - 0.5,
    .step = axis->step * scale,
    .last = bitmap_size - 1 };
  return first;
}

static GstVideoRectangle
get_render_rectangle (GstVideoOverlayRectangle *rectangle)
{
  gint x = 0, y = 0;
  guint width = 0, height = 0;

  gst_video_overlay_rectangle_get_render_rectangle (
      rectangle, &x, &y, &width, &height);
  return (GstVideoRectangle){ x, y, width, height };
}

static void
draw_layer (Layer *layer, const LvdsKernels *kernels,
    const LvdsGeometry *geometry, const GstVideoFrame *bitmap)
{
  LvdsSamples samples = { .stride = 4, .gather = { 4, { 0, 1, 2, 3 } } };
  g_autoptr (LvdsReader) reader = lvds_reader_new (
      kernels, &bitmap->info, &(LvdsPlane){ .element_size = 4 }, geometry);
  g_autoptr (LvdsChannel) channel =
      lvds_channel_new (kernels, reader, geometry, &samples);
  gsize row_size = (gsize) geometry->across.count * 4;

  layer->area.w = geometry->across.count;
  layer->area.h = geometry->down.count;
  layer->pixels = g_malloc_n (geometry->down.count, row_size);
  lvds_reader_begin (reader, bitmap);
  lvds_channel_begin (channel);
  for (guint y = 0; y < geometry->down.count; y++)
    memcpy (
        layer->pixels + y * row_size, lvds_channel_row (channel, y), row_size);
}

static void
init_layer (Layer *layer, const LvdsKernels *kernels,
    const LvdsPicture *picture, GstVideoOverlayRectangle *rectangle)
{
  /* Borrowed. Without the flag for it, the global alpha is applied too. */
  GstBuffer *buffer = gst_video_overlay_rectangle_get_pixels_unscaled_argb (
      rectangle, GST_VIDEO_OVERLAY_FORMAT_FLAG_PREMULTIPLIED_ALPHA);
  const GstVideoMeta *meta = buffer ? gst_buffer_get_video_meta (buffer) : NULL;
  const GstVideoRectangle *render = &layer->render;
  GstVideoFrame bitmap;
  GstVideoInfo info;
  LvdsGeometry geometry;

  layer->seqnum = gst_video_overlay_rectangle_get_seqnum (rectangle);
  layer->render = get_render_rectangle (rectangle);
  if (meta == NULL || render->w <= 0 || render->h <= 0 ||
      !gst_video_info_set_format (
          &info, meta->format, meta->width, meta->height) ||
      !gst_video_frame_map (&bitmap, &info, buffer, GST_MAP_READ))
    return;

  lvds_geometry_init (&geometry, &picture->crop, picture->orientation,
      picture->dest.w, picture->dest.h);
  geometry.scaled = TRUE;

  gint x = narrow_axis (geometry.transposed ? &geometry.down : &geometry.across,
      render->x, render->w, meta->width);
  gint y = narrow_axis (geometry.transposed ? &geometry.across : &geometry.down,
      render->y, render->h, meta->height);
  layer->area.x = picture->dest.x + (geometry.transposed ? y : x);
  layer->area.y = picture->dest.y + (geometry.transposed ? x : y);

  if (geometry.across.count > 0 && geometry.down.count > 0)
    draw_layer (layer, kernels, &geometry, &bitmap);
  gst_video_frame_unmap (&bitmap);
}

LvdsOverlays *
lvds_overlays_new (const LvdsKernels *kernels, const LvdsPicture *picture)
{
  LvdsOverlays *self = g_new0 (LvdsOverlays, 1);

  self->n_layers =
      gst_video_overlay_composition_n_rectangles (picture->overlays);
  self->layers = g_new0 (Layer, self->n_layers);
  for (guint i = 0; i < self->n_layers; i++)
    init_layer (&self->layers[i], kernels, picture,
        gst_video_overlay_composition_get_rectangle (picture->overlays, i));
  return self;
}

void
lvds_overlays_free (LvdsOverlays *self)
{
  for (guint i = 0; i < self->n_layers; i++)
    g_free (self->layers[i].pixels);
  g_free (self->layers);
  g_free (self);
}

gboolean
lvds_overlays_match (
    const LvdsOverlays *self, GstVideoOverlayComposition *composition)
{
  if (composition == NULL ||
      gst_video_overlay_composition_n_rectangles (composition) !=
          self->n_layers)
    return FALSE;

  for (guint i = 0; i < self->n_layers; i++) {
    GstVideoOverlayRectangle *rectangle =
        gst_video_overlay_composition_get_rectangle (composition, i);
    /* Moving a rectangle does not change its number. */
    GstVideoRectangle render = get_render_rectangle (rectangle);

    if (gst_video_overlay_rectangle_get_seqnum (rectangle) !=
            self->layers[i].seqnum ||
        memcmp (&render, &self->layers[i].render, sizeof render) != 0)
      return FALSE;
  }
  return TRUE;
}

static gboolean
layer_touches (const Layer *layer, guint y)
{
  return y - layer->area.y < (guint) layer->area.h;
}

gboolean
lvds_overlays_touch (const LvdsOverlays *self, guint y)
{
  for (guint i = 0; i < self->n_layers; i++) {
    if (layer_touches (&self->layers[i], y))
      return TRUE;
  }
  return FALSE;
}

static void
blend_row (guint8 *dest, const guint8 offsets[3], const guint8 *src, gsize n)
{
  for (gsize x = 0; x < n; x++) {
    guint32 argb;

    memcpy (&argb, src + 4 * x, sizeof argb);
    for (guint i = 0; argb != 0 && i < 3; i++) {
      guint8 *under = dest + 4 * x + offsets[i];
      guint sum = (argb >> (16 - 8 * i) & 0xff) +
          (*under * (255 - (argb >> 24)) + 127) / 255;

      *under = MIN (sum, 255);
    }
  }
}

void
lvds_overlays_blend (
    const LvdsOverlays *self, guint8 *line, const guint8 offsets[3], guint y)
{
  for (guint i = 0; i < self->n_layers; i++) {
    const Layer *layer = &self->layers[i];
    const GstVideoRectangle *area = &layer->area;

    if (layer_touches (layer, y))
      blend_row (line + (gsize) area->x * 4, offsets,
          layer->pixels + (gsize) (y - area->y) * area->w * 4, area->w);
  }
}
