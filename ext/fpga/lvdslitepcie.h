/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The ioctls without which LitePCIe's DMA does not run. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

/* Bytes. The driver takes only whole ones. */
#define LVDS_LITEPCIE_BLOCK_SIZE 8192

/* Takes the host-to-card direction for this descriptor. The driver then stops
 * the DMA when the descriptor closes, even if the process is killed. */
gboolean lvds_litepcie_claim (gint fd, const gchar *path, GError **error);

/* Returns an errno. */
gint lvds_litepcie_run (gint fd, gboolean running);

G_END_DECLS
