/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Drivers, pipelines and frames for the tests that run in the guest. */
#include "tests/drm/lvdsguest.h"

#include <fcntl.h>
#include <gst/allocators/gstdmabuf.h>
#include <linux/udmabuf.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define CARD_DEVICE "/sys/class/drm/card0/device"

static gchar *driver_path, *device_name;

void
guest_write (const gchar *path, const gchar *text)
{
  gint fd = open (path, O_WRONLY);

  fail_unless (
      write (fd, text, strlen (text)) > 0, "%s: %s", path, g_strerror (errno));
  close (fd);
}

void
guest_set_knob (const gchar *name, guint value)
{
  g_autofree gchar *path = g_strconcat (FAKE_PARAMETERS, name, NULL);
  g_autofree gchar *text = g_strdup_printf ("%u", value);

  guest_write (path, text);
}

guint
guest_get_knob (const gchar *name)
{
  g_autofree gchar *path = g_strconcat (FAKE_PARAMETERS, name, NULL);
  g_autofree gchar *text = NULL;

  fail_unless (g_file_get_contents (path, &text, NULL, NULL));
  return g_ascii_strtoull (text, NULL, 10);
}

void
guest_bind (gboolean bound)
{
  g_autofree gchar *path =
      g_build_filename (driver_path, bound ? "bind" : "unbind", NULL);

  guest_write (path, device_name);
}

static void
reset_driver (void)
{
  static const struct
  {
    const gchar *name;
    guint value;
  } knobs[] = { { "width", FAKE_WIDTH }, { "height", FAKE_HEIGHT },
    { "h_total", 400 }, { "v_total", 250 }, { "clock_khz", 6000 },
    { "lvds_connected", 1 }, { "fixed_mode", 0 }, { "clock_step_khz", 1 },
    { "stalled", 0 }, { "overlay_fails", 0 }, { "old_kernel", 0 },
    { "pinned_clock", 0 }, { "format_1", DRM_FORMAT_XRGB8888 },
    { "format_2", 0 }, { "color_properties", 1 }, { "atomic", 1 },
    { "stale_flips", 0 }, { "modesets", 0 } };

  /* vkms has no driver to unbind, and no test leaves it changed. */
  if (!driver_path)
    return;
  if (g_file_test (CARD_DEVICE, G_FILE_TEST_EXISTS))
    guest_bind (FALSE);
  if (g_str_equal (device_name, "fakelvds")) {
    for (guint i = 0; i < G_N_ELEMENTS (knobs); i++)
      guest_set_knob (knobs[i].name, knobs[i].value);
    guest_write (FAKE_PARAMETERS "driver_name", "fakelvds");
    g_setenv ("LVDS_DRM_TRUST", "1", TRUE);
  }
  guest_bind (TRUE);
}

void
guest_pose_as (const gchar *driver)
{
  g_unsetenv ("LVDS_DRM_TRUST");
  guest_write (FAKE_PARAMETERS "driver_name", driver);
  guest_bind (FALSE);
  guest_bind (TRUE);
}

Suite *
guest_suite_new (const gchar *name, TCase **tcase)
{
  Suite *suite = lvds_test_suite_new (name, tcase);
  g_autofree gchar *device = realpath (CARD_DEVICE, NULL);

  /* These tests unbind drivers, which is no way to treat a real machine. */
  if (!g_getenv ("VM_OUT") || !device)
    g_error ("Run this with tests/vm/run and a GPU.");
  driver_path = realpath (CARD_DEVICE "/driver", NULL);
  device_name = g_path_get_basename (device);
  tcase_add_checked_fixture (*tcase, reset_driver, NULL);

  /* Once, rather than in each test's process. */
  gst_object_unref (gst_plugin_load_by_name ("lvds"));
  gst_object_unref (gst_plugin_load_by_name ("app"));
  return suite;
}

gchar *
guest_command (const gchar *format, ...)
{
  g_autofree gchar *command = NULL;
  gchar *output = NULL;
  va_list arguments;
  gint status;

  va_start (arguments, format);
  command = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  fail_unless (
      g_spawn_command_line_sync (command, &output, NULL, &status, NULL));
  fail_unless (status == 0, "%s: %s", command, output);
  return output;
}

gint
guest_open_card (void)
{
  gint fd = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);

  fail_unless (drmSetClientCap (fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0);
  return fd;
}

LvdsTestRun *
guest_sink_new (const gchar *format, ...)
{
  g_autofree gchar *properties = NULL;
  va_list arguments;

  va_start (arguments, format);
  properties = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return lvds_test_run_new (
      "appsrc name=src format=time ! lvdssink name=sink sync=false %s",
      properties);
}

