/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Describes frames, a mode and its end to the kernel. */
#include "ext/drm/lvdsdrmstate.h"

#include <string.h>

#include "ext/drm/lvdsdrmmode.h"

#define GST_CAT_DEFAULT lvds_drm_debug

LvdsDrmFrame *
lvds_drm_frame_new (LvdsDrmRoute route)
{
  LvdsDrmFrame *frame = g_new0 (LvdsDrmFrame, 1);

  frame->route = route;
  return frame;
}

void
lvds_drm_frame_free (LvdsDrmFrame *frame)
{
  g_clear_pointer (&frame->primary.fb, lvds_drm_fb_unref);
  g_clear_pointer (&frame->overlay.fb, lvds_drm_fb_unref);
  gst_clear_buffer (&frame->picture.buffer);
  g_free (frame);
}

void
lvds_drm_state_init (LvdsDrmState *state, LvdsDrmPipe *pipe)
{
  *state = (LvdsDrmState){ pipe, lvds_drm_pipe_get_status (pipe) };
}

void
lvds_drm_state_clear (LvdsDrmState *state)
{
  g_clear_pointer (&state->black, lvds_drm_fb_unref);
  gst_clear_structure (&state->connector_properties);
  lvds_drm_pipe_free (state->pipe);
}

/* Some DMA engines drop the fourth byte of formats that have no alpha, and it
 * carries lane 3. */
static guint32
choose_lanes_fourcc (const LvdsDrmPlane *plane)
{
  if (lvds_drm_plane_takes (plane, DRM_FORMAT_ARGB8888, DRM_FORMAT_MOD_LINEAR))
    return DRM_FORMAT_ARGB8888;
  if (lvds_drm_plane_takes (plane, DRM_FORMAT_XRGB8888, DRM_FORMAT_MOD_LINEAR))
    return DRM_FORMAT_XRGB8888;
  return 0;
}

/* Whether frames can be drawn like the framebuffer that is on the screen. */
static gboolean
can_adopt (const LvdsDrmFbInfo *found, const LvdsScanout *scanout, guint32 best)
{
  const LvdsPixelFormat *pixel = lvds_drm_pixel_format (found->fourcc);

  if (!pixel || found->modifier != DRM_FORMAT_MOD_LINEAR)
    return FALSE;
  if (scanout->payload == LVDS_PAYLOAD_LANES)
    return found->fourcc == best;
  return !scanout->bit_exact || pixel->bytes > 2;
}

static gboolean
choose_primary_format (
    LvdsDrmState *state, const LvdsDrmStatus *status, GError **error)
{
  const LvdsDrmPipe *pipe = state->pipe;
  gboolean lanes = state->scanout.payload == LVDS_PAYLOAD_LANES;
  LvdsDrmFbInfo *info = &state->primary;

  *info = (LvdsDrmFbInfo){ DRM_FORMAT_MOD_LINEAR,
    lanes ? choose_lanes_fourcc (pipe->primary)
          : lvds_drm_plane_drawn_fourcc (pipe->primary),
    state->mode.hdisplay, state->mode.vdisplay, 1 };
  if (!info->fourcc) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "The primary plane of %s on %s has no %s. Choose another connector, or "
        "give the plane such a format.",
        pipe->name, pipe->card->name,
        lanes ? "ARGB8888 or XRGB8888, which carry lane words"
              : "RGB format of 16, 24 or 32 bits to draw in");
    return FALSE;
  }

  if (!pipe->driver->primary_follows &&
      lvds_drm_status_has_mode (status, &state->mode) &&
      can_adopt (&status->primary, &state->scanout, info->fourcc)) {
    info->fourcc = status->primary.fourcc;
    info->pitches[0] = status->primary.pitches[0];
  } else {
    info->pitches[0] = lvds_drm_dumb_pitch (pipe->card, info->width,
        lvds_drm_pixel_format (info->fourcc)->bytes, error);
  }
  return info->pitches[0] != 0;
}

gboolean
lvds_drm_state_set_mode (LvdsDrmState *state, const drmModeModeInfo *mode,
    const LvdsScanout *scanout, GError **error)
{
  LvdsDrmStatus status = lvds_drm_pipe_get_status (state->pipe);

  state->mode = *mode;
  state->scanout = *scanout;
  state->in_control = FALSE;
  state->keeps_primary = status.primary.width > 0 &&
      !state->pipe->primary->ours && status.mode.hdisplay == mode->hdisplay &&
      status.mode.vdisplay == mode->vdisplay;
  if (!choose_primary_format (state, &status, error))
    return FALSE;

  if (state->black &&
      memcmp (&state->black->info, &state->primary, sizeof state->primary) != 0)
    g_clear_pointer (&state->black, lvds_drm_fb_unref);
  return TRUE;
}

