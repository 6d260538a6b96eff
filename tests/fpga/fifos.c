/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=fpga to FIFOs: repeats, and readers that are late, stall or leave. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/fpga/fpgatest.h"

static void
make_fifo (void)
{
  fail_unless (mkfifo ("fifo", 0600) == 0);
  /* Whatever started the tests may have been ignoring it. */
  signal (SIGPIPE, SIG_DFL);
}

/* A reader that never reads. */
static gint
open_stalled (void)
{
  gint fd = open ("fifo", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

  fail_unless (fd >= 0);
  /* The default is 16 pages, which may be more than a frame. */
  fcntl (fd, F_SETPIPE_SZ, 4096);
  return fd;
}

static gboolean
has_data (gint fd)
{
  gint size = 0;

  return ioctl (fd, FIONREAD, &size) == 0 && size > 0;
}

static void
wait_for_repeats (LvdsTestRun *run, guint n)
{
  guint64 goal = counter (run, "repeated") + n;

  WAIT_FOR (counter (run, "repeated") >= goal);
}

/* Returns the number of frames. */
static gsize
finish (LvdsTestRun *run, Reader *reader, const gchar *order)
{
  g_autoptr (GBytes) stream = NULL;

  lvds_test_run_set_state (run, GST_STATE_NULL);
  stream = reader_finish (reader);
  assert_frames (stream, order);
  return g_bytes_get_size (stream) / FRAME_SIZE;
}

GST_START_TEST (test_late_reader_gets_each_frame_once)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo sync=false");
  Reader *reader;

  assert_prompt_change (run, GST_STATE_PAUSED);
  g_usleep (50000);
  reader = reader_start ("fifo", G_MAXINT);
  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (finish (run, reader, WHOLE_CLIP), N_FRAMES);
}
GST_END_TEST;

GST_START_TEST (test_repeats_through_pause_and_seek)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo repeat=always");
  Reader *reader = reader_start ("fifo", G_MAXINT);
  gint64 start_us = g_get_monotonic_time ();
  gsize frames;

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  wait_for_repeats (run, 3);
  assert_prompt_seek (run, 2);
  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  wait_for_repeats (run, 3);
  fail_unless (lvds_test_run_play (run));
  wait_for_repeats (run, 3);

  frames = finish (run, reader, "0 2 3 4");
  fail_unless_equals_int (counter (run, "copied"), 4);
  fail_unless_equals_int (counter (run, "shown"), 4);
  fail_unless_equals_int (counter (run, "repeated"), frames - 4);
  fail_unless (frames <= 2 + 60e-6 * (g_get_monotonic_time () - start_us));
}
GST_END_TEST;

/* /dev/null is a character device, and never pushes back. */
GST_START_TEST (test_never_outruns_the_refresh)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=/dev/null sync=false refresh-rate=40");
  gint64 start_us = g_get_monotonic_time ();

  fail_unless (lvds_test_run_play (run));
  wait_for_repeats (run, 16);
  /* 21 frames are 20 periods apart. */
  fail_unless (g_get_monotonic_time () - start_us >= 20 * 25000 * 0.99);
}
GST_END_TEST;

/* The device's stall of 0.2 s is twelve refreshes. */
GST_START_TEST (test_counts_underruns)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo repeat=always");
  gint stalled = open_stalled ();
  Reader *reader = reader_start ("fifo", 2 * FRAME_SIZE);

  lvds_test_run_set_state (run, GST_STATE_PAUSED);
  g_bytes_unref (reader_finish (reader));
  WAIT_FOR (counter (run, "repeated") == 1);
  g_usleep (200000);
  reader = reader_start ("fifo", G_MAXINT);
  wait_for_repeats (run, 2);
  fail_unless (counter (run, "underruns") >= 11);
  finish (run, reader, "0");
  close (stalled);
}
GST_END_TEST;

GST_START_TEST (test_packs_while_it_writes)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("device=fifo sync=false show-preroll-frame=false");
  gint stalled = open_stalled ();
  Reader *reader = reader_start ("fifo", FRAME_SIZE);

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  g_bytes_unref (reader_finish (reader));

  /* Frame 1 is stuck, frame 2 waits behind it, and there is room for no more.
   */
  WAIT_FOR (counter (run, "copied") == 3);
  g_usleep (50000);
  fail_unless_equals_int (counter (run, "copied"), 3);
  fail_unless_equals_int (counter (run, "shown"), 1);

  reader = reader_start ("fifo", G_MAXINT);
  fail_unless (lvds_test_run_play (run));
  finish (run, reader, "1 2 3 4");
  close (stalled);
}
GST_END_TEST;

GST_START_TEST (test_seek_cuts_no_frame)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo sync=false");
  gint stalled = open_stalled ();
  Reader *reader;

  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  WAIT_FOR (has_data (stalled));
  assert_prompt_seek (run, 3);
  reader = reader_start ("fifo", G_MAXINT);
  fail_unless (lvds_test_run_play (run));
  fail_unless_equals_int (finish (run, reader, "0 3 4"), 3);
  close (stalled);
}
GST_END_TEST;

