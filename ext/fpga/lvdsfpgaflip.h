/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The register that tells an FPGA which frame store to show. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

typedef struct _LvdsFpgaFlip LvdsFpgaFlip;

/* text is the flip-register property. Writes nothing. */
LvdsFpgaFlip *lvds_fpga_flip_open (
    const gchar *text, guint n_stores, GError **error);
void lvds_fpga_flip_free (LvdsFpgaFlip *flip);

/* The store that is being shown, or is about to be. */
guint lvds_fpga_flip_get_front (const LvdsFpgaFlip *flip);

void lvds_fpga_flip_to (LvdsFpgaFlip *flip, guint store);

/* Whether the FPGA may still be reading the store after the front one. */
gboolean lvds_fpga_flip_is_pending (
    const LvdsFpgaFlip *flip, gdouble refresh_hz);

G_END_DECLS
