# Tests of the elements look at the simulated panel's PNG files.
lvds_test_dep = disabler()
if sim_dep.found() and fpga_dep.found()
  lvds_test_deps = [gst_check_dep, gst_video_dep, png_dep, m_dep]
  lvds_test_dep = declare_dependency(dependencies : lvds_test_deps,
    include_directories : root_inc,
    link_with : static_library('lvdstest', 'lvdstest.c',
      include_directories : root_inc, dependencies : lvds_test_deps))
endif
