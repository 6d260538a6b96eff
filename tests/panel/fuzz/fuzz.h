/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the fuzzers share. */
#pragma once

#include "gst/panel/lvdspanel.h"

int LLVMFuzzerTestOneInput (const guint8 *data, gsize size);

/* Does with a panel that a reader accepted all that a user can, and aborts if
 * any of it gives a result that cannot be right. */
void fuzz_use_panel (const LvdsPanel *panel);
