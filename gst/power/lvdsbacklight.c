/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a perceived level into the settings of a dimmer and an enable line. */
#include "gst/power/lvdsbacklight.h"

#include <math.h>

typedef struct
{
  gdouble level;
  gboolean enabled;
} Request;

typedef enum
{
  LIGHT_UNKNOWN,
  LIGHT_OFF,
  LIGHT_ON,
} Light;

struct _LvdsBacklight
{
  LvdsDimmer *dimmer;
  LvdsLine *enable;
  gdouble floor;
  gint64 start_ns;
  LvdsPowerClock clock;
  LvdsPowerListener listener;
  GThread *thread;
  gboolean found_enabled;
  gboolean found_lit;

  /* Held while a device is in use. Taken before lock. */
  GMutex device_lock;
  Light light;
  gboolean following;
  gboolean burns; /* it was found lit, and has not been out since */

  GMutex lock;
  GCond cond;
  Request request;
  gboolean request_is_new;
  gint64 started_ns; /* the end of full drive, or 0; written under both locks */
  gboolean quit;
};

/* CIE 1976 lightness to relative luminance, both from 0 to 1. */
static gdouble
lightness_to_luminance (gdouble lightness)
{
  if (lightness <= 0.08)
    return lightness * 100 * 27 / 24389;
  return pow ((lightness * 100 + 16) / 116, 3);
}

static gboolean
dim (LvdsBacklight *self, gdouble level, GError **error)
{
  LvdsDimmer *dimmer = self->dimmer;
  gdouble share = dimmer->perceptual ? level : lightness_to_luminance (level);

  return dimmer->klass->set (
      dimmer, self->floor + (1 - self->floor) * share, error);
}

static gint64
now_ns (LvdsBacklight *self)
{
  return self->clock.now_ns (self->clock.data);
}

static void
set_started (LvdsBacklight *self, gint64 time_ns)
{
  g_mutex_lock (&self->lock);
  self->started_ns = time_ns;
  g_cond_signal (&self->cond);
  g_mutex_unlock (&self->lock);
}

/* A fluorescent lamp that starts dimmed may not strike. */
static gboolean
shine (LvdsBacklight *self, gdouble level, GError **error)
{
  gboolean strikes = self->dimmer && self->start_ns > 0 &&
      self->light != LIGHT_ON && !self->burns;

  if (strikes || now_ns (self) < self->started_ns)
    level = 1;
  else
    set_started (self, 0);

  if (self->dimmer && !dim (self, level, error))
    return FALSE;
  if (self->light != LIGHT_ON && !lvds_line_set (self->enable, TRUE, error))
    return FALSE;
  self->light = LIGHT_ON;
  if (strikes)
    set_started (self, now_ns (self) + self->start_ns);
  return TRUE;
}

static void
await_start (LvdsBacklight *self)
{
  if (now_ns (self) < self->started_ns)
    self->clock.wait_until (self->clock.data, self->started_ns, NULL);
}

/* Tries both devices, as either may be enough. */
static gboolean
darken (LvdsBacklight *self, GError **error)
{
  LvdsDimmer *dimmer = self->dimmer;
  LvdsLine *enable = self->enable;
  gboolean done = lvds_line_set (enable, FALSE, error);

  if (dimmer && (!dimmer->on_panel || (self->light == LIGHT_ON && !enable))) {
    done = dimmer->klass->darken (dimmer, done ? error : NULL) && done;
  } else if (dimmer && self->light != LIGHT_OFF && (!enable || !done)) {
    /* The panel may have no supply, and then the dimmer cannot answer. */
    dimmer->klass->darken (dimmer, NULL);
  }
  self->light = done ? LIGHT_OFF : LIGHT_UNKNOWN;
  self->burns = FALSE;
  set_started (self, 0);
  return done;
}

static Request
take_request (LvdsBacklight *self)
{
  Request request;

  g_mutex_lock (&self->lock);
  request = self->request;
  self->request_is_new = FALSE;
  g_mutex_unlock (&self->lock);
  return request;
}

static gboolean
apply (LvdsBacklight *self, Request request, GError **error)
{
  /* With no dimmer, the dimmest that a backlight can be is off. */
  if (request.enabled && (self->dimmer || request.level > 0))
    return shine (self, request.level, error);
  return self->light == LIGHT_OFF || darken (self, error);
}

/* The caller holds the device lock, so that reports come in the order in which
 * the light was switched. */
static void
report_light (LvdsBacklight *self)
{
  self->listener.done (self->listener.data,
      self->light == LIGHT_ON ? LVDS_STEP_BACKLIGHT_ON
                              : LVDS_STEP_BACKLIGHT_OFF,
      now_ns (self));
}

static gboolean
wait_for_request (LvdsBacklight *self)
{
  gboolean quit;

  g_mutex_lock (&self->lock);
  while (!self->request_is_new && !self->quit) {
    gint64 started_ns = self->started_ns, left_ns;

    if (!started_ns) {
      g_cond_wait (&self->cond, &self->lock);
      continue;
    }
    left_ns = started_ns - now_ns (self);
    if (left_ns <= 0)
      break;
    g_cond_wait_until (
        &self->cond, &self->lock, g_get_monotonic_time () + left_ns / 1000 + 1);
  }
  quit = self->quit;
  g_mutex_unlock (&self->lock);
  return !quit;
}

