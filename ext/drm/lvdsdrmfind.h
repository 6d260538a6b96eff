/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses a card and a connector. */
#pragma once

#include "ext/drm/lvdsdrmcard.h"

G_BEGIN_DECLS

typedef struct
{
  const gchar *device; /* or NULL */
  const gchar *connector; /* or NULL */
  gint fd; /* or -1 */
  gboolean lvds_only; /* unless one of the above is given */
  gint plane_id; /* or -1 */
} LvdsDrmWanted;

/* Returns a card of which this process is master, and one of its connectors.
 * The error lists every card and connector, and why each was passed over. */
LvdsDrmCard *lvds_drm_find (
    const LvdsDrmWanted *wanted, drmModeConnector **connector, GError **error);

/* As the kernel has it: "LVDS-1". */
gchar *lvds_drm_connector_name (const drmModeConnector *connector);

G_END_DECLS
