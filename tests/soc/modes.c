/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The panel's mode and mounting, and when they take a modeset. */
#include "tests/soc/lvdsboard.h"

#define PINNED_HZ "/sys/module/socsim/parameters/pinned_hz"
#define SMALL_CLOCK_HZ 6240000

/* boards/small-panel.dtsi, with room to go down to 40 Hz by clock or, given a
 * longest frame of 330 lines, to 48 Hz by blanking. */
static void
write_small_entry (guint longest_frame)
{
  g_autofree gchar *text = g_strdup_printf (
      "[panel]\nformat-version=1\nvendor=Test\nmodel=SMALL\n"
      "width=320\nheight=240\n[link]\nports=1\nsegments=1\nfirst-pixel=odd\n"
      "mappings=vesa-24\nsync=ignored\n"
      "[timing]\nclock-mhz=4 6.24 7\nh-total=400\nv-total=260 260 %u\n"
      "refresh-hz=40 60 65\n",
      longest_frame);

  fail_unless (g_file_set_contents ("small.panel", text, -1, NULL));
}

static void
expect_no_warning (BoardPlayer *player)
{
  g_autofree gchar *warnings = board_player_texts (player, GST_MESSAGE_WARNING);

  fail_if (*warnings, "%s", warnings);
}

/* Boards pin the PLL to the device tree's clock, so no other is safe. */
GST_START_TEST (test_refresh_by_blanking)
{
  g_autoptr (BoardPlayer) player = NULL;
  BoardState state;

  write_small_entry (330);
  player = board_player_new ("panel=./small.panel %s",
      __i__ ? "match-refresh=true" : "refresh-rate=50");
  player->fps = 25;
  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
  state = board_state ();
  fail_unless (state.clock_hz == SMALL_CLOCK_HZ && state.period_us == 20000,
      "%s", state.text);
  expect_no_warning (player);
}

GST_END_TEST;

/* lcdif and fsl-ldb accept a clock that the board cannot make. */
GST_START_TEST (test_refresh_by_clock)
{
  const gboolean pinned = __i__;
  g_autoptr (BoardPlayer) player = NULL;
  g_autofree gchar *warnings = NULL;

  write_small_entry (260);
  board_write (PINNED_HZ, pinned ? G_STRINGIFY (SMALL_CLOCK_HZ) : "0");
  player = board_player_new ("panel=./small.panel refresh-rate=50");
  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
  board_write (PINNED_HZ, "0");
  fail_unless_equals_int (board_state ().period_us, pinned ? 16666 : 20000);
  board_player_advance (player, 120);

  warnings = board_player_texts (player, GST_MESSAGE_WARNING);
  if (pinned)
    fail_unless (strstr (warnings, "60") && strstr (warnings, "50"),
        "no warning of both rates: %s", warnings);
  else
    expect_no_warning (player);
}

GST_END_TEST;

void
board_add_refresh (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_refresh_by_blanking, 0, 2);
  if (board_is ("imx8mp"))
    tcase_add_loop_test (tcase, test_refresh_by_clock, 0, 2);
}

/* The console has lit the panel in the entry's mode, but with no sync flags.
 * The stop then waits for the driver, which sleeps for seconds inside the
 * commit. */
GST_START_TEST (test_slow_panel)
{
  g_autoptr (BoardPlayer) player = board_player_new ("panel=TX26D202VM0BWA");
  const guint starts = board_state ().starts;

  board_player_set_clip (player, CLIP (BGRx, 1920, 1200));
  lvds_test_run_set_state (player->run, GST_STATE_PAUSED);
  board_expect (&player->view, 1);
  fail_unless_equals_int (board_state ().starts, starts);

  /* In READY the card stays open, so the console does not come back. */
  lvds_test_run_set_state (player->run, GST_STATE_READY);
  board_expect_dark ();
  lvds_test_run_set_state (player->run, GST_STATE_PAUSED);
  board_expect (&player->view, 1);
  fail_unless_equals_int (board_state ().starts, starts + 1);
  expect_no_warning (player);
}

GST_END_TEST;

void
board_add_slow_panel (TCase *tcase)
{
  tcase_add_test (tcase, test_slow_panel);
}

/* For each quarter turn of the device tree's, how Linux turns its console, and
 * where that puts the first character. */
static const struct
{
  GstVideoOrientationMethod orientation;
  guint x, y;
} mountings[] = {
  { GST_VIDEO_ORIENTATION_IDENTITY, 2, 2 },
  { GST_VIDEO_ORIENTATION_90R, WIDTH - 3, 2 },
  { GST_VIDEO_ORIENTATION_180, WIDTH - 3, HEIGHT - 3 },
  { GST_VIDEO_ORIENTATION_90L, 2, HEIGHT - 3 },
};

static guint
quarter_turns (void)
{
  g_autoptr (GBytes) cell = lvds_test_read ("/proc/device-tree/panel/rotation");

  return GST_READ_UINT32_BE (g_bytes_get_data (cell, NULL)) / 90;
}

GST_START_TEST (test_console_is_turned)
{
  const guint i = quarter_turns ();
  g_autoptr (LvdsTestImage) picture = NULL;

  board_write ("/dev/tty1", "\033[?25l\033[2J\033[H\033[41m \033[0m");
  board_settle ();
  picture = board_picture ();
  fail_unless_equals_int_hex (
      lvds_test_image_at (picture, mountings[i].x, mountings[i].y), 0xaa0000);
}

GST_END_TEST;

GST_START_TEST (test_video_is_upright)
{
  g_autoptr (BoardPlayer) player = board_player_new (" ");

  player->view.orientation = mountings[quarter_turns ()].orientation;
  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
  board_player_show (player, CLIP (NV12, HEIGHT, WIDTH, .subtitle = TRUE));
}

GST_END_TEST;

/* A pipeline with a fixed turn has made up for the mounting itself. */
GST_START_TEST (test_mounting_is_overruled)
{
  g_autoptr (BoardPlayer) player = board_player_new (
      "%s", __i__ ? "rotate-method=horiz" : "panel-rotation=horiz");

  player->view.orientation = GST_VIDEO_ORIENTATION_HORIZ;
  board_player_show (player, CLIP (BGRx, WIDTH, HEIGHT));
}

GST_END_TEST;

void
board_add_rotation (TCase *tcase)
{
  if (board_has_console ())
    tcase_add_test (tcase, test_console_is_turned);
  tcase_add_test (tcase, test_video_is_upright);
  tcase_add_loop_test (tcase, test_mounting_is_overruled, 0, 2);
}
