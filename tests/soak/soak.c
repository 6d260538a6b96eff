/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Long and rough use of lvdssink.
 *
 *   soak frames|cycles|threads|playbin COUNT [SEED]
 *
 * It ends with gst_deinit (), so that the leaks tracer can have its say. */
#include <gst/video/video.h>
#include <stdlib.h>
#include <unistd.h>

#define PATIENCE (120 * GST_SECOND)
#define CLIP_SECONDS 4

/* What the heap may wander by, with nothing lost: 100,000 frames that each
 * leaked one smallest allocation would take 3 MB. */
#define SLACK_KB 1024

#define SIM "lvdssink name=sink output=sim panel=./soak.panel"

typedef struct
{
  glong resident_kb;
  guint descriptors;
  guint threads;
} Usage;

static guint
count_entries (const gchar *path)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  guint count = 0;

  while (g_dir_read_name (folder))
    count++;
  return count;
}

static Usage
measure (void)
{
  g_autofree gchar *statm = NULL;
  Usage usage = { 0, count_entries ("/proc/self/fd"),
    count_entries ("/proc/self/task") };

  if (!g_file_get_contents ("/proc/self/statm", &statm, NULL, NULL))
    g_error ("there is no /proc");
  usage.resident_kb =
      strtol (strchr (statm, ' '), NULL, 10) * getpagesize () / 1024;
  return usage;
}

static void
compare (const gchar *what, Usage early, Usage late)
{
  g_print (
      "%s: %ld to %ld kB resident, %u to %u descriptors, %u to %u threads\n",
      what, early.resident_kb, late.resident_kb, early.descriptors,
      late.descriptors, early.threads, late.threads);
  if (late.descriptors > early.descriptors)
    g_error ("descriptors are leaking");
  /* Sanitizers hold on to what is freed, so only a benchmark judges memory. */
  if (g_getenv ("LVDS_SOAK_MEMORY") &&
      late.resident_kb > early.resident_kb + SLACK_KB)
    g_error ("memory is growing");
}

static GstBusSyncReply
die_of_errors (GstBus *bus, GstMessage *message, gpointer unused)
{
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (message, &error, NULL);
    g_error ("%s: %s", GST_MESSAGE_SRC_NAME (message), error->message);
  }
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    return GST_BUS_PASS;
  gst_message_unref (message);
  return GST_BUS_DROP;
}

static GstElement *
launch (const gchar *description)
{
  g_autoptr (GError) error = NULL;
  GstElement *pipeline = gst_parse_launch (description, &error);

  if (error)
    g_error ("%s", error->message);
  gst_bus_set_sync_handler (
      GST_ELEMENT_BUS (pipeline), die_of_errors, NULL, NULL);
  return gst_object_ref_sink (pipeline);
}

static void
settle (GstElement *pipeline)
{
  if (gst_element_get_state (pipeline, NULL, NULL, PATIENCE) !=
      GST_STATE_CHANGE_SUCCESS)
    g_error ("the pipeline hangs");
}

static void
reach (GstElement *pipeline, GstState state)
{
  gst_element_set_state (pipeline, state);
  settle (pipeline);
}

static void
play_to_the_end (GstElement *pipeline)
{
  g_autoptr (GstMessage) eos = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  eos = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), PATIENCE, GST_MESSAGE_EOS);
  if (!eos)
    g_error ("the stream never ends");
}

static guint64
frames_shown (GstElement *sink)
{
  g_autoptr (GstStructure) counters = NULL;
  guint64 shown = 0;

  g_object_get (sink, "counters", &counters, NULL);
  gst_structure_get_uint64 (counters, "shown", &shown);
  return shown;
}

static Usage
measure_at (GstElement *sink, guint64 frame)
{
  while (frames_shown (sink) < frame)
    g_usleep (2000);
  return measure ();
}

