/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame buffer counts the whole panel, and its clock in picoseconds; a
 * LvdsMode counts one port, in Hz. A driver that states no clock has a fixed
 * mode. */
#include "ext/fbdev/lvdsfbdevmode.h"

#include <math.h>

#include "ext/fbdev/lvdsfbdevswapchain.h"
#include "ext/lvdssysfs.h"

#define GST_CAT_DEFAULT lvds_fbdev_debug

#define PS_PER_SECOND 1e12
/* Wide enough for whole picoseconds; too narrow for 1001/1000. */
#define ASKED_RATE 0.0002
/* For a driver that states no timings, when there is no entry either. */
#define ASSUMED_HZ 60
#define ASSUMED_BLANKING 16

static guint
share (guint whole, guint ports)
{
  return (whole + ports / 2) / ports;
}

static LvdsMode
from_fbdev (const LvdsFbdevMode *fb, guint ports)
{
  guint h_total = fb->xres + fb->right_margin + fb->hsync_len + fb->left_margin;
  LvdsMode mode = {
    .width = fb->xres,
    .height = fb->yres,
    .ports = ports,
    .h_total = share (h_total, ports),
    .h_front_porch = share (fb->right_margin, ports),
    .h_sync = share (fb->hsync_len, ports),
    .v_total = fb->yres + fb->lower_margin + fb->vsync_len + fb->upper_margin,
    .v_front_porch = fb->lower_margin,
    .v_sync = fb->vsync_len,
    .hsync_active_low = !(fb->sync & FB_SYNC_HOR_HIGH_ACT),
    .vsync_active_low = !(fb->sync & FB_SYNC_VERT_HIGH_ACT),
  };

  /* Keeps the refresh, even where the total was rounded. */
  mode.clock_hz =
      llround (PS_PER_SECOND / fb->pixclock * mode.h_total / h_total);
  return mode;
}

static void
set_polarity (LvdsFbdevMode *fb, guint32 high_flag, const LvdsBlanking *entry)
{
  if (entry->sync_active == LVDS_PIN_HIGH)
    fb->sync |= high_flag;
  else if (entry->sync_active == LVDS_PIN_LOW)
    fb->sync &= ~high_flag;
}

/* Polarities that the entry does not state stay as the kernel has them. */
static void
set_timings (LvdsFbdevMode *fb, const LvdsMode *mode, const LvdsPanel *panel)
{
  if (fb->xres != mode->width || fb->yres != mode->height) {
    fb->xres = fb->xres_virtual = mode->width;
    fb->yres = fb->yres_virtual = mode->height;
  }
  fb->pixclock = lround (PS_PER_SECOND / mode->clock_hz / mode->ports);
  fb->right_margin = mode->h_front_porch * mode->ports;
  fb->hsync_len = mode->h_sync * mode->ports;
  fb->left_margin = lvds_mode_h_back_porch (mode) * mode->ports;
  fb->lower_margin = mode->v_front_porch;
  fb->vsync_len = mode->v_sync;
  fb->upper_margin = lvds_mode_v_back_porch (mode);
  fb->vmode = FB_VMODE_NONINTERLACED;
  set_polarity (fb, FB_SYNC_HOR_HIGH_ACT, &panel->timing.h);
  set_polarity (fb, FB_SYNC_VERT_HIGH_ACT, &panel->timing.v);
}

static gboolean
has_rate (const LvdsMode *mode, const LvdsLink *link)
{
  gdouble hz = lvds_mode_refresh_hz (mode);
  gdouble wanted_hz = link->frame_rate > 0
      ? MAX (round (hz / link->frame_rate), 1) * link->frame_rate
      : lvds_mode_refresh_hz (&link->mode);

  return !link->refresh_given || fabs (hz / wanted_hz - 1) <= ASKED_RATE;
}

/* Says what is wrong with the timings of fb, which has the panel's size. */
static gboolean
check_timings (const LvdsFbdevMode *fb, const LvdsPanel *panel,
    const LvdsLink *link, GError **fault)
{
  LvdsMode mode;

  if (!fb->pixclock) {
    if (link->refresh_given) {
      g_set_error (fault, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
          "It states no timings, and may not run at %.3f Hz.",
          lvds_mode_refresh_hz (&link->mode));
    }
    return !link->refresh_given;
  }

  mode = from_fbdev (fb, 1);
  if (!lvds_mode_check (&mode, panel, fault))
    return FALSE;
  if (!has_rate (&mode, link)) {
    g_set_error (fault, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "It runs at %.3f Hz instead of %.3f Hz.", lvds_mode_refresh_hz (&mode),
        lvds_mode_refresh_hz (&link->mode));
    return FALSE;
  }
  return TRUE;
}

static gboolean
has_size (const LvdsFbdevMode *fb, const LvdsLink *link)
{
  return fb->xres == link->mode.width && fb->yres == link->mode.height;
}

LvdsPacker *
lvds_fbdev_mode_new_packer (
    const LvdsFbdevMode *mode, const LvdsScanout *scanout, GError **error)
{
  const LvdsPixelFormat format = { mode->bits_per_pixel / 8,
    { mode->red.offset, mode->green.offset, mode->blue.offset },
    { mode->red.length, mode->green.length, mode->blue.length } };
  gboolean lanes = scanout->payload == LVDS_PAYLOAD_LANES;

  if (mode->grayscale || mode->nonstd || mode->bits_per_pixel % 8 != 0 ||
      mode->bits_per_pixel < (lanes ? 32 : 16) || mode->bits_per_pixel > 32) {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "The frame buffer has %u bits a pixel, and %s. Change its format in "
        "the device tree or the FPGA.",
        mode->bits_per_pixel,
        lanes ? "payload=lanes needs 32"
              : "the sink needs 16, 24 or 32 of RGB");
    return NULL;
  }
  return lvds_scanout_new_packer (
      scanout, &format, mode->xres, mode->yres, error);
}

