/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Shares out a CRTC's planes, and follows each commit to its flip. */
#include "ext/drm/lvdsdrmcrtc.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/sync_file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"

#define GST_CAT_DEFAULT lvds_drm_debug

#define FLIP_TIMEOUT_US (3 * G_TIME_SPAN_SECOND)
/* On the way out, a display that has stalled gets less patience. */
#define LAST_FLIP_TIMEOUT_US G_TIME_SPAN_SECOND
/* The kernel's panel drivers sleep inside a modeset, for over two seconds. */
#define MODESET_TIMEOUT_US (5 * G_TIME_SPAN_SECOND)
#define START_TIMEOUT_US (500 * G_TIME_SPAN_MILLISECOND)
#define TICK_US (100 * G_TIME_SPAN_MILLISECOND)
#define RETRY_US G_TIME_SPAN_MILLISECOND

struct _LvdsDrmCrtc
{
  GMutex lock; /* covers the rest, the layers and the planes */
  LvdsDrmState state;
  GPtrArray *layers;
  guint generation;
  gboolean has_signal;
  gboolean lost_master;

  /* The commit that waits for its flip. */
  gint fence; /* or -1 */
  gint64 commit_time_us;
  gboolean is_modeset;
  gboolean starts_signal;

  /* Frames of layers that have been freed: those that the next commit takes off
   * the screen, and those that go at the next flip. */
  GPtrArray *left;
  GPtrArray *leaving;

  GThread *watcher;
  GCond wake;
  gboolean closing;
  guint64 n_suspends;
};

/* Held from the search for a connector to its claim. Taken before any CRTC's.
 */
static GMutex crtcs_lock;
static GSList *crtcs;

#define LOCK(crtc) \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = \
      g_mutex_locker_new (&(crtc)->lock)

/* Whether fd, which may be -1, becomes readable within the time. */
static gboolean
poll_fd (gint fd, gint64 us, GCancellable *cancellable)
{
  GPollFD fds[2] = { { fd, G_IO_IN } };
  gboolean wakes = g_cancellable_make_pollfd (cancellable, &fds[1]);

  g_poll (fds, wakes ? 2 : 1, (gint) (us / 1000));
  if (wakes)
    g_cancellable_release_fd (cancellable);
  return fds[0].revents != 0;
}

