/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the commands print with --json. What is not known is null. */
#include <json-glib/json-glib.h>
#include <math.h>

#include "gst/panel/lvdskeys.h"
#include "tools/lvds-panel/lvdsdescribe.h"

static JsonNode *
new_number (gdouble value)
{
  JsonNode *node = json_node_alloc ();

  if (isnan (value))
    return json_node_init_null (node);
  if (value == floor (value))
    return json_node_init_int (node, (gint64) value);
  return json_node_init_double (node, value);
}

static void
set_number (JsonObject *object, const gchar *name, gdouble value)
{
  json_object_set_member (object, name, new_number (value));
}

static void
set_count (JsonObject *object, const gchar *name, guint count)
{
  set_number (object, name, count ? (gdouble) count : NAN);
}

/* json-glib 1.6 writes the control character 0x1f without escaping it. */
static JsonNode *
new_text (const gchar *text)
{
  g_autofree gchar *valid = text ? g_utf8_make_valid (text, -1) : NULL;

  if (!valid)
    return json_node_new (JSON_NODE_NULL);
  return json_node_init_string (
      json_node_alloc (), g_strdelimit (valid, "\x1f", ' '));
}

static void
set_text (JsonObject *object, const gchar *name, const gchar *text)
{
  json_object_set_member (object, name, new_text (text));
}

static void
set_texts (JsonObject *object, const gchar *name, GStrv texts)
{
  JsonArray *array = json_array_new ();

  for (; texts && *texts; texts++)
    json_array_add_element (array, new_text (*texts));
  json_object_set_array_member (object, name, array);
}

/* Returns a new member of parent, which owns it. */
static JsonObject *
add_object (JsonObject *parent, const gchar *name)
{
  JsonObject *object = json_object_new ();

  json_object_set_object_member (parent, name, object);
  return object;
}

static void
set_mappings (JsonObject *object, const LvdsPanel *panel)
{
  JsonArray *array = json_array_new ();

  for (guint i = 0; i < panel->n_mappings; i++)
    json_array_add_string_element (
        array, lvds_mapping_name (panel->mappings[i]));
  json_object_set_array_member (object, "mappings", array);
}

static void
set_key (JsonObject *object, const LvdsKey *key, const LvdsPanel *panel)
{
  gconstpointer field = lvds_key_field (key, panel);
  const LvdsRange *range = field;
  const LvdsChromaticity *xy = field;
  gdouble scale = key->flags & LVDS_KEY_MEGA ? 1e6 : 1;
  const gchar *choice;

  switch (key->kind) {
    case LVDS_KEY_TEXT:
      set_text (object, key->name, *(gchar *const *) field);
      break;
    case LVDS_KEY_LIST:
      set_texts (object, key->name, *(const GStrv *) field);
      break;
    case LVDS_KEY_COUNT:
    case LVDS_KEY_ADDRESS:
      set_count (object, key->name, *(const guint *) field);
      break;
    case LVDS_KEY_NUMBER:
      set_number (object, key->name, *(const gdouble *) field);
      break;
    case LVDS_KEY_RANGE:
      object = add_object (object, key->name);
      set_number (object, "min", range->min / scale);
      set_number (object, "typ", range->typ / scale);
      set_number (object, "max", range->max / scale);
      break;
    case LVDS_KEY_XY:
      object = add_object (object, key->name);
      set_number (object, "x", xy->x);
      set_number (object, "y", xy->y);
      break;
    case LVDS_KEY_CHOICE:
      choice = key->choices[*(const guint *) field];
      set_text (object, key->name, *choice == '-' ? NULL : choice);
      break;
    case LVDS_KEY_BOOLEAN:
      json_object_set_boolean_member (
          object, key->name, *(const gboolean *) field);
      break;
    case LVDS_KEY_MAPPINGS:
      set_mappings (object, panel);
      break;
  }
}

static void
set_summary (JsonObject *object, const LvdsPanel *panel)
{
  set_text (object, "model", panel->model);
  set_text (object, "vendor", panel->vendor);
  set_count (object, "width", panel->width);
  set_count (object, "height", panel->height);
  set_count (object, "ports", panel->ports);
}

static void
set_origin (JsonObject *object, const LvdsPanel *panel)
{
  set_mappings (object, panel);
  set_texts (object, "aliases", panel->aliases);
  set_text (object, "path", panel->path);
}

