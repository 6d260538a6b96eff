/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A thread that writes a queue's frames to one device, so that no other need
 * block in its driver. It paces and repeats frames by itself. */
#pragma once

#include "ext/fpga/lvdsfpgaqueue.h"

G_BEGIN_DECLS

typedef struct _LvdsFpgaWriter LvdsFpgaWriter;

typedef enum
{
  LVDS_WRITER_IDLE,
  LVDS_WRITER_WRITING,
  LVDS_WRITER_REFUSED, /* retrying a write that returned 0 */
  LVDS_WRITER_RESTARTED, /* XDMA timed out, or was interrupted */
  LVDS_WRITER_FLIPPING, /* waiting for the FPGA to leave a store */
} LvdsWriterState;

typedef struct
{
  LvdsWriterState state;
  guint progress; /* changes whenever the device takes something */
  guint underruns;
  gdouble refresh_hz; /* measured, or 0 */
  gboolean ended;
  gint error_code; /* the errno that ended it, or 0 */
} LvdsWriterStatus;

/* For the transmitter's device at index, which is connected. Runs until the
 * queue stops or a write fails. */
LvdsFpgaWriter *lvds_fpga_writer_new (const LvdsFpgaTransmitter *tx,
    guint index, LvdsFpgaQueue *queue, GError **error);

/* Returns an errno. */
gint lvds_fpga_writer_set_priority (LvdsFpgaWriter *writer, guint priority);

/* Waits for the writer to end, up to a monotonic time. */
LvdsWriterStatus lvds_fpga_writer_wait (
    LvdsFpgaWriter *writer, gint64 until_us);

/* The earliest monotonic time at which the device can have begun to take data.
 * Call only after a frame has been written. */
gint64 lvds_fpga_writer_get_start_us (LvdsFpgaWriter *writer);

/* Gets the writer out of any write. Abort its queue first. */
void lvds_fpga_writer_abort (LvdsFpgaWriter *writer);

/* After lvds_fpga_writer_abort (). A writer that is stuck in a driver which no
 * signal interrupts is left to free itself. */
void lvds_fpga_writer_free (LvdsFpgaWriter *writer);

G_END_DECLS
