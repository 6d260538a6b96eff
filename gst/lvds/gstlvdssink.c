/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-lvdssink
 * @title: lvdssink
 *
 * Shows video on an LVDS panel, through a DRM driver, an FPGA transmitter or a
 * simulation. It takes the mode, the bit mapping and the power sequence from
 * the panel's entry, and scales any video to fit.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! lvdssink
 * ]| On a board whose kernel knows its panel.
 */
#include "gst/lvds/gstlvdssink.h"

#include "gst/lvds/gstlvdsmessages.h"
#include "gst/lvds/gstlvdsprops.h"
#include "gst/lvds/lvdsdisplayheld.h"

GST_DEBUG_CATEGORY (gst_lvds_sink_debug);
#define GST_CAT_DEFAULT gst_lvds_sink_debug

#define gst_lvds_sink_parent_class parent_class
G_DEFINE_TYPE_WITH_CODE (GstLvdsSink, gst_lvds_sink, GST_TYPE_VIDEO_SINK,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_OVERLAY, gst_lvds_sink_overlay_init))

/* No rank: it takes a whole display, which nothing should choose unasked. */
GST_ELEMENT_REGISTER_DEFINE (
    lvdssink, "lvdssink", GST_RANK_NONE, GST_TYPE_LVDS_SINK)

/* Returns the display that was there. */
static LvdsDisplay *
swap_display (GstLvdsSink *self, LvdsDisplay *display)
{
  LvdsDisplay *old;

  g_mutex_lock (&self->display_lock);
  GST_OBJECT_LOCK (self);
  old = self->display;
  if (old)
    self->last_counters = lvds_output_get_counters (old->output);
  self->display = display;
  gst_lvds_sink_apply_backlight (self);
  GST_OBJECT_UNLOCK (self);
  g_mutex_unlock (&self->display_lock);
  return old;
}

static void
close_display (GstLvdsSink *self)
{
  LvdsDisplay *display = swap_display (self, NULL);

  if (!display)
    return;

  self->off_ns = lvds_display_power_get_off_ns (display->power);
  if (lvds_display_is_holding (display)) {
    lvds_display_set_owner (display, NULL);
    lvds_display_held_add (display, &self->opened);
  } else {
    lvds_display_close (display);
  }
  gst_lvds_props_clear (self, &self->opened);
}

/* The output's latency comes on top of any render-delay of the user's. */
static void
set_output_delay (GstLvdsSink *self, GstClockTime delay)
{
  GstBaseSink *base = GST_BASE_SINK (self);
  GstClockTime total = gst_base_sink_get_render_delay (base);

  gst_base_sink_set_render_delay (
      base, total - MIN (total, self->output_delay) + delay);
  self->output_delay = delay;
}

/* Makes sure of a display that has the present settings. */
static gboolean
open_display (GstLvdsSink *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree gchar *key = NULL;
  LvdsDisplaySettings settings;
  LvdsDisplay *display;

  GST_OBJECT_LOCK (self);
  settings = self->settings;
  gst_lvds_props_deepen (self, &settings);
  GST_OBJECT_UNLOCK (self);
  key = gst_lvds_props_to_string (self, &settings);

  if (self->display && g_str_equal (self->display->key, key)) {
    gst_lvds_props_clear (self, &settings);
    return TRUE;
  }
  close_display (self);

  GST_DEBUG_OBJECT (self, "opening with %s", key);
  display = lvds_display_held_take (&settings, key);
  if (display) {
    lvds_display_set_owner (display, GST_ELEMENT (self));
  } else {
    display = lvds_display_open (&settings, key, GST_ELEMENT (self),
        gst_lvds_sink_on_display_error, &error);
    if (display)
      lvds_display_power_set_off_ns (display->power, self->off_ns);
  }
  if (!display) {
    gst_lvds_post_error (GST_ELEMENT (self), error);
    gst_lvds_props_clear (self, &settings);
    return FALSE;
  }

  self->opened = settings;
  swap_display (self, display);
  set_output_delay (self, display->output->latency);
  return TRUE;
}

