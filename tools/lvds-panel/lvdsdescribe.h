/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What list, show and mode print: text for people, JSON for programs. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

#define LVDS_LANES 4
#define LVDS_SLOTS 7

/* What a slot carries, such as "R5" or "DE". Slot 0 goes first on the wire. */
const gchar *lvds_describe_slot (LvdsMapping mapping, guint lane, guint slot);
guint lvds_describe_lanes (LvdsMapping mapping);

gchar *lvds_describe_list (const GPtrArray *panels);
gchar *lvds_describe_panel (const LvdsPanel *panel, const LvdsLink *link);
gchar *lvds_describe_mode (const LvdsPanel *panel, const LvdsLink *link);

/* What check found in one file. */
typedef struct
{
  const gchar *path;
  gboolean passed;
  GStrv findings;
  gchar *note; /* the defaults that the entry would get; or NULL */
} LvdsCheckResult;

gchar *lvds_describe_checks_json (const LvdsCheckResult *results, guint n);
gchar *lvds_describe_list_json (const GPtrArray *panels);
gchar *lvds_describe_panel_json (const LvdsPanel *panel, const LvdsLink *link);
gchar *lvds_describe_mode_json (const LvdsPanel *panel, const LvdsLink *link);

G_END_DECLS
