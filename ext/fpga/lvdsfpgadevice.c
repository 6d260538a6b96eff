/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens and closes files, FIFOs and character devices without waiting. */
#include "ext/fpga/lvdsfpgadevice.h"

#include <errno.h>
#include <fcntl.h>
#include <gst/base/gsttypefindhelper.h>
#include <linux/major.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

#define CLOSE_WAIT_US (50 * G_TIME_SPAN_MILLISECOND)
#define DEFAULT_PIPE_SIZE ((gsize) 64 * 1024)
#define TYPE_FIND_SIZE ((gsize) 64 * 1024)
#define LARGE_PIPE_SIZE ((gsize) 1024 * 1024)
/* Leaves room for a frame below the largest file offset. */
#define MAX_ADDRESS (G_GUINT64_CONSTANT (1) << 62)

/* LitePCIe's driver is generated with each design and installs no header, so
 * its ABI is spelt out here. Its "reader" is the host-to-card direction. */
typedef struct
{
  guint8 enable;
  gint64 blocks_sent;
  gint64 blocks_written;
} LitePcieReader;

typedef struct
{
  guint8 reader_request, writer_request;
  guint8 reader_release, writer_release;
  guint8 reader_locked, writer_locked;
} LitePcieLock;

#define LITEPCIE_LOOPBACK _IOW ('S', 20, guint8)
#define LITEPCIE_READER _IOWR ('S', 22, LitePcieReader)
#define LITEPCIE_LOCK _IOWR ('S', 25, LitePcieLock)

static void
set_open_error (const gchar *path, gint code, GError **error)
{
  const gchar *remedy = "Check the path, or set device to another.";

  if (code == EACCES || code == EPERM)
    remedy = "Give this user write permission, or set device to another path.";
  else if (code == EBUSY)
    remedy = "Stop the program that is using it.";
  else if (code == ENODEV || code == ENXIO)
    remedy = "Check that the FPGA is configured, and that this is its "
             "host-to-card device.";
  else if (code == EISDIR)
    remedy = "Set device to a DMA device, a FIFO or a file.";
  else if (code == ENOENT && g_str_has_prefix (path, "/dev/"))
    remedy = "Check the name, and that the device's driver is loaded.";
  else if (code == ENOSPC || code == EDQUOT)
    remedy = "Free some space, or set device to a file on another disk.";

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
      "Could not open %s for writing: %s. %s", path, g_strerror (code), remedy);
}

static gboolean
is_in_dev (const gchar *path)
{
  g_autofree gchar *folder = g_path_get_dirname (path);
  g_autofree gchar *real = realpath (folder, NULL);
  g_autofree gchar *prefix = g_strconcat (real ? real : folder, "/", NULL);

  return g_str_has_prefix (prefix, "/dev/") &&
      !g_str_has_prefix (prefix, "/dev/shm/");
}

/* Returns an errno. A mistyped device name must not become a file that fills
 * /dev. O_EXCL keeps a dangling link from leading there. */
static gint
create_file (LvdsFpgaDevice *device, struct stat *info)
{
  if (is_in_dev (device->path))
    return ENOENT;
  device->fd =
      open (device->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (device->fd < 0)
    return errno == EEXIST ? ENOENT : errno;
  return fstat (device->fd, info) < 0 ? errno : 0;
}

/* Drivers name their device class after themselves. */
static LvdsDmaDriver
detect_driver (dev_t number)
{
  g_autofree gchar *link = g_strdup_printf (
      "/sys/dev/char/%u:%u/subsystem", major (number), minor (number));
  g_autofree gchar *subsystem = g_file_read_link (link, NULL);

  GST_DEBUG ("%s is %s", link, GST_STR_NULL (subsystem));
  if (subsystem && g_str_has_suffix (subsystem, "/xdma"))
    return LVDS_DMA_DRIVER_XDMA;
  if (subsystem && g_str_has_suffix (subsystem, "/xillybus"))
    return LVDS_DMA_DRIVER_XILLYBUS;
  if (subsystem && g_str_has_suffix (subsystem, "/litepcie"))
    return LVDS_DMA_DRIVER_LITEPCIE;
  return LVDS_DMA_DRIVER_GENERIC;
}

/* Only the first byte of a word can have bit 7, and a frame starts with it. */
static gboolean
are_lane_words (const guint8 *data, gsize size)
{
  for (gsize i = 0; i < size; i++) {
    if (i % 4 != 0 && data[i] & 0x80)
      return FALSE;
  }
  return data[0] & 0x80;
}

/* Refuses a file of a known type other than text. Lane words are ruled out
 * first, because those of some flat colours pass for a transport stream. */
static gboolean
check_replaceable (const gchar *path, GError **error)
{
  guint8 *head = g_malloc (TYPE_FIND_SIZE);
  g_autoptr (GstCaps) caps = NULL;
  GstTypeFindProbability probability;
  gint fd = open (path, O_RDONLY | O_CLOEXEC);
  gssize size = fd < 0 ? 0 : read (fd, head, TYPE_FIND_SIZE);
  const gchar *type;

  if (fd >= 0)
    close (fd);
  if (size > 0 && !are_lane_words (head, size))
    caps = gst_type_find_helper_for_data (NULL, head, size, &probability);
  g_free (head);
  if (!caps || probability < GST_TYPE_FIND_LIKELY)
    return TRUE;
  type = gst_structure_get_name (gst_caps_get_structure (caps, 0));
  if (g_str_equal (type, "text/plain"))
    return TRUE;

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
      "%s holds %s, and lane words would replace it. Set device to another "
      "name, such as capture.lvds.",
      path, type);
  return FALSE;
}

