/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Gets lvdssink's frames to its display, yielding to flushes and pauses. */
#include "gst/lvds/gstlvdssink.h"

#include "gst/lvds/gstlvdsmessages.h"
#include "gst/lvds/lvdsdisplayheld.h"

#define GST_CAT_DEFAULT gst_lvds_sink_debug

typedef enum
{
  STEP_PREPARE,
  STEP_PRESENT,
  STEP_DRAIN,
} Step;

/* Work for the display, which can be interrupted and taken up again. */
typedef struct
{
  Step next;
  Step last;
  GstBuffer *buffer;
  const GstVideoInfo *info;
} Job;

static GstBaseSinkClass *
base_sink_class (GstBaseSink *base)
{
  return g_type_class_peek_parent (G_OBJECT_GET_CLASS (base));
}

void
gst_lvds_sink_fail (GstLvdsSink *self, const GError *error)
{
  gboolean first;

  GST_OBJECT_LOCK (self);
  first = !self->error_claimed;
  self->error_claimed = TRUE;
  GST_OBJECT_UNLOCK (self);

  if (first)
    gst_lvds_post_error (GST_ELEMENT (self), error);

  GST_OBJECT_LOCK (self);
  self->failed = TRUE;
  GST_OBJECT_UNLOCK (self);
}

static gboolean
has_failed (GstLvdsSink *self)
{
  gboolean failed;

  GST_OBJECT_LOCK (self);
  failed = self->failed;
  GST_OBJECT_UNLOCK (self);
  return failed;
}

static void
power_off_if_failed (GstElement *element, gpointer unused)
{
  GstLvdsSink *self = GST_LVDS_SINK (element);

  g_mutex_lock (&self->display_lock);
  if (self->display && has_failed (self))
    lvds_display_power_off (self->display);
  g_mutex_unlock (&self->display_lock);
}

void
gst_lvds_sink_on_display_error (
    LvdsDisplay *display, GstElement *owner, GError *error)
{
  if (owner) {
    gst_lvds_sink_fail (GST_LVDS_SINK (owner), error);
    gst_element_call_async (owner, power_off_if_failed, NULL, NULL);
  } else {
    GST_ERROR ("%s", error->message);
    lvds_display_held_fail (display);
  }
  g_error_free (error);
}

static GCancellable *
ref_cancellable (GstLvdsSink *self)
{
  GCancellable *cancellable;

  GST_OBJECT_LOCK (self);
  cancellable = g_object_ref (self->cancellable);
  GST_OBJECT_UNLOCK (self);
  return cancellable;
}

gboolean
gst_lvds_sink_unlock (GstBaseSink *base)
{
  g_autoptr (GCancellable) cancellable = ref_cancellable (GST_LVDS_SINK (base));

  g_cancellable_cancel (cancellable);
  return TRUE;
}

gboolean
gst_lvds_sink_unlock_stop (GstBaseSink *base)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);

  GST_OBJECT_LOCK (self);
  g_object_unref (self->cancellable);
  self->cancellable = g_cancellable_new ();
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

LvdsPicture
gst_lvds_sink_place (
    GstLvdsSink *self, GstBuffer *buffer, const GstVideoInfo *info)
{
  LvdsPlacement placement;

  GST_OBJECT_LOCK (self);
  placement = gst_lvds_sink_get_placement (self);
  GST_OBJECT_UNLOCK (self);

  return lvds_placement_place (&placement, self->display->panel, buffer, info);
}

static gboolean
prepare (GstLvdsSink *self, const Job *job, GCancellable *cancellable,
    GError **error)
{
  LvdsPicture picture = gst_lvds_sink_place (self, job->buffer, job->info);
  return lvds_display_prepare (self->display, &picture, cancellable, error);
}

/* The caller holds the display lock. */
static gboolean
advance (GstLvdsSink *self, Job *job, GCancellable *cancellable, GError **error)
{
  for (; job->next <= job->last; job->next++) {
    gboolean done;

    if (job->next == STEP_PREPARE)
      done = prepare (self, job, cancellable, error);
    else if (job->next == STEP_PRESENT)
      done = lvds_display_present (self->display, cancellable, error);
    else
      done = lvds_display_drain (self->display, cancellable, error);
    if (!done)
      return FALSE;
  }
  return TRUE;
}

/* Returns GST_FLOW_FLUSHING when cancelled, for whatever reason. */
static GstFlowReturn
attempt (GstLvdsSink *self, Job *job, GCancellable *cancellable)
{
  g_autoptr (GError) error = NULL;
  gboolean done;

  g_mutex_lock (&self->display_lock);
  done = !has_failed (self) && advance (self, job, cancellable, &error);
  g_mutex_unlock (&self->display_lock);

  if (done)
    return GST_FLOW_OK;
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return GST_FLOW_FLUSHING;

  /* The application may never change state, and the panel cannot wait. */
  if (error)
    gst_lvds_sink_fail (self, error);
  power_off_if_failed (GST_ELEMENT (self), NULL);
  return GST_FLOW_ERROR;
}

/* Runs a job on the streaming thread, which holds the preroll lock. With
 * let_go the lock is released meanwhile, as GstBaseSink does for its own waits,
 * so that a state change need not wait for the panel. */
