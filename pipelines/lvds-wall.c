/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One tile of a video wall. Every tile plays the same file on one clock, which
 * tile 0 serves; pipelines/wall shows how to run it.
 *
 * The wall's clock starts at zero, and the video is due START_TIME later. So
 * the tiles need tell each other nothing, and one that comes late can work out
 * where to join. */
#include <glib-unix.h>
#include <gst/gst.h>
#include <gst/net/net.h>
#include <gst/video/video.h>
#include <signal.h>
#include <string.h>

#define START_TIME (3 * GST_SECOND)
/* What a late tile allows for its seek. */
#define JOIN_TIME GST_SECOND
/* Alike on every tile, and more than any of them needs. */
#define LATENCY (100 * GST_MSECOND)
#define PATIENCE (30 * GST_SECOND)

typedef struct
{
  gchar *address;
  gint port;
  gint columns;
  gint rows;
  gint tile; /* in reading order */
} Wall;

/* Returns the clock. *provider, on tile 0, serves it for as long as it lives.
 */
static GstClock *
obtain_clock (const Wall *wall, GstNetTimeProvider **provider)
{
  g_autoptr (GstClock) clock = NULL;

  if (wall->tile > 0) {
    clock = gst_net_client_clock_new (NULL, wall->address, wall->port, 0);
    if (gst_clock_wait_for_sync (clock, PATIENCE))
      return g_steal_pointer (&clock);
    g_printerr (
        "No clock at %s:%d. Start tile 0 there.\n", wall->address, wall->port);
    return NULL;
  }

  clock = gst_object_ref_sink (g_object_new (GST_TYPE_SYSTEM_CLOCK, NULL));
  gst_clock_set_calibration (
      clock, gst_clock_get_internal_time (clock), 0, 1, 1);
  *provider = gst_net_time_provider_new (clock, wall->address, wall->port);
  if (*provider)
    return g_steal_pointer (&clock);
  g_printerr ("Cannot serve the clock at %s:%d. Tile 0 needs an address of its "
              "own machine and a free port.\n",
      wall->address, wall->port);
  return NULL;
}

/* Spreads the video over the whole wall, of which the sink shows its part. From
 * READY on, the sink's first caps give the panel's size. */
static void
place_tile (const Wall *wall, GstElement *sink)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (sink, "sink");
  g_autoptr (GstCaps) caps = NULL;
  g_autofree gchar *rectangle = NULL;
  GstVideoOrientationMethod method;
  gint width = 0, height = 0;

  /* A turn of the video would swap the width and the height. */
  g_object_get (sink, "rotate-method", &method, NULL);
  if (method == GST_VIDEO_ORIENTATION_AUTO)
    g_object_set (sink, "rotate-method", GST_VIDEO_ORIENTATION_IDENTITY, NULL);
  caps = gst_pad_query_caps (pad, NULL);
  g_object_set (sink, "rotate-method", method, NULL);

  gst_structure_get (gst_caps_get_structure (caps, 0), "width", G_TYPE_INT,
      &width, "height", G_TYPE_INT, &height, NULL);
  rectangle =
      g_strdup_printf ("<%d,%d,%d,%d>", -width * (wall->tile % wall->columns),
          -height * (wall->tile / wall->columns), width * wall->columns,
          height * wall->rows);
  gst_util_set_object_arg (G_OBJECT (sink), "render-rectangle", rectangle);
}

static gboolean
reach (GstElement *element, GstState state)
{
  return gst_element_set_state (element, state) != GST_STATE_CHANGE_FAILURE &&
      gst_element_get_state (element, NULL, NULL, PATIENCE) ==
      GST_STATE_CHANGE_SUCCESS;
}

static gboolean
start (const Wall *wall, GstElement *playbin, GstClock *clock)
{
  g_autoptr (GstElement) sink = NULL;
  GstClockTime due;

  g_object_get (playbin, "video-sink", &sink, NULL);
  gst_pipeline_use_clock (GST_PIPELINE (playbin), clock);
  gst_pipeline_set_latency (GST_PIPELINE (playbin), LATENCY);
  gst_element_set_start_time (playbin, GST_CLOCK_TIME_NONE);

  /* PAUSED comes when the panel is lit. */
  if (!reach (playbin, GST_STATE_PAUSED))
    return FALSE;
  place_tile (wall, sink);

  due = MAX (gst_clock_get_time (clock) + JOIN_TIME, START_TIME);
  if (!gst_element_seek_simple (playbin, GST_FORMAT_TIME,
          GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, due - START_TIME) ||
      !reach (playbin, GST_STATE_PAUSED))
    return FALSE;
  g_print ("Tile %d joins at %.1f s\n", wall->tile,
      (gdouble) (due - START_TIME) / GST_SECOND);

  gst_element_set_base_time (playbin, due);
  return reach (playbin, GST_STATE_PLAYING);
}

