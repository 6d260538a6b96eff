/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Puts scenes on a pipe, one commit at a time, and knows which is showing. */
#pragma once

#include "ext/drm/lvdsdrmpipe.h"
#include "ext/drm/lvdsdrmscene.h"

G_BEGIN_DECLS

/* Times are on the monotonic clock. */
typedef struct
{
  const LvdsDrmScene *scene;
  gboolean shown; /* else the rest is unset */
  gboolean took_over; /* the commit may have been a modeset */
  GstClockTime commit_time;
  GstClockTime flip_time;
  /* Of a recent vblank. 0 for a device that has none. */
  guint64 vblank_sequence;
  GstClockTime vblank_time;
} LvdsDrmFlip;

typedef struct
{
  /* The owner sets these, and keeps them alive. */
  LvdsDrmPipe *pipe;
  const GstStructure *connector_properties; /* both may be NULL */
  const GstStructure *plane_properties;
  gboolean bit_exact; /* the pixels are no colours: bypass the gamma tables */
  void (*on_flip) (gpointer data, const LvdsDrmFlip *flip);
  gpointer data;

  /* The owner may read these. */
  drmModeModeInfo mode;
  /* The video is on an overlay, above somebody else's picture. */
  gboolean keeps_primary;
  LvdsDrmScene *showing; /* each may be NULL */
  LvdsDrmScene *pending;

  /* The rest is private. */
  gboolean in_control; /* the last commit was a scene, in this mode */
  gboolean starting; /* it took over, and the raster may not be running yet */
  gboolean committed; /* and fence is open */
  gint fence;
  gint64 commit_time_us;
} LvdsDrmScreen;

/* Lets go of the scenes, and changes nothing else. */
void lvds_drm_screen_clear (LvdsDrmScreen *screen);

/* For the scenes from now on. */
void lvds_drm_screen_set_mode (
    LvdsDrmScreen *screen, const drmModeModeInfo *mode);

gboolean lvds_drm_screen_test (
    LvdsDrmScreen *screen, const LvdsDrmScene *scene, GError **error);

/* Waits for the last commit, then commits scene, and takes it if that works. */
gboolean lvds_drm_screen_show (LvdsDrmScreen *screen, LvdsDrmScene *scene,
    GCancellable *cancellable, GError **error);

/* Waits until the last commit is on the screen, and frees what it replaced. */
gboolean lvds_drm_screen_wait (
    LvdsDrmScreen *screen, GCancellable *cancellable, GError **error);
/* The same, if that takes no waiting. */
void lvds_drm_screen_poll (LvdsDrmScreen *screen);
/* The same, if that commit turned the signal on. */
gboolean lvds_drm_screen_wait_for_signal (
    LvdsDrmScreen *screen, GCancellable *cancellable, GError **error);

/* Ends within a second and lets go of the scenes, whatever happens. */
gboolean lvds_drm_screen_turn_off (LvdsDrmScreen *screen, GError **error);

/* Puts back all that our commits have changed. */
gboolean lvds_drm_screen_restore (LvdsDrmScreen *screen, GError **error);

G_END_DECLS