static GstFlowReturn
run (GstLvdsSink *self, Job *job, gboolean let_go)
{
  GstBaseSink *base = GST_BASE_SINK (self);
  GstFlowReturn flow;

  for (;;) {
    g_autoptr (GCancellable) cancellable = ref_cancellable (self);

    if (let_go)
      GST_BASE_SINK_PREROLL_UNLOCK (base);
    flow = attempt (self, job, cancellable);
    if (let_go)
      GST_BASE_SINK_PREROLL_LOCK (base);

    if (base->flushing)
      return GST_FLOW_FLUSHING;
    if (flow != GST_FLOW_FLUSHING)
      return flow;

    /* unlock_stop runs under the preroll lock. If it has not yet, whoever
     * cancelled is waiting for that lock, to flush or to pause. */
    if (self->cancellable == cancellable) {
      flow = gst_base_sink_wait_preroll (base);
      if (flow != GST_FLOW_OK)
        return flow;
    }
  }
}

static GstFlowReturn
show (GstLvdsSink *self, GstBuffer *buffer, gboolean prerolling)
{
  Job job = { STEP_PREPARE, prerolling ? STEP_DRAIN : STEP_PRESENT, buffer,
    &self->info };

  if (!gst_pad_has_current_caps (GST_BASE_SINK_PAD (self)))
    return GST_FLOW_NOT_NEGOTIATED;

  gst_lvds_sink_sync_controls (self, buffer);
  return run (self, &job, prerolling);
}

/* GstVideoSink's show_frame cannot tell a preroll from a render, and each
 * buffer must reach a file once; so these two replace it. */
GstFlowReturn
gst_lvds_sink_preroll (GstBaseSink *base, GstBuffer *buffer)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  gboolean show_preroll_frame;
  GstFlowReturn flow;

  g_object_get (self, "show-preroll-frame", &show_preroll_frame, NULL);
  if (!show_preroll_frame || buffer == self->prerolled)
    return GST_FLOW_OK;

  flow = show (self, buffer, TRUE);
  gst_buffer_replace (&self->prerolled, flow == GST_FLOW_OK ? buffer : NULL);

  GST_OBJECT_LOCK (self);
  self->preroll_flushed = flow == GST_FLOW_FLUSHING;
  GST_OBJECT_UNLOCK (self);
  return flow;
}

/* GstBaseSink found the prerolled frame late, but it has been shown. */
static void
forget_unrendered_preroll (GstLvdsSink *self)
{
  if (self->prerolled) {
    GST_OBJECT_LOCK (self);
    self->dropped_offset--;
    GST_OBJECT_UNLOCK (self);
  }
  gst_clear_buffer (&self->prerolled);
}

GstFlowReturn
gst_lvds_sink_render (GstBaseSink *base, GstBuffer *buffer)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);

  if (buffer == self->prerolled) {
    gst_clear_buffer (&self->prerolled);
    return GST_FLOW_OK;
  }
  forget_unrendered_preroll (self);
  return show (self, buffer, FALSE);
}

GstFlowReturn
gst_lvds_sink_wait_event (GstBaseSink *base, GstEvent *event)
{
  /* EOS promises that all is written, and an error must come before it. */
  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS) {
    Job job = { STEP_DRAIN, STEP_DRAIN };
    GstFlowReturn flow;

    forget_unrendered_preroll (GST_LVDS_SINK (base));
    flow = run (GST_LVDS_SINK (base), &job, FALSE);
    if (flow != GST_FLOW_OK)
      return flow;
  }
  return base_sink_class (base)->wait_event (base, event);
}

void
gst_lvds_sink_release_buffers (GstLvdsSink *self)
{
  g_autoptr (GCancellable) cancellable = ref_cancellable (self);

  gst_clear_buffer (&self->prerolled);
  g_mutex_lock (&self->display_lock);
  if (self->display)
    lvds_output_release_buffers (self->display->output, cancellable);
  g_mutex_unlock (&self->display_lock);
}

static void
redraw_now (GstElement *element, gpointer unused)
{
  GstLvdsSink *self = GST_LVDS_SINK (element);
  g_autoptr (GCancellable) cancellable = ref_cancellable (self);
  g_autoptr (GstSample) sample = NULL;
  g_autoptr (GError) error = NULL;
  GstVideoInfo info;

  /* Taking the sample under the lock keeps an old frame off a newer one. */
  g_mutex_lock (&self->display_lock);
  if (self->streaming && !has_failed (self) &&
      lvds_display_power_is_lit (self->display->power))
    sample = gst_base_sink_get_last_sample (GST_BASE_SINK (self));
  if (sample && gst_sample_get_caps (sample) &&
      gst_video_info_from_caps (&info, gst_sample_get_caps (sample))) {
    Job job = { STEP_PREPARE, STEP_DRAIN, gst_sample_get_buffer (sample),
      &info };

    advance (self, &job, cancellable, &error);
  }
  g_mutex_unlock (&self->display_lock);

  if (error && !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    gst_lvds_sink_fail (self, error);
    power_off_if_failed (element, NULL);
  }
}

void
gst_lvds_sink_redraw (GstLvdsSink *self)
{
  gst_element_call_async (GST_ELEMENT (self), redraw_now, NULL, NULL);
}
