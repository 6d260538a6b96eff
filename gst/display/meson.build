display_deps = [gst_allocators_dep, control_dep, drm_dep, fbdev_dep, fpga_dep, sim_dep]
display_dep = declare_dependency(dependencies : display_deps,
  link_with : static_library('lvdsdisplay',
    'lvdsdisplay.c',
    'lvdsdisplayheld.c',
    'lvdsexit.c',
    'lvdsframelimit.c',
    'lvdsheappool.c',
    'lvdsmessages.c',
    'lvdsoutputs.c',
    'lvdsplacement.c',
    'lvdspower.c',
    'lvdssharedpower.c',
    dependencies : display_deps))
