/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses kernels, chains them to their fallbacks and prepares their tables. */

#include "gst/pack/kernels/lvdskernels.h"

#include "gst/pack/kernels/lvdsorc.h"

#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>

#if G_BYTE_ORDER == G_BIG_ENDIAN
#define BEST_KERNELS lvds_kernels_c
#elif defined(__x86_64__)
#define BEST_KERNELS lvds_kernels_avx512
#elif defined(HAVE_NEON)
#define BEST_KERNELS lvds_kernels_neon
#else
#define BEST_KERNELS lvds_kernels_orc
#endif

GST_DEBUG_CATEGORY (lvds_pack_debug);

gboolean
lvds_neon_supported (void)
{
#ifdef __arm__
  const gulong hwcap_neon = 1 << 12;

  return (getauxval (AT_HWCAP) & hwcap_neon) != 0;
#else
  return TRUE;
#endif
}

/* Ranks let one value of LVDS_CPU work on every architecture. */
static gint
rank_of (const gchar *name)
{
  static const struct
  {
    const gchar *name;
    gint rank;
  } ranks[] = { { "c", 0 }, { "orc", 1 }, { "avx2", 2 }, { "neon", 2 },
    { "avx512", 3 } };

  for (guint i = 0; i < G_N_ELEMENTS (ranks); i++) {
    if (g_ascii_strcasecmp (name, ranks[i].name) == 0)
      return ranks[i].rank;
  }
  return -1;
}

/* ORC would compile each program on first use, where two threads could race. */
static gpointer
init_once (gpointer unused)
{
  GST_DEBUG_CATEGORY_INIT (lvds_pack_debug, "lvdspack", 0, "LVDS packer");
  lvds_orc_init ();
  return NULL;
}

const LvdsKernels *
lvds_kernels_find (const gchar *cap, GError **error)
{
  static GOnce once = G_ONCE_INIT;
  const LvdsKernels *kernels = &BEST_KERNELS;
  gint limit = cap && *cap ? rank_of (cap) : G_MAXINT;

  if (limit < 0) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "LVDS_CPU is \"%s\", which names no kernels. Set it to c, orc, avx2, "
        "avx512 or neon, or unset it.",
        cap);
    return NULL;
  }

  g_once (&once, init_once, NULL);
  while (rank_of (kernels->name) > limit ||
      (kernels->supported && !kernels->supported ()))
    kernels = kernels->fallback;
  return kernels;
}

void
lvds_span_advance (LvdsSpan *span, const LvdsPackOp *op, guint n_pixels)
{
  for (guint i = 0; i < (op->deal == LVDS_DEAL_MERGE ? 2 : 1); i++)
    span->src[i] = lvds_row_at (&span->src[i], op->format.pixels, n_pixels);
  for (guint i = 0; i < lvds_deal_n_dests (op->deal); i++)
    span->dest[i] += (gsize) n_pixels * lvds_deal_step (op->deal);
  span->n_pixels -= n_pixels;
}

void
lvds_kernels_pack (
    const LvdsKernels *kernels, const LvdsPackOp *op, const LvdsSpan *span)
{
  LvdsSpan rest = *span;

  for (;; kernels = kernels->fallback) {
    guint done = kernels->pack (op, &rest);

    if (done == rest.n_pixels)
      return;
    lvds_span_advance (&rest, op, done);
  }
}

void
lvds_convert_op_init (
    LvdsConvertOp *op, guint bytes, const guint shift[3], const guint depth[3])
{
  *op = (LvdsConvertOp){ .bytes = bytes,
    .padding = G_MAXUINT32,
    .shuffles = TRUE,
    .shorts = bytes == 2 };
  memset (op->shuffle, 0xff, sizeof op->shuffle);

  for (guint i = 0; i < 3; i++) {
    op->shift[i] = shift[i];
    op->depth[i] = depth[i];
    op->padding &= ~(((1U << depth[i]) - 1) << shift[i]);
    op->shuffles &= depth[i] == 8 && shift[i] % 8 == 0;
    op->shorts &= depth[i] <= 8;
    for (guint x = 0; x < 8; x++)
      op->shuffle[x * bytes + shift[i] / 8] = 4 * x + 2 - i;
  }
}

void
lvds_kernels_resample (const LvdsKernels *kernels,
    const LvdsResampler *resampler, guint8 *dest, const guint8 *src)
{
  while (kernels->block_size != resampler->block_size)
    kernels = kernels->fallback;
  kernels->resample (resampler, dest, src);
}

