/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds a GPIO line, and holds it. */
#include "ext/control/lvdsgpio.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ext/lvdssysfs.h"

#define ACTIVE_LOW ":active-low"

typedef struct
{
  LvdsLine line;
  gint fd;
  guint64 flags;
  gboolean is_output;
} Gpio;

typedef struct
{
  gint fd;
  struct gpiochip_info info;
} Chip;

static void
chip_free (Chip *chip)
{
  close (chip->fd);
  g_free (chip);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Chip, chip_free)

static gboolean
gpio_set (LvdsLine *line, gboolean active, GError **error)
{
  Gpio *self = (Gpio *) line;
  struct gpio_v2_line_values values = { .bits = !!active, .mask = 1 };
  struct gpio_v2_line_config config = {
    .flags = self->flags | GPIO_V2_LINE_FLAG_OUTPUT,
    .num_attrs = 1,
    .attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
    .attrs[0].attr.values = values.bits,
    .attrs[0].mask = 1,
  };
  gint result = self->is_output
      ? ioctl (self->fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values)
      : ioctl (self->fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config);

  if (result < 0)
    return lvds_set_device_error (error, errno, line->name, "driven");
  self->is_output = TRUE;
  return TRUE;
}

static gboolean
gpio_is_active (LvdsLine *line)
{
  struct gpio_v2_line_values values = { .mask = 1 };

  return ioctl (((Gpio *) line)->fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) ==
      0 &&
      (values.bits & 1);
}

static void
gpio_free (LvdsLine *line)
{
  close (((Gpio *) line)->fd);
  g_free (line);
}

static const LvdsLineClass gpio_class = { gpio_set, gpio_is_active, gpio_free };

static Chip *
open_chip (const gchar *name, GError **error)
{
  g_autofree gchar *path = g_path_is_absolute (name)
      ? g_strdup (name)
      : g_build_filename ("/dev", name, NULL);
  gint fd = open (path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  Chip *chip;

  if (fd < 0) {
    lvds_set_device_error (error, errno, path, "opened");
    return NULL;
  }
  chip = g_new0 (Chip, 1);
  chip->fd = fd;
  if (ioctl (fd, GPIO_GET_CHIPINFO_IOCTL, &chip->info) < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "%s is not a GPIO chip. Name one such as gpiochip0.", path);
    g_clear_pointer (&chip, chip_free);
  }
  return chip;
}

static struct gpio_v2_line_info
get_line_info (const Chip *chip, guint offset)
{
  struct gpio_v2_line_info info = { .offset = offset };

  if (ioctl (chip->fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0)
    memset (&info, 0, sizeof info);
  return info;
}

/* How many lines have this name; *offset is the last of them. */
static guint
count_named_lines (const Chip *chip, const gchar *name, guint *offset)
{
  guint count = 0;

  for (guint i = 0; i < chip->info.lines; i++) {
    struct gpio_v2_line_info info = get_line_info (chip, i);

    if (g_str_equal (info.name, name)) {
      *offset = i;
      count++;
    }
  }
  return count;
}

/* Finds the one chip that has this label, or else a line of this name. */
static Chip *
search_chips (
    const gchar *label, const gchar *line, guint *offset, GError **error)
{
  g_auto (GStrv) names = lvds_list_folder ("/dev", "gpiochip");
  const gchar *what = label ? "chip" : "line";
  g_autoptr (GError) refusal = NULL;
  g_autoptr (Chip) found = NULL;
  guint count = 0;

  for (GStrv name = names; *name; name++) {
    g_autoptr (Chip) chip = open_chip (*name, refusal ? NULL : &refusal);
    guint here = 0;

    if (chip && label)
      here = g_str_equal (chip->info.label, label);
    else if (chip)
      here = count_named_lines (chip, line, offset);
    if (here && !found)
      found = g_steal_pointer (&chip);
    count += here;
  }

  if (count == 1)
    return g_steal_pointer (&found);
  if (count == 0 && refusal) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return NULL;
  }
  g_set_error (error, G_IO_ERROR,
      count ? G_IO_ERROR_INVALID_ARGUMENT : G_IO_ERROR_NOT_FOUND,
      "%s GPIO %s is named \"%s\". Write CHIP:LINE, such as gpiochip0:3; "
      "gpioinfo lists them.",
      count ? "More than one" : "No", what, label ? label : line);
  return NULL;
}

