/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Implements LvdsOutput: moves frames from composer to screen, and counts them.
 */
#include "ext/drm/lvdsdrmoutput.h"

#include "ext/drm/lvdsdrmcomposer.h"
#include "ext/drm/lvdsdrmmode.h"
#include "ext/drm/lvdsdrmpool.h"
#include "ext/drm/lvdsdrmtiming.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* One is on the screen while the next waits for its vblank. */
#define BUFFERS_KEPT 2

typedef struct
{
  LvdsOutput parent;

  LvdsPackSettings pack;
  LvdsDrmPayload payload;
  LvdsMapping transmitter_mapping;
  GstStructure *connector_properties;
  GstStructure *plane_properties;

  LvdsDrmPipe *pipe;
  LvdsDrmScreen screen;
  LvdsDrmComposer *composer;
  LvdsDrmScene *next; /* prepared, not yet presented */
  gboolean owes_signal_off; /* the last try failed */
  LvdsDrmTiming timing;
} DrmOutput;

static void
on_flip (gpointer data, const LvdsDrmFlip *flip)
{
  DrmOutput *self = data;
  LvdsOutputCounters *counters = &self->parent.counters;
  const LvdsDrmScene *scene = flip->scene;
  guint missed = lvds_drm_timing_add_flip (&self->timing, flip);

  g_mutex_lock (&self->parent.counters_lock);
  counters->refresh_hz = self->timing.meter.refresh_hz;
  if (scene->counts && flip->shown) {
    counters->shown++;
    counters->missed_vblanks += missed;
    if (scene->route == LVDS_DRM_ROUTE_DIRECT)
      counters->zero_copy++;
    else
      counters->copied++;
  } else if (scene->counts) {
    counters->dropped++;
  }
  g_mutex_unlock (&self->parent.counters_lock);
}

static LvdsPanel *
drm_describe_panel (LvdsOutput *output)
{
  DrmOutput *self = (DrmOutput *) output;
  LvdsPanel *panel =
      lvds_drm_mode_describe_panel (self->pipe->info, self->pipe->name);

  self->timing.panel_is_the_kernels = panel != NULL;
  return panel;
}

static LvdsPacker *
make_rgb_packer (DrmOutput *self, const LvdsPanel *panel, const LvdsLink *link,
    GError **error)
{
  LvdsLink wire = *link;

  if (self->transmitter_mapping != LVDS_MAPPING_AUTO &&
      link->mapping == LVDS_MAPPING_AUTO) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "transmitter-mapping is set, but the panel's own mapping is not known. "
        "Set mapping from its datasheet.");
    return NULL;
  }
  /* Mirroring that the panel itself needs is the encoder's job. */
  wire.data_mirror = link->data_mirror && !panel->data_mirror;
  return lvds_packer_new_scanout (&wire,
      &(LvdsEncoder){ self->transmitter_mapping }, &LVDS_PIXEL_FORMAT_XRGB8888,
      &self->pack, error);
}

static LvdsPacker *
make_lanes_packer (DrmOutput *self, const LvdsPanel *panel,
    const LvdsLink *link, GError **error)
{
  const gchar *fault = NULL;

  if (link->blanking)
    fault = "the display controller makes the blanking. Turn blanking off";
  else if (link->layout == LVDS_LAYOUT_PLANAR && link->mode.ports > 1)
    fault = "all ports are fed line by line. Set layout to interleaved";
  else if (self->transmitter_mapping != LVDS_MAPPING_AUTO)
    fault = "no encoder maps the bits. Leave transmitter-mapping at auto";
  if (fault) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "With payload=lanes %s.", fault);
    return NULL;
  }
  if (!lvds_link_require_lanes (link, panel, error))
    return NULL;
  return lvds_packer_new_lanes (link, &self->pack, error);
}

/* Lane words are no pixels, so a format with alpha carries them as well. */
static guint32
choose_fourcc (DrmOutput *self, GError **error)
{
  static const guint32 fourccs[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888 };
  guint n = self->payload == LVDS_DRM_PAYLOAD_LANES ? 2 : 1;

  for (guint i = 0; i < n; i++) {
    if (lvds_drm_plane_takes (
            self->pipe->primary, fourccs[i], DRM_FORMAT_MOD_LINEAR))
      return fourccs[i];
  }
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
      "The primary plane of %s on %s lacks the format XRGB8888, which frames "
      "are drawn in. Choose another connector, or add it to the driver.",
      self->pipe->name, self->pipe->card->name);
  return 0;
}

