/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Most frames are read where they lie, and the rest are unpacked row by row.
 * Only a quarter turn of one of those needs a frame in between. */

#include "gst/pack/lvdssource.h"

#include <string.h>

#define GST_CAT_DEFAULT lvds_pack_debug
#define PALETTE_SIZE (256 * 4)

#if G_BYTE_ORDER == G_LITTLE_ENDIAN
#define FORMAT_GRAY16 GST_VIDEO_FORMAT_GRAY16_LE
#else
#define FORMAT_GRAY16 GST_VIDEO_FORMAT_GRAY16_BE
#endif

static gboolean
is_deep (const GstVideoFormatInfo *finfo)
{
  return finfo->unpack_format == GST_VIDEO_FORMAT_AYUV64 ||
      finfo->unpack_format == GST_VIDEO_FORMAT_ARGB64;
}

/* Whether every sample is a byte, or a 16-bit word in host order, to itself. */
static gboolean
is_plain (const GstVideoFormatInfo *finfo)
{
  if (finfo->format == finfo->unpack_format || finfo->format == FORMAT_GRAY16)
    return TRUE;
  if (GST_VIDEO_FORMAT_INFO_IS_COMPLEX (finfo) ||
      GST_VIDEO_FORMAT_INFO_IS_TILED (finfo) ||
      GST_VIDEO_FORMAT_INFO_HAS_PALETTE (finfo) || finfo->pixel_stride[0] == 0)
    return FALSE;
  if (is_deep (finfo))
    return finfo->n_planes > 1 &&
        !GST_VIDEO_FORMAT_INFO_IS_LE (finfo) == (G_BYTE_ORDER == G_BIG_ENDIAN);
  return finfo->depth[0] == 8 &&
      (finfo->n_planes == 1 || !GST_VIDEO_FORMAT_INFO_IS_RGB (finfo));
}

/* The bytes that a row of a component reaches to. */
static gsize
row_size (const GstVideoFrame *frame, guint comp)
{
  const GstVideoFormatInfo *finfo = frame->info.finfo;
  gsize width = GST_VIDEO_FRAME_COMP_WIDTH (frame, comp);

  switch (finfo->format) {
    case GST_VIDEO_FORMAT_v210:
      return ((gsize) frame->info.width + 5) / 6 * 16;
    case GST_VIDEO_FORMAT_NV12_10LE32:
      return ((comp ? 2 * width : width) + 2) / 3 * 4;
    case GST_VIDEO_FORMAT_NV12_10LE40:
      return ((comp ? 2 * width : width) * 10 + 7) / 8;
    default:
      return width * finfo->pixel_stride[comp];
  }
}

/* A tiled plane's stride counts its tiles, across and down. */
static gboolean
holds_tiles (const GstVideoFrame *frame, guint comp, gsize available)
{
  guint plane = GST_VIDEO_FRAME_COMP_PLANE (frame, comp);
  const GstVideoTileInfo *tile = &frame->info.finfo->tile_info[plane];
  gsize across = GST_VIDEO_TILE_X_TILES (frame->info.stride[plane]);
  gsize down = GST_VIDEO_TILE_Y_TILES (frame->info.stride[plane]);

  return across * tile->stride >= row_size (frame, comp) &&
      down * tile->height >=
      (gsize) GST_VIDEO_FRAME_COMP_HEIGHT (frame, comp) &&
      across * down * tile->size <= available;
}

static gboolean
holds_component (const GstVideoFrame *frame, guint comp)
{
  guint plane = GST_VIDEO_FRAME_COMP_PLANE (frame, comp);
  const GstMapInfo *map = &frame->map[frame->meta ? plane : 0];
  gint64 first = (const guint8 *) frame->data[plane] - map->data;
  gint64 last = first +
      (gint64) GST_VIDEO_FRAME_COMP_STRIDE (frame, comp) *
          (GST_VIDEO_FRAME_COMP_HEIGHT (frame, comp) - 1);

  /* A meta with a map function of its own need not say how much it mapped. */
  if (frame->meta && (map->data == NULL || map->memory == NULL))
    return TRUE;
  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (frame->info.finfo) && plane == 1)
    return first >= 0 && (gsize) first + PALETTE_SIZE <= map->size;
  if (GST_VIDEO_FORMAT_INFO_IS_TILED (frame->info.finfo))
    return (guint64) first <= map->size &&
        holds_tiles (frame, comp, map->size - first);
  return MIN (first, last) >= 0 &&
      MAX (first, last) + row_size (frame, comp) <= map->size;
}

