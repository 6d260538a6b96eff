/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Wraps the ioctls, and keeps the mapping in step with the mode. */
#include "ext/fbdev/lvdsfbdevdevice.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"

#define GST_CAT_DEFAULT lvds_fbdev_debug

static gboolean
call (LvdsFbdevDevice *device, guint request, gpointer argument)
{
  gint result;

  do {
    result = ioctl (device->fd, request, argument);
  } while (result < 0 && errno == EINTR);
  /* A driver answers 1 to a level of blanking that it lacks. */
  return request == FBIOBLANK ? result == 0 : result >= 0;
}

static gboolean
fail (LvdsFbdevDevice *device, const gchar *verb, GError **error)
{
  if (errno != EBUSY)
    return lvds_set_device_error (error, errno, device->path, verb);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
      "%s cannot be %s, because another program has the display. Stop the "
      "compositor or the splash screen.",
      device->path, verb);
  return FALSE;
}

/* The kernel maps from the start of the page in which the memory begins. */
static gsize
get_page_offset (const LvdsFbdevDevice *device)
{
  return device->fix.smem_start % getpagesize ();
}

static void
unmap (LvdsFbdevDevice *device)
{
  gsize offset = get_page_offset (device);

  if (device->memory)
    munmap (device->memory - offset, offset + device->fix.smem_len);
  device->memory = NULL;
}

static gboolean
map (LvdsFbdevDevice *device, GError **error)
{
  guint8 *start;

  if (!call (device, FBIOGET_VSCREENINFO, &device->mode) ||
      !call (device, FBIOGET_FSCREENINFO, &device->fix))
    return fail (device, "read", error);
  /* Some old drivers leave it out. */
  if (device->fix.line_length == 0) {
    device->fix.line_length =
        device->mode.xres_virtual * device->mode.bits_per_pixel / 8;
  }
  GST_INFO ("%s is \"%.16s\": %ux%u of %ux%u, %u bits, lines of %u bytes, %u "
            "bytes in all, pan step %u",
      device->path, device->fix.id, device->mode.xres, device->mode.yres,
      device->mode.xres_virtual, device->mode.yres_virtual,
      device->mode.bits_per_pixel, device->fix.line_length,
      device->fix.smem_len, device->fix.ypanstep);

  start = mmap (NULL, get_page_offset (device) + device->fix.smem_len,
      PROT_READ | PROT_WRITE, MAP_SHARED, device->fd, 0);
  if (start == MAP_FAILED)
    return fail (device, "mapped", error);
  device->memory = start + get_page_offset (device);
  return TRUE;
}

/* Looks before it opens, because opening another kind of device may start it.
 */
static gboolean
open_descriptor (LvdsFbdevDevice *device, GError **error)
{
  struct stat info;

  if (stat (device->path, &info) < 0)
    return fail (device, "opened", error);
  if (!lvds_is_frame_buffer (device->path)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s is not a frame buffer. Set device to one, or choose another "
        "output.",
        device->path);
    return FALSE;
  }
  device->number = minor (info.st_rdev);
  device->fd = open (device->path, O_RDWR | O_CLOEXEC);
  return device->fd >= 0 || fail (device, "opened", error);
}

LvdsFbdevDevice *
lvds_fbdev_device_open (const gchar *path, GError **error)
{
  LvdsFbdevDevice *device = g_new (LvdsFbdevDevice, 1);

  *device = (LvdsFbdevDevice){ g_strdup (path), -1 };
  if (!open_descriptor (device, error) || !map (device, error)) {
    g_autofree gchar *others = lvds_describe_folder ("/dev", "fb");

    lvds_append_to_error (error, others);
    g_clear_pointer (&device, lvds_fbdev_device_free);
  }
  return device;
}

void
lvds_fbdev_device_free (LvdsFbdevDevice *device)
{
  unmap (device);
  if (device->fd >= 0)
    close (device->fd);
  g_free (device->path);
  g_free (device);
}

gboolean
lvds_fbdev_mode_equal (const LvdsFbdevMode *a, const LvdsFbdevMode *b)
{
  LvdsFbdevMode moved = *a;

  moved.xoffset = b->xoffset;
  moved.yoffset = b->yoffset;
  moved.activate = b->activate;
  moved.accel_flags = b->accel_flags;
  moved.vmode = (a->vmode & FB_VMODE_MASK) | (b->vmode & ~FB_VMODE_MASK);
  return memcmp (&moved, b, sizeof moved) == 0;
}

