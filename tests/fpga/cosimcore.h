/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The Verilated core, as C sees it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The pins of cosimtop.v. */
typedef struct
{
  bool aclk, aresetn, tvalid, pixel_clk, bit_clk, enable;
  bool flip, flip_store, arready;
  uint8_t tdata[16];

  bool tready, signal_on, locked, underrun, cut;
  uint8_t clock_lanes;
  uint16_t data_lanes;
  bool shown_store, arvalid;
  uint8_t arlen;
  uint32_t araddr;
} CorePins;

/* Applies the inputs and updates the outputs. */
void core_evaluate (CorePins *pins);

#ifdef __cplusplus
}
#endif
