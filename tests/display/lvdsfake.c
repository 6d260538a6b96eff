/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Defines what the display would take from lvdsoutputs.c and lvdsgpio.c. */
#include "tests/display/lvdsfake.h"

#include <glob.h>

#include "ext/control/lvdsgpio.h"
#include "gst/display/lvdsoutputs.h"
#include "gst/lvds/gstlvdssink.h"

typedef struct
{
  LvdsOutput output;
  gchar name[2];
} FakeOutput;

Fake fake;

static GMutex lock;
static GString *trace;
static GHashTable *on; /* the names of all that is */

static void
set (const gchar *name, gboolean value)
{
  name = g_intern_string (name);
  g_mutex_lock (&lock);
  if (value ? g_hash_table_add (on, (gpointer) name)
            : g_hash_table_remove (on, name))
    g_string_append_printf (trace, "%s%c ", name, value ? '+' : '-');
  g_mutex_unlock (&lock);
}

void
fake_assert_trace (const gchar *expected)
{
  g_autofree gchar *text = NULL;

  g_mutex_lock (&lock);
  text = g_strdup (trace->str);
  g_string_truncate (trace, 0);
  g_mutex_unlock (&lock);
  fail_unless_equals_string (text, expected);
}

gchar *
fake_read_state (void)
{
  glob_t files = { 0 };
  gchar *text = NULL;

  if (glob ("lvdssink-*", 0, NULL, &files) == 0)
    g_file_get_contents (files.gl_pathv[0], &text, NULL, NULL);
  globfree (&files);
  return text;
}

static gboolean
line_set (LvdsLine *line, gboolean active, GError **error)
{
  set (line->name, active);
  return TRUE;
}

gboolean
fake_is_on (const gchar *name)
{
  gboolean active;

  g_mutex_lock (&lock);
  active = g_hash_table_contains (on, g_intern_string (name));
  g_mutex_unlock (&lock);
  return active;
}

static gboolean
line_is_active (LvdsLine *line)
{
  return fake_is_on (line->name);
}

static void
line_free (LvdsLine *line)
{
  g_free (line);
}

LvdsLine *
lvds_gpio_open (const gchar *spec, const gchar *role, GError **error)
{
  static const LvdsLineClass klass = { line_set, line_is_active, line_free };
  LvdsLine *line;

  if (g_str_equal (spec, "missing")) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "No such line.");
    return NULL;
  }
  line = g_new0 (LvdsLine, 1);
  line->klass = &klass;
  line->name = g_strdup (spec);
  return line;
}

static FakePlane *
plane_of (LvdsOutput *output)
{
  return PLANE (((FakeOutput *) output)->name[0]);
}

static gboolean
configure (LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error)
{
  output->latency = GST_SECOND / lvds_mode_refresh_hz (&link->mode);
  return TRUE;
}

static gboolean
prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error)
{
  plane_of (output)->orientation = picture->orientation;
  return TRUE;
}

static gboolean
present (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  FakePlane *plane = plane_of (output);

  g_atomic_int_inc (&plane->presents);
  while (g_atomic_int_get (&plane->stalled)) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return FALSE;
    g_usleep (1000);
  }
  if (g_atomic_int_get (&plane->fails)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, "The plane failed.");
    return FALSE;
  }
  set ("signal", TRUE);
  set (((FakeOutput *) output)->name, TRUE);
  return TRUE;
}

static gboolean
drain (LvdsOutput *output, GCancellable *cancellable, GError **error)
{
  return TRUE;
}

static gboolean
hide (LvdsOutput *output, GError **error)
{
  set (((FakeOutput *) output)->name, FALSE);
  return TRUE;
}

static gboolean
signal_off (LvdsOutput *output, GError **error)
{
  set ("signal", FALSE);
  return hide (output, error);
}

static gboolean
restore (LvdsOutput *output, GError **error)
{
  set ("console", TRUE);
  return hide (output, error);
}

static LvdsSignalLife
signal_life (LvdsOutput *output)
{
  return fake.outlives_close ? LVDS_SIGNAL_OUTLIVES_CLOSE
                             : LVDS_SIGNAL_ENDS_AT_CLOSE;
}

static LvdsPanel *
describe_panel (LvdsOutput *output)
{
  return NULL;
}

const LvdsOutputKind lvds_output_kinds[] = { { "auto", "Fake" }, { NULL } };

const LvdsOutputKind *
lvds_output_kind_choose (const LvdsDisplaySettings *settings)
{
  return lvds_output_kinds;
}

LvdsOutput *
lvds_output_open (const LvdsDisplaySettings *settings,
    const LvdsReporter *reporter, GError **error)
{
  static const LvdsOutputClass klass = { .name = "fake",
    .configure = configure,
    .prepare = prepare,
    .present = present,
    .drain = drain,
    .signal_off = signal_off,
    .signal_life = signal_life,
    .describe_panel = describe_panel,
    .restore = restore,
    .hide = hide };
  FakeOutput *self = lvds_output_alloc (&klass, sizeof *self, reporter);
  LvdsOutput *output = &self->output;

  self->name[0] = settings->output.device[0];
  plane_of (output)->reporter = *reporter;
  output->identities[0] = g_strdup ("connector");
  output->shared_signal = fake.cannot_share ? NULL : &fake;
  output->panel_rotation = fake.panel_rotation;
  output->found_signal_on = output->keeps_found_signal = fake.found_on;
  return output;
}

LvdsTestRun *
fake_run_new (gchar plane, const gchar *properties)
{
  return lvds_test_run_new (SOURCE
      " ! video/x-raw,format=BGRx,width=64,height=32,framerate=25/1"
      " ! fakelvdssink name=sink panel=./timed.panel device=%c max-lateness=-1 "
      "power-guard=false %s",
      plane, properties);
}

static void
set_up (void)
{
  g_autofree gchar *folder = g_get_current_dir ();

  g_setenv ("LVDS_STATE_DIR", folder, TRUE);
  fake = (Fake){ .panel_rotation = GST_VIDEO_ORIENTATION_AUTO };
  trace = g_string_new (NULL);
  on = g_hash_table_new (NULL, NULL);
  write_timed_panel ("timed.panel", 1, 1, 1);
  fail_unless (gst_element_register (
      NULL, "fakelvdssink", GST_RANK_NONE, GST_TYPE_LVDS_SINK));
}

Suite *
fake_suite_new (const gchar *name, TCase **tcase)
{
  Suite *suite = lvds_test_suite_new (name, tcase);

  tcase_add_checked_fixture (*tcase, set_up, NULL);
  return suite;
}
