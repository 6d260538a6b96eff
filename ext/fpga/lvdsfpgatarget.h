/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where frames go and how: the user's settings, checked and resolved. */
#pragma once

#include "ext/fpga/lvdsfpgadevice.h"
#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

typedef struct
{
  /* One for all ports, or one for each. All are of one kind. */
  LvdsFpgaDevice *devices[LVDS_MAX_PORTS];
  guint n_devices;
  gboolean per_port;

  /* Of guint64, dealt round the devices frame after frame; may be empty. */
  GArray *addresses;
  guint next_address;

  gboolean has_frame_store;
  gboolean repeat;
  gboolean pace;
  gsize block_size; /* or 0 */
  gint64 timeout_us; /* or G_MAXINT64 */

  /* Bytes of a frame that each device gets; known once configured. */
  gsize share_size;
} LvdsFpgaTarget;

LvdsFpgaTarget *lvds_fpga_target_open (
    const gchar *device, const LvdsFpgaSettings *settings, GError **error);
void lvds_fpga_target_free (LvdsFpgaTarget *target);

gboolean lvds_fpga_target_configure (
    LvdsFpgaTarget *target, const LvdsLink *link, GError **error);

/* Waits until every device is ready for a writer. */
gboolean lvds_fpga_target_connect (
    LvdsFpgaTarget *target, GCancellable *cancellable, GError **error);

G_END_DECLS
