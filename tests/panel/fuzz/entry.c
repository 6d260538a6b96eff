/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fuzzes the entry reader. */
#include "gst/panel/lvdsentry.h"
#include "tests/panel/fuzz/fuzz.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LvdsPanel) panel =
      lvds_entry_parse ((const gchar *) data, size, "fuzz", &error);

  if (panel)
    fuzz_use_panel (panel);
  else
    g_assert_true (g_utf8_validate (error->message, -1, NULL));
  return 0;
}
