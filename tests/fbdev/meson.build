if not (fbdev_dep.found() and fpga_dep.found() and is_variable('power_test_dep') and have_control)
  subdir_done()
endif

fbdev_test_dep = declare_dependency(dependencies : power_test_dep,
  link_with : static_library('fbdevtest', 'fbdevtest.c', '../power/lvdskernel.c',
    dependencies : power_test_dep))

# Each program has a boot of its own, with these options of tests/vm/run. With
# -icount the guest's clock counts instructions, so the host's speed cannot matter.
two_pages = ['-c', '-m', 'drm_kms_helper drm_fbdev_overalloc=200']
fbdev_tests = {
  'formats' : [two_pages, '-M', 'bochs', '-M', 'fakefb', '-M', 'vfb',
    '-q', '-device', '-q', 'secondary-vga,xres=320,yres=240'],
  'modes' : ['-M', 'cirrusfb', '-q', '-device', '-q', 'cirrus-vga'],
  'timing' : [two_pages, '-M', 'fakefb', '-M', 'fakelvds', '-M', 'fakepanel', '-M', 'vfb',
    '-q', '-icount', '-q', 'shift=0,sleep=off'],
}
foreach name, options : fbdev_tests
  test('fbdev-' + name, find_program('../vm/run'),
    args : ['-g', 'none', options, '-t', '600', '-e', 'LVDS_STATE_DIR=/run/tmp',
      '-e', 'CK_DEFAULT_TIMEOUT=240',
      executable('fbdev-' + name, name + '.c', dependencies : fbdev_test_dep,
        export_dynamic : true)],
    suite : ['fbdev', 'slow'], env : test_env, depends : lvds_plugin, timeout : 1200)
endforeach
