/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the tests of output=fpga share: a clip, and ways to tell what came. */
#pragma once

#include "tests/common/lvdstest.h"

G_BEGIN_DECLS

/* On two ports at 60 Hz. More than a pipe holds, and no number of pages. */
#define WIDTH 200
#define HEIGHT 101
#define FRAME_SIZE ((gsize) WIDTH * HEIGHT * 4)
#define N_FRAMES 5
#define WHOLE_CLIP "0 1 2 3 4"

/* Far longer than anything takes, even on a loaded machine. */
#define PATIENCE_US (60 * G_TIME_SPAN_SECOND)

#define WAIT_FOR(condition) \
  for (gint64 end_us = g_get_monotonic_time () + PATIENCE_US; !(condition); \
       g_usleep (2000)) \
  fail_unless (g_get_monotonic_time () < end_us, "never: " #condition)

/* Its tests run beside the clip and its panel. */
Suite *fpga_suite_new (const gchar *name, TCase **tcase);

/* The clip, at 24 fps, into a sink with these further properties. */
LvdsTestRun *clip_run_new (const gchar *properties);
guint64 counter (LvdsTestRun *run, const gchar *name);

/* The clip's lane words as a plain file gets them, with these properties. */
GBytes *clip_words (const gchar *properties);

/* Fails unless stream is whole frames of the clip in this order, such as "0 1",
 * each perhaps repeated. */
void assert_frames (GBytes *stream, const gchar *order);

/* Waits for an error, stops, and fails unless that was the only one. */
void assert_error (LvdsTestRun *run, const gchar *cause, const gchar *remedy);

/* Goes to state; the test fails if that waited for a device that is stalled. */
void assert_prompt_change (LvdsTestRun *run, GstState state);

/* Seeks with a flush, likewise. */
void assert_prompt_seek (LvdsTestRun *run, guint frame);

void signal_other_threads (gint number);

/* Reads a FIFO on a thread, to its end or until it has limit bytes. */
typedef struct _Reader Reader;
Reader *reader_start (const gchar *path, gsize limit);
GBytes *reader_finish (Reader *reader);

G_END_DECLS
