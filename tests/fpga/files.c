/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=fpga to regular files, and the mistakes in its settings. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/fpga/fpgatest.h"

static void
assert_file (const gchar *path, const gchar *order, gsize frames)
{
  g_autoptr (GBytes) stream = lvds_test_read (path);

  fail_unless_equals_uint64 (g_bytes_get_size (stream), frames * FRAME_SIZE);
  assert_frames (stream, order);
}

static void
assert_part (GBytes *a, gsize a_at, GBytes *b, gsize b_at, gsize size)
{
  g_autoptr (GBytes) part_of_a = g_bytes_new_from_bytes (a, a_at, size);
  g_autoptr (GBytes) part_of_b = g_bytes_new_from_bytes (b, b_at, size);

  fail_unless (g_bytes_equal (part_of_a, part_of_b));
}

GST_START_TEST (test_second_stream_appends)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=out sync=false");

  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (counter (run, "shown"), N_FRAMES);
  fail_unless_equals_int (counter (run, "repeated"), 0);
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless (lvds_test_run_through (run));
  assert_file ("out", WHOLE_CLIP " " WHOLE_CLIP, (gsize) 2 * N_FRAMES);

  fail_unless (lvds_test_run_through (run));
  assert_file ("out", WHOLE_CLIP, N_FRAMES);
}
GST_END_TEST;

GST_START_TEST (test_file_is_kept_until_there_is_a_frame)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=out");
  g_autoptr (GBytes) kept = NULL;

  fail_unless (g_file_set_contents ("out", "precious", -1, NULL));
  fail_unless (unlink ("clip.bgrx") == 0);
  fail_if (lvds_test_run_through (run));
  kept = lvds_test_read ("out");
  fail_unless_equals_int (g_bytes_get_size (kept), 8);
}
GST_END_TEST;

/* The limit raises SIGXFSZ as well, which would kill this process. */
GST_START_TEST (test_full_disk_leaves_whole_frames)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=out sync=false");
  struct rlimit old, limit;

  fail_unless (getrlimit (RLIMIT_FSIZE, &old) == 0);
  limit = (struct rlimit){ FRAME_SIZE * 5 / 2, old.rlim_max };
  fail_unless (setrlimit (RLIMIT_FSIZE, &limit) == 0);
  fail_if (lvds_test_run_play (run));
  assert_error (run, "out", "Free some space");
  fail_unless (setrlimit (RLIMIT_FSIZE, &old) == 0);
  assert_file ("out", "0 1", 2);
}
GST_END_TEST;

GST_START_TEST (test_blocks_add_nothing)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=out sync=false block-size=8192");

  fail_unless (lvds_test_run_through (run));
  assert_file ("out", WHOLE_CLIP, N_FRAMES);
}
GST_END_TEST;

GST_START_TEST (test_a_file_for_each_port)
{
  g_autoptr (GBytes) planar = clip_words ("layout=planar");
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("port-devices=\"0,1\" layout=planar sync=false");
  gsize plane = FRAME_SIZE / 2;

  fail_unless (lvds_test_run_through (run));
  for (gsize port = 0; port < 2; port++) {
    g_autoptr (GBytes) words = lvds_test_read (port ? "1" : "0");

    fail_unless_equals_uint64 (g_bytes_get_size (words), N_FRAMES * plane);
    for (gsize i = 0; i < N_FRAMES; i++)
      assert_part (words, i * plane, planar, (2 * i + port) * plane, plane);
  }
}
GST_END_TEST;

/* Five frames into two stores leave frame 4 in the first and 3 in the other. */
GST_START_TEST (test_addresses_are_dealt_round_the_ports)
{
  g_autoptr (GBytes) planar = clip_words ("layout=planar");
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("port-devices=\"0,1\" layout=planar sync=false "
                    "card-addresses=\"0x20000,0x30000, 0,65536\"");
  gsize plane = FRAME_SIZE / 2;

  fail_unless (lvds_test_run_through (run));
  for (gsize port = 0; port < 2; port++) {
    g_autoptr (GBytes) card = lvds_test_read (port ? "1" : "0");

    assert_part (
        card, 0x20000 + port * 0x10000, planar, (8 + port) * plane, plane);
    assert_part (card, port * 0x10000, planar, (6 + port) * plane, plane);
  }
}
GST_END_TEST;

#define STORES "device=out sync=false card-addresses=\"0,80800\" "

