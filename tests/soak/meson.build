if not lvds_test_dep.found()
  subdir_done()
endif

# Compiled in every build, for the linters, but linked only where it can work.
glibsync = static_library('glibsync', 'glibsync.c', dependencies : glib_dep)
tsan_sync = get_option('b_sanitize') == 'thread' ? [glibsync] : []
executable('racy', 'racy.c', link_whole : tsan_sync, export_dynamic : true,
  dependencies : glib_dep)
soak = executable('soak', 'soak.c', link_whole : tsan_sync, export_dynamic : true,
  dependencies : [gst_base_dep, gst_check_dep, gst_video_dep])

# LeakSanitizer stands in for the leaks tracer, whose own factory it would report.
short_env = test_env
if get_option('b_sanitize').contains('address')
  short_env.set('GST_TRACERS', '')
endif
soak_env = test_env
soak_env.set('LVDS_SOAK_MEMORY', '1')

# The count in the tests, and in the benchmarks.
foreach name, counts : {
  'frames' : ['5000', '100000'],
  'cycles' : ['100', '1000'],
  'threads' : ['300', '10000'],
  'playbin' : ['200', '5000'],
}
  test(name, find_program('run'), args : [name, counts[0]], suite : 'soak',
    env : short_env, depends : [lvds_plugin, soak], timeout : 300)
  benchmark(name, find_program('run'), args : [name, counts[1]], suite : 'soak',
    env : soak_env, depends : [lvds_plugin, soak], timeout : 900)
endforeach

test('races', find_program('races'), suite : ['soak', 'slow'], env : test_env,
  timeout : 900)
