/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks a frame against its buffer, and describes where its samples lie. */

#include "gst/pack/lvdssource.h"

#include <string.h>

#define GST_CAT_DEFAULT lvds_pack_debug
#define PALETTE_SIZE (256 * 4)

#if G_BYTE_ORDER == G_LITTLE_ENDIAN
#define FORMAT_GRAY16 GST_VIDEO_FORMAT_GRAY16_LE
#define FORMAT_P010 GST_VIDEO_FORMAT_P010_10LE
#else
#define FORMAT_GRAY16 GST_VIDEO_FORMAT_GRAY16_BE
#define FORMAT_P010 GST_VIDEO_FORMAT_P010_10BE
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
  if ((GST_VIDEO_FORMAT_INFO_IS_COMPLEX (finfo) &&
          !GST_VIDEO_FORMAT_INFO_IS_TILED (finfo)) ||
      GST_VIDEO_FORMAT_INFO_HAS_PALETTE (finfo) || finfo->pixel_stride[0] == 0)
    return FALSE;
  if (is_deep (finfo))
    return finfo->n_planes > 1 &&
        !GST_VIDEO_FORMAT_INFO_IS_LE (finfo) == (G_BYTE_ORDER == G_BIG_ENDIAN);
  return finfo->depth[0] == 8 &&
      (finfo->n_planes == 1 || !GST_VIDEO_FORMAT_INFO_IS_RGB (finfo));
}

static gsize
row_size (const GstVideoFrame *frame, guint comp)
{
  return lvds_plane_row_size (frame->info.finfo,
      GST_VIDEO_FRAME_COMP_PLANE (frame, comp), frame->info.width);
}

