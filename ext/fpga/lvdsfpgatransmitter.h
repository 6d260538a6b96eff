/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The devices that frames are written to, and the settings resolved for them.
 */
#pragma once

#include "ext/fpga/lvdsfpgadevice.h"
#include "ext/fpga/lvdsfpgaflip.h"
#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

typedef struct
{
  /* One for all ports, or one for each. All are of one kind. */
  LvdsFpgaDevice *devices[LVDS_MAX_PORTS];
  guint n_devices;
  gboolean per_port;

  /* Of guint64: each frame store's address for each device. May be empty. */
  GArray *addresses;
  guint next_store;
  LvdsFpgaFlip *flip; /* or NULL */

  gboolean has_frame_store;
  gboolean repeat;
  gboolean pace;
  gsize block_size; /* or 0 */
  gint64 timeout_us; /* or G_MAXINT64 */
  guint priority; /* or 0 */

  /* Known once configured. */
  gsize frame_size; /* bytes of a frame that each device gets */
  gdouble refresh_hz;
} LvdsFpgaTransmitter;

LvdsFpgaTransmitter *lvds_fpga_transmitter_open (
    const gchar *device, const LvdsFpgaSettings *settings, GError **error);
void lvds_fpga_transmitter_free (LvdsFpgaTransmitter *tx);

gboolean lvds_fpga_transmitter_configure (
    LvdsFpgaTransmitter *tx, const LvdsLink *link, GError **error);

/* Waits until every device is ready for a writer. */
gboolean lvds_fpga_transmitter_connect (
    LvdsFpgaTransmitter *tx, GCancellable *cancellable, GError **error);

/* Call when every device has the whole of a frame. It flips to the frame's
 * store. A file loses anything written after it when its writer ends. */
void lvds_fpga_transmitter_commit (LvdsFpgaTransmitter *tx);

G_END_DECLS
