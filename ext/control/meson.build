control_dep = no_dep
config.set10('HAVE_CONTROL', control_dep.found())
