/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties that are settings, and the code that stores them in fields. */
#include "gst/lvds/gstlvdsprops.h"

#include <string.h>

#include "gst/display/lvdsoutputs.h"

#define FIELD(field) G_STRUCT_OFFSET (LvdsDisplaySettings, field)

static GQuark
offset_quark (void)
{
  return g_quark_from_static_string ("gst-lvds-setting-offset");
}

/* For a property that is stored offset bytes into the settings. */
static void
install (GObjectClass *klass, gsize offset, GParamSpec *pspec)
{
  /* Plus one, as NULL means that the property is no setting. */
  g_param_spec_set_qdata (
      pspec, offset_quark (), GSIZE_TO_POINTER (offset + 1));
  g_object_class_install_property (klass, GST_LVDS_PROP_SETTING, pspec);
}

/* NULL for a property that is no setting. */
static gpointer
find_field (gconstpointer settings, GParamSpec *pspec)
{
  gsize offset =
      GPOINTER_TO_SIZE (g_param_spec_get_qdata (pspec, offset_quark ()));

  return offset ? (guint8 *) settings + offset - 1 : NULL;
}

void
gst_lvds_settings_set (
    gpointer settings, GParamSpec *pspec, const GValue *value)
{
  gpointer field = find_field (settings, pspec);
  const gchar *text;

  g_assert (field != NULL);
  switch (G_TYPE_FUNDAMENTAL (pspec->value_type)) {
    case G_TYPE_STRING:
      text = g_value_get_string (value);
      g_free (*(gchar **) field);
      *(gchar **) field = text && *text ? g_strdup (text) : NULL;
      break;
    case G_TYPE_BOOLEAN:
      *(gboolean *) field = g_value_get_boolean (value);
      break;
    case G_TYPE_INT:
      *(gint *) field = g_value_get_int (value);
      break;
    case G_TYPE_UINT:
      *(guint *) field = g_value_get_uint (value);
      break;
    case G_TYPE_DOUBLE:
      *(gdouble *) field = g_value_get_double (value);
      break;
    case G_TYPE_ENUM:
      *(gint *) field = g_value_get_enum (value);
      break;
    case G_TYPE_FLAGS:
      *(guint *) field = g_value_get_flags (value);
      break;
    case G_TYPE_BOXED:
      gst_clear_structure ((GstStructure **) field);
      *(GstStructure **) field = g_value_dup_boxed (value);
      break;
    default:
      g_assert_not_reached ();
  }
}

void
gst_lvds_settings_get (gconstpointer settings, GParamSpec *pspec, GValue *value)
{
  gconstpointer field = find_field (settings, pspec);

  g_assert (field != NULL);
  switch (G_TYPE_FUNDAMENTAL (pspec->value_type)) {
    case G_TYPE_STRING:
      g_value_set_string (value, *(gchar *const *) field);
      break;
    case G_TYPE_BOOLEAN:
      g_value_set_boolean (value, *(const gboolean *) field);
      break;
    case G_TYPE_INT:
      g_value_set_int (value, *(const gint *) field);
      break;
    case G_TYPE_UINT:
      g_value_set_uint (value, *(const guint *) field);
      break;
    case G_TYPE_DOUBLE:
      g_value_set_double (value, *(const gdouble *) field);
      break;
    case G_TYPE_ENUM:
      g_value_set_enum (value, *(const gint *) field);
      break;
    case G_TYPE_FLAGS:
      g_value_set_flags (value, *(const guint *) field);
      break;
    case G_TYPE_BOXED:
      gst_value_set_structure (value, *(GstStructure *const *) field);
      break;
    default:
      g_assert_not_reached ();
  }
}

/* Ends with NULL. */
static GParamSpec **
list_properties (gpointer object)
{
  return g_object_class_list_properties (G_OBJECT_GET_CLASS (object), NULL);
}