static void
start_stream (GstLvdsSink *self)
{
  g_mutex_lock (&self->display_lock);
  self->streaming = TRUE;
  lvds_output_reset_counters (self->display->output);
  GST_OBJECT_LOCK (self);
  self->dropped_offset = 0;
  self->preroll_flushed = FALSE;
  self->error_claimed = FALSE;
  self->failed = FALSE;
  self->tag_orientation = GST_VIDEO_ORIENTATION_IDENTITY;
  GST_OBJECT_UNLOCK (self);
  g_mutex_unlock (&self->display_lock);
}

static void
stop_stream (GstLvdsSink *self)
{
  g_autoptr (GError) error = NULL;
  LvdsOnStop on_stop;
  gboolean failed;

  gst_lvds_sink_stop_fade_timer (self);

  /* Upstream stops after us, and its queries still reach an inactive pad. */
  GST_PAD_STREAM_LOCK (GST_BASE_SINK_PAD (self));
  gst_clear_buffer (&self->prerolled);
  GST_PAD_STREAM_UNLOCK (GST_BASE_SINK_PAD (self));

  g_mutex_lock (&self->display_lock);
  GST_OBJECT_LOCK (self);
  on_stop = self->on_stop;
  failed = self->error_claimed;
  GST_OBJECT_UNLOCK (self);

  if (failed)
    lvds_display_power_off (self->display);
  else
    lvds_display_stop (self->display, on_stop, &error);
  self->streaming = FALSE;
  g_mutex_unlock (&self->display_lock);

  if (error)
    gst_lvds_sink_fail (self, error);
}

/* GstBaseSink marks the state change as failed when a flush interrupts preroll,
 * which ours invites by waiting for the panel. But the change is still under
 * way, and GstElement would forget that at the next set_state. */
static void
forgive_flushed_preroll (GstLvdsSink *self)
{
  GST_OBJECT_LOCK (self);
  if (self->preroll_flushed &&
      GST_STATE_RETURN (self) == GST_STATE_CHANGE_FAILURE &&
      GST_STATE_PENDING (self) >= GST_STATE_PAUSED) {
    GST_STATE_RETURN (self) = GST_STATE_CHANGE_ASYNC;
    self->preroll_flushed = FALSE;
  }
  GST_OBJECT_UNLOCK (self);
}

static GstStateChangeReturn
gst_lvds_sink_set_state (GstElement *element, GstState state)
{
  forgive_flushed_preroll (GST_LVDS_SINK (element));
  return GST_ELEMENT_CLASS (parent_class)->set_state (element, state);
}

/* GstBaseSink's start would add an error of its own to ours, and its stop comes
 * only at NULL, long after the stream has. */
static GstStateChangeReturn
gst_lvds_sink_change_state (GstElement *element, GstStateChange transition)
{
  GstLvdsSink *self = GST_LVDS_SINK (element);
  GstStateChangeReturn result;

  /* After a preroll that failed, GstElement believes that we never left READY.
   */
  if (self->streaming &&
      GST_STATE_TRANSITION_CURRENT (transition) == GST_STATE_READY) {
    GST_ELEMENT_CLASS (parent_class)
        ->change_state (element, GST_STATE_CHANGE_PAUSED_TO_READY);
    stop_stream (self);
  }

  switch (transition) {
    case GST_STATE_CHANGE_NULL_TO_READY:
      if (!open_display (self))
        return GST_STATE_CHANGE_FAILURE;
      break;
    case GST_STATE_CHANGE_READY_TO_PAUSED:
      if (!open_display (self))
        return GST_STATE_CHANGE_FAILURE;
      start_stream (self);
      break;
    case GST_STATE_CHANGE_PAUSED_TO_PLAYING:
      gst_lvds_sink_start_fade_timer (self);
      break;
    default:
      break;
  }

  result = GST_ELEMENT_CLASS (parent_class)->change_state (element, transition);

  switch (transition) {
    case GST_STATE_CHANGE_PAUSED_TO_READY:
      if (self->streaming)
        stop_stream (self);
      break;
    case GST_STATE_CHANGE_READY_TO_NULL:
      close_display (self);
      break;
    default:
      break;
  }
  return result;
}

