/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of drivers, from their source in Linux 6.12. */
#include "ext/drm/lvdsdrmdriver.h"

#define GST_CAT_DEFAULT lvds_drm_debug

#define ALL_FOLLOW .primary_follows = TRUE, .overlays_follow = TRUE
#define BT601 GST_VIDEO_COLOR_MATRIX_BT601
#define BT709 GST_VIDEO_COLOR_MATRIX_BT709

/* Before adding a row, read the driver's atomic_check and atomic_update for
 * planes. Each comment names the file, under drivers/gpu/drm. */
static const struct
{
  const gchar *name;
  LvdsDrmDriver driver;
  /* Tells apart two controllers under one name: only this one's planes have
   * the property. */
  const gchar *property;
} drivers[] = {
  /* i915/display/skl_universal_plane.c */
  { "i915", { ALL_FOLLOW } },
  /* imx/ipuv3/ipuv3-plane.c */
  { "imx-drm",
      { .overlays_follow = TRUE, .resets_matrix = TRUE, .matrix = BT601 } },
  /* renesas/rcar-du/rcar_du_vsp.c */
  { "rcar-du", { ALL_FOLLOW, .spans_buffers = TRUE, .matrix = BT601 } },
  /* rockchip/rockchip_drm_vop2.c */
  { "rockchip", { ALL_FOLLOW, .matrix = BT709 }, "zpos" },
  /* rockchip/rockchip_drm_vop.c */
  { "rockchip", { ALL_FOLLOW, .spans_buffers = TRUE, .matrix = BT601 } },
  /* stm/ltdc.c */
  { "stm", { ALL_FOLLOW, .spans_buffers = TRUE } },
  /* sun4i/sun8i_vi_layer.c, sun4i/sun4i_layer.c */
  { "sun4i-drm", { ALL_FOLLOW, .spans_buffers = TRUE, .matrix = BT601 } },
  /* tidss/tidss_plane.c */
  { "tidss", { ALL_FOLLOW, .spans_buffers = TRUE } },
  /* vc4/vc4_plane.c */
  { "vc4", { ALL_FOLLOW, .spans_buffers = TRUE } },
};

const LvdsDrmDriver *
lvds_drm_driver_find (const gchar *name, const LvdsDrmObject *primary)
{
  static const LvdsDrmDriver unexamined = { 0 };
  static const LvdsDrmDriver trusted = { ALL_FOLLOW, .spans_buffers = TRUE,
    .matrix = GST_VIDEO_COLOR_MATRIX_RGB };

  if (g_strcmp0 (g_getenv ("LVDS_DRM_TRUST"), "1") == 0) {
    GST_INFO ("LVDS_DRM_TRUST is set: believing the test commits of %s", name);
    return &trusted;
  }
  for (guint i = 0; i < G_N_ELEMENTS (drivers); i++) {
    if (g_str_equal (drivers[i].name, name) &&
        (!drivers[i].property ||
            lvds_drm_object_find (primary, drivers[i].property))) {
      GST_INFO ("the driver %s is in the table", name);
      return &drivers[i].driver;
    }
  }
  GST_INFO ("the driver %s is not in the table: its primary plane keeps one "
            "format, and no overlay reads upstream's buffers",
      name);
  return &unexamined;
}

gboolean
lvds_drm_driver_has_matrix (const LvdsDrmDriver *driver,
    const LvdsDrmObject *plane, GstVideoColorMatrix matrix)
{
  return lvds_drm_object_find (plane, "COLOR_ENCODING") ||
      driver->matrix == matrix || driver->matrix == GST_VIDEO_COLOR_MATRIX_RGB;
}