GST_START_TEST (test_stop_does_not_wait_for_a_stalled_reader)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo repeat=always");
  gint stalled = open_stalled ();
  Reader *reader = reader_start ("fifo", FRAME_SIZE);

  lvds_test_run_set_state (run, GST_STATE_PLAYING);
  g_bytes_unref (reader_finish (reader));
  WAIT_FOR (counter (run, "copied") >= 2 && has_data (stalled));
  assert_prompt_change (run, GST_STATE_PAUSED);
  assert_prompt_change (run, GST_STATE_NULL);
  fail_unless (counter (run, "dropped") >= 1);
  close (stalled);
}
GST_END_TEST;

GST_START_TEST (test_stop_does_not_wait_for_a_reader_to_come)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo");
  g_auto (GStrv) errors = NULL;

  assert_prompt_change (run, GST_STATE_PLAYING);
  WAIT_FOR (lvds_test_run_find (run, "lvds-link"));
  assert_prompt_seek (run, 1);
  assert_prompt_change (run, GST_STATE_NULL);
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (errors), 0);
}
GST_END_TEST;

GST_START_TEST (test_no_reader_times_out)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo device-timeout=50");

  fail_if (lvds_test_run_play (run));
  assert_error (run, "Nothing opened the FIFO", "Start its reader");
}
GST_END_TEST;

GST_START_TEST (test_stalled_reader_times_out)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo device-timeout=50");
  gint stalled = open_stalled ();

  fail_if (lvds_test_run_play (run));
  assert_error (run, "stalled", "device-timeout");
  close (stalled);
}
GST_END_TEST;

/* While playing; and while paused, when only the repeats can notice. */
GST_START_TEST (test_reader_leaves)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo repeat=always");
  Reader *reader = reader_start ("fifo", 3 * FRAME_SIZE + 5);

  gst_element_set_state (
      run->pipeline, __i__ ? GST_STATE_PAUSED : GST_STATE_PLAYING);
  g_bytes_unref (reader_finish (reader));
  assert_error (run, "reader has left", "Start the reader");
  fail_unless (signal (SIGPIPE, SIG_DFL) == SIG_DFL);
}
GST_END_TEST;

GST_START_TEST (test_next_reader_starts_on_a_frame)
{
  g_autoptr (LvdsTestRun) run = clip_run_new ("device=fifo sync=false");
  Reader *reader = reader_start ("fifo", 1000);

  fail_if (lvds_test_run_play (run));
  g_bytes_unref (reader_finish (reader));
  /* The parser's own error, which follows ours, can fail the first change. */
  gst_element_set_state (run->pipeline, GST_STATE_READY);
  lvds_test_run_set_state (run, GST_STATE_READY);
  gst_bus_set_flushing (GST_ELEMENT_BUS (run->pipeline), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (run->pipeline), FALSE);

  reader = reader_start ("fifo", G_MAXINT);
  fail_unless (lvds_test_run_play (run));
  finish (run, reader, WHOLE_CLIP);
}
GST_END_TEST;

/* A transmitter takes its ports in step, so neither may wait for the other. */
GST_START_TEST (test_ports_are_written_at_once)
{
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("port-devices=\"fifo,other\" layout=planar");
  gint stalled = open_stalled ();
  Reader *reader;

  fail_unless (mkfifo ("other", 0600) == 0);
  reader = reader_start ("other", FRAME_SIZE / 2);
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  g_bytes_unref (reader_finish (reader));
  WAIT_FOR (has_data (stalled));
  close (stalled);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  assert_error (run, "reader has left", "Start the reader");
}
GST_END_TEST;

static gint thaw[2];

static void
freeze (int number)
{
  struct pollfd closed = { thaw[0], POLLIN, 0 };

  poll (&closed, 1, -1);
}

static void
skip_bytes (gint fd, gsize size)
{
  static guint8 bytes[FRAME_SIZE];
  struct pollfd data = { fd, POLLIN, 0 };

  for (gssize got; size > 0; size -= got) {
    g_assert_cmpint (poll (&data, 1, PATIENCE_US / 1000), ==, 1);
    got = read (fd, bytes, size);
    g_assert_cmpint (got, >, 0);
  }
}

/* The writers block signals, so they alone keep running. One port, then two. */
GST_START_TEST (test_repeats_need_no_other_thread)
{
  guint n_fifos = __i__ ? 2 : 1;
  g_autoptr (LvdsTestRun) run = clip_run_new (__i__
          ? "repeat=always port-devices=\"fifo,other\" layout=planar"
          : "repeat=always device=fifo");
  gint fds[2];

  fail_unless (mkfifo ("other", 0600) == 0 && pipe (thaw) == 0);
  fds[0] = open_stalled ();
  fds[1] = open ("other", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  signal (SIGUSR1, freeze);
  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);

  for (guint frame = 0; frame < 20; frame++) {
    if (frame == 5)
      signal_other_threads (SIGUSR1);
    for (guint i = 0; i < n_fifos; i++)
      skip_bytes (fds[i], FRAME_SIZE / n_fifos);
  }
  close (thaw[1]);
  lvds_test_run_set_state (run, GST_STATE_NULL);
  close (fds[0]);
  close (fds[1]);
}
GST_END_TEST;

