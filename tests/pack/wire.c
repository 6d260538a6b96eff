/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What reaches the wire: mappings, ports, blanking, dither and scan-out. */

#include "tests/pack/lvdsfixture.h"

#include <string.h>

/* The data order rows of the datasheets' mapping tables, first bit first. */
static const gchar *const tables[][4] = {
  [LVDS_MAPPING_VESA_24] = { "G0 R5 R4 R3 R2 R1 R0", "B1 B0 G5 G4 G3 G2 G1",
      "DE NA NA B5 B4 B3 B2", "NA B7 B6 G7 G6 R7 R6" },
  [LVDS_MAPPING_JEIDA_24] = { "G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3",
      "DE NA NA B7 B6 B5 B4", "NA B1 B0 G1 G0 R1 R0" },
  [LVDS_MAPPING_JEIDA_18] = { "G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3",
      "DE NA NA B7 B6 B5 B4", "NA NA NA NA NA NA NA" },
};

/* Words in these tests have lane 0 in their top byte. */
#define START 0x80000000U
#define DE 0x4000U
#define VS 0x2000U
#define HS 0x1000U

static guint32
encode (LvdsMapping mapping, guint32 rgb)
{
  static const gchar colors[] = "BGR";
  guint32 word = DE;

  for (guint lane = 0; lane < 4; lane++) {
    for (gsize slot = 0; slot < 7; slot++) {
      const gchar *name = tables[mapping][lane] + 3 * slot;
      const gchar *color = strchr (colors, name[0]);

      if (color && (rgb >> ((color - colors) * 8 + name[1] - '0') & 1))
        word |= 1U << (30 - 8 * lane - slot);
    }
  }
  return word;
}

static guint32
mirror (guint32 word)
{
  guint32 mirrored = 0;

  for (guint bit = 0; bit < 7; bit++)
    mirrored |= (word >> bit & 0x01010101) << (6 - bit);
  return mirrored;
}

static guint32
word_at (const guint8 *data, gsize index)
{
  return GST_READ_UINT32_BE (data + 4 * index);
}

static void
test_known_answers (void)
{
  static const guint32 pixels[] = { 0, 0, 0xffffff, 0x800110 };
  static const guint32 words[][4] = {
    [LVDS_MAPPING_VESA_24] = { 0x80004000, 0x4000, 0x7f7f4f3f, 0x40004402 },
    [LVDS_MAPPING_JEIDA_24] = { 0x80004000, 0x4000, 0x7f7f4f3f, 0x20004104 },
    [LVDS_MAPPING_JEIDA_18] = { 0x80004000, 0x4000, 0x7f7f4f00, 0x20004100 },
  };
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, 4, 1);
  LvdsLink link = fixture_link (4, 1, 1, 1);

  for (; link.mapping <= LVDS_MAPPING_JEIDA_18; link.mapping++) {
    g_autofree guint8 *out = fixture_lanes (&link, &picture, FALSE);

    for (guint i = 0; i < 4; i++)
      g_assert_cmphex (word_at (out, i), ==, words[link.mapping][i]);
  }
}

static void
test_every_bit (void)
{
  guint32 pixels[192];
  LvdsLink link = fixture_link (G_N_ELEMENTS (pixels), 1, 1, 1);

  /* Each bit alone, and alone missing, in several places of a vector. */
  for (guint i = 0; i < G_N_ELEMENTS (pixels); i++)
    pixels[i] = (1U << i % 24) ^ (i / 24 % 2 ? 0xffffff : 0);
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, link.mode.width, 1);

  for (; link.mapping <= LVDS_MAPPING_JEIDA_18; link.mapping++) {
    for (link.data_mirror = 0; link.data_mirror < 2; link.data_mirror++) {
      g_autofree guint8 *out = fixture_lanes (&link, &picture, FALSE);

      for (guint i = 0; i < G_N_ELEMENTS (pixels); i++) {
        guint32 word = encode (link.mapping, pixels[i]);

        g_assert_cmphex (word_at (out, i), ==,
            (link.data_mirror ? mirror (word) : word) | (i ? 0 : START));
      }
    }
  }
}

