# An untried Buildroot package. Put it in package/lvdssink of an external tree,
# beside a Config.in that selects the same dependencies.
LVDSSINK_VERSION = 0.1.0
LVDSSINK_SITE = $(BR2_EXTERNAL)/../lvdssink
LVDSSINK_SITE_METHOD = local
LVDSSINK_LICENSE = LGPL-2.1+
LVDSSINK_LICENSE_FILES = COPYING
LVDSSINK_DEPENDENCIES = gstreamer1 gst1-plugins-base orc host-orc libdrm dtc libpng json-glib
LVDSSINK_CONF_OPTS = -Dauto_features=enabled -Dtests=disabled -Dexamples=disabled
$(eval $(meson-package))
