foreach name : ['bringup', 'caps', 'contract', 'decoder', 'errors', 'picture', 'rotation', 'sources',
    'states']
  test(name, executable(name, name + '.c', dependencies : [lvds_test_dep, gst_allocators_dep]),
    suite : 'elements', env : test_env, depends : lvds_plugin, timeout : 300)
endforeach
