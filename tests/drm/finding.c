/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* In the guest, on fakelvds: finding a display, sharing it, and its mode. */
#include <math.h>
#include <unistd.h>

#include "tests/drm/lvdsguest.h"

static const GstVideoRectangle all = { 0, 0, FAKE_WIDTH, FAKE_HEIGHT };

static void
show_pattern (LvdsTestRun *run, guint seed)
{
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRx, FAKE_WIDTH, FAKE_HEIGHT);

  guest_show (run, &info, guest_pattern_frame (FAKE_WIDTH, FAKE_HEIGHT, seed));
}

static LvdsTestRun *
refused (const gchar *properties)
{
  LvdsTestRun *run = guest_sink_new ("%s", properties);

  fail_unless_equals_int (
      gst_element_set_state (run->pipeline, GST_STATE_READY),
      GST_STATE_CHANGE_FAILURE);
  return run;
}

static gdouble
refresh_hz (const drmModeModeInfo *mode)
{
  return mode->clock * 1e3 / mode->htotal / mode->vtotal;
}

GST_START_TEST (a_bare_sink_takes_lvds_in_its_own_mode)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=3 ! lvdssink name=sink");
  GuestHead head;

  fail_unless (lvds_test_run_play (run));
  head = guest_head ("LVDS-1");
  fail_unless (head.active);
  fail_if (guest_head ("HDMI-A-1").active);
  fail_unless_equals_int (head.mode.clock, 6000);
  fail_unless_equals_int (head.mode.hsync_start, FAKE_WIDTH + 8);
  fail_unless_equals_int (head.mode.htotal, 400);
  fail_unless_equals_int (
      head.mode.flags, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC);
  fail_unless_equals_int (guest_count_texts (run, GST_MESSAGE_WARNING), 0);
}
GST_END_TEST

GST_START_TEST (without_lvds_auto_explains_and_drm_takes_another)
{
  g_autoptr (LvdsTestRun) automatic = NULL;
  g_autoptr (LvdsTestRun) run = guest_sink_new ("output=drm");

  guest_set_knob ("lvds_connected", 0);
  automatic = refused ("");
  guest_expect_text (automatic, GST_MESSAGE_ERROR,
      "/dev/dri/card0: HDMI-A-1 is not LVDS",
      "/dev/dri/card0: LVDS-1 is disconnected", "output=sim");

  show_pattern (run, 1);
  fail_unless (guest_head ("HDMI-A-1").active);
}
GST_END_TEST