static gboolean
make_composer (DrmOutput *self, const LvdsPanel *panel, const LvdsLink *link,
    GError **error)
{
  guint32 fourcc = choose_fourcc (self, error);
  gboolean lanes = self->payload == LVDS_DRM_PAYLOAD_LANES;
  LvdsPacker *packer;

  if (!fourcc)
    return FALSE;
  packer = lanes ? make_lanes_packer (self, panel, link, error)
                 : make_rgb_packer (self, panel, link, error);
  if (!packer)
    return FALSE;

  self->screen.bit_exact = lanes || lvds_packer_corrects_wiring (packer);
  GST_INFO ("the %s maps the bits%s", lanes ? "sink" : "encoder",
      !lanes && self->screen.bit_exact
          ? ", and the sink makes up for its wiring"
          : "");
  lvds_output_set_kernel (&self->parent, lvds_packer_kernel_name (packer));
  self->composer = lvds_drm_composer_new (&self->screen, packer, fourcc,
      link->mode.width, link->mode.height, error);
  return self->composer != NULL;
}

static gboolean
drm_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  g_clear_pointer (&self->composer, lvds_drm_composer_free);
  if (!make_composer (self, panel, link, error) ||
      !lvds_drm_timing_choose (
          &self->timing, self->composer, panel, link, error))
    return FALSE;

  output->keeps_found_signal =
      lvds_drm_pipe_had_mode (self->pipe, &self->screen.mode);
  /* At worst, a commit just misses a vblank. */
  output->latency = GST_SECOND / self->timing.meter.nominal_hz;
  return TRUE;
}

static gboolean
drm_would_change_mode (LvdsOutput *output, const LvdsLink *link)
{
  DrmOutput *self = (DrmOutput *) output;

  return !self->composer ||
      lvds_drm_timing_would_change (&self->timing, self->composer, &link->mode);
}

static GstBufferPool *
drm_create_pool (LvdsOutput *output, GstCaps *caps, const LvdsPicture *picture,
    guint *min_buffers)
{
  DrmOutput *self = (DrmOutput *) output;

  if (!self->composer || self->screen.bit_exact)
    return NULL;

  *min_buffers = BUFFERS_KEPT;
  /* The packer reads ordinary memory much faster than a dumb buffer. */
  if (!lvds_drm_composer_suits_pool (self->composer, picture))
    return NULL;
  return lvds_drm_pool_new (self->pipe->card);
}

static gboolean
drm_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  if (!self->composer) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_INITIALIZED,
        "%s could not be set up again after a change of mode. Set the pipeline "
        "to NULL and start it anew.",
        self->pipe->name);
    return FALSE;
  }

  lvds_drm_screen_poll (&self->screen);
  self->next =
      lvds_drm_composer_compose (self->composer, picture, cancellable, error);
  if (self->next)
    self->next->counts = picture->info.finfo != NULL;
  return self->next != NULL;
}

/* Commits the prepared scene. A test commit pins no memory and reserves no
 * plane, so the real one can still be refused; the packer then steps in. */
static gboolean
show_next (DrmOutput *self, GCancellable *cancellable, GError **error)
{
  g_autoptr (GError) failure = NULL;

  while (!lvds_drm_screen_show (
      &self->screen, self->next, cancellable, &failure)) {
    LvdsDrmScene *packed;

    if (self->next->route == LVDS_DRM_ROUTE_PACKED ||
        !lvds_drm_error_is_refusal (failure)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    GST_WARNING ("converting in software from now on: %s", failure->message);
    g_clear_error (&failure);
    lvds_drm_composer_distrust (self->composer, self->next);
    packed = lvds_drm_composer_pack (
        self->composer, &self->next->picture, cancellable, error);
    if (!packed)
      return FALSE;
    packed->counts = self->next->counts;
    lvds_drm_scene_free (self->next);
    self->next = packed;
  }
  self->next = NULL;
  self->owes_signal_off = FALSE;
  return TRUE;
}

static gboolean
drm_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  /* There is no next scene if the last call was cancelled after its commit. */
  return (!self->next || show_next (self, cancellable, error)) &&
      lvds_drm_screen_wait_for_signal (&self->screen, cancellable, error);
}

