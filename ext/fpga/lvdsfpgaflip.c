/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The registers are mapped, since that is the one access that XDMA's user
 * device, UIO, a PCI resource file and /dev/mem all have. */
#include "ext/fpga/lvdsfpgaflip.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ext/fpga/lvdsfpgadevice.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

/* In refreshes. It allows for a slow clock, and for reads still in flight. */
#define FLIP_TIME 1.05

struct _LvdsFpgaFlip
{
  guint8 *page;
  volatile guint32 *request;
  const volatile guint32 *status; /* or NULL */
  guint n_stores;
  guint front;
  gint64 flip_us[2]; /* of the last flip, and the one before */
};

/* Returns the path, and one offset twice if there is no status register. */
static gchar *
parse (const gchar *text, guint64 offsets[2], GError **error)
{
  const gchar *colon = strrchr (text, ':');
  g_auto (GStrv) numbers = g_strsplit (colon ? colon + 1 : "", ",", 2);
  guint n = g_strv_length (numbers);
  gboolean valid = n > 0 && colon != text;

  for (guint i = 0; valid && i < 2; i++) {
    valid = lvds_fpga_parse_address (numbers[i % n], &offsets[i]) &&
        offsets[i] % sizeof (guint32) == 0 &&
        offsets[i] / getpagesize () == offsets[0] / getpagesize ();
  }
  if (!valid || (n == 2 && offsets[0] == offsets[1])) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "flip-register is \"%s\". Give a device, the register's offset and "
        "optionally a status register's, such as /dev/xdma0_user:0x0,0x4. They "
        "must be different multiples of 4 in one page.",
        text);
    return NULL;
  }
  return g_strndup (text, colon - text);
}

/* The page that holds the register at offset, or NULL with errno set. */
static guint8 *
map_page (const gchar *path, guint64 offset)
{
  gint fd = open (path, O_RDWR | O_SYNC | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  gpointer page = MAP_FAILED;
  struct stat info;
  gint code;

  if (fd < 0)
    return NULL;
  /* An access past a file's end would raise SIGBUS. */
  if (fstat (fd, &info) == 0 && S_ISREG (info.st_mode) &&
      offset + sizeof (guint32) > (guint64) info.st_size) {
    errno = EINVAL;
  } else {
    page = mmap (NULL, getpagesize (), PROT_READ | PROT_WRITE, MAP_SHARED, fd,
        (off_t) (offset - offset % getpagesize ()));
  }
  code = errno;
  close (fd);
  errno = code;
  return page == MAP_FAILED ? NULL : page;
}

LvdsFpgaFlip *
lvds_fpga_flip_open (const gchar *text, guint n_stores, GError **error)
{
  guint64 offsets[2];
  g_autofree gchar *path = parse (text, offsets, error);
  guint8 *page = path ? map_page (path, MAX (offsets[0], offsets[1])) : NULL;
  LvdsFpgaFlip *flip;

  if (!page) {
    if (path) {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
          "Could not map the flip-register %s: %s. Check the path, the offset, "
          "and that this user may read and write it.",
          text, g_strerror (errno));
    }
    return NULL;
  }

  flip = g_new (LvdsFpgaFlip, 1);
  *flip = (LvdsFpgaFlip){ page,
    (guint32 *) (page + offsets[0] % getpagesize ()), .n_stores = n_stores };
  if (offsets[1] != offsets[0]) {
    guint32 status;

    flip->status = (guint32 *) (page + offsets[1] % getpagesize ());
    status = *flip->status;
    flip->front = GUINT32_FROM_LE (status);
  }
  if (flip->front >= n_stores) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "The status register of %s reads 0x%x, but there are %u frame stores. "
        "Check the offset, and that the FPGA is configured.",
        text, flip->front, n_stores);
    g_clear_pointer (&flip, lvds_fpga_flip_free);
  }
  return flip;
}

void
lvds_fpga_flip_free (LvdsFpgaFlip *flip)
{
  munmap (flip->page, getpagesize ());
  g_free (flip);
}

guint
lvds_fpga_flip_get_front (const LvdsFpgaFlip *flip)
{
  return flip->front;
}

void
lvds_fpga_flip_to (LvdsFpgaFlip *flip, guint store)
{
  GST_LOG ("flipping to store %u", store);
  *flip->request = GUINT32_TO_LE (store);
  flip->front = store;
  flip->flip_us[1] = flip->flip_us[0];
  flip->flip_us[0] = g_get_monotonic_time ();
}

gboolean
lvds_fpga_flip_is_pending (const LvdsFpgaFlip *flip, gdouble refresh_hz)
{
  /* With more than two stores, the next was given up a flip earlier. */
  gint64 flip_us = flip->flip_us[flip->n_stores > 2];

  if (flip->status)
    return *flip->status != GUINT32_TO_LE (flip->front);
  return g_get_monotonic_time () - flip_us <
      FLIP_TIME * G_TIME_SPAN_SECOND / refresh_hz;
}
