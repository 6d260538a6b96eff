/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the LVDS panels of a compiled device tree or overlay. */
#include "gst/panel/lvdsdevicetree.h"

#include <libfdt.h>
#include <math.h>
#include <string.h>

#include "gst/panel/lvdsimport.h"
#include "gst/panel/lvdstext.h"

#define GENERIC_COMPATIBLE "panel-lvds"
/* The fastest that common single-link serializers run. Above it, a tree with
 * one port node more likely hides a second link in its encoder. */
#define MAX_SINGLE_LINK_HZ 112e6

typedef struct
{
  const void *fdt;
  int offset;
  const gchar *path;
} Node;

static gboolean refuse (const Node *node, GError **error, const gchar *format,
    ...) G_GNUC_PRINTF (3, 4);

static gboolean
refuse (const Node *node, GError **error, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_prefixed_error (error,
      g_error_new_valist (
          LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_INVALID, format, args),
      "%s: ", node->path);
  va_end (args);
  return FALSE;
}

/* A child that does not exist has no properties and no children. */
static Node
child (const Node *node, const gchar *name)
{
  return (Node){ node->fdt,
    node->offset < 0 ? -1 : fdt_subnode_offset (node->fdt, node->offset, name),
    node->path };
}

static const void *
property (const Node *node, const gchar *name, int *size)
{
  return node->offset < 0 ? NULL
                          : fdt_getprop (node->fdt, node->offset, name, size);
}

static gboolean
has (const Node *node, const gchar *name)
{
  return property (node, name, NULL) != NULL;
}

/* Of a list of strings, the first. */
static const gchar *
get_string (const Node *node, const gchar *name)
{
  int size = 0;
  const gchar *text = property (node, name, &size);

  return text && size > 1 && text[0] && text[size - 1] == '\0' ? text : NULL;
}

static gdouble
get_cell (const Node *node, const gchar *name)
{
  int size = 0;
  const fdt32_t *cell = property (node, name, &size);

  return cell && size == sizeof *cell ? (gdouble) fdt32_ld (cell) : NAN;
}

static gboolean
get_range (
    const Node *timing, const gchar *name, LvdsRange *range, GError **error)
{
  int size = 0;
  const fdt32_t *cells = property (timing, name, &size);

  if (!cells)
    return refuse (timing, error, "The timing lacks %s.", name);
  if (size == sizeof *cells)
    *range = (LvdsRange){ NAN, fdt32_ld (cells), NAN };
  else if (size == 3 * sizeof *cells)
    *range = (LvdsRange){ fdt32_ld (cells), fdt32_ld (cells + 1),
      fdt32_ld (cells + 2) };
  else
    return refuse (timing, error,
        "%s must be one cell, or three for min, typ and max.", name);
  if (range->min > range->typ || range->typ > range->max)
    return refuse (timing, error,
        "The cells of %s are not in the order min, typ, max.", name);
  return TRUE;
}

static LvdsPinLevel
get_level (const Node *timing, const gchar *name)
{
  gdouble level = get_cell (timing, name);

  if (isnan (level))
    return LVDS_PIN_NONE;
  return level != 0 ? LVDS_PIN_HIGH : LVDS_PIN_LOW;
}

/* panel-timing, or the native or else the first of the older display-timings.
 */
static Node
find_timing (const Node *node)
{
  Node timing = child (node, "panel-timing");
  Node list = child (node, "display-timings");
  gdouble native = get_cell (&list, "native-mode");
  int offset;

  if (timing.offset >= 0 || list.offset < 0)
    return timing;
  fdt_for_each_subnode (offset, node->fdt, list.offset)
  {
    if (timing.offset < 0 || fdt_get_phandle (node->fdt, offset) == native)
      timing.offset = offset;
  }
  return timing;
}

