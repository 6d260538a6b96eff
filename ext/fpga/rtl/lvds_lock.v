// SPDX-License-Identifier: LGPL-2.1-or-later
// Keeps the stream's frames on the raster's. A frame's first clock waits at the
// head of the FIFO for the top of the raster. After a fault the panel gets black
// until then, and the rest of the broken frame is dropped.
`default_nettype none

module lvds_lock (
    input wire clk,
    input wire run,

    input wire de,
    input wire frame_start,
    input wire v_active,

    input  wire head_valid,
    input  wire head_first,
    output wire head_taken,

    output wire show,  // the head is this clock's pixels
    output reg  locked,
    output reg  underrun,
    output reg  cut
);
  wire in_step = head_valid && head_first == frame_start;

  assign show = run && de && in_step && (locked || frame_start);
  assign head_taken = show || (!head_first && !(locked && v_active));

  always @(posedge clk) begin
    if (de || !run) locked <= show;
    underrun <= run && de && locked && !head_valid;
    cut <= run && de && locked && head_valid && !in_step;
  end
endmodule

`default_nettype wire
