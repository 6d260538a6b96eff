/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An example player: playbin with lvdssink, through properties and messages
 * alone.
 *
 *   lvds-player --sink "panel=my.panel" one.mp4 two.mp4
 */
#include <glib-unix.h>
#include <gst/gst.h>
#include <gst/pbutils/pbutils.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define FADE_MS 500
#define FADE_STEP_MS 10

#define COMMANDS \
  "Commands, one a line: p (pause or play), s SECONDS (seek), " \
  "b LEVEL (fade the backlight to 0..1), c (counters), q (quit)."

typedef struct
{
  GMainLoop *loop;
  GstElement *playbin;
  GstElement *sink;
  int status;
  gboolean paused;
  gboolean sound;
  gboolean gapless;
  gboolean has_held;

  GPtrArray *uris;
  guint n_with_sound; /* of those, as far as is known */
  gint rounds; /* through the playlist; 0 is without end */
  guint queued; /* only one thread at a time asks for the next clip */
  guint begun; /* of those */
  gboolean is_first; /* the next clip to start is the first since a stop */

  guint fade_source;
  gint64 fade_start_us;
  gdouble fade_from;
  gdouble fade_to;
} Player;

static gboolean
has_next (const Player *player)
{
  return player->rounds == 0 ||
      player->queued / player->uris->len < (guint) player->rounds;
}

/* Setting the next URI before the last one ends is what makes it gapless. */
static void
queue_next (GstElement *playbin, gpointer data)
{
  Player *player = data;

  if (has_next (player)) {
    g_object_set (playbin, "uri",
        player->uris->pdata[player->queued++ % player->uris->len], NULL);
  }
}

static void
queue_first (Player *player)
{
  queue_next (player->playbin, player);
  player->begun = player->queued;
  player->is_first = TRUE;
}

/* The other way to the next clip: a stop, with the last picture held and lit.
 */
static void
start_next (Player *player)
{
  gint on_stop;

  g_object_get (player->sink, "on-stop", &on_stop, NULL);
  gst_util_set_object_arg (G_OBJECT (player->sink), "on-stop", "hold");
  gst_element_set_state (player->playbin, GST_STATE_READY);
  g_object_set (player->sink, "on-stop", on_stop, NULL);
  player->has_held = TRUE;

  queue_first (player);
  gst_element_set_state (player->playbin, GST_STATE_PLAYING);
}

/* A fade that belongs to the video's timeline is better made with a
 * GstControlSource. This one follows the user, so it runs while paused too. */
static gboolean
fade_step (gpointer data)
{
  Player *player = data;
  gdouble done =
      (g_get_monotonic_time () - player->fade_start_us) / 1e3 / FADE_MS;

  done = MIN (done, 1);
  g_object_set (player->sink, "backlight-level",
      player->fade_from * (1 - done) + player->fade_to * done, NULL);
  if (done < 1)
    return G_SOURCE_CONTINUE;

  g_print ("Backlight at %.2f\n", player->fade_to);
  player->fade_source = 0;
  return G_SOURCE_REMOVE;
}

static void
fade (Player *player, gdouble level)
{
  g_object_get (player->sink, "backlight-level", &player->fade_from, NULL);
  player->fade_to = level > 0 ? MIN (level, 1) : 0;
  player->fade_start_us = g_get_monotonic_time ();
  if (!player->fade_source)
    player->fade_source = g_timeout_add (FADE_STEP_MS, fade_step, player);
}

static void
print_structure (const GstStructure *structure)
{
  g_autofree gchar *text = gst_structure_to_string (structure);

  g_print ("%s\n", text);
}

static void
print_counters (Player *player)
{
  g_autoptr (GstStructure) counters = NULL;

  g_object_get (player->sink, "counters", &counters, NULL);
  print_structure (counters);
}

static void
print_position (Player *player)
{
  gint64 position;

  if (gst_element_query_position (player->playbin, GST_FORMAT_TIME, &position))
    g_print ("At %.1f s\n", (gdouble) position / GST_SECOND);
}