void
gst_lvds_settings_copy (
    gpointer object, gpointer settings, gconstpointer from, gsize size)
{
  g_autofree GParamSpec **pspecs = list_properties (object);

  memcpy (settings, from, size);
  for (GParamSpec **pspec = pspecs; *pspec; pspec++) {
    gpointer *field = find_field (settings, *pspec);

    if (field && G_IS_PARAM_SPEC_STRING (*pspec))
      *field = g_strdup (*field);
    else if (field && G_IS_PARAM_SPEC_BOXED (*pspec) && *field)
      *field = gst_structure_copy (*field);
  }
}

void
gst_lvds_settings_clear (gpointer object, gpointer settings)
{
  g_autofree GParamSpec **pspecs = list_properties (object);

  for (GParamSpec **pspec = pspecs; *pspec; pspec++) {
    gpointer *field = find_field (settings, *pspec);

    if (field && G_IS_PARAM_SPEC_STRING (*pspec))
      g_clear_pointer (field, g_free);
    else if (field && G_IS_PARAM_SPEC_BOXED (*pspec))
      gst_clear_structure ((GstStructure **) field);
  }
}

gchar *
gst_lvds_settings_to_string (gpointer object, gconstpointer settings)
{
  g_autofree GParamSpec **pspecs = list_properties (object);
  GString *text = g_string_new (NULL);

  for (GParamSpec **pspec = pspecs; *pspec; pspec++) {
    g_auto (GValue) value = G_VALUE_INIT;
    g_autofree gchar *contents = NULL;

    if (!find_field (settings, *pspec))
      continue;
    g_value_init (&value, (*pspec)->value_type);
    gst_lvds_settings_get (settings, *pspec, &value);
    if (!G_VALUE_HOLDS_BOXED (&value) || g_value_get_boxed (&value))
      contents = gst_value_serialize (&value);
    g_string_append_printf (
        text, "%s=%s ", (*pspec)->name, GST_STR_NULL (contents));
  }
  return g_string_free (text, FALSE);
}

/* Only class_init functions call this, and GObject runs one at a time. */
GType
gst_lvds_props_enum (const gchar *name, const GEnumValue *values)
{
  GType type = g_type_from_name (name);

  if (!type) {
    type = g_enum_register_static (name, values);
    gst_type_mark_as_plugin_api (type, 0);
  }
  return type;
}

#define LINK_FIELD(field) (offset + G_STRUCT_OFFSET (LvdsLinkSettings, field))

static GType
mapping_type (void)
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

  install (klass, LINK_FIELD (panel),
      g_param_spec_string ("panel", "Panel",
          "The panel's model (see lvds-panel list), or the path of its entry",
          NULL, GST_LVDS_SETTING));
  install (klass, LINK_FIELD (ports),
      g_param_spec_uint ("ports", "Ports",
          "The number of LVDS ports, for an entry that gives none", 0,
          LVDS_MAX_PORTS, 0, GST_LVDS_SETTING));
  install (klass, LINK_FIELD (mapping),
      g_param_spec_enum ("mapping", "Mapping",
          "The bit mapping that the panel receives", mapping_type (),
          LVDS_MAPPING_AUTO, GST_LVDS_SETTING));
  install (klass, LINK_FIELD (port_order),
      g_param_spec_string ("port-order", "Port order",
          "For crossed cables, the panel's port on each of the transmitter's, "
          "such as 1,0",
          NULL, GST_LVDS_SETTING));
  install (klass, LINK_FIELD (data_mirror),
      g_param_spec_boolean ("data-mirror", "Data mirror",
          "The slots of each lane go out last to first", FALSE,
          GST_LVDS_SETTING));
  install (klass, LINK_FIELD (layout),
      g_param_spec_enum ("layout", "Layout",
          "The order of the ports' lane words",
          gst_lvds_props_enum ("GstLvdsLayout", layouts),
          LVDS_LAYOUT_INTERLEAVED, GST_LVDS_SETTING));
  install (klass, LINK_FIELD (blanking),
      g_param_spec_boolean ("blanking", "Blanking",
          "Lane words cover the whole raster, blanking included", FALSE,
          GST_LVDS_SETTING));
  install (klass, LINK_FIELD (refresh_rate),
      g_param_spec_double ("refresh-rate", "Refresh rate",
          "The panel's refresh rate in Hz (0 = its typical one)", 0,
          G_MAXDOUBLE, 0, GST_LVDS_SETTING));
}

