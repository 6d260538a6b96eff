# The simulated panel judges every sequence.
if not sim_dep.found()
  subdir_done()
endif

power_bench_dep = declare_dependency(dependencies : display_dep,
  link_with : static_library('lvdsbench', 'lvdsbench.c', dependencies : display_dep))

power_tests = ['backlight', 'handover', 'judge', 'sequence', 'statefile']
if have_control
  power_tests += 'connector'
endif
foreach name : power_tests
  test(name,
    executable(name, name + '.c', dependencies : power_bench_dep),
    suite : 'power', env : test_env, timeout : 300)
endforeach

test('interrupt', find_program('interrupt.sh'),
  suite : 'power', env : test_env, depends : lvds_plugin, timeout : 300)

power_test_dep = declare_dependency(dependencies : lvds_test_dep,
  link_with : static_library('lvdspowertest', 'lvdspowertest.c',
    dependencies : lvds_test_dep))
test('element', executable('element', 'element.c', dependencies : power_test_dep),
  suite : 'power', env : test_env, depends : lvds_plugin, timeout : 600)

if not (have_control and drm_dep.found())
  subdir_done()
endif

gst_controller_dep = dependency('gstreamer-controller-1.0', version : gst_req,
  include_type : 'system')
foreach name : ['kernel-devices', 'kernel-guard', 'kernel-sequence']
  guest = executable(name, name + '.c', 'lvdskernel.c',
    export_dynamic : true, dependencies : [power_test_dep, gst_controller_dep, libdrm_dep])
  test(name, find_program('../vm/run'),
    args : ['-g', 'none', '-m', 'i2c-dev', '-m', 'fakedma',
      '-M', 'fakelvds', '-M', 'fakepanel',
      '-e', 'CK_DEFAULT_TIMEOUT=240', '-e', 'TEMP=/run/tmp', '-t', '600', guest],
    suite : ['power', 'slow'], env : test_env, depends : lvds_plugin,
    timeout : 1200)
endforeach

# It needs root, to be several users.
test('trust', find_program('../vm/run'),
  args : ['-g', 'none', executable('trust', 'trust.c', dependencies : power_bench_dep)],
  suite : ['power', 'slow'], env : test_env, timeout : 600)
