/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-lvdsdec
 * @title: lvdsdec
 *
 * Turns a stream of lane words back into the video that the panel would show.
 * Give it the link properties that the stream was made with. After a cut it
 * warns, and goes on from the next whole frame.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 filesrc location=capture.lvds ! lvdsdec panel=my.panel ! \
 *     videoconvert ! autovideosink
 * ]|
 */
#include "gst/lvds/gstlvdsdec.h"

#include <math.h>

#include "gst/display/lvdsmessages.h"
#include "gst/lvds/gstlvdsprops.h"
#include "gst/unpack/lvdsdeframer.h"
#include "gst/unpack/lvdsreceiver.h"

enum
{
  PROP_FRAMERATE = GST_LVDS_PROP_SETTING + 1,
};

struct _GstLvdsDec
{
  GstElement parent;
  GstPad *sinkpad;
  GstPad *srcpad;

  /* Under the object lock. */
  LvdsLinkSettings settings;
  gint framerate_n;
  gint framerate_d;

  /* Set while the pads are inactive. */
  LvdsLink link;
  gint fps_n;
  gint fps_d;
  LvdsDeframer *deframer;
  LvdsReceiver *receiver;

  /* Only the streaming thread uses these. */
  GstVideoInfo info;
  GstBufferPool *pool;
  guint64 next_frame;
  gboolean found_frame;
  gboolean cut_short; /* downstream stopped the stream, not its end */
  gboolean faulty; /* the last frame was, and that has been reported */
};

#define gst_lvds_dec_parent_class parent_class
G_DEFINE_TYPE (GstLvdsDec, gst_lvds_dec, GST_TYPE_ELEMENT)
GST_ELEMENT_REGISTER_DEFINE (
    lvdsdec, "lvdsdec", GST_RANK_NONE, GST_TYPE_LVDS_DEC)

static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
    "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS_ANY);

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE (LVDS_RECEIVER_FORMATS)));

static GstClockTime
frame_time (GstLvdsDec *self, guint64 frame)
{
  return gst_util_uint64_scale_ceil (
      frame, (guint64) self->fps_d * GST_SECOND, self->fps_n);
}

/* Upstream's length in bytes, or 0 if it has none. */
static guint64
upstream_size (GstLvdsDec *self)
{
  gint64 size;

  if (!gst_pad_peer_query_duration (self->sinkpad, GST_FORMAT_BYTES, &size))
    return 0;
  return MAX (size, 0);
}

static void
clear_pool (GstLvdsDec *self)
{
  if (self->pool)
    gst_buffer_pool_set_active (self->pool, FALSE);
  gst_clear_object (&self->pool);
}

static gboolean
negotiate (GstLvdsDec *self)
{
  g_autoptr (GstCaps) ours =
      gst_caps_make_writable (gst_pad_get_pad_template_caps (self->srcpad));
  g_autoptr (GstCaps) caps = NULL;
  GstStructure *config;

  clear_pool (self);
  gst_caps_set_simple (ours, "width", G_TYPE_INT, self->link.mode.width,
      "height", G_TYPE_INT, self->link.mode.height, "framerate",
      GST_TYPE_FRACTION, self->fps_n, self->fps_d, "pixel-aspect-ratio",
      GST_TYPE_FRACTION, 1, 1, NULL);
  caps = gst_pad_peer_query_caps (self->srcpad, ours);
  if (gst_caps_is_empty (caps))
    return FALSE;

  caps = gst_caps_fixate (caps);
  if (!gst_video_info_from_caps (&self->info, caps) ||
      !gst_pad_set_caps (self->srcpad, caps))
    return FALSE;

  self->pool = gst_video_buffer_pool_new ();
  config = gst_buffer_pool_get_config (self->pool);
  gst_buffer_pool_config_set_params (config, caps, self->info.size, 0, 0);
  return gst_buffer_pool_set_config (self->pool, config) &&
      gst_buffer_pool_set_active (self->pool, TRUE);
}

static GstFlowReturn
fail_to_map (GstLvdsDec *self, GstBuffer *buffer)
{
  GST_ELEMENT_ERROR (self, RESOURCE, FAILED,
      ("A buffer of %" G_GSIZE_FORMAT " bytes cannot be mapped. Check that "
       "memory is left, and that the source gives memory that the processor "
       "can read.",
          gst_buffer_get_size (buffer)),
      (NULL));
  gst_buffer_unref (buffer);
  return GST_FLOW_ERROR;
}

