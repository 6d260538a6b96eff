/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A CRTC that the sinks of one process share, each through a layer.
 *
 * The kernel takes one commit for each refresh. So a layer queues its frame,
 * and the first thread to see the flip commits the frames of all layers.
 *
 * One thread at a time may use a layer. Different layers may be used at once.
 */
#pragma once

#include "ext/drm/lvdsdrmfind.h"
#include "ext/drm/lvdsdrmstate.h"

G_BEGIN_DECLS

typedef struct _LvdsDrmCrtc LvdsDrmCrtc;

/* Times are on the monotonic clock. */
typedef struct
{
  const LvdsDrmFrame *frame;
  gboolean shown; /* else the rest is unset */
  gboolean took_over; /* the commit may have been a modeset */
  GstClockTime commit_time;
  GstClockTime flip_time;
  /* Of a recent vblank. 0 for a device that has none. */
  guint64 vblank_sequence;
  GstClockTime vblank_time;
} LvdsDrmFlip;

/* These come on any thread, under the CRTC's lock, and must return at once. */
typedef struct
{
  void (*flip) (gpointer data, const LvdsDrmFlip *flip);
  /* The layer's picture is off the screen, or has to move to another plane. */
  void (*redraw) (gpointer data);
  gpointer data;
} LvdsDrmLayerFuncs;

typedef struct
{
  /* These do not change. */
  LvdsDrmCrtc *crtc;
  LvdsDrmPipe *pipe;
  LvdsDrmPlane *plane; /* that plane-id names, or NULL */
  gboolean found_lit;

  /*< private >*/
  LvdsDrmLayerFuncs funcs;
  gboolean has_mode;
  LvdsDrmFrame *queued; /* waits for a commit */
  LvdsDrmFrame *pending; /* committed, and waits for its flip */
  LvdsDrmFrame *current; /* on the screen */
} LvdsDrmLayer;

/* Changes nothing on the display. */
LvdsDrmLayer *lvds_drm_layer_open (const LvdsDrmWanted *wanted,
    const GstStructure *connector_properties, const LvdsDrmLayerFuncs *funcs,
    GError **error);
/* Its picture stays until another layer's next commit. */
void lvds_drm_layer_free (LvdsDrmLayer *layer);

/* TRUE, with *mode, if another layer has set one, which then cannot change. */
gboolean lvds_drm_layer_get_shared_mode (
    LvdsDrmLayer *layer, drmModeModeInfo *mode);
gboolean lvds_drm_layer_test_mode (LvdsDrmLayer *layer,
    const drmModeModeInfo *mode, const LvdsScanout *scanout, GError **error);
gboolean lvds_drm_layer_set_mode (LvdsDrmLayer *layer,
    const drmModeModeInfo *mode, const LvdsScanout *scanout, GError **error);

/* Whether the signal that was found goes on unbroken under our frames. */
gboolean lvds_drm_layer_keeps_found_signal (LvdsDrmLayer *layer);

/* The planes that a layer's next frame may use. */
typedef struct
{
  gboolean is_base;
  gint64 area;
  gboolean primary_is_free; /* no other layer is the base */
  gboolean keeps_primary;
  gboolean is_shared;
  LvdsDrmFbInfo primary;
  GPtrArray *overlays; /* LvdsDrmPlane; the one that it has comes first */
  gboolean
      overlay_is_coming; /* there is none, until the base gives its own up */
  guint generation; /* changes when a refused frame is worth another test */
} LvdsDrmPlanes;

/* For a picture that covers area pixels. */
gboolean lvds_drm_layer_get_planes (
    LvdsDrmLayer *layer, gint64 area, LvdsDrmPlanes *planes, GError **error);
void lvds_drm_planes_clear (LvdsDrmPlanes *planes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LvdsDrmPlanes, lvds_drm_planes_clear)

gboolean lvds_drm_layer_is_primed (
    LvdsDrmLayer *layer, const LvdsDrmPlane *plane);

/* Tests frame, together with the other layers' frames. */
gboolean lvds_drm_layer_test (LvdsDrmLayer *layer, LvdsDrmFrame *frame,
    gboolean allow_modeset, GError **error);

/* Waits for the last flip and commits *frame, which it takes if that succeeds.
 * G_IO_ERROR_WOULD_BLOCK means that another layer has since taken its plane. */
gboolean lvds_drm_layer_commit (LvdsDrmLayer *layer, LvdsDrmFrame **frame,
    GCancellable *cancellable, GError **error);

/* Waits until the layer's last frame is on the screen. */
gboolean lvds_drm_layer_wait (
    LvdsDrmLayer *layer, GCancellable *cancellable, GError **error);
/* The same, only if its commit turned the signal on. */
gboolean lvds_drm_layer_wait_for_signal (
    LvdsDrmLayer *layer, GCancellable *cancellable, GError **error);

/* Whether the signal is ours, if only until another DRM master gives it back.
 */
gboolean lvds_drm_layer_has_signal (LvdsDrmLayer *layer);

/* Whether fb is on the screen, or on its way there. */
gboolean lvds_drm_layer_uses_fb (LvdsDrmLayer *layer, const LvdsDrmFb *fb);

/* If the screen shows upstream's buffer, its picture, with a new reference. */
gboolean lvds_drm_layer_get_direct_picture (
    LvdsDrmLayer *layer, LvdsPicture *picture);

/* These let go of the frames whatever happens: hide of the layer's own, and the
 * other two of every layer's. *taken tells that another master keeps it on. */
gboolean lvds_drm_layer_hide (LvdsDrmLayer *layer, GError **error);
gboolean lvds_drm_layer_turn_off (
    LvdsDrmLayer *layer, gboolean *taken, GError **error);
gboolean lvds_drm_layer_restore (LvdsDrmLayer *layer, GError **error);

/* Sleeps for a time. FALSE if that is cancelled. */
gboolean lvds_drm_sleep (gint64 us, GCancellable *cancellable, GError **error);

G_END_DECLS
