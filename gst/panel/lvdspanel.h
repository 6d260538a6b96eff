/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel entry: what a datasheet says about one LVDS panel. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define LVDS_MAX_PORTS 4
#define LVDS_N_MAPPINGS 3
#define LVDS_MAX_SIDE 16384 /* pixels */
#define LVDS_MAX_TOTAL 65535 /* clocks in a line, lines in a frame */
#define LVDS_MAX_CLOCK_HZ 2e9
#define LVDS_MAX_REFRESH_HZ 1000
/* The fastest that common serializers run one port. */
#define LVDS_USUAL_MAX_CLOCK_HZ 112e6

/* Messages for panels that exist, but that we cannot drive. */
#define LVDS_NO_30_BITS \
  "30-bit mappings are not supported, only vesa-24, jeida-24 and jeida-18. " \
  "Many 10-bit panels can be strapped for 8 bits."
#define LVDS_NO_MORE_PORTS \
  "Panels with more than 4 ports are not supported, only those with 1, 2 or " \
  "4."

#define LVDS_PANEL_ERROR (lvds_panel_error_quark ())
GQuark lvds_panel_error_quark (void);

typedef enum
{
  LVDS_PANEL_ERROR_NOT_FOUND, /* no such entry, or it cannot be read */
  LVDS_PANEL_ERROR_INVALID, /* the entry has a defect */
  LVDS_PANEL_ERROR_SETTINGS, /* the panel cannot do what was asked */
} LvdsPanelError;

/* Set *error, and give the value to return. code is the end of an
 * LvdsPanelError's name. */
#define LVDS_PANEL_SET_ERROR(error, code, ...) \
  g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_##code, __VA_ARGS__)
#define LVDS_PANEL_FAIL(...) (LVDS_PANEL_SET_ERROR (__VA_ARGS__), FALSE)
#define LVDS_PANEL_FAIL_NULL(...) (LVDS_PANEL_SET_ERROR (__VA_ARGS__), NULL)

typedef enum
{
  LVDS_MAPPING_AUTO,
  LVDS_MAPPING_VESA_24,
  LVDS_MAPPING_JEIDA_24,
  LVDS_MAPPING_JEIDA_18,
} LvdsMapping;

typedef enum
{
  LVDS_SYNC_IGNORED, /* DE only */
  LVDS_SYNC_LOW, /* HS and VS must stay low */
  LVDS_SYNC_REQUIRED, /* the panel uses HS and VS */
} LvdsSync;

typedef enum
{
  LVDS_GAMMA_DEFAULT,
  LVDS_GAMMA_DICOM,
  LVDS_GAMMA_2_2,
} LvdsGamma;

/* The level of a select pin that chooses one alternative. */
typedef enum
{
  LVDS_PIN_NONE, /* no pin chooses it */
  LVDS_PIN_LOW,
  LVDS_PIN_HIGH,
} LvdsPinLevel;

/* NAN stands for a figure that the source does not give. */
typedef struct
{
  gdouble min;
  gdouble typ;
  gdouble max;
} LvdsRange;

/* How the blanking of one direction is divided, in clocks or lines. */
typedef struct
{
  LvdsRange front_porch;
  LvdsRange sync;
  LvdsRange back_porch;
  LvdsPinLevel sync_active; /* LVDS_PIN_NONE when not given */
} LvdsBlanking;

/* Per port. While the port count is unknown, for the whole panel. */
typedef struct
{
  LvdsRange clock_hz;
  LvdsRange h_total; /* clocks */
  LvdsRange v_total; /* lines */
  LvdsRange refresh_hz;
  LvdsBlanking h;
  LvdsBlanking v;
} LvdsTiming;

typedef struct
{
  LvdsRange supply_to_signal_ms;
  LvdsRange signal_to_backlight_ms;
  LvdsRange backlight_to_signal_off_ms;
  LvdsRange signal_to_supply_off_ms;
  LvdsRange off_time_ms;
} LvdsPowerTiming;

typedef struct
{
  gdouble pwm_hz; /* NAN when not given */
  gboolean pwm_active_low;
  gboolean voltage_inverted; /* 0 V on the dimming input is brightest */
  gdouble min_duty; /* the lamp goes out below this; NAN when not given */
  gdouble
      start_ms; /* of full drive, for a lamp to strike; NAN when not given */
  guint i2c_address; /* of a brightness potentiometer; 0 when it has none */
  gchar *description;
} LvdsBacklightInfo;

