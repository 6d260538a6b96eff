/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Implements LvdsOutput: takes the frame buffer at the first frame, and gives
 * it back as it was found. Blanking stands for the signal. */
#include "ext/fbdev/lvdsfbdevoutput.h"

#include <linux/major.h>
#include <string.h>

#include "ext/fbdev/lvdsfbdevconsole.h"
#include "ext/fbdev/lvdsfbdevmode.h"
#include "ext/fbdev/lvdsfbdevswapchain.h"

GST_DEBUG_CATEGORY (lvds_fbdev_debug);
#define GST_CAT_DEFAULT lvds_fbdev_debug

typedef struct
{
  LvdsOutput parent;

  LvdsFbdevDevice *device;
  LvdsScanout scanout;
  gboolean needs_blanking;

  LvdsFbdevMode found_mode;
  GBytes *found_pixels; /* from the first prepare */
  guint console; /* or 0 */

  /* From configure. */
  LvdsPanel *panel;
  LvdsFbdevMode mode;
  LvdsPacker *packer;
  gdouble refresh_hz;

  LvdsFbdevSwapchain *chain; /* from a prepare until the screen is given back */
  gboolean counts; /* the prepared frame is one of the stream's */
  gboolean taken; /* the mode and the pixels are ours */
  gboolean console_is_ours;
  gboolean blanked; /* by us */
} FbdevOutput;

static void
warn (FbdevOutput *self, GError *warning)
{
  self->parent.reporter.warning (self->parent.reporter.data, warning);
}

static void
set_blank (FbdevOutput *self, gboolean blank)
{
  gboolean done = lvds_fbdev_device_blank (self->device, blank);

  GST_INFO ("%s the screen: %s", blank ? "blanking" : "unblanking",
      done ? "done" : "the driver cannot");
  self->blanked = blank;
  if (!done && self->needs_blanking) {
    self->needs_blanking = FALSE;
    warn (self,
        g_error_new (G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
            "%s cannot be blanked, so its signal reaches the panel while the "
            "supply is off. Wire the transmitter's enable to signal-gpio.",
            self->device->path));
  }
}

/* The lines of memory that are on the screen. */
static guint8 *
get_visible (const LvdsFbdevDevice *device, gsize *size)
{
  gsize line = device->fix.line_length;
  gsize start = MIN (device->mode.yoffset * line, device->fix.smem_len);

  *size = MIN (device->mode.yres * line, device->fix.smem_len - start);
  return device->memory + start;
}

static gboolean
take_over (FbdevOutput *self, GError **error)
{
  GError *warning = NULL;

  if (self->console && !self->console_is_ours) {
    self->console_is_ours =
        lvds_fbdev_console_set_graphics (self->console, TRUE, &warning);
  }
  if (warning)
    warn (self, warning);
  self->taken = TRUE;
  return lvds_fbdev_device_set_mode (self->device, &self->mode, error);
}

/* Brings back the mode that was found, with its picture or else black, and then
 * the console. */
static gboolean
give_back (FbdevOutput *self, gboolean with_picture, GError **error)
{
  LvdsFbdevDevice *device = self->device;
  const LvdsFbdevMode *found = &self->found_mode;
  gboolean done;

  g_clear_pointer (&self->chain, lvds_fbdev_swapchain_free);
  if (!self->taken && !(with_picture && self->found_pixels))
    return TRUE;

  done = lvds_fbdev_device_set_mode (device, found, error);
  if (done) {
    gsize size;
    guint8 *visible;

    lvds_fbdev_device_pan (device, found->xoffset, found->yoffset, NULL);
    visible = get_visible (device, &size);
    if (with_picture) {
      memcpy (visible, g_bytes_get_data (self->found_pixels, NULL),
          MIN (size, g_bytes_get_size (self->found_pixels)));
    } else {
      memset (visible, 0, size);
    }
    lvds_fbdev_device_flush (device);
  }
  if (self->console_is_ours) {
    done &= lvds_fbdev_console_set_graphics (
        self->console, FALSE, done ? error : NULL);
  }
  self->taken = self->console_is_ours = FALSE;
  return done;
}

