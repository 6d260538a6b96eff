/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Wraps the class that Verilator makes of cosimtop.v. */
#include "cosimcore.h"

#include <cstring>

#include "Vcosimtop.h"

static Vcosimtop *
create_core ()
{
  static VerilatedContext context;

  /* Registers start with seeded noise, which shows up a missing reset. */
  context.randReset (2);
  context.randSeed (1);
  context.threads (1);

  static Vcosimtop core (&context);
  return &core;
}

void
core_evaluate (CorePins *pins)
{
  static Vcosimtop *const core = create_core ();

  core->aclk = pins->aclk;
  core->aresetn = pins->aresetn;
  core->tvalid = pins->tvalid;
  core->pixel_clk = pins->pixel_clk;
  core->bit_clk = pins->bit_clk;
  core->enable = pins->enable;
  core->flip = pins->flip;
  core->flip_store = pins->flip_store;
  core->arready = pins->arready;
  std::memcpy (core->tdata.data (), pins->tdata, sizeof pins->tdata);
  core->eval ();

  pins->tready = core->tready;
  pins->signal_on = core->signal_on;
  pins->locked = core->locked;
  pins->underrun = core->underrun;
  pins->cut = core->cut;
  pins->clock_lanes = core->clock_lanes;
  pins->data_lanes = core->data_lanes;
  pins->shown_store = core->shown_store;
  pins->arvalid = core->arvalid;
  pins->arlen = core->arlen;
  pins->araddr = core->araddr;
}
