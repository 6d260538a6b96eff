/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a GError into a message. */
#include "gst/display/lvdsmessages.h"

#include <gio/gio.h>

#include "gst/panel/lvdspanel.h"

static GstResourceError
resource_code (const GError *error)
{
  if (error->domain == LVDS_PANEL_ERROR) {
    return error->code == LVDS_PANEL_ERROR_NOT_FOUND
        ? GST_RESOURCE_ERROR_NOT_FOUND
        : GST_RESOURCE_ERROR_SETTINGS;
  }
  if (error->domain != G_IO_ERROR)
    return GST_RESOURCE_ERROR_FAILED;

  switch (error->code) {
    case G_IO_ERROR_NOT_FOUND:
      return GST_RESOURCE_ERROR_NOT_FOUND;
    case G_IO_ERROR_PERMISSION_DENIED:
    case G_IO_ERROR_READ_ONLY:
    case G_IO_ERROR_IS_DIRECTORY:
      return GST_RESOURCE_ERROR_OPEN_WRITE;
    case G_IO_ERROR_BUSY:
      return GST_RESOURCE_ERROR_BUSY;
    case G_IO_ERROR_NO_SPACE:
      return GST_RESOURCE_ERROR_NO_SPACE_LEFT;
    case G_IO_ERROR_INVALID_ARGUMENT:
    case G_IO_ERROR_NOT_SUPPORTED:
      return GST_RESOURCE_ERROR_SETTINGS;
    default:
      return GST_RESOURCE_ERROR_WRITE;
  }
}

static void
post (GstElement *element, GstMessageType type, const GError *error)
{
  gboolean native = error->domain == GST_STREAM_ERROR ||
      error->domain == GST_RESOURCE_ERROR || error->domain == GST_CORE_ERROR;

  GST_WARNING_OBJECT (
      element, "%s: %s", gst_message_type_get_name (type), error->message);
  gst_element_message_full (element, type,
      native ? error->domain : GST_RESOURCE_ERROR,
      native ? error->code : (gint) resource_code (error),
      g_utf8_make_valid (error->message, -1), NULL, __FILE__, GST_FUNCTION,
      __LINE__);
}

void
lvds_post_error (GstElement *element, const GError *error)
{
  post (element, GST_MESSAGE_ERROR, error);
}

void
lvds_post_warning (GstElement *element, const GError *error)
{
  post (element, GST_MESSAGE_WARNING, error);
}
