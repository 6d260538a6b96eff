/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times the sink beside its peers, and prints Markdown tables. Arguments choose
 * among the parts: formats, orc, native, large, scanout, scaled and memory. */

#include "gst/pack/kernels/lvdskernels.h"
#include "tests/pack/lvdsrace.h"

#include <malloc.h>
#include <math.h>
#include <string.h>

#define FULL_HD "M270H3-L01"
#define N_FORMATS 3

static const GstVideoFormat formats[N_FORMATS] = { GST_VIDEO_FORMAT_BGRx,
  GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_I420 };
static const gchar *const layouts[2] = { "interleaved", "planar" };

static const LvdsKernels *best;
static GString *targets;
/* At 1920x1080, by format and layout; 0 until measured. */
static gdouble full_hd_copies[N_FORMATS][2];

static void
add_target (const gchar *what, gdouble value, gboolean at_most, gdouble limit)
{
  g_string_append_printf (targets, "| %s | at %s %g | %.2f | %s |\n", what,
      at_most ? "most" : "least", limit, value,
      (at_most ? value <= limit : value >= limit) ? "yes" : "**no**");
}

/* The sink reads LVDS_CPU as it starts, so this shows it a frame. */
static Contender *
add_sink (Race *race, const Clip *clip, const gchar *panel,
    const LvdsKernels *kernels, const gchar *label, const gchar *properties)
{
  g_autofree gchar *name =
      g_strdup_printf ("lvdssink, %s, %s", kernels->name, label);
  g_autofree gchar *description = g_strdup_printf (
      "lvdssink output=fpga device=/dev/null repeat=never sync=false "
      "async=false panel=\"%s\" %s",
      panel, properties);

  g_setenv ("LVDS_CPU", kernels->name, TRUE);
  Contender *sink = race_add_element (race, clip, name, description, FALSE);
  sink->run (sink, &clip->pictures[0]);
  g_setenv ("LVDS_CPU", best->name, TRUE);
  return sink;
}

static void
add_layouts (Contender *sinks[2], Race *race, const Clip *clip,
    const gchar *panel, const LvdsKernels *kernels)
{
  for (guint i = 0; i < 2; i++) {
    g_autofree gchar *layout = g_strconcat ("layout=", layouts[i], NULL);

    sinks[i] = add_sink (race, clip, panel, kernels, layouts[i], layout);
  }
}

static gdouble
slower_ms (Contender *const sinks[2])
{
  return fmax (sinks[0]->ms, sinks[1]->ms);
}

static void
init_clips (Clip clips[N_FORMATS], guint width, guint height)
{
  for (guint i = 0; i < N_FORMATS; i++)
    clip_init (&clips[i], formats[i], width, height);
}

static void
clear_clips (Clip clips[N_FORMATS])
{
  for (guint i = 0; i < N_FORMATS; i++)
    clip_clear (&clips[i]);
}

static void
race_native (void)
{
  Contender *fast[N_FORMATS][2], *orc[N_FORMATS][2], *others[2], *plain[2];
  Contender *videoconvert[N_FORMATS];
  Clip clips[N_FORMATS];
  g_auto (Race) race;

  init_clips (clips, 1920, 1080);
  race_init (&race, &clips[0]);
  for (guint f = 0; f < N_FORMATS; f++) {
    add_layouts (fast[f], &race, &clips[f], FULL_HD, best);
    memcpy (orc[f], fast[f], sizeof orc[f]);
    for (const LvdsKernels *k = best->fallback; k && k->fallback;
         k = k->fallback)
      add_layouts (k == &lvds_kernels_orc ? orc[f] : others, &race, &clips[f],
          FULL_HD, k);
    if (f == 0) {
      add_layouts (plain, &race, &clips[f], FULL_HD, &lvds_kernels_c);
      continue;
    }
    videoconvert[f] = race_add_element (
        &race, &clips[f], "`videoconvert`, to BGRx only", "videoconvert", TRUE);
    race_add_converter (&race, &clips[f]);
    race_add_swscale (&race, &clips[f]);
    race_add_libyuv (&race, &clips[f]);
  }
  race_run (&race, "1920x1080 on two ports");

  for (guint f = 0; f < N_FORMATS; f++) {
    g_autofree gchar *what = g_strdup_printf (
        "%s to lane words, in copies", gst_video_format_to_string (formats[f]));

    for (guint i = 0; i < 2; i++)
      full_hd_copies[f][i] = race_copies (&race, fast[f][i]);
    add_target (what, fmax (full_hd_copies[f][0], full_hd_copies[f][1]), TRUE,
        f ? 1.5 : 1.2);
  }
  add_target ("Speed from NV12, against `videoconvert`",
      videoconvert[1]->ms / slower_ms (fast[1]), FALSE, 5);
  add_target ("ORC's speed from BGRx, against the C reference",
      fmin (plain[0]->ms / orc[0][0]->ms, plain[1]->ms / orc[0][1]->ms), FALSE,
      3.5);
  add_target ("ORC's speed from NV12, against `videoconvert`",
      videoconvert[1]->ms / slower_ms (orc[1]), FALSE, 1);
  clear_clips (clips);
}

