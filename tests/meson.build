# What every test runs with: this build's plugin, a registry of its own, and no
# panel entries of the user's.
test_env = environment({
  'GST_PLUGIN_PATH_1_0' : meson.project_build_root() / 'gst' / 'lvds',
  'GST_REGISTRY_1_0' : meson.current_build_dir() / 'registry.bin',
  'XDG_CONFIG_HOME' : meson.current_build_dir() / 'no-config',
  'XDG_CONFIG_DIRS' : meson.current_build_dir() / 'no-config',
  'LVDS_PANEL_PATH' : '',
  'LVDS_STATE_DIR' : meson.current_build_dir(),
  'LVDS_DEVICE_TREE' : meson.current_build_dir() / 'no-device-tree',
  'LVDS_SOURCE_ROOT' : meson.project_source_root(),
  'LVDS_BUILD_ROOT' : meson.project_build_root(),
  'CK_DEFAULT_TIMEOUT' : '120',
})

subdir('sanitize')
subdir('common')
subdir('panel')
subdir('pack')
subdir('sim')
subdir('elements')
subdir('drm')
subdir('power')
subdir('fbdev')
subdir('fpga')
subdir('product')
subdir('soak')
subdir('display')
subdir('soc')
