/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-lvdssink
 * @title: lvdssink
 *
 * Shows video on an LVDS panel, through a DRM driver, a frame buffer, an FPGA
 * transmitter or a simulation. It takes the mode, the bit mapping and the
 * power sequence from the panel's entry, and scales any video to fit.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 videotestsrc ! lvdssink
 * ]| On a board whose kernel knows its panel.
 */
#include "gst/lvds/gstlvdssink.h"

#include "gst/display/lvdsdisplayheld.h"
#include "gst/display/lvdsexit.h"
#include "gst/display/lvdsframelimit.h"
#include "gst/display/lvdsmessages.h"
#include "gst/display/lvdsplacement.h"
#include "gst/lvds/gstlvdsallocation.h"
#include "gst/lvds/gstlvdscaps.h"
#include "gst/lvds/gstlvdsfade.h"
#include "gst/lvds/gstlvdsprops.h"
#include "gst/lvds/gstlvdstimer.h"

GST_DEBUG_CATEGORY_STATIC (gst_lvds_sink_debug);
#define GST_CAT_DEFAULT gst_lvds_sink_debug

/* Opaque frames that may be on their way when upstream is asked for others. */
#define MAX_REFUSED_FRAMES 60
/* How long a new placement waits for the next frame of a playing stream. */
#define MOVE_PATIENCE (50 * GST_MSECOND)

#define LIVE \
  (G_PARAM_READWRITE | G_PARAM_CONSTRUCT | G_PARAM_STATIC_STRINGS | \
      GST_PARAM_MUTABLE_PLAYING)
/* Without CONSTRUCT, so that a default can be told from a value that was set.
 */
#define BACKLIGHT ((LIVE & ~G_PARAM_CONSTRUCT) | GST_PARAM_CONTROLLABLE)

enum
{
  PROP_ON_STOP = GST_LVDS_PROP_SETTING + 1,
  PROP_FORCE_ASPECT_RATIO, /* the first that changes the picture */
  PROP_CROP_TO_FILL,
  PROP_IGNORE_ALPHA,
  PROP_TONE_MAP,
  PROP_ROTATE_METHOD,
  PROP_PANEL_ROTATION, /* the last that does */
  PROP_BACKLIGHT_LEVEL,
  PROP_BACKLIGHT_ENABLED,
  PROP_COUNTERS,
  PROP_RENDER_RECTANGLE, /* GstVideoOverlay's, and so the last */
};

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
  const LvdsFormat *format;
} Job;

struct _GstLvdsSink
{
  GstVideoSink parent;

  /* Under the object lock, which is never held across a wait. */
  LvdsDisplaySettings settings;
  LvdsOnStop on_stop;
  gboolean force_aspect_ratio;
  gboolean crop_to_fill;
  gboolean ignore_alpha;
  gboolean tone_map;
  GstVideoOrientationMethod rotate_method;
  GstVideoOrientationMethod panel_rotation;
  GstVideoOrientationMethod tag_orientation;
  gboolean told_of_tag; /* that it is ignored, since the stream started */
  GstVideoRectangle render_rectangle;
  LvdsBacklightRequest backlight;
  GCancellable *cancellable; /* replaced, not reset, once it has been used */
  LvdsOutputCounters last_counters; /* of the display that was closed */
  GstLvdsFade fade;
  gint preferred_width; /* as upstream was last told */
  gint preferred_height;
  gboolean moved; /* no frame has been placed since the placement changed */
  gboolean placed; /* a frame has been, since the move timer started */
  gboolean move_timer_runs;
  gboolean upstream_imports; /* it writes to dma-bufs of our pool */
  gboolean opaque_withdrawn; /* from the caps, as a plane has refused one */
  gboolean error_claimed; /* the stream's one error is being posted, or was */
  gboolean failed; /* set after that, so that upstream's error comes second */

  /* Held while the display is in use; taken before the object lock. */
  GMutex display_lock;
  gboolean streaming; /* only state changes write it */
  /* Changed under both locks, so either is enough to read it. */
  LvdsDisplay *display;
  GstClockTime output_delay; /* the output's share of render-delay */
  guint n_refused; /* opaque frames in a row */
  GError *refusal; /* of the last frame, or NULL */

  /* Outputs ask for a redraw under their own locks, so this one comes last. */
  GMutex redraw_lock;
  GCond redraw_done;
  gboolean redraw_allowed;
  gboolean redraw_pending;
  gint redraw_wanted; /* atomic; any frame prepared from now on will do */

  /* Taken with no other lock of ours. */
  GMutex late_lock;
  guint64 base_dropped; /* GstBaseSink's count, when it was last read */
  gint64 late_frames;

  /* Only state changes use these. */
  gint display_fd; /* the fd property that the display was opened with */
  gint64 off_ns; /* when the last display's simulated panel went off */

  /* Under the pad's stream lock. */
  gboolean async; /* the property, which cannot be read during a preroll */
  LvdsFormat format;
  Job preroll; /* owns its buffer, whose render is still to come */
};

static void queue_redraw (GstLvdsSink *self);
static void overlay_init (gpointer iface, gpointer unused);

#define gst_lvds_sink_parent_class parent_class
G_DEFINE_TYPE_WITH_CODE (GstLvdsSink, gst_lvds_sink, GST_TYPE_VIDEO_SINK,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_OVERLAY, overlay_init))

/* No rank: it takes a whole display, which nothing should choose unasked. */
GST_ELEMENT_REGISTER_DEFINE (
    lvdssink, "lvdssink", GST_RANK_NONE, GST_TYPE_LVDS_SINK)

