/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of output=drm. */
#include "gst/lvds/gstlvdsprops.h"

void
gst_lvds_props_install_drm (GObjectClass *klass)
{
  static const GEnumValue payloads[] = {
    { LVDS_DRM_PAYLOAD_RGB, "Pixels, for an encoder that maps the bits",
        "rgb" },
    { LVDS_DRM_PAYLOAD_LANES, "Lane words, for a plain serializer", "lanes" },
    { 0, NULL, NULL },
  };

  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.connector),
      g_param_spec_string ("connector", "Connector",
          "drm: the connector's name, such as LVDS-1", NULL, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.fd),
      g_param_spec_int ("fd", "File descriptor",
          "drm: a shared or leased descriptor of the card (-1 = open one)", -1,
          G_MAXINT, -1, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.transmitter_mapping),
      g_param_spec_enum ("transmitter-mapping", "Transmitter mapping",
          "drm: the mapping that the encoder is fixed to (auto = the panel's)",
          gst_lvds_mapping_get_type (), LVDS_MAPPING_AUTO, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.payload),
      g_param_spec_enum ("payload", "Payload", "drm: what the plane carries",
          gst_lvds_props_enum ("GstLvdsPayload", payloads),
          LVDS_DRM_PAYLOAD_RGB, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.plane_id),
      g_param_spec_int ("plane-id", "Plane ID",
          "drm: the plane for the video (-1 = any that takes it)", -1, G_MAXINT,
          -1, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.plane_properties),
      g_param_spec_boxed ("plane-properties", "Plane properties",
          "drm: more properties for the video's plane, such as s,alpha=32768",
          GST_TYPE_STRUCTURE, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (drm.connector_properties),
      g_param_spec_boxed ("connector-properties", "Connector properties",
          "drm: more properties for the connector, such as s,max-bpc=8",
          GST_TYPE_STRUCTURE, GST_LVDS_SETTING));
}