static gboolean
holds_frame (const GstVideoFrame *frame)
{
  const GstVideoFormatInfo *finfo = frame->info.finfo;

  for (guint comp = 0; comp < finfo->n_components; comp++) {
    guintptr address = (guintptr) frame->data[finfo->plane[comp]];

    if (!holds_component (frame, comp))
      return FALSE;
    if (is_deep (finfo) && is_plain (finfo) &&
        (address | GST_VIDEO_FRAME_COMP_STRIDE (frame, comp)) % 2 != 0)
      return FALSE;
  }
  return TRUE;
}

gboolean
lvds_picture_map (
    const LvdsPicture *picture, GstVideoFrame *frame, GError **error)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (picture->buffer);
  const GstVideoRectangle *crop = &picture->crop;
  GstVideoInfo info = picture->info;
  gboolean agrees = meta == NULL ||
      (meta->format == GST_VIDEO_INFO_FORMAT (&info) &&
          meta->n_planes == GST_VIDEO_INFO_N_PLANES (&info) &&
          meta->width >= (guint) info.width &&
          meta->height >= (guint) info.height);

  if (agrees &&
      gst_video_frame_map (frame, &info, picture->buffer,
          GST_MAP_READ | GST_VIDEO_FRAME_MAP_FLAG_NO_REF)) {
    gboolean inside = crop->x >= 0 && crop->y >= 0 && crop->w > 0 &&
        crop->h > 0 && crop->w <= frame->info.width - crop->x &&
        crop->h <= frame->info.height - crop->y;

    if (info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE) {
      frame->info.height = GST_VIDEO_INFO_FIELD_HEIGHT (&frame->info);
      frame->info.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
      frame->flags = GST_VIDEO_FRAME_FLAG_NONE;
    }
    if (inside && holds_frame (frame))
      return TRUE;
    gst_video_frame_unmap (frame);
  }

  g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT,
      "A buffer of %" G_GSIZE_FORMAT " bytes cannot be read as the %dx%d %s "
      "frame that its caps describe. Check the caps, and the strides, offsets "
      "and crop that the element upstream gives.",
      gst_buffer_get_size (picture->buffer), info.width, info.height,
      GST_VIDEO_INFO_NAME (&info));
  return FALSE;
}

gsize
lvds_unpacked_size (const GstVideoInfo *info)
{
  /* Some unpack functions finish the group of pixels that they are in. */
  return ((gsize) info->width + 8) * (is_deep (info->finfo) ? 8 : 4);
}

void
lvds_unpack_row (const GstVideoFrame *frame, guint y, guint8 *dest)
{
  const GstVideoFormatInfo *finfo = frame->info.finfo;
  /* The last rows of some heights have no chroma row of their own field. */
  gboolean by_field = GST_VIDEO_FRAME_IS_INTERLACED (frame) &&
      (y / 4 * 2 + y % 2) < ((guint) frame->info.height + 1) / 2;

  /* Always whole rows: not every function can start in the middle. */
  finfo->unpack_func (finfo,
      by_field ? GST_VIDEO_PACK_FLAG_INTERLACED : GST_VIDEO_PACK_FLAG_NONE,
      dest, (gpointer *) frame->data, frame->info.stride, 0, y,
      frame->info.width);
}