/* Errors */

/* Posts error unless the stream has had one already. */
static void
fail (GstLvdsSink *self, const GError *error)
{
  gboolean first;

  GST_OBJECT_LOCK (self);
  first = !self->error_claimed;
  self->error_claimed = TRUE;
  GST_OBJECT_UNLOCK (self);

  if (first) {
    lvds_exit_set_in_callback (TRUE);
    lvds_post_error (GST_ELEMENT (self), error);
    lvds_exit_set_in_callback (FALSE);
  }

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
  if (self->display &&
      (has_failed (self) || lvds_display_has_failed (self->display)))
    lvds_display_power_off (self->display);
  g_mutex_unlock (&self->display_lock);
}

/* The application may answer the error with exit (), or never change state. */
static void
fail_and_power_off (GstLvdsSink *self, const GError *error)
{
  lvds_exit_block ();
  if (error)
    fail (self, error);
  power_off_if_failed (GST_ELEMENT (self), NULL);
  lvds_exit_unblock ();
}

static void
unblock_exit (gpointer unused)
{
  lvds_exit_unblock ();
}

/* The same, but a power-down would wait for the calling thread. */
static void
on_display_error (GstElement *owner, const GError *error)
{
  lvds_exit_block ();
  fail (GST_LVDS_SINK (owner), error);
  gst_element_call_async (owner, power_off_if_failed, NULL, unblock_exit);
}

/* GstBaseSink's count of dropped frames starts again at each pause, flush and
 * segment, so this must be called before and after those. Returns the total. */
static guint64
count_late_frames (GstLvdsSink *self, gint correction)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&self->late_lock);
  g_autoptr (GstStructure) stats =
      gst_base_sink_get_stats (GST_BASE_SINK (self));
  guint64 dropped = 0;

  gst_structure_get_uint64 (stats, "dropped", &dropped);
  if (dropped < self->base_dropped)
    self->base_dropped = 0;
  self->late_frames += (gint64) (dropped - self->base_dropped) + correction;
  self->base_dropped = dropped;
  return MAX (self->late_frames, 0);
}

/* Showing frames */

/* The caller holds the object lock, and there is a display. */
static LvdsPlacement
get_placement (GstLvdsSink *self)
{
  LvdsPlacement placement = { self->rotate_method, self->panel_rotation,
    self->force_aspect_ratio, self->crop_to_fill, self->render_rectangle };
  /* A pipeline with a fixed turn has made up for the mounting itself. */
  gboolean fixed = self->rotate_method != GST_VIDEO_ORIENTATION_IDENTITY &&
      self->rotate_method != GST_VIDEO_ORIENTATION_AUTO;

  if (placement.orientation == GST_VIDEO_ORIENTATION_AUTO)
    placement.orientation = self->tag_orientation;
  if (placement.panel_rotation == GST_VIDEO_ORIENTATION_AUTO)
    placement.panel_rotation =
        fixed ? GST_VIDEO_ORIENTATION_IDENTITY : self->display->rotation;
  return placement;
}

/* The caller holds the display lock. */
static LvdsPicture
place (GstLvdsSink *self, GstBuffer *buffer, const GstVideoInfo *info)
{
  LvdsPlacement placement;
  LvdsPicture picture;

  GST_OBJECT_LOCK (self);
  placement = get_placement (self);
  picture =
      lvds_placement_place (&placement, self->display->panel, buffer, info);
  picture.ignore_alpha = self->ignore_alpha;
  picture.tone_map = self->tone_map;
  if (buffer) {
    self->moved = FALSE;
    self->placed = TRUE;
  }
  GST_OBJECT_UNLOCK (self);
  return picture;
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

static gboolean
gst_lvds_sink_unlock (GstBaseSink *base)
{
  g_autoptr (GCancellable) cancellable = ref_cancellable (GST_LVDS_SINK (base));

  g_cancellable_cancel (cancellable);
  return TRUE;
}

static gboolean
gst_lvds_sink_unlock_stop (GstBaseSink *base)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);

  /* At a pause GstBaseSink calls this last before it resets its count. */
  count_late_frames (self, 0);

  GST_OBJECT_LOCK (self);
  g_object_unref (self->cancellable);
  self->cancellable = g_cancellable_new ();
  GST_OBJECT_UNLOCK (self);
  queue_redraw (self);
  return TRUE;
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

static gboolean
prepare (GstLvdsSink *self, const Job *job, GCancellable *cancellable,
    GError **error)
{
  LvdsDmaFormat opaque;
  g_autoptr (GstBuffer) buffer =
      lvds_format_ref_frame (job->format, job->buffer, &opaque);
  LvdsPicture picture;
  gboolean done;

  g_atomic_int_set (&self->redraw_wanted, FALSE);
  picture = place (self, buffer, &job->format->info);
  picture.opaque = opaque;
  picture.peak = job->format->peak;
  GST_LOG_OBJECT (self, "%dx%d of the frame to %dx%d at %d,%d, orientation %d",
      picture.crop.w, picture.crop.h, picture.dest.w, picture.dest.h,
      picture.dest.x, picture.dest.y, picture.orientation);
  done = lvds_display_prepare (self->display, &picture, cancellable, error);

  /* match-refresh may have changed the mode. */
  if (self->display->output->latency != self->output_delay)
    set_output_delay (self, self->display->output->latency);
  return done;
}

/* No plane takes an opaque frame, and the packer cannot step in. This drops it,
 * and asks upstream for another format. Returns FALSE if none has come. */