static void
race_large_panel (
    const gchar *panel, const gchar *title, guint width, guint height)
{
  g_autofree gchar *what =
      g_strdup_printf ("%s: copies, against those at 1920x1080", title);
  Contender *sinks[N_FORMATS][2];
  Clip clips[N_FORMATS];
  gdouble worst = 0;
  g_auto (Race) race;

  init_clips (clips, width, height);
  race_init (&race, &clips[0]);
  for (guint f = 0; f < N_FORMATS; f++)
    add_layouts (sinks[f], &race, &clips[f], panel, best);
  race_run (&race, title);

  for (guint i = 0; full_hd_copies[0][0] > 0 && i < 2 * N_FORMATS; i++)
    worst = fmax (worst,
        race_copies (&race, sinks[i / 2][i % 2]) /
            full_hd_copies[i / 2][i % 2]);
  if (worst > 0)
    add_target (what, worst, TRUE, 1.3);
  clear_clips (clips);
}

static void
race_large (void)
{
  race_large_panel (
      "R208R3-L01", "2048x1536 on four ports in two segments", 2048, 1536);
  race_large_panel (UHD_PANEL, "3840x2160 on four ports", 3840, 2160);
}

static void
run_packer (Contender *self, const LvdsPicture *picture)
{
  g_assert_true (
      lvds_packer_pack (self->state, picture, self->canvas.data, 0, NULL));
}

static Contender *
add_scanout (Race *race, const Clip *clip, gboolean correct)
{
  LvdsLink link = fixture_link (1920, 1080, 2, 1);
  Contender *self = race_add (race, clip,
      correct ? "mapping and port order corrected" : "converted only");

  link.port_order[0] = correct;
  link.port_order[1] = !correct;
  self->run = run_packer;
  self->state = lvds_packer_new_scanout (&link,
      &(LvdsEncoder){ correct ? LVDS_MAPPING_JEIDA_24 : LVDS_MAPPING_AUTO },
      &LVDS_PIXEL_FORMAT_XRGB8888, &(LvdsPackSettings){ TRUE, 1 }, NULL);
  self->free_state = (GDestroyNotify) lvds_packer_free;
  return self;
}

static void
race_scanout (void)
{
  Contender *packers[N_FORMATS][2];
  Clip clips[N_FORMATS];
  g_auto (Race) race;

  init_clips (clips, 1920, 1080);
  race_init (&race, &clips[0]);
  for (guint i = 0; i < 2 * N_FORMATS; i++)
    packers[i / 2][i % 2] = add_scanout (&race, &clips[i / 2], i % 2);
  race_run (&race, "1920x1080 for DRM, the packer alone");

  gdouble copy_ms = packers[0][0]->ms / race_copies (&race, packers[0][0]);
  add_target (
      "BGRx for DRM, in copies", slower_ms (packers[0]) / copy_ms, TRUE, 1.2);
  add_target ("NV12 and I420 for DRM, in copies",
      fmax (slower_ms (packers[1]), slower_ms (packers[2])) / copy_ms, TRUE,
      1.5);
  clear_clips (clips);
}

/* Returns how many times as fast as videoconvertscale the sink is. */
static gdouble
race_scaled_to (const gchar *panel, guint width, guint height)
{
  g_autofree gchar *title =
      g_strdup_printf ("1280x720 scaled to %ux%u", width, height);
  g_auto (Clip) clip, output;
  g_auto (Race) race;

  clip_init (&clip, GST_VIDEO_FORMAT_NV12, 1280, 720);
  clip_init (&output, GST_VIDEO_FORMAT_BGRx, width, height);
  race_init (&race, &output);

  /* Both fill the panel, so that neither is spared the pixels of a border. */
  Contender *sink = add_sink (
      &race, &clip, panel, best, "interleaved", "force-aspect-ratio=false");
  add_sink (&race, &clip, panel, &lvds_kernels_orc, "interleaved",
      "force-aspect-ratio=false");
  Contender *peer =
      race_add_element (&race, &clip, "`videoconvertscale`, to BGRx only",
          "videoconvertscale add-borders=false", TRUE);
  race_add_swscale (&race, &clip);
  race_run (&race, title);
  return peer->ms / sink->ms;
}

