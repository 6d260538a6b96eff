/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the LVDS panels of a device tree. */
#include "gst/panel/lvdsdevicetree.h"

#include <string.h>

#include "gst/panel/lvdsbindings.h"
#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdspaneldb.h"
#include "gst/panel/lvdstext.h"
#include "gst/panel/lvdstreepanel.h"

/* Unlike /sys/firmware/fdt, anyone may read this, and it includes the overlays
 * applied since boot. */
#define SYSTEM_TREE "/proc/device-tree"
/* A shorter model, such as 9128, could be any vendor's name for anything. */
#define MIN_DISTINCT_MODEL 6

/* The option "fdt" also decides whether the sink reads the running tree. */
#ifdef HAVE_LIBFDT
#define READS_SYSTEM_TREE TRUE
#else
#define READS_SYSTEM_TREE FALSE
#endif

typedef struct
{
  const LvdsTree *tree;
  LvdsGraph *graph;
  GHashTable *aliases; /* to LvdsPanel */
  GHashTable *models; /* the same, without the vendor's prefix */
  GHashTable *used_encoders; /* those that lead to a panel's own node */
} Search;

static void
index_known (Search *search, const GPtrArray *panels)
{
  for (guint i = 0; panels && i < panels->len; i++) {
    LvdsPanel *panel = panels->pdata[i];

    for (GStrv alias = panel->aliases; alias && *alias; alias++) {
      gchar *comma = strchr (*alias, ',');

      g_hash_table_insert (search->aliases, *alias, panel);
      if (comma && strlen (comma + 1) >= MIN_DISTINCT_MODEL)
        g_hash_table_insert (search->models, comma + 1, panel);
    }
  }
}

static void
find_known (const Search *search, LvdsTreePanel *where)
{
  const gchar *name = NULL;

  while (!where->known &&
      (name = lvds_node_next_string (where->node, "compatible", name)))
    where->known = g_hash_table_lookup (search->aliases, name);
  while (!where->known &&
      (name = lvds_node_next_string (where->node, "compatible", name))) {
    const gchar *comma = strchr (name, ',');
    g_autofree gchar *model = g_ascii_strdown (comma ? comma + 1 : name, -1);

    where->known = g_hash_table_lookup (search->models, model);
    where->other_vendor = where->known ? name : NULL;
  }
}

/* In panel-timing, in the older display-timings, or in the node itself. */
static void
find_timing (const Search *search, LvdsTreePanel *where)
{
  const LvdsNode *node = where->node;
  const LvdsNode *list = lvds_node_child (node, "display-timings");
  const LvdsNode *native = lvds_tree_follow (search->tree, list, "native-mode");

  where->timing = lvds_node_child (node, "panel-timing");
  if (where->timing)
    return;
  if (native && lvds_node_is_named (native->parent, "display-timings")) {
    where->timing = native;
  } else if (list && list->children->len > 0) {
    where->timing = list->children->pdata[0];
    where->n_timings = list->children->len;
  } else if (lvds_bindings_has_timing (node) &&
      !lvds_node_is_named (node, "panel-timing") &&
      !lvds_node_is_named (node->parent, "display-timings")) {
    where->timing = node;
  }
}

static gboolean
is_generic_panel (const LvdsNode *node)
{
  const gchar *name = NULL;

  do
    name = lvds_node_next_string (node, "compatible", name);
  while (name && !g_str_equal (name, "panel-lvds"));
  return name != NULL;
}

/* Tells a panel that we don't know from the other neighbours of an encoder:
 * controllers, bridges and connectors. */
static gboolean
is_unknown_panel (const LvdsTreePanel *where)
{
  const LvdsNode *node = where->node;

  if (!where->route.encoder || !where->route.is_last)
    return FALSE;
  /* A board may leave the compatible to an overlay. */
  if (!lvds_node_get (node, "compatible"))
    return g_str_has_prefix (node->name, "panel");
  return !lvds_node_compatible_has (node, "connector") &&
      (lvds_node_is_like_panel (node) ||
          (node->depth == 1 && !lvds_node_get (node, "reg")));
}

