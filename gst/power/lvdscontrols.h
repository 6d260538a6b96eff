/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The lines and the dimmer that are wired to a panel, as the power sequence
 * sees them. Making one disturbs nothing, and freeing one leaves it as it is.
 */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

typedef struct _LvdsLine LvdsLine;
typedef struct _LvdsDimmer LvdsDimmer;

/* Plain data from which another process can make the same line or dimmer. Each
 * implementation says what it puts here. */
typedef struct
{
  gint kind; /* never 0 */
  gchar name[256];
  guint numbers[2];
  gdouble frequency_hz;
  gboolean inverted;
} LvdsRecipe;

typedef struct
{
  gboolean (*set) (LvdsLine *line, gboolean active, GError **error);
  gboolean (*is_active) (LvdsLine *line);
  void (*free) (LvdsLine *line);
  /* Returns a descriptor that stays the line's for good, or -1. */
  gint (*share) (LvdsLine *line, LvdsRecipe *recipe, GError **error);
} LvdsLineClass;

/* The first member of each implementation. */
struct _LvdsLine
{
  const LvdsLineClass *klass;
  gchar *name; /* alike in all processes */
  gchar *node; /* the file that gives access to it, or NULL */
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
  /* It drives an input of the panel, which is low when brightest, and has to be
   * low while the supply is off. on_panel is set too. */
  gboolean rests_low;
  gboolean is_kernels; /* the kernel switches it with the signal */
  gchar *node; /* the file that gives access to it, or NULL */
  LvdsRecipe recipe;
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
  gint64 start_ns; /* for which a lamp needs full drive when it starts */
  gboolean guarded; /* by the power guard */
} LvdsControls;

#define LVDS_N_LINES (3 + LVDS_N_SELECT_PINS)

/* Each field that holds a line, for index below LVDS_N_LINES. */
LvdsLine **lvds_controls_line (LvdsControls *controls, guint index);

/* Both take NULL for a line that is not wired. */
gboolean lvds_line_set (LvdsLine *line, gboolean active, GError **error);
gboolean lvds_line_is_active (LvdsLine *line);

void lvds_controls_clear (LvdsControls *controls);

/* Whether any of it has to be switched at the right time. */
gboolean lvds_controls_need_waits (const LvdsControls *controls);

G_END_DECLS
