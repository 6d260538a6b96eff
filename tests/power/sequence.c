/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The state machine on a test clock: order, waits, failures and stops. */
#include <math.h>

#include "tests/power/lvdsbench.h"

#define UP "pin+ supply+ signal+ light+ "
#define DOWN "light- signal- supply- pin- "

static const Wires wirings[] = { WIRE_ALL, WIRE_ALL | WIRE_DIMMER_ON_PANEL,
  WIRE_SUPPLY | WIRE_DIMMER, WIRE_SUPPLY, WIRE_ENABLE | WIRE_DIMMER };

static gint64
between (Bench *bench, LvdsStep first, LvdsStep second)
{
  return bench->step_ns[second] - bench->step_ns[first];
}

static void
test_order (gconstpointer data)
{
  const Datasheet *sheet = data;
  g_autoptr (Bench) bench = bench_new (sheet, WIRE_ALL);
  gint64 start_ns = bench->now_ns;
  gint64 off_ns = (sheet->off_time_ms + sheet->fall_ms) * MS;
  LvdsPower *power = bench_open (bench);

  g_assert_cmpuint (bench->calls, ==, 0);
  g_assert_true (bench_show (bench, power, NULL));
  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_down (power);
  lvds_power_down (power);
  g_assert_cmpstr (bench->trace->str, ==, UP DOWN);
  g_assert_cmpstr (bench->steps->str, ==,
      "pins-set supply-on signal-on first-frame backlight-on backlight-off "
      "signal-off supply-off pins-cleared ");

  /* No wait is longer than it must be. With no state on file, the panel may
   * have gone off just now. Every sheet's supply rises in 10 ms. */
  g_assert_cmpint (bench->step_ns[LVDS_STEP_SUPPLY_ON] - start_ns, ==, off_ns);
  g_assert_cmpint (
      between (bench, LVDS_STEP_SUPPLY_ON, LVDS_STEP_SIGNAL_ON), ==, 10 * MS);
  g_assert_cmpint (between (bench, LVDS_STEP_SIGNAL_ON, LVDS_STEP_BACKLIGHT_ON),
      ==, sheet->signal_to_backlight_ms * MS);
  g_assert_cmpint (
      between (bench, LVDS_STEP_BACKLIGHT_OFF, LVDS_STEP_SIGNAL_OFF), ==,
      sheet->backlight_to_signal_off_ms * MS);

  g_assert_true (bench_show (bench, power, NULL));
  g_assert_cmpint (
      between (bench, LVDS_STEP_SUPPLY_OFF, LVDS_STEP_SUPPLY_ON), ==, off_ns);
  g_assert_cmpuint (bench->warnings->len, ==, 0);
  bench_assert_lawful (bench);
  lvds_power_free (power);
}

/* Whatever came before, the panel must come up and go down again by the book.
 */
static void
assert_recovers (Bench *bench, LvdsPower *power)
{
  bench_rearm (bench);
  g_assert_true (bench_show (bench, power, NULL));
  g_assert_true (lvds_power_is_lit (power));
  g_assert_cmpuint (bench->signal, ==, bench->mode);
  lvds_power_down (power);
  g_assert_true (bench_is_off (bench));
  bench_assert_lawful (bench);
  lvds_power_free (power);
}

/* Each of these tries call n, and returns FALSE if there is no such call. */
typedef gboolean (*Trial) (Bench *bench, guint n);

static gboolean
fail_going_up (Bench *bench, guint n)
{
  LvdsPower *power = bench_open (bench);
  g_autoptr (GError) error = NULL;
  gboolean reached;

  bench->fail_at = n;
  bench_show (bench, power, &error);
  reached = bench->calls >= n;
  if (bench->failed) {
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_FAILED);
    g_assert_nonnull (strstr (error->message, bench->failed));
    g_assert_true (bench_is_off (bench));
    g_assert_null (strstr (bench->trace->str, "light+"));
  } else {
    g_assert_no_error (error);
  }
  assert_recovers (bench, power);
  return reached;
}

