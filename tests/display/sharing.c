/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Several sinks on one panel. */
#include "tests/display/lvdsfake.h"

#define WIRED "power-gpio=supply backlight-gpio=light "
#define UP(plane) "supply+ signal+ " plane "+ light+ "
#define DOWN(plane) "light- signal- " plane "- supply- "

static LvdsTestRun *
start (gchar plane, const gchar *properties)
{
  LvdsTestRun *run = fake_run_new (plane, properties);

  lvds_test_run_set_state (run, GST_STATE_PLAYING);
  return run;
}

static void
assert_state_is (const gchar *word)
{
  g_autofree gchar *state = fake_read_state ();

  fail_unless (state && strstr (state, word), "%s", state);
}

static void
await_frames (gchar plane)
{
  gint before = g_atomic_int_get (&PLANE (plane)->presents);

  AWAIT (g_atomic_int_get (&PLANE (plane)->presents) > before + 1);
}

/* Either may stop first, and the second may repeat the wiring or not. */
GST_START_TEST (test_up_once_and_down_with_the_last)
{
  g_autoptr (LvdsTestRun) a = start ('a', WIRED);
  g_autoptr (LvdsTestRun) b = start ('b', __i__ & 2 ? WIRED : "");

  fake_assert_trace (UP ("a") "b+ ");
  lvds_test_run_set_state (__i__ & 1 ? a : b, GST_STATE_NULL);
  await_frames (__i__ & 1 ? 'b' : 'a');
  fake_assert_trace (__i__ & 1 ? "a- " : "b- ");
  assert_state_is (" in-use ");

  lvds_test_run_set_state (__i__ & 1 ? b : a, GST_STATE_NULL);
  fake_assert_trace (__i__ & 1 ? DOWN ("b") : DOWN ("a"));
  assert_state_is (" off ");
  assert_no_complaint (a);
  assert_no_complaint (b);
}
GST_END_TEST;

GST_START_TEST (test_wiring_on_the_sink_that_opens_second)
{
  g_autoptr (LvdsTestRun) a = fake_run_new ('a', "");
  g_autoptr (LvdsTestRun) b = fake_run_new ('b', WIRED);

  lvds_test_run_set_state (a, GST_STATE_READY);
  lvds_test_run_set_state (b, GST_STATE_READY);
  lvds_test_run_set_state (a, GST_STATE_PAUSED);
  fake_assert_trace (UP ("a"));

  /* A sink that never showed anything leaves no mark. */
  lvds_test_run_set_state (b, GST_STATE_NULL);
  fake_assert_trace ("");
}
GST_END_TEST;

GST_START_TEST (test_other_wiring_is_refused)
{
  g_autoptr (LvdsTestRun) a = start ('a', "power-gpio=supply");
  g_autoptr (LvdsTestRun) b =
      fake_run_new ('b', __i__ ? "power-gpio=other" : WIRED);

  fail_if (lvds_test_run_through (b));
  fail_unless_equals_int (
      count_texts (b, GST_MESSAGE_ERROR,
          __i__ ? "different power-gpio" : "different backlight-gpio"),
      1);
  await_frames ('a');
  fake_assert_trace ("supply+ signal+ a+ ");
}
GST_END_TEST;

GST_START_TEST (test_bad_wiring_spares_the_first_sink)
{
  g_autoptr (LvdsTestRun) a = fake_run_new ('a', WIRED);
  g_autoptr (LvdsTestRun) b = fake_run_new ('b', WIRED "signal-gpio=missing");

  lvds_test_run_set_state (a, GST_STATE_READY);
  fail_if (lvds_test_run_through (b));
  lvds_test_run_set_state (a, GST_STATE_PAUSED);
  fake_assert_trace (UP ("a"));
}
GST_END_TEST;

/* The first sink is stuck in its power-up, until the test lets it go. */
GST_START_TEST (test_waits_for_the_power_up)
{
  g_autoptr (LvdsTestRun) a = fake_run_new ('a', WIRED);
  g_autoptr (LvdsTestRun) b = fake_run_new ('b', "");

  g_atomic_int_set (&PLANE ('a')->stalled, TRUE);
  gst_element_set_state (a->pipeline, GST_STATE_PAUSED);
  AWAIT (g_atomic_int_get (&PLANE ('a')->presents) > 0);

  gst_element_set_state (b->pipeline, GST_STATE_PAUSED);
  AWAIT (lvds_test_run_find (b, "lvds-link"));
  lvds_test_run_set_state (b, GST_STATE_NULL);
  gst_element_set_state (b->pipeline, GST_STATE_PAUSED);
  fake_assert_trace ("supply+ ");

  g_atomic_int_set (&PLANE ('a')->stalled, FALSE);
  lvds_test_run_set_state (b, GST_STATE_PAUSED);
  fake_assert_trace ("signal+ a+ light+ b+ ");
}
GST_END_TEST;

