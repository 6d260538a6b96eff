/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* output=fpga: lane words to a DMA device, a FIFO or a file. */
#pragma once

#include "ext/fpga/lvdsfpgasettings.h"
#include "ext/lvdsoutput.h"

G_BEGIN_DECLS

LvdsOutput *lvds_fpga_output_new (const LvdsOutputSettings *settings,
    const LvdsFpgaSettings *fpga, const LvdsReporter *reporter, GError **error);

G_END_DECLS
