/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Page-aligned memory for frames, which DMA drivers pin and send as it is. */
#include "ext/fpga/lvdsfpgaframes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE_SIZE ((gsize) 2 * 1024 * 1024)

gboolean
lvds_fpga_frames_init (
    LvdsFpgaFrames *frames, const LvdsFpgaTarget *target, GError **error)
{
  gsize page = getpagesize ();
  gpointer data;
  gsize size;

  frames->n_shares = target->n_devices;
  frames->share_size = target->share_size;
  frames->share_stride = (target->share_size + page - 1) / page * page;

  if (!g_size_checked_mul (
          &size, frames->share_stride, frames->n_shares * LVDS_FPGA_N_FRAMES) ||
      posix_memalign (&data, MAX (page, HUGE_PAGE_SIZE), size) != 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "There is no memory for %d frames of %" G_GSIZE_FORMAT
        " bytes. Free some, or check the panel's size.",
        LVDS_FPGA_N_FRAMES, frames->share_size * frames->n_shares);
    return FALSE;
  }
  /* Only a hint. It shortens a DMA driver's scatter list, and speeds packing.
   */
  madvise (data, size, MADV_HUGEPAGE);
  frames->memory = g_bytes_new_with_free_func (data, size, free, data);
  return TRUE;
}

void
lvds_fpga_frames_clear (LvdsFpgaFrames *frames)
{
  g_clear_pointer (&frames->memory, g_bytes_unref);
}

guint8 *
lvds_fpga_frames_get (const LvdsFpgaFrames *frames, guint frame, guint share)
{
  return (guint8 *) g_bytes_get_data (frames->memory, NULL) +
      (frame * frames->n_shares + share) * frames->share_stride;
}

void
lvds_fpga_frames_spread (const LvdsFpgaFrames *frames, guint frame)
{
  guint8 *start = lvds_fpga_frames_get (frames, frame, 0);

  if (frames->share_stride == frames->share_size)
    return;
  for (guint share = frames->n_shares - 1; share > 0; share--) {
    memmove (start + share * frames->share_stride,
        start + share * frames->share_size, frames->share_size);
  }
}
