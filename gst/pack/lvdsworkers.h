/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Threads that each do their share of a job, without allocating for it. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

typedef struct _LvdsWorkers LvdsWorkers;
typedef void (*LvdsWorkerFunc) (gpointer user_data, guint index);

/* Worker 0 is whichever thread calls lvds_workers_run(). */
LvdsWorkers *lvds_workers_new (
    guint n_workers, LvdsWorkerFunc func, gpointer user_data, GError **error);
void lvds_workers_free (LvdsWorkers *workers);

/* Returns when func has run once for each worker. */
void lvds_workers_run (LvdsWorkers *workers);

G_END_DECLS
