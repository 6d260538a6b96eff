/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From one program to the next: off time, crashes, holding and restoring. */
#include "gst/panel/lvdspaneldb.h"
#include "tests/power/lvdsbench.h"

#define UP "pin+ supply+ signal+ light+ "
#define DOWN "light- signal- supply- pin- "
#define N_SEEDS 1000
#define N_MOVES 40

static const Datasheet *const sheet = &datasheets[3];

/* A program that shows a frame, and ends as leave has it. */
static void
run_program (Bench *bench, void (*leave) (LvdsPower *power))
{
  LvdsPower *power = bench_open (bench);

  bench_rearm (bench);
  g_assert_true (bench_show (bench, power, NULL));
  if (leave)
    leave (power);
  lvds_power_free (power);
  bench_assert_lawful (bench);
}

static void
restore (LvdsPower *power)
{
  g_assert_true (lvds_power_restore (power, NULL));
}

static void
test_off_time (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);
  gint64 start_ns;

  run_program (bench, lvds_power_down);
  run_program (bench, lvds_power_down);

  /* Time that has passed is not waited again. */
  bench_idle (bench, 1100 * MS);
  start_ns = bench->now_ns;
  run_program (bench, lvds_power_down);
  g_assert_cmpint (bench->step_ns[LVDS_STEP_SUPPLY_ON], ==, start_ns);
}

static void
test_crash (gconstpointer wires)
{
  g_autoptr (Bench) bench = bench_new (sheet, GPOINTER_TO_UINT (wires));

  run_program (bench, NULL);
  run_program (bench, NULL);
  g_assert_cmpstr (bench->trace->str, ==, DOWN UP);

  /* With nothing left on, only the state file tells of the crash. */
  bench_idle (bench, 5000 * MS);
  bench_cut (bench);
  run_program (bench, lvds_power_down);
  g_assert_cmpstr (bench->trace->str, ==, UP DOWN);
}

static void
test_hold (gconstpointer wires)
{
  g_autoptr (Bench) bench = bench_new (sheet, GPOINTER_TO_UINT (wires));
  gint64 start_ns;

  run_program (bench, lvds_power_leave_on);
  start_ns = bench->now_ns;
  run_program (bench, lvds_power_leave_on);
  g_assert_cmpstr (bench->trace->str, ==, "");
  g_assert_cmpint (bench->now_ns, ==, start_ns);

  bench->mode = 2;
  run_program (bench, lvds_power_leave_on);
  g_assert_cmpstr (bench->trace->str, ==, DOWN UP);

  bench->pin_high = FALSE;
  run_program (bench, lvds_power_leave_on);
  g_assert_cmpstr (bench->trace->str, ==, DOWN "supply+ signal+ light+ ");
}

/* Only the state file can tell that the signal which was left on is another. */
static void
test_link_identity (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL | WIRE_BLIND);
  LvdsMode *mode = &bench->link.mode;
  guint *figures[] = { &mode->width, &mode->height, &mode->ports,
    &mode->h_total, &mode->v_total };

  run_program (bench, lvds_power_leave_on);
  for (guint i = 0; i <= G_N_ELEMENTS (figures); i++) {
    if (i < G_N_ELEMENTS (figures))
      (*figures[i])++;
    else
      bench->link.mapping++;
    run_program (bench, lvds_power_leave_on);
    g_assert_cmpstr (bench->trace->str, ==, DOWN UP);
  }
}

