/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The time that the power sequence runs on, which tests replace. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define LVDS_NS_PER_MS G_GINT64_CONSTANT (1000000)

typedef struct
{
  /* Safe on any thread. */
  gint64 (*now_ns) (gpointer data);
  /* Never returns early, unless cancellable, which may be NULL, is cancelled.
   */
  void (*wait_until) (gpointer data, gint64 time_ns, GCancellable *cancellable);
  gpointer data;
} LvdsPowerClock;

/* CLOCK_MONOTONIC: the same for all processes, and zero at boot. */
const LvdsPowerClock *lvds_power_clock_system (void);

G_END_DECLS
