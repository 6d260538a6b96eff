/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdssink: shows video on an LVDS panel. */
#pragma once

#include <gst/video/gstvideosink.h>

G_BEGIN_DECLS

#define GST_TYPE_LVDS_SINK (gst_lvds_sink_get_type ())
G_DECLARE_FINAL_TYPE (GstLvdsSink, gst_lvds_sink, GST, LVDS_SINK, GstVideoSink)

GST_ELEMENT_REGISTER_DECLARE (lvdssink);

G_END_DECLS
