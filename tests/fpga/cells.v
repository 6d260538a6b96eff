// SPDX-License-Identifier: LGPL-2.1-or-later
// Stand-ins for the vendors' cells, with no delays. They check how lvds_phy is
// wired, and stop the simulation where it breaks a cell's rule. They are not
// the vendors' models, which cannot be distributed.
`timescale 1ps / 1ps

// Multiplies a clock of 14000 ps. Every output rises with the input.
module pll_output #(parameter HALF = 1) (input in, output reg out = 0);
  initial @(posedge in) forever begin
    out = !out;
    #HALF;
  end
endmodule

module EHXPLLL #(
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, FEEDBK_PATH = "", CLKOP_DIV = 1, CLKOP_CPHASE = 0,
    CLKOP_ENABLE = ""
) (
    input CLKI, CLKFB, RST, STDBY, PLLWAKESYNC, ENCLKOP, PHASESEL0, PHASESEL1, PHASEDIR,
    PHASESTEP, PHASELOADREG, output CLKOP, output reg LOCK = 0
);
  localparam real VCO_MHZ = 1e6 / 14000 / CLKI_DIV * CLKFB_DIV * CLKOP_DIV;
  initial if (VCO_MHZ < 400 || VCO_MHZ > 800) $fatal(1, "the VCO is at %f MHz", VCO_MHZ);
  pll_output #(7000 * CLKI_DIV / CLKFB_DIV) op (CLKI, CLKOP);
  initial #300000 LOCK = 1;
endmodule

module ECLKSYNCB (input ECLKI, STOP, output ECLKO);
  reg stopped = 0;
  always @(negedge ECLKI) stopped <= STOP;
  assign ECLKO = ECLKI && !stopped;
endmodule

module CLKDIVF #(parameter DIV = "2.0") (input CLKI, RST, ALIGNWD, output reg CDIVX = 0);
  localparam EDGES = DIV == "3.5" ? 7 : 4;
  integer edges = 0;
  always @(CLKI) begin
    CDIVX = !RST && edges < 4;
    edges = RST ? 0 : (edges + 1) % EDGES;
  end
endmodule

module ODDR71B (input ECLK, SCLK, RST, D0, D1, D2, D3, D4, D5, D6, output reg Q = 0);
  reg [6:0] word = 0, bits = 0;
  integer edges = 0;
  time last_edge = 0;

  always @(posedge SCLK) word <= {D6, D5, D4, D3, D2, D1, D0};
  always @(ECLK) begin
    last_edge = $time;
    if (edges == 3) bits = word;
    {bits, Q} = {1'b0, bits};
    edges = RST ? 0 : (edges + 1) % 7;
  end
  always @(negedge RST) if ($time - last_edge < 28000) $fatal(1, "reset ends while ECLK runs");
endmodule

module OBZ (input I, T, output O);
  assign O = T ? 1'bz : I;
endmodule

module MMCME2_BASE #(
    parameter CLKIN1_PERIOD = 0, CLKFBOUT_MULT_F = 1, CLKOUT0_DIVIDE_F = 1, CLKOUT1_DIVIDE = 1
) (
    input CLKIN1, CLKFBIN, RST, PWRDWN, output CLKFBOUT, CLKOUT0, CLKOUT1, output reg LOCKED = 0
);
  localparam real VCO_MHZ = 1000 / CLKIN1_PERIOD * CLKFBOUT_MULT_F;
  initial if (VCO_MHZ < 600 || VCO_MHZ > 1200) $fatal(1, "the VCO is at %f MHz", VCO_MHZ);
  pll_output #(7000 * CLKOUT0_DIVIDE_F / CLKFBOUT_MULT_F) out0 (CLKIN1, CLKOUT0);
  pll_output #(7000 * CLKOUT1_DIVIDE / CLKFBOUT_MULT_F) out1 (CLKIN1, CLKOUT1);
  initial #300500 LOCKED = 1;
endmodule

module BUFIO (input I, output O);
  assign O = I;
endmodule

module BUFG (input I, output O);
  assign O = I;
endmodule

module BUFR #(parameter BUFR_DIVIDE = "", SIM_DEVICE = "") (input I, CE, CLR, output O);
  assign O = I;
endmodule

module OSERDESE2 #(
    parameter DATA_RATE_OQ = "DDR", DATA_WIDTH = 4, DATA_RATE_TQ = "DDR", TRISTATE_WIDTH = 4
) (
    input CLK, CLKDIV, RST, OCE, D1, D2, D3, D4, D5, D6, D7, D8, T1, T2, T3, T4, TCE, TBYTEIN,
    SHIFTIN1, SHIFTIN2, output reg OQ = 0, output TQ
);
  reg [7:0] word = 0, bits = 0;
  integer edges = 0;
  time last_word = 0;

  initial
    if (DATA_RATE_OQ != "SDR" || DATA_RATE_TQ != "BUF" || TRISTATE_WIDTH != 1)
      $fatal(1, "this mode has no width of 7");
  assign TQ = T1;
  always @(posedge CLKDIV) begin
    last_word = $time;
    word <= {D8, D7, D6, D5, D4, D3, D2, D1};
  end
  always @(posedge CLK) begin
    if (edges == 3) bits = word;
    {bits, OQ} = {1'b0, bits};
    edges = RST ? 0 : (edges + 1) % DATA_WIDTH;
  end
  always @(negedge RST) if ($time != last_word) $fatal(1, "reset does not end on CLKDIV");
endmodule

module OBUFTDS (input I, T, output O, OB);
  assign {O, OB} = T ? 2'bzz : {I, !I};
endmodule
