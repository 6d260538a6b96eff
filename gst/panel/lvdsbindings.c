/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the properties of a node say about a panel, in each vendor's spelling.
 * Supporting another binding should take only rows in the table. */
#include "gst/panel/lvdsbindings.h"

#include <math.h>

#include "gst/panel/lvdsimport.h"
#include "gst/panel/lvdstext.h"

typedef enum
{
  CLOCK_HZ,
  /* The vertical facts follow in the same order. */
  H_ACTIVE,
  H_FRONT_PORCH,
  H_SYNC,
  H_BACK_PORCH,
  H_SYNC_AND_BACK_PORCH,
  H_TOTAL,
  H_SYNC_LEVEL,
  V_ACTIVE,
  V_FRONT_PORCH,
  V_SYNC,
  V_BACK_PORCH,
  V_SYNC_AND_BACK_PORCH,
  V_TOTAL,
  V_SYNC_LEVEL,
  SYNC_USE,
  TIMING_PORTS, /* the timing counts one of this many ports */

  WIDTH_MM,
  HEIGHT_MM,
  ROTATION,
  SUPPLY_TO_SIGNAL_MS,
  SIGNAL_TO_BACKLIGHT_MS,
  BACKLIGHT_TO_SIGNAL_OFF_MS,
  OFF_TIME_MS,

  ENABLED,
  UNUSED,
  IS_LVDS,
  MAPPING,
  ORDER, /* the mapping, if the depth is 24 bits */
  DEPTH,
  PORTS,
  SWAPS_PORTS,
} Fact;

#define VERTICAL (V_ACTIVE - H_ACTIVE)
#define VESA LVDS_MAPPING_VESA_24
#define JEIDA LVDS_MAPPING_JEIDA_24
#define SIX_BITS LVDS_MAPPING_JEIDA_18
#define TEN_BITS (-1) /* a mapping that we do not support */
#define ANY "*"

/* A row with a value gives its result when the property has that value. The
 * result of a row without one scales the property's figures, and 0 means 1.
 * The first row that applies wins. */
typedef struct
{
  Fact fact;
  const gchar *name;
  const gchar *value;
  gdouble result;
} Spelling;

