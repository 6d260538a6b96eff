/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the control properties against the entry, and opens their devices. */
#include "config.h"

#include "ext/control/lvdscontrol.h"

#include <math.h>
#include <string.h>

#include "ext/control/lvdsdimmers.h"
#include "ext/control/lvdsfindbacklight.h"
#include "ext/control/lvdsgpio.h"
#include "gst/power/lvdspowerclock.h"

static const struct
{
  const gchar *property;
  glong offset;
} strings[] = {
  { "power-gpio", G_STRUCT_OFFSET (LvdsControlSettings, power_gpio) },
  { "signal-gpio", G_STRUCT_OFFSET (LvdsControlSettings, signal_gpio) },
  { "backlight-gpio", G_STRUCT_OFFSET (LvdsControlSettings, backlight_gpio) },
  { "mapping-gpio", G_STRUCT_OFFSET (LvdsControlSettings, mapping_gpio) },
  { "gamma-gpio", G_STRUCT_OFFSET (LvdsControlSettings, gamma_gpio) },
  { "backlight-device",
      G_STRUCT_OFFSET (LvdsControlSettings, backlight_device) },
};

#define STRING(settings, i) \
  G_STRUCT_MEMBER (gchar *, settings, strings[i].offset)

void
lvds_control_settings_copy (
    LvdsControlSettings *to, const LvdsControlSettings *from)
{
  *to = *from;
  for (guint i = 0; i < G_N_ELEMENTS (strings); i++)
    STRING (to, i) = g_strdup (STRING (from, i));
}

void
lvds_control_settings_clear (LvdsControlSettings *settings)
{
  for (guint i = 0; i < G_N_ELEMENTS (strings); i++)
    g_clear_pointer (&STRING (settings, i), g_free);
}

const gchar *
lvds_control_settings_conflict (
    const LvdsControlSettings *settings, const LvdsControlSettings *other)
{
  for (guint i = 0; i < G_N_ELEMENTS (strings); i++) {
    const gchar *value = STRING (settings, i);

    if (value && !g_str_equal (value, "auto") &&
        g_strcmp0 (value, STRING (other, i)) != 0)
      return strings[i].property;
  }
  if (settings->backlight_floor >= 0 &&
      settings->backlight_floor != other->backlight_floor)
    return "backlight-floor";
  if (settings->backlight_polarity != LVDS_POLARITY_AUTO &&
      settings->backlight_polarity != other->backlight_polarity)
    return "backlight-polarity";
  if (settings->backlight_frequency > 0 &&
      settings->backlight_frequency != other->backlight_frequency)
    return "backlight-frequency";
  if (settings->gamma_table != LVDS_GAMMA_DEFAULT &&
      settings->gamma_table != other->gamma_table)
    return "gamma-table";
  if (!settings->power_guard && other->power_guard)
    return "power-guard";
  return NULL;
}

#if HAVE_CONTROL

static gboolean
open_line (
    LvdsLine **line, const gchar *spec, const gchar *property, GError **error)
{
  if (!spec)
    return TRUE;
  *line = lvds_gpio_open (spec, property, error);
  if (!*line)
    g_prefix_error (error, "%s=%s: ", property, spec);
  return *line != NULL;
}

static gboolean
require_level (LvdsPinLevel level, const LvdsPanel *panel, const gchar *choice,
    const gchar *property, GError **error)
{
  if (level != LVDS_PIN_NONE)
    return TRUE;
  g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
      "The entry for %s has no select pin for %s. Leave %s unset, or add "
      "\"%s=low\" or \"high\" to the entry's [select] group.",
      panel->model, choice, property, choice);
  return FALSE;
}

