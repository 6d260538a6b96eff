/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The shipped entries, and how an entry is found. */
#include <glib/gstdio.h>
#include <sys/stat.h>

#include "gst/panel/lvdsmode.h"
#include "gst/panel/lvdspaneldb.h"
#include "tests/panel/fixtures.h"

static LvdsPanel *
find (const gchar *name)
{
  g_autoptr (GError) error = NULL;
  LvdsPanel *panel = lvds_panel_db_find (name, &error);

  g_assert_no_error (error);
  return panel;
}

static void
assert_not_found (const gchar *name, const gchar *part)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (lvds_panel_db_find (name, &error));
  assert_contains (error->message, part);
}

static void
test_datasheets (void)
{
  static const struct
  {
    const gchar *model;
    guint width, height, ports, segments, n_mappings;
    LvdsSync sync;
    guint h_total, v_total;
    gdouble max_clock_hz, backlight_on_ms, backlight_off_ms, off_ms;
  } sheets[] = {
    { "M220Z3-L03", 1680, 1050, 2, 1, 1, LVDS_SYNC_LOW, 920, 1080, 1e9 / 13.4,
        450, 90, 500 },
    { "M220ZGE-L20", 1680, 1050, 2, 1, 1, LVDS_SYNC_IGNORED, 920, 1080,
        1e9 / 13, 200, 100, 1000 },
    { "M270H3-L01", 1920, 1080, 2, 1, 1, LVDS_SYNC_IGNORED, 1100, 1125, 98e6,
        450, 90, 500 },
    { "T220SW01 V0", 1680, 1050, 2, 1, 2, LVDS_SYNC_IGNORED, 1128, 1066, 85e6,
        200, 200, 1000 },
    { "R208R3-L01", 2048, 1536, 4, 2, 2, LVDS_SYNC_LOW, 672, 1612, 66e6, 450,
        90, 500 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (sheets); i++) {
    g_autoptr (LvdsPanel) panel = find (sheets[i].model);
    const LvdsPowerTiming *power = &panel->power;
    LvdsMode mode;

    g_assert_true (lvds_mode_solve (&mode, panel, 0, NULL));
    g_assert_cmpuint (mode.width, ==, sheets[i].width);
    g_assert_cmpuint (mode.height, ==, sheets[i].height);
    g_assert_cmpuint (mode.ports, ==, sheets[i].ports);
    g_assert_cmpuint (mode.h_total, ==, sheets[i].h_total);
    g_assert_cmpuint (mode.v_total, ==, sheets[i].v_total);
    g_assert_cmpfloat (lvds_mode_refresh_hz (&mode), ==, 60);
    g_assert_cmpuint (panel->segments, ==, sheets[i].segments);
    g_assert_cmpint (panel->first_pixel_even, ==, sheets[i].ports == 4);
    g_assert_cmpuint (panel->n_mappings, ==, sheets[i].n_mappings);
    g_assert_cmpint (panel->sync, ==, sheets[i].sync);
    g_assert_cmpfloat_with_epsilon (
        panel->timing.clock_hz.max, sheets[i].max_clock_hz, 1);
    g_assert_cmpfloat (power->supply_to_signal_ms.max, ==, 50);
    g_assert_cmpfloat (power->signal_to_supply_off_ms.max, ==, 50);
    g_assert_cmpfloat (
        power->signal_to_backlight_ms.min, ==, sheets[i].backlight_on_ms);
    g_assert_cmpfloat (
        power->backlight_to_signal_off_ms.min, ==, sheets[i].backlight_off_ms);
    g_assert_cmpfloat (power->off_time_ms.min, ==, sheets[i].off_ms);
  }
}

static void
test_every_entry (void)
{
  g_auto (GStrv) faults = NULL;
  g_autoptr (GPtrArray) panels = lvds_panel_db_list (&faults);
  g_autoptr (GHashTable) simple = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) aliases = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree gchar *folder =
      g_build_filename (g_getenv ("LVDS_SOURCE_ROOT"), "panel-db", NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  guint n_files = 0;

  /* As many as files, so no two share a model. */
  for (const gchar *name; (name = g_dir_read_name (dir));)
    n_files += g_str_has_suffix (name, ".panel");
  g_assert_cmpstr (faults[0], ==, NULL);
  g_assert_cmpuint (panels->len, ==, n_files);

  for (guint i = 0; i < panels->len; i++) {
    const LvdsPanel *panel = panels->pdata[i];
    LvdsMode mode;

    g_test_message ("%s", panel->path);
    g_assert_null (panel->warnings);
    g_assert_nonnull (panel->source);
    g_assert_true (lvds_mode_solve (&mode, panel, 0, NULL));
    g_assert_true (lvds_mode_check (&mode, panel, NULL));
    g_assert_cmpfloat_with_epsilon (lvds_mode_refresh_hz (&mode), 65, 25);
    for (GStrv alias = panel->aliases; alias && *alias; alias++)
      g_assert_true (g_hash_table_add (aliases, *alias));
    if (strstr (panel->source, "panel-simple.c")) {
      g_assert_nonnull (panel->aliases);
      g_hash_table_add (simple, panel->source);
    }
  }
  g_assert_cmpuint (g_hash_table_size (simple), ==, 71);
}

static void
test_names (void)
{
  static const gchar *const names[][2] = {
    { "m270h3_l01", "M270H3-L01" },
    { "M270H3/L01", "M270H3-L01" },
    { "Chi Mei M270H3 L01", "M270H3-L01" },
    { "t220sw01v0", "T220SW01 V0" },
    { "auo,g133han01", "G133HAN01" },
    { "chunghwa,claa070wp03xg", "CLAA070WP03XG" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (LvdsPanel) panel = find (names[i][0]);

    g_assert_cmpstr (panel->model, ==, names[i][1]);
  }
  assert_not_found ("M270H3-L10", "Did you mean M270H3-L01");
  assert_not_found ("R208", "Did you mean R208R3-L01");
  assert_not_found ("nothing like it", "unknown. \"lvds-panel list\"");
  assert_not_found ("", "unknown");
  assert_not_found ("\xff\x1b", "unknown");
  assert_not_found ("missing.panel", "Cannot read missing.panel");
}

/* The files and folders that a test has made, the newest last. */
static GPtrArray *made;

static void
make_folder (const gchar *base, const gchar *name)
{
  g_ptr_array_add (made, g_build_filename (base, name, NULL));
  g_assert_cmpint (g_mkdir (made->pdata[made->len - 1], 0700), ==, 0);
}

static void
remove_made (guint keep)
{
  while (made->len > keep) {
    g_assert_cmpint (g_remove (made->pdata[made->len - 1]), ==, 0);
    g_ptr_array_remove_index (made, made->len - 1);
  }
}

/* Returns the path of the new file. */
static gchar *
put (const gchar *folder, const gchar *name, const gchar *from, const gchar *to)
{
  g_autofree gchar *text = example_with (from, to);
  gchar *path = g_build_filename (folder, name, NULL);

  g_ptr_array_add (made, g_strdup (path));
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return path;
}

static void
test_order (void)
{
  g_autofree gchar *system = g_build_filename (
      g_get_system_config_dirs ()[0], "lvdssink", "panels", NULL);
  g_autofree gchar *user =
      g_build_filename (g_get_user_config_dir (), "lvdssink", "panels", NULL);
  const gchar *own = made->pdata[0];
  guint n_made = made->len;
  g_autofree gchar *list = g_strconcat ("/nonexistent::", own, NULL);
  const gchar *folders[] = { system, user, own };

  g_setenv ("LVDS_PANEL_PATH", list, TRUE);
  for (guint i = 0; i < G_N_ELEMENTS (folders); i++) {
    g_autofree gchar *path = put (folders[i], "any.PANEL", "Chi Mei", "Mine");
    g_autoptr (LvdsPanel) panel = find ("M270H3-L01");

    g_assert_cmpstr (panel->path, ==, path);
  }
  g_setenv ("LVDS_PANEL_PATH", "", TRUE);
  remove_made (n_made);
}

static void
test_bad_files (void)
{
  g_autofree gchar *user =
      g_build_filename (g_get_user_config_dir (), "lvdssink", "panels", NULL);
  g_autofree gchar *fifo = g_build_filename (user, "fifo.panel", NULL);
  g_autoptr (LvdsPanel) good = NULL;
  g_autoptr (LvdsPanel) shipped = NULL;
  g_autoptr (GPtrArray) panels = NULL;
  g_auto (GStrv) faults = NULL;
  guint n_made = made->len;

  g_free (put (user, "broken.panel", "=1080", "=tall"));
  g_free (put (user, "good.panel", "M270H3-L01", "MINE"));
  g_assert_cmpint (mkfifo (fifo, 0600), ==, 0);

  good = find ("mine");
  shipped = find ("R208R3-L01");
  g_assert_cmpstr (good->model, ==, "MINE");
  g_assert_cmpuint (shipped->ports, ==, 4);
  assert_not_found ("M270H3-L01", "broken.panel:6: height");
  panels = lvds_panel_db_list (&faults);
  g_assert_cmpuint (g_strv_length (faults), ==, 2);
  g_assert_cmpuint (panels->len, >, 67);
  g_unlink (fifo);
  remove_made (n_made);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do this, but it leaks in GLib 2.74. */
static void
make_config_folder (const gchar *variable)
{
  make_folder (made->pdata[0], variable);
  g_setenv (variable, made->pdata[made->len - 1], TRUE);
  make_folder (made->pdata[made->len - 1], "lvdssink");
  make_folder (made->pdata[made->len - 1], "panels");
}

int
main (int argc, char **argv)
{
  int status;

  made = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (made, g_dir_make_tmp ("lvds-XXXXXX", NULL));
  make_config_folder ("XDG_CONFIG_HOME");
  make_config_folder ("XDG_CONFIG_DIRS");

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/database/datasheets", test_datasheets);
  g_test_add_func ("/database/every-entry", test_every_entry);
  g_test_add_func ("/database/names", test_names);
  g_test_add_func ("/database/order", test_order);
  g_test_add_func ("/database/bad-files", test_bad_files);
  status = g_test_run ();
  remove_made (0);
  g_ptr_array_unref (made);
  return status;
}
