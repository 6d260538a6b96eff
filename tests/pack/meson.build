pack_fixture_dep = declare_dependency(
  link_with : static_library('lvdsfixture', 'lvdsfixture.c', dependencies : pack_dep),
  dependencies : [pack_dep, m_dep])

pack_tests = {}
foreach name : ['checker', 'color', 'fit', 'wire']
  pack_tests += {name : executable('pack-' + name, name + '.c',
    dependencies : pack_fixture_dep)}
  test('pack-' + name, pack_tests[name], env : test_env, suite : 'pack', timeout : 300)
endforeach

if have_orc
  test('pack-orc', executable('pack-orc', 'orc.c', dependencies : [glib_dep, orc_dep]),
    args : files('../../gst/pack/lvdsorc.orc'), env : test_env, suite : 'pack')
endif