static const Spelling spellings[] = {
  /* Linux: panel-common, panel-timing and lvds-data-mapping. */
  { ENABLED, "status", "okay", TRUE },
  { ENABLED, "status", "ok", TRUE },
  { ENABLED, "status", ANY, FALSE },
  { CLOCK_HZ, "clock-frequency" },
  { H_ACTIVE, "hactive" },
  { H_FRONT_PORCH, "hfront-porch" },
  { H_SYNC, "hsync-len" },
  { H_BACK_PORCH, "hback-porch" },
  { H_SYNC_LEVEL, "hsync-active", "0", LVDS_PIN_LOW },
  { H_SYNC_LEVEL, "hsync-active", ANY, LVDS_PIN_HIGH },
  { V_ACTIVE, "vactive" },
  { V_FRONT_PORCH, "vfront-porch" },
  { V_SYNC, "vsync-len" },
  { V_BACK_PORCH, "vback-porch" },
  { V_SYNC_LEVEL, "vsync-active", "0", LVDS_PIN_LOW },
  { V_SYNC_LEVEL, "vsync-active", ANY, LVDS_PIN_HIGH },
  { WIDTH_MM, "width-mm" },
  { HEIGHT_MM, "height-mm" },
  { ROTATION, "rotation" },
  { MAPPING, "data-mapping", "vesa-24", VESA },
  { MAPPING, "data-mapping", "jeida-24", JEIDA },
  { MAPPING, "data-mapping", "jeida-18", SIX_BITS },
  { MAPPING, "data-mapping", "vesa-30", TEN_BITS },
  { MAPPING, "data-mapping", "jeida-30", TEN_BITS },
  { IS_LVDS, "data-mapping", "rgb24", FALSE }, /* panel-dpi had these */
  { IS_LVDS, "data-mapping", "rgb565", FALSE },
  { IS_LVDS, "data-mapping", "bgr666", FALSE },

  /* The i.MX LVDS display bridge. NXP's older kernels say split-mode. */
  { ORDER, "fsl,data-mapping", "spwg", VESA },
  { ORDER, "fsl,data-mapping", "jeida", JEIDA },
  { DEPTH, "fsl,data-width" },
  { PORTS, "fsl,dual-channel", ANY, 2 },
  { PORTS, "split-mode", ANY, 2 },

  /* Rockchip's kernels. A source names its bus format, and the header that has
   * the number is seldom at hand. */
  { MAPPING, "bus-format", "0x1010", SIX_BITS },
  { MAPPING, "bus-format", "0x1011", VESA },
  { MAPPING, "bus-format", "0x1012", JEIDA },
  { MAPPING, "bus-format", "0x1026", TEN_BITS },
  { MAPPING, "bus-format", "0x1027", TEN_BITS },
  { MAPPING, "bus-format", "MEDIA_BUS_FMT_RGB666_1X7X3_SPWG", SIX_BITS },
  { MAPPING, "bus-format", "MEDIA_BUS_FMT_RGB666_1X7X3_JEIDA", SIX_BITS },
  { MAPPING, "bus-format", "MEDIA_BUS_FMT_RGB888_1X7X4_SPWG", VESA },
  { MAPPING, "bus-format", "MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA", JEIDA },
  { MAPPING, "bus-format", "MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG", TEN_BITS },
  { MAPPING, "bus-format", "MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA", TEN_BITS },
  { MAPPING, "bus-format", ANY, NAN },
  { ORDER, "rockchip,data-mapping", "vesa", VESA },
  { ORDER, "rockchip,data-mapping", "jeida", JEIDA },
  { ORDER, "rockchip,data-mapping", "vesa-24", VESA },
  { ORDER, "rockchip,data-mapping", "jeida-24", JEIDA },
  { ORDER, "rockchip,data-mapping", "jeida-18", SIX_BITS },
  { DEPTH, "rockchip,data-width" },
  { IS_LVDS, "rockchip,output", "rgb", FALSE },
  { IS_LVDS, "rockchip,output", ANY, TRUE },
  { PORTS, "dual-channel", ANY, 2 },
  { SWAPS_PORTS, "rockchip,data-swap", ANY, TRUE },
  { PORTS, "rockchip,output", "lvds", 1 },
  { PORTS, "rockchip,output", "duallvds", 2 },
  { SUPPLY_TO_SIGNAL_MS, "prepare-delay-ms" },
  { SIGNAL_TO_BACKLIGHT_MS, "enable-delay-ms" },
  { BACKLIGHT_TO_SIGNAL_OFF_MS, "disable-delay-ms" },
  { OFF_TIME_MS, "unprepare-delay-ms" },

  /* Rockchip's frame-buffer kernels, in the timing's node. The third 8-bit
   * format grounds the fourth lane. */
  { IS_LVDS, "screen-type", "2", TRUE },
  { IS_LVDS, "screen-type", "3", TRUE },
  { IS_LVDS, "screen-type", "11", TRUE },
  { IS_LVDS, "screen-type", "12", TRUE },
  { IS_LVDS, "screen-type", "SCREEN_LVDS", TRUE },
  { IS_LVDS, "screen-type", "SCREEN_DUAL_LVDS", TRUE },
  { IS_LVDS, "screen-type", "SCREEN_LVDS_10BIT", TRUE },
  { IS_LVDS, "screen-type", "SCREEN_DUAL_LVDS_10BIT", TRUE },
  { IS_LVDS, "screen-type", ANY, FALSE },
  { PORTS, "screen-type", "3", 2 },
  { PORTS, "screen-type", "SCREEN_DUAL_LVDS", 2 },
  { PORTS, "screen-type", ANY, 1 },
  { MAPPING, "lvds-format", "0", VESA },
  { MAPPING, "lvds-format", "1", JEIDA },
  { MAPPING, "lvds-format", "2", SIX_BITS },
  { MAPPING, "lvds-format", "3", SIX_BITS },
  { MAPPING, "lvds-format", "4", TEN_BITS },
  { MAPPING, "lvds-format", "5", TEN_BITS },
  { MAPPING, "lvds-format", "LVDS_8BIT_1", VESA },
  { MAPPING, "lvds-format", "LVDS_8BIT_2", JEIDA },
  { MAPPING, "lvds-format", "LVDS_8BIT_3", SIX_BITS },
  { MAPPING, "lvds-format", "LVDS_6BIT", SIX_BITS },
  { MAPPING, "lvds-format", "LVDS_10BIT_1", TEN_BITS },
  { MAPPING, "lvds-format", "LVDS_10BIT_2", TEN_BITS },

  /* Vendors' drivers for the SN65DSI83, 84 and 85. The formats are those of
   * the datasheet. */
  { ORDER, "ti,lvds-format", "1", JEIDA },
  { ORDER, "ti,lvds-format", "2", VESA },
  { ORDER, "ti,lvds-format", ANY, NAN },
  { DEPTH, "ti,lvds-bpp" },
  { PORTS, "ti,lvds-channels" },
  { WIDTH_MM, "ti,width-mm" },
  { HEIGHT_MM, "ti,height-mm" },

  /* Allwinner's lcd0 node and sys_config.fex. Where there are two names, the
   * second is that of the A10 and A20. */
  { UNUSED, "lcd_used", "0", TRUE },
  { IS_LVDS, "lcd_if", "3", TRUE },
  { IS_LVDS, "lcd_if", ANY, FALSE },
  { CLOCK_HZ, "lcd_dclk_freq", NULL, 1e6 },
  { H_ACTIVE, "lcd_x" },
  { H_SYNC, "lcd_hspw" },
  { H_SYNC, "lcd_hv_hspw" },
  { H_SYNC_AND_BACK_PORCH, "lcd_hbp" },
  { H_TOTAL, "lcd_ht" },
  { V_ACTIVE, "lcd_y" },
  { V_SYNC, "lcd_vspw" },
  { V_SYNC, "lcd_hv_vspw" },
  { V_SYNC_AND_BACK_PORCH, "lcd_vbp" },
  { V_TOTAL, "lcd_vt" },
  { WIDTH_MM, "lcd_width" },
  { HEIGHT_MM, "lcd_height" },
  { ORDER, "lcd_lvds_mode", "0", VESA },
  { ORDER, "lcd_lvds_mode", "1", JEIDA },
  { DEPTH, "lcd_lvds_colordepth", "0", 24 },
  { DEPTH, "lcd_lvds_colordepth", "1", 18 },
  { DEPTH, "lcd_lvds_bitwidth", "0", 24 },
  { DEPTH, "lcd_lvds_bitwidth", "1", 18 },
  { PORTS, "lcd_lvds_if", "0", 1 },
  { PORTS, "lcd_lvds_if", "1", 2 },
  { PORTS, "lcd_lvds_if", "2", 1 }, /* two panels with the same picture */
  { PORTS, "lcd_lvds_ch", "0", 1 },
  { PORTS, "lcd_lvds_ch", "1", 2 },

  /* Our own Verilog parameters. */
  { PORTS, "LVDS_PORTS" },
  { TIMING_PORTS, "LVDS_PORTS" },
  { CLOCK_HZ, "LVDS_CLOCK_HZ" },
  { H_ACTIVE, "LVDS_H_ACTIVE" },
  { H_FRONT_PORCH, "LVDS_H_FRONT_PORCH" },
  { H_SYNC, "LVDS_H_SYNC" },
  { H_TOTAL, "LVDS_H_TOTAL" },
  { H_SYNC_LEVEL, "LVDS_HSYNC_ACTIVE_LOW", "0", LVDS_PIN_HIGH },
  { H_SYNC_LEVEL, "LVDS_HSYNC_ACTIVE_LOW", "1", LVDS_PIN_LOW },
  { V_ACTIVE, "LVDS_V_ACTIVE" },
  { V_FRONT_PORCH, "LVDS_V_FRONT_PORCH" },
  { V_SYNC, "LVDS_V_SYNC" },
  { V_TOTAL, "LVDS_V_TOTAL" },
  { V_SYNC_LEVEL, "LVDS_VSYNC_ACTIVE_LOW", "0", LVDS_PIN_HIGH },
  { V_SYNC_LEVEL, "LVDS_VSYNC_ACTIVE_LOW", "1", LVDS_PIN_LOW },
  { SYNC_USE, "LVDS_SYNC_ENABLE", "0", NAN },
  { SYNC_USE, "LVDS_SYNC_ENABLE", "1", LVDS_SYNC_REQUIRED },
};

