#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# lvds-panel import on each vendor's binding, and on what people paste.
# shellcheck source=tests/panel/common.sh
. "$LVDS_SOURCE_ROOT/tests/panel/common.sh"
cp "$data"/import/* .

# edit FILE SED_SCRIPT: leaves the result in the file edited.
edit() {
  sed "$2" "$1" >edited
  ! cmp -s "$1" edited || fail "$2 changes nothing in $1"
}

lacks() {
  ! grep -qF -- "$2" "$1" || fail "$1 has: $2"
}

# A source and what dtc makes of it must give the same panel.
while read -r file figures; do
  case $file in
    '#') continue ;;
    *.bin) basenc --base16 -d "${file%bin}hex" >"$file" ;;
    *.dtb)
      compile "${file%b}s" "$file"
      import "${file%b}s"
      imported_is "$figures"
      ;;
  esac
  import "$file"
  imported_is "$figures"
done <expected

# The encoder.
import encoder-mapping.dtb
has err "set to vesa-24, which overrides the panel's own mapping, jeida-18"
import encoder-dual.dtb
[ ! -s err ] || fail "mappings that agree gave a warning"
edit encoder-dual.dts 's/"spwg"/"jeida"/'
import edited
imported_is '1280 1024 108000000 1688 1066 2 jeida-24'
edit encoder-dual.dts 's/<24>/<18>/'
import edited
has imported.panel mappings=jeida-18
edit encoder-mapping.dts '/fsl,data-/d'
import edited
has imported.panel mappings=jeida-18
edit encoder-mapping.dts 's/"fsl,imx6q-ldb";/& status = "disabled";/'
import edited
has err 'Its encoder is disabled'

# Which panel it is.
edit encoder-mapping.dts 's/innolux,g121x1-l03/jdi,tx26d202vm0bwa/'
import edited
has err 'No entry has the name "jdi,tx26d202vm0bwa"'
imported_is '1920 1200 - - - 2 vesa-24'
edit encoder-mapping.dts 's/innolux,g121x1-l03/acme,x1/'
refused '/glass: The panel "acme,x1" is unknown' import edited
edit encoder-mapping.dts '/innolux/d; s/glass {/panel {/'
refused '/panel: The panel has no panel-timing and no compatible' import edited
edit unlisted-panel.dts '/fsl,data-/d; s/fsl,imx6q-ldb/acme,lcd/; s/lvds-channel/out/'
refused 'only the panel at /glass' import edited
import edited --node 1
imported_is '800 480 30000000 928 525 1 null'
import rotation.dtb
has imported.panel rotation=180

# Rockchip.
for file in rockchip.dtb known-name-bus-format.dtb; do
  import $file
  has imported.panel supply-to-signal-ms=20 signal-to-backlight-ms=30 \
    backlight-to-signal-off-ms=40 off-time-ms=50
done
edit rockchip.dts 's/0x1010/MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA/'
import edited
has imported.panel mappings=jeida-24
edit rockchip.dts 's/bus-format.*/rockchip,data-mapping = "vesa"; rockchip,data-width = <24>;\
  rockchip,output = "duallvds";/'
import edited
imported_is '800 1280 68000000 864 1288 2 vesa-24'
edit rockchip.dts 's/port@0 .*/& port@1 { dual-lvds-odd-pixels; };/'
import edited
has imported.panel ports=2 first-pixel=even
for link in 'SCREEN_DUAL_LVDS LVDS_8BIT_1 2 vesa-24' '3 1 2 jeida-24' 'SCREEN_LVDS LVDS_6BIT 1 jeida-18'; do
  read -r type format ports mapping <<<"$link"
  cat >screen.dts <<EOF
/dts-v1/;
/ { display-timings { timing0 { screen-type = <$type>; lvds-format = <$format>;
  clock-frequency = <108000000>; hactive = <1280>; hfront-porch = <48>; hsync-len = <112>; hback-porch = <248>;
  vactive = <1024>; vfront-porch = <1>; vsync-len = <3>; vback-porch = <38>; }; }; };
EOF
  import screen.dts
  imported_is "1280 1024 108000000 1688 1066 $ports $mapping"
done
edit screen.dts s/SCREEN_LVDS/SCREEN_EDP/
refused 'Its screen-type says that it is not on an LVDS link' import edited
edit encoder-dual.dts 's/fsl,data-width/dual-channel; rockchip,data-swap; &/'
import edited
has err 'swaps odd and even pixels'
edit encoder-dual.dts '/fsl,dual-channel/d'
diff -U99 encoder-dual.dts edited >change.patch || :
import change.patch
lacks imported.panel ports=2
edit rockchip.dts 's/0x1010/0x100a/'
refused 'Nothing shows that it is on an LVDS link' import edited

# Allwinner's back porches include the sync.
import allwinner.dtb
has imported.panel 'h-back-porch=- 100 -' 'h-front-porch=- 160 -' \
  'v-back-porch=- 13 -' 'v-front-porch=- 15 -'
import a20.fex
has imported.panel inferred=v-total
lacks imported.panel h-sync
edit a31.fex 's/lvds_if = 0/lvds_if = 1/; s/depth = 1/depth = 0/; s/mode = 0/mode = 1/'
import edited
imported_is '1280 800 70000000 1418 814 2 jeida-24'
edit a31.fex 's/lcd_if = 3/lcd_if = 0/'
refused 'lcd_if says that it is not on an LVDS link' import edited
edit a31.fex '/lcd_ht/d'
refused 'lacks lcd_ht' import edited

# The SN65DSI83's two formats.
edit bridge-timing.dts 's/<18>/<24>/'
import edited
has imported.panel mappings=jeida-24
edit bridge-timing.dts 's/<18>/<24>/; s/format = <1>/format = <2>/'
import edited
has imported.panel mappings=vesa-24

