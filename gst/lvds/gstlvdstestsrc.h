/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lvdstestsrc: the bring-up pattern. */
#pragma once

#include <gst/base/gstpushsrc.h>

G_BEGIN_DECLS

#define GST_TYPE_LVDS_TEST_SRC (gst_lvds_test_src_get_type ())
G_DECLARE_FINAL_TYPE (
    GstLvdsTestSrc, gst_lvds_test_src, GST, LVDS_TEST_SRC, GstPushSrc)

GST_ELEMENT_REGISTER_DECLARE (lvdstestsrc);

G_END_DECLS
