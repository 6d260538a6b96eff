/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds panel entries by model or by path. Nothing is cached, so an edited
 * entry takes effect at the next look-up. */
#include "gst/panel/lvdspaneldb.h"

#include <stdlib.h>
#include <string.h>

#include "gst/panel/lvdsentry.h"
#include "gst/panel/lvdsfile.h"
#include "gst/panel/lvdstext.h"

#define SUFFIX ".panel"
#define MAX_SUGGESTIONS 3

/* One file of the database, good or bad. */
typedef struct
{
  LvdsPanel *panel; /* as much as could be read */
  GError *fault;
  GPtrArray *names; /* folded; the model comes first if there is one */
  guint distance; /* from the name that is looked for */
} Entry;

/* A build tree has a file that names the source tree's entries. */
static gchar *
find_uninstalled (const gchar *start)
{
  g_autofree gchar *folder = g_strdup (start);

  for (gchar *end = folder + strlen (folder); end && end > folder;
       end = strrchr (folder, '/')) {
    g_autofree gchar *pointer = NULL;
    gchar *source;

    *end = '\0';
    pointer = g_build_filename (folder, "panel-db", "uninstalled-path", NULL);
    if (g_file_get_contents (pointer, &source, NULL, NULL))
      return g_strchomp (source);
  }
  return NULL;
}

static gchar *
shipped_folder (void)
{
  g_autofree gchar *own = lvds_own_folder ();
  gchar *folder = NULL;

  if (own)
    folder = lvds_relocate (own, LVDS_PLUGIN_DIR, LVDS_PANEL_DIR);
  if (own && !folder)
    folder = lvds_relocate (own, LVDS_BIN_DIR, LVDS_PANEL_DIR);
  if (own && !folder)
    folder = find_uninstalled (own);
  return folder ? folder : g_strdup (LVDS_PANEL_DIR);
}

static void
add_config_folder (GStrvBuilder *folders, const gchar *config)
{
  g_autofree gchar *folder =
      g_build_filename (config, "lvdssink", "panels", NULL);

  g_strv_builder_add (folders, folder);
}

/* In the order in which they are searched. */
static GStrv
search_folders (void)
{
  g_autoptr (GStrvBuilder) folders = g_strv_builder_new ();
  g_auto (GStrv) own = g_strsplit (g_getenv ("LVDS_PANEL_PATH") ?: "", ":", -1);
  g_autofree gchar *shipped = shipped_folder ();

  for (gchar **folder = own; *folder; folder++) {
    if (**folder)
      g_strv_builder_add (folders, *folder);
  }
  add_config_folder (folders, g_get_user_config_dir ());
  for (const gchar *const *dir = g_get_system_config_dirs (); *dir; dir++)
    add_config_folder (folders, *dir);
  g_strv_builder_add (folders, shipped);
  return g_strv_builder_end (folders);
}

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  lvds_panel_unref (entry->panel);
  g_clear_error (&entry->fault);
  g_ptr_array_unref (entry->names);
  g_free (entry);
}

static gboolean
has_suffix (const gchar *name)
{
  gsize n = strlen (name);

  return n > strlen (SUFFIX) &&
      g_ascii_strcasecmp (name + n - strlen (SUFFIX), SUFFIX) == 0;
}

static void
add_name (Entry *entry, const gchar *name)
{
  g_ptr_array_add (entry->names, lvds_text_fold (name));
}

static Entry *
entry_load (const gchar *path)
{
  Entry *entry = g_new0 (Entry, 1);
  g_autoptr (LvdsReport) report = lvds_report_new (path);
  g_autoptr (GBytes) bytes =
      lvds_read_file (path, LVDS_ENTRY_MAX_SIZE, &entry->fault);
  g_autofree gchar *stem = g_path_get_basename (path);
  LvdsPanel *panel;

  if (bytes) {
    panel = lvds_entry_examine (
        g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), report);
    lvds_entry_accept (panel, report, &entry->fault);
  } else {
    panel = lvds_panel_new ();
  }
  panel->path = g_strdup (path);
  entry->panel = panel;

  entry->names = g_ptr_array_new_with_free_func (g_free);
  if (panel->model) {
    g_autofree gchar *full =
        g_strconcat (panel->vendor ?: "", panel->model, NULL);

    add_name (entry, panel->model);
    add_name (entry, full);
  }
  stem[strlen (stem) - strlen (SUFFIX)] = '\0';
  add_name (entry, stem);
  for (GStrv alias = panel->aliases; alias && *alias; alias++)
    add_name (entry, *alias);
  return entry;
}

static void
load_folder (const gchar *folder, GPtrArray *entries)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  const gchar *name;

  while (dir && (name = g_dir_read_name (dir))) {
    /* Hidden files are editors' locks and other systems' metadata. */
    if (name[0] != '.' && has_suffix (name))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  }
  g_ptr_array_sort (paths, lvds_compare_paths);
  for (guint i = 0; i < paths->len; i++)
    g_ptr_array_add (entries, entry_load (paths->pdata[i]));
}

/* Searches from the index first on. A model is preferred to any other name, and
 * a good file to a bad one. */
