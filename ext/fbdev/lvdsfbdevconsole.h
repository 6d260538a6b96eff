/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The text console, which draws on a frame buffer unless it is told not to. */
#pragma once

#include "ext/fbdev/lvdsfbdevdevice.h"

G_BEGIN_DECLS

/* The number of the terminal in front, if it shows text on device; else 0. */
guint lvds_fbdev_console_find (LvdsFbdevDevice *device);

gboolean lvds_fbdev_console_is_blanked (guint console);

/* In graphics mode it draws nothing and never blanks. On the way back to text
 * it repaints the screen and turns the signal on. */
gboolean lvds_fbdev_console_set_graphics (
    guint console, gboolean graphics, GError **error);

G_END_DECLS
