/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For tests that run in the emulated machine: its fake hardware, and what the
 * kernel's log says was done to it. */
#pragma once

#include "tests/power/lvdspowertest.h"

G_BEGIN_DECLS

#define CLASS "/sys/class/backlight/fakepanel/"
#define PWM_CHIP "/sys/class/pwm/pwmchip0/"
#define KNOBS "/sys/module/fakepanel/parameters/"

/* The suite's tests each have "quick.panel", which waits for these times. */
Suite *kernel_suite_new (const gchar *name, TCase **tcase);

#define QUICK "panel=./quick.panel "
#define QUICK_TO_BACKLIGHT_MS 60
#define QUICK_TO_SIGNAL_OFF_MS 40
#define QUICK_OFF_TIME_MS 200

/* A shrunken panel whose lamp needs no start, which might or might not end
 * within a clip. */
void write_warm_panel (const gchar *path, const gchar *model);

/* Loads fresh hardware, all off, with these parameters of fakepanel. */
void kernel_plug (const gchar *parameters);

/* Starts the trace afresh, as a forked process must that wants its own. */
void kernel_follow (void);

void kernel_write (const gchar *path, const gchar *text);

/* What has changed since the last call, each followed by a space:
 *
 *   gpio0=1            a line's level
 *   signal=1           the LVDS connector's, or LitePCIe's DMA
 *   class=128          the backlight device's light, 0 while it is powered down
 *   pwm=250/1000       microseconds high in each period, or "off"
 *   i2c=aa80           bytes written to the DS1805, changed or not */
gchar *kernel_trace (void);
void assert_trace (const gchar *expected);

/* Waits for one of those, and leaves the trace to be read. */
void kernel_await (const gchar *change);

/* The kernel's time of the last such change, in milliseconds. */
gdouble kernel_ms (const gchar *change);

/* Fails unless the last of these changes came at least so far apart. */
void assert_waited (const gchar *first, const gchar *second, gdouble ms);

/* Plays a clip and goes to NULL, with no complaint. */
void play_clip (const gchar *properties);

G_END_DECLS