/* By number, name in /dev, path or label. */
static Chip *
find_chip (const gchar *name, GError **error)
{
  g_autofree gchar *numbered = g_strconcat ("gpiochip", name, NULL);

  if (g_ascii_string_to_unsigned (name, 10, 0, G_MAXINT, NULL, NULL))
    return open_chip (numbered, error);
  if (g_path_is_absolute (name) || g_str_has_prefix (name, "gpiochip"))
    return open_chip (name, error);
  return search_chips (name, NULL, NULL, error);
}

static gboolean
find_offset (const Chip *chip, const gchar *line, guint *offset, GError **error)
{
  guint64 number;

  if (g_ascii_string_to_unsigned (line, 10, 0, G_MAXINT, &number, NULL) &&
      number < chip->info.lines) {
    *offset = number;
    return TRUE;
  }
  if (count_named_lines (chip, line, offset) == 1)
    return TRUE;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
      "/dev/%s has no line \"%s\". Its lines are 0 to %u, and only "
      "\":active-low\" may follow one.",
      chip->info.name, line, chip->info.lines - 1);
  return FALSE;
}

/* spec has no flag, and is cut in two. */
static Chip *
find_line (gchar *spec, guint *offset, GError **error)
{
  gchar *colon = strrchr (spec, ':');
  g_autoptr (Chip) chip = NULL;

  if (!*spec || colon == spec || (colon && !colon[1]) ||
      (colon && g_str_has_prefix (spec, "gpiochip") &&
          strchr (spec, ':') != colon)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "This names no GPIO line. Write CHIP:LINE, such as gpiochip0:3, or a "
        "line's name, and then \":active-low\" if need be.");
    return NULL;
  }
  if (!colon)
    return search_chips (NULL, spec, offset, error);

  *colon = '\0';
  chip = find_chip (spec, error);
  if (!chip || !find_offset (chip, colon + 1, offset, error))
    return NULL;
  return g_steal_pointer (&chip);
}

static void
set_request_error (GError **error, gint code, const Chip *chip, guint offset,
    const gchar *name)
{
  struct gpio_v2_line_info info = get_line_info (chip, offset);

  if (code != EBUSY) {
    lvds_set_device_error (error, code, name, "requested");
    return;
  }
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
      "%s is busy: \"%s\" holds it. Stop that program or choose another line. "
      "If it is a kernel driver, leave the line to it and this property unset.",
      name, *info.consumer ? info.consumer : "the kernel");
}

LvdsLine *
lvds_gpio_open (const gchar *spec, const gchar *role, GError **error)
{
  gboolean active_low = g_str_has_suffix (spec, ACTIVE_LOW);
  g_autofree gchar *where =
      g_strndup (spec, strlen (spec) - (active_low ? strlen (ACTIVE_LOW) : 0));
  /* With no direction, the kernel leaves the line as it is. */
  struct gpio_v2_line_request request = {
    .num_lines = 1,
    .config.flags = active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0,
  };
  g_autoptr (Chip) chip = find_line (where, &request.offsets[0], error);
  g_autofree gchar *name = NULL;
  Gpio *self;

  if (!chip)
    return NULL;
  name = g_strdup_printf (
      "GPIO line %u of /dev/%s", request.offsets[0], chip->info.name);
  g_snprintf (request.consumer, sizeof request.consumer, "lvdssink %s", role);
  if (ioctl (chip->fd, GPIO_V2_GET_LINE_IOCTL, &request) < 0) {
    set_request_error (error, errno, chip, request.offsets[0], name);
    return NULL;
  }

  self = g_new (Gpio, 1);
  *self = (Gpio){ { &gpio_class, g_steal_pointer (&name) }, request.fd,
    request.config.flags };
  return &self->line;
}