gboolean
lvds_drm_sleep (gint64 us, GCancellable *cancellable, GError **error)
{
  poll_fd (-1, us, cancellable);
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

/* For a flip's fence, this is the time of its vblank. */
static GstClockTime
get_fence_time (gint fence)
{
  struct sync_fence_info signal = { 0 };
  struct sync_file_info file = { .num_fences = 1,
    .sync_fence_info = (guintptr) &signal };

  if (ioctl (fence, SYNC_IOC_FILE_INFO, &file) == 0 && signal.timestamp_ns)
    return signal.timestamp_ns;
  return g_get_monotonic_time () * GST_USECOND;
}

static LvdsDrmFrame *
committed_frame (const LvdsDrmLayer *layer)
{
  return layer->pending ?: layer->current;
}

static LvdsDrmFrame *
latest_frame (const LvdsDrmLayer *layer)
{
  return layer->queued ?: committed_frame (layer);
}

static void
drop_frame (LvdsDrmLayer *layer, LvdsDrmFrame **frame)
{
  if (*frame)
    layer->funcs.flip (layer->funcs.data, &(LvdsDrmFlip){ *frame });
  g_clear_pointer (frame, lvds_drm_frame_free);
}

static void
drop_frames (LvdsDrmLayer *layer)
{
  drop_frame (layer, &layer->queued);
  drop_frame (layer, &layer->pending);
  g_clear_pointer (&layer->current, lvds_drm_frame_free);
}

static void
queue_nothing (LvdsDrmLayer *layer)
{
  drop_frame (layer, &layer->queued);
  layer->queued = lvds_drm_frame_new (LVDS_DRM_ROUTE_PACKED);
}

static void
redraw (LvdsDrmLayer *layer)
{
  layer->funcs.redraw (layer->funcs.data);
}

static void
redraw_all (LvdsDrmCrtc *crtc)
{
  for (guint i = 0; i < crtc->layers->len; i++)
    redraw (crtc->layers->pdata[i]);
}

/* If the last commit has flipped, frees what it has replaced. */
static void
poll_flip (LvdsDrmCrtc *crtc)
{
  const LvdsDrmPipe *pipe = crtc->state.pipe;
  uint64_t sequence = 0, time_ns = 0;
  LvdsDrmFlip flip;

  if (crtc->fence < 0 || !poll_fd (crtc->fence, 0, NULL))
    return;
  /* Some drivers signal a modeset's fence before they start the CRTC. Until
   * they do, its vblank counter is invalid; on a few it always is. */
  if (drmCrtcGetSequence (
          pipe->card->fd, pipe->crtc->id, &sequence, &time_ns) != 0 &&
      errno == EINVAL && crtc->starts_signal &&
      g_get_monotonic_time () < crtc->commit_time_us + START_TIMEOUT_US)
    return;

  flip = (LvdsDrmFlip){ NULL, TRUE, crtc->starts_signal,
    crtc->commit_time_us * GST_USECOND, get_fence_time (crtc->fence), sequence,
    time_ns };
  close (crtc->fence);
  crtc->fence = -1;
  crtc->is_modeset = crtc->starts_signal = FALSE;
  g_ptr_array_set_size (crtc->leaving, 0);

  for (guint i = 0; i < crtc->layers->len; i++) {
    LvdsDrmLayer *layer = crtc->layers->pdata[i];

    if (!layer->pending)
      continue;
    flip.frame = layer->pending;
    layer->funcs.flip (layer->funcs.data, &flip);
    g_clear_pointer (&layer->current, lvds_drm_frame_free);
    layer->current = g_steal_pointer (&layer->pending);
  }
}

/* Releases the lock until the flip, or for a moment if the kernel is busy with
 * another program's commit. *waited_us counts ticks and not the clock, so that
 * time spent suspended or stopped makes no timeout. */
static gboolean
wait_a_tick (LvdsDrmCrtc *crtc, gint64 *waited_us, gint64 flip_timeout_us,
    GCancellable *cancellable, GError **error)
{
  const LvdsDrmPipe *pipe = crtc->state.pipe;
  gboolean flipping = crtc->fence >= 0 && !poll_fd (crtc->fence, 0, NULL);
  gint fence = flipping ? fcntl (crtc->fence, F_DUPFD_CLOEXEC, 0) : -1;
  gint64 timeout_us =
      flipping && !crtc->is_modeset ? flip_timeout_us : MODESET_TIMEOUT_US;
  gint64 start_us = g_get_monotonic_time ();

  if (*waited_us < timeout_us) {
    g_mutex_unlock (&crtc->lock);
    poll_fd (fence, fence >= 0 ? TICK_US : RETRY_US, cancellable);
    g_mutex_lock (&crtc->lock);
  } else {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT,
        "The display %s on %s has stopped: an update did not reach the screen "
        "in time. See the kernel's log, and check that the encoder has a "
        "clock.",
        pipe->name, pipe->card->name);
  }
  if (fence >= 0)
    close (fence);
  if (*waited_us >= timeout_us)
    return FALSE;

  *waited_us += MIN (g_get_monotonic_time () - start_us, TICK_US);
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

static void
check_master (LvdsDrmCrtc *crtc, const GError *error)
{
  if (crtc->lost_master ||
      !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED))
    return;
  GST_INFO ("%s has another DRM master", crtc->state.pipe->name);
  crtc->lost_master = TRUE;
  crtc->state.in_control = FALSE;
}

/* Whether the next commit includes layer's queued frame. If only is not NULL,
 * other layers' frames are left out, except those that hide their picture. */
static gboolean
takes_queued (const LvdsDrmLayer *layer, const LvdsDrmLayer *only)
{
  return layer->queued &&
      (!only || layer == only ||
          !(layer->queued->primary.fb || layer->queued->overlay.fb));
}

