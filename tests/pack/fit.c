/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Geometry: crops, turns, scaling, borders, strides, fields and overlays. */

#include "tests/pack/lvdsfixture.h"

#include <math.h>
#include <string.h>

/* The source pixel that GstVideoOrientationMethod puts at x, y. */
static guint
turned_index (const LvdsPicture *picture, guint x, guint y)
{
  guint right = picture->crop.w - 1, bottom = picture->crop.h - 1;
  const guint from[][2] = {
    [GST_VIDEO_ORIENTATION_IDENTITY] = { x, y },
    [GST_VIDEO_ORIENTATION_90R] = { y, bottom - x },
    [GST_VIDEO_ORIENTATION_180] = { right - x, bottom - y },
    [GST_VIDEO_ORIENTATION_90L] = { right - y, x },
    [GST_VIDEO_ORIENTATION_HORIZ] = { right - x, y },
    [GST_VIDEO_ORIENTATION_VERT] = { x, bottom - y },
    [GST_VIDEO_ORIENTATION_UL_LR] = { y, x },
    [GST_VIDEO_ORIENTATION_UR_LL] = { right - y, bottom - x },
  };

  return (picture->crop.y + from[picture->orientation][1]) *
      picture->info.width +
      picture->crop.x + from[picture->orientation][0];
}

static void
set_turn (LvdsPicture *picture, GstVideoOrientationMethod orientation, gint x,
    gint y, gint w, gint h)
{
  gboolean sideways = orientation == GST_VIDEO_ORIENTATION_90R ||
      orientation == GST_VIDEO_ORIENTATION_90L ||
      orientation >= GST_VIDEO_ORIENTATION_UL_LR;

  picture->orientation = orientation;
  picture->dest =
      (GstVideoRectangle){ x, y, sideways ? h : w, sideways ? w : h };
}

/* whole is the uncropped, unturned frame as shown. */
static void
check_placed (const LvdsPicture *picture, const guint32 *whole, guint size)
{
  const GstVideoRectangle *dest = &picture->dest;
  g_autofree guint32 *shown = fixture_show (picture, size, size, FALSE);

  for (guint i = 0; i < size * size; i++) {
    guint x = i % size - dest->x, y = i / size - dest->y;
    guint32 expected = x < (guint) dest->w && y < (guint) dest->h
        ? whole[turned_index (picture, x, y)]
        : 0;

    if (shown[i] != expected)
      g_error ("%s, orientation %d: %06x at %u,%u should be %06x",
          picture->info.finfo->name, picture->orientation, shown[i], x, y,
          expected);
  }
}

static void
test_crop_turn_and_borders (void)
{
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    g_auto (LvdsPicture) picture = fixture_picture (*f, 84, 75);

    fixture_randomize (&picture, *f);
    g_autofree guint32 *whole = fixture_show (&picture, 84, 75, FALSE);
    for (guint i = 0; i < 16; i++) {
      picture.crop = i < 8 ? (GstVideoRectangle){ 3, 1, 81, 70 }
                           : (GstVideoRectangle){ 2, 2, 69, 73 };
      set_turn (&picture, i % 8, 5, 2, picture.crop.w, picture.crop.h);
      check_placed (&picture, whole, 88);
    }
  }
}

/* Copies into a larger frame with odd padding, as a decoder might deliver. */
static GstBuffer *
copy_padded (const LvdsPicture *picture, guint padding)
{
  const GstVideoInfo *info = &picture->info;
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info->size * 3, NULL);
  gsize offsets[GST_VIDEO_MAX_PLANES] = { 0 }, end = padding;
  gint strides[GST_VIDEO_MAX_PLANES] = { 0 };
  GstMapInfo map;

  gst_buffer_memset (buffer, 0, 0x77, info->size * 3);
  g_assert_true (gst_buffer_map (picture->buffer, &map, GST_MAP_READ));
  for (guint plane = 0; plane < info->finfo->n_planes; plane++) {
    gsize size = (plane + 1 < info->finfo->n_planes ? info->offset[plane + 1]
                                                    : info->size) -
        info->offset[plane];

    offsets[plane] = end;
    strides[plane] = info->stride[plane] + padding;
    for (gsize i = 0; i < size; i += info->stride[plane], end += strides[plane])
      gst_buffer_fill (
          buffer, end, map.data + info->offset[plane] + i, info->stride[plane]);
  }
  gst_buffer_unmap (picture->buffer, &map);
  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE,
      info->finfo->format, info->width, info->height, info->finfo->n_planes,
      offsets, strides);
  return buffer;
}

