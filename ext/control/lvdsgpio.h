/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One GPIO line, through version 2 of the kernel's character device. */
#pragma once

#include "gst/power/lvdscontrols.h"

G_BEGIN_DECLS

/* spec is CHIP:LINE or a line's name, with :active-low if need be. The line
 * keeps its direction and level until it is first set. role shows in the
 * kernel's list of who holds what. */
LvdsLine *lvds_gpio_open (const gchar *spec, const gchar *role, GError **error);

G_END_DECLS
