/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins a source's channels into rows. 8-bit samples pass as they are, for the
 * packing kernels to convert; deeper ones become BGRx here. */

#include "gst/pack/lvdsfit.h"

#include <string.h>

#define PATTERN_SIZE 16
#define NONE G_MAXUINT

struct _LvdsFit
{
  const LvdsKernels *kernels;
  const LvdsSource *source;
  guint width;
  LvdsRowFormat format;
  guint n_channels;
  LvdsChannel *channels[3];

  /* The last even and odd row, of a source that has to be unpacked. */
  struct
  {
    guint y;
    guint8 *data;
  } unpacked[2];

  guint8 *neutral; /* the chroma of 8-bit grey */
  guint8 *pixels; /* RGB32 made here, from deep or from limited-range RGB */
  guint8 full_range[256];

  /* Deep samples only. */
  LvdsMatrix matrix;
  guint16 *thresholds;
  guint16 pattern[PATTERN_SIZE][PATTERN_SIZE];
};

/* Bayer's matrix of 8 by 8, which holds 0 to 63. */
static guint
bayer (guint x, guint y)
{
  guint value = 0;

  for (guint bit = 0; bit < 3; bit++)
    value = value << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return value;
}

static void
init_deep (LvdsFit *self, gboolean dither, gboolean six_bits)
{
  guint cell = six_bits ? 2 : 1;

  self->format = (LvdsRowFormat){ LVDS_PIXELS_RGB32, { 2, 1, 0 } };
  self->pixels = g_malloc_n (self->width, 4);
  self->thresholds = g_new (guint16, self->width + PATTERN_SIZE);
  lvds_matrix_init (
      &self->matrix, &self->source->info, self->source->depth, dither);

  for (guint y = 0; dither && y < PATTERN_SIZE; y++) {
    for (guint x = 0; x < PATTERN_SIZE; x++)
      self->pattern[y][x] =
          bayer (x / cell, y / cell) >> (6 - LVDS_MATRIX_BITS);
  }
}

static void
init_rgb (LvdsFit *self)
{
  const LvdsSource *source = self->source;

  self->format.pixels = LVDS_PIXELS_RGB32;
  memcpy (self->format.offsets, source->rgb_offsets, 3);

  if (source->info.colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235) {
    self->pixels = g_malloc_n (self->width, 4);
    for (gint i = 0; i < 256; i++)
      self->full_range[i] = CLAMP (((i - 16) * 255 + 219 / 2) / 219, 0, 255);
  }
}

/* Whether the kernels can take subsampled chroma straight from the frame. */
static LvdsPixels
choose_yuv_pixels (const LvdsSource *source)
{
  const LvdsGeometry *geometry = &source->geometry;
  const LvdsSamples *u = &source->samples[1];

  if (source->n_channels != 3 || geometry->scaled || geometry->transposed ||
      geometry->across.step < 0 || geometry->across.first % 2 != 0 ||
      u->sub[0] != 1)
    return LVDS_PIXELS_YUV444;
  if (u->stride == 1)
    return LVDS_PIXELS_YUV422;
  if (u->stride == 2)
    return u->offset == 0 ? LVDS_PIXELS_NV12 : LVDS_PIXELS_NV21;
  return LVDS_PIXELS_YUV444;
}

static void
init_yuv (LvdsFit *self)
{
  self->format.pixels = choose_yuv_pixels (self->source);
  lvds_matrix_init (&self->format.matrix, &self->source->info, 8, FALSE);

  if (self->n_channels == 1) {
    self->neutral = g_malloc (self->width);
    memset (self->neutral, 128, self->width);
  }
}

LvdsFit *
lvds_fit_new (const LvdsKernels *kernels, const LvdsSource *source,
    gboolean dither, gboolean six_bits)
{
  LvdsFit *self = g_new0 (LvdsFit, 1);

  self->kernels = kernels;
  self->source = source;
  self->width = source->geometry.across.count;
  self->n_channels = source->n_channels;

  if (source->samples[0].bytes == 2)
    init_deep (self, dither, six_bits);
  else if (source->samples[0].bytes == 1)
    init_yuv (self);
  else
    init_rgb (self);

  gboolean pairs = self->format.pixels >= LVDS_PIXELS_NV12;
  if (pairs)
    self->n_channels = 2;
  for (guint i = 0; i < self->n_channels; i++) {
    LvdsSamples samples = source->samples[i];

    if (pairs)
      samples.offset = 0;
    self->channels[i] = lvds_channel_new (kernels, &source->geometry, &samples,
        self->format.pixels >= LVDS_PIXELS_YUV422);
  }

  for (guint i = 0; source->unpack && i < 2; i++)
    self->unpacked[i].data = g_malloc (lvds_unpacked_size (&source->info));
  return self;
}

void
lvds_fit_free (LvdsFit *self)
{
  for (guint i = 0; i < self->n_channels; i++)
    lvds_channel_free (self->channels[i]);
  g_free (self->unpacked[0].data);
  g_free (self->unpacked[1].data);
  g_free (self->neutral);
  g_free (self->pixels);
  g_free (self->thresholds);
  g_free (self);
}

const LvdsRowFormat *
lvds_fit_format (const LvdsFit *self)
{
  return &self->format;
}

static const guint8 *
get_unpacked (gpointer user_data, guint y)
{
  LvdsFit *self = user_data;

  if (self->unpacked[y % 2].y != y) {
    lvds_unpack_row (&self->source->frame, y, self->unpacked[y % 2].data);
    self->unpacked[y % 2].y = y;
  }
  return self->unpacked[y % 2].data;
}

void
lvds_fit_begin (LvdsFit *self)
{
  const LvdsSource *source = self->source;

  self->unpacked[0].y = self->unpacked[1].y = NONE;
  for (guint i = 0; i < self->n_channels; i++) {
    LvdsPlane plane = { source->frame.data[source->planes[i]],
      source->frame.info.stride[source->planes[i]],
      source->unpack ? get_unpacked : NULL, self };

    lvds_channel_begin (self->channels[i], &plane);
  }
}

static void
narrow_row (LvdsFit *self, const LvdsRow *row, guint y)
{
  const guint16 *src[3];

  for (guint i = 0; i < 3; i++)
    src[i] = (const guint16 *) row->data[self->n_channels == 1 ? 0 : i];
  for (guint x = 0; x < self->width; x += PATTERN_SIZE)
    memcpy (self->thresholds + x, self->pattern[y % PATTERN_SIZE],
        sizeof self->pattern[0]);

  LVDS_CALL (self->kernels, narrow, self->pixels, src, self->thresholds,
      &self->matrix, self->width);
}

LvdsRow
lvds_fit_row (LvdsFit *self, guint y)
{
  LvdsRow row = { { lvds_channel_row (self->channels[0], y), self->neutral,
      self->neutral } };

  for (guint i = 1; i < self->n_channels; i++)
    row.data[i] = lvds_channel_row (self->channels[i], y);
  if (self->pixels == NULL)
    return row;

  if (self->thresholds) {
    narrow_row (self, &row, y);
  } else {
    for (guint i = 0; i < 4 * self->width; i++)
      self->pixels[i] = self->full_range[row.data[0][i]];
  }
  return (LvdsRow){ { self->pixels } };
}
