/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A row goes through up to three steps, each left out when it has nothing to
 * do: columns become rows, a strip at a time; a row is resampled across; and
 * two such rows are mixed.
 *
 * Two taps would skip samples in a reduction to less than half. There a channel
 * halves an inner one of twice its size, and so on, which averages the area
 * that each pixel covers. */

#include "gst/pack/lvdschannel.h"

#include "gst/pack/lvdstranspose.h"

#include <math.h>

/* Columns that are turned together, to use whole cache lines of the source. */
#define STRIP_COLUMNS 64
#define NONE G_MAXUINT

struct _LvdsChannel
{
  const LvdsKernels *kernels;
  LvdsSamples samples;
  LvdsPlane plane;
  LvdsChannel *inner; /* the one that this halves, or NULL */
  guint width;
  guint out_bytes;

  /* A line is a row of the plane, or a column when transposed. */
  LvdsTap *down;
  gboolean upwards;
  guint first_line, last_line;
  guint first_sample, n_samples; /* of a line, that are used */

  guint8 *strip; /* NULL unless transposed */
  gsize strip_stride;
  guint strip_start;
  gboolean backwards; /* the strip starts at the last sample, which flips it */

  LvdsResampler *across; /* NULL when the line is already the row */

  /* The last even and odd line, resampled. */
  struct
  {
    guint line;
    guint8 *buffer;
  } rows[2];
  guint8 *mixed;
};

static void
init_axis (LvdsAxis *axis, guint first, guint size, guint count, gboolean flip)
{
  gdouble step = (gdouble) size / count;

  *axis = (LvdsAxis){ .count = count,
    .start = flip ? first + size - 0.5 - step / 2 : first - 0.5 + step / 2,
    .step = flip ? -step : step,
    .first = first,
    .last = first + size - 1 };
}

void
lvds_geometry_init (LvdsGeometry *geometry, const GstVideoRectangle *crop,
    GstVideoOrientationMethod orientation, guint width, guint height)
{
  /* The flips are of the source's own axes. */
  static const struct
  {
    gboolean transposed, flip_x, flip_y;
  } turns[] = {
    [GST_VIDEO_ORIENTATION_IDENTITY] = { FALSE, FALSE, FALSE },
    [GST_VIDEO_ORIENTATION_90R] = { TRUE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_180] = { FALSE, TRUE, TRUE },
    [GST_VIDEO_ORIENTATION_90L] = { TRUE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_HORIZ] = { FALSE, TRUE, FALSE },
    [GST_VIDEO_ORIENTATION_VERT] = { FALSE, FALSE, TRUE },
    [GST_VIDEO_ORIENTATION_UL_LR] = { TRUE, FALSE, FALSE },
    [GST_VIDEO_ORIENTATION_UR_LL] = { TRUE, TRUE, TRUE },
  };
  gboolean transposed = turns[orientation].transposed;
  LvdsAxis *x = transposed ? &geometry->down : &geometry->across;
  LvdsAxis *y = transposed ? &geometry->across : &geometry->down;

  init_axis (x, crop->x, crop->w, transposed ? height : width,
      turns[orientation].flip_x);
  init_axis (y, crop->y, crop->h, transposed ? width : height,
      turns[orientation].flip_y);
  geometry->transposed = transposed;
  geometry->scaled = x->count != (guint) crop->w || y->count != (guint) crop->h;
}

static LvdsTap
nearest_tap (gdouble position, const LvdsSamples *samples, gboolean vertical)
{
  guint pixel = lrint (position);
  guint sample = pixel >> samples->sub[vertical];

  if (vertical && samples->interlaced && samples->sub[1] > 0)
    sample = MIN ((sample & ~1U) | (pixel & 1), samples->n_rows - 1);
  return (LvdsTap){ sample, sample, 0 };
}

static LvdsTap
linear_tap (gdouble position, const LvdsAxis *axis, const LvdsSamples *samples,
    gboolean vertical)
{
  guint sub = samples->sub[vertical];
  gdouble site = samples->cosited[vertical] ? 0 : ((1 << sub) - 1) / 2.0;
  gdouble sample = CLAMP (
      (position - site) / (1 << sub), axis->first >> sub, axis->last >> sub);
  guint64 fixed = llrint (sample * LVDS_WEIGHT_ONE);
  guint a = fixed / LVDS_WEIGHT_ONE, weight = fixed % LVDS_WEIGHT_ONE;

  return (LvdsTap){ a, a + (weight > 0), weight };
}

