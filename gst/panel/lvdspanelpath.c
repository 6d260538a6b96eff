/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The folders that hold panel entries. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>

#include "gst/panel/lvdspaneldb.h"

/* The folder of the plugin or program that this code is linked into. */
static gchar *
own_folder (void)
{
  static const gchar anchor = 0;
  const gchar *file = "/proc/self/exe";
  Dl_info own, program;
  gchar *folder;
  char *real;

  /* For a program, dladdr only knows argv[0]. */
  if (dladdr (&anchor, &own) &&
      dladdr ((gpointer) getauxval (AT_PHDR), &program) &&
      own.dli_fbase != program.dli_fbase)
    file = own.dli_fname;
  real = realpath (file, NULL);
  folder = real ? g_path_get_dirname (real) : NULL;
  free (real);
  return folder;
}

/* Where the entries are if what was to be installed in configured has ended up
 * in actual, and they moved with it. NULL if they are not there. */
static gchar *
relocate (const gchar *actual, const gchar *configured)
{
  g_autofree gchar *from = g_canonicalize_filename (configured, "/");
  g_autofree gchar *data = g_canonicalize_filename (LVDS_PANEL_DIR, "/");
  g_autofree gchar *root = NULL;
  g_autofree gchar *folder = NULL;
  gsize shared = 0;

  for (gsize i = 0; from[i] && from[i] == data[i]; i++) {
    if (from[i] == '/')
      shared = i;
  }
  if (!g_str_has_suffix (actual, from + shared))
    return NULL;
  root = g_strndup (actual, strlen (actual) - strlen (from + shared));
  folder = g_strconcat (root, data + shared, NULL);
  return g_file_test (folder, G_FILE_TEST_IS_DIR) ? g_steal_pointer (&folder)
                                                  : NULL;
}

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
  g_autofree gchar *own = own_folder ();
  gchar *folder = NULL;

  if (own)
    folder = relocate (own, LVDS_PLUGIN_DIR);
  if (own && !folder)
    folder = relocate (own, LVDS_BIN_DIR);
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

GStrv
lvds_panel_db_folders (void)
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
