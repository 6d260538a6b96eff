/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What one process tells the next about a panel, and the lock that keeps two
 * sinks off it.
 *
 * Each device of a panel has a file for each user, in $XDG_RUNTIME_DIR and in
 * /dev/shm, or else in $LVDS_STATE_DIR. A user writes and locks only its own,
 * and believes those of users who could drive the device themselves. */
#pragma once

#include <gio/gio.h>

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_PANEL_OFF,
  LVDS_PANEL_IN_USE, /* found by another process, this is an unclean exit */
  LVDS_PANEL_LEFT_ON,
} LvdsPanelStatus;

typedef struct
{
  LvdsPanelStatus status;
  gint64 off_ns; /* when it last went off */
  guint64 link_id; /* of the signal that was left on */
} LvdsPowerState;

typedef struct
{
  const gchar *name; /* alike in all processes */
  /* Its file in /dev or /sys. With NULL, only root and this user count. */
  const gchar *node;
} LvdsStateDevice;

/* Two folders, for a panel's transmitters, supply, enable line and dimmer. */
#define LVDS_MAX_STATE_FDS (2 * (LVDS_MAX_PORTS + 3))

typedef struct _LvdsStateFile LvdsStateFile;

/* Locks each device named, or fails with G_IO_ERROR_BUSY. It does not fail for
 * want of a place to keep its files; see get_fault. */
LvdsStateFile *lvds_state_file_open (
    const LvdsStateDevice *devices, guint n_devices, GError **error);
void lvds_state_file_free (LvdsStateFile *self);

/* For the power guard, which keeps the lock and can write. The descriptors that
 * are returned stay the file's; those that are adopted are taken. */
guint lvds_state_file_get_fds (LvdsStateFile *self, gint *fds);
LvdsStateFile *lvds_state_file_adopt (const gint *fds, guint n_fds);

/* Waits, for ten seconds at most, while a guard is taking down the panel of a
 * player that has died. Without anyones, it waits only for this user's and
 * root's, and tells whether another's is at work. */
gboolean lvds_state_file_await_guards (gboolean anyones);

/* Why a device has no file at all, or NULL. */
const GError *lvds_state_file_get_fault (LvdsStateFile *self);

/* Where any state is missing, damaged, from the future or not to be believed,
 * the panel went off just now. */
LvdsPowerState lvds_state_file_read (LvdsStateFile *self, gint64 now_ns);
gboolean lvds_state_file_write (LvdsStateFile *self,
    const LvdsPowerState *state, gint64 now_ns, GError **error);

G_END_DECLS
