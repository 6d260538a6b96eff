drm_dep = no_dep
if libdrm_dep.found()
  drm_deps = [output_dep, gst_allocators_dep, libdrm_dep, m_dep]
  drm_dep = declare_dependency(dependencies : drm_deps,
    link_with : static_library('lvdsdrm',
      'lvdsdrmcard.c',
      'lvdsdrmcrtc.c',
      'lvdsdrmdriver.c',
      'lvdsdrmfb.c',
      'lvdsdrmfind.c',
      'lvdsdrmformat.c',
      'lvdsdrmimport.c',
      'lvdsdrmmode.c',
      'lvdsdrmobject.c',
      'lvdsdrmoutput.c',
      'lvdsdrmpipe.c',
      'lvdsdrmplane.c',
      'lvdsdrmpool.c',
      'lvdsdrmrequest.c',
      'lvdsdrmrouter.c',
      'lvdsdrmstate.c',
      'lvdsdrmswapchain.c',
      'lvdsdrmtiming.c',
      dependencies : drm_deps))
endif
config.set10('HAVE_DRM', drm_dep.found())
