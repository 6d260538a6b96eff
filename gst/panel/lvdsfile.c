/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading and comparing files. */
#include "gst/panel/lvdsfile.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "gst/panel/lvdspanel.h"
#include "gst/panel/lvdstext.h"

/* Returns NULL, or why we do not read such a file. */
static const gchar *
check_file (int fd)
{
  struct stat status;

  if (fd < 0 || fstat (fd, &status) < 0 || fcntl (fd, F_SETFL, 0) < 0)
    return g_strerror (errno);
  if (S_ISDIR (status.st_mode))
    return "It is a folder";
  if (!S_ISREG (status.st_mode) && !S_ISFIFO (status.st_mode))
    return "It is a device, not a file";
  return NULL;
}

/* Returns NULL, or why the file cannot be read. */
static const gchar *
read_some (int fd, GByteArray *bytes, gsize enough)
{
  while (bytes->len < enough) {
    guint8 block[8192];
    gssize n = read (fd, block, sizeof block);

    if (n == 0)
      break;
    if (n > 0)
      g_byte_array_append (bytes, block, n);
    else if (errno != EINTR)
      return g_strerror (errno);
  }
  return NULL;
}

/* Fails at once if cause is set. */
static GBytes *
read_all (int fd, const gchar *cause, const gchar *shown, gsize max_size,
    GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  cause = cause ?: read_some (fd, bytes, max_size + 1);
  if (cause)
    return LVDS_PANEL_FAIL_NULL (error, NOT_FOUND,
        "Cannot read %s: %s. Check the path and its permissions.", shown,
        cause);
  if (bytes->len > max_size) {
    return LVDS_PANEL_FAIL_NULL (error, INVALID,
        "%s is larger than the limit of %" G_GSIZE_FORMAT
        " KB. Check that it is the right file.",
        shown, max_size / 1024);
  }
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}

GBytes *
lvds_read_file (const gchar *path, gsize max_size, GError **error)
{
  g_autofree gchar *shown = lvds_text_printable (path);
  /* Without O_NONBLOCK, a FIFO that nobody writes to would never open. */
  int fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  GBytes *bytes = read_all (fd, check_file (fd), shown, max_size, error);

  if (fd >= 0)
    close (fd);
  return bytes;
}

GBytes *
lvds_read_stdin (gsize max_size, GError **error)
{
  return read_all (STDIN_FILENO, NULL, "standard input", max_size, error);
}

gboolean
lvds_is_same_file (const gchar *a, const gchar *b)
{
  struct stat st_a, st_b;

  return stat (a, &st_a) == 0 && stat (b, &st_b) == 0 &&
      st_a.st_dev == st_b.st_dev && st_a.st_ino == st_b.st_ino;
}

gint
lvds_compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(gchar *const *) a, *(gchar *const *) b);
}

gint
lvds_compare_numbered_paths (gconstpointer a, gconstpointer b)
{
  return strverscmp (*(gchar *const *) a, *(gchar *const *) b);
}

gchar *
lvds_own_folder (void)
{
  static const gchar anchor = 0;
  const gchar *file = "/proc/self/exe";
  Dl_info own, program;
  gchar *folder;
  char *real;

  /* For a program, dladdr only knows argv[0]. */
  if (dladdr (&anchor, &own) &&
      dladdr ((gpointer) getauxval (AT_PHDR), &program) &&
      own.dli_fbase != program.dli_fbase)
    file = own.dli_fname;
  real = realpath (file, NULL);
  folder = real ? g_path_get_dirname (real) : NULL;
  free (real);
  return folder;
}

gchar *
lvds_relocate (const gchar *actual, const gchar *configured, const gchar *path)
{
  g_autofree gchar *from = g_canonicalize_filename (configured, "/");
  g_autofree gchar *data = g_canonicalize_filename (path, "/");
  g_autofree gchar *root = NULL;
  g_autofree gchar *moved = NULL;
  gsize shared = 0;

  for (gsize i = 0; from[i] && from[i] == data[i]; i++) {
    if (from[i] == '/')
      shared = i;
  }
  if (!g_str_has_suffix (actual, from + shared))
    return NULL;
  root = g_strndup (actual, strlen (actual) - strlen (from + shared));
  moved = g_strconcat (root, data + shared, NULL);
  return g_file_test (moved, G_FILE_TEST_EXISTS) ? g_steal_pointer (&moved)
                                                 : NULL;
}