/* Reads the facts of one node, and keeps the first error. */
typedef struct
{
  const LvdsNode *node;
  GError *error;
} Reader;

#define FAIL(reader, ...) \
  LVDS_PANEL_SET_ERROR ( \
      (reader)->error ? NULL : &(reader)->error, INVALID, __VA_ARGS__)

static gboolean
finish (Reader *reader, GError **error)
{
  if (!reader->error)
    return TRUE;
  g_propagate_error (error, reader->error);
  return FALSE;
}

static gboolean
applies (const Spelling *row, const LvdsNode *node)
{
  const gchar *text = lvds_node_next_string (node, row->name, NULL);

  if (!row->value || g_str_equal (row->value, ANY))
    return TRUE;
  if (g_ascii_isdigit (row->value[0]))
    return lvds_node_get_cell (node, row->name) ==
        (gdouble) g_ascii_strtoull (row->value, NULL, 0);
  return text && g_ascii_strcasecmp (text, row->value) == 0;
}

/* Returns the row that applies. If there is none, *named is a row whose
 * property the node has with another value, or NULL. */
static const Spelling *
find_spelling (const LvdsNode *node, Fact fact, const Spelling **named)
{
  *named = NULL;
  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++) {
    const Spelling *row = &spellings[i];

    if (row->fact != fact || !lvds_node_get (node, row->name))
      continue;
    /* Another property must not make up for a value that we cannot read. */
    if (*named && !g_str_equal ((*named)->name, row->name))
      break;
    if (applies (row, node))
      return row;
    *named = row;
  }
  return NULL;
}

