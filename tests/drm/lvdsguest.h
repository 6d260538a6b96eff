/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For tests that run under tests/vm/run: feeding a sink, and asking the kernel
 * what came of it. They use nothing of ext/drm. */
#pragma once

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "tests/common/lvdstest.h"

G_BEGIN_DECLS

/* The own mode of tests/vm/modules/fakelvds.c, at 60 Hz. */
#define FAKE_WIDTH 320
#define FAKE_HEIGHT 240
#define FAKE_PARAMETERS "/sys/module/fakelvds/parameters/"

/* As lvds_test_suite_new (). Each test finds its driver freshly bound, and
 * fakelvds trusted with all that it passes in a test commit. */
Suite *guest_suite_new (const gchar *name, TCase **tcase);

void guest_write (const gchar *path, const gchar *text);
void guest_set_knob (const gchar *name, guint value);
guint guest_get_knob (const gchar *name);
/* Unbinds or binds the driver of the only card. */
void guest_bind (gboolean bound);
/* Ends that trust, and binds fakelvds again under a driver's name. */
void guest_pose_as (const gchar *driver);
/* Runs a command, which must succeed, and returns what it printed. */
gchar *guest_command (const gchar *format, ...) G_GNUC_PRINTF (1, 2);

/* Opens the card; it is master only if nobody else is. */
gint guest_open_card (void);

/* A pipeline "appsrc name=src ! lvdssink name=sink", with these properties. */
LvdsTestRun *guest_sink_new (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
#define guest_sink(run) lvds_test_run_get (run, "sink")

/* Takes buffer. Plays, if it is not playing yet. */
void guest_push (LvdsTestRun *run, const GstVideoInfo *info, GstBuffer *buffer);
/* The same, and returns once the sink has committed the frame. */
void guest_show (LvdsTestRun *run, const GstVideoInfo *info, GstBuffer *buffer);
/* Ends the stream, so that the last frame is on the screen and counted. */
void guest_finish (LvdsTestRun *run);

/* Polls until condition holds, and fails the test if it never does. */
#define guest_await(condition) \
  for (gint64 guest_deadline = g_get_monotonic_time () + 60 * G_USEC_PER_SEC; \
       !(condition); g_usleep (5000)) \
  fail_unless (g_get_monotonic_time () < guest_deadline, "never: " #condition)

/* The one error or warning that the sink posted has each of the phrases. */
#define guest_expect_text(run, type, ...) \
  guest_expect_phrases (run, type, (const gchar *[]){ __VA_ARGS__, NULL })
void guest_expect_phrases (
    LvdsTestRun *run, GstMessageType type, const gchar **phrases);
guint guest_count_texts (LvdsTestRun *run, GstMessageType type);
void guest_expect_routes (LvdsTestRun *run, guint zero_copy, guint copied);

/* Frames, at 60 a second. */
GstVideoInfo guest_info (GstVideoFormat format, guint width, guint height);
/* 0xRRGGBB, never black, and different for each pixel and seed. */
guint32 guest_pattern (guint x, guint y, guint seed);
GstBuffer *guest_pattern_frame (guint width, guint height, guint seed);
/* A dma-buf with the bytes of content, which it takes, offset bytes in. */
GstBuffer *guest_to_dmabuf (GstBuffer *content, gsize offset);

/* The state of the connector LVDS-1 or else the first, or of the one named. */
typedef struct
{
  guint32 connector_id;
  guint32 crtc_id;
  guint32 primary_id;
  guint32 overlay_id; /* or 0 */
  gboolean active;
  drmModeModeInfo mode;
} GuestHead;

GuestHead guest_head (const gchar *connector);
guint64 guest_property (guint32 object_id, const gchar *name);
guint32 guest_property_id (guint32 object_id, const gchar *name);

/* The framebuffer on a plane. */
typedef struct
{
  drmModeFB2 info;
  guint64 inode; /* as a dma-buf; 0 where the driver exports none */
  guint8 *bytes; /* a copy */
} GuestFb;

GuestFb *guest_fb_read (guint32 plane_id);
void guest_fb_free (GuestFb *fb);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GuestFb, guest_fb_free)
guint32 guest_fb_word (const GuestFb *fb, guint x, guint y);
/* The plane's framebuffer has the pattern in area, and is black around it. */
void guest_expect_pattern (
    guint32 plane_id, GstVideoRectangle area, guint seed);

/* The plane shows the whole pattern at area of the screen, unscaled. */
void guest_expect_inset (guint32 plane_id, GstVideoRectangle area, guint seed);
/* prefix is "SRC" or "CRTC". */
void guest_expect_rectangle (
    guint32 plane_id, const gchar *prefix, GstVideoRectangle area);

/* As another program would: lights LVDS-1 in its own mode with the pattern, and
 * returns the framebuffer's ID. fd must be master. */
guint32 guest_light (gint fd, guint seed);
/* The same in any format, and black; pitch is in bytes. */
guint32 guest_light_in (gint fd, guint32 fourcc, guint pitch);

G_END_DECLS
