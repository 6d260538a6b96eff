/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The process's list of held displays. */
#include "gst/display/lvdsdisplayheld.h"

#include <stdlib.h>
#include <unistd.h>

#include "gst/panel/lvdsfile.h"

#define GST_CAT_DEFAULT lvds_display_debug

static GMutex held_lock;
static GSList *held_list;
static pid_t held_pid; /* a forked child must leave the panel alone */

/* Takes the first display for which matches returns 0 off the list. */
static LvdsDisplay *
take (GCompareFunc matches, gconstpointer data)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&held_lock);
  GSList *node = g_slist_find_custom (held_list, data, matches);
  LvdsDisplay *display = node ? node->data : NULL;

  (void) locker;
  held_list = g_slist_remove (held_list, display);
  return display;
}

static gint
match_any (gconstpointer held, gconstpointer unused)
{
  return 0;
}

static gint
match_display (gconstpointer held, gconstpointer display)
{
  return held != display;
}

static gint
match_key (gconstpointer held, gconstpointer key)
{
  return g_strcmp0 (((const LvdsDisplay *) held)->key, key);
}

static gboolean
known_to_differ (const gchar *a, const gchar *b)
{
  return a && b && !g_str_equal (a, b);
}

/* Either may be a list with commas, and spell a path its own way. */
static gboolean
devices_differ (const gchar *a, const gchar *b)
{
  g_auto (GStrv) paths_a = NULL;
  g_auto (GStrv) paths_b = NULL;

  if (!known_to_differ (a, b) || lvds_is_same_file (a, b))
    return FALSE;
  paths_a = g_strsplit (a, ",", -1);
  paths_b = g_strsplit (b, ",", -1);
  for (GStrv path_a = paths_a; *path_a; path_a++) {
    for (GStrv path_b = paths_b; *path_b; path_b++) {
      if (lvds_is_same_file (g_strstrip (*path_a), g_strstrip (*path_b)))
        return FALSE;
    }
  }
  return TRUE;
}

static gint
match_transmitter (gconstpointer item, gconstpointer data)
{
  const LvdsDisplay *held = item;
  const LvdsDisplaySettings *settings = data;

  return held->kind != lvds_output_kind_choose (settings) ||
      devices_differ (held->device, lvds_output_devices (settings)) ||
      known_to_differ (held->connector, settings->drm.connector);
}

static void
close_matching (GCompareFunc matches, gconstpointer data)
{
  LvdsDisplay *display;

  while ((display = take (matches, data))) {
    GST_INFO ("closing a held display");
    lvds_display_close (display);
  }
}

static void
close_all (void)
{
  if (getpid () == held_pid)
    close_matching (match_any, NULL);
}

static void
on_registry_gone (gpointer unused, GObject *registry)
{
  close_all ();
}

void
lvds_display_held_add (LvdsDisplay *display)
{
  GST_INFO ("holding the display for the next sink");
  g_mutex_lock (&held_lock);
  held_list = g_slist_prepend (held_list, display);
  if (!held_pid) {
    /* A signal that ends with the process must not leave the supply on. The
     * registry goes in gst_deinit (), after which GStreamer is out of bounds;
     * programs that never call that still call exit (). */
    held_pid = getpid ();
    g_object_weak_ref (G_OBJECT (gst_registry_get ()), on_registry_gone, NULL);
    atexit (close_all);
  }
  g_mutex_unlock (&held_lock);
}

LvdsDisplay *
lvds_display_held_take (const LvdsDisplaySettings *settings, const gchar *key)
{
  LvdsDisplay *display = take (match_key, key);

  if (!display)
    close_matching (match_transmitter, settings);
  return display;
}

static gpointer
shut_down (gpointer display)
{
  lvds_display_power_off (display);
  lvds_display_close (display);
  return NULL;
}

void
lvds_display_held_fail (LvdsDisplay *display)
{
  if (take (match_display, display))
    g_thread_unref (g_thread_new ("lvds-power-off", shut_down, display));
}
