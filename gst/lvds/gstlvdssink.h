/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdssink's state, shared by the files that make up the element. */
#pragma once

#include <gst/video/gstvideosink.h>

#include "gst/lvds/lvdsdisplay.h"
#include "gst/lvds/lvdsplacement.h"

G_BEGIN_DECLS

#define GST_TYPE_LVDS_SINK (gst_lvds_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstLvdsSink, gst_lvds_sink, GST, LVDS_SINK, GstVideoSink)

GST_ELEMENT_REGISTER_DECLARE (lvdssink);
GST_DEBUG_CATEGORY_EXTERN (gst_lvds_sink_debug);

struct _GstLvdsSink
{
  GstVideoSink parent;

  /* Under the object lock, which is never held across a wait. */
  LvdsDisplaySettings settings;
  LvdsOnStop on_stop;
  gboolean force_aspect_ratio;
  GstVideoOrientationMethod rotate_method;
  GstVideoOrientationMethod tag_orientation;
  GstVideoRectangle render_rectangle;
  gdouble backlight_level;
  gboolean backlight_enabled;
  GCancellable *cancellable; /* replaced, not reset, once it has been used */
  LvdsOutputCounters last_counters; /* of the display that was closed */
  GstClockID fade_timer;
  /* What GstBaseSink's count of dropped frames is out by: it starts again at a
   * flush, and includes a late frame that preroll had already shown. */
  gint64 dropped_offset;
  gboolean preroll_flushed;
  gboolean error_claimed; /* the stream's one error is being posted, or was */
  gboolean failed; /* set after that, so that upstream's error comes second */

  /* Held for every call on the display; taken before the object lock. */
  GMutex display_lock;
  gboolean streaming; /* only state changes write it */
  /* Changed under both locks, so either is enough to read it. */
  LvdsDisplay *display;

  /* Only state changes use these. */
  LvdsDisplaySettings opened; /* what display was opened with */
  GstClockTime output_delay; /* its share of render-delay */
  gint64 off_ns; /* when the last display's panel went off */

  /* Under the pad's stream lock. */
  GstVideoInfo info;
  GstBuffer *prerolled; /* on the panel, with its render still to come */
};

/* gstlvdssinkcaps.c */
GstCaps *gst_lvds_sink_template_caps (void);
GstCaps *gst_lvds_sink_get_caps (GstBaseSink *base, GstCaps *filter);
gboolean gst_lvds_sink_set_caps (GstBaseSink *base, GstCaps *caps);
gboolean gst_lvds_sink_propose_allocation (GstBaseSink *base, GstQuery *query);

/* gstlvdssinkfade.c */
void gst_lvds_sink_sync_controls (GstLvdsSink *self, GstBuffer *buffer);
void gst_lvds_sink_start_fade_timer (GstLvdsSink *self);
void gst_lvds_sink_stop_fade_timer (GstLvdsSink *self);

/* gstlvdssinkprops.c */
void gst_lvds_sink_install_properties (GObjectClass *klass);
void gst_lvds_sink_overlay_init (gpointer iface, gpointer unused);
guint64 gst_lvds_sink_get_late_frames (GstLvdsSink *self);
/* These two need the object lock. */
LvdsPlacement gst_lvds_sink_get_placement (GstLvdsSink *self);
void gst_lvds_sink_apply_backlight (GstLvdsSink *self);

/* gstlvdssinkshow.c */
/* Needs the display lock, and a display. */
LvdsPicture gst_lvds_sink_place (
    GstLvdsSink *self, GstBuffer *buffer, const GstVideoInfo *info);
GstFlowReturn gst_lvds_sink_preroll (GstBaseSink *base, GstBuffer *buffer);
GstFlowReturn gst_lvds_sink_render (GstBaseSink *base, GstBuffer *buffer);
GstFlowReturn gst_lvds_sink_wait_event (GstBaseSink *base, GstEvent *event);
gboolean gst_lvds_sink_unlock (GstBaseSink *base);
gboolean gst_lvds_sink_unlock_stop (GstBaseSink *base);
void gst_lvds_sink_release_buffers (GstLvdsSink *self);
/* Shows the last frame again, soon, on another thread. */
void gst_lvds_sink_redraw (GstLvdsSink *self);
/* Posts error unless the stream has had one already. */
void gst_lvds_sink_fail (GstLvdsSink *self, const GError *error);
void gst_lvds_sink_on_display_error (
    LvdsDisplay *display, GstElement *owner, GError *error);

G_END_DECLS
