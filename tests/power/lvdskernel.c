/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Loads the fake hardware, and follows /dev/kmsg. */
#include "tests/power/lvdskernel.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The log's clock and the monotonic one are calibrated apart. */
#define CLOCK_AGREEMENT 0.995

static gint log_fd = -1;
static GString *trace;
static GHashTable *values; /* by device */
static GHashTable *times_us; /* by change */

void
kernel_write (const gchar *path, const gchar *text)
{
  gint fd = open (path, O_WRONLY);

  fail_unless (fd >= 0 && write (fd, text, strlen (text)) > 0, "%s: %s", path,
      g_strerror (errno));
  close (fd);
}

static void
load (const gchar *module, const gchar *parameters)
{
  g_autofree gchar *path = g_strdup_printf ("/run/vm/modules/%s.ko", module);
  gint fd = open (path, O_RDONLY);

  fail_unless (syscall (SYS_finit_module, fd, parameters, 0) == 0, "%s: %s",
      path, g_strerror (errno));
  close (fd);
}

static gboolean
unload (const gchar *module)
{
  return syscall (SYS_delete_module, module, O_NONBLOCK) == 0 ||
      errno == ENOENT;
}

static void
remove_records (const gchar *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const gchar *name;

  while ((name = g_dir_read_name (dir))) {
    g_autofree gchar *path = g_build_filename (folder, name, NULL);

    if (g_str_has_prefix (name, "lvdssink-"))
      g_remove (path);
  }
}

void
kernel_plug (const gchar *parameters)
{
  fail_unless (g_getenv ("VM_OUT"), "run this with tests/vm/run");
  if (g_file_test (PWM_CHIP "pwm0", G_FILE_TEST_EXISTS))
    kernel_write (PWM_CHIP "unexport", "0");
  AWAIT (unload ("fakepanel") && unload ("fakelvds"));
  load ("fakelvds", "width=64 height=32 h_total=96 v_total=40 clock_khz=230");
  load ("fakepanel", parameters);
  remove_records ("/dev/shm");
  remove_records (g_getenv ("TMPDIR"));
  kernel_follow ();
}

void
kernel_follow (void)
{
  log_fd = open ("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  fail_unless (lseek (log_fd, 0, SEEK_END) >= 0);
  trace = g_string_new (NULL);
  values = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  times_us = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static gint64
number_after (const gchar *text, const gchar *label)
{
  const gchar *place = strstr (text, label);

  fail_unless (place != NULL, "%s", text);
  return place ? g_ascii_strtoll (place + strlen (label), NULL, 10) : 0;
}

static gchar *
describe_pwm (const gchar *text)
{
  gint64 period_ns = number_after (text, "period=");
  gint64 duty_ns = number_after (text, "duty=");
  gint64 high_ns =
      number_after (text, "polarity=") ? period_ns - duty_ns : duty_ns;

  if (!number_after (text, "enabled="))
    return g_strdup ("pwm=off");
  return g_strdup_printf (
      "pwm=%d/%d", (gint) (high_ns / 1000), (gint) (period_ns / 1000));
}

/* NULL for a line that tells of no device. */
static gchar *
describe (const gchar *text)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);

  if (g_str_has_prefix (text, "fakelvds: LVDS-1 signal"))
    return g_strdup_printf ("signal=%d", g_str_equal (words[3], "on"));
  if (g_str_has_prefix (text, "fakedma: signal"))
    return g_strdup_printf ("signal=%d", g_str_equal (words[2], "on"));
  if (g_str_has_prefix (text, "fakepanel: gpio") && !words[2])
    return g_strdup (words[1]);
  if (g_str_has_prefix (text, "fakepanel: pwm"))
    return describe_pwm (text);
  if (g_str_has_prefix (text, "fakepanel: backlight")) {
    return g_strdup_printf ("class=%d",
        number_after (text, "power=")
            ? 0
            : (gint) number_after (text, "brightness="));
  }
  if (g_str_has_prefix (text, "fakepanel: i2c")) {
    fail_unless_equals_string (words[2], "0x2d");
    /* A command with no value is the start of a read. */
    if (words[5])
      return g_strconcat ("i2c=", words[4], words[5], words[6], NULL);
  }
  return NULL;
}