/* Scaled NV12, which takes the longest way through the packer. */
static void
soak_frames (guint count, GRand *random)
{
  static const gchar *const sinks[] = { SIM,
    "lvdssink name=sink output=fpga device=/dev/null repeat=never "
    "panel=./soak.panel" };

  for (guint i = 0; i < G_N_ELEMENTS (sinks); i++) {
    g_autofree gchar *line =
        g_strdup_printf ("videotestsrc pattern=ball ! "
                         "video/x-raw,format=NV12,width=96,height=72 ! "
                         "%s sync=false",
            sinks[i]);
    g_autoptr (GstElement) pipeline = launch (line);
    g_autoptr (GstElement) sink =
        gst_bin_get_by_name (GST_BIN (pipeline), "sink");
    Usage early;

    reach (pipeline, GST_STATE_PLAYING);
    early = measure_at (sink, count / 100);
    compare (
        i ? "frames, fpga" : "frames, sim", early, measure_at (sink, count));
    reach (pipeline, GST_STATE_NULL);
  }
}

/* New pipelines, of which two in three are stopped before their end. */
static void
soak_cycles (guint count, GRand *random)
{
  static const gchar *const sinks[] = { SIM, SIM " on-stop=hold",
    SIM " on-stop=black",
    "lvdssink output=fpga device=out.lvds panel=./soak.panel",
    "lvdssink output=fpga device=/dev/null repeat=always panel=./soak.panel" };
  Usage early = measure ();

  for (guint i = 0; i < count; i++) {
    g_autofree gchar *line =
        g_strdup_printf ("videotestsrc num-buffers=3 ! %s sync=false",
            sinks[i % G_N_ELEMENTS (sinks)]);
    g_autoptr (GstElement) pipeline = launch (line);

    if (i % 3 == 0) {
      play_to_the_end (pipeline);
    } else {
      gst_element_set_state (pipeline, GST_STATE_PLAYING);
      g_usleep (g_rand_int_range (random, 0, 8000));
    }
    reach (pipeline, GST_STATE_NULL);
    if (i == count / 10)
      early = measure ();
  }
  compare ("cycles", early, measure ());
}

typedef struct
{
  GstElement *sink;
  guint32 seed;
  gint stop;
} Meddler;

static void
meddle_once (GstElement *sink, GRand *random)
{
  switch (g_rand_int_range (random, 0, 8)) {
    case 0:
      g_object_set (sink, "backlight-level", g_rand_double (random), NULL);
      break;
    case 1:
      g_object_set (sink, "backlight-enabled", g_rand_boolean (random),
          "force-aspect-ratio", g_rand_boolean (random), NULL);
      break;
    case 2:
      g_object_set (
          sink, "rotate-method", g_rand_int_range (random, 0, 9), NULL);
      break;
    case 3:
      gst_video_overlay_set_render_rectangle (GST_VIDEO_OVERLAY (sink),
          g_rand_int_range (random, -80, 160),
          g_rand_int_range (random, -40, 80), g_rand_int_range (random, 1, 300),
          g_rand_int_range (random, 1, 150));
      break;
    case 4:
      gst_video_overlay_expose (GST_VIDEO_OVERLAY (sink));
      break;
    case 5:
      g_object_set (sink, "on-stop", g_rand_int_range (random, 0, 4),
          "port-order", g_rand_boolean (random) ? "1,0" : NULL, NULL);
      break;
    case 6:
      gst_caps_unref (gst_pad_query_caps (GST_BASE_SINK_PAD (sink), NULL));
      break;
    default:
      frames_shown (sink);
  }
}

static gpointer
meddle (gpointer data)
{
  Meddler *meddler = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (meddler->seed);

  while (!g_atomic_int_get (&meddler->stop)) {
    meddle_once (meddler->sink, random);
    g_usleep (g_rand_int_range (random, 0, 1000));
  }
  return NULL;
}

/* Narrows each answer to the source's caps query to a format and size of its
 * own. A capsfilter that changes while the source negotiates refuses the
 * result. */