gboolean
lvds_drm_state_needs_restart (const LvdsDrmState *state,
    const LvdsDrmStatus *status, const LvdsDrmFbInfo *fb_info)
{
  return !state->pipe->driver->primary_follows &&
      lvds_drm_status_has_mode (status, &state->mode) &&
      !lvds_drm_fb_info_is_alike (&status->primary, fb_info);
}

/* Whether a plane that is on belongs to a program that still wants it. */
static gboolean
is_foreign (const LvdsDrmState *state, const LvdsDrmPlane *plane)
{
  if (plane == state->pipe->primary)
    return state->keeps_primary && !plane->reserved;
  return state->pipe->card->borrowed && !plane->ours && !plane->reserved;
}

static const LvdsDrmPlaneState *
find_plane_state (const GPtrArray *stack, const LvdsDrmPlane *plane)
{
  for (guint i = 0; stack && i < stack->len; i++) {
    const LvdsDrmPlaneState *plane_state = stack->pdata[i];

    if (plane_state->plane == plane)
      return plane_state;
  }
  return NULL;
}

/* Hides the planes that we turned on and, at a takeover, any cursor or video
 * that another program has left behind. */
static void
hide_unused_planes (
    const LvdsDrmState *state, LvdsDrmRequest *request, const GPtrArray *stack)
{
  for (guint i = 0; i < state->pipe->planes->len; i++) {
    LvdsDrmPlane *plane = state->pipe->planes->pdata[i];

    if (!find_plane_state (stack, plane) &&
        (plane->ours ||
            (!state->in_control && !is_foreign (state, plane) &&
                lvds_drm_pipe_shows_plane (state->pipe, plane))))
      lvds_drm_plane_hide (plane, request);
  }
}

static void
detach_clones (LvdsDrmPipe *pipe, LvdsDrmRequest *request)
{
  for (guint i = 0; i < pipe->clones->len; i++) {
    LvdsDrmObject *clone = pipe->clones->pdata[i];

    if (!lvds_drm_card_is_claimed (pipe->card, clone->id))
      lvds_drm_request_set (request, clone, "CRTC_ID", 0);
  }
}

/* The kernel skips the modeset if it already has this mode and routing. */
static void
describe_takeover (const LvdsDrmState *state, LvdsDrmRequest *request)
{
  LvdsDrmPipe *pipe = state->pipe;

  detach_clones (pipe, request);
  lvds_drm_request_set (request, pipe->connector, "CRTC_ID", pipe->crtc->id);
  lvds_drm_request_set_fields (
      request, pipe->connector, state->connector_properties);
  lvds_drm_request_set (request, pipe->crtc, "ACTIVE", TRUE);
  lvds_drm_request_set_blob (
      request, pipe->crtc, "MODE_ID", &state->mode, sizeof state->mode);
  if (state->scanout.bit_exact) {
    lvds_drm_request_set_optional (request, pipe->crtc, "DEGAMMA_LUT", 0);
    lvds_drm_request_set_optional (request, pipe->crtc, "CTM", 0);
    lvds_drm_request_set_optional (request, pipe->crtc, "GAMMA_LUT", 0);
  }
}

/* Frames as one commit. */
typedef struct
{
  /* A frame's, black, or with no fb for another program's picture. */
  LvdsDrmPlaneState primary;
  GPtrArray *stack; /* of LvdsDrmPlaneState, the lowest first */
  gboolean allow_modeset;
  gboolean needs_restart;
} Commit;