static gboolean
identify (LvdsFpgaDevice *device, GError **error)
{
  struct stat info;
  gint code = stat (device->path, &info) < 0 ? errno : 0;

  if (lvds_is_frame_buffer (device->path)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s is a frame buffer, which takes no stream. Use output=fbdev, with "
        "payload=lanes if the FPGA expects lane words.",
        device->path);
    return FALSE;
  }
  if (code == ENOENT)
    code = create_file (device, &info);
  if (code || S_ISDIR (info.st_mode)) {
    set_open_error (device->path, code ? code : EISDIR, error);
    return FALSE;
  }

  if (S_ISCHR (info.st_mode)) {
    device->kind = LVDS_DEVICE_CHARACTER;
    device->is_memory = major (info.st_rdev) == MEM_MAJOR;
    device->identity = g_strdup_printf (
        "/dev/char/%u:%u", major (info.st_rdev), minor (info.st_rdev));
    if (device->driver == LVDS_DMA_DRIVER_AUTO)
      device->driver = detect_driver (info.st_rdev);
    return TRUE;
  }
  if (S_ISREG (info.st_mode) || S_ISFIFO (info.st_mode)) {
    device->kind = S_ISREG (info.st_mode) ? LVDS_DEVICE_FILE : LVDS_DEVICE_FIFO;
    device->identity = g_strdup_printf (
        "the FIFO or file with inode %" G_GUINT64_FORMAT " on device %u:%u",
        (guint64) info.st_ino, major (info.st_dev), minor (info.st_dev));
    device->driver = LVDS_DMA_DRIVER_GENERIC;
    return !S_ISREG (info.st_mode) || check_replaceable (device->path, error);
  }
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
      "%s is a %s. Set device to a character device, a FIFO or a file.",
      device->path, S_ISBLK (info.st_mode) ? "disk" : "socket");
  return FALSE;
}

typedef struct
{
  gint fd;
  GAsyncQueue *done;
} Closing;

static gpointer
close_thread (gpointer data)
{
  Closing *closing = data;

  close (closing->fd);
  g_async_queue_push (closing->done, GINT_TO_POINTER (TRUE));
  g_async_queue_unref (closing->done);
  g_free (closing);
  return NULL;
}

/* A driver's close may wait for stalled data: a second, in Xillybus. */
static void
close_with_timeout (gint fd)
{
  g_autoptr (GAsyncQueue) done = g_async_queue_new ();
  Closing *closing = g_new (Closing, 1);

  *closing = (Closing){ fd, g_async_queue_ref (done) };
  g_thread_unref (g_thread_new ("lvds-close", close_thread, closing));
  g_async_queue_timeout_pop (done, CLOSE_WAIT_US);
}

void
lvds_fpga_device_close (LvdsFpgaDevice *device)
{
  if (device->fd >= 0 && device->kind == LVDS_DEVICE_CHARACTER)
    close_with_timeout (device->fd);
  else if (device->fd >= 0)
    close (device->fd);
  device->fd = -1;
}

/* With the lock taken, the driver stops the DMA when the descriptor closes,
 * even if the process is killed. */
static gboolean
lock_litepcie (gint fd, const gchar *path, GError **error)
{
  LitePcieLock lock = { .reader_request = 1 };

  if (ioctl (fd, LITEPCIE_LOCK, &lock) < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s does not answer as a LitePCIe device: %s. Check device, or set "
        "dma-driver=generic.",
        path, g_strerror (errno));
    return FALSE;
  }
  if (!lock.reader_locked) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
        "The DMA channel of %s is taken. Stop the program that is using it.",
        path);
    return FALSE;
  }
  return TRUE;
}

gint
lvds_fpga_device_run_dma (LvdsFpgaDevice *device, gboolean running)
{
  LitePcieReader reader = { .enable = running };
  guint8 loopback = 0;

  if (device->driver != LVDS_DMA_DRIVER_LITEPCIE)
    return 0;
  if (running && ioctl (device->fd, LITEPCIE_LOOPBACK, &loopback) < 0)
    return errno;
  return ioctl (device->fd, LITEPCIE_READER, &reader) < 0 ? errno : 0;
}

