/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A transmitter with no frame store needs the next write within its vertical
 * blanking. So while frames repeat, a writer shares only atomic counts with the
 * streaming thread. It does not wake that thread either, which could take its
 * processor at just the wrong time; the streaming thread polls. */
#include "ext/fpga/lvdsfpgaqueue.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

#define POLL_US (2 * G_TIME_SPAN_MILLISECOND)

/* One write of a frame to every device. The first writer to arrive chooses the
 * frame. */
typedef struct
{
  guint frame; /* its number, counted from 1 */
  guint8 *const *data; /* NULL tells the writers to end */
  guint n_started;
  guint n_finished;
} Round;

struct _LvdsFpgaQueue
{
  LvdsFpgaTransmitter *tx;
  LvdsFpgaBuffers buffers;
  gboolean repeat;
  guint max_lead; /* rounds by which one writer may be ahead of another */

  /* Atomic. The first three are frame numbers. */
  guint queued;
  guint taken; /* every writer has started on it */
  guint written;
  guint repeated;
  gint stopping;
  gint aborted; /* set under round_lock */
  /* The buffers of the last two frames, by number. Set before queued is. */
  guint frame_buffers[2];

  /* Used by the streaming thread only. */
  guint free_buffer;
  GCancellable *cancellable; /* stays connected, since connecting allocates */
  gulong cancel_handler;

  /* For sleeping and waking. A repeating writer takes it only at its start. */
  GMutex lock;
  GCond pushed;
  GCond progressed;
  gboolean waiting;
  GError *error;

  /* Taken by the writers only, and once to abort. */
  GMutex round_lock;
  GCond round_finished;
  Round rounds[2];
  guint64 rounds_started;
  guint64 rounds_finished;

  /* Each used by one writer only. */
  struct
  {
    guint64 round;
    guint frame;
  } writers[LVDS_MAX_PORTS];
};

LvdsFpgaQueue *
lvds_fpga_queue_new (LvdsFpgaTransmitter *tx, const LvdsFpgaBuffers *buffers)
{
  LvdsFpgaQueue *queue = g_atomic_rc_box_new0 (LvdsFpgaQueue);

  queue->tx = tx;
  queue->buffers = *buffers;
  g_bytes_ref (buffers->memory);
  queue->repeat = tx->repeat;
  /* Files and frame stores must have a frame on every port before the next. */
  queue->max_lead = tx->repeat && !tx->addresses->len &&
      tx->devices[0]->kind != LVDS_DEVICE_FILE;
  g_mutex_init (&queue->lock);
  g_cond_init (&queue->pushed);
  g_cond_init (&queue->progressed);
  g_mutex_init (&queue->round_lock);
  g_cond_init (&queue->round_finished);
  return queue;
}

LvdsFpgaQueue *
lvds_fpga_queue_ref (LvdsFpgaQueue *queue)
{
  return g_atomic_rc_box_acquire (queue);
}

static void
queue_clear (gpointer data)
{
  LvdsFpgaQueue *queue = data;

  g_bytes_unref (queue->buffers.memory);
  g_clear_error (&queue->error);
  g_mutex_clear (&queue->lock);
  g_cond_clear (&queue->pushed);
  g_cond_clear (&queue->progressed);
  g_mutex_clear (&queue->round_lock);
  g_cond_clear (&queue->round_finished);
}

void
lvds_fpga_queue_unref (LvdsFpgaQueue *queue)
{
  g_atomic_rc_box_release_full (queue, queue_clear);
}

/* Passing through the lock is enough to order this after a waiter's check. */
static void
wake (LvdsFpgaQueue *queue, GCond *cond)
{
  g_mutex_lock (&queue->lock);
  g_mutex_unlock (&queue->lock);
  g_cond_broadcast (cond);
}

static void
on_cancelled (GCancellable *cancellable, LvdsFpgaQueue *queue)
{
  wake (queue, &queue->progressed);
}

