power_deps = [panel_dep, gio_dep, m_dep]
power_dep = declare_dependency(dependencies : power_deps,
  link_with : static_library('lvdspower',
    'lvdsbacklight.c',
    'lvdscontrols.c',
    'lvdspowerclock.c',
    'lvdssequencer.c',
    dependencies : power_deps))