static void
follow_commit (LvdsDrmCrtc *crtc, const LvdsDrmLayer *only)
{
  gboolean frees_overlay = crtc->left->len > 0;

  crtc->has_signal = TRUE;
  g_cond_signal (&crtc->wake);
  while (crtc->left->len)
    g_ptr_array_add (crtc->leaving, g_ptr_array_steal_index (crtc->left, 0));

  for (guint i = 0; i < crtc->layers->len; i++) {
    LvdsDrmLayer *layer = crtc->layers->pdata[i];

    if (!takes_queued (layer, only))
      continue;
    layer->pending = g_steal_pointer (&layer->queued);
    frees_overlay |= layer->current && layer->current->overlay.fb &&
        !layer->pending->overlay.fb;
  }
  for (guint i = 0; frees_overlay && i < crtc->layers->len; i++) {
    const LvdsDrmFrame *frame = latest_frame (crtc->layers->pdata[i]);

    if (frame && frame->lacks_plane)
      redraw (crtc->layers->pdata[i]);
  }
}

static gboolean
commit_frames (LvdsDrmCrtc *crtc, const LvdsDrmLayer *only, GError **error)
{
  g_autoptr (GPtrArray) frames = g_ptr_array_new ();
  gboolean takes_over = !crtc->state.in_control, again;

  for (guint i = 0; i < crtc->layers->len; i++) {
    const LvdsDrmLayer *layer = crtc->layers->pdata[i];
    LvdsDrmFrame *frame =
        takes_queued (layer, only) ? layer->queued : layer->current;

    if (frame)
      g_ptr_array_add (frames, frame);
  }
  if (!lvds_drm_state_commit (
          &crtc->state, frames, &crtc->fence, &again, error))
    return FALSE;

  crtc->commit_time_us = g_get_monotonic_time ();
  crtc->is_modeset = takes_over || again;
  crtc->starts_signal = takes_over && !again;
  if (crtc->starts_signal)
    GST_INFO ("taking over %s", crtc->state.pipe->name);
  if (!again)
    follow_commit (crtc, only);
  return TRUE;
}

/* Commits all that is queued. If that is refused, the fault may be another
 * layer's, or the application may have turned the display off. */
static gboolean
commit (LvdsDrmCrtc *crtc, const LvdsDrmLayer *layer, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (commit_frames (crtc, NULL, &failure))
    return TRUE;
  check_master (crtc, failure);
  if (lvds_drm_error_is_refusal (failure) && failure->code != G_IO_ERROR_BUSY) {
    LvdsDrmStatus status = lvds_drm_pipe_get_status (crtc->state.pipe);
    gboolean was_changed = crtc->state.in_control &&
        !lvds_drm_status_has_mode (&status, &crtc->state.mode);

    crtc->state.in_control &= !was_changed;
    if (was_changed || (layer && crtc->layers->len > 1))
      return commit_frames (crtc, layer, error);
  }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

typedef enum
{
  UNTIL_COMMITTED,
  UNTIL_SIGNAL,
  UNTIL_FLIPPED,
} Until;

static gboolean
run_until (
    LvdsDrmLayer *layer, Until until, GCancellable *cancellable, GError **error)
{
  LvdsDrmCrtc *crtc = layer->crtc;
  gint64 waited_us = 0;

  for (;;) {
    g_autoptr (GError) failure = NULL;

    poll_flip (crtc);
    if (!layer->queued &&
        (!layer->pending || until == UNTIL_COMMITTED ||
            (until == UNTIL_SIGNAL && !crtc->starts_signal)))
      return TRUE;

    if (crtc->fence < 0 && commit (crtc, layer, &failure)) {
      waited_us = 0;
    } else if (failure &&
        !g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_BUSY)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    } else if (!wait_a_tick (
                   crtc, &waited_us, FLIP_TIMEOUT_US, cancellable, error)) {
      return FALSE;
    }
  }
}

static guint64
count_suspends (void)
{
  return lvds_sysfs_read_number ("/sys/power/suspend_stats", "success");
}

/* A resume puts our planes back, but through a modeset. */
static void
check_resume (LvdsDrmCrtc *crtc)
{
  const GPtrArray *planes = crtc->state.pipe->planes;
  guint64 n_suspends = count_suspends ();

  if (n_suspends == crtc->n_suspends)
    return;
  GST_INFO ("resumed: the overlays must be primed again");
  crtc->n_suspends = n_suspends;
  for (guint i = 0; i < planes->len; i++)
    ((LvdsDrmPlane *) planes->pdata[i])->primed = FALSE;
  redraw_all (crtc);
}

