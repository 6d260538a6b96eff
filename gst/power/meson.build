power_dep = declare_dependency(dependencies : panel_dep)
