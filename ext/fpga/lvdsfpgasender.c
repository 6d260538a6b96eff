/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starts, watches and stops the writers. No frame passes through here. */
#include "ext/fpga/lvdsfpgasender.h"

#include <errno.h>

#include "ext/fpga/lvdsfpgawriter.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

#define WATCH_US (20 * G_TIME_SPAN_MILLISECOND)
/* With the element's wait for the last frame, and the device's for its close,
 * these keep a stop under a second. */
#define FINISH_US (300 * G_TIME_SPAN_MILLISECOND)
#define ABORT_US (100 * G_TIME_SPAN_MILLISECOND)
/* A timeout from XDMA is real if the process has run this long without any
 * progress. Until then it may be an interruption. */
#define RESTART_US G_TIME_SPAN_SECOND

struct _LvdsFpgaSender
{
  LvdsOutput *output;
  const LvdsFpgaTransmitter *tx;
  LvdsFpgaQueue *queue;
  LvdsFpgaWriter *writers[LVDS_MAX_PORTS];
  guint n_writers;
  GThread *thread;

  /* What has been added to the output's counters; under their lock. */
  LvdsFpgaQueueCounts counted;
  guint counted_underruns;
};

/* How long a device has taken nothing. */
typedef struct
{
  guint progress;
  gint64 idle_us;
} Watch;

static void
update_counters (LvdsFpgaSender *sender)
{
  LvdsOutput *output = sender->output;
  LvdsFpgaQueueCounts counts;
  guint underruns = 0;

  g_mutex_lock (&output->counters_lock);
  counts = lvds_fpga_queue_get_counts (sender->queue);
  for (guint i = 0; i < sender->n_writers; i++) {
    LvdsWriterStatus status = lvds_fpga_writer_wait (sender->writers[i], 0);

    underruns = MAX (underruns, status.underruns);
    output->counters.refresh_hz = status.refresh_hz;
  }
  output->counters.shown += counts.written - sender->counted.written;
  output->counters.repeated += counts.repeated - sender->counted.repeated;
  output->counters.underruns += underruns - sender->counted_underruns;
  sender->counted = counts;
  sender->counted_underruns = underruns;
  g_mutex_unlock (&output->counters_lock);
}

static void
set_stall_error (const LvdsFpgaTransmitter *tx, const LvdsFpgaDevice *device,
    LvdsWriterState state, GError **error)
{
  const gchar *remedy = "Check that the FPGA is configured and its pixel "
                        "clock runs, or raise device-timeout.";

  if (state == LVDS_WRITER_REFUSED)
    remedy = "Its writes return 0. If its driver takes only whole blocks, set "
             "block-size to their size.";
  else if (state == LVDS_WRITER_FLIPPING)
    remedy = "The FPGA has not obeyed the last flip. Check the offsets in "
             "flip-register, and that the FPGA's pixel clock runs.";
  else if (device->kind == LVDS_DEVICE_FIFO)
    remedy = "Its reader has stalled. Check the reader, or raise "
             "device-timeout.";

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT,
      "Timed out after %g s in which %s took no data. %s",
      (gdouble) tx->timeout_us / G_TIME_SPAN_SECOND, device->path, remedy);
}

/* Files never time out: a slow disk must not cut a recording short. */
static gboolean
check_writer (const LvdsFpgaTransmitter *tx, const LvdsFpgaDevice *device,
    const LvdsWriterStatus *status, Watch *watch, GError **error)
{
  if (status->error_code) {
    lvds_fpga_device_set_write_error (device, status->error_code, error);
    return FALSE;
  }
  if (status->state == LVDS_WRITER_IDLE ||
      status->progress != watch->progress || device->kind == LVDS_DEVICE_FILE) {
    *watch = (Watch){ status->progress, 0 };
  } else if (status->state == LVDS_WRITER_RESTARTED &&
      watch->idle_us >= RESTART_US) {
    lvds_fpga_device_set_write_error (device, ETIMEDOUT, error);
    return FALSE;
  } else if (watch->idle_us >= tx->timeout_us) {
    set_stall_error (tx, device, status->state, error);
    return FALSE;
  }
  return TRUE;
}

/* Returns when the writers have ended, one has failed, or a stop has waited
 * long enough. */
