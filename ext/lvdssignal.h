/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What another process needs to keep a signal up, and to end it. It is plain
 * data, so the power guard knows no kind of output. */
#pragma once

#include "gst/panel/lvdspanel.h"

G_BEGIN_DECLS

#define LVDS_MAX_KEEP_CALLS 16

/* An ioctl. A request that encodes a size is given the address of argument,
 * which holds no pointer; any other is given argument.value. */
typedef struct
{
  gulong request; /* 0 for none */
  union
  {
    gulong value;
    guint64 words[4];
  } argument;
} LvdsDeviceCall;

typedef struct
{
  /* The signal lasts while these are open. They stay the output's. */
  gint fds[LVDS_MAX_PORTS];
  guint n_fds;

  /* On the first descriptor. It returns once the signal has ended. With none,
   * closing the descriptors ends the signal. */
  LvdsDeviceCall end;
  /* Made just before that, and may fail. */
  LvdsDeviceCall before_end;
  /* EINVAL from end means that the driver has no such call, and is no fault. */
  gboolean end_is_optional;

  /* On the first descriptor. They let the picture that is shown now outlive
   * it, as the output's own close would. */
  LvdsDeviceCall keep[LVDS_MAX_KEEP_CALLS];
  guint n_keep;
} LvdsSignalHandle;

G_END_DECLS
