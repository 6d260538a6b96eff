/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connector that sinks can share, and GPIO lines, in place of the real ones.
 * Each sink's device property names its plane, with one letter. */
#pragma once

#include "ext/lvdsoutput.h"
#include "tests/power/lvdspowertest.h"

G_BEGIN_DECLS

typedef struct
{
  /* The reporter is set once the plane has been opened. */
  LvdsReporter reporter;
  GstVideoOrientationMethod orientation; /* of its last picture */

  /* These are atomic. */
  gint presents; /* begun */
  gint stalled; /* present waits until this is cleared, or it is cancelled */
  gint fails; /* present does */
} FakePlane;

typedef struct
{
  /* What outputs say when they are opened. */
  gboolean found_on;
  gboolean outlives_close;
  gboolean cannot_share;
  GstVideoOrientationMethod panel_rotation;

  FakePlane planes[3];
} Fake;

extern Fake fake;

#define PLANE(name) (&fake.planes[(name) - 'a'])

/* A suite in which lvdssink has the stand-ins. */
Suite *fake_suite_new (const gchar *name, TCase **tcase);

/* An endless pipeline to a plane, for the entry timed.panel. */
LvdsTestRun *fake_run_new (gchar plane, const gchar *properties);

/* Compares and forgets the changes so far: "supply+ signal+ a+ light+ ". */
void fake_assert_trace (const gchar *expected);

/* Whether a line, the signal or a plane is. */
gboolean fake_is_on (const gchar *name);

/* The state file of a device that was locked, or NULL. */
gchar *fake_read_state (void);

G_END_DECLS
