/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes entries, and reads the element's power messages. */
#include "tests/power/lvdspowertest.h"

void
write_timed_panel (const gchar *path, gdouble to_backlight_ms,
    gdouble to_signal_off_ms, gdouble off_time_ms)
{
  g_autofree gchar *power = g_strdup_printf (
      "[power]\nsupply-to-signal-ms=0 - -\nsignal-to-supply-off-ms=0 - -\n"
      "signal-to-backlight-ms=%g - -\n"
      "backlight-to-signal-off-ms=%g - -\noff-time-ms=%g - -\n",
      to_backlight_ms, to_signal_off_ms, off_time_ms);

  lvds_test_write_panel (path, TINY_WIDTH, TINY_HEIGHT, 2, power);
}

void
write_shrunken_panel (const gchar *path, const gchar *model)
{
  static const gchar *const groups[] = { "panel", "link", "timing", "source" };
  g_autofree gchar *name = g_ascii_strdown (model, -1);
  g_autofree gchar *shipped = g_strdup_printf ("%s/panel-db/%s.panel",
      g_getenv ("LVDS_SOURCE_ROOT"), g_strdelimit (name, " ", '-'));
  g_autoptr (GKeyFile) entry = g_key_file_new ();
  g_autofree gchar *rest = NULL;

  fail_unless (g_key_file_load_from_file (entry, shipped, 0, NULL));
  for (guint i = 0; i < G_N_ELEMENTS (groups); i++)
    g_key_file_remove_group (entry, groups[i], NULL);
  rest = g_key_file_to_data (entry, NULL, NULL);
  lvds_test_write_panel (path, TINY_WIDTH, TINY_HEIGHT, 2, rest);
}

static const GstStructure *
get_step (LvdsTestRun *run, guint index)
{
  GstMessage *message = run->messages->pdata[index];

  return gst_message_has_name (message, "lvds-power")
      ? gst_message_get_structure (message)
      : NULL;
}

gchar *
run_steps (LvdsTestRun *run)
{
  GString *steps = g_string_new (NULL);

  g_mutex_lock (&run->lock);
  for (guint i = 0; i < run->messages->len; i++) {
    const GstStructure *step = get_step (run, i);

    if (step) {
      g_string_append_printf (
          steps, "%s ", gst_structure_get_string (step, "step"));
    }
  }
  g_mutex_unlock (&run->lock);
  return g_string_free (steps, FALSE);
}

void
assert_steps (LvdsTestRun *run, const gchar *expected)
{
  g_autofree gchar *steps = run_steps (run);

  fail_unless_equals_string (steps, expected);
}

static GstClockTime
find_step (LvdsTestRun *run, const gchar *name)
{
  GstClockTime time = GST_CLOCK_TIME_NONE;

  g_mutex_lock (&run->lock);
  for (guint i = 0; i < run->messages->len; i++) {
    const GstStructure *step = get_step (run, i);

    if (step && g_str_equal (gst_structure_get_string (step, "step"), name))
      gst_structure_get_clock_time (step, "time", &time);
  }
  g_mutex_unlock (&run->lock);
  return time;
}

void
await_step (LvdsTestRun *run, const gchar *step)
{
  AWAIT (GST_CLOCK_TIME_IS_VALID (find_step (run, step)));
}

gdouble
step_ms (LvdsTestRun *run, const gchar *step)
{
  GstClockTime time = find_step (run, step);

  fail_unless (GST_CLOCK_TIME_IS_VALID (time), "no %s", step);
  return (gdouble) time / GST_MSECOND;
}

guint
count_texts (LvdsTestRun *run, GstMessageType type, const gchar *text)
{
  g_auto (GStrv) texts = lvds_test_run_texts (run, type);
  guint count = 0;

  for (GStrv each = texts; *each; each++)
    count += strstr (*each, text) != NULL;
  return count;
}

void
assert_no_complaint (LvdsTestRun *run)
{
  g_auto (GStrv) errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  g_auto (GStrv) warnings = lvds_test_run_texts (run, GST_MESSAGE_WARNING);

  fail_if (errors[0], "%s", errors[0]);
  for (GStrv text = warnings; *text; text++)
    fail_unless (strstr (*text, "allows at most"), "%s", *text);
}
