/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the settings of output=fpga against its devices and the link. */
#include "ext/fpga/lvdsfpgatarget.h"

#include "ext/fpga/lvdslitepcie.h"

#define RETRY_US (10 * G_TIME_SPAN_MILLISECOND)
/* A stream that stops after any block must stop between two clocks. */
#define BLOCK_UNIT (LVDS_MAX_PORTS * LVDS_WORD_SIZE)
/* Leaves room for a frame below the largest file offset. */
#define MAX_ADDRESS (G_GUINT64_CONSTANT (1) << 62)

/* Sets error, and is FALSE. */
#define REFUSE(error, ...) \
  (g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, __VA_ARGS__), \
      FALSE)

static gboolean
check_block_size (guint block_size, GError **error)
{
  if (block_size % BLOCK_UNIT) {
    return REFUSE (error,
        "A block-size of %u would split a clock's lane words. Set it to a "
        "multiple of %d.",
        block_size, BLOCK_UNIT);
  }
  return TRUE;
}

static gboolean
parse_addresses (GArray *addresses, const gchar *text, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text ? text : "", ",", -1);

  for (GStrv item = items; *item; item++) {
    const gchar *number = g_strstrip (*item);
    gboolean hex = g_ascii_strncasecmp (number, "0x", 2) == 0;
    guint64 address;

    if (!g_ascii_string_to_unsigned (hex ? number + 2 : number, hex ? 16 : 10,
            0, MAX_ADDRESS, &address, NULL)) {
      return REFUSE (error,
          "\"%s\" in card-addresses is not an address. Give numbers with "
          "commas between them, such as 0x0,0x1000000.",
          number);
    }
    g_array_append_val (addresses, address);
  }
  return TRUE;
}

static gboolean
add_device (LvdsFpgaTarget *target, const gchar *path, LvdsDmaDriver driver,
    GError **error)
{
  LvdsFpgaDevice *device = lvds_fpga_device_open (path, driver, error);

  if (!device)
    return FALSE;
  target->devices[target->n_devices++] = device;

  for (guint i = 0; i + 1 < target->n_devices; i++) {
    const LvdsFpgaDevice *other = target->devices[i];

    if (other->kind != device->kind || other->driver != device->driver) {
      return REFUSE (error,
          "%s and %s are not alike. Give port-devices all files, all FIFOs or "
          "all devices of one driver.",
          other->path, path);
    }
    if (g_str_equal (other->identity, device->identity)) {
      return REFUSE (error,
          "%s and %s are the same. Give each port a device of its own in "
          "port-devices, or set device instead.",
          other->path, path);
    }
  }
  return TRUE;
}

static gboolean
open_devices (LvdsFpgaTarget *target, const gchar *device,
    const LvdsFpgaSettings *settings, GError **error)
{
  g_auto (GStrv) paths = NULL;

  if (!device == !settings->port_devices) {
    return REFUSE (error,
        device ? "Both device and port-devices are set. Set only one of them."
               : "output=fpga has nowhere to write. Set device to a DMA "
                 "device, a FIFO or a file.");
  }
  if (device)
    return add_device (target, device, settings->dma_driver, error);

  target->per_port = TRUE;
  paths = g_strsplit (settings->port_devices, ",", -1);
  if (!*paths || g_strv_length (paths) > LVDS_MAX_PORTS ||
      g_strv_contains ((const gchar *const *) paths, "")) {
    return REFUSE (error,
        "port-devices is \"%s\". Give one path for each of up to %d ports, "
        "with commas between them.",
        settings->port_devices, LVDS_MAX_PORTS);
  }
  do {
    if (!add_device (target, g_strstrip (paths[target->n_devices]),
            settings->dma_driver, error))
      return FALSE;
  } while (paths[target->n_devices]);
  return TRUE;
}

/* Its DMA goes round a ring without waiting for the host, which must therefore
 * never pause. */
static gboolean
suit_litepcie (LvdsFpgaTarget *target, GError **error)
{
  if (!target->repeat) {
    return REFUSE (error,
        "LitePCIe sends old data again when it gets no new. Leave repeat at "
        "auto.");
  }
  if (target->block_size % LVDS_LITEPCIE_BLOCK_SIZE) {
    return REFUSE (error,
        "LitePCIe takes whole blocks of %d bytes. Set block-size to a "
        "multiple of that, or leave it unset.",
        LVDS_LITEPCIE_BLOCK_SIZE);
  }
  if (!target->block_size)
    target->block_size = (gsize) 8 * LVDS_LITEPCIE_BLOCK_SIZE;
  target->pace = FALSE;
  return TRUE;
}

