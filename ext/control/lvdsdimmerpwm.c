/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A dimmer that is a PWM channel in sysfs.
 *
 * A channel that is disabled or unexported may rest at either level, so a dark
 * one is left running, at the duty that gives no light. */
#include "ext/control/lvdsdimmers.h"

#include <math.h>

#include "ext/lvdssysfs.h"

#define CLASS_FOLDER "/sys/class/pwm"
#define DEFAULT_PERIOD_NS 1000000
/* For udev to give a new channel's attributes their owner. */
#define EXPORT_TIME_US (2 * G_TIME_SPAN_SECOND)
#define EXPORT_POLL_US (10 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  guint64 period_ns;
  guint64 duty_ns;
  gboolean inversed;
  gboolean enabled;
} PwmState;

typedef struct
{
  LvdsDimmer dimmer; /* its name is the channel's folder */
  gboolean active_low;
  guint64 period_ns;
  PwmState now; /* as last read or written */
  PwmState found;
} PwmDimmer;

static PwmState
read_state (const gchar *folder)
{
  return (PwmState){ lvds_sysfs_read_number (folder, "period"),
    lvds_sysfs_read_number (folder, "duty_cycle"),
    lvds_sysfs_equals (folder, "polarity", "inversed"),
    lvds_sysfs_equals (folder, "enable", "1") };
}

static gboolean
put (PwmDimmer *self, const gchar *name, guint64 *field, guint64 value,
    GError **error)
{
  if (*field != value &&
      !lvds_sysfs_write_number (self->dimmer.name, name, value, error))
    return FALSE;
  *field = value;
  return TRUE;
}

/* The kernel refuses any write that leaves the duty above the period. */
static gboolean
put_timing (PwmDimmer *self, guint64 period_ns, guint64 duty_ns, GError **error)
{
  PwmState *now = &self->now;

  if (duty_ns <= now->period_ns &&
      !put (self, "duty_cycle", &now->duty_ns, duty_ns, error))
    return FALSE;
  return put (self, "period", &now->period_ns, period_ns, error) &&
      put (self, "duty_cycle", &now->duty_ns, duty_ns, error);
}

static gboolean
put_polarity (PwmDimmer *self, gboolean inversed, GError **error)
{
  if (self->now.inversed != inversed &&
      !lvds_sysfs_write (self->dimmer.name, "polarity",
          inversed ? "inversed" : "normal", error))
    return FALSE;
  self->now.inversed = inversed;
  return TRUE;
}

static gboolean
put_enabled (PwmDimmer *self, gboolean enabled, GError **error)
{
  if (self->now.enabled != enabled &&
      !lvds_sysfs_write_number (self->dimmer.name, "enable", enabled, error))
    return FALSE;
  self->now.enabled = enabled;
  return TRUE;
}

/* Where dark is a full duty, period and duty cannot change together and a gap
 * between them is light. So they go in steps, each of which leaks at most 3%.
 */
static gboolean
change_period_dark (PwmDimmer *self, GError **error)
{
  guint64 period_ns = self->now.period_ns;

  while (put_timing (self, period_ns, period_ns, error)) {
    guint64 step_ns = MAX (period_ns / 32, 1);

    if (period_ns == self->period_ns)
      return TRUE;
    period_ns =
        CLAMP (self->period_ns, period_ns - step_ns, period_ns + step_ns);
  }
  return FALSE;
}

/* Whichever polarity the chip has, the duty makes up the difference. */
static gboolean
run (PwmDimmer *self, gdouble drive, GError **error)
{
  const PwmState *now = &self->now;
  gboolean full_is_dark = self->active_low != now->inversed;
  guint64 duty_ns = lvds_dimmer_quantise (drive, self->period_ns, full_is_dark);

  if (full_is_dark && drive == 0 && now->enabled && now->period_ns != 0 &&
      !change_period_dark (self, error))
    return FALSE;
  return put_timing (self, self->period_ns, duty_ns, error) &&
      put_enabled (self, TRUE, error);
}

static gboolean
pwm_set (LvdsDimmer *dimmer, gdouble drive, GError **error)
{
  PwmDimmer *self = (PwmDimmer *) dimmer;
  gboolean inversed = self->now.inversed;

  /* The chip's own inversion is better, as it also rests dark over a suspend.
   * Some chips refuse it at once, and some only when they are enabled. */
  if (!self->now.enabled && inversed != self->active_low) {
    if (put_timing (self, self->period_ns, 0, NULL) &&
        put_polarity (self, self->active_low, NULL) && run (self, drive, NULL))
      return TRUE;
    put_polarity (self, inversed, NULL);
  }
  return run (self, drive, error);
}

