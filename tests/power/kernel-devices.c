/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each kind of backlight, and each way that a device fails, under a real
 * kernel. */
#include <glib/gstdio.h>
#include <grp.h>
#include <gst/controller/controller.h>
#include <sys/mount.h>
#include <unistd.h>

#include "tests/power/lvdskernel.h"

#define NOBODY 65534
#define SIM "output=sim " QUICK
#define SYSFS "backlight-device=sysfs:fakepanel "
#define PWM "backlight-device=pwm:0:0 "
#define DS1805 "backlight-device=ds1805:0 "

/* L* 50 is 18.42% of the light, which is 47 of 255. */
static const struct
{
  const gchar *hardware;
  const gchar *model;
  const gchar *properties;
  const gchar *trace;
} dimmings[] = {
  { "backlight_on_lvds=1 backlight_scale=1", NULL, "backlight-level=0.5",
      "signal=1 class=47 class=0 signal=0 " },
  { "backlight_on_lvds=1", NULL, "backlight-device=none",
      "signal=1 signal=0 " },
  { "", NULL, "", "signal=1 signal=0 " },
  { "backlight_scale=2", NULL, SYSFS "backlight-level=0.5",
      "signal=1 class=128 class=0 signal=0 " },
  { "", NULL, SYSFS "backlight-level=0.001",
      "signal=1 class=1 class=0 signal=0 " },
  { "", NULL, SYSFS "backlight-polarity=inverted",
      "class=255 signal=1 class=0 class=255 signal=0 " },
  { "pwm_no_inversion=1", "M220Z3-L03", PWM,
      "pwm=1000/1000 signal=1 pwm=0/1000 pwm=1000/1000 signal=0 " },
  { "pwm_no_inversion=2", NULL,
      PWM "backlight-polarity=inverted backlight-level=0.5",
      "pwm=1000/1000 signal=1 pwm=815/1000 pwm=1000/1000 signal=0 " },
  { "", "M220Z3-L03",
      PWM "backlight-polarity=normal backlight-level=0 backlight-floor=0.2",
      "pwm=0/1000 signal=1 pwm=200/1000 pwm=0/1000 signal=0 " },
  /* With no enable line it is dimmed both before and after it may get power. */
  { "i2c_smbus_only=1", "R208R3-L01", DS1805 "backlight-level=0.5",
      "i2c=aaff signal=1 i2c=aaff i2c=aad0 i2c=aaff signal=0 " },
};

GST_START_TEST (test_dimming)
{
  const gchar *model = dimmings[__i__].model;
  g_autofree gchar *properties =
      g_strconcat (QUICK, dimmings[__i__].properties, NULL);

  kernel_plug (dimmings[__i__].hardware);
  if (model)
    write_warm_panel ("quick.panel", model);
  play_clip (properties);
  assert_trace (dimmings[__i__].trace);
}
GST_END_TEST;

GST_START_TEST (test_found_lit)
{
  g_autofree gchar *brightness = NULL;

  kernel_plug ("backlight_on_lvds=1");
  kernel_write (CLASS "brightness", "200");
  play_clip (QUICK);
  assert_trace ("class=200 class=0 signal=1 class=255 class=0 signal=0 ");
  assert_waited ("signal=1", "class=255", QUICK_TO_BACKLIGHT_MS);

  /* The next program's panel driver will light it as it was. */
  g_file_get_contents (CLASS "brightness", &brightness, NULL, NULL);
  fail_unless_equals_string (brightness, "200\n");
}
GST_END_TEST;

GST_START_TEST (test_pwm_found_running)
{
  kernel_plug ("");
  kernel_write (PWM_CHIP "export", "0");
  kernel_write (PWM_CHIP "pwm0/period", "5000000");
  kernel_write (PWM_CHIP "pwm0/duty_cycle", "4000000");
  kernel_write (PWM_CHIP "pwm0/enable", "1");
  play_clip (SIM PWM "backlight-frequency=1000");
  assert_trace (
      "pwm=4000/5000 pwm=0/5000 pwm=0/1000 pwm=1000/1000 pwm=0/1000 ");
}
GST_END_TEST;

