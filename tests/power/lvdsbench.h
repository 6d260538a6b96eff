/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel on a test bench: stand-in devices on a clock that only waits move.
 * The bench outlives each LvdsPower, as hardware outlives a process. */
#pragma once

#include "ext/sim/lvdssimpower.h"
#include "gst/display/lvdspower.h"
#include "tests/power/lvdsdatasheets.h"

G_BEGIN_DECLS

#define MS LVDS_NS_PER_MS

typedef enum
{
  WIRE_SUPPLY =
      1 << 0, /* otherwise it follows the signal, as a kernel's does */
  WIRE_PIN = 1 << 1,
  WIRE_ENABLE = 1 << 2,
  WIRE_DIMMER = 1 << 3,
  WIRE_ALL = (1 << 4) - 1,
  WIRE_DIMMER_ON_PANEL = 1 << 4,
  WIRE_BLIND = 1 << 5, /* the transmitter cannot tell whether it is on */
} Wires;

/* Video modes: whatever a test puts in Bench.mode. */
#define NO_SIGNAL 0

typedef struct
{
  LvdsPanel *panel;
  Wires wires;
  LvdsLink link;
  LvdsOutput *output; /* of the latest bench_open */
  LvdsSimPower *judge; /* holds the devices against the datasheet */
  GCancellable *cancellable; /* never NULL; see bench_rearm */
  gchar *state_folder;
  GThread *test_thread;

  /* Settings, for the next open or call. */
  guint mode;
  gboolean pin_high;
  gboolean perceptual;
  gdouble floor;
  gint64 start_ns; /* for which the lamp needs full drive */
  gint64 call_ns; /* that a device call takes */
  gint64 signal_on_ns; /* that starting the signal takes on top */
  gint64 supply_off_ns; /* that switching the supply off takes on top */
  gint64 listener_ns; /* that each message takes */
  guint fail_at; /* this call fails; counted from 1 */
  guint cancel_at; /* this call or wait is when the stop comes */
  GFunc on_clock_read; /* called with the bench, on the test's thread */
  gpointer clock_data;

  /* The backlight's thread shares all that follows. */
  GRecMutex lock;
  gboolean dimmer_fails;
  gint64 now_ns;
  guint calls;
  const gchar *failed; /* the device of the call that failed */
  gboolean supply, pin, enable;
  gdouble drive;
  guint signal; /* its mode */
  guint found_signal;
  GString *trace; /* of the devices: "supply+ signal+ light+ " */
  GString *steps; /* as told: "supply-on signal-on " */
  gint64 step_ns[LVDS_N_STEPS];
  GPtrArray *warnings; /* of text */
} Bench;

Bench *bench_new (const Datasheet *sheet, Wires wires);
void bench_free (Bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bench, bench_free)

/* As a new process would. */
LvdsPower *bench_open (Bench *bench);

/* Settles and powers up, as the sink does for a frame. */
gboolean bench_show (Bench *bench, LvdsPower *power, GError **error);

/* Gives the bench a fresh cancellable, and forgets what it has seen. */
void bench_rearm (Bench *bench);

/* Lights the panel, long ago, as a boot loader would. */
void bench_light (Bench *bench, guint mode, gdouble drive);

/* Everything drops at once, as some GPIO chips do when their user dies. */
void bench_cut (Bench *bench);

void bench_idle (Bench *bench, gint64 time_ns);
gboolean bench_is_lit (Bench *bench);
gboolean bench_is_off (Bench *bench);

/* Fails the test if the judge has seen a violation. */
void bench_assert_lawful (Bench *bench);

/* A new folder, in memory where there is such a place. */
gchar *bench_make_folder (void);
void bench_remove_folder (const gchar *folder);

G_END_DECLS