static gboolean
refuse_frame (GstLvdsSink *self, const LvdsFormat *format, const gchar *reason,
    GError **error)
{
  LvdsOutput *output = self->display->output;
  gboolean first;

  g_clear_error (&self->refusal);
  g_set_error (&self->refusal, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT,
      "Only a display plane can read %" GST_FOURCC_FORMAT
      ":0x%016" G_GINT64_MODIFIER "x, and none takes this picture: %s. Put the "
      "caps video/x-raw before the sink, to get a format that it can convert.",
      GST_FOURCC_ARGS (format->dma.fourcc), format->dma.modifier, reason);
  lvds_output_count (output, &output->counters.dropped, 1);
  if (++self->n_refused > MAX_REFUSED_FRAMES) {
    g_propagate_error (error, g_error_copy (self->refusal));
    return FALSE;
  }

  GST_OBJECT_LOCK (self);
  first = !self->opaque_withdrawn;
  self->opaque_withdrawn = TRUE;
  GST_OBJECT_UNLOCK (self);
  if (first) {
    lvds_post_warning (GST_ELEMENT (self), self->refusal);
    gst_pad_push_event (GST_BASE_SINK_PAD (self), gst_event_new_reconfigure ());
  }
  return TRUE;
}

/* The caller holds the display lock. */
static gboolean
advance (GstLvdsSink *self, Job *job, GCancellable *cancellable, GError **error)
{
  for (; job->next <= job->last; job->next++) {
    g_autoptr (GError) failure = NULL;
    gboolean done;

    if (job->next == STEP_PREPARE)
      done = prepare (self, job, cancellable, &failure);
    else if (job->next == STEP_PRESENT)
      done = lvds_display_present (self->display, cancellable, &failure);
    else
      done = lvds_display_drain (self->display, cancellable, &failure);

    if (g_error_matches (
            failure, GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE)) {
      job->next = STEP_DRAIN;
      return refuse_frame (self, job->format, failure->message, error);
    }
    if (!done) {
      if (failure)
        g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    if (job->next == STEP_PRESENT) {
      self->n_refused = 0;
      g_clear_error (&self->refusal);
    }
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

  if (done) {
    queue_redraw (self);
    return GST_FLOW_OK;
  }
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return GST_FLOW_FLUSHING;

  fail_and_power_off (self, error);
  return GST_FLOW_ERROR;
}

/* Runs a job on the streaming thread to its end, through any pause. */
static GstFlowReturn
run (GstLvdsSink *self, Job *job)
{
  for (;;) {
    g_autoptr (GCancellable) cancellable = ref_cancellable (self);
    GstFlowReturn flow = attempt (self, job, cancellable);

    if (flow != GST_FLOW_FLUSHING)
      return flow;
    flow = gst_base_sink_wait_preroll (GST_BASE_SINK (self));
    if (flow != GST_FLOW_OK)
      return flow;
  }
}

/* GstVideoSink's show_frame cannot tell a preroll from a render, and each
 * buffer must reach a file once; so these two replace it. */
static GstFlowReturn
gst_lvds_sink_preroll (GstBaseSink *base, GstBuffer *buffer)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  g_autoptr (GCancellable) cancellable = ref_cancellable (self);
  gboolean show_preroll_frame;
  GstFlowReturn flow;

  g_object_get (self, "show-preroll-frame", &show_preroll_frame, NULL);
  if (!show_preroll_frame)
    return GST_FLOW_OK;
  if (!gst_pad_has_current_caps (GST_BASE_SINK_PAD (self)))
    return GST_FLOW_NOT_NEGOTIATED;

  if (buffer != self->preroll.buffer) {
    gst_clear_buffer (&self->preroll.buffer);
    self->preroll = (Job){ STEP_PREPARE, STEP_DRAIN, gst_buffer_ref (buffer),
      &self->format };
    gst_lvds_fade_sync (&self->fade, base, buffer);
  }

  /* With async=false GstBaseSink takes the preroll lock on its way to PLAYING
   * without calling unlock, and set_state would wait for the panel. */
  if (!self->async)
    GST_BASE_SINK_PREROLL_UNLOCK (base);
  flow = attempt (self, &self->preroll, cancellable);
  if (!self->async)
    GST_BASE_SINK_PREROLL_LOCK (base);
  if (base->flushing)
    return GST_FLOW_FLUSHING;

  /* GstBaseSink fails the state change for any result but OK, so an interrupted
   * preroll returns that. A flush then drops the job, or render finishes it. */
  return flow == GST_FLOW_FLUSHING ? GST_FLOW_OK : flow;
}

/* GstBaseSink counts a prerolled frame that it finds late as dropped. */
static void
forget_unrendered_preroll (GstLvdsSink *self)
{
  if (self->preroll.buffer && self->preroll.next > STEP_PRESENT)
    count_late_frames (self, -1);
  gst_clear_buffer (&self->preroll.buffer);
}

static GstFlowReturn
gst_lvds_sink_render (GstBaseSink *base, GstBuffer *buffer)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  Job job = { STEP_PREPARE, STEP_PRESENT, buffer, &self->format };

  if (!gst_pad_has_current_caps (GST_BASE_SINK_PAD (self)))
    return GST_FLOW_NOT_NEGOTIATED;

  if (buffer == self->preroll.buffer) {
    job.next = self->preroll.next;
    gst_clear_buffer (&self->preroll.buffer);
  } else {
    forget_unrendered_preroll (self);
    gst_lvds_fade_sync (&self->fade, base, buffer);
  }
  return run (self, &job);
}