static gboolean
is_emulated (const LvdsFbdevDevice *device)
{
  g_autofree gchar *path =
      g_strdup_printf ("/sys/class/graphics/fb%u/device/drm", device->number);

  return g_file_test (path, G_FILE_TEST_IS_DIR);
}

gboolean
lvds_fbdev_device_test_mode (LvdsFbdevDevice *device, LvdsFbdevMode *mode)
{
  LvdsFbdevMode answer = *mode;

  /* DRM's emulation has one mode, and must not even be asked: a console pans
   * after each test, which there starts the signal of an unpowered panel. */
  if (is_emulated (device))
    return FALSE;

  answer.activate = FB_ACTIVATE_TEST;
  if (!call (device, FBIOPUT_VSCREENINFO, &answer)) {
    GST_DEBUG ("%ux%u of %u lines at %u bits is refused: %s", mode->xres,
        mode->yres, mode->yres_virtual, mode->bits_per_pixel,
        g_strerror (errno));
    return FALSE;
  }
  *mode = answer;
  return TRUE;
}

gboolean
lvds_fbdev_device_set_mode (
    LvdsFbdevDevice *device, const LvdsFbdevMode *mode, GError **error)
{
  LvdsFbdevMode request = *mode;

  if (device->memory && lvds_fbdev_mode_equal (mode, &device->mode))
    return TRUE;

  /* The driver may allocate its memory anew. */
  unmap (device);
  request.activate = FB_ACTIVATE_NOW;
  return call (device, FBIOPUT_VSCREENINFO, &request)
      ? map (device, error)
      : fail (device, "set to its new mode", error);
}

gboolean
lvds_fbdev_device_check (LvdsFbdevDevice *device, GError **error)
{
  LvdsFbdevMode now;

  if (!call (device, FBIOGET_VSCREENINFO, &now))
    return fail (device, "read", error);
  if (now.xres == device->mode.xres && now.yres == device->mode.yres &&
      now.xres_virtual == device->mode.xres_virtual &&
      now.bits_per_pixel == device->mode.bits_per_pixel)
    return TRUE;

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
      "Another program has set %s to %ux%u at %u bits. Stop it, and start the "
      "pipeline anew.",
      device->path, now.xres, now.yres, now.bits_per_pixel);
  device->mode = now;
  unmap (device);
  return FALSE;
}

gboolean
lvds_fbdev_device_pan (
    LvdsFbdevDevice *device, guint x, guint y, GError **error)
{
  LvdsFbdevMode request = device->mode;

  request.xoffset = x;
  request.yoffset = y;
  request.vmode &= FB_VMODE_MASK;
  request.activate = FB_ACTIVATE_VBL;
  if (!call (device, FBIOPAN_DISPLAY, &request)) {
    /* DRM's emulation pans by the difference from an offset that a text console
     * resets, and then finds itself on the page already. Setting the mode puts
     * that offset right. */
    request.activate = FB_ACTIVATE_NOW;
    if (errno != ENOSPC || !call (device, FBIOPUT_VSCREENINFO, &request))
      return fail (device, "panned", error);
  }
  device->mode.xoffset = x;
  device->mode.yoffset = y;
  return TRUE;
}

void
lvds_fbdev_device_flush (LvdsFbdevDevice *device)
{
  fsync (device->fd);
}

gboolean
lvds_fbdev_device_wait_for_vsync (LvdsFbdevDevice *device)
{
  guint32 crtc = 0;

  return call (device, FBIO_WAITFORVSYNC, &crtc);
}

gboolean
lvds_fbdev_device_blank (LvdsFbdevDevice *device, gboolean blank)
{
  if (!blank)
    return call (device, FBIOBLANK, GINT_TO_POINTER (FB_BLANK_UNBLANK));

  /* A console answers the first blanking with one of its own, which leaves the
   * signal running. So the one that stops it has to come second. */
  call (device, FBIOBLANK, GINT_TO_POINTER (FB_BLANK_NORMAL));
  return call (device, FBIOBLANK, GINT_TO_POINTER (FB_BLANK_POWERDOWN));
}

void
lvds_fbdev_device_get_signal_handle (
    const LvdsFbdevDevice *device, LvdsSignalHandle *handle)
{
  handle->fds[handle->n_fds++] = device->fd;
  handle->before_end = (LvdsDeviceCall){ FBIOBLANK, { FB_BLANK_NORMAL } };
  handle->end = (LvdsDeviceCall){ FBIOBLANK, { FB_BLANK_POWERDOWN } };
  handle->end_is_optional = TRUE;
}
