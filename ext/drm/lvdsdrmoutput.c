/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Implements LvdsOutput: routes each picture to planes, commits it and counts
 * it. */
#include "ext/drm/lvdsdrmoutput.h"

#include "ext/drm/lvdsdrmmode.h"
#include "ext/drm/lvdsdrmpool.h"
#include "ext/drm/lvdsdrmrouter.h"
#include "ext/drm/lvdsdrmtiming.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* One is on the screen while the next waits for its vblank. */
#define BUFFERS_KEPT 2

typedef struct
{
  LvdsOutput parent;

  LvdsScanout scanout;
  GstStructure *plane_properties;
  LvdsDrmLayer *layer;
  LvdsDrmRouter *router;
  LvdsDrmTiming timing;
  LvdsDrmMeter meter; /* under the counters' lock */

  /* From prepare until present has committed it. The picture holds its buffer,
   * because it may have to be routed again. */
  gboolean has_picture;
  LvdsPicture picture;
  gboolean must_copy;
  LvdsDrmFrame *frame; /* NULL while the picture has no route */

  gboolean lost_master;
  gboolean owes_signal_off; /* the last try failed */
} DrmOutput;

/* Returns how many vblanks the flip has missed. */
static guint
measure_flip (LvdsDrmMeter *meter, const LvdsDrmFlip *flip)
{
  const GstVideoInfo *info = &flip->frame->picture.info;

  if (flip->took_over)
    *meter = (LvdsDrmMeter){ meter->nominal_hz };
  if (flip->took_over || !flip->vblank_time)
    return 0;
  lvds_drm_meter_add_vblank (meter, flip->vblank_sequence, flip->vblank_time);
  return lvds_drm_meter_add_flip (meter, flip->commit_time, flip->flip_time,
      info->fps_d ? (gdouble) lvds_buffer_rate_n (info) / info->fps_d : 0);
}

static void
on_flip (gpointer data, const LvdsDrmFlip *flip)
{
  DrmOutput *self = data;
  LvdsOutputCounters *counters = &self->parent.counters;
  const LvdsDrmFrame *frame = flip->frame;
  guint missed;

  g_mutex_lock (&self->parent.counters_lock);
  missed = measure_flip (&self->meter, flip);
  counters->refresh_hz = self->meter.refresh_hz;
  if (frame->counts && flip->shown && !frame->lacks_plane) {
    counters->shown++;
    counters->missed_vblanks += missed;
    if (frame->route == LVDS_DRM_ROUTE_DIRECT && !frame->overlay_hidden)
      counters->zero_copy++;
    else
      counters->copied++;
  } else if (frame->counts) {
    counters->dropped++;
  }
  g_mutex_unlock (&self->parent.counters_lock);
}

static void
on_redraw (gpointer data)
{
  const LvdsReporter *reporter = &((DrmOutput *) data)->parent.reporter;

  reporter->redraw (reporter->data);
}

static void
check_refresh (DrmOutput *self)
{
  LvdsDrmMeter meter;

  g_mutex_lock (&self->parent.counters_lock);
  meter = self->meter;
  g_mutex_unlock (&self->parent.counters_lock);
  lvds_drm_timing_check (&self->timing, &meter);
}

static void
drop_picture (DrmOutput *self)
{
  g_clear_pointer (&self->frame, lvds_drm_frame_free);
  gst_clear_buffer (&self->picture.buffer);
  self->has_picture = FALSE;
}

static LvdsPanel *
drm_describe_panel (LvdsOutput *output)
{
  const LvdsDrmPipe *pipe = ((DrmOutput *) output)->layer->pipe;

  return lvds_drm_mode_describe_panel (pipe->info, pipe->name);
}

