/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stand-in devices, which tell the judge of every edge. */
#include "tests/power/lvdsbench.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <math.h>

#include "gst/panel/lvdspaneldb.h"

#define LOCKED(bench) \
  G_GNUC_UNUSED g_autoptr (GRecMutexLocker) locker = \
      g_rec_mutex_locker_new (&(bench)->lock)

typedef struct
{
  LvdsLine line;
  Bench *bench;
  gboolean *level;
} Line;

typedef struct
{
  LvdsDimmer dimmer;
  Bench *bench;
  gdouble found;
} Dimmer;

static gint64
now_ns (gpointer data)
{
  Bench *bench = data;

  if (bench->on_clock_read && g_thread_self () == bench->test_thread)
    bench->on_clock_read (bench, bench->clock_data);
  LOCKED (bench);

  return bench->now_ns;
}

void
bench_idle (Bench *bench, gint64 time_ns)
{
  LOCKED (bench);

  bench->now_ns += time_ns;
}

static void
count_call (Bench *bench)
{
  if (++bench->calls == bench->cancel_at)
    g_cancellable_cancel (bench->cancellable);
}

/* A stop comes half way through a wait. */
static void
wait_until (gpointer data, gint64 time_ns, GCancellable *cancellable)
{
  Bench *bench = data;
  LOCKED (bench);

  count_call (bench);
  if (g_cancellable_is_cancelled (cancellable))
    bench->now_ns += (time_ns - bench->now_ns) / 2;
  else
    bench->now_ns = time_ns;
}

/* Only the test's own thread is counted, so that a run can be repeated. */
static gboolean
call (Bench *bench, const gchar *device, GCancellable *cancellable,
    GError **error)
{
  if (g_thread_self () != bench->test_thread)
    return TRUE;
  count_call (bench);
  bench->now_ns += bench->call_ns;
  if (bench->calls != bench->fail_at)
    return !g_cancellable_set_error_if_cancelled (cancellable, error);
  bench->failed = device;
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, "The %s failed.", device);
  return FALSE;
}

static void
edge (Bench *bench, LvdsSimInput input, gboolean was, gboolean is)
{
  static const gchar *const names[] = { "pin", "supply", "signal", "light" };

  if (was == is)
    return;
  g_string_append_printf (bench->trace, "%s%c ", names[input], is ? '+' : '-');
  lvds_sim_power_switch (bench->judge, input, is, bench->now_ns);
}

gboolean
bench_is_lit (Bench *bench)
{
  LOCKED (bench);

  return (bench->wires & (WIRE_ENABLE | WIRE_DIMMER)) &&
      (bench->enable || !(bench->wires & WIRE_ENABLE)) &&
      (bench->drive > 0 || !(bench->wires & WIRE_DIMMER));
}

gboolean
bench_is_off (Bench *bench)
{
  return !bench_is_lit (bench) && bench->signal == NO_SIGNAL &&
      !bench->supply && !bench->pin;
}

static void
switch_supply (Bench *bench, gboolean on)
{
  if (bench->supply && !on)
    bench->now_ns += bench->supply_off_ns;
  edge (bench, LVDS_SIM_SUPPLY, bench->supply, on);
  bench->supply = on;
}

static gboolean
line_set (LvdsLine *line, gboolean active, GError **error)
{
  Line *self = (Line *) line;
  Bench *bench = self->bench;
  LOCKED (bench);
  gboolean was_lit = bench_is_lit (bench);

  if (!call (bench, g_intern_string (line->name), NULL, error))
    return FALSE;
  if (self->level == &bench->supply)
    switch_supply (bench, active);
  if (self->level == &bench->pin)
    edge (bench, LVDS_SIM_SELECT, bench->pin, active);
  *self->level = active;
  edge (bench, LVDS_SIM_BACKLIGHT, was_lit, bench_is_lit (bench));
  return TRUE;
}