static gboolean
on_message (GstBus *bus, GstMessage *message, gpointer data)
{
  Player *player = data;
  g_autoptr (GError) error = NULL;

  switch (GST_MESSAGE_TYPE (message)) {
    case GST_MESSAGE_ELEMENT:
      if (GST_MESSAGE_SRC (message) == GST_OBJECT (player->sink))
        print_structure (gst_message_get_structure (message));
      break;
    case GST_MESSAGE_STREAM_START:
      g_print ("Next clip\n");
      player->begun += !player->is_first;
      player->is_first = FALSE;
      break;
    case GST_MESSAGE_ASYNC_DONE:
      print_position (player);
      break;
    case GST_MESSAGE_LATENCY:
      gst_bin_recalculate_latency (GST_BIN (player->playbin));
      break;
    case GST_MESSAGE_WARNING:
      gst_message_parse_warning (message, &error, NULL);
      g_printerr ("Warning: %s\n", error->message);
      break;
    case GST_MESSAGE_ERROR:
      gst_message_parse_error (message, &error, NULL);
      g_printerr ("Error: %s\n", error->message);
      player->status = 1;
      g_main_loop_quit (player->loop);
      break;
    case GST_MESSAGE_EOS:
      /* After a clip whose sound is left out, GStreamer 1.18 may not ask for
       * the next, or ask and then end all the same. */
      player->queued = MIN (player->queued, player->begun);
      if (has_next (player) && g_main_loop_is_running (player->loop))
        start_next (player);
      else
        g_main_loop_quit (player->loop);
      break;
    default:
      break;
  }
  return G_SOURCE_CONTINUE;
}

static void
obey (Player *player, gchar command, gdouble number)
{
  switch (command) {
    case 'p':
      player->paused = !player->paused;
      gst_element_set_state (player->playbin,
          player->paused ? GST_STATE_PAUSED : GST_STATE_PLAYING);
      g_print (player->paused ? "Paused\n" : "Playing\n");
      break;
    case 's':
      if (!(number >= 0 && number < G_MAXINT) ||
          !gst_element_seek_simple (player->playbin, GST_FORMAT_TIME,
              GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE,
              (gint64) (number * GST_SECOND)))
        g_printerr ("Cannot seek there.\n");
      break;
    case 'b':
      fade (player, number);
      break;
    case 'c':
      print_counters (player);
      break;
    case 'q':
      g_main_loop_quit (player->loop);
      break;
    default:
      g_printerr (COMMANDS "\n");
  }
}

static gboolean
on_input (GIOChannel *input, GIOCondition condition, gpointer player)
{
  g_autofree gchar *line = NULL;

  if (g_io_channel_read_line (input, &line, NULL, NULL, NULL) !=
      G_IO_STATUS_NORMAL)
    return G_SOURCE_REMOVE;
  obey (player, line[0], line[0] ? g_ascii_strtod (line + 1, NULL) : 0);
  return G_SOURCE_CONTINUE;
}

/* Dying of the signal would cut the video with the panel still powered. */
static gboolean
on_signal (gpointer loop)
{
  g_main_loop_quit (loop);
  return G_SOURCE_CONTINUE;
}

/* Hides the size that the sink prefers. playbin would scale to it and add
 * borders, which then spoil a turn or crop-to-fill. */
