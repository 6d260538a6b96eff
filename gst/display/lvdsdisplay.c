/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts a display together, and decides what it does at each frame and stop. */
#include "gst/display/lvdsdisplay.h"

#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "ext/control/lvdsstatefile.h"
#include "gst/display/lvdsdisplayheld.h"
#include "gst/display/lvdsmessages.h"
#include "gst/panel/lvdspaneldb.h"

GST_DEBUG_CATEGORY (lvds_display_debug);
#define GST_CAT_DEFAULT lvds_display_debug

/* A stop waits this long for the last frame to reach the panel. */
#define STOP_DRAIN_TIME (500 * GST_MSECOND)

static void
report_warning (gpointer data, GError *error)
{
  LvdsDisplay *display = data;
  g_autoptr (GstElement) owner = g_weak_ref_get (&display->owner);

  if (owner)
    lvds_post_warning (owner, error);
  else
    GST_WARNING ("%s", error->message);
  g_error_free (error);
}

static void
report_error (gpointer data, GError *error)
{
  LvdsDisplay *display = data;
  g_autoptr (GstElement) owner = NULL;

  /* First, as the display may be on its way to another owner. */
  g_atomic_int_set (&display->failed, TRUE);
  owner = g_weak_ref_get (&display->owner);
  if (owner) {
    display->callbacks->error (owner, error);
  } else {
    GST_ERROR ("%s", error->message);
    lvds_display_held_fail (display);
  }
  g_error_free (error);
}

static void
report_message (gpointer data, GstStructure *structure)
{
  LvdsDisplay *display = data;
  g_autoptr (GstElement) owner = g_weak_ref_get (&display->owner);

  GST_INFO_OBJECT (owner, "%" GST_PTR_FORMAT, structure);
  if (owner) {
    gst_element_post_message (
        owner, gst_message_new_element (GST_OBJECT (owner), structure));
  } else {
    gst_structure_free (structure);
  }
}

static void
report_redraw (gpointer data)
{
  LvdsDisplay *display = data;
  g_autoptr (GstElement) owner = g_weak_ref_get (&display->owner);

  if (owner)
    display->callbacks->redraw (owner);
}

/* For users who name no panel: the device tree's, or else the connector's. */
static gboolean
discover_panel (
    LvdsDisplay *display, const LvdsLinkSettings *settings, GError **error)
{
  g_autoptr (LvdsPanel) found = lvds_output_describe_panel (display->output);
  GError *fault = NULL;
  g_autoptr (LvdsPanel) system = lvds_panel_from_system (&fault);

  if (fault && !found) {
    g_propagate_error (error, fault);
    return FALSE;
  }
  if (fault)
    report_warning (display, fault);

  /* The tree's panel may be on another connector than ours. */
  if (system &&
      (!found ||
          (found->width == system->width && found->height == system->height))) {
    /* Naming a mapping is how users overrule a tree that has it wrong. */
    if (settings->mapping != LVDS_MAPPING_AUTO)
      system->n_mappings = 0;
    GST_INFO ("using the device tree's panel");
    display->panel = g_steal_pointer (&system);
  } else if (found) {
    GST_INFO ("using the panel as the output describes it");
    display->panel = g_steal_pointer (&found);
  }
  return TRUE;
}

static gboolean
resolve_link (
    LvdsDisplay *display, const LvdsLinkSettings *settings, GError **error)
{
  gboolean resolved =
      lvds_link_resolve (&display->link, &display->panel, settings, error);

  for (GStrv text = display->panel ? display->panel->warnings : NULL;
       text && *text; text++) {
    report_warning (display,
        g_error_new_literal (
            LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_INVALID, *text));
  }
  display->default_mode = display->link.mode;
  return resolved;
}

