/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Random changes, with the picture judged after each. $SOAK_STEPS and
 * $SOAK_SEED choose the run, and $SOAK_VERBOSE prints each step. */
#include "tests/soc/lvdsboard.h"

/* A sink may keep some buffers for later, but not more with every change. */
#define SPARE_CMA_KB (6 * WIDTH * HEIGHT * 4 / 1024)

typedef struct
{
  GRand *random;
  BoardPlayer *player;
  guint step;
  guint starts; /* as it should be */
  gboolean started_dark;
} Soak;

typedef struct
{
  gint descriptors;
  gint cma_kb;
} Usage;

static guint
setting (const gchar *name, guint otherwise)
{
  const gchar *text = g_getenv (name);

  return text ? g_ascii_strtoull (text, NULL, 10) : otherwise;
}

static Usage
measure (void)
{
  g_autoptr (GDir) descriptors = g_dir_open ("/proc/self/fd", 0, NULL);
  Usage usage = { .cma_kb = board_cma_kb () };

  while (g_dir_read_name (descriptors))
    usage.descriptors++;
  return usage;
}

static gint
pick (Soak *soak, gint low, gint high)
{
  return g_rand_int_range (soak->random, low, high + 1);
}

/* Half of the sizes are those that a plane with no scaler can show. */
static void
change_size (Soak *soak, BoardClip *clip)
{
  const GstVideoRectangle *place = &soak->player->view.rectangle;

  if (pick (soak, 0, 1)) {
    clip->width = place->w ? place->w : WIDTH;
    clip->height = place->h ? place->h : HEIGHT;
  } else {
    clip->width = pick (soak, 160, 400);
    clip->height = pick (soak, 140, 300);
  }
}

static void
change_format (Soak *soak, BoardClip *clip)
{
  static const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_NV12,
    GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_YUY2,
    GST_VIDEO_FORMAT_UYVY, GST_VIDEO_FORMAT_BGRx, GST_VIDEO_FORMAT_RGBA,
    GST_VIDEO_FORMAT_BGR, GST_VIDEO_FORMAT_RGB16 };

  clip->format = formats[pick (soak, 0, G_N_ELEMENTS (formats) - 1)];
  clip->colorimetry = pick (soak, 0, 1) ? "bt709" : "bt601";
  clip->padding = pick (soak, 0, 2) ? 0 : 8 * pick (soak, 1, 8);
}

/* It may reach beyond any edge of the panel. */
static void
change_rectangle (Soak *soak, const BoardClip *clip)
{
  GstVideoRectangle place = { 0, 0, clip->width, clip->height };

  if (pick (soak, 0, 1)) {
    place.w = pick (soak, 160, WIDTH);
    place.h = pick (soak, 140, HEIGHT);
  }
  place.x = (WIDTH - place.w) / 2 + pick (soak, -80, 80);
  place.y = (HEIGHT - place.h) / 2 + pick (soak, -60, 60);
  board_player_set_rectangle (
      soak->player, pick (soak, 0, 2) ? place : (GstVideoRectangle){ 0 });
}

static void
turn (BoardPlayer *player, GstVideoOrientationMethod orientation)
{
  player->view.orientation = orientation;
  g_object_set (player->sink, "rotate-method", orientation, NULL);
}

static void
judge (Soak *soak, const gchar *action, guint n_views)
{
  const BoardView *view = &soak->player->view;
  const BoardClip *clip = &view->clip;
  g_autofree gchar *difference = NULL;
  g_autofree gchar *step =
      g_strdup_printf ("step %u, %s: %s %s %ux%u, padding %u, subtitle %d, in "
                       "<%d,%d,%d,%d>, turn %d",
          soak->step, action, gst_video_format_to_string (clip->format),
          clip->colorimetry ? clip->colorimetry : "", clip->width, clip->height,
          clip->padding, clip->subtitle, view->rectangle.x, view->rectangle.y,
          view->rectangle.w, view->rectangle.h, view->orientation);

  board_settle ();
  if (g_getenv ("SOAK_VERBOSE"))
    g_print ("%s\n  %s\n", step, board_state ().text);
  difference = board_compare (view, n_views);
  fail_if (difference, "%s: %s", step, difference);
  fail_unless (board_state ().starts == soak->starts, "%s: a blink", step);
}

