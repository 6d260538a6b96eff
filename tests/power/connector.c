/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding a connector's backlight, in made-up copies of sysfs. */
#include <unistd.h>

#include "ext/control/lvdsfindbacklight.h"
#include "tests/power/lvdsbench.h"

#define DT "firmware/devicetree/base/"
#define LVDS "class/drm/card0-LVDS-1"
#define BOARD \
  LVDS "/device>card card/device>gpu gpu/x=1 " \
       "class/backlight/keys/device>leds leds/of_node>" DT "keys " DT \
       "keys/phandle=0001 class/backlight/lcd/device>pwm pwm/of_node>" DT \
       "lcd " DT "lcd/phandle=0002 "

typedef struct
{
  const gchar *name;
  const gchar *tree; /* "FILE=CONTENTS" and "LINK>TARGET" */
  const gchar *expected;
} Case;

static const Case cases[] = {
  { "/unrelated", BOARD, NULL },
  { "/child-of-connector", BOARD "class/backlight/own/device>" LVDS, "own" },
  { "/child-of-gpu", BOARD "class/backlight/own/device>gpu", "own" },
  { "/gpu-with-two-panels",
      BOARD "class/backlight/own/device>gpu class/drm/card0-eDP-1/x=1", NULL },
  { "/panel-node",
      BOARD DT "soc/panel/backlight=0002 class/drm/card0-HDMI-A-1/x=1", "lcd" },
  { "/disabled-panel-node",
      BOARD DT "a/backlight=0001 " DT "a/status=disabled " DT
               "b/backlight=0002 " DT "b/status=okay",
      "lcd" },
  { "/two-panel-nodes", BOARD DT "a/backlight=0001 " DT "b/backlight=0002",
      NULL },
  { "/connector-node",
      BOARD DT "a/backlight=0001 " DT "b/backlight=0002 " LVDS "/of_node>" DT
               "b",
      "lcd" },
};

static void
plant (const gchar *root, const gchar *item)
{
  g_auto (GStrv) parts = g_strsplit_set (item, "=>", 2);
  g_autofree gchar *path = g_build_filename (root, parts[0], NULL);
  g_autofree gchar *folder = g_path_get_dirname (path);
  g_autofree gchar *target = g_build_filename (root, parts[1], NULL);

  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  if (strchr (item, '>'))
    g_assert_cmpint (symlink (target, path), ==, 0);
  else
    g_assert_true (g_file_set_contents (path, parts[1], -1, NULL));
}

static void
test_case (gconstpointer data)
{
  const Case *test = data;
  g_autofree gchar *root = bench_make_folder ();
  g_autofree gchar *connector = g_build_filename (root, LVDS, NULL);
  g_auto (GStrv) items = g_strsplit (test->tree, " ", -1);
  g_autofree gchar *found = NULL;

  for (GStrv item = items; *item && **item; item++)
    plant (root, *item);
  found = lvds_find_backlight (root, connector);
  bench_remove_folder (root);
  g_assert_cmpstr (found, ==, test->expected);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].name, &cases[i], test_case);
  return g_test_run ();
}
