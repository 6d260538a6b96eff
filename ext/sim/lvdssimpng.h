/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Saves the simulated panel's picture. */
#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

/* Fails if a picture could not be saved at path. Changes nothing there. */
gboolean lvds_sim_png_check (const gchar *path, GError **error);

/* Saves an RGB frame. A regular file is replaced whole or not at all. */
gboolean lvds_sim_png_save (
    const gchar *path, const GstVideoFrame *picture, GError **error);

G_END_DECLS
