json_dep = dependency('json-glib-1.0', version : '>= 1.2',
  include_type : 'system', required : get_option('tools'))
if not json_dep.found()
  subdir_done()
endif

# The fuzzers build these again, with their own instrumentation.
panel_tool_sources = files(
  'lvdsdescribe.c',
  'lvdsdescribejson.c',
  'lvdsedidread.c',
  'lvdsedidwrite.c',
  'lvdsexport.c',
)

lvds_panel_tool = executable('lvds-panel',
  'lvds-panel.c', 'lvdsimportfile.c', panel_tool_sources,
  dependencies : [panel_dep, json_dep],
  install : true)

install_man('lvds-panel.1')
