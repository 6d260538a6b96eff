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

static gboolean
is_sideways (GstVideoOrientationMethod orientation)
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

/* The one orientation that does both in turn. */
static GstVideoOrientationMethod
compose (GstVideoOrientationMethod first, GstVideoOrientationMethod second)
{
  gboolean swapped = is_sideways (first);
  gboolean sideways = swapped != is_sideways (second);
  gboolean x = reverses_x (first) !=
      (swapped ? reverses_y (second) : reverses_x (second));
  gboolean y = reverses_y (first) !=
      (swapped ? reverses_x (second) : reverses_y (second));
  GstVideoOrientationMethod both = GST_VIDEO_ORIENTATION_IDENTITY;

  while (is_sideways (both) != sideways || reverses_x (both) != x ||
      reverses_y (both) != y)
    both++;
  return both;
}

/* The whole panel, as the viewer sees it. */
static GstVideoRectangle
upright_panel (const LvdsPlacement *placement, const LvdsPanel *panel)
{
  if (is_sideways (placement->panel_rotation))
    return (
        GstVideoRectangle){ 0, 0, (gint) panel->height, (gint) panel->width };
  return (GstVideoRectangle){ 0, 0, (gint) panel->width, (gint) panel->height };
}

static GstVideoRectangle
upright_window (const LvdsPlacement *placement, const LvdsPanel *panel)
{
  if (placement->window.w > 0 && placement->window.h > 0)
    return placement->window;
  return upright_panel (placement, panel);
}

/* Takes a rectangle from the viewer's coordinates to the panel's. */
static void
turn_to_panel (const LvdsPlacement *placement, const LvdsPanel *panel,
    Span *across, Span *down)
{
  GstVideoRectangle whole = upright_panel (placement, panel);
  Span x = *across, y = *down;

  if (reverses_x (placement->panel_rotation))
    x.start = whole.w - x.start - x.size;
  if (reverses_y (placement->panel_rotation))
    y.start = whole.h - y.start - y.size;
  *across = is_sideways (placement->panel_rotation) ? y : x;
  *down = is_sideways (placement->panel_rotation) ? x : y;
}

void
lvds_placement_get_native_size (const LvdsPlacement *placement,
    const LvdsPanel *panel, gint *width, gint *height)
{
  GstVideoRectangle window = upright_window (placement, panel);
  GstVideoRectangle whole = upright_panel (placement, panel);
  gdouble excess =
      MAX ((gdouble) window.w / whole.w, (gdouble) window.h / whole.h);

  if (excess > 1) {
    window.w = MAX ((gint) lround (window.w / excess), 1);
    window.h = MAX ((gint) lround (window.h / excess), 1);
  }
  *width = is_sideways (placement->orientation) ? window.h : window.w;
  *height = is_sideways (placement->orientation) ? window.w : window.h;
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
  gboolean sideways = is_sideways (picture->orientation);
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

/* Keeps the middle share of one axis of the source. */
static void
crop_to (GstVideoRectangle *crop, gboolean vertical, gdouble share)
{
  gint *start = vertical ? &crop->y : &crop->x;
  gint *size = vertical ? &crop->h : &crop->w;
  Span span = { *start, *size };

  shrink_to (&span, *size * share);
  *start = (gint) span.start;
  *size = (gint) span.size;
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
  const GstVideoRectangle window = upright_window (placement, panel);
  const GstVideoOrientationMethod turn =
      compose (placement->orientation, placement->panel_rotation);
  const gboolean sideways = is_sideways (turn);
  const GstVideoOverlayCompositionMeta *overlays =
      buffer ? gst_buffer_get_video_overlay_composition_meta (buffer) : NULL;
  LvdsPicture picture = {
    .buffer = buffer,
    .info = *info,
    .crop = visible_part (buffer, info),
    .orientation = turn,
    .overlays = overlays ? overlays->overlay : NULL,
  };
  Span across = { window.x, window.w };
  Span down = { window.y, window.h };

  if (placement->keep_aspect || placement->crop_to_fill) {
    gboolean turned = is_sideways (placement->orientation);
    gdouble aspect = aspect_on_panel (&picture, panel), excess;

    if (is_sideways (placement->panel_rotation))
      aspect = 1 / aspect;
    excess = aspect * down.size / across.size;
    if (placement->crop_to_fill && excess > 1)
      crop_to (&picture.crop, turned, 1 / excess);
    else if (placement->crop_to_fill)
      crop_to (&picture.crop, !turned, excess);
    else if (excess > 1)
      shrink_to (&down, across.size / aspect);
    else
      shrink_to (&across, down.size * aspect);
  }

  turn_to_panel (placement, panel, &across, &down);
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