static void
refuse_value (Reader *reader, const Spelling *named)
{
  g_autoptr (GString) known = g_string_new (NULL);
  const gchar *text = lvds_node_next_string (reader->node, named->name, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++) {
    const Spelling *row = &spellings[i];

    if (row->fact == named->fact && g_str_equal (row->name, named->name) &&
        row->result != TEN_BITS)
      g_string_append_printf (
          known, "%s%s", known->len ? ", " : "", row->value);
  }
  FAIL (reader, "The %s \"%s\" is not one of %s.", named->name,
      text ? LVDS_EXCERPT (text)
           : LVDS_FIGURE (lvds_node_get_cell (reader->node, named->name)),
      known->str);
}

/* All NAN if the node does not give the fact, or after an error. */
static LvdsRange
get_range (Reader *reader, Fact fact)
{
  const Spelling *named, *row = find_spelling (reader->node, fact, &named);
  const LvdsProperty *cells;
  gdouble scale;

  if (!row && named)
    refuse_value (reader, named);
  if (!row || row->value)
    return lvds_import_typical (row ? row->result : NAN);

  cells = lvds_node_get (reader->node, row->name);
  scale = row->result > 0 ? row->result : 1;
  if (cells->is_text) {
    FAIL (reader,
        "%s is \"%s\", which is not a whole number. Write the number, or "
        "define the macro.",
        row->name, LVDS_EXCERPT ((const gchar *) cells->data));
  } else if (cells->size == 4) {
    return lvds_import_typical (lvds_property_cell (cells, 0) * scale);
  } else if (cells->size != 12) {
    FAIL (reader, "%s must be one cell, or three for min, typ and max.",
        row->name);
  } else {
    LvdsRange range = { lvds_property_cell (cells, 0) * scale,
      lvds_property_cell (cells, 1) * scale,
      lvds_property_cell (cells, 2) * scale };

    if (range.min <= range.typ && range.typ <= range.max)
      return range;
    FAIL (reader, "The cells of %s are not in the order min, typ, max.",
        row->name);
  }
  return lvds_import_typical (NAN);
}

static gdouble
get (Reader *reader, Fact fact)
{
  return get_range (reader, fact).typ;
}

/* The row for a fact, if the node gives it with a value that we know. */
static const Spelling *
given (const LvdsNode *node, Fact fact)
{
  const Spelling *named;

  return find_spelling (node, fact, &named);
}

gboolean
lvds_bindings_is_enabled (const LvdsNode *node)
{
  const Spelling *status = given (node, ENABLED);

  return !given (node, UNUSED) && (!status || status->result == TRUE);
}

gboolean
lvds_bindings_has_timing (const LvdsNode *node)
{
  return given (node, H_ACTIVE) != NULL;
}

gboolean
lvds_bindings_names_link (const LvdsNode *node)
{
  return given (node, IS_LVDS) != NULL;
}