static void
carry_dropped_frames (GstLvdsSink *self)
{
  guint64 late = gst_lvds_sink_get_late_frames (self);

  GST_OBJECT_LOCK (self);
  self->dropped_offset = (gint64) late;
  GST_OBJECT_UNLOCK (self);
}

static gboolean
gst_lvds_sink_event (GstBaseSink *base, GstEvent *event)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  GstVideoOrientationMethod orientation = GST_VIDEO_ORIENTATION_IDENTITY;
  gboolean oriented = FALSE;
  GstTagList *tags;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_STREAM_START:
      oriented = TRUE;
      break;
    case GST_EVENT_TAG:
      gst_event_parse_tag (event, &tags);
      oriented = gst_video_orientation_from_tag (tags, &orientation);
      break;
    case GST_EVENT_FLUSH_START:
      carry_dropped_frames (self);
      break;
    case GST_EVENT_FLUSH_STOP:
      forgive_flushed_preroll (self);
      gst_clear_buffer (&self->prerolled);
      break;
    default:
      break;
  }

  if (oriented) {
    GST_OBJECT_LOCK (self);
    self->tag_orientation = orientation;
    GST_OBJECT_UNLOCK (self);
  }
  return GST_BASE_SINK_CLASS (parent_class)->event (base, event);
}

static gboolean
gst_lvds_sink_query (GstBaseSink *base, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) == GST_QUERY_DRAIN ||
      GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION)
    gst_lvds_sink_release_buffers (GST_LVDS_SINK (base));

  return GST_BASE_SINK_CLASS (parent_class)->query (base, query);
}

static void
gst_lvds_sink_finalize (GObject *object)
{
  GstLvdsSink *self = GST_LVDS_SINK (object);

  gst_lvds_props_clear (self, &self->settings);
  g_object_unref (self->cancellable);
  g_mutex_clear (&self->display_lock);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
gst_lvds_sink_init (GstLvdsSink *self)
{
  g_mutex_init (&self->display_lock);
  self->cancellable = g_cancellable_new ();
}

static void
gst_lvds_sink_class_init (GstLvdsSinkClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSinkClass *base_class = GST_BASE_SINK_CLASS (klass);
  g_autoptr (GstCaps) caps = gst_lvds_sink_template_caps ();

  GST_DEBUG_CATEGORY_INIT (gst_lvds_sink_debug, "lvdssink", 0, "LVDS sink");

  G_OBJECT_CLASS (klass)->finalize = gst_lvds_sink_finalize;
  gst_lvds_sink_install_properties (G_OBJECT_CLASS (klass));

  gst_element_class_set_static_metadata (element_class, "LVDS panel sink",
      "Sink/Video", "Shows video on an LVDS panel", "The lvdssink developers");
  GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  element_class->set_state = gst_lvds_sink_set_state;
  element_class->change_state = gst_lvds_sink_change_state;

  base_class->event = gst_lvds_sink_event;
  base_class->query = gst_lvds_sink_query;
  base_class->get_caps = gst_lvds_sink_get_caps;
  base_class->set_caps = gst_lvds_sink_set_caps;
  base_class->propose_allocation = gst_lvds_sink_propose_allocation;
  base_class->preroll = gst_lvds_sink_preroll;
  base_class->render = gst_lvds_sink_render;
  base_class->wait_event = gst_lvds_sink_wait_event;
  base_class->unlock = gst_lvds_sink_unlock;
  base_class->unlock_stop = gst_lvds_sink_unlock_stop;
}
