drm_dep = no_dep
config.set10('HAVE_DRM', drm_dep.found())