static gboolean
pwm_darken (LvdsDimmer *dimmer, GError **error)
{
  /* Someone else may have written to the channel. */
  ((PwmDimmer *) dimmer)->now = read_state (dimmer->name);
  return pwm_set (dimmer, 0, error);
}

static gboolean
pwm_remember (LvdsDimmer *dimmer)
{
  PwmDimmer *self = (PwmDimmer *) dimmer;
  const PwmState *found = &self->found;

  self->found = self->now = read_state (dimmer->name);
  return found->enabled &&
      found->duty_ns !=
      (self->active_low != found->inversed ? found->period_ns : 0);
}

static gboolean
pwm_put_back (LvdsDimmer *dimmer, GError **error)
{
  PwmDimmer *self = (PwmDimmer *) dimmer;
  const PwmState *found = &self->found;

  if ((!found->enabled || found->inversed != self->now.inversed) &&
      !put_enabled (self, FALSE, error))
    return FALSE;
  /* A channel that was never set up has no period, which cannot be written. */
  return put_polarity (self, found->inversed, error) &&
      (found->period_ns == 0 ||
          put_timing (self, found->period_ns, found->duty_ns, error)) &&
      put_enabled (self, found->enabled, error);
}

static void
pwm_free (LvdsDimmer *dimmer)
{
  g_free (dimmer);
}

static const LvdsDimmerClass pwm_class = {
  .set = pwm_set,
  .darken = pwm_darken,
  .remember = pwm_remember,
  .put_back = pwm_put_back,
  .free = pwm_free,
};

static gboolean
check_channel (const gchar *folder, GError **error)
{
  return lvds_sysfs_check_writable (folder, "period", error) &&
      lvds_sysfs_check_writable (folder, "duty_cycle", error) &&
      lvds_sysfs_check_writable (folder, "enable", error);
}

static gboolean
export_channel (
    const gchar *chip, guint channel, const gchar *folder, GError **error)
{
  gint64 deadline_us = g_get_monotonic_time () + EXPORT_TIME_US;
  g_autoptr (GError) refusal = NULL;

  if (lvds_sysfs_write_number (chip, "export", channel, &refusal)) {
    while (
        !check_channel (folder, NULL) && g_get_monotonic_time () < deadline_us)
      g_usleep (EXPORT_POLL_US);
    return TRUE;
  }
  if (!g_error_matches (refusal, G_IO_ERROR, G_IO_ERROR_BUSY)) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_BUSY,
      "Channel %u of %s is busy: a kernel driver holds it. If that is a "
      "backlight driver, name its device with backlight-device=sysfs:NAME.",
      channel, chip);
  return FALSE;
}

static gboolean
check_chip (const gchar *chip, guint channel, GError **error)
{
  guint64 n_channels = lvds_sysfs_read_number (chip, "npwm");

  if (n_channels == 0) {
    g_autofree gchar *others = lvds_describe_folder (CLASS_FOLDER, "pwmchip");

    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "There is no PWM chip at %s. Check the number, and that the device "
        "tree enables it. %s",
        chip, others);
  } else if (channel >= n_channels) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
        "%s has no channel %u. Choose one from 0 to %" G_GUINT64_FORMAT ".",
        chip, channel, n_channels - 1);
  }
  return channel < n_channels;
}

LvdsDimmer *
lvds_dimmer_open_pwm (guint chip, guint channel, gdouble frequency_hz,
    gboolean inverted, GError **error)
{
  g_autofree gchar *chip_folder =
      g_strdup_printf (CLASS_FOLDER "/pwmchip%u", chip);
  g_autofree gchar *folder = g_strdup_printf ("%s/pwm%u", chip_folder, channel);
  PwmDimmer *self;

  if (!check_chip (chip_folder, channel, error) ||
      (!g_file_test (folder, G_FILE_TEST_IS_DIR) &&
          !export_channel (chip_folder, channel, folder, error)) ||
      !check_channel (folder, error))
    return NULL;

  self = g_new0 (PwmDimmer, 1);
  self->now = read_state (folder);
  self->dimmer.klass = &pwm_class;
  self->dimmer.node = g_build_filename (folder, "duty_cycle", NULL);
  self->dimmer.recipe = (LvdsRecipe){ LVDS_DIMMER_PWM, "", { chip, channel },
    frequency_hz, inverted };
  self->dimmer.name = g_steal_pointer (&folder);
  self->active_low = inverted;
  if (frequency_hz > 0)
    self->period_ns = llround (CLAMP (1e9 / frequency_hz, 1, 1e9));
  else
    self->period_ns =
        self->now.period_ns ? self->now.period_ns : DEFAULT_PERIOD_NS;
  return &self->dimmer;
}