static gboolean
line_is_active (LvdsLine *line)
{
  return *((Line *) line)->level;
}

static void
line_free (LvdsLine *line)
{
  g_free (line);
}

static LvdsLine *
line_new (Bench *bench, Wires wire, const gchar *name, gboolean *level)
{
  static const LvdsLineClass klass = { line_set, line_is_active, line_free };
  Line line = { { &klass }, bench, level };

  if (!(bench->wires & wire))
    return NULL;
  line.line.name = g_strdup (name);
  return g_memdup2 (&line, sizeof line);
}

static gboolean
dimmer_set (LvdsDimmer *dimmer, gdouble drive, GError **error)
{
  Bench *bench = ((Dimmer *) dimmer)->bench;
  LOCKED (bench);
  gboolean was_lit = bench_is_lit (bench);

  if (bench->dimmer_fails || (dimmer->on_panel && !bench->supply)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, "The dimmer is silent.");
    return FALSE;
  }
  if (!call (bench, "dimmer", NULL, error))
    return FALSE;
  bench->drive = drive;
  edge (bench, LVDS_SIM_BACKLIGHT, was_lit, bench_is_lit (bench));
  return TRUE;
}

static gboolean
dimmer_darken (LvdsDimmer *dimmer, GError **error)
{
  return dimmer_set (dimmer, 0, error);
}

static gboolean
dimmer_remember (LvdsDimmer *dimmer)
{
  Dimmer *self = (Dimmer *) dimmer;

  self->found = self->bench->drive;
  return self->found > 0;
}

static gboolean
dimmer_put_back (LvdsDimmer *dimmer, GError **error)
{
  return dimmer_set (dimmer, ((Dimmer *) dimmer)->found, error);
}

static void
dimmer_free (LvdsDimmer *dimmer)
{
  g_free (dimmer);
}

static LvdsDimmer *
dimmer_new (Bench *bench)
{
  static const LvdsDimmerClass klass = { dimmer_set, dimmer_darken,
    dimmer_remember, dimmer_put_back, NULL, dimmer_free };
  Dimmer dimmer = { { &klass, NULL, bench->perceptual,
                        !!(bench->wires & WIRE_DIMMER_ON_PANEL) },
    bench };

  if (!(bench->wires & WIRE_DIMMER))
    return NULL;
  dimmer.dimmer.name = g_strdup ("dimmer");
  return g_memdup2 (&dimmer, sizeof dimmer);
}

/* A change of mode breaks the signal for a moment. */
static void
switch_signal (Bench *bench, guint mode)
{
  gboolean kernel_supply = !(bench->wires & WIRE_SUPPLY);

  if (bench->signal != NO_SIGNAL && bench->signal != mode) {
    edge (bench, LVDS_SIM_SIGNAL, TRUE, FALSE);
    if (kernel_supply) {
      bench->now_ns += MS;
      switch_supply (bench, FALSE);
    }
  }
  if (mode != NO_SIGNAL && bench->signal != mode) {
    if (kernel_supply)
      switch_supply (bench, TRUE);
    bench->now_ns += bench->signal_on_ns;
    edge (bench, LVDS_SIM_SIGNAL, FALSE, TRUE);
  }
  bench->signal = mode;
}

static gboolean
transmit (Bench *bench, guint mode, GCancellable *cancellable, GError **error)
{
  LOCKED (bench);

  if (!call (bench, "transmitter", cancellable, error))
    return FALSE;
  switch_signal (bench, mode);
  return TRUE;
}

static Bench *
bench_of (LvdsOutput *output)
{
  return output->reporter.data;
}

static gboolean
prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  return TRUE;
}

static gboolean
present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  return transmit (
      bench_of (output), bench_of (output)->mode, cancellable, error);
}

static gboolean
drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  return transmit (
      bench_of (output), bench_of (output)->signal, cancellable, error);
}