static void
test_video_meta (void)
{
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    g_auto (LvdsPicture) picture = fixture_picture (*f, 84, 10);
    const GstVideoFormatInfo *finfo = picture.info.finfo;

    if (*f == GST_VIDEO_FORMAT_RGB8P || GST_VIDEO_FORMAT_INFO_IS_TILED (finfo))
      continue;
    fixture_randomize (&picture, *f);
    picture.crop = (GstVideoRectangle){ 6, 2, 78, 8 };
    picture.dest = (GstVideoRectangle){ 0, 0, 78, 8 };
    g_autofree guint32 *tight = fixture_show (&picture, 78, 8, FALSE);

    /* Now the caps give the cropped size, and only the meta the whole. */
    GstBuffer *padded = copy_padded (&picture, finfo->depth[0] == 8 ? 13 : 24);
    gst_buffer_unref (picture.buffer);
    picture.buffer = padded;
    gst_video_info_set_format (&picture.info, *f, 78, 8);
    g_autofree guint32 *shown = fixture_show (&picture, 78, 8, FALSE);
    g_assert_cmpmem (shown, 78 * 8 * 4, tight, 78 * 8 * 4);
  }
}

/* The same samples in NV12 or P010, as GStreamer unpacks them. */
static LvdsPicture
make_linear (const LvdsPicture *picture)
{
  const GstVideoInfo *info = &picture->info;
  LvdsPicture linear =
      fixture_picture (info->finfo->depth[0] == 8 ? GST_VIDEO_FORMAT_NV12
                                                  : GST_VIDEO_FORMAT_P010_10LE,
          info->width, info->height);
  guint16 *row = g_new (guint16, 4 * (gsize) info->width);
  GstVideoFrame in, out;

  g_assert_true (
      gst_video_frame_map (&in, info, picture->buffer, GST_MAP_READ));
  g_assert_true (
      gst_video_frame_map (&out, &linear.info, linear.buffer, GST_MAP_WRITE));
  for (gint y = 0; y < info->height; y++) {
    info->finfo->unpack_func (info->finfo, GST_VIDEO_PACK_FLAG_NONE, row,
        in.data, info->stride, 0, y, info->width);
    out.info.finfo->pack_func (out.info.finfo, GST_VIDEO_PACK_FLAG_NONE, row, 0,
        out.data, out.info.stride, info->chroma_site, y, info->width);
  }
  gst_video_frame_unmap (&in);
  gst_video_frame_unmap (&out);
  g_free (row);
  return linear;
}

/* The frame has several tiles of every kind each way, and its last are cut. */
static void
test_tiles (void)
{
  for (const GstVideoFormat *f = fixture_formats (); *f; f++) {
    if (!GST_VIDEO_FORMAT_INFO_IS_TILED (gst_video_format_get_info (*f)))
      continue;
    g_auto (LvdsPicture) tiled = fixture_picture (*f, 1072, 270);

    g_test_message ("%s", tiled.info.finfo->name);
    fixture_randomize (&tiled, *f);
    g_auto (LvdsPicture) linear = make_linear (&tiled);

    for (guint i = 0; i < 3; i++) {
      if (i > 0)
        set_turn (
            &tiled, i == 1 ? GST_VIDEO_ORIENTATION_90R : 0, 0, 0, 600, 90);
      linear.orientation = tiled.orientation;
      linear.dest = tiled.dest;

      gsize w = tiled.dest.w, h = tiled.dest.h;
      g_autofree guint32 *shown = fixture_show (&tiled, w, h, TRUE);
      g_autofree guint32 *expected = fixture_show (&linear, w, h, TRUE);
      g_assert_cmpmem (shown, w * h * 4, expected, w * h * 4);
    }
  }
}

static void
check_refused (const LvdsPicture *picture)
{
  LvdsLink link = fixture_link (16, 16, 1, 1);
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_lanes (&link, &(LvdsPackSettings){ TRUE, 1 }, NULL);
  g_autoptr (GError) error = NULL;
  guint8 out[16 * 16 * 4];

  g_assert_false (lvds_packer_pack (packer, picture, out, 0, &error));
  g_assert_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT);
}

static void
test_bad_buffers (void)
{
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_NV12, 16, 16);

  picture.crop.x = 1;
  check_refused (&picture);
  picture.crop.x = 0;

  gst_buffer_resize (picture.buffer, 0, picture.info.size - 1);
  check_refused (&picture);
  gst_buffer_resize (picture.buffer, 0, picture.info.size);

  GstVideoMeta *meta = gst_buffer_add_video_meta (
      picture.buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_NV12, 16, 16);
  meta->stride[1] = 17;
  check_refused (&picture);
  meta->stride[1] = -64;
  check_refused (&picture);
  meta->stride[1] = 16;
  meta->width = 8;
  check_refused (&picture);
}

