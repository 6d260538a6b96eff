json_dep = dependency('json-glib-1.0', version : '>= 1.2',
  include_type : 'system', required : get_option('tools'))
if not json_dep.found()
  subdir_done()
endif

lvds_import_lib = static_library('lvdsimport',
  'lvds-panel/import/lvdsedidread.c',
  'lvds-panel/import/lvdsexpression.c',
  'lvds-panel/import/lvdshexdump.c',
  'lvds-panel/import/lvdsimportfile.c',
  'lvds-panel/import/lvdslisting.c',
  'lvds-panel/import/lvdsmodetext.c',
  'lvds-panel/import/lvdspreprocess.c',
  'lvds-panel/import/lvdsscanner.c',
  dependencies : panel_dep)

# Defined here and not in its folder, so that it is built as tools/lvds-panel.
lvds_panel_tool = executable('lvds-panel',
  'lvds-panel/lvds-panel.c',
  'lvds-panel/lvdsdescribe.c',
  'lvds-panel/lvdsdescribejson.c',
  'lvds-panel/export/lvdsedidwrite.c',
  'lvds-panel/export/lvdsexport.c',
  link_with : lvds_import_lib,
  dependencies : [panel_dep, json_dep],
  install : true)

install_man('lvds-panel/lvds-panel.1')