/* Polls for a lost master, which no failed commit shows while a still is up. */
static void
watch_master (LvdsDrmCrtc *crtc)
{
  LvdsDrmCard *card = crtc->state.pipe->card;
  g_autoptr (GError) error = NULL;

  if (!drmIsMaster (card->fd) &&
      (card->borrowed || drmSetMaster (card->fd) != 0)) {
    lvds_drm_card_fail (card, EACCES, "show a frame", &error);
    check_master (crtc, error);
    return;
  }
  if (crtc->lost_master) {
    GST_INFO ("%s is ours again", crtc->state.pipe->name);
    crtc->lost_master = FALSE;
    redraw_all (crtc);
  }
  /* A held picture has no element to redraw it. */
  if (!crtc->state.in_control && crtc->fence < 0 &&
      !commit (crtc, NULL, &error))
    GST_DEBUG ("the picture is not back yet: %s", error->message);
}

static gpointer
watch (gpointer data)
{
  LvdsDrmCrtc *crtc = data;
  LOCK (crtc);

  while (!crtc->closing) {
    gint64 tick_us = g_get_monotonic_time () + TICK_US;

    if (!crtc->has_signal)
      g_cond_wait (&crtc->wake, &crtc->lock);
    while (
        !crtc->closing && g_cond_wait_until (&crtc->wake, &crtc->lock, tick_us))
      continue;
    if (crtc->closing || !crtc->has_signal)
      continue;

    poll_flip (crtc);
    watch_master (crtc);
    if (crtc->state.pipe->driver->resets_matrix)
      check_resume (crtc);
  }
  return NULL;
}

static LvdsDrmCrtc *
crtc_new (LvdsDrmPipe *pipe)
{
  LvdsDrmCrtc *crtc = g_new0 (LvdsDrmCrtc, 1);

  g_mutex_init (&crtc->lock);
  g_cond_init (&crtc->wake);
  lvds_drm_state_init (&crtc->state, pipe);
  crtc->layers = g_ptr_array_new ();
  crtc->left =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_drm_frame_free);
  crtc->leaving =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_drm_frame_free);
  crtc->fence = -1;
  crtc->n_suspends = count_suspends ();
  crtc->watcher = g_thread_new ("lvds-drm-watch", watch, crtc);
  crtcs = g_slist_prepend (crtcs, crtc);
  return crtc;
}

static void
crtc_free_if_unused (LvdsDrmCrtc *crtc)
{
  if (crtc->layers->len > 0)
    return;

  crtcs = g_slist_remove (crtcs, crtc);
  g_mutex_lock (&crtc->lock);
  crtc->closing = TRUE;
  g_cond_signal (&crtc->wake);
  g_mutex_unlock (&crtc->lock);
  g_thread_join (crtc->watcher);

  if (crtc->fence >= 0)
    close (crtc->fence);
  g_ptr_array_unref (crtc->leaving);
  g_ptr_array_unref (crtc->left);
  g_ptr_array_unref (crtc->layers);
  lvds_drm_state_clear (&crtc->state);
  g_cond_clear (&crtc->wake);
  g_mutex_clear (&crtc->lock);
  g_free (crtc);
}

static LvdsDrmCrtc *
find_or_open_crtc (const LvdsDrmWanted *wanted, GError **error)
{
  g_autoptr (drmModeConnector) info = NULL;
  g_autoptr (LvdsDrmCard) card = lvds_drm_find (wanted, &info, error);
  LvdsDrmPipe *pipe;

  if (!card)
    return NULL;
  for (GSList *node = crtcs; node; node = node->next) {
    pipe = ((LvdsDrmCrtc *) node->data)->state.pipe;
    if (pipe->card->number == card->number &&
        pipe->connector->id == info->connector_id) {
      GST_INFO ("sharing %s with another sink", pipe->name);
      return node->data;
    }
  }
  pipe = lvds_drm_pipe_open (
      card, g_steal_pointer (&info), wanted->plane_id, error);
  return pipe ? crtc_new (pipe) : NULL;
}

