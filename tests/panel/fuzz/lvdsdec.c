/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fuzzes the lvdsdec element. The first byte chooses the link, the second the
 * size of the buffers, and the rest is the stream. */
#include <gst/check/gstharness.h>

#include "gst/lvds/gstlvdsdec.h"
#include "tests/panel/fuzz/fuzz.h"

#define WIDTH 4
#define HEIGHT 2
#define FRAME_SIZE ((gsize) WIDTH * HEIGHT * 4) /* without blanking */

static GstElement *
new_decoder (guint8 choice)
{
  static const gchar *const mappings[] = { "auto", "vesa-24", "jeida-24",
    "jeida-18" };
  /* The script "run" writes these entries. */
  g_autofree gchar *panel = g_strdup_printf ("./link-%u.panel", choice & 3U);
  GstElement *decoder = g_object_new (GST_TYPE_LVDS_DEC, "panel", panel,
      "blanking", choice >> 2 & 1, "data-mirror", choice >> 3 & 1, "layout",
      choice >> 4 & 1, NULL);

  gst_util_set_object_arg (
      G_OBJECT (decoder), "mapping", mappings[choice >> 5 & 3]);
  return gst_object_ref_sink (decoder);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autoptr (GstElement) decoder = NULL;
  GstHarness *harness;
  GstBuffer *frame;
  gsize n_frames = 0;

  if (size < 2)
    return 0;
  gst_init (NULL, NULL);
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  decoder = new_decoder (data[0]);
  harness = gst_harness_new_with_element (decoder, "sink", "src");
  gst_harness_set_caps_str (
      harness, "application/octet-stream", "video/x-raw,format=BGRx");

  for (gsize at = 2, step = data[1] + 1U; at < size; at += step)
    g_assert_cmpint (
        gst_harness_push (
            harness, gst_buffer_new_memdup (data + at, MIN (step, size - at))),
        ==, GST_FLOW_OK);
  gst_harness_push_event (harness, gst_event_new_eos ());

  for (; (frame = gst_harness_try_pull (harness)); n_frames++) {
    g_assert_cmpuint (gst_buffer_get_size (frame), ==, FRAME_SIZE);
    gst_buffer_unref (frame);
  }
  g_assert_cmpuint (n_frames * FRAME_SIZE, <=, size - 2);
  gst_harness_teardown (harness);
  return 0;
}
