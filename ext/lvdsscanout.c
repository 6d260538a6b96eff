/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the settings of a scan-out, and makes its packers. */
#include "ext/lvdsscanout.h"

static gboolean
check_lanes (const LvdsScanout *scanout, const LvdsPanel *panel, GError **error)
{
  const LvdsLink *link = &scanout->link;
  const gchar *fault = NULL;

  if (link->blanking)
    fault = "the display controller makes the blanking. Turn blanking off";
  else if (link->layout == LVDS_LAYOUT_PLANAR && link->mode.ports > 1)
    fault = "all ports are fed line by line. Set layout to interleaved";
  else if (scanout->encoder.mapping != LVDS_MAPPING_AUTO)
    fault = "no encoder maps the bits. Leave transmitter-mapping at auto";
  else if (scanout->encoder.segments > 1)
    fault = "no encoder splits the line. Leave transmitter-segments at 1";
  if (fault) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "With payload=lanes %s.", fault);
    return FALSE;
  }
  return lvds_link_require_lanes (link, panel, error);
}

static gboolean
check_rgb (const LvdsScanout *scanout, GError **error)
{
  if (scanout->encoder.mapping == LVDS_MAPPING_AUTO ||
      scanout->link.mapping != LVDS_MAPPING_AUTO)
    return TRUE;
  g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
      "transmitter-mapping is set, but the panel's own mapping is not known. "
      "Set mapping from its datasheet.");
  return FALSE;
}

gboolean
lvds_scanout_configure (LvdsScanout *scanout, const LvdsPanel *panel,
    const LvdsLink *link, GError **error)
{
  gboolean lanes = scanout->payload == LVDS_PAYLOAD_LANES;
  g_autoptr (LvdsPacker) packer = NULL;

  scanout->link = *link;
  /* Mirroring that the panel itself needs is the encoder's job. */
  if (!lanes && panel->data_mirror)
    scanout->link.data_mirror = FALSE;
  if (lanes ? !check_lanes (scanout, panel, error)
            : !check_rgb (scanout, error))
    return FALSE;

  packer = lvds_scanout_new_packer (scanout, &LVDS_PIXEL_FORMAT_XRGB8888,
      link->mode.width, link->mode.height, error);
  if (!packer)
    return FALSE;
  scanout->bit_exact = lanes || lvds_packer_corrects_wiring (packer);
  scanout->kernel = lvds_packer_kernel_name (packer);
  return TRUE;
}

LvdsPacker *
lvds_scanout_new_packer (const LvdsScanout *scanout,
    const LvdsPixelFormat *format, guint width, guint height, GError **error)
{
  const LvdsLink *link = &scanout->link;
  const LvdsLink part = {
    .mode = { width, height, 1 }, .segments = 1, .mapping = link->mapping
  };

  if (scanout->payload == LVDS_PAYLOAD_LANES)
    return lvds_packer_new_lanes (link, &scanout->pack, error);
  if (width == link->mode.width && height == link->mode.height) {
    return lvds_packer_new_scanout (
        link, &scanout->encoder, format, &scanout->pack, error);
  }
  return lvds_packer_new_scanout (&part,
      &(LvdsEncoder){ scanout->encoder.mapping }, format, &scanout->pack,
      error);
}