static gboolean
drm_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;
  gdouble hz;

  drop_picture (self);
  g_clear_pointer (&self->router, lvds_drm_router_free);
  if (!lvds_scanout_configure (&self->scanout, panel, link, error) ||
      !lvds_drm_timing_choose (&self->timing, panel, link, error))
    return FALSE;
  GST_INFO ("the %s maps the bits%s", output->takes_rgb ? "encoder" : "sink",
      output->takes_rgb && self->scanout.bit_exact
          ? ", and the sink corrects its mapping or ports"
          : "");

  self->router = lvds_drm_router_new (
      self->layer, &self->scanout, self->plane_properties, &output->reporter);
  if (!lvds_drm_router_test (self->router, error)) {
    g_clear_pointer (&self->router, lvds_drm_router_free);
    return FALSE;
  }

  if (!output->plane_formats && !self->scanout.bit_exact)
    output->plane_formats = lvds_drm_router_list_formats (self->router);

  hz = lvds_drm_mode_refresh_hz (&self->timing.mode);
  g_mutex_lock (&output->counters_lock);
  self->meter = (LvdsDrmMeter){ hz };
  g_mutex_unlock (&output->counters_lock);
  lvds_output_set_kernel (output, self->scanout.kernel);
  output->keeps_found_signal = lvds_drm_layer_keeps_found_signal (self->layer);
  /* At worst, a commit just misses a vblank. */
  output->latency = GST_SECOND / hz;
  return TRUE;
}

static gboolean
drm_would_change_mode (LvdsOutput *output, const LvdsLink *link)
{
  DrmOutput *self = (DrmOutput *) output;

  return !self->router || lvds_drm_timing_would_change (&self->timing, link);
}

static GstBufferPool *
drm_create_pool (LvdsOutput *output, GstCaps *caps, const LvdsPicture *picture,
    gboolean needs_dmabuf, guint *min_buffers)
{
  DrmOutput *self = (DrmOutput *) output;
  gboolean direct = self->router && !self->scanout.bit_exact;
  gboolean for_plane =
      direct && picture && lvds_drm_router_suits_pool (self->router, picture);

  *min_buffers = direct ? BUFFERS_KEPT : 0;
  /* The packer reads ordinary memory much faster than a dumb buffer. */
  if (!for_plane && !needs_dmabuf)
    return NULL;
  return lvds_drm_pool_new (self->layer->pipe->card, for_plane);
}

static gboolean
is_stream_frame (const DrmOutput *self)
{
  return self->picture.info.finfo && !self->must_copy;
}

/* Takes failure. While another program is DRM master, frames are dropped at the
 * refresh rate. Returns FALSE for any other failure. */
static gboolean
wait_for_master (
    DrmOutput *self, GError *failure, GCancellable *cancellable, GError **error)
{
  LvdsOutput *output = &self->parent;

  if (!g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED)) {
    g_propagate_error (error, failure);
    return FALSE;
  }
  if (!self->lost_master) {
    output->reporter.warning (output->reporter.data,
        g_error_new (G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
            "This program is no longer DRM master of %s. The video comes back "
            "when the display does: switch back to this program, or stop the "
            "one that took it.",
            self->layer->pipe->card->name));
  }
  self->lost_master = TRUE;
  g_error_free (failure);
  if (!lvds_drm_sleep (
          GST_TIME_AS_USECONDS (output->latency), cancellable, error))
    return FALSE;

  /* A first frame is kept, as the panel must not be powered without it. */
  if (lvds_drm_layer_has_signal (self->layer)) {
    lvds_output_count (
        output, &output->counters.dropped, is_stream_frame (self));
    drop_picture (self);
  }
  return TRUE;
}

/* Leaves a frame for the picture, unless it has dropped the picture. */
static gboolean
route_picture (DrmOutput *self, GCancellable *cancellable, GError **error)
{
  while (self->has_picture && !self->frame) {
    GError *failure = NULL;

    self->frame = lvds_drm_router_route (
        self->router, &self->picture, self->must_copy, cancellable, &failure);
    if (self->frame)
      self->frame->counts = is_stream_frame (self) && !self->frame->is_interim;
    else if (!wait_for_master (self, failure, cancellable, error))
      return FALSE;
  }
  return TRUE;
}