static void
commit_clear (Commit *commit)
{
  g_clear_pointer (&commit->stack, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Commit, commit_clear)

static gint
compare_depth (gconstpointer first, gconstpointer second)
{
  const LvdsDrmFrame *a = *(LvdsDrmFrame *const *) first;
  const LvdsDrmFrame *b = *(LvdsDrmFrame *const *) second;

  if (a->is_base != b->is_base)
    return a->is_base ? -1 : 1;
  return (a->area < b->area) - (a->area > b->area);
}

static gboolean
choose_primary (LvdsDrmState *state, const LvdsDrmFrame *base,
    LvdsDrmPlaneState *primary, GError **error)
{
  LvdsDrmPlane *plane = state->pipe->primary;

  if (base && base->primary.fb) {
    *primary = base->primary;
    return TRUE;
  }
  if (!base && state->keeps_primary) {
    *primary = (LvdsDrmPlaneState){ plane,
      .dest = { 0, 0, state->mode.hdisplay, state->mode.vdisplay } };
    return TRUE;
  }

  if (!state->black) {
    state->black =
        lvds_drm_fb_allocate (state->pipe->card, &state->primary, error);
    if (!state->black)
      return FALSE;
    memset (state->black->pixels, 0, state->black->size);
  }
  *primary = lvds_drm_plane_state_whole (plane, state->black);
  return TRUE;
}

static void
add_overlays (GPtrArray *stack, const GPtrArray *frames, gboolean hidden)
{
  for (guint i = 0; i < frames->len; i++) {
    LvdsDrmFrame *frame = frames->pdata[i];

    if (frame->overlay.fb && frame->overlay_hidden == hidden)
      g_ptr_array_add (stack, &frame->overlay);
  }
}

static gboolean
commit_init (Commit *commit, LvdsDrmState *state, const GPtrArray *frames,
    GError **error)
{
  g_autoptr (GPtrArray) sorted =
      g_ptr_array_copy ((GPtrArray *) frames, NULL, NULL);
  const LvdsDrmFrame *base = NULL;
  LvdsDrmStatus status;

  g_ptr_array_sort (sorted, compare_depth);
  if (sorted->len > 0 && ((LvdsDrmFrame *) sorted->pdata[0])->is_base)
    base = sorted->pdata[0];
  if (!choose_primary (state, base, &commit->primary, error))
    return FALSE;

  commit->stack = g_ptr_array_new ();
  add_overlays (commit->stack, sorted, TRUE);
  g_ptr_array_add (commit->stack, &commit->primary);
  add_overlays (commit->stack, sorted, FALSE);
  if (state->in_control && (state->pipe->primary->ours || !commit->primary.fb))
    return TRUE;

  status = lvds_drm_pipe_get_status (state->pipe);
  commit->needs_restart = commit->primary.fb &&
      lvds_drm_state_needs_restart (state, &status, &commit->primary.fb->info);
  /* Given the chance, i.MX6 makes a modeset of a change to an overlay. */
  commit->allow_modeset = commit->needs_restart ||
      (!state->in_control &&
          (commit->stack->len == 1 || state->connector_properties ||
              !lvds_drm_status_has_mode (&status, &state->mode)));
  return TRUE;
}

/* The user places a plane by its zpos, and an application may mean video to
 * show through the transparent parts of its own picture. */
static gboolean
keeps_its_zpos (const LvdsDrmPlaneState *plane_state)
{
  const LvdsDrmFb *found = plane_state->plane->found_fb;

  if (!plane_state->fb)
    return !found || lvds_drm_fourcc_has_alpha (found->info.fourcc);
  return plane_state->properties &&
      gst_structure_has_field (plane_state->properties, "zpos");
}

static gboolean
submit (LvdsDrmState *state, const Commit *commit, gint *fence, GError **error)
{
  LvdsDrmPipe *pipe = state->pipe;
  g_autoptr (LvdsDrmRequest) request = lvds_drm_request_new (pipe->card);
  g_autoptr (GPtrArray) ordered = g_ptr_array_new ();

  if (!state->in_control)
    describe_takeover (state, request);
  hide_unused_planes (state, request, commit->stack);
  for (guint i = 0; i < commit->stack->len; i++) {
    LvdsDrmPlaneState *plane_state = commit->stack->pdata[i];

    if (plane_state->fb)
      lvds_drm_plane_show (plane_state, request, pipe->crtc->id);
    if (!keeps_its_zpos (plane_state))
      g_ptr_array_add (ordered, plane_state);
  }
  lvds_drm_plane_stack (ordered, request);
  return lvds_drm_request_commit (request, commit->allow_modeset, pipe->crtc,
      fence, state->in_control ? "show a frame" : "set up the display", error);
}

gboolean
lvds_drm_state_test (LvdsDrmState *state, const GPtrArray *frames,
    gboolean allow_modeset, GError **error)
{
  g_auto (Commit) commit = { 0 };

  if (!commit_init (&commit, state, frames, error))
    return FALSE;
  commit.allow_modeset |= allow_modeset;
  return submit (state, &commit, NULL, error);
}

gboolean
lvds_drm_state_test_mode (const LvdsDrmState *state,
    const drmModeModeInfo *mode, const LvdsScanout *scanout, GError **error)
{
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  LvdsDrmState trial = *state;
  gboolean taken;

  trial.black = NULL;
  if (!lvds_drm_state_set_mode (&trial, mode, scanout, error))
    return FALSE;
  trial.keeps_primary = FALSE;
  taken = lvds_drm_state_test (&trial, none, TRUE, error);
  g_clear_pointer (&trial.black, lvds_drm_fb_unref);
  return taken;
}

/* Follows a real commit, which has left the planes in stack on. */
static void
update_planes (LvdsDrmState *state, const GPtrArray *stack)
{
  for (guint i = 0; i < state->pipe->planes->len; i++) {
    LvdsDrmPlane *plane = state->pipe->planes->pdata[i];
    const LvdsDrmPlaneState *plane_state = find_plane_state (stack, plane);

    plane->ours = plane_state && plane_state->fb;
    plane->primed = plane->ours &&
        ((plane->primed && state->in_control) ||
            plane_state->matrix == GST_VIDEO_COLOR_MATRIX_BT601);
  }
  state->keeps_primary &= !state->pipe->primary->ours;
  state->in_control = stack != NULL;
}

/* Some drivers program a format and a pitch only as they start the CRTC, and
 * make no modeset of a change even when they are allowed to. */
static gboolean
commit_inactive (LvdsDrmState *state, gint *fence, GError **error)
{
  LvdsDrmPipe *pipe = state->pipe;
  g_autoptr (LvdsDrmRequest) request = lvds_drm_request_new (pipe->card);

  GST_INFO (
      "stopping %s, to change the format of its primary plane", pipe->name);
  state->in_control = FALSE;
  lvds_drm_request_set (request, pipe->crtc, "ACTIVE", FALSE);
  return lvds_drm_request_commit (
      request, TRUE, pipe->crtc, fence, "stop the display", error);
}

gboolean
lvds_drm_state_commit (LvdsDrmState *state, const GPtrArray *frames,
    gint *fence, gboolean *again, GError **error)
{
  g_auto (Commit) commit = { 0 };

  if (!commit_init (&commit, state, frames, error))
    return FALSE;
  *again = commit.needs_restart;
  if (*again)
    return commit_inactive (state, fence, error);
  if (!submit (state, &commit, fence, error))
    return FALSE;
  update_planes (state, commit.stack);
  return TRUE;
}

static void
describe_off (const LvdsDrmState *state, LvdsDrmRequest *request)
{
  LvdsDrmPipe *pipe = state->pipe;
  gboolean has_foreign_planes = FALSE;

  for (guint i = 0; i < pipe->planes->len; i++) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];

    has_foreign_planes |=
        is_foreign (state, plane) && lvds_drm_pipe_shows_plane (pipe, plane);
  }

  lvds_drm_request_set (request, pipe->crtc, "ACTIVE", FALSE);
  if (!has_foreign_planes) {
    hide_unused_planes (state, request, NULL);
    detach_clones (pipe, request);
    lvds_drm_request_set (request, pipe->connector, "CRTC_ID", 0);
    lvds_drm_request_set (request, pipe->crtc, "MODE_ID", 0);
    return;
  }

  /* Their planes need the mode to stay, and some drivers then need a primary
   * plane as well. */
  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];

    if (plane->ours && plane != pipe->primary)
      lvds_drm_plane_hide (plane, request);
  }
}