/* The lamp is on while the line is low, and the chip is running as it is. */
GST_START_TEST (test_pwm_period_changes_in_the_dark)
{
  g_autofree gchar *properties =
      g_strdup_printf (SIM PWM "backlight-polarity=inverted "
                               "backlight-enabled=false backlight-frequency=%d",
          __i__ ? 500 : 2000);
  g_autofree gchar *trace = NULL;
  g_auto (GStrv) steps = NULL;
  gint64 period_us = 0;

  kernel_plug ("");
  kernel_write (PWM_CHIP "export", "0");
  kernel_write (PWM_CHIP "pwm0/period", "1000000");
  kernel_write (PWM_CHIP "pwm0/duty_cycle", "1000000");
  kernel_write (PWM_CHIP "pwm0/enable", "1");
  play_clip (properties);
  trace = kernel_trace ();
  steps = g_strsplit (g_strstrip (trace), " ", -1);
  for (GStrv step = steps; *step; step++) {
    gchar *slash;
    gint64 high_us = g_ascii_strtoll (*step + strlen ("pwm="), &slash, 10);

    period_us = g_ascii_strtoll (slash + 1, NULL, 10);
    fail_unless (high_us * 100 >= period_us * 96, "%s", *step);
  }
  fail_unless_equals_int (period_us, __i__ ? 2000 : 500);
}
GST_END_TEST;

/* A sink that holds its picture, and is replaced, stands in for a console. */
GST_START_TEST (test_restore)
{
  const gchar *device = __i__ ? DS1805 : PWM;
  g_autofree gchar *console =
      g_strconcat (QUICK "on-stop=hold backlight-level=0.5 ", device, NULL);
  g_autofree gchar *player =
      g_strconcat (QUICK "on-stop=restore connector=LVDS-1 ", device, NULL);

  kernel_plug ("");
  play_clip (console);
  g_free (kernel_trace ());
  play_clip (player);
  assert_trace (__i__ ? "i2c=aaff i2c=aa2f " : "pwm=1000/1000 pwm=184/1000 ");
}
GST_END_TEST;

/* One frame lasts the whole fade, so the steps cannot be coming with frames. */
GST_START_TEST (test_fade)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      "videotestsrc ! video/x-raw,format=BGRx,width=64,height=32,framerate=1/2 "
      "! lvdssink name=sink " QUICK SYSFS);
  GstObject *sink = GST_OBJECT (lvds_test_run_get (run, "sink"));
  GstControlSource *ramp = gst_interpolation_control_source_new ();
  g_autofree gchar *trace = NULL;
  g_auto (GStrv) steps = NULL;
  gint64 last = 0;

  kernel_plug ("backlight_scale=2");
  g_object_set (ramp, "mode", GST_INTERPOLATION_MODE_LINEAR, NULL);
  gst_timed_value_control_source_set (
      GST_TIMED_VALUE_CONTROL_SOURCE (ramp), 0, 0);
  gst_timed_value_control_source_set (
      GST_TIMED_VALUE_CONTROL_SOURCE (ramp), 1500 * GST_MSECOND, 1);
  gst_object_add_control_binding (
      sink, gst_direct_control_binding_new (sink, "backlight-level", ramp));
  gst_object_unref (ramp);

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  assert_trace ("signal=1 ");
  lvds_test_run_set_state (run, GST_STATE_PLAYING);
  kernel_await ("class=255");
  trace = kernel_trace ();
  steps = g_strsplit (g_strstrip (trace), " ", -1);
  for (GStrv step = steps; *step; step++) {
    gint64 brightness = g_ascii_strtoll (*step + strlen ("class="), NULL, 10);

    fail_unless (brightness > last, "%s", trace);
    last = brightness;
  }
  g_print ("a fade of 1.5 s took %u steps\n", g_strv_length (steps));
  fail_unless (g_strv_length (steps) > 5, "%s", trace);
}
GST_END_TEST;