static gboolean
read_timing (const Node *node, LvdsPanel *panel, GError **error)
{
  LvdsTiming *timing = &panel->timing;
  LvdsRange width = { 0 }, height = { 0 };

  if (!get_range (node, "clock-frequency", &timing->clock_hz, error) ||
      !get_range (node, "hactive", &width, error) ||
      !get_range (node, "vactive", &height, error) ||
      !get_range (node, "hfront-porch", &timing->h.front_porch, error) ||
      !get_range (node, "hsync-len", &timing->h.sync, error) ||
      !get_range (node, "hback-porch", &timing->h.back_porch, error) ||
      !get_range (node, "vfront-porch", &timing->v.front_porch, error) ||
      !get_range (node, "vsync-len", &timing->v.sync, error) ||
      !get_range (node, "vback-porch", &timing->v.back_porch, error))
    return FALSE;
  if (has (node, "interlaced"))
    return refuse (node, error, "An entry cannot describe interlaced timing.");

  panel->width = (guint) width.typ;
  panel->height = (guint) height.typ;
  timing->refresh_hz = (LvdsRange){ NAN, NAN, NAN };
  timing->h.sync_active = get_level (node, "hsync-active");
  timing->v.sync_active = get_level (node, "vsync-active");
  lvds_import_sum_totals (panel);
  return TRUE;
}

static gboolean
read_mapping (const Node *node, LvdsPanel *panel, GError **error)
{
  const gchar *name = get_string (node, "data-mapping");
  const gchar *imx_name = get_string (node, "fsl,data-mapping");

  /* With 18 bits, SPWG and JEIDA are the same. */
  if (!name && imx_name && get_cell (node, "fsl,data-width") == 18)
    name = "jeida-18";
  else if (!name && imx_name)
    name = g_ascii_strcasecmp (imx_name, "spwg") == 0 ? "vesa-24"
        : g_ascii_strcasecmp (imx_name, "jeida") == 0 ? "jeida-24"
                                                      : imx_name;
  if (!name && !has (node, "data-mapping"))
    return TRUE;

  for (guint mapping = 1; mapping <= LVDS_N_MAPPINGS; mapping++) {
    if (g_strcmp0 (name, lvds_mapping_name (mapping)) == 0) {
      panel->mappings[0] = mapping;
      panel->n_mappings = 1;
      return TRUE;
    }
  }
  return refuse (node, error,
      "The data-mapping \"%s\" is not one of vesa-24, jeida-24, jeida-18.",
      LVDS_EXCERPT (name));
}

static void
presume_single_link (LvdsPanel *panel)
{
  g_autoptr (GStrvBuilder) inferred = g_strv_builder_new ();

  for (GStrv key = panel->inferred; key && *key; key++)
    g_strv_builder_add (inferred, *key);
  g_strv_builder_add (inferred, "ports");
  g_strfreev (panel->inferred);
  panel->inferred = g_strv_builder_end (inferred);
  panel->ports = 1;
}

/* *ports is 0 unless the tree describes a dual link. */
static gboolean
read_dual_link (
    const Node *node, LvdsPanel *panel, guint *ports, GError **error)
{
  Node list = child (node, "ports");
  const Node *parent = list.offset >= 0 ? &list : node;
  Node first = child (parent, "port@0"), second = child (parent, "port@1");
  gboolean odd[] = { has (&first, "dual-lvds-odd-pixels"),
    has (&second, "dual-lvds-odd-pixels") };
  gboolean even[] = { has (&first, "dual-lvds-even-pixels"),
    has (&second, "dual-lvds-even-pixels") };
  Node encoder = { node->fdt, fdt_parent_offset (node->fdt, node->offset) };

  *ports = has (&encoder, "fsl,dual-channel") ? 2 : 0;
  if (!odd[0] && !odd[1] && !even[0] && !even[1])
    return TRUE;
  if (odd[0] == even[0] || odd[0] != even[1] || odd[1] != even[0])
    return refuse (node, error,
        "A dual link needs dual-lvds-odd-pixels on one of port@0 and port@1, "
        "and dual-lvds-even-pixels on the other.");
  *ports = 2;
  /* The leftmost pixel is on the port that is marked odd. */
  panel->first_pixel_even = even[0];
  return TRUE;
}

static gboolean
read_ports (const Node *node, LvdsPanel *panel, GError **error)
{
  Node list = child (node, "ports");
  const Node *parent = list.offset >= 0 ? &list : node;
  guint ports = 0;

  if (!read_dual_link (node, panel, &ports, error))
    return FALSE;
  if (panel->ports)
    return TRUE;
  if (ports)
    lvds_import_set_ports (panel, ports);
  else if (child (parent, "port").offset >= 0 &&
      child (parent, "port@1").offset < 0 &&
      panel->timing.clock_hz.typ <= MAX_SINGLE_LINK_HZ)
    presume_single_link (panel);
  return TRUE;
}

