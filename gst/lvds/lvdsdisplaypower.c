/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sequence for a panel whose supply and backlight are not ours. */
#include "gst/lvds/lvdsdisplaypower.h"

struct _LvdsDisplayPower
{
  LvdsOutput *output;
  LvdsReporter reporter;
  gboolean lit;
};

LvdsDisplayPower *
lvds_display_power_open (LvdsOutput *output, LvdsPanel *panel,
    const LvdsLink *link, const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter, GError **error)
{
  LvdsDisplayPower *power = g_new0 (LvdsDisplayPower, 1);

  power->output = output;
  power->reporter = *reporter;
  return power;
}

void
lvds_display_power_close (LvdsDisplayPower *power)
{
  g_free (power);
}

gboolean
lvds_display_power_up (
    LvdsDisplayPower *power, GCancellable *cancellable, GError **error)
{
  if (!lvds_output_present (power->output, cancellable, error))
    return FALSE;
  if (!power->lit)
    power->lit = lvds_output_drain (power->output, cancellable, error);
  return power->lit;
}

gboolean
lvds_display_power_is_lit (LvdsDisplayPower *power)
{
  return power->lit;
}

void
lvds_display_power_down (LvdsDisplayPower *power)
{
  GError *error = NULL;

  power->lit = FALSE;
  if (!lvds_output_signal_off (power->output, &error))
    power->reporter.warning (power->reporter.data, error);
}

void
lvds_display_power_leave_on (LvdsDisplayPower *power, gboolean as_found)
{
}

void
lvds_display_power_set_backlight (
    LvdsDisplayPower *power, gdouble level, gboolean enabled)
{
}

gboolean
lvds_display_power_settle (
    LvdsDisplayPower *power, GCancellable *cancellable, GError **error)
{
  return TRUE;
}

gboolean
lvds_display_power_restore (LvdsDisplayPower *power, GError **error)
{
  return power->output->found_signal_on &&
      lvds_output_restore (power->output, error);
}

gint64
lvds_display_power_get_off_ns (LvdsDisplayPower *power)
{
  return 0;
}

void
lvds_display_power_set_off_ns (LvdsDisplayPower *power, gint64 off_ns)
{
}