static GstFlowReturn
push_frame (GstLvdsDec *self, const guint8 *words, GstBufferFlags flags)
{
  g_autoptr (GError) fault = NULL;
  GstBuffer *buffer = NULL;
  GstVideoFrame picture;
  GstFlowReturn flow;

  if ((gst_pad_check_reconfigure (self->srcpad) || !self->pool) &&
      !negotiate (self)) {
    return GST_PAD_IS_FLUSHING (self->srcpad) ? GST_FLOW_FLUSHING
                                              : GST_FLOW_NOT_NEGOTIATED;
  }
  flow = gst_buffer_pool_acquire_buffer (self->pool, &buffer, NULL);
  if (flow != GST_FLOW_OK)
    return flow;

  if (!gst_video_frame_map (&picture, &self->info, buffer, GST_MAP_WRITE))
    return fail_to_map (self, buffer);
  lvds_receiver_decode (self->receiver, words, &picture, &fault);
  gst_video_frame_unmap (&picture);

  if (fault && !self->faulty)
    lvds_post_warning (GST_ELEMENT (self), fault);
  self->faulty = fault != NULL;
  if (fault)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_CORRUPTED);
  GST_BUFFER_FLAG_SET (buffer, flags);

  self->found_frame = TRUE;
  GST_BUFFER_OFFSET (buffer) = self->next_frame;
  GST_BUFFER_PTS (buffer) = frame_time (self, self->next_frame++);
  GST_BUFFER_DURATION (buffer) =
      frame_time (self, self->next_frame) - GST_BUFFER_PTS (buffer);
  return gst_pad_push (self->srcpad, buffer);
}

static GstFlowReturn
gst_lvds_dec_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstLvdsDec *self = GST_LVDS_DEC (parent);
  GstFlowReturn flow = GST_FLOW_OK;
  const guint8 *words;
  guint64 skipped;
  gboolean suspect;
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READ))
    return fail_to_map (self, buffer);
  lvds_deframer_push (self->deframer, map.data, map.size);
  gst_buffer_unmap (buffer, &map);
  gst_buffer_unref (buffer);

  while (flow == GST_FLOW_OK &&
      (words = lvds_deframer_pop (self->deframer, &skipped, &suspect))) {
    if (skipped > 0) {
      GST_ELEMENT_WARNING (self, STREAM, DECODE,
          ("The stream is cut: %" G_GUINT64_FORMAT " bytes before frame "
           "%" G_GUINT64_FORMAT " make no whole frame and were skipped. If "
           "every frame is, check panel, layout and blanking.",
              skipped, self->next_frame),
          (NULL));
    }
    if (suspect) {
      GST_ELEMENT_WARNING (self, STREAM, DECODE,
          ("The stream is cut in or just after frame %" G_GUINT64_FORMAT
           ", which may end with part of a later one and is flagged as "
           "corrupted.",
              self->next_frame),
          (NULL));
    }
    flow = push_frame (self, words,
        (skipped > 0 ? GST_BUFFER_FLAG_DISCONT : 0) |
            (suspect ? GST_BUFFER_FLAG_CORRUPTED : 0));
  }
  self->cut_short = flow != GST_FLOW_OK;
  return flow;
}

static void
report_remainder (GstLvdsDec *self)
{
  guint64 lost = lvds_deframer_reset (self->deframer, 0);

  if (self->cut_short)
    return;
  if (lost > 0 && self->found_frame) {
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("The stream is truncated: its last %" G_GUINT64_FORMAT
         " bytes make no whole frame and were skipped.",
            lost),
        (NULL));
  } else if (lost > 0) {
    GST_ELEMENT_ERROR (self, STREAM, WRONG_TYPE,
        ("There is no whole frame of %" G_GSIZE_FORMAT " bytes in these "
         "%" G_GUINT64_FORMAT " bytes. Set panel, layout, blanking and "
         "refresh-rate as they were when the stream was made.",
            lvds_link_frame_size (&self->link), lost),
        (NULL));
  }
}

