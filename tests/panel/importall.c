/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Does "lvds-panel import FILE >FILE.panel 2>FILE.err" for each argument. It is
 * five times as fast, because it reads the shipped entries only once. */
#include "gst/panel/lvdspaneldb.h"
#include "tools/lvds-panel/import/lvdsimportfile.h"

int
main (int argc, char **argv)
{
  g_autoptr (GPtrArray) known = lvds_panel_db_list (NULL);
  LvdsImportOptions options = { .known = known };

  for (int i = 1; i < argc; i++) {
    g_autoptr (GPtrArray) remarks = g_ptr_array_new_with_free_func (g_free);
    g_autoptr (GError) error = NULL;
    g_autofree gchar *entry =
        lvds_import_file (argv[i], &options, remarks, &error);
    g_autofree gchar *path =
        g_strconcat (argv[i], entry ? ".panel" : ".err", NULL);

    g_assert_true (
        g_file_set_contents (path, entry ?: error->message, -1, NULL));
  }
  return 0;
}