/* Whether each layer can have a plane, with one more that names none. */
static gboolean
check_room (LvdsDrmCrtc *crtc, GError **error)
{
  const LvdsDrmPipe *pipe = crtc->state.pipe;
  guint n_planes = 0;

  for (guint i = 0; i < pipe->planes->len; i++) {
    const LvdsDrmPlane *plane = pipe->planes->pdata[i];

    n_planes += plane == pipe->primary || plane->reserved ||
        lvds_drm_pipe_has_spare_overlay (pipe, plane);
  }
  if (crtc->layers->len < n_planes)
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
      "%s on %s is in use by another sink in this program, and has no plane "
      "left for this one (it has %u). Stop that sink, or mix the streams with "
      "compositor in front of one sink.",
      pipe->name, pipe->card->name, n_planes);
  return FALSE;
}

static gboolean
add_layer (LvdsDrmLayer *layer, gint plane_id,
    const GstStructure *connector_properties, GError **error)
{
  LvdsDrmCrtc *crtc = layer->crtc;
  LOCK (crtc);

  if (!check_room (crtc, error))
    return FALSE;
  if (plane_id >= 0) {
    layer->plane = lvds_drm_pipe_reserve_plane (layer->pipe, plane_id, error);
    if (!layer->plane)
      return FALSE;
  }
  if (connector_properties) {
    gst_clear_structure (&crtc->state.connector_properties);
    crtc->state.connector_properties =
        gst_structure_copy (connector_properties);
    crtc->state.in_control = FALSE;
  }
  g_ptr_array_add (crtc->layers, layer);
  crtc->generation++;
  return TRUE;
}

LvdsDrmLayer *
lvds_drm_layer_open (const LvdsDrmWanted *wanted,
    const GstStructure *connector_properties, const LvdsDrmLayerFuncs *funcs,
    GError **error)
{
  LvdsDrmLayer *layer = NULL;
  LvdsDrmCrtc *crtc;

  g_mutex_lock (&crtcs_lock);
  crtc = find_or_open_crtc (wanted, error);
  if (crtc) {
    layer = g_new (LvdsDrmLayer, 1);
    *layer = (LvdsDrmLayer){ crtc, crtc->state.pipe, NULL,
      crtc->state.found.lit, *funcs };
    if (!add_layer (layer, wanted->plane_id, connector_properties, error))
      g_clear_pointer (&layer, g_free);
    crtc_free_if_unused (crtc);
  }
  g_mutex_unlock (&crtcs_lock);
  return layer;
}

void
lvds_drm_layer_free (LvdsDrmLayer *layer)
{
  LvdsDrmCrtc *crtc = layer->crtc;

  g_mutex_lock (&crtcs_lock);
  g_mutex_lock (&crtc->lock);
  g_ptr_array_remove (crtc->layers, layer);
  crtc->generation++;
  drop_frame (layer, &layer->queued);
  if (layer->pending)
    g_ptr_array_add (crtc->left, layer->pending);
  if (layer->current)
    g_ptr_array_add (crtc->left, layer->current);
  if (layer->plane)
    lvds_drm_pipe_unreserve_plane (layer->pipe, layer->plane);
  crtc->has_signal &= crtc->layers->len > 0;
  g_mutex_unlock (&crtc->lock);

  crtc_free_if_unused (crtc);
  g_mutex_unlock (&crtcs_lock);
  g_free (layer);
}

static gboolean
shares_mode (const LvdsDrmLayer *layer)
{
  for (guint i = 0; i < layer->crtc->layers->len; i++) {
    const LvdsDrmLayer *other = layer->crtc->layers->pdata[i];

    if (other != layer && other->has_mode)
      return TRUE;
  }
  return FALSE;
}

gboolean
lvds_drm_layer_get_shared_mode (LvdsDrmLayer *layer, drmModeModeInfo *mode)
{
  LOCK (layer->crtc);

  *mode = layer->crtc->state.mode;
  return shares_mode (layer);
}

gboolean
lvds_drm_layer_test_mode (LvdsDrmLayer *layer, const drmModeModeInfo *mode,
    const LvdsScanout *scanout, GError **error)
{
  LOCK (layer->crtc);

  return lvds_drm_state_test_mode (&layer->crtc->state, mode, scanout, error);
}

