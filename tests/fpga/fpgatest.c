/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A clip of noise, and checks on the streams that are made of it. */
#include "tests/fpga/fpgatest.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

/* Ample for a loaded machine, yet under the 10 s of XDMA's own timeout. */
#define PROMPT_US (8 * G_TIME_SPAN_SECOND)

struct _Reader
{
  GThread *thread;
  gchar *path;
  gsize limit;
};

static void
write_clip (void)
{
  g_autoptr (GstBuffer) noise = lvds_test_noise (FRAME_SIZE * N_FRAMES, 1);
  GstMapInfo map;

  lvds_test_write_panel ("clip.panel", WIDTH, HEIGHT, 2, "");
  fail_unless (gst_buffer_map (noise, &map, GST_MAP_READ));
  fail_unless (g_file_set_contents_full ("clip.bgrx", (gchar *) map.data,
      map.size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
  gst_buffer_unmap (noise, &map);
}

Suite *
fpga_suite_new (const gchar *name, TCase **tcase)
{
  Suite *suite = lvds_test_suite_new (name, tcase);

  tcase_add_checked_fixture (*tcase, write_clip, NULL);
  return suite;
}

LvdsTestRun *
clip_run_new (const gchar *properties)
{
  return lvds_test_run_new (
      "filesrc location=clip.bgrx ! rawvideoparse format=bgrx width=%d "
      "height=%d framerate=24/1 ! lvdssink name=sink output=fpga "
      "panel=clip.panel qos=false max-lateness=-1 %s %s",
      WIDTH, HEIGHT, strstr (properties, "timeout") ? "" : "device-timeout=0",
      properties);
}

guint64
counter (LvdsTestRun *run, const gchar *name)
{
  return lvds_test_counter (lvds_test_run_get (run, "sink"), name);
}

GBytes *
clip_words (const gchar *properties)
{
  g_autofree gchar *all =
      g_strconcat ("device=plain.lanes sync=false ", properties, NULL);
  g_autoptr (LvdsTestRun) run = clip_run_new (all);
  GBytes *words;

  fail_unless (lvds_test_run_through (run));
  words = lvds_test_read ("plain.lanes");
  fail_unless_equals_uint64 (g_bytes_get_size (words), FRAME_SIZE * N_FRAMES);
  return words;
}

static gchar
name_frame (const guint8 *data, gsize size, GBytes *clip)
{
  const guint8 *words = g_bytes_get_data (clip, NULL);

  for (gsize i = 0; size >= FRAME_SIZE && i < N_FRAMES; i++) {
    if (memcmp (data, words + i * FRAME_SIZE, FRAME_SIZE) == 0)
      return '0' + i;
  }
  return '?';
}

void
assert_frames (GBytes *stream, const gchar *order)
{
  g_autoptr (GBytes) clip = clip_words ("");
  g_autoptr (GString) seen = g_string_new (NULL);
  gsize size;
  const guint8 *data = g_bytes_get_data (stream, &size);

  for (gsize at = 0; at < size; at += FRAME_SIZE) {
    gchar name = name_frame (data + at, size - at, clip);

    if (at == 0 || name != seen->str[seen->len - 1])
      g_string_append_printf (seen, "%s%c", at ? " " : "", name);
  }
  fail_unless_equals_string (seen->str, order);
}

static gboolean
has_error (LvdsTestRun *run)
{
  g_auto (GStrv) errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);

  return errors[0] != NULL;
}

void
assert_error (LvdsTestRun *run, const gchar *cause, const gchar *remedy)
{
  g_auto (GStrv) errors = NULL;

  WAIT_FOR (has_error (run));
  assert_prompt_change (run, GST_STATE_NULL);
  errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  fail_unless_equals_int (g_strv_length (errors), 1);
  fail_unless (strstr (errors[0], cause), "%s", errors[0]);
  fail_unless (strstr (errors[0], remedy), "%s", errors[0]);
}

static void
assert_prompt (const gchar *what, gint64 start_us)
{
  gint64 took_us = g_get_monotonic_time () - start_us;

  GST_INFO ("%s took %" G_GINT64_FORMAT " ms", what, took_us / 1000);
  fail_unless (took_us < PROMPT_US, "%s was held up", what);
}

void
assert_prompt_change (LvdsTestRun *run, GstState state)
{
  gint64 start_us = g_get_monotonic_time ();

  fail_if (
      gst_element_set_state (run->pipeline, state) == GST_STATE_CHANGE_FAILURE);
  assert_prompt (gst_element_state_get_name (state), start_us);
}

void
assert_prompt_seek (LvdsTestRun *run, guint frame)
{
  gint64 start_us = g_get_monotonic_time ();

  fail_unless (gst_element_seek_simple (run->pipeline, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE,
      gst_util_uint64_scale_ceil (frame, GST_SECOND, 24)));
  assert_prompt ("a seek", start_us);
}

void
signal_other_threads (gint number)
{
  g_autoptr (GDir) tasks = g_dir_open ("/proc/self/task", 0, NULL);
  pid_t ids[256];
  const gchar *task;
  guint n = 0;

  while ((task = g_dir_read_name (tasks)) && n < G_N_ELEMENTS (ids))
    ids[n++] = g_ascii_strtoull (task, NULL, 10);
  /* Before any signal, whose handler may stop a thread inside malloc (). */
  g_clear_pointer (&tasks, g_dir_close);
  while (n-- > 0) {
    if (ids[n] != gettid ())
      tgkill (getpid (), ids[n], number);
  }
}

static gpointer
read_fifo (gpointer data)
{
  const Reader *reader = data;
  GByteArray *bytes = g_byte_array_new ();
  gint fd = open (reader->path, O_RDONLY | O_CLOEXEC);
  guint8 part[16384];
  gssize size;

  g_assert (fd >= 0);
  while ((size = read (
              fd, part, MIN (sizeof part, reader->limit - bytes->len))) > 0)
    g_byte_array_append (bytes, part, size);
  close (fd);
  return g_byte_array_free_to_bytes (bytes);
}

Reader *
reader_start (const gchar *path, gsize limit)
{
  Reader *reader = g_new (Reader, 1);

  reader->path = g_strdup (path);
  reader->limit = limit;
  reader->thread = g_thread_new ("reader", read_fifo, reader);
  return reader;
}

GBytes *
reader_finish (Reader *reader)
{
  GBytes *bytes = g_thread_join (reader->thread);

  g_free (reader->path);
  g_free (reader);
  return bytes;
}
