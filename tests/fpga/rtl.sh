#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# The core is plain Verilog-2005 that passes Verilator's lint, and Yosys makes it
# with no latch, no undriven net and its FIFO in block RAM.
#
# usage: rtl.sh [PORTS...]   prints the size for each on Lattice ECP5
set -euo pipefail

hash verilator yosys || exit 77
cd "$(dirname "$(readlink -f "$0")")/../../ext/fpga/rtl"
report=$(mktemp)
trap 'rm -f "$report"' EXIT

for ports in 1 2 4; do
  for option in 0 1; do
    verilator --lint-only -Wall --default-language 1364-2005 --top-module lvds_tx \
      -GPORTS=$ports -G{SYNC_ENABLE,DATA_MIRROR,IDLE_MS}=$option ./*.v
  done
done

[ $# -gt 0 ] || set -- 1 2 4
for ports; do
  yosys -q -p "chparam -set PORTS $ports lvds_tx; hierarchy -check -top lvds_tx; proc;
    select -assert-none t:\$*latch*; synth_ecp5 -nowidelut -top lvds_tx; check -assert;
    select -assert-min 1 t:DP16KD; tee -q -o $report stat" ./*.v
  awk -v ports="$ports" '{ n[$1] = $2 } END {
    printf "%d ports: %d LUT4, %d CCU2C, %d flip-flops, %d block RAMs\n",
      ports, n["LUT4"], n["CCU2C"], n["TRELLIS_FF"], n["DP16KD"] }' "$report"
done
