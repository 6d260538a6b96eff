#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Format 1 is for ever: never change the files in format-1/. They hold two frames,
# whose bytes were worked out from the mapping table and not made by the sink.
set -euo pipefail

stored=$(dirname "$(readlink -f "$0")")/format-1/stored
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

for pixel in ff0000 00ff00 0000ff ffffff 000000 800110 ffffff ff0000 \
  000000 ffffff 800110 0000ff 00ff00 ff0000 000000 800110; do
  printf '%b' "\\x${pixel:0:2}\\x${pixel:2:2}\\x${pixel:4:2}"
done >expected.rgb

gst-launch-1.0 -q filesrc location="$stored.lanes" ! lvdsdec panel="$stored.panel" \
  ! videoconvert ! video/x-raw,format=RGB ! filesink location=decoded.rgb
cmp expected.rgb decoded.rgb

gst-launch-1.0 -q filesrc location=expected.rgb ! rawvideoparse format=rgb width=4 height=2 \
  ! lvdssink output=fpga sync=false panel="$stored.panel" device=packed.lanes
cmp "$stored.lanes" packed.lanes