/* FALSE when a window cannot hold what the block needs. */
static gboolean
fill_block (LvdsResampler *self, gsize block, guint window, gsize src_size)
{
  const LvdsGather *gather = &self->gather;
  const LvdsTap *taps = self->taps + block * self->block_size / gather->size;
  guint8 *indices = self->indices + block * 2 * self->block_size;
  guint8 *weights = self->weights + block * 2 * self->block_size;
  guint sample_size = gather->deep ? 2 : 1;
  guint base = src_size - window;

  for (guint i = 0; i < self->block_size / gather->size; i++)
    base = MIN (base, MIN (taps[i].a, taps[i].b));
  self->bases[block] = base;

  for (guint i = 0; i < self->block_size; i++) {
    const LvdsTap *tap = &taps[i / gather->size];
    guint from = gather->from[i % gather->size] - base;
    guint a = 2 * i - i % sample_size, b = a + sample_size;
    /* A weight of 128 does not fit a signed byte, so use 64 twice. */
    guint weight = tap->weight ? tap->weight : LVDS_WEIGHT_ONE / 2;

    if (MAX (tap->a, tap->b) + from >= window)
      return FALSE;
    indices[a] = tap->a + from;
    indices[b] = (tap->weight ? tap->b : tap->a) + from;
    weights[a] = i % sample_size ? 0 : LVDS_WEIGHT_ONE - weight;
    weights[b] = i % sample_size ? 0 : weight;
  }
  return TRUE;
}

static gboolean
fill_blocks (LvdsResampler *self, gboolean wide, gsize src_size)
{
  guint window = self->block_size * (wide ? 4 : 2);
  gboolean fits = window <= src_size;

  self->wide = wide;
  self->n_blocks = self->n_pixels * self->gather.size / self->block_size;
  self->bases = g_renew (guint32, self->bases, self->n_blocks);
  for (guint block = 0; fits && block < self->n_blocks; block++)
    fits = fill_block (self, block, window, src_size);
  return fits;
}

/* FALSE unless each pixel mixes two that follow each other without a gap. */
static gboolean
fill_pairs (LvdsResampler *self, gsize src_size)
{
  const gsize size = self->gather.size;

  if (self->gather.from[size - 1] != size - 1 || src_size < 3 * size)
    return FALSE;

  self->bases = g_renew (guint32, self->bases, self->n_pixels);
  for (gsize x = 0; x < self->n_pixels; x++) {
    const LvdsTap *tap = &self->taps[x];
    gboolean a_first =
        tap->weight ? tap->a < tap->b : tap->a + 2 * size <= src_size;

    if (tap->weight && MAX (tap->a, tap->b) - MIN (tap->a, tap->b) != size)
      return FALSE;
    self->bases[x] = a_first ? tap->a : tap->a - size;
    memset (self->weights + x * size,
        a_first ? tap->weight : LVDS_WEIGHT_ONE - tap->weight, size);
  }
  return TRUE;
}

LvdsResampler *
lvds_resampler_new (const LvdsKernels *kernels, LvdsTap *taps, guint n_pixels,
    const LvdsGather *gather, gsize src_size)
{
  LvdsResampler *self = g_new (LvdsResampler, 1);
  gsize size = GST_ROUND_UP_64 ((gsize) n_pixels * gather->size);

  *self = (LvdsResampler){ .n_pixels = size / gather->size,
    .gather = *gather,
    .taps = g_renew (LvdsTap, taps, size / gather->size),
    .indices = lvds_alloc_lines (2 * size),
    .weights = lvds_alloc_lines (2 * size) };
  for (guint x = n_pixels; x < self->n_pixels; x++)
    self->taps[x] = self->taps[n_pixels - 1];

  for (; (self->block_size = kernels->block_size);
       kernels = kernels->fallback) {
    if (fill_blocks (self, FALSE, src_size) ||
        fill_blocks (self, TRUE, src_size)) {
      g_clear_pointer (&self->taps, g_free);
      return self;
    }
  }
  self->pairs = fill_pairs (self, src_size);
  return self;
}

void
lvds_resampler_free (LvdsResampler *self)
{
  g_free (self->taps);
  g_free (self->bases);
  free (self->indices);
  free (self->weights);
  g_free (self);
}

gpointer
lvds_alloc_lines (gsize size)
{
  gpointer memory = aligned_alloc (64, GST_ROUND_UP_64 (size));

  if (memory == NULL)
    g_error ("Cannot allocate %" G_GSIZE_FORMAT " bytes", size);
  return memory;
}