static gboolean
open_pins (LvdsControls *controls, const LvdsControlSettings *settings,
    const LvdsPanel *panel, LvdsMapping mapping, GError **error)
{
  static const gchar *const gamma_keys[] = { "gamma-default", "gamma-dicom",
    "gamma-2.2" };
  LvdsPinLevel mapping_level = panel->mapping_pin[mapping];
  LvdsPinLevel gamma_level = panel->gamma_pin[settings->gamma_table];

  if (settings->mapping_gpio &&
      !require_level (mapping_level, panel, lvds_mapping_name (mapping),
          "mapping-gpio", error))
    return FALSE;
  if ((settings->gamma_gpio || settings->gamma_table != LVDS_GAMMA_DEFAULT) &&
      !require_level (gamma_level, panel, gamma_keys[settings->gamma_table],
          settings->gamma_gpio ? "gamma-gpio" : "gamma-table", error))
    return FALSE;

  controls->pins[0].high = mapping_level == LVDS_PIN_HIGH;
  controls->pins[1].high = gamma_level == LVDS_PIN_HIGH;
  return open_line (&controls->pins[0].line, settings->mapping_gpio,
             "mapping-gpio", error) &&
      open_line (
          &controls->pins[1].line, settings->gamma_gpio, "gamma-gpio", error);
}

static gboolean
is_inverted (const LvdsControlSettings *settings, gboolean by_entry)
{
  if (settings->backlight_polarity == LVDS_POLARITY_AUTO)
    return by_entry;
  return settings->backlight_polarity == LVDS_POLARITY_INVERTED;
}

/* Reads "3", or "3" after prefix. */
static gboolean
parse_index (const gchar *text, const gchar *prefix, guint *index)
{
  guint64 value = 0;
  gboolean valid;

  if (g_str_has_prefix (text, prefix))
    text += strlen (prefix);
  valid = g_ascii_string_to_unsigned (text, 10, 0, G_MAXINT, &value, NULL);
  *index = value;
  return valid;
}

static LvdsDimmer *
open_ds1805 (const gchar *bus, const LvdsControlSettings *settings,
    const LvdsBacklightInfo *info, GError **error)
{
  guint index;
  g_autofree gchar *path = parse_index (bus, "i2c-", &index)
      ? g_strdup_printf ("/dev/i2c-%u", index)
      : g_strdup (bus);

  return lvds_dimmer_open_ds1805 (path, info->i2c_address,
      is_inverted (settings, info->voltage_inverted), error);
}

static LvdsDimmer *
open_named_dimmer (const LvdsControlSettings *settings,
    const LvdsBacklightInfo *info, GError **error)
{
  g_auto (GStrv) kind = g_strsplit (settings->backlight_device, ":", 2);
  const gchar *rest = g_strv_length (kind) == 2 ? kind[1] : "";
  g_auto (GStrv) pwm = g_strsplit (rest, ":", -1);
  guint chip, channel;

  /* The kernel knows the polarity of a backlight that it drives. */
  if (*rest && g_str_equal (kind[0], "sysfs") && !strchr (rest, '/'))
    return lvds_dimmer_open_class (rest, is_inverted (settings, FALSE), error);

  if (*rest && g_str_equal (kind[0], "ds1805"))
    return open_ds1805 (rest, settings, info, error);

  /* Filtered, a PWM output can also feed an input that takes a voltage. */
  if (*rest && g_strv_length (pwm) == 2 && g_str_equal (kind[0], "pwm") &&
      parse_index (pwm[0], "pwmchip", &chip) &&
      parse_index (pwm[1], "pwm", &channel)) {
    return lvds_dimmer_open_pwm (chip, channel,
        settings->backlight_frequency > 0 ? settings->backlight_frequency
                                          : info->pwm_hz,
        is_inverted (settings, info->pwm_active_low || info->voltage_inverted),
        error);
  }

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
      "This names no backlight. Write auto, none, sysfs:NAME, "
      "pwm:CHIP:CHANNEL or ds1805:BUS.");
  return NULL;
}

/* The kernel switches this backlight with the signal, so the panel works even
 * where we may not touch it. */
