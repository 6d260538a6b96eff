/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Video stays zero-copy wherever a plane can show it, and in the right colours.
 */
#include "tests/soc/lvdsboard.h"

GST_START_TEST (test_panel_sized_bgrx_is_zero_copy)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
  board_player_expect_zero_copy (player, "rgb");
}

GST_END_TEST;

/* From the sink's pool, and from a decoder's. A subtitle only interrupts it. */
GST_START_TEST (test_panel_sized_nv12_is_zero_copy)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  BoardClip clip = CLIP (NV12, WIDTH, HEIGHT, .padding = 64 * __i__);

  for (guint i = 0; i < 3; i++) {
    clip.subtitle = i == 1;
    board_player_show (player, clip);
    if (!clip.subtitle)
      board_player_expect_zero_copy (player, "nv12 320x240");
  }
}

GST_END_TEST;

/* On sun4i the plane that takes NV12 starts under the primary plane. */
GST_START_TEST (test_scaled_nv12_is_zero_copy)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  board_player_show (player, CLIP (NV12, 160, 90));
  board_player_expect_zero_copy (player, "nv12 160x90");
  board_player_show (player, CLIP (NV12, 480, 400, .padding = 32));
  board_player_expect_zero_copy (player, "nv12 480x400");
}

GST_END_TEST;

/* ipuv3 refuses to resize an overlay that is on. */
GST_START_TEST (test_resized_overlay_returns_to_zero_copy)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  const guint starts = board_state ().starts;

  for (guint i = 0; i < 3; i++) {
    const gint width = 160 + 64 * (i % 2), height = width * 3 / 4;

    board_player_set_rectangle (player,
        (GstVideoRectangle){
            (WIDTH - width) / 2, (HEIGHT - height) / 2, width, height });
    board_player_show (player, CLIP (NV12, width, height));
    board_player_expect_zero_copy (player, "nv12");
    if (i == 0)
      board_history ();
  }
  board_expect_no_flash ();
  fail_unless_equals_int (board_state ().starts, starts + 1);
}

GST_END_TEST;

/* ipuv3 loads the BT.601 matrix whenever it turns a plane on. */
GST_START_TEST (test_colours_follow_the_stream)
{
  /* The last two are full-range BT.709 and BT.601. */
  static const gchar *const colorimetries[] = { "bt709", "bt601", "bt709",
    "1:3:5:1", "1:4:16:4" };
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  for (guint i = 0; i < G_N_ELEMENTS (colorimetries); i++) {
    board_player_show (
        player, CLIP (NV12, WIDTH, HEIGHT, .colorimetry = colorimetries[i]));
    if (i > 0)
      board_expect_no_flash ();
    board_history ();
    if (i < 3 && !board_is ("imx8mp"))
      board_player_expect_zero_copy (player, "nv12");
  }
}

GST_END_TEST;

/* GStreamer rounds a row up to four bytes, which three-byte pixels don't fill.
 */
GST_START_TEST (test_rgb24_at_any_pitch)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  board_player_show (player, CLIP (BGR, 341, 159, .padding = 24));
  board_player_show (player, CLIP (BGR, 317, 240));
}

GST_END_TEST;

/* A video that slides off the panel has one column or row left at the end. */
GST_START_TEST (test_a_sliver_is_drawn)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  board_player_show (player, CLIP (NV12, WIDTH, HEIGHT));
  for (guint i = 0; i < 2; i++) {
    board_player_set_rectangle (player,
        (GstVideoRectangle){
            i ? 0 : WIDTH - 1, i ? HEIGHT - 1 : 0, WIDTH, HEIGHT });
    board_player_advance (player, 3);
    board_settle ();
    BoardState state = board_state ();
    fail_if (strstr (state.text, "nv12"), "%s", state.text);
  }
}

GST_END_TEST;

/* A still picture has no later frames to put it right. */
GST_START_TEST (test_prerolled_bt709_is_right)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  board_player_set_clip (
      player, CLIP (NV12, WIDTH, HEIGHT, .colorimetry = "bt709"));
  lvds_test_run_set_state (player->run, GST_STATE_PAUSED);
  board_expect (&player->view, 1);
}

GST_END_TEST;

void
board_add_routes (TCase *tcase)
{
  tcase_add_test (tcase, test_panel_sized_bgrx_is_zero_copy);
  tcase_add_test (tcase, test_colours_follow_the_stream);
  tcase_add_test (tcase, test_prerolled_bt709_is_right);
  if (board_is ("imx8mp"))
    return;
  tcase_add_loop_test (tcase, test_panel_sized_nv12_is_zero_copy, 0, 2);
  tcase_add_test (tcase, test_resized_overlay_returns_to_zero_copy);
  tcase_add_test (tcase, test_rgb24_at_any_pitch);
  if (board_is ("t113"))
    tcase_add_test (tcase, test_a_sliver_is_drawn);
  if (!board_is ("imx6"))
    tcase_add_test (tcase, test_scaled_nv12_is_zero_copy);
}