static void
read_mapping (Reader *reader, LvdsNodeLink *link)
{
  gdouble mapping = get (reader, MAPPING);
  gdouble order = get (reader, ORDER), depth = get (reader, DEPTH);
  /* With 18 bits, VESA and JEIDA are the same. */
  gdouble combined = depth == 18 ? SIX_BITS : depth == 30 ? TEN_BITS : order;

  link->is_lvds |= !isnan (mapping) || !isnan (order) || reader->error;
  if (!isnan (depth) && depth != 18 && depth != 24 && depth != 30)
    FAIL (reader, "%s is %s, but LVDS carries 18 or 24 bits.",
        given (reader->node, DEPTH)->name, LVDS_FIGURE (depth));
  if (isnan (mapping)) {
    mapping = combined;
    link->depth_only = isnan (order);
    link->mapping_inferred = isnan (order) || isnan (depth);
  } else if (!isnan (order) && mapping != combined) {
    link->disputed_by = given (reader->node, ORDER)->name;
  }
  if (mapping == TEN_BITS)
    FAIL (reader, LVDS_NO_30_BITS);
  else if (!isnan (mapping))
    link->mapping = (LvdsMapping) mapping;
}

gboolean
lvds_bindings_read_link (
    const LvdsNode *node, LvdsNodeLink *link, GError **error)
{
  const Spelling *kind = given (node, IS_LVDS);
  Reader reader = { node };

  *link = (LvdsNodeLink){ .is_lvds = kind && kind->result == TRUE };
  if (kind && !link->is_lvds) {
    link->denied_by = kind->name;
    return TRUE;
  }
  read_mapping (&reader, link);
  link->is_lvds |= given (node, TIMING_PORTS) != NULL;
  link->ports = (guint) fmax (get (&reader, PORTS), 0);
  link->swaps_ports = given (node, SWAPS_PORTS) != NULL;
  if (link->ports > LVDS_MAX_PORTS)
    FAIL (&reader, LVDS_NO_MORE_PORTS);
  return finish (&reader, error);
}

/* Names the missing fact as the binding of the node's width spells it. */
static LvdsRange
require (Reader *reader, Fact fact)
{
  const Spelling *width = given (reader->node, H_ACTIVE), *row = NULL;
  LvdsRange range = get_range (reader, fact);

  for (guint i = 0; i < G_N_ELEMENTS (spellings); i++) {
    if (spellings[i].fact == fact &&
        (!row || (width && ABS (&spellings[i] - width) < ABS (row - width))))
      row = &spellings[i];
  }
  if (isnan (range.typ) && row)
    FAIL (reader, "The timing lacks %s.", row->name);
  return range;
}

/* For bindings that give the total, where the porches are what remains. */
static void
derive_porches (Reader *reader, Fact axis, gdouble blanking, gdouble factor,
    LvdsBlanking *parts, LvdsPanel *panel)
{
  gdouble sync = get (reader, H_SYNC + axis) * factor;
  gdouble front = get (reader, H_FRONT_PORCH + axis) * factor;
  gdouble back;

  if (isnan (front))
    front = blanking - get (reader, H_SYNC_AND_BACK_PORCH + axis) * factor;
  /* Allwinner's files leave the sync at 0 for panels that ignore it. */
  if (sync == 0)
    sync = NAN;
  back = blanking - front - sync;
  if (front < 0 || back < 0) {
    lvds_import_warn (panel,
        "The %s porches and sync do not fit the total, and are left out.",
        axis ? "vertical" : "horizontal");
    front = sync = back = NAN;
  }
  parts->front_porch = lvds_import_typical (front);
  parts->sync = lvds_import_typical (sync);
  parts->back_porch = lvds_import_typical (back);
}

