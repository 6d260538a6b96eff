/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the elements post on the bus. */
#pragma once

#include "ext/lvdsoutput.h"

G_BEGIN_DECLS

/* Post error's message as it is, under the nearest of GStreamer's codes. */
void gst_lvds_post_error (GstElement *element, const GError *error);
void gst_lvds_post_warning (GstElement *element, const GError *error);

void gst_lvds_set_no_panel_error (GError **error);

/* The structure of the "lvds-link" element message. */
GstStructure *gst_lvds_describe_link (
    const LvdsPanel *panel, const LvdsLink *link, LvdsOutput *output);

G_END_DECLS
