/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Displays that stay lit between clips, with no element to own them.
 *
 * Closing a DRM device or a GPIO line may blank the panel, so on-stop=hold and
 * black keep them open until another sink takes over or the process ends. */
#pragma once

#include "gst/display/lvdsdisplay.h"

G_BEGIN_DECLS

/* Takes a stopped display. One that has failed is closed instead. */
void lvds_display_held_add (LvdsDisplay *display);

/* Returns the held display that has this key and, for a descriptor, the same
 * open file. Otherwise closes those that could be on the same transmitter as
 * settings. */
LvdsDisplay *lvds_display_held_take (
    const LvdsDisplaySettings *settings, const gchar *key);

/* Whether fd, which display was opened with, has since been closed and opened
 * again on a card. */
gboolean lvds_display_fd_was_reused (const LvdsDisplay *display, gint fd);

/* Powers down and closes a held display whose transmitter has failed. Safe on
 * the transmitter's own thread. */
void lvds_display_held_fail (LvdsDisplay *display);

G_END_DECLS
