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
