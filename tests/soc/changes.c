/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Changes of format, size and pitch on a display that is lit. lcdif accepts
 * them and does not follow; ipuv3 follows only in a modeset. */
#include "tests/soc/lvdsboard.h"

static const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_BGRx,
  GST_VIDEO_FORMAT_YUY2, GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_I420,
  GST_VIDEO_FORMAT_UYVY, GST_VIDEO_FORMAT_RGBA, GST_VIDEO_FORMAT_RGB16 };

/* Those that every test starts from. */
#define N_MAIN_FORMATS 4

static BoardClip
panel_sized (guint i)
{
  return (BoardClip){ formats[i], WIDTH, HEIGHT };
}

/* Shows the first clip, and then each of the others with no blink. */
static void
play_in_turn (const BoardClip *clips, guint n_clips)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  guint starts;

  board_player_show (player, clips[0]);
  starts = board_state ().starts;
  board_history ();
  for (guint i = 1; i < n_clips; i++) {
    board_player_show (player, clips[i]);
    fail_unless (board_state ().starts == starts, "clip %u took a modeset", i);
    board_expect_no_flash ();
  }
}

GST_START_TEST (test_first_frames)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  BoardState before = board_state ();
  /* Leaving a console of 16 bits takes a modeset on some drivers. */
  guint n_modesets = !before.clock_hz || strstr (before.text, "rgb16") ||
      strstr (before.text, "rgb565");

  board_player_show (player, panel_sized (__i__));
  fail_unless (board_state ().starts <= before.starts + n_modesets);
}

GST_END_TEST;

GST_START_TEST (test_bgrx_is_exact)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  g_autoptr (LvdsTestImage) picture = NULL;
  guint n_wrong = 0;

  board_player_set_clip (
      player, CLIP (BGRx, WIDTH, HEIGHT, .noise = TRUE, .padding = 64 * __i__));
  board_player_advance (player, 3);
  board_settle ();
  picture = board_picture ();
  for (guint y = 0; y < HEIGHT; y++) {
    for (guint x = 0; x < WIDTH; x++)
      n_wrong += lvds_test_image_at (picture, x, y) !=
          board_noise (x, y, player->view.seed);
  }
  fail_if (n_wrong, "%u pixels are wrong: %s", n_wrong, board_state ().text);
}

GST_END_TEST;

GST_START_TEST (test_format_changes)
{
  BoardClip clips[N_MAIN_FORMATS + 1];

  for (guint i = 0; i < G_N_ELEMENTS (clips); i++)
    clips[i] = panel_sized ((__i__ + i) % N_MAIN_FORMATS);
  play_in_turn (clips, G_N_ELEMENTS (clips));
}

GST_END_TEST;

GST_START_TEST (test_size_pitch_and_subtitle_change)
{
  const GstVideoFormat format = formats[__i__];
  const BoardClip plain = panel_sized (__i__);
  const BoardClip clips[] = { plain, { format, WIDTH / 2, HEIGHT / 2 }, plain,
    { format, WIDTH, HEIGHT, .subtitle = TRUE }, plain,
    { format, WIDTH, HEIGHT, .padding = 64 }, plain,
    { format, WIDTH, HEIGHT * 3 / 4 } };

  play_in_turn (clips, G_N_ELEMENTS (clips));
}

GST_END_TEST;

GST_START_TEST (test_ends_in_black)
{
  g_autoptr (BoardPlayer) player = board_player_new ("on-stop=black");
  guint starts;

  board_player_show (player, panel_sized (__i__));
  starts = board_state ().starts;
  lvds_test_run_set_state (player->run, GST_STATE_NULL);
  board_expect (NULL, 0);
  fail_unless_equals_int (board_state ().starts, starts);
}

GST_END_TEST;

static void
play_and_hold (gconstpointer clip)
{
  g_autoptr (BoardPlayer) player = board_player_new ("on-stop=hold");

  board_player_show (player, *(const BoardClip *) clip);
}

GST_START_TEST (test_follows_another_process)
{
  static const guint pairs[][2] = { { 0, 1 }, { 1, 0 }, { 0, 2 }, { 2, 0 } };
  const BoardClip first = panel_sized (pairs[__i__][0]);
  g_autoptr (BoardPlayer) player = NULL;
  guint starts;

  board_run_apart (play_and_hold, &first);
  starts = board_state ().starts;
  board_history ();
  player = board_player_new (" ");
  /* The other process has used the first seed. */
  board_player_set_clip (player, first);
  board_player_show (player, panel_sized (pairs[__i__][1]));
  fail_unless_equals_int (board_state ().starts, starts);
  board_expect_no_flash ();
}

GST_END_TEST;

/* The console is scanned out as it was, and not in the video's format. */
GST_START_TEST (test_console_comes_back)
{
  g_autoptr (LvdsTestImage) before = NULL, after = NULL;
  BoardPlayer *player = board_player_new ("on-stop=restore");

  board_write ("/dev/tty1", "\033[?25l\033[H\033[31;44mA console\033[0m");
  board_settle ();
  before = board_picture ();
  board_player_show (player, panel_sized (__i__));
  board_player_free (player);
  board_settle ();
  after = board_picture ();
  fail_unless (memcmp (before->rgb, after->rgb, 3 * WIDTH * HEIGHT) == 0, "%s",
      board_state ().text);
}

GST_END_TEST;

void
board_add_changes (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_first_frames, 0, G_N_ELEMENTS (formats));
  tcase_add_loop_test (tcase, test_bgrx_is_exact, 0, 2);
  if (board_has_console ()) {
    tcase_add_loop_test (tcase, test_format_changes, 1, 2);
    tcase_add_loop_test (tcase, test_size_pitch_and_subtitle_change, 2, 3);
    tcase_add_loop_test (tcase, test_ends_in_black, 1, 3);
    tcase_add_loop_test (tcase, test_console_comes_back, 0, 3);
    return;
  }
  tcase_add_loop_test (tcase, test_format_changes, 0, N_MAIN_FORMATS);
  tcase_add_loop_test (
      tcase, test_size_pitch_and_subtitle_change, 0, N_MAIN_FORMATS);
  tcase_add_loop_test (tcase, test_ends_in_black, 0, N_MAIN_FORMATS);
  tcase_add_loop_test (tcase, test_follows_another_process, 0, 4);
}
