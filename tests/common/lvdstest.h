/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the tests of the elements share. */
#pragma once

#include <gst/check/gstcheck.h>
#include <gst/check/gstharness.h>
#include <gst/video/video.h>

G_BEGIN_DECLS

/* A suite whose tests each run in an empty folder of their own, which holds
 * "tiny.panel": 64x32 on two ports, with every mapping and no power waits. */
Suite *lvds_test_suite_new (const gchar *name, TCase **tcase);

#define TINY_WIDTH 64
#define TINY_HEIGHT 32
#define TINY_FRAME_SIZE (TINY_WIDTH * TINY_HEIGHT * 4)

/* Writes an entry with 8 clocks and 4 lines of blanking, for 40 to 80 Hz. more
 * is further lines of its [link] group, and further groups. */
void lvds_test_write_panel (const gchar *path, guint width, guint height,
    guint ports, const gchar *more);

/* Writes the tiny panel, mounted at so many degrees. */
void lvds_test_write_turned_panel (const gchar *path, guint rotation);

/* The messages of a pipeline, in order. */
typedef struct
{
  GstElement *pipeline;
  GMutex lock;
  GPtrArray *messages;
} LvdsTestRun;

/* Makes the pipeline, in the NULL state. */
LvdsTestRun *lvds_test_run_new (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
void lvds_test_run_free (LvdsTestRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsTestRun, lvds_test_run_free)

/* Changes state and waits for it; the test fails if it does not come. */
void lvds_test_run_set_state (LvdsTestRun *run, GstState state);

/* Plays until EOS, which gives TRUE, or an error; and stays in that state. */
gboolean lvds_test_run_play (LvdsTestRun *run);

/* The same, and then goes to NULL. */
gboolean lvds_test_run_through (LvdsTestRun *run);

/* The element called name, which stays the pipeline's. */
GstElement *lvds_test_run_get (LvdsTestRun *run, const gchar *name);

/* The texts of the errors, warnings or infos that our elements posted. */
GStrv lvds_test_run_texts (LvdsTestRun *run, GstMessageType type);

/* The last element message of this name, which stays the run's; or NULL. */
const GstStructure *lvds_test_run_find (LvdsTestRun *run, const gchar *name);

/* One of the sink's counters. */
guint64 lvds_test_counter (GstElement *sink, const gchar *name);

/* Three bytes a pixel, with no padding. */
typedef struct
{
  guint width;
  guint height;
  guint8 *rgb;
} LvdsTestImage;

LvdsTestImage *lvds_test_image_load (const gchar *png_path);
void lvds_test_image_free (LvdsTestImage *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsTestImage, lvds_test_image_free)

/* As 0xRRGGBB. */
guint32 lvds_test_image_at (const LvdsTestImage *image, guint x, guint y);

/* A buffer of seeded random bytes. */
GstBuffer *lvds_test_noise (gsize size, guint32 seed);

/* The whole of a file; the test fails if it cannot be read. */
GBytes *lvds_test_read (const gchar *path);

G_END_DECLS
