/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How the panel's supply, select pins and backlight are wired. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

/* The element properties of the same names. */
typedef struct
{
  gchar *backlight_device;
  gchar *power_gpio;
  gchar *backlight_gpio;
  gchar *mapping_gpio;
  gchar *gamma_gpio;
  LvdsGamma gamma_table;
} LvdsControlSettings;

G_END_DECLS
