/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The timing solver, against a search of every pair of totals, and links. */
#include <math.h>

#include "gst/panel/lvdslink.h"
#include "gst/panel/lvdspaneldb.h"
#include "tests/panel/fixtures.h"

static gboolean
within (gdouble value, const LvdsRange *range)
{
  return value >= range->min && value <= range->max;
}

static gboolean
is_possible (const LvdsTiming *timing, gdouble refresh_hz)
{
  if (!within (refresh_hz, &timing->refresh_hz))
    return FALSE;
  for (guint h = timing->h_total.min; h <= timing->h_total.max; h++) {
    for (guint v = timing->v_total.min; v <= timing->v_total.max; v++) {
      if (within (round (refresh_hz * h * v), &timing->clock_hz))
        return TRUE;
    }
  }
  return FALSE;
}

/* Returns whether the rate is possible. */
static gboolean
compare_with_search (const LvdsPanel *panel, gdouble refresh_hz)
{
  const LvdsTiming *timing = &panel->timing;
  LvdsMode mode;
  gboolean solved = lvds_mode_solve (&mode, panel, refresh_hz, NULL);

  g_assert_cmpint (solved, ==, is_possible (timing, refresh_hz));
  if (!solved)
    return FALSE;
  g_assert_true (within (mode.clock_hz, &timing->clock_hz));
  g_assert_true (within (mode.h_total, &timing->h_total));
  g_assert_true (within (mode.v_total, &timing->v_total));
  g_assert_cmpfloat_with_epsilon (
      refresh_hz * mode.h_total * mode.v_total, mode.clock_hz, 0.51);
  g_assert_cmpuint (mode.h_sync, >, 0);
  g_assert_cmpuint (mode.v_sync, >, 0);
  g_assert_cmpuint (mode.width / mode.ports + mode.h_front_porch + mode.h_sync,
      <=, mode.h_total);
  g_assert_cmpuint (
      mode.height + mode.v_front_porch + mode.v_sync, <=, mode.v_total);
  g_assert_true (lvds_mode_check (&mode, panel, NULL));
  return TRUE;
}

static void
test_datasheet_rates (void)
{
  static const gchar *const models[] = { "M220Z3-L03", "M220ZGE-L20",
    "M270H3-L01", "T220SW01 V0" };

  for (guint i = 0; i < G_N_ELEMENTS (models); i++) {
    g_autoptr (LvdsPanel) panel = lvds_panel_db_find (models[i], NULL);

    for (guint eighths = 45 * 8; eighths <= 80 * 8; eighths++)
      compare_with_search (panel, eighths / 8.0);
  }
}

static LvdsRange
random_range (GRand *rand, gint least, gint spread)
{
  gint typ = least + g_rand_int_range (rand, 0, spread);

  return (LvdsRange){ least, typ, typ + g_rand_int_range (rand, 0, spread) };
}

/* Narrow clock ranges leave gaps between the rates that whole totals give. */
static void
test_random_panels (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  guint possible = 0, tries = 20000;

  for (guint i = 0; i < tries; i++) {
    g_autoptr (LvdsPanel) panel = lvds_panel_new ();
    LvdsTiming *timing = &panel->timing;

    panel->width = 100;
    panel->height = 50;
    timing->h_total = random_range (rand, g_rand_int_range (rand, 101, 120), 9);
    timing->v_total = random_range (rand, g_rand_int_range (rand, 51, 60), 5);
    timing->clock_hz = random_range (rand, 400000, 1 << (i % 16));
    timing->refresh_hz = (LvdsRange){ 55, 60, 70 };
    if (i % 2) {
      timing->h.front_porch = random_range (rand, 0, 20);
      timing->h.sync = random_range (rand, 0, 20);
      timing->v.back_porch = random_range (rand, 0, 20);
    }
    possible += compare_with_search (panel, g_rand_double_range (rand, 54, 71));
  }
  g_assert_cmpuint (possible, >, tries / 20);
  g_assert_cmpuint (possible, <, tries - tries / 20);
}

static void
test_refusal (void)
{
  g_autoptr (LvdsPanel) panel = fixture_panel ("example");
  const gdouble rates[] = { 46.99, 75.01, -60, NAN, INFINITY, 1e300 };
  LvdsMode mode;

  for (guint i = 0; i < G_N_ELEMENTS (rates); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_false (lvds_mode_solve (&mode, panel, rates[i], &error));
    g_assert_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS);
    assert_contains (error->message, "47 to 75 Hz");
  }
}