/* An entry with no [power] must do for each of the five real panels. */
static void
test_defaults (void)
{
  g_autofree gchar *path = g_build_filename (g_getenv ("LVDS_SOURCE_ROOT"),
      "tests/panel/data/format-1-minimal.panel", NULL);

  for (guint i = 0; i < N_DATASHEETS; i++) {
    g_autoptr (Bench) bench = bench_new (&datasheets[i], WIRE_ALL);
    g_autoptr (LvdsPanel) bare = lvds_panel_db_find (path, NULL);
    LvdsPower *power;

    bench->panel = bare;
    power = bench_open (bench);
    for (guint round = 0; round < 2; round++) {
      g_assert_true (bench_show (bench, power, NULL));
      lvds_power_down (power);
    }
    lvds_power_free (power);
    bench_assert_lawful (bench);
    g_assert_cmpuint (bench->warnings->len, ==, 1);
    g_assert_nonnull (strstr (bench->warnings->pdata[0], "off-time-ms=1100"));

    /* With nothing to switch there is nothing to say. */
    bench_rearm (bench);
    bench->wires = 0;
    lvds_power_free (bench_open (bench));
    g_assert_cmpuint (bench->warnings->len, ==, 0);
  }
}

/* Nothing tells for how long it has had its signal. */
static void
test_found_dark (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);
  gint64 start_ns = bench->now_ns;

  bench_light (bench, 1, 0);
  run_program (bench, lvds_power_leave_on);
  g_assert_cmpstr (bench->trace->str, ==, "light+ ");
  g_assert_cmpint (
      bench->now_ns - start_ns, ==, sheet->signal_to_backlight_ms * MS);
}

static void
test_rescue (void)
{
  for (guint crashed = 0; crashed < 2; crashed++) {
    g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);
    LvdsPower *power;

    run_program (bench, crashed ? NULL : lvds_power_leave_on);
    power = bench_open (bench);
    lvds_power_rescue (power);
    lvds_power_free (power);
    g_assert_cmpstr (bench->trace->str, ==, crashed ? UP DOWN : UP);
  }
}

static void
test_restore_starts_the_lamp (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);

  bench_light (bench, 2, 0.3);
  bench->start_ns = 1000 * MS;
  run_program (bench, restore);
  g_assert_cmpfloat (bench->drive, ==, 0.3);
  g_assert_cmpint (bench->now_ns - bench->step_ns[LVDS_STEP_FIRST_FRAME], ==,
      (sheet->signal_to_backlight_ms + 1000) * MS);
}

static void
test_idle_program (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL | WIRE_BLIND);

  run_program (bench, lvds_power_leave_on);
  bench_rearm (bench);
  lvds_power_free (bench_open (bench));
  g_assert_cmpuint (bench->calls, ==, 0);
  run_program (bench, lvds_power_down);
  g_assert_cmpstr (bench->trace->str, ==, DOWN);
}

static void
test_restore (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);

  bench_light (bench, 1, 0.3);
  run_program (bench, restore);
  g_assert_cmpstr (bench->trace->str, ==, "");
  g_assert_cmpfloat (bench->drive, ==, 0.3);

  bench->mode = 2;
  run_program (bench, restore);
  g_assert_cmpstr (bench->trace->str, ==, DOWN UP DOWN UP);
  g_assert_cmpuint (bench->signal, ==, 1);
  g_assert_cmpfloat (bench->drive, ==, 0.3);
}

static void
test_nothing_to_restore (void)
{
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);
  LvdsPower *power = bench_open (bench);
  g_autoptr (GError) error = NULL;

  g_assert_true (bench_show (bench, power, NULL));
  g_assert_false (lvds_power_restore (power, &error));
  g_assert_no_error (error);
  lvds_power_free (power);
}

/* With a failure only while going up from off, where the rules can be kept. */
static void
random_show (Bench *bench, LvdsPower *power, GRand *rand)
{
  g_autoptr (GError) error = NULL;
  gint call = g_rand_int_range (rand, 1, 24);

  if (g_rand_boolean (rand))
    bench->cancel_at = call;
  else if (lvds_power_settle (power, NULL, NULL) && bench_is_off (bench))
    bench->fail_at = bench->calls + call;

  if (bench_show (bench, power, &error)) {
    g_assert_cmpuint (bench->signal, ==, bench->mode);
    g_assert_true (bench->supply);
  } else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    g_assert_true (bench_is_off (bench));
  }
}

