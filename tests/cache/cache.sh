# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034 # The scripts that source this use its variables.
# The cache of what the tests download and build from Debian's packages. It needs
# no root and changes nothing else on the host. It is safe to delete.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C PATH=$PATH:/usr/sbin:/sbin

cache=${XDG_CACHE_HOME:-$HOME/.cache}/lvdssink
checkout=$(readlink -f "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../..")

skip() {
  echo "SKIP: $*" >&2
  exit 77
}

die() {
  echo "$0: $*" >&2
  exit 125
}

need() {
  local tool
  for tool; do
    command -v "$tool" >/dev/null || skip "$tool is missing. Run tools/setup test slow."
  done
}

# choose_arch ARCH: sets its names in Debian, Debian's kernel, GCC, and Meson and QEMU.
choose_arch() {
  arch=$1
  case $arch in
    amd64) flavour=amd64 triplet=x86_64-linux-gnu family=x86_64 ;;
    arm64) flavour=arm64 triplet=aarch64-linux-gnu family=aarch64 ;;
    armhf) flavour=armmp triplet=arm-linux-gnueabihf family=arm ;;
    *) die "'$arch' is none of amd64, arm64 and armhf" ;;
  esac
}

# once NAME KEY FUNCTION [ARG...]: prints the folder NAME that FUNCTION makes. It is
# made again only if KEY or FUNCTION's text has changed. FUNCTION runs in a scratch
# folder and fills ./new, which then becomes $folder, so no reader sees half of it.
once() (
  folder=$cache/$1-$({ echo "$2"; declare -f "$3"; } | sha256sum | cut -c1-12)
  shift 2
  mkdir -p "$cache/locks"
  exec 9>"$cache/locks/${folder##*/}"
  flock 9
  if [ ! -d "$folder" ]; then
    echo "Making $folder" >&2
    scratch=$(mktemp -d "$cache/scratch.XXXXXX")
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch"
    mkdir new
    "$@" >&2
    mv -T new "$folder"
  fi
  echo "$folder"
)

# apt_for ARCH apt-get|apt-cache ARG...: apt on the host's sources, with lists of
# its own that are at most an hour old.
apt_for() (
  state=$cache/apt/$1 tool=$2
  options=(-qq -o "APT::Architecture=$1" -o "APT::Architectures=$1"
    -o "Dir::State::lists=$state/lists" -o Dir::State::status=/dev/null
    -o "Dir::Cache=$state" -o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::Languages=none
    -o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)")
  shift 2
  need apt-get dpkg-deb
  mkdir -p "$state/lists/partial"
  exec 8>"$state/lock"
  flock 8
  # One broken repository fails the update, yet Debian's may have been read.
  if [ -z "$(find "$state" -maxdepth 1 -name updated -mmin -60)" ]; then
    ! apt-get "${options[@]}" update >&2 || touch "$state/updated"
  fi
  "$tool" "${options[@]}" "$@"
)

# unpack ARCH FOLDER PACKAGE...: dependencies are not followed. No file is downloaded twice.
unpack() {
  local from=$1 into=$2 debs=$cache/debs wanted file
  local trouble="Check the network. If Debian has replaced them, delete $cache."
  shift 2
  # apt names only the files that the current folder lacks, and keeps those that it has.
  wanted=$(apt_for "$from" apt-get download --print-uris "$@") ||
    skip "apt does not offer these for $from: $*. $trouble"
  mkdir -p "$debs"
  (cd "$debs" && flock 7 && apt_for "$from" apt-get download "$@") 7>"$debs/lock" ||
    skip "these could not be downloaded: $*. $trouble"
  while read -r _ file _; do
    dpkg-deb -x "$debs/$file" "$into"
  done <<<"$wanted"
}
