/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The faults that the simulated panel can be given. */
#include "ext/sim/lvdssimwiring.h"

#include <string.h>

#define START_OF_FRAME 0x80
#define RGB_SIZE 3
/* What a back porch that is too short costs, in pixels and in lines. */
#define CROPPED 12

static gboolean
refuse (GError **error, const gchar *why)
{
  g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
      "sim-wiring does not fit: %s. Leave that flag out.", why);
  return FALSE;
}

gboolean
lvds_sim_wiring_apply_to_link (
    LvdsSimWiring wiring, LvdsLink *link, GError **error)
{
  guint ports = link->mode.ports;
  guint crossing = 0;

  if (wiring == LVDS_SIM_WIRING_AUTO)
    return TRUE;

  if ((wiring & LVDS_SIM_WIRING_VESA) && (wiring & LVDS_SIM_WIRING_JEIDA))
    return refuse (error, "a panel is strapped to vesa or to jeida, not both");
  if (wiring & LVDS_SIM_WIRING_VESA)
    link->mapping = LVDS_MAPPING_VESA_24;
  if (wiring & LVDS_SIM_WIRING_JEIDA)
    link->mapping = LVDS_MAPPING_JEIDA_24;

  if (wiring & LVDS_SIM_WIRING_SWAPPED_PORTS) {
    if (ports == link->segments)
      return refuse (error, "swapped-ports needs odd and even ports");
    crossing |= 1;
  }
  if (wiring & LVDS_SIM_WIRING_SWAPPED_HALVES) {
    if (link->segments < 2)
      return refuse (error, "swapped-halves needs a panel in segments");
    crossing |= ports / 2;
  }
  for (guint i = 0; i < ports; i++)
    link->port_order[i] = i ^ crossing;

  link->data_mirror = (wiring & LVDS_SIM_WIRING_MIRROR) != 0;
  return TRUE;
}

void
lvds_sim_wiring_apply_to_words (LvdsSimWiring wiring, guint8 *words, gsize size)
{
  for (guint lane = 0; lane < LVDS_WORD_SIZE; lane++) {
    if (!(wiring & (LVDS_SIM_WIRING_DEAD_LANE_0 << lane)))
      continue;
    for (gsize i = lane; i < size; i += LVDS_WORD_SIZE)
      words[i] &= START_OF_FRAME;
  }
}

void
lvds_sim_wiring_apply_to_picture (
    LvdsSimWiring wiring, guint8 *rgb, guint width, guint height, gsize stride)
{
  gsize row_size = (gsize) width * RGB_SIZE;
  gsize lost = (gsize) MIN (CROPPED, width) * RGB_SIZE;

  for (guint y = 0; y < height; y++) {
    guint8 *row = rgb + y * stride;

    /* The picture slides up and to the left, and black fills in behind it. */
    if (wiring & LVDS_SIM_WIRING_CROPPED_EDGES) {
      memset (row, 0, row_size);
      if (y + CROPPED < height)
        memcpy (row, row + CROPPED * stride + lost, row_size - lost);
    }
    if (wiring & LVDS_SIM_WIRING_LOST_LOW_BITS) {
      for (gsize i = 0; i < row_size; i++)
        row[i] &= 0xfc;
    }
  }
}
