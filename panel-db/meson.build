panel_install_dir = get_option('datadir') / 'lvdssink' / 'panels'

install_subdir(meson.current_source_dir(),
  install_dir : panel_install_dir,
  strip_directory : true,
  exclude_files : ['meson.build', 'uninstalled-path.in'])

# How the plugin and programs in the build tree find these entries.
configure_file(input : 'uninstalled-path.in', output : 'uninstalled-path',
  configuration : {'PANEL_DB' : meson.current_source_dir()})