/* At the end of the stream no other format can come any more. */
static GstFlowReturn
fail_if_refused (GstLvdsSink *self)
{
  g_autoptr (GError) refusal = NULL;

  g_mutex_lock (&self->display_lock);
  refusal = g_steal_pointer (&self->refusal);
  g_mutex_unlock (&self->display_lock);
  if (!refusal)
    return GST_FLOW_OK;
  on_display_error (GST_ELEMENT (self), refusal);
  return GST_FLOW_ERROR;
}

static GstFlowReturn
gst_lvds_sink_wait_event (GstBaseSink *base, GstEvent *event)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);

  /* EOS promises that all is written, and an error must come before it. */
  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS) {
    Job drain = { STEP_DRAIN, STEP_DRAIN, NULL, &self->format };
    GstFlowReturn flow =
        run (self, self->preroll.buffer ? &self->preroll : &drain);

    forget_unrendered_preroll (self);
    if (flow == GST_FLOW_OK)
      flow = fail_if_refused (self);
    if (flow != GST_FLOW_OK)
      return flow;
  }
  return GST_BASE_SINK_CLASS (parent_class)->wait_event (base, event);
}

static void
release_buffers (GstLvdsSink *self)
{
  g_autoptr (GCancellable) cancellable = ref_cancellable (self);

  gst_clear_buffer (&self->preroll.buffer);
  g_mutex_lock (&self->display_lock);
  if (self->display)
    lvds_output_release_buffers (self->display->output, cancellable);
  g_mutex_unlock (&self->display_lock);
}

static void
redraw_now (GstElement *element, gpointer unused)
{
  GstLvdsSink *self = GST_LVDS_SINK (element);
  g_autoptr (GCancellable) cancellable = NULL;
  g_autoptr (GstSample) sample = NULL;
  g_autoptr (GError) error = NULL;
  LvdsFormat format;
  gboolean wanted, can_draw = FALSE;

  /* Taking the sample under the lock keeps an old frame off a newer one. */
  g_mutex_lock (&self->display_lock);
  cancellable = ref_cancellable (self);
  wanted = g_atomic_int_get (&self->redraw_wanted);
  if (wanted && self->display->lit && !has_failed (self))
    sample = gst_base_sink_get_last_sample (GST_BASE_SINK (self));
  if (sample && gst_sample_get_caps (sample) &&
      lvds_format_from_caps (&format, gst_sample_get_caps (sample))) {
    Job job = { STEP_PREPARE, STEP_DRAIN, gst_sample_get_buffer (sample),
      &format };

    GST_DEBUG_OBJECT (self, "redrawing");
    can_draw = TRUE;
    advance (self, &job, cancellable, &error);
    if (job.next <= STEP_PRESENT)
      g_atomic_int_set (&self->redraw_wanted, TRUE);
  }
  g_clear_pointer (&sample, gst_sample_unref);

  g_mutex_lock (&self->redraw_lock);
  self->redraw_pending = FALSE;
  g_cond_signal (&self->redraw_done);
  g_mutex_unlock (&self->redraw_lock);
  g_mutex_unlock (&self->display_lock);

  if (error && !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    fail_and_power_off (self, error);
  } else if (can_draw || !wanted) {
    /* Serve a request that came meanwhile, or that unlock has held up. */
    g_autoptr (GCancellable) latest = ref_cancellable (self);

    if (!g_cancellable_is_cancelled (latest))
      queue_redraw (self);
  }
}

/* Starts a redraw if one is wanted, and none is pending. */
static void
queue_redraw (GstLvdsSink *self)
{
  g_mutex_lock (&self->redraw_lock);
  if (self->redraw_allowed && !self->redraw_pending &&
      g_atomic_int_get (&self->redraw_wanted)) {
    self->redraw_pending = TRUE;
    gst_element_call_async (GST_ELEMENT (self), redraw_now, NULL, NULL);
  }
  g_mutex_unlock (&self->redraw_lock);
}

/* Shows the last frame again, soon, on another thread. */
static void
redraw (GstElement *element)
{
  g_atomic_int_set (&GST_LVDS_SINK (element)->redraw_wanted, TRUE);
  queue_redraw (GST_LVDS_SINK (element));
}

/* Returns once no redraw is pending. */
static void
allow_redraws (GstLvdsSink *self, gboolean allowed)
{
  gst_lvds_sink_unlock (GST_BASE_SINK (self));
  g_mutex_lock (&self->redraw_lock);
  self->redraw_allowed = FALSE;
  while (self->redraw_pending)
    g_cond_wait (&self->redraw_done, &self->redraw_lock);
  g_atomic_int_set (&self->redraw_wanted, FALSE);
  self->redraw_allowed = allowed;
  g_mutex_unlock (&self->redraw_lock);
  gst_lvds_sink_unlock_stop (GST_BASE_SINK (self));
}

/* Caps and allocation */

static GstCaps *
gst_lvds_sink_get_caps (GstBaseSink *base, GstCaps *filter)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  g_autoptr (GstCaps) caps = NULL;

  GST_OBJECT_LOCK (self);
  if (self->display) {
    LvdsPlacement placement = get_placement (self);

    lvds_placement_get_native_size (&placement, self->display->panel,
        &self->preferred_width, &self->preferred_height);
  }
  caps = gst_lvds_caps_get (self->display ? self->display->output : NULL,
      self->preferred_width, self->preferred_height, !self->opaque_withdrawn);
  GST_OBJECT_UNLOCK (self);

  /* Our order wins: a source that can make anything should make the native
   * size in the cheapest format. */
  return filter ? gst_lvds_caps_filter (caps, filter) : g_steal_pointer (&caps);
}