static LvdsPanel *
fbdev_describe_panel (LvdsOutput *output)
{
  FbdevOutput *self = (FbdevOutput *) output;
  g_autofree gchar *name = g_strdup_printf ("fb%u", self->device->number);

  return lvds_fbdev_mode_describe_panel (&self->found_mode, name);
}

static gboolean
fbdev_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  FbdevOutput *self = (FbdevOutput *) output;
  GError *warning = NULL;

  g_clear_pointer (&self->chain, lvds_fbdev_swapchain_free);
  g_clear_pointer (&self->packer, lvds_packer_free);
  g_clear_pointer (&self->panel, lvds_panel_unref);
  self->panel = lvds_panel_ref (panel);
  if (!lvds_scanout_configure (&self->scanout, panel, link, error) ||
      !lvds_fbdev_mode_choose (self->device, &self->found_mode, panel,
          &self->scanout, link, &self->mode, &warning, error))
    return FALSE;
  if (warning)
    warn (self, warning);
  self->packer =
      lvds_fbdev_mode_new_packer (&self->mode, &self->scanout, error);
  if (!self->packer)
    return FALSE;

  self->refresh_hz = lvds_mode_refresh_hz (&link->mode);
  output->latency = GST_SECOND / self->refresh_hz;
  output->keeps_found_signal =
      lvds_fbdev_mode_equal (&self->mode, &self->found_mode);
  lvds_output_set_kernel (output, lvds_packer_kernel_name (self->packer));
  return TRUE;
}

static gboolean
fbdev_would_change_mode (LvdsOutput *output, const LvdsLink *link)
{
  FbdevOutput *self = (FbdevOutput *) output;
  g_autoptr (GError) warning = NULL;
  LvdsLink copy = *link;
  LvdsFbdevMode mode;

  if (!self->packer ||
      !lvds_fbdev_mode_choose (self->device, &self->found_mode, self->panel,
          &self->scanout, &copy, &mode, &warning, NULL) ||
      !lvds_fbdev_mode_equal (&mode, &self->mode))
    return TRUE;
  if (warning)
    warn (self, g_steal_pointer (&warning));
  return FALSE;
}

/* Before the supply rises, as reading the memory is slow. */
static void
get_ready (FbdevOutput *self)
{
  if (!self->found_pixels) {
    gsize size;
    const guint8 *visible = get_visible (self->device, &size);

    self->found_pixels = g_bytes_new (visible, size);
    /* A console that has blanked itself may have left the signal running. */
    if (!self->parent.found_signal_on)
      set_blank (self, TRUE);
  }
  self->chain =
      lvds_fbdev_swapchain_new (self->device, &self->mode, self->refresh_hz);
}

static gboolean
fbdev_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  FbdevOutput *self = (FbdevOutput *) output;
  guint8 *dest;
  gsize stride;

  if (!lvds_fbdev_device_check (self->device, error))
    return FALSE;
  if (!self->packer || !self->device->memory) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_INITIALIZED,
        "%s could not be set up again after a change of mode. Set the pipeline "
        "to NULL and start it anew.",
        self->device->path);
    return FALSE;
  }
  if (!self->chain)
    get_ready (self);

  dest = lvds_fbdev_swapchain_acquire (self->chain, &stride);
  self->counts = picture->info.finfo != NULL;
  return lvds_packer_pack (self->packer, picture, dest, stride, error);
}

static gboolean
fbdev_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  FbdevOutput *self = (FbdevOutput *) output;
  gboolean first = !self->taken;

  if (first && !take_over (self, error))
    return FALSE;
  /* A text console resets the offset when it is unblanked, and DRM's emulation
   * then loses track of which page it shows. */
  if (!lvds_fbdev_swapchain_present (
          self->chain, !self->console || self->console_is_ours, error))
    return FALSE;
  if (first)
    set_blank (self, FALSE);
  lvds_output_count (output, &output->counters.shown, self->counts);
  lvds_output_count (output, &output->counters.copied, self->counts);
  return TRUE;
}

static gboolean
fbdev_drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  FbdevOutput *self = (FbdevOutput *) output;

  if (self->chain)
    lvds_fbdev_swapchain_drain (self->chain);
  return TRUE;
}

