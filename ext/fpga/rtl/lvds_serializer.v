// SPDX-License-Identifier: LGPL-2.1-or-later
// A portable 7:1 serializer: bit 6 goes first. Few FPGAs run their fabric at a
// panel's bit rate, so use an lvds_phy on a board.
`default_nettype none

module lvds_serializer (
    input  wire       pixel_clk,
    input  wire       bit_clk,    // seven times pixel_clk, and in phase with it
    input  wire       resetn,
    input  wire [6:0] word,       // on pixel_clk
    output wire       serial
);
  reg toggle;  // changes with each word
  reg [1:0] toggles;
  reg [6:0] bits;

  always @(posedge pixel_clk or negedge resetn)
    if (!resetn) toggle <= 1'b0;
    else toggle <= !toggle;

  always @(posedge bit_clk) begin
    toggles <= {toggles[0], toggle};
    bits <= toggles[0] != toggles[1] ? word : {bits[5:0], 1'b0};
  end

  assign serial = bits[6];
endmodule

`default_nettype wire