/* Returns FALSE for a node that is no panel of any kind. */
static gboolean
examine (const Search *search, LvdsTreePanel *where)
{
  const LvdsNode *node = where->node;

  find_timing (search, where);
  /* panel-lvds takes everything from the tree. */
  if (!where->timing || !is_generic_panel (node))
    find_known (search, where);
  if (!where->known && lvds_graph_is_encoder (search->graph, node)) {
    where->route.encoder = node;
    return where->timing || lvds_node_get (node, "sn65dsi84,values");
  }
  if (lvds_graph_is_decoder (search->graph, node))
    return FALSE;
  where->route = lvds_graph_find_route (search->graph, node);
  return where->timing || where->known || is_generic_panel (node) ||
      is_unknown_panel (where);
}

/* Returns NULL, or why the panel may not be on an LVDS link. */
static gchar *
find_doubt (const Search *search, const LvdsTreePanel *where)
{
  const LvdsNode *node = where->node;
  LvdsNodeLink link;

  /* An entry that says nothing of the link may be a parallel panel's. */
  if (is_generic_panel (node) ||
      (where->known && (where->known->n_mappings || where->known->ports)))
    return NULL;
  lvds_bindings_read_link (lvds_tree_panel_get_link_node (where), &link, NULL);
  if (link.denied_by)
    return g_strdup_printf (
        "Its %s says that it is not on an LVDS link.", link.denied_by);
  /* Linux uses an encoder's timing only if no panel is connected to it. */
  if (g_hash_table_contains (search->used_encoders, node))
    return g_strdup ("Its timing is unused, as it leads to another panel.");
  if (link.is_lvds || where->route.encoder || where->route.decoder ||
      strstr (node->name, "lvds"))
    return NULL;
  /* An overlay or a pasted piece may give nothing but a timing. */
  if (!lvds_node_get (node, "compatible") &&
      (lvds_node_is_named (node, "__overlay__")
              ? lvds_node_is_named (where->timing, "panel-timing")
              : search->tree->is_fragment && !node->parent))
    return NULL;
  return g_strdup ("Nothing shows that it is on an LVDS link.");
}

static gboolean
is_enabled (const LvdsNode *node)
{
  /* In dual-channel mode, an i.MX encoder ignores its second channel's node. */
  if (lvds_node_is_named (node, "lvds-channel@1") &&
      (lvds_node_get (node->parent, "fsl,dual-channel") ||
          lvds_node_get (node->parent, "split-mode")))
    return FALSE;
  for (; node; node = node->parent) {
    if (!lvds_bindings_is_enabled (node))
      return FALSE;
  }
  return TRUE;
}

static LvdsCandidate *
candidate_new (const Search *search, const LvdsTreePanel *where)
{
  LvdsCandidate *found = g_new0 (LvdsCandidate, 1);

  found->place = lvds_node_path (where->node);
  found->caveat = find_doubt (search, where);
  if (found->caveat) {
    found->rank = LVDS_RANK_DOUBTFUL;
  } else if (!is_enabled (where->node) || !is_enabled (where->route.encoder)) {
    found->rank = LVDS_RANK_DISABLED;
    found->caveat =
        g_strdup (is_enabled (where->node) ? "Its encoder is disabled."
                                           : "This panel is disabled.");
  }
  return found;
}