/* LitePCIe reports success for such a write, and only its counts tell. */
gboolean
lvds_fpga_device_is_late (LvdsFpgaDevice *device)
{
  LitePcieReader reader = { .enable = TRUE };

  return device->driver == LVDS_DMA_DRIVER_LITEPCIE &&
      ioctl (device->fd, LITEPCIE_READER, &reader) == 0 &&
      reader.blocks_written < reader.blocks_sent;
}

/* Succeeds with no descriptor for a FIFO that has no reader. Devices are opened
 * to block: Xillybus may refuse O_NONBLOCK, XDMA ignores it, and neither has a
 * poll to rely on. */
static gboolean
open_descriptor (LvdsFpgaDevice *device, GError **error)
{
  gboolean fifo = device->kind == LVDS_DEVICE_FIFO;

  do {
    device->fd = open (device->path,
        O_WRONLY | O_CLOEXEC | O_NOCTTY | (fifo ? O_NONBLOCK : 0));
  } while (device->fd < 0 && errno == EINTR);

  if (device->fd < 0 && !(fifo && errno == ENXIO)) {
    set_open_error (device->path, errno, error);
    return FALSE;
  }
  if (device->driver == LVDS_DMA_DRIVER_LITEPCIE &&
      !lock_litepcie (device->fd, device->path, error)) {
    lvds_fpga_device_close (device);
    return FALSE;
  }
  return TRUE;
}

LvdsFpgaDevice *
lvds_fpga_device_open (const gchar *path, LvdsDmaDriver driver, GError **error)
{
  LvdsFpgaDevice *device = g_atomic_rc_box_new0 (LvdsFpgaDevice);

  device->path = g_strdup (path);
  device->driver = driver;
  device->fd = -1;
  if (!identify (device, error) ||
      (device->fd < 0 && !open_descriptor (device, error)))
    g_clear_pointer (&device, lvds_fpga_device_unref);
  return device;
}

LvdsFpgaDevice *
lvds_fpga_device_ref (LvdsFpgaDevice *device)
{
  return g_atomic_rc_box_acquire (device);
}

static void
device_clear (gpointer data)
{
  LvdsFpgaDevice *device = data;

  lvds_fpga_device_close (device);
  g_free (device->identity);
  g_free (device->path);
}

void
lvds_fpga_device_unref (LvdsFpgaDevice *device)
{
  g_atomic_rc_box_release_full (device, device_clear);
}

/* A larger pipe needs fewer writes, but one that held whole frames would add
 * latency. If the kernel refuses, only speed is lost. */
static void
enlarge_pipe (gint fd, gsize frame_size)
{
  gsize size = MIN (frame_size / 8, LARGE_PIPE_SIZE);

  if (size > DEFAULT_PIPE_SIZE)
    fcntl (fd, F_SETPIPE_SZ, (gint) size);
}

gboolean
lvds_fpga_device_connect (
    LvdsFpgaDevice *device, gsize frame_size, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (g_atomic_int_get (&device->in_use)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK,
        "An earlier write to %s has still not returned. Reset the device.",
        device->path);
    return FALSE;
  }

  if (device->fd < 0 && !open_descriptor (device, &failure)) {
    /* The device may be busy because our own close has not finished. */
    if (failure->code == G_IO_ERROR_BUSY)
      failure->code = G_IO_ERROR_WOULD_BLOCK;
    g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  if (device->fd < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK,
        "Nothing opened the FIFO %s for reading. Start its reader, or raise "
        "device-timeout.",
        device->path);
    return FALSE;
  }

  if (device->kind == LVDS_DEVICE_FIFO)
    enlarge_pipe (device->fd, frame_size);
  return TRUE;
}

gboolean
lvds_fpga_parse_address (const gchar *text, guint64 *address)
{
  gboolean hex = g_ascii_strncasecmp (text, "0x", 2) == 0;

  return g_ascii_string_to_unsigned (
      hex ? text + 2 : text, hex ? 16 : 10, 0, MAX_ADDRESS, address, NULL);
}

static const gchar *
write_remedy (const LvdsFpgaDevice *device, gint code)
{
  switch (code) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return "Free some space, or set device to a file on another disk.";
    case EPIPE:
      return "Its reader has left. Start the reader again, then the stream.";
    case ESPIPE:
      return "It has no addresses, so leave card-addresses unset.";
    case EINVAL:
      return "Check that it is a host-to-card device, and that block-size and "
             "card-addresses have the alignment that its driver needs.";
    default:
      return device->kind == LVDS_DEVICE_FILE
          ? "Check the disk, or set device to a file on another."
          : "Check that the FPGA is configured and its clocks run, and see the "
            "kernel's log.";
  }
}

void
lvds_fpga_device_set_write_error (
    const LvdsFpgaDevice *device, gint code, GError **error)
{
  /* Callers would take G_IO_ERROR_CANCELLED for a flush. */
  g_set_error (error, G_IO_ERROR,
      code == ECANCELED ? G_IO_ERROR_FAILED : g_io_error_from_errno (code),
      "Could not write to %s: %s. %s", device->path, g_strerror (code),
      write_remedy (device, code));
}