static void
test_match (void)
{
  static const struct
  {
    const gchar *model;
    gint fps_n, fps_d;
    gdouble refresh_hz; /* 0 for none */
  } cases[] = {
    { "M270H3-L01", 25, 1, 50 },
    { "M270H3-L01", 50, 1, 50 },
    { "M270H3-L01", 75, 2, 75 },
    { "M270H3-L01", 24000, 1001, 71.928072 },
    { "M270H3-L01", 30000, 1001, 59.940060 },
    { "M270H3-L01", 1, G_MAXINT, 60 },
    { "M270H3-L01", 40, 1, 0 },
    { "M270H3-L01", G_MAXINT, 1, 0 },
    { "M270H3-L01", 0, 1, 0 },
    { "M220Z3-L03", 24, 1, 72 },
    { "R208R3-L01", 30, 1, 60 },
    { "R208R3-L01", 28, 1, 0 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (LvdsPanel) panel = lvds_panel_db_find (cases[i].model, NULL);
    LvdsMode mode = { 0 };

    g_assert_cmpint (
        lvds_mode_match (&mode, panel, cases[i].fps_n, cases[i].fps_d), ==,
        cases[i].refresh_hz > 0);
    g_assert_cmpfloat_with_epsilon (
        lvds_mode_refresh_hz (&mode), cases[i].refresh_hz, 1e-5);
  }
}

static void
test_fixed_clock (void)
{
  static const struct
  {
    guint64 clock_hz;
    gdouble refresh_hz;
    guint h_total, v_total; /* 0 for none */
  } cases[] = {
    { 74250000, 60, 1100, 1125 }, /* CTA-861's 1080p60, halved */
    { 74256000, 60, 1105, 1120 }, /* as exact as 1120 x 1105, and nearer */
    { 74250000, 60000 / 1001.0, 1107, 1119 }, /* 1238733 for 1238737.5 */
    { 74250000, 50, 0, 0 }, /* the totals end at 1150 x 1136 */
    { 99000000, 80, 0, 0 }, /* the clock and the refresh are too high */
    { 56925000, 46, 0, 0 }, /* the refresh is too low */
    { 74250000, 0, 0, 0 },
    { 74250000, NAN, 0, 0 },
    { 0, 60, 0, 0 },
  };
  g_autoptr (LvdsPanel) panel = fixture_panel ("example");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    LvdsMode mode = { 0 };
    gboolean found = lvds_mode_solve_at_clock (
        &mode, panel, cases[i].clock_hz, cases[i].refresh_hz);

    g_assert_cmpint (found, ==, cases[i].h_total > 0);
    g_assert_cmpuint (mode.h_total, ==, cases[i].h_total);
    g_assert_cmpuint (mode.v_total, ==, cases[i].v_total);
    g_assert_cmpuint (mode.clock_hz, ==, found ? cases[i].clock_hz : 0);
    g_assert_cmpint (lvds_mode_check (&mode, panel, NULL), ==, found);
  }
}

static void
test_check (void)
{
  g_autoptr (LvdsPanel) panel = fixture_panel ("example");
  g_autoptr (LvdsPanel) only_60 = lvds_panel_db_find ("R208R3-L01", NULL);
  g_autoptr (GError) error = NULL;
  /* Whole-panel, as KMS has them. */
  LvdsMode mode = { 1920, 1080, 1, 148500000, 2200, 88, 44, 1125, 4, 5 };
  LvdsMode rounded = { 2048, 1536, 1, 260000000, 2688, 8, 8, 1612, 4, 4 };

  g_assert_true (lvds_mode_check (&mode, panel, NULL));
  g_assert_true (lvds_mode_check (&rounded, only_60, NULL));
  rounded.clock_hz = 250000000;
  g_assert_false (lvds_mode_check (&rounded, only_60, NULL));

  mode.clock_hz = 200000000;
  mode.h_total = 2000;
  g_assert_false (lvds_mode_check (&mode, panel, &error));
  assert_contains (error->message, "clock is 100 MHz, not 54.54 to 98");
  assert_contains (error->message, "h-total is 1000, not 1050 to 1150");
  assert_contains (error->message, "not 47 to 75 Hz");
}

