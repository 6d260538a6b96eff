/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens the GPIO lines and the dimmer that the element's properties name. */
#pragma once

#include "ext/lvdsreporter.h"
#include "gst/panel/lvdspanel.h"
#include "gst/power/lvdscontrols.h"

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
  gboolean power_guard;
} LvdsControlSettings;

void lvds_control_settings_copy (
    LvdsControlSettings *to, const LvdsControlSettings *from);
void lvds_control_settings_clear (LvdsControlSettings *settings);

/* The first property that settings give a value which other lacks; or NULL. */
const gchar *lvds_control_settings_conflict (
    const LvdsControlSettings *settings, const LvdsControlSettings *other);

/* Fills in controls, on failure with all that could be opened. Nothing is
 * switched. connector is the DRM connector's folder in sysfs, or NULL. */
gboolean lvds_control_open (LvdsControls *controls,
    const LvdsControlSettings *settings, const LvdsPanel *panel,
    LvdsMapping mapping, const gchar *connector, const LvdsReporter *reporter,
    GError **error);

G_END_DECLS
