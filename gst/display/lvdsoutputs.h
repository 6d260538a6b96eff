/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of outputs, and the settings that choose and configure one. */
#pragma once

#include "ext/control/lvdscontrol.h"
#include "ext/drm/lvdsdrmoutput.h"
#include "ext/fpga/lvdsfpgaoutput.h"
#include "ext/sim/lvdssimoutput.h"

G_BEGIN_DECLS

/* Whoever is given these copies what it keeps. An empty string is NULL. */
typedef struct
{
  gint kind; /* a row of lvds_output_kinds */
  gboolean match_refresh;
  LvdsLinkSettings link;
  LvdsOutputSettings output;
  LvdsDrmSettings drm;
  LvdsFpgaSettings fpga;
  LvdsSimSettings sim;
  LvdsControlSettings control;
} LvdsDisplaySettings;

typedef struct
{
  const gchar *name; /* of the output property's value, and the Meson option */
  const gchar *description;
  /* NULL in a build without it. */
  LvdsOutput *(*open) (const LvdsDisplaySettings *settings,
      const LvdsReporter *reporter, GError **error);
  gboolean write_only; /* as in LvdsOutput */
  /* Whether auto means this kind for a device; or NULL. */
  gboolean (*claims) (const gchar *device);
} LvdsOutputKind;

#define LVDS_OUTPUT_AUTO 0
#define LVDS_OUTPUT_DRM 1

/* Ends with a row that has no name. */
extern const LvdsOutputKind lvds_output_kinds[];

/* The row that settings choose, which is never auto. */
const LvdsOutputKind *lvds_output_kind_choose (
    const LvdsDisplaySettings *settings);

/* The device or the list of devices that settings name, or NULL. */
static inline const gchar *
lvds_output_devices (const LvdsDisplaySettings *settings)
{
  return settings->output.device ?: settings->fpga.port_devices;
}

LvdsOutput *lvds_output_open (const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter, GError **error);

G_END_DECLS
