/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A dimmer that is a device of the kernel's backlight class. */
#include "ext/control/lvdsdimmers.h"

#include "ext/lvdssysfs.h"

#define CLASS_FOLDER "/sys/class/backlight"

/* The values of bl_power. */
#define POWER_ON 0
#define POWER_OFF 4

typedef struct
{
  LvdsDimmer dimmer; /* its name is the device's folder */
  gboolean inverted;
  guint64 max;
  gboolean shining; /* we turned it on, at brightness */
  guint64 brightness;
  guint64 found_brightness;
  guint64 found_power;
} ClassDimmer;

static gboolean
put (ClassDimmer *self, const gchar *name, guint64 value, GError **error)
{
  return lvds_sysfs_write_number (self->dimmer.name, name, value, error);
}

static gboolean
class_set (LvdsDimmer *dimmer, gdouble drive, GError **error)
{
  ClassDimmer *self = (ClassDimmer *) dimmer;
  guint64 brightness = lvds_dimmer_quantise (drive, self->max, self->inverted);

  if (self->shining && brightness == self->brightness)
    return TRUE;
  self->brightness = brightness;
  self->shining = put (self, "brightness", brightness, error) &&
      (self->shining || put (self, "bl_power", POWER_ON, error));
  return self->shining;
}

/* Both attributes, as some drivers ignore bl_power, a panel's driver sets it
 * when the signal starts, and on other drivers brightness 0 still gives light.
 */
static gboolean
class_darken (LvdsDimmer *dimmer, GError **error)
{
  ClassDimmer *self = (ClassDimmer *) dimmer;
  gboolean done;

  self->shining = FALSE;
  /* On an inverted backlight the driver's off state is full brightness. */
  if (self->inverted)
    return class_set (dimmer, 0, error);

  done = put (self, "bl_power", POWER_OFF, error);
  return put (self, "brightness", 0, done ? error : NULL) && done;
}

static gboolean
class_remember (LvdsDimmer *dimmer)
{
  ClassDimmer *self = (ClassDimmer *) dimmer;

  self->shining = FALSE;
  self->found_brightness = lvds_sysfs_read_number (dimmer->name, "brightness");
  self->found_power = lvds_sysfs_read_number (dimmer->name, "bl_power");
  return self->found_power == POWER_ON &&
      self->found_brightness != (self->inverted ? self->max : 0);
}

static gboolean
class_put_back (LvdsDimmer *dimmer, GError **error)
{
  ClassDimmer *self = (ClassDimmer *) dimmer;

  self->shining = FALSE;
  if (self->found_power != POWER_ON &&
      !put (self, "bl_power", self->found_power, error))
    return FALSE;
  return put (self, "brightness", self->found_brightness, error) &&
      put (self, "bl_power", self->found_power, error);
}

static void
class_hand_back (LvdsDimmer *dimmer)
{
  ClassDimmer *self = (ClassDimmer *) dimmer;

  if (!self->inverted && self->found_brightness > 0 &&
      lvds_sysfs_read_number (dimmer->name, "bl_power") == POWER_OFF)
    put (self, "brightness", self->found_brightness, NULL);
}

static void
class_free (LvdsDimmer *dimmer)
{
  g_free (dimmer);
}

static const LvdsDimmerClass class_class = {
  .set = class_set,
  .darken = class_darken,
  .remember = class_remember,
  .put_back = class_put_back,
  .hand_back = class_hand_back,
  .free = class_free,
};

/* Where the driver does not say, a raw register is most likely a duty cycle,
 * and firmware's levels were chosen by eye. */
static gboolean
is_perceptual (const gchar *folder)
{
  if (lvds_sysfs_equals (folder, "scale", "linear"))
    return FALSE;
  return lvds_sysfs_equals (folder, "scale", "non-linear") ||
      lvds_sysfs_equals (folder, "type", "firmware");
}

LvdsDimmer *
lvds_dimmer_open_class (const gchar *name, gboolean inverted, GError **error)
{
  g_autofree gchar *folder = g_build_filename (CLASS_FOLDER, name, NULL);
  guint64 max = lvds_sysfs_read_number (folder, "max_brightness");
  ClassDimmer *self;

  if (max == 0) {
    g_autofree gchar *others = lvds_describe_folder (CLASS_FOLDER, "");

    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "There is no backlight at %s. Check the name, and that its driver is "
        "loaded. %s",
        folder, others);
    return NULL;
  }
  if (!lvds_sysfs_check_writable (folder, "brightness", error) ||
      !lvds_sysfs_check_writable (folder, "bl_power", error))
    return NULL;

  self = g_new0 (ClassDimmer, 1);
  self->dimmer.klass = &class_class;
  self->dimmer.perceptual = is_perceptual (folder);
  self->dimmer.node = g_build_filename (folder, "brightness", NULL);
  self->dimmer.recipe = (LvdsRecipe){ LVDS_DIMMER_CLASS, .inverted = inverted };
  g_strlcpy (self->dimmer.recipe.name, name, sizeof self->dimmer.recipe.name);
  self->dimmer.name = g_steal_pointer (&folder);
  self->inverted = inverted;
  self->max = max;
  return &self->dimmer;
}