static gboolean
drm_drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;
  gboolean drained = lvds_drm_screen_wait (&self->screen, cancellable, error);

  lvds_drm_meter_pause (&self->timing.meter);
  return drained;
}

/* Swaps a buffer of upstream's that is on the screen for a copy. */
static gboolean
replace_with_copy (DrmOutput *self, GCancellable *cancellable, GError **error)
{
  const LvdsDrmScene *showing;

  if (!drm_drain (&self->parent, cancellable, error))
    return FALSE;
  showing = self->screen.showing;
  if (!showing || showing->route != LVDS_DRM_ROUTE_DIRECT)
    return TRUE;

  self->next = lvds_drm_composer_pack (
      self->composer, &showing->picture, cancellable, error);
  return self->next && show_next (self, cancellable, error) &&
      drm_drain (&self->parent, cancellable, error);
}

static void
drm_release_buffers (LvdsOutput *output, GCancellable *cancellable)
{
  DrmOutput *self = (DrmOutput *) output;
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  if (!replace_with_copy (self, cancellable, &error))
    GST_WARNING ("keeping upstream's buffer: %s", error->message);
  g_clear_pointer (&self->next, lvds_drm_scene_free);
}

static gboolean
drm_signal_off (LvdsOutput *output, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  self->owes_signal_off = !lvds_drm_screen_turn_off (&self->screen, error);
  return !self->owes_signal_off;
}

static gboolean
drm_restore (LvdsOutput *output, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  return lvds_drm_screen_restore (&self->screen, error);
}

static LvdsSignalLife
drm_signal_life (LvdsOutput *output)
{
  return ((DrmOutput *) output)->pipe->card->keeps_closed_fbs
      ? LVDS_SIGNAL_OUTLIVES_CLOSE
      : LVDS_SIGNAL_ENDS_AT_CLOSE;
}

static void
drm_close (LvdsOutput *output)
{
  DrmOutput *self = (DrmOutput *) output;

  if (self->owes_signal_off)
    drm_signal_off (output, NULL);
  g_clear_pointer (&self->next, lvds_drm_scene_free);
  lvds_drm_screen_clear (&self->screen);
  g_clear_pointer (&self->composer, lvds_drm_composer_free);
  lvds_drm_timing_clear (&self->timing);
  lvds_drm_pipe_free (self->pipe);
  gst_clear_structure (&self->connector_properties);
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
};

LvdsOutput *
lvds_drm_output_new (const LvdsOutputSettings *settings,
    const LvdsDrmSettings *drm, gboolean lvds_only,
    const LvdsReporter *reporter, GError **error)
{
  LvdsDrmWanted wanted = { settings->device, drm->connector, drm->fd,
    lvds_only };
  LvdsDrmPipe *pipe = lvds_drm_pipe_open (&wanted, drm->plane_id, error);
  LvdsOutput *output;
  DrmOutput *self;

  if (!pipe)
    return NULL;

  self = lvds_output_alloc (&drm_class, sizeof *self, reporter);
  self->pack = settings->pack;
  self->payload = drm->payload;
  self->transmitter_mapping = drm->transmitter_mapping;
  if (drm->connector_properties)
    self->connector_properties = gst_structure_copy (drm->connector_properties);
  if (drm->plane_properties)
    self->plane_properties = gst_structure_copy (drm->plane_properties);
  self->pipe = pipe;
  self->screen = (LvdsDrmScreen){ pipe, self->connector_properties,
    self->plane_properties, .on_flip = on_flip, .data = self };
  self->timing = (LvdsDrmTiming){ &self->screen, &self->parent.reporter };

  output = &self->parent;
  output->sysfs_path = lvds_drm_pipe_sysfs_path (pipe);
  output->identities[0] = g_strdup (output->sysfs_path)
      ?: g_strconcat (pipe->card->name, ":", pipe->name, NULL);
  output->takes_rgb = drm->payload == LVDS_DRM_PAYLOAD_RGB;
  output->imports_dmabuf = pipe->card->imports_dmabuf;
  output->found_signal_on = lvds_drm_pipe_was_lit (pipe);
  return output;
}
