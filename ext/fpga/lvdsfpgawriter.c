/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes frames to a device, whatever its driver's habits.
 *
 * Only a signal ends a write that is blocked in a driver, and a plugin has no
 * signal to call its own. pthread_cancel () uses one that the C library keeps
 * from applications, so the thread can be cancelled, inside write () alone. */
#include "ext/fpga/lvdsfpgawriter.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ext/fpga/lvdsfpgapacer.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

#define FIFO_POLL_MS 10
#define RETRY_US 500
/* The kernel's private ERESTARTSYS, which older XDMA returns for a timeout. */
#define XDMA_TIMED_OUT 512
#define MAX_SLEEP_US (50 * G_TIME_SPAN_MILLISECOND)
/* A slow disk is written in parts, so that an abort is soon seen. */
#define FILE_PART_SIZE ((gsize) 1024 * 1024)

struct _LvdsFpgaWriter
{
  LvdsFpgaDevice *device;
  guint index;
  LvdsFpgaQueue *queue;
  gsize frame_size;
  gsize block_size;
  gboolean repeat;
  gboolean pace;
  pthread_t thread;

  /* Atomic, so that the thread takes no lock between frames. */
  gint aborted;
  gint state;
  guint progress;
  guint underruns;
  gint refresh_millihertz;

  GMutex lock;
  GCond changed;
  gboolean ended;

  /* Written by the thread only. */
  gint error_code;
  gint64 start_us;

  /* Used by the thread only. */
  LvdsFpgaPacer pacer;
  gboolean started;
  gboolean lost_blocks; /* of this frame */
  gboolean appending; /* to a file */
  gboolean whole_blocks; /* the device takes nothing shorter */
  guint8 *block; /* the end of a frame, waiting to fill a block */
  gsize block_used;
};

static void
writer_clear (gpointer data)
{
  LvdsFpgaWriter *writer = data;

  lvds_fpga_device_unref (writer->device);
  lvds_fpga_queue_unref (writer->queue);
  free (writer->block);
  g_mutex_clear (&writer->lock);
  g_cond_clear (&writer->changed);
}

/* Runs last in the thread, whether it returns or is cancelled. */
static void
finish_thread (gpointer data)
{
  LvdsFpgaWriter *writer = data;
  LvdsFpgaDevice *device = writer->device;
  gint code = 0;

  if (writer->started)
    code = lvds_fpga_device_run_dma (device, FALSE);
  if (writer->appending && ftruncate (device->fd, device->file_length) < 0)
    code = errno;

  /* A driver may be left with part of a word, and a FIFO with old data for its
   * next reader. Closing them clears both. */
  if (device->kind == LVDS_DEVICE_CHARACTER
          ? g_atomic_int_get (&writer->state) != LVDS_WRITER_IDLE ||
              writer->error_code || code
          : writer->error_code == EPIPE)
    lvds_fpga_device_close (device);
  g_atomic_int_set (&device->in_use, FALSE);

  g_mutex_lock (&writer->lock);
  writer->ended = TRUE;
  g_cond_broadcast (&writer->changed);
  g_mutex_unlock (&writer->lock);
  g_atomic_rc_box_release_full (writer, writer_clear);
}

/* One system call, which returns a count or a negative errno. The thread can
 * be cancelled here, so callers must hold no lock and own no memory. */
static gssize
write_once (
    LvdsFpgaWriter *writer, const guint8 *data, gsize size, guint64 address)
{
  gssize result;

  pthread_cleanup_push (finish_thread, writer);
  pthread_setcancelstate (PTHREAD_CANCEL_ENABLE, NULL);
  if (address == LVDS_NO_ADDRESS)
    result = write (writer->device->fd, data, size);
  else
    result = pwrite (writer->device->fd, data, size, address);
  if (result < 0)
    result = -errno;
  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  pthread_cleanup_pop (FALSE);
  return result;
}

static guint64
advance (guint64 address, gsize size)
{
  return address == LVDS_NO_ADDRESS ? address : address + size;
}

static void
wait_for_room (const LvdsFpgaDevice *device)
{
  struct pollfd room = { device->fd, POLLOUT, 0 };

  /* poll () is no use on DMA drivers: some are always ready, others never. */
  if (device->kind == LVDS_DEVICE_FIFO)
    poll (&room, 1, FIFO_POLL_MS);
  else
    g_usleep (RETRY_US);
}

