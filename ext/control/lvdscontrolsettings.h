/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How the panel's supply, select pins and backlight are wired. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_POLARITY_AUTO,
  LVDS_POLARITY_NORMAL,
  LVDS_POLARITY_INVERTED,
} LvdsPolarity;

/* The element properties of the same names. */
typedef struct
{
  gchar *backlight_device; /* NULL is auto */
  gdouble backlight_floor; /* negative: the entry's */
  LvdsPolarity backlight_polarity;
  gdouble backlight_frequency; /* Hz; 0: the entry's */
  gchar *power_gpio;
  gchar *signal_gpio;
  gchar *backlight_gpio;
  gchar *mapping_gpio;
  gchar *gamma_gpio;
  LvdsGamma gamma_table;
} LvdsControlSettings;

G_END_DECLS
