/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Signals become light by ITU-R BT.2100, and the primaries become BT.709's.
 * Highlights are then rolled off by their brightest colour, which keeps their
 * hue, and the result is encoded as sRGB. */

#include "gst/pack/lvdstonemap.h"

#include "gst/pack/lvdsmatrix.h"

#include <math.h>

/* ITU-R BT.2408's reference white and 18 % grey card, in cd/m2 and as HLG
 * signals. Light is in units of that white, so the card shows at level 100. */
#define WHITE_NITS 203.0
#define GREY_NITS 26.0
#define GREY_HLG 0.38
/* What most PQ video is mastered to. */
#define USUAL_PEAK_NITS 1000
#define MAX_NITS 10000

G_STATIC_ASSERT (LVDS_MAX_SIGNAL == 255 << LVDS_MATRIX_BITS);

typedef struct
{
  gdouble x, y, z;
} Vector;

static gdouble
pq_to_light (gdouble signal)
{
  const gdouble m1 = 2610.0 / 16384, m2 = 2523.0 / 32;
  const gdouble c1 = 3424.0 / 4096, c2 = 2413.0 / 128, c3 = 2392.0 / 128;
  gdouble root = pow (signal, 1 / m2);

  return pow (fmax (root - c1, 0) / (c2 - c3 * root), 1 / m1) * MAX_NITS /
      WHITE_NITS;
}

/* BT.2100's system gamma is 1 for a display of 334 cd/m2, which is about what a
 * panel gives. So light is in proportion to the scene's. */
static gdouble
hlg_to_light (gdouble signal)
{
  const gdouble a = 0.17883277, b = 1 - 4 * a, c = 0.5 - a * log (4 * a);
  gdouble scene =
      signal <= 0.5 ? signal * signal / 3 : (exp ((signal - c) / a) + b) / 12;

  return scene / (GREY_HLG * GREY_HLG / 3) * GREY_NITS / WHITE_NITS;
}

static gdouble
light_to_srgb (gdouble light)
{
  return light <= 0.0031308 ? 12.92 * light
                            : 1.055 * pow (light, 1 / 2.4) - 0.055;
}

static gdouble
determinant (Vector a, Vector b, Vector c)
{
  return a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) +
      a.z * (b.x * c.y - b.y * c.x);
}

/* How much of basis[i] is in color. */
static gdouble
share_of (const Vector basis[3], guint i, Vector color)
{
  Vector next = basis[(i + 1) % 3], last = basis[(i + 2) % 3];

  return determinant (color, next, last) / determinant (basis[i], next, last);
}

/* The XYZ of red, green and blue, which add up to a white whose Y is 1. */
static void
get_basis (GstVideoColorPrimaries primaries, Vector basis[3])
{
  const GstVideoColorPrimariesInfo *p =
      gst_video_color_primaries_get_info (primaries);
  const Vector white = { p->Wx / p->Wy, 1, (1 - p->Wx - p->Wy) / p->Wy };
  const Vector unit[3] = { { p->Rx, p->Ry, 1 - p->Rx - p->Ry },
    { p->Gx, p->Gy, 1 - p->Gx - p->Gy }, { p->Bx, p->By, 1 - p->Bx - p->By } };

  for (guint i = 0; i < 3; i++) {
    gdouble share = share_of (unit, i, white);

    basis[i] =
        (Vector){ unit[i].x * share, unit[i].y * share, unit[i].z * share };
  }
}

static void
build_mix (LvdsToneMap *self)
{
  Vector from[3], to[3];

  /* GStreamer has no white for unknown primaries, nor in 1.22 for ST 428's. */
  if (gst_video_color_primaries_get_info (self->primaries)->Wy > 0)
    get_basis (self->primaries, from);
  else
    get_basis (GST_VIDEO_COLOR_PRIMARIES_BT2020, from);
  get_basis (GST_VIDEO_COLOR_PRIMARIES_BT709, to);

  for (guint i = 0; i < 3; i++) {
    for (guint j = 0; j < 2; j++)
      self->mix[i][j] = (gfloat) share_of (to, i, from[(i + 1 + j) % 3]);
  }
}

/* With a half, as kernels round down. */
static gdouble
level_at (gdouble x)
{
  return 0.5 +
      LVDS_MAX_SIGNAL *
      light_to_srgb ((x - LVDS_OCTAVE_BLACK) / LVDS_OCTAVE_SPAN);
}

/* Each parabola meets the curve at both ends of its octave, and between. */
static void
build_levels (LvdsToneMap *self)
{
  for (gint i = 0; i < LVDS_N_OCTAVES; i++) {
    gdouble x = ldexp (LVDS_OCTAVE_BLACK, i);
    gdouble a = level_at (x), b = level_at (1.5 * x), c = level_at (2 * x);

    self->levels[0][i] = (gfloat) (6 * a - 8 * b + 3 * c);
    self->levels[1][i] = (gfloat) ((12 * b - 7 * a - 5 * c) / x);
    self->levels[2][i] = (gfloat) ((2 * a - 4 * b + 2 * c) / (x * x));
  }
}

void
lvds_tone_map_update (LvdsToneMap *self, const LvdsPicture *picture)
{
  const GstVideoColorimetry *color = &picture->info.colorimetry;
  gboolean pq = color->transfer == GST_VIDEO_TRANSFER_SMPTE2084;
  gdouble nits = picture->peak ? picture->peak : USUAL_PEAK_NITS;
  /* HLG is relative to the display, whatever it was mastered on. */
  gdouble peak =
      pq ? CLAMP (nits, WHITE_NITS, MAX_NITS) / WHITE_NITS : hlg_to_light (1);

  if (self->transfer == color->transfer &&
      self->primaries == color->primaries && self->peak == picture->peak)
    return;
  self->transfer = color->transfer;
  self->primaries = color->primaries;
  self->peak = picture->peak;

  for (guint i = 0; i < G_N_ELEMENTS (self->light); i++) {
    gdouble signal = fmin ((2 * i + 0.5) / LVDS_MAX_SIGNAL, 1);

    self->light[i] =
        (gfloat) (pq ? pq_to_light (signal) : hlg_to_light (signal));
  }
  build_mix (self);
  build_levels (self);
  /* The hyperbola leaves the knee with no kink, and reaches 1 at the peak. */
  self->bend = (gfloat) (1 / (1.0 - LVDS_KNEE) - 1 / (peak - LVDS_KNEE));
}

guint
lvds_caps_get_peak (const GstCaps *caps)
{
  GstVideoMasteringDisplayInfo display;
  GstVideoContentLightLevel content;
  guint peak = 0;

  if (gst_video_mastering_display_info_from_caps (&display, caps))
    peak = display.max_display_mastering_luminance / 10000;
  if (gst_video_content_light_level_from_caps (&content, caps) &&
      content.max_content_light_level > 0 &&
      (peak == 0 || content.max_content_light_level < peak))
    peak = content.max_content_light_level;
  return peak;
}