GST_START_TEST (test_fails_while_playing)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (
      ENDLESS QUICK "max-lateness=-1 qos=false %s", __i__ ? DS1805 : SYSFS);
  const gchar *knob = __i__ ? KNOBS "i2c_nak" : KNOBS "backlight_fails";
  GstElement *sink = lvds_test_run_get (run, "sink");
  guint64 shown;

  kernel_plug ("");
  lvds_test_run_set_state (run, GST_STATE_PLAYING);
  kernel_write (knob, "1");
  g_object_set (sink, "backlight-level", 0.8, NULL);
  AWAIT (count_texts (run, GST_MESSAGE_WARNING,
      __i__ ? "0x2d on /dev/i2c-0" : CLASS "brightness"));
  shown = lvds_test_counter (sink, "shown");
  AWAIT (lvds_test_counter (sink, "shown") > shown + 2);

  kernel_write (knob, "0");
  g_object_set (sink, "backlight-level", 0.5, NULL);
  kernel_await (__i__ ? "i2c=aa2f" : "class=47");
  fail_unless_equals_int (count_texts (run, GST_MESSAGE_ERROR, ""), 0);
}
GST_END_TEST;

static void
assert_refused (
    const gchar *properties, const gchar *device, const gchar *remedy)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP "%s", properties);
  g_auto (GStrv) errors = NULL;

  fail_if (lvds_test_run_through (run), "%s", properties);
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (errors), 1);
  fail_unless (strstr (errors[0], device) && strstr (errors[0], remedy), "%s",
      errors[0]);
}

GST_START_TEST (test_refusals)
{
#define POWERED SIM "power-gpio=gpiochip0:0 "
  static const gchar *const refusals[][3] = {
    { SIM "power-gpio=gpiochip7:0", "/dev/gpiochip7", "driver is loaded" },
    { SIM "power-gpio=gpiochip0:8", "/dev/gpiochip0", "0 to 7" },
    { SIM "power-gpio=gpiochip0:1:low", "gpiochip0:1:low", ":active-low" },
    { SIM "power-gpio=/dev/null:0", "/dev/null", "gpiochip0" },
    { SIM "power-gpio=LCD_VDD", "LCD_VDD", "gpioinfo" },
    { POWERED "backlight-gpio=LCD_VCC", "line 0 of /dev/gpiochip0 is busy",
        "\"lvdssink power-gpio\" holds it" },
    { POWERED "mapping-gpio=LCD_SEL", "vesa-24", "[select]" },
    { POWERED "gamma-table=dicom", "gamma-dicom", "[select]" },
    { POWERED "backlight-device=pwm:0", "pwm:0", "pwm:CHIP:CHANNEL" },
    { POWERED "backlight-device=sysfs:lcd", "backlight/lcd", "fakepanel" },
    { POWERED "backlight-device=pwm:3:0", "pwmchip3", "pwmchip0" },
    { POWERED "backlight-device=pwm:0:1", "no channel 1", "0 to 0" },
    { POWERED "backlight-device=ds1805:5", "/dev/i2c-5", "i2c-dev" },
    { POWERED "backlight-device=ds1805:/dev/null", "/dev/null", "/dev/i2c-1" },
    { POWERED SYSFS, CLASS "bl_power", "kernel's log" },
  };

  kernel_plug ("backlight_fails=1 i2c_nak=1");
  for (guint i = 0; i < G_N_ELEMENTS (refusals); i++)
    assert_refused (refusals[i][0], refusals[i][1], refusals[i][2]);
  assert_trace ("");

  /* The DS1805 has no supply of its own, so it cannot be asked sooner. */
  kernel_plug ("i2c_nak=1");
  assert_refused (QUICK "power-gpio=LCD_VCC backlight-gpio=LCD_BLON " DS1805,
      "DS1805 at 0x2d on /dev/i2c-0", "SDA");
  assert_trace ("gpio0=1 signal=1 signal=0 gpio0=0 ");
}
GST_END_TEST;

/* An ordinary member of the group video, with a runtime folder of its own. */
static void
become_user (void)
{
  g_autofree gchar *folder = g_canonicalize_filename ("runtime", NULL);
  const struct group *video = getgrnam ("video");

  fail_unless (g_chmod (".", 0777) == 0);
  fail_unless (video && setgroups (1, &video->gr_gid) == 0);
  fail_unless (setegid (NOBODY) == 0 && seteuid (NOBODY) == 0);
  g_mkdir (folder, 0700);
  g_setenv ("XDG_RUNTIME_DIR", folder, TRUE);
}

static void
become_root (void)
{
  fail_unless (seteuid (0) == 0 && setegid (0) == 0);
  g_unsetenv ("XDG_RUNTIME_DIR");
}

