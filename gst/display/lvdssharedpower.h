/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One LvdsPower for all the displays whose outputs share a signal. A display
 * that shares with none is its only user.
 *
 * Users take turns to switch the power. Frames for a lit panel need no turn. */
#pragma once

#include "ext/control/lvdscontrol.h"
#include "gst/display/lvdspower.h"

G_BEGIN_DECLS

/* In rising order of its claim on the panel. */
typedef enum
{
  LVDS_USE_NONE,
  LVDS_USE_HOLDING, /* its stream has stopped, and its picture stays */
  LVDS_USE_STREAMING,
} LvdsUse;

/* Each value has the serial number of the call that set it, or 0 for a default.
 */
typedef struct
{
  gdouble level;
  guint64 level_serial;
  gboolean enabled;
  guint64 enabled_serial;
} LvdsBacklightRequest;

typedef struct _LvdsSharedPower LvdsSharedPower;

typedef struct
{
  LvdsPanel *panel;
  const LvdsLink *link;
  LvdsOutput *output;
  gboolean names_panel; /* it was not found, so its entry sets the sequence */

  /* The functions below write these. */
  LvdsSharedPower *shared;
  LvdsUse use;
} LvdsPowerUser;

/* Opens the controls, unless another user has. Its settings must then be the
 * same, or unset. */
gboolean lvds_shared_power_join (
    LvdsPowerUser *user, const LvdsControlSettings *settings, GError **error);
/* Switches nothing. Harmless after a join that failed. */
void lvds_shared_power_leave (LvdsPowerUser *user);

/* Marks user as streaming, and returns the power once it is user's turn. */
LvdsPower *lvds_shared_power_acquire (
    LvdsPowerUser *user, GCancellable *cancellable, GError **error);

/* Lowers user's claim, and sets *others to the highest that another user has.
 * Returns the power for a turn, or NULL if another user is streaming. */
LvdsPower *lvds_shared_power_stop (
    LvdsPowerUser *user, LvdsUse use, LvdsUse *others);

/* Ends a turn. */
void lvds_shared_power_release (LvdsPowerUser *user);

/* The power, with no turn, if user's output cannot share; else NULL. */
LvdsPower *lvds_shared_power_get_unshared (LvdsPowerUser *user);

/* From any thread; it never waits for a turn. The later of two values wins,
 * except that with reset a lone user's request replaces all before it. */
void lvds_shared_power_set_backlight (
    LvdsPowerUser *user, const LvdsBacklightRequest *request, gboolean reset);

G_END_DECLS
