/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tries a picture on the planes, and falls back on the packer. */
#include "ext/drm/lvdsdrmrouter.h"

#include <string.h>

#include "ext/drm/lvdsdrmimport.h"
#include "ext/drm/lvdsdrmpool.h"
#include "ext/drm/lvdsdrmswapchain.h"
#include "gst/pack/lvdssource.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* The most pixels in a row or column that share a chroma sample. */
#define MIN_YUV_SIDE 4

static const gchar *const route_names[] = { "zero-copy", "plain copy",
  "packer" };

/* All that the kernel's answer depends on. memcmp () compares it. */
typedef struct
{
  LvdsDrmFbInfo info; /* without offsets */
  GstVideoRectangle src;
  GstVideoRectangle dest;
  guint32 rotation;
  guint32 matrix;
  guint32 full_range;
  guint32 generation;
} TestKey;

struct _LvdsDrmRouter
{
  LvdsDrmLayer *layer;
  const LvdsDrmDriver *driver;
  const LvdsScanout *scanout;
  const GstStructure *properties;
  const LvdsReporter *reporter;

  LvdsDrmSwapchain primary;
  LvdsDrmSwapchain overlay;
  GstBufferPool *staging;
  GstVideoInfo staging_info;

  /* By route: the picture that was last tested, and whether it was refused. */
  TestKey tested[LVDS_DRM_ROUTE_PACKED];
  gboolean refused[LVDS_DRM_ROUTE_PACKED];

  LvdsDrmRoute logged_route;
  const gchar *logged_reason;
  gboolean warned_of_depth;
  gboolean warned_of_plane;
};

/* The routing of one picture. */
typedef struct
{
  const LvdsPicture *picture;
  GCancellable *cancellable;
  LvdsDrmPlanes planes;
  /* An overlay would take the picture, but cannot change while it is on. */
  gboolean overlay_must_stop;
  gboolean alpha_is_read, is_transparent;
  const gchar *reason; /* why it is copied; static */
  GError *refusal; /* the last that another route might get round */
  GError *failure; /* one that ends the search */
} Search;

static void
search_clear (Search *search)
{
  lvds_drm_planes_clear (&search->planes);
  g_clear_error (&search->refusal);
  g_clear_error (&search->failure);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Search, search_clear)

LvdsDrmRouter *
lvds_drm_router_new (LvdsDrmLayer *layer, const LvdsScanout *scanout,
    const GstStructure *plane_properties, const LvdsReporter *reporter)
{
  LvdsDrmRouter *self = g_new (LvdsDrmRouter, 1);

  *self = (LvdsDrmRouter){ layer, layer->pipe->driver, scanout,
    plane_properties, reporter };
  return self;
}

static void
drop_staging (LvdsDrmRouter *self)
{
  if (self->staging)
    gst_buffer_pool_set_active (self->staging, FALSE);
  gst_clear_object (&self->staging);
}

void
lvds_drm_router_free (LvdsDrmRouter *self)
{
  drop_staging (self);
  lvds_drm_swapchain_clear (&self->primary);
  lvds_drm_swapchain_clear (&self->overlay);
  g_free (self);
}

static gboolean
begin_search (LvdsDrmRouter *self, Search *search, GError **error)
{
  const GstVideoRectangle *dest = &search->picture->dest;

  return lvds_drm_layer_get_planes (
      self->layer, (gint64) dest->w * dest->h, &search->planes, error);
}

static LvdsDrmFrame *
frame_new (const Search *search, LvdsDrmRoute route)
{
  LvdsDrmFrame *frame = lvds_drm_frame_new (route);

  frame->is_base = search->planes.is_base;
  frame->area = search->planes.area;
  frame->picture.info = search->picture->info;
  return frame;
}

/* Takes error. Returns FALSE. */
static gboolean
keep_error (Search *search, GError *error)
{
  GError **kept =
      lvds_drm_error_is_refusal (error) ? &search->refusal : &search->failure;

  GST_DEBUG ("%s", error->message);
  g_clear_error (kept);
  *kept = error;
  return FALSE;
}

