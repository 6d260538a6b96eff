/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A Linux frame buffer: its ioctls and its memory. */
#pragma once

#include <gio/gio.h>
#include <gst/gst.h>
#include <linux/fb.h>

#include "ext/lvdssignal.h"

G_BEGIN_DECLS

GST_DEBUG_CATEGORY_EXTERN (lvds_fbdev_debug);

typedef struct fb_var_screeninfo LvdsFbdevMode;

typedef struct
{
  gchar *path;
  gint fd;
  guint number; /* the N of fbN */
  LvdsFbdevMode mode;
  struct fb_fix_screeninfo fix;
  guint8 *memory; /* fix.smem_len bytes */
} LvdsFbdevDevice;

/* Changes nothing on the screen. */
LvdsFbdevDevice *lvds_fbdev_device_open (const gchar *path, GError **error);
void lvds_fbdev_device_free (LvdsFbdevDevice *device);

/* Replaces *mode with what the driver would make of it, unless it refuses. */
gboolean lvds_fbdev_device_test_mode (
    LvdsFbdevDevice *device, LvdsFbdevMode *mode);

/* Moves the memory and changes fix, unless the device has that mode already. */
gboolean lvds_fbdev_device_set_mode (
    LvdsFbdevDevice *device, const LvdsFbdevMode *mode, GError **error);

/* Fails if the device is gone, or another program has changed its layout. */
gboolean lvds_fbdev_device_check (LvdsFbdevDevice *device, GError **error);

gboolean lvds_fbdev_device_pan (
    LvdsFbdevDevice *device, guint x, guint y, GError **error);

/* For drivers that send the memory on some time after it is written. */
void lvds_fbdev_device_flush (LvdsFbdevDevice *device);

/* These two are FALSE if the driver cannot. */
gboolean lvds_fbdev_device_wait_for_vsync (LvdsFbdevDevice *device);
gboolean lvds_fbdev_device_blank (LvdsFbdevDevice *device, gboolean blank);

/* The calls with which another process can blank it. */
void lvds_fbdev_device_get_signal_handle (
    const LvdsFbdevDevice *device, LvdsSignalHandle *handle);

/* Whether they differ in nothing but the position of the picture. */
gboolean lvds_fbdev_mode_equal (const LvdsFbdevMode *a, const LvdsFbdevMode *b);

G_END_DECLS