/* The column of the pixel that a transmitter's port carries at a clock. */
static guint
column_of (const LvdsLink *link, guint port, guint clock)
{
  guint per_segment = link->mode.ports / link->segments;
  guint label = link->port_order[port], within = label % per_segment;

  if (per_segment == 2 && link->first_pixel_even)
    within = 1 - within;
  return label / per_segment * (link->mode.width / link->segments) +
      clock * per_segment + within;
}

static guint32
expected_word (const LvdsLink *link, const guint32 *pixels, guint port,
    guint clock, guint y)
{
  const LvdsMode *mode = &link->mode;
  gint h_blank = (gint) clock - (gint) (mode->width / mode->ports);
  gint v_blank = (gint) y - (gint) mode->height;
  guint32 word = 0;

  if (h_blank < 0 && v_blank < 0)
    word = encode (
        link->mapping, pixels[y * mode->width + column_of (link, port, clock)]);
  if (link->sync == LVDS_SYNC_REQUIRED) {
    /* The fixture's porches are 2 clocks and 1 line, its pulses 3 and 2. */
    word |= (h_blank >= 2 && h_blank < 5) != mode->hsync_active_low ? HS : 0;
    word |= (v_blank >= 1 && v_blank < 3) != mode->vsync_active_low ? VS : 0;
  }
  return (link->data_mirror ? mirror (word) : word) |
      (clock == 0 && y == 0 ? START : 0);
}

static void
check_frame (
    const LvdsLink *link, const LvdsPicture *picture, const guint32 *pixels)
{
  const LvdsMode *mode = &link->mode;
  guint clocks = link->blanking ? mode->h_total : mode->width / mode->ports;
  guint lines = link->blanking ? mode->v_total : mode->height;
  g_autofree guint8 *out = fixture_lanes (link, picture, FALSE);

  for (guint port = 0; port < mode->ports; port++) {
    for (guint i = 0; i < lines * clocks; i++) {
      gsize index = link->layout == LVDS_LAYOUT_PLANAR
          ? port * lines * clocks + i
          : i * mode->ports + port;

      g_assert_cmphex (word_at (out, index), ==,
          expected_word (link, pixels, port, i % clocks, i / clocks));
    }
  }
}

static guint32 *
random_pixels (const LvdsLink *link)
{
  gsize n = (gsize) link->mode.width * link->mode.height;
  guint32 *pixels = g_new (guint32, n);

  fixture_random_bytes ((guint8 *) pixels, n * 4, n);
  return pixels;
}

/* Sets the code'th port order; FALSE when that repeats a port. */
static gboolean
set_port_order (LvdsLink *link, guint code)
{
  guint ports = link->mode.ports, seen = 0;

  for (guint i = 0; i < ports; i++, code /= ports) {
    link->port_order[i] = code % ports;
    seen |= 1 << code % ports;
  }
  return code == 0 && seen == (1U << ports) - 1;
}

static void
for_each_wiring (void (*check) (LvdsLink *link))
{
  guint n_checked = 0;

  for (guint ports = 1; ports <= 4; ports *= 2) {
    for (guint segments = 1; segments <= ports; segments *= 2) {
      LvdsLink link = fixture_link (67 * ports, 2, ports, segments);

      for (guint code = 0; code < 2 * 256; code++) {
        link.first_pixel_even = code % 2;
        if (set_port_order (&link, code / 2)) {
          check (&link);
          n_checked++;
        }
      }
    }
  }
  g_assert_cmpuint (n_checked, ==, 2 * (1 + 2 * 2 + 3 * 24));
}

static void
check_layouts (LvdsLink *link)
{
  g_autofree guint32 *pixels = random_pixels (link);
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, link->mode.width, 2);
  g_auto (LvdsPicture) yuv =
      fixture_picture (GST_VIDEO_FORMAT_NV12, link->mode.width, 2);

  fixture_randomize (&yuv, 1);
  g_autofree guint32 *shown = fixture_show (&yuv, link->mode.width, 2, FALSE);

  for (guint planar = 0; planar < 2; planar++) {
    link->layout = planar ? LVDS_LAYOUT_PLANAR : LVDS_LAYOUT_INTERLEAVED;
    check_frame (link, &picture, pixels);
    check_frame (link, &yuv, shown);
  }
}

