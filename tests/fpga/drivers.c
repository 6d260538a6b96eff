/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=fpga against tests/vm/modules/fakedma.c, in the virtual machine. */
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/fpga/fpgatest.h"

#define PARAMETERS "/sys/module/fakedma/parameters/"
#define BLOCK 8192

static void
put (const gchar *path, const gchar *text)
{
  gint fd = open (path, O_WRONLY | O_CLOEXEC);

  fail_unless (fd >= 0, "no %s", path);
  fail_unless (!*text || write (fd, text, strlen (text)) > 0);
  close (fd);
}

/* A number, or 1 for a flag that is set. */
static guint
parameter (const gchar *name)
{
  g_autofree gchar *path = g_strconcat (PARAMETERS, name, NULL);
  g_autofree gchar *text = NULL;

  fail_unless (g_file_get_contents (path, &text, NULL, NULL));
  return *text == 'Y' ? 1 : g_ascii_strtoull (text, NULL, 10);
}

/* XDMA's ring is a page longer than the clip's frame, as with 1920x1080. */
static void
reset_card (void)
{
  put (PARAMETERS "stall", "N");
  put (PARAMETERS "xdma_timeout_ms", "10000");
  put (PARAMETERS "xdma_ring_pages", "21");
  put (PARAMETERS "litepcie_late", "0");
  put ("/dev/fakedma", "");
}

static void
assert_card (gsize at, gsize size, const gchar *order)
{
  g_autoptr (GBytes) card = lvds_test_read ("/dev/fakedma");
  g_autoptr (GBytes) part = g_bytes_new_from_bytes (card, at, size);

  assert_frames (part, order);
}

static gsize
card_size (void)
{
  g_autoptr (GBytes) card = lvds_test_read ("/dev/fakedma");

  return g_bytes_get_size (card);
}

GST_START_TEST (test_xdma_frame_stores)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/xdma0_h2c_0 repeat=never block-size=16384 "
                    "card-addresses=\"0x40000,0x1000,0x20000\"");

  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (parameter ("largest_write"), 16384);
  assert_card (0x40000, FRAME_SIZE, "3");
  assert_card (0x1000, FRAME_SIZE, "4");
  assert_card (0x20000, FRAME_SIZE, "2");
}
GST_END_TEST;

GST_START_TEST (test_xdma_offset_does_not_advance)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/xdma0_h2c_0 repeat=never block-size=16384");

  fail_unless (lvds_test_run_through (run));
  assert_card (0, card_size (), "4");
}
GST_END_TEST;

GST_START_TEST (test_xdma_refuses_misalignment)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/xdma0_h2c_0 card-addresses=0x1004");

  fail_if (lvds_test_run_play (run));
  assert_error (run, "Invalid argument", "alignment");
}
GST_END_TEST;

static void
ignore (int number)
{
}

GST_START_TEST (test_xdma_stream_survives_signals)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=/dev/xdma0_h2c_1");

  signal (SIGUSR1, ignore);
  put (PARAMETERS "stall", "Y");
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  WAIT_FOR (parameter ("waiting") == 1);
  signal_other_threads (SIGUSR1);
  put (PARAMETERS "stall", "N");

  fail_unless (lvds_test_run_play (run));
  WAIT_FOR (counter (run, "repeated") > 0);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  fail_unless_equals_int (parameter ("aborts"), 0);
  fail_unless_equals_int (parameter ("largest_write"), FRAME_SIZE);
  assert_card (0, card_size (), WHOLE_CLIP);
}
GST_END_TEST;

GST_START_TEST (test_xdma_pauses_inside_frames)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/xdma0_h2c_1 repeat=never");

  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_int (parameter ("pauses"), N_FRAMES - 1);
  fail_unless_equals_uint64 (card_size (), N_FRAMES * FRAME_SIZE);
  assert_card (0, card_size (), WHOLE_CLIP);
}
GST_END_TEST;

/* As job control or a debugger does. No thread can block it. */
static void
stop_and_continue (void)
{
  pid_t parent = getpid (), child = fork ();

  if (child == 0) {
    kill (parent, SIGSTOP);
    usleep (200000);
    kill (parent, SIGCONT);
    _exit (0);
  }
  fail_unless (waitpid (child, NULL, 0) == child);
}

/* The second frame has one page before the ring wraps. An interruption there
 * is a timeout, and one after it is a short write. */
