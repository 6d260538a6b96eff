/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Colorimetry and range as 16-bit arithmetic that every instruction set can do
 * exactly. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* Sums count 32nds of an 8-bit level. */
#define LVDS_MATRIX_BITS 5

/* With samples in the top bits of 16, and each product's top 16 bits:
 *
 *   R = Y * y + V * rv + bias[0]
 *   G = Y * y - U * gu - V * gv + bias[1]
 *   B = Y * y + U * bu + bias[2]
 *
 * For RGB and grey, each colour is its own sample * y + bias. Factors are below
 * 32768, and the sums fit 16 signed bits. */
typedef struct
{
  gboolean yuv;
  guint16 y, rv, gu, gv, bu;
  gint16 bias[3];
} LvdsMatrix;

gboolean lvds_range_is_limited (const GstVideoInfo *info);

/* depth is the bits of a sample. With dither, the biases leave the rounding to
 * a threshold of 0 to 31, which moves neither black nor white. Without, they
 * round to the nearest level, or keep the top bits of full-range RGB. */
void lvds_matrix_init (
    LvdsMatrix *matrix, const GstVideoInfo *info, guint depth, gboolean dither);

G_END_DECLS
