/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdsdec: lane words back to raw video. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

#define GST_TYPE_LVDS_DEC (gst_lvds_dec_get_type ())
G_DECLARE_FINAL_TYPE (GstLvdsDec, gst_lvds_dec, GST, LVDS_DEC, GstElement)

GST_ELEMENT_REGISTER_DECLARE (lvdsdec);

G_END_DECLS