static LvdsPower *
random_restart (Bench *bench, LvdsPower *power, GRand *rand)
{
  lvds_power_free (power);
  bench_idle (bench, g_rand_int_range (rand, 0, 300) * MS);
  if (g_rand_int_range (rand, 0, 4) == 0)
    bench->mode = g_rand_int_range (rand, 1, 3);
  return bench_open (bench);
}

static LvdsPower *
random_move (Bench *bench, LvdsPower *power, GRand *rand)
{
  switch (g_rand_int_range (rand, 0, 11)) {
    case 0:
      lvds_power_down (power);
      g_assert_true (bench_is_off (bench));
      return power;
    case 1:
      lvds_power_leave_on (power);
      return power;
    case 2:
      if (lvds_power_restore (power, NULL))
        g_assert_cmpuint (bench->signal, ==, bench->found_signal);
      return power;
    case 3:
      lvds_power_set_backlight (
          power, g_rand_int_range (rand, 0, 4) / 3.0, g_rand_boolean (rand));
      return power;
    case 4:
      bench_idle (bench, g_rand_int_range (rand, 0, 1200) * MS);
      return power;
    case 5:
    case 6:
      return random_restart (bench, power, rand);
    default:
      random_show (bench, power, rand);
      return power;
  }
}

static void
test_random (void)
{
  static const Wires wirings[] = { WIRE_ALL, WIRE_ALL | WIRE_BLIND,
    WIRE_ALL | WIRE_DIMMER_ON_PANEL, WIRE_SUPPLY | WIRE_ENABLE, WIRE_SUPPLY,
    WIRE_DIMMER, WIRE_PIN | WIRE_DIMMER | WIRE_BLIND };
  guint power_ups = 0;

  for (guint seed = 0; seed < N_SEEDS; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (Bench) bench = bench_new (&datasheets[seed % N_DATASHEETS],
        wirings[seed % G_N_ELEMENTS (wirings)]);
    LvdsPower *power;

    if (!(bench->wires & WIRE_BLIND) && g_rand_boolean (rand))
      bench_light (bench, g_rand_int_range (rand, 1, 3), 0.5);
    bench->call_ns = g_rand_int_range (rand, 0, 5) * MS;
    bench->listener_ns = g_rand_int_range (rand, 0, 2) * 70 * MS;
    power = bench_open (bench);
    for (guint move = 0; move < N_MOVES; move++) {
      bench_rearm (bench);
      power = random_move (bench, power, rand);

      g_rec_mutex_lock (&bench->lock);
      power_ups += strstr (bench->trace->str, "supply+") != NULL;
      g_assert_cmpuint (bench->warnings->len, ==, 0);
      bench_assert_lawful (bench);
      g_rec_mutex_unlock (&bench->lock);
    }
    lvds_power_free (power);
  }
  g_test_message ("%u power-ups", power_ups);
  g_assert_cmpuint (power_ups, >, N_SEEDS);
}

int
main (int argc, char **argv)
{
  gpointer sighted = GUINT_TO_POINTER (WIRE_ALL);
  gpointer blind = GUINT_TO_POINTER (WIRE_ALL | WIRE_BLIND);

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/off-time", test_off_time);
  g_test_add_data_func ("/crash/sighted", sighted, test_crash);
  g_test_add_data_func ("/crash/blind", blind, test_crash);
  g_test_add_data_func ("/hold/sighted", sighted, test_hold);
  g_test_add_data_func ("/hold/blind", blind, test_hold);
  g_test_add_func ("/link-identity", test_link_identity);
  g_test_add_func ("/defaults", test_defaults);
  g_test_add_func ("/found-dark", test_found_dark);
  g_test_add_func ("/rescue", test_rescue);
  g_test_add_func ("/restore-starts-the-lamp", test_restore_starts_the_lamp);
  g_test_add_func ("/idle-program", test_idle_program);
  g_test_add_func ("/restore", test_restore);
  g_test_add_func ("/nothing-to-restore", test_nothing_to_restore);
  g_test_add_func ("/random", test_random);
  return g_test_run ();
}