static gboolean
open_output (
    LvdsDisplay *display, const LvdsDisplaySettings *settings, GError **error)
{
  display->output = lvds_output_open (settings, &display->reporter, error);
  if (!display->output)
    return FALSE;
  if (!display->panel &&
      !(discover_panel (display, &settings->link, error) &&
          resolve_link (display, &settings->link, error)))
    return FALSE;
  return lvds_output_configure (
      display->output, display->panel, &display->link, error);
}

static GstVideoOrientationMethod
find_rotation (LvdsDisplay *display, gboolean panel_was_named)
{
  /* The kernel turns its console clockwise by the device tree's degrees. */
  static const GstVideoOrientationMethod turns[] = {
    GST_VIDEO_ORIENTATION_IDENTITY, GST_VIDEO_ORIENTATION_90R,
    GST_VIDEO_ORIENTATION_180, GST_VIDEO_ORIENTATION_90L
  };
  const LvdsOutput *output = display->output;
  const LvdsPanel *panel = display->panel;
  g_autoptr (LvdsPanel) system = NULL;

  if (output->panel_rotation != GST_VIDEO_ORIENTATION_AUTO) {
    GST_INFO ("the output gives the panel's rotation: method %d",
        output->panel_rotation);
    return output->panel_rotation;
  }

  /* The device tree applies only to outputs that the kernel knows a panel for.
   */
  if (panel_was_named && output->klass->describe_panel)
    system = lvds_panel_from_system (NULL);
  if (system && system->rotation && system->width == panel->width &&
      system->height == panel->height)
    panel = system;
  GST_INFO ("the %s gives the panel's rotation: %u degrees",
      panel->path ? "entry" : "system", panel->rotation);
  return turns[panel->rotation / 90];
}

static void
drop_warning (gpointer data, GError *error)
{
  g_error_free (error);
}

/* After a failed start, powers down a panel that a crash left up, with whatever
 * devices can be opened. */
static void
rescue (LvdsDisplay *display, LvdsOutput *output,
    const LvdsControlSettings *settings)
{
  static const LvdsReporter quiet = { .warning = drop_warning };
  LvdsPower *power = NULL;
  LvdsControls controls;

  lvds_control_open (&controls, settings, display->panel, display->link.mapping,
      output->sysfs_path, &quiet, NULL);
  /* The signal must not end while the supply stays. */
  if (controls.supply || !settings->power_gpio) {
    power = lvds_power_new (display->panel, &display->link, output, &controls,
        lvds_power_clock_system (), NULL);
  }
  lvds_controls_clear (&controls);
  if (power) {
    lvds_power_rescue (power);
    lvds_power_free (power);
  }
}

static gboolean
assemble (
    LvdsDisplay *display, const LvdsDisplaySettings *settings, GError **error)
{
  /* Bad settings are caught before a file is created or a device opened. */
  if (settings->link.panel && !resolve_link (display, &settings->link, error))
    return FALSE;

  if (open_output (display, settings, error)) {
    display->rotation = find_rotation (display, settings->link.panel != NULL);
    display->power = (LvdsPowerUser){ display->panel, &display->link,
      display->output, settings->link.panel != NULL };
    if (lvds_shared_power_join (&display->power, &settings->control, error))
      return TRUE;
    rescue (display, display->output, &settings->control);
  } else if (settings->link.panel && display->kind->write_only) {
    /* Any other kind of device may be showing another program's picture. */
    g_autoptr (LvdsOutput) absent = lvds_output_new_absent (&display->reporter);

    rescue (display, absent, &settings->control);
  }
  return FALSE;
}

static LvdsDisplay *
try_open (const LvdsDisplaySettings *settings, const gchar *key,
    GstElement *owner, const LvdsDisplayCallbacks *callbacks, GError **error)
{
  LvdsDisplay *display = g_new0 (LvdsDisplay, 1);

  display->key = g_strdup (key);
  display->kind = lvds_output_kind_choose (settings);
  display->device = g_strdup (lvds_output_devices (settings));
  display->connector = g_strdup (settings->drm.connector);
  display->fd = fcntl (settings->drm.fd, F_DUPFD_CLOEXEC, 0);
  g_weak_ref_init (&display->owner, owner);
  display->callbacks = callbacks;
  display->reporter = (LvdsReporter){ report_warning, report_error,
    report_message, display, report_redraw };
  display->match_refresh = settings->match_refresh;

  if (!assemble (display, settings, error))
    g_clear_pointer (&display, lvds_display_close);
  return display;
}

