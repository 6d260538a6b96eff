pack_dep = declare_dependency(include_directories : root_inc,
  dependencies : [panel_dep, gst_video_dep])
