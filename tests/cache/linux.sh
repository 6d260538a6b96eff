# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # Each function says what its caller must set.
# Debian's kernel in the cache, the same release for every architecture.
# shellcheck source=../cache/cache.sh
. "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/cache.sh"

series=6.12

# What all architectures share: kbuild, and the drivers that Debian does not build.
make_linux_common() {
  local host abi version
  host=$(dpkg --print-architecture)
  # Not by the metapackages, nor a signed image: those lag behind each upload.
  abi=$(apt_for "$arch" apt-cache pkgnames "linux-headers-$series." |
    sed -n 's/^linux-headers-\(.*\)-common$/\1/p' | sort -V | tail -n1) || :
  [ -n "$abi" ] || skip "apt offers no Linux $series for $arch. It is in Debian 12 and 13."
  version=$(apt_for "$arch" apt-cache show "linux-headers-$abi-common" | sed -n 's/^Version: //p')
  unpack "$host" new "linux-kbuild-$abi" "linux-headers-$abi-common"
  unpack "$host" source "linux-source-$series=${version%%$'\n'*}"
  mkdir new/src
  xz -dcT0 "source/usr/src/linux-source-$series.tar.xz" |
    tar -x -C new/src --transform 's,.*/,,' --wildcards '*/drm/vkms/*.[ch]' '*/gpio/gpio-sim.c' \
      '*/irq/irq_sim.c' '*/mxsfb/lcdif_*' '*/bridge/fsl-ldb.c' '*/panel/panel-lvds.c' \
      '*/visl/visl*.[ch]' '*/v4l2-core/v4l2-mem2mem.c'
  echo "$abi" >new/abi
}

make_linux() {
  local common=$1 abi release unsigned=-unsigned
  abi=$(<"$common/abi")
  release=$abi-$flavour
  [ "$arch" != armhf ] || unsigned=''
  unpack "$arch" new "linux-image-$release$unsigned" "linux-headers-$release"
  mkdir -p new/usr/lib
  # Debian 13 keeps the modules under /usr.
  [ -e new/lib ] || ln -s usr/lib new/lib
  ln -s "$common/usr/lib/linux-kbuild-$abi" new/usr/lib/
  ln -s "$common/usr/src/linux-headers-$abi-common" new/usr/src/
  ln -s "$common/src" new/src
  ln -s "boot/vmlinuz-$release" new/vmlinuz
  [ "$arch" = amd64 ] || ln -s "usr/lib/linux-image-$release" new/dtbs
  echo "$release" >new/release
}

# Prints the folder of $arch's kernel. See tests/cache/kernel for what it holds.
get_kernel() {
  local common
  need xz
  common=$(once "linux-$series-common" '' make_linux_common)
  once "linux-$series-$arch" "$common" make_linux "$common"
}

make_modules() {
  local release headers
  release=$(<"$kernel/release")
  headers=$kernel/usr/src/linux-headers-${release%-"$flavour"}
  "$@"
  # -f: the headers' own Makefile points at /usr/src. No BTF: that needs pahole.
  make -s -j"$(nproc)" -f "$headers-common/Makefile" -C "$headers-$flavour" M="$PWD" \
    CONFIG_DEBUG_INFO_BTF_MODULES= modules
  "$triplet-strip" --strip-debug ./*.ko
  mv ./*.ko new
}

# build_modules NAME STAGE_FUNCTION [FILE...]: builds for $kernel what the function
# puts in the current folder, given the files. Prints the path of each module.
build_modules() {
  local name=$1 stage=$2 key folder
  shift 2
  need make "$triplet-gcc"
  key=$(echo "$kernel"; declare -f "$stage"; cat /dev/null "$@")
  folder=$(once "modules-$arch-$name" "$key" make_modules "$stage" "$@")
  printf '%s\n' "$folder"/*.ko
}

# find_module NAME: prints its file, from the lines of $built or else from $kernel.
# Prints nothing for one that is built in.
find_module() {
  local name=${1//[-_]/[-_]} folder=$kernel/lib/modules
  grep -m1 "/$name\.ko$" <<<"$built" || find "$folder" -name "$name.ko*" | grep -m1 . ||
    grep -q "/$name\.ko$" "$folder"/*/modules.builtin || die "$kernel has no module '$1'"
}

# stage_module NAME: copies it to $initramfs/modules, and loads what it depends on.
stage_module() {
  local copy=$initramfs/modules/${1//-/_}.ko file dependency
  file=$(find_module "$1")
  [ -n "$file" ] || return 0
  xz -dcf "$file" >"$copy"
  for dependency in $(modinfo -F depends "$copy" | tr , ' '); do
    load_module "$dependency"
  done
}

# load_module NAME [PARAMETERS]: stages it, once, and adds it to $initramfs/modules.sh.
# $console says whether DRM drivers get a text console.
load_module() {
  local file=/modules/${1//-/_}.ko parameters=${2-}
  [ "$1" != drm_kms_helper ] || parameters+=" fbdev_emulation=$console"
  [ ! -e "$initramfs$file" ] || return 0
  stage_module "$1"
  [ ! -e "$initramfs$file" ] || echo "insmod $file $parameters" >>"$initramfs/modules.sh"
}

pack_initramfs() {
  (cd "$initramfs" && find . | cpio -o -H newc -R 0:0 --quiet)
}
