/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Checks the settings of output=fpga against its devices and the link. */
#include "ext/fpga/lvdsfpgatransmitter.h"

#define GST_CAT_DEFAULT lvds_fpga_debug

/* Bytes. The driver takes only whole blocks. */
#define LITEPCIE_BLOCK_SIZE 8192
#define RETRY_US (10 * G_TIME_SPAN_MILLISECOND)
/* A stream can stop after any block, so no block may split a clock's words. */
#define BLOCK_UNIT (LVDS_MAX_PORTS * LVDS_WORD_SIZE)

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
    guint64 address;

    if (!lvds_fpga_parse_address (number, &address)) {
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
add_device (LvdsFpgaTransmitter *tx, const gchar *path, LvdsDmaDriver driver,
    GError **error)
{
  LvdsFpgaDevice *device = lvds_fpga_device_open (path, driver, error);

  if (!device)
    return FALSE;
  tx->devices[tx->n_devices++] = device;
  GST_INFO ("%s is %s, dma-driver %d", path, device->identity, device->driver);

  for (guint i = 0; i + 1 < tx->n_devices; i++) {
    const LvdsFpgaDevice *other = tx->devices[i];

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
open_devices (LvdsFpgaTransmitter *tx, const gchar *device,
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
    return add_device (tx, device, settings->dma_driver, error);

  tx->per_port = TRUE;
  paths = g_strsplit (settings->port_devices, ",", -1);
  if (!*paths || g_strv_length (paths) > LVDS_MAX_PORTS ||
      g_strv_contains ((const gchar *const *) paths, "")) {
    return REFUSE (error,
        "port-devices is \"%s\". Give one path for each of up to %d ports, "
        "with commas between them.",
        settings->port_devices, LVDS_MAX_PORTS);
  }
  do {
    if (!add_device (
            tx, g_strstrip (paths[tx->n_devices]), settings->dma_driver, error))
      return FALSE;
  } while (paths[tx->n_devices]);
  return TRUE;
}

/* LitePCIe's DMA goes round a ring without waiting for the host, so the host
 * must never pause. */
static gboolean
apply_litepcie_limits (LvdsFpgaTransmitter *tx, GError **error)
{
  if (!tx->repeat) {
    return REFUSE (error,
        "LitePCIe sends old data again when it gets no new. Leave repeat at "
        "auto.");
  }
  if (tx->block_size % LITEPCIE_BLOCK_SIZE) {
    return REFUSE (error,
        "LitePCIe takes whole blocks of %d bytes. Set block-size to a "
        "multiple of that, or leave it unset.",
        LITEPCIE_BLOCK_SIZE);
  }
  if (!tx->block_size)
    tx->block_size = (gsize) 8 * LITEPCIE_BLOCK_SIZE;
  tx->pace = FALSE;
  return TRUE;
}

static gboolean
apply_settings (LvdsFpgaTransmitter *tx, LvdsRepeat repeat, GError **error)
{
  const LvdsFpgaDevice *first = tx->devices[0];
  gboolean litepcie = first->driver == LVDS_DMA_DRIVER_LITEPCIE;

  tx->has_frame_store = repeat == LVDS_REPEAT_NEVER || tx->addresses->len;
  tx->repeat = repeat == LVDS_REPEAT_ALWAYS ||
      (repeat == LVDS_REPEAT_AUTO && first->kind == LVDS_DEVICE_CHARACTER &&
          !tx->flip);

  if (tx->addresses->len && (first->kind == LVDS_DEVICE_FIFO || litepcie)) {
    return REFUSE (error,
        "%s takes a stream, which has no addresses. Leave card-addresses "
        "unset.",
        first->path);
  }
  if (tx->addresses->len % tx->n_devices) {
    return REFUSE (error,
        "card-addresses has %u for %u port-devices. Give each device an "
        "address in every frame store.",
        tx->addresses->len, tx->n_devices);
  }
  return !litepcie || apply_litepcie_limits (tx, error);
}

static gboolean
open_flip_register (LvdsFpgaTransmitter *tx, const gchar *text, GError **error)
{
  guint n_stores = tx->addresses->len / tx->n_devices;

  if (!text)
    return TRUE;
  if (n_stores < 2) {
    return REFUSE (error,
        "flip-register has nothing to flip between. Give card-addresses at "
        "least two frame stores.");
  }
  tx->flip = lvds_fpga_flip_open (text, n_stores, error);
  if (tx->flip)
    tx->next_store = (lvds_fpga_flip_get_front (tx->flip) + 1) % n_stores;
  return tx->flip != NULL;
}

LvdsFpgaTransmitter *
lvds_fpga_transmitter_open (
    const gchar *device, const LvdsFpgaSettings *settings, GError **error)
{
  LvdsFpgaTransmitter *tx = g_new0 (LvdsFpgaTransmitter, 1);

  tx->addresses = g_array_new (FALSE, FALSE, sizeof (guint64));
  tx->pace = settings->pace;
  tx->priority = settings->writer_priority;
  tx->block_size = settings->block_size;
  tx->timeout_us = settings->device_timeout
      ? settings->device_timeout * G_TIME_SPAN_MILLISECOND
      : G_MAXINT64;

  if (!check_block_size (settings->block_size, error) ||
      !parse_addresses (tx->addresses, settings->card_addresses, error) ||
      !open_devices (tx, device, settings, error) ||
      !open_flip_register (tx, settings->flip_register, error) ||
      !apply_settings (tx, settings->repeat, error))
    g_clear_pointer (&tx, lvds_fpga_transmitter_free);
  return tx;
}

void
lvds_fpga_transmitter_free (LvdsFpgaTransmitter *tx)
{
  for (guint i = 0; i < tx->n_devices; i++)
    lvds_fpga_device_unref (tx->devices[i]);
  g_clear_pointer (&tx->flip, lvds_fpga_flip_free);
  g_array_unref (tx->addresses);
  g_free (tx);
}

/* Devices may have address spaces of their own, so each is checked alone. */
static gboolean
check_overlap (const LvdsFpgaTransmitter *tx, GError **error)
{
  const GArray *addresses = tx->addresses;
  guint step = tx->n_devices;

  for (guint i = 0; i < addresses->len; i++) {
    for (guint j = i + step; j < addresses->len; j += step) {
      guint64 a = g_array_index (addresses, guint64, i);
      guint64 b = g_array_index (addresses, guint64, j);

      if (MAX (a, b) - MIN (a, b) < tx->frame_size) {
        return REFUSE (error,
            "The frames at 0x%" G_GINT64_MODIFIER "x and 0x%" G_GINT64_MODIFIER
            "x would overlap. Put card-addresses at least %" G_GSIZE_FORMAT
            " bytes apart.",
            a, b, tx->frame_size);
      }
    }
  }
  return TRUE;
}

gboolean
lvds_fpga_transmitter_configure (
    LvdsFpgaTransmitter *tx, const LvdsLink *link, GError **error)
{
  if (tx->per_port && link->layout != LVDS_LAYOUT_PLANAR) {
    return REFUSE (error,
        "port-devices needs each port's words apart. Set layout=planar, or "
        "set device instead.");
  }
  if (tx->per_port && tx->n_devices != link->mode.ports) {
    return REFUSE (error,
        "The panel has %u ports, but port-devices has %u. Give one path for "
        "each port.",
        link->mode.ports, tx->n_devices);
  }
  tx->frame_size = lvds_link_frame_size (link) / tx->n_devices;
  tx->refresh_hz = lvds_mode_refresh_hz (&link->mode);
  GST_INFO ("%u x %" G_GSIZE_FORMAT " bytes a frame, repeat %d, pace %d, "
            "block-size %" G_GSIZE_FORMAT ", %u card addresses",
      tx->n_devices, tx->frame_size, tx->repeat, tx->pace, tx->block_size,
      tx->addresses->len);
  return check_overlap (tx, error);
}

/* Tries every device, since one reader may open its FIFOs in any order. */
static GError *
try_connect (LvdsFpgaTransmitter *tx)
{
  GError *worst = NULL;

  for (guint i = 0; i < tx->n_devices; i++) {
    g_autoptr (GError) failure = NULL;

    if (!lvds_fpga_device_connect (tx->devices[i], tx->frame_size, &failure) &&
        (!worst || failure->code != G_IO_ERROR_WOULD_BLOCK)) {
      g_clear_error (&worst);
      worst = g_steal_pointer (&failure);
    }
  }
  return worst;
}

gboolean
lvds_fpga_transmitter_connect (
    LvdsFpgaTransmitter *tx, GCancellable *cancellable, GError **error)
{
  gint64 start_us = g_get_monotonic_time ();

  /* Only another open () can tell that a FIFO now has a reader, so poll. */
  while (!g_cancellable_set_error_if_cancelled (cancellable, error)) {
    GError *failure = try_connect (tx);

    if (!failure)
      return TRUE;
    if (failure->code == G_IO_ERROR_WOULD_BLOCK &&
        g_get_monotonic_time () - start_us >= tx->timeout_us) {
      failure->code = G_IO_ERROR_TIMED_OUT;
      g_prefix_error (&failure, "Timed out after %g s. ",
          (gdouble) tx->timeout_us / G_TIME_SPAN_SECOND);
    }
    if (failure->code != G_IO_ERROR_WOULD_BLOCK) {
      g_propagate_error (error, failure);
      return FALSE;
    }
    GST_LOG ("not ready: %s", failure->message);
    g_error_free (failure);
    g_usleep (RETRY_US);
  }
  return FALSE;
}

void
lvds_fpga_transmitter_commit (LvdsFpgaTransmitter *tx)
{
  for (guint i = 0; i < tx->n_devices; i++)
    tx->devices[i]->file_length += tx->frame_size;
  if (tx->flip)
    lvds_fpga_flip_to (tx->flip, tx->next_store);
  if (++tx->next_store * tx->n_devices >= tx->addresses->len)
    tx->next_store = 0;
}
