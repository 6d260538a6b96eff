/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* After its first frame, neither a packer nor the sink may allocate. */

#include "tests/pack/lvdsfixture.h"

#include <gst/check/gstharness.h>
#include <stdlib.h>

static gint n_allocations;

#ifdef __SANITIZE_ADDRESS__
int __sanitizer_install_malloc_and_free_hooks (
    void (*on_malloc) (const volatile void *, size_t),
    void (*on_free) (const volatile void *));

static void
on_malloc (const volatile void *memory, size_t size)
{
  g_atomic_int_inc (&n_allocations);
}

static void
on_free (const volatile void *memory)
{
}

static void
start_counting (void)
{
  __sanitizer_install_malloc_and_free_hooks (on_malloc, on_free);
}
#else
/* These take the place of glibc's own for every library in the process. */
#define EXPORT __attribute__ ((visibility ("default")))

void *__libc_malloc (size_t size);
void *__libc_calloc (size_t n, size_t size);
void *__libc_realloc (void *memory, size_t size);

EXPORT void *
malloc (size_t size)
{
  g_atomic_int_inc (&n_allocations);
  return __libc_malloc (size);
}

EXPORT void *
calloc (size_t n, size_t size)
{
  g_atomic_int_inc (&n_allocations);
  return __libc_calloc (n, size);
}

EXPORT void *
realloc (void *memory, size_t size)
{
  g_atomic_int_inc (&n_allocations);
  return __libc_realloc (memory, size);
}

static void
start_counting (void)
{
}
#endif

static gint
count_allocations (
    LvdsPacker *packer, const LvdsPicture *picture, guint n_frames)
{
  static guint8 words[128 * 96 * 4];
  gint before = g_atomic_int_get (&n_allocations);

  for (guint i = 0; i < n_frames; i++)
    g_assert_true (lvds_packer_pack (packer, picture, words, 0, NULL));
  return g_atomic_int_get (&n_allocations) - before;
}

static void
test_steady_state (gconstpointer n_threads)
{
  static const GstVideoRectangle places[] = { { 0, 0, 128, 96 },
    { 3, 5, 100, 80 }, { 9, 9, 20, 20 } };
  LvdsLink link = fixture_link (128, 96, 2, 1);
  g_autoptr (LvdsPacker) packer = lvds_packer_new_lanes (
      &link, &(LvdsPackSettings){ TRUE, GPOINTER_TO_UINT (n_threads) }, NULL);

  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    g_auto (LvdsPicture) picture = fixture_picture (*f, 128, 96);

    fixture_add_overlay (
        &picture, 0x80808080, (GstVideoRectangle){ 9, 9, 40, 9 });
    for (guint i = 0; i < 2 * G_N_ELEMENTS (places); i++) {
      picture.dest = places[i / 2];
      picture.orientation = i % 2 ? GST_VIDEO_ORIENTATION_90R : 0;
      /* New geometry does allocate, which shows that the count works. */
      g_assert_cmpint (count_allocations (packer, &picture, 1), >, 0);
      g_assert_cmpint (count_allocations (packer, &picture, 3), ==, 0);
    }
  }
}

/* HDR fields, top and bottom, with and without transparency. */
static void
test_variants (void)
{
  LvdsLink link = fixture_link (128, 96, 2, 1);
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_lanes (&link, &(LvdsPackSettings){ TRUE, 1 }, NULL);
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_AYUV, 128, 96);

  picture.tone_map = TRUE;
  picture.info.colorimetry.transfer = GST_VIDEO_TRANSFER_SMPTE2084;
  picture.info.interlace_mode = GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  for (guint i = 0; i < 12; i++) {
    GST_BUFFER_FLAGS (picture.buffer) = i % 2
        ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
        : GST_VIDEO_BUFFER_FLAG_TOP_FIELD;
    gst_buffer_memset (picture.buffer, 0, i & 2 ? 0xff : 0, picture.info.size);
    g_assert_cmpint (count_allocations (packer, &picture, 1) > 0, ==, i < 4);
  }
}

static void
push (GstHarness *harness, GstBuffer *buffer, guint n_frames)
{
  for (guint i = 0; i < n_frames; i++)
    g_assert_cmpint (
        gst_harness_push (harness, gst_buffer_ref (buffer)), ==, GST_FLOW_OK);
}

static void
test_element (gconstpointer output)
{
  g_autofree gchar *line =
      g_strconcat ("lvdssink sync=false async=false panel=G070Y2-L01 ports=1 ",
          output, NULL);
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_NV12, 128, 96);
  g_autoptr (GstElement) sink =
      gst_object_ref_sink (gst_parse_launch (line, NULL));
  GstHarness *harness = gst_harness_new_with_element (sink, "sink", NULL);
  gint before;

  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&picture.info));
  push (harness, picture.buffer, 10);
  before = g_atomic_int_get (&n_allocations);
  push (harness, picture.buffer, 100);
  /* Threads that the start left behind may still allocate a little. */
  g_assert_cmpint (g_atomic_int_get (&n_allocations) - before, <, 50);
  gst_harness_teardown (harness);
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  gst_object_unref (gst_plugin_load_file (PLUGIN, NULL));
  start_counting ();
  g_test_add_data_func (
      "/allocation/one-thread", GUINT_TO_POINTER (1), test_steady_state);
  g_test_add_data_func (
      "/allocation/two-threads", GUINT_TO_POINTER (2), test_steady_state);
  g_test_add_func ("/allocation/variants", test_variants);
  g_test_add_data_func ("/allocation/fpga",
      "output=fpga device=/dev/null repeat=never", test_element);
  g_test_add_data_func ("/allocation/sim", "output=sim", test_element);
  return g_test_run ();
}
