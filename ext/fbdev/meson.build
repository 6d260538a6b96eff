fbdev_dep = no_dep
if not get_option('fbdev').disabled()
  fbdev_dep = declare_dependency(dependencies : output_dep,
    link_with : static_library('lvdsfbdev',
      'lvdsfbdevconsole.c',
      'lvdsfbdevdevice.c',
      'lvdsfbdevmode.c',
      'lvdsfbdevoutput.c',
      'lvdsfbdevswapchain.c',
      dependencies : output_dep))
endif
config.set10('HAVE_FBDEV', fbdev_dep.found())