gboolean
lvds_drm_layer_set_mode (LvdsDrmLayer *layer, const drmModeModeInfo *mode,
    const LvdsScanout *scanout, GError **error)
{
  LvdsDrmState *state = &layer->crtc->state;
  LOCK (layer->crtc);

  if (!shares_mode (layer)) {
    layer->has_mode = lvds_drm_state_set_mode (state, mode, scanout, error);
  } else if (scanout->bit_exact || state->scanout.bit_exact) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
        "%s is in use by another sink in this program. Planes cannot be mixed "
        "while a sink sends lane words, or corrects the mapping or the ports. "
        "Mix the streams with compositor in front of one sink.",
        layer->pipe->name);
  } else {
    layer->has_mode = TRUE;
  }
  return layer->has_mode;
}

gboolean
lvds_drm_layer_keeps_found_signal (LvdsDrmLayer *layer)
{
  const LvdsDrmState *state = &layer->crtc->state;
  gboolean on_overlay = layer->plane && layer->plane != layer->pipe->primary;
  LOCK (layer->crtc);

  return lvds_drm_status_has_mode (&state->found, &state->mode) &&
      ((on_overlay && state->keeps_primary) ||
          !lvds_drm_state_needs_restart (
              state, &state->found, &state->primary));
}

/* The layer, other than this one, that is the base; or NULL. */
static LvdsDrmLayer *
find_other_base (const LvdsDrmLayer *layer)
{
  for (guint i = 0; i < layer->crtc->layers->len; i++) {
    LvdsDrmLayer *other = layer->crtc->layers->pdata[i];
    const LvdsDrmFrame *frame = latest_frame (other);

    if (other != layer && frame && frame->is_base)
      return other;
  }
  return NULL;
}

static gboolean
may_be_base (const LvdsDrmLayer *layer, gint64 area)
{
  const LvdsDrmLayer *base = find_other_base (layer);

  if (layer->plane || layer->pipe->primary->reserved)
    return layer->plane == layer->pipe->primary;
  return !base || latest_frame (base)->area < area;
}

static gboolean
is_another_layers (const LvdsDrmLayer *layer, const LvdsDrmPlane *plane)
{
  for (guint i = 0; i < layer->crtc->layers->len; i++) {
    const LvdsDrmLayer *other = layer->crtc->layers->pdata[i];
    const LvdsDrmFrame *frame = latest_frame (other);

    if (other != layer && frame && frame->overlay.fb &&
        frame->overlay.plane == plane)
      return TRUE;
  }
  return FALSE;
}

/* The base can do without an overlay, so it leaves one for each other layer. */
static GPtrArray *
list_overlays (const LvdsDrmLayer *layer, gboolean is_base)
{
  const LvdsDrmPipe *pipe = layer->pipe;
  const LvdsDrmFrame *own = latest_frame (layer);
  GPtrArray *overlays = g_ptr_array_new ();
  guint n_wanted = 0;

  for (guint i = 0; i < pipe->planes->len; i++) {
    LvdsDrmPlane *plane = pipe->planes->pdata[i];

    if ((layer->plane ? plane == layer->plane && plane != pipe->primary
                      : lvds_drm_pipe_has_spare_overlay (pipe, plane)) &&
        !is_another_layers (layer, plane))
      g_ptr_array_insert (
          overlays, own && own->overlay.plane == plane ? 0 : -1, plane);
  }
  for (guint i = 0; is_base && i < layer->crtc->layers->len; i++) {
    const LvdsDrmLayer *other = layer->crtc->layers->pdata[i];
    const LvdsDrmFrame *frame = latest_frame (other);

    n_wanted +=
        other != layer && !other->plane && !(frame && frame->overlay.fb);
  }
  if (overlays->len <= n_wanted)
    g_ptr_array_set_size (overlays, 0);
  return overlays;
}

