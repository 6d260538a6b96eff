/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the tests of output=fbdev share. They run in the emulated machine. */
#pragma once

#include <linux/fb.h>

#include "tests/power/lvdskernel.h"

G_BEGIN_DECLS

#define WIDTH 320
#define HEIGHT 240
#define N_FRAMES 4

/* Each test starts with no frame buffer, beside a clip of noise and its panel.
 */
Suite *fbdev_suite_new (const gchar *name, TCase **tcase);

/* Loads a driver, which makes /dev/fb0 with the console on it. */
void plug (const gchar *module, const gchar *parameters);
void remove_console (void);

/* KD_TEXT or KD_GRAPHICS. */
gint console_mode (void);

/* An ioctl on /dev/fb0, which must succeed. */
void fb_call (guint request, gpointer argument);
struct fb_var_screeninfo fb_mode (void);

/* The lines of memory that are being shown. */
GBytes *fb_read (void);

LvdsTestRun *clip_run_new (const gchar *properties);

/* Plays the clip to its end with no complaint, and leaves it on the screen. */
LvdsTestRun *clip_show (const gchar *properties);

/* Goes to NULL, with no complaint. */
void clip_stop (LvdsTestRun *run);

/* Of the clip's last frame, as 0xRRGGBB. */
guint32 clip_pixel (guint x, guint y);

/* What QEMU's display shows. */
LvdsTestImage *screenshot (void);

/* Fails unless that is the clip's last frame, in the bits of mask. */
void assert_screen_shows_clip (guint32 mask);

/* Fails unless the start is refused with these words. */
void assert_refused (
    const gchar *properties, const gchar *cause, const gchar *remedy);

G_END_DECLS
