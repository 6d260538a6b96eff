/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The writers of one queue, and a thread that watches them for a stall and
 * updates the output's counters. It lasts as long as the signal does. */
#pragma once

#include "ext/fpga/lvdsfpgaqueue.h"

G_BEGIN_DECLS

typedef struct _LvdsFpgaSender LvdsFpgaSender;

/* Borrows its arguments; tx is connected. A failure makes the queue fail, and
 * goes to output's reporter if nothing is waiting on the queue. */
LvdsFpgaSender *lvds_fpga_sender_new (LvdsOutput *output,
    LvdsFpgaTransmitter *tx, LvdsFpgaQueue *queue, GError **error);

/* Lets the frame that is being written finish, unless the device is slow. */
void lvds_fpga_sender_free (LvdsFpgaSender *sender);

/* Drains the queue, and updates the output's counters and signal_start_us. */
gboolean lvds_fpga_sender_drain (
    LvdsFpgaSender *sender, GCancellable *cancellable, GError **error);

G_END_DECLS