static GType
sim_wiring_type (void)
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

static void
install_output (GObjectClass *klass, const GEnumValue *outputs)
{
  install (klass, FIELD (kind),
      g_param_spec_enum ("output", "Output", "What frames are handed to",
          gst_lvds_props_enum ("GstLvdsOutput", outputs), LVDS_OUTPUT_AUTO,
          GST_LVDS_SETTING));
  install (klass, FIELD (output.device),
      g_param_spec_string ("device", "Device",
          "drm: the card. fbdev: the frame buffer. fpga: a device, FIFO or "
          "file. sim: a PNG of what the panel last showed",
          NULL, GST_LVDS_SETTING));
  install (klass, FIELD (output.pack.dither),
      g_param_spec_boolean ("dither", "Dither",
          "Dither where the link has fewer bits than the source", TRUE,
          GST_LVDS_SETTING));
  install (klass, FIELD (output.pack.n_threads),
      g_param_spec_uint ("n-threads", "Threads",
          "Threads that convert each frame (0 = one for each processor)", 0, 64,
          1, GST_LVDS_SETTING));
  install (klass, FIELD (match_refresh),
      g_param_spec_boolean ("match-refresh", "Match refresh",
          "Choose a legal refresh rate that is a whole multiple of the "
          "stream's frame rate",
          FALSE, GST_LVDS_SETTING));
  install (klass, FIELD (sim.sim_wiring),
      g_param_spec_flags ("sim-wiring", "Simulated wiring",
          "sim: faults in the simulated panel's wiring", sim_wiring_type (),
          LVDS_SIM_WIRING_AUTO, GST_LVDS_SETTING));
}

static void
install_drm (GObjectClass *klass)
{
  static const GEnumValue payloads[] = {
    { LVDS_PAYLOAD_RGB, "Pixels, for an encoder that maps the bits", "rgb" },
    { LVDS_PAYLOAD_LANES, "Lane words, for a plain serializer", "lanes" },
    { 0, NULL, NULL },
  };

  install (klass, FIELD (drm.connector),
      g_param_spec_string ("connector", "Connector",
          "drm: the connector's name, such as LVDS-1", NULL, GST_LVDS_SETTING));
  install (klass, FIELD (drm.fd),
      g_param_spec_int ("fd", "File descriptor",
          "drm: a shared or leased descriptor of the card (-1 = open one)", -1,
          G_MAXINT, -1, GST_LVDS_SETTING));
  install (klass, FIELD (drm.transmitter_mapping),
      g_param_spec_enum ("transmitter-mapping", "Transmitter mapping",
          "drm, fbdev: the mapping that the encoder is fixed to (auto = the "
          "panel's)",
          mapping_type (), LVDS_MAPPING_AUTO, GST_LVDS_SETTING));
  install (klass, FIELD (drm.transmitter_segments),
      g_param_spec_uint ("transmitter-segments", "Transmitter segments",
          "drm, fbdev: the strips that the encoder itself splits a line into",
          1, LVDS_MAX_PORTS, 1, GST_LVDS_SETTING));
  install (klass, FIELD (drm.payload),
      g_param_spec_enum ("payload", "Payload",
          "drm, fbdev: what the pixels carry",
          gst_lvds_props_enum ("GstLvdsPayload", payloads), LVDS_PAYLOAD_RGB,
          GST_LVDS_SETTING));
  install (klass, FIELD (drm.plane_id),
      g_param_spec_int ("plane-id", "Plane ID",
          "drm: the plane for the video (-1 = any that takes it)", -1, G_MAXINT,
          -1, GST_LVDS_SETTING));
  install (klass, FIELD (drm.plane_properties),
      g_param_spec_boxed ("plane-properties", "Plane properties",
          "drm: more properties for the video's plane, such as s,alpha=32768",
          GST_TYPE_STRUCTURE, GST_LVDS_SETTING));
  install (klass, FIELD (drm.connector_properties),
      g_param_spec_boxed ("connector-properties", "Connector properties",
          "drm: more properties for the connector, such as s,max-bpc=8",
          GST_TYPE_STRUCTURE, GST_LVDS_SETTING));
}

