/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pacing of repeats, against models of devices and with no real time. */
#include "ext/fpga/lvdsfpgapacer.h"

#define REFRESH_HZ 50
#define PERIOD_US 20000
#define WAKE_US 100

static gint64
next_start (const LvdsFpgaPacer *pacer, gint64 now_us)
{
  return MAX (now_us, (gint64) pacer->due_us) + WAKE_US;
}

static void
test_no_back_pressure (void)
{
  LvdsFpgaPacer pacer;
  gint64 now_us = 0;

  lvds_fpga_pacer_init (&pacer, REFRESH_HZ);
  for (gint64 i = 0; i < 1000; i++) {
    gint64 start_us = next_start (&pacer, now_us);

    /* Never early, and waking late does not add up. */
    g_assert_cmpint (start_us, >=, i * PERIOD_US);
    g_assert_cmpint (start_us, <=, i * PERIOD_US + 2 * WAKE_US);
    now_us = start_us + 3000;
    g_assert_cmpuint (lvds_fpga_pacer_sent (&pacer, start_us, now_us), ==, 0);
  }
  g_assert_cmpfloat_with_epsilon (pacer.refresh_hz, REFRESH_HZ, 0.01);
}

/* A transmitter with no frame store takes a frame during its active lines, 96%
 * of a period, and only if the write began before them. */
static void
test_follows_the_transmitter (gconstpointer ppm)
{
  gdouble period_us = PERIOD_US * (1 + GPOINTER_TO_INT (ppm) * 1e-6);
  LvdsFpgaPacer pacer;
  gint64 now_us = 0;

  lvds_fpga_pacer_init (&pacer, REFRESH_HZ);
  for (gint raster = 1; raster < 100000; raster++) {
    gint64 start_us = next_start (&pacer, now_us);

    g_assert_cmpfloat (start_us, <, raster * period_us);
    now_us = (raster + 0.96) * period_us;
    g_assert_cmpuint (lvds_fpga_pacer_sent (&pacer, start_us, now_us), ==, 0);
  }
  g_assert_cmpfloat_with_epsilon (pacer.refresh_hz, 1e6 / period_us, 0.01);
}

static void
test_stall_is_counted_and_not_made_up (void)
{
  LvdsFpgaPacer pacer;
  gint64 now_us = 11 * PERIOD_US;

  lvds_fpga_pacer_init (&pacer, REFRESH_HZ);
  lvds_fpga_pacer_sent (&pacer, 0, 1000);
  g_assert_cmpuint (lvds_fpga_pacer_sent (&pacer, PERIOD_US, now_us), ==, 10);

  for (gint i = 0; i < 5; i++) {
    now_us = next_start (&pacer, now_us);
    g_assert_cmpuint (lvds_fpga_pacer_sent (&pacer, now_us, now_us), ==, 0);
  }
  g_assert_cmpint (now_us, >=, 14 * PERIOD_US);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pacer/no-back-pressure", test_no_back_pressure);
  g_test_add_data_func ("/pacer/fast-transmitter", GINT_TO_POINTER (-5000),
      test_follows_the_transmitter);
  g_test_add_data_func ("/pacer/slow-transmitter", GINT_TO_POINTER (5000),
      test_follows_the_transmitter);
  g_test_add_func ("/pacer/stall", test_stall_is_counted_and_not_made_up);
  return g_test_run ();
}
