/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frames are drawn straight into a hidden page. Where there is none, and before
 * the mode is set, they are drawn in ordinary memory and copied. */
#include "ext/fbdev/lvdsfbdevswapchain.h"

#include <string.h>

#define GST_CAT_DEFAULT lvds_fbdev_debug

/* A busy machine can make any one call look as if it had waited. */
#define PROBES 3

typedef enum
{
  SYNC_UNKNOWN,
  SYNC_TIMER,
  SYNC_VSYNC,
  SYNC_PAN, /* a pan returns once it has taken effect */
} Sync;

struct _LvdsFbdevSwapchain
{
  LvdsFbdevDevice *device;
  gint64 period_us;
  gsize row_size;
  guint height;
  guint8 *shadow; /* NULL once there is a hidden page */

  guint n_pages; /* 0 until the first present */
  guint front;
  Sync sync;
  /* From when each page is certainly not being scanned out. */
  gint64 free_us[LVDS_FBDEV_MAX_PAGES];
  gint64 due_us; /* of the next frame, for the timer */
  gint64 drained_us;
};

guint
lvds_fbdev_page_lines (const LvdsFbdevDevice *device, const LvdsFbdevMode *mode)
{
  guint step = MAX (device->fix.ypanstep, 1);

  return (mode->yres + step - 1) / step * step;
}

LvdsFbdevSwapchain *
lvds_fbdev_swapchain_new (
    LvdsFbdevDevice *device, const LvdsFbdevMode *mode, gdouble refresh_hz)
{
  LvdsFbdevSwapchain *chain = g_new0 (LvdsFbdevSwapchain, 1);

  chain->device = device;
  chain->period_us = (gint64) (G_USEC_PER_SEC / refresh_hz);
  chain->row_size = (gsize) mode->xres * mode->bits_per_pixel / 8;
  chain->height = mode->yres;
  chain->shadow = g_malloc_n (chain->height, chain->row_size);
  return chain;
}

void
lvds_fbdev_swapchain_free (LvdsFbdevSwapchain *chain)
{
  g_free (chain->shadow);
  g_free (chain);
}

static void
sleep_until (gint64 time_us)
{
  gint64 left_us = time_us - g_get_monotonic_time ();

  if (left_us > 0)
    g_usleep (left_us);
}

static guint
get_top (const LvdsFbdevSwapchain *chain, guint page)
{
  return page * lvds_fbdev_page_lines (chain->device, &chain->device->mode);
}

static guint8 *
get_page (const LvdsFbdevSwapchain *chain, guint page)
{
  return chain->device->memory +
      (gsize) get_top (chain, page) * chain->device->fix.line_length;
}

static guint
get_back (const LvdsFbdevSwapchain *chain)
{
  return (chain->front + 1) % chain->n_pages;
}

static gboolean
pan (LvdsFbdevSwapchain *chain, guint page, GError **error)
{
  return lvds_fbdev_device_pan (chain->device, 0, get_top (chain, page), error);
}

static void
copy_shadow (LvdsFbdevSwapchain *chain, guint page)
{
  guint8 *dest = get_page (chain, page);

  for (gsize y = 0; y < chain->height; y++) {
    memcpy (dest + y * chain->device->fix.line_length,
        chain->shadow + y * chain->row_size, chain->row_size);
  }
  lvds_fbdev_device_flush (chain->device);
}

guint8 *
lvds_fbdev_swapchain_acquire (LvdsFbdevSwapchain *chain, gsize *stride)
{
  if (chain->shadow) {
    *stride = chain->row_size;
    return chain->shadow;
  }
  sleep_until (chain->free_us[get_back (chain)]);
  *stride = chain->device->fix.line_length;
  return get_page (chain, get_back (chain));
}

/* 0 if the driver has not set the mode that it promised. */
static guint
count_pages (const LvdsFbdevSwapchain *chain, gboolean may_pan)
{
  const LvdsFbdevDevice *device = chain->device;
  const LvdsFbdevMode *mode = &device->mode;
  guint n = 0, lines;

  if (device->fix.line_length < chain->row_size ||
      mode->yres != chain->height ||
      (gsize) mode->xres * mode->bits_per_pixel / 8 != chain->row_size)
    return 0;
  lines = MIN (MAX (mode->yres_virtual, mode->yres),
      device->fix.smem_len / device->fix.line_length);
  while (n < (may_pan && device->fix.ypanstep ? LVDS_FBDEV_MAX_PAGES : 1) &&
      get_top (chain, n) + chain->height <= lines)
    n++;
  return n;
}