static gboolean
gst_lvds_sink_set_caps (GstBaseSink *base, GstCaps *caps)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  GstBaseSinkClass *parent = GST_BASE_SINK_CLASS (parent_class);
  g_autoptr (GError) error = NULL;
  LvdsFormat format;

  GST_DEBUG_OBJECT (self, "%" GST_PTR_FORMAT, caps);
  if (!lvds_format_from_caps (&format, caps))
    return FALSE;
  /* Taking the caps lets the allocation query through, to be refused there. */
  if (!lvds_frame_limit_check (&format.info, &error))
    on_display_error (GST_ELEMENT (self), error);
  /* From 1.20 on GstVideoSink has one, for the frame rate. */
  if (parent->set_caps && !parent->set_caps (base, caps))
    return FALSE;

  self->format = format;
  GST_VIDEO_SINK_WIDTH (self) = format.info.width;
  GST_VIDEO_SINK_HEIGHT (self) = format.info.height;
  return TRUE;
}

/* A frame with no duration lasts for one period of the caps' frame rate, which
 * GstVideoSink sees to only from 1.20 on. */
static void
gst_lvds_sink_get_times (GstBaseSink *base, GstBuffer *buffer,
    GstClockTime *start, GstClockTime *end)
{
  const GstVideoInfo *info = &GST_LVDS_SINK (base)->format.info;

  GST_BASE_SINK_CLASS (parent_class)->get_times (base, buffer, start, end);
  if (GST_CLOCK_TIME_IS_VALID (*start) && !GST_CLOCK_TIME_IS_VALID (*end) &&
      info->fps_n > 0)
    *end = *start +
        gst_util_uint64_scale (
            GST_SECOND, info->fps_d, lvds_buffer_rate_n (info));
}

static gboolean
gst_lvds_sink_propose_allocation (GstBaseSink *base, GstQuery *query)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  g_autoptr (GstBufferPool) pool = NULL;
  gboolean needs_dmabuf;
  LvdsFormat format;
  guint n_kept = 0;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !lvds_format_from_caps (&format, caps))
    return FALSE;
  if (!lvds_frame_limit_check (&format.info, NULL)) {
    pool = lvds_frame_limit_pool_new ();
    gst_query_add_allocation_pool (query, pool, format.info.size, 0, 0);
    return TRUE;
  }
  needs_dmabuf =
      gst_lvds_upstream_imports_dmabuf (GST_BASE_SINK_PAD (self), caps);
  GST_OBJECT_LOCK (self);
  self->upstream_imports = needs_dmabuf;
  GST_OBJECT_UNLOCK (self);

  g_mutex_lock (&self->display_lock);
  if (self->display) {
    LvdsPicture picture = place (self, NULL, &format.info);
    gboolean is_wanted = needs_dmabuf || !format.dma.fourcc;

    pool = lvds_output_create_pool (self->display->output, caps,
        picture.dest.w > 0 && is_wanted && !format.is_opaque ? &picture : NULL,
        needs_dmabuf, &n_kept);
  }
  g_mutex_unlock (&self->display_lock);
  return gst_lvds_propose_allocation (
      GST_ELEMENT (self), query, &format, pool, n_kept, needs_dmabuf);
}

/* Properties */

/* Orders the backlight changes of all sinks, as they may share a panel. */
static guint64
next_serial (void)
{
  static GMutex lock;
  static guint64 last;
  guint64 serial;

  g_mutex_lock (&lock);
  serial = ++last;
  g_mutex_unlock (&lock);
  return serial;
}

/* The caller holds the object lock. */
static void
apply_backlight (GstLvdsSink *self, gboolean reset)
{
  if (self->display)
    lvds_shared_power_set_backlight (
        &self->display->power, &self->backlight, reset);
}

static void
set_orientation (
    GstVideoOrientationMethod *field, const GValue *value, GParamSpec *pspec)
{
  if (g_value_get_enum (value) == GST_VIDEO_ORIENTATION_CUSTOM)
    GST_WARNING ("%s=custom is not supported", pspec->name);
  else
    *field = g_value_get_enum (value);
}

static void start_move_timer (GstLvdsSink *self);

static void
on_move_timer (GstElement *element)
{
  GstLvdsSink *self = GST_LVDS_SINK (element);
  gboolean is_still;

  GST_OBJECT_LOCK (self);
  self->move_timer_runs = FALSE;
  is_still = self->moved && !self->placed;
  if (self->moved && self->placed)
    start_move_timer (self);
  GST_OBJECT_UNLOCK (self);

  if (is_still)
    redraw (element);
}

/* The caller holds the object lock. */
static void
start_move_timer (GstLvdsSink *self)
{
  if (self->move_timer_runs)
    return;
  self->move_timer_runs = TRUE;
  self->placed = FALSE;
  gst_lvds_timer_once (GST_ELEMENT (self), MOVE_PATIENCE, on_move_timer);
}

/* Lets upstream follow a change of the preferred size. */
static void
renegotiate_size (GstLvdsSink *self)
{
  gboolean resized = FALSE;
  gint width, height;

  GST_OBJECT_LOCK (self);
  if (self->display) {
    LvdsPlacement placement = get_placement (self);

    lvds_placement_get_native_size (
        &placement, self->display->panel, &width, &height);
    /* v4l2src crashes if it is reconfigured while it imports padded buffers. */
    resized = !self->upstream_imports &&
        (width != self->preferred_width || height != self->preferred_height);
  }
  GST_OBJECT_UNLOCK (self);

  if (resized)
    gst_pad_push_event (GST_BASE_SINK_PAD (self), gst_event_new_reconfigure ());
}

