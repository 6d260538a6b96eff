/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether another user could open a device. */
#pragma once

#include <glib.h>
#include <sys/types.h>

G_BEGIN_DECLS

#define LVDS_NO_GROUP ((gid_t) -1)

/* By the modes and access control lists of path and of the folders above it.
 * gid is one group that the user is known to be in. */
gboolean lvds_user_may_write (const gchar *path, uid_t uid, gid_t gid);

G_END_DECLS
