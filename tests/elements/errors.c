/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each mistake gives one error, which names the cause and the remedy. gst-check
 * fails a test on any GLib critical or warning. */
#include "tests/common/lvdstest.h"

static const struct
{
  const gchar *elements;
  const gchar *cause;
  const gchar *remedy;
} mistakes[] = {
  { "lvdssink output=sim panel=M270H3-L02", "M270H3-L02", "M270H3-L01" },
  { "lvdssink output=sim panel=./none.panel", "none.panel", "path" },
  { "lvdssink output=sim", "No panel", "lvds-panel list" },
  { "lvdssink output=sim panel=M270H3-L01 mapping=jeida-24", "jeida-24",
      "vesa-24" },
  { "lvdssink output=sim panel=tiny.panel port-order=1,1", "1,1", "1,0" },
  { "lvdssink output=sim panel=tiny.panel port-order=0,1,2", "0,1,2", "1,0" },
  { "lvdssink output=sim panel=tiny.panel port-order=left", "left", "1,0" },
  { "lvdssink output=sim panel=M270H3-L01 refresh-rate=100", "100", "75" },
  { "lvdssink output=sim panel=tiny.panel device=none/a.png", "none/a.png",
      "Set device" },
  { "lvdssink output=sim panel=tiny.panel device=.", "directory",
      "Set device" },
  { "lvdssink output=sim panel=tiny.panel device=/dev/full", "No space",
      "Free" },
  { "lvdssink output=sim panel=tiny.panel sim-wiring=swapped-halves",
      "segments", "Leave" },
  { "lvdssink panel=tiny.panel device=out.png", "out.png", "output=sim" },
  { "lvdssink output=sim panel=tiny.panel device=tiny.panel", "not a PNG",
      "Set device" },
  { "lvdssink output=fpga panel=tiny.panel", "device", "et device" },
  { "lvdssink output=fpga panel=tiny.panel device=none/a", "none/a", "device" },
  { "lvdssink output=fpga panel=tiny.panel device=/dev/full", "No space",
      "ree" },
  { "lvdsdec ! fakesink", "No panel", "lvds-panel list" },
  { "lvdsdec panel=M270H3-L01 ! fakesink", "no whole frame", "Set panel" },
};

GST_START_TEST (test_one_clear_error)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=3 ! %s", mistakes[__i__].elements);
  g_auto (GStrv) errors = NULL;

  fail_if (lvds_test_run_through (run));
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (errors), 1);
  fail_unless (strstr (errors[0], mistakes[__i__].cause), "%s", errors[0]);
  fail_unless (strstr (errors[0], mistakes[__i__].remedy), "%s", errors[0]);
}
GST_END_TEST;

GST_START_TEST (test_sink_works_once_the_mistake_is_mended)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=3 ! lvdssink name=sink output=fpga sync=false "
      "repeat=never panel=tiny.panel device=%s",
      __i__ ? "/dev/full" : "none/a");
  GstElement *sink = lvds_test_run_get (run, "sink");

  fail_if (lvds_test_run_through (run));
  gst_bus_set_flushing (GST_ELEMENT_BUS (run->pipeline), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (run->pipeline), FALSE);
  g_object_set (sink, "device", "out.lvds", NULL);
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (lvds_test_counter (sink, "shown"), 3);
}
GST_END_TEST;

GST_START_TEST (test_bad_settings_leave_a_file_alone)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc ! lvdssink output=fpga device=out.lvds "
                         "panel=tiny.panel port-order=9");
  g_autoptr (GBytes) after = NULL;

  fail_unless (g_file_set_contents ("out.lvds", "precious", -1, NULL));
  fail_if (lvds_test_run_through (run));
  after = lvds_test_read ("out.lvds");
  fail_unless_equals_int (g_bytes_get_size (after), strlen ("precious"));
}
GST_END_TEST;

