#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Ctrl-C under gst-launch-1.0 takes the panel down in order. That program drops
# messages on its way out, so the steps are read from the log.
set -euo pipefail
set -m # or a job in the background would ignore SIGINT

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# interrupt_after STEP PANEL EXPECTED
interrupt_after() {
  local log=$work/$1.log pid steps tries=0
  GST_DEBUG='lvds*:4' GST_DEBUG_NO_COLOR=1 gst-launch-1.0 videotestsrc \
    ! video/x-raw,framerate=2/1 ! lvdssink output=sim panel="$2" &>"$log" &
  pid=$!
  until grep -qs "step=(string)$1" "$log" || ((++tries > 3000)); do sleep 0.02; done
  kill -INT $pid
  wait $pid || :
  steps=$(sed -n 's/.*step=(string)\([a-z-]*\).*/\1/p' "$log" | xargs)
  if [ "$steps" != "$3" ] || grep "simulated panel's" "$log" | grep -v 'allows at most'; then
    echo "interrupted after $1, the steps were: $steps" >&2
    cat "$log" >&2
    exit 1
  fi
}

interrupt_after backlight-on M220ZGE-L20 \
  'supply-on signal-on first-frame backlight-on backlight-off signal-off supply-off'

sed 's/^signal-to-backlight-ms=.*/signal-to-backlight-ms=60000 - -/' \
  "$LVDS_SOURCE_ROOT/panel-db/m220zge-l20.panel" >"$work/slow.panel"
interrupt_after first-frame "$work/slow.panel" \
  'supply-on signal-on first-frame signal-off supply-off'
