/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A row is made in two steps, each left out when it has nothing to do: lines of
 * the reader are resampled across, and two of them are mixed.
 *
 * Two taps would skip samples in a reduction to less than half. There a channel
 * halves an inner one of twice its size, and so on, which averages the area
 * that each pixel covers. */

#include "gst/pack/lvdschannel.h"

#include <math.h>
#include <stdlib.h>

#define NONE G_MAXUINT
/* Resampling a byte takes about as long as mixing this many. */
#define RESAMPLE_COST 3

struct _LvdsChannel
{
  const LvdsKernels *kernels;
  LvdsSamples samples;
  LvdsReader *reader;
  LvdsChannel *inner; /* the one that this halves, or NULL */
  gboolean transposed;
  gsize row_size;

  /* A line is a row of the plane, or a column when transposed. */
  LvdsTap *down;
  gboolean upwards;
  guint first_sample;
  gsize line_size; /* the bytes that are used, from first_sample on */

  LvdsResampler *across; /* NULL when the line is already the row */
  gboolean mixes_first;

  /* The last even and odd line, resampled. */
  struct
  {
    guint line;
    guint8 *buffer;
  } rows[2];
  guint8 *mixed;
};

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
init_across (LvdsChannel *self, const LvdsGeometry *geometry)
{
  const LvdsGather *gather = &self->samples.gather;
  guint stride = self->transposed ? lvds_reader_element_size (self->reader)
                                  : self->samples.stride;
  guint last;
  LvdsTap *taps = make_taps (
      geometry, &geometry->across, &self->samples, &self->first_sample, &last);
  /* An inner channel may overwrite a line before it is mixed. */
  gboolean as_is = stride == gather->size && !self->inner;

  self->line_size = (gsize) (last - self->first_sample) * stride +
      gather->from[gather->size - 1] + 1;
  if (self->transposed && geometry->across.step < 0)
    self->first_sample = last;
  for (guint x = 0; x < geometry->across.count; x++) {
    taps[x].a = ABS ((gint) (taps[x].a - self->first_sample)) * stride;
    taps[x].b = ABS ((gint) (taps[x].b - self->first_sample)) * stride;
    as_is &= taps[x].a == x * stride && taps[x].weight == 0;
  }

  if (as_is)
    g_free (taps);
  else
    self->across = lvds_resampler_new (
        self->kernels, taps, geometry->across.count, gather, self->line_size);
}

/* Mixing first saves resampling when there are more lines than rows. */
static gboolean
should_mix_first (const LvdsChannel *self, gdouble lines_per_row)
{
  return self->across && !self->inner && !self->samples.gather.deep &&
      self->line_size + RESAMPLE_COST * self->row_size <
      (RESAMPLE_COST * lines_per_row + 1) * self->row_size;
}

/* Reads from inner, which it takes, or else from reader. */
static LvdsChannel *
channel_new (const LvdsKernels *kernels, LvdsReader *reader, LvdsChannel *inner,
    const LvdsGeometry *geometry, const LvdsSamples *samples)
{
  LvdsChannel *self = g_new0 (LvdsChannel, 1);
  guint first, last;

  self->kernels = kernels;
  self->reader = reader;
  self->inner = inner;
  self->samples = *samples;
  self->transposed = geometry->transposed;
  self->row_size = (gsize) geometry->across.count * samples->gather.size;
  self->down = make_taps (geometry, &geometry->down, samples, &first, &last);
  self->upwards = geometry->down.step < 0;
  init_across (self, geometry);
  self->mixes_first =
      should_mix_first (self, (last - first + 1.0) / geometry->down.count);

  self->rows[0].buffer = lvds_alloc_lines (self->row_size);
  self->rows[1].buffer = lvds_alloc_lines (self->row_size);
  self->mixed =
      lvds_alloc_lines (self->mixes_first ? self->line_size : self->row_size);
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

  lvds_axis_init (axis, 0, size, *n_halvings > 0 ? size / 2 : size, FALSE);
  if (*n_halvings > 0)
    (*n_halvings)--;
}