GST_START_TEST (test_media_file_is_left_alone)
{
  static const gchar *const cases[][2] = {
    { "sim", "jpegenc" },
    { "sim", "jpegenc ! qtmux" },
    { "fpga", "jpegenc" },
    { "fpga", "pngenc" },
    { "fpga", "jpegenc ! qtmux" },
    { "fpga", "jpegenc ! matroskamux" },
    { "fpga", "avimux" },
    { "fpga", "y4menc" },
  };
  g_autoptr (LvdsTestRun) making = lvds_test_run_new (
      "videotestsrc num-buffers=1 ! %s ! filesink location=clip",
      cases[__i__][1]);
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=1 ! lvdssink output=%s "
                         "panel=tiny.panel device=clip",
          cases[__i__][0]);
  g_autoptr (GBytes) before = NULL;
  g_autoptr (GBytes) after = NULL;
  g_auto (GStrv) errors = NULL;

  fail_unless (lvds_test_run_through (making));
  before = lvds_test_read ("clip");
  fail_if (lvds_test_run_through (run));
  after = lvds_test_read ("clip");
  fail_unless (g_bytes_equal (before, after));
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless (strstr (errors[0], "would replace it"), "%s", errors[0]);
}
GST_END_TEST;

/* This colour's lane words have a transport stream's sync byte, 0x47. */
GST_START_TEST (test_own_file_is_replaced)
{
  for (guint i = 0; i < 2; i++) {
    g_autoptr (LvdsTestRun) run = lvds_test_run_new (
        "videotestsrc num-buffers=3 pattern=solid-color "
        "foreground-color=0xff0741c0 ! video/x-raw,format=BGRx ! "
        "lvdssink output=%s panel=tiny.panel mapping=vesa-24 device=own",
        __i__ ? "fpga" : "sim");

    fail_unless (lvds_test_run_through (run));
  }
}
GST_END_TEST;

GST_START_TEST (test_short_buffer_is_an_error)
{
  GstHarness *h = gst_harness_new_parse (
      "lvdssink output=sim panel=tiny.panel sync=false async=false");

  gst_harness_set_src_caps_str (
      h, "video/x-raw,framerate=30/1,format=BGRx,width=64,height=32");
  fail_unless_equals_int (
      gst_harness_push (h, lvds_test_noise (100, 1)), GST_FLOW_ERROR);
  gst_harness_teardown (h);
}
GST_END_TEST;

GST_START_TEST (test_a_failed_preroll_keeps_no_caps)
{
  GstElement *sink = gst_parse_launch (
      "lvdssink output=sim panel=tiny.panel sync=false", NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (
      "video/x-raw,framerate=30/1,format=BGRx,width=64,height=32");
  static GstStaticPadTemplate any = GST_STATIC_PAD_TEMPLATE (
      "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS_ANY);
  GstPad *source = gst_check_setup_src_pad (sink, &any);

  gst_pad_set_active (source, TRUE);
  gst_element_set_state (sink, GST_STATE_PAUSED);
  gst_check_setup_events (source, sink, caps, GST_FORMAT_TIME);
  fail_unless_equals_int (
      gst_pad_push (source, lvds_test_noise (100, 1)), GST_FLOW_ERROR);
  fail_unless_equals_int (
      gst_element_get_state (sink, NULL, NULL, 0), GST_STATE_CHANGE_FAILURE);

  gst_element_set_state (sink, GST_STATE_NULL);
  gst_pad_set_active (source, FALSE);
  gst_check_teardown_src_pad (sink);
  gst_object_unref (sink);
  ASSERT_CAPS_REFCOUNT (caps, "caps", 1);
}
GST_END_TEST;

static Suite *
errors_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("errors", &tcase);

  tcase_add_loop_test (tcase, test_one_clear_error, 0, G_N_ELEMENTS (mistakes));
  tcase_add_loop_test (tcase, test_sink_works_once_the_mistake_is_mended, 0, 2);
  tcase_add_test (tcase, test_bad_settings_leave_a_file_alone);
  tcase_add_loop_test (tcase, test_media_file_is_left_alone, 0, 8);
  tcase_add_loop_test (tcase, test_own_file_is_replaced, 0, 2);
  tcase_add_test (tcase, test_short_buffer_is_an_error);
  tcase_add_test (tcase, test_a_failed_preroll_keeps_no_caps);
  return suite;
}

GST_CHECK_MAIN (errors)
