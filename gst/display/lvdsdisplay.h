/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A display: a panel, the link to it, the output that drives the link, and the
 * panel's power. It can outlive an element; see lvdsdisplayheld.h.
 *
 * One thread at a time makes these calls. */
#pragma once

#include "gst/display/lvdsoutputs.h"
#include "gst/display/lvdssharedpower.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_ON_STOP_POWER_OFF,
  LVDS_ON_STOP_BLACK,
  LVDS_ON_STOP_HOLD,
  LVDS_ON_STOP_RESTORE,
} LvdsOnStop;

typedef struct _LvdsDisplay LvdsDisplay;

/* How a display reaches its owner. Both come on any thread. */
typedef struct
{
  /* A failure that no call returns. */
  void (*error) (GstElement *owner, const GError *error);
  /* The output needs the last frame again. Its locks may be held. */
  void (*redraw) (GstElement *owner);
} LvdsDisplayCallbacks;

struct _LvdsDisplay
{
  /* These do not change once the display is open. */
  gchar *key; /* the settings as text, without a descriptor's number */
  gint fd; /* a duplicate of the descriptor that was given, or -1 */
  const LvdsOutputKind *kind;
  gchar *device; /* a path, paths with commas between them, or NULL */
  gchar *connector;
  LvdsPanel *panel;
  LvdsOutput *output;
  GstVideoOrientationMethod rotation; /* makes a picture upright on the panel */
  LvdsPowerUser power;

  /*< private >*/
  GWeakRef owner;
  const LvdsDisplayCallbacks *callbacks;
  LvdsReporter reporter;
  LvdsLink link;
  LvdsMode default_mode;
  gboolean match_refresh;
  gint fps_n; /* the rate that the link was last matched to */
  gint fps_d;
  gint failed; /* atomic; the output has reported an error */
  gboolean lit; /* for this stream, so frames go straight to the output */
  gboolean announced; /* lvds-link has been posted for this stream */
};

GST_DEBUG_CATEGORY_EXTERN (lvds_display_debug);

/* Opens and checks every device; it waits only for the power guard of a player
 * that has died. Warnings and
 * messages are posted by owner. */
LvdsDisplay *lvds_display_open (const LvdsDisplaySettings *settings,
    const gchar *key, GstElement *owner, const LvdsDisplayCallbacks *callbacks,
    GError **error);

/* Powers the panel down first, unless it was left on and its signal lasts. */
void lvds_display_close (LvdsDisplay *display);

/* Whether the output has failed by itself since the last power_off. On any
 * thread. */
gboolean lvds_display_has_failed (const LvdsDisplay *display);

/* Passes the display to another element, or to none. */
void lvds_display_set_owner (LvdsDisplay *display, GstElement *owner);

/* The two halves of showing a picture. Either can be cancelled and called
 * again. present returns once the panel is lit. */
gboolean lvds_display_prepare (LvdsDisplay *display, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error);
gboolean lvds_display_present (
    LvdsDisplay *display, GCancellable *cancellable, GError **error);

/* Waits until the panel has all that was presented. */
gboolean lvds_display_drain (
    LvdsDisplay *display, GCancellable *cancellable, GError **error);

/* Ends a stream. Should that fail, it is as after lvds_display_power_off (). */
gboolean lvds_display_stop (
    LvdsDisplay *display, LvdsOnStop on_stop, GError **error);

/* Takes the panel down at once, with no last frame. If other displays show
 * something on it, only this one's picture goes. */
void lvds_display_power_off (LvdsDisplay *display);

/* When a simulated panel last went off; see lvdspower.h. */
gint64 lvds_display_get_off_ns (LvdsDisplay *display);
void lvds_display_set_off_ns (LvdsDisplay *display, gint64 off_ns);

/* Whether a stopped display shows a picture of ours that closing might end. */
gboolean lvds_display_is_holding (LvdsDisplay *display);

G_END_DECLS
