/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the tests of power through the real element share. */
#pragma once

#include "tests/common/lvdstest.h"

G_BEGIN_DECLS

/* Endless video that costs next to nothing; then a sink called "sink". */
#define SOURCE "videotestsrc name=source"
#define TO_SINK \
  " ! video/x-raw,format=BGRx,width=64,height=32,framerate=30/1" \
  " ! lvdssink name=sink "
#define ENDLESS SOURCE TO_SINK
#define CLIP SOURCE " num-buffers=2" TO_SINK

/* Writes a tiny panel with no maximum, and these minimum waits. */
void write_timed_panel (const gchar *path, gdouble to_backlight_ms,
    gdouble to_signal_off_ms, gdouble off_time_ms);

/* Writes a tiny panel with all else as the shipped entry for model has it. */
void write_shrunken_panel (const gchar *path, const gchar *model);

/* The steps that were posted, each followed by a space. */
gchar *run_steps (LvdsTestRun *run);
void assert_steps (LvdsTestRun *run, const gchar *expected);
void await_step (LvdsTestRun *run, const gchar *step);

/* When the step was last done, in milliseconds. */
gdouble step_ms (LvdsTestRun *run, const gchar *step);

/* How many errors or warnings contain text. */
guint count_texts (LvdsTestRun *run, GstMessageType type, const gchar *text);

/* No error, and no warning but for a maximum, which a busy machine can miss. */
void assert_no_complaint (LvdsTestRun *run);

/* Polls; the test fails after a minute. */
#define AWAIT(condition) \
  G_STMT_START \
  { \
    gint64 deadline_us = g_get_monotonic_time () + G_TIME_SPAN_MINUTE; \
\
    while (!(condition)) { \
      fail_if (g_get_monotonic_time () > deadline_us, "never " #condition); \
      g_usleep (2000); \
    } \
  } \
  G_STMT_END

G_END_DECLS
