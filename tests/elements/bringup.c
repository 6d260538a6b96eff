/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each wiring fault has the look that docs/bring-up.md describes, and the
 * setting given there cures it. */
#include "tests/common/lvdstest.h"

#define WIDTH 640
#define HEIGHT 400

/* Rows through the pattern's parts, clear of their labels. */
#define COLOURS_ROW (HEIGHT * 21 / 100 + 1)
#define RED_RAMP_ROW (HEIGHT * 38 / 100)
#define LANES_ROW (HEIGHT * 55 / 100 + 1)
#define FINE_RAMP_ROW (HEIGHT * 69 / 100)
#define COARSE_RAMP_ROW (HEIGHT * 75 / 100)
#define DETAIL_ROW (HEIGHT * 83 / 100)
#define MARGIN (WIDTH / 20)

static LvdsTestImage *
shoot (const gchar *properties)
{
  g_autoptr (LvdsTestRun) run = NULL;

  lvds_test_write_panel ("quad.panel", WIDTH, HEIGHT, 4, "segments=2");
  run = lvds_test_run_new ("lvdstestsrc num-buffers=1 ! lvdssink output=sim "
                           "sync=false panel=./quad.panel device=panel.png %s",
      properties);
  fail_unless (lvds_test_run_through (run));
  return lvds_test_image_load ("panel.png");
}

static guint
red_at (const LvdsTestImage *image, guint x, guint y)
{
  return lvds_test_image_at (image, x, y) >> 16;
}

/* How often a ramp that should only rise falls by more than a few levels. */
static guint
ramp_falls (const LvdsTestImage *image)
{
  guint falls = 0;

  for (guint x = MARGIN + 1; x < WIDTH - MARGIN; x++)
    falls += red_at (image, x, RED_RAMP_ROW) + 16 <
        red_at (image, x - 1, RED_RAMP_ROW);
  return falls;
}

/* The digits of the lane boxes that have gone dark. */
static gchar *
dark_lanes (const LvdsTestImage *image)
{
  GString *lanes = g_string_new (NULL);

  for (guint i = 0; i < 3; i++) {
    if (lvds_test_image_at (image, WIDTH * (2 * i + 1) / 6, LANES_ROW) >> 8 ==
        0)
      g_string_append_c (lanes, "013"[i]);
  }
  return g_string_free (lanes, FALSE);
}

static gboolean
ramps_look_alike (const LvdsTestImage *image)
{
  for (guint x = MARGIN; x < WIDTH - MARGIN; x++) {
    if (red_at (image, x, FINE_RAMP_ROW) != red_at (image, x, COARSE_RAMP_ROW))
      return FALSE;
  }
  return TRUE;
}

static gboolean
diagonal_is_straight (const LvdsTestImage *image)
{
  for (guint i = 0; i < 8; i++) {
    if (red_at (image, MARGIN + i, DETAIL_ROW + i) == 0)
      return FALSE;
  }
  return TRUE;
}

/* What someone in front of the panel would say, the plainest thing first. */
static gchar *
describe (const LvdsTestImage *image)
{
  g_autofree gchar *lanes = dark_lanes (image);
  guint32 red_box = lvds_test_image_at (image, MARGIN + 2, COLOURS_ROW);

  if (g_str_equal (lanes, "013"))
    return g_strdup ("no picture");
  if (lvds_test_image_at (image, WIDTH / 2, HEIGHT / 2) >> 8 == 0xffff)
    return g_strdup ("edge in the middle");
  if (lvds_test_image_at (image, 0, HEIGHT / 2) >> 8 == 0x00ff)
    return g_strdup ("rings missing");
  if (lanes[0])
    return g_strconcat ("dark box ", lanes, NULL);
  if ((red_box & 0xff) > red_box >> 16)
    return g_strdup ("red is blue");
  if ((lvds_test_image_at (image, WIDTH - MARGIN - 2, COLOURS_ROW) & 0xff) <
      0xc0)
    return g_strdup ("white is yellow");
  if (ramp_falls (image) == 3)
    return g_strdup ("four ramps");
  if (ramp_falls (image) > 3)
    return g_strdup ("striped ramps");
  if (ramps_look_alike (image))
    return g_strdup ("coarse steps");
  return g_strdup (diagonal_is_straight (image) ? "right" : "jagged lines");
}

static const struct
{
  const gchar *fault;
  const gchar *look;
  const gchar *cure;
} faults[] = {
  { "sim-wiring=straight", "right", NULL },
  { "mapping=jeida-24", "right", NULL },
  { "sim-wiring=jeida", "four ramps", "sim-wiring=jeida mapping=jeida-24" },
  { "sim-wiring=vesa mapping=jeida-24", "striped ramps",
      "sim-wiring=vesa mapping=vesa-24" },
  { "sim-wiring=swapped-ports", "jagged lines",
      "sim-wiring=swapped-ports port-order=1,0,3,2" },
  { "sim-wiring=swapped-halves", "edge in the middle",
      "sim-wiring=swapped-halves port-order=2,3,0,1" },
  { "sim-wiring=mirror", "red is blue", "sim-wiring=mirror data-mirror=true" },
  { "sim-wiring=mirror mapping=jeida-24", "white is yellow",
      "sim-wiring=mirror mapping=jeida-24 data-mirror=true" },
  { "sim-wiring=dead-lane-0", "dark box 0", NULL },
  { "sim-wiring=dead-lane-0 mapping=jeida-24", "dark box 0", NULL },
  { "sim-wiring=dead-lane-1", "dark box 1", NULL },
  { "sim-wiring=dead-lane-1 mapping=jeida-24", "dark box 1", NULL },
  { "sim-wiring=dead-lane-2", "no picture", NULL },
  { "sim-wiring=dead-lane-3", "dark box 3", NULL },
  { "sim-wiring=dead-lane-3 mapping=jeida-24", "coarse steps", NULL },
  { "sim-wiring=lost-low-bits", "coarse steps", NULL },
  { "sim-wiring=cropped-edges", "rings missing", NULL },
};

GST_START_TEST (test_look_and_cure)
{
  g_autoptr (LvdsTestImage) image = shoot (faults[__i__].fault);
  g_autofree gchar *look = describe (image);

  fail_unless_equals_string (look, faults[__i__].look);
  if (faults[__i__].cure) {
    g_autoptr (LvdsTestImage) cured = shoot (faults[__i__].cure);
    g_autoptr (LvdsTestImage) right = shoot ("");

    fail_if (memcmp (cured->rgb, right->rgb, WIDTH * HEIGHT * 3));
  }
}
GST_END_TEST;

GST_START_TEST (test_any_size_and_rate)
{
  static const gchar *const caps[] = { "width=1,height=1,framerate=0/1",
    "format=RGB,width=33,height=7,framerate=60/1", "width=4000,height=2" };
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "lvdstestsrc num-buffers=3 ! video/x-raw,%s ! lvdssink name=sink "
      "output=sim panel=tiny.panel sync=false",
      caps[__i__]);

  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (
      lvds_test_counter (lvds_test_run_get (run, "sink"), "shown"),
      __i__ ? 3 : 1);
}
GST_END_TEST;

static Suite *
bringup_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("bringup", &tcase);

  tcase_add_loop_test (tcase, test_look_and_cure, 0, G_N_ELEMENTS (faults));
  tcase_add_loop_test (tcase, test_any_size_and_rate, 0, 3);
  return suite;
}

GST_CHECK_MAIN (bringup)
