project('lvdssink', 'c',
  version : '0.1.0',
  license : 'LGPL-2.1-or-later',
  meson_version : '>= 0.56',
  default_options : ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')

add_project_arguments('-D_GNU_SOURCE', '-D_FILE_OFFSET_BITS=64',
  cc.get_supported_arguments(
    '-fvisibility=hidden',
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wmissing-declarations',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings'),
  language : 'c')

# Warnings in other projects' headers are not ours to fix, hence 'system'.
gst_req = '>= 1.18'
glib_dep = dependency('glib-2.0', version : '>= 2.66', include_type : 'system')
gio_dep = dependency('gio-2.0', include_type : 'system')
gst_dep = dependency('gstreamer-1.0', version : gst_req, include_type : 'system')
gst_base_dep = dependency('gstreamer-base-1.0', version : gst_req, include_type : 'system')
gst_video_dep = dependency('gstreamer-video-1.0', version : gst_req, include_type : 'system')
gst_allocators_dep = dependency('gstreamer-allocators-1.0', version : gst_req, include_type : 'system')
libdrm_dep = dependency('libdrm', version : '>= 2.4.104', include_type : 'system',
  required : get_option('drm'))
m_dep = cc.find_library('m', required : false)

old_libdrm = libdrm_dep.found() and libdrm_dep.version().version_compare('< 2.4.114')
if (old_libdrm or gst_dep.version().version_compare('< 1.22') or
    glib_dep.version().version_compare('< 2.74'))
  add_project_arguments('-include', meson.current_source_dir() / 'gst' / 'lvdscompat.h',
    old_libdrm ? '-DLVDS_OLD_LIBDRM' : [], language : 'c')
endif

root_inc = include_directories('.')

# Without dpkg-dev, Meson takes Debian's libdir for lib64. So in GStreamer's own
# prefix, GStreamer's word counts for more than that guess.
gst_plugins_dir = gst_dep.get_variable(pkgconfig : 'pluginsdir', default_value : '')
plugins_install_dir = get_option('libdir') / 'gstreamer-1.0'
if (not meson.is_cross_build() and get_option('libdir') in ['lib', 'lib64'] and
    get_option('prefix') == gst_dep.get_variable(pkgconfig : 'prefix', default_value : ''))
  plugins_install_dir = gst_plugins_dir
endif

# Each folder adds its own facts; config.h is written once they have all run.
config = configuration_data()
config.set_quoted('PACKAGE', meson.project_name())
config.set_quoted('PACKAGE_VERSION', meson.project_version())

subdir('panel-db')
subdir('gst/panel')
subdir('gst/pack')
subdir('gst/unpack')
subdir('gst/power')
subdir('ext')
subdir('gst/display')
subdir('gst/lvds')
subdir('tools')
subdir('pipelines')

configure_file(output : 'config.h', configuration : config)

gst_check_dep = dependency('gstreamer-check-1.0', version : gst_req,
  include_type : 'system', required : get_option('tests'))
if gst_check_dep.found()
  subdir('tests')
endif

summary({
  'drm' : drm_dep.found(),
  'fbdev' : fbdev_dep.found(),
  'fpga' : fpga_dep.found(),
  'sim' : sim_dep.found(),
  'control' : have_control,
  'orc' : have_orc,
  'fdt' : fdt_dep.found(),
  'tools' : json_dep.found(),
  'examples' : examples.length() > 0,
  'tests' : gst_check_dep.found(),
}, section : 'Features (-DNAME=enabled tells what a missing one needs)', bool_yn : true)
summary({
  'Version' : gst_dep.version(),
  'Plugin goes to' : get_option('prefix') / plugins_install_dir,
  'GStreamer looks in' : gst_plugins_dir,
}, section : 'GStreamer')
