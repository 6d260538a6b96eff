lvds_plugin = shared_module('gstlvds',
  'gstlvdsdec.c',
  'gstlvdsdeviceprovider.c',
  'gstlvdsplugin.c',
  'gstlvdsprops.c',
  'gstlvdssink.c',
  'gstlvdstestsrc.c',
  'lvdspattern.c',
  dependencies : [gst_allocators_dep, gst_base_dep, display_dep, unpack_dep],
  link_args : get_option('b_lundef') ? ['-Wl,--no-undefined'] : [],
  link_depends : power_guard, # so that whatever builds the plugin builds it too
  install : true,
  install_dir : plugins_install_dir)
