if not (lvds_test_dep.found() and drm_dep.found())
  subdir_done()
endif

# The boards run their cross build's. The host's is for the linters.
executable('soc-tests', 'main.c', 'lvdspattern.c', 'lvdsplayer.c', 'lvdsscanout.c',
  'changes.c', 'interruptions.c', 'modes.c', 'routes.c', 'sharing.c', 'soak.c',
  dependencies : [lvds_test_dep, gst_allocators_dep, gst_base_dep, libdrm_dep])

if meson.is_cross_build()
  subdir_done()
endif

soc_run = find_program('run')

small = ['-d', '/include/ "small-panel.dtsi"']
from_dark = ['changes', 'routes', 'refresh', 'sharing', 'interruptions', 'soak']

# Each is one boot: the board, options of tests/soc/run, and groups from main.c.
boots = {
  'slow-panel' : ['imx8mp', ['-c', '-d', '/include/ "slow-panel.dtsi"'], 'slow-panel'],
}
foreach board : ['imx8mp', 'imx6', 'am65', 't113']
  boots += {board : [board, small, from_dark]}
endforeach
# These two drivers cannot leave the console's format without a blink.
foreach board : ['imx8mp', 'imx6']
  foreach bits : ['16', '32']
    boots += {board + '-console-' + bits :
      [board, [small, '-c', '-a', 'video=LVDS-1:-' + bits], 'changes']}
  endforeach
endforeach
foreach board, degrees : {'imx8mp' : 180, 'am65' : 90, 't113' : 270}
  boots += {'@0@-turned-@1@'.format(board, degrees) :
    [board, [small, '-c', '-d', '&panel { rotation = <@0@>; };'.format(degrees)], 'rotation']}
endforeach

foreach name, boot : boots
  test('soc-' + name, soc_run,
    args : [boot[0], '-i', '-t', '900', boot[1], '/build/tests/soc/soc-tests', boot[2]],
    env : test_env, suite : ['soc', 'slow'], timeout : 1800)
endforeach

# One board of each architecture.
foreach board : ['imx8mp', 'imx6']
  benchmark('soc-cost-' + board, soc_run,
    args : [board, '-i', '-p', 'videofilter', '-t', '1800', files('cost.sh')],
    env : test_env, suite : ['soc', 'slow'], timeout : 2400)
endforeach
