/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A backlight: a dimmer and an enable line, either or both of which may be
 * missing. A thread of its own follows the level, so that a slow bus never
 * holds up a frame.
 *
 * Only lvds_backlight_set () may be called during another of these calls. */
#pragma once

#include "gst/power/lvdscontrols.h"
#include "gst/power/lvdssequencer.h"

G_BEGIN_DECLS

typedef struct _LvdsBacklight LvdsBacklight;

/* controls outlives the result. listener is called on the backlight's thread
 * too. */
LvdsBacklight *lvds_backlight_new (const LvdsControls *controls,
    const LvdsPowerClock *clock, const LvdsPowerListener *listener);
void lvds_backlight_free (LvdsBacklight *self);

/* From any thread; never waits for a device. level is perceptual, 0 to 1. */
void lvds_backlight_set (LvdsBacklight *self, gdouble level, gboolean enabled);

/* Goes to the level that was set, and follows it from then on. Tells the
 * listener if that means light. */
gboolean lvds_backlight_on (LvdsBacklight *self, GError **error);

/* Goes dark, whatever it was before, and stays so. *shone is FALSE where it is
 * known to have been dark already. */
gboolean lvds_backlight_off (
    LvdsBacklight *self, gboolean *shone, GError **error);

/* Sets up a dimmer that runs on the panel's supply, leaving the light off. */
gboolean lvds_backlight_wake (LvdsBacklight *self, GError **error);

/* Sets a dimmer that drives an input of the panel as it has to be while the
 * supply is off. The enable line keeps the light off. */
gboolean lvds_backlight_rest (LvdsBacklight *self, GError **error);

/* Saves the backlight's state, and tells whether it is lit. The panel must have
 * its supply if powered. */
gboolean lvds_backlight_remember (LvdsBacklight *self, gboolean powered);

/* Goes back to the saved state, and no longer follows the level. */
gboolean lvds_backlight_put_back (LvdsBacklight *self, GError **error);

G_END_DECLS
