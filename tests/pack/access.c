/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts the packer's accesses to memory that is uncached on a board: a dma-buf
 * that it reads, and a frame buffer that it writes. */

#include "gst/pack/kernels/lvdskernels.h"
#include "tests/pack/lvdsfixture.h"
#include "tests/pack/lvdstrace.h"

#include <gst/allocators/allocators.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* In every format, each row of each plane is a whole number of vectors. */
#define WIDTH 192
#define HEIGHT 12
#define PANEL_SIZE 256
#define CACHE_LINE 64
/* The fewest write-combining buffers that we expect a processor to have. */
#define MAX_OPEN_LINES 4

typedef struct
{
  gsize n_bytes; /* that were read at all */
  gsize n_again; /* bytes read a second time, or in a narrow load */
  gsize n_backwards; /* loads from below the last one in their plane */
} Reads;

static const struct
{
  const gchar *name;
  GstVideoOrientationMethod orientation;
  gint width, height;
} views[] = {
  { "as it is", GST_VIDEO_ORIENTATION_IDENTITY, WIDTH, HEIGHT },
  { "enlarged", GST_VIDEO_ORIENTATION_IDENTITY, 250, 31 },
  { "reduced", GST_VIDEO_ORIENTATION_IDENTITY, 40, 3 },
  { "upside down and enlarged", GST_VIDEO_ORIENTATION_180, 250, 31 },
  { "turned", GST_VIDEO_ORIENTATION_90R, HEIGHT, WIDTH },
  { "turned and reduced", GST_VIDEO_ORIENTATION_90L, 7, 75 },
};

static LvdsPacker *
make_packer (guint width, guint height, const LvdsPixelFormat *format)
{
  LvdsLink link = fixture_link (width, height, 1, 1);

  return lvds_packer_new_scanout (
      &link, &(LvdsEncoder){ 0 }, format, &(LvdsPackSettings){ TRUE, 1 }, NULL);
}

/* A copy of buffer in pages of its own, which are left in *data. */
static GstBuffer *
copy_to_dmabuf (GstBuffer *buffer, gpointer *data)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  gsize size = gst_buffer_get_size (buffer);
  gint fd = memfd_create ("frame", MFD_CLOEXEC);
  GstBuffer *copy = gst_buffer_new ();
  GstMapInfo map;

  g_assert_no_errno (ftruncate (fd, size));
  gst_buffer_append_memory (copy,
      gst_dmabuf_allocator_alloc_with_flags (
          allocator, fd, size, GST_FD_MEMORY_FLAG_KEEP_MAPPED));
  g_assert_true (gst_buffer_map (copy, &map, GST_MAP_READWRITE));
  gst_buffer_extract (buffer, 0, map.data, size);
  *data = map.data;
  gst_buffer_unmap (copy, &map);
  return copy;
}

/* data is where the picture's buffer is mapped. */
static Reads
count_reads (const LvdsPicture *picture, gpointer data, guint8 *out)
{
  const GstVideoInfo *info = &picture->info;
  g_autoptr (LvdsPacker) packer =
      make_packer (PANEL_SIZE, PANEL_SIZE, &LVDS_PIXEL_FORMAT_XRGB8888);
  guint8 *seen = g_malloc0 (info->size + CACHE_LINE);
  gsize last[GST_VIDEO_MAX_PLANES] = { 0 }, n;
  Reads reads = { 0 };

  trace_begin (data, info->size);
  g_assert_true (lvds_packer_pack (packer, picture, out, 0, NULL));
  for (const TraceAccess *load = trace_end (&n); n > 0; n--, load++) {
    guint plane = info->finfo->n_planes - 1;

    while (load->offset < info->offset[plane])
      plane--;
    reads.n_backwards += load->offset < last[plane];
    last[plane] = load->offset;
    for (gsize i = load->offset; i < load->offset + load->size; i++) {
      reads.n_again += seen[i];
      reads.n_bytes += !seen[i];
      seen[i] = TRUE;
    }
  }
  g_free (seen);
  return reads;
}

static void
set_view (LvdsPicture *picture, guint view)
{
  picture->orientation = views[view].orientation;
  picture->dest =
      (GstVideoRectangle){ 0, 0, views[view].width, views[view].height };
}

