/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Races unless it has an argument: proof that ThreadSanitizer, as we set it up,
 * tells a GMutex from none. */
#include <glib.h>

static GMutex lock;
static gboolean locked;
static volatile gint count;

static gpointer
increment (gpointer unused)
{
  for (guint i = 0; i < 100; i++) {
    if (locked)
      g_mutex_lock (&lock);
    count++;
    if (locked)
      g_mutex_unlock (&lock);
    g_usleep (500);
  }
  return NULL;
}

int
main (int argc, char **argv)
{
  GThread *thread;

  locked = argc > 1;
  thread = g_thread_new ("racer", increment, NULL);
  increment (NULL);
  g_thread_join (thread);
  return 0;
}
