/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The power sequence through lvdssink and the simulated panel. */
#include <glib/gstdio.h>

#include "tests/power/lvdsdatasheets.h"
#include "tests/power/lvdspowertest.h"

#define SIM "output=sim panel=./timed.panel "
#define STARTED "supply-on signal-on first-frame "
#define UP STARTED "backlight-on "
#define ENDED "signal-off supply-off "
#define DOWN "backlight-off " ENDED

/* The most that an entry may ask for: a test that waits it out has failed. */
#define FOREVER_MS 60000
#define N_SEEDS 1000

static gdouble
now_ms (void)
{
  return (gdouble) g_get_monotonic_time () / 1000;
}

static void
seek (LvdsTestRun *run)
{
  gst_element_seek_simple (
      run->pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SECOND);
}

GST_START_TEST (test_shipped_panel)
{
  const Datasheet *sheet = &datasheets[__i__];
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (CLIP "output=sim panel=\"%s\"", sheet->model);
  gdouble start_ms = now_ms ();

  fail_unless (lvds_test_run_through (run));
  assert_steps (run, UP DOWN);
  assert_no_complaint (run);
  fail_unless (step_ms (run, "supply-on") >= start_ms);
  fail_unless (step_ms (run, "supply-off") <= now_ms () + 0.001);
  fail_unless (step_ms (run, "backlight-on") - step_ms (run, "first-frame") >=
      sheet->signal_to_backlight_ms);
  fail_unless (step_ms (run, "signal-off") - step_ms (run, "backlight-off") >=
      sheet->backlight_to_signal_off_ms);
}
GST_END_TEST;

GST_START_TEST (test_preroll_ends_lit)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (SOURCE " num-buffers=5" TO_SINK SIM "max-lateness=-1");
  GstElement *sink = lvds_test_run_get (run, "sink");

  write_timed_panel ("timed.panel", 200, 0, 0);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  assert_steps (run, UP);
  fail_unless_equals_int (lvds_test_counter (sink, "shown"), 1);

  /* The clip's clock starts in the light. */
  fail_unless (lvds_test_run_play (run));
  fail_unless (gst_element_get_base_time (sink) >=
      step_ms (run, "backlight-on") * GST_MSECOND);
  fail_unless_equals_int (lvds_test_counter (sink, "shown"), 5);
}
GST_END_TEST;

GST_START_TEST (test_stop_during_power_up)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (ENDLESS SIM);
  gdouble start_ms = now_ms ();

  write_timed_panel ("timed.panel", FOREVER_MS, FOREVER_MS, FOREVER_MS / 4.0);
  fail_unless_equals_int (
      gst_element_set_state (run->pipeline, GST_STATE_PLAYING),
      GST_STATE_CHANGE_ASYNC);
  await_step (run, "first-frame");
  fail_unless_equals_int (
      gst_element_set_state (run->pipeline, GST_STATE_PAUSED),
      GST_STATE_CHANGE_ASYNC);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_steps (run, STARTED ENDED);

  /* And during the off time. */
  fail_unless_equals_int (
      gst_element_set_state (run->pipeline, GST_STATE_PLAYING),
      GST_STATE_CHANGE_ASYNC);
  g_usleep (50 * G_TIME_SPAN_MILLISECOND);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_steps (run, STARTED ENDED);
  assert_no_complaint (run);
  fail_unless (now_ms () - start_ms < FOREVER_MS);
}
GST_END_TEST;

GST_START_TEST (test_upstream_error)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (SOURCE " ! identity error-after=3" TO_SINK SIM);

  write_timed_panel ("timed.panel", 20, 20, 20);
  fail_if (lvds_test_run_through (run));
  assert_steps (run, UP DOWN);
  assert_no_complaint (run);
}
GST_END_TEST;

/* The picture cannot be saved: at the first frame, or else at the last. */
GST_START_TEST (test_own_error)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      CLIP SIM "on-stop=hold max-lateness=-1 device=a/b.png");

  write_timed_panel ("timed.panel", 20, 20, 20);
  g_mkdir ("a", 0700);
  lvds_test_run_set_state (run, __i__ ? GST_STATE_PAUSED : GST_STATE_READY);
  fail_unless (g_rename ("a", "gone") == 0);
  fail_if (lvds_test_run_play (run));

  /* It goes down with no help from the application. */
  await_step (run, "supply-off");
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_steps (run, __i__ ? UP DOWN : "supply-on signal-on " ENDED);
  fail_unless_equals_int (count_texts (run, GST_MESSAGE_ERROR, "b.png"), 1);
  fail_unless_equals_int (count_texts (run, GST_MESSAGE_WARNING, ""), 0);
}
GST_END_TEST;

GST_START_TEST (test_pause_and_seek)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (ENDLESS SIM);

  write_timed_panel ("timed.panel", 200, 20, 20);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  await_step (run, "first-frame");
  for (guint round = 0; round < 3; round++) {
    seek (run);
    lvds_test_run_set_state (run, GST_STATE_PAUSED);
    seek (run);
    lvds_test_run_set_state (run, GST_STATE_PLAYING);
  }
  assert_steps (run, UP);
  assert_no_complaint (run);
}
GST_END_TEST;

GST_START_TEST (test_off_time)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP SIM);
  gdouble off_ms;

  write_timed_panel ("timed.panel", 0, 0, 300);
  fail_unless (lvds_test_run_play (run));
  lvds_test_run_set_state (run, __i__ ? GST_STATE_NULL : GST_STATE_READY);
  off_ms = step_ms (run, "supply-off");
  fail_unless (lvds_test_run_through (run));
  assert_steps (run, UP DOWN UP DOWN);
  assert_no_complaint (run);
  fail_unless (step_ms (run, "supply-on") - off_ms >= 300);
}
GST_END_TEST;