typedef struct
{
  LvdsRange voltage_v;
  LvdsRange current_ma;
  LvdsRange rise_ms;
  LvdsRange fall_ms;
} LvdsSupply;

/* CIE 1931. */
typedef struct
{
  gdouble x;
  gdouble y;
} LvdsChromaticity;

typedef struct
{
  LvdsRange luminance_cd_m2;
  LvdsRange contrast;
  LvdsRange response_ms;
  LvdsChromaticity red;
  LvdsChromaticity green;
  LvdsChromaticity blue;
  LvdsChromaticity white;
} LvdsOptics;

/* Immutable once loaded, and so safe to share between threads. */
typedef struct
{
  gchar *path; /* NULL for a panel that came from no entry file */
  gchar *vendor;
  gchar *model;
  GStrv aliases; /* other names, such as compatible strings; may be NULL */
  guint width;
  guint height;
  gdouble width_mm; /* NAN when not given */
  gdouble height_mm;
  /* How the panel is mounted, in degrees counter-clockwise, as the device
   * tree's rotation property: 0, 90, 180 or 270. 0 when not given. */
  guint rotation;

  guint ports; /* 0 when the source does not say */
  guint segments;
  gboolean first_pixel_even;
  LvdsMapping mappings[LVDS_N_MAPPINGS];
  guint n_mappings; /* 0 when the source does not say */
  LvdsSync sync;
  gboolean sync_given; /* else sync is the default */
  gboolean data_mirror; /* the panel takes its slots last to first */

  LvdsTiming timing;
  LvdsPowerTiming power;
  LvdsBacklightInfo backlight;
  LvdsPinLevel mapping_pin[LVDS_MAPPING_JEIDA_18 + 1]; /* by LvdsMapping */
  LvdsPinLevel gamma_pin[LVDS_GAMMA_2_2 + 1]; /* by LvdsGamma */
  LvdsSupply supply;
  LvdsOptics optics;

  gchar *source; /* each of these may be NULL */
  gchar *notes;
  GStrv cautions; /* sentences for whoever wires the panel */
  GStrv inferred; /* keys whose values the source does not state outright */
  GStrv warnings; /* about the entry, each a sentence with file and line */
} LvdsPanel;

/* A panel of which nothing is known yet: every figure is absent. */
LvdsPanel *lvds_panel_new (void);
/* A deep copy, which its owner may change until it shares it. */
LvdsPanel *lvds_panel_copy (const LvdsPanel *panel);
LvdsPanel *lvds_panel_ref (LvdsPanel *panel);
void lvds_panel_unref (LvdsPanel *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsPanel, lvds_panel_unref)

/* A pixel's width over its height, by the millimetres; NAN without them. */
gdouble lvds_panel_pixel_aspect (const LvdsPanel *panel);

/* Widescreen panels of 800x480 reach 1.07. Beyond this the millimetres are far
 * more likely to be wrong than the pixels to be so oblong. */
#define LVDS_MAX_PIXEL_SKEW 0.1

/* As users write it: "vesa-24". */
const gchar *lvds_mapping_name (LvdsMapping mapping);
/* Ignores case and punctuation. LVDS_MAPPING_AUTO for an unknown name. */
LvdsMapping lvds_mapping_from_name (const gchar *name);

/* Whether name is that of a mapping with 10 bits a colour. */
gboolean lvds_mapping_name_is_30_bit (const gchar *name);

gboolean lvds_panel_is_inferred (const LvdsPanel *panel, const gchar *key);

/* The typical figure; failing that, the middle of the limits or the only one.
 * NAN when the range has no figure. */
gdouble lvds_range_typical (const LvdsRange *range);

/* Between limits with no typical figure, the typical clock's rate if it fits.
 * NAN if there is no refresh range. */
gdouble lvds_timing_typical_hz (const LvdsTiming *timing);

/* Gives each interval that has no figure a cautious one, leaving out those of
 * the supply unless with_supply. Returns a sentence that lists them, or NULL.
 */
gchar *lvds_power_timing_complete (
    LvdsPowerTiming *timing, gboolean with_supply);

/* Turns whole-panel figures into those of one of so many ports. */
void lvds_timing_divide (LvdsTiming *timing, guint ports);

G_END_DECLS
