/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The users of each panel's power, and whose turn it is. */
#include "gst/display/lvdssharedpower.h"

struct _LvdsSharedPower
{
  gconstpointer signal;
  GSList *users;
  gboolean has_settings;
  LvdsControlSettings settings;
  LvdsPanel *panel; /* the one that a user has named, or NULL */
  LvdsMapping mapping; /* of that user */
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
  LvdsSharedPower *self = user->shared;
  const LvdsPanel *panel = self->panel ?: user->panel;
  LvdsMapping mapping = self->panel ? self->mapping : user->link->mapping;
  LvdsOutput *output = user->output;
  LvdsControls controls;

  replace_power (self, NULL);
  if (lvds_control_open (&controls, settings, panel, mapping,
          output->sysfs_path, &output->reporter, error)) {
    replace_power (self,
        lvds_power_new (panel, user->link, output, &controls,
            lvds_power_clock_system (), error));
  }
  lvds_controls_clear (&controls);
  if (self->power && !self->panel && user->names_panel) {
    g_mutex_lock (&lock);
    self->panel = lvds_panel_ref (user->panel);
    self->mapping = mapping;
    g_mutex_unlock (&lock);
  }
  return self->power != NULL;
}

/* Elements start in any order, so until the panel is in use, a sink that names
 * more of the wiring, or the panel, may take the place of one that names less.
 * Returns the settings to open the power with anew, or NULL. *conflict is the
 * property, if any, that keeps user out. */
static const LvdsControlSettings *
choose_settings (const LvdsPowerUser *user, const LvdsControlSettings *settings,
    const gchar **conflict)
{
  const LvdsSharedPower *self = user->shared;
  gboolean is_idle = others_use (user) == LVDS_USE_NONE;
  gboolean is_wired =
      self->settings.power_gpio || self->settings.backlight_gpio;

  if (!self->has_settings)
    return settings;
  if (user->names_panel && self->panel &&
      !g_str_equal (user->panel->model, self->panel->model)) {
    *conflict = "panel";
    return NULL;
  }

  *conflict = lvds_control_settings_conflict (settings, &self->settings);
  if (!*conflict && user->names_panel && !self->panel) {
    *conflict = is_wired && !is_idle ? "panel" : NULL;
    return is_idle ? &self->settings : NULL;
  }
  if (*conflict &&
      (!self->users->next ||
          (is_idle &&
              !lvds_control_settings_conflict (&self->settings, settings)))) {
    *conflict = NULL;
    return settings;
  }
  return NULL;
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

  settings = choose_settings (user, settings, &conflict);
  if (!settings) {
    g_mutex_unlock (&lock);
    if (conflict) {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
          "Another sink in this program shares the panel, and has a different "
          "%s. Give panel and the power and backlight properties to the sink "
          "that starts first, and leave them unset or the same on the others.",
          conflict);
    }
    return !conflict;
  }

  begin_turn (self, user);
  opened = open_power (user, settings, error);
  g_mutex_lock (&lock);
  if (opened && settings != &self->settings) {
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
      g_clear_pointer (&self->panel, lvds_panel_unref);
    }
    end_turn (self);
  }

  if (!self->users && !self->busy) {
    shared_powers = g_slist_remove (shared_powers, self);
    lvds_control_settings_clear (&self->settings);
    g_clear_pointer (&self->panel, lvds_panel_unref);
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
