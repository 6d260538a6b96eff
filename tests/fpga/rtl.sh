#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Lints, simulates, synthesises, places and routes the Verilog, and prints its
# size and speed.
#
# usage: rtl.sh LVDS-PANEL
set -euo pipefail

hash verilator yosys iverilog nextpnr-ice40 || exit 77
here=$(dirname "$(readlink -f "$0")")
rtl=$here/../../ext/fpga/rtl
lvds_panel=$(readlink -f "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

lint() {
  verilator --lint-only -Wall --default-language 1364-2005 --top-module "$@" "$rtl"/*.v
}

test_lint() {
  local ports option

  for ports in 1 2 4; do
    for option in 0 1; do
      lint lvds_tx -GPORTS=$ports -G{SYNC_ENABLE,DATA_MIRROR,IDLE_MS}=$option
    done
    lint lvds_store_reader -GPORTS=$ports
  done
  lint lvds_tx -GIDLE_MS=2147483647
}

# idle CLOCK-HZ IDLE-MS CLOCKS
idle() {
  iverilog -gstrict-expr-width -o bench -s idlebench \
    -P{idlebench.CLOCK_HZ="$1",idlebench.IDLE_MS="$2"} "$here/idlebench.v" "$rtl"/*.v
  diff <(vvp bench | head -n 1) - <<<"$3"
}

test_idle() {
  idle 3000 20000 60000
  # The clocks in this time are 23,954 more than 2^32.
  idle 74250000 57845 100000
}

# The bench's clock has a period of 14 ns.
test_phys() {
  "$lvds_panel" export "$here/one-port.panel" --format verilog |
    sed 's/CLOCK_HZ = .*/CLOCK_HZ = 71428571;/' >panel.vh
  for family in ecp5 xc7; do
    iverilog -o bench -s phybench "-DLVDS_${family^^}" "$here"/{phybench,cells}.v \
      "$rtl"/{.,example,$family}/*.v
    vvp -n bench
  done
}

# synthesise FAMILY COMMAND SERIALIZER RAM CELL...: prints how many of each cell.
# Yosys's library has the vendors' ports and parameters, and refuses any other.
synthesise() {
  yosys -q -w 'floating point|Resizing.*memory' -p "read_verilog -DLVDS_${1^^} $(echo "$rtl"/{.,example,"$1"}/*.v);
    $2 -top lvds_example; check -assert; select -assert-none t:*LATCH* t:LD?E;
    select -assert-count 10 t:$3; select -assert-min 1 t:$4; tee -q -o report stat"
  for cell in "${@:4}"; do
    awk -v cell="$cell" '$1 ~ "^" cell { n += $2 } END { printf "%d %s, ", n, cell }' report
  done
  echo "on $1"
}

test_synthesis() {
  "$lvds_panel" export M270H3-L01 --format verilog >panel.vh
  synthesise ecp5 'synth_ecp5 -nowidelut' ODDR71B DP16KD LUT4 CCU2C TRELLIS_FF
  synthesise xc7 'synth_xilinx -flatten' OSERDESE2 RAMB36E1 LUT CARRY4 FD
}

# Without serializers, and with the largest FIFO that an HX8K holds. The default
# parameters are M270H3-L01's, and nextpnr fails if a clock is too slow for that.
test_place_and_route() {
  yosys -q -p "hierarchy -check -top lvds_tx; proc; select -assert-none t:\$*latch*;
    delete -port lvds_tx/clock_lanes lvds_tx/data_lanes; synth_ice40 -json core.json" "$rtl"/*.v
  nextpnr-ice40 -q --hx8k --package ct256 --seed 1 --freq 74.25 --json core.json -l log
  grep 'Max frequency' log | tail -n 2
}

test_lint
test_idle
test_phys
test_synthesis
test_place_and_route