static gboolean
suit_devices (LvdsFpgaTarget *target, LvdsRepeat repeat, GError **error)
{
  const LvdsFpgaDevice *first = target->devices[0];
  gboolean litepcie = first->driver == LVDS_DMA_DRIVER_LITEPCIE;

  target->has_frame_store =
      repeat == LVDS_REPEAT_NEVER || target->addresses->len;
  target->repeat = repeat == LVDS_REPEAT_ALWAYS ||
      (repeat == LVDS_REPEAT_AUTO && first->kind == LVDS_DEVICE_CHARACTER);

  if (target->addresses->len && (first->kind == LVDS_DEVICE_FIFO || litepcie)) {
    return REFUSE (error,
        "%s takes a stream, which has no addresses. Leave card-addresses "
        "unset.",
        first->path);
  }
  if (target->addresses->len % target->n_devices) {
    return REFUSE (error,
        "card-addresses has %u for %u port-devices. Give each device an "
        "address in every frame store.",
        target->addresses->len, target->n_devices);
  }
  return !litepcie || suit_litepcie (target, error);
}

LvdsFpgaTarget *
lvds_fpga_target_open (
    const gchar *device, const LvdsFpgaSettings *settings, GError **error)
{
  LvdsFpgaTarget *target = g_new0 (LvdsFpgaTarget, 1);

  target->addresses = g_array_new (FALSE, FALSE, sizeof (guint64));
  target->pace = settings->pace;
  target->block_size = settings->block_size;
  target->timeout_us = settings->device_timeout
      ? settings->device_timeout * G_TIME_SPAN_MILLISECOND
      : G_MAXINT64;

  if (!check_block_size (settings->block_size, error) ||
      !parse_addresses (target->addresses, settings->card_addresses, error) ||
      !open_devices (target, device, settings, error) ||
      !suit_devices (target, settings->repeat, error))
    g_clear_pointer (&target, lvds_fpga_target_free);
  return target;
}

void
lvds_fpga_target_free (LvdsFpgaTarget *target)
{
  for (guint i = 0; i < target->n_devices; i++)
    lvds_fpga_device_unref (target->devices[i]);
  g_array_unref (target->addresses);
  g_free (target);
}

/* Devices may have address spaces of their own, so each is checked alone. */
static gboolean
check_overlap (const LvdsFpgaTarget *target, GError **error)
{
  const GArray *addresses = target->addresses;
  guint step = target->n_devices;

  for (guint i = 0; i < addresses->len; i++) {
    for (guint j = i + step; j < addresses->len; j += step) {
      guint64 a = g_array_index (addresses, guint64, i);
      guint64 b = g_array_index (addresses, guint64, j);

      if (MAX (a, b) - MIN (a, b) < target->share_size) {
        return REFUSE (error,
            "The frames at 0x%" G_GINT64_MODIFIER "x and 0x%" G_GINT64_MODIFIER
            "x would overlap. Put card-addresses at least %" G_GSIZE_FORMAT
            " bytes apart.",
            a, b, target->share_size);
      }
    }
  }
  return TRUE;
}

gboolean
lvds_fpga_target_configure (
    LvdsFpgaTarget *target, const LvdsLink *link, GError **error)
{
  if (target->per_port && link->layout != LVDS_LAYOUT_PLANAR) {
    return REFUSE (error,
        "port-devices needs each port's words apart. Set layout=planar, or "
        "set device instead.");
  }
  if (target->per_port && target->n_devices != link->mode.ports) {
    return REFUSE (error,
        "The panel has %u ports, but port-devices has %u. Give one path for "
        "each port.",
        link->mode.ports, target->n_devices);
  }
  target->share_size = lvds_link_frame_size (link) / target->n_devices;
  return check_overlap (target, error);
}

/* Tries every device, since one reader may open its FIFOs in any order. */
static GError *
try_connect (LvdsFpgaTarget *target)
{
  GError *worst = NULL;

  for (guint i = 0; i < target->n_devices; i++) {
    g_autoptr (GError) failure = NULL;

    if (!lvds_fpga_device_connect (
            target->devices[i], target->share_size, &failure) &&
        (!worst || failure->code != G_IO_ERROR_WOULD_BLOCK)) {
      g_clear_error (&worst);
      worst = g_steal_pointer (&failure);
    }
  }
  return worst;
}

gboolean
lvds_fpga_target_connect (
    LvdsFpgaTarget *target, GCancellable *cancellable, GError **error)
{
  gint64 start_us = g_get_monotonic_time ();

  /* Nothing but another open tells a writer that a FIFO has a reader. */
  while (!g_cancellable_set_error_if_cancelled (cancellable, error)) {
    GError *failure = try_connect (target);

    if (!failure)
      return TRUE;
    if (failure->code == G_IO_ERROR_WOULD_BLOCK &&
        g_get_monotonic_time () - start_us >= target->timeout_us) {
      failure->code = G_IO_ERROR_TIMED_OUT;
      g_prefix_error (&failure, "Timed out after %g s. ",
          (gdouble) target->timeout_us / G_TIME_SPAN_SECOND);
    }
    if (failure->code != G_IO_ERROR_WOULD_BLOCK) {
      g_propagate_error (error, failure);
      return FALSE;
    }
    g_error_free (failure);
    g_usleep (RETRY_US);
  }
  return FALSE;
}
