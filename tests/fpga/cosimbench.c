/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Clocks the core, with a DMA engine that reads standard input on one side and
 * a panel on the other. Simulated time stands still while it waits for input,
 * so the result does not depend on how fast the host is. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cosimcore.h"
#include "cosimstore.h"
#include "serialpanel.h"

/* In halves of a bit time. The bus is faster than the pixels, and the two
 * periods have no common factor, so its edges fall at every phase. */
#define PIXEL_PERIOD 14
#define BUS_PERIOD 11
#define RESET_TIME 100
#define TIME_LIMIT 400000000

typedef struct
{
  gint ports;
  gint64 starve_at; /* a beat */
  gint64 starve_for; /* pixel clocks */
  /* XDMA pauses wherever its ring of descriptors wraps, and between writes. */
  gint64 ring; /* beats */
  gint64 ring_start;
  gint64 pause; /* pixel clocks */
  gint64 frame; /* beats */
  gint64 gap; /* pixel clocks */
  Store *store; /* in place of standard input, or NULL */
  gint64 beats;
  gint64 resume_time;
  GRand *random;
} Dma;

/* In pixel clocks, after the last beat that was taken. */
static gint64
get_pause (const Dma *dma)
{
  return (dma->beats == dma->starve_at ? dma->starve_for : 0) +
      (dma->ring && (dma->ring_start + dma->beats) % dma->ring == 0 ? dma->pause
                                                                    : 0) +
      (dma->beats % dma->frame == 0 ? dma->gap : 0);
}

static gboolean
fetch_beat (Dma *dma, guint8 *data)
{
  gsize size = (gsize) 4 * dma->ports;

  return dma->store ? store_read (dma->store, data, size)
                    : fread (data, 1, size, stdin) > 0;
}

/* After a rising edge of the bus clock, at which a beat may have been taken. */
static void
drive_bus (Dma *dma, CorePins *pins, gboolean taken, gint64 time)
{
  if (taken) {
    pins->tvalid = FALSE;
    dma->beats++;
    dma->resume_time = time + get_pause (dma) * PIXEL_PERIOD;
  }
  if (pins->tvalid)
    return;

  /* A stream's last beat may be short. */
  memset (pins->tdata, 0, sizeof pins->tdata);
  if (time >= dma->resume_time && g_rand_int (dma->random) % 16 != 0)
    pins->tvalid = fetch_beat (dma, pins->tdata);
  /* This looks like a frame's start, to catch a core that ignores tvalid. */
  if (!pins->tvalid)
    memset (pins->tdata, 0xff, sizeof pins->tdata);
}

typedef struct
{
  gint rasters; /* to wait for; 0 waits for the signal to end */
  gint64 enable_at; /* pixel clocks */
  gint64 disable_at;
} Plan;

static void
simulate (const Plan *plan, Dma *dma, SerialPanel *panel)
{
  CorePins pins = { 0 };
  guint underruns = 0, cuts = 0, locks = 0;
  gboolean was_locked = FALSE;
  gint64 last_signal = -1;

  for (gint64 time = 0; time < TIME_LIMIT; time++) {
    gint64 clocks = time / PIXEL_PERIOD;
    CorePins before = pins;

    pins.aresetn = time >= RESET_TIME;
    pins.enable = clocks >= plan->enable_at && clocks < plan->disable_at;
    pins.bit_clk = time % 2 == 0;
    pins.pixel_clk = time % PIXEL_PERIOD < PIXEL_PERIOD / 2;
    pins.aclk = time % BUS_PERIOD < BUS_PERIOD / 2;
    core_evaluate (&pins);
    if (!pins.aresetn)
      continue;

    if (time % BUS_PERIOD == 0 && dma->store)
      store_clock (dma->store, &before, &pins);
    if (time % BUS_PERIOD == 0)
      drive_bus (dma, &pins, before.tvalid && before.tready, time);
    if (!pins.bit_clk)
      serial_panel_sample (panel, pins.clock_lanes, pins.data_lanes);
    if (time % PIXEL_PERIOD != 0)
      continue;

    underruns += pins.underrun;
    cuts += pins.cut;
    locks += pins.locked && !was_locked;
    was_locked = pins.locked;
    if (pins.signal_on)
      last_signal = clocks;
    if (plan->rasters
            ? serial_panel_count_rasters (panel) == (guint) plan->rasters
            : last_signal >= 0 && clocks > last_signal + 100) {
      g_print ("%u locks, %u underruns, %u cuts\n", locks, underruns, cuts);
      return;
    }
  }
  g_error ("the simulation does not end");
}

int
main (int argc, char **argv)
{
  SerialPanelSpec spec = { .segments = 1 };
  Plan plan = { .disable_at = G_MAXINT64 };
  Dma dma = { 0 };
  gint flips = 0;
  const GOptionEntry options[] = {
    { "width", 0, 0, G_OPTION_ARG_INT, &spec.width },
    { "height", 0, 0, G_OPTION_ARG_INT, &spec.height },
    { "ports", 0, 0, G_OPTION_ARG_INT, &spec.ports },
    { "segments", 0, 0, G_OPTION_ARG_INT, &spec.segments },
    { "even-first", 0, 0, G_OPTION_ARG_NONE, &spec.even_first },
    { "jeida", 0, 0, G_OPTION_ARG_NONE, &spec.jeida },
    { "mirrored", 0, 0, G_OPTION_ARG_NONE, &spec.mirrored },
    { "rasters", 0, 0, G_OPTION_ARG_INT, &plan.rasters },
    { "enable-at", 0, 0, G_OPTION_ARG_INT64, &plan.enable_at },
    { "disable-at", 0, 0, G_OPTION_ARG_INT64, &plan.disable_at },
    { "starve-at", 0, 0, G_OPTION_ARG_INT64, &dma.starve_at },
    { "starve-for", 0, 0, G_OPTION_ARG_INT64, &dma.starve_for },
    { "ring", 0, 0, G_OPTION_ARG_INT64, &dma.ring },
    { "ring-start", 0, 0, G_OPTION_ARG_INT64, &dma.ring_start },
    { "pause", 0, 0, G_OPTION_ARG_INT64, &dma.pause },
    { "gap", 0, 0, G_OPTION_ARG_INT64, &dma.gap },
    { "flips", 0, 0, G_OPTION_ARG_INT, &flips },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new ("PICTURES.rgb");
  g_autoptr (GMappedFile) pictures = NULL;
  SerialPanel *panel;

  g_option_context_add_main_entries (context, options, NULL);
  if (g_option_context_parse (context, &argc, &argv, NULL) && argc == 2)
    pictures = g_mapped_file_new (argv[1], FALSE, NULL);
  if (!pictures) {
    g_printerr ("Bad options, or no pictures. See --help.\n");
    return EXIT_FAILURE;
  }

  spec.pictures = g_mapped_file_get_bytes (pictures);
  dma.ports = spec.ports;
  dma.frame = (gint64) spec.width * spec.height / spec.ports;
  if (flips)
    dma.store = store_new (flips, 3 * dma.frame - 1);
  dma.random = g_rand_new_with_seed (1);
  panel = serial_panel_new (&spec);
  simulate (&plan, &dma, panel);

  serial_panel_free (panel);
  g_clear_pointer (&dma.store, store_free);
  g_rand_free (dma.random);
  g_bytes_unref (spec.pictures);
  return EXIT_SUCCESS;
}
