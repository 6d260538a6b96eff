/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fuzzes the import command, with text for its seeds: sources, .fex files,
 * modes and dumps. */
#include "gst/panel/lvdsentry.h"
#include "gst/panel/lvdspaneldb.h"
#include "tests/panel/fuzz/fuzz.h"
#include "tools/lvds-panel/import/lvdsimportfile.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static GPtrArray *known;
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);
  g_autoptr (GPtrArray) remarks = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;
  g_autoptr (LvdsPanel) panel = NULL;
  g_autofree gchar *entry = NULL;
  LvdsImportOptions options = { .ports = size % 4 == 0 ? 2 : 0 };

  if (!known)
    known = lvds_panel_db_list (NULL);
  options.known = known;
  /* With no folder, an include opens no file. */
  entry = lvds_import_bytes (bytes, "fuzz", NULL, &options, remarks, &error);
  g_assert_true (!entry != !error);
  for (guint i = 0; i < remarks->len; i++)
    g_assert_true (g_utf8_validate (remarks->pdata[i], -1, NULL));
  if (!entry) {
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
    return 0;
  }
  panel = lvds_entry_parse (entry, -1, "imported", &error);
  g_assert_no_error (error);
  fuzz_use_panel (panel);
  return 0;
}