LvdsDisplay *
lvds_display_open (const LvdsDisplaySettings *settings, const gchar *key,
    GstElement *owner, const LvdsDisplayCallbacks *callbacks, GError **error)
{
  LvdsDisplay *display;

  LVDS_DEBUG_CATEGORY_INIT (lvds_display_debug, "lvdsdisplay", "LVDS display");

  /* Anyone can pose as a guard, so another user's may delay only a failure. */
  if (lvds_state_file_await_guards (FALSE)) {
    display = try_open (settings, key, owner, callbacks, NULL);
    if (display)
      return display;
    GST_INFO ("waiting for another user's power guard");
    lvds_state_file_await_guards (TRUE);
  }
  return try_open (settings, key, owner, callbacks, error);
}

gboolean
lvds_display_has_failed (const LvdsDisplay *display)
{
  return g_atomic_int_get (&display->failed);
}

void
lvds_display_close (LvdsDisplay *display)
{
  if (display->power.use != LVDS_USE_NONE &&
      (lvds_display_has_failed (display) ||
          lvds_output_signal_life (display->output) ==
              LVDS_SIGNAL_ENDS_AT_CLOSE))
    lvds_display_power_off (display);

  lvds_shared_power_leave (&display->power);
  g_clear_pointer (&display->output, lvds_output_free);
  g_clear_pointer (&display->panel, lvds_panel_unref);
  g_weak_ref_clear (&display->owner);
  if (display->fd >= 0)
    close (display->fd);
  g_free (display->connector);
  g_free (display->device);
  g_free (display->key);
  g_free (display);
}

void
lvds_display_set_owner (LvdsDisplay *display, GstElement *owner)
{
  g_weak_ref_set (&display->owner, owner);
  lvds_output_reset_counters (display->output);
}

static gboolean
is_multiple (const LvdsMode *mode, gint fps_n, gint fps_d)
{
  gdouble repeats = lvds_mode_refresh_hz (mode) * fps_d / fps_n;

  /* Wide enough for KMS, whose clocks are in kHz; too narrow for 1001/1000. */
  return fabs (repeats / MAX (round (repeats), 1) - 1) < 1e-4;
}

static gboolean
match_refresh (LvdsDisplay *display, gint fps_n, gint fps_d, GError **error)
{
  LvdsLink link = display->link;
  LvdsMode mode = display->default_mode;

  if (fps_n <= 0 || (fps_n == display->fps_n && fps_d == display->fps_d))
    return TRUE;
  display->fps_n = fps_n;
  display->fps_d = fps_d;
  if (is_multiple (&display->link.mode, fps_n, fps_d))
    return TRUE;

  if (!lvds_mode_match (&mode, display->panel, fps_n, fps_d)) {
    report_warning (display,
        g_error_new (LVDS_PANEL_ERROR, LVDS_PANEL_ERROR_SETTINGS,
            "The panel allows no refresh rate that is a multiple of %.3f "
            "frames a second, so it stays at %.3f Hz and motion may judder. "
            "Convert the video to a rate that divides it.",
            (gdouble) fps_n / fps_d,
            lvds_mode_refresh_hz (&display->link.mode)));
    return TRUE;
  }

  link.mode = mode;
  link.refresh_given = TRUE;
  link.frame_rate = (gdouble) fps_n / fps_d;
  if (!lvds_output_would_change_mode (display->output, &link))
    return TRUE;

  /* A new mode breaks the signal, which a powered panel must not see. */
  GST_INFO ("changing to %.3f Hz for %d/%d frames a second",
      lvds_mode_refresh_hz (&mode), fps_n, fps_d);
  lvds_display_power_off (display);
  display->link = link;
  if (lvds_output_configure (
          display->output, display->panel, &display->link, error))
    return TRUE;

  /* Leave an output that works, for the next stream. */
  display->link.mode = display->default_mode;
  display->link.refresh_given = FALSE;
  display->link.frame_rate = 0;
  display->fps_n = 0;
  lvds_output_configure (display->output, display->panel, &display->link, NULL);
  return FALSE;
}

