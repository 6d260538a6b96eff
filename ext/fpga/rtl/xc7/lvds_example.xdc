# SPDX-License-Identifier: LGPL-2.1-or-later
# lvds_example on 7-series, for M270H3-L01. No place and route has checked this.
#
# Add a PACKAGE_PIN for each of the board's pins. The lanes must share one bank,
# in the MMCM's clock region. In a high-performance bank the standard is LVDS.
set_property IOSTANDARD LVDS_25 [get_ports {lanes_p[*] lanes_n[*]}]

# Vivado derives the MMCM's outputs from ref_clk.
create_clock -name ref_clk -period 13.468 [get_ports ref_clk]
create_clock -name aclk -period 8.000 [get_ports aclk]

# The FIFO's Gray-coded counts must cross within a period of the faster clock.
set_max_delay -datapath_only 8.000 \
  -from [get_cells core/fifo/writes_gray_reg*] -to [get_cells core/fifo/writes_sync/first_reg*]
set_max_delay -datapath_only 8.000 \
  -from [get_cells core/fifo/reads_gray_reg*] -to [get_cells core/fifo/reads_sync/first_reg*]

# enable and the resets pass through synchronisers.
set_false_path -from [get_ports {enable aresetn}]
set_false_path -to [get_pins {core/*_reset/*_reg*/CLR phy/lock_sync/*_reg*/CLR}]
set_false_path -to [get_ports {lanes_p[*] lanes_n[*]}]