static GstPadProbeReturn
take_any_size (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstQuery *query = gst_pad_probe_info_get_query (info);
  g_autoptr (GstCaps) all = gst_pad_get_pad_template_caps (pad);
  g_autoptr (GstCaps) result = NULL;
  GstCaps *filter;

  if (GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return GST_PAD_PROBE_OK;
  gst_query_parse_caps (query, &filter);
  result = gst_caps_intersect_full (
      filter ? filter : all, all, GST_CAPS_INTERSECT_FIRST);
  gst_query_set_caps_result (query, result);
  return GST_PAD_PROBE_HANDLED;
}

static void
set_up_playbin (Player *player)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (player->sink, "sink");
  gboolean keep_aspect;

  /* The sink takes what decoders give, so playbin's converters stay idle. With
   * native-video to leave them out, GStreamer 1.22 hangs on subtitles. */
  gst_util_set_object_arg (G_OBJECT (player->playbin), "flags",
      player->sound ? "video+text+audio+soft-volume" : "video+text");
  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, take_any_size, NULL, NULL);
  /* playbin overrules the sink's value with its own. */
  g_object_get (player->sink, "force-aspect-ratio", &keep_aspect, NULL);
  g_object_set (player->playbin, "force-aspect-ratio", keep_aspect, NULL);
  /* Or it would open the sound card all the same, to ask what that takes. */
  if (!player->sound)
    g_object_set (player->playbin, "audio-sink",
        gst_element_factory_make ("fakesink", NULL), NULL);
  /* Keep the messages of the power-down, which NULL would flush. */
  g_object_set (player->playbin, "video-sink", player->sink, "auto-flush-bus",
      FALSE, NULL);

  /* The next clip's decoder would take the last one's QoS events for its own.
   */
  if (player->gapless && (player->uris->len > 1 || player->rounds != 1)) {
    g_object_set (player->sink, "qos", FALSE, NULL);
    g_signal_connect (
        player->playbin, "about-to-finish", G_CALLBACK (queue_next), player);
  }
}

static void
play (Player *player)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (player->playbin);
  g_autoptr (GIOChannel) input = g_io_channel_unix_new (STDIN_FILENO);
  GstMessage *message;

  gst_bus_add_watch (bus, on_message, player);
  g_io_add_watch (input, G_IO_IN | G_IO_HUP, on_input, player);
  g_unix_signal_add (SIGHUP, on_signal, player->loop);
  g_unix_signal_add (SIGINT, on_signal, player->loop);
  g_unix_signal_add (SIGTERM, on_signal, player->loop);

  set_up_playbin (player);
  queue_first (player);
  if (gst_element_set_state (player->playbin, GST_STATE_PLAYING) ==
      GST_STATE_CHANGE_FAILURE)
    player->status = 1;
  else
    g_main_loop_run (player->loop);
  print_counters (player);

  /* This returns once the panel is down. */
  gst_element_set_state (player->playbin, GST_STATE_NULL);
  /* One that is still held for a clip that failed needs another stop. */
  if (player->has_held && player->status != 0) {
    gst_element_set_state (player->sink, GST_STATE_PAUSED);
    gst_element_set_state (player->sink, GST_STATE_NULL);
  }
  gst_bus_remove_watch (bus);
  while ((message = gst_bus_pop (bus))) {
    on_message (bus, message, player);
    gst_message_unref (message);
  }
}

static gchar *
to_uri (const gchar *name)
{
  return gst_uri_is_valid (name) ? g_strdup (name)
                                 : gst_filename_to_uri (name, NULL);
}

static gboolean
is_from_1_26 (void)
{
  guint major, minor, micro, nano;

  gst_version (&major, &minor, &micro, &nano);
  return minor >= 26;
}

static gboolean
is_gif (GstDiscovererInfo *info)
{
  GstDiscovererStreamInfo *top = gst_discoverer_info_get_stream_info (info);
  g_autoptr (GstCaps) caps = gst_discoverer_stream_info_get_caps (top);

  gst_discoverer_stream_info_unref (top);
  return caps &&
      gst_structure_has_name (gst_caps_get_structure (caps, 0), "image/gif");
}

static gboolean
has_video (const gchar *uri, guint *n_with_sound, GError **error)
{
  g_autoptr (GstDiscoverer) discoverer =
      gst_discoverer_new (30 * GST_SECOND, error);
  g_autoptr (GstDiscovererInfo) info =
      discoverer ? gst_discoverer_discover_uri (discoverer, uri, error) : NULL;
  GList *streams = info ? gst_discoverer_info_get_video_streams (info) : NULL;
  GList *sounds = streams ? gst_discoverer_info_get_audio_streams (info) : NULL;
  gboolean found = streams != NULL;

  if (found && is_gif (info) && !is_from_1_26 ()) {
    g_clear_error (error);
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_DEMUX,
        "This GStreamer may hang at the end of a GIF. Convert it to a video.");
    found = FALSE;
  }
  *n_with_sound += sounds != NULL;
  gst_discoverer_stream_info_list_free (sounds);
  gst_discoverer_stream_info_list_free (streams);
  return found;
}

