/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture-in-picture: two sinks of one process on one connector. */
#include "tests/soc/lvdsboard.h"

enum
{
  LARGE,
  SMALL
};

static const GstVideoRectangle inset = { 176, 16, 128, 96 };

static BoardPlayer *
player_new (BoardClip clip, GstVideoRectangle place)
{
  BoardPlayer *player = board_player_new (" ");

  player->fps = 60;
  board_player_set_clip (player, clip);
  board_player_set_rectangle (player, place);
  return player;
}

static void
expect_both (BoardPlayer **players)
{
  board_player_advance (players[LARGE], 4);
  board_player_advance (players[SMALL], 4);
  board_expect ((BoardView[]){ players[LARGE]->view, players[SMALL]->view }, 2);
}

/* Either may start first, and either may stop first. */
GST_START_TEST (test_picture_in_picture)
{
  const guint first = __i__ % 2, last = __i__ / 2;
  const guint starts = board_state ().starts;
  BoardPlayer *players[] = {
    player_new (
        CLIP (BGRx, WIDTH, HEIGHT), (GstVideoRectangle){ 0, 0, WIDTH, HEIGHT }),
    player_new (CLIP (NV12, inset.w, inset.h), inset),
  };
  BoardHistory history;

  board_player_advance (players[first], 4);
  board_expect (&players[first]->view, 1);
  expect_both (players);

  board_history ();
  board_player_advance (players[LARGE], 60);
  history = board_history ();
  fail_unless (MIN (history.flips[0], history.flips[1]) + 2 >= history.frames,
      "%u and %u flips in %u refreshes", history.flips[0], history.flips[1],
      history.frames);

  board_player_free (players[!last]);
  board_player_advance (players[last], 4);
  board_expect (&players[last]->view, 1);
  board_player_free (players[last]);
  board_expect_dark ();
  fail_unless_equals_int (board_state ().starts, starts + 1);
}

GST_END_TEST;

/* ipuv3 has one matrix for its two planes, and cannot move the primary one. */
GST_START_TEST (test_each_changes_alone)
{
  const guint starts = board_state ().starts;
  BoardPlayer *players[] = {
    player_new (CLIP (NV12, WIDTH, HEIGHT, .colorimetry = "bt709"),
        (GstVideoRectangle){ 0, 0, WIDTH, HEIGHT }),
    player_new (CLIP (NV12, inset.w, inset.h), inset),
  };

  expect_both (players);
  board_player_set_rectangle (
      players[LARGE], (GstVideoRectangle){ 8, 40, 256, 192 });
  expect_both (players);
  board_player_set_clip (
      players[SMALL], CLIP (I420, 160, 120, .subtitle = TRUE));
  expect_both (players);
  board_player_set_clip (players[LARGE], CLIP (YUY2, 160, 120));
  board_player_set_rectangle (
      players[SMALL], (GstVideoRectangle){ 16, 8, 160, 120 });
  expect_both (players);

  /* One that is paused keeps its picture, and does not hold up the other. */
  lvds_test_run_set_state (players[SMALL]->run, GST_STATE_PAUSED);
  board_player_set_clip (players[LARGE], CLIP (BGRx, 256, 192));
  board_player_advance (players[LARGE], 4);
  board_expect ((BoardView[]){ players[LARGE]->view, players[SMALL]->view }, 2);

  fail_unless_equals_int (board_state ().starts, starts + 1);
  board_player_free (players[SMALL]);
  board_player_free (players[LARGE]);
}

GST_END_TEST;

GST_START_TEST (test_no_plane_for_a_second_sink)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");
  g_autoptr (LvdsTestRun) second = lvds_test_run_new (
      "videotestsrc num-buffers=5 ! lvdssink render-rectangle=<176,16,128,96>");
  g_auto (GStrv) errors = NULL;
  guint starts;

  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
  starts = board_state ().starts;
  fail_if (lvds_test_run_through (second));
  errors = lvds_test_run_texts (second, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (errors), 1);
  fail_unless (strstr (errors[0], "plane"), "%s", errors[0]);

  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
  fail_unless_equals_int (board_state ().starts, starts);
}

GST_END_TEST;

void
board_add_sharing (TCase *tcase)
{
  if (board_is ("imx8mp")) {
    tcase_add_test (tcase, test_no_plane_for_a_second_sink);
    return;
  }
  tcase_add_loop_test (tcase, test_picture_in_picture, 0, 4);
  tcase_add_test (tcase, test_each_changes_alone);
}