static gboolean
signal_off (LvdsOutput *output, GError **error)
{
  return bench_of (output)->signal == NO_SIGNAL ||
      transmit (bench_of (output), NO_SIGNAL, NULL, error);
}

static gboolean
restore (LvdsOutput *output, GError **error)
{
  return transmit (
      bench_of (output), bench_of (output)->found_signal, NULL, error);
}

static LvdsSignalLife
signal_life (LvdsOutput *output)
{
  return LVDS_SIGNAL_OUTLIVES_CLOSE;
}

static void
on_message (gpointer data, GstStructure *message)
{
  const gchar *name = gst_structure_get_string (message, "step");
  Bench *bench = data;
  LOCKED (bench);

  g_string_append_printf (bench->steps, "%s ", name);
  for (guint step = 0; step < LVDS_N_STEPS; step++) {
    if (g_str_equal (name, lvds_step_name (step)))
      gst_structure_get_clock_time (
          message, "time", (GstClockTime *) &bench->step_ns[step]);
  }
  if (g_thread_self () == bench->test_thread)
    bench->now_ns += bench->listener_ns;
  gst_structure_free (message);
}

static void
on_warning (gpointer data, GError *error)
{
  Bench *bench = data;
  LOCKED (bench);

  g_ptr_array_add (bench->warnings, g_strdup (error->message));
  g_error_free (error);
}

static void
open_output (Bench *bench)
{
  static const LvdsOutputClass klass = { .name = "bench",
    .prepare = prepare,
    .present = present,
    .drain = drain,
    .signal_off = signal_off,
    .signal_life = signal_life,
    .restore = restore };
  const LvdsReporter reporter = { on_warning, NULL, on_message, bench };
  LvdsOutput *output = lvds_output_alloc (&klass, sizeof *output, &reporter);

  output->identities[0] = g_strdup ("transmitter");
  output->write_only = (bench->wires & WIRE_BLIND) != 0;
  output->found_signal_on = !output->write_only && bench->signal != NO_SIGNAL;
  output->keeps_found_signal =
      output->found_signal_on && bench->signal == bench->mode;
  g_clear_pointer (&bench->output, lvds_output_free);
  bench->output = output;
  bench->link.mode.clock_hz = bench->mode;
  bench->found_signal = bench->signal;
}

LvdsPower *
bench_open (Bench *bench)
{
  LvdsPowerClock clock = { now_ns, wait_until, bench };
  LvdsControls controls = {
    line_new (bench, WIRE_SUPPLY, "supply", &bench->supply),
    { { line_new (bench, WIRE_PIN, "pin", &bench->pin), bench->pin_high } },
    line_new (bench, WIRE_ENABLE, "enable", &bench->enable),
    dimmer_new (bench),
    bench->floor,
    .start_ns = bench->start_ns,
  };
  g_autoptr (GError) error = NULL;
  LvdsPower *power;

  open_output (bench);
  power = lvds_power_new (
      bench->panel, &bench->link, bench->output, &controls, &clock, &error);
  g_assert_no_error (error);
  return power;
}

gboolean
bench_show (Bench *bench, LvdsPower *power, GError **error)
{
  return lvds_power_settle (power, bench->cancellable, error) &&
      lvds_output_prepare (bench->output, NULL, NULL, error) &&
      lvds_power_up (power, bench->cancellable, error);
}

void
bench_rearm (Bench *bench)
{
  LOCKED (bench);

  g_clear_object (&bench->cancellable);
  bench->cancellable = g_cancellable_new ();
  bench->calls = bench->fail_at = bench->cancel_at = 0;
  bench->failed = NULL;
  g_string_truncate (bench->trace, 0);
  g_string_truncate (bench->steps, 0);
  g_ptr_array_set_size (bench->warnings, 0);
}