/* Makes the file "registers", of four words. */
static gint *
map_registers (void)
{
  gint fd = open ("registers", O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  gint *words;

  fail_unless (ftruncate (fd, 16) == 0);
  words = mmap (NULL, 16, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  fail_unless (words != MAP_FAILED);
  close (fd);
  return words;
}

/* This plays the FPGA, which is found showing store 0, or store 1. */
GST_START_TEST (test_flips_wait_for_the_status)
{
  g_autoptr (GBytes) clip = clip_words ("");
  g_autoptr (LvdsTestRun) run =
      clip_run_new (STORES "flip-register=\"registers:4,0x8\"");
  gint *words = map_registers ();
  gint shown = words[1] = words[2] = __i__;

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  for (gsize frame = 0; frame < N_FRAMES; frame++) {
    g_autoptr (GBytes) card = NULL;

    WAIT_FOR (g_atomic_int_get (&words[1]) == !shown);
    g_usleep (20000);
    card = lvds_test_read ("out");
    assert_part (
        card, !shown * FRAME_SIZE, clip, frame * FRAME_SIZE, FRAME_SIZE);
    if (frame > 0)
      assert_part (
          card, shown * FRAME_SIZE, clip, (frame - 1) * FRAME_SIZE, FRAME_SIZE);
    shown = !shown;
    g_atomic_int_set (&words[2], shown);
  }
  fail_unless (lvds_test_run_through (run));
  fail_unless (words[0] == 0 && words[3] == 0);
}
GST_END_TEST;

/* With no status, a store rests for a refresh after the flip away from it. */
GST_START_TEST (test_flips_wait_for_a_refresh)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new (STORES "flip-register=registers:0 refresh-rate=40");
  gint *words = map_registers ();
  gint64 start_us = g_get_monotonic_time ();

  fail_unless (lvds_test_run_through (run));
  fail_unless (
      g_get_monotonic_time () - start_us >= (gint64) (N_FRAMES - 1) * 25000);
  fail_unless_equals_int (words[0], 1);
  assert_file ("out", "3 4", 2);
}
GST_END_TEST;

GST_START_TEST (test_ignored_flip_times_out)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/null card-addresses=\"0,80800\" "
                    "flip-register=\"registers:0,4\" device-timeout=500");

  map_registers ();
  fail_if (lvds_test_run_play (run));
  assert_error (run, "not obeyed", "flip-register");
}
GST_END_TEST;

static const struct
{
  const gchar *properties;
  const gchar *cause;
  const gchar *remedy;
} mistakes[] = {
  { "", "nowhere to write", "Set device" },
  { "device=.", "directory", "Set device" },
  { "device=dangling", "No such file", "Check the path" },
  { "device=out port-devices=\"a,b\"", "Both", "only one" },
  { "port-devices=\"a,b\"", "port-devices", "layout=planar" },
  { "layout=planar port-devices=a", "has 2 ports", "each port" },
  { "layout=planar port-devices=\"a,\"", "\"a,\"", "each of" },
  { "layout=planar port-devices=\"a,b,c,d,e\"", "a,b,c,d,e", "up to 4" },
  { "layout=planar port-devices=\"a,./a\"", "the same", "of its own" },
  { "layout=planar port-devices=\"a,fifo\"", "not alike", "all FIFOs" },
  { "layout=planar port-devices=\"a,b\" card-addresses=0", "has 1 for 2",
      "each device" },
  { "device=out block-size=1000", "1000", "multiple of 16" },
  { "device=out card-addresses=\"0,-1\"", "\"-1\"", "such as" },
  { "device=out card-addresses=0xffffffffffffffff", "0xffff", "such as" },
  { "device=out card-addresses=\"0,80799\"", "overlap", "80800 bytes" },
  { "device=fifo card-addresses=0", "no addresses", "unset" },
  { "device=out card-addresses=0 flip-register=a:0", "nothing to flip", "two" },
  { STORES "flip-register=clip.bgrx", "\"clip.bgrx\"", "such as" },
  { STORES "flip-register=clip.bgrx:2", ":2", "multiples of 4" },
  { STORES "flip-register=\"clip.bgrx:4,4\"", ":4,4", "different" },
  { STORES "flip-register=\"clip.bgrx:0,0x10000\"", "0x10000", "one page" },
  { STORES "flip-register=missing:0", "No such file", "Check the path" },
  { STORES "flip-register=clip.panel:0x1000", "Invalid", "the offset" },
  { STORES "flip-register=\"clip.panel:0,4\"", "2 frame stores", "configured" },
  { "device=/dev/null dma-driver=litepcie", "LitePCIe", "dma-driver=generic" },
};

GST_START_TEST (test_one_clear_error)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (mistakes[__i__].properties);

  fail_unless (mkfifo ("fifo", 0600) == 0);
  fail_unless (symlink ("missing", "dangling") == 0);
  fail_if (lvds_test_run_play (run));
  assert_error (run, mistakes[__i__].cause, mistakes[__i__].remedy);
}
GST_END_TEST;

static Suite *
files_suite (void)
{
  TCase *tcase;
  Suite *suite = fpga_suite_new ("fpga-files", &tcase);

  tcase_add_test (tcase, test_second_stream_appends);
  tcase_add_test (tcase, test_file_is_kept_until_there_is_a_frame);
  tcase_add_test (tcase, test_full_disk_leaves_whole_frames);
  tcase_add_test (tcase, test_blocks_add_nothing);
  tcase_add_test (tcase, test_a_file_for_each_port);
  tcase_add_test (tcase, test_addresses_are_dealt_round_the_ports);
  tcase_add_loop_test (tcase, test_flips_wait_for_the_status, 0, 2);
  tcase_add_test (tcase, test_flips_wait_for_a_refresh);
  tcase_add_test (tcase, test_ignored_flip_times_out);
  tcase_add_loop_test (tcase, test_one_clear_error, 0, G_N_ELEMENTS (mistakes));
  return suite;
}

GST_CHECK_MAIN (files)
