/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of output=drm that need no device. */
#include <gst/check/gstcheck.h>
#include <math.h>

#include "ext/drm/lvdsdrmformat.h"
#include "ext/drm/lvdsdrmtiming.h"
#include "ext/drm/lvdsdrmmode.h"

/* CTA-861's 1920x1080 at 60 Hz. */
static const drmModeModeInfo full_hd = { 148500, 1920, 2008, 2052, 2200, 0,
  1080, 1084, 1089, 1125, 0, 60, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC };

GST_START_TEST (two_ports_double_the_horizontal_figures)
{
  const LvdsMode per_port = { 1920, 1080, 2, 74250000, 1100, 44, 22, 1125, 4,
    5 };
  LvdsMode back = lvds_drm_mode_from_kms (&full_hd, 2), huge = per_port;
  drmModeModeInfo kms;

  fail_unless (lvds_drm_mode_to_kms (&per_port, &kms));
  fail_unless (lvds_drm_mode_equal (&kms, &full_hd));
  kms.vsync_end++;
  fail_if (lvds_drm_mode_equal (&kms, &full_hd));

  fail_unless_equals_uint64 (back.clock_hz, 74250000);
  fail_unless_equals_int (back.h_total, 1100);
  fail_unless_equals_int (back.h_front_porch, 44);
  fail_unless_equals_int (back.h_sync, 22);

  huge.h_total = 40000;
  fail_if (lvds_drm_mode_to_kms (&huge, &kms));
}
GST_END_TEST

GST_START_TEST (a_mode_keeps_its_clock_and_polarities)
{
  /* CTA-861's 59.94 Hz has a clock of 148.352 MHz. */
  LvdsMode mode = { 1920, 1080, 2, 74175824, 1100, 44, 22, 1125, 4, 5 };
  drmModeModeInfo kms;

  mode.vsync_active_low = TRUE;
  fail_unless (lvds_drm_mode_to_kms (&mode, &kms));
  fail_unless_equals_int (kms.clock, 148352);
  fail_unless_equals_int (
      kms.flags, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC);
  kms.clock = full_hd.clock;
  fail_if (lvds_drm_mode_equal (&kms, &full_hd));
}
GST_END_TEST

GST_START_TEST (a_connector_describes_a_panel_with_its_preferred_mode)
{
  drmModeModeInfo modes[] = { full_hd, full_hd, full_hd };
  drmModeConnector connector = { .count_modes = 3, .modes = modes };
  g_autoptr (LvdsPanel) panel = NULL;
  g_autoptr (GArray) others = NULL;
  LvdsMode mode;

  modes[0].flags |= DRM_MODE_FLAG_INTERLACE;
  modes[1].clock = 123750;
  modes[2].type = DRM_MODE_TYPE_PREFERRED;
  panel = lvds_drm_mode_describe_panel (&connector, "LVDS-1");
  fail_unless (lvds_mode_solve (&mode, panel, 0, NULL));
  fail_unless_equals_uint64 (mode.clock_hz, 148500000);
  fail_unless_equals_int (mode.h_front_porch, 88);

  others = lvds_drm_mode_alternatives (&connector, &full_hd);
  fail_unless_equals_int (others->len, 2);
  fail_unless_equals_int (
      g_array_index (others, drmModeModeInfo, 0).clock, 148500);

  connector.count_modes = 1;
  fail_if (lvds_drm_mode_describe_panel (&connector, "LVDS-1"));
}
GST_END_TEST

/* drm_fourcc.h lists a little-endian word's components from the top. */
GST_START_TEST (formats_keep_their_components_in_place)
{
  static const struct
  {
    const gchar *format;
    const gchar *fourcc;
  } pairs[] = { { "BGRx", "XR24" }, { "BGRA", "XR24" }, { "RGBx", "XB24" },
    { "xRGB", "BX24" }, { "xBGR", "RX24" }, { "BGR", "RG24" },
    { "RGB", "BG24" }, { "BGR10A2_LE", "XR30" }, { "YUY2", "YUYV" },
    { "I420", "YU12" }, { "YV12", "YV12" }, { "Y42B", "YU16" },
    { "P010_10LE", "P010" } };
  LvdsDrmFbInfo fb_info;
  GstVideoInfo info;

  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++) {
    gst_video_info_set_format (
        &info, gst_video_format_from_string (pairs[i].format), 64, 64);
    fail_unless (lvds_drm_fb_info_init (&fb_info, &info, NULL));
    fail_unless_equals_int (fb_info.fourcc, GST_STR_FOURCC (pairs[i].fourcc));
  }
  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_v210, 64, 64);
  fail_if (lvds_drm_fb_info_init (&fb_info, &info, NULL));
}
GST_END_TEST

/* Corners are numbered clockwise from the top left. The kernel's documentation
 * has reflection first, then an anticlockwise turn. */
static guint
move_corner (guint corner, guint32 rotation)
{
  if (rotation & DRM_MODE_REFLECT_X)
    corner ^= 1;
  if (rotation & DRM_MODE_REFLECT_Y)
    corner = 3 - corner;
  return (corner + 4 - g_bit_nth_lsf (rotation & DRM_MODE_ROTATE_MASK, -1)) % 4;
}

