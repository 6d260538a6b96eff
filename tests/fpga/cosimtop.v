// SPDX-License-Identifier: LGPL-2.1-or-later
// The core as a user would set it up from `lvds-panel export`, behind pins that
// are the same for any number of ports.
`default_nettype none

module cosimtop #(
    parameter DATA_MIRROR = 0,
    parameter FIFO_SHORTFALL = 0,  // halvings of the exported FIFO
    parameter IDLE_MS = 0
) (
    input  wire         aclk,
    input  wire         aresetn,
    input  wire [127:0] tdata,
    input  wire         tvalid,
    output wire         tready,
    input  wire         pixel_clk,
    input  wire         bit_clk,
    input  wire         enable,
    output wire [  3:0] clock_lanes,
    output wire [ 15:0] data_lanes,
    output wire         signal_on,
    output wire         locked,
    output wire         underrun,
    output wire         cut,

    // The bench answers these reads on tdata, when it plays a frame store.
    input  wire        flip,
    input  wire        flip_store,
    output wire        shown_store,
    output wire [31:0] araddr,
    output wire [ 7:0] arlen,
    output wire        arvalid,
    input  wire        arready
);
  `include "panel.vh"

  lvds_store_reader #(
      .PORTS(LVDS_PORTS), .H_ACTIVE(LVDS_H_ACTIVE), .V_ACTIVE(LVDS_V_ACTIVE),
      .STORE_0(0), .STORE_1('h1000), .BURST(24)
  ) reader (
      .aclk(aclk), .aresetn(aresetn),
      .flip(flip), .flip_store(flip_store), .shown_store(shown_store),
      .m_axi_araddr(araddr), .m_axi_arlen(arlen), .m_axi_arvalid(arvalid),
      .m_axi_arready(arready), .m_axi_rvalid(tvalid), .m_axi_rready(tready));

  lvds_tx #(
      .PORTS(LVDS_PORTS), .CLOCK_HZ(LVDS_CLOCK_HZ),
      .H_ACTIVE(LVDS_H_ACTIVE), .H_FRONT_PORCH(LVDS_H_FRONT_PORCH),
      .H_SYNC(LVDS_H_SYNC), .H_TOTAL(LVDS_H_TOTAL),
      .V_ACTIVE(LVDS_V_ACTIVE), .V_FRONT_PORCH(LVDS_V_FRONT_PORCH),
      .V_SYNC(LVDS_V_SYNC), .V_TOTAL(LVDS_V_TOTAL),
      .SYNC_ENABLE(LVDS_SYNC_ENABLE), .HSYNC_ACTIVE_LOW(LVDS_HSYNC_ACTIVE_LOW),
      .VSYNC_ACTIVE_LOW(LVDS_VSYNC_ACTIVE_LOW),
      .DATA_MIRROR(DATA_MIRROR), .FIFO_LOG2(LVDS_FIFO_LOG2 - FIFO_SHORTFALL),
      .IDLE_MS(IDLE_MS)
  ) core (
      .s_axis_aclk(aclk), .s_axis_aresetn(aresetn),
      .s_axis_tdata(tdata[32*LVDS_PORTS-1:0]), .s_axis_tvalid(tvalid),
      .s_axis_tready(tready),
      .pixel_clk(pixel_clk), .bit_clk(bit_clk), .enable(enable),
      .words(), .clock_lanes(clock_lanes[LVDS_PORTS-1:0]),
      .data_lanes(data_lanes[4*LVDS_PORTS-1:0]),
      .signal_on(signal_on), .locked(locked), .underrun(underrun), .cut(cut));
endmodule

`default_nettype wire