gboolean
lvds_drm_layer_get_planes (
    LvdsDrmLayer *layer, gint64 area, LvdsDrmPlanes *planes, GError **error)
{
  LvdsDrmCrtc *crtc = layer->crtc;
  LvdsDrmState *state = &crtc->state;
  const LvdsDrmLayer *base;
  LOCK (crtc);

  poll_flip (crtc);
  if (!crtc->has_signal &&
      !lvds_drm_state_set_mode (state, &state->mode, &state->scanout, error))
    return FALSE;

  base = find_other_base (layer);
  *planes = (LvdsDrmPlanes){ may_be_base (layer, area), area,
    !base && !layer->pipe->primary->reserved, state->keeps_primary,
    crtc->layers->len > 1, state->primary, .generation = crtc->generation };
  planes->overlays = list_overlays (layer, planes->is_base);
  planes->overlay_is_coming =
      planes->overlays->len == 0 && base && latest_frame (base)->overlay.fb;
  return TRUE;
}

void
lvds_drm_planes_clear (LvdsDrmPlanes *planes)
{
  g_clear_pointer (&planes->overlays, g_ptr_array_unref);
}

gboolean
lvds_drm_layer_is_primed (LvdsDrmLayer *layer, const LvdsDrmPlane *plane)
{
  LOCK (layer->crtc);

  return plane->primed && layer->crtc->state.in_control;
}

gboolean
lvds_drm_layer_test (LvdsDrmLayer *layer, LvdsDrmFrame *frame,
    gboolean allow_modeset, GError **error)
{
  LvdsDrmCrtc *crtc = layer->crtc;
  g_autoptr (GPtrArray) frames = g_ptr_array_new ();
  g_autoptr (GError) failure = NULL;
  LOCK (crtc);

  for (guint i = 0; i < crtc->layers->len; i++) {
    const LvdsDrmLayer *other = crtc->layers->pdata[i];
    LvdsDrmFrame *theirs = latest_frame (other);

    if (other == layer)
      g_ptr_array_add (frames, frame);
    else if (theirs && !(theirs->is_base && frame->is_base))
      g_ptr_array_add (frames, theirs);
  }
  if (lvds_drm_state_test (&crtc->state, frames, allow_modeset, &failure))
    return TRUE;
  check_master (crtc, failure);
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

/* Whether the planes that frame was routed for are still the layer's. */
static gboolean
still_fits (const LvdsDrmLayer *layer, const LvdsDrmFrame *frame)
{
  if (frame->lacks_plane) {
    g_autoptr (GPtrArray) overlays = list_overlays (layer, FALSE);

    return overlays->len == 0;
  }
  if (frame->overlay.fb && is_another_layers (layer, frame->overlay.plane))
    return FALSE;
  return !frame->is_base || !find_other_base (layer) ||
      may_be_base (layer, frame->area);
}

gboolean
lvds_drm_layer_commit (LvdsDrmLayer *layer, LvdsDrmFrame **frame,
    GCancellable *cancellable, GError **error)
{
  LvdsDrmLayer *base;
  LOCK (layer->crtc);

  if (!still_fits (layer, *frame)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK,
        "Another sink has changed its planes.");
    return FALSE;
  }

  base = find_other_base (layer);
  if (base && (*frame)->is_base) {
    GST_INFO ("a larger picture takes the primary plane from another sink");
    queue_nothing (base);
    layer->crtc->generation++;
    redraw (base);
  } else if (base && (*frame)->lacks_plane && latest_frame (base)->overlay.fb) {
    redraw (base);
  }

  drop_frame (layer, &layer->queued);
  layer->queued = g_steal_pointer (frame);
  if (run_until (layer, UNTIL_COMMITTED, cancellable, error))
    return TRUE;

  /* Another thread may have committed it while this one was being cancelled. */
  *frame = g_steal_pointer (&layer->queued);
  if (!*frame)
    g_clear_error (error);
  return *frame == NULL;
}

/* With another DRM master, there is nothing of ours to wait for or to undo. */
static gboolean
forgive_lost_master (GError *failure, GError **error)
{
  if (failure &&
      !g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED)) {
    g_propagate_error (error, failure);
    return FALSE;
  }
  g_clear_error (&failure);
  return TRUE;
}

static gboolean
wait_until (
    LvdsDrmLayer *layer, Until until, GCancellable *cancellable, GError **error)
{
  GError *failure = NULL;
  LOCK (layer->crtc);

  run_until (layer, until, cancellable, &failure);
  return forgive_lost_master (failure, error);
}

