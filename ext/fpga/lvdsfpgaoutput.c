/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packs each frame into lane words while the one before is being written. */
#include "ext/fpga/lvdsfpgaoutput.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "ext/fpga/lvdsfpgasender.h"

GST_DEBUG_CATEGORY (lvds_fpga_debug);
#define GST_CAT_DEFAULT lvds_fpga_debug

#define HUGE_PAGE_SIZE ((gsize) 2 * 1024 * 1024)

typedef struct
{
  LvdsOutput output;
  LvdsPackSettings pack;
  LvdsFpgaTransmitter *tx;

  /* From configure. */
  LvdsPacker *packer;
  LvdsFpgaBuffers buffers;

  /* From the first prepare until signal_off. */
  LvdsFpgaQueue *queue;
  LvdsFpgaSender *sender;
} LvdsFpgaOutput;

static LvdsSignalLife
fpga_signal_life (LvdsOutput *output)
{
  const LvdsFpgaTransmitter *tx = ((LvdsFpgaOutput *) output)->tx;

  if (tx->devices[0]->kind == LVDS_DEVICE_FILE)
    return LVDS_SIGNAL_RECORDED;
  return tx->has_frame_store ? LVDS_SIGNAL_OUTLIVES_CLOSE
                             : LVDS_SIGNAL_ENDS_AT_CLOSE;
}

static void
stop_writers (LvdsFpgaOutput *self)
{
  g_clear_pointer (&self->sender, lvds_fpga_sender_free);
  g_clear_pointer (&self->queue, lvds_fpga_queue_unref);
}

static gboolean
start_writers (LvdsFpgaOutput *self, GCancellable *cancellable, GError **error)
{
  if (!lvds_fpga_transmitter_connect (self->tx, cancellable, error))
    return FALSE;
  self->queue = lvds_fpga_queue_new (self->tx, &self->buffers);
  self->sender =
      lvds_fpga_sender_new (&self->output, self->tx, self->queue, error);
  if (!self->sender)
    stop_writers (self);
  return self->sender != NULL;
}

static void
fpga_unconfigure (LvdsFpgaOutput *self)
{
  stop_writers (self);
  g_clear_pointer (&self->packer, lvds_packer_free);
  g_clear_pointer (&self->buffers.memory, g_bytes_unref);
}

/* DMA drivers pin the pages that they send, so each device's data starts on a
 * page. */
static gboolean
allocate_buffers (LvdsFpgaOutput *self, GError **error)
{
  guint n_devices = self->tx->n_devices;
  gsize page = getpagesize ();
  gsize stride = GST_ROUND_UP_N (self->tx->frame_size, page);
  guint8 *data;
  gsize size;

  if (!g_size_checked_mul (&size, stride, n_devices * LVDS_FPGA_N_BUFFERS) ||
      posix_memalign ((void **) &data, MAX (page, HUGE_PAGE_SIZE), size) != 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "There is no memory for %d frames of %" G_GSIZE_FORMAT
        " bytes. Free some, or check the panel's size.",
        LVDS_FPGA_N_BUFFERS, self->tx->frame_size * n_devices);
    return FALSE;
  }
  /* Huge pages speed packing, where the kernel has them. */
  madvise (data, size, MADV_HUGEPAGE);
  self->buffers.memory = g_bytes_new_with_free_func (data, size, free, data);
  for (guint i = 0; i < n_devices * LVDS_FPGA_N_BUFFERS; i++)
    self->buffers.data[i / n_devices][i % n_devices] = data + i * stride;
  return TRUE;
}

static gboolean
fpga_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  fpga_unconfigure (self);
  if (!lvds_link_require_lanes (link, panel, error) ||
      !lvds_fpga_transmitter_configure (self->tx, link, error) ||
      !allocate_buffers (self, error))
    return FALSE;
  self->packer = lvds_packer_new_lanes (link, &self->pack, error);
  if (!self->packer)
    return FALSE;

  /* A frame waits for the transmitter's next refresh. */
  if (fpga_signal_life (output) != LVDS_SIGNAL_RECORDED)
    output->latency = GST_SECOND / self->tx->refresh_hz;
  lvds_output_set_kernel (output, lvds_packer_kernel_name (self->packer));
  return TRUE;
}

static gboolean
fpga_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;
  gsize size = self->tx->frame_size;
  guint8 *const *data;

  if (!self->sender && !start_writers (self, cancellable, error))
    return FALSE;

  data = lvds_fpga_queue_get_free_buffer (self->queue);
  if (!lvds_packer_pack (self->packer, picture, data[0], 0, error))
    return FALSE;

  /* The packer leaves no gap between ports. Move each to its own page. */
  for (guint i = self->tx->n_devices - 1; i > 0; i--) {
    if (data[i] != data[0] + i * size)
      memmove (data[i], data[0] + i * size, size);
  }
  return TRUE;
}

static gboolean
fpga_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  if (!lvds_fpga_queue_push (self->queue, cancellable, error))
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
  stop_writers ((LvdsFpgaOutput *) output);
  return TRUE;
}

static void
fpga_get_signal_handle (LvdsOutput *output, LvdsSignalHandle *handle)
{
  const LvdsFpgaTransmitter *tx = ((LvdsFpgaOutput *) output)->tx;

  for (guint i = 0; i < tx->n_devices; i++) {
    gint fd = g_atomic_int_get (&tx->devices[i]->fd);

    if (fd >= 0)
      handle->fds[handle->n_fds++] = fd;
  }
}

static void
fpga_close (LvdsOutput *output)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  fpga_unconfigure (self);
  lvds_fpga_transmitter_free (self->tx);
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
  .get_signal_handle = fpga_get_signal_handle,
};

LvdsOutput *
lvds_fpga_output_new (const LvdsOutputSettings *settings,
    const LvdsFpgaSettings *fpga, const LvdsReporter *reporter, GError **error)
{
  LvdsFpgaTransmitter *tx;
  LvdsFpgaOutput *self;

  LVDS_DEBUG_CATEGORY_INIT (lvds_fpga_debug, "lvdsfpga", "LVDS FPGA output");
  tx = lvds_fpga_transmitter_open (settings->device, fpga, error);
  if (!tx)
    return NULL;

  self = lvds_output_alloc (&fpga_class, sizeof *self, reporter);
  self->pack = settings->pack;
  self->tx = tx;
  for (guint i = 0, n = 0; i < tx->n_devices; i++) {
    if (tx->devices[i]->is_memory)
      continue;
    self->output.nodes[n] = g_strdup (tx->devices[i]->path);
    self->output.identities[n++] = g_strdup (tx->devices[i]->identity);
  }
  return &self->output;
}
