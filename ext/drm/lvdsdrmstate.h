/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns the frames of one CRTC into atomic commits. Tests and real commits take
 * the same path. Nothing here waits, and one thread at a time calls it. */
#pragma once

#include "ext/drm/lvdsdrmpipe.h"
#include "ext/lvdsscanout.h"

G_BEGIN_DECLS

typedef enum
{
  LVDS_DRM_ROUTE_DIRECT, /* a plane reads upstream's buffer */
  LVDS_DRM_ROUTE_STAGED, /* a plane reads a plain copy of it */
  LVDS_DRM_ROUTE_PACKED, /* a plane reads what the packer has drawn */
} LvdsDrmRoute;

/* One sink's picture on its planes. With no plane, it shows nothing. */
typedef struct
{
  LvdsDrmRoute route;
  LvdsDrmPlaneState primary; /* each holds a reference to its fb */
  LvdsDrmPlaneState overlay;
  /* The overlay is on, but below the primary plane, to be primed. */
  gboolean overlay_hidden;

  /* Of the sinks on a CRTC, the one with the largest area is the base: it is
   * below the others, and only it may use the primary plane. */
  gboolean is_base;
  gint64 area;
  gboolean lacks_plane; /* it shows nothing because no overlay is free */
  /* It only clears the way: the picture must be routed again after it. */
  gboolean is_interim;

  /* Has no overlays. Holds the buffer that a plane reads; NULL if packed. */
  LvdsPicture picture;
  gboolean counts; /* a frame of the stream, not black or a repeat */
} LvdsDrmFrame;

LvdsDrmFrame *lvds_drm_frame_new (LvdsDrmRoute route);
void lvds_drm_frame_free (LvdsDrmFrame *frame);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LvdsDrmFrame, lvds_drm_frame_free)

typedef struct
{
  LvdsDrmPipe *pipe;
  LvdsDrmStatus found; /* when the pipe was opened */
  GstStructure *connector_properties; /* or NULL */

  /* From set_mode. */
  drmModeModeInfo mode;
  LvdsScanout scanout;
  LvdsDrmFbInfo primary; /* what is drawn for the primary plane */
  /* The primary plane has another program's picture, which overlays leave. */
  gboolean keeps_primary;

  /* Our last commit of frames set this mode, and nobody has changed it. */
  gboolean in_control;

  /*< private >*/
  LvdsDrmFb *black;
} LvdsDrmState;

/* Takes pipe. */
void lvds_drm_state_init (LvdsDrmState *state, LvdsDrmPipe *pipe);
void lvds_drm_state_clear (LvdsDrmState *state);

/* Whether the kernel takes mode. It changes nothing. */
gboolean lvds_drm_state_test_mode (const LvdsDrmState *state,
    const drmModeModeInfo *mode, const LvdsScanout *scanout, GError **error);

/* For the commits from now on. Call it again before each takeover, as the
 * format of the primary plane depends on what the display shows by then. */
gboolean lvds_drm_state_set_mode (LvdsDrmState *state,
    const drmModeModeInfo *mode, const LvdsScanout *scanout, GError **error);

/* Whether the signal must stop before the primary plane can show fb_info. */
gboolean lvds_drm_state_needs_restart (const LvdsDrmState *state,
    const LvdsDrmStatus *status, const LvdsDrmFbInfo *fb_info);

/* frames has one LvdsDrmFrame for each sink that shows one. */
gboolean lvds_drm_state_test (LvdsDrmState *state, const GPtrArray *frames,
    gboolean allow_modeset, GError **error);

/* These commit without blocking, and set *fence to a sync file that signals at
 * the flip. Where the signal must first stop they commit only that, and set
 * *again: the caller waits for the fence and calls once more. */
gboolean lvds_drm_state_commit (LvdsDrmState *state, const GPtrArray *frames,
    gint *fence, gboolean *again, GError **error);
gboolean lvds_drm_state_commit_off (
    LvdsDrmState *state, gint *fence, gboolean *again, GError **error);
/* Puts back all that our commits have changed. */
gboolean lvds_drm_state_commit_found (
    LvdsDrmState *state, gint *fence, gboolean *again, GError **error);

G_END_DECLS
