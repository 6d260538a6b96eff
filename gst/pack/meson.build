subdir('kernels')

pack_sources = files(
  'lvdsalpha.c',
  'lvdsbitmap.c',
  'lvdschannel.c',
  'lvdsfit.c',
  'lvdsgeometry.c',
  'lvdsmatrix.c',
  'lvdsoverlays.c',
  'lvdspacker.c',
  'lvdsraster.c',
  'lvdsreader.c',
  'lvdsscanout.c',
  'lvdssource.c',
  'lvdstonemap.c',
  'lvdsworkers.c',
)

pack_lib = static_library('lvdspack', pack_sources, kernel_sources, orc_h,
  include_directories : root_inc,
  # Kernels give the same bytes only if no compiler fuses their floats' steps.
  c_args : [neon_defines, '-ffp-contract=off'],
  link_with : [orc_lib, neon_lib],
  dependencies : [panel_dep, gst_video_dep, m_dep],
  pic : true)

pack_dep = declare_dependency(include_directories : root_inc,
  link_with : pack_lib,
  dependencies : [panel_dep, gst_video_dep])
