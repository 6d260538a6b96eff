/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that say how supply, select pins and backlight are wired. */
#include "gst/lvds/gstlvdsprops.h"

#define GPIO_FORMAT ": CHIP:LINE[:active-low], or a line's name"

static void
install_string (GObjectClass *klass, gsize offset, const gchar *name,
    const gchar *nick, const gchar *blurb)
{
  gst_lvds_props_install (klass, offset,
      g_param_spec_string (name, nick, blurb, NULL, GST_LVDS_SETTING));
}

static void
install_backlight (GObjectClass *klass)
{
  static const GEnumValue polarities[] = {
    { LVDS_POLARITY_AUTO, "As the panel's entry says", "auto" },
    { LVDS_POLARITY_NORMAL, "A higher duty or voltage is brighter", "normal" },
    { LVDS_POLARITY_INVERTED, "A lower duty or voltage is brighter",
        "inverted" },
    { 0, NULL, NULL },
  };

  gst_lvds_props_install (klass, GST_LVDS_FIELD (control.backlight_device),
      g_param_spec_string ("backlight-device", "Backlight device",
          "What dims the backlight: auto (the DRM connector's own), none, "
          "sysfs:NAME, pwm:CHIP:CHANNEL or ds1805:BUS",
          "auto", GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (control.backlight_floor),
      g_param_spec_double ("backlight-floor", "Backlight floor",
          "The share of full drive at level 0, for lamps that go out when dim "
          "(-1 = the entry's min-duty)",
          -1, 1, -1, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (control.backlight_polarity),
      g_param_spec_enum ("backlight-polarity", "Backlight polarity",
          "Which end of backlight-device's range is the brightest",
          gst_lvds_props_enum ("GstLvdsBacklightPolarity", polarities),
          LVDS_POLARITY_AUTO, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (control.backlight_frequency),
      g_param_spec_double ("backlight-frequency", "Backlight frequency",
          "Of a pwm: backlight, in Hz (0 = the entry's pwm-hz)", 0, 1e7, 0,
          GST_LVDS_SETTING));
}

void
gst_lvds_props_install_control (GObjectClass *klass)
{
  static const GEnumValue gammas[] = {
    { LVDS_GAMMA_DEFAULT, "The panel's default", "default" },
    { LVDS_GAMMA_DICOM, "The DICOM greyscale curve", "dicom" },
    { LVDS_GAMMA_2_2, "Gamma 2.2", "2.2" },
    { 0, NULL, NULL },
  };

  install_backlight (klass);
  install_string (klass, GST_LVDS_FIELD (control.power_gpio), "power-gpio",
      "Power GPIO", "The line that switches the panel's supply" GPIO_FORMAT);
  install_string (klass, GST_LVDS_FIELD (control.signal_gpio), "signal-gpio",
      "Signal GPIO",
      "The line that enables the transmitter's outputs" GPIO_FORMAT);
  install_string (klass, GST_LVDS_FIELD (control.backlight_gpio),
      "backlight-gpio", "Backlight GPIO",
      "The line that enables the backlight" GPIO_FORMAT);
  install_string (klass, GST_LVDS_FIELD (control.mapping_gpio), "mapping-gpio",
      "Mapping GPIO", "The line to the panel's mapping select pin" GPIO_FORMAT);
  install_string (klass, GST_LVDS_FIELD (control.gamma_gpio), "gamma-gpio",
      "Gamma GPIO", "The line to the panel's gamma select pin" GPIO_FORMAT);
  gst_lvds_props_install (klass, GST_LVDS_FIELD (control.gamma_table),
      g_param_spec_enum ("gamma-table", "Gamma table",
          "The curve that gamma-gpio selects in the panel",
          gst_lvds_props_enum ("GstLvdsGammaTable", gammas), LVDS_GAMMA_DEFAULT,
          GST_LVDS_SETTING));
}
