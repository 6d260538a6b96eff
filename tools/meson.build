json_dep = dependency('json-glib-1.0', version : '>= 1.2',
  include_type : 'system', required : get_option('tools'))
if not json_dep.found()
  subdir_done()
endif

# Defined here and not in its folder, so that it is built as tools/lvds-panel.
lvds_panel_tool = executable('lvds-panel',
  'lvds-panel/lvds-panel.c',
  'lvds-panel/lvdsdescribe.c',
  'lvds-panel/lvdsdescribejson.c',
  'lvds-panel/export/lvdsedidwrite.c',
  'lvds-panel/export/lvdsexport.c',
  'lvds-panel/import/lvdsedidread.c',
  'lvds-panel/import/lvdsimportfile.c',
  dependencies : [panel_dep, json_dep],
  install : true)

install_man('lvds-panel/lvds-panel.1')
