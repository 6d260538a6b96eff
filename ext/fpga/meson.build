fpga_dep = no_dep
if get_option('fpga').allowed()
  fpga_dep = declare_dependency(dependencies : output_dep,
    link_with : static_library('lvdsfpga',
      'lvdsfpgaoutput.c',
      dependencies : output_dep))
endif
config.set10('HAVE_FPGA', fpga_dep.found())
