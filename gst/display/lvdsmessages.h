/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Errors and warnings on the bus. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Post error's message as it is, under the nearest of GStreamer's codes. */
void lvds_post_error (GstElement *element, const GError *error);
void lvds_post_warning (GstElement *element, const GError *error);

G_END_DECLS
