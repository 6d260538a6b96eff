/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a sink and its power guard share. Both are of one build, so it is plain
 * structures.
 *
 * The guard sleeps on a POSIX lock that the sink holds on the brief. Unlike a
 * pipe, such a lock is not inherited by the application's children, and the
 * kernel releases it only when every thread has gone.
 *
 * The descriptors wait in a socket, of which the sink has both ends. So it can
 * replace them or take them back at once, with no answer from the guard. */
#pragma once

#include "ext/control/lvdsstatefile.h"
#include "ext/lvdssignal.h"
#include "gst/power/lvdscontrols.h"
#include "gst/power/lvdssequencer.h"

G_BEGIN_DECLS

/* The guard's descriptors. It writes LVDS_GUARD_READY and its process ID to
 * the second, or else why it cannot work. */
enum
{
  LVDS_GUARD_SOCKET_FD = 0,
  LVDS_GUARD_ANSWER_FD = 1,
  LVDS_GUARD_BRIEF_FD = 3,
};

#define LVDS_GUARD_READY "ready "

/* In shared memory. */
typedef struct
{
  gchar version[32];
  LvdsPowerTiming timing;
  LvdsSupply supply;
  LvdsRecipe lines[LVDS_N_LINES];
  LvdsRecipe dimmer;
  gboolean dimmer_on_panel;
  gboolean dimmer_rests_low;
  gboolean hands_back;

  /* These change while the sink runs. */
  gint status; /* an LvdsPanelStatus */
  LvdsProgress progress;
} LvdsGuardBrief;

/* The message in the socket. Its descriptors are those of the lines that are
 * wired, of the state files and of the signal, in that order. */
typedef struct
{
  guint n_state_fds;
  LvdsSignalHandle signal;
} LvdsGuardParcel;

#define LVDS_GUARD_MAX_FDS (LVDS_N_LINES + LVDS_MAX_STATE_FDS + LVDS_MAX_PORTS)

G_END_DECLS
