/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times contenders against each other, and provides those that are not ours. */

#include "tests/pack/lvdsrace.h"

#include <gst/check/gstharness.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#ifdef HAVE_SWSCALE
#include <libswscale/swscale.h>
#endif
#ifdef HAVE_LIBYUV
#include <libyuv/convert_argb.h>
#endif

#define N_ROUNDS 15
#define HUGE_PAGE_SIZE ((gsize) 2 * 1024 * 1024)

void
clip_init (Clip *clip, GstVideoFormat format, guint width, guint height)
{
  for (guint i = 0; i < RACE_FRAMES; i++) {
    clip->pictures[i] = fixture_picture (format, width, height);
    fixture_randomize (&clip->pictures[i], i);
  }
}

void
clip_clear (Clip *clip)
{
  for (guint i = 0; i < RACE_FRAMES; i++)
    fixture_picture_clear (&clip->pictures[i]);
}

static void
contender_free (gpointer data)
{
  Contender *self = data;

  if (self->state)
    self->free_state (self->state);
  free (self->canvas.data);
  g_free (self->label);
  g_free (self);
}

static gsize
canvas_size (const Canvas *canvas)
{
  return (gsize) canvas->width * canvas->height * 4;
}

Contender *
race_add (Race *race, const Clip *clip, const gchar *label)
{
  gsize size = GST_ROUND_UP_N (canvas_size (&race->canvas), HUGE_PAGE_SIZE);
  Contender *self = g_new0 (Contender, 1);

  self->label = g_strdup_printf (
      "%s: %s", GST_VIDEO_INFO_NAME (&clip->pictures[0].info), label);
  self->clip = clip;
  self->canvas = race->canvas;
  /* In huge pages, as the sink's frames are. */
  self->canvas.data = aligned_alloc (HUGE_PAGE_SIZE, size);
  madvise (self->canvas.data, size, MADV_HUGEPAGE);
  g_ptr_array_add (race->contenders, self);
  return self;
}

static void
run_memcpy (Contender *self, const LvdsPicture *picture)
{
  GstMapInfo map;

  g_assert_true (gst_buffer_map (picture->buffer, &map, GST_MAP_READ));
  memcpy (self->canvas.data, map.data, map.size);
  gst_buffer_unmap (picture->buffer, &map);
}

void
race_init (Race *race, const Clip *clip)
{
  const GstVideoInfo *info = &clip->pictures[0].info;

  race->canvas = (Canvas){ info->width, info->height };
  race->contenders = g_ptr_array_new_with_free_func (contender_free);
  race_add (race, clip, "`memcpy`")->run = run_memcpy;
}

void
race_clear (Race *race)
{
  g_ptr_array_unref (race->contenders);
}

static GstVideoInfo
canvas_info (const Canvas *canvas)
{
  GstVideoInfo info;

  gst_video_info_set_format (
      &info, GST_VIDEO_FORMAT_BGRx, canvas->width, canvas->height);
  return info;
}

static void
run_element (Contender *self, const LvdsPicture *picture)
{
  GstHarness *harness = self->state;

  g_assert_cmpint (gst_harness_push (harness, gst_buffer_ref (picture->buffer)),
      ==, GST_FLOW_OK);
  if (harness->sinkpad)
    gst_buffer_unref (gst_harness_pull (harness));
}

Contender *
race_add_element (Race *race, const Clip *clip, const gchar *label,
    const gchar *description, gboolean filter)
{
  Contender *self = race_add (race, clip, label);
  GstVideoInfo out = canvas_info (&race->canvas);
  GError *error = NULL;
  g_autoptr (GstElement) element = gst_parse_bin_from_description_full (
      description, TRUE, NULL, GST_PARSE_FLAG_NO_SINGLE_ELEMENT_BINS, &error);

  g_assert_no_error (error);
  GstHarness *harness = gst_harness_new_with_element (
      gst_object_ref_sink (element), "sink", filter ? "src" : NULL);
  if (filter) {
    GstCaps *caps = gst_video_info_to_caps (&out);

    gst_structure_remove_field (
        gst_caps_get_structure (caps, 0), "pixel-aspect-ratio");
    gst_harness_set_sink_caps (harness, caps);
  }
  gst_harness_set_src_caps (
      harness, gst_video_info_to_caps (&clip->pictures[0].info));
  self->run = run_element;
  self->state = harness;
  self->free_state = (GDestroyNotify) gst_harness_teardown;
  return self;
}

static GstVideoFrame
map_frame (const LvdsPicture *picture)
{
  GstVideoFrame frame;

  g_assert_true (gst_video_frame_map (
      &frame, &picture->info, picture->buffer, GST_MAP_READ));
  return frame;
}