GST_START_TEST (bad_settings_are_explained)
{
  static const gchar *const cases[][3] = {
    { "connector=DSI-1", "No connector DSI-1", "LVDS-1 has another name" },
    { "connector=LVDS1", "No connector LVDS1", "Set connector to LVDS-1." },
    { "plane-id=9999", "no plane 9999", "Set plane-id to one of" },
    { "plane-properties=s,sparkle=1", "plane", "no property \"sparkle\"" },
    { "connector-properties=s,scaling-mode=Wide", "connector", "takes Wide" },
    { "transmitter-mapping=jeida-24", "transmitter-mapping", "Set mapping" },
    { "payload=lanes", "lane words", "set ports" },
    { "payload=lanes panel=./tiny.panel blanking=true", "payload", "blanking" },
    { "payload=lanes panel=./tiny.panel layout=planar", "payload", "layout" },
    { "panel=./tiny.panel data-mirror=true", "data-mirror", "device tree" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (LvdsTestRun) run = refused (cases[i][0]);

    guest_expect_text (run, GST_MESSAGE_ERROR, cases[i][1], cases[i][2]);
  }
  fail_unless_equals_int (guest_get_knob ("modesets"), 0);
}
GST_END_TEST

GST_START_TEST (only_a_real_connector_is_given_as_a_kernel_argument)
{
  g_autoptr (LvdsTestRun) mistyped = refused ("connector=LVDS1");
  g_autoptr (LvdsTestRun) unplugged = NULL;
  g_auto (GStrv) errors = lvds_test_run_texts (mistyped, GST_MESSAGE_ERROR);

  fail_if (strstr (errors[0], "video="), "%s", errors[0]);
  guest_set_knob ("lvds_connected", 0);
  unplugged = refused ("connector=lvds-1");
  guest_expect_text (unplugged, GST_MESSAGE_ERROR, "video=LVDS-1:e");
}
GST_END_TEST

GST_START_TEST (a_second_master_is_named)
{
  gint master = guest_open_card (), other = guest_open_card ();
  g_autofree gchar *process = g_strdup_printf ("process %d)", getpid ());
  g_autofree gchar *with_other = g_strdup_printf ("fd=%d", other);
  g_autoptr (LvdsTestRun) opening = refused ("");
  g_autoptr (LvdsTestRun) borrowing = refused (with_other);

  guest_expect_text (opening, GST_MESSAGE_ERROR,
      "is DRM master of /dev/dri/card0", process, "Stop it", "lease");
  guest_expect_text (borrowing, GST_MESSAGE_ERROR, "is not DRM master");

  /* The same element works once the other has gone. */
  close (master);
  lvds_test_run_set_state (opening, GST_STATE_READY);
}
GST_END_TEST

GST_START_TEST (a_lease_is_enough)
{
  gint master = guest_open_card ();
  GuestHead head = guest_head ("HDMI-A-1");
  guint32 objects[] = { head.connector_id, head.crtc_id, head.primary_id };
  guint32 lessee;
  gint lease = drmModeCreateLease (master, objects, 3, 0, &lessee);
  LvdsTestRun *run = guest_sink_new ("fd=%d", lease);

  fail_unless (lease >= 0);
  show_pattern (run, 1);
  guest_expect_pattern (head.primary_id, all, 1);
  lvds_test_run_free (run);
  fail_if (guest_head ("HDMI-A-1").active);
  fail_unless (close (lease) == 0, "the descriptor is still the test's");
}
GST_END_TEST

GST_START_TEST (two_sinks_share_a_card)
{
  g_autoptr (LvdsTestRun) first = guest_sink_new ("connector=LVDS-1");
  g_autoptr (LvdsTestRun) second = guest_sink_new ("connector=hdmi-a-1");

  show_pattern (first, 1);
  show_pattern (second, 2);
  guest_expect_pattern (guest_head ("LVDS-1").primary_id, all, 1);
  guest_expect_pattern (guest_head ("HDMI-A-1").primary_id, all, 2);

  lvds_test_run_set_state (first, GST_STATE_NULL);
  show_pattern (second, 3);
  guest_expect_pattern (guest_head ("HDMI-A-1").primary_id, all, 3);
}
GST_END_TEST

/* tiny.panel has 2 x 40 clocks a line and 36 lines, for 40 to 80 Hz. */
static void
insist_on_tiny_mode (guint clock_khz)
{
  guest_set_knob ("width", TINY_WIDTH);
  guest_set_knob ("height", TINY_HEIGHT);
  guest_set_knob ("h_total", 100);
  guest_set_knob ("v_total", 40);
  guest_set_knob ("clock_khz", clock_khz);
  guest_set_knob ("fixed_mode", 1);
}

GST_START_TEST (the_kernels_mode_is_checked_against_the_entry)
{
  g_autoptr (LvdsTestRun) run = guest_sink_new ("panel=./tiny.panel");
  guint h_total = 0;

  insist_on_tiny_mode (200);
  show_pattern (run, 1);
  fail_unless_equals_int (guest_head (NULL).mode.htotal, 100);
  guest_expect_text (run, GST_MESSAGE_WARNING, "insists on its own mode",
      "h-total is 50, not 40", "v-total is 40, not 36");
  gst_structure_get_uint (
      lvds_test_run_find (run, "lvds-link"), "h-total", &h_total);
  fail_unless_equals_int (h_total, 50);
}
GST_END_TEST

/* Legal for the M270H3-L01, and not its typical 2200 x 1125. */
static void
insist_on_legal_mode (void)
{
  guest_set_knob ("width", 1920);
  guest_set_knob ("height", 1080);
  guest_set_knob ("h_total", 2160);
  guest_set_knob ("v_total", 1120);
  guest_set_knob ("clock_khz", 145152);
  guest_set_knob ("fixed_mode", 1);
}

GST_START_TEST (a_legal_mode_of_the_kernels_warns_only_of_a_lost_rate)
{
  g_autoptr (LvdsTestRun) typical = guest_sink_new ("panel=m270h3-l01");
  g_autoptr (LvdsTestRun) slow =
      guest_sink_new ("panel=m270h3-l01 refresh-rate=50");
  g_autoptr (LvdsTestRun) wrong = NULL;

  insist_on_legal_mode ();
  lvds_test_run_set_state (typical, GST_STATE_READY);
  fail_unless_equals_int (guest_count_texts (typical, GST_MESSAGE_WARNING), 0);
  lvds_test_run_set_state (typical, GST_STATE_NULL);

  lvds_test_run_set_state (slow, GST_STATE_READY);
  guest_expect_text (slow, GST_MESSAGE_WARNING, "60.000 Hz instead of 50.000");
  lvds_test_run_set_state (slow, GST_STATE_NULL);

  wrong = refused ("panel=m220z3-l03");
  guest_expect_text (
      wrong, GST_MESSAGE_ERROR, "1680x1050", "its own is 1920x1080");
}
GST_END_TEST

GST_START_TEST (the_refresh_follows_the_stream)
{
  static const struct
  {
    gint fps_n, fps_d;
    gdouble one_hz, other_hz;
  } rates[] = { { 25, 1, 50, 75 }, { 24000, 1001, 71.928, 47.952 },
    { 30, 1, 60, 60 } };
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("panel=m270h3-l01 match-refresh=true");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 960, 540);

  for (guint i = 0; i < G_N_ELEMENTS (rates); i++) {
    drmModeModeInfo mode;

    info.fps_n = rates[i].fps_n;
    info.fps_d = rates[i].fps_d;
    guest_show (run, &info, guest_pattern_frame (960, 540, i));
    mode = guest_head (NULL).mode;
    fail_unless (fabs (refresh_hz (&mode) - rates[i].one_hz) < 0.001 ||
            fabs (refresh_hz (&mode) - rates[i].other_hz) < 0.001,
        "%.4f Hz", refresh_hz (&mode));
  }
  fail_unless_equals_int (guest_get_knob ("modesets"), G_N_ELEMENTS (rates));
}
GST_END_TEST

