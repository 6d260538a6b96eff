// SPDX-License-Identifier: LGPL-2.1-or-later
// A FIFO between two clock domains, with Gray-coded counts and a memory that
// maps to block RAM. Both sides must be reset together.
`default_nettype none

module lvds_fifo #(
    parameter WIDTH = 8,
    parameter LOG2  = 4
) (
    input  wire             in_clk,
    input  wire             in_resetn,
    input  wire [WIDTH-1:0] in_data,
    input  wire             in_valid,
    output wire             in_ready,

    input  wire             out_clk,
    input  wire             out_resetn,
    output reg  [WIDTH-1:0] out_data,
    output reg              out_valid,
    input  wire             out_ready
);
  // Two Gray counts are a whole memory apart when just these bits differ.
  localparam [LOG2:0] FULL = 3 << (LOG2 - 1);

  reg [WIDTH-1:0] memory[0:(1<<LOG2)-1];
  reg [LOG2:0] writes, writes_gray, reads, reads_gray;
  wire [LOG2:0] writes_seen, reads_seen;

  lvds_sync #(.WIDTH(LOG2 + 1)) writes_sync (
      .clk(out_clk), .resetn(out_resetn), .in(writes_gray), .out(writes_seen));
  lvds_sync #(.WIDTH(LOG2 + 1)) reads_sync (
      .clk(in_clk), .resetn(in_resetn), .in(reads_gray), .out(reads_seen));

  assign in_ready = (writes_gray ^ reads_seen) != FULL;
  wire write = in_valid && in_ready;
  wire [LOG2:0] next_writes = writes + 1'b1;

  always @(posedge in_clk) if (write) memory[writes[LOG2-1:0]] <= in_data;

  always @(posedge in_clk or negedge in_resetn)
    if (!in_resetn) {writes, writes_gray} <= 0;
    else if (write) {writes, writes_gray} <= {next_writes, next_writes ^ (next_writes >> 1)};

  wire read = reads_gray != writes_seen && (out_ready || !out_valid);
  wire [LOG2:0] next_reads = reads + 1'b1;

  always @(posedge out_clk) if (read) out_data <= memory[reads[LOG2-1:0]];

  always @(posedge out_clk or negedge out_resetn)
    if (!out_resetn) begin
      {reads, reads_gray, out_valid} <= 0;
    end else begin
      if (read) {reads, reads_gray} <= {next_reads, next_reads ^ (next_reads >> 1)};
      out_valid <= read || (out_valid && !out_ready);
    end
endmodule

`default_nettype wire
