#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# gst-launch feeds the Verilated core through a FIFO, and a receiver reports each
# raster that it recovers from the serial bits.
#
# usage: cosim.sh LVDS-PANEL NOISE BENCH-LIBRARY
set -euo pipefail

here=$(dirname "$(readlink -f "$0")")
lvds_panel=$(readlink -f "$1") noise=$(readlink -f "$2") bench=$(readlink -f "$3")
hash verilator g++ || exit 77
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

include=$(verilator --getenv VERILATOR_ROOT)/include
cxx=(g++ -std=c++17 -isystem "$include" -isystem "$include/vltstd")
read -ra glib < <(pkg-config --libs glib-2.0)
"${cxx[@]}" -c "$include/verilated.cpp" "$include/verilated_threads.cpp"

pause_us=200

# build PANEL WIDTH HEIGHT OPTIMIZATION [VERILATOR-OPTION...]
build() {
  panel=$1 width=$2 height=$3
  rm -rf model
  "$lvds_panel" export "$panel" --format verilog --dma-pause "$pause_us" >panel.vh
  verilator --cc -O3 --x-initial unique --Mdir model -I. "${@:5}" \
    --top-module cosimtop "$here/cosimtop.v" "$here"/../../ext/fpga/rtl/*.v
  printf '#include "%s"\n' model/*.cpp "$here/cosimcore.cpp" >all.cpp
  "${cxx[@]}" "$4" -Imodel -o core all.cpp verilated*.o "$bench" "${glib[@]}" -pthread
  "$noise" $((width * height * 3 * 4)) >pictures.rgb
}

# play DEVICE PICTURES [PROPERTY...]: sends that many of the pictures.
play() {
  gst-launch-1.0 -q filesrc location=pictures.rgb blocksize=$((width * height * 3)) \
    num-buffers="$2" ! rawvideoparse format=rgb width="$width" height="$height" \
    ! lvdssink output=fpga sync=false device-timeout=0 panel="$panel" device="$1" "${@:3}"
}

# play_cut BYTES PICTURES [PROPERTY...]: a stream of which only the start arrives.
play_cut() {
  play whole.lanes "${@:2}"
  head -c "$1" whole.lanes >fifo
}

# expect FEEDER BENCH-OPTION...: what the receiver must print is on standard input.
expect() {
  echo "== $panel: $1"
  rm -f fifo
  mkfifo fifo
  ./core --width="$width" --height="$height" "${@:2}" pictures.rgb <fifo >seen &
  # Held open, so that the core sees no end between two writers.
  { "$1" </dev/null; } 3>fifo
  wait $!
  cat seen
  diff - seen
}

# Picture 1 stops for longer than the FIFO lasts. Picture 3 is cut inside a lane
# word, so that the next stream is out of step with the bus's beats.
faults() {
  play_cut $((width * height * 4 * 3 + 1000003)) 4 "mapping=$mapping"
  play fifo 2 "mapping=$mapping"
}

two_pictures() {
  play fifo 2
}

test_two_ports() {
  build M270H3-L01 1920 1080 -O2
  mapping=vesa-24
  expect faults --ports=2 --rasters=6 --starve-at=$((960 * 1080 + 500000)) --starve-for=25000 <<END
signal on
1100x1125, picture 0
1100x1125, picture 1 for 500000 clocks, then black
1100x1125, picture 2
1100x1125, picture 3 for 125000 clocks, then black
1100x1125, picture 0
1100x1125, picture 1
3 locks, 2 underruns, 1 cuts
END

  # XDMA's ring of 2048 pages wraps in the middle of each frame, for the 200 us
  # that the FIFO was made for. Between frames it takes all the vertical blanking.
  expect two_pictures --ports=2 --rasters=2 --ring=$((2048 * 4096 / 8)) --ring-start=500000 \
    --pause=14850 --gap=$((45 * 1100)) <<END
signal on
1100x1125, picture 0
1100x1125, picture 1
1 locks, 1 underruns, 0 cuts
END
}

test_four_ports() {
  build R208R3-L01 2048 1536 -O2
  mapping=jeida-24
  expect faults --ports=4 --segments=2 --even-first --jeida --rasters=6 \
    --starve-at=$((512 * 1536 + 500000)) --starve-for=25000 <<END
signal on
672x1612, picture 0
672x1612, picture 1 for 500000 clocks, then black
672x1612, picture 2
672x1612, picture 3 for 62500 clocks, then black
672x1612, picture 0
672x1612, picture 1
3 locks, 2 underruns, 1 cuts
END
}

mirrored() {
  play fifo 3 data-mirror=true
}

with_blanking() {
  play fifo 3 data-mirror=true blanking=true
}

cut_after_a_byte() {
  play_cut $((width * height * 4 + 401)) 2 data-mirror=true
  play fifo 1 data-mirror=true
}

test_one_port() {
  local timing='48x24, HS low at 35 for 5, VS high at 18 for 3'
  local options=(--ports=1 --mirrored)

  pause_us=0 build "$here/one-port.panel" 32 16 -O0 -GDATA_MIRROR=1 -GIDLE_MS=35
  for feeder in mirrored with_blanking; do
    expect $feeder "${options[@]}" <<END
signal on
$timing, picture 0
$timing, picture 1
$timing, picture 2
$timing, black
signal off
1 locks, 1 underruns, 0 cuts
END
  done

  expect cut_after_a_byte "${options[@]}" --rasters=3 <<END
signal on
$timing, picture 0
$timing, picture 1 for 100 clocks, then black
$timing, picture 0
2 locks, 1 underruns, 1 cuts
END

  # Picture 0 is partly dropped before enable rises, which falls during picture 2.
  expect mirrored "${options[@]}" --enable-at=200 --disable-at=$((200 + 48 * (8 + 24 + 4))) <<END
signal on
$timing, picture 1
signal off
1 locks, 0 underruns, 0 cuts
END
}

# 925 us are 64 clocks, the longest pause for which the export gives 64 entries.
# A ring of 401 beats makes it fall at every place in a line.
test_fifo_depth() {
  local run=(./core --width=32 --height=16 --ports=1 --rasters=47 --ring=401 --pause=64 pictures.rgb)

  echo "== the exported FIFO, and one half as deep"
  pause_us=925 build "$here/one-port.panel" 32 16 -O0
  grep -x 'localparam LVDS_FIFO_LOG2 = 6;' panel.vh
  play whole.lanes 4
  for _ in {1..12}; do cat whole.lanes; done >many.lanes
  "${run[@]}" <many.lanes | tail -n 1 | grep -x '1 locks, 0 underruns, 0 cuts'

  pause_us=925 build "$here/one-port.panel" 32 16 -O0 -GFIFO_SHORTFALL=1
  "${run[@]}" <many.lanes | tail -n 1 | grep -E ' [1-9][0-9]+ underruns'
}

# With test_one_port's core.
# The sink writes two stores as fast as it may while the reader scans them, both
# in real time. A torn raster would be "garbage".
test_frame_store() {
  local timing='48x24, HS low at 35 for 5, VS high at 18 for 3'

  echo "== frame stores"
  truncate -s 8192 card registers
  ./core --width=32 --height=16 --ports=1 --mirrored --flips=4 pictures.rgb >seen &
  play card 4 data-mirror=true card-addresses=0,0x1000 flip-register=registers:0,4
  wait $!
  diff - <(uniq seen) <<END
signal on
$timing, picture 0
$timing, picture 1
$timing, picture 2
$timing, picture 3
$timing, black
signal off
1 locks, 1 underruns, 0 cuts
END
}

test_one_port
test_frame_store
test_fifo_depth
test_two_ports
test_four_ports