static void
watch_cancellable (LvdsFpgaQueue *queue, GCancellable *cancellable)
{
  if (cancellable == queue->cancellable)
    return;
  g_cancellable_disconnect (queue->cancellable, queue->cancel_handler);
  g_set_object (&queue->cancellable, cancellable);
  queue->cancel_handler = cancellable
      ? g_cancellable_connect (
            cancellable, G_CALLBACK (on_cancelled), queue, NULL)
      : 0;
}

/* Waits until *frame, which is taken or written, is the last frame queued. */
static gboolean
wait_for_writers (LvdsFpgaQueue *queue, const guint *frame,
    GCancellable *cancellable, GError **error)
{
  guint queued = g_atomic_int_get (&queue->queued);
  gboolean done;

  watch_cancellable (queue, cancellable);

  g_mutex_lock (&queue->lock);
  queue->waiting = TRUE;
  while (!(done = (guint) g_atomic_int_get (frame) == queued) &&
      !queue->error && !g_cancellable_is_cancelled (cancellable)) {
    if (queue->repeat) {
      g_cond_wait_until (
          &queue->progressed, &queue->lock, g_get_monotonic_time () + POLL_US);
    } else {
      g_cond_wait (&queue->progressed, &queue->lock);
    }
  }
  queue->waiting = FALSE;

  if (queue->error)
    g_propagate_error (error, g_error_copy (queue->error));
  else if (!done)
    g_cancellable_set_error_if_cancelled (cancellable, error);
  done = done && !queue->error;
  g_mutex_unlock (&queue->lock);
  return done;
}

/* Takes the lowest, so that as few buffers as possible compete for the cache.
 */
guint8 *const *
lvds_fpga_queue_get_free_buffer (LvdsFpgaQueue *queue)
{
  guint last = g_atomic_int_get (&queue->queued);
  /* The first frame that a writer may still read. */
  guint needed = queue->repeat ? g_atomic_int_get (&queue->taken)
                               : g_atomic_int_get (&queue->written) + 1U;
  guint busy = 0;

  for (guint frame = needed; frame != last + 1; frame++)
    busy |= 1U << queue->frame_buffers[frame % 2];
  queue->free_buffer = g_bit_nth_lsf (~busy, -1);
  GST_LOG ("frame %u goes into buffer %u", last + 1, queue->free_buffer);
  return queue->buffers.data[queue->free_buffer];
}

gboolean
lvds_fpga_queue_push (
    LvdsFpgaQueue *queue, GCancellable *cancellable, GError **error)
{
  guint frame = g_atomic_int_get (&queue->queued) + 1U;

  if (!wait_for_writers (queue, &queue->taken, cancellable, error))
    return FALSE;
  queue->frame_buffers[frame % 2] = queue->free_buffer;
  g_atomic_int_set (&queue->queued, frame);
  wake (queue, &queue->pushed);

  /* The signal is on once the writers, which are idle, have the first frame. */
  return frame != 1 || wait_for_writers (queue, &queue->taken, NULL, error);
}

gboolean
lvds_fpga_queue_drain (
    LvdsFpgaQueue *queue, GCancellable *cancellable, GError **error)
{
  return wait_for_writers (queue, &queue->written, cancellable, error);
}

void
lvds_fpga_queue_stop (LvdsFpgaQueue *queue)
{
  watch_cancellable (queue, NULL);
  g_atomic_int_set (&queue->stopping, TRUE);
  wake (queue, &queue->pushed);
}

static void
wait_for_push (LvdsFpgaQueue *queue, guint last_frame)
{
  g_mutex_lock (&queue->lock);
  while ((guint) g_atomic_int_get (&queue->queued) == last_frame &&
      !g_atomic_int_get (&queue->stopping) &&
      !g_atomic_int_get (&queue->aborted))
    g_cond_wait (&queue->pushed, &queue->lock);
  g_mutex_unlock (&queue->lock);
}

/* With round_lock. */
static const Round *
join_round (LvdsFpgaQueue *queue, guint64 number)
{
  Round *round = &queue->rounds[number % 2];

  if (number == queue->rounds_started) {
    *round = (Round){ .frame = g_atomic_int_get (&queue->queued) };
    if (!g_atomic_int_get (&queue->stopping))
      round->data = queue->buffers.data[queue->frame_buffers[round->frame % 2]];
    queue->rounds_started++;
  }
  if (round->data && ++round->n_started == queue->tx->n_devices)
    g_atomic_int_set (&queue->taken, round->frame);
  return round;
}

