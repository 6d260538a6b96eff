/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's mode in the formats of other programs. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

/* Fails, saying why, when the format cannot express the panel. */
typedef GBytes *(*LvdsExportFunc) (
    const LvdsPanel *panel, const LvdsLink *link, GError **error);

typedef struct
{
  const gchar *name;
  LvdsExportFunc write;
  gboolean binary;
} LvdsExportFormat;

/* The last has no name. */
extern const LvdsExportFormat lvds_export_formats[];

G_END_DECLS
