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
    guint height, GError **error)
{
  uint64_t size;

  if (drmModeCreateDumbBuffer (card->fd, width, height, 32, 0, &dumb->handle,
          &dumb->pitch, &size) != 0) {
    lvds_drm_card_fail (card, errno, "allocate a frame", error);
    return FALSE;
  }
  dumb->size = size;
  return TRUE;
}

LvdsDrmFb *
lvds_drm_fb_new (LvdsDrmCard *card, const LvdsDrmLayout *layout,
    const guint32 handles[GST_VIDEO_MAX_PLANES], GError **error)
{
  /* INVALID leaves the modifier to the driver, as does one that takes none. */
  gboolean implied = layout->modifier == DRM_FORMAT_MOD_INVALID ||
      (layout->modifier == DRM_FORMAT_MOD_LINEAR && !card->takes_modifiers);
  uint64_t modifiers[GST_VIDEO_MAX_PLANES] = { 0 };
  LvdsDrmFb *fb;
  guint32 id;

  for (guint i = 0; i < layout->n_planes && !implied; i++)
    modifiers[i] = layout->modifier;
  if (drmModeAddFB2WithModifiers (card->fd, layout->width, layout->height,
          layout->fourcc, handles, layout->pitches, layout->offsets, modifiers,
          &id, implied ? 0 : DRM_MODE_FB_MODIFIERS) != 0) {
    lvds_drm_card_fail (card, errno, "take a frame of this size", error);
    return NULL;
  }

  fb = g_atomic_rc_box_new0 (LvdsDrmFb);
  *fb = (LvdsDrmFb){ lvds_drm_card_ref (card), id, *layout };
  lvds_drm_card_claim (card, id);
  return fb;
}

LvdsDrmFb *
lvds_drm_fb_new_mapped (LvdsDrmCard *card, const LvdsDrmLayout *layout,
    const LvdsDrmDumb *dumb, GError **error)
{
  guint32 handles[GST_VIDEO_MAX_PLANES] = { 0 };
  g_autoptr (LvdsDrmFb) fb = NULL;
  gpointer pixels = MAP_FAILED;
  uint64_t offset;

  for (guint i = 0; i < layout->n_planes; i++)
    handles[i] = dumb->handle;
  fb = lvds_drm_fb_new (card, layout, handles, error);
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
lvds_drm_fb_allocate (LvdsDrmCard *card, guint32 fourcc, guint width,
    guint height, GError **error)
{
  LvdsDrmLayout layout = { DRM_FORMAT_MOD_LINEAR, fourcc, width, height, 1 };
  LvdsDrmDumb dumb;
  LvdsDrmFb *fb;

  if (!lvds_drm_dumb_create (&dumb, card, width, height, error))
    return NULL;
  layout.pitches[0] = dumb.pitch;
  fb = lvds_drm_fb_new_mapped (card, &layout, &dumb, error);
  drmCloseBufferHandle (card->fd, dumb.handle);
  return fb;
}

LvdsDrmFb *
lvds_drm_fb_new_alias (LvdsDrmCard *card, guint32 fb_id)
{
  g_autoptr (drmModeFB2) theirs = drmModeGetFB2 (card->fd, fb_id);
  LvdsDrmLayout layout;
  LvdsDrmFb *fb;

  if (!theirs)
    return NULL;

  layout = (LvdsDrmLayout){ theirs->flags & DRM_MODE_FB_MODIFIERS
        ? theirs->modifier
        : DRM_FORMAT_MOD_INVALID,
    theirs->pixel_format, theirs->width, theirs->height };
  for (guint i = 0; i < GST_VIDEO_MAX_PLANES && theirs->handles[i]; i++) {
    layout.pitches[i] = theirs->pitches[i];
    layout.offsets[i] = theirs->offsets[i];
    layout.n_planes++;
  }
  fb = lvds_drm_fb_new (card, &layout, theirs->handles, NULL);
  lvds_drm_close_handles (card, theirs->handles);
  return fb;
}