static void
race_scaled (void)
{
  gdouble speed = race_scaled_to ("M220Z3-L03", 1680, 1050);

  speed = fmin (speed, race_scaled_to (FULL_HD, 1920, 1080));
  speed = fmin (speed, race_scaled_to ("R208R3-L01", 2048, 1536));
  add_target ("Speed of scaling, against `videoconvertscale`", speed, FALSE, 2);
}

typedef struct
{
  const gchar *format;
  guint width, height;
  const gchar *label, *properties;
  gdouble most_copies; /* 0 where there is no target */
  enum
  {
    NOISE,
    OPAQUE_NOISE,
    PQ_NOISE,
  } content;
} Work;

static void
init_content (Clip *clip, const Work *work)
{
  for (guint i = 0; i < RACE_FRAMES; i++) {
    LvdsPicture *picture = &clip->pictures[i];
    GstMapInfo map;

    if (work->content == PQ_NOISE)
      gst_video_colorimetry_from_string (
          &picture->info.colorimetry, GST_VIDEO_COLORIMETRY_BT2100_PQ);
    if (work->content == OPAQUE_NOISE &&
        gst_buffer_map (picture->buffer, &map, GST_MAP_WRITE)) {
      for (gsize alpha = 3; alpha < map.size; alpha += 4)
        map.data[alpha] = 0xff;
      gst_buffer_unmap (picture->buffer, &map);
    }
  }
}

#define TURN "rotate-method=90r"

static void
race_formats (void)
{
  static const Work works[] = {
    { "BGRx", 1920, 1080, "same size", "", 1 },
    { "NV12", 1920, 1080, "same size", "", 1 },
    { "YUY2", 1920, 1080, "same size", "", 1.5 },
    { "RGB", 1920, 1080, "same size", "", 1.5 },
    { "P010_10LE", 1920, 1080, "same size", "", 2 },
    { "P010_10LE", 1920, 1080, "PQ, tone-mapped", "", 8, PQ_NOISE },
    { "BGRA", 1920, 1080, "opaque", "", 1.3, OPAQUE_NOISE },
    { "BGRA", 1920, 1080, "translucent", "" },
    { "NV12_4L4", 1920, 1080, "same size", "", 2 },
    { "NV12_8L128", 1920, 1080, "same size", "", 2 },
    { "NV12_16L32S", 1920, 1080, "same size", "", 2 },
    { "NV12_32L32", 1920, 1080, "same size", "", 2 },
    { "NV12_64Z32", 1920, 1080, "same size", "", 2 },
    { "NV12_10BE_8L128", 1920, 1080, "same size", "", 2 },
    { "NV12_10LE40_4L4", 1920, 1080, "same size", "", 2 },
    { "MT2110T", 1920, 1080, "same size", "", 2 },
    { "NV12", 1080, 1920, "a quarter turn", TURN, 2 },
    { "NV12", 1280, 720, "from 1280x720", "", 1.6 },
    { "NV12", 3840, 2160, "from 3840x2160", "", 3 },
    { "NV12", 1920, 1080, "two threads", "n-threads=2" },
    { "NV12", 1440, 1080, "borders at the sides", "" },
    { "NV12_4L4", 1080, 1920, "a quarter turn", TURN },
    { "BGRx", 1080, 1920, "a quarter turn", TURN },
    { "I420_10LE", 1280, 720, "from 1280x720", "" },
  };
  Contender *sinks[G_N_ELEMENTS (works)] = { NULL };
  Clip clips[G_N_ELEMENTS (works)];
  g_auto (Race) race;

  for (guint i = 0; i < G_N_ELEMENTS (works); i++) {
    GstVideoFormat format = gst_video_format_from_string (works[i].format);

    if (format == GST_VIDEO_FORMAT_UNKNOWN)
      continue;
    clip_init (&clips[i], format, works[i].width, works[i].height);
    init_content (&clips[i], &works[i]);
    if (i == 0)
      race_init (&race, &clips[0]);
    sinks[i] = add_sink (
        &race, &clips[i], FULL_HD, best, works[i].label, works[i].properties);
  }
  race_run (&race, "Formats, turns and sizes, to 1920x1080");

  for (guint i = 0; i < G_N_ELEMENTS (works); i++) {
    g_autofree gchar *what =
        g_strdup_printf ("%s, %s, in copies", works[i].format, works[i].label);

    if (sinks[i] && works[i].most_copies > 0)
      add_target (
          what, race_copies (&race, sinks[i]), TRUE, works[i].most_copies);
    if (sinks[i])
      clip_clear (&clips[i]);
  }
}

