/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which of the kernel's backlights lights a DRM connector's panel. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The device's name in the backlight class, or NULL where there is none or it
 * would be a guess. sysfs is "/sys"; connector is a folder below it. */
gchar *lvds_find_backlight (const gchar *sysfs, const gchar *connector);

G_END_DECLS
