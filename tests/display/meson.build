if not (lvds_test_dep.found() and have_control)
  subdir_done()
endif

# The real sink, linked to stand-ins for the table of outputs and for GPIO.
foreach name : ['facts', 'holding', 'sharing']
  test('display-' + name,
    executable(name, name + '.c', 'lvdsfake.c',
      link_whole : tsan_sync, export_dynamic : true,
      objects : lvds_plugin.extract_objects('gstlvdsallocation.c', 'gstlvdscaps.c',
        'gstlvdsfade.c', 'gstlvdsprops.c', 'gstlvdssink.c', 'gstlvdstimer.c'),
      dependencies : [power_test_dep, display_dep, gst_base_dep, gst_allocators_dep]),
    suite : 'display', env : test_env, timeout : 300)
endforeach
