/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Crop, aspect ratio, orientation and clipping. */
#include "gst/display/lvdsplacement.h"

#include <math.h>

/* Datasheets round their millimetres; pixels this near to square are square. */
#define SQUARE_TOLERANCE 0.02

/* One axis of a rectangle, wide enough for any sum of two gints. */
typedef struct
{
  gint64 start;
  gint64 size;
} Span;

gboolean
lvds_orientation_is_sideways (GstVideoOrientationMethod orientation)
{
  return orientation == GST_VIDEO_ORIENTATION_90R ||
      orientation == GST_VIDEO_ORIENTATION_90L ||
      orientation == GST_VIDEO_ORIENTATION_UL_LR ||
      orientation == GST_VIDEO_ORIENTATION_UR_LL;
}

/* Whether the frame's left edge ends up at the right or at the bottom. */
static gboolean
reverses_x (GstVideoOrientationMethod orientation)
{
  return orientation == GST_VIDEO_ORIENTATION_180 ||
      orientation == GST_VIDEO_ORIENTATION_HORIZ ||
      orientation == GST_VIDEO_ORIENTATION_90L ||
      orientation == GST_VIDEO_ORIENTATION_UR_LL;
}

/* The same for its top edge. */
static gboolean
reverses_y (GstVideoOrientationMethod orientation)
{
  return orientation == GST_VIDEO_ORIENTATION_180 ||
      orientation == GST_VIDEO_ORIENTATION_VERT ||
      orientation == GST_VIDEO_ORIENTATION_90R ||
      orientation == GST_VIDEO_ORIENTATION_UR_LL;
}

static GstVideoRectangle
visible_part (GstBuffer *buffer, const GstVideoInfo *info)
{
  const GstVideoMeta *video =
      buffer ? gst_buffer_get_video_meta (buffer) : NULL;
  const GstVideoCropMeta *crop =
      buffer ? gst_buffer_get_video_crop_meta (buffer) : NULL;
  guint width = video ? video->width : (guint) info->width;
  guint height = video ? video->height : (guint) info->height;

  if (!crop || crop->x >= width || crop->y >= height || crop->width == 0 ||
      crop->height == 0)
    return (GstVideoRectangle){ 0, 0, info->width, info->height };

  return (GstVideoRectangle){ crop->x, crop->y,
    MIN (crop->width, width - crop->x), MIN (crop->height, height - crop->y) };
}

/* The picture's width over its height, in the panel's pixels. */
static gdouble
aspect_on_panel (const LvdsPicture *picture, const LvdsPanel *panel)
{
  gboolean sideways = lvds_orientation_is_sideways (picture->orientation);
  gint width = sideways ? picture->crop.h : picture->crop.w;
  gint height = sideways ? picture->crop.w : picture->crop.h;
  gdouble frame_par = 1;
  gdouble panel_par = lvds_panel_pixel_aspect (panel);

  if (picture->info.par_n > 0 && picture->info.par_d > 0)
    frame_par = (gdouble) picture->info.par_n / picture->info.par_d;

  /* A frame of the panel's own size was made for it, and is never scaled. */
  if (!isnormal (panel_par) || fabs (panel_par - 1) < SQUARE_TOLERANCE ||
      fabs (panel_par - 1) > LVDS_MAX_PIXEL_SKEW ||
      (frame_par == 1 && width == (gint) panel->width &&
          height == (gint) panel->height))
    panel_par = 1;

  return width * (sideways ? 1 / frame_par : frame_par) / height / panel_par;
}

static void
shrink_to (Span *span, gdouble size)
{
  gint64 rounded = llround (CLAMP (size, 1, (gdouble) span->size));

  span->start += (span->size - rounded) / 2;
  span->size = rounded;
}

/* Cuts dest to 0..limit, and the source's axis by the same share. */
static gboolean
clip (Span *dest, gint64 limit, gboolean reversed, gint *start, gint *size)
{
  gint64 before = MAX (-dest->start, 0);
  gint64 after = MAX (dest->start + dest->size - limit, 0);
  gint64 head, tail;

  if (before + after >= dest->size)
    return FALSE;

  head = (reversed ? after : before) * *size / dest->size;
  tail = (reversed ? before : after) * *size / dest->size;
  *start += (gint) head;
  *size -= (gint) (head + tail);
  dest->start += before;
  dest->size -= before + after;
  return TRUE;
}

LvdsPicture
lvds_placement_place (const LvdsPlacement *placement, const LvdsPanel *panel,
    GstBuffer *buffer, const GstVideoInfo *info)
{
  const GstVideoRectangle *window = &placement->window;
  const GstVideoOrientationMethod turn = placement->orientation;
  const gboolean sideways = lvds_orientation_is_sideways (turn);
  const GstVideoOverlayCompositionMeta *overlays =
      buffer ? gst_buffer_get_video_overlay_composition_meta (buffer) : NULL;
  LvdsPicture picture = {
    .buffer = buffer,
    .info = *info,
    .crop = visible_part (buffer, info),
    .orientation = turn,
    .overlays = overlays ? overlays->overlay : NULL,
  };
  Span across = { 0, panel->width };
  Span down = { 0, panel->height };

  if (window->w > 0 && window->h > 0) {
    across = (Span){ window->x, window->w };
    down = (Span){ window->y, window->h };
  }

  if (placement->keep_aspect) {
    gdouble aspect = aspect_on_panel (&picture, panel);

    if (aspect * down.size > across.size)
      shrink_to (&down, across.size / aspect);
    else
      shrink_to (&across, down.size * aspect);
  }

  if (!clip (sideways ? &down : &across,
          sideways ? panel->height : panel->width, reverses_x (turn),
          &picture.crop.x, &picture.crop.w) ||
      !clip (sideways ? &across : &down,
          sideways ? panel->width : panel->height, reverses_y (turn),
          &picture.crop.y, &picture.crop.h))
    return (LvdsPicture){ .info = *info };

  picture.dest = (GstVideoRectangle){ (gint) across.start, (gint) down.start,
    (gint) across.size, (gint) down.size };
  return picture;
}