LvdsChannel *
lvds_channel_new (const LvdsKernels *kernels, LvdsReader *reader,
    const LvdsGeometry *geometry, const LvdsSamples *samples)
{
  LvdsGeometry fine = *geometry;
  guint n_across =
      refine_axis (&fine.across, samples->sub[geometry->transposed]);
  guint n_down = refine_axis (&fine.down, samples->sub[!geometry->transposed]);
  LvdsChannel *self = channel_new (kernels, reader, NULL, &fine, samples);
  LvdsSamples rows = { .stride = samples->gather.size,
    .gather = { samples->gather.size, { 0, 1, 2, 3 }, samples->gather.deep, 0,
        0xffff } };

  fine.transposed = FALSE;
  while (n_across > 0 || n_down > 0) {
    halve_axis (&fine.across, &n_across);
    halve_axis (&fine.down, &n_down);
    self = channel_new (kernels, NULL, self, &fine, &rows);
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
    free (self->rows[0].buffer);
    free (self->rows[1].buffer);
    free (self->mixed);
    g_free (self);
    self = inner;
  }
}

void
lvds_channel_begin (LvdsChannel *self)
{
  for (; self; self = self->inner)
    self->rows[0].line = self->rows[1].line = NONE;
}

/* The recursion is as deep as the halvings are many. */
/* NOLINTBEGIN(misc-no-recursion) */

/* From the first sample that is used. */
static const guint8 *
get_line (LvdsChannel *self, guint line)
{
  gsize x = self->transposed ? line : self->first_sample;
  gsize offset = self->samples.offset + x * self->samples.stride;

  if (self->inner)
    return lvds_channel_row (self->inner, line) + offset;
  return lvds_reader_at (
      self->reader, offset, self->transposed ? self->first_sample : line);
}

static const guint8 *
get_resampled (LvdsChannel *self, guint line)
{
  const LvdsGather *gather = &self->samples.gather;
  guint slot = line % 2;
  guint8 *buffer = self->rows[slot].buffer;

  if (self->across == NULL && !(gather->deep && gather->mask != 0xffff))
    return get_line (self, line);

  if (self->rows[slot].line != line) {
    const guint8 *src = get_line (self, line);

    if (self->across)
      lvds_kernels_resample (self->kernels, self->across, buffer, src);
    else
      LVDS_CALL (self->kernels, align16, (guint16 *) buffer,
          (const guint16 *) src, gather->shift, gather->mask,
          self->row_size / 2);
    self->rows[slot].line = line;
  }
  return buffer;
}

const guint8 *
lvds_channel_row (LvdsChannel *self, guint y)
{
  const LvdsTap *tap = &self->down[y];
  const guint8 *(*get) (LvdsChannel *, guint) =
      self->mixes_first ? get_line : get_resampled;

  if (tap->weight == 0)
    return get_resampled (self, tap->a);

  /* Fetch the lines in the order of use, so that none is read twice. */
  const guint8 *b = self->upwards ? get (self, tap->b) : NULL;
  const guint8 *a = get (self, tap->a);
  if (b == NULL)
    b = get (self, tap->b);

  if (self->samples.gather.deep) {
    LVDS_CALL (self->kernels, mix16, (guint16 *) self->mixed,
        (const guint16 *) a, (const guint16 *) b, tap->weight,
        self->row_size / 2);
    return self->mixed;
  }

  LVDS_CALL (self->kernels, mix8, self->mixed, a, b, tap->weight,
      self->mixes_first ? self->line_size : self->row_size);
  if (!self->mixes_first)
    return self->mixed;

  self->rows[0].line = NONE;
  lvds_kernels_resample (
      self->kernels, self->across, self->rows[0].buffer, self->mixed);
  return self->rows[0].buffer;
}

/* NOLINTEND(misc-no-recursion) */