static void
race_orc (void)
{
  static const Work works[] = {
    { "NV12", 1280, 800, "same size", "" },
    { "NV12", 1280, 720, "stretched", "force-aspect-ratio=false" },
    { "YUY2", 1280, 800, "same size", "" },
    { "NV12", 800, 1280, "a quarter turn", TURN },
  };
  Contender *sinks[G_N_ELEMENTS (works)], *peers[G_N_ELEMENTS (works)];
  Clip clips[G_N_ELEMENTS (works)];
  g_auto (Clip) output;
  g_auto (Race) race;

  clip_init (&output, GST_VIDEO_FORMAT_BGRx, 1280, 800);
  race_init (&race, &output);
  for (guint i = 0; i < G_N_ELEMENTS (works); i++) {
    g_autofree gchar *properties =
        g_strconcat ("ports=1 ", works[i].properties, NULL);

    clip_init (&clips[i], gst_video_format_from_string (works[i].format),
        works[i].width, works[i].height);
    sinks[i] = add_sink (&race, &clips[i], "G101ICE-L01", &lvds_kernels_orc,
        works[i].label, properties);
    peers[i] =
        race_add_element (&race, &clips[i], "`videoconvertscale`, to BGRx only",
            works[i].width < works[i].height
                ? "videoflip video-direction=90r ! videoconvertscale"
                : "videoconvertscale add-borders=false",
            TRUE);
  }
  race_run (&race, "ORC alone, to 1280x800");

  for (guint i = 0; i < G_N_ELEMENTS (works); i++) {
    g_autofree gchar *what =
        g_strdup_printf ("ORC's speed from %s, %s, against `videoconvertscale`",
            works[i].format, works[i].label);

    add_target (what, peers[i]->ms / sinks[i]->ms, FALSE, 1);
    clip_clear (&clips[i]);
  }
}

static gdouble
heap_mb (void)
{
  struct mallinfo2 info = mallinfo2 ();

  return (info.uordblks + info.hblkhd) / 1e6;
}

static void
measure_memory (void)
{
  static const GstVideoRectangle sizes[] = { { 0, 0, 3840, 2160 },
    { 0, 0, 3200, 1800 }, { 0, 0, 160, 90 } };
  LvdsLink link = fixture_link (3840, 2160, 4, 1);
  guint8 *words = g_malloc (lvds_link_frame_size (&link));
  gdouble most_mb = 0;

  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    /* Each size as it is, and turned. */
    for (guint i = 0; i < 2 * G_N_ELEMENTS (sizes); i++) {
      g_auto (LvdsPicture) picture =
          fixture_picture (*f, i % 2 ? 2160 : 3840, i % 2 ? 3840 : 2160);
      gdouble before_mb = heap_mb ();
      g_autoptr (LvdsPacker) packer =
          lvds_packer_new_lanes (&link, &(LvdsPackSettings){ TRUE, 1 }, NULL);

      picture.orientation =
          i % 2 ? GST_VIDEO_ORIENTATION_90R : GST_VIDEO_ORIENTATION_IDENTITY;
      picture.dest = sizes[i / 2];
      g_assert_true (lvds_packer_pack (packer, &picture, words, 0, NULL));
      most_mb = fmax (most_mb, heap_mb () - before_mb);
    }
  }
  g_free (words);
  add_target (
      "The packer's heap at 3840x2160, any format, turned and scaled, in MB",
      most_mb, TRUE, 2);
}

static void
print_machine (void)
{
  g_autofree gchar *text = NULL;
  g_autofree gchar *version = gst_version_string ();
  g_autofree gchar *model = NULL;
  const gchar *line = NULL;

  if (g_file_get_contents ("/proc/cpuinfo", &text, NULL, NULL))
    line = strstr (text, "model name");
  if (line && (line = strstr (line, ": ")))
    model = g_strndup (line + 2, strcspn (line + 2, "\n"));
  g_print ("%s, %u processors, best kernels %s; %s; compiler %s.\n",
      model ? model : "An unnamed processor", g_get_num_processors (),
      best->name, version, __VERSION__);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const gchar *name;
    void (*run) (void);
  } parts[] = { { "formats", race_formats }, { "orc", race_orc },
    { "native", race_native }, { "large", race_large },
    { "scanout", race_scanout }, { "scaled", race_scaled },
    { "memory", measure_memory } };
  GError *error = NULL;

  gst_init (&argc, &argv);
  best = lvds_kernels_find (g_getenv ("LVDS_CPU"), &error);
  g_assert_no_error (error);
  targets = g_string_new (NULL);

  print_machine ();
  for (guint i = 0; i < G_N_ELEMENTS (parts); i++) {
    if (argc == 1 ||
        g_strv_contains ((const gchar *const *) argv, parts[i].name))
      parts[i].run ();
  }
  g_print ("\n### Targets\n\n| The worst case of | Target | Measured | Met "
           "|\n|---|---|--:|---|\n%s",
      targets->str);
  g_string_free (targets, TRUE);
  return 0;
}
