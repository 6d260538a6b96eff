/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a sink's controlled properties in step with the stream. A timer follows
 * them between frames: otherwise a fade would step at the frame rate, and stand
 * still under a still picture. */
#pragma once

#include <gst/base/gstbasesink.h>

G_BEGIN_DECLS

/* Starts zeroed. These functions take the sink's object lock to use it. */
typedef struct
{
  GstClockID timer;
} GstLvdsFade;

/* Starts the timer, if the sink has a control binding. */
void gst_lvds_fade_start (GstLvdsFade *fade, GstBaseSink *sink);
void gst_lvds_fade_stop (GstLvdsFade *fade, GstBaseSink *sink);

/* For the streaming thread, before it shows buffer. */
void gst_lvds_fade_sync (
    GstLvdsFade *fade, GstBaseSink *sink, GstBuffer *buffer);

G_END_DECLS