static void
test_link (void)
{
  g_autoptr (LvdsPanel) panel = fixture_panel ("every-key");
  LvdsLinkSettings settings = { .port_order = (gchar *) "1, 0" };
  LvdsLink link;

  g_assert_true (lvds_link_init (&link, panel, &settings, NULL));
  g_assert_true (lvds_link_require_lanes (&link, panel, NULL));
  g_assert_cmpint (link.mapping, ==, LVDS_MAPPING_JEIDA_24);
  g_assert_true (link.first_pixel_even && link.data_mirror);
  g_assert_cmpuint (link.port_order[0], ==, 1);
  g_assert_cmpuint (link.mode.h_front_porch, ==, 24);
  g_assert_cmpuint (link.mode.h_sync, ==, 16);
  g_assert_cmpuint (link.mode.v_sync, ==, 6);
  g_assert_true (link.mode.hsync_active_low && !link.mode.vsync_active_low);
  g_assert_cmpuint (lvds_link_frame_size (&link), ==, 4096000);
  link.blanking = TRUE;
  g_assert_cmpuint (lvds_link_frame_size (&link), ==, 4740480);
}

static void
test_link_refusals (void)
{
  static const struct
  {
    LvdsLinkSettings settings;
    const gchar *remedy;
  } cases[] = {
    { { .mapping = LVDS_MAPPING_JEIDA_18 }, "Set mapping to vesa-24" },
    { { .ports = 4 }, "has 2 ports, not 4" },
    { { .refresh_rate = 90 }, "47 to 75 Hz" },
    { { .port_order = (gchar *) "0,0" }, "each of 0 to 1 once" },
    { { .port_order = (gchar *) "1" }, "each of 0 to 1 once" },
    { { .port_order = (gchar *) "1,2" }, "each of 0 to 1 once" },
    { { .port_order = (gchar *) "0,1,0,1,0,1" }, "each of 0 to 1 once" },
    { { .port_order = (gchar *) "a,b" }, "each of 0 to 1 once" },
  };
  g_autoptr (LvdsPanel) panel = fixture_panel ("example");
  LvdsLink link;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_false (lvds_link_init (&link, panel, &cases[i].settings, &error));
    assert_contains (error->message, cases[i].remedy);
  }
}

static void
test_unknown_ports (void)
{
  g_autoptr (LvdsPanel) panel = fixture_panel ("no-ports");
  g_autoptr (GError) error = NULL;
  LvdsLinkSettings settings = { 0 };
  LvdsLink link;

  g_assert_true (lvds_link_init (&link, panel, &settings, NULL));
  g_assert_cmpuint (link.mode.clock_hz, ==, 71100000);
  g_assert_false (lvds_link_require_lanes (&link, panel, &error));
  assert_contains (error->message, "set ports to 1, 2 or 4");

  g_assert_false (lvds_panel_apply_ports (&panel, 3, NULL));
  g_assert_true (lvds_panel_apply_ports (&panel, 2, NULL));
  g_assert_true (lvds_link_init (&link, panel, &settings, NULL));
  g_assert_true (lvds_link_require_lanes (&link, panel, NULL));
  g_assert_cmpuint (link.mode.clock_hz, ==, 35550000);
  g_assert_cmpuint (link.mode.h_total, ==, 720);
}

static void
test_four_ports (void)
{
  for (guint segments = 1; segments <= 4; segments *= 2) {
    g_autofree gchar *text = g_strdup_printf (
        "[panel]\nformat-version=1\nvendor=V\nmodel=M\nwidth=64\nheight=8\n"
        "[link]\nports=4\nsegments=%u\nfirst-pixel=even\nmappings=vesa-24\n"
        "sync=low\n[timing]\nclock-mhz=-\nh-total=20\nv-total=10\nrefresh-hz="
        "60",
        segments);
    g_autoptr (LvdsPanel) panel = parse_good (text, -1);
    LvdsLinkSettings settings = { 0 };
    LvdsLink link;

    g_assert_true (lvds_link_init (&link, panel, &settings, NULL));
    g_assert_cmpuint (link.segments, ==, segments);
    g_assert_cmpuint (link.mode.clock_hz, ==, 12000);
    g_assert_cmpint (link.first_pixel_even, ==, segments == 2);
    g_assert_cmpint (panel->warnings != NULL, ==, segments == 1);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mode/datasheet-rates", test_datasheet_rates);
  g_test_add_func ("/mode/random-panels", test_random_panels);
  g_test_add_func ("/mode/refusal", test_refusal);
  g_test_add_func ("/mode/match", test_match);
  g_test_add_func ("/mode/fixed-clock", test_fixed_clock);
  g_test_add_func ("/mode/check", test_check);
  g_test_add_func ("/link/resolve", test_link);
  g_test_add_func ("/link/refusals", test_link_refusals);
  g_test_add_func ("/link/unknown-ports", test_unknown_ports);
  g_test_add_func ("/link/four-ports", test_four_ports);
  return g_test_run ();
}
