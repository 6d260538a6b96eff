/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes a frame through every shipped entry, and through a device tree's panel,
 * to the simulated panel. */
#include <glib/gstdio.h>
#include <gst/gst.h>
#include <png.h>

#include "gst/panel/lvdspaneldb.h"
#include "tests/panel/fixtures.h"

/* Most of a run is the entry's power-sequence waits. */
#define N_THREADS 8
/* Unharmed by an 18-bit link, and different under any other mapping. */
#define COLOUR 0xc35514

static GError *
play (const gchar *properties)
{
  g_autofree gchar *line = g_strdup_printf (
      "videotestsrc num-buffers=1 pattern=solid-color foreground-color=%u ! "
      "video/x-raw,format=BGRx ! lvdssink output=sim dither=false %s",
      0xff000000U | COLOUR, properties);
  g_autoptr (GstElement) pipeline = gst_parse_launch (line, NULL);
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GstMessage) message = NULL;
  GError *error = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  message = gst_bus_timed_pop_filtered (
      bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, NULL);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return error;
}

static void
assert_shown (const gchar *properties, guint width, guint height)
{
  g_autofree gchar *path = NULL;
  g_autofree gchar *all = NULL;
  g_autofree guint8 *pixels = g_malloc ((gsize) width * height * 3);
  g_autoptr (GError) error = NULL;
  png_image image = { .version = PNG_IMAGE_VERSION };
  const guint8 *last = pixels + ((gsize) width * height - 1) * 3;

  g_close (g_file_open_tmp ("lvds-XXXXXX.png", &path, NULL), NULL);
  all = g_strdup_printf ("%s device=\"%s\"", properties, path);
  error = play (all);
  if (error)
    g_error ("%s: %s", properties, error->message);

  g_assert_true (png_image_begin_read_from_file (&image, path));
  g_assert_cmpuint (image.width, ==, width);
  g_assert_cmpuint (image.height, ==, height);
  image.format = PNG_FORMAT_RGB;
  g_assert_true (png_image_finish_read (&image, NULL, pixels, 0, NULL));
  g_assert_cmphex (last[0] << 16 | last[1] << 8 | last[2], ==, COLOUR);
  g_assert_cmpint (memcmp (pixels, pixels + 3, last - pixels), ==, 0);
  g_unlink (path);
}

static void
show_entry (gpointer data, gpointer unused)
{
  const LvdsPanel *panel = data;
  g_autofree gchar *properties = g_strdup_printf ("panel=\"%s\" %s %s",
      panel->model, panel->ports ? "" : "ports=1",
      panel->n_mappings ? "" : "mapping=vesa-24");

  assert_shown (properties, panel->width, panel->height);
}

static void
test_every_entry (void)
{
  g_autoptr (GPtrArray) panels = lvds_panel_db_list (NULL);
  GThreadPool *pool =
      g_thread_pool_new (show_entry, NULL, N_THREADS, TRUE, NULL);

  g_assert_cmpuint (panels->len, >, 67);
  for (guint i = 0; i < panels->len; i++)
    g_thread_pool_push (pool, panels->pdata[i], NULL);
  g_thread_pool_free (pool, FALSE, TRUE);
}

static void
test_asks_for_ports (void)
{
  g_autoptr (GError) error = play ("panel=innolux,g101ice-l01");

  g_assert_nonnull (error);
  assert_contains (error->message, "set ports to");
}

#ifdef HAVE_LIBFDT
static void
use_tree (const gchar *name)
{
  g_autofree gchar *path = g_build_filename (
      g_getenv ("LVDS_BUILD_ROOT"), "tests", "panel", name, NULL);

  g_setenv ("LVDS_DEVICE_TREE", path, TRUE);
}

static void
test_device_tree (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LvdsPanel) panel = NULL;

  use_tree ("none.dtb");
  g_assert_null (lvds_panel_from_system (&error));
  use_tree ("unknown-panel.dtb");
  g_assert_null (lvds_panel_from_system (&error));
  use_tree ("encoder-mapping.dtb");
  panel = lvds_panel_from_system (&error);
  g_assert_no_error (error);
  g_assert_cmpint (panel->mappings[0], ==, LVDS_MAPPING_VESA_24);
  use_tree ("board.dtb");
  assert_shown ("", 1920, 1080);
}
#endif

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  gst_init (NULL, NULL);
#ifdef HAVE_LIBFDT
  g_test_add_func ("/frames/device-tree", test_device_tree);
#endif
  g_test_add_func ("/frames/asks-for-ports", test_asks_for_ports);
  g_test_add_func ("/frames/every-entry", test_every_entry);
  return g_test_run ();
}
