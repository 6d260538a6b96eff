// SPDX-License-Identifier: LGPL-2.1-or-later
// Clocks, 7:1 serializers and output buffers for Xilinx 7-series. OSERDESE2 has
// a width of 7 only at single data rate, and sends D1 first.
`default_nettype none

module lvds_phy #(
    parameter LANES = 10,
    parameter CLOCK_HZ = 74250000
) (
    input  wire ref_clk,    // at CLOCK_HZ
    input  wire resetn,
    output wire pixel_clk,
    output wire ready,      // asynchronous: pixel_clk runs, and words are sent

    input  wire [7*LANES-1:0] words,
    input  wire               signal_on,
    output wire [  LANES-1:0] lanes_p,   // all in one bank
    output wire [  LANES-1:0] lanes_n
);
  // The largest divider that keeps the VCO within 1200 MHz.
  localparam VCO_DIV = 1200000 / (CLOCK_HZ / 1000 * 7);

  wire feedback, mmcm_bit_clk, mmcm_pixel_clk, locked, bit_clk, word_clk;

  MMCME2_BASE #(
      .CLKIN1_PERIOD(1.0e9 / CLOCK_HZ), .CLKFBOUT_MULT_F(7 * VCO_DIV),
      .CLKOUT0_DIVIDE_F(VCO_DIV), .CLKOUT1_DIVIDE(7 * VCO_DIV)
  ) mmcm (
      .CLKIN1(ref_clk), .CLKFBOUT(feedback), .CLKFBIN(feedback),
      .CLKOUT0(mmcm_bit_clk), .CLKOUT1(mmcm_pixel_clk),
      .RST(!resetn), .PWRDWN(1'b0), .LOCKED(locked));

  // A BUFIO is faster than a BUFG, and OSERDESE2 then needs its divided clock
  // from a BUFR. The core takes a BUFG, so that it may be larger than a region.
  BUFIO bit_buffer (.I(mmcm_bit_clk), .O(bit_clk));
  BUFR #(.BUFR_DIVIDE("1"), .SIM_DEVICE("7SERIES")) word_buffer (
      .I(mmcm_pixel_clk), .CE(1'b1), .CLR(1'b0), .O(word_clk));
  BUFG pixel_buffer (.I(mmcm_pixel_clk), .O(pixel_clk));

  // The serializers start on one word only if their reset ends on word_clk.
  lvds_sync lock_sync (.clk(word_clk), .resetn(resetn && locked), .in(1'b1), .out(ready));

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : lanes
      wire [6:0] word = words[7*lane+:7];
      wire serial, off;

      OSERDESE2 #(
          .DATA_RATE_OQ("SDR"), .DATA_WIDTH(7), .DATA_RATE_TQ("BUF"), .TRISTATE_WIDTH(1)
      ) serializer (
          .CLK(bit_clk), .CLKDIV(word_clk), .RST(!ready), .OCE(1'b1), .OQ(serial),
          .D1(word[6]), .D2(word[5]), .D3(word[4]), .D4(word[3]),
          .D5(word[2]), .D6(word[1]), .D7(word[0]), .D8(1'b0),
          .T1(!(ready && signal_on)), .T2(1'b0), .T3(1'b0), .T4(1'b0), .TCE(1'b1), .TQ(off),
          .TBYTEIN(1'b0), .SHIFTIN1(1'b0), .SHIFTIN2(1'b0));
      OBUFTDS buffer (.I(serial), .T(off), .O(lanes_p[lane]), .OB(lanes_n[lane]));
    end
  endgenerate
endmodule

`default_nettype wire
