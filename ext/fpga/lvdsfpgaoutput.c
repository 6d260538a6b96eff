/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packs each frame into lane words while the one before is being written. */
#include "ext/fpga/lvdsfpgaoutput.h"

#include "ext/fpga/lvdsfpgasender.h"

typedef struct
{
  LvdsOutput output;
  LvdsPackSettings pack;
  LvdsFpgaTarget *target;

  /* From configure. */
  LvdsPacker *packer;
  LvdsFpgaFrames frames;
  gdouble refresh_hz;

  /* From the first prepare until signal_off. */
  LvdsFpgaSender *sender;
  guint prepared_frame;
} LvdsFpgaOutput;

static LvdsSignalLife
fpga_signal_life (LvdsOutput *output)
{
  const LvdsFpgaTarget *target = ((LvdsFpgaOutput *) output)->target;

  if (target->devices[0]->kind == LVDS_DEVICE_FILE)
    return LVDS_SIGNAL_RECORDED;
  return target->has_frame_store ? LVDS_SIGNAL_OUTLIVES_CLOSE
                                 : LVDS_SIGNAL_ENDS_AT_CLOSE;
}

static void
fpga_unconfigure (LvdsFpgaOutput *self)
{
  g_clear_pointer (&self->sender, lvds_fpga_sender_free);
  g_clear_pointer (&self->packer, lvds_packer_free);
  lvds_fpga_frames_clear (&self->frames);
}

static gboolean
fpga_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  fpga_unconfigure (self);
  if (!lvds_link_require_lanes (link, panel, error) ||
      !lvds_fpga_target_configure (self->target, link, error) ||
      !lvds_fpga_frames_init (&self->frames, self->target, error))
    return FALSE;
  self->packer = lvds_packer_new_lanes (link, &self->pack, error);
  if (!self->packer)
    return FALSE;

  self->refresh_hz = lvds_mode_refresh_hz (&link->mode);
  /* A frame waits for the transmitter's next refresh. */
  if (fpga_signal_life (output) != LVDS_SIGNAL_RECORDED)
    output->latency = GST_SECOND / self->refresh_hz;
  lvds_output_set_kernel (output, lvds_packer_kernel_name (self->packer));
  return TRUE;
}

static gboolean
fpga_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;
  guint frame;

  if (!self->sender &&
      lvds_fpga_target_connect (self->target, cancellable, error)) {
    self->sender = lvds_fpga_sender_new (
        output, self->target, &self->frames, self->refresh_hz, error);
  }
  if (!self->sender)
    return FALSE;

  frame = self->prepared_frame = lvds_fpga_sender_get_spare (self->sender);
  if (!lvds_packer_pack (self->packer, picture,
          lvds_fpga_frames_get (&self->frames, frame, 0), 0, error))
    return FALSE;
  lvds_fpga_frames_spread (&self->frames, frame);
  return TRUE;
}

static gboolean
fpga_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  if (!lvds_fpga_sender_queue (
          self->sender, self->prepared_frame, cancellable, error))
    return FALSE;
  lvds_output_count (output, &output->counters.copied, 1);
  return TRUE;
}

static gboolean
fpga_drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  return !self->sender ||
      lvds_fpga_sender_drain (self->sender, cancellable, error);
}

static gboolean
fpga_signal_off (LvdsOutput *output, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  g_clear_pointer (&self->sender, lvds_fpga_sender_free);
  return TRUE;
}

static void
fpga_close (LvdsOutput *output)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  fpga_unconfigure (self);
  lvds_fpga_target_free (self->target);
}

static const LvdsOutputClass fpga_class = {
  .name = "fpga",
  .configure = fpga_configure,
  .prepare = fpga_prepare,
  .present = fpga_present,
  .drain = fpga_drain,
  .signal_off = fpga_signal_off,
  .signal_life = fpga_signal_life,
  .close = fpga_close,
};

LvdsOutput *
lvds_fpga_output_new (const LvdsOutputSettings *settings,
    const LvdsFpgaSettings *fpga, const LvdsReporter *reporter, GError **error)
{
  LvdsFpgaTarget *target =
      lvds_fpga_target_open (settings->device, fpga, error);
  LvdsFpgaOutput *self;

  if (!target)
    return NULL;

  self = lvds_output_alloc (&fpga_class, sizeof *self, reporter);
  self->pack = settings->pack;
  self->target = target;
  for (guint i = 0, n = 0; i < target->n_devices; i++) {
    if (!target->devices[i]->is_memory)
      self->output.identities[n++] = g_strdup (target->devices[i]->identity);
  }
  return &self->output;
}
