/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The system's monotonic clock, with a wait that can be cancelled. */
#include "gst/power/lvdspowerclock.h"

#include <poll.h>
#include <time.h>

#define NS_PER_S G_GINT64_CONSTANT (1000000000)

static gint64
system_now_ns (gpointer unused)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static void
system_wait_until (gpointer unused, gint64 time_ns, GCancellable *cancellable)
{
  struct pollfd cancelled = { g_cancellable_get_fd (cancellable), POLLIN, 0 };
  gint64 left_ns;

  while ((left_ns = time_ns - system_now_ns (NULL)) > 0 &&
      !g_cancellable_is_cancelled (cancellable)) {
    struct timespec left = { left_ns / NS_PER_S, left_ns % NS_PER_S };

    ppoll (&cancelled, 1, &left, NULL);
  }
  if (cancelled.fd >= 0)
    g_cancellable_release_fd (cancellable);
}

const LvdsPowerClock *
lvds_power_clock_system (void)
{
  static const LvdsPowerClock clock = { system_now_ns, system_wait_until };

  return &clock;
}
