/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* PNG files, through libpng. */
#include "ext/sim/lvdssimpng.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <png.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static gboolean
fail (const gchar *path, int code, GError **error)
{
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
      "Could not save the simulated panel's picture as \"%s\": %s. %s", path,
      g_strerror (code),
      code == ENOSPC || code == EDQUOT
          ? "Free some space, or set device to a file on another disk."
          : "Set device to a file that you may write, in a folder that "
            "exists.");
  return FALSE;
}

static gboolean
refuse (const gchar *path, GError **error)
{
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
      "\"%s\" is not a PNG file, and the simulated panel's picture would "
      "replace it. Set device to another name, such as panel.png.",
      path);
  return FALSE;
}

/* /dev/null and /dev/full, which have nothing to lose. */
static gboolean
is_harmless_device (const struct stat *status)
{
  return S_ISCHR (status->st_mode) &&
      (status->st_rdev == makedev (1, 3) || status->st_rdev == makedev (1, 7));
}

static gboolean
check_is_png (const gchar *path, GError **error)
{
  png_byte signature[8] = { 0 };
  int fd = open (path, O_RDONLY | O_CLOEXEC);
  gssize size;

  if (fd < 0)
    return fail (path, errno, error);
  size = read (fd, signature, sizeof signature);
  close (fd);
  return (size > 0 && png_sig_cmp (signature, 0, size) == 0) ||
      refuse (path, error);
}

gboolean
lvds_sim_png_check (const gchar *path, GError **error)
{
  g_autofree gchar *folder = g_path_get_dirname (path);
  struct stat status;

  if (stat (path, &status) < 0) {
    if (errno != ENOENT || access (folder, W_OK) < 0)
      return fail (path, errno, error);
    return TRUE;
  }
  if (S_ISDIR (status.st_mode))
    return fail (path, EISDIR, error);
  if (S_ISFIFO (status.st_mode))
    return fail (path, ESPIPE, error);
  if (access (path, W_OK) < 0)
    return fail (path, errno, error);
  if (!S_ISREG (status.st_mode))
    return is_harmless_device (&status) || refuse (path, error);
  return status.st_size == 0 || check_is_png (path, error);
}

/* Closes fd. Returns 0 or an errno value. */
static int
write_png (int fd, const GstVideoFrame *picture)
{
  png_image image = {
    .version = PNG_IMAGE_VERSION,
    .width = GST_VIDEO_FRAME_WIDTH (picture),
    .height = GST_VIDEO_FRAME_HEIGHT (picture),
    .format = PNG_FORMAT_RGB,
    .flags = PNG_IMAGE_FLAG_FAST,
  };
  FILE *file = fdopen (fd, "wb");
  int code = 0;

  if (!file) {
    code = errno;
    close (fd);
    return code;
  }
  errno = 0;
  if (!png_image_write_to_stdio (&image, file, FALSE,
          GST_VIDEO_FRAME_PLANE_DATA (picture, 0),
          GST_VIDEO_FRAME_PLANE_STRIDE (picture, 0), NULL))
    code = errno ? errno : EIO;
  if (fclose (file) != 0 && code == 0)
    code = errno;
  return code;
}

gboolean
lvds_sim_png_save (
    const gchar *path, const GstVideoFrame *picture, GError **error)
{
  g_autofree gchar *temporary = g_strconcat (path, ".XXXXXX", NULL);
  struct stat status;
  int fd = -1;
  int code;

  /* Renaming would replace a device node or a link, and needs a folder that we
   * may write; anything else is written in place. */
  errno = 0;
  if (lstat (path, &status) < 0 || S_ISREG (status.st_mode))
    fd = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, 0666);

  if (fd >= 0) {
    code = write_png (fd, picture);
    if (code == 0 && rename (temporary, path) < 0)
      code = errno;
    if (code != 0)
      unlink (temporary);
  } else if (errno == ENOSPC) {
    code = ENOSPC;
  } else {
    fd = open (
        path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK, 0666);
    code = fd < 0 ? errno : write_png (fd, picture);
  }
  return code == 0 || fail (path, code, error);
}
