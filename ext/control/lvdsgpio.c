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
  gint fd;
  gint abi;
  gchar *path;
  struct gpiochip_info info;
} Chip;

typedef struct
{
  LvdsLine line;
  gint fd;
  gboolean active_low;
  gboolean is_output;

  /* Version 1 makes a line an output by requesting it again. */
  Chip *chip;
  guint offset;
  gchar consumer[GPIO_MAX_NAME_SIZE];
} Gpio;

static void
chip_free (Chip *chip)
{
  close (chip->fd);
  g_free (chip->path);
  g_free (chip);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Chip, chip_free)

/* With no direction, the kernel leaves the line as it is. Returns an errno. */
static gint
request_v2 (Gpio *self)
{
  struct gpio_v2_line_request request = {
    .offsets[0] = self->offset,
    .num_lines = 1,
    .config.flags = self->active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0,
  };

  memcpy (request.consumer, self->consumer, sizeof self->consumer);
  if (ioctl (self->chip->fd, GPIO_V2_GET_LINE_IOCTL, &request) < 0)
    return errno;
  self->fd = request.fd;
  return 0;
}

static gint
request_v1 (Gpio *self, guint32 direction, gboolean active)
{
  struct gpiohandle_request request = {
    .lineoffsets[0] = self->offset,
    .flags = direction | (self->active_low ? GPIOHANDLE_REQUEST_ACTIVE_LOW : 0),
    .default_values[0] = !!active,
    .lines = 1,
  };

  memcpy (request.consumer_label, self->consumer, sizeof self->consumer);
  if (ioctl (self->chip->fd, GPIO_GET_LINEHANDLE_IOCTL, &request) < 0)
    return errno;
  self->fd = request.fd;
  return 0;
}

static gboolean
set_v2 (LvdsLine *line, gboolean active, GError **error)
{
  Gpio *self = (Gpio *) line;
  struct gpio_v2_line_values values = { .bits = !!active, .mask = 1 };
  struct gpio_v2_line_config config = {
    .flags = GPIO_V2_LINE_FLAG_OUTPUT |
        (self->active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0),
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
is_active_v2 (LvdsLine *line)
{
  struct gpio_v2_line_values values = { .mask = 1 };

  return ioctl (((Gpio *) line)->fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) ==
      0 &&
      (values.bits & 1);
}

/* Before Linux 5.5 a handle cannot change its direction. Only an input is let
 * go of, so no level is lost meanwhile. */
static gboolean
set_v1 (LvdsLine *line, gboolean active, GError **error)
{
  Gpio *self = (Gpio *) line;
  struct gpiohandle_data data = { .values[0] = !!active };
  gint code = 0;

  if (!self->is_output) {
    if (self->fd >= 0)
      close (self->fd);
    self->fd = -1;
    code = request_v1 (self, GPIOHANDLE_REQUEST_OUTPUT, active);
  } else if (ioctl (self->fd, GPIOHANDLE_SET_LINE_VALUES_IOCTL, &data) < 0) {
    code = errno;
  }
  if (code)
    return lvds_set_device_error (error, code, line->name, "driven");
  self->is_output = TRUE;
  return TRUE;
}

static gboolean
is_active_v1 (LvdsLine *line)
{
  struct gpiohandle_data data = { 0 };

  return ioctl (((Gpio *) line)->fd, GPIOHANDLE_GET_LINE_VALUES_IOCTL, &data) ==
      0 &&
      data.values[0];
}

static void
gpio_free (LvdsLine *line)
{
  Gpio *self = (Gpio *) line;

  if (self->fd >= 0)
    close (self->fd);
  g_clear_pointer (&self->chip, chip_free);
  g_free (self);
}

static gint
gpio_share (LvdsLine *line, LvdsRecipe *recipe, GError **error)
{
  Gpio *self = (Gpio *) line;

  /* A line that is shared can no longer be requested again. */
  if (self->chip->abi == 1 && !self->is_output &&
      !set_v1 (line, is_active_v1 (line), error))
    return -1;
  *recipe = (LvdsRecipe){ self->chip->abi, .inverted = self->active_low };
  g_strlcpy (recipe->name, line->name, sizeof recipe->name);
  return self->fd;
}

/* By the version of the ABI. */
static const LvdsLineClass gpio_classes[] = {
  [1] = { set_v1, is_active_v1, gpio_free, gpio_share },
  [2] = { set_v2, is_active_v2, gpio_free, gpio_share },
};

LvdsLine *
lvds_gpio_adopt (const LvdsRecipe *recipe, gint fd)
{
  Gpio *self = g_new (Gpio, 1);

  *self = (Gpio){ { &gpio_classes[recipe->kind], g_strdup (recipe->name) }, fd,
    recipe->inverted, .is_output = recipe->kind == 1 };
  return &self->line;
}

/* A kernel answers an ioctl that it does not know with one of these. */
static gint
detect_abi (gint fd)
{
  struct gpio_v2_line_info info = { 0 };

  return ioctl (fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0 &&
          (errno == EINVAL || errno == ENOTTY)
      ? 1
      : 2;
}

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
  chip->path = g_strdup (path);
  if (ioctl (fd, GPIO_GET_CHIPINFO_IOCTL, &chip->info) < 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
        "%s is not a GPIO chip. Name one such as gpiochip0.", path);
    chip_free (chip);
    return NULL;
  }
  chip->abi = detect_abi (fd);
  return chip;
}

/* In version 1's form. Only that version needs the flags, and has them. */
static struct gpioline_info
get_line_info (const Chip *chip, guint offset)
{
  struct gpioline_info info = { .line_offset = offset };
  struct gpio_v2_line_info v2 = { .offset = offset };

  if (chip->abi == 1) {
    ioctl (chip->fd, GPIO_GET_LINEINFO_IOCTL, &info);
  } else if (ioctl (chip->fd, GPIO_V2_GET_LINEINFO_IOCTL, &v2) == 0) {
    memcpy (info.name, v2.name, sizeof info.name);
    memcpy (info.consumer, v2.consumer, sizeof info.consumer);
  }
  return info;
}

/* How many lines have this name; *offset is the last of them. */
static guint
count_named_lines (const Chip *chip, const gchar *name, guint *offset)
{
  guint count = 0;

  for (guint i = 0; i < chip->info.lines; i++) {
    struct gpioline_info info = get_line_info (chip, i);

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
  struct gpioline_info info = get_line_info (chip, offset);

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
  guint offset = 0;
  Chip *chip = find_line (where, &offset, error);
  g_autofree gchar *name = NULL;
  Gpio *self;
  gint code;

  if (!chip)
    return NULL;
  name = g_strdup_printf ("GPIO line %u of /dev/%s", offset, chip->info.name);
  self = g_new (Gpio, 1);
  *self = (Gpio){ { &gpio_classes[chip->abi] }, -1, active_low, .chip = chip,
    .offset = offset };
  g_snprintf (self->consumer, sizeof self->consumer, "lvdssink %s", role);
  code = chip->abi == 1 ? request_v1 (self, 0, FALSE) : request_v2 (self);
  if (code) {
    set_request_error (error, code, chip, offset, name);
    gpio_free (&self->line);
    return NULL;
  }

  self->is_output = get_line_info (chip, offset).flags & GPIOLINE_FLAG_IS_OUT;
  self->line.name = g_steal_pointer (&name);
  self->line.node = g_strdup (chip->path);
  return &self->line;
}
