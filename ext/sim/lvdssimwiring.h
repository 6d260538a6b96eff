/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The cable and straps of the simulated panel, which can be made wrong. */
#pragma once

#include "gst/panel/lvdslink.h"

G_BEGIN_DECLS

/* With no flag, the wiring is whatever the link's settings say it is. With
 * any, it is straight but for the faults named, whatever the settings say. */
typedef enum
{
  LVDS_SIM_WIRING_AUTO = 0,
  LVDS_SIM_WIRING_STRAIGHT = 1 << 0,
  LVDS_SIM_WIRING_VESA = 1 << 1,
  LVDS_SIM_WIRING_JEIDA = 1 << 2,
  LVDS_SIM_WIRING_SWAPPED_PORTS = 1 << 3,
  LVDS_SIM_WIRING_SWAPPED_HALVES = 1 << 4,
  LVDS_SIM_WIRING_MIRROR = 1 << 5,
  LVDS_SIM_WIRING_LOST_LOW_BITS = 1 << 6,
  LVDS_SIM_WIRING_CROPPED_EDGES = 1 << 7,
  LVDS_SIM_WIRING_DEAD_LANE_0 = 1 << 8,
  LVDS_SIM_WIRING_DEAD_LANE_1 = 1 << 9,
  LVDS_SIM_WIRING_DEAD_LANE_2 = 1 << 10,
  LVDS_SIM_WIRING_DEAD_LANE_3 = 1 << 11,
} LvdsSimWiring;

/* Turns the transmitter's link into the link as the panel receives it. */
gboolean lvds_sim_wiring_apply_to_link (
    LvdsSimWiring wiring, LvdsLink *link, GError **error);

/* Damages a frame of lane words on its way down the cable. */
void lvds_sim_wiring_apply_to_words (
    LvdsSimWiring wiring, guint8 *words, gsize size);

/* Damages the picture, in RGB, between the receiver and the glass. */
void lvds_sim_wiring_apply_to_picture (
    LvdsSimWiring wiring, guint8 *rgb, guint width, guint height, gsize stride);

G_END_DECLS