static void
preset (Bench *bench, guint mode, gdouble drive, gint64 since_ns)
{
  gboolean on = mode != NO_SIGNAL;

  bench->supply = bench->enable = on;
  bench->pin = on && bench->pin_high && (bench->wires & WIRE_PIN);
  bench->signal = mode;
  bench->drive = drive;
  lvds_sim_power_preset (bench->judge, LVDS_SIM_SUPPLY, on, since_ns);
  lvds_sim_power_preset (bench->judge, LVDS_SIM_SIGNAL, on, since_ns);
  lvds_sim_power_preset (
      bench->judge, LVDS_SIM_BACKLIGHT, bench_is_lit (bench), since_ns);
}

void
bench_light (Bench *bench, guint mode, gdouble drive)
{
  preset (bench, mode, drive, 0);
}

void
bench_cut (Bench *bench)
{
  preset (bench, NO_SIGNAL, 0, bench->now_ns);
}

void
bench_assert_lawful (Bench *bench)
{
  g_autoptr (GError) violation = lvds_sim_power_take_violation (bench->judge);

  if (violation) {
    g_error ("%s, wires 0x%x: %s After: %s", bench->panel->model, bench->wires,
        violation->message, bench->trace->str);
  }
}

gchar *
bench_make_folder (void)
{
  gchar *folder = g_build_filename (
      g_access ("/dev/shm", W_OK) == 0 ? "/dev/shm" : g_get_tmp_dir (),
      "lvds-test-XXXXXX", NULL);

  g_assert_nonnull (g_mkdtemp (folder));
  return folder;
}

static int
remove_entry (
    const char *path, const struct stat *status, int type, struct FTW *place)
{
  return g_remove (path);
}

void
bench_remove_folder (const gchar *folder)
{
  g_assert_cmpint (nftw (folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), ==, 0);
}

static LvdsPanel *
find_panel (const gchar *model)
{
  static GHashTable *panels;
  g_autoptr (GError) error = NULL;

  if (!panels)
    panels = g_hash_table_new (g_str_hash, g_str_equal);
  if (!g_hash_table_contains (panels, model))
    g_hash_table_insert (
        panels, (gpointer) model, lvds_panel_db_find (model, &error));
  g_assert_no_error (error);
  return g_hash_table_lookup (panels, model);
}

Bench *
bench_new (const Datasheet *sheet, Wires wires)
{
  const LvdsPowerTiming rules = {
    { 0, NAN, MAXIMUM_MS },
    { sheet->signal_to_backlight_ms, NAN, NAN },
    { sheet->backlight_to_signal_off_ms, NAN, NAN },
    { sheet->signal_to_supply_off_ms, NAN, MAXIMUM_MS },
    { sheet->off_time_ms, NAN, NAN },
  };
  Bench *bench = g_new0 (Bench, 1);

  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);
  bench->panel = find_panel (sheet->model);
  bench->wires = wires;
  bench->judge = lvds_sim_power_new (&rules);
  bench->state_folder = bench_make_folder ();
  g_setenv ("LVDS_STATE_DIR", bench->state_folder, TRUE);
  bench->test_thread = g_thread_self ();
  bench->mode = 1;
  bench->pin_high = TRUE;
  bench->now_ns = 60000 * MS;
  g_rec_mutex_init (&bench->lock);
  bench->trace = g_string_new (NULL);
  bench->steps = g_string_new (NULL);
  bench->warnings = g_ptr_array_new_with_free_func (g_free);
  bench_rearm (bench);
  return bench;
}

void
bench_free (Bench *bench)
{
  bench_remove_folder (bench->state_folder);
  g_clear_pointer (&bench->output, lvds_output_free);
  g_free (bench->state_folder);
  lvds_sim_power_free (bench->judge);
  g_object_unref (bench->cancellable);
  g_string_free (bench->trace, TRUE);
  g_string_free (bench->steps, TRUE);
  g_ptr_array_unref (bench->warnings);
  g_rec_mutex_clear (&bench->lock);
  g_free (bench);
}
