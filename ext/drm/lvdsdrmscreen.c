/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Describes scenes to the kernel, and follows each commit to its flip. */
#include "ext/drm/lvdsdrmscreen.h"

#include <errno.h>
#include <unistd.h>

#include "ext/drm/lvdsdrmfence.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* A modeset includes the delays of the kernel's own panel driver. */
#define COMMIT_TIMEOUT_US (3 * G_TIME_SPAN_SECOND)
#define TURN_OFF_TIMEOUT_US (950 * G_TIME_SPAN_MILLISECOND)
#define START_TIMEOUT_US (500 * G_TIME_SPAN_MILLISECOND)
#define RETRY_US G_TIME_SPAN_MILLISECOND

typedef void (*Describe) (
    LvdsDrmScreen *screen, LvdsDrmRequest *request, const LvdsDrmScene *scene);

static gboolean
is_on_our_crtc (const LvdsDrmScreen *screen, const LvdsDrmPlane *plane)
{
  return lvds_drm_plane_get_crtc (plane, screen->pipe->card) ==
      screen->pipe->crtc->id;
}

/* Whether a plane that is on belongs to somebody who still wants it. */
static gboolean
is_foreign (const LvdsDrmScreen *screen, const LvdsDrmPlane *plane)
{
  if (plane == screen->pipe->primary)
    return screen->keeps_primary;
  return screen->pipe->card->borrowed && !plane->ours &&
      plane != screen->pipe->chosen;
}

static gboolean
uses_plane (const LvdsDrmScreen *screen, const LvdsDrmScene *scene,
    const LvdsDrmPlane *plane)
{
  return scene &&
      (plane == scene->plane ||
          (scene->backdrop && plane == screen->pipe->primary));
}

static void
hide_planes (
    LvdsDrmScreen *screen, LvdsDrmRequest *request, const LvdsDrmScene *except)
{
  for (guint i = 0; i < screen->pipe->planes->len; i++) {
    LvdsDrmPlane *plane = screen->pipe->planes->pdata[i];

    /* On taking over, also a cursor or a video that was left behind. */
    if (!uses_plane (screen, except, plane) &&
        (plane->ours ||
            (!screen->in_control && !is_foreign (screen, plane) &&
                is_on_our_crtc (screen, plane))))
      lvds_drm_plane_hide (plane, request);
  }
}

static void
detach_rivals (LvdsDrmPipe *pipe, LvdsDrmRequest *request)
{
  for (guint i = 0; i < pipe->rivals->len; i++) {
    LvdsDrmObject *rival = pipe->rivals->pdata[i];

    if (!lvds_drm_card_is_claimed (pipe->card, rival->id))
      lvds_drm_request_set (request, rival, "CRTC_ID", 0);
  }
}

/* The kernel skips the modeset if it already has this mode and routing. */
static void
describe_takeover (LvdsDrmScreen *screen, LvdsDrmRequest *request)
{
  LvdsDrmPipe *pipe = screen->pipe;

  detach_rivals (pipe, request);
  lvds_drm_request_set (request, pipe->connector, "CRTC_ID", pipe->crtc->id);
  lvds_drm_request_set_fields (
      request, pipe->connector, screen->connector_properties);
  lvds_drm_request_set (request, pipe->crtc, "ACTIVE", TRUE);
  lvds_drm_request_set_blob (
      request, pipe->crtc, "MODE_ID", &screen->mode, sizeof screen->mode);
  if (screen->bit_exact) {
    lvds_drm_request_set_optional (request, pipe->crtc, "DEGAMMA_LUT", 0);
    lvds_drm_request_set_optional (request, pipe->crtc, "CTM", 0);
    lvds_drm_request_set_optional (request, pipe->crtc, "GAMMA_LUT", 0);
  }
}

static void
describe_scene (
    LvdsDrmScreen *screen, LvdsDrmRequest *request, const LvdsDrmScene *scene)
{
  LvdsDrmPipe *pipe = screen->pipe;

  if (!screen->in_control)
    describe_takeover (screen, request);
  hide_planes (screen, request, scene);
  if (!scene->plane)
    return;

  if (scene->backdrop) {
    LvdsDrmView whole = lvds_drm_view_whole (scene->backdrop);

    lvds_drm_plane_show (
        pipe->primary, request, pipe->crtc->id, scene->backdrop, &whole);
    lvds_drm_plane_raise_above (scene->plane, request, pipe->primary);
  }
  lvds_drm_plane_show (
      scene->plane, request, pipe->crtc->id, scene->fb, &scene->view);
  if (!pipe->chosen || scene->plane == pipe->chosen) {
    lvds_drm_request_set_fields (
        request, scene->plane->object, screen->plane_properties);
  }
}

