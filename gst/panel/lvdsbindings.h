/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the properties of a node say about a panel, in any vendor's words. */
#pragma once

#include "gst/panel/lvdspanel.h"
#include "gst/panel/lvdstree.h"

G_BEGIN_DECLS

/* What one node says about the link. Zero stands for nothing. */
typedef struct
{
  gboolean is_lvds;
  const gchar *denied_by; /* the property that names another kind of link */
  LvdsMapping mapping;
  gboolean mapping_inferred; /* the node gives only its order or its depth */
  gboolean depth_only;
  const gchar *disputed_by; /* a property that gives another mapping */
  guint ports;
  gboolean swaps_ports; /* odd pixels and even */
} LvdsNodeLink;

/* Fails for a value that is unknown or unsupported. is_lvds and denied_by are
 * set even then. node may be NULL. */
gboolean lvds_bindings_read_link (
    const LvdsNode *node, LvdsNodeLink *link, GError **error);

/* Whether the node says that its link is LVDS, or that it is not. */
gboolean lvds_bindings_names_link (const LvdsNode *node);

gboolean lvds_bindings_is_enabled (const LvdsNode *node);

/* Whether the node's own properties are a timing. */
gboolean lvds_bindings_has_timing (const LvdsNode *node);

/* Replaces the panel's size and timing, counting the whole panel. */
gboolean lvds_bindings_read_timing (
    const LvdsNode *node, LvdsPanel *panel, GError **error);

/* The millimetres, rotation, delays and mirroring, as far as node has them. */
gboolean lvds_bindings_read_extras (
    const LvdsNode *node, LvdsPanel *panel, GError **error);

G_END_DECLS
