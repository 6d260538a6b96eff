# Every test program that uses GStreamer gets this with gstreamer-check.
gst_check_dep = declare_dependency(dependencies : gst_check_dep,
  link_whole : static_library('startup', 'startup.c', pic : true))

if not get_option('b_sanitize').contains('address')
  subdir_done()
endif

# Shell tests find these wrappers on PATH, ahead of the programs themselves.
runtime = run_command(cc.cmd_array(), '-print-file-name=libasan.so',
  check : true).stdout().strip()
scanner = gst_dep.get_variable(pkgconfig : 'pluginscannerdir') / 'gst-plugin-scanner'
foreach name : ['gst-launch-1.0', 'gst-inspect-1.0', 'gst-device-monitor-1.0', scanner]
  program = find_program(name, required : false)
  if program.found()
    configure_file(input : 'preload.in', output : name.split('/')[-1],
      configuration : {'RUNTIME' : runtime, 'PROGRAM' : program.full_path()})
  endif
endforeach

test_env.prepend('PATH', meson.current_build_dir())
test_env.set('GST_PLUGIN_SCANNER_1_0', meson.current_build_dir() / 'gst-plugin-scanner')
test_env.set('G_SLICE', 'always-malloc')
test_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
