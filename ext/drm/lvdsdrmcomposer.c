/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tries a picture on the planes, and falls back on the packer. */
#include "ext/drm/lvdsdrmcomposer.h"

#include <string.h>

#include "ext/drm/lvdsdrmimport.h"
#include "ext/drm/lvdsdrmpool.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* One on the screen, one on its way there, and one being drawn. */
#define N_CANVASES 3

/* What test commits said of a route's last frame. It holds for its like. */
typedef struct
{
  gboolean known;
  LvdsDrmLayout layout; /* without offsets */
  LvdsDrmView view;
  LvdsDrmPlane *plane; /* NULL if none took it */
} Verdict;

struct _LvdsDrmComposer
{
  LvdsDrmScreen *screen;
  LvdsPacker *packer;
  LvdsDrmFb *canvases[N_CANVASES]; /* the first always; others when needed */
  LvdsDrmPlane *canvas_plane;
  LvdsDrmFb *black;
  GstBufferPool *staging;
  GstVideoInfo staging_info;
  Verdict verdicts[LVDS_DRM_N_ROUTES];
};

LvdsDrmComposer *
lvds_drm_composer_new (LvdsDrmScreen *screen, LvdsPacker *packer,
    guint32 fourcc, guint width, guint height, GError **error)
{
  LvdsDrmComposer *self = g_new0 (LvdsDrmComposer, 1);

  self->screen = screen;
  self->packer = packer;
  self->canvases[0] =
      lvds_drm_fb_allocate (screen->pipe->card, fourcc, width, height, error);
  if (!self->canvases[0])
    g_clear_pointer (&self, lvds_drm_composer_free);
  return self;
}

static void
drop_staging (LvdsDrmComposer *self)
{
  if (self->staging)
    gst_buffer_pool_set_active (self->staging, FALSE);
  gst_clear_object (&self->staging);
}

void
lvds_drm_composer_free (LvdsDrmComposer *self)
{
  drop_staging (self);
  for (guint i = 0; i < N_CANVASES; i++)
    g_clear_pointer (&self->canvases[i], lvds_drm_fb_unref);
  g_clear_pointer (&self->black, lvds_drm_fb_unref);
  lvds_packer_free (self->packer);
  g_free (self);
}

static LvdsDrmFb *
allocate_panel_sized (LvdsDrmComposer *self, GError **error)
{
  const LvdsDrmFb *model = self->canvases[0];

  return lvds_drm_fb_allocate (model->card, model->layout.fourcc,
      model->layout.width, model->layout.height, error);
}

/* Puts scene on plane, with black below it if nothing else is. */
static gboolean
assign (LvdsDrmComposer *self, LvdsDrmScene *scene, LvdsDrmPlane *plane,
    GError **error)
{
  scene->plane = plane;
  g_clear_pointer (&scene->backdrop, lvds_drm_fb_unref);
  if (plane == self->screen->pipe->primary || self->screen->keeps_primary)
    return TRUE;

  if (!self->black) {
    self->black = allocate_panel_sized (self, error);
    if (!self->black)
      return FALSE;
    memset (self->black->pixels, 0, self->black->size);
  }
  scene->backdrop = lvds_drm_fb_ref (self->black);
  return TRUE;
}

static gboolean
may_use (const LvdsDrmComposer *self, const LvdsDrmPlane *plane,
    const LvdsDrmLayout *layout)
{
  const LvdsDrmPipe *pipe = self->screen->pipe;
  guint32 crtc_id;

  if (!lvds_drm_plane_takes (plane, layout->fourcc, layout->modifier))
    return FALSE;
  if (pipe->chosen)
    return plane == pipe->chosen;
  if (plane == pipe->primary || plane->ours)
    return TRUE;
  if (plane->type != DRM_PLANE_TYPE_OVERLAY ||
      lvds_drm_card_is_claimed (pipe->card, plane->object->id))
    return FALSE;

  crtc_id = lvds_drm_plane_get_crtc (plane, pipe->card);
  return crtc_id == 0 || (crtc_id == pipe->crtc->id && !pipe->card->borrowed);
}

static gboolean
try_plane (LvdsDrmComposer *self, LvdsDrmScene *scene, LvdsDrmPlane *plane)
{
  g_autoptr (GError) error = NULL;

  if (!may_use (self, plane, &scene->fb->layout))
    return FALSE;
  if (assign (self, scene, plane, &error) &&
      lvds_drm_screen_test (self->screen, scene, &error))
    return TRUE;
  GST_DEBUG ("not on plane %u: %s", plane->object->id, error->message);
  return FALSE;
}

