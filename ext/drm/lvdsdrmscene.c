/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes and releases a scene. */
#include "ext/drm/lvdsdrmscene.h"

LvdsDrmScene *
lvds_drm_scene_new (LvdsDrmRoute route)
{
  LvdsDrmScene *scene = g_new0 (LvdsDrmScene, 1);

  scene->route = route;
  return scene;
}

void
lvds_drm_scene_free (LvdsDrmScene *scene)
{
  g_clear_pointer (&scene->fb, lvds_drm_fb_unref);
  g_clear_pointer (&scene->backdrop, lvds_drm_fb_unref);
  gst_clear_buffer (&scene->picture.buffer);
  g_free (scene);
}
