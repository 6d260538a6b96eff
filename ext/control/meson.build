control_dep = no_dep
if cc.has_header_symbol('linux/gpio.h', 'GPIO_V2_GET_LINE_IOCTL',
    required : get_option('control'))
  control_deps = [power_dep, gst_dep]
  control_dep = declare_dependency(dependencies : control_deps,
    link_with : static_library('lvdscontrol',
      'lvdscontrol.c',
      'lvdsdimmerclass.c',
      'lvdsdimmerds1805.c',
      'lvdsdimmerpwm.c',
      'lvdsfindbacklight.c',
      'lvdsgpio.c',
      'lvdssysfs.c',
      dependencies : control_deps))
  install_data('70-lvdssink.rules',
    install_dir : get_option('datadir') / 'doc' / meson.project_name() / 'examples')
endif
config.set10('HAVE_CONTROL', control_dep.found())
