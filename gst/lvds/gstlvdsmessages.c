/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns errors and facts from below the elements into messages. */
#include "gst/lvds/gstlvdsmessages.h"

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
gst_lvds_post_error (GstElement *element, const GError *error)
{
  post (element, GST_MESSAGE_ERROR, error);
}

void
gst_lvds_post_warning (GstElement *element, const GError *error)
{
  post (element, GST_MESSAGE_WARNING, error);
}

void
gst_lvds_set_no_panel_error (GError **error)
{
  g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_NOT_FOUND,
      "No panel is named. Set panel to a model from \"lvds-panel list\" or to "
      "the path of an entry.");
}

GstStructure *
gst_lvds_describe_link (
    const LvdsPanel *panel, const LvdsLink *link, LvdsOutput *output)
{
  const LvdsMode *mode = &link->mode;

  /* clang-format off */
  return gst_structure_new ("lvds-link",
      "panel", G_TYPE_STRING, panel->model,
      "output", G_TYPE_STRING, output->klass->name,
      "width", G_TYPE_UINT, mode->width,
      "height", G_TYPE_UINT, mode->height,
      "ports", G_TYPE_UINT, mode->ports,
      "mapping", G_TYPE_STRING, lvds_mapping_name (link->mapping),
      "mapped-by", G_TYPE_STRING, output->takes_rgb ? "encoder" : "sink",
      "refresh-hz", G_TYPE_DOUBLE, lvds_mode_refresh_hz (mode),
      "clock-hz", G_TYPE_UINT64, mode->clock_hz,
      "h-total", G_TYPE_UINT, mode->h_total,
      "v-total", G_TYPE_UINT, mode->v_total,
      "kernel", G_TYPE_STRING, lvds_output_get_counters (output).kernel,
      NULL);
  /* clang-format on */
}