static void
watch_writers (LvdsFpgaSender *sender, GError **error)
{
  const LvdsFpgaTransmitter *tx = sender->tx;
  Watch watches[LVDS_MAX_PORTS] = { 0 };
  gint64 stop_by_us = G_MAXINT64;
  gboolean running = TRUE;

  for (gint64 now_us;
       running && (now_us = g_get_monotonic_time ()) < stop_by_us;) {
    gboolean stopping = lvds_fpga_queue_is_stopping (sender->queue);
    gint64 waited_us;

    if (stopping)
      stop_by_us = MIN (stop_by_us, now_us + FINISH_US - WATCH_US);

    running = FALSE;
    for (guint i = 0; i < sender->n_writers; i++) {
      LvdsWriterStatus status =
          lvds_fpga_writer_wait (sender->writers[i], now_us + WATCH_US);

      /* A stop does not wait for a device that has already stalled. */
      if (!check_writer (tx, tx->devices[i], &status, &watches[i], error) ||
          (stopping && watches[i].idle_us >= FINISH_US))
        return;
      running |= !status.ended;
    }
    update_counters (sender);

    /* Time for which this process was stopped is not the device's fault. */
    waited_us = MIN (g_get_monotonic_time () - now_us, 2 * WATCH_US);
    for (guint i = 0; i < sender->n_writers; i++)
      watches[i].idle_us += waited_us;
  }
}

static void
abort_writers (LvdsFpgaSender *sender)
{
  gint64 until_us = g_get_monotonic_time () + ABORT_US;

  lvds_fpga_queue_abort (sender->queue);
  for (guint i = 0; i < sender->n_writers; i++)
    lvds_fpga_writer_abort (sender->writers[i]);
  for (guint i = 0; i < sender->n_writers; i++) {
    if (!lvds_fpga_writer_wait (sender->writers[i], until_us).ended)
      GST_WARNING ("a write to %s is stuck", sender->tx->devices[i]->path);
  }
  update_counters (sender);
}

static gpointer
watch_thread (gpointer data)
{
  LvdsFpgaSender *sender = data;
  const LvdsReporter *reporter = &sender->output->reporter;
  g_autoptr (GError) error = NULL;

  watch_writers (sender, &error);
  /* End the writers first, so that a file has only whole frames by the time
   * the failure is reported. */
  abort_writers (sender);
  if (error && lvds_fpga_queue_fail (sender->queue, error))
    reporter->error (reporter->data, g_steal_pointer (&error));
  return NULL;
}

static void
set_priority (LvdsFpgaSender *sender, guint priority)
{
  const LvdsReporter *reporter = &sender->output->reporter;
  gint code = 0;

  for (guint i = 0; !code && i < sender->n_writers; i++)
    code = lvds_fpga_writer_set_priority (sender->writers[i], priority);
  GST_INFO ("real-time priority %u: %s", priority, g_strerror (code));
  if (code) {
    reporter->warning (reporter->data,
        g_error_new (G_IO_ERROR, g_io_error_from_errno (code),
            "Could not give the writing thread real-time priority %u: %s. "
            "Raise the limit (ulimit -r, or LimitRTPRIO in systemd), or leave "
            "writer-priority at 0.",
            priority, g_strerror (code)));
  }
}

LvdsFpgaSender *
lvds_fpga_sender_new (LvdsOutput *output, LvdsFpgaTransmitter *tx,
    LvdsFpgaQueue *queue, GError **error)
{
  LvdsFpgaSender *sender = g_new (LvdsFpgaSender, 1);

  *sender = (LvdsFpgaSender){ output, tx, queue };
  for (guint i = 0; i < tx->n_devices; i++) {
    sender->writers[i] = lvds_fpga_writer_new (tx, i, queue, error);
    if (!sender->writers[i])
      break;
    sender->n_writers++;
  }
  if (sender->n_writers == tx->n_devices)
    sender->thread =
        g_thread_try_new ("lvds-watch", watch_thread, sender, error);
  if (!sender->thread)
    g_clear_pointer (&sender, lvds_fpga_sender_free);
  else if (tx->priority)
    set_priority (sender, tx->priority);
  return sender;
}

void
lvds_fpga_sender_free (LvdsFpgaSender *sender)
{
  LvdsOutput *output = sender->output;

  lvds_fpga_queue_stop (sender->queue);
  if (sender->thread)
    g_thread_join (sender->thread);
  else
    abort_writers (sender);

  update_counters (sender);
  lvds_output_count (output, &output->counters.dropped,
      sender->counted.queued - sender->counted.written);
  for (guint i = 0; i < sender->n_writers; i++)
    lvds_fpga_writer_free (sender->writers[i]);
  g_free (sender);
}

gboolean
lvds_fpga_sender_drain (
    LvdsFpgaSender *sender, GCancellable *cancellable, GError **error)
{
  gint64 start_us = 0;

  if (!lvds_fpga_queue_drain (sender->queue, cancellable, error))
    return FALSE;
  update_counters (sender);

  if (lvds_fpga_queue_get_counts (sender->queue).written &&
      sender->tx->devices[0]->kind != LVDS_DEVICE_FILE) {
    for (guint i = 0; i < sender->n_writers; i++)
      start_us =
          MAX (start_us, lvds_fpga_writer_get_start_us (sender->writers[i]));
  }
  sender->output->signal_start_us = start_us;
  return TRUE;
}
