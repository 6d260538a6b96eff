/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of output=fpga. */
#include "gst/lvds/gstlvdsprops.h"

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

void
gst_lvds_props_install_fpga (GObjectClass *klass)
{
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.repeat),
      g_param_spec_enum ("repeat", "Repeat",
          "fpga: keep sending the last frame, for a transmitter with no frame "
          "store",
          repeat_type (), LVDS_REPEAT_AUTO, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.pace),
      g_param_spec_boolean ("pace", "Pace",
          "fpga: while repeating, keep to the refresh rate (false = as fast as "
          "the device takes frames)",
          TRUE, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.dma_driver),
      g_param_spec_enum ("dma-driver", "DMA driver",
          "fpga: the driver behind a character device", dma_driver_type (),
          LVDS_DMA_DRIVER_AUTO, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.block_size),
      g_param_spec_uint ("block-size", "Block size",
          "fpga: bytes in each write, a multiple of 16 (0 = what suits the "
          "device)",
          0, MAX_BLOCK_SIZE, 0, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.card_addresses),
      g_param_spec_string ("card-addresses", "Card addresses",
          "fpga: frame stores to write in turn, such as 0x0,0x1000000", NULL,
          GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.port_devices),
      g_param_spec_string ("port-devices", "Port devices",
          "fpga: with layout=planar and in place of device, a path for each "
          "port, with commas between them",
          NULL, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.device_timeout),
      g_param_spec_uint ("device-timeout", "Device timeout",
          "fpga: milliseconds for which a device may take no data, or a FIFO "
          "have no reader (0 = for ever)",
          0, G_MAXUINT, DEFAULT_TIMEOUT_MS, GST_LVDS_SETTING));
  gst_lvds_props_install (klass, GST_LVDS_FIELD (fpga.writer_priority),
      g_param_spec_uint ("writer-priority", "Writer priority",
          "fpga: a real-time priority for the writing thread (0 = none)", 0, 99,
          0, GST_LVDS_SETTING));
}
