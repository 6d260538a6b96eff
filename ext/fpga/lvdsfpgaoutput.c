/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Packs frames into lane words, and writes each once to a file. */
#include "ext/fpga/lvdsfpgaoutput.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct
{
  LvdsOutput output;
  gchar *path;
  LvdsPackSettings pack;
  gint fd;
  gboolean regular;
  off_t length; /* of the whole frames written */

  LvdsPacker *packer;
  guint8 *words;
  gsize size;
} LvdsFpgaOutput;

static void
fpga_unconfigure (LvdsFpgaOutput *self)
{
  g_clear_pointer (&self->packer, lvds_packer_free);
  g_clear_pointer (&self->words, g_free);
}

static gboolean
fpga_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  fpga_unconfigure (self);
  if (!lvds_link_require_lanes (link, panel, error))
    return FALSE;
  self->packer = lvds_packer_new_lanes (link, &self->pack, error);
  if (!self->packer)
    return FALSE;

  self->size = lvds_link_frame_size (link);
  self->words = g_malloc (self->size);
  lvds_output_set_kernel (output, lvds_packer_kernel_name (self->packer));
  return TRUE;
}

static gboolean
fpga_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  return lvds_packer_pack (self->packer, picture, self->words, 0, error);
}

static gboolean
fail_write (LvdsFpgaOutput *self, gint code, GError **error)
{
  if (self->regular && ftruncate (self->fd, self->length) < 0)
    code = errno;
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
      "Could not write to %s: %s. Free some space, or set device to a file on "
      "another disk.",
      self->path, g_strerror (code));
  return FALSE;
}

static gboolean
fpga_present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  if (self->regular &&
      (ftruncate (self->fd, self->length) < 0 ||
          lseek (self->fd, self->length, SEEK_SET) < 0))
    return fail_write (self, errno, error);

  for (gsize done = 0; done < self->size;) {
    gssize n = write (self->fd, self->words + done, self->size - done);

    if (n < 0 && errno != EINTR)
      return fail_write (self, errno, error);
    done += MAX (n, 0);
  }
  self->length += self->size;
  lvds_output_count (output, &output->counters.copied, 1);
  lvds_output_count (output, &output->counters.shown, 1);
  return TRUE;
}

static gboolean
fpga_drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  return TRUE;
}

static gboolean
fpga_signal_off (LvdsOutput *output, GError **error)
{
  return TRUE;
}

static LvdsSignalLife
fpga_signal_life (LvdsOutput *output)
{
  return LVDS_SIGNAL_RECORDED;
}

static void
fpga_close (LvdsOutput *output)
{
  LvdsFpgaOutput *self = (LvdsFpgaOutput *) output;

  fpga_unconfigure (self);
  close (self->fd);
  g_free (self->path);
}

static const LvdsOutputClass fpga_class = {
  .name = "fpga",
  .configure = fpga_configure,
  .prepare = fpga_prepare,
  .present = fpga_present,
  .drain = fpga_drain,
  .signal_off = fpga_signal_off,
  .signal_life = fpga_signal_life,
  .close = fpga_close,
};

LvdsOutput *
lvds_fpga_output_new (const LvdsOutputSettings *settings,
    const LvdsFpgaSettings *fpga, const LvdsReporter *reporter, GError **error)
{
  const gchar *path = settings->device;
  LvdsFpgaOutput *self;
  struct stat info;
  gint fd;

  if (!path) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "output=fpga has nowhere to write. Set device to a DMA device, a FIFO "
        "or a file.");
    return NULL;
  }
  fd = open (path,
      O_WRONLY | O_CLOEXEC | (g_str_has_prefix (path, "/dev/") ? 0 : O_CREAT),
      0666);
  if (fd < 0) {
    gint code = errno;

    g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
        "Could not open %s for writing: %s. Check the path and its "
        "permissions, or set device to another.",
        path, g_strerror (code));
    return NULL;
  }

  self = lvds_output_alloc (&fpga_class, sizeof *self, reporter);
  self->fd = fd;
  self->regular = fstat (fd, &info) == 0 && S_ISREG (info.st_mode);
  self->path = g_strdup (path);
  self->pack = settings->pack;
  self->output.identity = g_canonicalize_filename (path, NULL);
  return &self->output;
}