static gboolean
test_frame (LvdsDrmRouter *self, Search *search, LvdsDrmFrame *frame)
{
  GError *error = NULL;

  if (search->failure)
    return FALSE;
  if (lvds_drm_layer_test (self->layer, frame, FALSE, &error))
    return TRUE;

  if (frame->overlay.fb &&
      lvds_drm_pipe_shows_plane (self->layer->pipe, frame->overlay.plane) &&
      lvds_drm_layer_test (self->layer, frame, TRUE, NULL))
    search->overlay_must_stop = TRUE;
  return keep_error (search, error);
}

/* Gives the frame's plane the user's properties, unless they are for another.
 */
static void
set_plane (LvdsDrmRouter *self, LvdsDrmFrame *frame, LvdsDrmPlaneState state)
{
  LvdsDrmPlaneState *slot = state.plane == self->layer->pipe->primary
      ? &frame->primary
      : &frame->overlay;

  g_clear_pointer (&slot->fb, lvds_drm_fb_unref);
  *slot = state;
  lvds_drm_fb_ref (slot->fb);
  if (!self->layer->plane || self->layer->plane == state.plane)
    slot->properties = self->properties;
}

static gboolean
is_shallow (const LvdsDrmFbInfo *info)
{
  return lvds_drm_pixel_format (info->fourcc)->bytes < 3;
}

/* The packer's routes. */

static gboolean
add_primary_buffer (LvdsDrmRouter *self, Search *search, LvdsDrmFrame *frame)
{
  GError *error = NULL;
  g_autoptr (LvdsDrmFb) fb = lvds_drm_swapchain_acquire (&self->primary,
      self->layer, &search->planes.primary, search->cancellable, &error);

  if (!fb)
    return keep_error (search, error);
  set_plane (
      self, frame, lvds_drm_plane_state_whole (self->layer->pipe->primary, fb));
  return TRUE;
}

static LvdsDrmFrame *
pack_on_primary (LvdsDrmRouter *self, Search *search)
{
  g_autoptr (LvdsDrmFrame) frame = frame_new (search, LVDS_DRM_ROUTE_PACKED);

  frame->is_base = TRUE;
  if (search->failure || !add_primary_buffer (self, search, frame) ||
      !test_frame (self, search, frame))
    return NULL;
  return g_steal_pointer (&frame);
}

/* As large as the panel, so that no change of size needs another buffer or
 * pitch. The fourcc is 0 if the packer cannot draw for plane. */
static LvdsDrmFbInfo
describe_overlay_buffer (
    LvdsDrmRouter *self, const Search *search, const LvdsDrmPlane *plane)
{
  LvdsDrmFbInfo info = search->planes.primary;

  if ((self->scanout->bit_exact || !is_shallow (&info)) &&
      lvds_drm_plane_takes (plane, info.fourcc, info.modifier))
    return info;

  info.fourcc = self->scanout->payload == LVDS_PAYLOAD_RGB
      ? lvds_drm_plane_drawn_fourcc (plane)
      : 0;
  if (info.fourcc == self->overlay.info.fourcc)
    return self->overlay.info;
  if (info.fourcc) {
    info.pitches[0] = lvds_drm_dumb_pitch (self->layer->pipe->card, info.width,
        lvds_drm_pixel_format (info.fourcc)->bytes, NULL);
  }
  return info;
}

/* With whole the overlay covers the panel, and otherwise only the picture. */
static LvdsDrmFrame *
pack_on_overlay (LvdsDrmRouter *self, Search *search, gboolean whole)
{
  const GPtrArray *overlays = search->planes.overlays;

  for (guint i = 0; i < overlays->len && !search->failure; i++) {
    LvdsDrmFbInfo info =
        describe_overlay_buffer (self, search, overlays->pdata[i]);
    g_autoptr (LvdsDrmFrame) frame = frame_new (search, LVDS_DRM_ROUTE_PACKED);
    g_autoptr (LvdsDrmFb) fb = NULL;
    GError *error = NULL;
    LvdsDrmPlaneState state;

    if (!info.fourcc)
      continue;
    fb = lvds_drm_swapchain_acquire (
        &self->overlay, self->layer, &info, search->cancellable, &error);
    if (!fb) {
      keep_error (search, error);
      return NULL;
    }

    state = lvds_drm_plane_state_whole (overlays->pdata[i], fb);
    if (!whole) {
      state.dest = search->picture->dest;
      state.src = (GstVideoRectangle){ 0, 0, state.dest.w, state.dest.h };
    }
    set_plane (self, frame, state);
    if (test_frame (self, search, frame))
      return g_steal_pointer (&frame);
  }
  return NULL;
}