GST_START_TEST (test_a_stalled_flip_holds_nobody_up)
{
  g_autoptr (LvdsTestRun) a = start ('a', WIRED);
  g_autoptr (LvdsTestRun) b = fake_run_new ('b', "");
  g_autoptr (LvdsTestRun) c = NULL;

  g_atomic_int_set (&PLANE ('b')->stalled, TRUE);
  gst_element_set_state (b->pipeline, GST_STATE_PLAYING);
  AWAIT (g_atomic_int_get (&PLANE ('b')->presents) > 0);
  await_frames ('a');
  c = start ('c', "");
  lvds_test_run_set_state (c, GST_STATE_NULL);
  fake_assert_trace (UP ("a") "c+ c- ");
  g_atomic_int_set (&PLANE ('b')->stalled, FALSE);
}
GST_END_TEST;

GST_START_TEST (test_failure_hides_one_picture)
{
  g_autoptr (LvdsTestRun) a = start ('a', WIRED "on-stop=hold");
  g_autoptr (LvdsTestRun) b = start ('b', "");

  g_atomic_int_set (&PLANE ('a')->fails, TRUE);
  AWAIT (count_texts (a, GST_MESSAGE_ERROR, "plane failed") == 1);
  lvds_test_run_set_state (a, GST_STATE_NULL);
  await_frames ('b');
  fake_assert_trace (UP ("a") "b+ a- ");
}
GST_END_TEST;

GST_START_TEST (test_a_held_picture_keeps_the_panel_lit)
{
  g_autoptr (LvdsTestRun) a = NULL;
  g_autoptr (LvdsTestRun) b = NULL;

  fake.outlives_close = TRUE;
  a = start ('a', WIRED "on-stop=hold");
  b = start ('b', "");
  lvds_test_run_set_state (a, GST_STATE_NULL);
  assert_state_is (" in-use ");
  lvds_test_run_set_state (b, GST_STATE_NULL);
  assert_state_is (" left-on ");
  fake_assert_trace (UP ("a") "b+ b- ");

  gst_util_set_object_arg (
      G_OBJECT (lvds_test_run_get (a, "sink")), "on-stop", "power-off");
  lvds_test_run_set_state (a, GST_STATE_PAUSED);
  assert_state_is (" in-use ");
  lvds_test_run_set_state (a, GST_STATE_NULL);
  fake_assert_trace (DOWN ("a"));
}
GST_END_TEST;

GST_START_TEST (test_only_the_last_restores)
{
  g_autoptr (LvdsTestRun) a = NULL;
  g_autoptr (LvdsTestRun) b = NULL;

  fake.found_on = TRUE;
  a = start ('a', "on-stop=restore");
  b = start ('b', "on-stop=restore");
  lvds_test_run_set_state (a, GST_STATE_NULL);
  fake_assert_trace ("signal+ a+ b+ a- ");
  lvds_test_run_set_state (b, GST_STATE_NULL);
  fake_assert_trace ("console+ b- ");
}
GST_END_TEST;

/* With an enable line and no dimmer, level 0 is dark. */
GST_START_TEST (test_the_last_level_wins)
{
  g_autoptr (LvdsTestRun) c = fake_run_new ('c', "backlight-level=1");
  g_autoptr (LvdsTestRun) a = fake_run_new ('a', WIRED "backlight-level=0");
  g_autoptr (LvdsTestRun) b = fake_run_new ('b', "");

  lvds_test_run_set_state (a, GST_STATE_READY);
  lvds_test_run_set_state (b, GST_STATE_READY);
  lvds_test_run_set_state (c, GST_STATE_READY);
  lvds_test_run_set_state (b, GST_STATE_PAUSED);
  fake_assert_trace ("supply+ signal+ b+ ");

  g_object_set (lvds_test_run_get (c, "sink"), "backlight-level", 1.0, NULL);
  await_step (b, "backlight-on");
  fake_assert_trace ("light+ ");
}
GST_END_TEST;

