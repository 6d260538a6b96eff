panel_dep = declare_dependency(include_directories : root_inc,
  dependencies : [glib_dep, m_dep])
