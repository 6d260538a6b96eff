/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The plugin's entry point. */
#include "config.h"

#include "gst/lvds/gstlvdsdec.h"
#include "gst/lvds/gstlvdsdeviceprovider.h"
#include "gst/lvds/gstlvdssink.h"
#include "gst/lvds/gstlvdstestsrc.h"

static gboolean
plugin_init (GstPlugin *plugin)
{
  return GST_ELEMENT_REGISTER (lvdssink, plugin) &&
      GST_ELEMENT_REGISTER (lvdsdec, plugin) &&
      (!HAVE_DRM ||
          GST_DEVICE_PROVIDER_REGISTER (lvdsdeviceprovider, plugin)) &&
      GST_ELEMENT_REGISTER (lvdstestsrc, plugin);
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, lvds, "LVDS panels",
    plugin_init, PACKAGE_VERSION, "LGPL", PACKAGE, "Unknown package origin")
