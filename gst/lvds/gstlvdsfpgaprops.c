/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of output=fpga. */
#include "gst/lvds/gstlvdsprops.h"

void
gst_lvds_props_install_fpga (GObjectClass *klass)
{
  static const GEnumValue repeats[] = {
    { LVDS_REPEAT_AUTO, "For a character device", "auto" },
    { LVDS_REPEAT_ALWAYS, "At every refresh", "always" },
    { LVDS_REPEAT_NEVER, "Each buffer is written once", "never" },
    { 0, NULL, NULL },
  };

  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.repeat),
      g_param_spec_enum ("repeat", "Repeat",
          "fpga: keep sending the last frame, for a transmitter with no frame "
          "store",
          gst_lvds_props_enum ("GstLvdsRepeat", repeats), LVDS_REPEAT_AUTO,
          GST_LVDS_SETTING));
}
