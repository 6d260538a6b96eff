#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# lvds-panel export and import, judged by dtc, edid-decode and Icarus Verilog.
# shellcheck source=tests/panel/common.sh
. "$LVDS_SOURCE_ROOT/tests/panel/common.sh"
example=$data/format-1-example.panel
every_key=$data/format-1-every-key.panel

# It reads past the end of a hex listing, so Meson's poisoned heap can fail it.
edid-decode() {
  env -u MALLOC_PERTURB_ edid-decode "$@"
}

# round_trip PANEL FORMAT: leaves the export in the file exported.
round_trip() {
  local figures='del(.model, .vendor)' before
  run 0 mode "$1" --json
  before=$(jq -c "$figures" out)
  run 0 export "$1" --format "$2"
  cp out exported
  if [ "$2" = dts ]; then
    dtc -I dts -O dtb -o exported out 2>err || fail "dtc refused $1"
    [ ! -s err ] || fail "dtc warned about $1"
  else
    edid-decode --check exported >out || fail "edid-decode refused $1"
  fi
  import exported
  run 0 mode imported.panel --json
  json "$figures" "$before"
}

for format in dts modeline verilog; do
  run 0 export "$every_key" --format $format
  mv out exported
  import exported --ports 2
  has imported.panel hsync-active=low 'h-sync=- 16 -' 'v-front-porch=- 3 -'
  imported_is '1280 800 71107200 1440 823 2 -'
done

for panel in M220Z3-L03 M220ZGE-L20 'T220SW01 V0' "$every_key" M270H3-L01; do
  round_trip "$panel" edid
  round_trip "$panel" dts
done

