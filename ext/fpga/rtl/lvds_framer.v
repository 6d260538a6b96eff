// SPDX-License-Identifier: LGPL-2.1-or-later
// Finds each frame's start at whatever byte of a beat it lies, and passes on the
// active clocks, 28 slots for each port.
`default_nettype none

module lvds_framer #(
    parameter PORTS  = 1,
    parameter DE_BIT = 20  // among a port's slots
) (
    input wire clk,
    input wire resetn,

    input  wire [32*PORTS-1:0] in_data,
    input  wire                in_valid,
    output wire                in_ready,

    output wire [28*PORTS-1:0] out_slots,
    output reg                 out_first,
    output wire                out_valid,
    input  wire                out_ready
);
  localparam BYTES = 4 * PORTS;
  localparam SHIFT_BITS = $clog2(BYTES);

  // The newest beat, and all but the first byte of the one before it. Every
  // clock's words lie whole in exactly one window.
  reg  [16*BYTES-9:0] window;
  wire [16*BYTES-9:0] next_window = {in_data, window[8*BYTES+:8*BYTES-8]};
  reg  [SHIFT_BITS-1:0] shift, next_shift;
  reg window_valid, window_first, next_first, all_marked;
  integer start, port;

  always @* begin
    next_shift = shift;
    next_first = 1'b0;
    for (start = 0; start < BYTES; start = start + 1) begin
      all_marked = 1'b1;
      for (port = 0; port < PORTS; port = port + 1)
        all_marked = all_marked && next_window[8*(start+4*port)+7];
      if (all_marked) begin
        next_shift = start[SHIFT_BITS-1:0];
        next_first = 1'b1;
      end
    end
  end

  reg [8*BYTES-1:0] words;
  reg words_valid;

  assign in_ready = resetn && out_ready;

  always @(posedge clk or negedge resetn)
    if (!resetn) begin
      window <= 0;
      shift <= {SHIFT_BITS{1'b1}};
      {window_valid, window_first, words_valid} <= 0;
    end else if (out_ready) begin
      if (in_valid) begin
        window <= next_window;
        shift <= next_shift;
        window_first <= next_first;
      end
      window_valid <= in_valid;
      words_valid  <= window_valid;
    end

  always @(posedge clk)
    if (out_ready) begin
      words <= window[8*shift+:8*BYTES];
      out_first <= window_first;
    end

  wire [BYTES-1:0] marks;
  genvar lane;
  generate
    for (lane = 0; lane < BYTES; lane = lane + 1) begin : lanes
      assign {marks[lane], out_slots[7*lane+:7]} = words[8*lane+:8];
    end
  endgenerate

  // Blanking and padding have no DE. A mark in any other clock than a frame's
  // first shows that it straddles a cut.
  assign out_valid = words_valid && out_slots[DE_BIT] && (out_first || marks == 0);
endmodule

`default_nettype wire