static const Entry *
find_entry (const GPtrArray *entries, guint first, const gchar *folded)
{
  const Entry *best = NULL;
  guint best_rank = G_MAXUINT;

  for (guint i = first; i < entries->len && *folded; i++) {
    const Entry *entry = entries->pdata[i];
    guint at, rank;

    if (!g_ptr_array_find_with_equal_func (
            entry->names, folded, g_str_equal, &at))
      continue;
    rank = 2 * (at > 0) + (entry->fault != NULL);
    if (rank < best_rank) {
      best = entry;
      best_rank = rank;
    }
  }
  return best;
}

static gint
compare_distances (gconstpointer a, gconstpointer b)
{
  guint first = (*(Entry *const *) a)->distance;
  guint second = (*(Entry *const *) b)->distance;

  return (first > second) - (first < second);
}

static void
append_suggestions (GString *text, GPtrArray *entries, const gchar *folded)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  gsize length = strlen (folded);

  for (guint i = 0; i < entries->len; i++) {
    Entry *entry = entries->pdata[i];

    entry->distance = G_MAXUINT;
    for (guint k = 0; k < entry->names->len && entry->panel->model; k++) {
      const gchar *name = entry->names->pdata[k];
      guint distance = length >= 3 && strstr (name, folded)
          ? 1
          : lvds_text_distance (folded, name);

      entry->distance = MIN (entry->distance, distance);
    }
  }
  g_ptr_array_sort (entries, compare_distances);

  for (guint i = 0; i < entries->len; i++) {
    const Entry *entry = entries->pdata[i];
    guint n = g_hash_table_size (seen);

    if (entry->distance > MAX (2, length / 3) || n == MAX_SUGGESTIONS)
      break;
    if (!g_hash_table_add (seen, entry->names->pdata[0]))
      continue;
    g_string_append_printf (text, "%s%s", n ? " or " : " Did you mean ",
        LVDS_EXCERPT (entry->panel->model));
  }
  if (g_hash_table_size (seen))
    g_string_append_c (text, '?');
}

static void
refuse_name (const gchar *name, GPtrArray *entries, GError **error)
{
  g_autofree gchar *folded = lvds_text_fold (name);
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, "The panel \"%s\" is unknown.", LVDS_EXCERPT (name));
  append_suggestions (text, entries, folded);
  g_string_append (text,
      " \"lvds-panel list\" shows the known panels; for another, give the path "
      "of its entry or add its folder to LVDS_PANEL_PATH.");
  for (guint i = 0; i < entries->len; i++) {
    const Entry *entry = entries->pdata[i];

    /* A file whose model cannot be read may be the one that was meant. */
    if (entry->fault && !entry->panel->model) {
      g_string_append_printf (
          text, " This file was passed over: %s", entry->fault->message);
      break;
    }
  }
  g_set_error_literal (
      error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_NOT_FOUND, text->str);
}

LvdsPanel *
lvds_panel_db_find (const gchar *name, GError **error)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new_with_free_func (entry_free);
  g_auto (GStrv) folders = NULL;
  g_autofree gchar *folded = NULL;
  gboolean like_path;

  g_return_val_if_fail (name != NULL, NULL);

  like_path = strchr (name, '/') || has_suffix (name);
  if (like_path &&
      (name[0] == '/' || name[0] == '.' ||
          g_file_test (name, G_FILE_TEST_EXISTS)))
    return lvds_entry_load (name, error);

  folded = lvds_text_fold (name);
  folders = search_folders ();
  for (gchar **folder = folders; *folder; folder++) {
    guint first = entries->len;
    const Entry *entry;

    load_folder (*folder, entries);
    entry = find_entry (entries, first, folded);
    /* A broken override must not fall back to the figures it corrects. */
    if (entry && entry->fault) {
      g_propagate_error (error, g_error_copy (entry->fault));
      return NULL;
    }
    if (entry)
      return lvds_panel_ref (entry->panel);
  }

  if (like_path || g_file_test (name, G_FILE_TEST_IS_REGULAR))
    return lvds_entry_load (name, error);
  refuse_name (name, entries, error);
  return NULL;
}

static gint
compare_models (gconstpointer a, gconstpointer b)
{
  return g_ascii_strcasecmp (
      (*(LvdsPanel *const *) a)->model, (*(LvdsPanel *const *) b)->model);
}

GPtrArray *
lvds_panel_db_list (GStrv *faults)
{
  g_autoptr (GPtrArray) entries = g_ptr_array_new_with_free_func (entry_free);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GStrvBuilder) messages = g_strv_builder_new ();
  g_auto (GStrv) folders = search_folders ();
  GPtrArray *panels =
      g_ptr_array_new_with_free_func ((GDestroyNotify) lvds_panel_unref);

  for (gchar **folder = folders; *folder; folder++)
    load_folder (*folder, entries);
  for (guint i = 0; i < entries->len; i++) {
    const Entry *entry = entries->pdata[i];

    if (entry->fault)
      g_strv_builder_add (messages, entry->fault->message);
    else if (g_hash_table_add (seen, entry->names->pdata[0]))
      g_ptr_array_add (panels, lvds_panel_ref (entry->panel));
  }
  g_ptr_array_sort (panels, compare_models);
  if (faults)
    *faults = g_strv_builder_end (messages);
  return panels;
}