static gpointer
follow (gpointer data)
{
  LvdsBacklight *self = data;
  gboolean failing = FALSE;

  while (wait_for_request (self)) {
    GError *error = NULL;
    Light before;
    gboolean done;
    Request request;

    g_mutex_lock (&self->device_lock);
    request = take_request (self);
    before = self->light;
    done = !self->following || apply (self, request, &error);
    if (!self->following)
      set_started (self, 0);
    if (done && self->light != before)
      report_light (self);
    g_mutex_unlock (&self->device_lock);

    /* A fade would repeat the warning a hundred times a second. */
    if (!done && !failing)
      self->listener.warning (self->listener.data, g_steal_pointer (&error));
    failing = !done;
    g_clear_error (&error);
  }
  return NULL;
}

LvdsBacklight *
lvds_backlight_new (const LvdsControls *controls, const LvdsPowerClock *clock,
    const LvdsPowerListener *listener)
{
  LvdsBacklight *self = g_new0 (LvdsBacklight, 1);

  self->dimmer = controls->dimmer;
  self->enable = controls->enable;
  self->floor = controls->floor;
  self->start_ns = controls->start_ns;
  self->clock = *clock;
  self->listener = *listener;
  self->request = (Request){ 1, TRUE };
  g_mutex_init (&self->device_lock);
  g_mutex_init (&self->lock);
  g_cond_init (&self->cond);
  self->thread = g_thread_new ("lvds-backlight", follow, self);
  return self;
}

void
lvds_backlight_free (LvdsBacklight *self)
{
  g_mutex_lock (&self->lock);
  self->quit = TRUE;
  g_cond_signal (&self->cond);
  g_mutex_unlock (&self->lock);
  g_thread_join (self->thread);

  /* A backlight that stays on must not miss the last step of a fade, nor keep
   * the drive that it started with. */
  if (self->following && (self->request_is_new || self->started_ns)) {
    apply (self, self->request, NULL);
    if (self->started_ns && self->request.level < 1) {
      await_start (self);
      apply (self, self->request, NULL);
    }
  }

  g_cond_clear (&self->cond);
  g_mutex_clear (&self->lock);
  g_mutex_clear (&self->device_lock);
  g_free (self);
}

void
lvds_backlight_set (LvdsBacklight *self, gdouble level, gboolean enabled)
{
  g_mutex_lock (&self->lock);
  if (level != self->request.level || enabled != self->request.enabled) {
    self->request = (Request){ level, enabled };
    self->request_is_new = TRUE;
    g_cond_signal (&self->cond);
  }
  g_mutex_unlock (&self->lock);
}

gboolean
lvds_backlight_on (LvdsBacklight *self, GError **error)
{
  gboolean done;

  g_mutex_lock (&self->device_lock);
  done = apply (self, take_request (self), error);
  self->following = done;
  if (done && self->light == LIGHT_ON)
    report_light (self);
  g_mutex_unlock (&self->device_lock);
  return done;
}

gboolean
lvds_backlight_off (LvdsBacklight *self, gboolean *shone, GError **error)
{
  gboolean done;

  g_mutex_lock (&self->device_lock);
  self->following = FALSE;
  *shone = self->light != LIGHT_OFF;
  done = darken (self, error);
  g_mutex_unlock (&self->device_lock);
  return done;
}

gboolean
lvds_backlight_wake (LvdsBacklight *self, GError **error)
{
  LvdsDimmer *dimmer = self->dimmer;
  gboolean done;

  if (!dimmer || !dimmer->on_panel)
    return TRUE;

  g_mutex_lock (&self->device_lock);
  done = self->enable ? dim (self, take_request (self).level, error)
                      : dimmer->klass->darken (dimmer, error);
  g_mutex_unlock (&self->device_lock);
  return done;
}

gboolean
lvds_backlight_rest (LvdsBacklight *self, GError **error)
{
  gboolean done = TRUE;

  g_mutex_lock (&self->device_lock);
  if (self->dimmer && self->dimmer->rests_low)
    done = dim (self, 1, error);
  g_mutex_unlock (&self->device_lock);
  return done;
}

gboolean
lvds_backlight_remember (LvdsBacklight *self, gboolean powered)
{
  LvdsDimmer *dimmer = self->dimmer;
  LvdsLine *enable = self->enable;
  gboolean lit;

  g_mutex_lock (&self->device_lock);
  self->light = LIGHT_UNKNOWN;
  self->found_enabled = !enable || enable->klass->is_active (enable);
  lit = self->found_enabled;
  if (dimmer && dimmer->on_panel && !powered)
    lit = FALSE;
  else if (dimmer)
    lit = dimmer->klass->remember (dimmer) && lit;
  self->found_lit = self->burns = lit;
  g_mutex_unlock (&self->device_lock);
  return lit;
}

gboolean
lvds_backlight_put_back (LvdsBacklight *self, GError **error)
{
  LvdsDimmer *dimmer = self->dimmer;
  LvdsLine *enable = self->enable;
  gboolean done;

  g_mutex_lock (&self->device_lock);
  self->following = FALSE;
  if (self->found_lit && self->start_ns > 0 && self->light == LIGHT_OFF)
    shine (self, 1, NULL);
  await_start (self);
  self->light = LIGHT_UNKNOWN;
  done = (!dimmer || dimmer->klass->put_back (dimmer, error)) &&
      (!enable || enable->klass->set (enable, self->found_enabled, error));
  g_mutex_unlock (&self->device_lock);
  return done;
}
