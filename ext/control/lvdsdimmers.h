/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kinds of dimmer. Where inverted, the device's zero is the brightest. */
#pragma once

#include "gst/power/lvdscontrols.h"

G_BEGIN_DECLS

/* The kinds of LvdsRecipe, which holds the arguments of the functions below. */
enum
{
  LVDS_DIMMER_CLASS = 1,
  LVDS_DIMMER_PWM,
  LVDS_DIMMER_DS1805,
};

/* A device in /sys/class/backlight. */
LvdsDimmer *lvds_dimmer_open_class (
    const gchar *name, gboolean inverted, GError **error);

/* A channel in /sys/class/pwm. With NAN for frequency_hz it keeps the period
 * that it has, if any. */
LvdsDimmer *lvds_dimmer_open_pwm (guint chip, guint channel,
    gdouble frequency_hz, gboolean inverted, GError **error);

/* A DS1805 potentiometer on an i2c-dev bus; address 0 is the usual one. */
LvdsDimmer *lvds_dimmer_open_ds1805 (
    const gchar *bus, guint address, gboolean inverted, GError **error);

/* drive in steps from 0 to max. Only no drive at all gives no light. */
static inline guint64
lvds_dimmer_quantise (gdouble drive, guint64 max, gboolean inverted)
{
  guint64 steps = (guint64) (drive * (gdouble) max + 0.5);

  steps = CLAMP (steps, (guint64) (drive > 0), max);
  return inverted ? max - steps : steps;
}

G_END_DECLS