const guint8 *
lvds_fpga_queue_begin_write (
    LvdsFpgaQueue *queue, guint device, guint64 *address)
{
  guint64 number = queue->writers[device].round;
  gboolean has_deadline = queue->repeat && number > 0;
  const guint8 *data = NULL;

  if (!has_deadline)
    wait_for_push (queue, queue->writers[device].frame);

  g_mutex_lock (&queue->round_lock);
  while (!queue->aborted && number - queue->rounds_finished > queue->max_lead)
    g_cond_wait (&queue->round_finished, &queue->round_lock);
  if (!queue->aborted) {
    const Round *round = join_round (queue, number);
    const LvdsFpgaTransmitter *tx = queue->tx;

    queue->writers[device].frame = round->frame;
    data = round->data ? round->data[device] : NULL;
    *address = tx->addresses->len ? g_array_index (tx->addresses, guint64,
                                        tx->next_store * tx->n_devices + device)
                                  : LVDS_NO_ADDRESS;
  }
  g_mutex_unlock (&queue->round_lock);

  if (!has_deadline)
    wake (queue, &queue->progressed);
  return data;
}

void
lvds_fpga_queue_end_write (LvdsFpgaQueue *queue, guint device)
{
  Round *round = &queue->rounds[queue->writers[device].round++ % 2];

  g_mutex_lock (&queue->round_lock);
  if (!queue->aborted && ++round->n_finished == queue->tx->n_devices) {
    gboolean again = round->frame == (guint) g_atomic_int_get (&queue->written);

    GST_LOG ("%s frame %u", again ? "repeated" : "wrote", round->frame);
    lvds_fpga_transmitter_commit (queue->tx);
    g_atomic_int_add (&queue->repeated, again);
    g_atomic_int_set (&queue->written, round->frame);
    queue->rounds_finished++;
    if (round->n_finished > 1)
      g_cond_broadcast (&queue->round_finished);
  }
  g_mutex_unlock (&queue->round_lock);

  if (!queue->repeat)
    wake (queue, &queue->progressed);
}

gboolean
lvds_fpga_queue_is_flip_pending (LvdsFpgaQueue *queue)
{
  const LvdsFpgaTransmitter *tx = queue->tx;
  gboolean pending;

  g_mutex_lock (&queue->round_lock);
  pending = queue->aborted ||
      (tx->flip && lvds_fpga_flip_is_pending (tx->flip, tx->refresh_hz));
  g_mutex_unlock (&queue->round_lock);
  return pending;
}

void
lvds_fpga_queue_abort (LvdsFpgaQueue *queue)
{
  g_mutex_lock (&queue->round_lock);
  g_atomic_int_set (&queue->aborted, TRUE);
  g_cond_broadcast (&queue->round_finished);
  g_mutex_unlock (&queue->round_lock);
  wake (queue, &queue->pushed);
}

gboolean
lvds_fpga_queue_fail (LvdsFpgaQueue *queue, const GError *error)
{
  LvdsFpgaQueueCounts counts = lvds_fpga_queue_get_counts (queue);
  gboolean report;

  g_mutex_lock (&queue->lock);
  queue->error = g_error_copy (error);
  /* While stopping, a failure matters only if it lost a new frame. */
  report = !queue->waiting &&
      (!g_atomic_int_get (&queue->stopping) || counts.written != counts.queued);
  g_cond_broadcast (&queue->progressed);
  g_mutex_unlock (&queue->lock);
  return report;
}

gboolean
lvds_fpga_queue_is_stopping (LvdsFpgaQueue *queue)
{
  return g_atomic_int_get (&queue->stopping);
}

LvdsFpgaQueueCounts
lvds_fpga_queue_get_counts (LvdsFpgaQueue *queue)
{
  return (LvdsFpgaQueueCounts){ g_atomic_int_get (&queue->queued),
    g_atomic_int_get (&queue->written), g_atomic_int_get (&queue->repeated) };
}
