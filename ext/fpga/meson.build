fpga_dep = no_dep
if not get_option('fpga').disabled()
  fpga_deps = [output_dep, gst_base_dep, dependency('threads')]
  fpga_dep = declare_dependency(dependencies : fpga_deps,
    link_with : static_library('lvdsfpga',
      'lvdsfpgadevice.c',
      'lvdsfpgaflip.c',
      'lvdsfpgaoutput.c',
      'lvdsfpgapacer.c',
      'lvdsfpgaqueue.c',
      'lvdsfpgasender.c',
      'lvdsfpgatransmitter.c',
      'lvdsfpgawriter.c',
      dependencies : fpga_deps))
endif
config.set10('HAVE_FPGA', fpga_dep.found())
