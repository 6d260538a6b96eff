/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that choose an output, and those of the simulated one. */
#include "gst/lvds/gstlvdsprops.h"

static GType
sim_wiring_get_type (void)
{
  static const GFlagsValue values[] = {
    { LVDS_SIM_WIRING_AUTO, "Wired as the link properties say", "auto" },
    { LVDS_SIM_WIRING_STRAIGHT, "No crossing and no mirror", "straight" },
    { LVDS_SIM_WIRING_VESA, "The panel is strapped to VESA", "vesa" },
    { LVDS_SIM_WIRING_JEIDA, "The panel is strapped to JEIDA", "jeida" },
    { LVDS_SIM_WIRING_SWAPPED_PORTS, "Odd and even ports are crossed",
        "swapped-ports" },
    { LVDS_SIM_WIRING_SWAPPED_HALVES, "Left and right connectors are crossed",
        "swapped-halves" },
    { LVDS_SIM_WIRING_MIRROR, "The serializer sends bit 0 first", "mirror" },
    { LVDS_SIM_WIRING_LOST_LOW_BITS, "Only six bits of each colour arrive",
        "lost-low-bits" },
    { LVDS_SIM_WIRING_CROPPED_EDGES, "The picture starts too early",
        "cropped-edges" },
    { LVDS_SIM_WIRING_DEAD_LANE_0, "Lane 0 stays low", "dead-lane-0" },
    { LVDS_SIM_WIRING_DEAD_LANE_1, "Lane 1 stays low", "dead-lane-1" },
    { LVDS_SIM_WIRING_DEAD_LANE_2, "Lane 2 stays low", "dead-lane-2" },
    { LVDS_SIM_WIRING_DEAD_LANE_3, "Lane 3 stays low", "dead-lane-3" },
    { 0, NULL, NULL },
  };
  GType type = g_flags_register_static ("GstLvdsSimWiring", values);

  gst_type_mark_as_plugin_api (type, 0);
  return type;
}

void
gst_lvds_props_install_output (GObjectClass *klass)
{
  static const GEnumValue outputs[] = {
    { LVDS_OUTPUT_AUTO, "The first connected LVDS connector", "auto" },
    { LVDS_OUTPUT_DRM, "A display that a DRM driver owns", "drm" },
    { LVDS_OUTPUT_FPGA, "Lane words to a device, FIFO or file", "fpga" },
    { LVDS_OUTPUT_SIM, "A simulated panel", "sim" },
    { 0, NULL, NULL },
  };

  gst_lvds_props_install (klass, GST_LVDS_FIELD (kind),
      g_param_spec_enum ("output", "Output", "What frames are handed to",
          gst_lvds_props_enum ("GstLvdsOutput", outputs), LVDS_OUTPUT_AUTO,
          GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (output.device),
      g_param_spec_string ("device", "Device",
          "drm: the card. fpga: a device, FIFO or file. sim: a PNG of what the "
          "panel last showed",
          NULL, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (output.pack.dither),
      g_param_spec_boolean ("dither", "Dither",
          "Dither where the link has fewer bits than the source", TRUE,
          GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (output.pack.n_threads),
      g_param_spec_uint ("n-threads", "Threads",
          "Threads that convert each frame (0 = one for each processor)", 0, 64,
          1, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (match_refresh),
      g_param_spec_boolean ("match-refresh", "Match refresh",
          "Choose a legal refresh rate that is a whole multiple of the "
          "stream's frame rate",
          FALSE, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (sim.sim_wiring),
      g_param_spec_flags ("sim-wiring", "Simulated wiring",
          "sim: faults in the simulated panel's wiring", sim_wiring_get_type (),
          LVDS_SIM_WIRING_AUTO, GST_LVDS_SETTING));
}