GST_START_TEST (test_xdma_restarts_an_interrupted_frame)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/xdma0_h2c_1 repeat=never");
  gsize cut = __i__ ? 4096 + (FRAME_SIZE - 4096) / 2 : 2048;

  put (PARAMETERS "xdma_hang_after", __i__ ? "2" : "1");
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  WAIT_FOR (parameter ("waiting") == 1);
  stop_and_continue ();
  fail_unless (lvds_test_run_through (run));

  fail_unless_equals_int (parameter ("aborts"), 1);
  fail_unless_equals_uint64 (card_size (), N_FRAMES * FRAME_SIZE + cut);
  assert_card (FRAME_SIZE + cut, (N_FRAMES - 1) * FRAME_SIZE, "1 2 3 4");
}
GST_END_TEST;

GST_START_TEST (test_xdma_times_out)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=/dev/xdma0_h2c_1");

  put (PARAMETERS "xdma_timeout_ms", "50");
  put (PARAMETERS "stall", "Y");
  fail_if (lvds_test_run_play (run));
  assert_error (run, "timed out", "FPGA is configured");
}
GST_END_TEST;

GST_START_TEST (test_xillybus)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/xillybus_lanes repeat=never");
  g_autoptr (LvdsTestRun) rival = clip_run_new ("device=/dev/xillybus_lanes");

  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (parameter ("flushes"), N_FRAMES);
  fail_unless_equals_uint64 (card_size (), N_FRAMES * FRAME_SIZE);
  assert_card (0, card_size (), WHOLE_CLIP);

  fail_if (lvds_test_run_play (rival));
  assert_error (rival, "busy", "Stop the program");
}
GST_END_TEST;

/* Frames follow one another with no gap; only the last is padded. */
GST_START_TEST (test_litepcie)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=/dev/litepcie0");
  g_autoptr (LvdsTestRun) rival = clip_run_new ("device=/dev/litepcie0");

  fail_unless (lvds_test_run_play (run));
  fail_if (lvds_test_run_play (rival));
  assert_error (rival, "is taken", "Stop the program");

  fail_unless (parameter ("dma_running"));
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_if (parameter ("dma_running"));
  assert_card (0, card_size () / FRAME_SIZE * FRAME_SIZE, WHOLE_CLIP);
}
GST_END_TEST;

/* A frame is nearly ten blocks, so 20 are lost from three frames. */
GST_START_TEST (test_litepcie_counts_dropped_blocks)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=/dev/litepcie0");

  put (PARAMETERS "litepcie_late", __i__ ? "20" : "0");
  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (counter (run, "underruns"), __i__ ? 3 : 0);
}
GST_END_TEST;

GST_START_TEST (test_lone_frames_are_padded_to_blocks)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/blocks0 repeat=never block-size=8192");
  g_autoptr (GBytes) card = NULL;
  gsize padded = GST_ROUND_UP_N (FRAME_SIZE, BLOCK);
  const guint8 *data;

  fail_unless (lvds_test_run_through (run));
  fail_unless_equals_uint64 (card_size (), N_FRAMES * padded);
  assert_card (0, FRAME_SIZE, "0");
  assert_card (4 * padded, FRAME_SIZE, "4");

  card = lvds_test_read ("/dev/fakedma");
  data = g_bytes_get_data (card, NULL);
  for (gsize i = FRAME_SIZE; i < padded; i++)
    fail_unless_equals_int (data[i], 0);
}
GST_END_TEST;

static const struct
{
  const gchar *properties;
  const gchar *cause;
  const gchar *remedy;
} mistakes[] = {
  { "device=/dev/blocks0 device-timeout=500", "return 0", "block-size" },
  { "device=/dev/litepcie0 repeat=never", "old data", "repeat" },
  { "device=/dev/litepcie0 block-size=4096", "8192", "block-size" },
  { "device=/dev/xillybus_lanes card-addresses=0", "seek", "card-addresses" },
  { "device=/dev/xdma9_h2c_0", "No such file", "driver is loaded" },
};

GST_START_TEST (test_one_clear_error)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (mistakes[__i__].properties);

  fail_if (lvds_test_run_play (run));
  assert_error (run, mistakes[__i__].cause, mistakes[__i__].remedy);
  fail_if (g_file_test ("/dev/xdma9_h2c_0", G_FILE_TEST_EXISTS));
}
GST_END_TEST;

static const gchar *const stalling[] = {
  "device=/dev/xdma0_h2c_1",
  "device=/dev/xillybus_lanes",
  "device=/dev/litepcie0",
  "device=/dev/stuck0",
};

GST_START_TEST (test_stop_during_a_stall_then_play_again)
{
  g_autoptr (LvdsTestRun) run = clip_run_new (stalling[__i__]);

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  put (PARAMETERS "stall", "Y");
  WAIT_FOR (parameter ("waiting") == 1);
  assert_prompt_seek (run, 2);
  assert_prompt_change (run, GST_STATE_READY);

  if (!strstr (stalling[__i__], "stuck"))
    WAIT_FOR (parameter ("waiting") == 0);
  put (PARAMETERS "stall", "N");
  WAIT_FOR (parameter ("waiting") == 0);
  g_usleep (20000);
  reset_card ();

  fail_unless (lvds_test_run_through (run));
  assert_card (0, card_size () / FRAME_SIZE * FRAME_SIZE, WHOLE_CLIP);
}
GST_END_TEST;

