/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes one panel from its node, its encoder's node and a known entry. */
#include "gst/panel/lvdstreepanel.h"

#include <string.h>

#include "gst/panel/lvdsbindings.h"
#include "gst/panel/lvdsimport.h"
#include "gst/panel/lvdstext.h"

/* The first compatible string that has a vendor and a model. */
static const gchar *
find_model_name (const LvdsNode *node)
{
  const gchar *name = NULL;

  while ((name = lvds_node_next_string (node, "compatible", name))) {
    const gchar *comma = strchr (name, ',');

    if (comma && comma > name && comma[1])
      break;
  }
  return name;
}

static void
read_names (const LvdsTreePanel *where, LvdsPanel *panel)
{
  const LvdsNode *node = where->node;
  /* An encoder's or a controller's compatible does not name the panel. */
  gboolean is_panel =
      where->route.encoder != node && !lvds_node_get (node, "lcd_x");
  const gchar *name = is_panel ? find_model_name (node) : NULL;
  const gchar *label = lvds_node_next_string (node, "label", NULL);

  if (name) {
    g_autofree gchar *vendor = g_strndup (name, strcspn (name, ","));

    panel->vendor = g_strdup (LVDS_EXCERPT (vendor));
    panel->model = g_strdup (LVDS_EXCERPT (name + strlen (vendor) + 1));
    panel->aliases = g_new0 (gchar *, 2);
    panel->aliases[0] = g_strdup (LVDS_EXCERPT (name));
  } else {
    name = label ?: node->name + (node->name[0] == '&');
    panel->vendor = g_strdup ("unknown");
    panel->model = g_strdup (*name ? LVDS_EXCERPT (name) : "panel");
  }
}

static gboolean
takes_mapping (const LvdsPanel *panel, LvdsMapping mapping)
{
  for (guint i = 0; i < panel->n_mappings; i++) {
    if (panel->mappings[i] == mapping)
      return TRUE;
  }
  return FALSE;
}

/* The encoder's mapping is what goes on the wire, so it overrides the panel's,
 * as in Linux's imx-ldb.c. That driver ignores a depth without an order. */
static void
choose_mapping (
    LvdsPanel *panel, const LvdsNodeLink *own, const LvdsNodeLink *encoder)
{
  if (own->mapping)
    lvds_import_set_mapping (panel, own->mapping, own->mapping_inferred);
  if (own->disputed_by)
    lvds_import_warn (panel,
        "%s disagrees with the node's other mapping, %s, which is taken. Check "
        "the datasheet.",
        own->disputed_by, lvds_mapping_name (own->mapping));
  if (!encoder->mapping || (encoder->depth_only && panel->n_mappings > 0))
    return;
  if (panel->n_mappings > 0 && !takes_mapping (panel, encoder->mapping))
    lvds_import_warn (panel,
        "The encoder is set to %s, which overrides the panel's own mapping, "
        "%s. If the colours are wrong, correct the encoder's node.",
        lvds_mapping_name (encoder->mapping),
        lvds_mapping_name (panel->mappings[0]));
  lvds_import_set_mapping (panel, encoder->mapping, encoder->mapping_inferred);
}

/* 1 if the port is marked as carrying the leftmost pixel, 2 if as the other of
 * a pair, and 3 for both marks. */
static guint
get_marks (const LvdsNode *port, gboolean *halves)
{
  gboolean left = lvds_node_get (port, "dual-lvds-left-pixels") != NULL;
  gboolean right = lvds_node_get (port, "dual-lvds-right-pixels") != NULL;

  *halves |= left || right;
  return (left || lvds_node_get (port, "dual-lvds-odd-pixels")) +
      2 * (right || lvds_node_get (port, "dual-lvds-even-pixels"));
}

/* Sets *ports to 2 for a pair of marked ports, and to 1 for a lone mark, which
 * Rockchip's trees keep on single links. */
static gboolean
read_marks (
    const LvdsNode *node, LvdsPanel *panel, guint *ports, GError **error)
{
  const LvdsNode *list = lvds_node_ports (node);
  const LvdsNode *first_port = lvds_node_child (list, "port@0");
  const LvdsNode *second_port = lvds_node_child (list, "port@1");
  gboolean halves = FALSE;
  guint first = get_marks (first_port, &halves);
  guint second = get_marks (second_port, &halves);

  if (first == 3 || second == 3 || (first && first == second))
    return LVDS_PANEL_FAIL (error, INVALID,
        "A dual link needs dual-lvds-odd-pixels on one of port@0 and port@1, "
        "and dual-lvds-even-pixels on the other.");
  *ports = (first != 0) + (second != 0);
  if (*ports == 1 && first_port && second_port)
    lvds_import_warn (panel,
        "Only one of the two ports has a dual-lvds mark, so Linux drives a "
        "single link. Mark both for a dual link.");
  if (*ports == 2) {
    panel->segments = halves ? 2 : panel->segments;
    panel->first_pixel_even = !halves && first == 2;
    if (halves && first == 2)
      lvds_import_warn (panel,
          "port@0 carries the right half. For lane words, set port-order to "
          "1,0.");
  }
  return TRUE;
}

static gboolean
seems_single_link (const LvdsTreePanel *where, const LvdsPanel *panel)
{
  const LvdsNode *list = lvds_node_ports (where->node);
  gboolean one_port =
      lvds_node_child (list, "port") && !lvds_node_child (list, "port@1");

  /* A faster tree more likely hides a second link in its encoder. */
  return panel->timing.clock_hz.typ <= LVDS_USUAL_MAX_CLOCK_HZ &&
      (one_port || where->route.encoder == where->node ||
          (where->route.encoder && !lvds_node_child (list, "port")));
}

