/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compares every kernel that this processor runs with the C reference, byte for
 * byte, on seeded random input of every tail length and alignment. Each array
 * touches a page that faults, at its end or at its start. */

#include "gst/pack/kernels/lvdskernels.h"
#include "tests/pack/lvdsfixture.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define ARENA_SIZE 65536
#define N_ARENAS 10
#define MARGIN 128
#define UNTOUCHED 0xc3
/* Past two of the widest blocks, with every remainder. */
#define MAX_SHORT 136

static guint8 *arenas[N_ARENAS];
static GRand *rng;

static guint
pick (guint n)
{
  return g_rand_int_range (rng, 0, n);
}

static void
map_arenas (void)
{
  gsize page = sysconf (_SC_PAGESIZE);

  for (guint i = 0; i < N_ARENAS; i++) {
    guint8 *area = mmap (NULL, ARENA_SIZE + 2 * page, PROT_NONE,
        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    g_assert_true (area != MAP_FAILED);
    arenas[i] = area + page;
    g_assert_no_errno (
        mprotect (arenas[i], ARENA_SIZE, PROT_READ | PROT_WRITE));
  }
}

/* Even rounds touch the guard page after or before; odd ones move off it. */
static guint8 *
place (guint arena, gsize size, guint round, guint alignment)
{
  gsize gap = round % 2 ? pick (64) / alignment * alignment : 0;

  return arenas[arena] + (round / 2 % 2 ? gap : ARENA_SIZE - size - gap);
}

static guint8 *
input (guint arena, gsize size, guint round, guint alignment)
{
  guint8 *data = place (arena, size, round, alignment);

  fixture_random_bytes (data, size, g_rand_int (rng));
  return data;
}

/* An output, and the bytes around it that must not change. */
typedef struct
{
  guint8 *start;
  gsize extent;
  guint8 expected[ARENA_SIZE / 2];
} Output;

static Output outputs[4];

static guint8 *
output (guint index, gsize size, guint round, guint alignment)
{
  Output *out = &outputs[index];
  guint8 *data = place (6 + index, size, round, alignment);
  gsize offset = data - arenas[6 + index];
  gsize before = MIN (offset, MARGIN);

  out->start = data - before;
  out->extent = before + MIN (size + MARGIN, ARENA_SIZE - offset);
  memset (out->start, UNTOUCHED, out->extent);
  return data;
}

static void
keep_expected (guint n_outputs)
{
  for (Output *out = outputs; out < outputs + n_outputs; out++) {
    memcpy (out->expected, out->start, out->extent);
    memset (out->start, UNTOUCHED, out->extent);
  }
}

static gboolean
as_expected (guint n_outputs)
{
  for (Output *out = outputs; out < outputs + n_outputs; out++) {
    if (memcmp (out->expected, out->start, out->extent) != 0)
      return FALSE;
  }
  return TRUE;
}

/* Every short length, then some long ones. */
static guint
next_length (guint n)
{
  return n < MAX_SHORT ? n + 1 : n + 500 + pick (300);
}

static void
random_matrix (LvdsMatrix *matrix, gboolean yuv, guint depth, gboolean dither)
{
  GstVideoInfo info;

  gst_video_info_set_format (
      &info, yuv ? GST_VIDEO_FORMAT_Y444 : GST_VIDEO_FORMAT_RGB, 2, 2);
  info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_FCC + pick (5);
  info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255 + pick (2);
  lvds_matrix_init (matrix, &info, depth, dither);
}

static void
random_op (LvdsPackOp *op, guint n)
{
  static const struct
  {
    guint n;
    guint8 offsets[4][3];
  } orders[LVDS_N_PIXELS] = {
    [LVDS_PIXELS_RGB32] = { 4,
        { { 2, 1, 0 }, { 0, 1, 2 }, { 1, 2, 3 }, { 3, 2, 1 } } },
    [LVDS_PIXELS_RGB24] = { 2, { { 2, 1, 0 }, { 0, 1, 2 } } },
    [LVDS_PIXELS_YUV444] = { 1 },
    [LVDS_PIXELS_NV24] = { 2, { { 0, 0, 1 }, { 0, 1, 0 } } },
    [LVDS_PIXELS_YUV422] = { 1 },
    [LVDS_PIXELS_NV12] = { 2, { { 0, 0, 1 }, { 0, 1, 0 } } },
    [LVDS_PIXELS_YUY2] = { 3, { { 0, 1, 3 }, { 1, 0, 2 }, { 0, 3, 1 } } },
  };
  LvdsPixels pixels = op->format.pixels;
  LvdsLink link = fixture_link (4, 1, 1, 1);
  gboolean whole_fours = n % (op->deal == LVDS_DEAL_MERGE ? 2 : 4) == 0;

  memcpy (
      op->format.offsets, orders[pixels].offsets[pick (orders[pixels].n)], 3);
  random_matrix (&op->format.matrix, TRUE, 8, FALSE);
  op->stream = pick (2);

  link.mapping += pick (3);
  link.data_mirror = pick (4) == 0;
  link.sync = pick (3);
  link.mode.hsync_active_low = pick (2);
  if (pick (3) > 0)
    lvds_bit_map_init_lanes (&op->bits, &link);
  else
    lvds_bit_map_init_pixels (&op->bits, link.mapping, pick (4));
  op->dither = op->bits.kind != LVDS_BITS_VESA && pick (2);

  /* A last four that is not whole must not name the pixels that it lacks. */
  memcpy (op->order,
      op->deal == LVDS_DEAL_MERGE ? (guint8[]){ 2, 0, 3, 1 }
                                  : (guint8[]){ 0, 1, 2, 3 },
      4);
  if (op->deal == LVDS_DEAL_LINE && n % 4 == 2)
    memcpy (op->order, (guint8[]){ 1, 0, 3, 2 }, 4);
  for (guint i = pick (2) * 3; whole_fours && i > 0; i--) {
    guint j = pick (i + 1), other = op->order[j];

    op->order[j] = op->order[i];
    op->order[i] = other;
  }
}

static gsize
array_size (LvdsPixels pixels, guint array, gsize n)
{
  gsize pair_size = lvds_pixels_pair_size (pixels, array);
  gboolean shared = lvds_pixels_share_chroma (pixels) &&
      array >= lvds_pixels_array (pixels, 1);

  return shared ? (n + 1) / 2 * pair_size : n * pair_size / 2;
}

static void
check_pack (const LvdsKernels *kernels, LvdsPackOp *op, guint n, guint round)
{
  LvdsSpan span = { .n_pixels = n, .thresholds = { pick (4), pick (4) } };
  guint n_dests = lvds_deal_n_dests (op->deal);
  guint alignment = (guint[]){ 1, 4, 4, 32 }[pick (4)];

  random_op (op, n);
  for (guint i = 0; i < 6; i++)
    span.src[i / 3].data[i % 3] =
        input (i, array_size (op->format.pixels, i % 3, n), round, alignment);
  for (guint i = 0; i < n_dests; i++)
    span.dest[i] = output (i, n * lvds_deal_step (op->deal), round, alignment);

  lvds_kernels_pack (&lvds_kernels_c, op, &span);
  keep_expected (n_dests);
  lvds_kernels_pack (kernels, op, &span);
  LVDS_CALL (kernels, fence);
  if (!as_expected (n_dests))
    g_error ("%s differs: %u pixels of kind %d, deal %d, lanes %d, mirror %d, "
             "dither %d",
        kernels->name, n, op->format.pixels, op->deal, op->bits.lanes,
        op->bits.mirror, op->dither);
}

static void
test_pack (gconstpointer kernels)
{
  for (guint kind = 0; kind < LVDS_N_PIXELS * 4; kind++) {
    LvdsPackOp op = { .format.pixels = kind / 4, .deal = kind % 4 };

    for (guint n = 1; n < 2300; n = next_length (n)) {
      guint whole = n + (n > MAX_SHORT ? -n % 4 : 0);

      for (guint round = 0;
           round < 8 && whole % lvds_deal_n_dests (op.deal) == 0; round++)
        check_pack (kernels, &op, whole, round);
    }
  }
}

static void
check_resample (const LvdsKernels *kernels, guint n, guint round)
{
  static const struct
  {
    guint stride;
    LvdsGather gather;
  } kinds[] = { { 1, { 1 } }, { 2, { 1 } }, { 4, { 1 } },
    { 2, { 2, { 0, 1 } } }, { 4, { 2, { 0, 2 } } },
    { 3, { 4, { 0, 1, 2, 2 } } }, { 4, { 4, { 0, 1, 2, 3 } } },
    { 2, { 2, { 0, 1 }, TRUE } }, { 8, { 2, { 0, 1 }, TRUE } },
    { 4, { 4, { 0, 1, 2, 3 }, TRUE } } };
  guint kind = pick (G_N_ELEMENTS (kinds)), stride = kinds[kind].stride;
  LvdsGather gather = kinds[kind].gather;
  guint step = 20 + pick (260), flip = pick (2),
        alignment = gather.deep ? 2 : 1;
  guint last = (n - 1) * step / LVDS_WEIGHT_ONE + 1;
  LvdsTap *taps = g_new (LvdsTap, n);

  for (guint x = 0; x < n; x++) {
    guint position = (flip ? n - 1 - x : x) * step;
    guint a = position / LVDS_WEIGHT_ONE * stride;

    taps[x] = (LvdsTap){ a, a + stride, position % LVDS_WEIGHT_ONE };
    /* A turned line may run backwards. */
    if (flip)
      taps[x] = (LvdsTap){ a + stride, a, taps[x].weight };
  }
  gather.shift = pick (7);
  gather.mask = 0xffff & 0xffff << pick (7);

  gsize size = last * stride + gather.from[gather.size - 1] + 1;
  g_autoptr (LvdsResampler) reference = lvds_resampler_new (
      &lvds_kernels_c, g_memdup2 (taps, n * sizeof *taps), n, &gather, size);
  g_autoptr (LvdsResampler) resampler =
      lvds_resampler_new (kernels, taps, n, &gather, size);
  const guint8 *src = input (0, size, round, alignment);
  guint8 *dest =
      output (0, resampler->n_pixels * gather.size, round, alignment);

  /* Or the kernel would not be the one that is checked. */
  if (size >= 128 && step * stride <= LVDS_WEIGHT_ONE * gather.size * 2)
    g_assert_cmpuint (resampler->block_size, ==, kernels->block_size);

  lvds_kernels_c.resample (reference, dest, src);
  keep_expected (1);
  lvds_kernels_resample (kernels, resampler, dest, src);
  g_assert_true (as_expected (1));
}

static void
check_mix (const LvdsKernels *kernels, guint n, guint round)
{
  guint weight = 1 + pick (LVDS_WEIGHT_ONE - 1), shift = pick (7);
  const guint8 *a = input (0, n, round, 1), *b = input (1, n, round, 1);
  const guint16 *c = (guint16 *) input (2, 2 * n, round, 2);
  const guint16 *d = (guint16 *) input (3, 2 * n, round, 2);
  guint8 *mixed8 = output (0, n, round, 1);
  guint16 *mixed16 = (guint16 *) output (1, 2 * n, round, 2);
  guint16 *aligned = (guint16 *) output (2, 2 * n, round, 2);

  for (guint pass = 0; pass < 2; pass++) {
    const LvdsKernels *k = pass ? kernels : &lvds_kernels_c;

    if (pass)
      keep_expected (3);
    LVDS_CALL (k, mix8, mixed8, a, b, weight, n);
    LVDS_CALL (k, mix16, mixed16, c, d, weight, n);
    LVDS_CALL (k, align16, aligned, c, shift, 0xffc0, n);
  }
  g_assert_true (as_expected (3));
}

/* Calls a function of the reference and of kernels, which must write the same.
 */
#define COMPARE(kernels, function, ...) \
  G_STMT_START \
  { \
    lvds_kernels_c.function (__VA_ARGS__); \
    keep_expected (1); \
    LVDS_CALL (kernels, function, __VA_ARGS__); \
    g_assert_true (as_expected (1)); \
  } \
  G_STMT_END

static const LvdsToneMap *
random_tone_map (void)
{
  static LvdsToneMap maps[2];
  guint i = pick (2);
  LvdsPicture picture = { .info.colorimetry.transfer = i
        ? GST_VIDEO_TRANSFER_SMPTE2084
        : GST_VIDEO_TRANSFER_ARIB_STD_B67 };

  lvds_tone_map_update (&maps[i], &picture);
  return &maps[i];
}

static void
check_narrow (const LvdsKernels *kernels, guint n, guint round)
{
  static const LvdsPixels kinds[] = { LVDS_PIXELS_YUV444, LVDS_PIXELS_NV24,
    LVDS_PIXELS_NV12 };
  LvdsRowFormat format = { kinds[pick (3)] };
  guint16 thresholds[LVDS_PATTERN_SIZE];
  guint8 *dest = output (0, 4 * n, round, 4);
  LvdsRow row;

  random_matrix (&format.matrix, pick (2), 10 + 2 * pick (4), pick (2));
  for (guint i = 0; i < 3; i++)
    row.data[i] = input (i, 2 * array_size (format.pixels, i, n), round, 2);
  for (guint x = 0; x < LVDS_PATTERN_SIZE; x++)
    thresholds[x] = pick (1 << LVDS_MATRIX_BITS);
  COMPARE (kernels, narrow, dest, &format, &row, thresholds, n);

  const LvdsToneMap *map = random_tone_map ();
  dest = output (0, 4 * n, round, 4);
  COMPARE (kernels, map_tones, dest, map, &format, &row, thresholds, n);
}

static void
check_unpack10 (const LvdsKernels *kernels, guint n, guint round)
{
  const guint8 *src = input (0, (n * 10 + 7) / 8, round, 1);
  guint16 *dest = (guint16 *) output (0, 2 * n, round, 2);
  gboolean big_endian = pick (2);

  COMPARE (kernels, unpack10, dest, src, big_endian, n);
}

static void
check_join10 (const LvdsKernels *kernels, guint n, guint round)
{
  gsize n_groups = 1 + n % 5;
  const guint8 *src = input (0, 80 * n_groups, round, 1);
  guint16 *dest = (guint16 *) output (0, 128 * n_groups, round, 2);
  gboolean raster = pick (2);

  COMPARE (kernels, join10, dest, src, raster, 64 * n_groups);
}

static void
check_convert (const LvdsKernels *kernels, guint n, guint round)
{
  static const LvdsPixelFormat formats[] = { { 4, { 0, 8, 16 }, { 8, 8, 8 } },
    { 4, { 24, 16, 8 }, { 8, 8, 8 } }, { 4, { 20, 10, 0 }, { 10, 10, 10 } },
    { 3, { 16, 8, 0 }, { 8, 8, 8 } }, { 3, { 0, 8, 16 }, { 8, 8, 8 } },
    { 2, { 11, 5, 0 }, { 5, 6, 5 } }, { 2, { 0, 5, 10 }, { 5, 5, 5 } },
    { 2, { 12, 8, 4 }, { 4, 4, 4 } } };
  const LvdsPixelFormat *format = &formats[pick (G_N_ELEMENTS (formats))];
  const guint8 *src = input (0, 4 * n, round, 4);
  guint8 *dest = output (0, n * format->bytes, round, 1);
  guint8 pattern[16] = { 0 };
  const guint8 *thresholds = pick (2) ? pattern : NULL;
  LvdsConvertOp op;

  lvds_convert_op_init (&op, format->bytes, format->shift, format->depth);
  for (guint i = 0; i < 12; i++)
    pattern[i / 3 * 4 + 2 - i % 3] = pick (256) >> format->depth[i % 3];
  COMPARE (kernels, convert, &op, dest, src, thresholds, n);
}

static void
check_blits (const LvdsKernels *kernels, guint n, guint round)
{
  gsize size = pick (8) ? 1 << pick (7) : 3, most = size > 8 ? 12 : 40;
  LvdsBlit blit = {
    .size = size, .n_columns = 1 + n % most, .n_rows = 1 + pick (most)
  };
  gsize row_size = blit.n_columns * size, column_size = blit.n_rows * size;
  gsize stride = row_size + pick (9), last_row = (blit.n_rows - 1) * stride;
  gboolean upwards = pick (2);

  blit.src =
      input (0, last_row + row_size, round, 1) + (upwards ? last_row : 0);
  blit.src_stride = upwards ? -stride : stride;

  blit.dest_stride = column_size + pick (9);
  blit.dest = output (
      0, (blit.n_columns - 1) * blit.dest_stride + column_size, round, 1);
  COMPARE (kernels, transpose, &blit);

  blit.dest_stride = row_size + pick (9);
  blit.dest =
      output (0, (blit.n_rows - 1) * blit.dest_stride + row_size, round, 1);
  COMPARE (kernels, copy, &blit);
}

static void
test_rows (gconstpointer kernels)
{
  for (guint n = 1; n < 2300; n = next_length (n)) {
    for (guint round = 0; round < 16; round++) {
      check_resample (kernels, n, round);
      check_mix (kernels, n, round);
      check_narrow (kernels, n, round);
      check_unpack10 (kernels, n, round);
      check_join10 (kernels, n, round);
      check_convert (kernels, n, round);
      check_blits (kernels, n, round);
    }
  }
}

/* A kernel that left all to its fallback would pass the tests above. */
static void
test_takes_part (gconstpointer data)
{
  const LvdsKernels *kernels = data;
  LvdsLink link = fixture_link (4, 1, 1, 1);

  for (guint kind = 0; kind < LVDS_N_PIXELS * 4; kind++) {
    LvdsPackOp op = { .format.pixels = kind / 4, .deal = kind % 4 };
    LvdsSpan span = { .n_pixels = 256 };

    random_op (&op, 256);
    lvds_bit_map_init_lanes (&op.bits, &link);
    for (guint i = 0; i < 6; i++)
      span.src[i / 3].data[i % 3] = arenas[i];
    memcpy (span.dest, arenas + 6, sizeof span.dest);
    g_assert_cmpuint (kernels->pack (&op, &span), ==, 256);
  }
}

static void
test_cap (void)
{
  g_autoptr (GError) error = NULL;
  const LvdsKernels *best = lvds_kernels_find (NULL, NULL);

  g_assert_true (lvds_kernels_find ("", NULL) == best);
  g_assert_true (lvds_kernels_find ("avx512", NULL) == best);
  for (const LvdsKernels *k = best; k; k = k->fallback)
    g_assert_true (lvds_kernels_find (k->name, NULL) == k);
  g_assert_null (lvds_kernels_find ("mmx", &error));
  g_assert_nonnull (strstr (error->message, "LVDS_CPU"));
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  map_arenas ();
  rng = g_rand_new_with_seed (g_test_thorough () ? g_test_rand_int () : 1);

  g_test_add_func ("/checker/cap", test_cap);
  for (const LvdsKernels *k = lvds_kernels_find (NULL, NULL); k->fallback;
       k = k->fallback) {
    g_autofree gchar *pack = g_strdup_printf ("/checker/%s/pack", k->name);
    g_autofree gchar *rows = g_strdup_printf ("/checker/%s/rows", k->name);
    g_autofree gchar *part = g_strdup_printf ("/checker/%s/runs", k->name);

    g_test_add_data_func (pack, k, test_pack);
    g_test_add_data_func (rows, k, test_rows);
    g_test_add_data_func (part, k, test_takes_part);
  }
  return g_test_run ();
}
