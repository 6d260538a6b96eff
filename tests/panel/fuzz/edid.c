/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fuzzes the EDID reader. */
#include "tests/panel/fuzz/fuzz.h"
#include "tools/lvds-panel/lvdsedid.h"

static void
read_edid (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);
  g_autoptr (LvdsPanel) panel = lvds_edid_read (bytes, "fuzz", NULL, NULL);

  if (panel)
    fuzz_use_panel (panel);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  g_autofree guint8 *mended = g_memdup2 (data, size);

  read_edid (data, size);
  /* Few mutations would get past the checksum by luck. */
  if (size >= EDID_SIZE) {
    mended[EDID_CHECKSUM] = 0;
    for (guint i = 0; i < EDID_CHECKSUM; i++)
      mended[EDID_CHECKSUM] -= mended[i];
    read_edid (mended, size);
  }
  return 0;
}