GST_START_TEST (a_fixed_mode_is_not_set_again_for_another_rate)
{
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("panel=m270h3-l01 match-refresh=true");
  GstVideoInfo info = guest_info (GST_VIDEO_FORMAT_BGRx, 64, 48);

  insist_on_legal_mode ();
  guest_show (run, &info, guest_pattern_frame (64, 48, 1));
  info.fps_n = 25;
  guest_show (run, &info, guest_pattern_frame (64, 48, 2));
  guest_expect_text (run, GST_MESSAGE_WARNING, "60.000 Hz instead of");
  fail_unless_equals_int (guest_get_knob ("modesets"), 1);
}
GST_END_TEST

static gdouble
measured_hz (LvdsTestRun *run)
{
  g_autoptr (GstStructure) counters = NULL;
  gdouble hz = 0;

  g_object_get (guest_sink (run), "counters", &counters, NULL);
  gst_structure_get_double (counters, "refresh-hz", &hz);
  return hz;
}

/* At 41 Hz the clock is 118 kHz. Rounded to 116 it gives 40.28 Hz, which is
 * legal but not what was asked for; rounded to 100, 34.72 Hz. */
GST_START_TEST (a_rounded_clock_is_measured)
{
  const gboolean legal = __i__;
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc num-buffers=110 ! lvdssink name=sink sync=false "
      "panel=./tiny.panel refresh-rate=41");

  guest_set_knob ("clock_step_khz", legal ? 4 : 100);
  fail_unless (lvds_test_run_play (run));
  fail_unless (fabs (measured_hz (run) - (legal ? 40.278 : 34.722)) < 0.01,
      "%.3f Hz", measured_hz (run));
  guest_expect_text (run, GST_MESSAGE_WARNING, "rounded",
      legal ? "40.278 Hz instead of" : "outside the limits");
}
GST_END_TEST

/* The board's PLL stays at 6 MHz. With blanking of up to 500 x 300 that reaches
 * 40 to 60 Hz; anything faster needs another clock, which does not come. */
