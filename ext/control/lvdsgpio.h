/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One GPIO line, through the kernel's character device: version 2 of its ABI,
 * or version 1 before Linux 5.10. */
#pragma once

#include "gst/power/lvdscontrols.h"

G_BEGIN_DECLS

/* spec is CHIP:LINE or a line's name, with :active-low if need be. The line
 * keeps its direction and level until it is first set. role shows in the
 * kernel's list of who holds what. */
LvdsLine *lvds_gpio_open (const gchar *spec, const gchar *role, GError **error);

/* Takes the descriptor of a line that another process has shared. */
LvdsLine *lvds_gpio_adopt (const LvdsRecipe *recipe, gint fd);

G_END_DECLS
