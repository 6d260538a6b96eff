/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdsdec, against known answers, the packer, and damaged streams. */
#include "tests/common/lvdstest.h"

#include <fcntl.h>
#include <gst/allocators/gstfdmemory.h>

#define FRAME TINY_FRAME_SIZE

static GstHarness *
decoder_new (const gchar *properties)
{
  g_autofree gchar *line =
      g_strconcat ("lvdsdec panel=tiny.panel ", properties, NULL);
  GstHarness *h = gst_harness_new_parse (line);

  gst_harness_set_caps_str (
      h, "application/octet-stream", "video/x-raw,format=RGB");
  return h;
}

/* The known answers of the format's description. */
GST_START_TEST (test_known_answers)
{
  static const struct
  {
    const gchar *properties;
    guint8 word[4];
    guint8 rgb[3];
  } answers[] = {
    { "mapping=vesa-24", { 0x00, 0x00, 0x40, 0x00 }, { 0, 0, 0 } },
    { "mapping=vesa-24", { 0x7f, 0x7f, 0x4f, 0x3f }, { 255, 255, 255 } },
    { "mapping=vesa-24", { 0x40, 0x00, 0x44, 0x02 }, { 0x80, 0x01, 0x10 } },
    { "mapping=jeida-24", { 0x20, 0x00, 0x41, 0x04 }, { 0x80, 0x01, 0x10 } },
    { "mapping=jeida-18", { 0x7f, 0x7f, 0x4f, 0x00 }, { 255, 255, 255 } },
    { "data-mirror=true", { 0x01, 0x00, 0x11, 0x20 }, { 0x80, 0x01, 0x10 } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (answers); i++) {
    GstHarness *h = decoder_new (answers[i].properties);
    guint8 *words = g_malloc (FRAME);
    g_autoptr (GstBuffer) picture = NULL;

    for (guint at = 0; at < FRAME; at += 4)
      memcpy (words + at, answers[i].word, 4);
    words[0] |= 0x80;
    words[4] |= 0x80;
    picture =
        gst_harness_push_and_pull (h, gst_buffer_new_wrapped (words, FRAME));
    fail_if (GST_BUFFER_FLAG_IS_SET (picture, GST_BUFFER_FLAG_CORRUPTED));
    fail_if (gst_buffer_memcmp (picture, 0, answers[i].rgb, 3));
    fail_if (gst_buffer_memcmp (picture, FRAME / 4 * 3 - 3, answers[i].rgb, 3));
    gst_harness_teardown (h);
  }
}
GST_END_TEST;

#define N_FRAMES 4
#define RGB_FRAME (FRAME / 4 * 3)

/* Packs seeded noise, which it leaves in in.rgb, into out.lvds. */
static void
record (const gchar *properties)
{
  g_autoptr (GstBuffer) noise = lvds_test_noise (N_FRAMES * RGB_FRAME, 7);
  g_autoptr (LvdsTestRun) run = NULL;
  GstMapInfo map;

  gst_buffer_map (noise, &map, GST_MAP_READ);
  fail_unless (g_file_set_contents_full ("in.rgb", (const gchar *) map.data,
      map.size, G_FILE_SET_CONTENTS_CONSISTENT, 0666, NULL));
  gst_buffer_unmap (noise, &map);

  run = lvds_test_run_new (
      "filesrc location=in.rgb ! rawvideoparse format=rgb width=64 height=32 ! "
      "lvdssink output=fpga device=out.lvds sync=false panel=tiny.panel %s",
      properties);
  fail_unless (lvds_test_run_through (run));
}

/* Decodes out.lvds, expecting these frames of in.rgb. Returns the warnings. */
static GStrv
replay (const gchar *properties, guint block_size, const gchar *frames)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "filesrc location=out.lvds blocksize=%u ! lvdsdec panel=tiny.panel %s ! "
      "video/x-raw,format=RGB ! filesink location=out.rgb",
      block_size, properties);
  g_autoptr (GBytes) in = lvds_test_read ("in.rgb");
  g_autoptr (GBytes) out = NULL;

  fail_unless (lvds_test_run_through (run));
  out = lvds_test_read ("out.rgb");
  fail_unless_equals_int (g_bytes_get_size (out), strlen (frames) * RGB_FRAME);
  for (gsize i = 0; frames[i]; i++) {
    fail_if (
        memcmp ((const guint8 *) g_bytes_get_data (out, NULL) + i * RGB_FRAME,
            (const guint8 *) g_bytes_get_data (in, NULL) +
                (frames[i] - '0') * RGB_FRAME,
            RGB_FRAME),
        "frame %c differs with %s", frames[i], properties);
  }
  return lvds_test_run_texts (run, GST_MESSAGE_WARNING);
}

