/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Decides which frame goes out next, and when. Never enters a driver. */
#include "ext/fpga/lvdsfpgasender.h"

#include "ext/fpga/lvdsfpgapacer.h"
#include "ext/fpga/lvdsfpgawriter.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

#define NO_FRAME G_MAXUINT
#define WATCH_US (10 * G_TIME_SPAN_MILLISECOND)
/* With the element's wait for the last frame, and the device's for its close,
 * these keep a stop under a second. */
#define FINISH_US (300 * G_TIME_SPAN_MILLISECOND)
#define ABORT_US (100 * G_TIME_SPAN_MILLISECOND)

struct _LvdsFpgaSender
{
  LvdsOutput *output;
  LvdsFpgaTransmitter *tx;
  const LvdsFpgaBuffers *buffers;
  GThread *thread;

  /* Used by the caller only. Stays connected, since connecting allocates. */
  GCancellable *cancellable;
  gulong cancel_handler;

  /* Used by the thread only. */
  LvdsFpgaWriter *writers[LVDS_MAX_PORTS];
  guint n_writers;
  LvdsFpgaPacer pacer;

  GMutex lock;
  GCond changed;
  guint current; /* being written, or the last that was */
  guint queued;
  guint unwritten; /* how many of those two have yet to be written once */
  gint64 signal_start_us;
  gboolean caller_waits;
  gint64 stop_by_us; /* 0 until told to stop */
  GError *error;
};

/* How long a device has taken nothing. */
typedef struct
{
  guint progress;
  gint64 idle_us;
} Watch;

static void
set_stall_error (const LvdsFpgaTransmitter *tx, const LvdsFpgaDevice *device,
    gboolean refused, GError **error)
{
  const gchar *remedy = "Check that the FPGA is configured and its pixel "
                        "clock runs, or raise device-timeout.";

  if (refused)
    remedy = "Its writes return 0. If its driver takes only whole blocks, set "
             "block-size to their size.";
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
  if (!status->busy || status->progress != watch->progress ||
      device->kind == LVDS_DEVICE_FILE) {
    *watch = (Watch){ status->progress, 0 };
  } else if (watch->idle_us >= tx->timeout_us) {
    set_stall_error (tx, device, status->refused, error);
    return FALSE;
  }
  return TRUE;
}

static gint64
get_stop_by (LvdsFpgaSender *sender)
{
  gint64 stop_by_us;

  g_mutex_lock (&sender->lock);
  stop_by_us = sender->stop_by_us;
  g_mutex_unlock (&sender->lock);
  return stop_by_us;
}

/* Returns FALSE with no error if a stop's deadline passes. */
static gboolean
wait_for_writers (LvdsFpgaSender *sender, GError **error)
{
  const LvdsFpgaTransmitter *tx = sender->tx;
  Watch watches[LVDS_MAX_PORTS] = { 0 };

  for (;;) {
    gint64 start_us = g_get_monotonic_time ();
    gint64 stop_by_us = get_stop_by (sender);
    gboolean stopping = stop_by_us != 0;
    gboolean busy = FALSE;
    gint64 waited_us;

    for (guint i = 0; i < sender->n_writers; i++) {
      LvdsWriterStatus status =
          lvds_fpga_writer_wait (sender->writers[i], start_us + WATCH_US);

      if (!check_writer (tx, tx->devices[i], &status, &watches[i], error))
        return FALSE;
      /* A stop does not wait for a device that has already stalled. */
      if (stopping && watches[i].idle_us >= FINISH_US)
        return FALSE;
      busy |= status.busy;
    }
    if (!busy || (stopping && start_us >= stop_by_us))
      return !busy;

    /* Time for which this process was stopped is not the device's fault. */
    waited_us = MIN (g_get_monotonic_time () - start_us, 10 * WATCH_US);
    for (guint i = 0; i < sender->n_writers; i++)
      watches[i].idle_us += waited_us;
  }
}

/* All ports at once, since a transmitter takes them in step. */
static gboolean
send_frame (LvdsFpgaSender *sender, guint frame, GError **error)
{
  LvdsFpgaTransmitter *tx = sender->tx;
  const GArray *addresses = tx->addresses;

  for (guint i = 0; i < sender->n_writers; i++) {
    lvds_fpga_writer_submit (sender->writers[i],
        sender->buffers->data[frame][i],
        addresses->len
            ? g_array_index (addresses, guint64, tx->next_address + i)
            : LVDS_NO_ADDRESS);
  }
  if (!wait_for_writers (sender, error))
    return FALSE;

  for (guint i = 0; i < sender->n_writers; i++)
    lvds_fpga_writer_commit (sender->writers[i]);
  if (addresses->len) {
    tx->next_address = (tx->next_address + sender->n_writers) % addresses->len;
  }
  return TRUE;
}

