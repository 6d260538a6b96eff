/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* LitePCIe's driver is generated with each design and installs no header, so
 * its ABI is spelt out here. Its "reader" reads the host's memory. */
#include "ext/fpga/lvdslitepcie.h"

#include <errno.h>
#include <sys/ioctl.h>

typedef struct
{
  guint8 enable;
  gint64 blocks_sent;
  gint64 blocks_written;
} ReaderArgument;

enum
{
  READER,
  WRITER,
  N_DIRECTIONS,
};

typedef struct
{
  guint8 request[N_DIRECTIONS];
  guint8 release[N_DIRECTIONS];
  guint8 granted[N_DIRECTIONS];
} LockArgument;

#define IOCTL_LOOPBACK _IOW ('S', 20, guint8)
#define IOCTL_READER _IOWR ('S', 22, ReaderArgument)
#define IOCTL_LOCK _IOWR ('S', 25, LockArgument)

gboolean
lvds_litepcie_claim (gint fd, const gchar *path, GError **error)
{
  LockArgument lock = { .request[READER] = 1 };

  if (ioctl (fd, IOCTL_LOCK, &lock) < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s does not answer as a LitePCIe device: %s. Check device, or set "
        "dma-driver=generic.",
        path, g_strerror (errno));
    return FALSE;
  }
  if (!lock.granted[READER]) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
        "The DMA channel of %s is taken. Stop the program that is using it.",
        path);
    return FALSE;
  }
  return TRUE;
}

gint
lvds_litepcie_run (gint fd, gboolean running)
{
  ReaderArgument reader = { .enable = running };
  guint8 loopback = 0;

  if (running && ioctl (fd, IOCTL_LOOPBACK, &loopback) < 0)
    return errno;
  return ioctl (fd, IOCTL_READER, &reader) < 0 ? errno : 0;
}
