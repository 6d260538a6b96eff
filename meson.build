project('lvdssink', 'c',
  version : '0.1.0',
  license : 'LGPL-2.1-or-later',
  meson_version : '>= 0.62',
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
gst_req = '>= 1.22'
glib_dep = dependency('glib-2.0', version : '>= 2.68', include_type : 'system')
gio_dep = dependency('gio-2.0', include_type : 'system')
gst_dep = dependency('gstreamer-1.0', version : gst_req, include_type : 'system')
gst_base_dep = dependency('gstreamer-base-1.0', version : gst_req, include_type : 'system')
gst_video_dep = dependency('gstreamer-video-1.0', version : gst_req, include_type : 'system')
gst_allocators_dep = dependency('gstreamer-allocators-1.0', version : gst_req, include_type : 'system')
m_dep = cc.find_library('m', required : false)

root_inc = include_directories('.')
plugins_install_dir = get_option('libdir') / 'gstreamer-1.0'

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
