/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses a frame buffer's timings, depth and number of pages. */
#pragma once

#include "ext/fbdev/lvdsfbdevdevice.h"
#include "ext/lvdsscanout.h"

G_BEGIN_DECLS

/* Finds the mode for link that is nearest to found, and changes nothing.
 * link->mode becomes that mode's, if the driver states its timings. *warning is
 * set if those are not what the panel or the user asks for. */
gboolean lvds_fbdev_mode_choose (LvdsFbdevDevice *device,
    const LvdsFbdevMode *found, const LvdsPanel *panel,
    const LvdsScanout *scanout, LvdsLink *link, LvdsFbdevMode *mode,
    GError **warning, GError **error);

/* Fails for a mode whose pixels cannot carry the scan-out. */
LvdsPacker *lvds_fbdev_mode_new_packer (
    const LvdsFbdevMode *mode, const LvdsScanout *scanout, GError **error);

LvdsPanel *lvds_fbdev_mode_describe_panel (
    const LvdsFbdevMode *mode, const gchar *name);

G_END_DECLS
