// SPDX-License-Identifier: LGPL-2.1-or-later
// Clocks, 7:1 serializers and output buffers for Lattice ECP5. ODDR71B sends on
// both edges of an edge clock at 3.5 times the pixel rate, D0 first.
`default_nettype none

module lvds_phy #(
    parameter LANES = 10,
    parameter CLOCK_HZ = 74250000
) (
    input  wire ref_clk,    // at CLOCK_HZ
    input  wire resetn,
    output wire pixel_clk,
    output reg  ready,      // asynchronous: pixel_clk runs, and words are sent

    input  wire [7*LANES-1:0] words,
    input  wire               signal_on,
    output wire [  LANES-1:0] lanes_p    // the tools add each complement
);
  // The divider that brings the VCO nearest to 600 MHz, of its 400 to 800.
  localparam EDGE_KHZ = CLOCK_HZ / 2000 * 7;
  localparam VCO_DIV = (600000 + EDGE_KHZ / 2) / EDGE_KHZ;

  wire pll_clk, edge_clk, pll_locked, locked;

  EHXPLLL #(
      .CLKI_DIV(2), .CLKFB_DIV(7), .FEEDBK_PATH("CLKOP"),
      .CLKOP_DIV(VCO_DIV), .CLKOP_CPHASE(VCO_DIV - 1), .CLKOP_ENABLE("ENABLED")
  ) pll (
      .CLKI(ref_clk), .CLKFB(pll_clk), .CLKOP(pll_clk), .LOCK(pll_locked),
      .RST(1'b0), .STDBY(1'b0), .PLLWAKESYNC(1'b0), .ENCLKOP(1'b0),
      .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b0), .PHASESTEP(1'b0),
      .PHASELOADREG(1'b0));

  // The divider and each serializer count edges by themselves. They agree only
  // if all leave reset while the edge clock is stopped.
  reg [7:0] step;
  reg stop, reset;

  lvds_sync lock_sync (.clk(ref_clk), .resetn(resetn && pll_locked), .in(1'b1), .out(locked));

  always @(posedge ref_clk or negedge locked)
    if (!locked) begin
      {step, stop, reset, ready} <= {8'd0, 3'b010};
    end else begin
      if (!step[7]) step <= step + 1'b1;
      stop  <= step >= 32 && step < 96;
      reset <= step < 64;
      ready <= step[7];
    end

  ECLKSYNCB gate (.ECLKI(pll_clk), .STOP(stop), .ECLKO(edge_clk));
  CLKDIVF #(.DIV("3.5")) divider (
      .CLKI(edge_clk), .RST(reset), .ALIGNWD(1'b0), .CDIVX(pixel_clk));

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : lanes
      wire [6:0] word = words[7*lane+:7];
      wire serial;

      ODDR71B serializer (
          .ECLK(edge_clk), .SCLK(pixel_clk), .RST(reset), .Q(serial),
          .D0(word[6]), .D1(word[5]), .D2(word[4]), .D3(word[3]),
          .D4(word[2]), .D5(word[1]), .D6(word[0]));
      OBZ buffer (.I(serial), .T(!(ready && signal_on)), .O(lanes_p[lane]));
    end
  endgenerate
endmodule

`default_nettype wire
