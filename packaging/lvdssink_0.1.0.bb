# An untried Yocto recipe, for a layer that has GStreamer 1.18 or later.
SUMMARY = "GStreamer video sink for LVDS panels"
LICENSE = "LGPL-2.1-or-later"
LIC_FILES_CHKSUM = "file://COPYING;md5=4fbd65380cdd255951079008b364516c"
SRC_URI = "file://lvdssink-${PV}.tar.xz"
DEPENDS = "gstreamer1.0 gstreamer1.0-plugins-base orc orc-native libdrm dtc libpng json-glib"
inherit meson pkgconfig
EXTRA_OEMESON = "-Dauto_features=enabled -Dtests=disabled -Dexamples=disabled"
FILES:${PN} += "${libdir}/gstreamer-1.0/*.so ${datadir}/lvdssink"