static GstStructure *
describe_link (const LvdsPanel *panel, const LvdsLink *link, LvdsOutput *output)
{
  const LvdsMode *mode = &link->mode;

  /* clang-format off */
  return gst_structure_new ("lvds-link",
      "panel", G_TYPE_STRING, panel->model,
      "output", G_TYPE_STRING, output->klass->name,
      "width", G_TYPE_UINT, mode->width,
      "height", G_TYPE_UINT, mode->height,
      "ports", G_TYPE_UINT, mode->ports,
      "mapping", G_TYPE_STRING, lvds_mapping_name (link->mapping),
      "mapped-by", G_TYPE_STRING, output->takes_rgb ? "encoder" : "sink",
      "refresh-hz", G_TYPE_DOUBLE, lvds_mode_refresh_hz (mode),
      "clock-hz", G_TYPE_UINT64, mode->clock_hz,
      "h-total", G_TYPE_UINT, mode->h_total,
      "v-total", G_TYPE_UINT, mode->v_total,
      "kernel", G_TYPE_STRING, lvds_output_get_counters (output).kernel,
      NULL);
  /* clang-format on */
}

static gboolean
settle (LvdsDisplay *display, GCancellable *cancellable, GError **error)
{
  LvdsPower *power =
      lvds_shared_power_acquire (&display->power, cancellable, error);
  gboolean settled;

  if (!power)
    return FALSE;
  settled = lvds_power_settle (power, cancellable, error);
  display->lit = settled && lvds_power_is_lit (power);
  lvds_shared_power_release (&display->power);
  return settled;
}

/* Presents the frame, unless another display has lit the panel meanwhile. */
static gboolean
power_up (LvdsDisplay *display, GCancellable *cancellable, GError **error)
{
  LvdsPower *power =
      lvds_shared_power_acquire (&display->power, cancellable, error);

  if (!power)
    return FALSE;
  display->lit =
      lvds_power_is_lit (power) || lvds_power_up (power, cancellable, error);
  lvds_shared_power_release (&display->power);
  return display->lit;
}

gboolean
lvds_display_prepare (LvdsDisplay *display, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  if (display->match_refresh &&
      !match_refresh (display, lvds_buffer_rate_n (&picture->info),
          picture->info.fps_d, error))
    return FALSE;

  if (!display->announced) {
    report_message (display,
        describe_link (display->panel, &display->link, display->output));
    display->announced = TRUE;
  }
  return (display->lit || settle (display, cancellable, error)) &&
      lvds_output_prepare (display->output, picture, cancellable, error);
}

gboolean
lvds_display_present (
    LvdsDisplay *display, GCancellable *cancellable, GError **error)
{
  return (display->lit || power_up (display, cancellable, error)) &&
      lvds_output_present (display->output, cancellable, error);
}

gboolean
lvds_display_drain (
    LvdsDisplay *display, GCancellable *cancellable, GError **error)
{
  return !display->lit ||
      lvds_output_drain (display->output, cancellable, error);
}

/* Holds this display's picture or takes it away. The panel follows, as far as
 * no other display needs it. */