/* One field is red and the other blue; neither may take the other's chroma. */
static void
test_interlaced (void)
{
  g_auto (LvdsPicture) picture = fixture_picture (GST_VIDEO_FORMAT_I420, 8, 8);

  picture.info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  for (gsize y = 0; y < 8; y++) {
    gst_buffer_memset (picture.buffer, 8 * y, y % 2 ? 41 : 81, 8);
    gst_buffer_memset (picture.buffer, 64 + 4 * y,
        (guint8[]){ 90, 240, 240, 110 }[y / 4 * 2 + y % 2], 4);
  }

  g_autofree guint32 *shown = fixture_show (&picture, 8, 8, FALSE);
  for (guint i = 0; i < 64; i++)
    g_assert_cmpuint (
        fixture_distance (shown[i], i / 8 % 2 ? 0x0000ff : 0xff0000), <=, 1);
}

/* Line y of the frame is at level 10 y, whichever field holds it. */
static void
test_single_field (void)
{
  for (guint i = 0; i < 32; i++) {
    g_auto (LvdsPicture) picture =
        fixture_picture (GST_VIDEO_FORMAT_GRAY8, 12, 6);
    const guint bottom = i % 2, top = i / 2 % 2, size = 12 - 3 * top;
    const guint first = top + (top != bottom);
    const guint last = top + size - 1 - ((top + size - 1) % 2 != bottom);

    for (gsize y = 0; y < 6; y++)
      gst_buffer_memset (picture.buffer, 12 * y, 10 * (2 * y + bottom), 12);
    GST_BUFFER_FLAGS (picture.buffer) = bottom
        ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
        : GST_VIDEO_BUFFER_FLAG_TOP_FIELD;
    gst_video_info_set_interlaced_format (&picture.info, GST_VIDEO_FORMAT_GRAY8,
        GST_VIDEO_INTERLACE_MODE_ALTERNATE, 12, 12);
    picture.crop = (GstVideoRectangle){ 0, top, size, size };
    picture.dest = (GstVideoRectangle){ 0, 0, size, size };
    picture.orientation = i / 4;

    g_autofree guint32 *shown = fixture_show (&picture, size, size, FALSE);
    for (guint n = 0; n < size; n++) {
      /* By orientation, whether the frame's top is at the right or bottom. */
      guint y = top + ("01100101"[i / 4] == '1' ? size - 1 - n : n);
      gboolean sideways = "01010011"[i / 4] == '1';

      g_assert_cmpuint (shown[sideways ? n : n * size] & 0xff, ==,
          10 * CLAMP (y, first, last));
    }
  }
}

static void
paint_ramps (guint x, guint y, guint value[3], gconstpointer user_data)
{
  value[0] = 2 * x;
  value[1] = 3 * y;
  value[2] = 200 - x - y;
}

/* A linear filter keeps a ramp, so each pixel tells where it came from. */
static void
test_scaled_positions (void)
{
  static const gint sizes[][2] = { { 150, 120 }, { 233, 81 }, { 51, 41 },
    { 100, 40 }, { 20, 16 } };
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_RGB, 110, 84);

  fixture_paint (&picture, paint_ramps, NULL);
  picture.crop = (GstVideoRectangle){ 7, 3, 100, 80 };
  for (guint i = 0; i < 8 * G_N_ELEMENTS (sizes); i++) {
    gint w = sizes[i / 8][0], h = sizes[i / 8][1];
    LvdsPicture scaled = {
      .crop = { 0, 0, w, h }, .info.width = w, .orientation = i % 8
    };

    set_turn (&picture, i % 8, 0, 0, w, h);
    gint width = picture.dest.w, height = picture.dest.h;
    g_autofree guint32 *shown = fixture_show (&picture, width, height, FALSE);

    for (gint n = 0; n < width * height; n++) {
      guint from = turned_index (&scaled, n % width, n / width);
      guint column = from % w, row = from / w;
      gdouble x = 7 + CLAMP ((column + 0.5) * 100 / w - 0.5, 0, 99);
      gdouble y = 3 + CLAMP ((row + 0.5) * 80 / h - 0.5, 0, 79);
      gdouble slack = w < 50 ? 2 : 1.01;

      g_assert_cmpfloat_with_epsilon (shown[n] >> 16, 2 * x, slack);
      g_assert_cmpfloat_with_epsilon (shown[n] >> 8 & 0xff, 3 * y, slack);
    }
  }
}