GST_START_TEST (test_round_trip)
{
  static const struct
  {
    guint ports;
    const gchar *link;
    const gchar *order;
  } wirings[] = {
    { 1, "sync=required", "0" },
    { 2, "first-pixel=even\nsync=low", "1,0" },
    { 2, "segments=2", "0,1" },
    { 4, "segments=1", "3,0,1,2" },
    { 4, "segments=2\nfirst-pixel=even", "1,3,0,2" },
  };

  lvds_test_write_panel ("tiny.panel", TINY_WIDTH, TINY_HEIGHT,
      wirings[__i__].ports, wirings[__i__].link);
  for (guint bits = 0; bits < 16; bits++) {
    g_autofree gchar *properties = g_strdup_printf (
        "port-order=%s mapping=%s layout=%s blanking=%d data-mirror=%d",
        wirings[__i__].order, bits & 1 ? "jeida-24" : "vesa-24",
        bits & 2 ? "planar" : "interleaved", !!(bits & 4), !!(bits & 8));
    g_auto (GStrv) warnings = NULL;

    record (properties);
    warnings = replay (properties, 4096, "0123");
    fail_if (warnings[0], "%s", warnings[0]);
  }
}
GST_END_TEST;

GST_START_TEST (test_any_buffer_boundaries)
{
  static const guint sizes[] = { 1, 3, FRAME - 1, FRAME + 1, 10 * FRAME };

  record ("");
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_auto (GStrv) warnings = replay ("", sizes[i], "0123");

    fail_if (warnings[0], "%s", warnings[0]);
  }
}
GST_END_TEST;

static const struct
{
  const gchar *properties;
  guint from; /* these bytes are cut out */
  guint to;
  const gchar *frames;
  const gchar *report;
} cuts[] = {
  { "", 0, 1, "123", "8191 bytes before frame 0" },
  { "", 0, 4, "123", "8188 bytes before frame 0" },
  { "", FRAME + 101, FRAME + 202, "023", "8091 bytes before frame 1" },
  { "", FRAME + 4, 2 * FRAME, "023", "4 bytes before frame 1" },
  { "", FRAME + 5001, 2 * FRAME, "023", "5001 bytes before frame 1" },
  { "", 3 * FRAME + 77, 4 * FRAME, "012", "last 77 bytes" },
  { "layout=planar", 0, 10, "123", "8182 bytes before frame 0" },
  { "layout=planar", 0, FRAME / 2 + 1, "123", "4095 bytes before frame 0" },
  { "layout=planar", FRAME + 10, FRAME + 21, "023",
      "8181 bytes before frame 1" },
  { "layout=planar", FRAME + 5001, 2 * FRAME, "023",
      "5001 bytes before frame 1" },
  { "layout=planar", 3 * FRAME + FRAME / 2 + 1, 4 * FRAME, "012",
      "last 4097 bytes" },
};

GST_START_TEST (test_cut_stream)
{
  g_autoptr (GByteArray) words = NULL;
  g_auto (GStrv) warnings = NULL;

  record (cuts[__i__].properties);
  words = g_bytes_unref_to_array (lvds_test_read ("out.lvds"));
  g_byte_array_remove_range (
      words, cuts[__i__].from, cuts[__i__].to - cuts[__i__].from);
  fail_unless (g_file_set_contents (
      "out.lvds", (gchar *) words->data, words->len, NULL));

  warnings = replay (cuts[__i__].properties, 1000, cuts[__i__].frames);
  fail_unless_equals_int (g_strv_length (warnings), 1);
  fail_unless (strstr (warnings[0], cuts[__i__].report), "%s", warnings[0]);
}
GST_END_TEST;

/* From inside frame 1 to earlier in frame 2, which leaves more than a frame
 * between two marks. */
