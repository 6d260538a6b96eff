/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What reaches the wire when the sink corrects the encoder, on fakelvds. */
#include "tests/drm/lvdsguest.h"

/* A receiver, from the datasheets' tables: for each of a clock's 28 slots, lane
 * by lane, the colour bit that it carries. */
static const gchar vesa_slots[] = "G0 R5 R4 R3 R2 R1 R0 B1 B0 G5 G4 G3 G2 G1 "
                                  "DE VS HS B5 B4 B3 B2 -- B7 B6 G7 G6 R7 R6 ";
static const gchar jeida_slots[] = "G2 R7 R6 R5 R4 R3 R2 B3 B2 G7 G6 G5 G4 G3 "
                                   "DE VS HS B7 B6 B5 B4 -- B1 B0 G1 G0 R1 R0 ";

/* The slot's bit of 0xRRGGBB, or 0 for a control slot. */
static guint32
colour_bit (const gchar *slots, guint slot)
{
  const gchar *name = slots + slot * 3;
  guint shift = name[0] == 'R' ? 16 : name[0] == 'G' ? 8 : 0;

  return g_ascii_isdigit (name[1]) ? 1U << (shift + name[1] - '0') : 0;
}

/* A lane word: byte k is lane k, and its bit 6 goes first. */
static guint32
word_bit (guint slot)
{
  return 1U << (slot / 7 * 8 + 6 - slot % 7);
}

static guint32
transmit (const gchar *slots, guint32 pixel)
{
  guint32 word = 0;

  for (guint slot = 0; slot < 28; slot++)
    word |= pixel & colour_bit (slots, slot) ? word_bit (slot) : 0;
  return word;
}

static guint32
receive (const gchar *slots, guint32 word)
{
  guint32 pixel = 0;

  for (guint slot = 0; slot < 28; slot++)
    pixel |= word & word_bit (slot) ? colour_bit (slots, slot) : 0;
  return pixel;
}

static const struct
{
  const gchar *properties;
  const gchar *encoder; /* NULL when the plane holds lane words */
  const gchar *panel;
  guint ports;
  /* The panel's column that each port's first clock, and its second, reach. */
  guint first[4];
  guint step;
  guint strips; /* that the encoder splits a line into; 0 is 1 */
} wirings[] = {
  { "mapping=vesa-24 transmitter-mapping=jeida-24", jeida_slots, vesa_slots, 1,
      { 0 }, 1 },
  { "mapping=jeida-24 transmitter-mapping=vesa-24", vesa_slots, jeida_slots, 1,
      { 0 }, 1 },
  { "ports=2 port-order=1,0", vesa_slots, vesa_slots, 2, { 1, 0 }, 2 },
  { "panel=./halves.panel transmitter-mapping=jeida-24", jeida_slots,
      vesa_slots, 4, { 1, 0, 161, 160 }, 2 },
  { "panel=./halves.panel transmitter-segments=2", vesa_slots, vesa_slots, 4,
      { 1, 0, 161, 160 }, 2, 2 },
  { "ports=2 transmitter-segments=2", vesa_slots, vesa_slots, 2, { 0, 1 }, 2,
      2 },
  { "payload=lanes ports=2 mapping=jeida-24", NULL, jeida_slots, 2, { 0, 1 },
      2 },
  { "payload=lanes panel=./halves.panel", NULL, vesa_slots, 4,
      { 1, 0, 161, 160 }, 2 },
};

/* The frame is a dma-buf that a plane could show as it is, and the CRTC has a
 * gamma table left over: neither may reach the wire. */
GST_START_TEST (the_wire_carries_what_the_panel_expects)
{
  const guint strips = MAX (wirings[__i__].strips, 1);
  const guint ports = wirings[__i__].ports / strips;
  const gchar *encoder = wirings[__i__].encoder;
  gint fd = guest_open_card ();
  g_autoptr (LvdsTestRun) run =
      guest_sink_new ("fd=%d %s", fd, wirings[__i__].properties);
  GstVideoInfo info =
      guest_info (GST_VIDEO_FORMAT_BGRx, FAKE_WIDTH, FAKE_HEIGHT);
  struct drm_color_lut table[256] = { { 0 } };
  GuestHead head = guest_head (NULL);
  g_autoptr (GuestFb) fb = NULL;
  guint32 blob;

  fail_if (drmModeCreatePropertyBlob (fd, table, sizeof table, &blob));
  fail_if (drmModeObjectSetProperty (fd, head.crtc_id, DRM_MODE_OBJECT_CRTC,
      guest_property_id (head.crtc_id, "GAMMA_LUT"), blob));
  lvds_test_write_panel ("halves.panel", FAKE_WIDTH, FAKE_HEIGHT, 4,
      "segments=2\nfirst-pixel=even");

  guest_show (run, &info,
      guest_to_dmabuf (guest_pattern_frame (FAKE_WIDTH, FAKE_HEIGHT, 1), 0));
  fail_if (guest_property (head.crtc_id, "GAMMA_LUT"));
  fb = guest_fb_read (head.primary_id);
  for (guint y = 0; y < FAKE_HEIGHT; y += 7) {
    for (guint x = 0; x < FAKE_WIDTH; x++) {
      guint32 word = guest_fb_word (fb, x, y);
      guint strip = x / (FAKE_WIDTH / strips),
            along = x % (FAKE_WIDTH / strips);
      guint column = wirings[__i__].first[strip * ports + along % ports] +
          along / ports * wirings[__i__].step;

      if (receive (wirings[__i__].panel,
              encoder ? transmit (encoder, word) : word) !=
              guest_pattern (column, y, 1) ||
          (!encoder && !(word & word_bit (14))))
        fail ("word %u of line %u is %08x", x, y, word);
    }
  }
}
GST_END_TEST

static Suite *
wiring_suite (void)
{
  TCase *tcase;
  Suite *suite = guest_suite_new ("wiring", &tcase);

  tcase_add_loop_test (tcase, the_wire_carries_what_the_panel_expects, 0,
      G_N_ELEMENTS (wirings));
  return suite;
}

GST_CHECK_MAIN (wiring)
