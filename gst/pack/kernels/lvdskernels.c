/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses kernels, chains them to their fallbacks and prepares their tables. */

#include "gst/pack/kernels/lvdskernels.h"

#include "gst/pack/kernels/lvdsorc.h"

#if G_BYTE_ORDER == G_BIG_ENDIAN
#define BEST_KERNELS lvds_kernels_c
#elif defined(__x86_64__)
#define BEST_KERNELS lvds_kernels_avx512
#elif defined(__aarch64__)
#define BEST_KERNELS lvds_kernels_neon
#else
#define BEST_KERNELS lvds_kernels_orc
#endif

GST_DEBUG_CATEGORY (lvds_pack_debug);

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
lvds_kernels_resample (const LvdsKernels *kernels,
    const LvdsResampler *resampler, guint8 *dest, const guint8 *src)
{
  for (guint x = 0; x < resampler->n_pixels; kernels = kernels->fallback) {
    if (kernels->resample)
      x = kernels->resample (resampler, dest, src, x);
  }
}

/* FALSE when a window cannot hold what the block needs. */
static gboolean
fill_block (LvdsResampler *self, gsize block, gsize src_size)
{
  guint8 *indices = self->indices + block * 2 * LVDS_BLOCK_SIZE;
  guint8 *weights = self->weights + block * 2 * LVDS_BLOCK_SIZE;
  guint offsets[2 * LVDS_BLOCK_SIZE];
  guint base = src_size - self->window;
  guint sample_size = self->in_bytes == 2 ? 2 : 1;

  for (guint i = 0; i < LVDS_BLOCK_SIZE; i++) {
    gsize byte = block * LVDS_BLOCK_SIZE + i;
    const LvdsTap *tap = &self->taps[byte / self->out_bytes];
    guint within = MIN (byte % self->out_bytes, self->in_bytes - 1);
    guint a = 2 * i - i % sample_size, b = a + sample_size;
    /* A weight of 128 does not fit a signed byte, so use 64 twice. */
    guint weight = tap->weight ? tap->weight : LVDS_WEIGHT_ONE / 2;

    offsets[a] = tap->a + within;
    offsets[b] = (tap->weight ? tap->b : tap->a) + within;
    weights[a] = i % sample_size ? 0 : LVDS_WEIGHT_ONE - weight;
    weights[b] = i % sample_size ? 0 : weight;
    base = MIN (base, MIN (offsets[a], offsets[b]));
  }

  self->bases[block] = base;
  for (guint i = 0; i < 2 * LVDS_BLOCK_SIZE; i++) {
    if (offsets[i] - base >= self->window)
      return FALSE;
    indices[i] = offsets[i] - base;
  }
  return TRUE;
}

LvdsResampler *
lvds_resampler_new (
    LvdsTap *taps, guint n_pixels, guint in_bytes, gsize src_size)
{
  LvdsResampler *self = g_new (LvdsResampler, 1);
  guint out_bytes = in_bytes == 3 ? 4 : in_bytes;
  guint n_blocks = n_pixels * out_bytes / LVDS_BLOCK_SIZE;

  *self = (LvdsResampler){ .n_pixels = n_pixels,
    .in_bytes = in_bytes,
    .out_bytes = out_bytes,
    .mask = 0xffff,
    .taps = taps,
    .bases = g_new (guint32, n_blocks),
    .indices = g_malloc_n (n_blocks, 2 * LVDS_BLOCK_SIZE),
    .weights = g_malloc_n (n_blocks, 2 * LVDS_BLOCK_SIZE) };

  for (self->window = 16; self->window <= MIN (32, src_size);
       self->window *= 2) {
    guint block = 0;

    while (block < n_blocks && fill_block (self, block, src_size))
      block++;
    if (block == n_blocks) {
      self->n_blocks = n_blocks;
      break;
    }
  }
  return self;
}

void
lvds_resampler_free (LvdsResampler *self)
{
  g_free (self->taps);
  g_free (self->bases);
  g_free (self->indices);
  g_free (self->weights);
  g_free (self);
}
