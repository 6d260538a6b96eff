/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses a screen's mode, and warns when the panel does not get it. */
#pragma once

#include "ext/drm/lvdsdrmcomposer.h"
#include "ext/drm/lvdsdrmmeter.h"
#include "ext/lvdsreporter.h"

G_BEGIN_DECLS

typedef struct
{
  /* The owner sets these, and keeps them alive. */
  LvdsDrmScreen *screen;
  const LvdsReporter *reporter;
  gboolean panel_is_the_kernels; /* the user named none */

  LvdsDrmMeter meter;

  /* The rest is private. */
  LvdsPanel *panel;
  gboolean refresh_checked;
} LvdsDrmTiming;

/* Gives the screen the link's mode or, if the kernel refuses that, the nearest
 * of the connector's own, which it then writes to the link. */
gboolean lvds_drm_timing_choose (LvdsDrmTiming *timing,
    LvdsDrmComposer *composer, LvdsPanel *panel, LvdsLink *link,
    GError **error);

/* Whether choosing for mode would leave the screen with another than it has. */
gboolean lvds_drm_timing_would_change (
    LvdsDrmTiming *timing, LvdsDrmComposer *composer, const LvdsMode *mode);

/* Returns how many vblanks the flip missed. */
guint lvds_drm_timing_add_flip (LvdsDrmTiming *timing, const LvdsDrmFlip *flip);

void lvds_drm_timing_clear (LvdsDrmTiming *timing);

G_END_DECLS
