/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pipeline whose clip can be changed as it plays. videotestsrc negotiates,
 * takes the sink's pool and seeks, as any source would. */
#include "tests/soc/lvdsboard.h"

#include <gst/base/gstbasesink.h>

/* A frame or two around a modeset or a resize may take another route. */
#define SETTLING_FRAMES 4

static GstCaps *
clip_caps (const BoardPlayer *player)
{
  const BoardClip *clip = &player->view.clip;
  GstCaps *caps = gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING,
      gst_video_format_to_string (clip->format), "width", G_TYPE_INT,
      clip->width, "height", G_TYPE_INT, clip->height, "framerate",
      GST_TYPE_FRACTION, player->fps, 1, "pixel-aspect-ratio",
      GST_TYPE_FRACTION, 1, 1, NULL);

  if (GST_VIDEO_FORMAT_INFO_IS_YUV (gst_video_format_get_info (clip->format)))
    gst_caps_set_simple (caps, "colorimetry", G_TYPE_STRING,
        clip->colorimetry ? clip->colorimetry : "bt601", NULL);
  return caps;
}

static void
copy_frame (GstBuffer *to, GstBuffer *from, GstVideoInfo *info)
{
  GstVideoFrame source, destination;

  fail_unless (gst_video_frame_map (&source, info, from, GST_MAP_READ));
  fail_unless (gst_video_frame_map (&destination, info, to, GST_MAP_WRITE));
  fail_unless (gst_video_frame_copy (&destination, &source));
  gst_video_frame_unmap (&destination);
  gst_video_frame_unmap (&source);
}

static GstPadProbeReturn
draw (GstPad *pad, GstPadProbeInfo *probe, gpointer data)
{
  BoardPlayer *player = data;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker =
      g_mutex_locker_new (&player->lock);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  g_autoptr (GstCaps) wanted = clip_caps (player);
  GstBuffer *buffer = probe->data;
  GstVideoInfo info;

  /* The source has not yet followed a change. */
  if (!gst_caps_is_subset (caps, wanted))
    return GST_PAD_PROBE_DROP;

  fail_unless (gst_video_info_from_caps (&info, caps));
  if (!player->frame)
    player->frame = board_frame_new (&player->view, &info);
  if (player->view.clip.padding) {
    probe->data = gst_buffer_copy (player->frame);
    gst_buffer_copy_into (
        probe->data, buffer, GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
    gst_buffer_unref (buffer);
  } else {
    copy_frame (buffer, player->frame, &info);
  }
  if (player->view.clip.subtitle)
    board_add_subtitle (probe->data, &player->view.clip);
  g_atomic_int_inc (&player->n_frames);
  return GST_PAD_PROBE_OK;
}

BoardPlayer *
board_player_new (const gchar *format, ...)
{
  BoardPlayer *player = g_new0 (BoardPlayer, 1);
  g_autofree gchar *properties = NULL;
  va_list arguments;

  va_start (arguments, format);
  properties = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  /* The guest's clock leaps while it waits for the host's files, so frames may
   * be late through no fault of the sink's. */
  player->run = lvds_test_run_new (
      "videotestsrc pattern=black ! capsfilter name=filter "
      "caps-change-mode=delayed ! lvdssink name=sink qos=false "
      "max-lateness=-1 %s",
      properties);
  player->sink = lvds_test_run_get (player->run, "sink");
  player->fps = 30;
  g_mutex_init (&player->lock);
  gst_pad_add_probe (GST_BASE_SINK_PAD (player->sink),
      GST_PAD_PROBE_TYPE_BUFFER, draw, player, NULL);
  return player;
}

gchar *
board_player_texts (BoardPlayer *player, GstMessageType type)
{
  g_auto (GStrv) texts = lvds_test_run_texts (player->run, type);

  return g_strjoinv ("\n", texts);
}

static void
expect_no_error (BoardPlayer *player)
{
  g_autofree gchar *errors = board_player_texts (player, GST_MESSAGE_ERROR);

  fail_if (*errors, "%s", errors);
}

void
board_player_free (BoardPlayer *player)
{
  lvds_test_run_set_state (player->run, GST_STATE_NULL);
  expect_no_error (player);
  lvds_test_run_free (player->run);
  gst_clear_buffer (&player->frame);
  g_mutex_clear (&player->lock);
  g_free (player);
}

void
board_player_set_clip (BoardPlayer *player, BoardClip clip)
{
  static guint seed;
  g_autoptr (GstCaps) caps = NULL;

  g_mutex_lock (&player->lock);
  player->view.clip = clip;
  player->view.seed = ++seed;
  gst_clear_buffer (&player->frame);
  caps = clip_caps (player);
  g_mutex_unlock (&player->lock);
  g_object_set (lvds_test_run_get (player->run, "filter"), "caps", caps, NULL);
}

void
board_player_set_rectangle (BoardPlayer *player, GstVideoRectangle place)
{
  player->view.rectangle = place;
  fail_unless (
      gst_video_overlay_set_render_rectangle (GST_VIDEO_OVERLAY (player->sink),
          place.x, place.y, place.w ? place.w : -1, place.h ? place.h : -1));
}

void
board_player_advance (BoardPlayer *player, guint n_frames)
{
  const gint64 deadline = g_get_monotonic_time () + 600 * G_TIME_SPAN_SECOND;

  g_atomic_int_set (&player->n_frames, 0);
  gst_element_set_state (player->run->pipeline, GST_STATE_PLAYING);
  /* A frame has been committed by the time that the next arrives. */
  while (g_atomic_int_get (&player->n_frames) <= (gint) n_frames) {
    expect_no_error (player);
    fail_unless (g_get_monotonic_time () < deadline, "the stream has stalled");
    g_usleep (20000);
  }
}

void
board_player_show (BoardPlayer *player, BoardClip clip)
{
  board_player_set_clip (player, clip);
  board_player_advance (player, SETTLING_FRAMES);
  board_expect (&player->view, 1);
}

void
board_player_expect_zero_copy (BoardPlayer *player, const gchar *format)
{
  const guint64 copied = lvds_test_counter (player->sink, "copied");
  const guint64 direct = lvds_test_counter (player->sink, "zero-copy");
  BoardState state;

  board_player_advance (player, 10);
  state = board_state ();
  fail_unless (strstr (state.text, format), "no %s in %s", format, state.text);
  fail_unless_equals_uint64 (
      lvds_test_counter (player->sink, "copied"), copied);
  fail_unless (lvds_test_counter (player->sink, "zero-copy") >= direct + 8);
}