static LvdsDrmFrame *
pack_base (LvdsDrmRouter *self, Search *search)
{
  /* A 16-bit console fixes the primary plane's format, but not an overlay's. */
  gboolean prefers_overlay =
      is_shallow (&search->planes.primary) && self->driver->overlays_follow;
  LvdsDrmFrame *frame = NULL;

  if (prefers_overlay && !search->overlay_must_stop)
    frame = pack_on_overlay (self, search, TRUE);
  if (frame)
    return frame;

  frame = pack_on_primary (self, search);
  if (frame)
    frame->is_interim = prefers_overlay && search->overlay_must_stop;
  else if (self->properties)
    frame = pack_on_overlay (self, search, TRUE);
  return frame;
}

static LvdsDrmFrame *
pack_inset (LvdsDrmRouter *self, Search *search)
{
  const LvdsDrmPlanes *planes = &search->planes;
  LvdsDrmFrame *frame = NULL;

  g_clear_error (&search->refusal);
  if (!self->scanout->bit_exact)
    frame = pack_on_overlay (self, search, FALSE);
  /* Some overlays cannot be placed. */
  if (!frame && !search->overlay_must_stop && !planes->is_shared)
    frame = pack_on_overlay (self, search, TRUE);
  if (frame || search->failure)
    return frame;

  if (search->overlay_must_stop || planes->overlays->len == 0) {
    frame = frame_new (search, LVDS_DRM_ROUTE_PACKED);
    frame->is_interim = search->overlay_must_stop;
    frame->lacks_plane = !frame->is_interim;
    return frame;
  }
  /* The plane that the user has named takes no RGB. */
  return !search->refusal && planes->primary_is_free
      ? pack_on_primary (self, search)
      : NULL;
}

static LvdsDrmFrame *
choose_packed (LvdsDrmRouter *self, Search *search)
{
  return search->planes.is_base ? pack_base (self, search)
                                : pack_inset (self, search);
}

/* The routes on which a plane reads the picture's own pixels. */

/* Fills in all but the plane and the fb. Returns why no plane can read picture,
 * or NULL. */
static const gchar *
describe_picture (LvdsDrmRouter *self, const LvdsPicture *picture,
    LvdsDrmFbInfo *info, LvdsDrmPlaneState *state)
{
  const GstVideoColorimetry *color = &picture->info.colorimetry;
  gboolean yuv = GST_VIDEO_INFO_IS_YUV (&picture->info);
  const GstVideoMeta *meta =
      picture->buffer ? gst_buffer_get_video_meta (picture->buffer) : NULL;

  *state = (LvdsDrmPlaneState){ NULL, NULL, picture->crop, picture->dest,
    lvds_drm_rotation (picture->orientation),
    yuv ? color->matrix : GST_VIDEO_COLOR_MATRIX_UNKNOWN,
    yuv && color->range == GST_VIDEO_COLOR_RANGE_0_255 };
  if (self->scanout->bit_exact)
    return "the sink moves bits or pixels for the link";
  if (picture->overlays)
    return "it has subtitles or other overlays to blend";
  if (lvds_picture_needs_tone_map (picture))
    return "it is HDR, which a plane would show flat; see tone-map";
  if (lvds_picture_is_field (picture))
    return "it is one field, whose lines a plane cannot place";
  /* sun4i rounds the source down to whole chroma samples, and takes 0 for 8192.
   */
  if (yuv && MIN (picture->crop.w, picture->crop.h) < MIN_YUV_SIDE)
    return "too little of it is in sight for its chroma";
  if (picture->opaque.fourcc &&
      !lvds_drm_fb_info_init_opaque (info, picture->opaque, meta))
    return "it has no GstVideoMeta that gives its layout";
  if (!picture->opaque.fourcc &&
      !lvds_drm_fb_info_init (info, &picture->info, meta))
    return "KMS has no such format";
  if (yuv ? !lvds_drm_color_encoding (color->matrix)
          : color->range == GST_VIDEO_COLOR_RANGE_16_235)
    return "KMS has no such matrix or range";
  return NULL;
}