static void
read_names (const Node *node, LvdsPanel *panel)
{
  const gchar *compatible = get_string (node, "compatible");
  const gchar *comma = compatible ? strchr (compatible, ',') : NULL;
  const gchar *label = get_string (node, "label");

  if (comma && comma > compatible && comma[1]) {
    g_autofree gchar *vendor = g_strndup (compatible, comma - compatible);

    panel->vendor = g_strdup (LVDS_EXCERPT (vendor));
    panel->model = g_strdup (LVDS_EXCERPT (comma + 1));
    panel->aliases = g_new0 (gchar *, 2);
    panel->aliases[0] = g_strdup (LVDS_EXCERPT (compatible));
  } else {
    panel->vendor = g_strdup ("unknown");
    panel->model =
        g_strdup (LVDS_EXCERPT (label ?: strrchr (node->path, '/') + 1));
  }
}

static LvdsPanel *
read_panel (const Node *node, const LvdsPanel *known, const gchar *tree_name,
    GError **error)
{
  Node timing = find_timing (node);
  g_autoptr (LvdsPanel) panel =
      known ? lvds_panel_copy (known) : lvds_panel_new ();
  g_autofree gchar *source = g_strdup_printf ("Device tree %s, node %s%s%s",
      tree_name, node->path, known && known->source ? "; " : "",
      known ? (known->source ?: "") : "");

  if (!known)
    read_names (node, panel);
  g_free (panel->source);
  panel->source = g_steal_pointer (&source);

  /* The tree's own timing is what the kernel uses. */
  if (timing.offset >= 0) {
    guint ports = panel->ports;

    panel->ports = 0;
    if (!read_timing (&timing, panel, error))
      return NULL;
    if (ports)
      lvds_import_set_ports (panel, ports);
  } else if (!known) {
    refuse (node, error,
        "The panel has no panel-timing, and no entry has its compatible "
        "string. If this is an overlay, apply it with fdtoverlay first.");
    return NULL;
  }

  if (get_cell (node, "width-mm") > 0 && get_cell (node, "height-mm") > 0) {
    panel->width_mm = get_cell (node, "width-mm");
    panel->height_mm = get_cell (node, "height-mm");
  }
  if (get_cell (node, "rotation") >= 0)
    panel->rotation = (guint) get_cell (node, "rotation");
  panel->data_mirror |= has (node, "data-mirror");
  if (!read_mapping (node, panel, error) || !read_ports (node, panel, error))
    return NULL;
  return lvds_import_finish (panel, node->path, error);
}

static GHashTable *
index_aliases (const GPtrArray *panels)
{
  GHashTable *index = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; panels && i < panels->len; i++) {
    LvdsPanel *panel = panels->pdata[i];

    for (GStrv alias = panel->aliases; alias && *alias; alias++)
      g_hash_table_insert (index, *alias, panel);
  }
  return index;
}

static gboolean
is_panel (const Node *node, GHashTable *aliases, const LvdsPanel **known)
{
  int size = 0;
  const gchar *list = property (node, "compatible", &size);
  gboolean generic = FALSE;

  *known = NULL;
  if (list && size > 0 && list[size - 1] == '\0') {
    for (const gchar *p = list; p < list + size; p += strlen (p) + 1) {
      generic |= g_str_equal (p, GENERIC_COMPATIBLE);
      if (!*known)
        *known = g_hash_table_lookup (aliases, p);
    }
  }
  /* panel-lvds takes everything from the tree. */
  if (generic && find_timing (node).offset >= 0)
    *known = NULL;
  if (generic || *known)
    return TRUE;
  if (has (node, "data-mapping") || has (node, "fsl,data-mapping"))
    return find_timing (node).offset >= 0;
  /* An overlay may give only the timing of a panel in its base tree. */
  return !list &&
      g_strcmp0 (fdt_get_name (node->fdt, node->offset, NULL), "__overlay__") ==
      0 &&
      child (node, "panel-timing").offset >= 0;
}

static void
tree_panel_free (gpointer data)
{
  LvdsTreePanel *found = data;

  g_free (found->node);
  g_clear_pointer (&found->panel, lvds_panel_unref);
  g_clear_error (&found->error);
  g_free (found);
}

