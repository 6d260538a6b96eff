#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Imports every device tree in Debian's arm64 and armhf kernels. Each must give
# an entry that passes check, or a reason that grep and fdtget bear out.
#
# usage: boards.sh PANEL_IMPORTALL
importall=$(realpath "$1")
# shellcheck source=tests/panel/common.sh
. "$LVDS_SOURCE_ROOT/tests/panel/common.sh"
touch out err

for arch in arm64 armhf; do
  kernel=$("$LVDS_SOURCE_ROOT/tests/cache/kernel" $arch)
  mkdir $arch
  find "$kernel/dtbs/" -name '*.dtb*' -exec ln -st $arch {} +
done
trees=(arm64/* armhf/*)
[ ${#trees[@]} -gt 1000 ] || fail "there are only ${#trees[@]} trees"
"$importall" "${trees[@]}"

# The names that only an LVDS panel has: the shipped ones with a link, and the generic one.
aliases() {
  xargs sed -n 's/^aliases=//p' | tr ';' '\n'
}
printf '%s\n' "$LVDS_SOURCE_ROOT"/panel-db/*.panel | aliases >known
grep -l '^\[link\]' "$LVDS_SOURCE_ROOT"/panel-db/*.panel | aliases >lvds-names
echo panel-lvds >>lvds-names
LC_ALL=C grep -lzFf lvds-names "${trees[@]}" >named || fail "no tree names an LVDS panel"
LC_ALL=C grep -laF data-mapping "${trees[@]}" | xargs grep -laF hactive >timed

has_timing() {
  fdtget -l "$1" "$2" | grep -qx 'panel-timing\|display-timings'
}

entries=() none=0 other=0 unknown=0 untimed=0
for tree in "${trees[@]}"; do
  if [ -s "$tree.panel" ]; then
    entries+=("$tree.panel")
    continue
  fi
  read -r reason <"$tree.err" || :
  if [[ $reason =~ (/[^ ]*):\ The\ panel\ \"(.*)\"\ is\ unknown ]]; then
    node=${BASH_REMATCH[1]} name=${BASH_REMATCH[2]}
    [[ $(fdtget "$tree" "$node" compatible) = *"$name"* ]] || fail "untrue: $reason"
    ! grep -qxF "$name" known || fail "untrue: $reason"
    ! has_timing "$tree" "$node" || fail "untrue: $reason"
    unknown=$((unknown + 1))
  elif [[ $reason =~ (/[^ ]*):\ The\ panel\ has\ no\ panel-timing ]]; then
    ! has_timing "$tree" "${BASH_REMATCH[1]}" || fail "untrue: $reason"
    untimed=$((untimed + 1))
  elif [[ $reason =~ only\ the\ panel\ at\ ([^ ]*)\.\  ]]; then
    fdtget -p "$tree" "${BASH_REMATCH[1]}" >properties
    ! grep -q data-mapping properties || fail "untrue: $reason"
    ! grep -qxF "$tree" named || fail "untrue: $reason"
    other=$((other + 1))
  elif [[ $reason = *'There is no LVDS panel:'* ]]; then
    echo "$tree" >>without
    none=$((none + 1))
  else
    fail "unexpected: $reason"
  fi
done
! grep -xFf without named timed >out || fail "these trees do have a panel"
run 0 check "${entries[@]}"

# Boards whose link is easy to get wrong. The figures are model-labelled from
# their sources and panel-simple.c.
while read -r board figures; do
  cp arm*/"$board.dtb.panel" imported.panel
  imported_is "$figures"
done <<'END'
imx6q-b450v3                          1024 768 64900000 1344 806 1 vesa-24
imx6dl-b105v2                         1280 800 68930000 - - 1 vesa-24
imx6q-display5-tianma-tm070-1280x768  1280 800 68200000 - - 1 jeida-18
imx6q-var-mx6customboard              800 480 32000000 - - 1 vesa-24
imx6q-gw560x                          1024 768 65000000 1344 806 2 jeida-18
imx6q-logicpd                         800 480 30000000 928 525 1 vesa-24
imx6q-bosch-acc                       1280 800 71110000 1504 813 1 vesa-24
imx53-m53menlo                        800 480 33260000 1056 525 1 jeida-18
imx8mp-evk-mx8-dlvds-lcd1             1920 1200 148500000 - - 2 vesa-24
r8a774a1-hihope-rzg2m-ex-idk-1110wr   1024 600 51200000 - - 1 jeida-24
END

echo "${#trees[@]} trees: ${#entries[@]} entries, $unknown unknown panels," \
  "$untimed without a timing, $other with another kind of panel, $none with none"
