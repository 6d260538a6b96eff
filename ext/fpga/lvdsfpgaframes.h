/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The fixed set of buffers that packed frames wait in. */
#pragma once

#include "ext/fpga/lvdsfpgatarget.h"

G_BEGIN_DECLS

/* One is being sent, one waits, and one is being packed. */
#define LVDS_FPGA_N_FRAMES 3

/* Each device's share of each frame starts on a page. */
typedef struct
{
  GBytes *memory;
  guint n_shares;
  gsize share_size;
  gsize share_stride;
} LvdsFpgaFrames;

gboolean lvds_fpga_frames_init (
    LvdsFpgaFrames *frames, const LvdsFpgaTarget *target, GError **error);
void lvds_fpga_frames_clear (LvdsFpgaFrames *frames);

guint8 *lvds_fpga_frames_get (
    const LvdsFpgaFrames *frames, guint frame, guint share);

/* Moves the shares of a frame that was packed in one piece to their places. */
void lvds_fpga_frames_spread (const LvdsFpgaFrames *frames, guint frame);

G_END_DECLS