static void
test_ports (void)
{
  for_each_wiring (check_layouts);
}

/* R208R3-L01's wiring, written out: O and E of the left half, then the right,
 * with each half's first pixel on E. */
static void
test_two_halves (void)
{
  static const guint32 pixels[] = { 0, 1, 2, 3, 4, 5, 6, 7 };
  static const guint8 columns[] = { 1, 0, 5, 4, 3, 2, 7, 6 };
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, 8, 1);
  LvdsLink link = fixture_link (8, 1, 4, 2);

  link.first_pixel_even = TRUE;
  g_autofree guint8 *out = fixture_lanes (&link, &picture, FALSE);
  for (guint i = 0; i < 8; i++)
    g_assert_cmphex (
        word_at (out, i) & ~START, ==, encode (link.mapping, columns[i]));
}

static void
test_blanking_and_sync (void)
{
  LvdsLink link = fixture_link (70, 3, 2, 1);
  g_autofree guint32 *pixels = random_pixels (&link);
  g_autofree guint32 *black = g_new0 (guint32, 70 * 3);
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, 70, 3);

  for (guint i = 0; i < 3 * 3 * 32; i++) {
    link.blanking = i & 1;
    link.data_mirror = i >> 1 & 1;
    link.layout = i >> 2 & 1;
    link.mode.hsync_active_low = i >> 3 & 1;
    link.mode.vsync_active_low = i >> 4 & 1;
    link.sync = (i >> 5) % 3;
    link.mapping = LVDS_MAPPING_VESA_24 + (i >> 5) / 3;
    check_frame (&link, &picture, pixels);
    check_frame (&link, &(LvdsPicture){ NULL }, black);
  }
}

static void
test_stride (void)
{
  LvdsLink link = fixture_link (70, 3, 2, 1);
  g_autofree guint32 *pixels = random_pixels (&link);
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, 70, 3);
  guint8 padded[6][35 * 4 + 12];

  link.layout = LVDS_LAYOUT_PLANAR;
  g_autofree guint8 *tight = fixture_lanes (&link, &picture, FALSE);
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_lanes (&link, &(LvdsPackSettings){ FALSE, 1 }, NULL);

  memset (padded, 0xee, sizeof padded);
  g_assert_true (lvds_packer_pack (
      packer, &picture, (guint8 *) padded, sizeof padded[0], NULL));
  for (gsize row = 0; row < 6; row++) {
    g_assert_cmpmem (padded[row], 140, tight + row * 140, 140);
    for (gsize i = 140; i < sizeof padded[0]; i++)
      g_assert_cmphex (padded[row][i], ==, 0xee);
  }
}

/* Over two by two pixels, six bits of 63 average the eight bits of 255. */
static void
test_dither_18 (void)
{
  LvdsLink link = fixture_link (64, 2, 1, 1);
  g_auto (LvdsPicture) picture = fixture_picture (GST_VIDEO_FORMAT_RGB, 64, 2);

  link.mapping = LVDS_MAPPING_JEIDA_18;
  for (guint level = 0; level < 256; level++) {
    fixture_fill (&picture, level, level, level);
    g_autofree guint8 *out = fixture_lanes (&link, &picture, TRUE);
    guint sum = 0;

    for (gsize i = 0; i < 128; i++) {
      guint red = out[4 * i] & 0x3f;

      g_assert_cmphex (
          word_at (out, i) & ~START, ==, encode (link.mapping, red * 0x040404));
      g_assert_cmpfloat_with_epsilon (red, level * 63 / 255.0, 1);
      sum += red;
    }
    g_assert_cmpfloat_with_epsilon (sum / 128.0, level * 63 / 255.0, 0.2);
  }
}

