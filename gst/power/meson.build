power_deps = [panel_dep, gio_dep, m_dep]
power_dep = declare_dependency(dependencies : power_deps,
  link_with : static_library('lvdspower',
    'lvdsbacklight.c',
    'lvdspower.c',
    'lvdspowerclock.c',
    'lvdspowerrecord.c',
    'lvdssequencer.c',
    'lvdswiring.c',
    dependencies : power_deps))
