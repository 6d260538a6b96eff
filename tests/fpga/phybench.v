// SPDX-License-Identifier: LGPL-2.1-or-later
// lvds_example on the stand-ins in cells.v. It is sent one word over and over,
// and every lane must carry that word's bits in order, framed by the clock lane.
`timescale 1ps / 1ps

module phybench;
  localparam [31:0] WORD = 32'h15_43_0d_71;  // DE, and no lane is its own mirror

  reg ref_clk = 0, aclk = 0, aresetn = 0, enable = 0;
  reg [6:0] seen[0:4];
  wire [4:0] lanes;
  wire tready;
  integer beats = 0, matches = 0, i;

  always #7000 ref_clk = !ref_clk;
  always #4100 aclk = !aclk;
  always @(posedge aclk) if (tready) beats <= (beats + 1) % (32 * 16);

  lvds_example example (
      .ref_clk(ref_clk), .enable(enable), .lanes_p(lanes), .aclk(aclk), .aresetn(aresetn),
      .tdata(WORD | (beats == 0) << 7), .tvalid(1'b1), .tready(tready));

  // In the middle of each bit.
  initial forever begin
    #2000;
    for (i = 0; i < 5; i = i + 1) seen[i] = {seen[i][5:0], lanes[i]};
    if (seen[4] === 7'b1100011 && seen[2][6]) begin
      // HS and VS are the raster's.
      if ({seen[3], seen[2] & 7'h4f, seen[1], seen[0]} === {WORD[30:24], WORD[22:16], WORD[14:8], WORD[6:0]})
        matches = matches + 1;
      else if (matches > 0) $fatal(1, "a word is wrong");
    end
  end

  initial begin
    #50000 aresetn = 1;
    repeat (200) @(posedge ref_clk) if (lanes !== 5'bzzzzz) $fatal(1, "a lane is driven too soon");
    enable = 1;
    repeat (3 * 48 * 24) @(posedge ref_clk);
    if (matches < 2 * 32 * 16) $fatal(1, "only %0d words came", matches);
    aresetn = 0;
    #1 if (lanes !== 5'bzzzzz) $fatal(1, "a lane is driven in reset");
    $finish;
  end
endmodule
