/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulated panel must report each way of breaking a sequence. */
#include <math.h>

#include "tests/power/lvdsbench.h"

typedef struct
{
  const gchar *name;
  /* "MS INPUT+" or "MS INPUT-": select Pin, supply V, Signal or Backlight. */
  const gchar *edges;
  const gchar *violation; /* the only one */
} Case;

#define LIT "0 V+ 10 S+ 210 B+ "

static const Case cases[] = {
  { "/at-the-minima", "0 P+ 0 V+ 0 S+ 200 B+ 200 B- 300 S- 301 V- 1301 V+" },
  { "/at-the-maxima", "0 V+ 50 S+ 250 B+ 250 B- 350 S- 400 V- 400 P-" },
  { "/start-abandoned", "0 V+ 60 V-" },
  { "/pin-while-powered", "0 V+ 1 P+", "pin went on while its supply was on" },
  { "/signal-unpowered", "0 S+", "signal went on while its supply was off" },
  { "/signal-late", "0 V+ 51 S+", "51.0 ms, and the entry allows at most 50" },
  { "/no-signal", "0 V+ 500 V-", "500.0 ms, and the entry allows at most" },
  { "/light-first", "0 V+ 1 B+", "backlight went on while its signal was off" },
  { "/light-early", "0 V+ 1 S+ 200 B+",
      "199.0 ms, and the entry needs at least 200" },
  { "/signal-ends-lit", LIT "900 S-", "while its backlight was on" },
  { "/signal-ends-early", LIT "900 B- 999 S-",
      "99.0 ms, and the entry needs at least 100" },
  { "/supply-ends-first", "0 V+ 1 S+ 9 V-", "while its signal was on" },
  { "/supply-ends-early", "0 V+ 1 S+ 9 S- 9 V-", "needs at least 0.5" },
  { "/supply-ends-late", "0 V+ 1 S+ 9 S- 60 V-", "51.0 ms, and the entry al" },
  { "/off-time", "0 V+ 1 V- 1000 V+",
      "999.0 ms, and the entry needs at least 1000" },
};

static void
test_case (gconstpointer data)
{
  static const LvdsPowerTiming timing = { { 0, NAN, 50 }, { 200, NAN, NAN },
    { 100, NAN, NAN }, { 0.5, NAN, 50 }, { 1000, NAN, NAN } };
  static const gchar inputs[] = "PVSB";
  const Case *test = data;
  g_autoptr (LvdsSimPower) judge = lvds_sim_power_new (&timing);
  g_auto (GStrv) words = g_strsplit (test->edges, " ", -1);
  g_autoptr (GError) violation = NULL;

  for (GStrv word = words; *word; word += 2) {
    lvds_sim_power_switch (judge, strchr (inputs, word[1][0]) - inputs,
        word[1][1] == '+', g_ascii_strtoll (word[0], NULL, 10) * MS);
  }
  if (test->violation) {
    violation = lvds_sim_power_take_violation (judge);
    g_assert_nonnull (violation);
    g_assert_nonnull (strstr (violation->message, test->violation));
  }
  g_assert_null (lvds_sim_power_take_violation (judge));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].name, &cases[i], test_case);
  return g_test_run ();
}