static void
paint_stripes (guint x, guint y, guint value[3], gconstpointer user_data)
{
  value[0] = x % 5 == 0 ? 250 : 0;
}

/* Two taps would land on the stripes or between them. */
static void
test_reduction_averages (void)
{
  g_auto (LvdsPicture) picture =
      fixture_picture (GST_VIDEO_FORMAT_GRAY8, 200, 4);

  fixture_paint (&picture, paint_stripes, NULL);
  picture.dest.w = 40;
  g_autofree guint32 *shown = fixture_show (&picture, 40, 4, FALSE);
  for (guint x = 1; x < 39; x++)
    g_assert_cmpfloat_with_epsilon (shown[x] & 0xff, 50, 6);
}

static void
test_overlays (void)
{
  static const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_xRGB,
    GST_VIDEO_FORMAT_GRAY8 };
  guint32 whole[20 * 12];

  for (guint i = 0; i < 20 * 12; i++) {
    guint x = i % 20, y = i / 20;

    /* Red at an alpha of 0.2 over a grey of 100, and opaque blue. */
    whole[i] = x >= 4 && x < 10 && y >= 3 && y < 5 ? 0x835050 : 0x646464;
    if (x >= 15 && y < 6)
      whole[i] = 0x0000ff;
  }

  for (guint i = 0; i < 16; i++) {
    g_auto (LvdsPicture) picture = fixture_picture (formats[i / 8], 20, 12);

    fixture_fill (&picture, 100, 100, 100);
    fixture_add_overlay (
        &picture, 0x33ff0000, (GstVideoRectangle){ 4, 3, 6, 2 });
    fixture_add_overlay (
        &picture, 0xff0000ff, (GstVideoRectangle){ 15, -4, 30, 10 });
    fixture_add_overlay (
        &picture, 0xffffffff, (GstVideoRectangle){ 40, 40, 5, 5 });
    picture.crop = (GstVideoRectangle){ 2, 1, 17, 10 };
    set_turn (&picture, i % 8, 3, 1, 17, 10);
    check_placed (&picture, whole, 24);
  }
}

/* A packer that has seen other pictures, on several threads, gives the bytes of
 * a new one on one thread. */
static void
test_changes_and_threads (void)
{
  const GstVideoFormat *formats = fixture_formats ();
  LvdsLink link = fixture_link (96, 50, 2, 1);
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (LvdsPacker) packer =
      lvds_packer_new_lanes (&link, &(LvdsPackSettings){ TRUE, 3 }, NULL);
  guint8 out[96 * 50 * 4];

  for (guint i = 0; formats[i / 8]; i++) {
    g_auto (LvdsPicture) picture = fixture_picture (formats[i / 8], 72, 44);

    fixture_randomize (&picture, i);
    picture.orientation = i / 2 % 2 ? g_rand_int_range (rand, 0, 8) : 0;
    picture.dest.x = i / 4 % 2;
    if (i % 8 > 5)
      picture.dest.w = g_rand_int_range (rand, 1, 96);
    if (i % 3 > 0)
      fixture_add_overlay (
          &picture, 0x80000000 | i, (GstVideoRectangle){ 9, 9, 9, 9 });

    g_autofree guint8 *expected = fixture_lanes (&link, &picture, TRUE);
    g_assert_true (lvds_packer_pack (packer, &picture, out, 0, NULL));
    g_assert_cmpmem (out, sizeof out, expected, sizeof out);
  }
}

int
main (int argc, char **argv)
{
  fixture_init (&argc, &argv);
  g_test_add_func ("/fit/crop-turn-and-borders", test_crop_turn_and_borders);
  g_test_add_func ("/fit/video-meta", test_video_meta);
  g_test_add_func ("/fit/tiles", test_tiles);
  g_test_add_func ("/fit/bad-buffers", test_bad_buffers);
  g_test_add_func ("/fit/interlaced", test_interlaced);
  g_test_add_func ("/fit/single-field", test_single_field);
  g_test_add_func ("/fit/scaled-positions", test_scaled_positions);
  g_test_add_func ("/fit/reduction-averages", test_reduction_averages);
  g_test_add_func ("/fit/overlays", test_overlays);
  g_test_add_func ("/fit/changes-and-threads", test_changes_and_threads);
  return g_test_run ();
}