/* NO_FRAME once told to stop. */
static guint
wait_for_frame (LvdsFpgaSender *sender)
{
  const LvdsFpgaTransmitter *tx = sender->tx;
  gint64 due_us = tx->pace ? (gint64) sender->pacer.due_us : 0;
  guint frame = NO_FRAME;

  g_mutex_lock (&sender->lock);
  while (!sender->stop_by_us && frame == NO_FRAME) {
    if (g_get_monotonic_time () < due_us) {
      g_cond_wait_until (&sender->changed, &sender->lock, due_us);
    } else if (sender->queued != NO_FRAME) {
      frame = sender->current = sender->queued;
      sender->queued = NO_FRAME;
      g_cond_broadcast (&sender->changed);
    } else if (tx->repeat && sender->current != NO_FRAME) {
      frame = sender->current;
    } else {
      g_cond_wait (&sender->changed, &sender->lock);
    }
  }
  g_mutex_unlock (&sender->lock);
  return frame;
}

/* We only know when the first write ended, so assume that the device took its
 * data at the panel's rate. */
static gint64
estimate_signal_start (LvdsFpgaSender *sender)
{
  gint64 start_us = 0;

  for (guint i = 0; i < sender->n_writers; i++) {
    LvdsWriterStatus status = lvds_fpga_writer_wait (sender->writers[i], 0);
    gdouble frames = (gdouble) status.first_size / sender->tx->frame_size;

    start_us = MAX (start_us,
        status.first_us - (gint64) (frames * sender->pacer.period_us));
  }
  return start_us;
}

static void
count_sent (LvdsFpgaSender *sender, gint64 start_us)
{
  LvdsOutput *output = sender->output;
  guint missed = 0;
  gboolean fresh;

  if (sender->tx->repeat) {
    missed = lvds_fpga_pacer_sent (
        &sender->pacer, start_us, g_get_monotonic_time ());
  }

  g_mutex_lock (&sender->lock);
  if (!sender->signal_start_us)
    sender->signal_start_us = estimate_signal_start (sender);
  fresh = sender->unwritten > (sender->queued != NO_FRAME);
  sender->unwritten -= fresh;
  GST_LOG ("%s buffer %u, %u refreshes missed", fresh ? "wrote" : "repeated",
      sender->current, missed);

  g_mutex_lock (&output->counters_lock);
  output->counters.shown += fresh;
  output->counters.repeated += !fresh;
  output->counters.underruns += missed;
  output->counters.refresh_hz = sender->pacer.refresh_hz;
  g_mutex_unlock (&output->counters_lock);

  g_cond_broadcast (&sender->changed);
  g_mutex_unlock (&sender->lock);
}

static void
end_writers (LvdsFpgaSender *sender, gboolean abort, gint64 until_us)
{
  for (guint i = 0; i < sender->n_writers; i++)
    lvds_fpga_writer_end (sender->writers[i], abort);
  for (guint i = 0; i < sender->n_writers; i++)
    lvds_fpga_writer_wait (sender->writers[i], until_us);
}

static void
free_writers (LvdsFpgaSender *sender)
{
  end_writers (sender, TRUE, g_get_monotonic_time () + ABORT_US);
  for (guint i = 0; i < sender->n_writers; i++)
    lvds_fpga_writer_free (sender->writers[i]);
}

/* Takes error. */
static void
fail (LvdsFpgaSender *sender, GError *error)
{
  const LvdsReporter *reporter = &sender->output->reporter;
  gboolean report;

  g_mutex_lock (&sender->lock);
  sender->error = error;
  /* While stopping, a failure matters only if it lost a new frame. */
  report = !sender->caller_waits && (!sender->stop_by_us || sender->unwritten);
  g_cond_broadcast (&sender->changed);
  g_mutex_unlock (&sender->lock);

  if (report)
    reporter->error (reporter->data, g_error_copy (error));
}

static gpointer
sender_thread (gpointer data)
{
  LvdsFpgaSender *sender = data;
  GError *error = NULL;
  guint frame;

  while ((frame = wait_for_frame (sender)) != NO_FRAME) {
    gint64 start_us = g_get_monotonic_time ();

    if (!send_frame (sender, frame, &error))
      break;
    count_sent (sender, start_us);
  }

  /* End the writers first, so that a file has only whole frames by the time
   * the failure is reported. */
  if (frame == NO_FRAME)
    end_writers (sender, FALSE, get_stop_by (sender));
  free_writers (sender);
  if (error)
    fail (sender, error);
  return NULL;
}

