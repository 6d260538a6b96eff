/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens the devices that the wiring properties name. */
#pragma once

#include "ext/control/lvdscontrolsettings.h"
#include "ext/lvdsreporter.h"
#include "gst/power/lvdswiring.h"

G_BEGIN_DECLS

/* Fills in wiring, on failure with all that could be opened. Nothing is
 * switched. connector is the DRM connector's folder in sysfs, or NULL. */
gboolean lvds_control_open (LvdsWiring *wiring,
    const LvdsControlSettings *settings, const LvdsPanel *panel,
    LvdsMapping mapping, const gchar *connector, const LvdsReporter *reporter,
    GError **error);

G_END_DECLS