/* Redraws, unless a next frame shows the change soon enough. */
static void
placement_changed (GstLvdsSink *self)
{
  gboolean at_rest;

  GST_OBJECT_LOCK (self);
  at_rest = GST_STATE (self) == GST_STATE_PAUSED ||
      (GST_STATE (self) == GST_STATE_PLAYING &&
          GST_PAD_IS_EOS (GST_BASE_SINK_PAD (self)));
  if (self->display) {
    self->moved = TRUE;
    if (!at_rest)
      start_move_timer (self);
  }
  GST_OBJECT_UNLOCK (self);

  renegotiate_size (self);
  if (at_rest)
    redraw (GST_ELEMENT (self));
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
  redraw (GST_ELEMENT (overlay));
}

static void
overlay_init (gpointer iface, gpointer unused)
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
      gst_lvds_settings_set (&self->settings, pspec, value);
      break;
    case PROP_ON_STOP:
      self->on_stop = g_value_get_enum (value);
      break;
    case PROP_FORCE_ASPECT_RATIO:
      self->force_aspect_ratio = g_value_get_boolean (value);
      break;
    case PROP_CROP_TO_FILL:
      self->crop_to_fill = g_value_get_boolean (value);
      break;
    case PROP_IGNORE_ALPHA:
      self->ignore_alpha = g_value_get_boolean (value);
      break;
    case PROP_TONE_MAP:
      self->tone_map = g_value_get_boolean (value);
      break;
    case PROP_ROTATE_METHOD:
      set_orientation (&self->rotate_method, value, pspec);
      break;
    case PROP_PANEL_ROTATION:
      set_orientation (&self->panel_rotation, value, pspec);
      break;
    case PROP_BACKLIGHT_LEVEL:
      self->backlight.level = g_value_get_double (value);
      self->backlight.level_serial = next_serial ();
      apply_backlight (self, FALSE);
      break;
    case PROP_BACKLIGHT_ENABLED:
      self->backlight.enabled = g_value_get_boolean (value);
      self->backlight.enabled_serial = next_serial ();
      apply_backlight (self, FALSE);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);

  if (id >= PROP_FORCE_ASPECT_RATIO && id <= PROP_PANEL_ROTATION)
    placement_changed (self);
}

static GstStructure *
get_counters (GstLvdsSink *self)
{
  guint64 late = count_late_frames (self, 0);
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
      gst_lvds_settings_get (&self->settings, pspec, value);
      break;
    case PROP_ON_STOP:
      g_value_set_enum (value, self->on_stop);
      break;
    case PROP_FORCE_ASPECT_RATIO:
      g_value_set_boolean (value, self->force_aspect_ratio);
      break;
    case PROP_CROP_TO_FILL:
      g_value_set_boolean (value, self->crop_to_fill);
      break;
    case PROP_IGNORE_ALPHA:
      g_value_set_boolean (value, self->ignore_alpha);
      break;
    case PROP_TONE_MAP:
      g_value_set_boolean (value, self->tone_map);
      break;
    case PROP_ROTATE_METHOD:
      g_value_set_enum (value, self->rotate_method);
      break;
    case PROP_PANEL_ROTATION:
      g_value_set_enum (value, self->panel_rotation);
      break;
    case PROP_BACKLIGHT_LEVEL:
      g_value_set_double (value, self->backlight.level);
      break;
    case PROP_BACKLIGHT_ENABLED:
      g_value_set_boolean (value, self->backlight.enabled);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);
}

/* The values of the output property, which stay for good. */
static const GEnumValue *
list_outputs (void)
{
  GArray *values = g_array_new (TRUE, TRUE, sizeof (GEnumValue));

  for (const LvdsOutputKind *kind = lvds_output_kinds; kind->name; kind++) {
    GEnumValue value = { (gint) values->len, kind->description, kind->name };

    g_array_append_val (values, value);
  }
  return (GEnumValue *) g_array_free (values, FALSE);
}

