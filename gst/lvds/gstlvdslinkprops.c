/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that both ends of a link share. */
#include "gst/lvds/gstlvdsprops.h"

#define LINK_FIELD(field) (offset + G_STRUCT_OFFSET (LvdsLinkSettings, field))

GType
gst_lvds_mapping_get_type (void)
{
  static const GEnumValue values[] = {
    { LVDS_MAPPING_AUTO, "From the panel entry", "auto" },
    { LVDS_MAPPING_VESA_24, "24 bits, VESA (SPWG)", "vesa-24" },
    { LVDS_MAPPING_JEIDA_24, "24 bits, JEIDA", "jeida-24" },
    { LVDS_MAPPING_JEIDA_18, "18 bits on three lanes", "jeida-18" },
    { 0, NULL, NULL },
  };

  return gst_lvds_props_enum ("GstLvdsMapping", values);
}

void
gst_lvds_props_install_link (GObjectClass *klass, gsize offset)
{
  static const GEnumValue layouts[] = {
    { LVDS_LAYOUT_INTERLEAVED, "Clock by clock, port 0 first", "interleaved" },
    { LVDS_LAYOUT_PLANAR, "Each port's whole frame in turn", "planar" },
    { 0, NULL, NULL },
  };

  gst_lvds_props_install (klass, LINK_FIELD (panel),
      g_param_spec_string ("panel", "Panel",
          "The panel's model (see lvds-panel list), or the path of its entry",
          NULL, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (ports),
      g_param_spec_uint ("ports", "Ports",
          "The number of LVDS ports, for an entry that gives none", 0,
          LVDS_MAX_PORTS, 0, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (mapping),
      g_param_spec_enum ("mapping", "Mapping",
          "The bit mapping that the panel receives",
          gst_lvds_mapping_get_type (), LVDS_MAPPING_AUTO, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (port_order),
      g_param_spec_string ("port-order", "Port order",
          "For crossed cables, the panel's port on each of the transmitter's, "
          "such as 1,0",
          NULL, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (data_mirror),
      g_param_spec_boolean ("data-mirror", "Data mirror",
          "The slots of each lane go out last to first", FALSE,
          GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (layout),
      g_param_spec_enum ("layout", "Layout",
          "The order of the ports' lane words",
          gst_lvds_props_enum ("GstLvdsLayout", layouts),
          LVDS_LAYOUT_INTERLEAVED, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (blanking),
      g_param_spec_boolean ("blanking", "Blanking",
          "Lane words cover the whole raster, blanking included", FALSE,
          GST_LVDS_SETTING));
  gst_lvds_props_install (klass, LINK_FIELD (refresh_rate),
      g_param_spec_double ("refresh-rate", "Refresh rate",
          "The panel's refresh rate in Hz (0 = its typical one)", 0,
          G_MAXDOUBLE, 0, GST_LVDS_SETTING));
}
