/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Passes packed frames from the streaming thread to the writers, and keeps the
 * writers of several ports on the same frame. */
#pragma once

#include "ext/fpga/lvdsfpgatransmitter.h"

G_BEGIN_DECLS

/* One is being written, one waits, and one is being packed. */
#define LVDS_FPGA_N_BUFFERS 3

#define LVDS_NO_ADDRESS G_MAXUINT64

typedef struct
{
  GBytes *memory;
  guint8 *data[LVDS_FPGA_N_BUFFERS][LVDS_MAX_PORTS]; /* for each device */
} LvdsFpgaBuffers;

/* Totals, which wrap. */
typedef struct
{
  guint queued;
  guint written;
  guint repeated;
} LvdsFpgaQueueCounts;

typedef struct _LvdsFpgaQueue LvdsFpgaQueue;

/* Borrows tx until lvds_fpga_queue_abort (). */
LvdsFpgaQueue *lvds_fpga_queue_new (
    LvdsFpgaTransmitter *tx, const LvdsFpgaBuffers *buffers);
LvdsFpgaQueue *lvds_fpga_queue_ref (LvdsFpgaQueue *queue);
void lvds_fpga_queue_unref (LvdsFpgaQueue *queue);

/* For the streaming thread. The waits have no timeout, since a device that
 * stalls makes the queue fail. */

/* The buffer for the next push, with a pointer for each device. */
guint8 *const *lvds_fpga_queue_get_free_buffer (LvdsFpgaQueue *queue);

/* Waits until no other frame is waiting, and queues that buffer. */
gboolean lvds_fpga_queue_push (
    LvdsFpgaQueue *queue, GCancellable *cancellable, GError **error);

/* Waits until every frame that was pushed has been written. */
gboolean lvds_fpga_queue_drain (
    LvdsFpgaQueue *queue, GCancellable *cancellable, GError **error);

/* Lets the writers finish the current frame, and gives them no other. */
void lvds_fpga_queue_stop (LvdsFpgaQueue *queue);

/* For the writer of each device. */

/* Returns the data to write next, or NULL once the queue has stopped. */
const guint8 *lvds_fpga_queue_begin_write (
    LvdsFpgaQueue *queue, guint device, guint64 *address);
void lvds_fpga_queue_end_write (LvdsFpgaQueue *queue, guint device);

/* Whether the FPGA may still be showing the store that is to be written. */
gboolean lvds_fpga_queue_is_flip_pending (LvdsFpgaQueue *queue);

/* For any thread. */

/* Like stop, but a frame that is unfinished no longer counts. */
void lvds_fpga_queue_abort (LvdsFpgaQueue *queue);

/* Makes every wait fail with error. Returns TRUE if the error matters and no
 * wait is in progress, so that the caller has to report it. */
gboolean lvds_fpga_queue_fail (LvdsFpgaQueue *queue, const GError *error);

gboolean lvds_fpga_queue_is_stopping (LvdsFpgaQueue *queue);
LvdsFpgaQueueCounts lvds_fpga_queue_get_counts (LvdsFpgaQueue *queue);

G_END_DECLS