GST_START_TEST (test_no_permission)
{
  g_autoptr (LvdsTestRun) run = lvds_test_run_new (CLIP QUICK);

  kernel_plug ("backlight_on_lvds=1");
  g_chmod ("/dev/dri/card0", 0666);
  become_user ();
  assert_refused (SIM "power-gpio=gpiochip0:0", "/dev/gpiochip0", "udev");
  assert_refused (SIM "power-gpio=LCD_VCC", "/dev/gpiochip0", "udev");
  assert_refused (SIM SYSFS, CLASS "brightness", "udev");
  assert_refused (SIM PWM, PWM_CHIP "export", "udev");
  assert_refused (SIM DS1805, "/dev/i2c-0", "udev");
  assert_trace ("");

  /* Nobody asked for the connector's own backlight. */
  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (count_texts (run, GST_MESSAGE_WARNING, "udev"), 1);
  become_root ();
}
GST_END_TEST;

static void
start_udev (void)
{
  g_autofree gchar *example = g_build_filename (
      g_getenv ("LVDS_SOURCE_ROOT"), "ext/control/70-lvdssink.rules", NULL);
  g_autofree gchar *text = NULL;
  g_autoptr (GString) rules = NULL;
  gint status = -1;

  /* The example alone, with this machine's bus. */
  fail_unless (g_file_get_contents (example, &text, NULL, NULL));
  rules = g_string_new (text);
  g_string_replace (rules, "i2c-1", "i2c-0", 0);
  fail_unless (mount ("none", "/lib/udev/rules.d", "tmpfs", 0, NULL) == 0);
  fail_unless (g_file_set_contents (
      "/lib/udev/rules.d/70-lvdssink.rules", rules->str, -1, NULL));
  fail_unless (g_spawn_command_line_sync (
      "sh -c '/lib/systemd/systemd-udevd --daemon >/dev/null 2>&1'", NULL, NULL,
      &status, NULL));
  fail_unless_equals_int (status, 0);
}

static gboolean
may_write (const gchar *path)
{
  return eaccess (path, W_OK) == 0;
}

/* Last, as udev stays. */
GST_START_TEST (test_ordinary_user)
{
  g_autoptr (LvdsTestRun) roots =
      lvds_test_run_new (CLIP SIM SYSFS "power-gpio=LCD_VCC");

  start_udev ();
  kernel_plug ("");
  write_timed_panel ("quick.panel", 10, 10, 600);
  become_root ();
  lvds_test_run_set_state (roots, GST_STATE_PAUSED);

  become_user ();
  AWAIT (may_write (CLASS "bl_power") && may_write (PWM_CHIP "export") &&
      may_write ("/dev/gpiochip0") && may_write ("/dev/i2c-0"));
  assert_refused (SIM SYSFS, "backlight/fakepanel", "Stop that pipeline");
  become_root ();
  lvds_test_run_set_state (roots, GST_STATE_NULL);
  assert_trace ("gpio0=1 class=255 class=0 gpio0=0 ");

  /* Root's off time holds for the user, whose PWM channel is udev's to open. */
  become_user ();
  g_object_set (
      lvds_test_run_get (roots, "sink"), "backlight-device", "pwm:0:0", NULL);
  lvds_test_run_set_state (roots, GST_STATE_PAUSED);
  assert_waited ("gpio0=0", "gpio0=1", 600);
  lvds_test_run_set_state (roots, GST_STATE_NULL);
  assert_no_complaint (roots);
  play_clip (SIM DS1805);
  become_root ();
}
GST_END_TEST;

static Suite *
devices_suite (void)
{
  TCase *tcase;
  Suite *suite = kernel_suite_new ("kernel-devices", &tcase);

  tcase_add_loop_test (tcase, test_dimming, 0, G_N_ELEMENTS (dimmings));
  tcase_add_test (tcase, test_found_lit);
  tcase_add_test (tcase, test_pwm_found_running);
  tcase_add_loop_test (tcase, test_pwm_period_changes_in_the_dark, 0, 2);
  tcase_add_loop_test (tcase, test_restore, 0, 2);
  tcase_add_test (tcase, test_fade);
  tcase_add_loop_test (tcase, test_fails_while_playing, 0, 2);
  tcase_add_test (tcase, test_refusals);
  tcase_add_test (tcase, test_no_permission);
  tcase_add_test (tcase, test_ordinary_user);
  return suite;
}

GST_CHECK_MAIN (devices);
