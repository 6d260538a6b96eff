gst_net_dep = dependency('gstreamer-net-1.0', version : gst_req,
  include_type : 'system', required : get_option('examples'))
gst_pbutils_dep = dependency('gstreamer-pbutils-1.0', version : gst_req,
  include_type : 'system', required : get_option('examples'))
examples = []
if gst_net_dep.found() and gst_pbutils_dep.found()
  # They use GStreamer alone: no header or library of ours.
  examples += executable('lvds-player', 'lvds-player.c',
    dependencies : [gst_dep, gst_pbutils_dep])
  examples += executable('lvds-wall', 'lvds-wall.c',
    dependencies : [gst_dep, gst_net_dep])
endif