/* Like lvds_fbdev_device_test_mode, but the size has to stay. */
static gboolean
try_mode (LvdsFbdevDevice *device, LvdsFbdevMode *mode)
{
  LvdsFbdevMode answer = *mode;

  if (!lvds_fbdev_device_test_mode (device, &answer) ||
      answer.xres != mode->xres || answer.yres != mode->yres ||
      (mode->pixclock && !answer.pixclock))
    return FALSE;
  *mode = answer;
  return TRUE;
}

/* Tries the depth that mode has, and then the others, the best first. Sets no
 * error if the driver refuses the timings at every depth. */
static gboolean
choose_depth (LvdsFbdevDevice *device, const LvdsFbdevMode *found,
    const LvdsScanout *scanout, LvdsFbdevMode *mode, GError **error)
{
  const guint depths[] = { mode->bits_per_pixel, 32, 24, 16 };
  g_autoptr (GError) fault = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (depths); i++) {
    g_autoptr (LvdsPacker) packer = NULL;
    LvdsFbdevMode other = *mode;

    if (i > 0) {
      other.bits_per_pixel = depths[i];
      other.grayscale = other.nonstd = 0;
      other.red = other.green = other.blue = other.transp =
          (struct fb_bitfield){ 0 };
    }
    if (!lvds_fbdev_mode_equal (&other, found) && !try_mode (device, &other))
      continue;
    packer =
        lvds_fbdev_mode_new_packer (&other, scanout, fault ? NULL : &fault);
    if (packer) {
      *mode = other;
      return TRUE;
    }
  }
  if (fault)
    g_propagate_error (error, g_steal_pointer (&fault));
  return FALSE;
}

/* Two pages that are there already are not worth a change of mode. */
static void
add_pages (LvdsFbdevDevice *device, LvdsFbdevMode *mode)
{
  guint lines = lvds_fbdev_page_lines (device, mode);

  if (!device->fix.ypanstep || mode->yres_virtual >= 2 * lines)
    return;
  for (guint pages = LVDS_FBDEV_MAX_PAGES; pages > 1; pages--) {
    LvdsFbdevMode taller = *mode;

    taller.yres_virtual = pages * lines;
    if (try_mode (device, &taller) && taller.yres_virtual >= 2 * lines &&
        taller.bits_per_pixel == mode->bits_per_pixel) {
      *mode = taller;
      return;
    }
  }
}

gboolean
lvds_fbdev_mode_choose (LvdsFbdevDevice *device, const LvdsFbdevMode *found,
    const LvdsPanel *panel, const LvdsScanout *scanout, LvdsLink *link,
    LvdsFbdevMode *mode, GError **warning, GError **error)
{
  gboolean suits = has_size (found, link) && found->pixclock &&
      panel->sync != LVDS_SYNC_REQUIRED &&
      check_timings (found, panel, link, NULL);
  LvdsFbdevMode own = *found, wanted;
  g_autoptr (GError) refusal = NULL;

  own.xoffset = own.yoffset = 0;
  *mode = own;
  set_timings (mode, &link->mode, panel);
  wanted = *mode;

  if (!suits && choose_depth (device, found, scanout, mode, &refusal)) {
    GST_INFO ("the driver takes the entry's mode");
  } else if (has_size (found, link)) {
    GST_INFO ("keeping the driver's mode, which %s",
        suits ? "suits the panel" : "it insists on");
    *mode = own;
    if (!choose_depth (device, found, scanout, mode, error))
      return FALSE;
  } else if (refusal) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  } else {
    g_set_error (error, LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
        "%s is %ux%u, and does not take the panel's mode of %ux%u. Check that "
        "panel names the right entry, or leave it unset.",
        device->path, found->xres, found->yres, link->mode.width,
        link->mode.height);
    return FALSE;
  }
  add_pages (device, mode);

  /* The entry's own clock must not fail for its rounding to picoseconds. */
  if (mode->pixclock == wanted.pixclock &&
      from_fbdev (mode, 1).h_total == from_fbdev (&wanted, 1).h_total &&
      from_fbdev (mode, 1).v_total == link->mode.v_total)
    return TRUE;

  if (!check_timings (mode, panel, link, warning)) {
    g_prefix_error (warning, "%s insists on its own mode. ", device->path);
    lvds_append_to_error (warning,
        "Change it in the device tree or the FPGA: \"lvds-panel export\" "
        "writes the timings.");
  }
  if (mode->pixclock)
    link->mode = from_fbdev (mode, link->mode.ports);
  return TRUE;
}

LvdsPanel *
lvds_fbdev_mode_describe_panel (const LvdsFbdevMode *mode, const gchar *name)
{
  LvdsPanel *panel = lvds_panel_new ();
  LvdsTiming *timing = &panel->timing;

  panel->model = g_strdup (name);
  panel->width = mode->xres;
  panel->height = mode->yres;
  /* An unknown size is 0 or -1. */
  if ((gint32) mode->width > 0 && (gint32) mode->height > 0) {
    panel->width_mm = mode->width;
    panel->height_mm = mode->height;
  }

  if (mode->pixclock) {
    LvdsMode own = from_fbdev (mode, 1);

    timing->h_total.typ = own.h_total;
    timing->v_total.typ = own.v_total;
    timing->clock_hz.typ = own.clock_hz;
  } else {
    timing->h_total.typ = mode->xres + ASSUMED_BLANKING;
    timing->v_total.typ = mode->yres + ASSUMED_BLANKING;
    timing->clock_hz.typ =
        ASSUMED_HZ * timing->h_total.typ * timing->v_total.typ;
  }
  return panel;
}
