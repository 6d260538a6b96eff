if not drm_dep.found()
  subdir_done()
endif

test('drm-arithmetic',
  executable('drm-arithmetic', 'arithmetic.c', dependencies : [drm_dep, gst_check_dep]),
  depends : lvds_plugin, env : test_env)

vm_run = find_program('../vm/run')
guest_deps = [lvds_test_dep, gst_allocators_dep, libdrm_dep]
guest_dep = declare_dependency(dependencies : guest_deps,
  link_with : static_library('lvdsguest', 'lvdsguest.c', 'lvdsguestkms.c',
    dependencies : guest_deps))

# Each program has a boot of its own, with these options of tests/vm/run.
fakelvds = ['-g', 'none', '-m', 'fakelvds']
guest_tests = {
  'drivers' : fakelvds,
  'finding' : fakelvds,
  'planes' : [fakelvds, '-p', 'interlace'],
  # The V4L2 plugins list their elements by the devices that they find.
  'producers' : [fakelvds, '-m', 'visl', '-m', 'vivid node_types=1',
    '-p', 'openh264', '-p', 'videoparsersbad', '-p', 'v4l2codecs', '-p', 'video4linux2',
    '-p', 'playback', '-p', 'typefindfunctions',
    '-e', 'GST_REGISTRY_1_0=/run/tmp/registry.bin', '-e', 'GST_REGISTRY_FORK=no'],
  'sharing' : fakelvds,
  'stopping' : fakelvds,
  'wiring' : fakelvds,
  'screenshots' : ['-g', 'bochs', '-c'],
}
foreach name, options : guest_tests
  test('drm-' + name, vm_run,
    args : [options, '-t', '600', '-e', 'LVDS_STATE_DIR=/run/tmp',
      '-e', 'CK_DEFAULT_TIMEOUT=120',
      executable('drm-' + name, name + '.c', dependencies : guest_dep,
        export_dynamic : true)],
    depends : lvds_plugin, env : test_env, suite : ['drm', 'slow'], timeout : 1200)
endforeach

# The guest's clock counts its instructions, so the host's speed cannot matter.
test('drm-pacing', vm_run,
  args : ['-g', 'none', '-m', 'vkms enable_overlay=1', '-c', '-p', 'kms', '-t', '600',
    '-q', '-icount', '-q', 'shift=0,sleep=off', '-e', 'LVDS_STATE_DIR=/run/tmp',
    files('pacing.sh')],
  depends : lvds_plugin, env : test_env, suite : 'slow', timeout : 1200)
