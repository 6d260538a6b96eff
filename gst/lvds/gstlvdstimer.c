/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gst/lvds/gstlvdstimer.h"

typedef struct
{
  GWeakRef element;
  GstLvdsTimerFunc func;
} Call;

static gboolean
on_time (GstClock *clock, GstClockTime time, GstClockID id, gpointer data)
{
  Call *call = data;
  g_autoptr (GstElement) element = g_weak_ref_get (&call->element);

  if (element)
    call->func (element);
  return TRUE;
}

static void
call_free (gpointer data)
{
  Call *call = data;

  g_weak_ref_clear (&call->element);
  g_free (call);
}

static GstClockID
schedule (GstClockID id, GstElement *element, GstLvdsTimerFunc func)
{
  Call *call = g_new (Call, 1);

  g_weak_ref_init (&call->element, element);
  call->func = func;
  gst_clock_id_wait_async (id, on_time, call, call_free);
  return id;
}

void
gst_lvds_timer_once (
    GstElement *element, GstClockTime delay, GstLvdsTimerFunc func)
{
  g_autoptr (GstClock) clock = gst_system_clock_obtain ();
  GstClockID id =
      gst_clock_new_single_shot_id (clock, gst_clock_get_time (clock) + delay);

  gst_clock_id_unref (schedule (id, element, func));
}

GstClockID
gst_lvds_timer_repeat (
    GstElement *element, GstClockTime interval, GstLvdsTimerFunc func)
{
  g_autoptr (GstClock) clock = gst_system_clock_obtain ();
  GstClockID id =
      gst_clock_new_periodic_id (clock, gst_clock_get_time (clock), interval);

  return schedule (id, element, func);
}