static GstPadProbeReturn
pick_caps (GstPad *pad, GstPadProbeInfo *info, gpointer seed)
{
  static const gchar *const formats[] = { "BGRx", "NV12", "I420", "YUY2",
    "P010_10LE" };
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);
  g_autoptr (GRand) random =
      g_rand_new_with_seed (g_atomic_int_get ((gint *) seed));
  g_autoptr (GstCaps) caps =
      gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING,
          formats[g_rand_int_range (random, 0, G_N_ELEMENTS (formats))],
          "width", G_TYPE_INT, g_rand_int_range (random, 1, 200), "height",
          G_TYPE_INT, g_rand_int_range (random, 1, 100), "framerate",
          GST_TYPE_FRACTION, 500, 1, NULL);

  if (GST_QUERY_TYPE (query) == GST_QUERY_CAPS)
    gst_query_set_caps_result (query, caps);
  return GST_PAD_PROBE_OK;
}

/* Properties are set from a second thread, through seeks and caps changes. */
static void
soak_threads (guint count, GRand *random)
{
  static const gchar *const sinks[] = { SIM " n-threads=2",
    "lvdssink name=sink output=fpga device=/dev/null panel=./soak.panel" };

  for (guint i = 0; i < G_N_ELEMENTS (sinks); i++) {
    g_autofree gchar *line = g_strconcat ("videotestsrc ! ", sinks[i], NULL);
    g_autoptr (GstElement) pipeline = launch (line);
    g_autoptr (GstElement) sink =
        gst_bin_get_by_name (GST_BIN (pipeline), "sink");
    g_autoptr (GstPad) source = gst_pad_get_peer (GST_BASE_SINK_PAD (sink));
    gint caps_seed = 0;
    Meddler meddler = { sink, g_rand_int (random) };
    GThread *thread = g_thread_new ("meddler", meddle, &meddler);

    gst_pad_add_probe (source,
        GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PULL,
        pick_caps, &caps_seed, NULL);
    reach (pipeline, GST_STATE_PLAYING);
    for (guint step = 0; step < count; step++) {
      gint choice = g_rand_int_range (random, 0, 10);

      if (choice < 4) {
        g_atomic_int_set (&caps_seed, g_rand_int (random));
        gst_pad_mark_reconfigure (source);
      } else if (choice < 7) {
        gst_element_seek_simple (
            pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, step * GST_MSECOND);
        settle (pipeline);
      } else {
        reach (pipeline,
            g_rand_int_range (random, GST_STATE_NULL, GST_STATE_PLAYING + 1));
      }
      g_usleep (g_rand_int_range (random, 0, 4000));
    }
    g_atomic_int_set (&meddler.stop, TRUE);
    g_thread_join (thread);
    reach (pipeline, GST_STATE_NULL);
  }
  g_print ("threads: %u steps on each of sim and fpga\n", count);
}