static void
describe_off (
    LvdsDrmScreen *screen, LvdsDrmRequest *request, const LvdsDrmScene *none)
{
  LvdsDrmPipe *pipe = screen->pipe;
  gboolean shared = FALSE;

  for (guint i = 0; i < pipe->planes->len; i++) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];

    shared |= is_foreign (screen, plane) && is_on_our_crtc (screen, plane);
  }

  lvds_drm_request_set (request, pipe->crtc, "ACTIVE", FALSE);
  if (!shared) {
    hide_planes (screen, request, NULL);
    detach_rivals (pipe, request);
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

static void
describe_as_found (
    LvdsDrmScreen *screen, LvdsDrmRequest *request, const LvdsDrmScene *none)
{
  LvdsDrmPipe *pipe = screen->pipe;

  lvds_drm_request_set_as_found (request, pipe->connector);
  lvds_drm_request_set_as_found (request, pipe->crtc);
  for (guint i = 0; i < pipe->rivals->len; i++)
    lvds_drm_request_set_as_found (request, pipe->rivals->pdata[i]);
  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];
    guint32 crtc_id = lvds_drm_plane_get_crtc (plane, pipe->card);

    /* An overlay that we once used may since have gone to another display. */
    if (crtc_id == 0 || crtc_id == pipe->crtc->id)
      lvds_drm_plane_restore (plane, request, pipe->card);
  }
}

/* Tests and real commits both come through here; a test has no fence. */
static gboolean
submit (LvdsDrmScreen *screen, Describe describe, const LvdsDrmScene *scene,
    gint *fence, GError **error)
{
  g_autoptr (LvdsDrmRequest) request =
      lvds_drm_request_new (screen->pipe->card);
  const gchar *action = describe == describe_off ? "turn the display off"
      : describe == describe_as_found            ? "restore the display"
      : screen->in_control                       ? "show a frame"
                                                 : "set up the display";

  describe (screen, request, scene);
  return lvds_drm_request_commit (
      request, !screen->in_control, screen->pipe->crtc, fence, action, error);
}

static gboolean
give_up (LvdsDrmScreen *screen, GCancellable *cancellable, GError **error)
{
  if (!g_cancellable_set_error_if_cancelled (cancellable, error)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT,
        "The display %s on %s has stopped: an update did not reach the screen "
        "in time. See the kernel's log, and check that the encoder has a "
        "clock.",
        screen->pipe->name, screen->pipe->card->name);
  }
  return FALSE;
}

/* Sleeps a moment. FALSE when there is to be no other try. */
static gboolean
pause_for_retry (gint64 deadline_us, GCancellable *cancellable)
{
  lvds_drm_fence_wait (-1, g_get_monotonic_time () + RETRY_US, cancellable);
  return g_get_monotonic_time () < deadline_us &&
      !g_cancellable_is_cancelled (cancellable);
}

static void
finish_commit (LvdsDrmScreen *screen, LvdsDrmFlip *flip)
{
  flip->scene = screen->pending;
  if (flip->scene)
    screen->on_flip (screen->data, flip);

  close (screen->fence);
  screen->committed = screen->starting = FALSE;
  g_clear_pointer (&screen->showing, lvds_drm_scene_free);
  screen->showing = g_steal_pointer (&screen->pending);
}

static gboolean
wait_until (
    LvdsDrmScreen *screen, gint64 deadline_us, GCancellable *cancellable)
{
  LvdsDrmFlip flip = { .shown = TRUE, .took_over = screen->starting };
  uint64_t sequence = 0, time_ns = 0;

  if (!screen->committed)
    return TRUE;
  if (!lvds_drm_fence_wait (screen->fence, deadline_us, cancellable))
    return FALSE;

  /* Some drivers signal a modeset's fence before they start the CRTC. Until
   * they do, its vblank counter is invalid; on a few it always is. */
  while (drmCrtcGetSequence (screen->pipe->card->fd, screen->pipe->crtc->id,
             &sequence, &time_ns) != 0 &&
      errno == EINVAL && screen->starting &&
      g_get_monotonic_time () < screen->commit_time_us + START_TIMEOUT_US) {
    if (!pause_for_retry (deadline_us, cancellable))
      return FALSE;
  }

  flip.commit_time = screen->commit_time_us * GST_USECOND;
  flip.flip_time = lvds_drm_fence_get_time (screen->fence);
  flip.vblank_sequence = sequence;
  flip.vblank_time = time_ns;
  finish_commit (screen, &flip);
  return TRUE;
}