#define MAX_BLOCK_SIZE (64 * 1024 * 1024)
#define DEFAULT_TIMEOUT_MS 5000

static GType
repeat_type (void)
{
  static const GEnumValue values[] = {
    { LVDS_REPEAT_AUTO, "For a character device", "auto" },
    { LVDS_REPEAT_ALWAYS, "At every refresh", "always" },
    { LVDS_REPEAT_NEVER, "Each buffer is written once", "never" },
    { 0, NULL, NULL },
  };

  return gst_lvds_props_enum ("GstLvdsRepeat", values);
}

static GType
dma_driver_type (void)
{
  static const GEnumValue values[] = {
    { LVDS_DMA_DRIVER_AUTO, "By the device's class in sysfs", "auto" },
    { LVDS_DMA_DRIVER_GENERIC, "Plain writes", "generic" },
    { LVDS_DMA_DRIVER_XDMA, "Xilinx XDMA", "xdma" },
    { LVDS_DMA_DRIVER_XILLYBUS, "Xillybus", "xillybus" },
    { LVDS_DMA_DRIVER_LITEPCIE, "LitePCIe", "litepcie" },
    { 0, NULL, NULL },
  };

  return gst_lvds_props_enum ("GstLvdsDmaDriver", values);
}

static void
install_fpga (GObjectClass *klass)
{
  install (klass, FIELD (fpga.repeat),
      g_param_spec_enum ("repeat", "Repeat",
          "fpga: keep sending the last frame, for a transmitter with no frame "
          "store",
          repeat_type (), LVDS_REPEAT_AUTO, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.pace),
      g_param_spec_boolean ("pace", "Pace",
          "fpga: while repeating, keep to the refresh rate (false = as fast as "
          "the device takes frames)",
          TRUE, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.dma_driver),
      g_param_spec_enum ("dma-driver", "DMA driver",
          "fpga: the driver behind a character device", dma_driver_type (),
          LVDS_DMA_DRIVER_AUTO, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.block_size),
      g_param_spec_uint ("block-size", "Block size",
          "fpga: bytes in each write, a multiple of 16 (0 = what suits the "
          "device)",
          0, MAX_BLOCK_SIZE, 0, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.card_addresses),
      g_param_spec_string ("card-addresses", "Card addresses",
          "fpga: frame stores to write in turn, such as 0x0,0x1000000", NULL,
          GST_LVDS_SETTING));
  install (klass, FIELD (fpga.flip_register),
      g_param_spec_string ("flip-register", "Flip register",
          "fpga: where to write the number of each frame store once it is "
          "complete, as DEVICE:OFFSET or DEVICE:OFFSET,STATUS-OFFSET",
          NULL, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.port_devices),
      g_param_spec_string ("port-devices", "Port devices",
          "fpga: with layout=planar and in place of device, a path for each "
          "port, with commas between them",
          NULL, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.device_timeout),
      g_param_spec_uint ("device-timeout", "Device timeout",
          "fpga: milliseconds for which a device may take no data, or a FIFO "
          "have no reader (0 = for ever)",
          0, G_MAXUINT, DEFAULT_TIMEOUT_MS, GST_LVDS_SETTING));
  install (klass, FIELD (fpga.writer_priority),
      g_param_spec_uint ("writer-priority", "Writer priority",
          "fpga: a real-time priority for the writing thread (0 = none)", 0, 99,
          0, GST_LVDS_SETTING));
}