static void
read_totals (Reader *reader, LvdsPanel *panel, gdouble factor)
{
  LvdsTiming *timing = &panel->timing;
  gdouble h_total = require (reader, H_TOTAL).typ * factor;
  gdouble v_total = require (reader, V_TOTAL).typ;

  /* The A10 and A20 count half lines. Their files have no mark of their own,
   * but lack the keys of later chips, and no panel blanks half of its frame. */
  if (lvds_node_get (reader->node, "lcd_vt") && v_total > 2.0 * panel->height &&
      (lvds_node_get (reader->node, "lcd_lvds_bitwidth") ||
          !lvds_node_get (reader->node, "lcd_lvds_colordepth"))) {
    v_total = floor (v_total / 2);
    lvds_import_set_inferred (panel, "v-total", TRUE);
  }
  timing->h_total = lvds_import_typical (h_total);
  timing->v_total = lvds_import_typical (v_total);
  derive_porches (reader, 0, h_total - panel->width, factor, &timing->h, panel);
  derive_porches (
      reader, VERTICAL, v_total - panel->height, 1, &timing->v, panel);
}

static void
read_porches (Reader *reader, Fact axis, LvdsBlanking *parts)
{
  parts->front_porch = require (reader, H_FRONT_PORCH + axis);
  parts->sync = require (reader, H_SYNC + axis);
  parts->back_porch = require (reader, H_BACK_PORCH + axis);
}

gboolean
lvds_bindings_read_timing (
    const LvdsNode *node, LvdsPanel *panel, GError **error)
{
  LvdsTiming *timing = &panel->timing;
  Reader reader = { node };
  gdouble factor = fmax (get (&reader, TIMING_PORTS), 1);

  timing->clock_hz = require (&reader, CLOCK_HZ);
  timing->clock_hz.typ *= factor;
  timing->refresh_hz = lvds_import_typical (NAN);
  panel->width =
      (guint) fmin (require (&reader, H_ACTIVE).typ * factor, G_MAXUINT);
  panel->height = (guint) fmin (require (&reader, V_ACTIVE).typ, G_MAXUINT);
  if (given (node, H_TOTAL) || given (node, H_SYNC_AND_BACK_PORCH)) {
    read_totals (&reader, panel, factor);
  } else {
    read_porches (&reader, 0, &timing->h);
    read_porches (&reader, VERTICAL, &timing->v);
    lvds_import_sum_totals (panel);
  }
  timing->h.sync_active = (LvdsPinLevel) fmax (get (&reader, H_SYNC_LEVEL), 0);
  timing->v.sync_active = (LvdsPinLevel) fmax (get (&reader, V_SYNC_LEVEL), 0);
  if (get (&reader, SYNC_USE) == LVDS_SYNC_REQUIRED)
    panel->sync = LVDS_SYNC_REQUIRED;
  /* Per-port figures do not say which pixels each port carries. */
  if (factor > 1) {
    lvds_import_set_inferred (panel, "segments", TRUE);
    lvds_import_set_inferred (panel, "first-pixel", TRUE);
  }
  if (lvds_node_get (node, "interlaced"))
    FAIL (&reader, "An entry cannot describe interlaced timing.");
  return finish (&reader, error);
}

/* A driver's delay is the least time that the panel gets. */
static void
read_delay (Reader *reader, Fact fact, LvdsRange *interval)
{
  gdouble ms = get (reader, fact);

  if (!isnan (ms))
    *interval =
        (LvdsRange){ ms, NAN, interval->max >= ms ? interval->max : NAN };
}

gboolean
lvds_bindings_read_extras (
    const LvdsNode *node, LvdsPanel *panel, GError **error)
{
  LvdsPowerTiming *power = &panel->power;
  /* A size that cannot be read is no reason to refuse the panel. */
  Reader reader = { node }, lenient = { node };

  if (get (&lenient, WIDTH_MM) > 0 && get (&lenient, HEIGHT_MM) > 0) {
    panel->width_mm = get (&lenient, WIDTH_MM);
    panel->height_mm = get (&lenient, HEIGHT_MM);
  }
  g_clear_error (&lenient.error);
  if (get (&reader, ROTATION) >= 0)
    panel->rotation = (guint) get (&reader, ROTATION);
  panel->data_mirror |= lvds_node_get (node, "data-mirror") != NULL;
  read_delay (&reader, SUPPLY_TO_SIGNAL_MS, &power->supply_to_signal_ms);
  read_delay (&reader, SIGNAL_TO_BACKLIGHT_MS, &power->signal_to_backlight_ms);
  read_delay (
      &reader, BACKLIGHT_TO_SIGNAL_OFF_MS, &power->backlight_to_signal_off_ms);
  read_delay (&reader, OFF_TIME_MS, &power->off_time_ms);
  return finish (&reader, error);
}
