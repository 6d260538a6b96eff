if not lvds_test_dep.found() or examples.length() == 0
  subdir_done()
endif
product = [lvds_plugin] + examples

# The examples are plain programs, without tests/sanitize/startup.c.
product_env = test_env
product_env.set('LSAN_OPTIONS', 'detect_leaks=0')

foreach name : ['demo', 'file', 'fpga-replay', 'medical', 'photos', 'preview', 'rtp', 'signage', 'upright',
    'wall']
  test(name, find_program('examples'), args : name, suite : 'product',
    env : product_env, depends : product, timeout : 300)
endforeach
foreach name : ['manual', 'other-systems', 'player']
  test(name, find_program(name), suite : 'product', env : product_env,
    depends : product, timeout : 300)
endforeach

test('camera', find_program('examples'), args : 'camera',
  suite : ['product', 'slow'], env : product_env, depends : product, timeout : 900)
foreach name : ['cross', 'packages']
  test(name, find_program(name), suite : ['product', 'slow'], env : product_env,
    timeout : 900)
endforeach
