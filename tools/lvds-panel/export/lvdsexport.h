/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's mode in the formats of other programs. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

typedef struct
{
  guint dma_pause_us; /* that the FPGA core's FIFO has to cover */
} LvdsExportOptions;

#define LVDS_EXPORT_DEFAULTS ((LvdsExportOptions){ .dma_pause_us = 200 })

/* Fails, saying why, when the format cannot express the panel. */
typedef GBytes *(*LvdsExportFunc) (const LvdsPanel *panel, const LvdsLink *link,
    const LvdsExportOptions *options, GError **error);

typedef struct
{
  const gchar *name;
  LvdsExportFunc write;
  gboolean binary;
} LvdsExportFormat;

/* The last has no name. */
extern const LvdsExportFormat lvds_export_formats[];

G_END_DECLS
