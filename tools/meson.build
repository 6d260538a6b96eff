json_dep = dependency('json-glib-1.0', version : '>= 1.2',
  include_type : 'system', required : get_option('tools'))
if not json_dep.found()
  subdir_done()
endif

lvds_panel_tool = executable('lvds-panel',
  'lvds-panel.c',
  'lvdsdescribe.c',
  'lvdsdescribejson.c',
  'lvdsedidread.c',
  'lvdsedidwrite.c',
  'lvdsexport.c',
  'lvdsimportfile.c',
  dependencies : [panel_dep, json_dep],
  install : true)

install_man('lvds-panel.1')
