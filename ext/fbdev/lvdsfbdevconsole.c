/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The terminal is opened for each call, because a login hangs it up. */
#include "ext/fbdev/lvdsfbdevconsole.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/tiocl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"

#define GST_CAT_DEFAULT lvds_fbdev_debug

/* Returns what the ioctl does, or a negative errno. */
static gint
call (guint console, guint request, gpointer argument)
{
  g_autofree gchar *path = g_strdup_printf ("/dev/tty%u", console);
  gint fd = open (path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
  gint result = fd < 0 ? -1 : ioctl (fd, request, argument);

  if (result < 0)
    result = -errno;
  if (fd >= 0)
    close (fd);
  return result;
}

guint
lvds_fbdev_console_find (LvdsFbdevDevice *device)
{
  g_autofree gchar *name = lvds_sysfs_read ("/sys/class/tty/tty0", "active");
  struct fb_con2fbmap map = { .framebuffer = G_MAXUINT32 };
  gint mode = KD_TEXT;

  if (!name || !g_str_has_prefix (name, "tty"))
    return 0;
  map.console = g_ascii_strtoull (name + 3, NULL, 10);
  if (ioctl (device->fd, FBIOGET_CON2FBMAP, &map) < 0 ||
      map.framebuffer != device->number)
    return 0;

  call (map.console, KDGETMODE, &mode);
  GST_INFO ("%s is on %s, in %s mode", name, device->path,
      mode == KD_TEXT ? "text" : "graphics");
  return mode == KD_TEXT ? map.console : 0;
}

gboolean
lvds_fbdev_console_is_blanked (guint console)
{
  gchar question = TIOCL_BLANKEDSCREEN;

  return call (console, TIOCLINUX, &question) > 0;
}

gboolean
lvds_fbdev_console_set_graphics (
    guint console, gboolean graphics, GError **error)
{
  gint result = call (
      console, KDSETMODE, GINT_TO_POINTER (graphics ? KD_GRAPHICS : KD_TEXT));

  if (result < 0) {
    g_set_error (error, G_IO_ERROR, g_io_error_from_errno (-result),
        "The console /dev/tty%u may draw over the video, because its mode "
        "cannot be changed: %s. Run the program on that console or with "
        "CAP_SYS_TTY_CONFIG, or boot with fbcon=map:9 to have no console.",
        console, g_strerror (-result));
  }
  return result >= 0;
}