/* Planes are given formats without alpha, so they take only opaque frames. This
 * reads the frame, and so is asked last. Frames that are still to come count as
 * transparent, which keeps those that must be read out of uncached pools. */
static gboolean
needs_blending (Search *search)
{
  const LvdsPicture *picture = search->picture;
  GstVideoFrame frame;

  if (lvds_picture_has_alpha (picture) && !search->alpha_is_read) {
    search->alpha_is_read = TRUE;
    search->is_transparent = !picture->buffer;
    /* Only a plane can show memory that cannot be mapped. */
    if (picture->buffer && lvds_picture_map (picture, &frame, NULL)) {
      search->is_transparent = !lvds_picture_is_opaque (picture, &frame);
      gst_video_frame_unmap (&frame);
    }
  }
  if (search->is_transparent)
    search->reason = "it has alpha to blend; see ignore-alpha";
  return search->is_transparent;
}

/* Whether state is as the packer's frames are, but for the buffer's address. */
static gboolean
is_like_packed (const Search *search, const LvdsDrmFbInfo *info,
    const LvdsDrmPlaneState *state)
{
  const LvdsDrmFbInfo *packed = &search->planes.primary;
  const GstVideoRectangle all = { 0, 0, packed->width, packed->height };

  return lvds_drm_fb_info_is_alike (info, packed) && info->offsets[0] == 0 &&
      state->rotation == DRM_MODE_ROTATE_0 &&
      memcmp (&state->src, &all, sizeof all) == 0 &&
      memcmp (&state->dest, &all, sizeof all) == 0;
}

/* The planes that can be trusted with a picture, if a test commit agrees.
 * Alone, the primary plane takes the least memory bandwidth, so it comes first.
 */
static GPtrArray *
list_planes (LvdsDrmRouter *self, Search *search, const LvdsDrmFbInfo *info,
    const LvdsDrmPlaneState *state)
{
  const GPtrArray *overlays = search->planes.overlays;
  LvdsDrmPlane *primary = self->layer->pipe->primary;
  GPtrArray *planes = g_ptr_array_new ();
  const gchar *reason = "no free plane takes its format";

  for (guint i = search->planes.is_base ? 0 : 1; i <= overlays->len; i++) {
    LvdsDrmPlane *plane = i == 0 ? primary : overlays->pdata[i - 1];

    if (!lvds_drm_plane_takes (plane, info->fourcc, info->modifier))
      continue;
    if (plane == primary && !self->driver->primary_follows &&
        !is_like_packed (search, info, state))
      reason =
          "this driver's primary plane must keep its format, size and pitch";
    else if (plane != primary && !self->driver->overlays_follow)
      reason = "nobody has examined this driver's overlays; see LVDS_DRM_TRUST";
    else if (state->matrix != GST_VIDEO_COLOR_MATRIX_UNKNOWN &&
        !lvds_drm_driver_has_matrix (
            self->driver, plane->object, state->matrix))
      reason = "the plane would convert it with another matrix";
    else
      g_ptr_array_add (planes, plane);
  }
  if (planes->len == 0)
    search->reason = reason;
  return planes;
}

/* Turns the overlay on with BT.601, out of sight, so that the next frame
 * changes its matrix. For the base the packer draws the picture meanwhile. */
static gboolean
prime (LvdsDrmRouter *self, Search *search, LvdsDrmFrame *frame)
{
  if (!self->driver->resets_matrix || !frame->overlay.fb ||
      frame->overlay.matrix == GST_VIDEO_COLOR_MATRIX_UNKNOWN ||
      frame->overlay.matrix == GST_VIDEO_COLOR_MATRIX_BT601 ||
      lvds_drm_layer_is_primed (self->layer, frame->overlay.plane))
    return TRUE;

  frame->overlay.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
  frame->overlay_hidden = TRUE;
  frame->is_interim = !frame->is_base || is_shallow (&search->planes.primary);
  if (frame->is_base && !add_primary_buffer (self, search, frame))
    return FALSE;
  frame->primary.properties = NULL;
  return test_frame (self, search, frame);
}

