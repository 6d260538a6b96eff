/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins a source's channels into rows. 8-bit samples pass as they are, for the
 * packing kernels to convert; deeper ones and HDR become BGRx here. */

#include "gst/pack/lvdsfit.h"

#include <stdlib.h>
#include <string.h>

struct _LvdsFit
{
  const LvdsKernels *kernels;
  const LvdsSource *source;
  const LvdsToneMap *tone_map;
  guint width;
  LvdsRowFormat gathered; /* what the channels deliver */
  LvdsRowFormat format; /* what the rows are in the end */
  guint n_channels;
  LvdsReader *readers[GST_VIDEO_MAX_PLANES];
  LvdsChannel *channels[3];

  guint8 *neutral; /* the chroma of 8-bit grey */
  guint8 *pixels; /* RGB32 made here, from deep or from limited-range RGB */
  guint16 *wide; /* 8-bit HDR as three rows of 16-bit samples */
  guint8 full_range[256];
  guint16 thresholds[LVDS_PATTERN_SIZE][LVDS_PATTERN_SIZE];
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

static gboolean
is_deep (const LvdsFit *self)
{
  return self->source->samples[0].gather.deep;
}

/* Whether each two pixels of a row have one U and V, which the kernels repeat
 * faster than a channel does. */
static gboolean
pairs_share_chroma (const LvdsSource *source)
{
  const LvdsGeometry *geometry = &source->geometry;
  const LvdsAxis *across = &geometry->across;
  const LvdsSamples *chroma = &source->samples[1];

  return source->n_channels > 1 && !geometry->scaled &&
      chroma->sub[geometry->transposed] == 1 &&
      !(geometry->transposed && chroma->interlaced) &&
      (across->step > 0 ? across->first : across->last + 1) % 2 == 0;
}

/* The form of row that leaves the channels the least to do. */
static LvdsPixels
choose_pixels (const LvdsFit *self)
{
  const LvdsSource *source = self->source;
  const LvdsGeometry *geometry = &source->geometry;
  gboolean in_order =
      !geometry->scaled && (geometry->transposed || geometry->across.step > 0);

  if (!is_deep (self) && GST_VIDEO_INFO_IS_RGB (&source->info))
    return in_order && source->samples[0].stride == 3 &&
            source->info.colorimetry.range != GST_VIDEO_COLOR_RANGE_16_235
        ? LVDS_PIXELS_RGB24
        : LVDS_PIXELS_RGB32;
  if (!pairs_share_chroma (source))
    return source->n_channels == 2 ? LVDS_PIXELS_NV24 : LVDS_PIXELS_YUV444;
  if (source->n_channels == 3)
    return is_deep (self) ? LVDS_PIXELS_YUV444 : LVDS_PIXELS_YUV422;
  return in_order && source->decoded->n_planes == 1 ? LVDS_PIXELS_YUY2
                                                    : LVDS_PIXELS_NV12;
}

static void
init_gathered (LvdsFit *self)
{
  const guint *offsets = self->source->decoded->poffset;
  LvdsRowFormat *format = &self->gathered;

  format->pixels = choose_pixels (self);
  for (guint i = 0; i < 3; i++) {
    if (lvds_pixels_array (format->pixels, 1) == 0)
      format->offsets[i] = offsets[i];
    else if (i > 0 && lvds_pixels_array (format->pixels, 2) == 1)
      format->offsets[i] = offsets[i] > offsets[3 - i];
  }
}

static void
add_channel (LvdsFit *self)
{
  const LvdsSource *source = self->source;
  const LvdsPixels pixels = self->gathered.pixels;
  const guint index = self->n_channels++;
  const LvdsPlane *plane = &source->planes[index];
  LvdsSamples samples = source->samples[index];
  LvdsGeometry geometry = source->geometry;

  if (self->readers[plane->index] == NULL)
    self->readers[plane->index] =
        lvds_reader_new (self->kernels, &source->info, plane, &geometry);

  if (pixels == LVDS_PIXELS_RGB24)
    samples.gather.size = 3;
  if (pixels == LVDS_PIXELS_YUY2)
    samples = (LvdsSamples){ 0, 4, { 4, { 0, 1, 2, 3 } }, { 1, 0 } };
  if (pixels == LVDS_PIXELS_YUY2 ||
      (index > 0 && lvds_pixels_share_chroma (pixels))) {
    geometry.across.count = (geometry.across.count + 1) / 2;
    geometry.across.step *= 2;
  }
  self->channels[index] = lvds_channel_new (
      self->kernels, self->readers[plane->index], &geometry, &samples);
}

static void
init_deep (LvdsFit *self, gboolean dither, gboolean six_bits)
{
  guint cell = six_bits ? 2 : 1;
  guint rounding = self->tone_map ? 1 << (LVDS_MATRIX_BITS - 1) : 0;

  self->format = (LvdsRowFormat){ LVDS_PIXELS_RGB32, { 2, 1, 0 } };
  self->pixels = lvds_alloc_lines ((gsize) self->width * 4);
  if (!is_deep (self))
    self->wide = lvds_alloc_lines ((gsize) self->width * 3 * sizeof (guint16));
  /* A tone map rounds after its tables, so the matrix must not. */
  lvds_matrix_init (&self->gathered.matrix, &self->source->info,
      self->source->depth, dither || self->tone_map);

  for (guint y = 0; y < LVDS_PATTERN_SIZE; y++) {
    for (guint x = 0; x < LVDS_PATTERN_SIZE; x++)
      self->thresholds[y][x] = dither
          ? bayer (x / cell, y / cell) >> (6 - LVDS_MATRIX_BITS)
          : rounding;
  }
}

static void
init_rgb (LvdsFit *self)
{
  if (self->source->info.colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235) {
    self->pixels = lvds_alloc_lines ((gsize) self->width * 4);
    for (gint i = 0; i < 256; i++)
      self->full_range[i] = CLAMP (((i - 16) * 255 + 219 / 2) / 219, 0, 255);
  }
}

static void
init_yuv (LvdsFit *self)
{
  lvds_matrix_init (&self->format.matrix, &self->source->info, 8, FALSE);

  if (self->source->n_channels == 1) {
    self->neutral = g_malloc (self->width);
    memset (self->neutral, 128, self->width);
  }
}

LvdsFit *
lvds_fit_new (const LvdsKernels *kernels, const LvdsSource *source,
    const LvdsToneMap *tone_map, gboolean dither, gboolean six_bits)
{
  LvdsFit *self = g_new0 (LvdsFit, 1);

  self->kernels = kernels;
  self->source = source;
  self->tone_map = tone_map;
  self->width = source->geometry.across.count;
  init_gathered (self);

  add_channel (self);
  while (self->n_channels < source->n_channels &&
      self->gathered.pixels != LVDS_PIXELS_YUY2)
    add_channel (self);

  self->format = self->gathered;
  if (is_deep (self) || tone_map)
    init_deep (self, dither && (source->depth > 8 || tone_map), six_bits);
  else if (lvds_pixels_are_rgb (self->format.pixels))
    init_rgb (self);
  else
    init_yuv (self);
  return self;
}

void
lvds_fit_free (LvdsFit *self)
{
  for (guint i = 0; i < self->n_channels; i++)
    lvds_channel_free (self->channels[i]);
  for (guint i = 0; i < GST_VIDEO_MAX_PLANES; i++)
    g_clear_pointer (&self->readers[i], lvds_reader_free);
  g_free (self->neutral);
  free (self->pixels);
  free (self->wide);
  g_free (self);
}

const LvdsRowFormat *
lvds_fit_format (const LvdsFit *self)
{
  return &self->format;
}

void
lvds_fit_begin (LvdsFit *self, const GstVideoFrame *frame)
{
  for (guint i = 0; i < GST_VIDEO_MAX_PLANES; i++) {
    if (self->readers[i])
      lvds_reader_begin (self->readers[i], frame);
  }
  for (guint i = 0; i < self->n_channels; i++)
    lvds_channel_begin (self->channels[i]);
}

/* Gives a row of 8-bit samples the form of a deep YUV444 one. */
static LvdsRow
widen (LvdsFit *self, const LvdsRow *row)
{
  const LvdsPixels pixels = self->gathered.pixels;
  LvdsRow wide;

  for (guint i = 0; i < 3; i++) {
    guint array = lvds_pixels_array (pixels, i);
    guint sub = i > 0 && lvds_pixels_share_chroma (pixels);
    gsize step = lvds_pixels_pair_size (pixels, array) >> !sub;
    const guint8 *src = row->data[array] + self->gathered.offsets[i];
    guint16 *dest = self->wide + (gsize) i * self->width;

    for (gsize x = 0; x < self->width; x++)
      dest[x] = src[(x >> sub) * step] << 8;
    wide.data[i] = (const guint8 *) dest;
  }
  return wide;
}

static void
map_tones (LvdsFit *self, LvdsRow row, guint y)
{
  LvdsRowFormat format = self->gathered;

  if (self->wide) {
    row = widen (self, &row);
    format.pixels = LVDS_PIXELS_YUV444;
  }
  LVDS_CALL (self->kernels, map_tones, self->pixels, self->tone_map, &format,
      &row, self->thresholds[y % LVDS_PATTERN_SIZE], self->width);
}

LvdsRow
lvds_fit_row (LvdsFit *self, guint y)
{
  const guint8 *first = lvds_channel_row (self->channels[0], y);
  /* Deep grey is treated as RGB with three equal colours. */
  const guint8 *missing = self->neutral ? self->neutral : first;
  LvdsRow row = { { first, missing, missing } };

  for (guint i = 1; i < self->n_channels; i++)
    row.data[i] = lvds_channel_row (self->channels[i], y);
  if (self->pixels == NULL)
    return row;

  if (self->tone_map) {
    map_tones (self, row, y);
  } else if (is_deep (self)) {
    LVDS_CALL (self->kernels, narrow, self->pixels, &self->gathered, &row,
        self->thresholds[y % LVDS_PATTERN_SIZE], self->width);
  } else {
    for (guint i = 0; i < 4 * self->width; i++)
      self->pixels[i] = self->full_range[first[i]];
  }
  return (LvdsRow){ { self->pixels } };
}