static void
set_picture (DrmOutput *self, const LvdsPicture *picture, gboolean must_copy)
{
  drop_picture (self);
  self->has_picture = TRUE;
  self->picture = *picture;
  self->must_copy = must_copy;
  if (picture->buffer)
    gst_buffer_ref (picture->buffer);
}

static gboolean
drm_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  if (!self->router) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_INITIALIZED,
        "%s could not be set up again after a change of mode. Set the pipeline "
        "to NULL and start it anew.",
        self->layer->pipe->name);
    return FALSE;
  }
  set_picture (self, picture, FALSE);
  if (route_picture (self, cancellable, error))
    return TRUE;
  drop_picture (self);
  return FALSE;
}

/* Takes failure, and tells whether the picture is worth another route. A test
 * commit pins no memory and reserves no plane, so the real one can be refused.
 */
static gboolean
recover (
    DrmOutput *self, GError *failure, GCancellable *cancellable, GError **error)
{
  if (g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK) ||
      (lvds_drm_error_is_refusal (failure) &&
          lvds_drm_router_avoid (self->router, self->frame))) {
    GST_INFO ("routing the picture again: %s", failure->message);
    g_error_free (failure);
  } else if (!lvds_drm_layer_has_signal (self->layer)) {
    /* The supply may be up, and cannot wait for a signal. */
    g_propagate_error (error, failure);
    return FALSE;
  } else if (!wait_for_master (self, failure, cancellable, error)) {
    return FALSE;
  }
  g_clear_pointer (&self->frame, lvds_drm_frame_free);
  return TRUE;
}

static gboolean
commit_picture (DrmOutput *self, GCancellable *cancellable, GError **error)
{
  while (route_picture (self, cancellable, error)) {
    GError *failure = NULL;
    gboolean is_last;

    if (!self->has_picture)
      return TRUE;
    is_last = !self->frame->is_interim;
    if (!lvds_drm_layer_commit (
            self->layer, &self->frame, cancellable, &failure)) {
      if (!recover (self, failure, cancellable, error))
        return FALSE;
      continue;
    }
    self->lost_master = self->owes_signal_off = FALSE;
    if (is_last)
      drop_picture (self);
  }
  return FALSE;
}

static gboolean
drm_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  if (!commit_picture (self, cancellable, error))
    return FALSE;
  check_refresh (self);
  return lvds_drm_layer_wait_for_signal (self->layer, cancellable, error);
}

static gboolean
drm_drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;
  gboolean drained = lvds_drm_layer_wait (self->layer, cancellable, error);

  g_mutex_lock (&output->counters_lock);
  lvds_drm_meter_pause (&self->meter);
  g_mutex_unlock (&output->counters_lock);
  return drained;
}

/* Swaps a buffer of upstream's that is on the screen for a copy. */
static gboolean
replace_with_copy (DrmOutput *self, GCancellable *cancellable, GError **error)
{
  LvdsPicture picture;

  if (!drm_drain (&self->parent, cancellable, error))
    return FALSE;
  if (!lvds_drm_layer_get_direct_picture (self->layer, &picture))
    return TRUE;

  set_picture (self, &picture, TRUE);
  gst_buffer_unref (picture.buffer);
  return commit_picture (self, cancellable, error) &&
      drm_drain (&self->parent, cancellable, error);
}

static void
drm_release_buffers (LvdsOutput *output, GCancellable *cancellable)
{
  DrmOutput *self = (DrmOutput *) output;
  g_autoptr (GError) error = NULL;

  if (!replace_with_copy (self, cancellable, &error))
    GST_WARNING ("keeping upstream's buffer: %s", error->message);
  drop_picture (self);
}

static gboolean
drm_hide (LvdsOutput *output, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  drop_picture (self);
  return lvds_drm_layer_hide (self->layer, error);
}