static LvdsDrmFrame *
test_planes (LvdsDrmRouter *self, Search *search, LvdsDrmRoute route,
    const GPtrArray *planes, LvdsDrmPlaneState state)
{
  for (guint i = 0; i < planes->len; i++) {
    g_autoptr (LvdsDrmFrame) frame = frame_new (search, route);

    state.plane = planes->pdata[i];
    set_plane (self, frame, state);
    if (test_frame (self, search, frame) && prime (self, search, frame))
      return g_steal_pointer (&frame);
  }
  search->reason = search->overlay_must_stop
      ? "the overlay must be off for a frame before it can change"
      : "the kernel refuses it on a plane; drm.debug=0x1e logs why";
  return NULL;
}

/* Whether a test has refused pictures like this. If not, it is about to have
 * one. */
static gboolean
was_refused (LvdsDrmRouter *self, Search *search, LvdsDrmRoute route,
    const LvdsDrmFbInfo *info, const LvdsDrmPlaneState *state)
{
  TestKey key = { *info, state->src, state->dest, state->rotation,
    state->matrix, state->full_range, search->planes.generation };

  memset (key.info.offsets, 0, sizeof key.info.offsets);
  self->refused[route] &= memcmp (&key, &self->tested[route], sizeof key) == 0;
  self->tested[route] = key;
  if (self->refused[route])
    search->reason =
        "the kernel refuses it on a plane; drm.debug=0x1e logs why";
  return self->refused[route];
}

/* A dumb buffer for frames of this format and size, or NULL. */
static GstBuffer *
acquire_staging (
    LvdsDrmRouter *self, GstVideoFormat format, const LvdsDrmFbInfo *size)
{
  GstBuffer *buffer = NULL;
  GstVideoInfo info;

  if (!gst_video_info_set_format (&info, format, size->width, size->height))
    return NULL;

  if (!self->staging || !gst_video_info_is_equal (&info, &self->staging_info)) {
    g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
    GstStructure *config;

    drop_staging (self);
    self->staging = lvds_drm_pool_new (self->layer->pipe->card, TRUE);
    self->staging_info = info;
    config = gst_buffer_pool_get_config (self->staging);
    gst_buffer_pool_config_set_params (config, caps, info.size, 0, 0);
    gst_buffer_pool_config_add_option (
        config, GST_BUFFER_POOL_OPTION_VIDEO_META);
    if (gst_buffer_pool_set_config (self->staging, config))
      gst_buffer_pool_set_active (self->staging, TRUE);
  }
  gst_buffer_pool_acquire_buffer (self->staging, &buffer, NULL);
  return buffer;
}

/* Whether a dumb buffer in this format could go on a plane, at whatever pitch.
 */
static gboolean
is_worth_staging (LvdsDrmRouter *self, Search *search, LvdsDrmFbInfo info,
    const LvdsDrmPlaneState *state)
{
  g_autoptr (GPtrArray) planes = NULL;

  info.pitches[0] = search->planes.primary.pitches[0];
  info.offsets[0] = 0;
  planes = list_planes (self, search, &info, state);
  return planes->len > 0;
}

/* tidss counts a pitch in pixels, and silently drops the remainder. */
static gboolean
has_whole_pixel_pitch (const LvdsPicture *picture, const LvdsDrmFbInfo *info)
{
  const GstVideoFormatInfo *format = picture->info.finfo;

  for (guint i = 0; !picture->opaque.fourcc && i < format->n_components; i++) {
    if (format->pixel_stride[i] > 0 &&
        info->pitches[format->plane[i]] % format->pixel_stride[i] != 0)
      return FALSE;
  }
  return TRUE;
}

/* A frame in which a plane reads upstream's buffer, or a dumb buffer that is
 * not yet filled; or NULL. */