/* Each port gets every frame, and changes frame at the same refresh. */
GST_START_TEST (test_repeating_ports_stay_in_step)
{
  g_autoptr (GBytes) clip = clip_words ("layout=planar");
  g_autoptr (LvdsTestRun) run =
      clip_run_new ("port-devices=\"fifo,other\" layout=planar repeat=always");
  const guint8 *words = g_bytes_get_data (clip, NULL);
  const gsize half = FRAME_SIZE / 2;
  const guint8 *ports[2];
  GBytes *streams[2];
  Reader *readers[2];
  gsize size, frame = 0;

  fail_unless (mkfifo ("other", 0600) == 0);
  for (guint i = 0; i < 2; i++)
    readers[i] = reader_start (i ? "other" : "fifo", G_MAXINT);
  fail_unless (lvds_test_run_through (run));
  for (guint i = 0; i < 2; i++) {
    streams[i] = reader_finish (readers[i]);
    ports[i] = g_bytes_get_data (streams[i], NULL);
  }

  size = MIN (g_bytes_get_size (streams[0]), g_bytes_get_size (streams[1]));
  for (gsize at = 0; at + half <= size; at += half) {
    frame += memcmp (ports[0] + at, words + frame * FRAME_SIZE, half) != 0;
    g_assert_cmpuint (frame, <, N_FRAMES);
    for (guint i = 0; i < 2; i++)
      g_assert_cmpmem (
          ports[i] + at, half, words + (2 * frame + i) * half, half);
  }
  fail_unless_equals_int (frame, N_FRAMES - 1);
  g_bytes_unref (streams[0]);
  g_bytes_unref (streams[1]);
}
GST_END_TEST;

GST_START_TEST (test_every_port_is_locked)
{
  g_autoptr (LvdsTestRun) first =
      clip_run_new ("port-devices=\"other,fifo\" layout=planar");
  g_autoptr (LvdsTestRun) second = clip_run_new ("device=fifo");

  fail_unless (mkfifo ("other", 0600) == 0);
  lvds_test_run_set_state (first, GST_STATE_READY);
  fail_if (lvds_test_run_play (second));
  assert_error (second, "lock on the FIFO", "Stop that pipeline");
}
GST_END_TEST;

GST_START_TEST (test_held_under_another_name)
{
  g_autoptr (LvdsTestRun) first =
      clip_run_new ("device=fifo sync=false on-stop=hold");
  g_autoptr (LvdsTestRun) second = clip_run_new ("device=./fifo sync=false");
  /* Keeps the reader from seeing an end between the two. */
  gint keeper = open ("fifo", O_RDWR | O_CLOEXEC);
  Reader *reader = reader_start ("fifo", FRAME_SIZE * N_FRAMES * 2);

  fail_unless (lvds_test_run_through (first));
  fail_unless (lvds_test_run_play (second));
  finish (second, reader, WHOLE_CLIP " " WHOLE_CLIP);
  close (keeper);
}
GST_END_TEST;

static Suite *
fifos_suite (void)
{
  TCase *tcase;
  Suite *suite = fpga_suite_new ("fpga-fifos", &tcase);

  tcase_add_checked_fixture (tcase, make_fifo, NULL);
  tcase_add_test (tcase, test_late_reader_gets_each_frame_once);
  tcase_add_test (tcase, test_repeats_through_pause_and_seek);
  tcase_add_test (tcase, test_never_outruns_the_refresh);
  tcase_add_test (tcase, test_counts_underruns);
  tcase_add_test (tcase, test_packs_while_it_writes);
  tcase_add_test (tcase, test_seek_cuts_no_frame);
  tcase_add_test (tcase, test_stop_does_not_wait_for_a_stalled_reader);
  tcase_add_test (tcase, test_stop_does_not_wait_for_a_reader_to_come);
  tcase_add_test (tcase, test_no_reader_times_out);
  tcase_add_test (tcase, test_stalled_reader_times_out);
  tcase_add_loop_test (tcase, test_reader_leaves, 0, 2);
  tcase_add_test (tcase, test_next_reader_starts_on_a_frame);
  tcase_add_test (tcase, test_ports_are_written_at_once);
  tcase_add_loop_test (tcase, test_repeats_need_no_other_thread, 0, 2);
  tcase_add_test (tcase, test_repeating_ports_stay_in_step);
  tcase_add_test (tcase, test_every_port_is_locked);
  tcase_add_test (tcase, test_held_under_another_name);
  return suite;
}

GST_CHECK_MAIN (fifos)
