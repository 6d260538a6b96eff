/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Creates framebuffers and dumb buffers. */
#include "ext/drm/lvdsdrmfb.h"

#include <errno.h>
#include <sys/mman.h>

static void
clear_fb (gpointer data)
{
  LvdsDrmFb *fb = data;

  if (fb->pixels)
    munmap (fb->pixels, fb->size);
  lvds_drm_card_close_fb (fb->card, fb->id);
  lvds_drm_card_unclaim (fb->card, fb->id);
  lvds_drm_card_unref (fb->card);
}

LvdsDrmFb *
lvds_drm_fb_ref (LvdsDrmFb *fb)
{
  return g_atomic_rc_box_acquire (fb);
}

void
lvds_drm_fb_unref (LvdsDrmFb *fb)
{
  g_atomic_rc_box_release_full (fb, clear_fb);
}

void
lvds_drm_close_handles (
    LvdsDrmCard *card, const guint32 handles[GST_VIDEO_MAX_PLANES])
{
  for (guint i = 0; i < GST_VIDEO_MAX_PLANES; i++) {
    guint first = 0;

    while (handles[first] != handles[i])
      first++;
    if (handles[i] && first == i)
      drmCloseBufferHandle (card->fd, handles[i]);
  }
}

gboolean
lvds_drm_dumb_create (LvdsDrmDumb *dumb, LvdsDrmCard *card, guint width,
    guint height, guint bytes_per_pixel, GError **error)
{
  uint64_t size;

  if (drmModeCreateDumbBuffer (card->fd, width, height, 8 * bytes_per_pixel, 0,
          &dumb->handle, &dumb->pitch, &size) != 0) {
    lvds_drm_card_fail (card, errno, "allocate a frame", error);
    return FALSE;
  }
  dumb->size = size;
  return TRUE;
}

guint
lvds_drm_dumb_pitch (
    LvdsDrmCard *card, guint width, guint bytes_per_pixel, GError **error)
{
  LvdsDrmDumb row;

  if (!lvds_drm_dumb_create (&row, card, width, 1, bytes_per_pixel, error))
    return 0;
  drmCloseBufferHandle (card->fd, row.handle);
  return row.pitch;
}

LvdsDrmFb *
lvds_drm_fb_new (LvdsDrmCard *card, const LvdsDrmFbInfo *fb_info,
    const guint32 handles[GST_VIDEO_MAX_PLANES], GError **error)
{
  /* INVALID leaves the modifier to the driver, as does one that takes none. */
  gboolean implied = fb_info->modifier == DRM_FORMAT_MOD_INVALID ||
      (fb_info->modifier == DRM_FORMAT_MOD_LINEAR && !card->takes_modifiers);
  uint64_t modifiers[GST_VIDEO_MAX_PLANES] = { 0 };
  LvdsDrmFb *fb;
  guint32 id;

  for (guint i = 0; i < fb_info->n_planes && !implied; i++)
    modifiers[i] = fb_info->modifier;
  if (drmModeAddFB2WithModifiers (card->fd, fb_info->width, fb_info->height,
          fb_info->fourcc, handles, fb_info->pitches, fb_info->offsets,
          modifiers, &id, implied ? 0 : DRM_MODE_FB_MODIFIERS) != 0) {
    lvds_drm_card_fail (card, errno, "take a frame of this size", error);
    return NULL;
  }

  fb = g_atomic_rc_box_new0 (LvdsDrmFb);
  *fb = (LvdsDrmFb){ lvds_drm_card_ref (card), id, *fb_info };
  for (guint i = 1; i < fb_info->n_planes; i++)
    fb->spans_buffers |= handles[i] != handles[0];
  lvds_drm_card_claim (card, id);
  return fb;
}