LvdsFpgaSender *
lvds_fpga_sender_new (LvdsOutput *output, LvdsFpgaTransmitter *tx,
    const LvdsFpgaBuffers *buffers, gdouble refresh_hz, GError **error)
{
  LvdsFpgaSender *sender = g_new0 (LvdsFpgaSender, 1);

  sender->output = output;
  sender->tx = tx;
  sender->buffers = buffers;
  sender->current = sender->queued = NO_FRAME;
  lvds_fpga_pacer_init (&sender->pacer, refresh_hz);
  g_mutex_init (&sender->lock);
  g_cond_init (&sender->changed);

  for (; sender->n_writers < tx->n_devices; sender->n_writers++) {
    guint i = sender->n_writers;

    sender->writers[i] =
        lvds_fpga_writer_new (tx, tx->devices[i], buffers->memory, error);
    if (!sender->writers[i])
      break;
  }
  if (sender->n_writers == tx->n_devices) {
    sender->thread =
        g_thread_try_new ("lvds-send", sender_thread, sender, error);
  }
  if (!sender->thread)
    g_clear_pointer (&sender, lvds_fpga_sender_free);
  return sender;
}

static void
wake (GCancellable *cancellable, LvdsFpgaSender *sender)
{
  g_mutex_lock (&sender->lock);
  g_cond_broadcast (&sender->changed);
  g_mutex_unlock (&sender->lock);
}

static void
watch_cancellable (LvdsFpgaSender *sender, GCancellable *cancellable)
{
  if (cancellable == sender->cancellable)
    return;
  g_cancellable_disconnect (sender->cancellable, sender->cancel_handler);
  g_set_object (&sender->cancellable, cancellable);
  sender->cancel_handler = cancellable
      ? g_cancellable_connect (cancellable, G_CALLBACK (wake), sender, NULL)
      : 0;
}

void
lvds_fpga_sender_free (LvdsFpgaSender *sender)
{
  LvdsOutput *output = sender->output;

  watch_cancellable (sender, NULL);
  g_mutex_lock (&sender->lock);
  sender->stop_by_us = g_get_monotonic_time () + FINISH_US;
  g_cond_broadcast (&sender->changed);
  g_mutex_unlock (&sender->lock);

  if (sender->thread)
    g_thread_join (sender->thread);
  else
    free_writers (sender);

  lvds_output_count (output, &output->counters.dropped, sender->unwritten);
  g_clear_error (&sender->error);
  g_mutex_clear (&sender->lock);
  g_cond_clear (&sender->changed);
  g_free (sender);
}

guint
lvds_fpga_sender_get_free_buffer (LvdsFpgaSender *sender)
{
  guint frame = 0;

  g_mutex_lock (&sender->lock);
  while (frame == sender->current || frame == sender->queued)
    frame++;
  g_mutex_unlock (&sender->lock);
  return frame;
}

static gboolean
has_room (const LvdsFpgaSender *sender)
{
  return sender->queued == NO_FRAME;
}

static gboolean
is_drained (const LvdsFpgaSender *sender)
{
  return sender->unwritten == 0;
}

/* Needs no timeout of its own: the thread fails when a device stalls. */
static gboolean
wait_until (LvdsFpgaSender *sender, gboolean (*holds) (const LvdsFpgaSender *),
    GCancellable *cancellable, GError **error)
{
  gboolean done;

  watch_cancellable (sender, cancellable);

  g_mutex_lock (&sender->lock);
  sender->caller_waits = TRUE;
  while (!sender->error && !holds (sender) &&
      !g_cancellable_is_cancelled (cancellable))
    g_cond_wait (&sender->changed, &sender->lock);
  sender->caller_waits = FALSE;

  done = !sender->error && holds (sender);
  if (sender->error)
    g_propagate_error (error, g_error_copy (sender->error));
  else if (!done)
    g_cancellable_set_error_if_cancelled (cancellable, error);
  g_mutex_unlock (&sender->lock);
  return done;
}

gboolean
lvds_fpga_sender_queue (LvdsFpgaSender *sender, guint frame,
    GCancellable *cancellable, GError **error)
{
  if (!wait_until (sender, has_room, cancellable, error))
    return FALSE;

  g_mutex_lock (&sender->lock);
  sender->queued = frame;
  sender->unwritten++;
  g_cond_broadcast (&sender->changed);
  /* The signal is on once the thread, which is idle, has its first frame. */
  while (sender->current == NO_FRAME)
    g_cond_wait (&sender->changed, &sender->lock);
  g_mutex_unlock (&sender->lock);
  return TRUE;
}

gboolean
lvds_fpga_sender_drain (
    LvdsFpgaSender *sender, GCancellable *cancellable, GError **error)
{
  if (!wait_until (sender, is_drained, cancellable, error))
    return FALSE;

  g_mutex_lock (&sender->lock);
  if (sender->tx->devices[0]->kind != LVDS_DEVICE_FILE)
    sender->output->signal_start_us = sender->signal_start_us;
  g_mutex_unlock (&sender->lock);
  return TRUE;
}
