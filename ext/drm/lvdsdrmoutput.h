/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=drm: an encoder that a kernel driver owns, through atomic KMS. */
#pragma once

#include "ext/lvdsoutput.h"
#include "ext/lvdsscanout.h"

G_BEGIN_DECLS

/* The element properties of the same names. */
typedef struct
{
  gchar *connector;
  gint fd; /* -1 for none; stays the application's */
  LvdsMapping transmitter_mapping;
  guint transmitter_segments;
  LvdsPayload payload;
  gint plane_id; /* -1 for any */
  GstStructure *connector_properties; /* both may be NULL */
  GstStructure *plane_properties;
} LvdsDrmSettings;

/* With lvds_only, which is output=auto, only an LVDS connector will do unless
 * the settings name another. */
LvdsOutput *lvds_drm_output_new (const LvdsOutputSettings *settings,
    const LvdsDrmSettings *drm, gboolean lvds_only,
    const LvdsReporter *reporter, GError **error);

G_END_DECLS
