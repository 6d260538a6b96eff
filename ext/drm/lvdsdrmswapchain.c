/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Allocates scan-out buffers, and draws in them. */
#include "ext/drm/lvdsdrmswapchain.h"

#include <string.h>

#define GST_CAT_DEFAULT lvds_drm_debug

void
lvds_drm_swapchain_clear (LvdsDrmSwapchain *self)
{
  for (guint i = 0; i < LVDS_DRM_SWAPCHAIN_LENGTH; i++)
    g_clear_pointer (&self->fbs[i], lvds_drm_fb_unref);
  g_clear_pointer (&self->packer, lvds_packer_free);
}

static LvdsDrmFb *
find_unused (LvdsDrmSwapchain *self, LvdsDrmLayer *layer, GError **error)
{
  for (guint i = 0; i < LVDS_DRM_SWAPCHAIN_LENGTH; i++) {
    if (!self->fbs[i])
      self->fbs[i] =
          lvds_drm_fb_allocate (layer->pipe->card, &self->info, error);
    if (!self->fbs[i])
      return NULL;
    if (!lvds_drm_layer_uses_fb (layer, self->fbs[i]))
      return lvds_drm_fb_ref (self->fbs[i]);
  }
  g_return_val_if_reached (NULL);
}

LvdsDrmFb *
lvds_drm_swapchain_acquire (LvdsDrmSwapchain *self, LvdsDrmLayer *layer,
    const LvdsDrmFbInfo *info, GCancellable *cancellable, GError **error)
{
  LvdsDrmFb *fb;

  if (memcmp (&self->info, info, sizeof *info) != 0) {
    GST_INFO ("drawing in %" GST_FOURCC_FORMAT " at a pitch of %u",
        GST_FOURCC_ARGS (info->fourcc), info->pitches[0]);
    lvds_drm_swapchain_clear (self);
    self->info = *info;
  }

  /* Short of memory, two buffers will do if we wait for the flip. */
  fb = find_unused (self, layer, NULL);
  if (!fb && lvds_drm_layer_wait (layer, cancellable, error))
    fb = find_unused (self, layer, error);
  return fb;
}

gboolean
lvds_drm_swapchain_draw (LvdsDrmSwapchain *self, const LvdsScanout *scanout,
    const LvdsDrmPlaneState *state, const LvdsPicture *picture, GError **error)
{
  const GstVideoRectangle *area = &state->dest;
  LvdsPicture moved = *picture;

  if (!self->packer || self->width != (guint) area->w ||
      self->height != (guint) area->h) {
    g_clear_pointer (&self->packer, lvds_packer_free);
    self->width = area->w;
    self->height = area->h;
    self->packer = lvds_scanout_new_packer (scanout,
        lvds_drm_pixel_format (self->info.fourcc), area->w, area->h, error);
  }
  moved.dest.x -= area->x;
  moved.dest.y -= area->y;
  return self->packer &&
      lvds_packer_pack (self->packer, &moved, state->fb->pixels,
          self->info.pitches[0], error);
}