static LvdsDrmPlane *
search_planes (LvdsDrmComposer *self, LvdsDrmScene *scene)
{
  const LvdsDrmPipe *pipe = self->screen->pipe;

  /* Alone, the primary plane takes the least memory bandwidth. */
  if (try_plane (self, scene, pipe->primary))
    return pipe->primary;
  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];

    if (plane != pipe->primary && try_plane (self, scene, plane))
      return plane;
  }
  return NULL;
}

/* Finds a plane that takes the scene's framebuffer and view. */
static gboolean
place (LvdsDrmComposer *self, LvdsDrmScene *scene)
{
  static const gchar *const routes[] = { "direct", "staged", "packed" };
  Verdict *verdict = &self->verdicts[scene->route];
  LvdsDrmLayout layout = scene->fb->layout;
  const LvdsDrmView *view = &scene->view;

  memset (layout.offsets, 0, sizeof layout.offsets);
  if (!verdict->known ||
      memcmp (&verdict->layout, &layout, sizeof layout) != 0 ||
      memcmp (&verdict->view, view, sizeof *view) != 0) {
    *verdict = (Verdict){ TRUE, layout, *view, search_planes (self, scene) };
    GST_INFO ("%s %" GST_FOURCC_FORMAT " %dx%d to %dx%d: plane %u (0 is none)",
        routes[scene->route], GST_FOURCC_ARGS (layout.fourcc), view->source.w,
        view->source.h, view->dest.w, view->dest.h,
        verdict->plane ? verdict->plane->object->id : 0);
  }
  return verdict->plane && assign (self, scene, verdict->plane, NULL);
}

void
lvds_drm_composer_distrust (LvdsDrmComposer *self, const LvdsDrmScene *scene)
{
  self->verdicts[scene->route].plane = NULL;
}

/* Whether a plane might show picture; if so, fills in layout and view. */
static gboolean
suits_planes (const LvdsDrmComposer *self, const LvdsPicture *picture,
    LvdsDrmLayout *layout, LvdsDrmView *view)
{
  const GPtrArray *planes = self->screen->pipe->planes;
  const GstVideoMeta *meta =
      picture->buffer ? gst_buffer_get_video_meta (picture->buffer) : NULL;

  *view = (LvdsDrmView){ picture->crop, picture->dest,
    lvds_drm_rotation (picture->orientation) };
  if (self->screen->bit_exact || picture->overlays ||
      !lvds_drm_layout_init (layout, &picture->info, meta) ||
      !lvds_drm_colour_names (&picture->info, &view->encoding, &view->range))
    return FALSE;

  for (guint i = 0; i < planes->len; i++) {
    if (lvds_drm_plane_takes (
            planes->pdata[i], layout->fourcc, layout->modifier))
      return TRUE;
  }
  return FALSE;
}

/* A scene in which a plane reads the picture's buffer, or NULL. */
static LvdsDrmScene *
scan_out (LvdsDrmComposer *self, const LvdsPicture *picture, LvdsDrmRoute route)
{
  g_autoptr (LvdsDrmScene) scene = lvds_drm_scene_new (route);
  LvdsDrmLayout layout;

  scene->picture = *picture;
  gst_buffer_ref (picture->buffer);
  if (!suits_planes (self, picture, &layout, &scene->view))
    return NULL;
  scene->fb =
      lvds_drm_import (self->screen->pipe->card, picture->buffer, &layout);
  return scene->fb && place (self, scene) ? g_steal_pointer (&scene) : NULL;
}

