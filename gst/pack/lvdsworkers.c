/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pushing a task allocates, so each worker is one task of a GstTaskPool that
 * lasts until it is freed and sleeps between jobs. */

#include "gst/pack/lvdsworkers.h"

struct _LvdsWorkers
{
  LvdsWorkerFunc func;
  gpointer user_data;
  guint n_workers;
  GstTaskPool *pool;

  GMutex lock; /* guards all below */
  GCond wake, done;
  guint n_unclaimed; /* shares of the job that no thread has taken */
  guint n_unfinished;
  gboolean quit;
};

static void
work (gpointer user_data)
{
  LvdsWorkers *self = user_data;

  g_mutex_lock (&self->lock);
  while (!self->quit) {
    if (self->n_unclaimed == 0) {
      g_cond_wait (&self->wake, &self->lock);
      continue;
    }

    guint index = self->n_unclaimed--;
    g_mutex_unlock (&self->lock);
    self->func (self->user_data, index);
    g_mutex_lock (&self->lock);
    if (--self->n_unfinished == 0)
      g_cond_signal (&self->done);
  }
  g_mutex_unlock (&self->lock);
}

LvdsWorkers *
lvds_workers_new (
    guint n_workers, LvdsWorkerFunc func, gpointer user_data, GError **error)
{
  LvdsWorkers *self = g_new0 (LvdsWorkers, 1);
  g_autoptr (GError) cause = NULL;

  self->func = func;
  self->user_data = user_data;
  self->n_workers = n_workers;
  g_mutex_init (&self->lock);
  g_cond_init (&self->wake);
  g_cond_init (&self->done);

  if (n_workers > 1) {
    self->pool = gst_task_pool_new ();
    gst_task_pool_prepare (self->pool, &cause);
  }
  for (guint i = 1; cause == NULL && i < n_workers; i++)
    gst_task_pool_push (self->pool, work, self, &cause);

  if (cause) {
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_THREAD,
        "Cannot start %u threads: %s. Lower n-threads.", n_workers,
        cause->message);
    g_clear_pointer (&self, lvds_workers_free);
  }
  return self;
}

void
lvds_workers_free (LvdsWorkers *self)
{
  g_mutex_lock (&self->lock);
  self->quit = TRUE;
  g_cond_broadcast (&self->wake);
  g_mutex_unlock (&self->lock);

  if (self->pool) {
    /* This waits for the tasks. */
    gst_task_pool_cleanup (self->pool);
    gst_object_unref (self->pool);
  }
  g_cond_clear (&self->done);
  g_cond_clear (&self->wake);
  g_mutex_clear (&self->lock);
  g_free (self);
}

void
lvds_workers_run (LvdsWorkers *self)
{
  if (self->n_workers > 1) {
    g_mutex_lock (&self->lock);
    self->n_unclaimed = self->n_unfinished = self->n_workers - 1;
    g_cond_broadcast (&self->wake);
    g_mutex_unlock (&self->lock);
  }

  self->func (self->user_data, 0);

  g_mutex_lock (&self->lock);
  while (self->n_unfinished > 0)
    g_cond_wait (&self->done, &self->lock);
  g_mutex_unlock (&self->lock);
}
