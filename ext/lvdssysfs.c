/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads and writes attributes in sysfs. */
#include "ext/lvdssysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "gst/panel/lvdsfile.h"

static const gchar *
remedy (gint code)
{
  switch (code) {
    case EACCES:
    case EPERM:
      return "Give this user access with a udev rule, such as those in "
             "70-lvdssink.rules, and join the group that it names.";
    case EROFS:
      return "Mount it writable, in the container or service too.";
    case ENOENT:
    case ENODEV:
      return "Check the name, and that its driver is loaded.";
    default:
      return "Check the wiring, and look in the kernel's log for its driver.";
  }
}

gboolean
lvds_set_device_error (
    GError **error, gint code, const gchar *path, const gchar *verb)
{
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
      "%s cannot be %s: %s. %s", path, verb, g_strerror (code), remedy (code));
  return FALSE;
}

void
lvds_append_to_error (GError **error, const gchar *sentence)
{
  if (error && *error) {
    g_autofree gchar *old = (*error)->message;

    (*error)->message = g_strconcat (old, " ", sentence, NULL);
  }
}

gboolean
lvds_is_frame_buffer (const gchar *path)
{
  struct stat info;

  if (stat (path, &info) < 0)
    return g_str_has_prefix (path, "/dev/fb");
  return S_ISCHR (info.st_mode) && major (info.st_rdev) == FB_MAJOR;
}

GStrv
lvds_list_folder (const gchar *folder, const gchar *prefix)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *names = g_ptr_array_new ();
  const gchar *name;

  while (dir && (name = g_dir_read_name (dir))) {
    if (g_str_has_prefix (name, prefix))
      g_ptr_array_add (names, g_strdup (name));
  }
  g_ptr_array_sort (names, lvds_compare_numbered_paths);
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

gchar *
lvds_describe_folder (const gchar *folder, const gchar *prefix)
{
  g_auto (GStrv) names = lvds_list_folder (folder, prefix);
  g_autofree gchar *list = g_strjoinv (", ", names);

  if (!*names)
    return g_strdup_printf ("There is none in %s.", folder);
  return g_strdup_printf ("Found in %s: %s.", folder, list);
}

gchar *
lvds_sysfs_read (const gchar *folder, const gchar *name)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  gchar *text;

  return g_file_get_contents (path, &text, NULL, NULL) ? g_strchomp (text)
                                                       : NULL;
}

guint64
lvds_sysfs_read_number (const gchar *folder, const gchar *name)
{
  g_autofree gchar *text = lvds_sysfs_read (folder, name);

  return text ? g_ascii_strtoull (text, NULL, 10) : 0;
}

gboolean
lvds_sysfs_equals (const gchar *folder, const gchar *name, const gchar *text)
{
  g_autofree gchar *found = lvds_sysfs_read (folder, name);

  return g_strcmp0 (found, text) == 0;
}

gboolean
lvds_sysfs_check_writable (
    const gchar *folder, const gchar *name, GError **error)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  gint fd = open (path, O_WRONLY | O_CLOEXEC);

  if (fd < 0)
    return lvds_set_device_error (error, errno, path, "written");
  close (fd);
  return TRUE;
}

gboolean
lvds_sysfs_write (
    const gchar *folder, const gchar *name, const gchar *text, GError **error)
{
  g_autofree gchar *path = g_build_filename (folder, name, NULL);
  gint fd = open (path, O_WRONLY | O_TRUNC | O_CLOEXEC);
  gint code = 0;

  if (fd < 0 || TEMP_FAILURE_RETRY (write (fd, text, strlen (text))) < 0)
    code = errno;
  if (fd >= 0)
    close (fd);

  if (code) {
    g_autofree gchar *verb = g_strconcat ("set to ", text, NULL);

    return lvds_set_device_error (error, code, path, verb);
  }
  return TRUE;
}

gboolean
lvds_sysfs_write_number (
    const gchar *folder, const gchar *name, guint64 value, GError **error)
{
  g_autofree gchar *text = g_strdup_printf ("%" G_GUINT64_FORMAT, value);

  return lvds_sysfs_write (folder, name, text, error);
}