static LvdsDimmer *
open_connector_dimmer (const LvdsControlSettings *settings,
    const gchar *connector, const LvdsReporter *reporter)
{
  g_autofree gchar *name = lvds_find_backlight ("/sys", connector);
  GError *error = NULL;
  LvdsDimmer *dimmer;

  if (!name)
    return NULL;
  dimmer = lvds_dimmer_open_class (name, is_inverted (settings, FALSE), &error);
  if (!dimmer) {
    g_prefix_error (&error,
        "The connector's backlight is left to the kernel, and backlight-level "
        "does nothing. ");
    reporter->warning (reporter->data, error);
    return NULL;
  }
  dimmer->is_kernels = TRUE;
  return dimmer;
}

static gboolean
open_dimmer (LvdsControls *controls, const LvdsControlSettings *settings,
    const LvdsBacklightInfo *info, const gchar *connector,
    const LvdsReporter *reporter, GError **error)
{
  const gchar *spec = settings->backlight_device;

  if (settings->backlight_floor >= 0)
    controls->floor = settings->backlight_floor;
  else if (!isnan (info->min_duty))
    controls->floor = info->min_duty;
  if (!isnan (info->start_ms))
    controls->start_ns = (gint64) (info->start_ms * LVDS_NS_PER_MS);

  if (!spec || g_str_equal (spec, "auto")) {
    if (connector)
      controls->dimmer = open_connector_dimmer (settings, connector, reporter);
  } else if (!g_str_equal (spec, "none")) {
    controls->dimmer = open_named_dimmer (settings, info, error);
    if (!controls->dimmer) {
      g_prefix_error (error, "backlight-device=%s: ", spec);
      return FALSE;
    }
    /* Low is brightest, so it is safe only behind an enable line. */
    if (info->voltage_inverted && controls->supply && controls->enable &&
        !controls->dimmer->on_panel)
      controls->dimmer->on_panel = controls->dimmer->rests_low = TRUE;
  }
  return TRUE;
}

gboolean
lvds_control_open (LvdsControls *controls, const LvdsControlSettings *settings,
    const LvdsPanel *panel, LvdsMapping mapping, const gchar *connector,
    const LvdsReporter *reporter, GError **error)
{
  gboolean done;

  *controls = (LvdsControls){ 0 };
  done = open_pins (controls, settings, panel, mapping, error);
  done &= open_line (&controls->supply, settings->power_gpio, "power-gpio",
      done ? error : NULL);
  done &= open_line (&controls->signal, settings->signal_gpio, "signal-gpio",
      done ? error : NULL);
  done &= open_line (&controls->enable, settings->backlight_gpio,
      "backlight-gpio", done ? error : NULL);
  done &= open_dimmer (controls, settings, &panel->backlight, connector,
      reporter, done ? error : NULL);
  if (!done)
    return FALSE;

  controls->guarded =
      settings->power_guard && lvds_controls_need_waits (controls);
  if (settings->gamma_table != LVDS_GAMMA_DEFAULT && !settings->gamma_gpio) {
    reporter->warning (reporter->data,
        g_error_new (LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
            "gamma-table does nothing by itself. Set gamma-gpio to the line "
            "that drives the panel's select pin."));
  }
  return TRUE;
}

#else

gboolean
lvds_control_open (LvdsControls *controls, const LvdsControlSettings *settings,
    const LvdsPanel *panel, LvdsMapping mapping, const gchar *connector,
    const LvdsReporter *reporter, GError **error)
{
  const gchar *device = settings->backlight_device;

  *controls = (LvdsControls){ 0 };
  if (settings->power_gpio || settings->signal_gpio ||
      settings->backlight_gpio || settings->mapping_gpio ||
      settings->gamma_gpio || settings->gamma_table != LVDS_GAMMA_DEFAULT ||
      (device && !g_str_equal (device, "auto") &&
          !g_str_equal (device, "none"))) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "This build cannot drive GPIO lines or backlights. Build it with "
        "-Dcontrol=enabled, or leave backlight-device, gamma-table and the "
        "-gpio properties unset.");
    return FALSE;
  }
  return TRUE;
}

#endif