static void
count_progress (LvdsFpgaWriter *writer, gsize size)
{
  g_atomic_int_inc (&writer->progress);

  /* We only know when the first write ended, so assume that the device took its
   * data at the panel's rate. */
  if (!writer->start_us) {
    writer->start_us = g_get_monotonic_time () -
        (gint64) (writer->pacer.period_us * size / writer->frame_size);
  }
}

/* XDMA aborts a transfer when the process is stopped or traced, and does not
 * say how much of it was sent. It reports a short write, or a timeout. */
static gboolean
was_interrupted (LvdsFpgaWriter *writer, gssize result, gsize size)
{
  return writer->device->driver == LVDS_DMA_DRIVER_XDMA &&
      ((result > 0 && (gsize) result < size) || result == -EINTR ||
          result == -ETIMEDOUT || result == -XDMA_TIMED_OUT);
}

/* This and the functions below return an errno. ERESTART asks for the frame to
 * be written again from its start. */
static gint
write_all (
    LvdsFpgaWriter *writer, const guint8 *data, gsize size, guint64 address)
{
  gsize part = writer->block_size;

  if (!part)
    part = writer->device->kind == LVDS_DEVICE_FILE ? FILE_PART_SIZE : size;

  for (gsize done = 0; done < size;) {
    gsize length = MIN (size - done, part - done % part);
    gssize result;

    if (g_atomic_int_get (&writer->aborted))
      return ECANCELED;
    writer->lost_blocks |= lvds_fpga_device_is_late (writer->device);
    result = write_once (writer, data + done, length, advance (address, done));
    if (was_interrupted (writer, result, length))
      return ERESTART;
    g_atomic_int_set (&writer->state,
        result == 0 ? LVDS_WRITER_REFUSED : LVDS_WRITER_WRITING);

    if (result > 0) {
      done += result;
      count_progress (writer, result);
    } else if (result == 0 || result == -EAGAIN || result == -EINTR) {
      wait_for_room (writer->device);
    } else {
      return (gint) -result;
    }
  }
  return 0;
}

/* Zeros have neither DE nor the start-of-frame bit, so receivers skip them. */
static gint
pad_block (LvdsFpgaWriter *writer, guint64 address)
{
  gsize used = writer->block_used;

  if (!used)
    return 0;
  writer->block_used = 0;
  memset (writer->block + used, 0, writer->block_size - used);
  return write_all (writer, writer->block, writer->block_size, address);
}

/* The end of a frame, shorter than a block. Where the device refuses that and
 * another frame is sure to follow, the two share a block. */
static gint
write_tail (
    LvdsFpgaWriter *writer, const guint8 *data, gsize size, guint64 address)
{
  if (!writer->whole_blocks) {
    gssize result = write_once (writer, data, size, address);
    gsize done = MAX (result, 0);

    if (was_interrupted (writer, result, size))
      return ERESTART;
    if (result > 0)
      count_progress (writer, result);
    if (result != 0 && result != -EINVAL) {
      return write_all (
          writer, data + done, size - done, advance (address, done));
    }
    GST_INFO ("%s takes only whole blocks", writer->device->path);
    writer->whole_blocks = TRUE;
  }

  memcpy (writer->block, data, size);
  writer->block_used = size;
  if (writer->repeat && address == LVDS_NO_ADDRESS)
    return 0;
  return pad_block (writer, address);
}

static gint
write_blocks (
    LvdsFpgaWriter *writer, const guint8 *data, gsize size, guint64 address)
{
  gsize block_size = writer->block_size;
  gsize body;
  gint code = 0;

  if (writer->block_used) {
    gsize head = MIN (size, block_size - writer->block_used);

    memcpy (writer->block + writer->block_used, data, head);
    writer->block_used = (writer->block_used + head) % block_size;
    data += head;
    size -= head;
    if (!writer->block_used)
      code = write_all (writer, writer->block, block_size, address);
  }

  body = size - size % block_size;
  if (!code && body)
    code = write_all (writer, data, body, address);
  if (code || body == size)
    return code;
  return write_tail (writer, data + body, size - body, advance (address, body));
}