GST_START_TEST (test_cut_across_a_frame_start)
{
  static const GstBufferFlags flags[] = { 0, GST_BUFFER_FLAG_CORRUPTED,
    GST_BUFFER_FLAG_DISCONT };
  GstHarness *h = decoder_new ("");
  GByteArray *words;

  record ("");
  words = g_bytes_unref_to_array (lvds_test_read ("out.lvds"));
  g_byte_array_remove_range (words, FRAME + 4096, FRAME - 2048);
  gst_harness_push (h, gst_buffer_new_memdup (words->data, words->len));
  g_byte_array_unref (words);

  fail_unless_equals_int (gst_harness_buffers_received (h), 3);
  for (guint i = 0; i < 3; i++) {
    g_autoptr (GstBuffer) picture = gst_harness_pull (h);

    fail_unless_equals_int (GST_BUFFER_FLAGS (picture) &
            (GST_BUFFER_FLAG_CORRUPTED | GST_BUFFER_FLAG_DISCONT),
        flags[i]);
  }
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (test_wrong_mirror_is_reported_once)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "filesrc location=out.lvds ! lvdsdec panel=tiny.panel ! fakesink");
  g_auto (GStrv) warnings = NULL;

  record ("data-mirror=true");
  fail_unless (lvds_test_run_through (run));
  warnings = lvds_test_run_texts (run, GST_MESSAGE_WARNING);
  fail_unless_equals_int (g_strv_length (warnings), 1);
  fail_unless (strstr (warnings[0], "data-mirror"));
}
GST_END_TEST;

GST_START_TEST (test_duration_and_seek)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "filesrc location=out.lvds ! lvdsdec panel=tiny.panel framerate=10/1 ! "
      "video/x-raw,format=RGB ! fakesink name=sink");
  g_autoptr (GstSample) sample = NULL;
  g_autoptr (GBytes) in = NULL;
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_TIME);
  gint64 duration = 0, start, end;
  gboolean seekable;

  record ("");
  in = lvds_test_read ("in.rgb");
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  fail_unless (
      gst_element_query_duration (run->pipeline, GST_FORMAT_TIME, &duration));
  fail_unless_equals_int64 (duration, 400 * GST_MSECOND);
  fail_unless (gst_element_query (run->pipeline, query));
  gst_query_parse_seeking (query, NULL, &seekable, &start, &end);
  fail_unless (seekable && start == 0 && end == duration);

  fail_unless (gst_element_seek_simple (
      run->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 250 * GST_MSECOND));
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  g_object_get (lvds_test_run_get (run, "sink"), "last-sample", &sample, NULL);
  fail_unless_equals_uint64 (
      GST_BUFFER_PTS (gst_sample_get_buffer (sample)), 200 * GST_MSECOND);
  fail_if (gst_buffer_memcmp (gst_sample_get_buffer (sample), 0,
      (const guint8 *) g_bytes_get_data (in, NULL) + 2 * RGB_FRAME, RGB_FRAME));
}
GST_END_TEST;

GST_START_TEST (test_memory_that_cannot_be_read)
{
  g_autoptr (GstAllocator) allocator = gst_fd_allocator_new ();
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_TIME);
  GstHarness *h = gst_harness_new_parse ("lvdsdec panel=tiny.panel");
  GstBuffer *buffer = gst_buffer_new ();
  gboolean seekable = TRUE;

  gst_harness_set_src_caps_str (h, "application/octet-stream");
  fail_unless (gst_pad_peer_query (h->sinkpad, query));
  gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  fail_if (seekable);

  /* A file that is open for writing only cannot be mapped. */
  gst_buffer_append_memory (buffer,
      gst_fd_allocator_alloc (allocator, creat ("words", 0600), TINY_FRAME_SIZE,
          GST_FD_MEMORY_FLAG_NONE));
  fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_ERROR);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (test_an_early_end_is_no_truncation)
{
  g_autoptr (LvdsTestRun) run = NULL;
  g_auto (GStrv) warnings = NULL;

  record ("");
  run = lvds_test_run_new ("filesrc location=out.lvds blocksize=3000 ! "
                           "lvdsdec panel=tiny.panel ! identity eos-after=2 ! "
                           "fakesink");
  fail_unless (lvds_test_run_through (run));
  warnings = lvds_test_run_texts (run, GST_MESSAGE_WARNING);
  fail_if (warnings[0], "%s", warnings[0]);
}
GST_END_TEST;

static Suite *
decoder_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("decoder", &tcase);

  tcase_add_test (tcase, test_known_answers);
  tcase_add_loop_test (tcase, test_round_trip, 0, 5);
  tcase_add_test (tcase, test_any_buffer_boundaries);
  tcase_add_loop_test (tcase, test_cut_stream, 0, G_N_ELEMENTS (cuts));
  tcase_add_test (tcase, test_cut_across_a_frame_start);
  tcase_add_test (tcase, test_wrong_mirror_is_reported_once);
  tcase_add_test (tcase, test_duration_and_seek);
  tcase_add_test (tcase, test_memory_that_cannot_be_read);
  tcase_add_test (tcase, test_an_early_end_is_no_truncation);
  return suite;
}

GST_CHECK_MAIN (decoder)