static LvdsDrmFrame *
scan_out (LvdsDrmRouter *self, Search *search, LvdsDrmRoute route)
{
  LvdsPicture picture = *search->picture;
  g_autoptr (GstBuffer) staged = NULL;
  g_autoptr (GPtrArray) planes = NULL;
  g_autoptr (LvdsDrmFb) fb = NULL;
  LvdsDrmPlaneState state;
  LvdsDrmFrame *frame = NULL;
  LvdsDrmFbInfo info;
  const gchar *reason = describe_picture (self, &picture, &info, &state);

  search->reason = reason ?: search->reason;
  if (reason || was_refused (self, search, route, &info, &state))
    return NULL;
  if (route == LVDS_DRM_ROUTE_STAGED) {
    if (is_worth_staging (self, search, info, &state) &&
        !needs_blending (search))
      staged = acquire_staging (self, picture.info.finfo->format, &info);
    picture.buffer = staged;
    if (!staged || describe_picture (self, &picture, &info, &state))
      return NULL;
  }

  if (!has_whole_pixel_pitch (&picture, &info)) {
    search->reason = "its pitch is no whole number of pixels";
    return NULL;
  }
  planes = list_planes (self, search, &info, &state);
  if (planes->len == 0)
    return NULL;
  state.fb = fb =
      lvds_drm_import (self->layer->pipe->card, picture.buffer, &info);
  if (!fb) {
    search->reason = "its memory is no dma-buf that the card can read";
  } else if (fb->spans_buffers && !self->driver->spans_buffers) {
    search->reason =
        "this driver reads all planes from the first one's dma-buf";
  } else if (!self->driver->primary_follows && fb->info.offsets[0] != 0 &&
      planes->pdata[0] == self->layer->pipe->primary) {
    search->reason = "it does not start where its dma-buf does";
  } else if (!needs_blending (search)) {
    frame = test_planes (self, search, route, planes, state);
    self->refused[route] =
        !frame && !search->overlay_must_stop && !search->failure;
  }
  if (frame) {
    frame->picture = picture;
    gst_buffer_ref (picture.buffer);
  }
  return frame;
}

/* Whether every row that the frame's layout promises is in its memory. */
static gboolean
is_whole (const GstVideoFrame *frame)
{
  for (guint i = 0; i < GST_VIDEO_FRAME_N_COMPONENTS (frame); i++) {
    guint plane = GST_VIDEO_FRAME_COMP_PLANE (frame, i);
    const GstMapInfo *map = &frame->map[frame->meta ? plane : 0];
    gsize start = (const guint8 *) frame->data[plane] - map->data;
    gsize stride = GST_VIDEO_FRAME_PLANE_STRIDE (frame, plane);

    if (start + stride * GST_VIDEO_FRAME_COMP_HEIGHT (frame, i) > map->size)
      return FALSE;
  }
  return TRUE;
}

static gboolean
copy_frame (const LvdsPicture *from, const LvdsPicture *to)
{
  GstVideoFrame source, dest;
  gboolean copied = FALSE;

  if (!gst_video_frame_map (&source, &from->info, from->buffer, GST_MAP_READ))
    return FALSE;
  if (is_whole (&source) &&
      gst_video_frame_map (&dest, &to->info, to->buffer,
          GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF)) {
    copied = gst_video_frame_copy (&dest, &source);
    gst_video_frame_unmap (&dest);
  }
  gst_video_frame_unmap (&source);
  return copied;
}

/* Whether the packer would have more to do than a copy. */
static gboolean
gains_from_a_plane (const LvdsPicture *picture)
{
  return GST_VIDEO_INFO_FORMAT (&picture->info) != GST_VIDEO_FORMAT_BGRx ||
      picture->orientation != GST_VIDEO_ORIENTATION_IDENTITY ||
      picture->crop.w != picture->dest.w || picture->crop.h != picture->dest.h;
}

/* Where the packer would stand in for a frame or two, there is black. */
static LvdsDrmFrame *
choose_for_opaque (LvdsDrmRouter *self, Search *search, LvdsDrmFrame *direct)
{
  LvdsDrmFrame *frame = direct;

  if (!frame && search->overlay_must_stop)
    frame = choose_packed (self, search);
  if (frame) {
    frame->is_interim |= frame != direct || frame->overlay_hidden;
  } else if (!search->failure) {
    g_set_error_literal (&search->failure, GST_STREAM_ERROR,
        GST_STREAM_ERROR_WRONG_TYPE, search->reason);
  }
  return frame;
}

