/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The entry reader: what it takes, and what it says about the rest. */
#include <math.h>

#include "gst/panel/lvdskeys.h"
#include "gst/panel/lvdsmode.h"
#include "tests/panel/fixtures.h"

static void
assert_is_example (const gchar *text, gssize size)
{
  g_autoptr (LvdsPanel) clean = fixture_panel ("example");
  g_autoptr (LvdsPanel) panel = parse_good (text, size);
  g_autofree gchar *expected = lvds_entry_write (clean);
  g_autofree gchar *actual = lvds_entry_write (panel);

  g_assert_cmpstr (actual, ==, expected);
  g_assert_null (panel->warnings);
}

static void
test_example (void)
{
  g_autoptr (LvdsPanel) panel = fixture_panel ("example");

  g_assert_null (panel->warnings);
  g_assert_cmpstr (panel->vendor, ==, "Chi Mei");
  g_assert_cmpstr (panel->model, ==, "M270H3-L01");
  g_assert_cmpuint (panel->width, ==, 1920);
  g_assert_cmpuint (panel->height, ==, 1080);
  g_assert_cmpfloat (panel->width_mm, ==, 597.89);
  g_assert_cmpuint (panel->ports, ==, 2);
  g_assert_cmpuint (panel->segments, ==, 1);
  g_assert_false (panel->first_pixel_even);
  g_assert_cmpuint (panel->n_mappings, ==, 1);
  g_assert_cmpint (panel->mappings[0], ==, LVDS_MAPPING_VESA_24);
  g_assert_cmpint (panel->sync, ==, LVDS_SYNC_IGNORED);
  assert_range (&panel->timing.clock_hz, "54540000 74000000 98000000");
  assert_range (&panel->timing.h_total, "1050 1100 1150");
  assert_range (&panel->power.supply_to_signal_ms, "0 - 50");
  assert_range (&panel->power.off_time_ms, "500 - -");
}

static void
test_optional_keys (void)
{
  g_autoptr (LvdsPanel) minimal = fixture_panel ("minimal");
  g_autoptr (LvdsPanel) no_ports = fixture_panel ("no-ports");

  g_assert_null (minimal->warnings);
  g_assert_true (isnan (minimal->width_mm));
  g_assert_true (isnan (minimal->backlight.pwm_hz));
  assert_range (&minimal->power.off_time_ms, "- - -");
  g_assert_null (no_ports->warnings);
  g_assert_cmpuint (no_ports->ports, ==, 0);
}

static void
test_every_key (void)
{
  g_autofree gchar *text = fixture_text ("every-key");
  g_autoptr (LvdsPanel) panel = parse_good (text, -1);
  g_autoptr (LvdsPanel) copy = lvds_panel_copy (panel);
  g_autofree gchar *written = NULL;

  g_assert_null (panel->warnings);
  g_assert_true (panel->first_pixel_even && panel->data_mirror);
  g_assert_cmpint (panel->sync, ==, LVDS_SYNC_REQUIRED);
  g_assert_cmpint (panel->timing.h.sync_active, ==, LVDS_PIN_LOW);
  g_assert_cmpint (
      panel->mapping_pin[LVDS_MAPPING_JEIDA_24], ==, LVDS_PIN_HIGH);
  g_assert_cmpuint (panel->backlight.i2c_address, ==, 45);
  assert_range (&panel->timing.v.back_porch, "6 14 30");
  g_clear_pointer (&panel, lvds_panel_unref);
  written = lvds_entry_write (copy);
  g_assert_cmpstr (written, ==, text);
}

static void
test_keys_documented (void)
{
  g_autofree gchar *path =
      g_build_filename (g_getenv ("LVDS_SOURCE_ROOT"), "docs/panels.md", NULL);
  g_autofree gchar *page = NULL;

  g_assert_true (g_file_get_contents (path, &page, NULL, NULL));
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    g_autofree gchar *quoted = g_strdup_printf ("`%s`", key->name);

    assert_contains (page, quoted);
  }
}

