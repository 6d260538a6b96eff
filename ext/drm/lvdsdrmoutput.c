/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Implements LvdsOutput: chooses the mode, and counts and checks the flips. */
#include "ext/drm/lvdsdrmoutput.h"

#include <math.h>

#include "ext/drm/lvdsdrmcomposer.h"
#include "ext/drm/lvdsdrmmeter.h"
#include "ext/drm/lvdsdrmmode.h"
#include "ext/drm/lvdsdrmpool.h"

#define GST_CAT_DEFAULT lvds_drm_debug

/* Rates this close are the same: crystals and our measurement differ by less.
 */
#define SAME_RATE 0.0005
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

  LvdsPanel *panel;
  gboolean panel_is_the_kernels; /* the user named none */
  LvdsDrmMeter meter;
  gboolean refresh_checked;
} DrmOutput;

G_GNUC_PRINTF (2, 3)
static void
warn (DrmOutput *self, const gchar *format, ...)
{
  const LvdsReporter *reporter = &self->parent.reporter;
  va_list args;

  va_start (args, format);
  reporter->warning (reporter->data,
      g_error_new_valist (
          LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS, format, args));
  va_end (args);
}

static gboolean
rates_differ (gdouble a_hz, gdouble b_hz)
{
  return fabs (a_hz / b_hz - 1) > SAME_RATE;
}

/* What the kernel says of a panel is often one mode, with no limits to keep. */
static gboolean
has_limits (const DrmOutput *self)
{
  const LvdsRange *clock_hz = &self->panel->timing.clock_hz;

  return !self->panel_is_the_kernels || clock_hz->min < clock_hz->max;
}

static gboolean
is_typical_rate (const DrmOutput *self, gdouble hz)
{
  LvdsMode typical;

  return lvds_mode_solve (&typical, self->panel, 0, NULL) &&
      !rates_differ (lvds_mode_refresh_hz (&typical), hz);
}

static void
check_refresh (DrmOutput *self)
{
  LvdsMode real = lvds_drm_mode_from_kms (&self->screen.mode, 1);
  const LvdsDrmMeter *meter = &self->meter;
  g_autoptr (GError) fault = NULL;

  self->refresh_checked = TRUE;
  GST_INFO ("%s refreshes at %.3f Hz, for a mode of %.3f Hz", self->pipe->name,
      meter->refresh_hz, meter->nominal_hz);
  real.clock_hz = llround (meter->refresh_hz * real.h_total * real.v_total);
  if (!has_limits (self) ||
      !rates_differ (meter->refresh_hz, meter->nominal_hz) ||
      lvds_mode_check (&real, self->panel, &fault))
    return;

  warn (self,
      "%s refreshes at %.3f Hz instead of %.3f Hz: the encoder has rounded the "
      "pixel clock. %s Try another refresh-rate, or give the encoder a clock "
      "source that can reach this one.",
      self->pipe->name, meter->refresh_hz, meter->nominal_hz, fault->message);
}

static void
on_flip (gpointer data, const LvdsDrmFlip *flip)
{
  DrmOutput *self = data;
  LvdsOutputCounters *counters = &self->parent.counters;
  const LvdsDrmScene *scene = flip->scene;
  const GstVideoInfo *info = &scene->picture.info;
  guint missed = 0;

  if (flip->took_over)
    self->meter = (LvdsDrmMeter){ self->meter.nominal_hz };
  else if (flip->vblank_time) {
    lvds_drm_meter_add_vblank (
        &self->meter, flip->vblank_sequence, flip->vblank_time);
    missed = lvds_drm_meter_add_flip (&self->meter, flip->commit_time,
        flip->flip_time, info->fps_d ? (gdouble) info->fps_n / info->fps_d : 0);
  }

  g_mutex_lock (&self->parent.counters_lock);
  counters->refresh_hz = self->meter.refresh_hz;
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

  if (self->meter.settled && !self->refresh_checked)
    check_refresh (self);
}

static LvdsPanel *
drm_describe_panel (LvdsOutput *output)
{
  DrmOutput *self = (DrmOutput *) output;
  LvdsPanel *panel =
      lvds_drm_mode_describe_panel (self->pipe->info, self->pipe->name);

  self->panel_is_the_kernels = panel != NULL;
  return panel;
}

