/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens DRM devices, and keeps track of what this process does with them. */
#include "ext/drm/lvdsdrmcard.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ext/lvdsreporter.h"
#include "ext/lvdssysfs.h"

GST_DEBUG_CATEGORY (lvds_drm_debug);
#define GST_CAT_DEFAULT lvds_drm_debug

typedef struct
{
  dev_t card;
  guint32 object_id;
} Claim;

static GMutex process_lock;
static GSList *controlled_cards; /* not the borrowed ones; holds no reference */
static GSList *claims;

static void
clear_card (gpointer data)
{
  LvdsDrmCard *card = data;

  close (card->fd);
  g_free (card->name);
  g_free (card->driver);
}

LvdsDrmCard *
lvds_drm_card_ref (LvdsDrmCard *card)
{
  return g_atomic_rc_box_acquire (card);
}

void
lvds_drm_card_unref (LvdsDrmCard *card)
{
  g_atomic_rc_box_release_full (card, clear_card);
}

static guint64
capability (const LvdsDrmCard *card, guint64 which)
{
  uint64_t value = 0;

  return drmGetCap (card->fd, which, &value) == 0 ? value : 0;
}

static gint
try_close_fb (const LvdsDrmCard *card, guint32 fb_id)
{
  struct drm_mode_closefb request = { .fb_id = fb_id };

  return drmIoctl (card->fd, DRM_IOCTL_MODE_CLOSEFB, &request) ? errno : 0;
}

static gchar *
read_driver_name (gint fd)
{
  drmVersion *version = drmGetVersion (fd);
  gchar *name = g_strdup (version && version->name ? version->name : "unknown");

  drmFreeVersion (version);
  return name;
}

static gboolean
enable_atomic (LvdsDrmCard *card, GError **error)
{
  if (drmSetClientCap (card->fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0)
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
      "%s has the driver %s, which offers no atomic mode setting. %s "
      "output=fbdev "
      "to draw in its frame buffer.",
      card->name, card->driver,
      g_str_equal (card->driver, "i915")
          ? "Boot with i915.nuclear_pageflip=1, or set"
          : "Set");
  return FALSE;
}

/* Takes fd. */
static LvdsDrmCard *
wrap (gint fd, const gchar *name, GError **error)
{
  g_autoptr (LvdsDrmCard) card = g_atomic_rc_box_new0 (LvdsDrmCard);
  const gchar *fault = NULL;
  struct stat status;

  LVDS_DEBUG_CATEGORY_INIT (lvds_drm_debug, "lvdsdrm", "LVDS DRM output");
  card->fd = fd;
  card->name = g_strdup (name);

  if (fstat (fd, &status) < 0 || drmGetNodeTypeFromFd (fd) < 0)
    fault = "is not a DRM device. Name a card, such as /dev/dri/card0";
  else if (!capability (card, DRM_CAP_DUMB_BUFFER))
    fault = "only renders, and drives no display. Name another card";
  if (fault) {
    g_set_error (
        error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "%s %s.", name, fault);
    return NULL;
  }

  card->driver = read_driver_name (fd);
  if (!enable_atomic (card, error))
    return NULL;
  card->number = status.st_rdev;
  card->takes_modifiers = capability (card, DRM_CAP_ADDFB2_MODIFIERS) != 0;
  card->imports_dmabuf =
      (capability (card, DRM_CAP_PRIME) & DRM_PRIME_CAP_IMPORT) != 0;
  /* No framebuffer has ID 0; a kernel without the call says EINVAL instead. */
  card->keeps_closed_fbs = try_close_fb (card, 0) == ENOENT;
  return g_steal_pointer (&card);
}

static LvdsDrmCard *
find_controlled (const gchar *path)
{
  LvdsDrmCard *found = NULL;
  struct stat status;

  if (stat (path, &status) < 0 || !S_ISCHR (status.st_mode))
    return NULL;

  g_mutex_lock (&process_lock);
  for (GSList *node = controlled_cards; node && !found; node = node->next) {
    LvdsDrmCard *card = node->data;

    /* A card that has gone answers nothing, and its number is used again. */
    if (card->number == status.st_rdev &&
        capability (card, DRM_CAP_DUMB_BUFFER))
      found = lvds_drm_card_ref (card);
  }
  g_mutex_unlock (&process_lock);
  return found;
}

LvdsDrmCard *
lvds_drm_card_open (const gchar *path, GError **error)
{
  LvdsDrmCard *card = find_controlled (path);
  gint fd, code;

  if (card)
    return card;

  if (lvds_is_frame_buffer (path)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s is a frame buffer, not a DRM device. Set output=fbdev.", path);
    return NULL;
  }
  fd = open (path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  if (fd >= 0)
    return wrap (fd, path, error);

  code = errno;
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
      "%s cannot be opened: %s. %s", path, g_strerror (code),
      code == EACCES ? "Add this user to the group that owns it, usually video."
                     : "The cards are in /dev/dri.");
  return NULL;
}

