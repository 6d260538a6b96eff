/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Links and pictures for the packer's tests and benchmark. */

#include "tests/pack/lvdsfixture.h"

#include <string.h>

LvdsLink
fixture_link (guint width, guint height, guint ports, guint segments)
{
  return (LvdsLink){
    .mode = { .width = width,
        .height = height,
        .ports = ports,
        .h_total = width / ports + 9,
        .h_front_porch = 2,
        .h_sync = 3,
        .v_total = height + 6,
        .v_front_porch = 1,
        .v_sync = 2 },
    .segments = segments,
    .mapping = LVDS_MAPPING_VESA_24,
    .port_order = { 0, 1, 2, 3 },
  };
}

LvdsPicture
fixture_picture (GstVideoFormat format, guint width, guint height)
{
  LvdsPicture picture = { .crop = { 0, 0, width, height },
    .dest = { 0, 0, width, height } };
  GstAllocationParams params = { .align = 63 };

  g_assert_true (
      gst_video_info_set_format (&picture.info, format, width, height));
  picture.buffer = gst_buffer_new_allocate (NULL, picture.info.size, &params);
  gst_buffer_memset (picture.buffer, 0, 0, picture.info.size);
  return picture;
}

void
fixture_picture_clear (LvdsPicture *picture)
{
  gst_clear_buffer (&picture->buffer);
  g_clear_pointer (&picture->overlays, gst_video_overlay_composition_unref);
}

void
fixture_random_bytes (guint8 *data, gsize size, guint32 seed)
{
  guint64 state = seed;

  for (gsize i = 0; i < size; i++) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    data[i] = state >> 40;
  }
}

void
fixture_randomize (LvdsPicture *picture, guint32 seed)
{
  GstMapInfo map;

  g_assert_true (gst_buffer_map (picture->buffer, &map, GST_MAP_WRITE));
  fixture_random_bytes (map.data, map.size, seed);
  gst_buffer_unmap (picture->buffer, &map);
}

LvdsPicture
fixture_rgb (const guint32 *pixels, guint width, guint height)
{
  LvdsPicture picture = fixture_picture (GST_VIDEO_FORMAT_BGRx, width, height);

  for (gsize i = 0; i < (gsize) width * height; i++) {
    guint32 pixel = GUINT32_TO_LE (pixels[i]);

    gst_buffer_fill (picture.buffer, 4 * i, &pixel, 4);
  }
  return picture;
}

void
fixture_paint (
    LvdsPicture *picture, FixturePaint paint, gconstpointer user_data)
{
  const GstVideoFormatInfo *finfo = picture->info.finfo;
  guint bits = gst_video_format_get_info (finfo->unpack_format)->depth[0];
  /* GStreamer 1.26 does not pack MediaTek's tiles where the frame cuts them. */
  guint width = GST_ROUND_UP_N (
      picture->info.width, g_str_has_prefix (finfo->name, "MT2110") ? 16 : 1);
  guint16 *row = g_new0 (guint16, 4 * (width + 8));
  GstVideoFrame frame;

  g_assert_true (gst_video_frame_map (
      &frame, &picture->info, picture->buffer, GST_MAP_READWRITE));
  for (gint y = 0; y < picture->info.height; y++) {
    for (guint x = 0; x < width; x++) {
      guint value[3];

      memset ((guint8 *) row + x * bits / 2, 0xff, bits / 8);
      paint (x, y, value, user_data);
      for (guint i = 0; i < finfo->n_components && i < 3; i++) {
        guint sample = value[i] << (bits - finfo->depth[i]);

        if (bits == 8)
          ((guint8 *) row)[4 * x + 1 + i] = sample;
        else
          row[4 * x + 1 + i] = sample;
      }
    }
    finfo->pack_func (finfo, GST_VIDEO_PACK_FLAG_NONE, row, 0, frame.data,
        frame.info.stride, frame.info.chroma_site, y, width);
  }
  gst_video_frame_unmap (&frame);
  g_free (row);
}

static void
paint_flat (guint x, guint y, guint value[3], gconstpointer user_data)
{
  memcpy (value, user_data, 3 * sizeof (guint));
}

void
fixture_fill (LvdsPicture *picture, guint c0, guint c1, guint c2)
{
  fixture_paint (picture, paint_flat, (guint[]){ c0, c1, c2 });
}

void
fixture_add_overlay (
    LvdsPicture *picture, guint32 argb, GstVideoRectangle where)
{
  guint32 pixels[4] = { argb, argb, argb, argb };
  g_autoptr (GstBuffer) buffer = gst_buffer_new_memdup (pixels, sizeof pixels);

  gst_buffer_add_video_meta (buffer, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_OVERLAY_COMPOSITION_FORMAT_RGB, 2, 2);
  GstVideoOverlayRectangle *rectangle =
      gst_video_overlay_rectangle_new_raw (buffer, where.x, where.y, where.w,
          where.h, GST_VIDEO_OVERLAY_FORMAT_FLAG_NONE);
  if (picture->overlays == NULL)
    picture->overlays = gst_video_overlay_composition_new (rectangle);
  else
    gst_video_overlay_composition_add_rectangle (picture->overlays, rectangle);
  gst_video_overlay_rectangle_unref (rectangle);
}

static guint8 *
pack (LvdsPacker *packer, const LvdsPicture *picture, gsize size)
{
  guint8 *data = g_malloc (size);
  GError *error = NULL;

  memset (data, 0xa5, size);
  g_assert_nonnull (packer);
  lvds_packer_pack (packer, picture, data, 0, &error);
  g_assert_no_error (error);
  return data;
}

guint8 *
fixture_lanes (
    const LvdsLink *link, const LvdsPicture *picture, gboolean dither)
{
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_lanes (link, &(LvdsPackSettings){ dither, 1 }, NULL);

  return pack (packer, picture, lvds_link_frame_size (link));
}

guint32 *
fixture_show (
    const LvdsPicture *picture, guint width, guint height, gboolean dither)
{
  LvdsLink link = fixture_link (width, height, 1, 1);
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_scanout (&link, &(LvdsEncoder){ 0 },
          &LVDS_PIXEL_FORMAT_XRGB8888, &(LvdsPackSettings){ dither, 1 }, NULL);
  guint32 *pixels =
      (guint32 *) pack (packer, picture, (gsize) width * height * 4);

  for (gsize i = 0; i < (gsize) width * height; i++)
    pixels[i] = GUINT32_FROM_LE (pixels[i]) & 0xffffff;
  return pixels;
}

guint
fixture_distance (guint32 a, guint32 b)
{
  gint most = 0;

  for (guint shift = 0; shift < 24; shift += 8) {
    gint difference = (gint) (a >> shift & 0xff) - (gint) (b >> shift & 0xff);

    most = MAX (most, ABS (difference));
  }
  return most;
}

const GstVideoFormat *
fixture_formats (void)
{
  static GstVideoFormat formats[128];
  g_auto (GStrv) names = g_strsplit_set (LVDS_PICTURE_FORMATS, "{, }", -1);
  guint n = 0;

  for (gchar **name = names; *name; name++) {
    if (**name != '\0') {
      formats[n] = gst_video_format_from_string (*name);
      g_assert_cmpint (formats[n], !=, GST_VIDEO_FORMAT_UNKNOWN);
      n++;
    }
  }
  return formats;
}

void
fixture_init (int *argc, char ***argv)
{
  g_test_init (argc, argv, NULL);
  /* A test loads the plugins that it needs. */
  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);
}
