# Every build locks its panel, even one that cannot drive lines or backlights.
control_sources = ['lvdscontrol.c', 'lvdsstatefile.c']
have_control = cc.has_header_symbol('linux/gpio.h', 'GPIO_V2_GET_LINE_IOCTL',
  required : get_option('control'))
if have_control
  control_sources += [
    'lvdsdimmerclass.c',
    'lvdsdimmerds1805.c',
    'lvdsdimmerpwm.c',
    'lvdsfindbacklight.c',
    'lvdsgpio.c',
  ]
  install_data('70-lvdssink.rules',
    install_dir : get_option('datadir') / 'doc' / meson.project_name() / 'examples')
endif
control_dep = declare_dependency(dependencies : output_dep,
  link_with : static_library('lvdscontrol', control_sources, dependencies : output_dep))
config.set10('HAVE_CONTROL', have_control)