static LvdsDrmFrame *
choose (LvdsDrmRouter *self, Search *search, gboolean must_copy)
{
  const LvdsPicture *picture = search->picture;
  LvdsDrmFrame *frame = NULL;

  /* Black needs no plane, unless it is made of lane words. */
  if (!picture->buffer) {
    search->reason = "it is black";
    if (self->scanout->bit_exact &&
        (search->planes.is_base || !search->planes.keeps_primary))
      return choose_packed (self, search);
    return frame_new (search, LVDS_DRM_ROUTE_PACKED);
  }

  if (must_copy)
    search->reason = "upstream wants its buffer back";
  else
    frame = scan_out (self, search, LVDS_DRM_ROUTE_DIRECT);
  if (picture->opaque.fourcc)
    return choose_for_opaque (self, search, frame);
  /* A copy would be taken in the overlay's old pitch, and so for ever. */
  if (!frame && gains_from_a_plane (picture) &&
      !(search->overlay_must_stop && search->planes.is_base)) {
    frame = scan_out (self, search, LVDS_DRM_ROUTE_STAGED);
    if (frame && !copy_frame (picture, &frame->picture))
      g_clear_pointer (&frame, lvds_drm_frame_free);
  }
  if (!frame || frame->route != LVDS_DRM_ROUTE_STAGED)
    drop_staging (self);
  return frame ?: choose_packed (self, search);
}

static gboolean
draw (LvdsDrmRouter *self, const LvdsDrmFrame *frame,
    const LvdsPicture *picture, GError **error)
{
  gboolean packed = frame->route == LVDS_DRM_ROUTE_PACKED;
  const LvdsPicture black = { .info = picture->info, .dest = picture->dest };

  if (picture->opaque.fourcc)
    picture = &black;
  if (frame->primary.fb && (packed || frame->overlay_hidden)) {
    return lvds_drm_swapchain_draw (
        &self->primary, self->scanout, &frame->primary, picture, error);
  }
  return !packed || !frame->overlay.fb ||
      lvds_drm_swapchain_draw (
          &self->overlay, self->scanout, &frame->overlay, picture, error);
}

static void
log_route (LvdsDrmRouter *self, const Search *search, const LvdsDrmFrame *frame)
{
  const LvdsDrmPlaneState *state =
      frame->overlay.fb ? &frame->overlay : &frame->primary;
  const gchar *reason = frame->overlay_hidden
      ? "the packer stands in while the overlay is primed with BT.601"
      : frame->route == LVDS_DRM_ROUTE_DIRECT ? "a plane takes it"
                                              : search->reason;
  gboolean is_new =
      reason != self->logged_reason || frame->route != self->logged_route;

  self->logged_route = frame->route;
  self->logged_reason = reason;
  GST_CAT_LEVEL_LOG (GST_CAT_DEFAULT, is_new ? GST_LEVEL_INFO : GST_LEVEL_LOG,
      NULL, "%dx%d to %dx%d by %s, on plane %u: %s", search->picture->crop.w,
      search->picture->crop.h, search->picture->dest.w, search->picture->dest.h,
      route_names[frame->route], state->fb ? state->plane->object->id : 0,
      reason);
}

static void
warn_of_depth (LvdsDrmRouter *self, const LvdsDrmFrame *frame)
{
  const LvdsDrmPipe *pipe = self->layer->pipe;

  if (self->warned_of_depth || frame->route != LVDS_DRM_ROUTE_PACKED ||
      frame->is_interim || !frame->primary.fb ||
      !is_shallow (&frame->primary.fb->info) ||
      lvds_drm_pixel_format (lvds_drm_plane_drawn_fourcc (pipe->primary))
              ->bytes < 3)
    return;
  self->warned_of_depth = TRUE;
  self->reporter->warning (self->reporter->data,
      g_error_new (G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
          "%s was lit with 16 bits a pixel, and its driver cannot change that "
          "without a blink, so the video is drawn in 16 bits too. Boot with "
          "video=%s:-32, or with no text console.",
          pipe->name, pipe->name));
}

/* One picture among several that cannot be shown need not stop the stream. */
static void
warn_of_plane (LvdsDrmRouter *self, const Search *search)
{
  if (self->warned_of_plane)
    return;
  self->warned_of_plane = TRUE;
  self->reporter->warning (self->reporter->data,
      g_error_new (G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
          "No free overlay of %s takes this picture at %dx%d, so it is not "
          "shown. Change render-rectangle, or mix the streams with compositor "
          "in front of one sink. %s",
          self->layer->pipe->name, search->picture->dest.w,
          search->picture->dest.h,
          search->refusal ? search->refusal->message : ""));
}