/* A dumb buffer for frames of this format and size, or NULL. */
static GstBuffer *
acquire_staging (
    LvdsDrmComposer *self, GstVideoFormat format, guint width, guint height)
{
  GstBuffer *buffer = NULL;
  GstVideoInfo info;

  if (!gst_video_info_set_format (&info, format, width, height))
    return NULL;

  if (!self->staging || !gst_video_info_is_equal (&info, &self->staging_info)) {
    g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
    GstStructure *config;

    drop_staging (self);
    self->staging = lvds_drm_pool_new (self->screen->pipe->card);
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

/* A scene in which a plane reads a dumb buffer, not yet filled; or NULL. */
static LvdsDrmScene *
stage (LvdsDrmComposer *self, const LvdsPicture *picture)
{
  g_autoptr (GstBuffer) buffer = NULL;
  LvdsPicture staged = *picture;
  LvdsDrmLayout layout;
  LvdsDrmView view;

  if (suits_planes (self, picture, &layout, &view)) {
    buffer = acquire_staging (self, GST_VIDEO_INFO_FORMAT (&picture->info),
        layout.width, layout.height);
  }
  staged.buffer = buffer;
  return buffer ? scan_out (self, &staged, LVDS_DRM_ROUTE_STAGED) : NULL;
}

gboolean
lvds_drm_composer_suits_pool (LvdsDrmComposer *self, const LvdsPicture *picture)
{
  g_autoptr (LvdsDrmScene) scene = stage (self, picture);

  drop_staging (self);
  return scene != NULL;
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

LvdsDrmScene *
lvds_drm_composer_compose (LvdsDrmComposer *self, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  LvdsDrmScene *scene = NULL;

  if (picture->buffer)
    scene = scan_out (self, picture, LVDS_DRM_ROUTE_DIRECT);
  if (picture->buffer && !scene && gains_from_a_plane (picture)) {
    scene = stage (self, picture);
    if (scene && !copy_frame (picture, &scene->picture))
      g_clear_pointer (&scene, lvds_drm_scene_free);
  }
  return scene ?: lvds_drm_composer_pack (self, picture, cancellable, error);
}

static gboolean
is_free (const LvdsDrmScreen *screen, const LvdsDrmFb *canvas)
{
  return !(screen->showing && screen->showing->fb == canvas) &&
      !(screen->pending && screen->pending->fb == canvas);
}

static LvdsDrmFb *
find_canvas (LvdsDrmComposer *self, GCancellable *cancellable, GError **error)
{
  for (;;) {
    g_autoptr (GError) failure = NULL;

    for (guint i = 0; i < N_CANVASES && !failure; i++) {
      if (i > 0 && !self->canvases[i])
        self->canvases[i] = allocate_panel_sized (self, &failure);
      if (!failure && is_free (self->screen, self->canvases[i]))
        return self->canvases[i];
    }
    /* Short of memory, two will do if we wait for the flip. */
    if (!self->screen->pending) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return NULL;
    }
    if (!lvds_drm_screen_wait (self->screen, cancellable, error))
      return NULL;
  }
}

static LvdsDrmScene *
show_canvas (LvdsDrmComposer *self, LvdsDrmFb *canvas, GError **error)
{
  g_autoptr (LvdsDrmScene) scene = lvds_drm_scene_new (LVDS_DRM_ROUTE_PACKED);

  scene->fb = lvds_drm_fb_ref (canvas);
  scene->view = lvds_drm_view_whole (canvas);
  if (!assign (self, scene, self->canvas_plane, error))
    return NULL;
  return g_steal_pointer (&scene);
}

gboolean
lvds_drm_composer_test (LvdsDrmComposer *self, GError **error)
{
  const LvdsDrmPipe *pipe = self->screen->pipe;
  g_autoptr (LvdsDrmScene) scene = NULL;
  LvdsDrmPlane *plane = NULL;

  self->canvas_plane = pipe->primary;
  scene = show_canvas (self, self->canvases[0], error);
  if (!scene)
    return FALSE;

  /* The user's plane if it has the format, or one that has their properties. */
  if (pipe->chosen && may_use (self, pipe->chosen, &scene->fb->layout))
    plane = pipe->chosen;
  else if (!pipe->chosen && self->screen->plane_properties)
    plane = search_planes (self, scene);
  self->canvas_plane = plane ?: pipe->primary;
  return assign (self, scene, self->canvas_plane, error) &&
      lvds_drm_screen_test (self->screen, scene, error);
}

/* Leaves the borders out, so that the picture below shows around the video. */
static void
trim_borders (
    LvdsDrmComposer *self, LvdsDrmScene *scene, const GstVideoRectangle *video)
{
  scene->view.source = scene->view.dest = *video;
  if (!place (self, scene)) {
    scene->view = lvds_drm_view_whole (scene->fb);
    scene->plane = self->screen->pipe->chosen;
  }
}

LvdsDrmScene *
lvds_drm_composer_pack (LvdsDrmComposer *self, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  LvdsDrmFb *canvas = find_canvas (self, cancellable, error);
  const LvdsDrmScreen *screen = self->screen;
  LvdsDrmScene *scene;

  if (!canvas ||
      !lvds_packer_pack (self->packer, picture, canvas->pixels,
          canvas->layout.pitches[0], error))
    return NULL;
  scene = show_canvas (self, canvas, error);
  if (!scene)
    return NULL;

  scene->picture.info = picture->info;
  if (!screen->keeps_primary || scene->plane != screen->pipe->chosen)
    return scene;

  if (!picture->buffer)
    scene->plane = NULL;
  else if (!screen->bit_exact)
    trim_borders (self, scene, &picture->dest);
  return scene;
}
