/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes gst_deinit () and exit () wait for power-downs on other threads. */
#include "gst/display/lvdsexit.h"

#include <gst/gst.h>
#include <stdlib.h>
#include <unistd.h>

/* The exiting thread may hold a lock that a power-down needs. */
#define MAX_WAIT_US (10 * G_TIME_SPAN_SECOND)

static GMutex lock;
static GCond unblocked;
static guint n_blocks;
static void (*exit_func) (void);
static pid_t own_pid;
static GPrivate is_in_callback;

static void
on_exit_or_deinit (void)
{
  gint64 deadline_us = g_get_monotonic_time () + MAX_WAIT_US;
  void (*func) (void);

  if (getpid () != own_pid)
    return;

  g_mutex_lock (&lock);
  func = exit_func;
  g_mutex_unlock (&lock);
  if (func)
    func ();

  g_mutex_lock (&lock);
  while (n_blocks > 0 && !g_private_get (&is_in_callback) &&
      g_cond_wait_until (&unblocked, &lock, deadline_us))
    continue;
  g_mutex_unlock (&lock);
}

static void
on_registry_gone (gpointer unused, GObject *registry)
{
  on_exit_or_deinit ();
}

/* The registry goes in gst_deinit (), after which GStreamer is out of bounds;
 * programs that never call that still call exit (). */
static void
watch_exit (void)
{
  if (own_pid)
    return;
  own_pid = getpid ();
  g_object_weak_ref (G_OBJECT (gst_registry_get ()), on_registry_gone, NULL);
  atexit (on_exit_or_deinit);
}

void
lvds_exit_set_func (void (*func) (void))
{
  g_mutex_lock (&lock);
  watch_exit ();
  exit_func = func;
  g_mutex_unlock (&lock);
}

void
lvds_exit_block (void)
{
  g_mutex_lock (&lock);
  watch_exit ();
  n_blocks++;
  g_mutex_unlock (&lock);
}

void
lvds_exit_unblock (void)
{
  g_mutex_lock (&lock);
  n_blocks--;
  g_cond_broadcast (&unblocked);
  g_mutex_unlock (&lock);
}

void
lvds_exit_set_in_callback (gboolean in_callback)
{
  g_private_set (&is_in_callback, GINT_TO_POINTER (in_callback));
}
