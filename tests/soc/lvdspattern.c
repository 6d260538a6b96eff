/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The frames that the boards play. GStreamer converts them from RGB. */
#include "tests/soc/lvdsboard.h"

#include <fcntl.h>
#include <gst/allocators/gstdmabuf.h>
#include <unistd.h>
#include <xf86drm.h>

guint32
board_noise (guint x, guint y, guint seed)
{
  guint32 hash = (x + 4099 * y + 1000003 * seed + 1) * 2654435761U;

  return (hash ^ hash >> 15) * 2246822519U >> 8;
}

guint32
board_cell_colour (guint column, guint row, guint seed)
{
  if (column == GRID / 2 && row == GRID / 2)
    return CENTRE_COLOUR;
  /* From 48 to 207: never black or white, and no conversion clips. */
  guint32 noise = board_noise (column, row, seed);

  return 0x303030 + (noise & 0x7f7f7f) + (noise >> 2 & 0x202020);
}

static GstBuffer *
draw_rgb (const BoardView *view, const GstVideoInfo *info)
{
  const guint width = info->width, height = info->height;
  guint32 *pixels = g_malloc (info->size), *pixel = pixels;

  for (guint y = 0; y < height; y++) {
    if (!view->clip.noise && y > 0 &&
        y * GRID / height == (y - 1) * GRID / height) {
      memcpy (pixel, pixel - width, 4 * width);
      pixel += width;
      continue;
    }
    for (guint x = 0; x < width; x++) {
      guint32 colour = view->clip.noise
          ? board_noise (x, y, view->seed)
          : board_cell_colour (x * GRID / width, y * GRID / height, view->seed);

      *pixel++ = GUINT32_TO_LE (0xff000000 | colour);
    }
  }
  return gst_buffer_new_wrapped (pixels, info->size);
}

/* As a decoder's: contiguous memory from elsewhere, with padded rows. */
static GstBuffer *
allocate_padded (const GstVideoInfo *info, guint padding)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  GstVideoAlignment alignment = { .padding_right = padding };
  GstVideoInfo padded = *info;
  GstBuffer *buffer = gst_buffer_new ();
  struct drm_mode_create_dumb dumb = { .width = 1024, .bpp = 32 };
  gint card = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC), fd = -1;

  fail_unless (gst_video_info_align (&padded, &alignment));
  dumb.height = padded.size / 4096 + 1;
  fail_unless (drmIoctl (card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) == 0);
  fail_unless (drmPrimeHandleToFD (card, dumb.handle, DRM_RDWR, &fd) == 0);
  close (card);

  gst_buffer_append_memory (
      buffer, gst_dmabuf_allocator_alloc (allocator, fd, dumb.size));
  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_INFO_FORMAT (info), info->width, info->height,
      GST_VIDEO_INFO_N_PLANES (info), padded.offset, padded.stride);
  return buffer;
}

GstBuffer *
board_frame_new (const BoardView *view, const GstVideoInfo *info)
{
  GstBuffer *frame = view->clip.padding
      ? allocate_padded (info, view->clip.padding)
      : gst_buffer_new_allocate (NULL, info->size, NULL);
  g_autoptr (GstBuffer) rgb = NULL;
  GstVideoInfo from_info, to_info = *info;
  GstVideoFrame from, to;
  GstVideoConverter *converter;

  gst_video_info_set_format (
      &from_info, GST_VIDEO_FORMAT_BGRA, info->width, info->height);
  from_info.fps_n = info->fps_n;
  from_info.fps_d = info->fps_d;
  rgb = draw_rgb (view, &from_info);
  converter = gst_video_converter_new (&from_info, &to_info,
      gst_structure_new ("options", GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
          GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE, NULL));
  fail_unless (gst_video_frame_map (&from, &from_info, rgb, GST_MAP_READ));
  fail_unless (gst_video_frame_map (&to, &to_info, frame, GST_MAP_WRITE));
  gst_video_converter_frame (converter, &from, &to);
  gst_video_frame_unmap (&to);
  gst_video_frame_unmap (&from);
  gst_video_converter_free (converter);
  return frame;
}

void
board_add_subtitle (GstBuffer *frame, const BoardClip *clip)
{
  const guint x = clip->width / GRID, y = clip->height * (GRID - 1) / GRID;
  const guint width = clip->width - 2 * x, height = clip->height - y;
  g_autoptr (GstBuffer) white =
      gst_buffer_new_allocate (NULL, 4 * width * height, NULL);
  GstVideoOverlayRectangle *rectangle;
  GstVideoOverlayComposition *composition;

  gst_buffer_memset (white, 0, 0xff, 4 * width * height);
  gst_buffer_add_video_meta (white, GST_VIDEO_FRAME_FLAG_NONE,
      GST_VIDEO_OVERLAY_COMPOSITION_FORMAT_RGB, width, height);
  rectangle = gst_video_overlay_rectangle_new_raw (
      white, x, y, width, height, GST_VIDEO_OVERLAY_FORMAT_FLAG_NONE);
  composition = gst_video_overlay_composition_new (rectangle);
  gst_buffer_add_video_overlay_composition_meta (frame, composition);
  gst_video_overlay_composition_unref (composition);
  gst_video_overlay_rectangle_unref (rectangle);
}