/* Taps that count samples, and the lowest and highest that they use. */
static LvdsTap *
make_taps (const LvdsGeometry *geometry, const LvdsAxis *axis,
    const LvdsSamples *samples, guint *lowest, guint *highest)
{
  gboolean vertical = (axis == &geometry->down) != !!geometry->transposed;
  LvdsTap *taps = g_new0 (LvdsTap, axis->count);

  *lowest = G_MAXUINT;
  *highest = 0;
  for (guint i = 0; i < axis->count; i++) {
    gdouble position = axis->start + i * axis->step;

    taps[i] = geometry->scaled ? linear_tap (position, axis, samples, vertical)
                               : nearest_tap (position, samples, vertical);
    *lowest = MIN (*lowest, taps[i].a);
    *highest = MAX (*highest, taps[i].b);
  }
  return taps;
}

static void
init_across (LvdsChannel *self, const LvdsGeometry *geometry, gboolean raw)
{
  const LvdsSamples *samples = &self->samples;
  guint stride = geometry->transposed ? samples->bytes : samples->stride;
  guint last;
  LvdsTap *taps = make_taps (
      geometry, &geometry->across, samples, &self->first_sample, &last);
  /* A strip or an inner channel may overwrite a line before it is mixed. */
  gboolean as_is = stride == self->out_bytes && !self->inner &&
      !(geometry->transposed && geometry->scaled);

  self->n_samples = last - self->first_sample + 1;
  self->backwards = geometry->transposed && geometry->across.step < 0;
  if (self->backwards)
    self->first_sample = last;
  for (guint x = 0; x < self->width; x++) {
    taps[x].a = ABS ((gint) (taps[x].a - self->first_sample)) * stride;
    taps[x].b = ABS ((gint) (taps[x].b - self->first_sample)) * stride;
    as_is &= taps[x].a == x * stride && taps[x].weight == 0;
  }

  if (raw || as_is) {
    g_free (taps);
    return;
  }
  self->across = lvds_resampler_new (taps, self->width, samples->bytes,
      (gsize) (self->n_samples - 1) * stride + samples->bytes);
  self->across->shift = samples->shift;
  self->across->mask = samples->mask;
}

/* Takes inner. */
static LvdsChannel *
channel_new (const LvdsKernels *kernels, const LvdsGeometry *geometry,
    const LvdsSamples *samples, gboolean raw, LvdsChannel *inner)
{
  LvdsChannel *self = g_new0 (LvdsChannel, 1);

  self->kernels = kernels;
  self->inner = inner;
  self->samples = *samples;
  self->width = geometry->across.count;
  self->out_bytes = samples->bytes == 3 ? 4 : samples->bytes;
  self->down = make_taps (
      geometry, &geometry->down, samples, &self->first_line, &self->last_line);
  self->upwards = geometry->down.step < 0;
  init_across (self, geometry, raw);

  if (geometry->transposed) {
    /* An odd number of cache lines, so that the rows share no cache set. */
    self->strip_stride =
        GST_ROUND_UP_64 ((gsize) self->n_samples * samples->bytes) | 64;
    self->strip = g_malloc_n (STRIP_COLUMNS, self->strip_stride);
  }
  self->rows[0].buffer = g_malloc_n (self->width, self->out_bytes);
  self->rows[1].buffer = g_malloc_n (self->width, self->out_bytes);
  self->mixed = g_malloc_n (self->width, self->out_bytes);
  return self;
}

/* Doubles an axis until it skips no sample, and returns how many times. */
static guint
refine_axis (LvdsAxis *axis, guint sub)
{
  guint n = 0;

  for (; fabs (axis->step) > 2 << sub; n++) {
    axis->count *= 2;
    axis->start -= axis->step / 4;
    axis->step /= 2;
  }
  return n;
}

static void
halve_axis (LvdsAxis *axis, guint *n_halvings)
{
  guint size = axis->count;

  init_axis (axis, 0, size, *n_halvings > 0 ? size / 2 : size, FALSE);
  if (*n_halvings > 0)
    (*n_halvings)--;
}

