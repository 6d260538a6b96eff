foreach name : ['entry', 'mode', 'database']
  test('panel-' + name,
    executable('panel-' + name, name + '.c', dependencies : panel_dep),
    env : test_env, timeout : 120)
endforeach

dtc = find_program('dtc', required : false)
panel_png_dep = dependency('libpng', include_type : 'system', required : false)
if dtc.found() and panel_png_dep.found()
  trees = []
  foreach name : ['board', 'unknown-panel', 'import/encoder-mapping']
    trees += custom_target(name.underscorify(), input : 'data' / name + '.dts',
      output : '@BASENAME@.dtb',
      command : [dtc, '-q', '-O', 'dtb', '-o', '@OUTPUT@', '@INPUT@'])
  endforeach
  test('panel-frames',
    executable('panel-frames', 'frames.c',
      dependencies : [panel_dep, gst_check_dep, panel_png_dep]),
    depends : [lvds_plugin] + trees, env : test_env, timeout : 600)
else
  test('panel-frames', find_program('sh'),
    args : ['-c', 'echo "This test needs dtc and libpng."; exit 77'])
endif

if not json_dep.found()
  subdir_done()
endif

test('panel-command', find_program('command.sh'),
  depends : lvds_panel_tool, env : test_env, timeout : 300)
test('panel-install', find_program('install.sh'),
  depends : [lvds_panel_tool, lvds_plugin], env : test_env, suite : 'slow',
  timeout : 300)

if fdt_dep.found()
  test('panel-formats', find_program('formats.sh'),
    depends : lvds_panel_tool, env : test_env, timeout : 300)
  test('panel-import', find_program('import.sh'),
    depends : lvds_panel_tool, env : test_env, timeout : 600)
  test('panel-boards', find_program('boards.sh'),
    args : executable('panel-importall', 'importall.c',
      link_with : lvds_import_lib, dependencies : panel_dep),
    depends : lvds_panel_tool, env : test_env, suite : 'slow', timeout : 1800)
  test('panel-fuzz', find_program('fuzz/run'),
    args : meson.project_build_root(), depends : lvds_panel_tool,
    env : test_env, suite : 'slow', timeout : 900)

  # fuzz/run builds these with clang. This shows them to the compiler's
  # warnings and to clang-tidy.
  static_library('panel-fuzzers', 'fuzz/devicetree.c', 'fuzz/edid.c',
    'fuzz/entry.c', 'fuzz/lvdsdec.c', 'fuzz/text.c', 'fuzz/use.c',
    dependencies : [panel_dep, json_dep, gst_check_dep])
endif
