/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of lvdssink that take effect while it plays. */
#include "gst/lvds/gstlvdssink.h"

#include "gst/lvds/gstlvdsprops.h"

#define GST_CAT_DEFAULT gst_lvds_sink_debug

#define LIVE \
  (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS | \
      GST_PARAM_MUTABLE_PLAYING)

enum
{
  PROP_ON_STOP = GST_LVDS_PROP_SETTING + 1,
  PROP_FORCE_ASPECT_RATIO,
  PROP_ROTATE_METHOD,
  PROP_BACKLIGHT_LEVEL,
  PROP_BACKLIGHT_ENABLED,
  PROP_COUNTERS,
  PROP_RENDER_RECTANGLE, /* GstVideoOverlay's, and so the last */
};

LvdsPlacement
gst_lvds_sink_get_placement (GstLvdsSink *self)
{
  LvdsPlacement placement = { self->rotate_method, self->force_aspect_ratio,
    self->render_rectangle };

  if (placement.orientation == GST_VIDEO_ORIENTATION_AUTO)
    placement.orientation = self->tag_orientation;
  return placement;
}

void
gst_lvds_sink_apply_backlight (GstLvdsSink *self)
{
  if (self->display) {
    lvds_display_power_set_backlight (
        self->display->power, self->backlight_level, self->backlight_enabled);
  }
}

/* A playing stream's next frame shows the change; otherwise none may come. */
static void
placement_changed (GstLvdsSink *self)
{
  gboolean at_rest;

  GST_OBJECT_LOCK (self);
  at_rest = GST_STATE (self) == GST_STATE_PAUSED ||
      (GST_STATE (self) == GST_STATE_PLAYING &&
          GST_PAD_IS_EOS (GST_BASE_SINK_PAD (self)));
  GST_OBJECT_UNLOCK (self);

  if (at_rest)
    gst_lvds_sink_redraw (self);
}

static void
set_render_rectangle (
    GstVideoOverlay *overlay, gint x, gint y, gint width, gint height)
{
  GstLvdsSink *self = GST_LVDS_SINK (overlay);

  GST_OBJECT_LOCK (self);
  self->render_rectangle = (GstVideoRectangle){ x, y, width, height };
  GST_OBJECT_UNLOCK (self);
  placement_changed (self);
}

static void
expose (GstVideoOverlay *overlay)
{
  gst_lvds_sink_redraw (GST_LVDS_SINK (overlay));
}

void
gst_lvds_sink_overlay_init (gpointer iface, gpointer unused)
{
  GstVideoOverlayInterface *overlay = iface;

  overlay->expose = expose;
  overlay->set_render_rectangle = set_render_rectangle;
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstLvdsSink *self = GST_LVDS_SINK (object);

  if (gst_video_overlay_set_property (object, PROP_RENDER_RECTANGLE, id, value))
    return;

  GST_OBJECT_LOCK (self);
  switch (id) {
    case GST_LVDS_PROP_SETTING:
      gst_lvds_props_set (&self->settings, pspec, value);
      break;
    case PROP_ON_STOP:
      self->on_stop = g_value_get_enum (value);
      break;
    case PROP_FORCE_ASPECT_RATIO:
      self->force_aspect_ratio = g_value_get_boolean (value);
      break;
    case PROP_ROTATE_METHOD:
      if (g_value_get_enum (value) == GST_VIDEO_ORIENTATION_CUSTOM)
        GST_WARNING ("rotate-method=custom is not supported");
      else
        self->rotate_method = g_value_get_enum (value);
      break;
    case PROP_BACKLIGHT_LEVEL:
      self->backlight_level = g_value_get_double (value);
      gst_lvds_sink_apply_backlight (self);
      break;
    case PROP_BACKLIGHT_ENABLED:
      self->backlight_enabled = g_value_get_boolean (value);
      gst_lvds_sink_apply_backlight (self);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);

  if (id == PROP_FORCE_ASPECT_RATIO || id == PROP_ROTATE_METHOD)
    placement_changed (self);
}

guint64
gst_lvds_sink_get_late_frames (GstLvdsSink *self)
{
  g_autoptr (GstStructure) stats =
      gst_base_sink_get_stats (GST_BASE_SINK (self));
  guint64 dropped = 0;
  gint64 late;

  gst_structure_get_uint64 (stats, "dropped", &dropped);
  GST_OBJECT_LOCK (self);
  late = (gint64) dropped + self->dropped_offset;
  GST_OBJECT_UNLOCK (self);
  return MAX (late, 0);
}