LvdsChannel *
lvds_channel_new (const LvdsKernels *kernels, const LvdsGeometry *geometry,
    const LvdsSamples *samples, gboolean raw)
{
  LvdsGeometry fine = *geometry;
  guint n_across =
      refine_axis (&fine.across, samples->sub[geometry->transposed]);
  guint n_down = refine_axis (&fine.down, samples->sub[!geometry->transposed]);
  LvdsChannel *self = channel_new (kernels, &fine, samples, raw, NULL);
  LvdsSamples rows = {
    .stride = self->out_bytes, .bytes = self->out_bytes, .mask = 0xffff
  };

  fine.transposed = FALSE;
  while (n_across > 0 || n_down > 0) {
    halve_axis (&fine.across, &n_across);
    halve_axis (&fine.down, &n_down);
    self = channel_new (kernels, &fine, &rows, FALSE, self);
  }
  return self;
}

void
lvds_channel_free (LvdsChannel *self)
{
  while (self) {
    LvdsChannel *inner = self->inner;

    g_clear_pointer (&self->across, lvds_resampler_free);
    g_free (self->down);
    g_free (self->strip);
    g_free (self->rows[0].buffer);
    g_free (self->rows[1].buffer);
    g_free (self->mixed);
    g_free (self);
    self = inner;
  }
}

static const guint8 *
get_inner_row (gpointer inner, guint y)
{
  return lvds_channel_row (inner, y);
}

void
lvds_channel_begin (LvdsChannel *self, const LvdsPlane *plane)
{
  for (; self; self = self->inner) {
    self->plane = self->inner
        ? (LvdsPlane){ .get_row = get_inner_row, .user_data = self->inner }
        : *plane;
    self->strip_start = self->rows[0].line = self->rows[1].line = NONE;
  }
}

static const guint8 *
get_column (LvdsChannel *self, guint x)
{
  guint within = (x - self->first_line) % STRIP_COLUMNS;

  if (self->strip_start != x - within) {
    gsize step = self->samples.stride;

    self->strip_start = x - within;
    lvds_transpose (&(LvdsTranspose){
        .src = self->plane.data + self->samples.offset +
            (gssize) self->first_sample * self->plane.stride +
            self->strip_start * step,
        .src_stride =
            self->backwards ? -self->plane.stride : self->plane.stride,
        .sample_size = self->samples.bytes,
        .step = step,
        .n_columns =
            MIN (STRIP_COLUMNS, self->last_line + 1 - self->strip_start),
        .n_rows = self->n_samples,
        .dest = self->strip,
        .dest_stride = self->strip_stride,
    });
  }
  return self->strip + within * self->strip_stride;
}

/* From the first sample that is used. */
static const guint8 *
get_line (LvdsChannel *self, guint line)
{
  const LvdsPlane *plane = &self->plane;

  if (self->strip)
    return get_column (self, line);

  const guint8 *row = plane->get_row
      ? plane->get_row (plane->user_data, line)
      : plane->data + (gssize) line * plane->stride;
  return row + self->samples.offset +
      (gsize) self->first_sample * self->samples.stride;
}

static const guint8 *
get_resampled (LvdsChannel *self, guint line)
{
  guint slot = line % 2;
  guint8 *buffer = self->rows[slot].buffer;

  if (self->across == NULL && self->samples.bytes != 2)
    return get_line (self, line);

  if (self->rows[slot].line != line) {
    const guint8 *src = get_line (self, line);

    if (self->across)
      lvds_kernels_resample (self->kernels, self->across, buffer, src);
    else
      LVDS_CALL (self->kernels, align16, (guint16 *) buffer,
          (const guint16 *) src, self->samples.shift, self->samples.mask,
          self->width);
    self->rows[slot].line = line;
  }
  return buffer;
}

const guint8 *
lvds_channel_row (LvdsChannel *self, guint y)
{
  const LvdsTap *tap = &self->down[y];

  if (tap->weight == 0)
    return get_resampled (self, tap->a);

  /* Fetch the lines in the order of use, so that no strip is turned twice. */
  const guint8 *b = self->upwards ? get_resampled (self, tap->b) : NULL;
  const guint8 *a = get_resampled (self, tap->a);
  if (b == NULL)
    b = get_resampled (self, tap->b);

  if (self->samples.bytes == 2) {
    LVDS_CALL (self->kernels, mix16, (guint16 *) self->mixed,
        (const guint16 *) a, (const guint16 *) b, tap->weight, self->width);
  } else {
    LVDS_CALL (self->kernels, mix8, self->mixed, a, b, tap->weight,
        self->width * self->out_bytes);
  }
  return self->mixed;
}