void
guest_push (LvdsTestRun *run, const GstVideoInfo *info, GstBuffer *buffer)
{
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (info);
  g_autoptr (GstSample) sample = gst_sample_new (buffer, caps, NULL, NULL);
  GstFlowReturn flow;

  gst_buffer_unref (buffer);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  g_signal_emit_by_name (
      lvds_test_run_get (run, "src"), "push-sample", sample, &flow);
}

static guint64
count_rendered (LvdsTestRun *run)
{
  g_auto (GStrv) errors = lvds_test_run_texts (run, GST_MESSAGE_ERROR);
  g_autoptr (GstStructure) stats = NULL;
  guint64 rendered = 0;

  fail_if (errors[0], "%s", errors[0]);
  g_object_get (guest_sink (run), "stats", &stats, NULL);
  gst_structure_get_uint64 (stats, "rendered", &rendered);
  return rendered;
}

void
guest_show (LvdsTestRun *run, const GstVideoInfo *info, GstBuffer *buffer)
{
  guint64 before;

  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  before = count_rendered (run);
  guest_push (run, info, buffer);
  guest_await (count_rendered (run) > before);
}

void
guest_finish (LvdsTestRun *run)
{
  GstFlowReturn flow;

  g_signal_emit_by_name (
      lvds_test_run_get (run, "src"), "end-of-stream", &flow);
  fail_unless (lvds_test_run_play (run));
}

guint
guest_count_texts (LvdsTestRun *run, GstMessageType type)
{
  g_auto (GStrv) texts = lvds_test_run_texts (run, type);

  return g_strv_length (texts);
}

void
guest_expect_phrases (
    LvdsTestRun *run, GstMessageType type, const gchar **phrases)
{
  g_auto (GStrv) texts = lvds_test_run_texts (run, type);
  g_autofree gchar *all = g_strjoinv (" | ", texts);

  fail_unless (g_strv_length (texts) == 1, "not one message: %s", all);
  for (; *phrases; phrases++)
    fail_unless (strstr (all, *phrases), "no \"%s\" in: %s", *phrases, all);
}

void
guest_expect_routes (LvdsTestRun *run, guint zero_copy, guint copied)
{
  fail_unless_equals_int (
      lvds_test_counter (guest_sink (run), "zero-copy"), zero_copy);
  fail_unless_equals_int (
      lvds_test_counter (guest_sink (run), "copied"), copied);
  fail_unless_equals_int (
      lvds_test_counter (guest_sink (run), "shown"), zero_copy + copied);
}

GstVideoInfo
guest_info (GstVideoFormat format, guint width, guint height)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, format, width, height);
  info.fps_n = 60;
  return info;
}

guint32
guest_pattern (guint x, guint y, guint seed)
{
  guint32 hash = (x + y * 4099 + seed * 1000003) * 2654435761U;

  return ((hash ^ (hash >> 13)) & 0xffffff) ?: 1;
}

GstBuffer *
guest_pattern_frame (guint width, guint height, guint seed)
{
  guint32 *pixels = g_new (guint32, width * height);

  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++)
      pixels[y * width + x] = guest_pattern (x, y, seed);
  }
  return gst_buffer_new_wrapped (pixels, width * height * 4);
}

GstBuffer *
guest_to_dmabuf (GstBuffer *content, gsize offset)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  gsize size = gst_buffer_get_size (content);
  struct udmabuf_create request = { memfd_create ("frame", MFD_ALLOW_SEALING),
    UDMABUF_FLAGS_CLOEXEC, 0, GST_ROUND_UP_N (offset + size, 4096) };
  gint device = open ("/dev/udmabuf", O_RDWR), fd;
  GstBuffer *buffer = gst_buffer_new ();
  GstMapInfo map;

  fail_unless (gst_buffer_map (content, &map, GST_MAP_READ));
  fail_unless (ftruncate (request.memfd, request.size) == 0);
  fail_unless (pwrite (request.memfd, map.data, size, offset) == (gssize) size);
  fail_unless (fcntl (request.memfd, F_ADD_SEALS, F_SEAL_SHRINK) == 0);
  gst_buffer_unmap (content, &map);
  gst_buffer_unref (content);

  fd = ioctl (device, UDMABUF_CREATE, &request);
  fail_unless (fd >= 0);
  close (device);
  close (request.memfd);
  gst_buffer_append_memory (
      buffer, gst_dmabuf_allocator_alloc (allocator, fd, request.size));
  gst_buffer_resize (buffer, offset, size);
  return buffer;
}