/* Plays the encoder: deals each strip round its ports in its own mapping. */
static void
check_scanout (const LvdsLink *link, LvdsMapping transmitter, guint segments)
{
  guint width = link->mode.width, share = link->mode.ports / segments;
  g_autofree guint32 *pixels = random_pixels (link);
  g_autofree guint32 *out = g_new (guint32, width * 2);
  g_auto (LvdsPicture) picture = fixture_rgb (pixels, width, 2);
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_scanout (link, &(LvdsEncoder){ transmitter, segments },
          &LVDS_PIXEL_FORMAT_XRGB8888, &(LvdsPackSettings){ FALSE, 1 }, NULL);
  guint32 wired = link->mapping == LVDS_MAPPING_JEIDA_18 ||
          transmitter == LVDS_MAPPING_JEIDA_18
      ? 0x7f7f7f00
      : 0x7f7f7f7f;
  gboolean needed = FALSE;

  g_assert_true (lvds_packer_pack (packer, &picture, (guint8 *) out, 0, NULL));
  for (guint i = 0; i < width * 2; i++) {
    guint strip = i % width / (width / segments), x = i % (width / segments);
    guint32 expected = wired &
        expected_word (
            link, pixels, strip * share + x % share, x / share, i / width);

    g_assert_cmphex (
        encode (transmitter, GUINT32_FROM_LE (out[i])) & wired, ==, expected);
    needed |= (encode (transmitter, pixels[i]) & wired) != expected;
  }
  g_assert_cmpint (lvds_packer_corrects_wiring (packer), ==, needed);
}

static void
check_scanout_mappings (LvdsLink *link)
{
  for (guint i = 0; i < 9; i++) {
    LvdsMapping transmitter = LVDS_MAPPING_VESA_24 + i / 3;

    link->mapping = LVDS_MAPPING_VESA_24 + i % 3;
    if (transmitter == LVDS_MAPPING_JEIDA_18 &&
        link->mapping == LVDS_MAPPING_VESA_24)
      continue;
    for (guint segments = 1; segments <= link->mode.ports; segments *= 2)
      check_scanout (link, transmitter, segments);
  }
}

static void
test_scanout (void)
{
  for_each_wiring (check_scanout_mappings);
}

static void
test_refusals (void)
{
  LvdsPackSettings settings = { TRUE, 1 };
  LvdsLink link = fixture_link (8, 1, 1, 1);
  GError *error = NULL;

  g_assert_null (
      lvds_packer_new_scanout (&link, &(LvdsEncoder){ LVDS_MAPPING_JEIDA_18 },
          &LVDS_PIXEL_FORMAT_XRGB8888, &settings, &error));
  g_assert_nonnull (strstr (error->message, "fourth lane"));
  g_clear_error (&error);

  link.mapping = LVDS_MAPPING_AUTO;
  g_autoptr (LvdsPacker) unknown =
      lvds_packer_new_scanout (&link, &(LvdsEncoder){ LVDS_MAPPING_JEIDA_24 },
          &LVDS_PIXEL_FORMAT_XRGB8888, &settings, NULL);
  g_assert_false (lvds_packer_corrects_wiring (unknown));
  g_assert_null (lvds_packer_new_lanes (&link, &settings, &error));
  g_assert_nonnull (strstr (error->message, "Set mapping"));
  g_clear_error (&error);

  link.data_mirror = TRUE;
  g_assert_null (
      lvds_packer_new_scanout (&link, &(LvdsEncoder){ LVDS_MAPPING_AUTO },
          &LVDS_PIXEL_FORMAT_XRGB8888, &settings, &error));
  g_assert_nonnull (strstr (error->message, "device tree"));
  g_clear_error (&error);
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  g_test_add_func ("/wire/known-answers", test_known_answers);
  g_test_add_func ("/wire/every-bit", test_every_bit);
  g_test_add_func ("/wire/ports", test_ports);
  g_test_add_func ("/wire/two-halves", test_two_halves);
  g_test_add_func ("/wire/blanking-and-sync", test_blanking_and_sync);
  g_test_add_func ("/wire/stride", test_stride);
  g_test_add_func ("/wire/dither-18", test_dither_18);
  g_test_add_func ("/wire/scanout", test_scanout);
  g_test_add_func ("/wire/refusals", test_refusals);
  return g_test_run ();
}
