unpack_deps = [panel_dep, gst_video_dep]
unpack_dep = declare_dependency(dependencies : unpack_deps,
  link_with : static_library('lvdsunpack', 'lvdsdeframer.c', 'lvdsreceiver.c',
    dependencies : unpack_deps))
