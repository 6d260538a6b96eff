/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What one process tells the next about a panel, and the lock that keeps two
 * sinks off it.
 *
 * Each device of a panel has a file for each user, in $XDG_RUNTIME_DIR and in
 * /dev/shm, or else in $LVDS_STATE_DIR. A user writes and locks only its own,
 * and reads everyone's, so none is writable by all. */
#pragma once

#include <gio/gio.h>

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
  gint64 off_ns; /* when it last went off; 0, the boot, if never */
  guint64 link_id; /* of the signal that was left on */
} LvdsPowerState;

typedef struct _LvdsStateFile LvdsStateFile;

/* Locks each device named, or fails with G_IO_ERROR_BUSY. It does not fail for
 * want of a place to keep its files; see get_fault. */
LvdsStateFile *lvds_state_file_open (
    const gchar *const *devices, GError **error);
void lvds_state_file_free (LvdsStateFile *self);

/* Why a device has no file at all, or NULL. */
const GError *lvds_state_file_get_fault (LvdsStateFile *self);

/* Where the file is lost or damaged, the panel went off just now. */
LvdsPowerState lvds_state_file_read (LvdsStateFile *self, gint64 now_ns);
gboolean lvds_state_file_write (LvdsStateFile *self,
    const LvdsPowerState *state, gint64 now_ns, GError **error);

G_END_DECLS
