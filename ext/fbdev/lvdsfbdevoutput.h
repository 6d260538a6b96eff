/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=fbdev: a Linux frame buffer. */
#pragma once

#include "ext/lvdsoutput.h"
#include "ext/lvdsscanout.h"

G_BEGIN_DECLS

typedef struct
{
  LvdsPayload payload;
  LvdsEncoder encoder;
  /* The sink switches the panel's supply, and has no line for the signal. */
  gboolean needs_blanking;
} LvdsFbdevSettings;

LvdsOutput *lvds_fbdev_output_new (const LvdsOutputSettings *settings,
    const LvdsFbdevSettings *fbdev, const LvdsReporter *reporter,
    GError **error);

G_END_DECLS