/* A tiled plane's stride counts its tiles, across and down. */
static gboolean
holds_tiles (const GstVideoFrame *frame, guint comp, gsize available)
{
  guint plane = GST_VIDEO_FRAME_COMP_PLANE (frame, comp);
  LvdsTile tile = lvds_plane_tile (frame->info.finfo, plane);
  gsize across = GST_VIDEO_TILE_X_TILES (frame->info.stride[plane]);
  gsize down = GST_VIDEO_TILE_Y_TILES (frame->info.stride[plane]);

  return across * tile.row_size >= row_size (frame, comp) &&
      down * tile.n_rows >= (gsize) GST_VIDEO_FRAME_COMP_HEIGHT (frame, comp) &&
      across * down * tile.row_size * tile.n_rows <= available;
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

    if (lvds_picture_is_field (picture)) {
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

static gboolean
is_bottom_field (const LvdsPicture *picture)
{
  return lvds_picture_is_field (picture) &&
      GST_VIDEO_BUFFER_IS_BOTTOM_FIELD (picture->buffer);
}

gboolean
lvds_picture_is_opaque (const LvdsPicture *picture, const GstVideoFrame *frame)
{
  GstVideoRectangle part = picture->crop;
  LvdsGeometry field;

  if (lvds_picture_is_field (picture)) {
    lvds_geometry_init (&field, &part, GST_VIDEO_ORIENTATION_IDENTITY, 1, 1);
    lvds_geometry_take_field (&field, is_bottom_field (picture));
    part.y = (gint) field.down.first;
    part.h = (gint) field.down.last + 1 - part.y;
  }
  return lvds_frame_is_opaque (frame, &part);
}

/* Whether a reader can blend the pixels that it reads anyway, and pass over the
 * opaque ones. Other formats are searched for transparency first. */
static gboolean
blends_as_read (const GstVideoFormatInfo *finfo)
{
  if (!is_deep (finfo) && GST_VIDEO_FORMAT_INFO_IS_YUV (finfo))
    return FALSE;
  return finfo->n_planes == 1 || !is_plain (finfo);
}

guint
lvds_picture_get_variant (
    const LvdsPicture *picture, const GstVideoFrame *frame)
{
  guint variant = is_bottom_field (picture) ? LVDS_VARIANT_BOTTOM_FIELD : 0;

  if (lvds_picture_has_alpha (picture) && !blends_as_read (frame->info.finfo) &&
      !lvds_picture_is_opaque (picture, frame))
    variant |= LVDS_VARIANT_UNPACKED;
  return variant;
}

/* Decoders and cameras hand out memory that is mapped uncached on most SoCs,
 * and nothing tells which is. */
static gboolean
may_be_uncached (const GstVideoFrame *frame)
{
  for (guint i = 0; i < gst_buffer_n_memory (frame->buffer); i++) {
    if (!gst_memory_is_type (
            gst_buffer_peek_memory (frame->buffer, i), GST_ALLOCATOR_SYSMEM))
      return TRUE;
  }
  return FALSE;
}

static guint
component_offset (const GstVideoFormatInfo *finfo, guint comp)
{
  /* GStreamer 1.22 counts the offset of P010's V in samples, not bytes. */
  return is_deep (finfo) ? GST_ROUND_UP_2 (finfo->poffset[comp])
                         : finfo->poffset[comp];
}

static void
describe_samples (LvdsSource *self, guint comp, gboolean with_next)
{
  const GstVideoFormatInfo *finfo = self->decoded;
  LvdsSamples *samples = &self->samples[comp];
  gboolean deep = is_deep (finfo);
  guint size = deep ? 2 : 1, offset = component_offset (finfo, comp);

  *samples = (LvdsSamples){
    .offset = offset,
    .stride = finfo->pixel_stride[comp],
    .gather = { size, { 0, 1 }, deep,
        deep ? 16 - finfo->depth[comp] - finfo->shift[comp] : 0,
        0xffff & 0xffff << (16 - self->depth) },
    .sub = { finfo->w_sub[comp], finfo->h_sub[comp] },
    .cosited = { self->info.chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED,
        self->info.chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED },
    .n_rows =
        GST_VIDEO_FORMAT_INFO_SCALE_HEIGHT (finfo, comp, self->info.height),
    .interlaced = self->interlaced,
  };

  if (with_next) {
    guint next = component_offset (finfo, comp + 1);

    samples->offset = MIN (offset, next);
    samples->gather.size = 2 * size;
    for (guint i = 0; i < size; i++)
      samples->gather.from[size + i] = MAX (offset, next) - samples->offset + i;
  } else if (!deep && GST_VIDEO_FORMAT_INFO_IS_RGB (finfo)) {
    /* Three bytes become four, with the last repeated. */
    samples->offset = 0;
    samples->gather = (LvdsGather){ 4, { 0, 1, 2, samples->stride - 1 } };
  }
}

static void
describe_channels (LvdsSource *self, LvdsDecode decode, const LvdsBlend *blend,
    gboolean uncached)
{
  const GstVideoFormatInfo *finfo = self->decoded;
  gboolean packed_rgb =
      !is_deep (finfo) && GST_VIDEO_FORMAT_INFO_IS_RGB (finfo);

  if (packed_rgb || GST_VIDEO_INFO_IS_GRAY (&self->info))
    self->n_channels = 1;
  else
    self->n_channels = finfo->plane[1] == finfo->plane[2] ? 2 : 3;

  for (guint i = 0; i < self->n_channels; i++) {
    /* Where Y shares a plane with U and V, an element is one of theirs. */
    guint widest =
        self->n_channels > 1 && finfo->plane[i] == finfo->plane[1] ? 1 : i;

    describe_samples (self, i, i == 1 && self->n_channels == 2);
    /* The reader has cleared the low bits, which saves the channel a pass. */
    if (decode != LVDS_DECODE_NONE && decode != LVDS_DECODE_UNPACK)
      self->samples[i].gather.mask = 0xffff;
    /* Here the low bits are the blend's own. */
    if (blend->widens)
      self->samples[i].gather.mask = 0xffff;
    self->planes[i] =
        (LvdsPlane){ finfo->plane[i], decode, finfo->pixel_stride[widest],
          { finfo->w_sub[widest], finfo->h_sub[widest] }, uncached, *blend };
  }
}

void
lvds_source_init (LvdsSource *self, const LvdsPicture *picture,
    const GstVideoFrame *frame, guint variant)
{
  const GstVideoFormatInfo *finfo = frame->info.finfo;
  const GstVideoRectangle *dest = &picture->dest;
  const GstVideoRectangle *crop = &picture->crop;
  gboolean unpacked = variant & LVDS_VARIANT_UNPACKED;
  LvdsDecode decode = lvds_format_packing (finfo);
  LvdsBlend blend = { 0 };

  *self = (LvdsSource){ .info = frame->info,
    .decoded = finfo,
    .picture = *picture,
    .interlaced = GST_VIDEO_FRAME_IS_INTERLACED (frame) };
  /* Take green, the deepest colour of RGB16, where there is one. */
  self->depth = finfo->depth[finfo->n_components >= 3 ? 1 : 0];
  lvds_geometry_init (
      &self->geometry, crop, picture->orientation, dest->w, dest->h);
  if (lvds_picture_is_field (picture))
    lvds_geometry_take_field (
        &self->geometry, (variant & LVDS_VARIANT_BOTTOM_FIELD) != 0);

  if (decode != LVDS_DECODE_NONE) {
    self->decoded = gst_video_format_get_info (FORMAT_P010);
  } else if (unpacked || !is_plain (finfo)) {
    decode = LVDS_DECODE_UNPACK;
    self->decoded = gst_video_format_get_info (finfo->unpack_format);
  }
  if (unpacked || (lvds_picture_has_alpha (picture) && blends_as_read (finfo)))
    lvds_blend_init (&blend, &self->info, self->decoded);
  if (blend.widens)
    self->decoded = gst_video_format_get_info (GST_VIDEO_FORMAT_AYUV64);
  describe_channels (self, decode, &blend, may_be_uncached (frame));

  GST_INFO ("%s %dx%d to %dx%d, orientation %d, read as %s from %s memory",
      finfo->name, crop->w, crop->h, dest->w, dest->h, picture->orientation,
      self->decoded->name, self->planes[0].uncached ? "device" : "system");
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
      self->planes[0].uncached == may_be_uncached (frame) &&
      last->info.interlace_mode == picture->info.interlace_mode &&
      lvds_picture_has_alpha (last) == lvds_picture_has_alpha (picture) &&
      lvds_picture_needs_tone_map (last) ==
      lvds_picture_needs_tone_map (picture) &&
      last->orientation == picture->orientation &&
      memcmp (&last->crop, &picture->crop, sizeof last->crop) == 0 &&
      memcmp (&last->dest, &picture->dest, sizeof last->dest) == 0;
}
