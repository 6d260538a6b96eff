#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# lvds-panel list, show, mode and check.
# shellcheck source=tests/panel/common.sh
. "$LVDS_SOURCE_ROOT/tests/panel/common.sh"
example=$data/format-1-example.panel

run 0 --help
has out list show check mode import export
run 0 export --help
has out --format --refresh
run 2
run 2 frobnicate
run 2 show
run 2 mode "$example" --refresh fast
run 2 export "$example" --format pdf
run 2 import </dev/null
refused 'Did you mean M270H3-L01' show M270H3-L02
"$tool" list >/dev/full 2>err && fail "a full disk went unnoticed"
has err 'Cannot write'

man --warnings -l "$LVDS_SOURCE_ROOT/tools/lvds-panel/lvds-panel.1" >out 2>err
has out --json --node
[ ! -s err ] || fail "the man page has warnings"

run 0 list
has out M220Z3-L03 'T220SW01 V0' G133HAN01
run 0 list --json
json '.[] | select(.model == "G101ICE-L01") | [.width, .ports]' '[1280,null]'

run 0 show R208R3-L01
tr -s ' ' <out >squeezed
has squeezed 'h-total 672 2688' 'clock, MHz 64.99584 259.98336' \
  '454.971 Mbit/s' 'lane 0 G0 R5 R4 R3 R2 R1 R0' 'lane 3 0 B1 B0 G1 G0 R1 R0' \
  'segments 2 (inferred)'
run 0 show M220Z3-L03 --json
json '.slots["vesa-24"][2]' '["DE","VS","HS","B5","B4","B3","B2"]'
json '.entry.backlight | [.["pwm-hz"], .["pwm-active-low"]]' '[1000,true]'
json '.mode["whole-panel"]["h-total"]' 1840

mode_is M270H3-L01 '[2,"vesa-24",74250000,1100,1125]'
run 0 mode "$example" --json --refresh 50
json '[.width, .height, .["refresh-hz"], .["clock-hz"]]' '[1920,1080,50,61875000]'
run 0 mode "$example" --json --refresh 60000/1001
json '.["clock-hz"]' 74175824
refused '47 to 75 Hz' mode "$example" --refresh 80
refused 'only 60 Hz' mode R208R3-L01 --refresh 55
mode_is G101ICE-L01 '[null,"vesa-24",71100000,1440,823]'
run 0 mode G101ICE-L01 --ports 2 --json
json '.["h-total"]' 720

run 0 check "$data"/*.panel "$LVDS_SOURCE_ROOT"/panel-db/*.panel
[ ! -s err ] || fail "a clean entry gave a message"

run 0 check "$data/format-1-minimal.panel" "$example"
[ "$(grep -c 'cautious.*signal-to-backlight-ms=500' out)" = 1 ] ||
  fail "only the entry with no [power] gets defaults"
run 0 check --json "$data/format-1-minimal.panel" "$example"
json 'map(.note != null)' '[true,false]'
run 0 show T220SW01
has out Cautions: 'inrush of 2.5 A' '+5 V on M270H3-L01'
run 0 show R208R3-L01
has out 'J2 pin 3' pull-ups VDIM on-stop=hold

sed 's/^width-mm/widht-mm/' "$example" >typo.panel
run 0 check typo.panel
has err 'typo.panel:7: warning:' 'Did you mean "width-mm"?'

sed 's/=odd/=left/; s/^h-total=.*/h-total=1050 1150/; s/=500 - -/=soon/' \
  "$example" >three.panel
run 1 check missing.panel three.panel "$example"
has err missing.panel three.panel:13: three.panel:20: three.panel:29:
has out "$example: ok"

# Doubling both leaves the refresh right, so only the size gives it away.
sed 's/^h-total=.*/h-total=2100 2200 2300/; s/^clock-mhz=.*/clock-mhz=109 148 196/' \
  "$example" >whole.panel
refused 'whole.panel:20: error: h-total: 2200 looks like a whole-panel' \
  check whole.panel

sed 's/^clock-mhz=.*/clock-mhz=148.5/; /^refresh-hz/d' "$example" >fast.panel
refused 'clock-mhz: 148.5 looks like a whole-panel' check fast.panel

sed 's/^width-mm=.*/width-mm=200/' "$example" >narrow.panel
run 0 check narrow.panel
has err 'narrow.panel:7: warning: width-mm:' square

sed 's/^mappings=.*/mappings=vesa-24 ; jeda-24/' "$example" >item.panel
refused '"jeda-24" is not one of' check item.panel
sed 's/^mappings=.*/mappings=vesa-24 ; jeida-24 is not wired/' "$example" >remark.panel
run 0 check remark.panel

run 1 check --json "$example" three.panel
json 'map([.passed, (.findings | length)])' '[[true,0],[false,3]]'

mkdir own
cp three.panel own/
LVDS_PANEL_PATH=own run 0 list
has out R208R3-L01
has err three.panel:13:
