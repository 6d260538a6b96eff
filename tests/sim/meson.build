if sim_dep.found()
  test('refusals', executable('refusals', 'refusals.c',
      dependencies : [gst_check_dep, sim_dep]),
    suite : 'sim', env : test_env, timeout : 120)
endif