static void
run_converter (Contender *self, const LvdsPicture *picture)
{
  GstVideoFrame in = map_frame (picture);
  GstVideoFrame out = { .info = canvas_info (&self->canvas),
    .data = { self->canvas.data } };

  gst_video_converter_frame (self->state, &in, &out);
  gst_video_frame_unmap (&in);
}

Contender *
race_add_converter (Race *race, const Clip *clip)
{
  Contender *self = race_add (race, clip, "GstVideoConverter, to BGRx only");
  GstVideoInfo out = canvas_info (&race->canvas);

  self->run = run_converter;
  self->state = gst_video_converter_new (&clip->pictures[0].info, &out, NULL);
  self->free_state = (GDestroyNotify) gst_video_converter_free;
  return self;
}

#ifdef HAVE_SWSCALE
static void
run_swscale (Contender *self, const LvdsPicture *picture)
{
  GstVideoFrame in = map_frame (picture);

  sws_scale (self->state, (const guint8 *const *) in.data, in.info.stride, 0,
      in.info.height, (guint8 *[4]){ self->canvas.data },
      (gint[4]){ 4 * self->canvas.width });
  gst_video_frame_unmap (&in);
}
#endif

Contender *
race_add_swscale (Race *race, const Clip *clip)
{
#ifdef HAVE_SWSCALE
  Contender *self = race_add (race, clip, "swscale, to BGRx only");
  const GstVideoInfo *info = &clip->pictures[0].info;

  self->run = run_swscale;
  self->state = sws_getContext (info->width, info->height,
      info->finfo->n_planes == 2 ? AV_PIX_FMT_NV12 : AV_PIX_FMT_YUV420P,
      race->canvas.width, race->canvas.height, AV_PIX_FMT_BGRA, SWS_BILINEAR,
      NULL, NULL, NULL);
  self->free_state = (GDestroyNotify) sws_freeContext;
  return self;
#else
  return NULL;
#endif
}

#ifdef HAVE_LIBYUV
static void
run_libyuv (Contender *self, const LvdsPicture *picture)
{
  GstVideoFrame in = map_frame (picture);
  const gint *stride = in.info.stride;
  const Canvas *out = &self->canvas;

  if (in.info.finfo->n_planes == 2)
    NV12ToARGBMatrix (in.data[0], stride[0], in.data[1], stride[1], out->data,
        4 * out->width, &kYuvH709Constants, out->width, out->height);
  else
    H420ToARGB (in.data[0], stride[0], in.data[1], stride[1], in.data[2],
        stride[2], out->data, 4 * out->width, out->width, out->height);
  gst_video_frame_unmap (&in);
}
#endif

Contender *
race_add_libyuv (Race *race, const Clip *clip)
{
#ifdef HAVE_LIBYUV
  Contender *self = race_add (race, clip, "libyuv, to BGRx only");

  self->run = run_libyuv;
  return self;
#else
  return NULL;
#endif
}

static gdouble
cpu_time_ms (void)
{
  struct timespec now;

  clock_gettime (CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static gdouble
time_rotation (Contender *self)
{
  gdouble start_ms = cpu_time_ms ();
  for (guint i = 0; i < RACE_FRAMES; i++)
    self->run (self, &self->clip->pictures[i]);
  return (cpu_time_ms () - start_ms) / RACE_FRAMES;
}

static gint
compare_times (gconstpointer a, gconstpointer b)
{
  gdouble x = *(const gdouble *) a, y = *(const gdouble *) b;

  return (x > y) - (x < y);
}

gdouble
race_copies (const Race *race, const Contender *contender)
{
  return contender->ms / ((Contender *) race->contenders->pdata[0])->ms;
}

void
race_run (Race *race, const gchar *title)
{
  gsize n = race->contenders->len;
  g_autofree gdouble *times = g_new (gdouble, n * N_ROUNDS);

  for (gsize round = 0; round < N_ROUNDS; round++) {
    for (gsize i = 0; i < n; i++) {
      /* Once unrecorded, so that the caches owe nothing to who ran before. */
      time_rotation (race->contenders->pdata[i]);
      times[i * N_ROUNDS + round] = time_rotation (race->contenders->pdata[i]);
    }
  }

  g_print ("\n### %s\n\n| Work | ms | Copies |\n|---|--:|--:|\n", title);
  for (gsize i = 0; i < n; i++) {
    Contender *contender = race->contenders->pdata[i];

    qsort (times + i * N_ROUNDS, N_ROUNDS, sizeof *times, compare_times);
    contender->ms = times[i * N_ROUNDS + N_ROUNDS / 2];
    g_print ("| %s | %.2f | %.2f |\n", contender->label, contender->ms,
        race_copies (race, contender));
  }
}
