if meson.is_cross_build()
  subdir_done()
endif

soc_run = find_program('run')

# One board of each architecture.
foreach board : ['imx8mp', 'imx6']
  benchmark('soc-cost-' + board, soc_run,
    args : [board, '-i', '-p', 'videofilter', '-t', '1800', files('cost.sh')],
    env : test_env, suite : ['soc', 'slow'], timeout : 2400)
endforeach
