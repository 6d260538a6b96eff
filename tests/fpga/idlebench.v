// SPDX-License-Identifier: LGPL-2.1-or-later
// Sends lvds_tx one word, and prints for how many clocks its signal then lasts,
// up to 100,000.
module idlebench;
  parameter CLOCK_HZ = 1000, IDLE_MS = 1;

  reg clk = 0, resetn = 0, tvalid = 0;
  wire signal_on;
  integer clocks = 0;

  always #1 clk = !clk;

  lvds_tx #(.PORTS(1), .CLOCK_HZ(CLOCK_HZ), .IDLE_MS(IDLE_MS)) core (
      .s_axis_aclk(clk), .s_axis_aresetn(resetn), .s_axis_tdata(32'h400000),
      .s_axis_tvalid(tvalid), .pixel_clk(clk), .bit_clk(1'b0), .enable(1'b1),
      .signal_on(signal_on));

  initial begin
    #10 resetn = 1;
    #20 tvalid = 1;
    #2 tvalid = 0;
    repeat (100020) @(negedge clk) if (signal_on && clocks < 100000) clocks = clocks + 1;
    $display("%0d", clocks);
    $finish;
  end
endmodule