/* Giving the screen back turns the signal on, so it cannot wait until the
 * supply is off. */
static gboolean
fbdev_signal_off (LvdsOutput *output, GError **error)
{
  FbdevOutput *self = (FbdevOutput *) output;
  gboolean was_off = self->blanked && !self->taken;
  gboolean done = give_back (self, FALSE, error);

  if (!was_off)
    set_blank (self, TRUE);
  return done;
}

static gboolean
fbdev_restore (LvdsOutput *output, GError **error)
{
  FbdevOutput *self = (FbdevOutput *) output;
  gboolean done = give_back (self, TRUE, error);

  if (self->blanked)
    set_blank (self, FALSE);
  return done;
}

/* At close a console gets its own mode back, which a lit panel must not see. */
static LvdsSignalLife
fbdev_signal_life (LvdsOutput *output)
{
  return ((FbdevOutput *) output)->console && !output->keeps_found_signal
      ? LVDS_SIGNAL_ENDS_AT_CLOSE
      : LVDS_SIGNAL_OUTLIVES_CLOSE;
}

/* The console stays in graphics mode, since leaving that starts the signal. */
static void
fbdev_get_signal_handle (LvdsOutput *output, LvdsSignalHandle *handle)
{
  lvds_fbdev_device_get_signal_handle (
      ((FbdevOutput *) output)->device, handle);
}

static void
fbdev_close (LvdsOutput *output)
{
  FbdevOutput *self = (FbdevOutput *) output;
  g_autoptr (GError) error = NULL;

  /* The console comes back, but never onto a panel that we have switched off.
   */
  if (self->console && (self->taken || self->blanked) &&
      !(self->blanked && (self->needs_blanking || !output->found_signal_on)) &&
      !fbdev_restore (output, &error))
    GST_WARNING ("%s", error->message);

  g_clear_pointer (&self->chain, lvds_fbdev_swapchain_free);
  g_clear_pointer (&self->packer, lvds_packer_free);
  g_clear_pointer (&self->panel, lvds_panel_unref);
  g_clear_pointer (&self->found_pixels, g_bytes_unref);
  lvds_fbdev_device_free (self->device);
}

static const LvdsOutputClass fbdev_class = {
  .name = "fbdev",
  .configure = fbdev_configure,
  .prepare = fbdev_prepare,
  .present = fbdev_present,
  .drain = fbdev_drain,
  .signal_off = fbdev_signal_off,
  .signal_life = fbdev_signal_life,
  .close = fbdev_close,
  .describe_panel = fbdev_describe_panel,
  .would_change_mode = fbdev_would_change_mode,
  .restore = fbdev_restore,
  .get_signal_handle = fbdev_get_signal_handle,
};

LvdsOutput *
lvds_fbdev_output_new (const LvdsOutputSettings *settings,
    const LvdsFbdevSettings *fbdev, const LvdsReporter *reporter,
    GError **error)
{
  LvdsFbdevDevice *device;
  FbdevOutput *self;

  LVDS_DEBUG_CATEGORY_INIT (
      lvds_fbdev_debug, "lvdsfbdev", "LVDS frame buffer output");
  device = lvds_fbdev_device_open (settings->device ?: "/dev/fb0", error);
  if (!device)
    return NULL;

  self = lvds_output_alloc (&fbdev_class, sizeof *self, reporter);
  self->device = device;
  self->scanout =
      (LvdsScanout){ fbdev->payload, fbdev->encoder, settings->pack };
  self->needs_blanking = fbdev->needs_blanking;
  self->found_mode = device->mode;
  self->console = lvds_fbdev_console_find (device);

  self->parent.identities[0] =
      g_strdup_printf ("/dev/char/%d:%u", FB_MAJOR, device->number);
  self->parent.nodes[0] = g_strdup (device->path);
  self->parent.takes_rgb = fbdev->payload == LVDS_PAYLOAD_RGB;
  /* Only a console can tell, and it is safer to assume a signal. */
  self->parent.found_signal_on =
      !self->console || !lvds_fbdev_console_is_blanked (self->console);
  return &self->parent;
}