static void
install_properties (GObjectClass *klass)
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

  gst_lvds_props_install_display (klass, list_outputs ());

  g_object_class_install_property (klass, PROP_ON_STOP,
      g_param_spec_enum ("on-stop", "On stop",
          "What the panel shows once the stream stops",
          gst_lvds_props_enum ("GstLvdsOnStop", on_stops),
          LVDS_ON_STOP_POWER_OFF, LIVE));
  g_object_class_install_property (klass, PROP_FORCE_ASPECT_RATIO,
      g_param_spec_boolean ("force-aspect-ratio", "Force aspect ratio",
          "Keep the video's shape, with black borders", TRUE, LIVE));
  g_object_class_install_property (klass, PROP_CROP_TO_FILL,
      g_param_spec_boolean ("crop-to-fill", "Crop to fill",
          "Keep the video's shape and fill the panel or rectangle, cutting "
          "both sides alike",
          FALSE, LIVE));
  g_object_class_install_property (klass, PROP_IGNORE_ALPHA,
      g_param_spec_boolean ("ignore-alpha", "Ignore alpha",
          "Show the colour under transparent pixels, rather than blend them "
          "over black",
          FALSE, LIVE));
  g_object_class_install_property (klass, PROP_TONE_MAP,
      g_param_spec_boolean ("tone-map", "Tone map",
          "Convert PQ and HLG video to what an ordinary panel shows", TRUE,
          LIVE));
  g_object_class_install_property (klass, PROP_ROTATE_METHOD,
      g_param_spec_enum ("rotate-method", "Rotate method",
          "How to turn the video (auto follows its orientation tag)",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_IDENTITY,
          LIVE));
  g_object_class_install_property (klass, PROP_PANEL_ROTATION,
      g_param_spec_enum ("panel-rotation", "Panel rotation",
          "The turn that makes a picture upright on the mounted panel (auto = "
          "from the connector, the device tree or the entry)",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_AUTO, LIVE));
  g_object_class_install_property (klass, PROP_BACKLIGHT_LEVEL,
      g_param_spec_double ("backlight-level", "Backlight level",
          "Perceived brightness; 1.0 is the brightest on every wiring", 0, 1, 1,
          BACKLIGHT));
  g_object_class_install_property (klass, PROP_BACKLIGHT_ENABLED,
      g_param_spec_boolean ("backlight-enabled", "Backlight enabled",
          "Whether the backlight is on while the panel is up", TRUE,
          BACKLIGHT));
  g_object_class_install_property (klass, PROP_COUNTERS,
      g_param_spec_boxed ("counters", "Counters",
          "Frames shown, dropped, copied and repeated, the measured refresh "
          "rate and the kernel in use",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  gst_video_overlay_install_properties (klass, PROP_RENDER_RECTANGLE);
}

/* States and events */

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
  self->error_claimed = FALSE;
  self->failed = FALSE;
  apply_backlight (self, TRUE);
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

  self->off_ns = lvds_display_get_off_ns (display);
  if (lvds_display_is_holding (display)) {
    lvds_display_set_owner (display, NULL);
    lvds_display_held_add (display);
  } else {
    lvds_display_close (display);
  }
}

/* Makes sure of a display that has the present settings. */
static gboolean
open_display (GstLvdsSink *self)
{
  static const LvdsDisplayCallbacks callbacks = { on_display_error, redraw };
  g_autoptr (GError) error = NULL;
  g_autofree gchar *key = NULL;
  LvdsDisplaySettings settings;
  LvdsDisplay *display;
  gint fd;

  GST_OBJECT_LOCK (self);
  gst_lvds_settings_copy (self, &settings, &self->settings, sizeof settings);
  GST_OBJECT_UNLOCK (self);

  /* A descriptor's number says nothing about the file, so the key omits it. */
  fd = settings.drm.fd;
  settings.drm.fd = MIN (fd, 0);
  key = gst_lvds_settings_to_string (self, &settings);
  settings.drm.fd = fd;

  if (self->display && g_str_equal (self->display->key, key) &&
      fd == self->display_fd &&
      !lvds_display_fd_was_reused (self->display, fd)) {
    gst_lvds_settings_clear (self, &settings);
    power_off_if_failed (GST_ELEMENT (self), NULL);
    return TRUE;
  }
  close_display (self);

  GST_DEBUG_OBJECT (self, "opening with %s", key);
  display = lvds_display_held_take (&settings, key);
  if (display) {
    GST_INFO_OBJECT (self, "taking over a held display");
    lvds_display_set_owner (display, GST_ELEMENT (self));
  } else {
    display = lvds_display_open (
        &settings, key, GST_ELEMENT (self), &callbacks, &error);
    if (display)
      lvds_display_set_off_ns (display, self->off_ns);
  }
  gst_lvds_settings_clear (self, &settings);
  if (!display) {
    lvds_post_error (GST_ELEMENT (self), error);
    return FALSE;
  }

  self->display_fd = fd;
  swap_display (self, display);
  /* A held display may have failed while it was changing hands. */
  power_off_if_failed (GST_ELEMENT (self), NULL);
  set_output_delay (self, display->output->latency);
  return TRUE;
}

static void
start_stream (GstLvdsSink *self)
{
  self->async = gst_base_sink_is_async_enabled (GST_BASE_SINK (self));
  allow_redraws (self, TRUE);

  g_mutex_lock (&self->late_lock);
  self->late_frames = 0;
  g_mutex_unlock (&self->late_lock);

  g_mutex_lock (&self->display_lock);
  self->streaming = TRUE;
  self->n_refused = 0;
  lvds_output_reset_counters (self->display->output);
  GST_OBJECT_LOCK (self);
  self->opaque_withdrawn = FALSE;
  self->upstream_imports = FALSE;
  self->error_claimed = FALSE;
  self->failed = FALSE;
  self->tag_orientation = GST_VIDEO_ORIENTATION_IDENTITY;
  self->told_of_tag = FALSE;
  GST_OBJECT_UNLOCK (self);
  g_mutex_unlock (&self->display_lock);
}

static void
stop_stream (GstLvdsSink *self)
{
  g_autoptr (GError) error = NULL;
  LvdsOnStop on_stop;
  gboolean failed;

  gst_lvds_fade_stop (&self->fade, GST_BASE_SINK (self));

  allow_redraws (self, FALSE);

  /* Upstream stops after us, and its queries still reach an inactive pad. */
  GST_PAD_STREAM_LOCK (GST_BASE_SINK_PAD (self));
  gst_clear_buffer (&self->preroll.buffer);
  GST_PAD_STREAM_UNLOCK (GST_BASE_SINK_PAD (self));

  g_mutex_lock (&self->display_lock);
  GST_OBJECT_LOCK (self);
  on_stop = self->on_stop;
  failed = self->error_claimed || lvds_display_has_failed (self->display);
  GST_OBJECT_UNLOCK (self);

  if (failed)
    lvds_display_power_off (self->display);
  else
    lvds_display_stop (self->display, on_stop, &error);
  self->streaming = FALSE;
  g_clear_error (&self->refusal);
  g_mutex_unlock (&self->display_lock);

  if (error)
    fail (self, error);
}