/* Takes scene, which may be NULL, if it succeeds. */
static gboolean
apply (LvdsDrmScreen *screen, Describe describe, LvdsDrmScene *scene,
    gint64 deadline_us, GCancellable *cancellable, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!wait_until (screen, deadline_us, cancellable))
    return give_up (screen, cancellable, error);

  /* Busy means a commit of the application's, or of the program before us. */
  while (!submit (screen, describe, scene, &screen->fence, &failure)) {
    if (!g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_BUSY)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    if (!pause_for_retry (deadline_us, cancellable))
      return give_up (screen, cancellable, error);
    g_clear_error (&failure);
  }

  screen->committed = TRUE;
  screen->commit_time_us = g_get_monotonic_time ();
  screen->pending = scene;
  screen->starting = scene && !screen->in_control;
  screen->in_control = scene != NULL;
  for (guint i = 0; i < screen->pipe->planes->len; i++) {
    LvdsDrmPlane *plane = screen->pipe->planes->pdata[i];

    plane->ours = uses_plane (screen, scene, plane);
  }
  return TRUE;
}

void
lvds_drm_screen_clear (LvdsDrmScreen *screen)
{
  LvdsDrmFlip lost = { .shown = FALSE };

  if (screen->committed)
    finish_commit (screen, &lost);
  g_clear_pointer (&screen->showing, lvds_drm_scene_free);
}

void
lvds_drm_screen_set_mode (LvdsDrmScreen *screen, const drmModeModeInfo *mode)
{
  LvdsDrmPipe *pipe = screen->pipe;
  drmModeCrtc *now = drmModeGetCrtc (pipe->card->fd, pipe->crtc->id);

  screen->mode = *mode;
  screen->in_control = FALSE;
  screen->keeps_primary = pipe->chosen && pipe->chosen != pipe->primary &&
      now && now->buffer_id && now->mode.hdisplay == mode->hdisplay &&
      now->mode.vdisplay == mode->vdisplay;
  drmModeFreeCrtc (now);
}

gboolean
lvds_drm_screen_test (
    LvdsDrmScreen *screen, const LvdsDrmScene *scene, GError **error)
{
  return submit (screen, describe_scene, scene, NULL, error);
}

gboolean
lvds_drm_screen_show (LvdsDrmScreen *screen, LvdsDrmScene *scene,
    GCancellable *cancellable, GError **error)
{
  return apply (screen, describe_scene, scene,
      g_get_monotonic_time () + COMMIT_TIMEOUT_US, cancellable, error);
}

gboolean
lvds_drm_screen_wait (
    LvdsDrmScreen *screen, GCancellable *cancellable, GError **error)
{
  return wait_until (screen, g_get_monotonic_time () + COMMIT_TIMEOUT_US,
             cancellable) ||
      give_up (screen, cancellable, error);
}

void
lvds_drm_screen_poll (LvdsDrmScreen *screen)
{
  wait_until (screen, 0, NULL);
}

gboolean
lvds_drm_screen_wait_for_signal (
    LvdsDrmScreen *screen, GCancellable *cancellable, GError **error)
{
  return !screen->starting || lvds_drm_screen_wait (screen, cancellable, error);
}

static gboolean
has_signal (const LvdsDrmScreen *screen)
{
  const LvdsDrmPipe *pipe = screen->pipe;
  g_autoptr (LvdsDrmObject) connector = NULL;
  g_autoptr (LvdsDrmObject) crtc = NULL;

  if (screen->in_control)
    return TRUE;
  connector = lvds_drm_object_read (
      pipe->card, pipe->connector->id, DRM_MODE_OBJECT_CONNECTOR, NULL);
  crtc = lvds_drm_object_read (
      pipe->card, pipe->crtc->id, DRM_MODE_OBJECT_CRTC, NULL);
  return connector && crtc && lvds_drm_object_found (crtc, "ACTIVE") &&
      lvds_drm_object_found (connector, "CRTC_ID") == crtc->id;
}

/* Commits something other than a scene, and waits for it. */
static gboolean
hand_over (
    LvdsDrmScreen *screen, Describe describe, gint64 timeout_us, GError **error)
{
  gint64 deadline_us = g_get_monotonic_time () + timeout_us;

  screen->in_control = FALSE;
  return apply (screen, describe, NULL, deadline_us, NULL, error) &&
      (wait_until (screen, deadline_us, NULL) || give_up (screen, NULL, error));
}

gboolean
lvds_drm_screen_turn_off (LvdsDrmScreen *screen, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (has_signal (screen))
    hand_over (screen, describe_off, TURN_OFF_TIMEOUT_US, &failure);
  lvds_drm_screen_clear (screen);

  /* A card that has gone sends nothing. */
  if (!failure || g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CLOSED))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gboolean
lvds_drm_screen_restore (LvdsDrmScreen *screen, GError **error)
{
  return hand_over (screen, describe_as_found, COMMIT_TIMEOUT_US, error);
}
