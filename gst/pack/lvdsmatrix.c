/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Derives a fixed-point matrix from a stream's colorimetry. */

#include "gst/pack/lvdsmatrix.h"

#include <math.h>

/* White, in the units of a sum, times the 65536 that a product drops. */
#define WHITE ((255 << LVDS_MATRIX_BITS) * 65536.0)

static void
get_luma_weights (const GstVideoInfo *info, gdouble *kr, gdouble *kb)
{
  GstVideoInfo usual;

  if (gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, kr, kb))
    return;

  /* The stream does not say: assume what GStreamer does for its size. */
  gst_video_info_set_format (&usual, GST_VIDEO_FORMAT_I420, 2, info->height);
  gst_video_color_matrix_get_Kr_Kb (usual.colorimetry.matrix, kr, kb);
}

static void
add_chroma (LvdsMatrix *matrix, const GstVideoInfo *info, guint span)
{
  gdouble kr = 0, kb = 0;

  get_luma_weights (info, &kr, &kb);

  gdouble rv = 2 * (1 - kr) * WHITE / span;
  gdouble bu = 2 * (1 - kb) * WHITE / span;
  matrix->rv = lrint (rv);
  matrix->bu = lrint (bu);
  matrix->gu = lrint (bu * kb / (1 - kr - kb));
  matrix->gv = lrint (rv * kr / (1 - kr - kb));

  /* Exactly the products of neutral chroma, so that grey stays grey. */
  matrix->bias[0] -= matrix->rv / 2;
  matrix->bias[1] += matrix->gu / 2 + matrix->gv / 2;
  matrix->bias[2] -= matrix->bu / 2;
}

gboolean
lvds_range_is_limited (const GstVideoInfo *info)
{
  return GST_VIDEO_INFO_IS_YUV (info)
      ? info->colorimetry.range != GST_VIDEO_COLOR_RANGE_0_255
      : info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235;
}

void
lvds_matrix_init (
    LvdsMatrix *matrix, const GstVideoInfo *info, guint depth, gboolean dither)
{
  gboolean yuv = GST_VIDEO_INFO_IS_YUV (info);
  gboolean limited = lvds_range_is_limited (info);
  guint full_span = ((1U << depth) - 1) << (16 - depth);
  guint black = limited ? 16 << 8 : 0;

  *matrix = (LvdsMatrix){ .yuv = yuv };
  if (!yuv && !limited && !dither) {
    matrix->y = 256 << LVDS_MATRIX_BITS;
    return;
  }

  /* Rounded up, so that white is never short of 255. */
  matrix->y = ceil (WHITE / (limited ? 219 << 8 : full_span));
  for (guint i = 0; i < 3; i++) {
    matrix->bias[i] = (dither ? 0 : 1 << (LVDS_MATRIX_BITS - 1)) -
        (gint) (black * matrix->y >> 16);
  }
  if (yuv)
    add_chroma (matrix, info, limited ? 224 << 8 : full_span);
}