static gboolean
fail_going_down (Bench *bench, guint n)
{
  LvdsPower *power = bench_open (bench);
  gboolean reached;
  GError *violation;

  g_assert_true (bench_show (bench, power, NULL));
  bench_rearm (bench);
  bench->fail_at = n;
  lvds_power_down (power);
  reached = bench->calls >= n;

  /* Everything else goes off all the same. */
  g_assert_cmpuint (bench->warnings->len, ==, bench->failed != NULL);
  g_assert_true (!bench->pin || g_strcmp0 (bench->failed, "pin") == 0);
  g_assert_true (!bench->supply || g_strcmp0 (bench->failed, "supply") == 0 ||
      !(bench->wires & WIRE_SUPPLY));
  g_assert_true (!bench->signal || !g_strcmp0 (bench->failed, "transmitter"));

  /* What would not go off broke the rules, and goes off at the next try. */
  if (!bench_is_off (bench)) {
    g_assert_true (lvds_power_settle (power, NULL, NULL));
    g_assert_true (bench_is_off (bench));
    while ((violation = lvds_sim_power_take_violation (bench->judge)))
      g_error_free (violation);
  }
  assert_recovers (bench, power);
  return reached;
}

static gboolean
stop_at (Bench *bench, guint n, gboolean resume)
{
  LvdsPower *power = bench_open (bench);
  g_autoptr (GError) error = NULL;
  gboolean reached;

  /* A first round, so that the off time is among the waits. */
  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_down (power);
  bench_rearm (bench);

  bench->cancel_at = n;
  if (!bench_show (bench, power, &error))
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  reached = bench->calls >= n;

  /* The panel may have to stay as it is for any time. */
  g_assert_cmpint (bench->supply, ==, bench->signal != NO_SIGNAL);
  bench_idle (bench, n % 2 ? 0 : 5000 * MS);
  if (resume) {
    bench->cancel_at = 0;
    g_cancellable_reset (bench->cancellable);
    g_assert_true (bench_show (bench, power, NULL));
    g_assert_null (strchr (bench->trace->str, '-'));
  } else {
    lvds_power_down (power);
    g_assert_true (bench_is_off (bench));
  }
  assert_recovers (bench, power);
  return reached;
}

static gboolean
stop_and_resume (Bench *bench, guint n)
{
  return stop_at (bench, n, TRUE);
}

static gboolean
stop_for_good (Bench *bench, guint n)
{
  return stop_at (bench, n, FALSE);
}

static gboolean
stop_in_recovery (Bench *bench, guint n)
{
  LvdsPower *power = bench_open (bench);
  gboolean reached;

  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_free (power);
  bench_rearm (bench);

  power = bench_open (bench);
  bench->cancel_at = n;
  bench_show (bench, power, NULL);
  reached = bench->calls >= n;
  g_assert_cmpint (bench->supply, ==, bench->signal != NO_SIGNAL);
  assert_recovers (bench, power);
  return reached;
}

static void
try_every_call (gconstpointer data)
{
  Trial trial = *(const Trial *) data;
  guint total = 0;

  for (guint s = 0; s < N_DATASHEETS; s++) {
    for (guint w = 0; w < G_N_ELEMENTS (wirings); w++) {
      gboolean more = TRUE;
      guint n;

      for (n = 0; more; n++) {
        g_autoptr (Bench) bench = bench_new (&datasheets[s], wirings[w]);

        more = trial (bench, n + 1);
      }
      g_assert_cmpuint (n, >, 2);
      total += n - 1;
    }
  }
  g_test_message ("%u places", total);
}

static void
test_missed_maxima (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ALL);
  LvdsPower *power = bench_open (bench);

  bench->signal_on_ns = 40 * MS;
  bench->supply_off_ns = 50 * MS;
  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_down (power);
  g_assert_cmpuint (bench->warnings->len, ==, 0);

  bench->signal_on_ns = 63 * MS;
  bench->supply_off_ns = 50 * MS + MS / 2;
  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_down (power);
  g_assert_cmpuint (bench->warnings->len, ==, 2);
  g_assert_true (g_str_has_prefix (bench->warnings->pdata[0],
      "The signal started 73.0 ms after the supply came on, and the panel "
      "allows at most 50 ms."));
  g_assert_true (g_str_has_prefix (bench->warnings->pdata[1],
      "The supply went off 50.5 ms after the signal ended"));
  lvds_power_free (power);
}