static gboolean
on_signal (gpointer loop)
{
  g_main_loop_quit (loop);
  return G_SOURCE_CONTINUE;
}

/* Runs on the thread that posts, so that errors show during start () too. */
static GstBusSyncReply
print_error (GstBus *bus, GstMessage *message, gpointer failed)
{
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    g_printerr ("Error: %s\n", error->message);
    g_atomic_int_set ((gint *) failed, TRUE);
  }
  return GST_BUS_PASS;
}

static gboolean
on_message (GstBus *bus, GstMessage *message, gpointer loop)
{
  if (GST_MESSAGE_TYPE (message) & (GST_MESSAGE_EOS | GST_MESSAGE_ERROR))
    g_main_loop_quit (loop);
  return G_SOURCE_CONTINUE;
}

static gboolean
play (const Wall *wall, GstElement *playbin)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  g_autoptr (GstBus) bus = gst_element_get_bus (playbin);
  g_autoptr (GstNetTimeProvider) provider = NULL;
  g_autoptr (GstClock) clock = obtain_clock (wall, &provider);
  gint failed = FALSE;
  gboolean started;

  if (!clock)
    return FALSE;

  gst_bus_set_sync_handler (bus, print_error, &failed, NULL);
  gst_bus_add_watch (bus, on_message, loop);
  g_unix_signal_add (SIGHUP, on_signal, loop);
  g_unix_signal_add (SIGINT, on_signal, loop);
  g_unix_signal_add (SIGTERM, on_signal, loop);
  started = start (wall, playbin, clock);
  if (started)
    g_main_loop_run (loop);
  else if (!g_atomic_int_get (&failed))
    g_printerr ("The tile could not start. It needs a video that can seek.\n");

  gst_element_set_state (playbin, GST_STATE_NULL);
  gst_bus_remove_watch (bus);
  gst_bus_set_sync_handler (bus, NULL, NULL, NULL);
  return started && !failed;
}

int
main (int argc, char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("ADDRESS VIDEO");
  g_autoptr (GError) error = NULL;
  g_autoptr (GstElement) playbin = NULL;
  g_autofree gchar *properties = NULL;
  g_autofree gchar *line = NULL;
  g_autofree gchar *uri = NULL;
  GstElement *sink;
  Wall wall = { .port = 8560, .columns = 2, .rows = 1 };
  const GOptionEntry options[] = {
    { "columns", 0, 0, G_OPTION_ARG_INT, &wall.columns, "Panels across", "N" },
    { "rows", 0, 0, G_OPTION_ARG_INT, &wall.rows, "Panels down", "N" },
    { "tile", 0, 0, G_OPTION_ARG_INT, &wall.tile, "This one, from 0", "N" },
    { "port", 0, 0, G_OPTION_ARG_INT, &wall.port, "The clock's UDP port", "N" },
    { "sink", 0, 0, G_OPTION_ARG_FILENAME, &properties,
        "Properties of lvdssink, as for gst-launch", "PROPERTIES" },
    { NULL },
  };

  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse (context, &argc, &argv, &error) || argc != 3 ||
      wall.columns < 1 || wall.columns > 100 || wall.rows < 1 ||
      wall.rows > 100 || wall.tile < 0 ||
      wall.tile >= wall.columns * wall.rows || wall.port < 1 ||
      wall.port > G_MAXUINT16) {
    g_printerr ("%s. See --help.\n",
        error ? error->message
              : "Give tile 0's address, a video, and a tile inside the wall");
    return 2;
  }
  wall.address = argv[1];

  line = g_strjoin (" ", "lvdssink", properties, NULL);
  sink =
      gst_parse_launch_full (line, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (sink)
    playbin = gst_parse_launch ("playbin flags=video+native-video", &error);
  if (!playbin) {
    g_printerr ("%s\n", error->message);
    return 2;
  }
  if (!strstr (line, "rotate-method"))
    gst_util_set_object_arg (G_OBJECT (sink), "rotate-method", "auto");
  /* playbin overrules the sink's value with its own. */
  g_object_bind_property (sink, "force-aspect-ratio", playbin,
      "force-aspect-ratio", G_BINDING_SYNC_CREATE);
  uri = gst_filename_to_uri (argv[2], NULL);
  g_object_set (
      gst_object_ref_sink (playbin), "uri", uri, "video-sink", sink, NULL);
  return play (&wall, playbin) ? 0 : 1;
}
