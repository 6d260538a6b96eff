/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scratch folders, pipelines and pictures for the tests of the elements. */
#include "tests/common/lvdstest.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <png.h>

#define PATIENCE (60 * GST_SECOND)

static gchar *scratch;

static void
enter_scratch (void)
{
  scratch = g_dir_make_tmp ("lvds-test-XXXXXX", NULL);
  fail_unless (scratch && g_chdir (scratch) == 0);
  lvds_test_write_panel ("tiny.panel", TINY_WIDTH, TINY_HEIGHT, 2, "");
}

static int
remove_entry (
    const char *path, const struct stat *status, int type, struct FTW *place)
{
  return g_remove (path);
}

static void
leave_scratch (void)
{
  fail_unless (g_chdir ("/") == 0);
  nftw (scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
  g_clear_pointer (&scratch, g_free);
}

Suite *
lvds_test_suite_new (const gchar *name, TCase **tcase)
{
  Suite *suite = suite_create (name);

  *tcase = tcase_create ("general");
  tcase_add_checked_fixture (*tcase, enter_scratch, leave_scratch);
  suite_add_tcase (suite, *tcase);
  return suite;
}

void
lvds_test_write_panel (const gchar *path, guint width, guint height,
    guint ports, const gchar *more)
{
  guint h_total = width / ports + 8;
  guint v_total = height + 4;
  gdouble mhz_per_hz = h_total * v_total / 1e6;
  g_autofree gchar *text = g_strdup_printf (
      "[panel]\nformat-version=1\nvendor=Test\nmodel=TEST\n"
      "width=%u\nheight=%u\n"
      "[timing]\nclock-mhz=%.7f %.7f %.7f\nh-total=%u\nv-total=%u\n"
      "refresh-hz=40 60 80\n"
      "[link]\nports=%u\nmappings=vesa-24;jeida-24;jeida-18\n%s%s%s%s\n",
      width, height, 40 * mhz_per_hz, 60 * mhz_per_hz, 80 * mhz_per_hz, h_total,
      v_total, ports, strstr (more, "segments=") ? "" : "segments=1\n",
      strstr (more, "first-pixel=") ? "" : "first-pixel=odd\n",
      strstr (more, "sync=") ? "" : "sync=ignored\n", more);

  fail_unless (g_file_set_contents_full (
      path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0666, NULL));
}

void
lvds_test_write_turned_panel (const gchar *path, guint rotation)
{
  g_autoptr (GKeyFile) entry = g_key_file_new ();

  fail_unless (g_key_file_load_from_file (entry, "tiny.panel", 0, NULL));
  g_key_file_set_uint64 (entry, "panel", "rotation", rotation);
  fail_unless (g_key_file_save_to_file (entry, path, NULL));
}

static GstBusSyncReply
record (GstBus *bus, GstMessage *message, gpointer data)
{
  LvdsTestRun *run = data;

  if (GST_MESSAGE_TYPE (message) &
      (GST_MESSAGE_ERROR | GST_MESSAGE_WARNING | GST_MESSAGE_INFO |
          GST_MESSAGE_ELEMENT)) {
    g_mutex_lock (&run->lock);
    g_ptr_array_add (run->messages, gst_message_ref (message));
    g_mutex_unlock (&run->lock);
  }
  return GST_BUS_PASS;
}

LvdsTestRun *
lvds_test_run_new (const gchar *format, ...)
{
  LvdsTestRun *run = g_new0 (LvdsTestRun, 1);
  g_autofree gchar *description = NULL;
  g_autoptr (GError) error = NULL;
  va_list arguments;

  va_start (arguments, format);
  description = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  run->pipeline = gst_parse_launch (description, &error);
  fail_if (error, "%s: %s", description, error ? error->message : "");
  g_mutex_init (&run->lock);
  run->messages =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_message_unref);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (run->pipeline), record, run, NULL);
  return run;
}

void
lvds_test_run_free (LvdsTestRun *run)
{
  gst_element_set_state (run->pipeline, GST_STATE_NULL);
  gst_bus_set_sync_handler (GST_ELEMENT_BUS (run->pipeline), NULL, NULL, NULL);
  gst_bus_set_flushing (GST_ELEMENT_BUS (run->pipeline), TRUE);
  g_ptr_array_unref (run->messages);
  gst_object_unref (run->pipeline);
  g_mutex_clear (&run->lock);
  g_free (run);
}