/* stated is the count in the properties of the panel and its encoder, or 0. */
static gboolean
choose_ports (
    const LvdsTreePanel *where, LvdsPanel *panel, guint stated, GError **error)
{
  gboolean is_whole = where->timing || panel->ports <= 1;
  guint marked = 0, ports = panel->ports;

  if (!read_marks (where->node, panel, &marked, error))
    return FALSE;
  if (marked == 2)
    stated = 2;

  if (stated && ports > 1 && stated != ports) {
    lvds_import_warn (panel,
        "The tree has %u port%s, but the entry for this panel has %u, which is "
        "taken. Check the datasheet.",
        stated, stated > 1 ? "s" : "", ports);
  } else if (stated) {
    ports = stated;
    lvds_import_set_inferred (panel, "ports", FALSE);
  } else if (!ports && (marked || seems_single_link (where, panel))) {
    ports = 1;
    lvds_import_set_inferred (panel, "ports", TRUE);
  }
  if (ports && is_whole)
    lvds_import_set_ports (panel, ports);
  return TRUE;
}

const LvdsNode *
lvds_tree_panel_get_link_node (const LvdsTreePanel *where)
{
  return lvds_bindings_names_link (where->timing) ? where->timing : where->node;
}

static gboolean
read_link (const LvdsTreePanel *where, LvdsPanel *panel, GError **error)
{
  const LvdsNode *encoder = where->route.encoder;
  const LvdsNode *receiver = lvds_tree_panel_get_link_node (where);
  LvdsNodeLink own, sent, shared;

  g_assert (where->node);
  /* A decoder's mapping is on the endpoint of its input. */
  if (where->route.decoder)
    receiver = lvds_node_child (
        lvds_node_child (lvds_node_ports (where->route.decoder), "port@0"),
        "endpoint");
  /* The channels of an i.MX encoder share their parent's fsl,dual-channel. */
  if (!lvds_bindings_read_link (receiver, &own, error) ||
      !lvds_bindings_read_link (encoder, &sent, error) ||
      !lvds_bindings_read_link (
          (encoder ?: where->node)->parent, &shared, error))
    return FALSE;
  choose_mapping (panel, &own, &sent);
  if (sent.swaps_ports && sent.ports == 2)
    lvds_import_warn (panel,
        "The encoder swaps odd and even pixels. For lane words on the same "
        "cable, set port-order to 1,0.");
  return choose_ports (
      where, panel, MAX (own.ports, MAX (sent.ports, shared.ports)), error);
}

static gboolean
refuse_without_timing (const LvdsNode *node, GError **error)
{
  const gchar *name = find_model_name (node);

  if (lvds_node_get (node, "sn65dsi84,values"))
    return LVDS_PANEL_FAIL (error, INVALID,
        "The node has register values for the bridge, which do not give the "
        "panel's clock. Write the entry from the datasheet.");
  if (!lvds_node_get (node, "compatible"))
    return LVDS_PANEL_FAIL (error, NOT_FOUND,
        "The panel has no panel-timing and no compatible string. If an overlay "
        "adds them, apply it with fdtoverlay first.");
  if (!name || lvds_node_compatible_has (node, "panel-lvds"))
    return LVDS_PANEL_FAIL (error, INVALID,
        "The panel has no panel-timing, and no entry has its compatible "
        "string. If an overlay adds the timing, apply it with fdtoverlay "
        "first.");
  return LVDS_PANEL_FAIL (error, NOT_FOUND,
      "The panel \"%s\" is unknown, and its node has no timing. Write an entry "
      "from its datasheet, with this name in aliases.",
      LVDS_EXCERPT (name));
}

static gboolean
fill_draft (const LvdsTreePanel *where, LvdsPanel *panel, GError **error)
{
  if (!where->timing && !where->known)
    return refuse_without_timing (where->node, error);
  if (!where->known)
    read_names (where, panel);
  if (where->other_vendor) {
    lvds_import_set_inferred (panel, "vendor", TRUE);
    lvds_import_warn (panel,
        "No entry has the name \"%s\", so this is taken to be the %s %s.",
        LVDS_EXCERPT (where->other_vendor), LVDS_EXCERPT (panel->vendor),
        LVDS_EXCERPT (panel->model));
  }
  if (where->n_timings > 1)
    lvds_import_warn (panel,
        "native-mode chooses none of the %u timings, so the first is taken.",
        where->n_timings);
  return (!where->timing ||
             lvds_bindings_read_timing (where->timing, panel, error)) &&
      lvds_bindings_read_extras (where->node, panel, error) &&
      read_link (where, panel, error);
}

LvdsPanel *
lvds_tree_panel_read (
    const LvdsTreePanel *where, const gchar *tree_name, GError **error)
{
  g_autoptr (LvdsPanel) draft =
      where->known ? lvds_panel_copy (where->known) : lvds_panel_new ();
  g_autofree gchar *path = lvds_node_path (where->node);
  g_autofree gchar *known_source = g_steal_pointer (&draft->source);

  /* Checking the draft finds the entry's own warnings again. */
  g_clear_pointer (&draft->warnings, g_strfreev);
  draft->source = g_strdup_printf ("%s, node %s%s%s", tree_name, path,
      known_source ? "; " : "", known_source ?: "");
  if (!fill_draft (where, draft, error)) {
    g_prefix_error (error, "%s: ", path);
    return NULL;
  }
  return lvds_import_finish (draft, path, error);
}
