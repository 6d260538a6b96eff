/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gst/lvds/gstlvdsfade.h"

#include "gst/lvds/gstlvdstimer.h"

#define FADE_INTERVAL (10 * GST_MSECOND)

static void
sync_to_stream_time (GstBaseSink *sink, GstClockTime position)
{
  if (GST_CLOCK_TIME_IS_VALID (position))
    gst_object_sync_values (GST_OBJECT (sink), position);
}

/* The stream time on the pipeline's clock; none unless playing. */
static GstClockTime
clock_position (GstBaseSink *sink)
{
  GstClockTime now = gst_element_get_current_running_time (GST_ELEMENT (sink));
  GstClockTime latency = gst_base_sink_get_latency (sink);
  GstClockTime position = GST_CLOCK_TIME_NONE;

  GST_OBJECT_LOCK (sink);
  if (GST_STATE (sink) == GST_STATE_PLAYING &&
      GST_STATE_PENDING (sink) == GST_STATE_VOID_PENDING &&
      sink->segment.format == GST_FORMAT_TIME &&
      GST_CLOCK_TIME_IS_VALID (now) && now >= latency) {
    position = gst_segment_position_from_running_time (
        &sink->segment, GST_FORMAT_TIME, now - latency);
    position =
        gst_segment_to_stream_time (&sink->segment, GST_FORMAT_TIME, position);
  }
  GST_OBJECT_UNLOCK (sink);
  return position;
}

static void
on_tick (GstElement *element)
{
  GstBaseSink *sink = GST_BASE_SINK (element);

  if (gst_base_sink_get_sync (sink))
    sync_to_stream_time (sink, clock_position (sink));
}

void
gst_lvds_fade_start (GstLvdsFade *fade, GstBaseSink *sink)
{
  if (!gst_object_has_active_control_bindings (GST_OBJECT (sink)))
    return;

  GST_OBJECT_LOCK (sink);
  if (!fade->timer)
    fade->timer =
        gst_lvds_timer_repeat (GST_ELEMENT (sink), FADE_INTERVAL, on_tick);
  GST_OBJECT_UNLOCK (sink);
}

void
gst_lvds_fade_stop (GstLvdsFade *fade, GstBaseSink *sink)
{
  GstClockID timer;

  GST_OBJECT_LOCK (sink);
  timer = g_steal_pointer (&fade->timer);
  GST_OBJECT_UNLOCK (sink);

  if (timer) {
    gst_clock_id_unschedule (timer);
    gst_clock_id_unref (timer);
  }
}

void
gst_lvds_fade_sync (GstLvdsFade *fade, GstBaseSink *sink, GstBuffer *buffer)
{
  if (!gst_object_has_active_control_bindings (GST_OBJECT (sink)))
    return;

  /* While the timer follows the clock, a frame's earlier timestamp would make
   * the fade jump back. */
  gst_lvds_fade_start (fade, sink);
  if (sink->segment.format == GST_FORMAT_TIME &&
      !(gst_base_sink_get_sync (sink) &&
          GST_CLOCK_TIME_IS_VALID (clock_position (sink)))) {
    sync_to_stream_time (sink,
        gst_segment_to_stream_time (
            &sink->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer)));
  }
}
