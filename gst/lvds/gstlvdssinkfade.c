/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Follows control bindings, between frames too: a backlight that faded only
 * when a frame came would step at 24 fps, and stand still under a slide. */
#include "gst/lvds/gstlvdssink.h"

#define FADE_INTERVAL (10 * GST_MSECOND)

static void
sync_to_stream_time (GstLvdsSink *self, GstClockTime position)
{
  if (GST_CLOCK_TIME_IS_VALID (position))
    gst_object_sync_values (GST_OBJECT (self), position);
}

/* The stream time on the pipeline's clock; none unless playing. */
static GstClockTime
clock_position (GstLvdsSink *self)
{
  GstElement *element = GST_ELEMENT (self);
  GstBaseSink *base = GST_BASE_SINK (self);
  GstClockTime now = gst_element_get_current_running_time (element);
  GstClockTime latency = gst_base_sink_get_latency (base);
  GstClockTime position = GST_CLOCK_TIME_NONE;

  GST_OBJECT_LOCK (self);
  if (GST_STATE (self) == GST_STATE_PLAYING &&
      GST_STATE_PENDING (self) == GST_STATE_VOID_PENDING &&
      base->segment.format == GST_FORMAT_TIME &&
      GST_CLOCK_TIME_IS_VALID (now) && now >= latency) {
    position = gst_segment_position_from_running_time (
        &base->segment, GST_FORMAT_TIME, now - latency);
    position =
        gst_segment_to_stream_time (&base->segment, GST_FORMAT_TIME, position);
  }
  GST_OBJECT_UNLOCK (self);
  return position;
}

static gboolean
on_tick (GstClock *clock, GstClockTime time, GstClockID id, gpointer weak)
{
  g_autoptr (GstLvdsSink) self = g_weak_ref_get (weak);

  if (self && gst_base_sink_get_sync (GST_BASE_SINK (self)))
    sync_to_stream_time (self, clock_position (self));
  return TRUE;
}

static void
free_weak_ref (gpointer weak)
{
  g_weak_ref_clear (weak);
  g_free (weak);
}

void
gst_lvds_sink_start_fade_timer (GstLvdsSink *self)
{
  g_autoptr (GstClock) clock = NULL;
  GWeakRef *weak;

  if (!gst_object_has_active_control_bindings (GST_OBJECT (self)))
    return;

  clock = gst_system_clock_obtain ();
  GST_OBJECT_LOCK (self);
  if (!self->fade_timer) {
    weak = g_new (GWeakRef, 1);
    g_weak_ref_init (weak, self);
    self->fade_timer = gst_clock_new_periodic_id (
        clock, gst_clock_get_time (clock), FADE_INTERVAL);
    gst_clock_id_wait_async (self->fade_timer, on_tick, weak, free_weak_ref);
  }
  GST_OBJECT_UNLOCK (self);
}

void
gst_lvds_sink_stop_fade_timer (GstLvdsSink *self)
{
  GstClockID timer;

  GST_OBJECT_LOCK (self);
  timer = g_steal_pointer (&self->fade_timer);
  GST_OBJECT_UNLOCK (self);

  if (timer) {
    gst_clock_id_unschedule (timer);
    gst_clock_id_unref (timer);
  }
}

void
gst_lvds_sink_sync_controls (GstLvdsSink *self, GstBuffer *buffer)
{
  GstBaseSink *base = GST_BASE_SINK (self);

  if (!gst_object_has_active_control_bindings (GST_OBJECT (self)))
    return;

  /* While the clock leads, a frame's own time would pull the fade back. */
  gst_lvds_sink_start_fade_timer (self);
  if (base->segment.format == GST_FORMAT_TIME &&
      !(gst_base_sink_get_sync (base) &&
          GST_CLOCK_TIME_IS_VALID (clock_position (self)))) {
    sync_to_stream_time (self,
        gst_segment_to_stream_time (
            &base->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer)));
  }
}
