/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A thread that writes to one device, so that no other need block in its
 * driver. One thread at a time may call these. */
#pragma once

#include "ext/fpga/lvdsfpgatransmitter.h"

G_BEGIN_DECLS

#define LVDS_NO_ADDRESS G_MAXUINT64

typedef struct _LvdsFpgaWriter LvdsFpgaWriter;

typedef struct
{
  gboolean busy;
  gint error_code; /* an errno, or 0 */
  guint progress; /* changes whenever the device takes something */
  gboolean refused; /* the last write returned 0 */
  gint64 first_us; /* when the first write that took anything returned, or 0 */
  gsize first_size; /* what it took */
} LvdsWriterStatus;

/* For one of the transmitter's devices, which is connected. Keeps a reference
 * to it and to memory, where every frame that is submitted lies. */
LvdsFpgaWriter *lvds_fpga_writer_new (const LvdsFpgaTransmitter *tx,
    LvdsFpgaDevice *device, GBytes *memory, GError **error);

/* Starts on the device's share of a frame. The writer must not be busy. */
void lvds_fpga_writer_submit (
    LvdsFpgaWriter *writer, const guint8 *data, guint64 address);

/* Waits while the writer is busy, up to a monotonic time. */
LvdsWriterStatus lvds_fpga_writer_wait (
    LvdsFpgaWriter *writer, gint64 until_us);

/* Keeps the frame just written. A file loses any other when the writer ends. */
void lvds_fpga_writer_commit (LvdsFpgaWriter *writer);

/* Lets the writer finish what it has and end; or, with abort, gets it out of
 * any write. It is busy until it has ended. */
void lvds_fpga_writer_end (LvdsFpgaWriter *writer, gboolean abort);

/* After lvds_fpga_writer_end (). A writer that is stuck in a driver which no
 * signal interrupts is left to free itself. */
void lvds_fpga_writer_free (LvdsFpgaWriter *writer);

G_END_DECLS