GST_START_TEST (orientations_move_the_corners_as_named)
{
  /* Where the top left and the top right corner go. */
  static const guint corners[][2] = {
    [GST_VIDEO_ORIENTATION_IDENTITY] = { 0, 1 },
    [GST_VIDEO_ORIENTATION_90R] = { 1, 2 },
    [GST_VIDEO_ORIENTATION_180] = { 2, 3 },
    [GST_VIDEO_ORIENTATION_90L] = { 3, 0 },
    [GST_VIDEO_ORIENTATION_HORIZ] = { 1, 0 },
    [GST_VIDEO_ORIENTATION_VERT] = { 3, 2 },
    [GST_VIDEO_ORIENTATION_UL_LR] = { 0, 3 },
    [GST_VIDEO_ORIENTATION_UR_LL] = { 2, 1 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (corners); i++) {
    fail_unless_equals_int (
        move_corner (0, lvds_drm_rotation (i)), corners[i][0]);
    fail_unless_equals_int (
        move_corner (1, lvds_drm_rotation (i)), corners[i][1]);
  }
}
GST_END_TEST

static GstClockTime
vblank_time (guint64 sequence, gdouble hz)
{
  return (GstClockTime) (GST_SECOND * (1 + sequence / hz));
}

GST_START_TEST (the_meter_sees_through_jitter_and_gaps)
{
  LvdsDrmMeter meter = { 60 };

  for (guint i = 0; i < 130; i += 1 + i % 3) {
    lvds_drm_meter_add_vblank (
        &meter, i, vblank_time (i, 57) + i % 5 * 20 * GST_USECOND);
    fail_if (meter.settled && i < 2 * 57);
  }
  fail_unless (meter.settled);
  fail_unless (fabs (meter.refresh_hz - 57) < 0.01);

  /* The kernel makes up for a minute's pause at the nominal rate. */
  lvds_drm_meter_add_vblank (
      &meter, 130 + 3600, vblank_time (130, 57) + 60 * GST_SECOND);
  fail_unless (fabs (meter.refresh_hz - 57) < 0.01);
}
GST_END_TEST

/* Flips at 60 Hz, each committed just before its vblank. */
static guint
count_missed (gdouble fps, const guint *vblanks, guint n)
{
  LvdsDrmMeter meter = { 60 };
  guint missed = 0;

  for (guint i = 0; i < n; i++) {
    GstClockTime time = vblank_time (vblanks[i], 60);

    missed += lvds_drm_meter_add_flip (&meter, time - GST_MSECOND, time, fps);
  }
  return missed;
}

GST_START_TEST (only_late_flips_miss_vblanks)
{
  LvdsDrmMeter meter = { 60 };

  fail_unless_equals_int (count_missed (60, (guint[]){ 0, 1, 2, 5, 6 }, 5), 2);
  fail_unless_equals_int (count_missed (24, (guint[]){ 0, 3, 5, 8, 10 }, 5), 0);
  fail_unless_equals_int (
      count_missed (60000 / 1001., (guint[]){ 0, 1, 2 }, 3), 0);
  fail_unless_equals_int (count_missed (60, (guint[]){ 0, 1, 600, 601 }, 4), 0);
  fail_unless_equals_int (count_missed (0, (guint[]){ 0, 7, 9 }, 3), 0);
  fail_unless_equals_int (lvds_drm_meter_add_flip (&meter, GST_SECOND,
                              GST_SECOND + 40 * GST_MSECOND, 0),
      2);
}
GST_END_TEST

GST_START_TEST (what_is_no_card_is_refused)
{
  static const gchar *const cases[][2] = {
    { "device=/dev/null", "/dev/null is not a DRM device" },
    { "device=/dev/null/card0", "cannot be opened" },
    { "fd=987", "Descriptor 987 cannot be used" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *launch =
        g_strconcat ("fakesrc ! lvdssink output=drm ", cases[i][0], NULL);
    g_autoptr (GstElement) pipeline = gst_parse_launch (launch, NULL);
    g_autoptr (GstMessage) message = NULL;
    g_autoptr (GError) error = NULL;

    fail_if (gst_element_set_state (pipeline, GST_STATE_READY));
    message =
        gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ERROR);
    gst_message_parse_error (message, &error, NULL);
    fail_unless (strstr (error->message, cases[i][1]), "%s", error->message);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
}
GST_END_TEST

static Suite *
arithmetic_suite (void)
{
  Suite *suite = suite_create ("arithmetic");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, two_ports_double_the_horizontal_figures);
  tcase_add_test (tcase, a_mode_keeps_its_clock_and_polarities);
  tcase_add_test (tcase, a_connector_describes_a_panel_with_its_preferred_mode);
  tcase_add_test (tcase, formats_keep_their_components_in_place);
  tcase_add_test (tcase, orientations_move_the_corners_as_named);
  tcase_add_test (tcase, the_meter_sees_through_jitter_and_gaps);
  tcase_add_test (tcase, only_late_flips_miss_vblanks);
  tcase_add_test (tcase, what_is_no_card_is_refused);
  return suite;
}

GST_CHECK_MAIN (arithmetic)
