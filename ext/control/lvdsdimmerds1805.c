/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A dimmer that is a DS1805 potentiometer on the panel's own board.
 *
 * Only SMBus transfers are used, as some adapters have no other, and only to
 * the one address, as the panel reserves others. */
#include "ext/control/lvdsdimmers.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"

#define DEFAULT_ADDRESS 0x2d
/* The wiper is register 1. The command is that of the sister part, DS1803. */
#define WRITE_WIPER 0xaa
#define LAST_TAP 255

typedef struct
{
  LvdsDimmer dimmer;
  gint fd;
  gboolean inverted;
  gint found_tap;
} Ds1805;

static gint
transfer (
    Ds1805 *self, guint8 direction, guint32 size, union i2c_smbus_data *data)
{
  struct i2c_smbus_ioctl_data request = { direction, WRITE_WIPER, size, data };

  return ioctl (self->fd, I2C_SMBUS, &request) < 0 ? errno : 0;
}

static gboolean
write_tap (Ds1805 *self, gint tap, GError **error)
{
  union i2c_smbus_data data = { .byte = tap };
  gint code = transfer (self, I2C_SMBUS_WRITE, I2C_SMBUS_BYTE_DATA, &data);

  if (code) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "The %s does not answer: %s. Check the bus number, the SCL and SDA "
        "wires and the panel's supply, and that the bus runs at no more than "
        "100 kHz.",
        self->dimmer.name,
        code == ENXIO || code == EREMOTEIO ? "no acknowledge (NAK)"
                                           : g_strerror (code));
  }
  return !code;
}

static gboolean
ds1805_set (LvdsDimmer *dimmer, gdouble drive, GError **error)
{
  Ds1805 *self = (Ds1805 *) dimmer;
  gint tap = lvds_dimmer_quantise (drive, LAST_TAP, self->inverted);

  return write_tap (self, tap, error);
}

static gboolean
ds1805_darken (LvdsDimmer *dimmer, GError **error)
{
  return ds1805_set (dimmer, 0, error);
}

/* A read gives register 0, then 1. Even the last tap gives light. */
static gboolean
ds1805_remember (LvdsDimmer *dimmer)
{
  Ds1805 *self = (Ds1805 *) dimmer;
  union i2c_smbus_data data = { 0 };

  if (transfer (self, I2C_SMBUS_READ, I2C_SMBUS_WORD_DATA, &data) == 0)
    self->found_tap = data.word >> 8;
  return TRUE;
}

static gboolean
ds1805_put_back (LvdsDimmer *dimmer, GError **error)
{
  Ds1805 *self = (Ds1805 *) dimmer;

  return write_tap (self, self->found_tap, error);
}

static void
ds1805_free (LvdsDimmer *dimmer)
{
  close (((Ds1805 *) dimmer)->fd);
  g_free (dimmer);
}

static const LvdsDimmerClass ds1805_class = {
  .set = ds1805_set,
  .darken = ds1805_darken,
  .remember = ds1805_remember,
  .put_back = ds1805_put_back,
  .free = ds1805_free,
};

/* Sends nothing: the chip has no supply until the panel has. */
static gboolean
claim_address (gint fd, const gchar *bus, guint address, GError **error)
{
  unsigned long functions = 0;

  if (ioctl (fd, I2C_FUNCS, &functions) < 0 ||
      !(functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
        "%s is not an I2C bus that can write a register. Name the bus that the "
        "panel is on, such as /dev/i2c-1.",
        bus);
    return FALSE;
  }
  if (ioctl (fd, I2C_SLAVE, (unsigned long) address) < 0) {
    gint code = errno;

    g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
        "Address 0x%02x on %s cannot be used: %s. Unbind the kernel driver "
        "that holds it, or correct the entry's i2c-address.",
        address, bus, g_strerror (code));
    return FALSE;
  }
  return TRUE;
}

LvdsDimmer *
lvds_dimmer_open_ds1805 (
    const gchar *bus, guint address, gboolean inverted, GError **error)
{
  gint fd = open (bus, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  g_autofree gchar *real_path = NULL;
  Ds1805 *self;

  if (fd < 0) {
    gint code = errno;

    lvds_set_device_error (error, code, bus, "opened");
    if (code == ENOENT)
      lvds_append_to_error (error, "I2C buses need the i2c-dev module.");
    return NULL;
  }
  address = address ? address : DEFAULT_ADDRESS;
  if (!claim_address (fd, bus, address, error)) {
    close (fd);
    return NULL;
  }

  real_path = realpath (bus, NULL);
  self = g_new0 (Ds1805, 1);
  self->dimmer.klass = &ds1805_class;
  self->dimmer.name = g_strdup_printf (
      "DS1805 at 0x%02x on %s", address, real_path ? real_path : bus);
  self->dimmer.node = g_strdup (real_path ? real_path : bus);
  self->dimmer.recipe =
      (LvdsRecipe){ LVDS_DIMMER_DS1805, "", { address }, .inverted = inverted };
  g_strlcpy (self->dimmer.recipe.name, self->dimmer.node,
      sizeof self->dimmer.recipe.name);
  self->dimmer.on_panel = TRUE;
  self->fd = fd;
  self->inverted = inverted;
  /* Should it be unreadable, a console is better bright than dark. */
  self->found_tap = lvds_dimmer_quantise (1, LAST_TAP, inverted);
  return &self->dimmer;
}
