// SPDX-License-Identifier: LGPL-2.1-or-later
// Reads one of two frame stores over and over, for lvds_tx, and changes store
// only between frames. This is the read address channel of an AXI4 master with
// incrementing bursts of full-width beats. Wire the read data channel to the
// s_axis_ pins of lvds_tx.
`default_nettype none

module lvds_store_reader #(
    parameter PORTS = 2,
    parameter H_ACTIVE = 960,
    parameter V_ACTIVE = 1080,
    // The sink's card-addresses, as multiples of 4096.
    parameter [31:0] STORE_0 = 'h0000000,
    parameter [31:0] STORE_1 = 'h1000000,
    // Beats, up to 256. A power of two keeps each burst inside 4096 bytes.
    parameter BURST = 256
) (
    input wire aclk,
    input wire aresetn,

    // A write to the flip register, and its bit 0. Nothing is read before the first.
    input  wire flip,
    input  wire flip_store,
    // The status register. No read of the other store is outstanding.
    output reg  shown_store,

    output reg  [31:0] m_axi_araddr,
    output wire [ 7:0] m_axi_arlen,
    output reg         m_axi_arvalid,
    input  wire        m_axi_arready,
    input  wire        m_axi_rvalid,
    input  wire        m_axi_rready
);
  localparam BEATS = H_ACTIVE * V_ACTIVE;
  localparam BITS = $clog2(BEATS + 1);
  localparam LAST_BEAT = BEATS - 1;
  localparam FULL_BURSTS = LAST_BEAT / BURST;
  localparam FULL_LEN = BURST - 1;
  localparam LAST_LEN = LAST_BEAT % BURST;

  reg flipped, wanted_store, read_store;
  reg [BITS-1:0] bursts_left, beats_left;

  wire last_burst = bursts_left == 0;
  wire start_frame = m_axi_arvalid ? m_axi_arready && last_burst : flipped;
  assign m_axi_arlen = last_burst ? LAST_LEN[7:0] : FULL_LEN[7:0];

  always @(posedge aclk) begin
    if (flip) {flipped, wanted_store} <= {1'b1, flip_store};

    if (start_frame) begin
      read_store <= wanted_store;
      m_axi_araddr <= wanted_store ? STORE_1 : STORE_0;
      m_axi_arvalid <= 1'b1;
      bursts_left <= FULL_BURSTS[BITS-1:0];
    end else if (m_axi_arvalid && m_axi_arready) begin
      m_axi_araddr <= m_axi_araddr + 4 * PORTS * BURST;
      bursts_left <= bursts_left - 1'b1;
    end

    // Data comes back in order, so a frame's first beat follows the last of the
    // frame before.
    if (m_axi_rvalid && m_axi_rready) begin
      if (beats_left == 0) shown_store <= read_store;
      beats_left <= beats_left == 0 ? LAST_BEAT[BITS-1:0] : beats_left - 1'b1;
    end

    if (!aresetn) {flipped, shown_store, m_axi_arvalid, beats_left} <= 0;
  end
endmodule

`default_nettype wire
