#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# In the guest, on vkms with a console: plays 600 frames at 60 fps through
# lvdssink and kmssink, and has the kernel count the flips.
set -euo pipefail
: "${VM_OUT:?run this with tests/vm/run}"

frames=600
tracing=/sys/kernel/debug/tracing
cat >"$TMPDIR/vga.panel" <<END
[panel]
format-version=1
vendor=Test
model=VGA
width=640
height=480
[link]
ports=1
mappings=vesa-24
[timing]
clock-mhz=25.2
h-total=800
v-total=525
refresh-hz=60
END

# Each commit to an active CRTC arms one event, and waits for the one before.
echo 'p:flip drm_crtc_arm_vblank_event' >$tracing/kprobe_events
echo 1 >$tracing/events/kprobes/flip/enable
printf '\033[?25l' >/dev/tty1

count_flips() {
  local hits
  read -r _ hits _ <$tracing/kprobe_profile
  echo "$hits"
}

# play N SINK...: sets flips and milliseconds.
play() {
  local n=$1 before report
  shift
  before=$(count_flips)
  report=$(gst-launch-1.0 videotestsrc num-buffers="$n" pattern=black ! \
    video/x-raw,format=BGRx,width=640,height=480,framerate=60/1 ! "$@" 2>&1) || {
    echo "$report"
    return 1
  }
  flips=$(($(count_flips) - before))
  [[ $report =~ ended\ after\ 0:00:([0-9]+)\.([0-9]{3}) ]]
  milliseconds=$((10#${BASH_REMATCH[1]}${BASH_REMATCH[2]}))
}

# A run of one frame loads the files, and shows what starting and stopping add.
measure() {
  local overhead
  play 1 "$@"
  overhead=$((flips - 1))
  play $frames "$@"
  flips=$((flips - overhead))
  printf '%3d flips in %5d ms: %s\n' "$flips" "$milliseconds" "${*/panel=*/}"
}

measure kmssink driver-name=vkms can-scale=false
measure kmssink driver-name=vkms can-scale=false skip-vsync=true
measure kmssink driver-name=vkms force-modesetting=true
measure lvdssink output=drm panel="$TMPDIR/vga.panel"
((flips == frames && milliseconds > 9900 && milliseconds < 10100))
