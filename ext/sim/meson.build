sim_dep = no_dep
png_dep = dependency('libpng', version : '>= 1.6', include_type : 'system',
  required : get_option('sim'))
if png_dep.found()
  sim_deps = [output_dep, png_dep, unpack_dep]
  sim_dep = declare_dependency(dependencies : sim_deps,
    link_with : static_library('lvdssim',
      'lvdssimoutput.c',
      'lvdssimpanel.c',
      'lvdssimpng.c',
      'lvdssimpower.c',
      'lvdssimwiring.c',
      dependencies : sim_deps))
endif
config.set10('HAVE_SIM', sim_dep.found())
