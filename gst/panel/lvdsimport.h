/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the readers of other formats share. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* Of the panels in one source, the first in this order is the default. */
typedef enum
{
  LVDS_RANK_ACTIVE,
  LVDS_RANK_POSSIBLE, /* a listing does not show that it is the LVDS panel */
  LVDS_RANK_EXTERNAL, /* a monitor */
  LVDS_RANK_DISABLED,
  LVDS_RANK_DOUBTFUL, /* a tree does not show that it is an LVDS panel at all */
} LvdsRank;

/* One of the panels in a source. Either panel or error is set. */
typedef struct
{
  gchar *place; /* a node's path, a connector or a line; printable */
  LvdsRank rank;
  gchar *caveat; /* a sentence for whoever takes this panel; may be NULL */
  LvdsPanel *panel;
  GError *error;
} LvdsCandidate;

void lvds_candidate_free (gpointer candidate);
/* Sorts by rank, and otherwise keeps the order. */
void lvds_candidates_sort (GPtrArray *candidates);

/* A range with a typical figure and no limits. */
LvdsRange lvds_import_typical (gdouble value);

/* Sets the totals to the active size plus porches and sync. */
void lvds_import_sum_totals (LvdsPanel *panel);

/* Gives a panel with whole-panel timing its port count. */
void lvds_import_set_ports (LvdsPanel *panel, guint ports);

/* Makes mapping the panel's only one. */
void lvds_import_set_mapping (
    LvdsPanel *panel, LvdsMapping mapping, gboolean inferred);

void lvds_import_set_inferred (
    LvdsPanel *panel, const gchar *key, gboolean inferred);
void lvds_import_warn (LvdsPanel *panel, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

/* Checks draft as if it were an entry file, and returns the panel that the
 * file would give, with the draft's warnings too. name is what messages call
 * it. */
LvdsPanel *lvds_import_finish (
    const LvdsPanel *draft, const gchar *name, GError **error);

G_END_DECLS