static gint in_handler, has_left;

static void
stall_in_handler (GstBus *bus, GstMessage *message, gpointer unused)
{
  g_atomic_int_set (&in_handler, TRUE);
  while (g_atomic_int_get (&in_handler))
    g_usleep (1000);
}

static gpointer
leave (gpointer run)
{
  gst_element_set_state (((LvdsTestRun *) run)->pipeline, GST_STATE_NULL);
  g_atomic_int_set (&has_left, TRUE);
  return NULL;
}

/* The backlight's thread is posting through b, which had the last turn, when c
 * takes the next. */
GST_START_TEST (test_a_sink_outlasts_its_last_message)
{
  g_autoptr (LvdsTestRun) a = start ('a', WIRED);
  g_autoptr (LvdsTestRun) b = start ('b', "");
  g_autoptr (LvdsTestRun) c = fake_run_new ('c', "");
  GThread *thread;

  lvds_test_run_set_state (b, GST_STATE_READY);
  gst_bus_enable_sync_message_emission (GST_ELEMENT_BUS (b->pipeline));
  g_signal_connect (GST_ELEMENT_BUS (b->pipeline), "sync-message::element",
      G_CALLBACK (stall_in_handler), NULL);
  g_object_set (
      lvds_test_run_get (a, "sink"), "backlight-enabled", FALSE, NULL);
  AWAIT (g_atomic_int_get (&in_handler));

  gst_element_set_state (c->pipeline, GST_STATE_PAUSED);
  AWAIT (lvds_test_run_find (c, "lvds-link"));
  g_usleep (100000);
  thread = g_thread_new (NULL, leave, b);
  g_usleep (200000);
  fail_if (g_atomic_int_get (&has_left));

  g_atomic_int_set (&in_handler, FALSE);
  g_thread_join (thread);
  lvds_test_run_set_state (c, GST_STATE_PAUSED);
}
GST_END_TEST;

static gpointer
come_and_go (gpointer plane)
{
  for (guint i = 0; i < 100; i++) {
    g_autoptr (LvdsTestRun) run =
        fake_run_new ((gchar) GPOINTER_TO_INT (plane), WIRED);

    gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
    if (i % 2)
      lvds_test_run_set_state (run, GST_STATE_PAUSED);
    g_object_set (
        lvds_test_run_get (run, "sink"), "backlight-enabled", i % 3 != 0, NULL);
    lvds_test_run_set_state (run, GST_STATE_NULL);
    assert_no_complaint (run);
  }
  return NULL;
}

GST_START_TEST (test_sinks_come_and_go_at_once)
{
  GThread *threads[G_N_ELEMENTS (fake.planes)];

  for (guint i = 0; i < G_N_ELEMENTS (threads); i++)
    threads[i] = g_thread_new (NULL, come_and_go, GINT_TO_POINTER ('a' + i));
  for (guint i = 0; i < G_N_ELEMENTS (threads); i++)
    g_thread_join (threads[i]);
  assert_state_is (" off ");
}
GST_END_TEST;

static Suite *
sharing_suite (void)
{
  TCase *tcase;
  Suite *suite = fake_suite_new ("sharing", &tcase);

  tcase_add_loop_test (tcase, test_up_once_and_down_with_the_last, 0, 4);
  tcase_add_test (tcase, test_wiring_on_the_sink_that_opens_second);
  tcase_add_loop_test (tcase, test_other_wiring_is_refused, 0, 2);
  tcase_add_test (tcase, test_bad_wiring_spares_the_first_sink);
  tcase_add_test (tcase, test_waits_for_the_power_up);
  tcase_add_test (tcase, test_a_stalled_flip_holds_nobody_up);
  tcase_add_test (tcase, test_failure_hides_one_picture);
  tcase_add_test (tcase, test_a_held_picture_keeps_the_panel_lit);
  tcase_add_test (tcase, test_only_the_last_restores);
  tcase_add_test (tcase, test_the_last_level_wins);
  tcase_add_test (tcase, test_a_sink_outlasts_its_last_message);
  tcase_add_test (tcase, test_sinks_come_and_go_at_once);
  return suite;
}

GST_CHECK_MAIN (sharing)