LvdsDrmCard *
lvds_drm_card_borrow (gint fd, GError **error)
{
  g_autofree gchar *name = g_strdup_printf ("Descriptor %d", fd);
  gint copy = fcntl (fd, F_DUPFD_CLOEXEC, 0);
  LvdsDrmCard *card;

  if (copy < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "%s cannot be used: %s. Set fd to an open DRM card, or to -1.", name,
        g_strerror (errno));
    return NULL;
  }
  card = wrap (copy, name, error);
  if (card) {
    g_free (card->name);
    card->name = drmGetDeviceNameFromFd2 (copy) ?: g_steal_pointer (&name);
    card->borrowed = TRUE;
  }
  return card;
}

/* Only debugfs tells, and only to root. */
static gchar *
name_master (const LvdsDrmCard *card)
{
  g_autofree gchar *path = g_strdup_printf (
      "/sys/kernel/debug/dri/%u/clients", minor (card->number));
  g_autoptr (GRegex) row = g_regex_new (
      "^ *(.+?) +(\\d+) +\\d+ +y +[yn] ", G_REGEX_MULTILINE, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree gchar *table = NULL;

  if (g_file_get_contents (path, &table, NULL, NULL) &&
      g_utf8_validate (table, -1, NULL) &&
      g_regex_match (row, table, 0, &match))
    return g_match_info_expand_references (match, " (\\1, process \\2)", NULL);
  return g_strdup ("");
}

gboolean
lvds_drm_card_become_master (LvdsDrmCard *card, GError **error)
{
  g_autofree gchar *master = NULL;

  if (drmIsMaster (card->fd) ||
      (!card->borrowed && drmSetMaster (card->fd) == 0))
    return TRUE;

  if (card->borrowed) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
        "The descriptor given for %s is not DRM master. Pass the master's own "
        "descriptor, or a lease from it.",
        card->name);
    return FALSE;
  }
  master = name_master (card);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
      "Another program%s is DRM master of %s. Stop it (usually a compositor, "
      "an X server or a splash screen), switch to a text console, or have it "
      "lease the connector and pass the lease as fd.",
      master, card->name);
  return FALSE;
}

void
lvds_drm_card_begin_control (LvdsDrmCard *card)
{
  g_mutex_lock (&process_lock);
  if (card->n_controllers++ == 0 && !card->borrowed)
    controlled_cards = g_slist_prepend (controlled_cards, card);
  g_mutex_unlock (&process_lock);
}

void
lvds_drm_card_end_control (LvdsDrmCard *card)
{
  g_mutex_lock (&process_lock);
  if (--card->n_controllers == 0 && !card->borrowed) {
    controlled_cards = g_slist_remove (controlled_cards, card);
    drmDropMaster (card->fd);
  }
  g_mutex_unlock (&process_lock);
}

static gint
compare_claims (gconstpointer first, gconstpointer second)
{
  const Claim *a = first, *b = second;

  return a->card != b->card || a->object_id != b->object_id;
}

void
lvds_drm_card_claim (LvdsDrmCard *card, guint32 object_id)
{
  Claim claim = { card->number, object_id };

  g_mutex_lock (&process_lock);
  claims = g_slist_prepend (claims, g_memdup2 (&claim, sizeof claim));
  g_mutex_unlock (&process_lock);
}

void
lvds_drm_card_unclaim (LvdsDrmCard *card, guint32 object_id)
{
  Claim claim = { card->number, object_id };
  GSList *node;

  g_mutex_lock (&process_lock);
  node = g_slist_find_custom (claims, &claim, compare_claims);
  if (node) {
    g_free (node->data);
    claims = g_slist_delete_link (claims, node);
  }
  g_mutex_unlock (&process_lock);
}

gboolean
lvds_drm_card_is_claimed (LvdsDrmCard *card, guint32 object_id)
{
  Claim claim = { card->number, object_id };
  gboolean claimed;

  g_mutex_lock (&process_lock);
  claimed = g_slist_find_custom (claims, &claim, compare_claims) != NULL;
  g_mutex_unlock (&process_lock);
  return claimed;
}

void
lvds_drm_card_close_fb (LvdsDrmCard *card, guint32 fb_id)
{
  if (card->keeps_closed_fbs)
    try_close_fb (card, fb_id);
  else
    drmModeRmFB (card->fd, fb_id);
}

gboolean
lvds_drm_card_fail (
    LvdsDrmCard *card, gint code, const gchar *action, GError **error)
{
  if (code == ENODEV) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_CLOSED,
        "The display device %s has gone: it was unplugged, or its driver was "
        "unbound. Start again once it is back.",
        card->name);
  } else if (code == EACCES) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
        "This program is no longer DRM master of %s, so it cannot %s. Switch "
        "back to it, or stop the program that took the display.",
        card->name, action);
  } else {
    g_set_error (error, G_IO_ERROR,
        code == EPERM ? G_IO_ERROR_FAILED : g_io_error_from_errno (code),
        "The driver of %s refused to %s: %s. %s", card->name, action,
        g_strerror (code),
        code == ENOMEM
            ? "Give the display more memory, often with the kernel's cma=."
            : "With drm.debug=0x1e the kernel logs why.");
  }
  return FALSE;
}

gboolean
lvds_drm_error_is_refusal (const GError *error)
{
  return error->domain == G_IO_ERROR && error->code != G_IO_ERROR_CLOSED &&
      error->code != G_IO_ERROR_PERMISSION_DENIED &&
      error->code != G_IO_ERROR_CANCELLED &&
      error->code != G_IO_ERROR_TIMED_OUT;
}
