/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Framebuffers, and the dumb buffers behind those that we allocate. */
#pragma once

#include "ext/drm/lvdsdrmcard.h"
#include "ext/drm/lvdsdrmformat.h"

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
  LvdsDrmFbInfo info;
  /* Of a dumb buffer, else NULL. Usually uncached: write it, never read it. */
  guint8 *pixels;
  gsize size;
  gboolean spans_buffers; /* its planes are in separate dma-bufs */
} LvdsDrmFb;

/* The caller closes the handle. */
gboolean lvds_drm_dumb_create (LvdsDrmDumb *dumb, LvdsDrmCard *card,
    guint width, guint height, guint bytes_per_pixel, GError **error);

/* The pitch that the driver gives a dumb buffer of this width; 0 on failure. */
guint lvds_drm_dumb_pitch (
    LvdsDrmCard *card, guint width, guint bytes_per_pixel, GError **error);

/* A framebuffer keeps its memory by itself, so the handles can then be closed.
 */
LvdsDrmFb *lvds_drm_fb_new (LvdsDrmCard *card, const LvdsDrmFbInfo *fb_info,
    const guint32 handles[GST_VIDEO_MAX_PLANES], GError **error);

/* With pixels. */
LvdsDrmFb *lvds_drm_fb_new_mapped (LvdsDrmCard *card,
    const LvdsDrmFbInfo *fb_info, const LvdsDrmDumb *dumb, GError **error);

/* With pixels, not cleared, in a format that the packer draws. */
LvdsDrmFb *lvds_drm_fb_allocate (
    LvdsDrmCard *card, const LvdsDrmFbInfo *fb_info, GError **error);

/* Describes any program's framebuffer; all zero if that is not possible. */
LvdsDrmFbInfo lvds_drm_fb_describe (LvdsDrmCard *card, guint32 fb_id);

/* Our own framebuffer over the memory of somebody else's, or NULL. */
LvdsDrmFb *lvds_drm_fb_new_alias (LvdsDrmCard *card, guint32 fb_id);

LvdsDrmFb *lvds_drm_fb_ref (LvdsDrmFb *fb);
void lvds_drm_fb_unref (LvdsDrmFb *fb);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmFb, lvds_drm_fb_unref)

/* Closes each distinct handle that is not 0. */
void lvds_drm_close_handles (
    LvdsDrmCard *card, const guint32 handles[GST_VIDEO_MAX_PLANES]);

G_END_DECLS