/* Called at the first frame, so that until then a file keeps its contents. */
static gint
start_device (LvdsFpgaWriter *writer, guint64 address)
{
  LvdsFpgaDevice *device = writer->device;

  writer->started = TRUE;
  writer->appending =
      device->kind == LVDS_DEVICE_FILE && address == LVDS_NO_ADDRESS;
  if (writer->appending && ftruncate (device->fd, device->file_length) < 0)
    return errno;
  return lvds_fpga_device_run_dma (device, TRUE);
}

static gint
write_frame (LvdsFpgaWriter *writer, const guint8 *data, guint64 address)
{
  LvdsFpgaDevice *device = writer->device;
  gint code = writer->started ? 0 : start_device (writer, address);

  if (code)
    return code;

  /* XDMA's offset never moves, so each part of a frame would overwrite the one
   * before. Its streaming engines ignore the address. */
  if (writer->appending)
    address = device->file_length;
  else if (address == LVDS_NO_ADDRESS && device->driver == LVDS_DMA_DRIVER_XDMA)
    address = 0;

  if (writer->block_size)
    code = write_blocks (writer, data, writer->frame_size, address);
  else
    code = write_all (writer, data, writer->frame_size, address);

  /* Xillybus holds a part-filled buffer for 10 ms unless an empty write
   * flushes it. If that fails, the next write reports the error. */
  if (!code && device->driver == LVDS_DMA_DRIVER_XILLYBUS)
    write_once (writer, data, 0, LVDS_NO_ADDRESS);
  return code;
}

/* The application's signals would abort XDMA's transfers. SIGPIPE and SIGXFSZ
 * are sent to the thread that wrote, so they stay pending and end with it. */
static void
block_signals (void)
{
  static const gint faults[] = { SIGBUS, SIGFPE, SIGILL, SIGSEGV };
  sigset_t signals;

  sigfillset (&signals);
  for (gsize i = 0; i < G_N_ELEMENTS (faults); i++)
    sigdelset (&signals, faults[i]);
  pthread_sigmask (SIG_SETMASK, &signals, NULL);
}

static void
wait_until_due (LvdsFpgaWriter *writer)
{
  gint64 left_us;

  while (
      (left_us = (gint64) writer->pacer.due_us - g_get_monotonic_time ()) > 0 &&
      !lvds_fpga_queue_is_stopping (writer->queue) &&
      !g_atomic_int_get (&writer->aborted))
    g_usleep (MIN (left_us, MAX_SLEEP_US));
}

/* FALSE if the writer was aborted. */
static gboolean
wait_for_flip (LvdsFpgaWriter *writer)
{
  while (lvds_fpga_queue_is_flip_pending (writer->queue)) {
    if (g_atomic_int_get (&writer->aborted))
      return FALSE;
    g_atomic_int_set (&writer->state, LVDS_WRITER_FLIPPING);
    g_usleep (RETRY_US);
  }
  return TRUE;
}

static void
count_refresh (LvdsFpgaWriter *writer, gint64 start_us)
{
  guint missed =
      lvds_fpga_pacer_sent (&writer->pacer, start_us, g_get_monotonic_time ());

  /* LitePCIe drops blocks until the host has caught up, so each refresh that
   * was missed shows as a frame with a loss. */
  if (writer->device->driver == LVDS_DMA_DRIVER_LITEPCIE)
    missed = writer->lost_blocks;
  writer->lost_blocks = FALSE;

  if (missed)
    GST_DEBUG ("%s missed %u refreshes", writer->device->path, missed);
  g_atomic_int_add (&writer->underruns, missed);
  g_atomic_int_set (&writer->refresh_millihertz,
      (gint) MIN (writer->pacer.refresh_hz * 1000 + 0.5, G_MAXINT));
}

static gint
write_frames (LvdsFpgaWriter *writer)
{
  const guint8 *data;
  guint64 address;

  while ((data = lvds_fpga_queue_begin_write (
              writer->queue, writer->index, &address))) {
    gint64 start_us = g_get_monotonic_time ();
    gint code;

    if (address != LVDS_NO_ADDRESS && !wait_for_flip (writer))
      return ECANCELED;
    g_atomic_int_set (&writer->state, LVDS_WRITER_WRITING);
    while ((code = write_frame (writer, data, address)) == ERESTART) {
      GST_INFO ("a write to %s was cut short, so its frame starts again",
          writer->device->path);
      g_atomic_int_set (&writer->state, LVDS_WRITER_RESTARTED);
      g_usleep (RETRY_US);
    }
    if (code)
      return code;
    g_atomic_int_set (&writer->state, LVDS_WRITER_IDLE);

    if (writer->repeat)
      count_refresh (writer, start_us);
    lvds_fpga_queue_end_write (writer->queue, writer->index);
    if (writer->pace)
      wait_until_due (writer);
  }
  pad_block (writer, LVDS_NO_ADDRESS);
  g_atomic_int_set (&writer->state, LVDS_WRITER_IDLE);
  return 0;
}