# The tree counts the whole panel.
for expected in 'panel-timing clock-frequency 148500000' \
  'panel-timing hactive 1920' '. width-mm 598' 'ports/port@1 reg 1'; do
  read -r node name value <<<"$expected"
  [ "$(fdtget exported "/panel/${node#.}" "$name")" = "$value" ] || fail "$name"
done
fdtget exported /panel/ports/port@0 dual-lvds-odd-pixels >out || fail "port 0"
round_trip "$every_key" dts
has imported.panel first-pixel=even data-mirror=true mappings=jeida-24

sed 's/^ports=2/ports=1/; s/^width=.*/width=960/' "$example" >single.panel
round_trip single.panel dts

sed '/^height=/a rotation=270' "$example" >turned.panel
run 0 show turned.panel
grep -q 'rotation  *270' out || fail "show lacks the rotation"
round_trip turned.panel dts
[ "$(fdtget exported /panel rotation)" = 270 ] || fail "rotation"
has imported.panel rotation=270
sed -i s/=270/=45/ turned.panel
refused 'rotation: 45 is not one of' show turned.panel

round_trip R208R3-L01 edid
has imported.panel segments=2 first-pixel=even sync=low
edid-decode exported >listing
has listing 2048x1536 259.980 "'R208R3-L01'"
import listing
mode_is imported.panel '[4,"vesa-24",64995840,672,1612]'
head -c 100 exported >short
refused 'shorter than 128' import short
{ head -c 60 exported; printf x; tail -c 67 exported; } >corrupt
refused checksum import corrupt

# An EDID from elsewhere says nothing of the link. This has VESA's 1024x768.
import "$data/xga.edid.txt"
has imported.panel model=PART7 h-sync='- 136 -' v-front-porch='- 3 -' \
  hsync-active=low width-mm=210
mode_is imported.panel '[null,null,65000000,1344,806]'
edid-decode "$data/spwg.edid.txt" >out
has out 'LVDS Channels: 2'
import "$data/spwg.edid.txt"
mode_is imported.panel '[2,null,32500000,672,806]'

run 0 export "$every_key" --format modeline
has out '"1280x800_60" 71.1072 1280 1328 1360 1440 800 803 809 823 -hsync +vsync'

# simulate PANEL: prints what a module sees of the parameters.
simulate() {
  run 0 export "$1" --format verilog
  cp out panel.vh
  cat >top.v <<'END'
module top;
`include "panel.vh"
initial $display("%0d %0d %0d %0d %0d %0d %0d %0d %0d %0d %0d %0d %0d",
  LVDS_PORTS, LVDS_H_ACTIVE, LVDS_H_FRONT_PORCH, LVDS_H_SYNC, LVDS_H_TOTAL,
  LVDS_V_ACTIVE, LVDS_V_FRONT_PORCH, LVDS_V_SYNC, LVDS_V_TOTAL,
  LVDS_SYNC_ENABLE, LVDS_HSYNC_ACTIVE_LOW, LVDS_VSYNC_ACTIVE_LOW, LVDS_CLOCK_HZ);
endmodule
END
  iverilog -o top top.v || fail "iverilog refused the parameters"
  vvp top >out
}
simulate "$every_key"
has out '2 640 24 16 720 800 3 6 823 1 1 0 35553600'

# At 74.25 MHz, 31 us are two lines of 1100 clocks and 102 more: 2022 active
# clocks. 32 us have 2096, which no longer fit in 2048.
run 0 export M270H3-L01 --format verilog --dma-pause 31
has out 'LVDS_FIFO_LOG2 = 11;'
run 0 export M270H3-L01 --format verilog --dma-pause 32
has out 'LVDS_FIFO_LOG2 = 12;'
run 2 export M270H3-L01 --format verilog --dma-pause 10001

refused 'cannot express' export R208R3-L01 --format dts
refused 'width-mm' export "$data/format-1-minimal.panel" --format dts
refused '--ports' export G101ICE-L01 --format dts
refused '--ports' export G101ICE-L01 --format verilog
sed 's/^height=.*/height=4096/; s/^v-total=.*/v-total=4200/; s/^clock-mhz=.*/clock-mhz=-/' \
  "$example" >tall.panel
refused 'cannot express this panel: its height is 4096' export tall.panel --format edid

# An entry's text stays text.
{
  grep -v '^vendor\|^model' "$example" | sed 2q
  printf '%s\n' $'vendor=a"; evil = <1>; */ \\\\' \
    $'model=x\\nlocalparam LVDS_PORTS = 9;\\n`include "y"\e[0m\x1f\\\\'
  grep -v '^vendor\|^model' "$example" | sed 1,2d
} >hostile.panel
run 0 show hostile.panel --json
json .vendor '"a\"; evil = <1>; */ \\"'
run 0 show hostile.panel
grep -q $'\e' out && fail "an escape sequence reached the terminal"
simulate hostile.panel
has out '2 960 '
round_trip hostile.panel edid
round_trip hostile.panel dts
[ "$(fdtget -p exported /panel | xargs)" = \
  'compatible width-mm height-mm data-mapping' ] || fail "text became a property"

compile "$data/board.dts" board.dtb
import board.dtb
has err '--node 2' '--node 4'
has imported.panel first-pixel=even '# model=spare'
run 0 check imported.panel
[ ! -s err ] || fail "odd porches gave a warning"
mode_is imported.panel '[2,"vesa-24",74250000,1100,1125]'
import board.dtb --node spare
has err disabled
has imported.panel 'clock-mhz=50 65 80' 'h-total=1270 1344 1410' \
  'v-total=801 806 810' data-mirror=true hsync-active=low inferred=ports
import board.dtb --node /bus/simple
mode_is imported.panel '[null,"vesa-24",71100000,1440,823]'
import board.dtb --node 4
mode_is imported.panel '[2,"vesa-24",54000000,844,1066]'
refused '4 (/bus/ldb/channel)' import board.dtb --node 5

compile "$data/overlay.dts" overlay.dtbo
import - <overlay.dtbo
mode_is imported.panel '[null,"jeida-24",40000000,1056,628]'

# broken SED_SCRIPT MESSAGE
broken() {
  sed "$1" "$data/board.dts" >broken.dts
  compile broken.dts broken.dtb
  refused "$2" import broken.dtb
}
broken 's/<87>/<1 2>/' 'hfront-porch must be one cell, or three'
broken 's/<87>/<0xffffffff>/' 'outside the limits'
broken '/<148500000>/d' 'lacks clock-frequency'
broken 's/"vesa-24"/"vesa-42"/' '"vesa-42" is not one of'
broken 's/"vesa-24"/"vesa-30"/' '30-bit mappings are not supported'
broken 's/dual-lvds-odd/dual-lvds-even/' 'A dual link needs'
head -c 200 board.dtb >cut.dtb
refused 'not an intact' import cut.dtb
echo '/dts-v1/; / { };' >empty.dts
compile empty.dts empty.dtb
refused 'no LVDS panel' import empty.dtb

# A running system shows its tree as a folder.
mkdir -p tree/soc/display
printf 'auo,g133han01\0' >tree/soc/display/compatible
printf 'vesa-24\0' >tree/soc/display/data-mapping
printf '\0\0\0\132' >tree/soc/display/rotation
LVDS_DEVICE_TREE=tree import --system
has imported.panel rotation=90
mode_is imported.panel '[2,"vesa-24",70600000,1054,1116]'
LVDS_DEVICE_TREE=missing refused 'no device tree' import --system

# Linux gives this panel 65 MHz, which is 60.004 Hz and not to be rounded to 60.
run 0 export hsd100pxn1 --format edid
mv out exact.edid
run 0 import exact.edid
has out clock-mhz=-\ 65\ -
