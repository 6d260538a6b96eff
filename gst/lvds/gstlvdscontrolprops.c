/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that say how supply, select pins and backlight are wired. */
#include "gst/lvds/gstlvdsprops.h"

void
gst_lvds_props_install_control (GObjectClass *klass)
{
}