static void
note_change (const gchar *change, gsize time_us)
{
  g_auto (GStrv) parts = g_strsplit (change, "=", 2);
  const gchar *before = g_hash_table_lookup (values, parts[0]);

  if (!before)
    before = g_str_equal (parts[0], "pwm") ? "off" : "0";
  if (g_str_equal (before, parts[1]) && !g_str_equal (parts[0], "i2c"))
    return;
  g_hash_table_insert (values, g_strdup (parts[0]), g_strdup (parts[1]));
  g_hash_table_insert (times_us, g_strdup (change), GSIZE_TO_POINTER (time_us));
  g_string_append_printf (trace, "%s ", change);
}

/* Each read gives "PRIORITY,NUMBER,MICROSECONDS,FLAGS;TEXT\n". */
static const gchar *
read_log (void)
{
  gchar record[8192];
  gssize size;

  while ((size = read (log_fd, record, sizeof record - 1)) > 0) {
    g_auto (GStrv) fields = NULL;
    g_autofree gchar *change = NULL;

    record[size] = '\0';
    record[strcspn (record, "\n")] = '\0';
    fields = g_strsplit (record, ",", 4);
    change = describe (strchr (record, ';') + 1);
    if (change)
      note_change (change, g_ascii_strtoull (fields[2], NULL, 10));
  }
  fail_unless (errno == EAGAIN, "the kernel's log has overrun");
  return trace->str;
}

gchar *
kernel_trace (void)
{
  gchar *text = g_strdup (read_log ());

  g_string_truncate (trace, 0);
  return text;
}

void
assert_trace (const gchar *expected)
{
  g_autofree gchar *text = kernel_trace ();

  fail_unless_equals_string (text, expected);
}

void
kernel_await (const gchar *change)
{
  g_autofree gchar *word = g_strconcat (change, " ", NULL);

  AWAIT (strstr (read_log (), word));
}

gdouble
kernel_ms (const gchar *change)
{
  read_log ();
  fail_unless (g_hash_table_contains (times_us, change), "no %s", change);
  return GPOINTER_TO_SIZE (g_hash_table_lookup (times_us, change)) / 1000.0;
}

void
assert_waited (const gchar *first, const gchar *second, gdouble ms)
{
  gdouble waited_ms = kernel_ms (second) - kernel_ms (first);

  fail_unless (waited_ms >= ms * CLOCK_AGREEMENT,
      "%s came %.1f ms after %s, and not %g", second, waited_ms, first, ms);
}

void
play_clip (const gchar *properties)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP "%s", properties);

  lvds_test_run_through (run);
  assert_no_complaint (run);
}

void
write_warm_panel (const gchar *path, const gchar *model)
{
  g_autoptr (GKeyFile) entry = g_key_file_new ();

  write_shrunken_panel (path, model);
  fail_unless (g_key_file_load_from_file (entry, path, 0, NULL));
  g_key_file_remove_key (entry, "backlight", "start-ms", NULL);
  fail_unless (g_key_file_save_to_file (entry, path, NULL));
}

static void
write_quick_panel (void)
{
  write_timed_panel ("quick.panel", QUICK_TO_BACKLIGHT_MS,
      QUICK_TO_SIGNAL_OFF_MS, QUICK_OFF_TIME_MS);
}

Suite *
kernel_suite_new (const gchar *name, TCase **tcase)
{
  Suite *suite = lvds_test_suite_new (name, tcase);

  /* The records go where they do for users. */
  g_unsetenv ("LVDS_STATE_DIR");
  /* Once, and not in each test's own process, as it is slow here. */
  gst_object_unref (gst_parse_launch (ENDLESS, NULL));
  tcase_add_checked_fixture (*tcase, write_quick_panel, NULL);
  return suite;
}
