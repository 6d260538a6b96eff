output_deps = [pack_dep, power_dep, gio_dep, gst_dep]
output_dep = declare_dependency(dependencies : output_deps,
  link_with : static_library('lvdsoutput', 'lvdsformat.c', 'lvdsoutput.c',
    'lvdsscanout.c', 'lvdssysfs.c',
    dependencies : output_deps))

# Each output sets its NAME_dep, which is not found when the feature is off.
no_dep = dependency('', required : false)
subdir('control')
subdir('drm')
subdir('fbdev')
subdir('fpga')
subdir('sim')
