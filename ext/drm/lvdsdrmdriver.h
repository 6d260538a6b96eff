/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a driver's planes can be trusted with. A test commit does not tell:
 * several drivers pass one and then leave the hardware as it was. */
#pragma once

#include <gst/video/video.h>

#include "ext/drm/lvdsdrmobject.h"

G_BEGIN_DECLS

/* All zero is a driver that nobody has examined. Its primary plane keeps one
 * format, size and pitch for as long as the signal is on, and its overlays
 * only get what the packer has drawn. */
typedef struct
{
  /* A new format, size or pitch takes effect at the next flip, or is refused.
   */
  gboolean primary_follows;
  gboolean overlays_follow;
  /* The planes of one framebuffer may be in separate buffers. */
  gboolean spans_buffers;
  /* Turning a plane on loads BT.601, whatever COLOR_ENCODING says. Only a
   * change of that property, while the plane is on, loads another matrix. */
  gboolean resets_matrix;
  /* Of planes that have no COLOR_ENCODING. RGB stands for any. */
  GstVideoColorMatrix matrix;
} LvdsDrmDriver;

/* Never NULL. primary is the CRTC's primary plane. */
const LvdsDrmDriver *lvds_drm_driver_find (
    const gchar *name, const LvdsDrmObject *primary);

/* Whether plane would convert YUV with this matrix. */
gboolean lvds_drm_driver_has_matrix (const LvdsDrmDriver *driver,
    const LvdsDrmObject *plane, GstVideoColorMatrix matrix);

G_END_DECLS
