// SPDX-License-Identifier: LGPL-2.1-or-later
// A reference LVDS transmitter for lvdssink's interleaved lane words. It has no
// frame store, so the stream must hold a frame for every refresh.
`default_nettype none

module lvds_tx #(
    // As `lvds-panel export --format verilog` gives them. The clock and the H_
    // figures are per port.
    parameter PORTS = 2,
    parameter H_ACTIVE = 960,
    parameter H_FRONT_PORCH = 44,
    parameter H_SYNC = 22,
    parameter H_TOTAL = 1100,
    parameter V_ACTIVE = 1080,
    parameter V_FRONT_PORCH = 4,
    parameter V_SYNC = 5,
    parameter V_TOTAL = 1125,
    parameter SYNC_ENABLE = 0,
    parameter HSYNC_ACTIVE_LOW = 0,
    parameter VSYNC_ACTIVE_LOW = 0,
    parameter CLOCK_HZ = 74250000,

    // As the sink's data-mirror: where in a word to find DE, VS and HS.
    parameter DATA_MIRROR = 0,
    // The FIFO holds 2**FIFO_LOG2 clocks of pixels. At least 2.
    parameter FIFO_LOG2 = 11,
    // If not 0, the signal starts with the stream, and ends this long after it.
    parameter IDLE_MS = 0
) (
    // One beat is one clock of every port; the stream's first byte is in [7:0].
    input  wire                s_axis_aclk,
    input  wire                s_axis_aresetn,
    input  wire [32*PORTS-1:0] s_axis_tdata,
    input  wire                s_axis_tvalid,
    output wire                s_axis_tready,

    // bit_clk is seven times pixel_clk and in phase with it. Only the portable
    // serializer uses it.
    input wire pixel_clk,
    input wire bit_clk,
    // Asynchronous. While it is low every lane is low and the stream is dropped.
    input wire enable,

    // For lvds_phy, on pixel_clk: seven bits for each data lane, then for each
    // clock lane. Bit 6 of each goes first.
    output wire [35*PORTS-1:0] words,

    // The same from the portable serializer, which is for simulation and slow
    // panels. Lane k of port p is data_lanes[4*p + k].
    output wire [  PORTS-1:0] clock_lanes,
    output wire [4*PORTS-1:0] data_lanes,

    // On pixel_clk.
    output reg  signal_on,  // for the output buffers' enables
    output wire locked,     // the panel is getting the stream, not black
    output wire underrun,   // a pulse: the next pixel had not come
    output wire cut         // a pulse: a frame began inside the one before
);
  localparam SLOTS = 28 * PORTS;
  localparam [6:0] CLOCK_PATTERN = 7'b1100011;
  localparam DE_BIT = DATA_MIRROR != 0 ? 14 : 20;
  localparam VS_BIT = DATA_MIRROR != 0 ? 15 : 19;
  localparam HS_BIT = DATA_MIRROR != 0 ? 16 : 18;

  // Resets take hold at once, and let go in step with each clock.
  wire stream_ready, pixel_ready, enabled;
  lvds_sync stream_reset (
      .clk(s_axis_aclk), .resetn(s_axis_aresetn), .in(1'b1), .out(stream_ready));
  lvds_sync pixel_reset (
      .clk(pixel_clk), .resetn(s_axis_aresetn), .in(1'b1), .out(pixel_ready));
  lvds_sync enable_sync (
      .clk(pixel_clk), .resetn(pixel_ready), .in(enable), .out(enabled));

  wire [SLOTS-1:0] in_slots, head_slots;
  wire in_first, in_valid, in_ready, head_first, head_valid, head_taken;

  lvds_framer #(.PORTS(PORTS), .DE_BIT(DE_BIT)) framer (
      .clk(s_axis_aclk), .resetn(stream_ready),
      .in_data(s_axis_tdata), .in_valid(s_axis_tvalid), .in_ready(s_axis_tready),
      .out_slots(in_slots), .out_first(in_first), .out_valid(in_valid),
      .out_ready(in_ready));

  lvds_fifo #(.WIDTH(SLOTS + 1), .LOG2(FIFO_LOG2)) fifo (
      .in_clk(s_axis_aclk), .in_resetn(stream_ready),
      .in_data({in_first, in_slots}), .in_valid(in_valid), .in_ready(in_ready),
      .out_clk(pixel_clk), .out_resetn(pixel_ready),
      .out_data({head_first, head_slots}), .out_valid(head_valid),
      .out_ready(head_taken || !enabled));

  // The time left until the signal ends for want of a stream. Milliseconds are
  // counted apart from clocks, since their product can overflow a parameter.
  localparam LAST_CLOCK = CLOCK_HZ / 1000 - 1;
  localparam CLOCK_BITS = $clog2(LAST_CLOCK + 2);
  localparam MS_BITS = $clog2(IDLE_MS / 2 + 1) + 1;
  reg [CLOCK_BITS-1:0] clocks_left;
  reg [MS_BITS-1:0] ms_left;
  wire running = enabled && (IDLE_MS == 0 || ms_left != 0);

  always @(posedge pixel_clk)
    if (head_valid || clocks_left == 0) clocks_left <= LAST_CLOCK[CLOCK_BITS-1:0];
    else clocks_left <= clocks_left - 1'b1;

  always @(posedge pixel_clk or negedge pixel_ready)
    if (!pixel_ready) ms_left <= 0;
    else if (head_valid) ms_left <= IDLE_MS[MS_BITS-1:0];
    else if (ms_left != 0 && clocks_left == 0) ms_left <= ms_left - 1'b1;

  wire de, hsync, vsync, frame_start, v_active, show;

  lvds_raster #(
      .H_ACTIVE(H_ACTIVE), .H_FRONT_PORCH(H_FRONT_PORCH), .H_SYNC(H_SYNC),
      .H_TOTAL(H_TOTAL), .V_ACTIVE(V_ACTIVE), .V_FRONT_PORCH(V_FRONT_PORCH),
      .V_SYNC(V_SYNC), .V_TOTAL(V_TOTAL)
  ) raster (
      .clk(pixel_clk), .run(running),
      .de(de), .hsync(hsync), .vsync(vsync), .frame_start(frame_start),
      .v_active(v_active));

  lvds_lock lock (
      .clk(pixel_clk), .run(running),
      .de(de), .frame_start(frame_start), .v_active(v_active),
      .head_valid(head_valid), .head_first(head_first), .head_taken(head_taken),
      .show(show), .locked(locked), .underrun(underrun), .cut(cut));

  always @(posedge pixel_clk) signal_on <= running;

  genvar port, lane;
  generate
    for (port = 0; port < PORTS; port = port + 1) begin : ports
      reg [27:0] word;

      // The timing is always the raster's, whatever the stream says.
      always @(posedge pixel_clk) begin
        word <= show ? head_slots[28*port+:28] : 28'd0;
        word[DE_BIT] <= running && de;
        word[HS_BIT] <= running && SYNC_ENABLE != 0 && hsync != (HSYNC_ACTIVE_LOW != 0);
        word[VS_BIT] <= running && SYNC_ENABLE != 0 && vsync != (VSYNC_ACTIVE_LOW != 0);
      end

      wire [6:0] clock_word = signal_on ? CLOCK_PATTERN : 7'd0;
      assign words[28*port+:28] = word;
      assign words[SLOTS+7*port+:7] = clock_word;

      lvds_serializer clock_lane (
          .pixel_clk(pixel_clk), .bit_clk(bit_clk), .resetn(pixel_ready),
          .word(clock_word), .serial(clock_lanes[port]));

      for (lane = 0; lane < 4; lane = lane + 1) begin : lanes
        lvds_serializer data_lane (
            .pixel_clk(pixel_clk), .bit_clk(bit_clk), .resetn(pixel_ready),
            .word(word[7*lane+:7]), .serial(data_lanes[4*port+lane]));
      end
    end
  endgenerate
endmodule

`default_nettype wire