#define GPIO_FORMAT ": CHIP:LINE[:active-low], or a line's name"

static void
install_string (GObjectClass *klass, gsize offset, const gchar *name,
    const gchar *nick, const gchar *blurb)
{
  install (klass, offset,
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

  install (klass, FIELD (control.backlight_device),
      g_param_spec_string ("backlight-device", "Backlight device",
          "What dims the backlight: auto (the DRM connector's own), none, "
          "sysfs:NAME, pwm:CHIP:CHANNEL or ds1805:BUS",
          "auto", GST_LVDS_SETTING));
  install (klass, FIELD (control.backlight_floor),
      g_param_spec_double ("backlight-floor", "Backlight floor",
          "The share of full drive at level 0, for lamps that go out when dim "
          "(-1 = the entry's min-duty)",
          -1, 1, -1, GST_LVDS_SETTING));
  install (klass, FIELD (control.backlight_polarity),
      g_param_spec_enum ("backlight-polarity", "Backlight polarity",
          "Which end of backlight-device's range is the brightest",
          gst_lvds_props_enum ("GstLvdsBacklightPolarity", polarities),
          LVDS_POLARITY_AUTO, GST_LVDS_SETTING));
  install (klass, FIELD (control.backlight_frequency),
      g_param_spec_double ("backlight-frequency", "Backlight frequency",
          "Of a pwm: backlight, in Hz (0 = the entry's pwm-hz)", 0, 1e7, 0,
          GST_LVDS_SETTING));
}

static void
install_control (GObjectClass *klass)
{
  static const GEnumValue gammas[] = {
    { LVDS_GAMMA_DEFAULT, "The panel's default", "default" },
    { LVDS_GAMMA_DICOM, "The DICOM greyscale curve", "dicom" },
    { LVDS_GAMMA_2_2, "Gamma 2.2", "2.2" },
    { 0, NULL, NULL },
  };

  install_backlight (klass);
  install_string (klass, FIELD (control.power_gpio), "power-gpio", "Power GPIO",
      "The line that switches the panel's supply" GPIO_FORMAT);
  install (klass, FIELD (control.power_guard),
      g_param_spec_boolean ("power-guard", "Power guard",
          "Have a helper process power the panel down in order if this one "
          "dies",
          TRUE, GST_LVDS_SETTING));
  install_string (klass, FIELD (control.signal_gpio), "signal-gpio",
      "Signal GPIO",
      "The line that enables the transmitter's outputs" GPIO_FORMAT);
  install_string (klass, FIELD (control.backlight_gpio), "backlight-gpio",
      "Backlight GPIO", "The line that enables the backlight" GPIO_FORMAT);
  install_string (klass, FIELD (control.mapping_gpio), "mapping-gpio",
      "Mapping GPIO", "The line to the panel's mapping select pin" GPIO_FORMAT);
  install_string (klass, FIELD (control.gamma_gpio), "gamma-gpio", "Gamma GPIO",
      "The line to the panel's gamma select pin" GPIO_FORMAT);
  install (klass, FIELD (control.gamma_table),
      g_param_spec_enum ("gamma-table", "Gamma table",
          "The curve that gamma-gpio selects in the panel",
          gst_lvds_props_enum ("GstLvdsGammaTable", gammas), LVDS_GAMMA_DEFAULT,
          GST_LVDS_SETTING));
}

void
gst_lvds_props_install_display (GObjectClass *klass, const GEnumValue *outputs)
{
  gst_lvds_props_install_link (klass, FIELD (link));
  install_output (klass, outputs);
  install_drm (klass);
  install_fpga (klass);
  install_control (klass);
}
