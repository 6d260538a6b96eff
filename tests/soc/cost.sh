# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=dash disable=SC2046,SC2086
# With tests/soc/run -i -p videofilter: instructions for each pixel of a 1280x800
# frame, less the source's. Times come in steps of 10 ms, which here is 0.1 of an
# instruction.
set -e

# clip FORMAT WIDTH HEIGHT FRAMES: the start of a pipeline with a still picture.
clip() {
  echo "videotestsrc num-buffers=1 !" \
    "video/x-raw,format=$1,width=$2,height=$3,pixel-aspect-ratio=1/1 !" \
    "imagefreeze num-buffers=$4 ! video/x-raw,framerate=10/1"
}

sink="lvdssink output=fpga device=/dev/null repeat=never sync=false
  panel=g101ice-l01 ports=1 force-aspect-ratio=false"
convert="videoconvertscale add-borders=false ! video/x-raw,format=BGRx,width=1280,height=800 ! fakesink"

# cost CLIP REST: the difference that 100 more frames make.
cost() {
  local frames
  : >/tmp/times
  for frames in 5 105; do
    time -a -o /tmp/times -f '%U %S' gst-launch-1.0 -q $(clip $1 $frames) ! $2 >&2 || return
  done
  awk '{ s[NR] = $1 + $2 } END { print (s[2] - s[1]) * 1e9 / (100 * 1280 * 800) }' /tmp/times
}

# row NAME CLIP [ROTATION]
row() {
  local zero ours orc theirs
  zero=$(cost "$2" fakesink)
  ours=$(cost "$2" "$sink ${3:+rotate-method=$3}")
  orc=$(export LVDS_CPU=orc && cost "$2" "$sink ${3:+rotate-method=$3}")
  theirs=$(cost "$2" "${3:+videoflip video-direction=$3 !} $convert")
  echo "$zero $ours $orc $theirs" |
    awk -v name="$1" '{ printf "%-16s %7.1f %9.1f %9.1f %18.1f\n", name, $1, $2 - $1, $3 - $1, $4 - $1 }'
}

gst-launch-1.0 -m $(clip BGRx 1280 800 1) ! $sink | grep -o 'kernel=(string)[a-z0-9]*'
printf '%-16s %7s %9s %9s %18s\n' '' source lvdssink 'ORC alone' videoconvertscale
row BGRx "BGRx 1280 800"
row NV12 "NV12 1280 800"
row "NV12 stretched" "NV12 1280 720"
row YUY2 "YUY2 1280 800"
row "NV12 turned" "NV12 800 1280" 90r