static gboolean
drm_signal_off (LvdsOutput *output, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  drop_picture (self);
  self->owes_signal_off =
      !lvds_drm_layer_turn_off (self->layer, &output->signal_is_taken, error);
  return !self->owes_signal_off;
}

static gboolean
drm_restore (LvdsOutput *output, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  drop_picture (self);
  return lvds_drm_layer_restore (self->layer, error);
}

static LvdsSignalLife
drm_signal_life (LvdsOutput *output)
{
  return ((DrmOutput *) output)->layer->pipe->card->keeps_closed_fbs
      ? LVDS_SIGNAL_OUTLIVES_CLOSE
      : LVDS_SIGNAL_ENDS_AT_CLOSE;
}

static void
drm_get_signal_handle (LvdsOutput *output, LvdsSignalHandle *handle)
{
  lvds_drm_pipe_get_signal_handle (((DrmOutput *) output)->layer->pipe, handle);
}

static void
drm_close (LvdsOutput *output)
{
  DrmOutput *self = (DrmOutput *) output;

  /* Another sink may have lit the panel again since. */
  if (self->owes_signal_off && !lvds_drm_layer_has_signal (self->layer))
    drm_signal_off (output, NULL);
  drop_picture (self);
  g_clear_pointer (&self->router, lvds_drm_router_free);
  g_clear_pointer (&self->layer, lvds_drm_layer_free);
  lvds_drm_timing_clear (&self->timing);
  gst_clear_structure (&self->plane_properties);
}

static const LvdsOutputClass drm_class = {
  .name = "drm",
  .configure = drm_configure,
  .prepare = drm_prepare,
  .present = drm_present,
  .drain = drm_drain,
  .signal_off = drm_signal_off,
  .signal_life = drm_signal_life,
  .close = drm_close,
  .describe_panel = drm_describe_panel,
  .create_pool = drm_create_pool,
  .release_buffers = drm_release_buffers,
  .would_change_mode = drm_would_change_mode,
  .restore = drm_restore,
  .hide = drm_hide,
  .get_signal_handle = drm_get_signal_handle,
};

LvdsOutput *
lvds_drm_output_new (const LvdsOutputSettings *settings,
    const LvdsDrmSettings *drm, gboolean lvds_only,
    const LvdsReporter *reporter, GError **error)
{
  LvdsDrmWanted wanted = { settings->device, drm->connector, drm->fd, lvds_only,
    drm->plane_id };
  DrmOutput *self = lvds_output_alloc (&drm_class, sizeof *self, reporter);
  g_autoptr (LvdsOutput) output = &self->parent;
  const LvdsDrmPipe *pipe;

  self->layer = lvds_drm_layer_open (&wanted, drm->connector_properties,
      &(LvdsDrmLayerFuncs){ on_flip, on_redraw, self }, error);
  if (!self->layer)
    return NULL;

  self->scanout = (LvdsScanout){ drm->payload,
    { drm->transmitter_mapping, drm->transmitter_segments }, settings->pack };
  if (drm->plane_properties)
    self->plane_properties = gst_structure_copy (drm->plane_properties);
  self->timing =
      (LvdsDrmTiming){ self->layer, &self->scanout, &output->reporter };

  pipe = self->layer->pipe;
  output->sysfs_path = lvds_drm_pipe_sysfs_path (pipe);
  output->identities[0] = g_strdup (output->sysfs_path)
      ?: g_strconcat (pipe->card->name, ":", pipe->name, NULL);
  output->nodes[0] = g_strdup (pipe->card->name);
  output->takes_rgb = drm->payload == LVDS_PAYLOAD_RGB;
  output->imports_dmabuf = pipe->card->imports_dmabuf;
  output->panel_rotation = lvds_drm_pipe_get_rotation (pipe);
  output->shared_signal = self->layer->crtc;
  output->found_signal_on = self->layer->found_lit;
  return g_steal_pointer (&output);
}
