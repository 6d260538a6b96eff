/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A thread that hands whole frames to the writers, repeats the last, and
 * watches for a stall. It lasts as long as the signal does. */
#pragma once

#include "ext/fpga/lvdsfpgaframes.h"
#include "ext/lvdsoutput.h"

G_BEGIN_DECLS

typedef struct _LvdsFpgaSender LvdsFpgaSender;

/* Borrows its arguments; target is connected. A failure is returned by the call
 * that is waiting, or else goes to output's reporter; then by every call. */
LvdsFpgaSender *lvds_fpga_sender_new (LvdsOutput *output,
    LvdsFpgaTarget *target, const LvdsFpgaFrames *frames, gdouble refresh_hz,
    GError **error);

/* Lets the frame in hand end, unless the device is slow to take it. */
void lvds_fpga_sender_free (LvdsFpgaSender *sender);

/* A frame that is the caller's to fill until it is queued. */
guint lvds_fpga_sender_get_spare (LvdsFpgaSender *sender);

/* Waits until no other frame is queued. */
gboolean lvds_fpga_sender_queue (LvdsFpgaSender *sender, guint frame,
    GCancellable *cancellable, GError **error);

/* Waits until every frame that was queued has been written. */
gboolean lvds_fpga_sender_drain (
    LvdsFpgaSender *sender, GCancellable *cancellable, GError **error);

G_END_DECLS