static void
check_reads (GstVideoFormat format, guint view)
{
  static guint8 shown[2][PANEL_SIZE * PANEL_SIZE * 4];
  g_auto (LvdsPicture) cached = fixture_picture (format, WIDTH, HEIGHT);
  g_autoptr (LvdsPacker) packer =
      make_packer (PANEL_SIZE, PANEL_SIZE, &LVDS_PIXEL_FORMAT_XRGB8888);
  gpointer data;

  /* These are first searched for transparency, which reads some bytes twice. */
  cached.ignore_alpha = cached.info.finfo->n_planes == 4 ||
      format == GST_VIDEO_FORMAT_AYUV || format == GST_VIDEO_FORMAT_VUYA;
  fixture_randomize (&cached, format);
  set_view (&cached, view);
  g_assert_true (lvds_packer_pack (packer, &cached, shown[0], 0, NULL));

  g_auto (LvdsPicture) uncached = cached;
  uncached.buffer = copy_to_dmabuf (cached.buffer, &data);
  Reads reads = count_reads (&uncached, data, shown[1]);
  /* Tiles, flips and turns are read in the order of the output. */
  gboolean in_order = cached.orientation == GST_VIDEO_ORIENTATION_IDENTITY &&
      !GST_VIDEO_FORMAT_INFO_IS_TILED (cached.info.finfo);

  if (reads.n_bytes < (gsize) WIDTH * HEIGHT || reads.n_again > 0 ||
      (in_order && reads.n_backwards > 0))
    g_error ("%s, %s: %zu bytes read, %zu again, %zu steps back",
        cached.info.finfo->name, views[view].name, reads.n_bytes, reads.n_again,
        reads.n_backwards);
  g_assert_cmpmem (shown[1], sizeof shown[1], shown[0], sizeof shown[0]);
}

static void
test_reads (void)
{
  g_unsetenv ("LVDS_CPU");
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    for (guint view = 0; view < G_N_ELEMENTS (views); view++)
      check_reads (*f, view);
  }
}

/* System memory is scaled in place, which shows that the count works. */
static void
test_reads_in_place (void)
{
  static guint8 shown[PANEL_SIZE * PANEL_SIZE * 4];
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_NV12, WIDTH, HEIGHT);
  gsize size = picture.info.size;
  gpointer data;
  g_autoptr (GstBuffer) pages = copy_to_dmabuf (picture.buffer, &data);

  gst_buffer_replace_all_memory (picture.buffer,
      gst_memory_new_wrapped (0, data, size, 0, size, NULL, NULL));
  set_view (&picture, 1);
  g_assert_cmpuint (count_reads (&picture, data, shown).n_again, >, 0);
}

static void
check_writes (const LvdsPicture *picture, const LvdsPixelFormat *format)
{
  g_autoptr (LvdsPacker) packer = make_packer (WIDTH, HEIGHT, format);
  gsize size = (gsize) WIDTH * HEIGHT * format->bytes, n_open = 0, n;
  guint8 *out = mmap (
      NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  g_autofree guint64 *lines = g_new0 (guint64, size / CACHE_LINE + 1);

  trace_begin (out, size);
  g_assert_true (lvds_packer_pack (packer, picture, out, 0, NULL));
  for (const TraceAccess *store = trace_end (&n); n > 0; n--, store++) {
    g_assert_true (store->writes);
    for (gsize i = store->offset; i < store->offset + store->size; i++) {
      guint64 *line = &lines[i / CACHE_LINE];
      guint64 byte = G_GUINT64_CONSTANT (1) << i % CACHE_LINE;

      g_assert_cmphex (*line & byte, ==, 0);
      n_open += *line == 0;
      *line |= byte;
      n_open -= *line == G_MAXUINT64;
    }
    g_assert_cmpuint (n_open, <=, MAX_OPEN_LINES);
  }
  for (gsize i = 0; i < size / CACHE_LINE; i++)
    g_assert_cmphex (lines[i], ==, G_MAXUINT64);
  munmap (out, size);
}

/* Each byte is written once and never read, a cache line after another. */
static void
test_writes (gconstpointer kernels)
{
  static const GstVideoFormat sources[] = { GST_VIDEO_FORMAT_BGRx,
    GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_P010_10LE };
  const LvdsPixelFormat formats[] = { LVDS_PIXEL_FORMAT_XRGB8888,
    { 3, { 16, 8, 0 }, { 8, 8, 8 } }, { 2, { 11, 5, 0 }, { 5, 6, 5 } } };

  g_setenv ("LVDS_CPU", kernels, TRUE);
  for (guint i = 0; i < G_N_ELEMENTS (sources) * G_N_ELEMENTS (formats); i++) {
    const LvdsPixelFormat *format = &formats[i % G_N_ELEMENTS (formats)];
    g_auto (LvdsPicture) picture =
        fixture_picture (sources[i / G_N_ELEMENTS (formats)], WIDTH, HEIGHT);

    check_writes (&picture, format);
    picture.dest = (GstVideoRectangle){ 5, 2, 101, 7 };
    fixture_add_overlay (
        &picture, 0x80808080, (GstVideoRectangle){ 9, 3, 40, 4 });
    check_writes (&picture, format);
  }
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  g_test_add_func ("/access/reads", test_reads);
  g_test_add_func ("/access/reads-in-place", test_reads_in_place);
  for (const LvdsKernels *k = lvds_kernels_find (NULL, NULL); k->fallback;
       k = k->fallback) {
    g_autofree gchar *path = g_strconcat ("/access/writes/", k->name, NULL);

#ifndef HAVE_ORC
    if (k == &lvds_kernels_orc)
      break;
#endif
    g_test_add_data_func (path, k->name, test_writes);
  }
  return g_test_run ();
}