static gpointer
writer_thread (gpointer data)
{
  LvdsFpgaWriter *writer = data;

  pthread_setcancelstate (PTHREAD_CANCEL_DISABLE, NULL);
  pthread_setname_np (pthread_self (), "lvds-write");
  block_signals ();
  writer->error_code = write_frames (writer);
  finish_thread (writer);
  return NULL;
}

LvdsFpgaWriter *
lvds_fpga_writer_new (const LvdsFpgaTransmitter *tx, guint index,
    LvdsFpgaQueue *queue, GError **error)
{
  LvdsFpgaWriter *writer = g_atomic_rc_box_new0 (LvdsFpgaWriter);
  LvdsFpgaDevice *device = tx->devices[index];
  gint code = 0;

  writer->device = lvds_fpga_device_ref (device);
  writer->index = index;
  writer->queue = lvds_fpga_queue_ref (queue);
  writer->pace = tx->pace;
  lvds_fpga_pacer_init (&writer->pacer, tx->refresh_hz);
  writer->frame_size = tx->frame_size;
  writer->block_size = tx->block_size;
  writer->repeat = tx->repeat;
  writer->whole_blocks = device->driver == LVDS_DMA_DRIVER_LITEPCIE;
  g_mutex_init (&writer->lock);
  g_cond_init (&writer->changed);

  if (writer->block_size) {
    code = posix_memalign (
        (void **) &writer->block, getpagesize (), writer->block_size);
  }
  if (!code)
    code = pthread_create (&writer->thread, NULL, writer_thread, writer);
  if (code) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "Could not start writing to %s: %s. Free some memory, or raise the "
        "limit on threads.",
        device->path, g_strerror (code));
    g_atomic_rc_box_release_full (writer, writer_clear);
    return NULL;
  }

  /* The thread owns the first reference, and is waiting for a frame. */
  g_atomic_int_set (&device->in_use, TRUE);
  return g_atomic_rc_box_acquire (writer);
}

gint
lvds_fpga_writer_set_priority (LvdsFpgaWriter *writer, guint priority)
{
  struct sched_param parameters = { .sched_priority = (gint) priority };

  return pthread_setschedparam (writer->thread, SCHED_FIFO, &parameters);
}

LvdsWriterStatus
lvds_fpga_writer_wait (LvdsFpgaWriter *writer, gint64 until_us)
{
  gboolean ended;

  g_mutex_lock (&writer->lock);
  while (!writer->ended &&
      g_cond_wait_until (&writer->changed, &writer->lock, until_us))
    continue;
  ended = writer->ended;
  g_mutex_unlock (&writer->lock);

  return (LvdsWriterStatus){ g_atomic_int_get (&writer->state),
    g_atomic_int_get (&writer->progress), g_atomic_int_get (&writer->underruns),
    g_atomic_int_get (&writer->refresh_millihertz) / 1000.0, ended,
    ended ? writer->error_code : 0 };
}

gint64
lvds_fpga_writer_get_start_us (LvdsFpgaWriter *writer)
{
  return writer->start_us;
}

void
lvds_fpga_writer_abort (LvdsFpgaWriter *writer)
{
  g_atomic_int_set (&writer->aborted, TRUE);
  /* Writes to files and FIFOs return by themselves. */
  if (writer->device->kind == LVDS_DEVICE_CHARACTER &&
      !lvds_fpga_writer_wait (writer, 0).ended)
    pthread_cancel (writer->thread);
}

void
lvds_fpga_writer_free (LvdsFpgaWriter *writer)
{
  if (lvds_fpga_writer_wait (writer, 0).ended)
    pthread_join (writer->thread, NULL);
  else
    pthread_detach (writer->thread);
  g_atomic_rc_box_release_full (writer, writer_clear);
}
