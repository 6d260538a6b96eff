# shellcheck shell=bash
# What the tests of the whole product share. Each runs in a scratch folder.
set -euo pipefail

# shellcheck disable=SC2034 # the tests use it
source_root=${LVDS_SOURCE_ROOT:?run this through meson test}
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null || :; rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip() {
  echo "SKIPPED: $*"
  exit 77
}

# wait_for PATTERN FILE: until a line matches, for two minutes at most.
wait_for() {
  local tries

  for ((tries = 0; tries < 2400; tries++)); do
    ! grep -qsE "$1" "$2" || return 0
    sleep 0.05
  done
  cat "$2" >&2
  fail "\"$1\" never came"
}

# A 128x64 panel with short power waits.
write_small_panel() {
  cat >small.panel <<'END'
[panel]
format-version=1
vendor=Test
model=SMALL
width=128
height=64
[link]
ports=2
segments=1
first-pixel=odd
mappings=vesa-24
sync=ignored
[timing]
clock-mhz=0.256 0.384 0.512
h-total=80
v-total=80
refresh-hz=40 60 80
[power]
signal-to-backlight-ms=20 - -
backlight-to-signal-off-ms=20 - -
END
}

to_vp8=('video/x-raw,width=256,height=128,framerate=25/1' !
  vp8enc deadline=1 keyframe-max-dist=5 max-quantizer=8)

# make_clip FILE FRAMES VIDEOTESTSRC-PROPERTY...: 256x128 at 25 fps.
make_clip() {
  gst-launch-1.0 -q videotestsrc num-buffers="$2" "${@:3}" ! "${to_vp8[@]}" ! \
    webmmux ! filesink location="$1"
}

make_clip_with_sound() {
  gst-launch-1.0 -q videotestsrc num-buffers="$2" "${@:3}" ! "${to_vp8[@]}" ! \
    webmmux name=mux ! filesink location="$1" \
    audiotestsrc num-buffers="$2" samplesperbuffer=1764 ! vorbisenc ! mux.
}

# to_rgb PNG: its pixels, on standard output.
to_rgb() {
  gst-launch-1.0 -q filesrc location="$1" ! pngdec ! videoconvert ! \
    video/x-raw,format=RGBx ! fdsink
}

# expect_colour PNG X Y NAME: which channels are on at that pixel, such as "RG-".
expect_colour() {
  local width red green blue got

  width=$(od -An -j16 -N4 -tu4 --endian=big "$1")
  to_rgb "$1" >pixels.rgb
  read -r red green blue < <(od -An -j$((($3 * width + $2) * 4)) -N3 -tu1 pixels.rgb)
  got=$( ((red > 127)) && echo R || echo -)$( ((green > 127)) && echo G || echo -)
  got+=$( ((blue > 127)) && echo B || echo -)
  [ "$got" = "$4" ] || fail "$1 has $red,$green,$blue at $2,$3, not $4"
}