static void
test_slow_listener (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[3], WIRE_ALL);
  LvdsPower *power = bench_open (bench);

  bench->listener_ns = 300 * MS;
  g_assert_true (bench_show (bench, power, NULL));
  lvds_power_down (power);
  g_assert_cmpint (
      between (bench, LVDS_STEP_PINS_SET, LVDS_STEP_SUPPLY_ON), ==, 0);
  g_assert_cmpint (
      between (bench, LVDS_STEP_SIGNAL_OFF, LVDS_STEP_SUPPLY_OFF), ==, MS / 2);
  g_assert_cmpuint (bench->warnings->len, ==, 0);
  bench_assert_lawful (bench);
  lvds_power_free (power);
}

/* A supply that may rise for longer than the signal may wait, and an interval
 * with only a typical figure. */
static void
test_odd_entry (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], WIRE_ALL);
  g_autoptr (LvdsPanel) panel = lvds_panel_copy (bench->panel);
  LvdsPower *power;

  panel->supply.rise_ms.max = 80;
  panel->power.signal_to_backlight_ms = (LvdsRange){ NAN, 600, NAN };
  bench->panel = panel;
  power = bench_open (bench);
  g_assert_true (bench_show (bench, power, NULL));
  g_assert_cmpint (between (bench, LVDS_STEP_SUPPLY_ON, LVDS_STEP_SIGNAL_ON),
      ==, MAXIMUM_MS * MS / 2);
  g_assert_cmpint (between (bench, LVDS_STEP_SIGNAL_ON, LVDS_STEP_BACKLIGHT_ON),
      ==, 600 * MS);
  lvds_power_free (power);
}

static void
test_off_time_never_moves_back (void)
{
  LvdsSequencer *sequencer = lvds_sequencer_new (NULL, NULL,
      lvds_power_clock_system (), NULL, &(LvdsPowerListener){ NULL });

  lvds_sequencer_set_off_ns (sequencer, 10);
  lvds_sequencer_set_off_ns (sequencer, 5);
  g_assert_cmpint (lvds_sequencer_get_off_ns (sequencer), ==, 10);
  lvds_sequencer_free (sequencer);
}

static void
test_nothing_wired (void)
{
  g_autoptr (Bench) bench = bench_new (&datasheets[0], 0);
  LvdsPower *power = bench_open (bench);
  gint64 start_ns = bench->now_ns;

  for (guint round = 0; round < 2; round++) {
    g_assert_true (bench_show (bench, power, NULL));
    lvds_power_down (power);
  }
  g_assert_cmpstr (bench->steps->str, ==,
      "signal-on first-frame signal-off signal-on first-frame signal-off ");
  /* The stand-in kernel takes 1 ms over its supply. */
  g_assert_cmpint (bench->now_ns - start_ns, ==, 2 * MS);
  lvds_power_free (power);
}

int
main (int argc, char **argv)
{
  static const Trial trials[] = { fail_going_up, fail_going_down,
    stop_and_resume, stop_for_good, stop_in_recovery };
  static const gchar *const paths[] = { "/failure/up", "/failure/down",
    "/stop/resume", "/stop/down", "/stop/in-recovery" };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < N_DATASHEETS; i++) {
    g_autofree gchar *path = g_strconcat ("/order/", datasheets[i].model, NULL);

    g_test_add_data_func (path, &datasheets[i], test_order);
  }
  for (guint i = 0; i < G_N_ELEMENTS (trials); i++)
    g_test_add_data_func (paths[i], &trials[i], try_every_call);
  g_test_add_func ("/missed-maxima", test_missed_maxima);
  g_test_add_func ("/slow-listener", test_slow_listener);
  g_test_add_func ("/odd-entry", test_odd_entry);
  g_test_add_func (
      "/off-time-never-moves-back", test_off_time_never_moves_back);
  g_test_add_func ("/nothing-wired", test_nothing_wired);
  return g_test_run ();
}