static void
propagate_failure (Search *search, GError **error)
{
  if (search->failure || search->refusal) {
    g_propagate_error (
        error, g_error_copy (search->failure ?: search->refusal));
    return;
  }
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
      "The plane has no RGB format to draw in. Set plane-id to another, or to "
      "-1.");
}

LvdsDrmFrame *
lvds_drm_router_route (LvdsDrmRouter *self, const LvdsPicture *picture,
    gboolean must_copy, GCancellable *cancellable, GError **error)
{
  g_auto (Search) search = { picture, cancellable };
  g_autoptr (LvdsDrmFrame) frame = NULL;

  if (!begin_search (self, &search, error))
    return NULL;
  frame = choose (self, &search, must_copy);
  if (!frame && !search.failure && !search.planes.is_base &&
      search.planes.is_shared) {
    warn_of_plane (self, &search);
    return frame_new (&search, LVDS_DRM_ROUTE_PACKED);
  }
  if (!frame) {
    propagate_failure (&search, error);
    return NULL;
  }

  if (frame->lacks_plane && !search.planes.overlay_is_coming)
    warn_of_plane (self, &search);
  warn_of_depth (self, frame);
  log_route (self, &search, frame);
  return draw (self, frame, picture, error) ? g_steal_pointer (&frame) : NULL;
}

gboolean
lvds_drm_router_avoid (LvdsDrmRouter *self, const LvdsDrmFrame *frame)
{
  if (frame->route == LVDS_DRM_ROUTE_PACKED)
    return FALSE;
  self->refused[frame->route] = TRUE;
  return TRUE;
}

gboolean
lvds_drm_router_test (LvdsDrmRouter *self, GError **error)
{
  const LvdsMode *mode = &self->scanout->link.mode;
  LvdsPicture whole = { .dest = { 0, 0, mode->width, mode->height } };
  g_auto (Search) search = { &whole };
  g_autoptr (LvdsDrmFrame) frame = NULL;

  if (!begin_search (self, &search, error))
    return FALSE;
  frame = choose_packed (self, &search);
  if (!frame)
    propagate_failure (&search, error);

  /* The stream may never need these buffers. */
  lvds_drm_swapchain_clear (&self->primary);
  lvds_drm_swapchain_clear (&self->overlay);
  return frame != NULL;
}

static void
add_format (GArray *formats, LvdsDmaFormat dma)
{
  LvdsPlaneFormat format = { dma, lvds_drm_video_format (dma) };

  for (guint i = 0; i < formats->len; i++) {
    LvdsDmaFormat known = g_array_index (formats, LvdsPlaneFormat, i).dma;

    if (known.fourcc == dma.fourcc && known.modifier == dma.modifier)
      return;
  }
  g_array_append_val (formats, format);
}

GArray *
lvds_drm_router_list_formats (LvdsDrmRouter *self)
{
  const LvdsDrmPipe *pipe = self->layer->pipe;
  GArray *formats = g_array_new (FALSE, FALSE, sizeof (LvdsPlaneFormat));

  for (guint i = 0; i < pipe->planes->len; i++) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];
    gboolean trusted = plane == pipe->primary
        ? self->driver->primary_follows
        : plane->type == DRM_PLANE_TYPE_OVERLAY &&
            self->driver->overlays_follow;

    if (!trusted || (self->layer->plane && self->layer->plane != plane))
      continue;
    for (guint j = 0; j < plane->formats->len; j++)
      add_format (formats, g_array_index (plane->formats, LvdsDmaFormat, j));
  }
  return formats;
}

gboolean
lvds_drm_router_suits_pool (LvdsDrmRouter *self, const LvdsPicture *picture)
{
  g_auto (Search) search = { picture };
  g_autoptr (LvdsDrmFrame) frame = NULL;

  if (begin_search (self, &search, NULL))
    frame = scan_out (self, &search, LVDS_DRM_ROUTE_STAGED);
  drop_staging (self);
  GST_INFO ("upstream gets a pool of %s%s",
      frame || search.overlay_must_stop ? "dumb buffers" : "ordinary memory: ",
      frame || search.overlay_must_stop ? "" : GST_STR_NULL (search.reason));
  return frame || search.overlay_must_stop;
}
