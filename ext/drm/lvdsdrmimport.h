/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the framebuffer that shows a GstBuffer's own memory. */
#pragma once

#include "ext/drm/lvdsdrmfb.h"

G_BEGIN_DECLS

/* fb_info's offsets count from the start of buffer. NULL if the card cannot
 * reach that memory. Either answer is cached for as long as the memory lives.
 */
LvdsDrmFb *lvds_drm_import (
    LvdsDrmCard *card, GstBuffer *buffer, const LvdsDrmFbInfo *fb_info);

/* Memory over the pixels of fb, which importing then gives back. */
GstMemory *lvds_drm_import_wrap (LvdsDrmFb *fb);

G_END_DECLS