static void
end_use (LvdsDisplay *display, LvdsOnStop on_stop, GError **error)
{
  gboolean holds =
      on_stop == LVDS_ON_STOP_BLACK || on_stop == LVDS_ON_STOP_HOLD;
  GError *fault = NULL;
  LvdsPower *power;
  LvdsUse others;

  display->lit = FALSE;
  display->announced = FALSE;
  if (display->power.use == LVDS_USE_NONE)
    return;

  power = lvds_shared_power_stop (
      &display->power, holds ? LVDS_USE_HOLDING : LVDS_USE_NONE, &others);
  if (!holds && others != LVDS_USE_NONE) {
    GST_INFO ("hiding the picture, as another sink still uses the panel");
    if (!lvds_output_hide (display->output, &fault))
      report_warning (display, fault);
  }
  if (!power)
    return;

  if (holds || others != LVDS_USE_NONE)
    lvds_power_leave_on (power);
  else if (on_stop != LVDS_ON_STOP_RESTORE ||
      !lvds_power_restore (power, error))
    lvds_power_down (power);
  lvds_shared_power_release (&display->power);
}

void
lvds_display_power_off (LvdsDisplay *display)
{
  end_use (display, LVDS_ON_STOP_POWER_OFF, NULL);
  g_atomic_int_set (&display->failed, FALSE);
}

static gboolean
cancel_on_time (
    GstClock *clock, GstClockTime time, GstClockID id, gpointer cancellable)
{
  g_cancellable_cancel (cancellable);
  return TRUE;
}

/* Gets the last frame, or a black one, to a lit panel. A transmitter that has
 * stalled is given up on, with G_IO_ERROR_CANCELLED. */
static gboolean
finish_stream (LvdsDisplay *display, gboolean black, GError **error)
{
  g_autoptr (GCancellable) deadline = g_cancellable_new ();
  g_autoptr (GstClock) clock = gst_system_clock_obtain ();
  GstClockID timer = gst_clock_new_single_shot_id (
      clock, gst_clock_get_time (clock) + STOP_DRAIN_TIME);
  LvdsOutput *output = display->output;
  LvdsPicture nothing = { 0 };
  gboolean done;

  gst_clock_id_wait_async (
      timer, cancel_on_time, g_object_ref (deadline), g_object_unref);
  done = (!black ||
             (lvds_output_prepare (output, &nothing, deadline, error) &&
                 lvds_output_present (output, deadline, error))) &&
      lvds_output_drain (output, deadline, error);
  gst_clock_id_unschedule (timer);
  gst_clock_id_unref (timer);
  return done;
}

gboolean
lvds_display_stop (LvdsDisplay *display, LvdsOnStop on_stop, GError **error)
{
  g_autoptr (GError) failure = NULL;
  gboolean shows = display->lit || display->power.use == LVDS_USE_HOLDING;

  GST_DEBUG ("stopping, with the panel %s", shows ? "lit" : "not lit");
  shows =
      shows && finish_stream (display, on_stop == LVDS_ON_STOP_BLACK, &failure);
  if (on_stop == LVDS_ON_STOP_BLACK || on_stop == LVDS_ON_STOP_HOLD) {
    if (shows)
      lvds_output_release_buffers (display->output, NULL);
    else
      on_stop = LVDS_ON_STOP_POWER_OFF;
  }
  end_use (display, on_stop, failure ? NULL : &failure);

  if (!failure || g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gint64
lvds_display_get_off_ns (LvdsDisplay *display)
{
  LvdsPower *power = lvds_shared_power_get_unshared (&display->power);

  return power ? lvds_power_get_simulated_off_ns (power) : 0;
}

void
lvds_display_set_off_ns (LvdsDisplay *display, gint64 off_ns)
{
  LvdsPower *power = lvds_shared_power_get_unshared (&display->power);

  if (power)
    lvds_power_set_simulated_off_ns (power, off_ns);
}

gboolean
lvds_display_is_holding (LvdsDisplay *display)
{
  return display->power.use == LVDS_USE_HOLDING &&
      lvds_output_signal_life (display->output) != LVDS_SIGNAL_RECORDED;
}
