/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Does with an accepted panel all that a user can. */
#include <json-glib/json-glib.h>

#include "gst/panel/lvdsentry.h"
#include "tests/panel/fuzz/fuzz.h"
#include "tools/lvds-panel/lvdsdescribe.h"
#include "tools/lvds-panel/export/lvdsexport.h"

static void
check_mode (const LvdsMode *mode, const LvdsPanel *panel)
{
  g_assert_true (lvds_mode_check (mode, panel, NULL));
  g_assert_true (mode->h_sync > 0 && mode->v_sync > 0 && mode->clock_hz > 0);
  g_assert_cmpuint (mode->width % mode->ports, ==, 0);
  g_assert_cmpuint (
      mode->width / mode->ports + mode->h_front_porch + mode->h_sync, <=,
      mode->h_total);
  g_assert_cmpuint (
      mode->height + mode->v_front_porch + mode->v_sync, <=, mode->v_total);
}

static void
print_all (const LvdsPanel *panel, const LvdsLink *link)
{
  g_autofree gchar *text = lvds_describe_panel (panel, link);
  g_autofree gchar *json = lvds_describe_panel_json (panel, link);
  g_autoptr (JsonNode) parsed = json_from_string (json, NULL);

  g_assert_true (g_utf8_validate (text, -1, NULL));
  g_assert_nonnull (parsed);
  for (const LvdsExportFormat *format = lvds_export_formats; format->name;
       format++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (GBytes) bytes =
        format->write (panel, link, &LVDS_EXPORT_DEFAULTS, &error);

    g_assert_true (!bytes != !error);
  }
}

void
fuzz_use_panel (const LvdsPanel *panel)
{
  g_autoptr (LvdsPanel) divided = lvds_panel_copy (panel);
  LvdsLinkSettings settings = { 0 };
  LvdsLink link;

  g_assert_true (lvds_link_init (&link, panel, &settings, NULL));
  check_mode (&link.mode, panel);
  print_all (panel, &link);
  if (lvds_mode_match (&link.mode, panel, 24000, 1001))
    check_mode (&link.mode, panel);
  if (lvds_panel_apply_ports (&divided, 2, NULL) &&
      lvds_link_init (&link, divided, &settings, NULL))
    check_mode (&link.mode, divided);
}
