# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash
# What the tests of lvds-panel share. They run in a scratch folder, where each
# command leaves its output in the files out and err.
set -euo pipefail

tool=$LVDS_BUILD_ROOT/tools/lvds-panel
export data=$LVDS_SOURCE_ROOT/tests/panel/data
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1

fail() {
  echo "FAIL (line ${BASH_LINENO[-2]}): $*" >&2
  tail -n 40 out err >&2
  exit 1
}

# run STATUS ARGUMENT...
run() {
  local expected=$1 status=0
  shift
  "$tool" "$@" >out 2>err || status=$?
  [ "$status" = "$expected" ] || fail "lvds-panel $* exited with $status"
}

# has FILE TEXT...
has() {
  local file=$1 text
  shift
  for text; do
    grep -qF -- "$text" "$file" || fail "$file lacks: $text"
  done
}

# refused TEXT ARGUMENT...
refused() {
  run 1 "${@:2}"
  has err "$1"
  [ ! -s out ] || fail "a fault left something on standard output"
}

# json FILTER EXPECTED
json() {
  local actual
  actual=$(jq -c "$1" out)
  [ "$actual" = "$2" ] || fail "$1 is $actual, not $2"
}

# mode_is PANEL '[ports,mapping,clock-hz,h-total,v-total]'
mode_is() {
  run 0 mode "$1" --json
  json '[.ports, .mapping, .["clock-hz"], .["h-total"], .["v-total"]]' "$2"
}

compile() {
  dtc -q -I dts -O dtb -o "$2" "$1" || fail "dtc refused $1"
}

# import ARGUMENT...: leaves the entry in the file imported.panel.
import() {
  run 0 import "$@"
  cp out imported.panel
}

# imported_is 'WIDTH HEIGHT CLOCK_HZ H_TOTAL V_TOTAL PORTS MAPPING': the figures
# count the whole panel, and "-" stands for any.
imported_is() {
  local actual
  run 0 check imported.panel
  run 0 mode imported.panel --json
  actual=$(jq -r '[.width, .height, (.["whole-panel"] | .["clock-hz"], .["h-total"]),
    .["v-total"], .ports, .mapping] | map(tostring) | join(" ")' out)
  [[ $actual =~ ^$(sed -E 's/(^| )-/\1[^ ]+/g' <<<"$1")$ ]] ||
    fail "$(grep ^document imported.panel) gives $actual, not $1"
}
