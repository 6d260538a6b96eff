/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that is decided before a display is opened. */
#pragma once

#include "ext/control/lvdscontrolsettings.h"
#include "ext/drm/lvdsdrmoutput.h"
#include "ext/fpga/lvdsfpgaoutput.h"
#include "ext/sim/lvdssimoutput.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_OUTPUT_AUTO,
  LVDS_OUTPUT_DRM,
  LVDS_OUTPUT_FPGA,
  LVDS_OUTPUT_SIM,
} LvdsOutputKind;

/* Whoever is given these copies what it keeps. An empty string is NULL. */
typedef struct
{
  LvdsOutputKind kind;
  gboolean match_refresh;
  LvdsLinkSettings link;
  LvdsOutputSettings output;
  LvdsDrmSettings drm;
  LvdsFpgaSettings fpga;
  LvdsSimSettings sim;
  LvdsControlSettings control;
} LvdsDisplaySettings;

G_END_DECLS