static GPtrArray *
collect (Search *search, const gchar *name, GError **error)
{
  g_autoptr (GPtrArray) nodes = lvds_tree_walk (search->tree);
  g_autoptr (GArray) places =
      g_array_new (FALSE, FALSE, sizeof (LvdsTreePanel));
  g_autoptr (GPtrArray) found =
      g_ptr_array_new_with_free_func (lvds_candidate_free);
  guint n_panels = 0, n_doubtful = 0;

  for (guint i = 0; i < nodes->len; i++) {
    LvdsTreePanel where = { nodes->pdata[i] };

    if (!examine (search, &where))
      continue;
    g_array_append_val (places, where);
    if (where.route.encoder != where.node && is_enabled (where.node))
      g_hash_table_add (search->used_encoders, (gpointer) where.route.encoder);
  }

  for (guint i = 0; i < places->len; i++) {
    const LvdsTreePanel *where = &g_array_index (places, LvdsTreePanel, i);
    LvdsCandidate *candidate = candidate_new (search, where);
    guint *count =
        candidate->rank == LVDS_RANK_DOUBTFUL ? &n_doubtful : &n_panels;

    g_ptr_array_add (found, candidate);
    if (++*count <= LVDS_DEVICE_TREE_MAX_PANELS)
      candidate->panel = lvds_tree_panel_read (where, name, &candidate->error);
    else if (count == &n_doubtful)
      g_ptr_array_remove_index (found, found->len - 1);
    else
      return LVDS_PANEL_FAIL_NULL (error, INVALID,
          "The tree has more than the limit of %d panels.",
          LVDS_DEVICE_TREE_MAX_PANELS);
  }
  lvds_candidates_sort (found);
  return g_steal_pointer (&found);
}

GPtrArray *
lvds_device_tree_find_panels (const LvdsTree *tree, const gchar *name,
    const GPtrArray *known, GError **error)
{
  g_autoptr (LvdsGraph) graph = lvds_graph_new (tree);
  g_autoptr (GHashTable) aliases = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) models = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) used_encoders = g_hash_table_new (NULL, NULL);
  Search search = { tree, graph, aliases, models, used_encoders };

  index_known (&search, known);
  return collect (&search, name, error);
}

const gchar *
lvds_device_tree_system_path (void)
{
  const gchar *path = g_getenv ("LVDS_DEVICE_TREE");

  return path && *path ? path : SYSTEM_TREE;
}

static GPtrArray *
find_system_panels (const gchar *path, GError **error)
{
  g_autofree gchar *shown = lvds_text_printable (path);
  g_autofree gchar *name = g_strconcat ("Device tree ", shown, NULL);
  g_autoptr (GPtrArray) known = lvds_panel_db_list (NULL);
  g_autoptr (GBytes) blob = NULL;
  g_autoptr (LvdsTree) tree = NULL;
  GPtrArray *panels;

  if (!g_file_test (path, G_FILE_TEST_IS_DIR)) {
    blob = lvds_read_file (path, LVDS_TREE_MAX_SIZE, error);
    if (!blob)
      return NULL;
  }
  tree = blob ? lvds_tree_from_blob (blob, error)
              : lvds_tree_from_folder (path, error);
  panels =
      tree ? lvds_device_tree_find_panels (tree, name, known, error) : NULL;
  if (!panels)
    g_prefix_error (error, "%s: ", shown);
  return panels;
}

LvdsPanel *
lvds_panel_from_system (GError **error)
{
  const gchar *path = lvds_device_tree_system_path ();
  g_autoptr (GPtrArray) panels = NULL;
  const LvdsCandidate *first, *second;

  if (!READS_SYSTEM_TREE || !g_file_test (path, G_FILE_TEST_EXISTS))
    return NULL;
  panels = find_system_panels (path, error);
  /* The tree only names a panel that we don't know. That is no fault: the
   * kernel has its figures, and the output can ask for them. */
  for (guint i = panels ? panels->len : 0; i > 0; i--) {
    first = panels->pdata[i - 1];
    if (g_error_matches (
            first->error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_NOT_FOUND))
      g_ptr_array_remove_index (panels, i - 1);
  }
  if (!panels || panels->len == 0)
    return NULL;

  first = panels->pdata[0];
  second = panels->len > 1 ? panels->pdata[1] : NULL;
  if (first->rank != LVDS_RANK_ACTIVE)
    return NULL;
  if (second && second->rank == LVDS_RANK_ACTIVE)
    return LVDS_PANEL_FAIL_NULL (error, SETTINGS,
        "The device tree has more than one panel (%s and %s). Set panel to the "
        "one to use; \"lvds-panel import --system\" writes their entries.",
        first->place, second->place);
  if (first->error) {
    g_set_error (error, first->error->domain, first->error->code,
        "The device tree's panel cannot be used. %s Correct the tree, or set "
        "panel.",
        first->error->message);
    return NULL;
  }
  return lvds_panel_ref (first->panel);
}
