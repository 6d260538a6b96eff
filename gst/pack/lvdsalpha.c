/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The compiler's vectors make these loops SSE2 or NEON. */

#include "gst/pack/lvdsalpha.h"

#include "gst/pack/kernels/lvdskernels.h"

#include <string.h>

typedef guint16 Shorts __attribute__ ((vector_size (16)));
typedef guint32 Pixels __attribute__ ((vector_size (16)));

typedef union
{
  Pixels pixels;
  guint8 bytes[16];
  guint16 shorts[8];
} Pattern;

void
lvds_blend_init (LvdsBlend *self, const GstVideoInfo *info,
    const GstVideoFormatInfo *decoded)
{
  const GstVideoFormatInfo *finfo = info->finfo;
  gboolean yuv = GST_VIDEO_INFO_IS_YUV (info);
  gboolean palette = GST_VIDEO_FORMAT_INFO_HAS_PALETTE (finfo);
  guint size = decoded->depth[0] / 8;

  *self = (LvdsBlend){ .sample_size = size,
    /* Rounding Y, U and V to bytes could move a colour by two levels. */
    .widens = yuv && size == 1,
    .alpha = decoded->poffset[GST_VIDEO_COMP_A] / size,
    .alpha_depth = palette ? 8 : finfo->depth[GST_VIDEO_COMP_A],
    .depth = finfo->depth[0] };

  for (guint i = 0; i < 3; i++) {
    guint black = lvds_range_is_limited (info) ? 16 << 8 : 0;

    self->black[decoded->poffset[i] / size] = yuv && i > 0 ? 128 << 8 : black;
  }
}

/* Whether data has every bit of a pattern that repeats along it. */
static gboolean
has_bits (const guint8 *data, gsize size, Pattern pattern)
{
  Pattern all = pattern;
  gsize i = 0;

  for (; i + 64 <= size; i += 64) {
    Pixels a, b, c, d;

    __builtin_prefetch (data + i + LVDS_AHEAD);
    memcpy (&a, data + i, 16);
    memcpy (&b, data + i + 16, 16);
    memcpy (&c, data + i + 32, 16);
    memcpy (&d, data + i + 48, 16);
    all.pixels &= a & b & c & d;
  }

  Pattern rest = all;
  for (; i < size; i++)
    rest.bytes[i % 16] &= data[i];
  return memcmp (rest.bytes, pattern.bytes, sizeof rest.bytes) == 0;
}

gboolean
lvds_blend_can_skip (const LvdsBlend *self, const guint8 *src, gsize n_pixels)
{
  Pattern opaque = { { 0 } };

  if (self->widens)
    return FALSE;
  if (self->sample_size == 2)
    opaque.shorts[0] = opaque.shorts[4] = 0xffff << (16 - self->alpha_depth);
  for (guint i = self->alpha; self->sample_size == 1 && i < 16; i += 4)
    opaque.bytes[i] = 0xff;
  return has_bits (src, n_pixels * 4 * self->sample_size, opaque);
}

/* Rounds to the nearest. */
LVDS_INLINE Shorts
divide_by_255 (Shorts sum)
{
  sum += 128;
  return (sum + (sum >> 8)) >> 8;
}

/* Up to four pixels. Alpha itself is not kept. */
LVDS_INLINE void
blend_four (
    guint8 *dest, const guint8 *src, gsize size, guint shift, guint16 black)
{
  Pixels pixels = { 0 }, alphas;
  Shorts alpha, under, result;

  memcpy (&pixels, src, size);
  alphas = pixels >> shift & 0xff;
  alpha = (Shorts) (alphas | alphas << 16);
  under = (255 - alpha) * black;
  result = divide_by_255 (((Shorts) pixels & 0xff) * alpha + under) |
      divide_by_255 (((Shorts) pixels >> 8) * alpha + under) << 8;
  memcpy (dest, &result, size);
}

static void
blend_bytes (const LvdsBlend *self, guint8 *dest, const guint8 *src, gsize size)
{
  guint shift =
      8 * (G_BYTE_ORDER == G_LITTLE_ENDIAN ? self->alpha : 3 - self->alpha);
  guint16 black = self->black[1] >> 8;
  gsize i = 0;

  for (; i + 16 <= size; i += 16)
    blend_four (dest + i, src + i, 16, shift, black);
  blend_four (dest + i, src + i, size - i, shift, black);
}

/* From the right, so that a row can be widened where it is. */
LVDS_INLINE void
blend_words (
    LvdsBlend blend, guint16 *dest, const guint8 *src, gsize n, gboolean widens)
{
  const guint mask = 0xffff << (16 - blend.depth);
  const guint opaque = (1U << blend.alpha_depth) - 1;
  /* Rounded up, so that an opaque pixel has a weight of exactly 1 << 15. */
  const guint scale = ((1U << 31) + opaque - 1) / opaque;
  /* Channels drop the bits below the depth. */
  const guint half = widens ? 1 << 14 : 1U << (30 - blend.depth);

  while (n-- > 0) {
    guint samples[4], weight;

    LVDS_UNROLL
    for (guint i = 0; i < 4; i++)
      samples[i] = widens ? (guint) src[4 * n + i] << 8
                          : ((const guint16 *) src)[4 * n + i];
    weight = (samples[0] >> (16 - blend.alpha_depth)) * scale >> 16;

    LVDS_UNROLL
    for (guint i = 1; i < 4; i++) {
      guint under = blend.black[i] * ((1 << 15) - weight);

      dest[4 * n + i] = ((samples[i] & mask) * weight + under + half) >> 15;
    }
  }
}

void
lvds_blend_row (
    const LvdsBlend *self, guint8 *dest, const guint8 *src, gsize n_pixels)
{
  if (self->widens)
    blend_words (*self, (guint16 *) dest, src, n_pixels, TRUE);
  else if (self->sample_size == 2)
    blend_words (*self, (guint16 *) dest, src, n_pixels, FALSE);
  else
    blend_bytes (self, dest, src, 4 * n_pixels);
}

/* The bits that opaque pixels have in the plane that holds alpha. */
static Pattern
opaque_bits (const GstVideoFormatInfo *finfo)
{
  const guint stride = finfo->pixel_stride[GST_VIDEO_COMP_A];
  const guint depth = finfo->depth[GST_VIDEO_COMP_A];
  guint64 bits = (G_GUINT64_CONSTANT (1) << depth) - 1;
  Pattern pattern;

  /* GStreamer's tables do not place the two bits at the top of a word. */
  bits <<= depth == 2 ? 30 : 8 * finfo->poffset[GST_VIDEO_COMP_A];
  for (guint i = 0; i < sizeof pattern; i++)
    pattern.bytes[i] = bits >> 8 * (i % stride);
  return pattern;
}

gboolean
lvds_frame_is_opaque (const GstVideoFrame *frame, const GstVideoRectangle *part)
{
  const guint plane = GST_VIDEO_FRAME_COMP_PLANE (frame, GST_VIDEO_COMP_A);
  const gsize size = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, GST_VIDEO_COMP_A);
  const guint8 *data = frame->data[plane];
  const Pattern opaque = opaque_bits (frame->info.finfo);

  for (gssize y = part->y; y < part->y + part->h; y++) {
    if (!has_bits (data + y * frame->info.stride[plane] + part->x * size,
            part->w * size, opaque))
      return FALSE;
  }
  return TRUE;
}
