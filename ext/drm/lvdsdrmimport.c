/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Imports dma-bufs, and keeps the result with their GstMemory. */
#include "ext/drm/lvdsdrmimport.h"

#include <errno.h>
#include <gst/allocators/gstdmabuf.h>
#include <string.h>
#include <sys/stat.h>

#define GST_CAT_DEFAULT lvds_drm_debug

/* One memory can hold several frames, and go to several cards. */
#define MAX_IMPORTS_OF_A_MEMORY 32

typedef struct
{
  LvdsDrmFbInfo info; /* offsets count from the start of each dma-buf */
  guint64 inodes[GST_VIDEO_MAX_PLANES]; /* descriptor numbers get reused */
} Key;

typedef struct
{
  LvdsDrmCard *card;
  Key key;
  LvdsDrmFb *fb; /* NULL if the card refused */
} Import;

/* Also keeps two outputs from closing each other's handles: a dma-buf has one
 * handle on a card, however often it is imported. */
static GMutex import_lock;

static void
free_import (gpointer data)
{
  Import *import = data;

  g_clear_pointer (&import->fb, lvds_drm_fb_unref);
  lvds_drm_card_unref (import->card);
  g_free (import);
}

static GQuark
imports_quark (void)
{
  return g_quark_from_static_string ("lvds-drm-imports");
}

static GPtrArray *
get_imports (GstMemory *memory)
{
  return gst_mini_object_get_qdata (GST_MINI_OBJECT (memory), imports_quark ());
}

/* Takes fb. */
static const Import *
remember (GstMemory *memory, LvdsDrmCard *card, const Key *key, LvdsDrmFb *fb)
{
  GPtrArray *imports = get_imports (memory);
  Import *import = g_new (Import, 1);

  if (!imports) {
    imports = g_ptr_array_new_with_free_func (free_import);
    gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), imports_quark (),
        imports, (GDestroyNotify) g_ptr_array_unref);
  }
  if (imports->len == MAX_IMPORTS_OF_A_MEMORY)
    g_ptr_array_remove_index (imports, 0);

  *import = (Import){ lvds_drm_card_ref (card), *key, fb };
  g_ptr_array_add (imports, import);
  return import;
}

static const Import *
recall (GstMemory *memory, const LvdsDrmCard *card, const Key *key)
{
  const GPtrArray *imports = get_imports (memory);

  for (guint i = 0; imports && i < imports->len; i++) {
    const Import *import = imports->pdata[i];

    if (import->card == card && memcmp (&import->key, key, sizeof *key) == 0)
      return import;
  }
  return NULL;
}

static LvdsDrmFb *
import_fds (LvdsDrmCard *card, const LvdsDrmFbInfo *fb_info, const gint *fds)
{
  guint32 handles[GST_VIDEO_MAX_PLANES] = { 0 };
  g_autoptr (GError) error = NULL;
  LvdsDrmFb *fb = NULL;

  for (guint i = 0; i < fb_info->n_planes && !error; i++) {
    if (drmPrimeFDToHandle (card->fd, fds[i], &handles[i]) != 0)
      lvds_drm_card_fail (card, errno, "import a dma-buf", &error);
  }
  if (!error)
    fb = lvds_drm_fb_new (card, fb_info, handles, &error);
  lvds_drm_close_handles (card, handles);

  if (fb)
    GST_DEBUG ("dma-buf %d is framebuffer %u", fds[0], fb->id);
  else
    GST_INFO ("%s", error->message);
  return fb;
}

/* Fills in key and fds, with -1 for what is no dma-buf. Returns the memory that
 * owns the first plane, or NULL. */
static GstMemory *
locate_planes (GstBuffer *buffer, Key *key, gint *fds)
{
  GstMemory *first = NULL;

  for (guint i = 0; i < key->info.n_planes; i++) {
    GstMemory *memory, *owner;
    struct stat status;
    guint index, length;
    gsize skip;

    if (!gst_buffer_find_memory (
            buffer, key->info.offsets[i], 1, &index, &length, &skip))
      return NULL;
    memory = gst_buffer_peek_memory (buffer, index);
    owner = memory->parent ?: memory;
    first = first ?: owner;
    key->info.offsets[i] = memory->offset + skip;

    fds[i] =
        gst_is_dmabuf_memory (owner) ? gst_dmabuf_memory_get_fd (owner) : -1;
    if (fds[i] >= 0 && fstat (fds[i], &status) == 0)
      key->inodes[i] = status.st_ino;
    else if (owner != first)
      return NULL;
  }
  return first;
}

LvdsDrmFb *
lvds_drm_import (
    LvdsDrmCard *card, GstBuffer *buffer, const LvdsDrmFbInfo *fb_info)
{
  gint fds[GST_VIDEO_MAX_PLANES] = { -1, -1, -1, -1 };
  Key key = { *fb_info };
  GstMemory *memory = locate_planes (buffer, &key, fds);
  const Import *import;
  LvdsDrmFb *fb;

  if (!memory)
    return NULL;

  g_mutex_lock (&import_lock);
  import = recall (memory, card, &key);
  if (!import && fds[0] >= 0)
    import = remember (memory, card, &key, import_fds (card, &key.info, fds));
  fb = import && import->fb ? lvds_drm_fb_ref (import->fb) : NULL;
  g_mutex_unlock (&import_lock);
  return fb;
}

GstMemory *
lvds_drm_import_wrap (LvdsDrmFb *fb)
{
  GstMemory *memory = gst_memory_new_wrapped (0, fb->pixels, fb->size, 0,
      fb->size, lvds_drm_fb_ref (fb), (GDestroyNotify) lvds_drm_fb_unref);
  Key key = { fb->info };

  remember (memory, fb->card, &key, lvds_drm_fb_ref (fb));
  return memory;
}
