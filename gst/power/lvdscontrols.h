/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lines and the dimmer that are wired to a panel, as the power sequence
 * sees them. Making one disturbs nothing, and freeing one leaves it as it is.
 */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

typedef struct _LvdsLine LvdsLine;
typedef struct _LvdsDimmer LvdsDimmer;

typedef struct
{
  gboolean (*set) (LvdsLine *line, gboolean active, GError **error);
  gboolean (*is_active) (LvdsLine *line);
  void (*free) (LvdsLine *line);
} LvdsLineClass;

/* The first member of each implementation. */
struct _LvdsLine
{
  const LvdsLineClass *klass;
  gchar *name; /* alike in all processes */
};

typedef struct
{
  /* drive runs from 0, the dimmest, to 1, whatever the polarity. */
  gboolean (*set) (LvdsDimmer *dimmer, gdouble drive, GError **error);
  /* As dark as the device can be. */
  gboolean (*darken) (LvdsDimmer *dimmer, GError **error);
  /* Notes the present setting for put_back, and tells whether it gives light.
   */
  gboolean (*remember) (LvdsDimmer *dimmer);
  gboolean (*put_back) (LvdsDimmer *dimmer, GError **error);
  /* Optional: stays dark, but lights as remembered when the kernel next turns
   * the panel on for another program. */
  void (*hand_back) (LvdsDimmer *dimmer);
  void (*free) (LvdsDimmer *dimmer);
} LvdsDimmerClass;

/* The first member of each implementation. */
struct _LvdsDimmer
{
  const LvdsDimmerClass *klass;
  gchar *name; /* alike in all processes */
  gboolean perceptual; /* equal steps of drive look equal */
  gboolean on_panel; /* it answers only while the panel has its supply */
};

#define LVDS_N_SELECT_PINS 2

typedef struct
{
  LvdsLine *line;
  gboolean high; /* while the panel is up */
} LvdsSelectPin;

/* Whatever is not wired is NULL. */
typedef struct
{
  LvdsLine *supply;
  LvdsSelectPin pins[LVDS_N_SELECT_PINS];
  LvdsLine *enable; /* of the backlight */
  LvdsDimmer *dimmer;
  gdouble floor; /* the drive at level 0 */
  LvdsLine *signal; /* enables the transmitter's outputs */
} LvdsControls;

void lvds_controls_clear (LvdsControls *controls);

/* Whether any of it has to be switched at the right time. */
gboolean lvds_controls_need_waits (const LvdsControls *controls);

G_END_DECLS
