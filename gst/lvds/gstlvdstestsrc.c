/* SPDX-License-Identifier: LGPL-2.1-or-later */
/**
 * SECTION:element-lvdstestsrc
 * @title: lvdstestsrc
 *
 * Makes a still pattern on which each fault in an LVDS link's wiring has its
 * own look. Nothing may scale or convert it on its way to the sink.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 lvdstestsrc ! lvdssink
 * ]|
 */
#include "gst/lvds/gstlvdstestsrc.h"

#include "gst/lvds/lvdspattern.h"

struct _GstLvdsTestSrc
{
  GstPushSrc parent;

  /* Only the streaming thread uses these, or a seek that has stopped it. */
  GstVideoInfo info;
  GstBuffer *pattern;
  GstClockTime start; /* of the first frame since a seek or a change of caps */
  guint64 frames; /* made since then */
};

#define gst_lvds_test_src_parent_class parent_class
G_DEFINE_TYPE (GstLvdsTestSrc, gst_lvds_test_src, GST_TYPE_PUSH_SRC)
GST_ELEMENT_REGISTER_DEFINE (
    lvdstestsrc, "lvdstestsrc", GST_RANK_NONE, GST_TYPE_LVDS_TEST_SRC)

static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS ("video/x-raw, format=" LVDS_PATTERN_FORMATS ", "
                         "width=[1, 16384], height=[1, 16384], "
                         "framerate=" GST_VIDEO_FPS_RANGE));

static GstClockTime
next_time (GstLvdsTestSrc *self)
{
  if (self->info.fps_n == 0)
    return self->start;
  return self->start +
      gst_util_uint64_scale (self->frames,
          (guint64) self->info.fps_d * GST_SECOND, self->info.fps_n);
}

static GstCaps *
gst_lvds_test_src_fixate (GstBaseSrc *base, GstCaps *caps)
{
  GstStructure *first;

  caps = gst_caps_make_writable (gst_caps_truncate (caps));
  first = gst_caps_get_structure (caps, 0);
  gst_structure_fixate_field_nearest_int (first, "width", 1024);
  gst_structure_fixate_field_nearest_int (first, "height", 768);
  gst_structure_fixate_field_nearest_fraction (first, "framerate", 10, 1);
  if (gst_structure_has_field (first, "pixel-aspect-ratio")) {
    gst_structure_fixate_field_nearest_fraction (
        first, "pixel-aspect-ratio", 1, 1);
  }
  return GST_BASE_SRC_CLASS (parent_class)->fixate (base, caps);
}

static gboolean
gst_lvds_test_src_set_caps (GstBaseSrc *base, GstCaps *caps)
{
  GstLvdsTestSrc *self = GST_LVDS_TEST_SRC (base);
  GstVideoFrame frame;
  GstVideoInfo info;

  if (!gst_video_info_from_caps (&info, caps))
    return FALSE;

  self->start = next_time (self);
  self->frames = 0;
  self->info = info;
  gst_clear_buffer (&self->pattern);
  self->pattern = gst_buffer_new_wrapped (g_malloc0 (info.size), info.size);
  if (!gst_video_frame_map (&frame, &info, self->pattern, GST_MAP_WRITE))
    return FALSE;
  lvds_pattern_draw (&frame);
  gst_video_frame_unmap (&frame);
  return TRUE;
}

/* Every buffer shares the one drawing, so a pool would only go to waste. */
static gboolean
gst_lvds_test_src_decide_allocation (GstBaseSrc *base, GstQuery *query)
{
  while (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_remove_nth_allocation_pool (query, 0);
  return TRUE;
}

static GstFlowReturn
gst_lvds_test_src_create (GstPushSrc *push, GstBuffer **buffer)
{
  GstLvdsTestSrc *self = GST_LVDS_TEST_SRC (push);
  gboolean still = self->info.fps_n == 0;

  if (!self->pattern)
    return GST_FLOW_NOT_NEGOTIATED;
  if (still && self->frames > 0)
    return GST_FLOW_EOS;

  *buffer = gst_buffer_copy (self->pattern);
  GST_BUFFER_PTS (*buffer) = next_time (self);
  self->frames++;
  if (!still)
    GST_BUFFER_DURATION (*buffer) = next_time (self) - GST_BUFFER_PTS (*buffer);
  return GST_FLOW_OK;
}

static gboolean
gst_lvds_test_src_is_seekable (GstBaseSrc *base)
{
  return TRUE;
}

static gboolean
gst_lvds_test_src_do_seek (GstBaseSrc *base, GstSegment *segment)
{
  GstLvdsTestSrc *self = GST_LVDS_TEST_SRC (base);

  if (segment->rate < 0)
    return FALSE;
  segment->time = segment->start;
  self->start = segment->position;
  self->frames = 0;
  return TRUE;
}

static gboolean
gst_lvds_test_src_stop (GstBaseSrc *base)
{
  gst_clear_buffer (&GST_LVDS_TEST_SRC (base)->pattern);
  return TRUE;
}

static void
gst_lvds_test_src_init (GstLvdsTestSrc *self)
{
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}

static void
gst_lvds_test_src_class_init (GstLvdsTestSrcClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSrcClass *base_class = GST_BASE_SRC_CLASS (klass);

  gst_element_class_set_static_metadata (element_class, "LVDS bring-up pattern",
      "Source/Video", "Makes a pattern that shows faults in an LVDS link",
      "The lvdssink developers");
  gst_element_class_add_static_pad_template (element_class, &src_template);

  base_class->fixate = gst_lvds_test_src_fixate;
  base_class->set_caps = gst_lvds_test_src_set_caps;
  base_class->decide_allocation = gst_lvds_test_src_decide_allocation;
  base_class->is_seekable = gst_lvds_test_src_is_seekable;
  base_class->do_seek = gst_lvds_test_src_do_seek;
  base_class->stop = gst_lvds_test_src_stop;
  GST_PUSH_SRC_CLASS (klass)->create = gst_lvds_test_src_create;
}