/* Judges what the stop leaves, and then goes on with this sink or a new one. */
static void
stop (Soak *soak)
{
  static const gchar *const actions[] = { "power-off", "black", "hold",
    "restore" };
  /* With nothing to restore, that is a power-off. */
  const guint action = pick (soak, 0, soak->started_dark ? 3 : 2);
  const BoardView view = soak->player->view;

  gst_util_set_object_arg (
      G_OBJECT (soak->player->sink), "on-stop", actions[action]);
  lvds_test_run_set_state (soak->player->run, GST_STATE_READY);
  soak->started_dark = action == 0 || action == 3;
  if (soak->started_dark) {
    board_expect_dark ();
    soak->starts++;
  } else {
    judge (soak, actions[action], action == 2);
  }

  if (pick (soak, 0, 1)) {
    board_player_free (soak->player);
    soak->player = board_player_new (" ");
    board_player_set_rectangle (soak->player, view.rectangle);
    turn (soak->player, view.orientation);
  }
}

static void
seek (Soak *soak)
{
  fail_unless (gst_element_seek_simple (soak->player->run->pipeline,
      GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, pick (soak, 0, 100) * GST_SECOND));
}

/* A paused picture follows its rectangle and a seek. */
static void
work_while_paused (Soak *soak, BoardClip clip)
{
  lvds_test_run_set_state (soak->player->run, GST_STATE_PAUSED);
  change_rectangle (soak, &clip);
  board_settle ();
  judge (soak, "moved while paused", 1);
  board_player_set_clip (soak->player, clip);
  seek (soak);
  lvds_test_run_set_state (soak->player->run, GST_STATE_PAUSED);
  judge (soak, "sought while paused", 1);
}

static void
take_step (Soak *soak, gboolean may_stop)
{
  static const gchar *const actions[] = { "format", "size", "rectangle", "turn",
    "subtitle", "seek", "pause", "stop" };
  const guint action =
      pick (soak, 0, G_N_ELEMENTS (actions) - (may_stop ? 1 : 2));
  BoardClip clip = soak->player->view.clip;

  soak->step++;
  if (action == 0)
    change_format (soak, &clip);
  else if (action == 1)
    change_size (soak, &clip);
  else if (action == 2)
    change_rectangle (soak, &clip);
  else if (action == 3)
    turn (soak->player, pick (soak, 0, 1) ? 0 : pick (soak, 1, 7));
  else if (action == 4)
    clip.subtitle = !clip.subtitle && pick (soak, 0, 1);
  else if (action == 5)
    seek (soak);
  else if (action == 6)
    work_while_paused (soak, clip);
  else
    stop (soak);

  board_player_set_clip (soak->player, clip);
  board_player_advance (soak->player, 2);
  judge (soak, actions[action], 1);
}

/* What the sink holds while it plays a plain clip, having played the same two.
 */
static Usage
measure_playing (Soak *soak)
{
  board_player_set_rectangle (soak->player, (GstVideoRectangle){ 0 });
  turn (soak->player, GST_VIDEO_ORIENTATION_IDENTITY);
  board_player_show (
      soak->player, CLIP (NV12, WIDTH, HEIGHT, .subtitle = TRUE));
  board_player_show (soak->player, CLIP (NV12, WIDTH, HEIGHT));
  return measure ();
}

static Usage
measure_stopped (Soak *soak)
{
  gst_util_set_object_arg (
      G_OBJECT (soak->player->sink), "on-stop", "power-off");
  board_player_free (soak->player);
  board_expect_dark ();
  return measure ();
}

static Usage
start (Soak *soak)
{
  soak->player = board_player_new (" ");
  soak->starts = board_state ().starts + 1;
  soak->started_dark = TRUE;
  return measure_playing (soak);
}

static void
expect_no_growth (const gchar *when, Usage before, Usage after, Usage spare)
{
  g_print ("%s: %d then %d descriptors, %d then %d kB of CMA\n", when,
      before.descriptors, after.descriptors, before.cma_kb, after.cma_kb);
  fail_if (after.descriptors > before.descriptors + spare.descriptors);
  fail_if (after.cma_kb > before.cma_kb + spare.cma_kb);
}

/* The first half is one stream, as a stop would free what that has leaked. */
GST_START_TEST (test_soak)
{
  const guint n_steps = setting ("SOAK_STEPS", 40),
              seed = setting ("SOAK_SEED", 1);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Soak soak = { random };
  Usage stopped, playing;

  g_print ("%u steps from seed %u\n", n_steps, seed);
  start (&soak);
  stopped = measure_stopped (&soak);
  playing = start (&soak);
  fail_unless (playing.cma_kb > stopped.cma_kb, "CMA is not being counted");
  while (soak.step < n_steps / 2)
    take_step (&soak, FALSE);
  expect_no_growth (
      "Playing", playing, measure_playing (&soak), (Usage){ 2, SPARE_CMA_KB });

  while (soak.step < n_steps)
    take_step (&soak, TRUE);
  expect_no_growth ("Stopped", stopped, measure_stopped (&soak), (Usage){ 0 });
}

GST_END_TEST;

void
board_add_soak (TCase *tcase)
{
  tcase_add_test (tcase, test_soak);
}
