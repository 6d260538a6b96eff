/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open DRM device, which the outputs of one process share. */
#pragma once

#include <gio/gio.h>
#include <gst/gst.h>
#include <sys/types.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

G_BEGIN_DECLS

/* libdrm has this from 2.4.118. */
#ifndef DRM_IOCTL_MODE_CLOSEFB
struct drm_mode_closefb
{
  guint32 fb_id;
  guint32 pad;
};
#define DRM_IOCTL_MODE_CLOSEFB DRM_IOWR (0xD0, struct drm_mode_closefb)
#endif

GST_DEBUG_CATEGORY_EXTERN (lvds_drm_debug);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeRes, drmModeFreeResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeConnector, drmModeFreeConnector)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePlaneRes, drmModeFreePlaneResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePlane, drmModeFreePlane)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePropertyBlobRes, drmModeFreePropertyBlob)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeFB2, drmModeFreeFB2)

/* Safe on any thread. */
typedef struct
{
  gint fd;
  gchar *name; /* for messages */
  gchar *driver; /* its name, such as "imx-drm" */
  dev_t number;
  gboolean borrowed; /* the application has its own use for the card */
  gboolean takes_modifiers;
  gboolean imports_dmabuf;
  gboolean keeps_closed_fbs; /* DRM_IOCTL_MODE_CLOSEFB, from Linux 6.8 */

  guint n_controllers; /* private */
} LvdsDrmCard;

/* Both fail for a device without atomic mode setting. Opening a card that this
 * process controls gives that same card. fd stays the caller's. */
LvdsDrmCard *lvds_drm_card_open (const gchar *path, GError **error);
LvdsDrmCard *lvds_drm_card_borrow (gint fd, GError **error);

LvdsDrmCard *lvds_drm_card_ref (LvdsDrmCard *card);
void lvds_drm_card_unref (LvdsDrmCard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmCard, lvds_drm_card_unref)

/* Becomes DRM master; the error says who is. */
gboolean lvds_drm_card_become_master (LvdsDrmCard *card, GError **error);

/* Bracket an output's use. Buffers can keep a card open for longer, so the last
 * to end lets other programs have it. */
void lvds_drm_card_begin_control (LvdsDrmCard *card);
void lvds_drm_card_end_control (LvdsDrmCard *card);

/* Marks a KMS object as in use by this process, through whatever descriptor. */
void lvds_drm_card_claim (LvdsDrmCard *card, guint32 object_id);
void lvds_drm_card_unclaim (LvdsDrmCard *card, guint32 object_id);
gboolean lvds_drm_card_is_claimed (LvdsDrmCard *card, guint32 object_id);

/* Gives up a framebuffer; where the kernel can, without taking it off the
 * screen. */
void lvds_drm_card_close_fb (LvdsDrmCard *card, guint32 fb_id);

/* Explains an errno from trying to do action, such as "show a frame". Returns
 * FALSE. A card that has gone is G_IO_ERROR_CLOSED, and one that has another
 * master is G_IO_ERROR_PERMISSION_DENIED. */
gboolean lvds_drm_card_fail (
    LvdsDrmCard *card, gint code, const gchar *action, GError **error);

/* Whether such an error is about the request alone, so that another might do.
 */
gboolean lvds_drm_error_is_refusal (const GError *error);

G_END_DECLS