/* For one port, or with ports as the factor for the whole panel. */
static void
set_line (JsonObject *object, const LvdsMode *mode, gdouble factor)
{
  guint active = mode->width / mode->ports;

  set_number (object, "clock-hz", mode->clock_hz * factor);
  set_number (object, "h-active", active * factor);
  set_number (object, "h-front-porch", mode->h_front_porch * factor);
  set_number (object, "h-sync", mode->h_sync * factor);
  set_number (object, "h-back-porch", lvds_mode_h_back_porch (mode) * factor);
  set_number (object, "h-total", mode->h_total * factor);
}

static void
set_mode (JsonObject *object, const LvdsPanel *panel, const LvdsLink *link)
{
  const LvdsMode *mode = &link->mode;

  set_summary (object, panel);
  set_text (object, "mapping",
      link->mapping == LVDS_MAPPING_AUTO ? NULL
                                         : lvds_mapping_name (link->mapping));
  set_number (object, "refresh-hz", lvds_mode_refresh_hz (mode));
  set_line (object, mode, 1);
  set_number (object, "v-front-porch", mode->v_front_porch);
  set_number (object, "v-sync", mode->v_sync);
  set_number (object, "v-back-porch", lvds_mode_v_back_porch (mode));
  set_number (object, "v-total", mode->v_total);
  set_text (object, "hsync-active", mode->hsync_active_low ? "low" : "high");
  set_text (object, "vsync-active", mode->vsync_active_low ? "low" : "high");
  set_number (object, "lane-bits-per-second",
      panel->ports ? (gdouble) mode->clock_hz * LVDS_SLOTS : NAN);
  set_line (add_object (object, "whole-panel"), mode, mode->ports);
}

static void
set_slots (JsonObject *object, LvdsMapping mapping, gboolean mirrored)
{
  JsonArray *lanes = json_array_new ();

  for (guint lane = 0; lane < lvds_describe_lanes (mapping); lane++) {
    JsonArray *slots = json_array_new ();

    for (guint slot = 0; slot < LVDS_SLOTS; slot++)
      json_array_add_string_element (slots,
          lvds_describe_slot (
              mapping, lane, mirrored ? LVDS_SLOTS - 1 - slot : slot));
    json_array_add_array_element (lanes, slots);
  }
  json_object_set_array_member (object, lvds_mapping_name (mapping), lanes);
}

/* Frees root. */
static gchar *
finish (JsonNode *root)
{
  g_autofree gchar *text = json_to_string (root, TRUE);

  json_node_unref (root);
  return g_strconcat (text, "\n", NULL);
}

gchar *
lvds_describe_checks_json (const LvdsCheckResult *results, guint n)
{
  g_autoptr (JsonArray) array = json_array_new ();

  for (guint i = 0; i < n; i++) {
    JsonObject *object = json_object_new ();

    set_text (object, "path", results[i].path);
    json_object_set_boolean_member (object, "passed", results[i].passed);
    set_texts (object, "findings", results[i].findings);
    set_text (object, "note", results[i].note);
    json_array_add_object_element (array, object);
  }
  return finish (json_node_init_array (json_node_alloc (), array));
}

gchar *
lvds_describe_list_json (const GPtrArray *panels)
{
  g_autoptr (JsonArray) array = json_array_new ();

  for (guint i = 0; i < panels->len; i++) {
    JsonObject *object = json_object_new ();

    set_summary (object, panels->pdata[i]);
    set_origin (object, panels->pdata[i]);
    json_array_add_object_element (array, object);
  }
  return finish (json_node_init_array (json_node_alloc (), array));
}

gchar *
lvds_describe_mode_json (const LvdsPanel *panel, const LvdsLink *link)
{
  g_autoptr (JsonObject) object = json_object_new ();

  set_mode (object, panel, link);
  return finish (json_node_init_object (json_node_alloc (), object));
}

gchar *
lvds_describe_panel_json (const LvdsPanel *panel, const LvdsLink *link)
{
  g_autoptr (JsonObject) object = json_object_new ();
  JsonObject *slots, *entry;

  set_summary (object, panel);
  set_origin (object, panel);
  set_mode (add_object (object, "mode"), panel, link);

  slots = add_object (object, "slots");
  for (guint i = 0; i < panel->n_mappings; i++)
    set_slots (slots, panel->mappings[i], link->data_mirror);
  if (panel->n_mappings == 0 && link->mapping != LVDS_MAPPING_AUTO)
    set_slots (slots, link->mapping, link->data_mirror);

  entry = add_object (object, "entry");
  for (const LvdsKey *key = lvds_keys; key->name; key++) {
    if (!json_object_has_member (entry, key->section))
      add_object (entry, key->section);
    set_key (json_object_get_object_member (entry, key->section), key, panel);
  }
  return finish (json_node_init_object (json_node_alloc (), object));
}