static void
test_spellings (void)
{
  static const gchar *const changes[][2] = {
    { "\n", "\r\n" },
    { "\n", "\r" },
    { "\n", " \t\n\t" },
    { "\n", "  # a comment\n" },
    { "\n", " ; a comment\n" },
    { "=", "\t=\t" },
    { "[panel]", "\xef\xbb\xbf[ PANEL ]" },
    { "h-total", "H_Total" },
    { "format-version=1", "Format-Version = 1.0" },
    { "vesa-24", "VESA 24;" },
    { "=odd", "=\"Odd\"" },
    { "=Chi Mei", "=\"Chi Mei\"" },
    { "54.54 74 98", "54,54\t74,0\t98" },
    { "54.54 74 98", "54.54, 74, 98 MHz" },
    { "54.54 74 98", "54.540;74.000;98.000" },
    { "47 60 75", "47,60,75 // Hz" },
    { "47 60 75", "47 / 60 / 75" },
    { "47 60 75", "47\u00a060\u00a075" },
    { "47 60 75", "47~60~75" },
    { "1050 1100 1150", "1050 1100 1150 Clocks" },
    { "1105 1125 1136", "1105 1125 1136 Lines" },
    { "=1920", "=1920 pixels" },
    { "0 - 50", "0~50" },
    { "0 - 50", "0 ~ 50 ms" },
    { "0 - 50", "0\uff5e50" },
    { "0 - 50", "0-50" },
    { "597.89", "597,89" },
    { "450 - -", "450" },
    { "0 - 50", "0 \u2013 50" },
    { "0 - 50", "0 \x96 50" }, /* the same dash in Windows-1252 */
    { "90 - -", "90 --- ---" },
    { "ports=2", "ports=2\nports=2" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (changes); i++) {
    g_autofree gchar *text = example_with (changes[i][0], changes[i][1]);

    g_test_message ("%u", i);
    assert_is_example (text, -1);
  }
}

static void
test_encodings (void)
{
  static const gchar *const encodings[] = { "UTF-8", "UTF-16", "UTF-16LE",
    "UTF-16BE", "UTF-32", "WINDOWS-1252" };
  g_autofree gchar *text = example_with ("Chi Mei", "Soci\u00e9t\u00e9 \u20ac");

  for (guint i = 0; i < G_N_ELEMENTS (encodings); i++) {
    gsize size;
    g_autofree gchar *saved =
        g_convert (text, -1, encodings[i], "UTF-8", NULL, &size, NULL);
    g_autoptr (LvdsPanel) panel = parse_good (saved, size);

    g_assert_cmpstr (panel->vendor, ==, "Soci\u00e9t\u00e9 \u20ac");
    assert_range (&panel->power.off_time_ms, "500 - -");
  }
}

static void
test_single_figure (void)
{
  g_autofree gchar *text = example_with ("47 60 75", "60");
  g_autoptr (LvdsPanel) panel = parse_good (text, -1);

  assert_range (&panel->timing.refresh_hz, "- 60 -");
}

static void
test_one_port (void)
{
  g_autoptr (LvdsPanel) panel = parse_good (
      "[panel]\nformat-version=1\nvendor=A\nmodel=B\nwidth=800\nheight=480\n"
      "[link]\nports=1\nmappings=vesa-24\nsync=ignored\n"
      "[timing]\nclock-mhz=33.264\nh-total=1056 Clocks\nv-total=525 Lines\n"
      "refresh-hz=47~63\n",
      -1);
  LvdsMode mode;

  /* 1056 x 525 x 60, and not the middle of the range. */
  g_assert_true (lvds_mode_solve (&mode, panel, 0, NULL));
  g_assert_cmpuint (mode.clock_hz, ==, 33264000);
  g_assert_null (panel->warnings);
  assert_range (&panel->timing.h_total, "- 1056 -");
  assert_range (&panel->timing.v_total, "- 525 -");
  assert_range (&panel->timing.refresh_hz, "47 - 63");
}

static void
test_defects (void)
{
  static const gchar *const cases[][3] = {
    { "version=1", "version=2", "test:2: format-version 2 is newer" },
    { "version=1", "version=one", "test:2: format-version" },
    { "format-version=1", "", "\"format-version\" is missing" },
    { "model=M270H3-L01", "model=", "test:4: model: this key needs" },
    { "height=1080", "", "test:1: The key \"height\" is missing" },
    { "height=1080", "height: 1080", "test:6: \"height: 1080\" is neither" },
    { "=1920", "=16385", "test:5: width: 16385 is outside" },
    { "=1920", "=4294969216", "test:5: width: 4294969216 is outside" },
    { "=1920", "=-1920", "test:5: width: -1920 is outside" },
    { "=1920", "=1,920", "test:5: width: \"1,920\" is ambiguous" },
    { "=1920", "=1920.5", "test:5: width: 1920.5 is not a whole" },
    { "=1920", "=1 920", "test:5: width: it takes one figure" },
    { "=1920", "=1921", "test:11: ports: 2 ports cannot share" },
    { "ports=2", "ports=3", "test:11: ports:" },
    { "ports=2", "ports=8", "more than 4 ports are not supported" },
    { "=vesa-24", "=VESA 30", "30-bit mappings are not supported" },
    { "47 60 75", "47~60 75", "test:22: refresh-hz: this span is ambiguous" },
    { "1105 1125 1136", "1125 Clocks", "test:21: v-total:" },
    { "ports=2", "ports=2\nports=4", "test:12: ports: line 11 gives another" },
    { "ports=2", "", "set ports under [link]" },
    { "segments=1", "segments=4", "test:12: segments:" },
    { "=odd", "=first", "test:13: first-pixel: \"first\" is not one of odd" },
    { "=vesa-24", "=vesa-18", "test:14: mappings: \"vesa-18\"" },
    { "54.54 74 98", "nan inf 1e9", "test:19: clock-mhz: \"nan\" is not a" },
    { "54.54 74 98", "54540 74000 98000", "test:19: clock-mhz: 54540 is out" },
    { "54.54 74 98", "109 148 196",
        "test:19: clock-mhz: 148 looks like a whole" },
    { "54.54 74 98", "30 40 50", "test:19: clock-mhz: h-total x v-total" },
    { "1050 1100 1150", "1050 1150", "test:20: h-total: 2 figures are ambig" },
    { "1050 1100 1150", "1150 1100 1050",
        "test:20: h-total: the figures are out" },
    { "1050 1100 1150", "900 1100 1150", "test:20: h-total: 900 clocks leave" },
    { "1050 1100 1150", "2100 2200 2300", "test:20: h-total: 2200 looks like" },
    { "1105 1125 1136", "1080", "test:21: v-total: 1080 lines leave" },
    { "signal-ms=0 - 50", "signal-ms=50",
        "test:25: supply-to-signal-ms: a single" },
    { "500 - -", "1.000 - -", "test:29: off-time-ms: \"1.000\" is ambiguous" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *text = example_with (cases[i][0], cases[i][1]);
    g_autoptr (GError) error = NULL;

    g_test_message ("%s", cases[i][1]);
    g_assert_null (lvds_entry_parse (text, -1, "test", &error));
    g_assert_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_INVALID);
    assert_contains (error->message, cases[i][2]);
  }
}

static void
test_warnings (void)
{
  static const gchar *const cases[][3] = {
    { "off-time-ms", "of-time-ms",
        "test:29: The key \"of-time-ms\" is unknown" },
    { "off-time-ms", "off-time", "Did you mean \"off-time-ms\"?" },
    { "[power]", "[pwoer]", "Did you mean \"power\"?" },
    { "[power]\n", "", "test:24: The key \"supply-to-signal-ms\" belongs" },
    { "sync=ignored", "", "test:10: The key \"sync\" is missing" },
    { "54.54 74 98", "54.54 80 98", "test:19: clock-mhz: h-total x v-total" },
    { "refresh-hz", "h-sync=200\nrefresh-hz", "test:20: h-total: the typical" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *text = example_with (cases[i][0], cases[i][1]);
    g_autoptr (LvdsPanel) panel = parse_good (text, -1);

    g_assert_nonnull (panel->warnings);
    assert_contains (panel->warnings[0], cases[i][2]);
  }
}

static void
test_limits (void)
{
  g_autofree gchar *example = fixture_text ("example");
  g_autoptr (GString) text = g_string_new (example);
  g_autoptr (GError) error = NULL;

  while (text->len < (gsize) 64 * 1024)
    g_string_append_c (text, '#');
  assert_is_example (text->str, -1);
  g_string_append_c (text, '#');
  g_assert_null (lvds_entry_parse (text->str, -1, "test", &error));
  assert_contains (error->message, "64 KB");
  g_clear_error (&error);

  g_assert_null (lvds_entry_load ("/dev/zero", &error));
  assert_contains (error->message, "device");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/entry/example", test_example);
  g_test_add_func ("/entry/optional-keys", test_optional_keys);
  g_test_add_func ("/entry/every-key", test_every_key);
  g_test_add_func ("/entry/keys-documented", test_keys_documented);
  g_test_add_func ("/entry/spellings", test_spellings);
  g_test_add_func ("/entry/encodings", test_encodings);
  g_test_add_func ("/entry/single-figure", test_single_figure);
  g_test_add_func ("/entry/one-port", test_one_port);
  g_test_add_func ("/entry/defects", test_defects);
  g_test_add_func ("/entry/warnings", test_warnings);
  g_test_add_func ("/entry/limits", test_limits);
  return g_test_run ();
}
