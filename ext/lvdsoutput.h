/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The interface between the sink and a transmitter.
 *
 * An output's constructor finds and opens its device without disturbing it.
 * Then comes
 *
 *   configure, { prepare, present, [drain] }..., signal_off
 *
 * any number of times; configure is repeated only while the signal is off. One
 * thread at a time makes these calls. Every wait has a timeout, and ends with
 * G_IO_ERROR_CANCELLED when its cancellable, which may be NULL, is cancelled;
 * a cancelled call loses nothing and can be made again. */
#pragma once

#include <gio/gio.h>

#include "ext/lvdsreporter.h"
#include "ext/lvdssignal.h"
#include "gst/pack/lvdspacker.h"
#include "gst/power/lvdssequencer.h"

G_BEGIN_DECLS

typedef struct _LvdsOutput LvdsOutput;

/* What every output is told. */
typedef struct
{
  gchar *device; /* or NULL */
  LvdsPackSettings pack;
} LvdsOutputSettings;

typedef struct
{
  guint64 shown;
  guint64 dropped; /* presented, but never shown */
  guint64 copied; /* went through the packer */
  guint64 zero_copy;
  guint64 missed_vblanks;
  guint64 repeated;
  guint64 underruns;
  gdouble refresh_hz; /* measured; 0 until it is known */
  const gchar *kernel; /* static */
} LvdsOutputCounters;

/* A format that a plane reads by itself. */
typedef struct
{
  LvdsDmaFormat dma;
  GstVideoFormat format; /* UNKNOWN where GStreamer has no such format */
} LvdsPlaneFormat;

/* What closing an output does to a signal that is on. */
typedef enum
{
  LVDS_SIGNAL_RECORDED, /* nothing: it went to a file */
  LVDS_SIGNAL_ENDS_AT_CLOSE,
  LVDS_SIGNAL_OUTLIVES_CLOSE,
} LvdsSignalLife;

/* The lvds_output_ functions of the same names, below, describe these. */
typedef struct
{
  const gchar *name;

  gboolean (*configure) (
      LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error);
  gboolean (*prepare) (LvdsOutput *output, const LvdsPicture *picture,
      GCancellable *cancellable, GError **error);
  gboolean (*present) (
      LvdsOutput *output, GCancellable *cancellable, GError **error);
  gboolean (*drain) (
      LvdsOutput *output, GCancellable *cancellable, GError **error);

  /* The rest are optional. */
  gboolean (*signal_off) (LvdsOutput *output, GError **error);
  LvdsSignalLife (*signal_life) (LvdsOutput *output); /* else ENDS_AT_CLOSE */
  /* Frees what the implementation added, but not the output itself. */
  void (*close) (LvdsOutput *output);
  LvdsPanel *(*describe_panel) (LvdsOutput *output);
  GstBufferPool *(*create_pool) (LvdsOutput *output, GstCaps *caps,
      const LvdsPicture *picture, gboolean needs_dmabuf, guint *min_buffers);
  void (*release_buffers) (LvdsOutput *output, GCancellable *cancellable);
  gboolean (*would_change_mode) (LvdsOutput *output, const LvdsLink *link);
  gboolean (*restore) (LvdsOutput *output, GError **error);
  gboolean (*hide) (LvdsOutput *output, GError **error);
  /* handle comes zeroed. */
  void (*get_signal_handle) (LvdsOutput *output, LvdsSignalHandle *handle);

  /* An output that has these two simulates the panel's supply and backlight.
   * The first tells it how the panel was found, and the second of each power
   * step after that, on any thread. */
  void (*assume_power) (LvdsOutput *output, gboolean on, gint64 off_ns);
  void (*watch_power) (LvdsOutput *output, LvdsStep step, gint64 time_ns);
} LvdsOutputClass;

/* The first member of each implementation. */
struct _LvdsOutput
{
  const LvdsOutputClass *klass;
  LvdsReporter reporter;

  /* Facts that the constructor or configure fills in. */
  /* Of each device, alike in all that drive this panel; ends with NULL. */
  gchar *identities[LVDS_MAX_PORTS + 1];
  /* The path of each. Those who may write to it are trusted with its panel. */
  gchar *nodes[LVDS_MAX_PORTS];
  gchar *sysfs_path; /* of the DRM connector, or NULL */
  gboolean takes_rgb; /* the transmitter maps the bits, not the sink */
  gboolean imports_dmabuf;
  /* Of LvdsPlaneFormat, or NULL. The first configure sets it for good. */
  GArray *plane_formats;
  /* The turn that makes a picture upright; AUTO if the device does not say. */
  GstVideoOrientationMethod panel_rotation;
  /* Equal in all outputs of this process that share one signal, each on a plane
   * of its own. NULL for an output that cannot share. */
  gconstpointer shared_signal;
  GstClockTime latency; /* from present to the panel */
  /* The device cannot be asked whether a signal is on. */
  gboolean write_only;
  /* A signal was on before ours, which restore can bring back. */
  gboolean found_signal_on;
  /* It has the link's mode, so neither present nor restore interrupts it. */
  gboolean keeps_found_signal;
  /* The last signal_off could not end a signal that another program has. */
  gboolean signal_is_taken;
  /* For a device that can keep a signal waiting after present has returned:
   * the monotonic time until which it did so at least. Set by drain; or 0. */
  gint64 signal_start_us;

