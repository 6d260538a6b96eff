/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes the kernel's permission check for a user who is not the caller. */
#include "ext/control/lvdsaccess.h"

#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#define MAX_ACL_ENTRIES 64

/* permission is ACL_WRITE or ACL_EXECUTE, which are also a mode's bits. logind
 * gives the seat's user its devices through a list. */
static gboolean
permits (const gchar *path, uid_t uid, gid_t gid, guint permission)
{
  struct
  {
    struct posix_acl_xattr_header header;
    struct posix_acl_xattr_entry entries[MAX_ACL_ENTRIES];
  } acl;
  gssize size = getxattr (path, "system.posix_acl_access", &acl, sizeof acl);
  guint n = size > 0 ? (size - sizeof acl.header) / sizeof acl.entries[0] : 0;
  gboolean in_group = FALSE;
  guint groups = 0, mask;
  struct stat st;

  if (stat (path, &st) != 0)
    return FALSE;
  if (st.st_uid == uid)
    return (st.st_mode >> 6 & permission) != 0;

  mask = st.st_mode >> 3 & permission;
  if (n == 0 && st.st_gid == gid)
    return mask != 0;
  for (guint i = 0; i < n; i++) {
    guint tag = GUINT16_FROM_LE (acl.entries[i].e_tag);
    guint granted = GUINT16_FROM_LE (acl.entries[i].e_perm) & mask;
    guint32 id = GUINT32_FROM_LE (acl.entries[i].e_id);

    if (tag == ACL_USER && id == uid)
      return granted != 0;
    if ((tag == ACL_GROUP && id == gid) ||
        (tag == ACL_GROUP_OBJ && st.st_gid == gid)) {
      in_group = TRUE;
      groups |= granted;
    }
  }
  return (in_group ? groups : st.st_mode & permission) != 0;
}

gboolean
lvds_user_may_write (const gchar *path, uid_t uid, gid_t gid)
{
  g_autofree gchar *real = realpath (path, NULL);

  if (!real || !permits (real, uid, gid, ACL_WRITE))
    return FALSE;
  for (gchar *slash; (slash = strrchr (real, '/')) != real;) {
    *slash = '\0';
    if (!permits (real, uid, gid, ACL_EXECUTE))
      return FALSE;
  }
  return TRUE;
}