GST_START_TEST (another_refresh_comes_from_the_blanking_first)
{
  static const struct
  {
    const gchar *property;
    gdouble hz;
    const gchar *warning;
  } cases[] = { { "refresh-rate=50", 50 }, { "match-refresh=true", 48 },
    { "refresh-rate=70", 60, "60.000 Hz instead of 70.000" } };
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new ("videotestsrc num-buffers=150 pattern=black ! "
                         "video/x-raw,framerate=24/1 ! "
                         "lvdssink name=sink sync=false panel=./wide.panel %s",
          cases[__i__].property);

  fail_unless (g_file_set_contents ("wide.panel",
      "[panel]\nformat-version=1\nvendor=Test\nmodel=wide\nwidth=320\nheight="
      "240\n"
      "[link]\nports=1\nsegments=1\nfirst-pixel=odd\nmappings=vesa-24\nsync="
      "ignored\n"
      "[timing]\nclock-mhz=5 6 9\nh-total=400 400 500\nv-total=250 250 300\n"
      "refresh-hz=40 60 75\n",
      -1, NULL));
  guest_set_knob ("pinned_clock", 1);
  fail_unless (lvds_test_run_play (run));
  fail_unless (fabs (measured_hz (run) - cases[__i__].hz) < 0.01, "%.3f Hz",
      measured_hz (run));
  if (cases[__i__].warning)
    guest_expect_text (run, GST_MESSAGE_WARNING, cases[__i__].warning);
  else
    fail_if (guest_count_texts (run, GST_MESSAGE_WARNING));
}
GST_END_TEST

GST_START_TEST (the_device_monitor_lists_lvds_connectors)
{
  g_autoptr (GstDeviceMonitor) monitor = gst_device_monitor_new ();
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc name=src num-buffers=1 ! identity name=end");
  g_autofree gchar *listing = NULL;
  GstElement *sink;
  GList *devices;

  guest_write ("/sys/class/drm/card0-LVDS-1/status", "detect");
  listing = guest_command ("gst-device-monitor-1.0 Video/Sink");
  fail_unless (strstr (listing, "LVDS-1 on card0"), "%s", listing);
  fail_unless (strstr (listing, "width=320, height=240"), "%s", listing);

  gst_device_monitor_add_filter (monitor, "Video/Sink", NULL);
  devices = gst_device_monitor_get_devices (monitor);
  fail_unless_equals_int (g_list_length (devices), 1);
  sink = gst_device_create_element (devices->data, NULL);
  g_list_free_full (devices, gst_object_unref);
  gst_bin_add (GST_BIN (run->pipeline), sink);
  fail_unless (gst_element_link (lvds_test_run_get (run, "end"), sink));
  fail_unless (lvds_test_run_play (run));
  fail_unless (guest_head ("LVDS-1").active);

  guest_write ("/sys/class/drm/card0-LVDS-1/status", "off");
  fail_if (gst_device_monitor_get_devices (monitor));
}
GST_END_TEST

static Suite *
finding_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("finding", &tcase);

  tcase_add_test (tcase, a_bare_sink_takes_lvds_in_its_own_mode);
  tcase_add_test (tcase, without_lvds_auto_explains_and_drm_takes_another);
  tcase_add_test (tcase, bad_settings_are_explained);
  tcase_add_test (tcase, only_a_real_connector_is_given_as_a_kernel_argument);
  tcase_add_test (tcase, a_second_master_is_named);
  tcase_add_test (tcase, a_lease_is_enough);
  tcase_add_test (tcase, two_sinks_share_a_card);
  tcase_add_test (tcase, the_kernels_mode_is_checked_against_the_entry);
  tcase_add_test (tcase, a_legal_mode_of_the_kernels_warns_only_of_a_lost_rate);
  tcase_add_test (tcase, the_refresh_follows_the_stream);
  tcase_add_test (tcase, a_fixed_mode_is_not_set_again_for_another_rate);
  tcase_add_loop_test (tcase, a_rounded_clock_is_measured, 0, 2);
  tcase_add_loop_test (
      tcase, another_refresh_comes_from_the_blanking_first, 0, 3);
  tcase_add_test (tcase, the_device_monitor_lists_lvds_connectors);
  return suite;
}

GST_CHECK_MAIN (finding)
