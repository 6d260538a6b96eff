if not fpga_dep.found()
  subdir_done()
endif

fpga_test_dep = declare_dependency(dependencies : lvds_test_dep,
  link_with : static_library('fpgatest', 'fpgatest.c', dependencies : lvds_test_dep))

foreach name : ['fifos', 'files', 'terminal']
  test(name, executable(name, name + '.c', dependencies : fpga_test_dep),
    suite : 'fpga', env : test_env, depends : lvds_plugin, timeout : 300)
endforeach
test('pacer', executable('pacer', 'pacer.c', dependencies : fpga_dep), suite : 'fpga')
test('format', find_program('format.sh'),
  suite : 'fpga', env : test_env, depends : lvds_plugin, timeout : 300)

benchmark('gaps', executable('gaps', 'gaps.c', dependencies : fpga_dep, export_dynamic : true),
  env : test_env, depends : lvds_plugin, timeout : 600)

test('drivers', find_program('../vm/run'),
  args : ['-g', 'none', '-m', 'fakedma', '-t', '600', '-e', 'TEMP=/run/tmp',
    executable('drivers', 'drivers.c', dependencies : fpga_test_dep)],
  suite : ['fpga', 'slow'], env : test_env, depends : lvds_plugin, timeout : 1200)

# The script links the bench to each model that it has Verilator make.
cosim_bench = static_library('cosimbench', 'cosimbench.c', 'cosimstore.c', 'serialpanel.c',
  dependencies : glib_dep, build_by_default : false,
  override_options : ['b_sanitize=none', 'b_coverage=false', 'b_lto=false', 'optimization=2'])
noise = executable('noise', 'noise.c', dependencies : glib_dep)
if is_variable('lvds_panel_tool')
  test('rtl', find_program('rtl.sh'), args : lvds_panel_tool,
    suite : ['fpga', 'slow'], env : test_env, timeout : 600)
  test('cosim', find_program('cosim.sh'), args : [lvds_panel_tool, noise, cosim_bench],
    suite : ['fpga', 'slow'], env : test_env, depends : lvds_plugin, timeout : 900)
endif