/* finfo is the format that channels read. */
static void
describe_samples (LvdsSource *self, const GstVideoFormatInfo *finfo)
{
  gboolean deep = is_deep (finfo);
  gboolean packed_rgb = !deep && GST_VIDEO_FORMAT_INFO_IS_RGB (finfo);

  self->n_channels = packed_rgb || GST_VIDEO_INFO_IS_GRAY (&self->info) ? 1 : 3;
  for (guint i = 0; i < 3; i++)
    self->rgb_offsets[i] = finfo->poffset[i];

  for (guint i = 0; i < self->n_channels; i++) {
    /* GStreamer 1.22 counts the offset of P010's V in samples, not bytes. */
    guint offset =
        deep ? GST_ROUND_UP_2 (finfo->poffset[i]) : finfo->poffset[i];

    self->planes[i] = finfo->plane[i];
    self->samples[i] = (LvdsSamples){
      .offset = packed_rgb ? 0 : offset,
      .stride = finfo->pixel_stride[i],
      .bytes = packed_rgb ? finfo->pixel_stride[i] : 1 + deep,
      .shift = deep ? 16 - finfo->depth[i] - finfo->shift[i] : 0,
      .mask = 0xffff & 0xffff << (16 - self->depth),
      .sub = { finfo->w_sub[i], finfo->h_sub[i] },
      .cosited = { self->info.chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED,
          self->info.chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED },
      .n_rows =
          GST_VIDEO_FORMAT_INFO_SCALE_HEIGHT (finfo, i, self->info.height),
      .interlaced = self->interlaced,
    };
  }
}

LvdsSource *
lvds_source_new (
    const LvdsPicture *picture, const GstVideoFrame *frame, GError **error)
{
  LvdsSource *self = g_new0 (LvdsSource, 1);
  const GstVideoFormatInfo *finfo = frame->info.finfo;
  const GstVideoRectangle *dest = &picture->dest;
  GstVideoRectangle crop = picture->crop;

  self->info = frame->info;
  self->picture = *picture;
  self->interlaced = GST_VIDEO_FRAME_IS_INTERLACED (frame);
  /* Take green, the deepest colour of RGB16, where there is one. */
  self->depth = finfo->depth[finfo->n_components >= 3 ? 1 : 0];
  if (picture->info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE) {
    crop.y /= 2;
    crop.h = (crop.h + 1) / 2;
  }

  lvds_geometry_init (
      &self->geometry, &crop, picture->orientation, dest->w, dest->h);
  describe_samples (self,
      is_plain (finfo) ? finfo
                       : gst_video_format_get_info (finfo->unpack_format));
  self->unpack = !is_plain (finfo) && !self->geometry.transposed;
  GST_INFO ("%s %dx%d to %dx%d, orientation %d, %s", finfo->name, crop.w,
      crop.h, dest->w, dest->h, picture->orientation,
      is_plain (finfo) ? "read in place" : "unpacked first");

  if (!is_plain (finfo) && self->geometry.transposed) {
    self->stage =
        g_try_malloc_n (self->info.height, lvds_unpacked_size (&self->info));
    if (self->stage == NULL) {
      g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NO_SPACE_LEFT,
          "There is no memory to turn a frame of %dx%d. Scale the video down "
          "upstream.",
          self->info.width, self->info.height);
      g_clear_pointer (&self, lvds_source_free);
    }
  }
  return self;
}

void
lvds_source_free (LvdsSource *self)
{
  g_free (self->stage);
  g_free (self);
}

gboolean
lvds_source_matches (const LvdsSource *self, const LvdsPicture *picture,
    const GstVideoFrame *frame)
{
  const GstVideoInfo *a = &self->info, *b = &frame->info;
  const LvdsPicture *last = &self->picture;

  return a->finfo == b->finfo && a->width == b->width &&
      a->height == b->height && a->chroma_site == b->chroma_site &&
      a->colorimetry.range == b->colorimetry.range &&
      a->colorimetry.matrix == b->colorimetry.matrix &&
      self->interlaced == GST_VIDEO_FRAME_IS_INTERLACED (frame) &&
      last->info.interlace_mode == picture->info.interlace_mode &&
      last->orientation == picture->orientation &&
      memcmp (&last->crop, &picture->crop, sizeof last->crop) == 0 &&
      memcmp (&last->dest, &picture->dest, sizeof last->dest) == 0;
}

void
lvds_source_load (LvdsSource *self, const GstVideoFrame *frame)
{
  gsize stride = lvds_unpacked_size (&self->info);

  self->frame = *frame;
  if (self->stage == NULL)
    return;

  for (guint y = self->geometry.across.first; y <= self->geometry.across.last;
       y++)
    lvds_unpack_row (frame, y, self->stage + y * stride);
  self->frame.data[0] = self->stage;
  self->frame.info.stride[0] = stride;
}
