/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables that take PQ and HLG video to an ordinary panel. */
#pragma once

#include "gst/pack/lvdspicture.h"

G_BEGIN_DECLS

/* The largest sum of an LvdsMatrix that has a light of its own. */
#define LVDS_MAX_SIGNAL 8160
/* Light up to this, where 1 is the panel's white, is shown as it is. */
#define LVDS_KNEE 0.35F
/* These take light from 0 to 1 to a float whose exponent ends in 0 to 7. */
#define LVDS_OCTAVE_BLACK 2.0F
#define LVDS_OCTAVE_SPAN 509.9F
#define LVDS_N_OCTAVES 8

/* With i, j and k the three colours in turn, so that grey stays grey:
 *
 *   l[i] = light[sum[i] / 2]
 *   mixed[i] = l[i] + mix[i][0] * (l[j] - l[i]) + mix[i][1] * (l[k] - l[i])
 *
 * All three are scaled alike, to take the largest from KNEE + d to KNEE +
 * d / (1 + d * bend). A parabola for each octave then gives the level. */
typedef struct
{
  gfloat light[LVDS_MAX_SIGNAL / 2 + 1];
  gfloat mix[3][2];
  gfloat bend;
  gfloat levels[3][LVDS_N_OCTAVES]; /* by power, in the units of a sum */

  /* What they were built for. */
  GstVideoTransferFunction transfer;
  GstVideoColorPrimaries primaries;
  guint peak;
} LvdsToneMap;

/* Builds the tables for an HDR picture, unless they suit it already. The map
 * starts as zeros. */
void lvds_tone_map_update (LvdsToneMap *map, const LvdsPicture *picture);

/* The brightest that caps say their video gets, in cd/m2, or 0. */
guint lvds_caps_get_peak (const GstCaps *caps);

G_END_DECLS
