/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Framebuffers, and the dumb buffers behind those that we allocate. */
#pragma once

#include "ext/drm/lvdsdrmcard.h"
#include "ext/drm/lvdsdrmlayout.h"

G_BEGIN_DECLS

typedef struct
{
  guint32 handle;
  guint32 pitch;
  gsize size;
} LvdsDrmDumb;

/* References may be dropped on any thread. Keep one while it is on screen. */
typedef struct
{
  LvdsDrmCard *card;
  guint32 id;
  LvdsDrmLayout layout;
  /* Of a dumb buffer, else NULL. Usually uncached: write it, never read it. */
  guint8 *pixels;
  gsize size;
} LvdsDrmFb;

/* Rows of 32-bit pixels: all that some drivers will allocate. The caller closes
 * the handle. */
gboolean lvds_drm_dumb_create (LvdsDrmDumb *dumb, LvdsDrmCard *card,
    guint width, guint height, GError **error);

/* A framebuffer keeps its memory by itself, so the handles can then be closed.
 */
LvdsDrmFb *lvds_drm_fb_new (LvdsDrmCard *card, const LvdsDrmLayout *layout,
    const guint32 handles[GST_VIDEO_MAX_PLANES], GError **error);

/* With pixels. */
LvdsDrmFb *lvds_drm_fb_new_mapped (LvdsDrmCard *card,
    const LvdsDrmLayout *layout, const LvdsDrmDumb *dumb, GError **error);

/* With pixels, not cleared, in a 32-bit format at the pitch the driver likes.
 */
LvdsDrmFb *lvds_drm_fb_allocate (LvdsDrmCard *card, guint32 fourcc, guint width,
    guint height, GError **error);

/* Our own framebuffer over the memory of somebody else's, or NULL. */
LvdsDrmFb *lvds_drm_fb_new_alias (LvdsDrmCard *card, guint32 fb_id);

LvdsDrmFb *lvds_drm_fb_ref (LvdsDrmFb *fb);
void lvds_drm_fb_unref (LvdsDrmFb *fb);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmFb, lvds_drm_fb_unref)

/* Closes each distinct handle that is not 0. */
void lvds_drm_close_handles (
    LvdsDrmCard *card, const guint32 handles[GST_VIDEO_MAX_PLANES]);

G_END_DECLS