void
lvds_test_run_set_state (LvdsTestRun *run, GstState state)
{
  gst_element_set_state (run->pipeline, state);
  fail_unless_equals_int (
      gst_element_get_state (run->pipeline, NULL, NULL, PATIENCE),
      GST_STATE_CHANGE_SUCCESS);
}

gboolean
lvds_test_run_play (LvdsTestRun *run)
{
  g_autoptr (GstMessage) end = NULL;

  if (gst_element_set_state (run->pipeline, GST_STATE_PLAYING) ==
      GST_STATE_CHANGE_FAILURE)
    return FALSE;
  end = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (run->pipeline), PATIENCE,
      GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  fail_unless (end != NULL, "the pipeline hangs");
  return end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS;
}

gboolean
lvds_test_run_through (LvdsTestRun *run)
{
  gboolean ended = lvds_test_run_play (run);

  lvds_test_run_set_state (run, GST_STATE_NULL);
  return ended;
}

GstElement *
lvds_test_run_get (LvdsTestRun *run, const gchar *name)
{
  GstElement *element = gst_bin_get_by_name (GST_BIN (run->pipeline), name);

  fail_unless (element != NULL);
  gst_object_unref (element);
  return element;
}

GStrv
lvds_test_run_texts (LvdsTestRun *run, GstMessageType type)
{
  g_autoptr (GStrvBuilder) texts = g_strv_builder_new ();

  g_mutex_lock (&run->lock);
  for (guint i = 0; i < run->messages->len; i++) {
    GstMessage *message = run->messages->pdata[i];
    g_autoptr (GError) error = NULL;

    if (GST_MESSAGE_TYPE (message) != type ||
        !g_str_has_prefix (G_OBJECT_TYPE_NAME (message->src), "GstLvds"))
      continue;
    if (type == GST_MESSAGE_ERROR)
      gst_message_parse_error (message, &error, NULL);
    else if (type == GST_MESSAGE_WARNING)
      gst_message_parse_warning (message, &error, NULL);
    else
      gst_message_parse_info (message, &error, NULL);
    g_strv_builder_add (texts, error->message);
  }
  g_mutex_unlock (&run->lock);
  return g_strv_builder_end (texts);
}

const GstStructure *
lvds_test_run_find (LvdsTestRun *run, const gchar *name)
{
  const GstStructure *found = NULL;

  g_mutex_lock (&run->lock);
  for (guint i = 0; i < run->messages->len; i++) {
    if (gst_message_has_name (run->messages->pdata[i], name))
      found = gst_message_get_structure (run->messages->pdata[i]);
  }
  g_mutex_unlock (&run->lock);
  return found;
}

guint64
lvds_test_counter (GstElement *sink, const gchar *name)
{
  g_autoptr (GstStructure) counters = NULL;
  guint64 count = 0;

  g_object_get (sink, "counters", &counters, NULL);
  fail_unless (gst_structure_get_uint64 (counters, name, &count));
  return count;
}

LvdsTestImage *
lvds_test_image_load (const gchar *png_path)
{
  LvdsTestImage *image = g_new0 (LvdsTestImage, 1);
  png_image png = { .version = PNG_IMAGE_VERSION };

  fail_unless (png_image_begin_read_from_file (&png, png_path), "%s: %s",
      png_path, png.message);
  png.format = PNG_FORMAT_RGB;
  image->width = png.width;
  image->height = png.height;
  image->rgb = g_malloc ((gsize) png.width * png.height * 3);
  fail_unless (png_image_finish_read (&png, NULL, image->rgb, 0, NULL));
  return image;
}

void
lvds_test_image_free (LvdsTestImage *image)
{
  g_free (image->rgb);
  g_free (image);
}

guint32
lvds_test_image_at (const LvdsTestImage *image, guint x, guint y)
{
  g_assert (x < image->width && y < image->height);
  return GST_READ_UINT24_BE (image->rgb + ((gsize) y * image->width + x) * 3);
}

GstBuffer *
lvds_test_noise (gsize size, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  guint8 *bytes = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    bytes[i] = g_rand_int (random) & 0xff;
  return gst_buffer_new_wrapped (bytes, size);
}

GBytes *
lvds_test_read (const gchar *path)
{
  gchar *contents = NULL;
  gsize size = 0;

  fail_unless (
      g_file_get_contents (path, &contents, &size, NULL), "no %s", path);
  return g_bytes_new_take (contents, size);
}