GST_START_TEST (test_stall_times_out)
{
  g_autofree gchar *properties =
      g_strconcat (stalling[__i__], " device-timeout=50", NULL);
  g_autoptr (LvdsTestRun) run = clip_run_new (properties);

  put (PARAMETERS "stall", "Y");
  fail_if (lvds_test_run_play (run));
  assert_error (run, "took no data", "device-timeout");
  put (PARAMETERS "stall", "N");
  WAIT_FOR (parameter ("waiting") == 0);
}
GST_END_TEST;

/* How many threads have a real-time priority, which must be this one. */
static guint
count_real_time_threads (gint priority)
{
  g_autoptr (GDir) tasks = g_dir_open ("/proc/self/task", 0, NULL);
  const gchar *task;
  guint n = 0;

  while ((task = g_dir_read_name (tasks))) {
    pid_t id = g_ascii_strtoull (task, NULL, 10);
    struct sched_param parameters;

    if (sched_getscheduler (id) == SCHED_FIFO) {
      fail_unless (sched_getparam (id, &parameters) == 0);
      fail_unless_equals_int (parameters.sched_priority, priority);
      n++;
    }
  }
  return n;
}

/* As root, and then as a user who may not have it. */
GST_START_TEST (test_writer_priority)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/null writer-priority=7");
  g_auto (GStrv) warnings = NULL;

  fail_unless (chmod (".", 0755) == 0);
  lvds_test_run_set_state (run, GST_STATE_READY);
  fail_unless (seteuid (__i__) == 0);
  fail_unless (lvds_test_run_play (run));
  fail_unless (seteuid (0) == 0);

  fail_unless_equals_int (count_real_time_threads (7), !__i__);
  warnings = lvds_test_run_texts (run, GST_MESSAGE_WARNING);
  fail_unless_equals_int (g_strv_length (warnings), __i__);
  fail_unless (!__i__ || strstr (warnings[0], "ulimit -r"));
}
GST_END_TEST;

GST_START_TEST (test_disk_fills)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=disk/out");
  g_autoptr (GBytes) stream = NULL;

  fail_unless (mkdir ("disk", 0700) == 0);
  fail_unless (mount ("none", "disk", "tmpfs", 0, "size=200k") == 0);
  fail_if (lvds_test_run_play (run));
  assert_error (run, "No space", "Free some space");
  stream = lvds_test_read ("disk/out");
  assert_frames (stream, "0 1");
  fail_unless (umount ("disk") == 0);
}
GST_END_TEST;

static Suite *
drivers_suite (void)
{
  TCase *tcase;
  Suite *suite = fpga_suite_new ("fpga-drivers", &tcase);

  /* Outside the virtual machine these names could be real hardware's. */
  if (!g_file_test (PARAMETERS, G_FILE_TEST_IS_DIR))
    g_error ("Run this with tests/vm/run -m fakedma.");

  tcase_add_checked_fixture (tcase, reset_card, NULL);
  tcase_add_test (tcase, test_xdma_frame_stores);
  tcase_add_test (tcase, test_xdma_offset_does_not_advance);
  tcase_add_test (tcase, test_xdma_refuses_misalignment);
  tcase_add_test (tcase, test_xdma_stream_survives_signals);
  tcase_add_test (tcase, test_xdma_pauses_inside_frames);
  tcase_add_loop_test (tcase, test_xdma_restarts_an_interrupted_frame, 0, 2);
  tcase_add_test (tcase, test_xdma_times_out);
  tcase_add_test (tcase, test_xillybus);
  tcase_add_test (tcase, test_litepcie);
  tcase_add_loop_test (tcase, test_litepcie_counts_dropped_blocks, 0, 2);
  tcase_add_test (tcase, test_lone_frames_are_padded_to_blocks);
  tcase_add_loop_test (tcase, test_one_clear_error, 0, G_N_ELEMENTS (mistakes));
  tcase_add_loop_test (tcase, test_stop_during_a_stall_then_play_again, 0,
      G_N_ELEMENTS (stalling));
  tcase_add_loop_test (tcase, test_stall_times_out, 0, G_N_ELEMENTS (stalling));
  tcase_add_loop_test (tcase, test_writer_priority, 0, 2);
  tcase_add_test (tcase, test_disk_fills);
  return suite;
}

GST_CHECK_MAIN (drivers)
