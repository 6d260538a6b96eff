orc_dep = dependency('orc-0.4', version : '>= 0.4.32', include_type : 'system',
  required : get_option('orc'))
orcc = find_program('orcc', required : get_option('orc'))
have_orc = orc_dep.found() and orcc.found()

# Without ORC, the C that orcc made of the programs earlier is built instead.
if have_orc
  orcc_command = [orcc, '--include', 'glib.h', '--internal',
    '--init-function', 'lvds_orc_init']
  orc_h = custom_target('lvdsorc.h', input : 'lvdsorc.orc', output : 'lvdsorc.h',
    command : [orcc_command, '--header', '-o', '@OUTPUT@', '@INPUT@'])
  orc_c = custom_target('lvdsorc.c', input : 'lvdsorc.orc', output : 'lvdsorc.c',
    command : [orcc_command, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])
  run_target('update-orc-dist', command : ['sh', '-c',
    'cp "$1" "$3/lvdsorc-dist.c" && cp "$2" "$3/lvdsorc-dist.h"', 'sh',
    orc_c, orc_h, meson.current_source_dir()])
else
  # A target too: Ninja would delete a configured file when ORC is turned off.
  orc_h = custom_target('lvdsorc.h', input : 'lvdsorc-dist.h', output : 'lvdsorc.h',
    command : ['cp', '@INPUT@', '@OUTPUT@'])
  orc_c = files('lvdsorc-dist.c')
endif

orc_lib = static_library('lvdsorc', orc_c, orc_h,
  c_args : have_orc ? [] : '-DDISABLE_ORC',
  dependencies : [glib_dep, have_orc ? orc_dep : []],
  pic : true)

kernel_sources = files('lvdskernels.c', 'lvdskernels-c.c', 'lvdskernels-orc.c')

neon_lib = []
neon_defines = []

if host_machine.cpu_family() == 'x86_64'
  # Their functions carry their own target attributes.
  kernel_sources += files('lvdskernels-avx2.c', 'lvdskernels-avx512.c')
elif host_machine.cpu_family() in ['arm', 'aarch64']
  # Only this file is built for NEON, so the rest runs on processors without it.
  foreach args : [[], ['-mfpu=neon'], ['-march=armv7-a', '-mfpu=neon']]
    if cc.get_define('__ARM_NEON', args : args) != ''
      neon_lib = static_library('lvdsneon', 'lvdskernels-neon.c', orc_h,
        c_args : args,
        include_directories : root_inc,
        dependencies : [panel_dep, gst_video_dep],
        pic : true)
      neon_defines = '-DHAVE_NEON'
      break
    endif
  endforeach
endif
