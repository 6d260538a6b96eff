# Every build locks its panel, even one that cannot drive lines or backlights.
control_sources = ['lvdsaccess.c', 'lvdscontrol.c', 'lvdsguard.c', 'lvdsstatefile.c']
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
  install_data('70-lvdssink.rules', 'lvds-player.service',
    install_dir : get_option('datadir') / 'doc' / meson.project_name() / 'examples')
endif
control_dep = declare_dependency(dependencies : output_dep,
  link_with : static_library('lvdscontrol', control_sources, dependencies : output_dep))
config.set10('HAVE_CONTROL', have_control)

guard_install_dir = get_option('libexecdir') / meson.project_name()
config.set_quoted('LVDS_GUARD_PATH',
  get_option('prefix') / guard_install_dir / 'lvds-power-guard')
config.set_quoted('LVDS_GUARD_PLUGIN_DIR', get_option('prefix') / plugins_install_dir)
power_guard = []
if have_control
  power_guard = executable('lvds-power-guard', 'lvds-power-guard.c',
    dependencies : control_dep,
    install : true,
    install_dir : guard_install_dir)
endif
