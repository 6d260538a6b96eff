/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Polls and queries sync files. */
#include "ext/drm/lvdsdrmfence.h"

#include <linux/sync_file.h>
#include <sys/ioctl.h>

gboolean
lvds_drm_fence_wait (gint fence, gint64 deadline_us, GCancellable *cancellable)
{
  GPollFD fds[2] = { { fence, G_IO_IN } };
  gboolean wakes = g_cancellable_make_pollfd (cancellable, &fds[1]);
  gint64 left_us;

  do {
    left_us = MAX (deadline_us - g_get_monotonic_time (), 0);
    g_poll (fds, wakes ? 2 : 1, (gint) ((left_us + 999) / 1000));
  } while (!fds[0].revents && left_us > 0 &&
      !g_cancellable_is_cancelled (cancellable));

  if (wakes)
    g_cancellable_release_fd (cancellable);
  return fds[0].revents != 0;
}

GstClockTime
lvds_drm_fence_get_time (gint fence)
{
  struct sync_fence_info signal = { 0 };
  struct sync_file_info file = { .num_fences = 1,
    .sync_fence_info = (guintptr) &signal };

  if (ioctl (fence, SYNC_IOC_FILE_INFO, &file) == 0 && signal.timestamp_ns)
    return signal.timestamp_ns;
  return g_get_monotonic_time () * GST_USECOND;
}
