/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:provider-lvdsdeviceprovider
 * @title: lvdsdeviceprovider
 *
 * Lists the LVDS connectors that have a panel. Each device makes an lvdssink.
 *
 * ## Example command
 * |[
 * gst-device-monitor-1.0 Video/Sink
 * ]|
 */
#include "gst/lvds/gstlvdsdeviceprovider.h"

#include <glob.h>

#include "ext/lvdssysfs.h"
#include "gst/pack/lvdspicture.h"

/* Only sysfs is read: opening a card can make us its master for a moment, and
 * so keep a compositor from starting. */
#define CONNECTORS "/sys/class/drm/card*-LVDS-*"

struct _GstLvdsDevice
{
  GstDevice parent;

  gchar *card; /* a path */
  gchar *connector;
};

struct _GstLvdsDeviceProvider
{
  GstDeviceProvider parent;
};

G_DEFINE_TYPE (GstLvdsDevice, gst_lvds_device, GST_TYPE_DEVICE)
G_DEFINE_TYPE (
    GstLvdsDeviceProvider, gst_lvds_device_provider, GST_TYPE_DEVICE_PROVIDER)

/* The lowest rank that monitors use. */
GST_DEVICE_PROVIDER_REGISTER_DEFINE (lvdsdeviceprovider, "lvdsdeviceprovider",
    GST_RANK_MARGINAL, GST_TYPE_LVDS_DEVICE_PROVIDER)

static GstElement *
gst_lvds_device_create_element (GstDevice *device, const gchar *name)
{
  GstLvdsDevice *self = GST_LVDS_DEVICE (device);
  GstElement *sink = gst_element_factory_make ("lvdssink", name);

  if (sink)
    g_object_set (
        sink, "device", self->card, "connector", self->connector, NULL);
  return sink;
}

static void
gst_lvds_device_finalize (GObject *object)
{
  GstLvdsDevice *self = GST_LVDS_DEVICE (object);

  g_free (self->card);
  g_free (self->connector);
  G_OBJECT_CLASS (gst_lvds_device_parent_class)->finalize (object);
}

static void
gst_lvds_device_init (GstLvdsDevice *self)
{
}

static void
gst_lvds_device_class_init (GstLvdsDeviceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = gst_lvds_device_finalize;
  GST_DEVICE_CLASS (klass)->create_element = gst_lvds_device_create_element;
}

/* The panel's size first, then any other. The kernel lists modes as "800x480",
 * the preferred one first, once somebody has probed the connector. */
static GstCaps *
read_caps (const gchar *folder)
{
  g_autofree gchar *modes = lvds_sysfs_read (folder, "modes");
  GstCaps *any_size =
      gst_caps_from_string (GST_VIDEO_CAPS_MAKE (LVDS_PICTURE_FORMATS));
  GstCaps *caps;
  gchar *rest;
  gint width = (gint) g_ascii_strtoll (modes ?: "", &rest, 10);

  if (*rest != 'x')
    return any_size;
  caps = gst_caps_copy (any_size);
  gst_caps_set_simple (caps, "width", G_TYPE_INT, width, "height", G_TYPE_INT,
      (gint) g_ascii_strtoll (rest + 1, NULL, 10), NULL);
  gst_caps_append (caps, any_size);
  return caps;
}

/* folder ends in a name such as "card0-LVDS-1". */
static GstDevice *
describe_connector (const gchar *folder)
{
  g_autofree gchar *name = g_path_get_basename (folder);
  g_auto (GStrv) parts = g_strsplit (name, "-", 2);
  g_autofree gchar *card = g_build_filename ("/dev/dri", parts[0], NULL);
  g_autofree gchar *title = g_strdup_printf ("%s on %s", parts[1], parts[0]);
  g_autoptr (GstCaps) caps = read_caps (folder);
  g_autoptr (GstStructure) properties = gst_structure_new ("lvds-device",
      "device.api", G_TYPE_STRING, "drm", "device.path", G_TYPE_STRING, card,
      "drm.connector", G_TYPE_STRING, parts[1], NULL);
  GstLvdsDevice *device =
      g_object_new (GST_TYPE_LVDS_DEVICE, "display-name", title, "device-class",
          "Video/Sink", "caps", caps, "properties", properties, NULL);

  device->card = g_steal_pointer (&card);
  device->connector = g_strdup (parts[1]);
  return GST_DEVICE (device);
}

/* Panels are not plugged in while running, so there is nothing to monitor. */
static GList *
gst_lvds_device_provider_probe (GstDeviceProvider *provider)
{
  glob_t folders = { 0 };
  GList *devices = NULL;

  glob (CONNECTORS, 0, NULL, &folders);
  for (gsize i = 0; i < folders.gl_pathc; i++) {
    if (!lvds_sysfs_equals (folders.gl_pathv[i], "status", "disconnected"))
      devices =
          g_list_append (devices, describe_connector (folders.gl_pathv[i]));
  }
  globfree (&folders);
  return devices;
}

static void
gst_lvds_device_provider_init (GstLvdsDeviceProvider *self)
{
}

static void
gst_lvds_device_provider_class_init (GstLvdsDeviceProviderClass *klass)
{
  GstDeviceProviderClass *provider_class = GST_DEVICE_PROVIDER_CLASS (klass);

  provider_class->probe = gst_lvds_device_provider_probe;
  gst_device_provider_class_set_static_metadata (provider_class,
      "LVDS device provider", "Sink/Video", "Lists LVDS connectors",
      "The lvdssink developers");
}
