/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The users of each panel's power, and whose turn it is. */
#include "gst/display/lvdssharedpower.h"

struct _LvdsSharedPower
{
  gconstpointer signal;
  GSList *users;
  gboolean has_settings;
  LvdsControlSettings settings;
  LvdsBacklightRequest backlight;
  /* It changes only during a turn. If NULL, the next turn opens it. */
  LvdsPower *power;
  LvdsPowerUser *last_user; /* whose output the power has */
  LvdsPowerUser *outgoing; /* whose output it has, until a turn has begun */
  gboolean busy; /* with a turn of last_user's */
};

/* Covers all of the above, and is never held across a call to a device or to a
 * reporter. */
static GMutex lock;
static GCond changed;
static GSList *shared_powers;

static LvdsSharedPower *
find_or_add (gconstpointer signal)
{
  LvdsSharedPower *self;

  for (GSList *node = shared_powers; signal && node; node = node->next) {
    if (((LvdsSharedPower *) node->data)->signal == signal)
      return node->data;
  }
  self = g_new0 (LvdsSharedPower, 1);
  self->signal = signal;
  self->backlight = (LvdsBacklightRequest){ .level = 1, .enabled = TRUE };
  shared_powers = g_slist_prepend (shared_powers, self);
  return self;
}

static LvdsUse
others_use (const LvdsPowerUser *user)
{
  LvdsUse use = LVDS_USE_NONE;

  for (GSList *node = user->shared->users; node; node = node->next) {
    if (node->data != user)
      use = MAX (use, ((LvdsPowerUser *) node->data)->use);
  }
  return use;
}

/* Called with the lock held and nobody's turn running. Releases the lock. */
static void
begin_turn (LvdsSharedPower *self, LvdsPowerUser *user)
{
  self->busy = TRUE;
  self->outgoing = self->last_user;
  self->last_user = user;
  g_cond_broadcast (&changed);
  g_mutex_unlock (&lock);

  /* This waits for the backlight's thread, if it is reporting. */
  if (self->power)
    lvds_power_set_output (self->power, user->output, user->link);

  g_mutex_lock (&lock);
  self->outgoing = NULL;
  g_cond_broadcast (&changed);
  g_mutex_unlock (&lock);
}

static void
end_turn (LvdsSharedPower *self)
{
  self->busy = FALSE;
  g_cond_broadcast (&changed);
}

void
lvds_shared_power_release (LvdsPowerUser *user)
{
  g_mutex_lock (&lock);
  end_turn (user->shared);
  g_mutex_unlock (&lock);
}

static void
apply_backlight (LvdsSharedPower *self)
{
  if (self->power) {
    lvds_power_set_backlight (
        self->power, self->backlight.level, self->backlight.enabled);
  }
}

/* During a turn. Frees the power that was there. */
static void
replace_power (LvdsSharedPower *self, LvdsPower *power)
{
  LvdsPower *old = self->power;

  g_mutex_lock (&lock);
  self->power = power;
  apply_backlight (self);
  g_mutex_unlock (&lock);
  g_clear_pointer (&old, lvds_power_free);
}

/* During a turn. */
static gboolean
open_power (
    LvdsPowerUser *user, const LvdsControlSettings *settings, GError **error)
{
  LvdsOutput *output = user->output;
  LvdsControls controls;

  replace_power (user->shared, NULL);
  if (lvds_control_open (&controls, settings, user->panel, user->link->mapping,
          output->sysfs_path, &output->reporter, error)) {
    replace_power (user->shared,
        lvds_power_new (user->panel, user->link, output, &controls,
            lvds_power_clock_system (), error));
  }
  lvds_controls_clear (&controls);
  return user->shared->power != NULL;
}

/* Elements start in any order, so until the panel is in use, a sink that names
 * more of the wiring may take the place of one that names less. */
static gboolean
can_reopen (const LvdsPowerUser *user, const LvdsControlSettings *settings)
{
  const LvdsSharedPower *self = user->shared;

  return !self->users->next ||
      (others_use (user) == LVDS_USE_NONE &&
          !lvds_control_settings_conflict (&self->settings, settings));
}