static GstStructure *
get_counters (GstLvdsSink *self)
{
  guint64 late = gst_lvds_sink_get_late_frames (self);
  LvdsOutputCounters counters;
  GST_OBJECT_LOCK (self);
  counters = self->display ? lvds_output_get_counters (self->display->output)
                           : self->last_counters;
  GST_OBJECT_UNLOCK (self);

  /* clang-format off */
  return gst_structure_new ("lvds-counters",
      "shown", G_TYPE_UINT64, counters.shown,
      "dropped", G_TYPE_UINT64, counters.dropped + late,
      "copied", G_TYPE_UINT64, counters.copied,
      "zero-copy", G_TYPE_UINT64, counters.zero_copy,
      "missed-vblanks", G_TYPE_UINT64, counters.missed_vblanks,
      "repeated", G_TYPE_UINT64, counters.repeated,
      "underruns", G_TYPE_UINT64, counters.underruns,
      "refresh-hz", G_TYPE_DOUBLE, counters.refresh_hz,
      "kernel", G_TYPE_STRING, counters.kernel ? counters.kernel : "none",
      NULL);
  /* clang-format on */
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstLvdsSink *self = GST_LVDS_SINK (object);

  if (id == PROP_COUNTERS) {
    g_value_take_boxed (value, get_counters (self));
    return;
  }

  GST_OBJECT_LOCK (self);
  switch (id) {
    case GST_LVDS_PROP_SETTING:
      gst_lvds_props_get (&self->settings, pspec, value);
      break;
    case PROP_ON_STOP:
      g_value_set_enum (value, self->on_stop);
      break;
    case PROP_FORCE_ASPECT_RATIO:
      g_value_set_boolean (value, self->force_aspect_ratio);
      break;
    case PROP_ROTATE_METHOD:
      g_value_set_enum (value, self->rotate_method);
      break;
    case PROP_BACKLIGHT_LEVEL:
      g_value_set_double (value, self->backlight_level);
      break;
    case PROP_BACKLIGHT_ENABLED:
      g_value_set_boolean (value, self->backlight_enabled);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);
}

void
gst_lvds_sink_install_properties (GObjectClass *klass)
{
  static const GEnumValue on_stops[] = {
    { LVDS_ON_STOP_POWER_OFF, "Power the panel down", "power-off" },
    { LVDS_ON_STOP_BLACK, "Stay lit and show black", "black" },
    { LVDS_ON_STOP_HOLD, "Stay lit and show the last frame", "hold" },
    { LVDS_ON_STOP_RESTORE, "Show what was there before", "restore" },
    { 0, NULL, NULL },
  };

  klass->set_property = set_property;
  klass->get_property = get_property;

  gst_lvds_props_install_link (klass, GST_LVDS_FIELD (link));
  gst_lvds_props_install_output (klass);
  gst_lvds_props_install_drm (klass);
  gst_lvds_props_install_fpga (klass);
  gst_lvds_props_install_control (klass);

  g_object_class_install_property (klass, PROP_ON_STOP,
      g_param_spec_enum ("on-stop", "On stop",
          "What the panel shows once the stream stops",
          gst_lvds_props_enum ("GstLvdsOnStop", on_stops),
          LVDS_ON_STOP_POWER_OFF, LIVE));
  g_object_class_install_property (klass, PROP_FORCE_ASPECT_RATIO,
      g_param_spec_boolean ("force-aspect-ratio", "Force aspect ratio",
          "Keep the video's shape, with black borders", TRUE, LIVE));
  g_object_class_install_property (klass, PROP_ROTATE_METHOD,
      g_param_spec_enum ("rotate-method", "Rotate method",
          "How to turn the video (auto follows its orientation tag)",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_IDENTITY,
          LIVE));
  g_object_class_install_property (klass, PROP_BACKLIGHT_LEVEL,
      g_param_spec_double ("backlight-level", "Backlight level",
          "Perceived brightness; 1.0 is the brightest on every wiring", 0, 1, 1,
          LIVE | GST_PARAM_CONTROLLABLE));
  g_object_class_install_property (klass, PROP_BACKLIGHT_ENABLED,
      g_param_spec_boolean ("backlight-enabled", "Backlight enabled",
          "Whether the backlight is on while the panel is up", TRUE,
          LIVE | GST_PARAM_CONTROLLABLE));
  g_object_class_install_property (klass, PROP_COUNTERS,
      g_param_spec_boxed ("counters", "Counters",
          "Frames shown, dropped, copied and repeated, the measured refresh "
          "rate and the kernel in use",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  gst_video_overlay_install_properties (klass, PROP_RENDER_RECTANGLE);
}
