panel_sources = files(
  'lvdsbindings.c',
  'lvdsdevicetree.c',
  'lvdsentry.c',
  'lvdsentrycheck.c',
  'lvdsfile.c',
  'lvdsgraph.c',
  'lvdsimport.c',
  'lvdskeys.c',
  'lvdslink.c',
  'lvdsmode.c',
  'lvdspanel.c',
  'lvdspaneldb.c',
  'lvdsreport.c',
  'lvdstext.c',
  'lvdstree.c',
  'lvdstreepanel.c',
  'lvdsvalue.c',
)
panel_args = [
  '-DLVDS_PANEL_DIR="@0@"'.format(get_option('prefix') / panel_install_dir),
  '-DLVDS_PLUGIN_DIR="@0@"'.format(get_option('prefix') / plugins_install_dir),
  '-DLVDS_BIN_DIR="@0@"'.format(get_option('prefix') / get_option('bindir')),
]
panel_deps = [glib_dep, m_dep, cc.find_library('dl', required : false)]

# libfdt has no pkg-config file before 1.7.
fdt_dep = cc.find_library('fdt', has_headers : 'libfdt.h',
  required : get_option('fdt'))
if fdt_dep.found()
  panel_deps += declare_dependency(compile_args : '-DHAVE_LIBFDT',
    dependencies : fdt_dep)
endif

panel_lib = static_library('lvdspanel', panel_sources,
  c_args : panel_args,
  include_directories : root_inc,
  dependencies : panel_deps,
  pic : true)

panel_dep = declare_dependency(link_with : panel_lib,
  include_directories : root_inc,
  dependencies : panel_deps)
