/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A link: a panel entry and the user's settings, resolved into what both ends
 * of the cable must agree on. */
#pragma once

#include "gst/panel/lvdsmode.h"

G_BEGIN_DECLS

#define LVDS_WORD_SIZE 4

typedef enum
{
  LVDS_LAYOUT_INTERLEAVED,
  LVDS_LAYOUT_PLANAR,
} LvdsLayout;

/* The element properties of the same names. All zero is the default. */
typedef struct
{
  gchar *panel;
  guint ports; /* for an entry that gives none */
  LvdsMapping mapping;
  gchar *port_order;
  gboolean data_mirror;
  LvdsLayout layout;
  gboolean blanking;
  gdouble refresh_rate;
} LvdsLinkSettings;

/* Plain data: copy it freely. */
typedef struct
{
  LvdsMode mode;
  gboolean refresh_given; /* the mode's rate was asked for */
  /* With match-refresh any whole multiple of this rate will do; otherwise 0. */
  gdouble frame_rate;
  guint segments;
  /* Where a segment has two ports, the second carries its leftmost pixel. */
  gboolean first_pixel_even;
  LvdsMapping mapping;
  LvdsSync sync;
  /* Transmitter port i carries the panel's port port_order[i]. */
  guint port_order[LVDS_MAX_PORTS];
  gboolean data_mirror;
  LvdsLayout layout;
  gboolean blanking;
  gboolean ports_given; /* by the settings, for an entry that has none */
} LvdsLink;

/* Replaces *panel with a copy that has this many ports, where the entry gives
 * none. Does nothing for 0; a count that contradicts the entry is an error. */
gboolean lvds_panel_apply_ports (
    LvdsPanel **panel, guint ports, GError **error);

/* Checks settings against the panel. Where the entry lacks the port count or
 * the mapping, the link has one port and LVDS_MAPPING_AUTO: enough for an
 * encoder that maps the bits itself. */
gboolean lvds_link_init (LvdsLink *link, const LvdsPanel *panel,
    const LvdsLinkSettings *settings, GError **error);

/* Looks up settings->panel if *panel is NULL, then does both of the above. The
 * caller owns *panel, even after a failure. */
gboolean lvds_link_resolve (LvdsLink *link, LvdsPanel **panel,
    const LvdsLinkSettings *settings, GError **error);

/* Fails, asking for what is missing, unless enough is known for lane words. */
gboolean lvds_link_require_lanes (
    const LvdsLink *link, const LvdsPanel *panel, GError **error);

/* What one port is sent of a frame: words in a line, and lines. */
guint lvds_link_line_words (const LvdsLink *link);
guint lvds_link_lines (const LvdsLink *link);

/* Bytes of lane words in a frame, on all ports. */
gsize lvds_link_frame_size (const LvdsLink *link);

G_END_DECLS