# Includes, macros, conditionals and later changes to a node.
mkdir board
sed 's/glass {/lcd: &/; s/<1280>/<WIDTH>/' source.dts >board/panel.dtsi
cat >board/top.dts <<'END'
#define WIDTH (2 * 600 + 0x50)
#include "panel.dtsi"
#include "soc.dtsi"
&lcd {
#if WIDTH > 1280
	data-mapping = "jeida-18";
#else
	data-mapping = "jeida-24"; /* data-mapping = "jeida-18"; */
#endif
	panel-timing { vback-porch = <9>; };
};
END
import board/top.dts
has err 'The include soc.dtsi was not found'
imported_is '1280 800 68930000 1448 820 null jeida-24'
for line in '#include "top.dts"' '/include/ "top.dts"'; do
  echo "$line" >board/variant.dts
  import board/variant.dts
  imported_is '1280 800 68930000 1448 820 null jeida-24'
done
refused 'hactive is "WIDTH", which is not a whole number' import board/panel.dtsi
echo '/delete-node/ &lcd;' >>board/top.dts
refused 'no LVDS panel' import board/top.dts

for sign in / %; do
  edit source.dts "s|<1280>|<(1280 $sign 0)>|"
  refused 'not a whole number' import edited
done

# Pieces of a tree, from standard input.
sed -n '/panel-timing/,/};/p' source.dts | import
imported_is '1280 800 68930000 1448 816 null null'
sed -n '/display-timings/,/^\t\t};/p' rockchip.dts | import -
imported_is '800 1280 68000000 864 1288 null null'

# Modes.
import modeline.txt
has imported.panel hsync-active=low 'h-sync=- 136 -' 'v-front-porch=- 3 -'
import fbset.txt
has imported.panel 'h-back-porch=- 88 -' 'h-front-porch=- 40 -' 'v-sync=- 4 -'
import modetest.txt
has imported.panel width-mm=217
grep -v '[0-9a-f]\{32\}' xorg.log | import
imported_is '1366 768 71000000 1496 790 null null'
{ printf '\0\e[1;32m'; sed 's/ 1280 / \x1b[01m1280\x1b[K /' modetest.txt; } | import
imported_is '1280 800 68930000 1448 816 null null'
cat fbset.txt modeline.txt >both
import both
has err 'Taking the first' '--node 2'
import both --node 2
has imported.panel width=1024
edit modeline.txt 's/$/ Interlace/'
refused interlaced import edited
edit modeline.txt 's/1184/1030/'
refused 'not in the order' import edited
edit fbset.txt 's/25000/0/'
refused 'modetest -c' import edited

# EDIDs.
import two-edids.txt
has err 'Taking the built-in panel, T156AB01 at LVDS-0' 'monitor'
import two-edids.txt --node VGA-0
has imported.panel width=1920
cat six-bit.bin channel-byte.bin | import
has err 'Taking the first' 'add --node 2'
for dump in xxd 'xxd -g1' 'xxd -p' 'xxd -i' hexdump 'hexdump -C' 'od -tx1' 'od -Ax -tx1z'; do
  $dump <six-bit.bin | import
  imported_is '1366 768 71000000 1496 790 null jeida-18'
done
# These leave out rows that repeat.
sed '6,8s/.*/00000000000000000000000000000000/; 5s/.*/35004800000000000000000000000000/' \
  six-bit.hex | basenc --base16 -d | head -c 127 >sparse
sum=$(od -An -v -tu1 sparse | xargs | tr ' ' +)
printf '%02X' $((-(sum) & 255)) | basenc --base16 -d >>sparse
for dump in hexdump 'hexdump -C' 'od -tx1'; do
  $dump <sparse >dumped
  has dumped '*'
  import dumped
  has imported.panel width=1366
done
edit i2cdump.txt 's/^40: 35/40: 36/'
refused checksum import edited
import channel-byte.bin
has imported.panel model=173XY1
import six-bit.bin
has imported.panel inferred=mappings
import part-number.bin
has imported.panel 'model=T133AB07 V1'

# The options fill in what is missing or inferred, and contradict nothing else.
import modeline.txt --ports 2 --mapping jeida-24
has imported.panel 'h-total=- 672 -'
imported_is '1024 768 65000000 1344 806 2 jeida-24'
import rotation.dtb --ports 2
imported_is '800 1280 68000000 880 1318 2 jeida-24'
refused 'gives 2 ports, not 1' import encoder-dual.dtb --ports 1
refused 'gives the mapping jeida-24, not vesa-24' import rotation.dtb --mapping vesa-24
run 2 import modeline.txt --ports 8
has err 'more than 4 ports are not supported'
run 2 import modeline.txt --mapping vesa-30
has err '30-bit mappings are not supported'

# Files that are something else.
refused 'is a panel entry already' import "$data/format-1-example.panel"
refused 'no panel timing' import expected
: >empty
refused 'is empty' import empty

# The limits.
head -c $((4 * 1024 * 1024 + 1)) /dev/zero | refused 'limit' import
printf 'a {\n%.0s' {1..64} | refused 'limit of 64 levels' import
printf 'n%d {\n};\n' {1..65536} | refused 'limit of 65536 nodes' import
printf 'n%d { compatible = "panel-lvds"; };\n' {1..33} | refused 'limit of 32 panels' import
printf 'Modeline "a" %d 8 9 10 11 8 9 10 11\n' {1..257} | refused 'limit of 256' import
printf '/dts-v1/;\n#include "loop.dts"\n' >loop.dts
refused 'includes itself' import loop.dts
{
  printf '/dts-v1/;\n#define A a\n'
  printf '#define A A A\n%.0s' {1..40}
} | refused 'includes and macros' import
