/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The level's curve, and the thread that follows it. */
#include "tests/power/lvdsbench.h"

#define PATIENCE_US (60 * G_TIME_SPAN_SECOND)

/* Waits for the backlight's thread. */
#define AWAIT(bench, condition) \
  G_STMT_START \
  { \
    gint64 deadline_us = g_get_monotonic_time () + PATIENCE_US; \
\
    g_rec_mutex_lock (&(bench)->lock); \
    while (!(condition)) { \
      g_rec_mutex_unlock (&(bench)->lock); \
      g_assert_cmpint (g_get_monotonic_time (), <, deadline_us); \
      g_usleep (200); \
      g_rec_mutex_lock (&(bench)->lock); \
    } \
    g_rec_mutex_unlock (&(bench)->lock); \
  } \
  G_STMT_END

static gdouble
drive_at (gdouble level, gboolean perceptual, gdouble floor)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ALL);
  LvdsPower *power;

  bench->perceptual = perceptual;
  bench->floor = floor;
  power = bench_open (bench);
  lvds_power_set_backlight (power, level, TRUE);
  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_free (power);
  return bench->drive;
}

static void
test_curve (void)
{
  /* CIE 1976: L* and Y, in hundredths. */
  static const gdouble cie[][2] = { { 0, 0 }, { 5, 0.554 }, { 10, 1.126 },
    { 50, 18.419 }, { 80, 56.681 }, { 100, 100 } };

  for (guint i = 0; i < G_N_ELEMENTS (cie); i++) {
    g_assert_cmpfloat_with_epsilon (
        drive_at (cie[i][0] / 100, FALSE, 0), cie[i][1] / 100, 1e-5);
  }
  g_assert_cmpfloat (drive_at (0.5, TRUE, 0), ==, 0.5);
  g_assert_cmpfloat (drive_at (0, FALSE, 0.25), ==, 0.25);
  g_assert_cmpfloat (drive_at (1, FALSE, 0.25), ==, 1);
}

static void
test_follows (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ALL);
  LvdsPower *power;

  bench->perceptual = TRUE;
  power = bench_open (bench);
  lvds_power_set_backlight (power, 0.9, FALSE);
  g_assert_true (bench_show (bench, power, NULL));
  g_assert_null (strstr (bench->trace->str, "light"));
  g_assert_null (strstr (bench->steps->str, "backlight"));

  lvds_power_set_backlight (power, 0.9, TRUE);
  AWAIT (bench, g_str_has_suffix (bench->steps->str, "backlight-on "));
  g_assert_true (bench_is_lit (bench));

  /* With the bench's lock held the dimmer hangs, and setting must not. */
  g_rec_mutex_lock (&bench->lock);
  for (guint i = 1; i <= 100; i++) {
    lvds_power_set_backlight (power, i / 200.0, TRUE);
    g_usleep (100);
  }
  g_rec_mutex_unlock (&bench->lock);
  AWAIT (bench, bench->drive == 0.5);

  lvds_power_set_backlight (power, 0.5, FALSE);
  AWAIT (bench, g_str_has_suffix (bench->steps->str, "backlight-off "));
  g_assert_false (bench->enable);
  g_assert_true (bench->supply);

  /* A panel that is down stays dark. */
  lvds_power_down (power);
  lvds_power_set_backlight (power, 1, TRUE);
  lvds_power_free (power);
  g_assert_true (bench_is_off (bench));
  bench_assert_lawful (bench);
}

/* Once the light is on, asks for none, and lets the backlight's thread run. */
static void
switch_off_at_once (gpointer bench, gpointer power)
{
  if (bench_is_lit (bench)) {
    lvds_power_set_backlight (power, 1, FALSE);
    g_usleep (50 * G_TIME_SPAN_MILLISECOND);
  }
}

static void
test_reports_keep_their_order (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ALL);
  LvdsPower *power = bench_open (bench);

  bench->on_clock_read = switch_off_at_once;
  bench->clock_data = power;
  g_assert_true (bench_show (bench, power, NULL));
  AWAIT (bench, strstr (bench->steps->str, "backlight-off "));
  g_assert_true (
      g_str_has_suffix (bench->steps->str, "backlight-on backlight-off "));
  lvds_power_free (power);
}

static void
test_fails_while_playing (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ALL);
  LvdsPower *power;

  bench->perceptual = TRUE;
  power = bench_open (bench);
  g_assert_true (bench_show (bench, power, NULL));
  bench->dimmer_fails = TRUE;
  for (guint i = 1; i <= 20; i++) {
    lvds_power_set_backlight (power, i / 100.0, TRUE);
    AWAIT (bench, bench->warnings->len > 0);
    g_usleep (200);
    g_assert_true (bench_show (bench, power, NULL));
  }

  g_rec_mutex_lock (&bench->lock);
  bench->dimmer_fails = FALSE;
  g_rec_mutex_unlock (&bench->lock);
  lvds_power_set_backlight (power, 0.75, TRUE);
  AWAIT (bench, bench->drive == 0.75);
  g_assert_cmpuint (bench->warnings->len, ==, 1);
  lvds_power_free (power);
}

static void
test_enable_line_only (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ENABLE);
  LvdsPower *power = bench_open (bench);

  lvds_power_set_backlight (power, 0.01, TRUE);
  g_assert_true (bench_show (bench, power, NULL));
  g_assert_true (bench_is_lit (bench));
  lvds_power_set_backlight (power, 0, TRUE);
  AWAIT (bench, !bench->enable);
  lvds_power_free (power);
}

/* The thread looks at the bench's clock when its own wait is over. */
static void
test_lamp_starts_at_full_drive (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[3], WIRE_ALL);
  LvdsPower *power;

  bench->perceptual = TRUE;
  bench->start_ns = 10 * MS;
  power = bench_open (bench);
  lvds_power_set_backlight (power, 0.25, TRUE);
  g_assert_true (bench_show (bench, power, NULL));

  /* At the power-up, and again whenever the lamp has been out. */
  for (guint round = 0; round < 2; round++) {
    bench_idle (bench, 9 * MS);
    lvds_power_set_backlight (power, 0.5, TRUE);
    g_usleep (30000);
    AWAIT (bench, bench->drive == 1);
    bench_idle (bench, MS);
    AWAIT (bench, bench->drive == 0.5);

    lvds_power_set_backlight (power, 0.25, FALSE);
    AWAIT (bench, g_str_has_suffix (bench->steps->str, "backlight-off "));
    lvds_power_set_backlight (power, 0.25, TRUE);
    AWAIT (bench, g_str_has_suffix (bench->steps->str, "backlight-on "));
  }

  /* A lamp that is left on gets its level, and needs no second start. */
  lvds_power_leave_on (power);
  lvds_power_free (power);
  g_assert_cmpfloat (bench->drive, ==, 0.25);
  g_assert_cmpint (
      bench->now_ns - bench->step_ns[LVDS_STEP_BACKLIGHT_ON], ==, 10 * MS);
  power = bench_open (bench);
  lvds_power_set_backlight (power, 0.25, TRUE);
  g_assert_true (bench_show (bench, power, NULL));
  g_assert_cmpfloat (bench->drive, ==, 0.25);
  lvds_power_free (power);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/curve", test_curve);
  g_test_add_func ("/follows", test_follows);
  g_test_add_func ("/report-order", test_reports_keep_their_order);
  g_test_add_func ("/fails-while-playing", test_fails_while_playing);
  g_test_add_func ("/enable-line-only", test_enable_line_only);
  g_test_add_func ("/lamp-start", test_lamp_starts_at_full_drive);
  return g_test_run ();
}