/* One thing that a player's user might do. */
static void
fiddle (GstElement *playbin, GstElement *sink, GRand *random)
{
  static const gdouble rates[] = { 0.25, 2, 8, -1, -4 };
  gint64 position =
      g_rand_int_range (random, 1, CLIP_SECONDS * 1000) * GST_MSECOND;
  gint choice = g_rand_int_range (random, 0, 10);
  gdouble rate = choice < 2
      ? rates[g_rand_int_range (random, 0, G_N_ELEMENTS (rates))]
      : 1;
  GstSeekFlags flags = GST_SEEK_FLAG_FLUSH |
      (g_rand_boolean (random) ? GST_SEEK_FLAG_ACCURATE
                               : GST_SEEK_FLAG_KEY_UNIT);

  if (choice < 5) {
    gst_element_seek (playbin, rate, GST_FORMAT_TIME, flags, GST_SEEK_TYPE_SET,
        rate > 0 ? position : 0, GST_SEEK_TYPE_SET, rate > 0 ? -1 : position);
    settle (playbin);
  } else if (choice == 5) {
    /* A segment that ends gives no EOS, so nothing would preroll after it. */
    gst_element_seek_simple (
        playbin, GST_FORMAT_TIME, flags | GST_SEEK_FLAG_SEGMENT, position / 2);
    settle (playbin);
    g_usleep (g_rand_int_range (random, 0, 20000));
    gst_element_seek_simple (playbin, GST_FORMAT_TIME, flags, position);
    settle (playbin);
  } else if (choice == 6) {
    /* GstBaseSink never finishes a step that it is given after EOS. */
    reach (playbin, GST_STATE_PAUSED);
    gst_element_seek_simple (playbin, GST_FORMAT_TIME, flags, position / 2);
    settle (playbin);
    gst_element_send_event (sink,
        gst_event_new_step (GST_FORMAT_BUFFERS, g_rand_int_range (random, 1, 4),
            1, TRUE, FALSE));
    settle (playbin);
  } else if (choice == 7) {
    reach (playbin, g_rand_boolean (random) ? GST_STATE_READY : GST_STATE_NULL);
    reach (playbin, GST_STATE_PAUSED);
  } else {
    reach (playbin,
        g_rand_boolean (random) ? GST_STATE_PLAYING : GST_STATE_PAUSED);
  }
}

static void
soak_playbin (guint count, GRand *random)
{
  g_autoptr (GstElement) encoder =
      launch ("videotestsrc num-buffers=100 pattern=ball ! "
              "video/x-raw,format=I420,width=96,height=64,framerate=25/1 ! "
              "jpegenc ! qtmux ! filesink location=clip.mov");
  g_autofree gchar *uri = gst_filename_to_uri ("clip.mov", NULL);
  g_autoptr (GstElement) playbin =
      launch ("playbin flags=video+native-video video-sink=\"" SIM "\"");
  g_autoptr (GstElement) sink = NULL;
  guint64 before;

  play_to_the_end (encoder);
  reach (encoder, GST_STATE_NULL);

  g_object_set (playbin, "uri", uri, NULL);
  g_object_get (playbin, "video-sink", &sink, NULL);
  reach (playbin, GST_STATE_PLAYING);
  for (guint step = 0; step < count; step++) {
    fiddle (playbin, sink, random);
    g_usleep (g_rand_int_range (random, 0, 10000));
  }

  /* After all that, a whole pass still shows every frame once. */
  reach (playbin, GST_STATE_PAUSED);
  g_object_set (sink, "sync", FALSE, "qos", FALSE, NULL);
  before = frames_shown (sink);
  gst_bus_set_flushing (GST_ELEMENT_BUS (playbin), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (playbin), FALSE);
  gst_element_seek (playbin, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
      GST_SEEK_TYPE_SET, 0, GST_SEEK_TYPE_SET, -1);
  settle (playbin);
  play_to_the_end (playbin);
  if (frames_shown (sink) - before != 100)
    g_error ("%" G_GUINT64_FORMAT " frames of 100 were shown",
        frames_shown (sink) - before);
  reach (playbin, GST_STATE_NULL);
  g_print ("playbin: %u steps\n", count);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const gchar *name;
    void (*run) (guint count, GRand *random);
  } soaks[] = {
    { "frames", soak_frames },
    { "cycles", soak_cycles },
    { "threads", soak_threads },
    { "playbin", soak_playbin },
  };

  for (guint i = 0; argc >= 3 && i < G_N_ELEMENTS (soaks); i++) {
    if (g_str_equal (argv[1], soaks[i].name)) {
      g_autoptr (GRand) random =
          g_rand_new_with_seed (argc > 3 ? strtoul (argv[3], NULL, 10) : 1);

      gst_init (NULL, NULL);
      soaks[i].run (strtoul (argv[2], NULL, 10), random);
      gst_deinit ();
      return 0;
    }
  }
  g_printerr ("usage: soak frames|cycles|threads|playbin COUNT [SEED]\n");
  return 2;
}
