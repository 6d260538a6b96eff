/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns pictures into scenes, by the cheapest route that the hardware accepts.
 */
#pragma once

#include "ext/drm/lvdsdrmscreen.h"
#include "gst/pack/lvdspacker.h"

G_BEGIN_DECLS

typedef struct _LvdsDrmComposer LvdsDrmComposer;

/* For a screen of this size, whose bit_exact is set. Takes packer, which draws
 * in fourcc. */
LvdsDrmComposer *lvds_drm_composer_new (LvdsDrmScreen *screen,
    LvdsPacker *packer, guint32 fourcc, guint width, guint height,
    GError **error);
void lvds_drm_composer_free (LvdsDrmComposer *composer);

/* Whether the screen's mode works for packed frames, the route of last resort.
 */
gboolean lvds_drm_composer_test (LvdsDrmComposer *composer, GError **error);

/* Whether a plane would show picture, which has no buffer, from a dumb buffer.
 */
gboolean lvds_drm_composer_suits_pool (
    LvdsDrmComposer *composer, const LvdsPicture *picture);

/* Each scene must be shown or freed before the next is made. */
LvdsDrmScene *lvds_drm_composer_compose (LvdsDrmComposer *composer,
    const LvdsPicture *picture, GCancellable *cancellable, GError **error);

/* The same, by the packed route alone. */
LvdsDrmScene *lvds_drm_composer_pack (LvdsDrmComposer *composer,
    const LvdsPicture *picture, GCancellable *cancellable, GError **error);

/* The kernel refused scene after passing its test: avoid its like. */
void lvds_drm_composer_distrust (
    LvdsDrmComposer *composer, const LvdsDrmScene *scene);

G_END_DECLS