gboolean
lvds_drm_layer_wait (
    LvdsDrmLayer *layer, GCancellable *cancellable, GError **error)
{
  return wait_until (layer, UNTIL_FLIPPED, cancellable, error);
}

gboolean
lvds_drm_layer_wait_for_signal (
    LvdsDrmLayer *layer, GCancellable *cancellable, GError **error)
{
  return wait_until (layer, UNTIL_SIGNAL, cancellable, error);
}

gboolean
lvds_drm_layer_has_signal (LvdsDrmLayer *layer)
{
  LOCK (layer->crtc);

  return layer->crtc->has_signal;
}

gboolean
lvds_drm_layer_uses_fb (LvdsDrmLayer *layer, const LvdsDrmFb *fb)
{
  LOCK (layer->crtc);
  const LvdsDrmFrame *frames[] = { layer->queued, layer->pending,
    layer->current };

  for (guint i = 0; i < G_N_ELEMENTS (frames); i++) {
    if (frames[i] &&
        (frames[i]->primary.fb == fb || frames[i]->overlay.fb == fb))
      return TRUE;
  }
  return FALSE;
}

gboolean
lvds_drm_layer_get_direct_picture (LvdsDrmLayer *layer, LvdsPicture *picture)
{
  LOCK (layer->crtc);

  if (!layer->current || layer->current->route != LVDS_DRM_ROUTE_DIRECT)
    return FALSE;
  *picture = layer->current->picture;
  gst_buffer_ref (picture->buffer);
  return TRUE;
}

gboolean
lvds_drm_layer_hide (LvdsDrmLayer *layer, GError **error)
{
  GError *failure = NULL;
  LOCK (layer->crtc);

  if (layer->crtc->has_signal && latest_frame (layer)) {
    queue_nothing (layer);
    run_until (layer, UNTIL_FLIPPED, NULL, &failure);
  }
  drop_frames (layer);
  return forgive_lost_master (failure, error);
}

typedef gboolean (*CommitFunc) (
    LvdsDrmState *state, gint *fence, gboolean *again, GError **error);

/* Ends our use of the display with a commit, and waits for that. */
static GError *
release_display (LvdsDrmCrtc *crtc, CommitFunc commit_func)
{
  GError *failure = NULL;
  gboolean again = commit_func != NULL;
  gint64 waited_us = 0;

  crtc->has_signal = FALSE;
  for (poll_flip (crtc); again || crtc->fence >= 0; poll_flip (crtc)) {
    if (crtc->fence < 0 &&
        commit_func (&crtc->state, &crtc->fence, &again, &failure)) {
      crtc->is_modeset = TRUE;
      waited_us = 0;
    }
    if (g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_BUSY)) {
      g_clear_error (&failure);
      again = TRUE;
    }
    if (failure ||
        !wait_a_tick (crtc, &waited_us, LAST_FLIP_TIMEOUT_US, NULL, &failure))
      break;
  }

  crtc->state.in_control = FALSE;
  for (guint i = 0; i < crtc->layers->len; i++)
    drop_frames (crtc->layers->pdata[i]);
  g_ptr_array_set_size (crtc->left, 0);
  return failure;
}

gboolean
lvds_drm_layer_turn_off (LvdsDrmLayer *layer, gboolean *taken, GError **error)
{
  LvdsDrmCrtc *crtc = layer->crtc;
  GError *failure;
  LOCK (crtc);

  GST_INFO ("turning %s off", layer->pipe->name);
  failure = release_display (crtc,
      lvds_drm_pipe_get_status (layer->pipe).lit ? lvds_drm_state_commit_off
                                                 : NULL);
  /* A card that has gone sends nothing. */
  if (g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CLOSED))
    g_clear_error (&failure);
  *taken = g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED);
  return forgive_lost_master (failure, error);
}

gboolean
lvds_drm_layer_restore (LvdsDrmLayer *layer, GError **error)
{
  LOCK (layer->crtc);

  GST_INFO ("restoring %s", layer->pipe->name);
  return forgive_lost_master (
      release_display (layer->crtc, lvds_drm_state_commit_found), error);
}
