/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The keys of an entry file. docs/panels.md describes each. */
#include "gst/panel/lvdskeys.h"

#define MAX_MM 20000
#define MAX_MS 60000

static const gchar *const parities[] = { "odd", "even", NULL };
static const gchar *const syncs[] = { "ignored", "low", "required", NULL };
static const gchar *const levels[] = { "-", "low", "high", NULL };

#define KEY(section, name, kind, field, ...) \
  { \
    section, name, LVDS_KEY_##kind, offsetof (LvdsPanel, field), __VA_ARGS__ \
  }
#define LEVEL(section, name, field) \
  KEY (section, name, CHOICE, field, .choices = levels)
#define CLOCKS(name, field, flags, lowest) \
  KEY ("timing", name, RANGE, timing.field, LVDS_KEY_WHOLE | (flags), lowest, \
      LVDS_MAX_TOTAL)
#define INTERVAL(name, field, flags) \
  KEY ("power", name, RANGE, power.field, flags, 0, MAX_MS)

const LvdsKey lvds_keys[] = {
  KEY ("panel", "vendor", TEXT, vendor, LVDS_KEY_REQUIRED),
  KEY ("panel", "model", TEXT, model, LVDS_KEY_REQUIRED),
  KEY ("panel", "aliases", LIST, aliases, 0),
  KEY ("panel", "width", COUNT, width, LVDS_KEY_REQUIRED, 1, LVDS_MAX_SIDE),
  KEY ("panel", "height", COUNT, height, LVDS_KEY_REQUIRED, 1, LVDS_MAX_SIDE),
  KEY ("panel", "width-mm", NUMBER, width_mm, 0, 0.1, MAX_MM),
  KEY ("panel", "height-mm", NUMBER, height_mm, 0, 0.1, MAX_MM),
  KEY ("panel", "rotation", COUNT, rotation, 0, 0, 270),

  KEY ("link", "ports", COUNT, ports, LVDS_KEY_EXPECTED, 1, LVDS_MAX_PORTS),
  KEY ("link", "segments", COUNT, segments,
      LVDS_KEY_EXPECTED | LVDS_KEY_MULTI_PORT, 1, LVDS_MAX_PORTS),
  KEY ("link", "first-pixel", CHOICE, first_pixel_even,
      LVDS_KEY_EXPECTED | LVDS_KEY_MULTI_PORT, .choices = parities),
  KEY ("link", "mappings", MAPPINGS, mappings, LVDS_KEY_EXPECTED),
  KEY ("link", "sync", CHOICE, sync, LVDS_KEY_EXPECTED, .choices = syncs),
  KEY ("link", "data-mirror", BOOLEAN, data_mirror, 0),

  KEY ("timing", "clock-mhz", RANGE, timing.clock_hz,
      LVDS_KEY_EXPECTED | LVDS_KEY_MEGA, 1e-6, LVDS_MAX_CLOCK_HZ / 1e6),
  CLOCKS ("h-total", h_total, LVDS_KEY_REQUIRED, 1),
  CLOCKS ("v-total", v_total, LVDS_KEY_REQUIRED, 1),
  KEY ("timing", "refresh-hz", RANGE, timing.refresh_hz, LVDS_KEY_EXPECTED, 0.1,
      LVDS_MAX_REFRESH_HZ),
  CLOCKS ("h-front-porch", h.front_porch, 0, 0),
  CLOCKS ("h-sync", h.sync, 0, 0),
  CLOCKS ("h-back-porch", h.back_porch, 0, 0),
  CLOCKS ("v-front-porch", v.front_porch, 0, 0),
  CLOCKS ("v-sync", v.sync, 0, 0),
  CLOCKS ("v-back-porch", v.back_porch, 0, 0),
  LEVEL ("timing", "hsync-active", timing.h.sync_active),
  LEVEL ("timing", "vsync-active", timing.v.sync_active),

  INTERVAL ("supply-to-signal-ms", supply_to_signal_ms, LVDS_KEY_WINDOW),
  INTERVAL ("signal-to-backlight-ms", signal_to_backlight_ms, LVDS_KEY_WAIT),
  INTERVAL (
      "backlight-to-signal-off-ms", backlight_to_signal_off_ms, LVDS_KEY_WAIT),
  INTERVAL (
      "signal-to-supply-off-ms", signal_to_supply_off_ms, LVDS_KEY_WINDOW),
  INTERVAL ("off-time-ms", off_time_ms, LVDS_KEY_WAIT),

  KEY ("backlight", "description", TEXT, backlight.description, 0),
  KEY ("backlight", "pwm-hz", NUMBER, backlight.pwm_hz, 0, 1, 1e7),
  KEY ("backlight", "pwm-active-low", BOOLEAN, backlight.pwm_active_low, 0),
  KEY ("backlight", "voltage-inverted", BOOLEAN, backlight.voltage_inverted, 0),
  KEY ("backlight", "min-duty", NUMBER, backlight.min_duty, 0, 0, 1),
  KEY ("backlight", "start-ms", NUMBER, backlight.start_ms, 0, 0, MAX_MS),
  KEY ("backlight", "i2c-address", ADDRESS, backlight.i2c_address, 0, 0x08,
      0x77),

  LEVEL ("select", "vesa-24", mapping_pin[LVDS_MAPPING_VESA_24]),
  LEVEL ("select", "jeida-24", mapping_pin[LVDS_MAPPING_JEIDA_24]),
  LEVEL ("select", "jeida-18", mapping_pin[LVDS_MAPPING_JEIDA_18]),
  LEVEL ("select", "gamma-default", gamma_pin[LVDS_GAMMA_DEFAULT]),
  LEVEL ("select", "gamma-dicom", gamma_pin[LVDS_GAMMA_DICOM]),
  LEVEL ("select", "gamma-2.2", gamma_pin[LVDS_GAMMA_2_2]),

  KEY ("supply", "voltage-v", RANGE, supply.voltage_v, 0, 0, 100),
  KEY ("supply", "current-ma", RANGE, supply.current_ma, 0, 0, 100000),
  KEY ("supply", "rise-ms", RANGE, supply.rise_ms, 0, 0, MAX_MS),
  KEY ("supply", "fall-ms", RANGE, supply.fall_ms, 0, 0, MAX_MS),

  KEY ("optics", "luminance-cd-m2", RANGE, optics.luminance_cd_m2, 0, 0, 1e5),
  KEY ("optics", "contrast", RANGE, optics.contrast, 0, 1, 1e7),
  KEY ("optics", "response-ms", RANGE, optics.response_ms, 0, 0, 999),
  KEY ("optics", "red-xy", XY, optics.red, 0, 0, 1),
  KEY ("optics", "green-xy", XY, optics.green, 0, 0, 1),
  KEY ("optics", "blue-xy", XY, optics.blue, 0, 0, 1),
  KEY ("optics", "white-xy", XY, optics.white, 0, 0, 1),

  KEY ("source", "document", TEXT, source, 0),
  KEY ("source", "inferred", LIST, inferred, 0),
  KEY ("source", "cautions", LIST, cautions, 0),
  KEY ("source", "notes", TEXT, notes, 0),
  { NULL },
};

const LvdsKey *
lvds_key_find (const gchar *name)
{
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    if (g_str_equal (key->name, name))
      return key;
  }
  return NULL;
}
