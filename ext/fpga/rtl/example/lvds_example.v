// SPDX-License-Identifier: LGPL-2.1-or-later
// The core and an lvds_phy, set up from `lvds-panel export --format verilog`.
// Define LVDS_XC7 for Xilinx 7-series.
`default_nettype none

module lvds_example (
    ref_clk, enable, lanes_p,
`ifdef LVDS_XC7
    lanes_n,
`endif
    aclk, aresetn, tdata, tvalid, tready, underrun
);
  `include "panel.vh"

  // Port p has lanes 4*p to 4*p + 3, and its clock on lane 4*LVDS_PORTS + p.
  localparam LANES = 5 * LVDS_PORTS;

  input wire ref_clk;  // at LVDS_CLOCK_HZ
  input wire enable;  // the sink's signal-gpio
  output wire [LANES-1:0] lanes_p;
`ifdef LVDS_XC7
  output wire [LANES-1:0] lanes_n;
`endif
  // From the DMA engine.
  input wire aclk, aresetn, tvalid;
  input wire [32*LVDS_PORTS-1:0] tdata;
  output wire tready, underrun;

  wire [7*LANES-1:0] words;
  wire pixel_clk, ready, signal_on;

  lvds_phy #(.LANES(LANES), .CLOCK_HZ(LVDS_CLOCK_HZ)) phy (
      .ref_clk(ref_clk), .resetn(aresetn), .pixel_clk(pixel_clk), .ready(ready),
`ifdef LVDS_XC7
      .lanes_n(lanes_n),
`endif
      .words(words), .signal_on(signal_on), .lanes_p(lanes_p));

  lvds_tx #(
      .PORTS(LVDS_PORTS), .CLOCK_HZ(LVDS_CLOCK_HZ), .FIFO_LOG2(LVDS_FIFO_LOG2),
      .H_ACTIVE(LVDS_H_ACTIVE), .H_FRONT_PORCH(LVDS_H_FRONT_PORCH),
      .H_SYNC(LVDS_H_SYNC), .H_TOTAL(LVDS_H_TOTAL),
      .V_ACTIVE(LVDS_V_ACTIVE), .V_FRONT_PORCH(LVDS_V_FRONT_PORCH),
      .V_SYNC(LVDS_V_SYNC), .V_TOTAL(LVDS_V_TOTAL),
      .SYNC_ENABLE(LVDS_SYNC_ENABLE), .HSYNC_ACTIVE_LOW(LVDS_HSYNC_ACTIVE_LOW),
      .VSYNC_ACTIVE_LOW(LVDS_VSYNC_ACTIVE_LOW)
  ) core (
      .s_axis_aclk(aclk), .s_axis_aresetn(ready),
      .s_axis_tdata(tdata), .s_axis_tvalid(tvalid), .s_axis_tready(tready),
      .pixel_clk(pixel_clk), .bit_clk(1'b0), .enable(enable),
      .words(words), .signal_on(signal_on), .underrun(underrun),
      .clock_lanes(), .data_lanes(), .locked(), .cut());
endmodule

`default_nettype wire