/* GstBaseSink's start would add an error of its own to ours, and its stop comes
 * only at NULL, long after the stream has. */
static GstStateChangeReturn
gst_lvds_sink_change_state (GstElement *element, GstStateChange transition)
{
  GstLvdsSink *self = GST_LVDS_SINK (element);
  GstStateChangeReturn result;

  /* After a failed preroll the state is still READY, so PAUSED_TO_READY never
   * comes. Without it the pad stays active, and GstBaseSink leaks its caps. */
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
      gst_lvds_fade_start (&self->fade, GST_BASE_SINK (self));
      break;
    default:
      break;
  }

  result = GST_ELEMENT_CLASS (parent_class)->change_state (element, transition);
  count_late_frames (self, 0);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY && self->streaming)
    stop_stream (self);
  if (transition == GST_STATE_CHANGE_READY_TO_NULL)
    close_display (self);
  return result;
}

static void
set_tag_orientation (GstLvdsSink *self, GstVideoOrientationMethod orientation)
{
  static const gchar text[] =
      "The video is tagged as turned or flipped, and is shown as it is stored. "
      "Set rotate-method=auto to show it upright.";
  gboolean tell, turned;

  GST_OBJECT_LOCK (self);
  turned = self->tag_orientation != orientation;
  self->tag_orientation = orientation;
  tell = !self->told_of_tag && orientation != GST_VIDEO_ORIENTATION_IDENTITY &&
      self->rotate_method == GST_VIDEO_ORIENTATION_IDENTITY;
  self->told_of_tag |= tell;
  GST_OBJECT_UNLOCK (self);

  if (turned)
    renegotiate_size (self);
  /* Of an info message, gst-launch prints only the debug string. */
  if (tell)
    GST_ELEMENT_INFO (self, STREAM, FORMAT, ("%s", text), ("%s", text));
}

static gboolean
gst_lvds_sink_event (GstBaseSink *base, GstEvent *event)
{
  GstLvdsSink *self = GST_LVDS_SINK (base);
  GstVideoOrientationMethod orientation;
  gboolean handled;
  GstTagList *tags;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_STREAM_START:
      set_tag_orientation (self, GST_VIDEO_ORIENTATION_IDENTITY);
      break;
    case GST_EVENT_TAG:
      gst_event_parse_tag (event, &tags);
      if (gst_video_orientation_from_tag (tags, &orientation))
        set_tag_orientation (self, orientation);
      break;
    case GST_EVENT_FLUSH_STOP:
      gst_clear_buffer (&self->preroll.buffer);
      break;
    default:
      break;
  }
  count_late_frames (self, 0);
  handled = GST_BASE_SINK_CLASS (parent_class)->event (base, event);
  count_late_frames (self, 0);
  return handled;
}

static gboolean
gst_lvds_sink_query (GstBaseSink *base, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) == GST_QUERY_DRAIN ||
      GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION)
    release_buffers (GST_LVDS_SINK (base));

  return GST_BASE_SINK_CLASS (parent_class)->query (base, query);
}

static void
gst_lvds_sink_finalize (GObject *object)
{
  GstLvdsSink *self = GST_LVDS_SINK (object);

  gst_lvds_settings_clear (self, &self->settings);
  g_object_unref (self->cancellable);
  g_cond_clear (&self->redraw_done);
  g_mutex_clear (&self->redraw_lock);
  g_mutex_clear (&self->late_lock);
  g_mutex_clear (&self->display_lock);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
gst_lvds_sink_init (GstLvdsSink *self)
{
  g_mutex_init (&self->display_lock);
  g_mutex_init (&self->redraw_lock);
  g_mutex_init (&self->late_lock);
  g_cond_init (&self->redraw_done);
  self->backlight = (LvdsBacklightRequest){ .level = 1, .enabled = TRUE };
  self->cancellable = g_cancellable_new ();
}

static void
gst_lvds_sink_class_init (GstLvdsSinkClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSinkClass *base_class = GST_BASE_SINK_CLASS (klass);
  g_autoptr (GstCaps) caps = gst_lvds_caps_get_template ();

  GST_DEBUG_CATEGORY_INIT (gst_lvds_sink_debug, "lvdssink", 0, "LVDS sink");

  G_OBJECT_CLASS (klass)->finalize = gst_lvds_sink_finalize;
  install_properties (G_OBJECT_CLASS (klass));

  gst_element_class_set_static_metadata (element_class, "LVDS panel sink",
      "Sink/Video", "Shows video on an LVDS panel", "The lvdssink developers");
  GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  element_class->change_state = gst_lvds_sink_change_state;

  base_class->event = gst_lvds_sink_event;
  base_class->query = gst_lvds_sink_query;
  base_class->get_caps = gst_lvds_sink_get_caps;
  base_class->set_caps = gst_lvds_sink_set_caps;
  base_class->get_times = gst_lvds_sink_get_times;
  base_class->propose_allocation = gst_lvds_sink_propose_allocation;
  base_class->preroll = gst_lvds_sink_preroll;
  base_class->render = gst_lvds_sink_render;
  base_class->wait_event = gst_lvds_sink_wait_event;
  base_class->unlock = gst_lvds_sink_unlock;
  base_class->unlock_stop = gst_lvds_sink_unlock_stop;
}