GST_START_TEST (test_stays_up_between_clips)
{
  g_autoptr (LvdsTestRun) first =
      lvds_test_run_new (CLIP SIM "on-stop=%s", __i__ ? "black" : "hold");
  g_autoptr (LvdsTestRun) second = lvds_test_run_new (CLIP SIM);

  write_timed_panel ("timed.panel", 20, 20, 20);
  fail_unless (lvds_test_run_through (first));
  fail_unless (lvds_test_run_through (first));
  fail_unless (lvds_test_run_through (second));
  assert_steps (first, UP);
  assert_steps (second, DOWN);
  assert_no_complaint (second);
}
GST_END_TEST;

GST_START_TEST (test_backlight_enabled)
{
  g_autoptr (LvdsTestRun) run =
      lvds_test_run_new (ENDLESS SIM "backlight-enabled=false");
  GstElement *sink = lvds_test_run_get (run, "sink");

  write_timed_panel ("timed.panel", 20, 20, 20);
  lvds_test_run_set_state (run, GST_STATE_PLAYING);
  assert_steps (run, STARTED);
  g_object_set (sink, "backlight-enabled", TRUE, NULL);
  await_step (run, "backlight-on");
  g_object_set (sink, "backlight-enabled", FALSE, NULL);
  await_step (run, "backlight-off");
  lvds_test_run_set_state (run, GST_STATE_NULL);
  assert_steps (run, UP DOWN);
  assert_no_complaint (run);
}
GST_END_TEST;

/* No machine starts a signal within a nanosecond. */
GST_START_TEST (test_missed_maximum)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP SIM);

  lvds_test_write_panel ("timed.panel", TINY_WIDTH, TINY_HEIGHT, 2,
      "[power]\nsupply-to-signal-ms=0 - 0.000001\n");
  fail_unless (lvds_test_run_through (run));
  assert_steps (run, UP DOWN);
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "ms after the supply came on"), 1);
  fail_unless_equals_int (
      count_texts (run, GST_MESSAGE_WARNING, "simulated panel's signal"), 1);
}
GST_END_TEST;

static void
make_random_move (LvdsTestRun *run, GRand *rand)
{
  static const gchar *const stops[] = { "power-off", "black", "hold",
    "restore" };
  GstElement *sink = lvds_test_run_get (run, "sink");
  gint move = g_rand_int_range (rand, 0, 9);

  if (move < 6) {
    gst_element_set_state (
        run->pipeline, MIN (GST_STATE_NULL + move, GST_STATE_PLAYING));
  } else if (move == 6) {
    if (GST_STATE_TARGET (run->pipeline) >= GST_STATE_PAUSED)
      seek (run);
  } else if (move == 7) {
    gst_util_set_object_arg (
        G_OBJECT (sink), "on-stop", stops[g_rand_int_range (rand, 0, 4)]);
  } else {
    g_object_set (sink, "backlight-enabled", g_rand_boolean (rand), NULL);
  }
  if (g_rand_boolean (rand))
    g_usleep (g_rand_int_range (rand, 0, 1200));
}

/* The simulated panel warns of each violation. */
GST_START_TEST (test_random_states)
{
  guint lit = 0, cut_short = 0;

  write_timed_panel ("timed.panel", 0.6, 0.2, 0.4);
  for (guint seed = 0; seed < N_SEEDS; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (LvdsTestRun) run = lvds_test_run_new (ENDLESS SIM);
    g_autofree gchar *steps = NULL;

    GST_INFO ("seed %u", seed);
    for (guint move = 0; move < 8; move++)
      make_random_move (run, rand);
    gst_util_set_object_arg (
        G_OBJECT (lvds_test_run_get (run, "sink")), "on-stop", "power-off");
    gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
    lvds_test_run_set_state (run, GST_STATE_NULL);

    assert_no_complaint (run);
    steps = run_steps (run);
    fail_unless (
        !*steps || g_str_has_suffix (steps, ENDED), "seed %u: %s", seed, steps);
    lit += strstr (steps, "backlight-on") != NULL;
    cut_short += strstr (steps, STARTED ENDED) != NULL;
  }
  g_print (
      "%u sequences lit the panel, and %u ended it dark\n", lit, cut_short);
  fail_unless (lit > 0 && cut_short > 0);
}
GST_END_TEST;

static Suite *
power_suite (void)
{
  TCase *tcase;
  Suite *suite = lvds_test_suite_new ("power", &tcase);

  tcase_add_loop_test (tcase, test_shipped_panel, 0, N_DATASHEETS);
  tcase_add_test (tcase, test_preroll_ends_lit);
  tcase_add_test (tcase, test_stop_during_power_up);
  tcase_add_test (tcase, test_upstream_error);
  tcase_add_loop_test (tcase, test_own_error, 0, 2);
  tcase_add_test (tcase, test_pause_and_seek);
  tcase_add_loop_test (tcase, test_off_time, 0, 2);
  tcase_add_loop_test (tcase, test_stays_up_between_clips, 0, 2);
  tcase_add_test (tcase, test_backlight_enabled);
  tcase_add_test (tcase, test_missed_maximum);
  tcase_add_test (tcase, test_random_states);
  return suite;
}

GST_CHECK_MAIN (power);