gboolean
lvds_shared_power_join (
    LvdsPowerUser *user, const LvdsControlSettings *settings, GError **error)
{
  const gchar *conflict = NULL;
  LvdsSharedPower *self;
  gboolean opened;

  g_mutex_lock (&lock);
  self = user->shared = find_or_add (user->output->shared_signal);
  self->users = g_slist_prepend (self->users, user);
  while (self->busy && others_use (user) == LVDS_USE_NONE)
    g_cond_wait (&changed, &lock);

  if (self->has_settings) {
    conflict = lvds_control_settings_conflict (settings, &self->settings);
    if (!conflict || !can_reopen (user, settings)) {
      g_mutex_unlock (&lock);
      if (conflict) {
        g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
            "Another sink in this program shares the panel, and has a "
            "different %s. Give the power and backlight properties to the sink "
            "that starts first, and leave them unset or the same on the "
            "others.",
            conflict);
      }
      return !conflict;
    }
  }

  begin_turn (self, user);
  opened = open_power (user, settings, error);
  g_mutex_lock (&lock);
  if (opened) {
    self->has_settings = TRUE;
    lvds_control_settings_clear (&self->settings);
    lvds_control_settings_copy (&self->settings, settings);
  }
  end_turn (self);
  g_mutex_unlock (&lock);
  return opened;
}

void
lvds_shared_power_leave (LvdsPowerUser *user)
{
  LvdsSharedPower *self = g_steal_pointer (&user->shared);

  if (!self)
    return;

  g_mutex_lock (&lock);
  while (self->outgoing == user || (self->busy && self->last_user == user))
    g_cond_wait (&changed, &lock);
  self->users = g_slist_remove (self->users, user);

  /* The power must let go of this user's output. */
  if (self->last_user == user) {
    LvdsPowerUser *heir = self->users ? self->users->data : user;

    begin_turn (self, heir);
    if (heir == user)
      replace_power (self, NULL);
    g_mutex_lock (&lock);
    if (heir == user) {
      self->last_user = NULL;
      self->has_settings = FALSE;
    }
    end_turn (self);
  }

  if (!self->users && !self->busy) {
    shared_powers = g_slist_remove (shared_powers, self);
    lvds_control_settings_clear (&self->settings);
    g_free (self);
  }
  g_mutex_unlock (&lock);
}

static void
wake (GCancellable *cancellable, gpointer unused)
{
  g_mutex_lock (&lock);
  g_cond_broadcast (&changed);
  g_mutex_unlock (&lock);
}

LvdsPower *
lvds_shared_power_acquire (
    LvdsPowerUser *user, GCancellable *cancellable, GError **error)
{
  LvdsSharedPower *self = user->shared;
  gulong handler = cancellable
      ? g_cancellable_connect (cancellable, G_CALLBACK (wake), NULL, NULL)
      : 0;
  gboolean acquired;

  g_mutex_lock (&lock);
  while (self->busy && !g_cancellable_is_cancelled (cancellable))
    g_cond_wait (&changed, &lock);
  acquired = !self->busy;
  if (acquired) {
    user->use = LVDS_USE_STREAMING;
    begin_turn (self, user);
  } else {
    g_mutex_unlock (&lock);
  }
  g_cancellable_disconnect (cancellable, handler);

  if (!acquired) {
    g_cancellable_set_error_if_cancelled (cancellable, error);
    return NULL;
  }
  if (self->power || open_power (user, &self->settings, error))
    return self->power;
  lvds_shared_power_release (user);
  return NULL;
}

LvdsPower *
lvds_shared_power_stop (LvdsPowerUser *user, LvdsUse use, LvdsUse *others)
{
  LvdsSharedPower *self = user->shared;

  g_mutex_lock (&lock);
  while ((*others = others_use (user)) != LVDS_USE_STREAMING && self->busy)
    g_cond_wait (&changed, &lock);
  user->use = use;
  if (*others == LVDS_USE_STREAMING || !self->power) {
    g_mutex_unlock (&lock);
    return NULL;
  }
  begin_turn (self, user);
  return self->power;
}

LvdsPower *
lvds_shared_power_get_unshared (LvdsPowerUser *user)
{
  return user->output->shared_signal ? NULL : user->shared->power;
}

void
lvds_shared_power_set_backlight (
    LvdsPowerUser *user, const LvdsBacklightRequest *request, gboolean reset)
{
  LvdsBacklightRequest *latest = &user->shared->backlight;

  g_mutex_lock (&lock);
  if (reset && !user->shared->users->next)
    *latest = *request;
  if (request->level_serial > latest->level_serial) {
    latest->level = request->level;
    latest->level_serial = request->level_serial;
  }
  if (request->enabled_serial > latest->enabled_serial) {
    latest->enabled = request->enabled;
    latest->enabled_serial = request->enabled_serial;
  }
  apply_backlight (user->shared);
  g_mutex_unlock (&lock);
}
