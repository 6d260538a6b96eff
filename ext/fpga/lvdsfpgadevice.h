/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A character device, FIFO or file that takes lane words. */
#pragma once

#include "ext/fpga/lvdsfpgaoutput.h"

G_BEGIN_DECLS

GST_DEBUG_CATEGORY_EXTERN (lvds_fpga_debug);

typedef enum
{
  LVDS_DEVICE_FILE,
  LVDS_DEVICE_FIFO, /* the only kind whose descriptor does not block */
  LVDS_DEVICE_CHARACTER,
} LvdsDeviceKind;

typedef struct
{
  gchar *path;
  gchar *identity;
  LvdsDeviceKind kind;
  gboolean is_memory; /* such as /dev/null: no panel is behind it */
  LvdsDmaDriver driver; /* never AUTO */

  /* Atomic. While it is set, the fields below belong to a writer. */
  gint in_use;
  gint fd; /* -1 until a FIFO has a reader, and after a close */
  guint64 file_length; /* bytes of whole frames */
} LvdsFpgaDevice;

/* Does not wait for a FIFO's reader, nor change a file that exists. */
LvdsFpgaDevice *lvds_fpga_device_open (
    const gchar *path, LvdsDmaDriver driver, GError **error);
LvdsFpgaDevice *lvds_fpga_device_ref (LvdsFpgaDevice *device);
void lvds_fpga_device_unref (LvdsFpgaDevice *device);

/* Makes the device ready for a writer. After G_IO_ERROR_WOULD_BLOCK, try again
 * or report the message as a timeout. */
gboolean lvds_fpga_device_connect (
    LvdsFpgaDevice *device, gsize frame_size, GError **error);

/* Waits only briefly for the driver. A later connect opens it again. */
void lvds_fpga_device_close (LvdsFpgaDevice *device);

/* Starts or stops a DMA engine that writes do not start. Returns an errno. */
gint lvds_fpga_device_run_dma (LvdsFpgaDevice *device, gboolean running);

/* Whether the driver will drop what is written next, for coming too late. */
gboolean lvds_fpga_device_is_late (LvdsFpgaDevice *device);

/* Reads an offset into a device, in decimal or as 0x and hexadecimal. */
gboolean lvds_fpga_parse_address (const gchar *text, guint64 *address);

/* Explains the errno of a write. */
void lvds_fpga_device_set_write_error (
    const LvdsFpgaDevice *device, gint code, GError **error);

G_END_DECLS
