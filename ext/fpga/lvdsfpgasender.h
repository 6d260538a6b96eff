/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A thread that hands whole frames to the writers, repeats the last, and
 * watches for a stall. It lasts as long as the signal does. */
#pragma once

#include "ext/fpga/lvdsfpgatransmitter.h"

G_BEGIN_DECLS

/* One is being written, one waits, and one is being packed. */
#define LVDS_FPGA_N_BUFFERS 3

typedef struct
{
  GBytes *memory;
  guint8 *data[LVDS_FPGA_N_BUFFERS][LVDS_MAX_PORTS]; /* for each device */
} LvdsFpgaBuffers;

typedef struct _LvdsFpgaSender LvdsFpgaSender;

/* Borrows its arguments; tx is connected. A failure is returned by the call
 * that is waiting, or else goes to output's reporter; then by every call. */
LvdsFpgaSender *lvds_fpga_sender_new (LvdsOutput *output,
    LvdsFpgaTransmitter *tx, const LvdsFpgaBuffers *buffers, gdouble refresh_hz,
    GError **error);

/* Lets the frame that is being written finish, unless the device is slow to
 * take it. */
void lvds_fpga_sender_free (LvdsFpgaSender *sender);

/* The index of a buffer that the caller may fill and then queue. */
guint lvds_fpga_sender_get_free_buffer (LvdsFpgaSender *sender);

/* Waits until no other frame is queued. */
gboolean lvds_fpga_sender_queue (LvdsFpgaSender *sender, guint frame,
    GCancellable *cancellable, GError **error);

/* Waits until every frame that was queued has been written. */
gboolean lvds_fpga_sender_drain (
    LvdsFpgaSender *sender, GCancellable *cancellable, GError **error);

G_END_DECLS
