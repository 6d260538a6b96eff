/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated panel refuses what the real one would. The lane words here are
 * written out by hand, so the packer plays no part. */
#include <gst/check/gstcheck.h>

#include "ext/sim/lvdssimpanel.h"
#include "gst/panel/lvdspaneldb.h"

/* Lane 2's first three slots. */
#define DE 0x40
#define VS 0x20
#define HS 0x10

typedef struct
{
  LvdsPanel *panel;
  LvdsLink link;
  guint8 *words;
  gsize size;
} Rig;

static void
rig_clear (Rig *rig)
{
  lvds_panel_unref (rig->panel);
  g_free (rig->words);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rig, rig_clear)

static guint8 *
lane_2 (Rig *rig, guint line, guint clock, guint port)
{
  return rig->words + (((gsize) line * 920 + clock) * 2 + port) * 4 + 2;
}

/* A black raster. Both panels used here have 840 active clocks of 920, and 1050
 * active lines of 1080. */
static Rig
rig_new (const gchar *model)
{
  const LvdsLinkSettings settings = { .blanking = TRUE };
  Rig rig = { lvds_panel_db_find (model, NULL),
    .size = (gsize) 920 * 1080 * 2 * 4 };

  fail_unless (lvds_link_init (&rig.link, rig.panel, &settings, NULL));
  rig.words = g_malloc0 (rig.size);
  for (guint line = 0; line < 1050; line++) {
    for (guint clock = 0; clock < 840; clock++)
      *lane_2 (&rig, line, clock, 0) = *lane_2 (&rig, line, clock, 1) = DE;
  }
  return rig;
}

/* why is part of the reason, or NULL when the panel must accept. */
static void
assert_verdict (Rig *rig, const gchar *why)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LvdsSimPanel) sim =
      lvds_sim_panel_new (rig->panel, &rig->link, LVDS_SIM_WIRING_AUTO, &error);

  if (sim)
    lvds_sim_panel_feed (sim, rig->words, rig->size, &error);
  if (error)
    fail_unless (why && strstr (error->message, why), "%s", error->message);
  else
    fail_if (why, "accepted in spite of: %s", why);
}

GST_START_TEST (test_line_length)
{
  g_auto (Rig) rig = rig_new ("M220Z3-L03");

  assert_verdict (&rig, NULL);
  *lane_2 (&rig, 7, 839, 1) = 0;
  assert_verdict (&rig, "line 7 of port 1, DE is high for 839 clocks");
  *lane_2 (&rig, 7, 840, 1) = DE;
  assert_verdict (&rig, "DE is high during blanking");
  *lane_2 (&rig, 7, 839, 1) = DE;
  assert_verdict (&rig, "841 clocks where the panel takes 840");
  rig.size = (gsize) 919 * 1080 * 2 * 4;
  assert_verdict (&rig, "lines of 919 clocks");
}
GST_END_TEST;

GST_START_TEST (test_extra_line)
{
  g_auto (Rig) rig = rig_new ("M220Z3-L03");

  *lane_2 (&rig, 1050, 0, 0) = DE;
  assert_verdict (&rig, "line 1050");
}
GST_END_TEST;

GST_START_TEST (test_sync_must_stay_low)
{
  g_auto (Rig) strict = rig_new ("M220Z3-L03");
  g_auto (Rig) lenient = rig_new ("M220ZGE-L20");

  *lane_2 (&strict, 1070, 3, 1) |= VS;
  assert_verdict (&strict, "VS is high");
  *lane_2 (&strict, 2, 900, 0) |= HS;
  assert_verdict (&strict, "HS is high");

  *lane_2 (&lenient, 2, 900, 0) |= HS | VS;
  assert_verdict (&lenient, NULL);
}
GST_END_TEST;

GST_START_TEST (test_sync_required)
{
  g_auto (Rig) rig = rig_new ("M220ZGE-L20");

  rig.panel->sync = LVDS_SYNC_REQUIRED;
  assert_verdict (&rig, "no HS pulse");
  for (guint line = 0; line < 1080; line++)
    *lane_2 (&rig, line, 900, 0) = *lane_2 (&rig, line, 900, 1) = HS;
  assert_verdict (&rig, "no VS pulse");
  *lane_2 (&rig, 1060, 0, 0) = VS;
  assert_verdict (&rig, NULL);
}
GST_END_TEST;

/* The datasheet allows 890 to 1000 clocks, and a period of 13.4 ns or more. */
GST_START_TEST (test_mode_outside_the_limits)
{
  g_auto (Rig) rig = rig_new ("M220Z3-L03");

  rig.link.mode.h_total = 1001;
  assert_verdict (&rig, "1001");
  rig.link.mode.h_total = 920;
  rig.link.mode.clock_hz = 75000000;
  assert_verdict (&rig, "75");
}
GST_END_TEST;

static Suite *
refusals_suite (void)
{
  Suite *suite = suite_create ("refusals");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_line_length);
  tcase_add_test (tcase, test_extra_line);
  tcase_add_test (tcase, test_sync_must_stay_low);
  tcase_add_test (tcase, test_sync_required);
  tcase_add_test (tcase, test_mode_outside_the_limits);
  return suite;
}

GST_CHECK_MAIN (refusals)