LvdsDrmFb *
lvds_drm_fb_new_mapped (LvdsDrmCard *card, const LvdsDrmFbInfo *fb_info,
    const LvdsDrmDumb *dumb, GError **error)
{
  guint32 handles[GST_VIDEO_MAX_PLANES] = { 0 };
  g_autoptr (LvdsDrmFb) fb = NULL;
  gpointer pixels = MAP_FAILED;
  uint64_t offset;

  for (guint i = 0; i < fb_info->n_planes; i++)
    handles[i] = dumb->handle;
  fb = lvds_drm_fb_new (card, fb_info, handles, error);
  if (!fb)
    return NULL;

  if (drmModeMapDumbBuffer (card->fd, dumb->handle, &offset) == 0) {
    pixels = mmap (NULL, dumb->size, PROT_READ | PROT_WRITE, MAP_SHARED,
        card->fd, (off_t) offset);
  }
  if (pixels == MAP_FAILED) {
    lvds_drm_card_fail (card, errno, "map a frame", error);
    return NULL;
  }
  fb->pixels = pixels;
  fb->size = dumb->size;
  return g_steal_pointer (&fb);
}

LvdsDrmFb *
lvds_drm_fb_allocate (
    LvdsDrmCard *card, const LvdsDrmFbInfo *fb_info, GError **error)
{
  guint bytes = lvds_drm_pixel_format (fb_info->fourcc)->bytes;
  LvdsDrmDumb dumb;
  LvdsDrmFb *fb;

  if (!lvds_drm_dumb_create (&dumb, card,
          (fb_info->pitches[0] + bytes - 1) / bytes, fb_info->height, bytes,
          error))
    return NULL;
  fb = lvds_drm_fb_new_mapped (card, fb_info, &dumb, error);
  drmCloseBufferHandle (card->fd, dumb.handle);
  return fb;
}

/* Before Linux 5.7 a framebuffer tells only its depth, and has one plane. */
static LvdsDrmFbInfo
read_legacy_fb (LvdsDrmCard *card, guint32 fb_id, guint32 *handle)
{
  drmModeFB *fb = drmModeGetFB (card->fd, fb_id);
  LvdsDrmFbInfo fb_info = { 0 };

  if (fb) {
    fb_info = (LvdsDrmFbInfo){ DRM_FORMAT_MOD_INVALID,
      lvds_drm_legacy_fourcc (fb->bpp, fb->depth), fb->width, fb->height, 1,
      { fb->pitch } };
    *handle = fb->handle;
    drmModeFreeFB (fb);
  }
  return fb_info;
}

/* The caller closes the handles, which start out as 0. */
static LvdsDrmFbInfo
read_fb (
    LvdsDrmCard *card, guint32 fb_id, guint32 handles[GST_VIDEO_MAX_PLANES])
{
  g_autoptr (drmModeFB2) fb = drmModeGetFB2 (card->fd, fb_id);
  LvdsDrmFbInfo fb_info;

  if (!fb)
    return read_legacy_fb (card, fb_id, handles);

  fb_info = (LvdsDrmFbInfo){
    fb->flags & DRM_MODE_FB_MODIFIERS ? fb->modifier : DRM_FORMAT_MOD_INVALID,
    fb->pixel_format, fb->width, fb->height
  };
  for (guint i = 0; i < GST_VIDEO_MAX_PLANES && fb->pitches[i]; i++) {
    handles[i] = fb->handles[i];
    fb_info.pitches[i] = fb->pitches[i];
    fb_info.offsets[i] = fb->offsets[i];
    fb_info.n_planes++;
  }
  return fb_info;
}

LvdsDrmFbInfo
lvds_drm_fb_describe (LvdsDrmCard *card, guint32 fb_id)
{
  guint32 handles[GST_VIDEO_MAX_PLANES] = { 0 };
  LvdsDrmFbInfo fb_info = read_fb (card, fb_id, handles);

  lvds_drm_close_handles (card, handles);
  if (fb_info.modifier == DRM_FORMAT_MOD_INVALID)
    fb_info.modifier = DRM_FORMAT_MOD_LINEAR;
  return fb_info;
}

LvdsDrmFb *
lvds_drm_fb_new_alias (LvdsDrmCard *card, guint32 fb_id)
{
  guint32 handles[GST_VIDEO_MAX_PLANES] = { 0 };
  LvdsDrmFbInfo fb_info = read_fb (card, fb_id, handles);
  LvdsDrmFb *fb =
      fb_info.fourcc ? lvds_drm_fb_new (card, &fb_info, handles, NULL) : NULL;

  lvds_drm_close_handles (card, handles);
  return fb;
}