/* playbin does not get over a gapless change to a file that it cannot play. */
static GPtrArray *
list_playable (Player *player, gchar **names)
{
  GPtrArray *uris = g_ptr_array_new_with_free_func (g_free);

  for (; *names; names++) {
    g_autofree gchar *uri = to_uri (*names);
    g_autoptr (GError) error = NULL;

    if (uri &&
        (!gst_uri_has_protocol (uri, "file") ||
            has_video (uri, &player->n_with_sound, &error))) {
      g_ptr_array_add (uris, g_steal_pointer (&uri));
    } else {
      g_printerr ("Error: Leaving out %s: %s\n", *names,
          error ? error->message : "It has no video.");
      player->status = 1;
    }
  }
  return uris;
}

static GstElement *
launch (const gchar *factory, const gchar *properties, GError **error)
{
  g_autofree gchar *line = g_strjoin (" ", factory, properties, NULL);
  GstElement *element =
      gst_parse_launch_full (line, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  return element ? gst_object_ref_sink (element) : NULL;
}

/* With sound, playbin can hang at a gapless change of clip. playbin3 does not,
 * from GStreamer 1.26 on, as long as no stream comes or goes. */
static const gchar *
choose_playbin (Player *player, gboolean subtitles)
{
  player->gapless = !player->sound ||
      (is_from_1_26 () && player->n_with_sound == player->uris->len &&
          !subtitles);
  return player->sound && player->gapless ? "playbin3" : "playbin";
}

int
main (int argc, char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("VIDEO...");
  g_autoptr (GError) error = NULL;
  g_autofree gchar *properties = NULL;
  g_autofree gchar *subtitles = NULL;
  Player player = { .rounds = 1 };
  const GOptionEntry options[] = {
    { "sink", 0, 0, G_OPTION_ARG_FILENAME, &properties,
        "Properties of lvdssink, as for gst-launch", "PROPERTIES" },
    { "subtitles", 0, 0, G_OPTION_ARG_FILENAME, &subtitles,
        "Subtitles for the first clip", "FILE" },
    { "sound", 0, 0, G_OPTION_ARG_NONE, &player.sound,
        "Play sound, which may take a short stop between clips", NULL },
    { "rounds", 0, 0, G_OPTION_ARG_INT, &player.rounds,
        "Play the list this many times (0 = without end)", "N" },
    { NULL },
  };

  /* Only jpegparse reads a photo's EXIF orientation, and it has no rank. */
  g_setenv ("GST_PLUGIN_FEATURE_RANK", "jpegparse:max", FALSE);
  g_option_context_set_description (context, COMMANDS);
  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse (context, &argc, &argv, &error) || argc < 2 ||
      player.rounds < 0 ||
      !(player.sink = launch ("lvdssink", properties, &error))) {
    g_printerr ("%s. See --help.\n",
        error ? error->message : "Name a video, and no negative --rounds");
    return 2;
  }

  if (!properties || !strstr (properties, "rotate-method"))
    gst_util_set_object_arg (G_OBJECT (player.sink), "rotate-method", "auto");

  player.uris = list_playable (&player, argv + 1);
  player.playbin =
      launch (choose_playbin (&player, subtitles != NULL), NULL, &error);
  if (!player.playbin) {
    g_printerr ("%s. Install GStreamer's base plugins.\n", error->message);
    return 2;
  }

  player.loop = g_main_loop_new (NULL, FALSE);
  if (subtitles) {
    g_autofree gchar *uri = to_uri (subtitles);

    g_object_set (player.playbin, "suburi", uri, NULL);
  }

  if (player.uris->len > 0)
    play (&player);

  gst_object_unref (player.playbin);
  gst_object_unref (player.sink);
  g_ptr_array_unref (player.uris);
  g_main_loop_unref (player.loop);
  return player.status;
}