static LvdsTreePanel *
tree_panel_new (Node node, const LvdsPanel *known, const gchar *tree_name)
{
  LvdsTreePanel *found = g_new0 (LvdsTreePanel, 1);
  gchar path[512];

  if (fdt_get_path (node.fdt, node.offset, path, sizeof path) != 0 ||
      path[0] != '/')
    g_strlcpy (path, "/...", sizeof path);
  node.path = found->node = lvds_text_printable (path);
  found->panel = read_panel (&node, known, tree_name, &found->error);
  return found;
}

static gboolean
is_enabled (const Node *node)
{
  const gchar *status = get_string (node, "status");

  return !status || g_str_equal (status, "okay") || g_str_equal (status, "ok");
}

static GPtrArray *
find_panels (
    const void *fdt, const gchar *name, const GPtrArray *known, GError **error)
{
  g_autoptr (GPtrArray) panels =
      g_ptr_array_new_with_free_func (tree_panel_free);
  g_autoptr (GHashTable) aliases = index_aliases (known);
  gboolean enabled[LVDS_DEVICE_TREE_MAX_DEPTH + 1] = { TRUE };
  Node node = { fdt, 0, name };
  guint n_enabled = 0;

  for (int depth = 0; node.offset >= 0 && depth >= 0;
       node.offset = fdt_next_node (fdt, node.offset, &depth)) {
    const LvdsPanel *entry;
    LvdsTreePanel *found;

    if (depth >= LVDS_DEVICE_TREE_MAX_DEPTH) {
      refuse (&node, error, "The tree is deeper than the limit of %d levels.",
          LVDS_DEVICE_TREE_MAX_DEPTH);
      return NULL;
    }
    enabled[depth + 1] = enabled[depth] && is_enabled (&node);
    if (depth == 0 || !is_panel (&node, aliases, &entry))
      continue;
    if (panels->len == LVDS_DEVICE_TREE_MAX_PANELS) {
      refuse (&node, error, "The tree has more than the limit of %d panels.",
          LVDS_DEVICE_TREE_MAX_PANELS);
      return NULL;
    }
    found = tree_panel_new (node, entry, name);
    found->enabled = enabled[depth + 1];
    g_ptr_array_insert (
        panels, found->enabled ? (gint) n_enabled++ : -1, found);
  }
  return g_steal_pointer (&panels);
}

/* Before 1.7, libfdt's own check trusts a property's length not to wrap round,
 * and can then loop for ever or follow a null name. */
static gboolean
has_sane_tags (const void *fdt, gsize size)
{
  const guint8 *data = fdt;
  guint64 at = fdt_off_dt_struct (fdt);

  while (at % 4 == 0 && at + 4 <= size) {
    guint32 tag = fdt32_ld ((const fdt32_t *) (data + at));

    at += 4;
    if (tag == FDT_END)
      return TRUE;
    if (tag == FDT_BEGIN_NODE)
      at += strnlen ((const gchar *) data + at, size - at) + 1;
    else if (tag == FDT_PROP && at + 8 <= size)
      at += (guint64) fdt32_ld ((const fdt32_t *) (data + at)) + 8;
    at = (at + 3) / 4 * 4;
  }
  return FALSE;
}

GPtrArray *
lvds_device_tree_read (
    GBytes *tree, const gchar *name, const GPtrArray *known, GError **error)
{
  gsize size;
  const void *data = g_bytes_get_data (tree, &size);
  /* A copy, for the alignment that libfdt needs. */
  g_autofree void *fdt = g_memdup2 (data, size);
  g_autofree gchar *shown = lvds_text_printable (name);
  Node whole = { fdt, 0, shown };
  int result = -FDT_ERR_TRUNCATED;

  if (size >= sizeof (struct fdt_header) && fdt_totalsize (fdt) <= size) {
    if (fdt_version (fdt) < 16)
      result = -FDT_ERR_BADVERSION;
    else if (!has_sane_tags (fdt, size))
      result = -FDT_ERR_BADSTRUCTURE;
    else
      result = fdt_check_full (fdt, size);
  }
  if (result != 0) {
    refuse (&whole, error,
        "This is not an intact compiled device tree (%s). Compile or copy it "
        "again.",
        fdt_strerror (result));
    return NULL;
  }
  return find_panels (fdt, shown, known, error);
}