/* Lane words carry no time, so it is counted from the offset in the stream. */
static gboolean
start_segment (GstLvdsDec *self, GstEvent *upstream)
{
  gsize frame_size = lvds_link_frame_size (&self->link);
  guint64 size = upstream_size (self);
  const GstSegment *bytes;
  GstSegment segment;
  GstEvent *event;
  guint64 offset;

  gst_event_parse_segment (upstream, &bytes);
  offset = bytes->format == GST_FORMAT_BYTES ? bytes->start : 0;
  lvds_deframer_reset (self->deframer, size - MIN (size, offset));
  self->next_frame = offset / frame_size;
  self->cut_short = FALSE;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = segment.time = segment.position =
      frame_time (self, self->next_frame);
  event = gst_event_new_segment (&segment);
  gst_event_set_seqnum (event, gst_event_get_seqnum (upstream));
  gst_event_unref (upstream);

  /* Caps go first. Should they be refused, the first frame says so. */
  if (!self->pool)
    negotiate (self);
  return gst_pad_push_event (self->srcpad, event);
}

static gboolean
gst_lvds_dec_sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstLvdsDec *self = GST_LVDS_DEC (parent);

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_unref (event);
      return TRUE;
    case GST_EVENT_SEGMENT:
      return start_segment (self, event);
    case GST_EVENT_EOS:
      report_remainder (self);
      break;
    case GST_EVENT_FLUSH_STOP:
      lvds_deframer_reset (self->deframer, 0);
      break;
    default:
      break;
  }
  return gst_pad_event_default (pad, parent, event);
}

/* Takes a flushing seek to a time, at normal speed and with no end. */
static gboolean
seek (GstLvdsDec *self, GstEvent *event)
{
  GstSeekType start_type, stop_type;
  GstSeekFlags flags;
  GstFormat format;
  gint64 start, stop;
  gdouble rate;
  guint64 offset;
  GstEvent *in_bytes;

  gst_event_parse_seek (
      event, &rate, &format, &flags, &start_type, &start, &stop_type, &stop);
  if (format != GST_FORMAT_TIME || rate != 1 || start < 0 ||
      start_type != GST_SEEK_TYPE_SET || !(flags & GST_SEEK_FLAG_FLUSH) ||
      (stop_type == GST_SEEK_TYPE_SET && stop != -1) ||
      !g_uint64_checked_mul (&offset,
          gst_util_uint64_scale (
              start, self->fps_n, (guint64) self->fps_d * GST_SECOND),
          lvds_link_frame_size (&self->link)))
    return FALSE;

  in_bytes = gst_event_new_seek (1, GST_FORMAT_BYTES, GST_SEEK_FLAG_FLUSH,
      GST_SEEK_TYPE_SET, MIN (offset, G_MAXINT64), GST_SEEK_TYPE_NONE, -1);
  gst_event_set_seqnum (in_bytes, gst_event_get_seqnum (event));
  return gst_pad_push_event (self->sinkpad, in_bytes);
}

static gboolean
gst_lvds_dec_src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  gboolean handled;

  if (GST_EVENT_TYPE (event) != GST_EVENT_SEEK)
    return gst_pad_event_default (pad, parent, event);

  handled = seek (GST_LVDS_DEC (parent), event);
  gst_event_unref (event);
  return handled;
}

/* In nanoseconds, or -1 if upstream has no length. */
static gint64
get_duration (GstLvdsDec *self)
{
  guint64 size = upstream_size (self);

  if (size == 0 || !GST_PAD_IS_ACTIVE (self->srcpad))
    return -1;
  return (gint64) frame_time (self, size / lvds_link_frame_size (&self->link));
}

static gboolean
query_duration (GstLvdsDec *self, GstQuery *query)
{
  gint64 duration = get_duration (self);
  GstFormat format;

  gst_query_parse_duration (query, &format, NULL);
  if (format != GST_FORMAT_TIME || duration < 0)
    return FALSE;
  gst_query_set_duration (query, format, duration);
  return TRUE;
}

/* It can seek in time wherever upstream can in bytes. */
static gboolean
query_seeking (GstLvdsDec *self, GstQuery *query)
{
  g_autoptr (GstQuery) in_bytes = gst_query_new_seeking (GST_FORMAT_BYTES);
  gboolean seekable = FALSE;
  GstFormat format;

  gst_query_parse_seeking (query, &format, NULL, NULL, NULL);
  if (format == GST_FORMAT_TIME && gst_pad_peer_query (self->sinkpad, in_bytes))
    gst_query_parse_seeking (in_bytes, NULL, &seekable, NULL, NULL);
  gst_query_set_seeking (query, format, seekable, seekable ? 0 : -1,
      seekable ? get_duration (self) : -1);
  return TRUE;
}