static LvdsPacker *
make_packer (DrmOutput *self, const LvdsLink *link, GError **error)
{
  const gchar *fault = NULL;

  if (self->payload == LVDS_DRM_PAYLOAD_RGB) {
    LvdsLink wire = *link;

    /* Mirroring that the panel itself needs is the encoder's job. */
    wire.data_mirror = link->data_mirror && !self->panel->data_mirror;
    return lvds_packer_new_scanout (
        &wire, self->transmitter_mapping, &self->pack, error);
  }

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
  if (!lvds_link_require_lanes (link, self->panel, error))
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
make_composer (DrmOutput *self, const LvdsLink *link, GError **error)
{
  guint32 fourcc = choose_fourcc (self, error);
  LvdsPacker *packer = fourcc ? make_packer (self, link, error) : NULL;
  gboolean lanes = self->payload == LVDS_DRM_PAYLOAD_LANES;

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
try_mode (DrmOutput *self, const drmModeModeInfo *mode, GError **error)
{
  lvds_drm_screen_set_mode (&self->screen, mode);
  return lvds_drm_composer_test (self->composer, error);
}

/* The kernel has refused wanted, and taken the screen's mode instead. */
static void
report_substitute (DrmOutput *self, const drmModeModeInfo *wanted)
{
  LvdsMode mode = lvds_drm_mode_from_kms (&self->screen.mode, 1);
  gdouble wanted_hz = lvds_drm_mode_refresh_hz (wanted);
  gdouble hz = lvds_mode_refresh_hz (&mode);
  g_autoptr (GError) fault = NULL;

  GST_INFO ("the kernel insists on its own mode, at %.3f Hz", hz);
  if (!lvds_mode_check (&mode, self->panel, &fault)) {
    warn (self,
        "The kernel insists on its own mode for %s. %s Correct the device "
        "tree: \"lvds-panel export\" writes the timings.",
        self->pipe->name, fault->message);
    /* Measuring would only say the same again. */
    self->refresh_checked = TRUE;
  } else if (rates_differ (hz, wanted_hz) &&
      !is_typical_rate (self, wanted_hz)) {
    warn (self,
        "The kernel insists on its own mode for %s, so the panel runs at %.3f "
        "Hz instead of %.3f Hz. Change the timings in the device tree.",
        self->pipe->name, hz, wanted_hz);
  }
}

static gboolean
choose_mode (DrmOutput *self, LvdsLink *link, GError **error)
{
  const drmModeModeInfo *own = lvds_drm_mode_preferred (self->pipe->info);
  g_autoptr (GError) refusal = NULL;
  g_autoptr (GArray) others = NULL;
  drmModeModeInfo wanted;

  if (self->panel_is_the_kernels &&
      is_typical_rate (self, lvds_mode_refresh_hz (&link->mode))) {
    link->mode = lvds_drm_mode_from_kms (own, link->mode.ports);
    return try_mode (self, own, error);
  }

  if (!lvds_drm_mode_to_kms (&link->mode, &wanted)) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "A line of all ports is longer than the 65535 clocks that KMS can "
        "count. Check that the entry's h-total is for one port.");
    return FALSE;
  }
  if (try_mode (self, &wanted, &refusal))
    return TRUE;

  others = lvds_drm_mode_alternatives (self->pipe->info, &wanted);
  for (guint i = 0; i < others->len; i++) {
    if (try_mode (self, &g_array_index (others, drmModeModeInfo, i), NULL)) {
      report_substitute (self, &wanted);
      link->mode =
          lvds_drm_mode_from_kms (&self->screen.mode, link->mode.ports);
      return TRUE;
    }
  }

  if (lvds_drm_error_is_refusal (refusal) &&
      refusal->code != G_IO_ERROR_NOT_SUPPORTED) {
    g_prefix_error (&refusal,
        "%s does not take the panel's mode, %s at %.3f Hz; its own is %s. "
        "Check "
        "that panel names the right entry, or leave it unset. ",
        self->pipe->name, wanted.name, lvds_drm_mode_refresh_hz (&wanted),
        own ? own->name : "unknown");
  }
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}

static gboolean
drm_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  DrmOutput *self = (DrmOutput *) output;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  g_clear_pointer (&self->composer, lvds_drm_composer_free);
  g_clear_pointer (&self->panel, lvds_panel_unref);
  self->panel = lvds_panel_ref (panel);
  self->refresh_checked = FALSE;
  if (!make_composer (self, link, error) || !choose_mode (self, link, error))
    return FALSE;

  self->meter = (LvdsDrmMeter){ lvds_drm_mode_refresh_hz (&self->screen.mode) };
  output->keeps_found_signal =
      lvds_drm_pipe_had_mode (self->pipe, &self->screen.mode);
  /* At worst, a commit just misses a vblank. */
  output->latency = GST_SECOND / self->meter.nominal_hz;
  return TRUE;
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

  lvds_drm_meter_pause (&self->meter);
  return drained;
}

/* Swaps a buffer of upstream's that is on the screen for a copy. */
static gboolean
replace_with_copy (DrmOutput *self, GError **error)
{
  const LvdsDrmScene *showing;

  if (!drm_drain (&self->parent, NULL, error))
    return FALSE;
  showing = self->screen.showing;
  if (!showing || showing->route != LVDS_DRM_ROUTE_DIRECT)
    return TRUE;

  self->next =
      lvds_drm_composer_pack (self->composer, &showing->picture, NULL, error);
  return self->next && show_next (self, NULL, error) &&
      drm_drain (&self->parent, NULL, error);
}

static void
drm_release_buffers (LvdsOutput *output)
{
  DrmOutput *self = (DrmOutput *) output;
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&self->next, lvds_drm_scene_free);
  if (!replace_with_copy (self, &error))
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
  g_clear_pointer (&self->panel, lvds_panel_unref);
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

  output = &self->parent;
  output->sysfs_path = lvds_drm_pipe_sysfs_path (pipe);
  output->identity = g_strdup (output->sysfs_path)
      ?: g_strconcat (pipe->card->name, ":", pipe->name, NULL);
  output->takes_rgb = drm->payload == LVDS_DRM_PAYLOAD_RGB;
  output->imports_dmabuf = pipe->card->imports_dmabuf;
  output->found_signal_on = lvds_drm_pipe_was_lit (pipe);
  return output;
}
