// SPDX-License-Identifier: LGPL-2.1-or-later
// Brings a signal into a clock domain. Only one bit of it may change at a time.
`default_nettype none

module lvds_sync #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire             resetn,
    input  wire [WIDTH-1:0] in,
    output wire [WIDTH-1:0] out
);
  (* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] first, second;

  always @(posedge clk or negedge resetn)
    if (!resetn) {second, first} <= 0;
    else {second, first} <= {first, in};

  assign out = second;
endmodule

`default_nettype wire
