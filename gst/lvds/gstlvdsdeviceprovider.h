/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lists LVDS connectors for GstDeviceMonitor. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

#define GST_TYPE_LVDS_DEVICE_PROVIDER (gst_lvds_device_provider_get_type ())
G_DECLARE_FINAL_TYPE (GstLvdsDeviceProvider, gst_lvds_device_provider, GST,
    LVDS_DEVICE_PROVIDER, GstDeviceProvider)

#define GST_TYPE_LVDS_DEVICE (gst_lvds_device_get_type ())
G_DECLARE_FINAL_TYPE (
    GstLvdsDevice, gst_lvds_device, GST, LVDS_DEVICE, GstDevice)

GST_DEVICE_PROVIDER_REGISTER_DECLARE (lvdsdeviceprovider);

G_END_DECLS