static gboolean
gst_lvds_dec_src_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  switch (GST_QUERY_TYPE (query)) {
    case GST_QUERY_DURATION:
      return query_duration (GST_LVDS_DEC (parent), query);
    case GST_QUERY_SEEKING:
      return query_seeking (GST_LVDS_DEC (parent), query);
    default:
      return gst_pad_query_default (pad, parent, query);
  }
}

static gboolean
start (GstLvdsDec *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LvdsPanel) panel = NULL;
  LvdsLinkSettings settings;

  GST_OBJECT_LOCK (self);
  gst_lvds_settings_copy (self, &settings, &self->settings, sizeof settings);
  self->fps_n = self->framerate_n;
  self->fps_d = self->framerate_d;
  GST_OBJECT_UNLOCK (self);

  if (lvds_link_resolve (&self->link, &panel, &settings, &error))
    lvds_link_require_lanes (&self->link, panel, &error);
  gst_lvds_settings_clear (self, &settings);
  if (error) {
    lvds_post_error (GST_ELEMENT (self), error);
    return FALSE;
  }

  if (self->fps_n == 0) {
    gdouble millihertz = round (lvds_mode_refresh_hz (&self->link.mode) * 1000);

    gst_util_double_to_fraction (
        MAX (millihertz, 1) / 1000, &self->fps_n, &self->fps_d);
  }
  self->deframer = lvds_deframer_new (&self->link);
  self->receiver = lvds_receiver_new (&self->link);
  self->next_frame = 0;
  self->found_frame = FALSE;
  self->faulty = FALSE;
  return TRUE;
}

static GstStateChangeReturn
gst_lvds_dec_change_state (GstElement *element, GstStateChange transition)
{
  GstLvdsDec *self = GST_LVDS_DEC (element);
  GstStateChangeReturn result;

  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED && !start (self))
    return GST_STATE_CHANGE_FAILURE;

  result = GST_ELEMENT_CLASS (parent_class)->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY) {
    clear_pool (self);
    g_clear_pointer (&self->deframer, lvds_deframer_free);
    g_clear_pointer (&self->receiver, lvds_receiver_free);
  }
  return result;
}

static void
gst_lvds_dec_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstLvdsDec *self = GST_LVDS_DEC (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_FRAMERATE) {
    self->framerate_n = gst_value_get_fraction_numerator (value);
    self->framerate_d = gst_value_get_fraction_denominator (value);
  } else {
    gst_lvds_settings_set (&self->settings, pspec, value);
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_lvds_dec_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstLvdsDec *self = GST_LVDS_DEC (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_FRAMERATE)
    gst_value_set_fraction (value, self->framerate_n, self->framerate_d);
  else
    gst_lvds_settings_get (&self->settings, pspec, value);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_lvds_dec_finalize (GObject *object)
{
  gst_lvds_settings_clear (object, &GST_LVDS_DEC (object)->settings);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
gst_lvds_dec_init (GstLvdsDec *self)
{
  self->sinkpad = gst_pad_new_from_static_template (&sink_template, "sink");
  gst_pad_set_chain_function (self->sinkpad, gst_lvds_dec_chain);
  gst_pad_set_event_function (self->sinkpad, gst_lvds_dec_sink_event);
  gst_element_add_pad (GST_ELEMENT (self), self->sinkpad);

  self->srcpad = gst_pad_new_from_static_template (&src_template, "src");
  gst_pad_set_event_function (self->srcpad, gst_lvds_dec_src_event);
  gst_pad_set_query_function (self->srcpad, gst_lvds_dec_src_query);
  gst_element_add_pad (GST_ELEMENT (self), self->srcpad);
}

static void
gst_lvds_dec_class_init (GstLvdsDecClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  object_class->set_property = gst_lvds_dec_set_property;
  object_class->get_property = gst_lvds_dec_get_property;
  object_class->finalize = gst_lvds_dec_finalize;
  gst_lvds_props_install_link (object_class, 0);
  g_object_class_install_property (object_class, PROP_FRAMERATE,
      gst_param_spec_fraction ("framerate", "Frame rate",
          "The rate of the stream's frames (0/1 = the panel's refresh rate)", 0,
          1, G_MAXINT, 1, 0, 1, GST_LVDS_SETTING));

  gst_element_class_set_static_metadata (element_class, "LVDS decoder",
      "Codec/Decoder/Video", "Turns LVDS lane words back into video",
      "The lvdssink developers");
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);
  element_class->change_state = gst_lvds_dec_change_state;
}
