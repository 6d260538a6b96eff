/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Calls on the system clock's thread that do not keep their element alive. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

typedef void (*GstLvdsTimerFunc) (GstElement *element);

void gst_lvds_timer_once (
    GstElement *element, GstClockTime delay, GstLvdsTimerFunc func);

/* The first call comes at once. Unschedule the result to end them. */
GstClockID gst_lvds_timer_repeat (
    GstElement *element, GstClockTime interval, GstLvdsTimerFunc func);

G_END_DECLS