  /* The lvds_output_ functions keep this. */
  gboolean prepared;

  GMutex counters_lock;
  LvdsOutputCounters counters;
};

/* For implementations: a zeroed output of size bytes. */
gpointer lvds_output_alloc (
    const LvdsOutputClass *klass, gsize size, const LvdsReporter *reporter);

/* Stands in for a transmitter that could not be opened, so that its panel can
 * still be powered down. It shows nothing. */
LvdsOutput *lvds_output_new_absent (const LvdsReporter *reporter);

/* For implementations, on any thread: adds to a field of output->counters. */
void lvds_output_count (LvdsOutput *output, guint64 *counter, guint64 n);
void lvds_output_set_kernel (LvdsOutput *output, const gchar *kernel);

/* Leaves the transmitter as it is; see lvds_output_signal_life (). */
void lvds_output_free (LvdsOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsOutput, lvds_output_free)

/* The panel as the device knows it, for users who name none; or NULL. */
LvdsPanel *lvds_output_describe_panel (LvdsOutput *output);

/* Allocates and tests all that the link needs, with nothing yet on the wire.
 * A device that insists on its own mode writes that to link->mode. */
gboolean lvds_output_configure (
    LvdsOutput *output, LvdsPanel *panel, LvdsLink *link, GError **error);

/* A pool whose buffers can be shown with no copy, not yet configured; or NULL.
 * Either way *min_buffers is how many of upstream's buffers the output may
 * keep at once. picture, which has no buffer, is how a whole frame would be
 * placed now, or NULL if no plane would read the pool. With needs_dmabuf,
 * upstream would fail on ordinary memory. */
GstBufferPool *lvds_output_create_pool (LvdsOutput *output, GstCaps *caps,
    const LvdsPicture *picture, gboolean needs_dmabuf, guint *min_buffers);

/* Does all the slow work for a frame, out of the panel's sight. It replaces a
 * frame that was prepared but not presented. GST_STREAM_ERROR_WRONG_TYPE, here
 * or from present, means that no plane takes an opaque picture; the output is
 * then still fit for others. */
gboolean lvds_output_prepare (LvdsOutput *output, const LvdsPicture *picture,
    GCancellable *cancellable, GError **error);

/* Sends the prepared frame on its way, if there is one. Where the signal is
 * off this turns it on, and returns as soon as it has: the panel's supply is
 * already up, and allows only milliseconds. */
gboolean lvds_output_present (
    LvdsOutput *output, GCancellable *cancellable, GError **error);

/* Waits until the panel has the whole of the last frame presented. */
gboolean lvds_output_drain (
    LvdsOutput *output, GCancellable *cancellable, GError **error);

/* Returns as soon as the signal has ended, and within seconds even if the
 * device has failed. Lets go of upstream's buffers. Harmless when the signal is
 * off. */
gboolean lvds_output_signal_off (LvdsOutput *output, GError **error);

/* Keeps the picture up, but lets go of upstream's buffers. */
void lvds_output_release_buffers (
    LvdsOutput *output, GCancellable *cancellable);

/* For an output with a shared_signal: takes its picture off the panel and lets
 * go of upstream's buffers, but leaves the signal to the others. */
gboolean lvds_output_hide (LvdsOutput *output, GError **error);

/* FALSE if the device would answer a configure for link with the mode that it
 * has. Asking does not disturb the signal. */
gboolean lvds_output_would_change_mode (
    LvdsOutput *output, const LvdsLink *link);

/* Shows again what was there before; only if found_signal_on. A later present
 * takes the display back. */
gboolean lvds_output_restore (LvdsOutput *output, GError **error);

LvdsSignalLife lvds_output_signal_life (LvdsOutput *output);

/* For the power guard, which ends the signal if this process dies. It is asked
 * again before each power-up, and when a picture is held. */
LvdsSignalHandle lvds_output_get_signal_handle (LvdsOutput *output);

/* Both are safe on any thread. */
LvdsOutputCounters lvds_output_get_counters (LvdsOutput *output);
void lvds_output_reset_counters (LvdsOutput *output);

G_END_DECLS