static gboolean
present_first (LvdsFbdevSwapchain *chain, gboolean may_pan, GError **error)
{
  LvdsFbdevDevice *device = chain->device;
  guint n_pages = count_pages (chain, may_pan);
  g_autoptr (GError) refusal = NULL;

  if (n_pages == 0 || device->fix.type != FB_TYPE_PACKED_PIXELS ||
      device->fix.visual != FB_VISUAL_TRUECOLOR) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s does not hold a whole frame of true-colour pixels. Check its size, "
        "line length and format with \"fbset -i\".",
        device->path);
    return FALSE;
  }

  /* Start on a page that is not being shown. */
  chain->front = n_pages > 1 && device->mode.yoffset < chain->height;
  copy_shadow (chain, chain->front);
  if (n_pages > 1 && !pan (chain, chain->front, &refusal)) {
    if (refusal->code != G_IO_ERROR_INVALID_ARGUMENT) {
      g_propagate_error (error, g_steal_pointer (&refusal));
      return FALSE;
    }
    GST_INFO ("the driver has a pan step, but refuses to pan");
    n_pages = 1;
    chain->front = 0;
    copy_shadow (chain, 0);
  }
  if (n_pages == 1 && (device->mode.xoffset || device->mode.yoffset) &&
      !pan (chain, 0, error))
    return FALSE;

  GST_INFO ("pages of %s: %u%s", device->path, n_pages,
      n_pages == 1 ? ", so each frame is copied to the screen" : "");
  chain->n_pages = n_pages;
  chain->due_us = g_get_monotonic_time () + chain->period_us;
  chain->drained_us = chain->due_us + chain->period_us;
  for (guint i = 0; i < n_pages; i++)
    chain->free_us[i] = chain->due_us;
  if (n_pages > 1)
    g_clear_pointer (&chain->shadow, g_free);
  return TRUE;
}

/* Just after a vsync, whatever waits for the next takes nearly a refresh. */
static gboolean
waits_for_vsync (LvdsFbdevSwapchain *chain, Sync sync)
{
  if (!lvds_fbdev_device_wait_for_vsync (chain->device))
    return FALSE;
  for (guint i = 0; i < PROBES; i++) {
    gint64 start_us = g_get_monotonic_time ();
    gboolean done = sync == SYNC_PAN
        ? pan (chain, chain->front, NULL)
        : lvds_fbdev_device_wait_for_vsync (chain->device);

    if (!done || g_get_monotonic_time () - start_us < chain->period_us / 4)
      return FALSE;
  }
  return TRUE;
}

/* Times the calls, as no flag says which of them waits. Some drivers return
 * from FBIO_WAITFORVSYNC at once, and waiting after a pan that has waited
 * already would halve the frame rate. */
static void
probe_sync (LvdsFbdevSwapchain *chain)
{
  if (chain->sync != SYNC_UNKNOWN)
    return;
  if (chain->n_pages > 1 && waits_for_vsync (chain, SYNC_PAN))
    chain->sync = SYNC_PAN;
  else
    chain->sync = waits_for_vsync (chain, SYNC_VSYNC) ? SYNC_VSYNC : SYNC_TIMER;
  GST_INFO ("frames are paced by %s",
      chain->sync == SYNC_PAN         ? "the pan"
          : chain->sync == SYNC_VSYNC ? "vsync"
                                      : "a timer");
}

static void
wait_for_vsync (LvdsFbdevSwapchain *chain)
{
  if (chain->sync == SYNC_VSYNC &&
      !lvds_fbdev_device_wait_for_vsync (chain->device)) {
    GST_WARNING ("the wait for vsync failed, so a timer takes over");
    chain->sync = SYNC_TIMER;
  }
}

/* Oversleeping does not add up, and a late frame causes no burst. */
static void
wait_for_timer (LvdsFbdevSwapchain *chain)
{
  sleep_until (chain->due_us);
  chain->due_us = chain->period_us +
      MAX (chain->due_us, g_get_monotonic_time () - chain->period_us / 2);
}

gboolean
lvds_fbdev_swapchain_present (
    LvdsFbdevSwapchain *chain, gboolean may_pan, GError **error)
{
  gint64 shown_us;

  if (chain->n_pages == 0)
    return present_first (chain, may_pan, error);

  probe_sync (chain);
  if (chain->sync == SYNC_TIMER)
    wait_for_timer (chain);
  if (chain->n_pages == 1) {
    /* The copy starts ahead of the scan, and tears only if it is slower. */
    wait_for_vsync (chain);
    copy_shadow (chain, 0);
  } else {
    lvds_fbdev_device_flush (chain->device);
    if (!pan (chain, get_back (chain), error))
      return FALSE;
    wait_for_vsync (chain);
  }

  shown_us = g_get_monotonic_time () +
      (chain->sync == SYNC_TIMER ? chain->period_us : 0);
  chain->free_us[chain->front] = shown_us;
  chain->drained_us = shown_us + chain->period_us;
  chain->front = get_back (chain);
  GST_LOG (
      "%s page %u", chain->shadow ? "copied to" : "panned to", chain->front);
  return TRUE;
}

void
lvds_fbdev_swapchain_drain (LvdsFbdevSwapchain *chain)
{
  if (chain->n_pages > 0)
    probe_sync (chain);
  sleep_until (chain->drained_us);
}
