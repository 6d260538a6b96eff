# shellcheck shell=bash
# What the example scripts share. They use this checkout's build if there is
# one, and otherwise the installed plugin.

root=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/..")
build=${LVDS_BUILD_ROOT:-$root/build}
export GST_PLUGIN_PATH_1_0=$build/gst/lvds${GST_PLUGIN_PATH_1_0:+:$GST_PLUGIN_PATH_1_0}${GST_PLUGIN_PATH:+:$GST_PLUGIN_PATH}

# need COUNT ARGUMENT...: prints the script's opening comment, and exits, when
# asked for help or given fewer than COUNT arguments.
need() {
  local status=2

  case ${2:-} in
    -h | --help) status=0 ;;
    *) [ $# -le "$1" ] || return 0 ;;
  esac
  sed -n '2,/^set /s/^# \?//p' "$0" >&$((status ? 2 : 1))
  exit $status
}

# with_default PROPERTY=VALUE ARGUMENT...: adds it to the array "sink" unless an
# argument sets that property, as GObject refuses one that is set twice.
with_default() {
  local default=$1 argument
  shift

  for argument; do
    [[ $argument != "${default%%=*}="* ]] || return 0
  done
  sink+=("$default")
}

# set_sink ARGUMENT...: starts the array "sink" with these properties, and has
# tagged video shown upright.
set_sink() {
  sink=("$@")
  with_default rotate-method=auto "$@"
}

# set_source FILE: sets the array "source" to elements that decode the file, and
# "type" to its media type.
set_source() {
  local padded

  type=$(gst-typefind-1.0 -- "$1" 2>/dev/null) || :
  type=${type#"$1 - "}
  source=(filesrc location="$1" ! decodebin)
  case $type in
    image/jpeg*)
      # Only jpegparse reads the EXIF orientation, and decodebin leaves it out.
      if gst-inspect-1.0 --exists jpegparse; then
        source=(filesrc location="$1" ! jpegparse ! decodebin)
      else
        echo "${0##*/}: without jpegparse, a photo may be shown on its side. Install GStreamer's bad plugins." >&2
      fi
      ;;
    image/gif*)
      # GStreamer 1.22's GIF demuxer spins for ever at the end of a file, but
      # stops at more of the semicolon that ends a GIF.
      padded=$(mktemp)
      exec 9<>"$padded"
      rm "$padded"
      { cat -- "$1" && head -c 65536 /dev/zero | tr '\0' ';'; } >&9
      source=(filesrc location=/dev/fd/9 ! decodebin)
      ;;
  esac
}

# is_still: whether the file of set_source is one picture.
is_still() {
  [[ $type == image/gif* ]] || {
    [[ $type == image/* ]]
    return
  }
  [ "$(gst-launch-1.0 -v "${source[@]}" ! identity eos-after=3 ! fakesink silent=false |
    grep -c 'last-message = chain')" -lt 2 ]
}

# example NAME ARGUMENT...: runs one of the C examples, building it if need be.
example() {
  [ -x "$build/pipelines/$1" ] ||
    "$root/tools/build" "$build" -- gst/lvds/libgstlvds.so "pipelines/$1"
  exec "$build/pipelines/$1" "${@:2}"
}

# quoted PROPERTY=VALUE...: as one string, in gst-launch's syntax.
quoted() {
  local property

  for property; do
    printf '%s="%s" ' "${property%%=*}" "${property#*=}"
  done
}
