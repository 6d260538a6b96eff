/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fuzzes the device-tree reader. */
#include "gst/panel/lvdsdevicetree.h"
#include "gst/panel/lvdspaneldb.h"
#include "tests/panel/fuzz/fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  static GPtrArray *known;
  g_autoptr (GBytes) blob = g_bytes_new_static (data, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (LvdsTree) tree = lvds_tree_from_blob (blob, &error);
  g_autoptr (GPtrArray) panels = NULL;

  if (!known)
    known = lvds_panel_db_list (NULL);
  if (tree)
    panels = lvds_device_tree_find_panels (tree, "fuzz", known, &error);
  g_assert_true (!panels != !error);
  for (guint i = 0; panels && i < panels->len; i++) {
    const LvdsCandidate *found = panels->pdata[i];

    g_assert_true (!found->panel != !found->error);
    if (found->panel)
      fuzz_use_panel (found->panel);
  }
  return 0;
}
