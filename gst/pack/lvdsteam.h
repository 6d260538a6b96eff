/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Threads that each do their share of a job, without allocating for it. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

typedef struct _LvdsTeam LvdsTeam;
typedef void (*LvdsTeamFunc) (gpointer user_data, guint member);

/* Member 0 is whichever thread calls lvds_team_run(). */
LvdsTeam *lvds_team_new (
    guint n_members, LvdsTeamFunc func, gpointer user_data, GError **error);
void lvds_team_free (LvdsTeam *team);

/* Returns when func has run once for each member. */
void lvds_team_run (LvdsTeam *team);

G_END_DECLS
