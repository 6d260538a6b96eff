#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# The shipped entries are found by an installed tree that has been moved, and
# it never falls back on the source tree.
# shellcheck source=tests/panel/common.sh
. "$LVDS_SOURCE_ROOT/tests/panel/common.sh"

meson install -C "$LVDS_BUILD_ROOT" --no-rebuild --destdir "$scratch/stage" >out
mv stage moved
tool=$(find "$scratch/moved" -type f -name lvds-panel)
plugin=$(find "$scratch/moved" -name libgstlvds.so)
entry=$(find "$scratch/moved" -name m270h3-l01.panel)
[ -n "$(find moved -name lvds-panel.1)" ] || fail "the man page is missing"
[ -x "$(find moved -name lvds-power-guard)" ] || [ ! -e "$LVDS_BUILD_ROOT/ext/control/lvds-power-guard" ] ||
  fail "the power guard is missing"

sed 's/^model=.*/model=INSTALLED-ONLY/' "$entry" >"${entry%/*}/only.panel"
ln -s "$tool" link
tool=$scratch/link
run 0 show M270H3-L01 --json
json .path "\"$(realpath "$entry")\""

GST_PLUGIN_PATH_1_0=${plugin%/*} GST_REGISTRY_1_0=$scratch/registry \
  gst-launch-1.0 videotestsrc num-buffers=1 ! \
  lvdssink output=fpga device=words panel=INSTALLED-ONLY >out 2>err ||
  fail "the installed plugin did not find the installed entries"
[ "$(stat -c %s words)" = $((1920 * 1080 * 4)) ] || fail "the frame's size"
