pack_fixture_dep = declare_dependency(
  link_with : static_library('lvdsfixture', 'lvdsfixture.c', dependencies : pack_dep),
  dependencies : [pack_dep, m_dep])

# Counting allocations and measuring the heap need glibc. GSlice would hide some.
have_glibc_malloc = cc.has_function('mallinfo2')
pack_env = test_env
pack_env.set('G_SLICE', 'always-malloc')

foreach name : ['alpha', 'checker', 'color', 'fit', 'hdr', 'scanout', 'wire']
  test('pack-' + name,
    executable('pack-' + name, name + '.c', dependencies : pack_fixture_dep),
    env : pack_env, suite : 'pack', timeout : 300)
endforeach

if have_glibc_malloc and lvds_test_dep.found()
  test('pack-allocation',
    executable('pack-allocation', 'allocation.c',
      c_args : '-DPLUGIN="@0@"'.format(lvds_plugin.full_path()),
      dependencies : [pack_fixture_dep, gst_check_dep]),
    env : pack_env, depends : lvds_plugin, suite : 'pack', timeout : 300)
endif

# It steps through single instructions, which only x86 lets a program do.
if host_machine.cpu_family() == 'x86_64'
  test('pack-access',
    executable('pack-access', 'access.c', 'lvdstrace.c',
      c_args : have_orc ? '-DHAVE_ORC' : [],
      dependencies : [pack_fixture_dep, gst_allocators_dep]),
    env : test_env, suite : 'pack', timeout : 300)
endif

test('pack-quality',
  executable('pack-quality', 'quality.c',
    c_args : '-DPLUGINS_DIR="@0@"'.format(gst_dep.get_variable(pkgconfig : 'pluginsdir')),
    dependencies : [pack_fixture_dep, gst_check_dep]),
  env : test_env, suite : 'pack', timeout : 300)

if have_orc
  test('pack-orc', executable('pack-orc', 'orc.c', dependencies : [glib_dep, orc_dep]),
    args : files('../../gst/pack/kernels/lvdsorc.orc'), env : test_env, suite : 'pack')

  # The fallback, linked in place of the programs, must not have gone stale.
  test('pack-orc-dist',
    executable('pack-orc-dist', 'checker.c', '../../gst/pack/kernels/lvdsorc-dist.c',
      c_args : '-DDISABLE_ORC', dependencies : pack_fixture_dep),
    args : ['-p', '/checker/orc'], env : test_env, suite : 'pack', timeout : 300)
endif

# tests/pack/model builds this for ARM and counts under QEMU.
executable('pack-instructions', 'instructions.c', dependencies : pack_fixture_dep)

if host_machine.cpu_family() != 'aarch64' and not meson.is_cross_build()
  foreach arch : ['arm64', 'armhf']
    test('pack-neon-' + arch, find_program('../cross/neon'), args : arch,
      env : test_env, suite : ['pack', 'slow'], timeout : 900)
  endforeach
endif

if not have_glibc_malloc
  subdir_done()
endif

# The benchmark leaves out the peers that are not installed.
swscale_dep = dependency('libswscale', include_type : 'system', required : false)
libyuv_dep = cc.find_library('yuv', has_headers : 'libyuv.h', required : false)

benchmark('pack',
  executable('pack-benchmark', 'benchmark.c', 'lvdsrace.c',
    c_args : [
      '-DUHD_PANEL="@0@"'.format(meson.current_source_dir() / 'uhd.panel'),
      swscale_dep.found() ? '-DHAVE_SWSCALE' : [],
      libyuv_dep.found() ? '-DHAVE_LIBYUV' : []],
    dependencies : [pack_fixture_dep, gst_check_dep, swscale_dep, libyuv_dep]),
  env : test_env, timeout : 1200)