/* Commits a request that ends our use of the display. */
static gboolean
commit_last (LvdsDrmState *state, LvdsDrmRequest *request, gint *fence,
    const gchar *action, GError **error)
{
  if (!lvds_drm_request_commit (
          request, TRUE, state->pipe->crtc, fence, action, error))
    return FALSE;
  update_planes (state, NULL);
  return TRUE;
}

gboolean
lvds_drm_state_commit_off (
    LvdsDrmState *state, gint *fence, gboolean *again, GError **error)
{
  g_autoptr (LvdsDrmRequest) request = lvds_drm_request_new (state->pipe->card);

  *again = FALSE;
  state->in_control = FALSE;
  describe_off (state, request);
  return commit_last (state, request, fence, "turn the display off", error);
}

gboolean
lvds_drm_state_commit_found (
    LvdsDrmState *state, gint *fence, gboolean *again, GError **error)
{
  LvdsDrmPipe *pipe = state->pipe;
  g_autoptr (LvdsDrmRequest) request = lvds_drm_request_new (pipe->card);
  LvdsDrmStatus status = lvds_drm_pipe_get_status (pipe);

  *again = pipe->primary->ours &&
      lvds_drm_status_has_mode (&state->found, &state->mode) &&
      lvds_drm_state_needs_restart (state, &status, &state->found.primary);
  if (*again)
    return commit_inactive (state, fence, error);

  lvds_drm_request_set_as_found (request, pipe->connector);
  lvds_drm_request_set_as_found (request, pipe->crtc);
  for (guint i = 0; i < pipe->clones->len; i++)
    lvds_drm_request_set_as_found (request, pipe->clones->pdata[i]);
  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];
    guint32 crtc_id = lvds_drm_plane_get_crtc (plane, pipe->card);

    /* An overlay that we once used may since have gone to another display. */
    if (crtc_id == 0 || crtc_id == pipe->crtc->id)
      lvds_drm_plane_restore (plane, request, pipe->card);
  }
  return commit_last (state, request, fence, "restore the display", error);
}
