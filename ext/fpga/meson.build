fpga_dep = no_dep
config.set10('HAVE_FPGA', fpga_dep.found())
