/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Links and pictures for the packer's tests and benchmark. */
#pragma once

#include "gst/pack/lvdspacker.h"

/* VESA, interleaved, first pixel odd, no blanking. */
LvdsLink fixture_link (guint width, guint height, guint ports, guint segments);

/* A frame of zeros, shown whole at its own size in the panel's corner. */
LvdsPicture fixture_picture (GstVideoFormat format, guint width, guint height);
void fixture_picture_clear (LvdsPicture *picture);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LvdsPicture, fixture_picture_clear)

/* The same bytes for the same seed. */
void fixture_random_bytes (guint8 *data, gsize size, guint32 seed);
void fixture_randomize (LvdsPicture *picture, guint32 seed);

/* A BGRx picture of pixels given as 0xRRGGBB. */
LvdsPicture fixture_rgb (const guint32 *pixels, guint width, guint height);

/* Gives each pixel's components, at the format's own depth. It is opaque. */
typedef void (*FixturePaint) (
    guint x, guint y, guint value[3], gconstpointer user_data);
void fixture_paint (
    LvdsPicture *picture, FixturePaint paint, gconstpointer user_data);
void fixture_fill (LvdsPicture *picture, guint c0, guint c1, guint c2);

/* Of one colour, not premultiplied. */
void fixture_add_overlay (
    LvdsPicture *picture, guint32 argb, GstVideoRectangle where);

/* A frame of lane words. */
guint8 *fixture_lanes (
    const LvdsLink *link, const LvdsPicture *picture, gboolean dither);

/* What a panel of this size shows, as 0xRRGGBB. */
guint32 *fixture_show (
    const LvdsPicture *picture, guint width, guint height, gboolean dither);

/* The largest difference between the colours of two pixels. */
guint fixture_distance (guint32 a, guint32 b);

/* Every format in LVDS_PICTURE_FORMATS, then UNKNOWN. */
const GstVideoFormat *fixture_formats (void);

void fixture_init (int *argc, char ***argv);
