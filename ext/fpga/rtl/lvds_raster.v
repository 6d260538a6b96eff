// SPDX-License-Identifier: LGPL-2.1-or-later
// The panel's timing, which never waits for the stream. It starts with the
// vertical blanking, in which the FIFO can fill. Every output is active high.
`default_nettype none

module lvds_raster #(
    parameter H_ACTIVE = 4,
    parameter H_FRONT_PORCH = 1,
    parameter H_SYNC = 1,
    parameter H_TOTAL = 8,
    parameter V_ACTIVE = 4,
    parameter V_FRONT_PORCH = 1,
    parameter V_SYNC = 1,
    parameter V_TOTAL = 8
) (
    input wire clk,
    input wire run,

    output reg de,
    output reg hsync,
    output reg vsync,
    output reg frame_start,  // the first active clock
    output reg v_active
);
  localparam X_BITS = $clog2(H_TOTAL + 1);
  localparam Y_BITS = $clog2(V_TOTAL + 1);
  localparam HSYNC_START = H_ACTIVE + H_FRONT_PORCH;
  localparam VSYNC_START = V_ACTIVE + V_FRONT_PORCH;

  reg  [X_BITS-1:0] x_count;
  reg  [Y_BITS-1:0] y_count;
  wire [31:0] x = {{32 - X_BITS{1'b0}}, x_count};
  wire [31:0] y = {{32 - Y_BITS{1'b0}}, y_count};

  always @(posedge clk) begin
    if (!run) begin
      x_count <= 0;
      y_count <= V_ACTIVE[Y_BITS-1:0];
    end else if (x != H_TOTAL - 1) begin
      x_count <= x_count + 1'b1;
    end else begin
      x_count <= 0;
      y_count <= y == V_TOTAL - 1 ? 0 : y_count + 1'b1;
    end

    de <= x < H_ACTIVE && y < V_ACTIVE;
    hsync <= x >= HSYNC_START && x < HSYNC_START + H_SYNC;
    vsync <= y >= VSYNC_START && y < VSYNC_START + V_SYNC;
    frame_start <= x == 0 && y == 0;
    v_active <= y < V_ACTIVE;
  end
endmodule

`default_nettype wire
