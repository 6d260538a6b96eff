/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The process's list of held displays. */
#include "gst/display/lvdsdisplayheld.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "gst/display/lvdsexit.h"
#include "gst/panel/lvdsfile.h"

#define GST_CAT_DEFAULT lvds_display_debug

static GMutex held_lock;
static GSList *held_list;
static guint n_closing; /* on threads of their own */
static GCond closed;

typedef struct
{
  const LvdsDisplaySettings *settings;
  const gchar *key;
} Wanted;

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

static gboolean
files_differ (gint a, gint b)
{
  struct stat st_a, st_b;

  return fstat (a, &st_a) == 0 && fstat (b, &st_b) == 0 &&
      (st_a.st_dev != st_b.st_dev || st_a.st_ino != st_b.st_ino);
}

/* Duplicates share their flags, and O_APPEND means nothing to a display. kcmp
 * () would tell too, but many kernels and containers lack it. */
static gboolean
is_duplicate (gint ours, gint theirs)
{
  gint flags = fcntl (ours, F_GETFL);
  gboolean follows;

  if (flags < 0 || files_differ (ours, theirs) ||
      fcntl (theirs, F_GETFL) != flags)
    return FALSE;
  fcntl (ours, F_SETFL, flags ^ O_APPEND);
  follows = fcntl (theirs, F_GETFL) != flags;
  fcntl (ours, F_SETFL, flags);
  return follows;
}

gboolean
lvds_display_fd_was_reused (const LvdsDisplay *display, gint fd)
{
  struct stat ours, theirs;

  return fstat (display->fd, &ours) == 0 && fstat (fd, &theirs) == 0 &&
      S_ISCHR (theirs.st_mode) &&
      major (ours.st_rdev) == major (theirs.st_rdev) &&
      !is_duplicate (display->fd, fd);
}

static gint
match_settings (gconstpointer item, gconstpointer data)
{
  const LvdsDisplay *held = item;
  const Wanted *wanted = data;
  gint fd = wanted->settings->drm.fd;

  return !g_str_equal (held->key, wanted->key) ||
      lvds_display_has_failed (held) ||
      (fd >= 0 && !is_duplicate (held->fd, fd));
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
  close_matching (match_any, NULL);
}

void
lvds_display_held_add (LvdsDisplay *display)
{
  gboolean failed;

  /* A signal that ends with the process must not leave the supply on. */
  lvds_exit_set_func (close_all);

  /* A failure after this check finds the display on the list. */
  g_mutex_lock (&held_lock);
  failed = lvds_display_has_failed (display);
  if (!failed)
    held_list = g_slist_prepend (held_list, display);
  g_mutex_unlock (&held_lock);

  GST_INFO (
      "%s the display for the next sink", failed ? "not holding" : "holding");
  if (failed)
    lvds_display_close (display);
}

LvdsDisplay *
lvds_display_held_take (const LvdsDisplaySettings *settings, const gchar *key)
{
  LvdsDisplay *display = take (match_settings, &(Wanted){ settings, key });

  if (display)
    return display;
  close_matching (match_transmitter, settings);

  /* One that has failed keeps its devices until it is down. */
  g_mutex_lock (&held_lock);
  while (n_closing > 0)
    g_cond_wait (&closed, &held_lock);
  g_mutex_unlock (&held_lock);
  return NULL;
}

static void
end_closing (void)
{
  g_mutex_lock (&held_lock);
  n_closing--;
  g_cond_broadcast (&closed);
  g_mutex_unlock (&held_lock);
  lvds_exit_unblock ();
}

static gpointer
shut_down (gpointer display)
{
  lvds_display_close (display);
  end_closing ();
  return NULL;
}

void
lvds_display_held_fail (LvdsDisplay *display)
{
  lvds_exit_block ();
  g_mutex_lock (&held_lock);
  n_closing++;
  g_mutex_unlock (&held_lock);

  if (take (match_display, display))
    g_thread_unref (g_thread_new ("lvds-power-off", shut_down, display));
  else
    end_closing ();
}
