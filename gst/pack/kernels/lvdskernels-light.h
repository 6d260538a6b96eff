/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of both AVX kernels' tone map. The file that includes this
 * defines KERNEL, the vector types Floats and Ints, max_floats(), min_floats(),
 * round_down() and pick_by_octave(). */
#pragma once

/* Changes the primaries and rolls off, with the reference's very operations. */
KERNEL LVDS_INLINE void
fit_light (Floats light[3], const LvdsToneMap *map)
{
  const Floats zero = { 0 };
  Floats mixed[3], most = zero + LVDS_KNEE;

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++) {
    mixed[i] = light[i] + map->mix[i][0] * (light[(i + 1) % 3] - light[i]) +
        map->mix[i][1] * (light[(i + 2) % 3] - light[i]);
    most = max_floats (most, mixed[i]);
  }

  Floats above = most - LVDS_KNEE, divisor = above * map->bend + 1;
  Floats gain = min_floats (divisor * LVDS_KNEE + above, divisor) *
      LVDS_OCTAVE_SPAN / (divisor * most);

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    light[i] = max_floats (mixed[i], zero) * gain;
}

KERNEL LVDS_INLINE Ints
light_to_sums (const LvdsToneMap *map, Floats light)
{
  Floats x = light + LVDS_OCTAVE_BLACK, terms[3];

  LVDS_UNROLL
  for (guint i = 0; i < 3; i++)
    terms[i] = pick_by_octave (map->levels[i], x);
  return round_down ((terms[2] * x + terms[1]) * x + terms[0]);
}
